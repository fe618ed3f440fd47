#include "sheet/placer.h"

#include <cpl_string.h>

// Millimetres: the clear paper round a label; a cell of the grid; and between the places that are
// tried along a line.
#define CLEARANCE 0.3
#define CELL 10.0
#define STRIDE 2.0

enum { BUCKETS = 1 << 14, MOST_REPEATS = 500 };

allot_status alt_io_placer_start(alt_io_drawing *drawing, alt_io_fonts *fonts, alt_arena *scratch,
                                 alt_io_placer *out)
{
    *out =
        (alt_io_placer){drawing, fonts, scratch, .buckets = ALT_ZEROED(scratch, int32_t, BUCKETS)};
    ALT_NEED(out->buckets);
    for (int32_t i = 0; i < drawing->figures.count; i++) {
        const alt_io_figure *f = &drawing->figures.items[i];
        if (!(ALT_IO_STREET_LINES >> f->part & 1)) continue;
        ALT_TRY(
            alt_io_pieces_add_shape(scratch, &f->shape, f->closed, (int32_t)f->part, &out->lines));
        // A label is to be inside a lot as the file has it, too.
        if (i < alt_io_count_of(drawing->scene->land) && f->shape.points != f->curve.points.items)
            ALT_TRY(alt_io_pieces_add_shape(scratch, alt_io_outline_of(drawing->scene->land, i),
                                            true, (int32_t)f->part, &out->lines));
    }
    return alt_io_pieces_index(scratch, &out->lines);
}

bool alt_io_placer_check(alt_io_placer *placer, allot_status status)
{
    if (placer->status == ALLOT_OK) placer->status = status;
    return placer->status == ALLOT_OK;
}

alt_io_label alt_io_label_of(alt_io_placer *placer, alt_io_part part, const char *text, double size)
{
    alt_io_text_size ems = alt_io_measure_text(placer->fonts, text, alt_io_part_styles[part].face);
    double em = size * placer->drawing->millimetre, middle = ALT_IO_CAPITALS / 2;
    double reach = alt_max(middle, alt_max(ems.above - middle, ems.below + middle));
    return (alt_io_label){
        part, text, {.axis = {1, 0}}, em, {em * ems.width / 2, em * reach}, ALT_IO_NO_COLOR};
}

void alt_io_label_move(alt_io_label *label, alt_vec at, alt_vec way)
{
    // Tilted a little, so that lines which run nearly north all read the same way.
    static const alt_vec upright = {1, 0.07};
    if (way.x == 0 && way.y == 0) way.x = 1;
    label->frame = (alt_frame){at, alt_unit(alt_dot(way, upright) < 0 ? alt_scale(way, -1) : way)};
}

int32_t alt_io_placer_land(alt_io_placer *placer, alt_vec at)
{
    int32_t land;
    alt_io_placer_check(
        placer, alt_io_land_at(placer->drawing->scene, at, placer->arena, &placer->found, &land));
    return land;
}

// ---- Collisions, by the theorem of the separating axis

// Half the length of the box's shadow on a unit vector.
static double shadow(const alt_io_label *l, alt_vec axis)
{
    return l->half.x * fabs(alt_dot(l->frame.axis, axis)) +
           l->half.y * fabs(alt_cross(l->frame.axis, axis));
}

static bool boxes_meet(const alt_io_label *a, const alt_io_label *b)
{
    alt_vec apart = alt_sub(b->frame.origin, a->frame.origin);
    alt_vec axes[] = {a->frame.axis, alt_left(a->frame.axis), b->frame.axis,
                      alt_left(b->frame.axis)};
    for (int32_t i = 0; i < ALT_COUNT(axes); i++)
        if (fabs(alt_dot(apart, axes[i])) > shadow(a, axes[i]) + shadow(b, axes[i])) return false;
    return true;
}

static alt_extent extent_of(const alt_io_label *l)
{
    alt_vec half = {shadow(l, (alt_vec){1, 0}), shadow(l, (alt_vec){0, 1})};
    return (alt_extent){alt_sub(l->frame.origin, half), alt_add(l->frame.origin, half)};
}

typedef struct {
    int64_t left, bottom, columns, count;
} cells;

static cells cells_under(const alt_io_placer *p, alt_extent box)
{
    double side = CELL * p->drawing->millimetre;
    cells c = {.left = (int64_t)floor(box.low.x / side),
               .bottom = (int64_t)floor(box.low.y / side)};
    c.columns = (int64_t)floor(box.high.x / side) - c.left + 1;
    c.count = c.columns * ((int64_t)floor(box.high.y / side) - c.bottom + 1);
    return c;
}

static int32_t *bucket(const alt_io_placer *p, cells c, int64_t k)
{
    uint64_t x = (uint64_t)(c.left + k % c.columns), y = (uint64_t)(c.bottom + k / c.columns);
    return &p->buckets[(x + 131 * y) % BUCKETS];
}

bool alt_io_label_fits(alt_io_placer *placer, const alt_io_label *label, uint32_t avoid)
{
    const alt_io_drawing *d = placer->drawing;
    alt_io_label room = *label;
    room.half = alt_add(room.half, alt_scale((alt_vec){1.5, 1}, CLEARANCE * d->millimetre));
    alt_extent box = extent_of(&room);
    if (!(box.low.x >= d->window.low.x && box.low.y >= d->window.low.y &&
          box.high.x <= d->window.high.x && box.high.y <= d->window.high.y))
        return false;
    cells c = cells_under(placer, box);
    for (int64_t k = 0; k < c.count; k++)
        for (int32_t at = *bucket(placer, c, k); at; at = placer->listings.items[at - 1].next)
            if (boxes_meet(&room, &d->labels.items[placer->listings.items[at - 1].label]))
                return false;
    if (!alt_io_placer_check(
            placer, alt_index_find(&placer->lines.index, box, placer->arena, &placer->found)))
        return false;
    for (int32_t k = 0; k < placer->found.count; k++) {
        const alt_io_piece *piece = &placer->lines.all.items[placer->found.items[k]];
        if (!(avoid >> piece->owner & 1)) continue;
        alt_vec way = alt_sub(piece->b, piece->a);
        double weight = alt_io_part_styles[piece->owner].weight * d->millimetre;
        alt_io_label line = {.frame = {alt_lerp(piece->a, piece->b, 0.5), alt_unit(way)},
                             .half = {alt_length(way) / 2, weight / 2}};
        if (boxes_meet(&room, &line)) return false;
    }
    return true;
}

void alt_io_label_add(alt_io_placer *placer, alt_io_label label)
{
    alt_io_drawing *d = placer->drawing;
    int32_t land = alt_io_placer_land(placer, label.frame.origin);
    if (land >= 0) label.ground = d->figures.items[land].fill;
    bool added = (label.text = alt_arena_text(&d->arena, label.text)) &&
                 ALT_PUSH(&d->arena, d->labels, label);
    cells c = cells_under(placer, extent_of(&label));
    for (int64_t k = 0; added && k < c.count; k++) {
        int32_t *first = bucket(placer, c, k);
        added = ALT_PUSH(placer->arena, placer->listings,
                         (alt_io_listing){d->labels.count - 1, *first});
        if (added) *first = placer->listings.count;
    }
    d->has[label.part] = true;
    alt_io_placer_check(placer, added ? alt_io_check_cancel(alt_io_scene_subject(d->scene)->io)
                                      : ALLOT_NO_MEMORY);
}

// ---- Along lines

typedef struct {
    const alt_vec *points;
    double *along; // For each point.
    int32_t count;
} ruler;

static alt_vec point_at(const ruler *r, double distance)
{
    int32_t low = 0;
    for (int32_t high = r->count - 2; low < high;) {
        int32_t middle = (low + high + 1) / 2;
        if (r->along[middle] <= distance) low = middle;
        else high = middle - 1;
    }
    return alt_step(r->points[low], alt_unit(alt_sub(r->points[low + 1], r->points[low])),
                    distance - r->along[low]);
}

static bool try_at(alt_io_placer *p, alt_io_label label, const ruler *r, double distance,
                   alt_io_along how)
{
    if (distance < label.half.x || distance + label.half.x > r->along[r->count - 1]) return false;
    alt_vec a = point_at(r, distance - label.half.x), b = point_at(r, distance + label.half.x);
    alt_vec middle = point_at(r, distance), chord = alt_lerp(a, b, 0.5);
    if (alt_distance(middle, chord) > label.size / 2) return false; // Too sharp a bend.
    alt_io_label_move(&label, alt_lerp(middle, chord, 0.5), alt_sub(b, a));
    label.frame.origin = alt_from_frame(label.frame, (alt_vec){0, how.above});
    if (!alt_io_label_fits(p, &label, how.avoid)) return false;
    if (how.off_land && alt_io_placer_land(p, label.frame.origin) >= 0) return false;
    alt_io_label_add(p, label);
    return true;
}

int32_t alt_io_label_along(alt_io_placer *placer, alt_io_label label, const alt_vec *points,
                           int32_t count, alt_io_along how)
{
    const alt_io_drawing *d = placer->drawing;
    if (count < 2 || !alt_extent_meet(alt_extent_around(points, count, 0), d->window)) return 0;
    ruler r = {points, ALT_ZEROED(placer->arena, double, count), count};
    if (!r.along) return alt_io_placer_check(placer, ALLOT_NO_MEMORY);
    for (int32_t i = 1; i < count; i++)
        r.along[i] = r.along[i - 1] + alt_distance(points[i - 1], points[i]);
    double length = r.along[count - 1] / d->millimetre;
    int32_t repeats = (int32_t)alt_clamp(round(length / how.spacing), 1, MOST_REPEATS), placed = 0;
    // Each repeat starts in the middle of its share of the line, and looks further either way.
    double share = length / repeats,
           range = alt_min(share, how.spacing) * (repeats > 1 ? 0.35 : 0.75);
    for (int32_t i = 0; i < repeats; i++)
        for (int32_t k = 0; k * STRIDE / 2 <= range; k++) {
            double aside = (k % 2 ? k + 1 : -k) * STRIDE / 2;
            if (!try_at(placer, label, &r, ((i + 0.5) * share + aside) * d->millimetre, how))
                continue;
            placed++;
            break;
        }
    return placed;
}

const char *alt_io_figure_text(double value, int decimals, const char *after,
                               char room[ALT_IO_FIGURE_ROOM])
{
    char digits[24];
    CPLsnprintf(digits, sizeof digits,
                decimals == 0   ? "%.0f"
                : decimals == 1 ? "%.1f"
                                : "%.2f",
                value);
    size_t whole = strcspn(digits, "."), used = 0;
    for (size_t i = 0; digits[i]; i++) {
        if (i > 0 && i < whole && (whole - i) % 3 == 0 && digits[i - 1] != '-') room[used++] = ',';
        room[used++] = digits[i];
    }
    (void)snprintf(room + used, ALT_IO_FIGURE_ROOM - used, "%s", after);
    return room;
}
