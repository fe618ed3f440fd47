// What is written inside parcels and exclusions: numbers, areas and names.
#include "analysis/plat.h"
#include "base/sort.h"
#include "base/values.h"
#include "geometry/box.h"
#include "geometry/spots.h"
#include "sheet/placer.h"

#include <inttypes.h>

// Millimetres across the usual lot, under which lots get no areas, and no numbers.
#define ROOM_FOR_AREAS 5.5
#define ROOM_FOR_NUMBERS 2.4
#define ROOM_FOR_NAMES 3.0 // Across a park or the like.

enum { SPOTS = 12 };

// Where a shape's label may go, best first.
typedef struct {
    alt_vec at[SPOTS];
    int32_t count;
    alt_box box;
} spots;

// None, if it does not show or is narrower than `least` millimetres.
static spots spots_in(alt_io_placer *p, const allot_polygon *shape, double least)
{
    spots s = {0};
    if (!alt_extent_meet(alt_polygon_extent(shape), p->drawing->window)) return s;
    alt_mark mark = alt_arena_mark(p->arena);
    if (alt_io_placer_check(p,
                            alt_box_around(p->arena, shape->points, shape->ring_ends[0], &s.box)) &&
        s.box.width >= least * p->drawing->millimetre)
        alt_io_placer_check(
            p, alt_polygon_spots(p->arena, shape, s.box.centre, s.at, SPOTS, &s.count));
    alt_arena_rewind(p->arena, mark);
    return s;
}

// Places `first`, with `second` (may be NULL) beneath it or else after it, or neither.
static bool place_pair(alt_io_placer *p, const allot_polygon *shape, const spots *s, alt_vec way,
                       alt_io_label first, const alt_io_label *second, bool in_line)
{
    alt_io_label other = second ? *second : (alt_io_label){0};
    double gap = second ? 0.45 * p->drawing->millimetre : 0;
    alt_vec up = {0, other.half.y + gap}, down = {0, -first.half.y - gap};
    if (in_line) {
        up = (alt_vec){-other.half.x - 1.5 * gap, 0};
        down = (alt_vec){first.half.x + 1.5 * gap, 0};
    }
    for (int32_t i = 0; i < s->count; i++) {
        alt_io_label_move(&first, s->at[i], way);
        other.frame = (alt_frame){alt_from_frame(first.frame, down), first.frame.axis};
        first.frame.origin = alt_from_frame(first.frame, up);
        if (!alt_polygon_contains(shape, first.frame.origin) ||
            !alt_io_label_fits(p, &first, ALT_IO_FIRM_LINES))
            continue;
        if (second && !(alt_polygon_contains(shape, other.frame.origin) &&
                        alt_io_label_fits(p, &other, ALT_IO_FIRM_LINES)))
            continue;
        alt_io_label_add(p, first);
        if (second) alt_io_label_add(p, other);
        return true;
    }
    return false;
}

// Level if it can be, else along the shape; and without `second` rather than not at all.
static bool place_in(alt_io_placer *p, const allot_polygon *shape, const spots *s,
                     alt_io_label first, const alt_io_label *second)
{
    alt_vec level = {1, 0};
    spots best = *s;
    best.count = ALT_MIN(s->count, 2);
    if (second && (place_pair(p, shape, &best, level, first, second, false) ||
                   place_pair(p, shape, s, s->box.axis, first, second, false) ||
                   place_pair(p, shape, s, level, first, second, false) ||
                   place_pair(p, shape, s, s->box.axis, first, second, true)))
        return true;
    return place_pair(p, shape, s, level, first, NULL, false) ||
           place_pair(p, shape, s, s->box.axis, first, NULL, false);
}

static const char *area_text(allot_units units, double area, char room[ALT_IO_FIGURE_ROOM])
{
    if (units == ALLOT_UNITS_FEET)
        return area >= 2 * ALT_IO_ACRE
                   ? alt_io_figure_text(area / ALT_IO_ACRE, 2, " ac", room)
                   : alt_io_figure_text(allot_units_value(units, area, "m2"), 0, " ft²", room);
    return area >= ALT_IO_HECTARE ? alt_io_figure_text(area / ALT_IO_HECTARE, 2, " ha", room)
                                  : alt_io_figure_text(area, 0, " m²", room);
}

static double number_size(double usual)
{
    return alt_clamp(0.21 * usual, 2, 4.2);
}

static void label_lot(alt_io_placer *p, const allot_polygon *shape, const char *number,
                      double usual)
{
    spots s = spots_in(p, shape, ALT_IO_SMALLEST_TYPE);
    if (s.count == 0) return;
    char room[ALT_IO_FIGURE_ROOM];
    area_text(p->drawing->units, alt_polygon_area(shape), room);
    alt_io_label area =
        alt_io_label_of(p, ALT_IO_AREAS, room, alt_clamp(0.13 * usual, ALT_IO_SMALLEST_TYPE, 2.6));
    const alt_io_label *second = usual >= ROOM_FOR_AREAS ? &area : NULL;
    if (!number) {
        if (second) place_in(p, shape, &s, area, NULL);
    } else if (!place_in(p, shape, &s,
                         alt_io_label_of(p, ALT_IO_LOT_NUMBERS, number, number_size(usual)),
                         second))
        place_in(p, shape, &s, alt_io_label_of(p, ALT_IO_LOT_NUMBERS, number, ALT_IO_SMALLEST_TYPE),
                 NULL);
}

// In the largest type that fits.
static void label_place(alt_io_placer *p, const allot_polygon *shape, const char *name, spots s,
                        alt_io_color ground, bool with_area)
{
    char room[ALT_IO_FIGURE_ROOM];
    area_text(p->drawing->units, alt_polygon_area(shape), room);
    double size = alt_clamp(s.box.width / p->drawing->millimetre / 8, 2, 4.2);
    for (int32_t tries = 0; s.count > 0 && tries < 2; tries++) {
        alt_io_label label = alt_io_label_of(p, ALT_IO_PLACE_NAMES, name, size);
        alt_io_label area =
            alt_io_label_of(p, ALT_IO_AREAS, room, alt_max(0.65 * size, ALT_IO_SMALLEST_TYPE));
        label.ground = ground;
        if (place_in(p, shape, &s, label, with_area ? &area : NULL)) return;
        size = ALT_IO_SMALLEST_TYPE;
    }
}

// Parcels that have no numbers of their own are known by their ids.
static int32_t number_field(const allot_io_layer *land)
{
    static const char *const names[] = {"lot_number", "lot_no", "lot", "parcel_id", "number", "id"};
    int32_t field = -1;
    for (int32_t i = 0; field < 0 && i < ALT_COUNT(names); i++)
        field = alt_io_field_of(land, names[i]);
    return field;
}

void alt_io_label_parcels(alt_io_placer *placer)
{
    double usual = placer->drawing->usual_width;
    const alt_io_scene *s = placer->drawing->scene;
    int32_t field = s->has_parcels ? number_field(s->land) : alt_io_field_of(s->land, "block_id");
    for (int32_t i = 0; placer->status == ALLOT_OK && i < alt_io_count_of(s->land); i++) {
        const allot_polygon *shape = alt_io_outline_of(s->land, i);
        const char *name = alt_io_cover_style_of(s->covers[i])->label, *number = NULL;
        if (name)
            label_place(placer, shape, name, spots_in(placer, shape, ROOM_FOR_NAMES),
                        ALT_IO_NO_COLOR, true);
        if (name || usual < ROOM_FOR_NUMBERS) continue;
        alt_io_placer_check(placer, alt_io_text_of(placer->arena, s->land, i, field, &number));
        char id[24];
        (void)snprintf(id, sizeof id, "%" PRId64, s->land->features.items[i].id);
        if (field < 0) number = id;
        label_lot(placer, shape, number && strcmp(number, "0") != 0 ? number : NULL, usual);
    }
}

// Those of an exclusion that no other kind of exclusion overlaps.
static spots own_spots(alt_io_placer *p, int32_t exclusion)
{
    const alt_io_scene *scene = p->drawing->scene;
    spots s = spots_in(p, alt_io_outline_of(scene->exclusions, exclusion), ROOM_FOR_NAMES);
    for (int32_t i = 0; s.count > 0 && i < scene->exclusions->features.count; i++) {
        if (scene->exclusion_covers[i] == scene->exclusion_covers[exclusion]) continue;
        const allot_polygon *other = alt_io_outline_of(scene->exclusions, i);
        int32_t kept = 0;
        for (int32_t k = 0; k < s.count; k++)
            if (!alt_polygon_contains(other, s.at[k])) s.at[kept++] = s.at[k];
        s.count = kept;
    }
    return s;
}

// A railway, say, comes as many corridors side by side.
static bool is_said_near(const alt_io_drawing *d, int32_t first, const char *name, alt_extent box)
{
    for (int32_t i = first; i < d->labels.count; i++) {
        alt_vec at = d->labels.items[i].frame.origin;
        if (alt_extent_meet(alt_extent_of(at, at, 20 * d->millimetre), box) &&
            strcmp(d->labels.items[i].text, name) == 0)
            return true;
    }
    return false;
}

void alt_io_label_exclusions(alt_io_placer *placer)
{
    const alt_io_scene *s = placer->drawing->scene;
    int32_t field = alt_io_field_of(s->exclusions, "name"), first = placer->drawing->labels.count;
    for (int32_t i = 0; i < alt_io_count_of(s->exclusions); i++) {
        const alt_io_cover_style *style = alt_io_cover_style_of(s->exclusion_covers[i]);
        const char *name = NULL;
        alt_io_placer_check(placer, alt_io_text_of(placer->arena, s->exclusions, i, field, &name));
        if (!name) name = style->label;
        const allot_polygon *shape = alt_io_outline_of(s->exclusions, i);
        if (name && !is_said_near(placer->drawing, first, name, alt_polygon_extent(shape)))
            label_place(placer, shape, name, own_spots(placer, i),
                        alt_io_mix(style->color, ALT_IO_WHITE, ALT_IO_PALENESS), false);
    }
}

// ---- Blocks

static allot_status add_ring(alt_io_drawing *d, alt_vec centre, double radius)
{
    alt_io_curve ring = {0};
    for (int side = -1; side <= 1; side += 2)
        ALT_NEED(ALT_PUSH(&d->arena, ring.points, (alt_vec){centre.x + side * radius, centre.y}) &&
                 ALT_PUSH(&d->arena, ring.bulges, 1));
    ALT_NEED(ALT_PUSH(&d->arena, ring.ends, 2));
    return alt_io_add_figure(d, ALT_IO_BLOCK_NUMBERS, ring, true);
}

// On the long axis of a lot, towards one end, where it is clear of the lot's number and lengths.
static bool place_ring(alt_io_placer *p, int32_t lot, alt_io_label label, alt_vec towards)
{
    static const double shares[] = {0.28, -0.28, 0.34, -0.34, 0.22, -0.22, 0.4, -0.4};
    const allot_polygon *shape = alt_io_outline_of(p->drawing->scene->land, lot);
    alt_box box;
    if (!alt_io_placer_check(p, alt_box_around(p->arena, shape->points, shape->ring_ends[0], &box)))
        return false;
    double length = copysign(box.length, alt_dot(box.axis, alt_sub(towards, box.centre)));
    for (int32_t i = 0; i < ALT_COUNT(shares); i++) {
        label.frame.origin = alt_step(box.centre, box.axis, shares[i] * length);
        if (!alt_polygon_contains(shape, label.frame.origin) ||
            !alt_io_label_fits(p, &label, ALT_IO_FIRM_LINES))
            continue;
        alt_io_label_add(p, label);
        alt_io_placer_check(p, add_ring(p->drawing, label.frame.origin, label.half.x));
        return true;
    }
    return false;
}

// `lots` are those of one block, each with its number as the key. They are spoilt.
static void label_block(alt_io_placer *p, alt_keyed *lots, int32_t count, double usual)
{
    const allot_io_layer *land = p->drawing->scene->land;
    char text[24];
    (void)snprintf(text, sizeof text, "%" PRId64, (int64_t)lots[0].key);
    alt_extent box = ALT_NO_EXTENT;
    for (int32_t i = 0; i < count; i++)
        box = alt_extent_join(box, alt_polygon_extent(alt_io_outline_of(land, lots[i].index)));
    if (!alt_extent_meet(box, p->drawing->window)) return;
    alt_vec middle = alt_lerp(box.low, box.high, 0.5);
    for (int32_t i = 0; i < count; i++) {
        alt_extent own = alt_polygon_extent(alt_io_outline_of(land, lots[i].index));
        lots[i].key = alt_distance(alt_lerp(own.low, own.high, 0.5), middle);
    }
    alt_sort(lots, count);
    double sizes[] = {number_size(usual), ALT_IO_SMALLEST_TYPE};
    for (int32_t k = 0; k < ALT_COUNT(sizes); k++) {
        alt_io_label label = alt_io_label_of(p, ALT_IO_BLOCK_NUMBERS, text, sizes[k]);
        double radius = alt_length(label.half) + 0.22 * label.size;
        label.half = (alt_vec){radius, radius};
        for (int32_t i = 0; i < count; i++)
            if (place_ring(p, lots[i].index, label, middle)) return;
    }
}

// Lots are numbered within their blocks, so each block with lots has its own number, in a ring.
void alt_io_label_blocks(alt_io_placer *placer)
{
    double usual = placer->drawing->usual_width;
    const alt_io_scene *s = placer->drawing->scene;
    int32_t field = alt_io_field_of(s->land, "block_id"), count = 0;
    if (field < 0 || alt_io_field_of(s->land, "lot_number") < 0 ||
        !placer->drawing->has[ALT_IO_LOT_NUMBERS])
        return;
    alt_keyed *lots = ALT_NEW(placer->arena, alt_keyed, s->land->features.count);
    for (int32_t i = 0; lots && i < s->land->features.count; i++) {
        int64_t id;
        if (s->covers[i] < ALT_IO_COVER_PARK &&
            alt_io_value_integer(alt_io_value_of(&s->land->features.items[i], field), &id) &&
            id >= 0 && id <= INT32_MAX)
            lots[count++] = (alt_keyed){(double)id, i};
    }
    if (!alt_io_placer_check(placer, lots ? ALLOT_OK : ALLOT_NO_MEMORY) || count == 0) return;
    alt_sort(lots, count);
    if (lots[0].key == lots[count - 1].key) return;
    for (int32_t first = 0, size; first < count; first += size) {
        for (size = 1; first + size < count && lots[first + size].key == lots[first].key;) size++;
        label_block(placer, lots + first, size, usual);
    }
}
