// The calls that list a parcel's lines, and move them and its corners.
#include "city/lot_lines.h"

#include "base/units.h"
#include "city/guard.h"
#include "geometry/box.h"
#include "parcel/standard.h"

// The kernel would take a shorter move, in metres, for a rounding error.
#define LEAST_MOVE (4 * ALT_NODING)

// A parcel's line that the caller has picked.
typedef struct {
    alt_lot_mesh m;
    int32_t tile;
    alt_lot_lines lines;
    const alt_lot_line *line;
    bool stops_short; // A move that is too long goes as far as it can.
} picked;

static const allot_parcel *parcel_of(const picked *p)
{
    return &p->m.block->parcels[p->tile].parcel;
}

static allot_status check_point(allot_city *city, alt_vec at)
{
    if (alt_in_range(at)) return ALLOT_OK;
    return alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY, "a point is out of range");
}

// Close `p->m` whatever it gives.
static allot_status open_parcel(allot_city *city, int64_t parcel, picked *p)
{
    ALT_TRY(alt_lot_mesh_open(city, parcel, &p->m, &p->tile));
    return alt_lot_lines_of(&p->m, p->tile, &p->lines);
}

static allot_status refuse_outline(const picked *p, const char *what)
{
    (void)alt_fail(&p->m.city->context->error, ALLOT_BAD_GEOMETRY,
                   "that %s of %s is shared with no other parcel; it moves with its street or "
                   "its block",
                   what, ALT_PARCEL_TITLE(p->m.city, parcel_of(p)->id));
    return ALLOT_BAD_GEOMETRY;
}

static allot_status pick_line(allot_city *city, int64_t parcel, alt_vec near, picked *p)
{
    ALT_TRY(open_parcel(city, parcel, p));
    ALT_TRY(check_point(city, near));
    const alt_mesh *mesh = &p->m.mesh;
    double least = INFINITY;
    for (const alt_lot_line *l = p->lines.items; l < p->lines.items + p->lines.count; l++)
        for (int32_t i = 0; i < l->halves.count; i++) {
            int32_t e = l->halves.items[i];
            double away =
                sqrt(alt_segment_distance_squared(alt_start(mesh, e), alt_end(mesh, e), near)) +
                (l->can_move ? 0 : ALT_SNAP);
            if (away >= least) continue;
            least = away;
            p->line = l;
        }
    return p->line && p->line->can_move ? ALLOT_OK : refuse_outline(p, "side");
}

static allot_role role_of(const picked *p, const alt_lot_line *line)
{
    int32_t e = line->halves.items[line->halves.count / 2];
    alt_vec middle = alt_lerp(alt_start(&p->m.mesh, e), alt_end(&p->m.mesh, e), 0.5);
    int32_t edge = alt_nearest_on_outline(&parcel_of(p)->outline, middle).edge;
    return parcel_of(p)->edge_roles[edge] == ALLOT_ROLE_REAR ? ALLOT_ROLE_REAR : ALLOT_ROLE_SIDE;
}

// `status` is that of making `mesh`.
static allot_status store_move(picked *p, allot_status status, alt_mesh *mesh, const char *what)
{
    if (status == ALLOT_BAD_GEOMETRY)
        return alt_fail(&p->m.city->context->error, status,
                        "the %s cannot go there: lines would cross, or a parcel would be left "
                        "with no land",
                        what);
    return status == ALLOT_OK ? alt_lot_mesh_store(&p->m, mesh, NULL) : status;
}

// ---- Listing

struct allot_parcel_lines {
    allot_allocator allocator;
    int32_t count;
    allot_parcel_line items[]; // Their points follow, in the same allocation.
};

static int64_t main_neighbour(const picked *p, const alt_lot_line *line)
{
    const alt_mesh *mesh = &p->m.mesh;
    int32_t best = 0, last = ALT_NONE;
    double most = -1, run = 0;
    for (int32_t i = 0; i < line->halves.count; i++) {
        int32_t e = line->halves.items[i], tile = alt_tile_of(mesh, e ^ 1);
        run = (tile == last ? run : 0) + alt_length(alt_along(mesh, e));
        last = tile;
        if (run <= most) continue;
        most = run;
        best = tile;
    }
    return p->m.block->parcels[best].link.id;
}

static allot_status list_lines(const picked *p, allot_parcel_lines **out)
{
    const allot_allocator *allocator = &p->m.city->context->allocator;
    size_t count = (size_t)p->lines.count, points = count;
    for (int32_t i = 0; i < p->lines.count; i++) points += (size_t)p->lines.items[i].halves.count;
    allot_parcel_lines *all = *out = alt_allocate(
        allocator, sizeof *all + count * sizeof(allot_parcel_line) + points * sizeof(alt_vec));
    ALT_NEED(all);
    *all = (allot_parcel_lines){.allocator = *allocator};
    alt_vec *room = (alt_vec *)(all->items + count);
    for (const alt_lot_line *l = p->lines.items; l < p->lines.items + count; l++) {
        if (!l->can_move) continue;
        all->items[all->count++] =
            (allot_parcel_line){room, l->halves.count + 1, role_of(p, l), main_neighbour(p, l)};
        *room++ = alt_start(&p->m.mesh, l->halves.items[0]);
        for (int32_t i = 0; i < l->halves.count; i++)
            *room++ = alt_end(&p->m.mesh, l->halves.items[i]);
    }
    return ALLOT_OK;
}

allot_status allot_city_parcel_lines(allot_context *context, const allot_city *city, int64_t parcel,
                                     allot_parcel_lines **out)
{
    *out = NULL;
    allot_city reader = alt_city_reader(context, city);
    picked p = {0};
    allot_status status = open_parcel(&reader, parcel, &p);
    if (status == ALLOT_OK) status = list_lines(&p, out);
    alt_lot_mesh_close(&p.m);
    alt_worker_free(&reader.worker);
    return alt_finish(context, status);
}

const allot_parcel_line *allot_parcel_lines_get(const allot_parcel_lines *lines, int32_t index)
{
    return index >= 0 && index < lines->count ? &lines->items[index] : NULL;
}

void allot_parcel_lines_free(allot_parcel_lines *lines)
{
    if (lines) alt_release(&lines->allocator, lines);
}

// ---- Moving

// In metres. A drag stops at most this far short of its limit.
#define LIMIT_TOLERANCE 0.01

// Of the picked line by `distance`; or if there is none, of a vertex to a place.
typedef struct {
    double distance;
    int32_t vertex;
    alt_vec from, to;
} motion;

static allot_status try_motion(picked *p, motion m, double share, alt_mesh *out)
{
    if (!p->line)
        return alt_lot_corner_move(&p->m, m.vertex,
                                   share == 1 ? m.to : alt_lerp(m.from, m.to, share), out);
    if (fabs(share * m.distance) > ALT_FARTHEST) return ALLOT_BAD_GEOMETRY;
    return alt_lot_line_shift(&p->m, p->line, share * m.distance, out);
}

// By halving, between no move, which can be made, and the whole, which cannot.
static allot_status find_limit(picked *p, motion m, double *share)
{
    double low = 0, high = 1;
    while ((high - low) * fabs(m.distance) > LIMIT_TOLERANCE) {
        ALT_TRY(alt_worker_step(&p->m.worker, ALT_STEPS_UNASKED));
        alt_mark mark = alt_arena_mark(&p->m.worker.arena);
        alt_mesh moved;
        double middle = (low + high) / 2;
        allot_status status = try_motion(p, m, middle, &moved);
        alt_arena_rewind(&p->m.worker.arena, mark);
        if (status != ALLOT_OK && status != ALLOT_BAD_GEOMETRY) return status;
        *(status == ALLOT_OK ? &low : &high) = middle;
    }
    *share = low;
    return ALLOT_OK;
}

static allot_status make_motion(picked *p, motion m)
{
    if (fabs(m.distance) < LEAST_MOVE) return ALLOT_OK;
    const char *what = p->line ? "line" : "corner";
    alt_mesh moved;
    allot_status status = try_motion(p, m, 1, &moved);
    if (status != ALLOT_BAD_GEOMETRY || !p->stops_short || fabs(m.distance) > ALT_FARTHEST)
        return store_move(p, status, &moved, what);
    double share = 0;
    ALT_TRY(find_limit(p, m, &share));
    alt_notice(
        p->m.city->context,
        "the %s can go no further: lines would cross, or a parcel would be left with no land",
        what);
    return share > 0 ? store_move(p, try_motion(p, m, share, &moved), &moved, what) : ALLOT_OK;
}

static allot_status move_corner(allot_city *city, int64_t parcel, alt_vec near, alt_vec to,
                                picked *p)
{
    ALT_TRY(open_parcel(city, parcel, p));
    ALT_TRY(check_point(city, near));
    ALT_TRY(check_point(city, to));
    const alt_mesh *mesh = &p->m.mesh;
    int32_t best = ALT_NONE;
    for (const alt_lot_line *l = p->lines.items; l < p->lines.items + p->lines.count; l++)
        for (int32_t i = 0; i < l->halves.count; i++) {
            int32_t e = l->halves.items[i];
            bool bends =
                i == 0 || (l->can_move && !alt_runs_straight(mesh, l->halves.items[i - 1], e));
            if (bends && (best == ALT_NONE || alt_distance(alt_start(mesh, e), near) <
                                                  alt_distance(alt_start(mesh, best), near)))
                best = e;
        }
    if (best == ALT_NONE ||
        !(alt_edge_can_move(&p->m, best) || alt_edge_can_move(&p->m, alt_previous(mesh, best))))
        return refuse_outline(p, "corner");
    alt_vec from = alt_start(mesh, best);
    return make_motion(p, (motion){alt_distance(from, to), alt_origin(mesh, best), from, to});
}

// How far the line must go along its normal to pass through `to`. That is measured from the edge
// which `to` lies beside, or else from the nearer end's.
static double distance_to(const picked *p, alt_vec to)
{
    const alt_mesh *mesh = &p->m.mesh;
    alt_vec normal = alt_lot_line_normal(mesh, p->line);
    int32_t e = p->line->halves.items[0];
    for (int32_t i = 1; i < p->line->halves.count; i++)
        if (alt_dot(alt_sub(to, alt_end(mesh, e)), alt_left(normal)) > 0)
            e = p->line->halves.items[i];
    double across = alt_cross(alt_along(mesh, e), normal);
    return across == 0 ? INFINITY
                       : alt_cross(alt_along(mesh, e), alt_sub(to, alt_start(mesh, e))) / across;
}

static allot_status move_line(allot_city *city, int64_t parcel, alt_vec near, alt_vec to, picked *p)
{
    ALT_TRY(pick_line(city, parcel, near, p));
    ALT_TRY(check_point(city, to));
    return make_motion(p, (motion){.distance = distance_to(p, to)});
}

typedef allot_status mover(allot_city *city, int64_t parcel, alt_vec near, alt_vec to, picked *p);

static allot_status edit_with(mover *move, bool stops_short, allot_context *context,
                              allot_city *city, int64_t parcel, alt_vec near, alt_vec to)
{
    int32_t begun = alt_edit_begin(context, city);
    picked p = {.stops_short = stops_short};
    allot_status status = move(city, parcel, near, to, &p);
    alt_lot_mesh_close(&p.m);
    return alt_edit_end(city, begun, status);
}

allot_status allot_city_move_corner(allot_context *context, allot_city *city, int64_t parcel,
                                    allot_point near, allot_point to)
{
    return edit_with(move_corner, false, context, city, parcel, near, to);
}

allot_status allot_city_move_line(allot_context *context, allot_city *city, int64_t parcel,
                                  allot_point near, allot_point to)
{
    return edit_with(move_line, false, context, city, parcel, near, to);
}

allot_status allot_city_drag_corner(allot_context *context, allot_city *city, int64_t parcel,
                                    allot_point near, allot_point to)
{
    return edit_with(move_corner, true, context, city, parcel, near, to);
}

allot_status allot_city_drag_line(allot_context *context, allot_city *city, int64_t parcel,
                                  allot_point near, allot_point to)
{
    return edit_with(move_line, true, context, city, parcel, near, to);
}

// ---- Sliding to a measure

// What is promised: square metres of area, and metres of length.
#define AREA_TOLERANCE 0.005
#define LENGTH_TOLERANCE ALT_SNAP

// The secant rule needs about six. Halving a kilometre down to the tolerance needs thirty.
enum { MOST_TRIALS = 60 };

static allot_status measure_in(picked *p, const alt_mesh *mesh, allot_slide what, double *out)
{
    const allot_block *block = &alt_block_as_divided(p->m.block)->block;
    alt_arena *arena = &p->m.worker.arena, *scratch = &p->m.worker.scratch;
    alt_outline outline;
    ALT_TRY(alt_face_outline(arena, mesh, alt_face_tagged(mesh, p->tile), &outline));
    double *widths = ALT_ZEROED(arena, double, alt_point_count(&outline.walks));
    ALT_NEED(widths);
    for (int32_t i = 0; i < alt_point_count(&outline.walks); i++) {
        int32_t side = alt_side_of(mesh, outline.halves[i]);
        if (side != ALT_NONE && alt_edge_gives_access(block->edges[side]))
            widths[i] = alt_max(block->edges[side].width, ALT_TOUCH);
    }
    alt_standard standard = ALT_NO_STANDARD;
    standard.width_at =
        alt_kept_standard(p->m.city, p->m.block->params, p->m.block->shown.style).width_at;
    alt_lot_measures m;
    ALT_TRY(alt_lot_measure(scratch, &standard, &outline.walks, widths, &m));
    *out = what == ALLOT_SLIDE_AREA ? m.area : what == ALLOT_SLIDE_FRONTAGE ? m.frontage : m.width;
    if (what != ALLOT_SLIDE_WIDTH ||
        (standard.width_at > 0 && m.frontage > 0 && role_of(p, p->line) == ALLOT_ROLE_SIDE))
        return ALLOT_OK;
    alt_box box;
    ALT_TRY(alt_box_around(scratch, outline.walks.points, outline.walks.ring_ends[0], &box));
    alt_vec normal = alt_lot_line_normal(&p->m.mesh, p->line);
    bool lengthwise = fabs(alt_dot(box.axis, normal)) > fabs(alt_cross(box.axis, normal));
    *out = lengthwise ? box.length : box.width;
    return ALLOT_OK;
}

// A distance of the line, and by how much the parcel's measure then passes the wanted one.
typedef struct {
    double distance, excess;
} trial;

// `way` is 1 if the line goes outwards, and -1 if inwards. The excess is NAN if it cannot go so
// far.
static allot_status try_shift(picked *p, allot_slide what, double value, double way, trial *t)
{
    alt_mark mark = alt_arena_mark(&p->m.worker.arena);
    alt_mesh moved;
    double measure = NAN;
    allot_status status = alt_lot_line_shift(&p->m, p->line, way * t->distance, &moved);
    if (status == ALLOT_OK) {
        alt_mesh_drop_needless_vertices(&moved, ALT_NODING);
        status = measure_in(p, &moved, what, &measure);
    }
    alt_arena_rewind(&p->m.worker.arena, mark);
    t->excess = way * (measure - value);
    return status == ALLOT_BAD_GEOMETRY ? ALLOT_OK : status;
}

// The secant rule, which halves its bracket whenever it would leave it. It goes on until only
// rounding is left, so that a lot which is given the least area is not flagged as small.
// `*best` comes in as the line where it is, and `first` is the distance to try first.
static allot_status search(picked *p, allot_slide what, double value, double way, double first,
                           trial *best)
{
    alt_extent box = p->m.block->record.box;
    double low = 0, high = alt_distance(box.low, box.high);
    bool passed = false;
    trial last = *best, next = {.distance = first};
    for (int i = 0; i < MOST_TRIALS && fabs(best->excess) > ALT_ROUNDING / 4 * value; i++) {
        if (!(next.distance > low && next.distance < high)) next.distance = (low + high) / 2;
        if (high - low < (passed ? ALT_TOUCH / 1000 : ALT_NODING)) break;
        ALT_TRY(alt_worker_step(&p->m.worker, ALT_STEPS_UNASKED));
        ALT_TRY(try_shift(p, what, value, way, &next));
        *(next.excess < 0 ? &low : &high) = next.distance;
        if (isnan(next.excess)) continue;
        passed |= next.excess > 0;
        if (fabs(next.excess) < fabs(best->excess)) *best = next;
        double slope = (next.excess - last.excess) / (next.distance - last.distance);
        last = next;
        if (slope > 0) next.distance -= next.excess / slope;
    }
    return ALLOT_OK;
}

static allot_status check_measure(allot_city *city, allot_slide what)
{
    if ((unsigned)what <= ALLOT_SLIDE_FRONTAGE) return ALLOT_OK;
    return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "there is no such measure");
}

static allot_status slide(picked *p, allot_slide what, double value)
{
    static const char *const names[] = {"an area", "a width", "a frontage"};
    allot_context *context = p->m.city->context;
    ALT_TRY(check_measure(p->m.city, what));
    if (!(value > 0 && isfinite(value)))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "%s must be above 0", names[what]);
    bool is_area = what == ALLOT_SLIDE_AREA;
    double now, rate = is_area ? 0 : 1;
    ALT_TRY(measure_in(p, &p->m.mesh, what, &now));
    for (int32_t i = 0; is_area && i < p->line->halves.count; i++)
        rate += alt_length(alt_along(&p->m.mesh, p->line->halves.items[i]));
    double way = value > now ? 1 : -1, first = fabs(value - now) / rate;
    double tolerance = is_area ? AREA_TOLERANCE : LENGTH_TOLERANCE;
    trial best = {0, way * (now - value)};
    if (first < LEAST_MOVE && -best.excess <= tolerance) return ALLOT_OK;
    ALT_TRY(search(p, what, value, way, first, &best));
    const char *unit = is_area ? "m2" : "m";
    if (fabs(best.excess) > tolerance)
        return alt_fail(&context->error, ALLOT_BAD_GEOMETRY,
                        "sliding that line cannot give %s %s of %s; the nearest is %s",
                        ALT_PARCEL_TITLE(p->m.city, parcel_of(p)->id), names[what],
                        ALT_SHOWN(context, value, unit),
                        ALT_SHOWN(context, value + way * best.excess, unit));
    if (best.distance == 0) return ALLOT_OK;
    alt_mesh moved;
    return store_move(p, alt_lot_line_shift(&p->m, p->line, way * best.distance, &moved), &moved,
                      "line");
}

allot_status allot_city_slide_line(allot_context *context, allot_city *city, int64_t parcel,
                                   allot_point near, allot_slide measure, double value)
{
    int32_t begun = alt_edit_begin(context, city);
    picked p = {0};
    allot_status status = pick_line(city, parcel, near, &p);
    if (status == ALLOT_OK) status = slide(&p, measure, value);
    alt_lot_mesh_close(&p.m);
    return alt_edit_end(city, begun, status);
}

allot_status allot_city_measure_slide(allot_context *context, const allot_city *city,
                                      int64_t parcel, allot_point near, allot_slide measure,
                                      double *out)
{
    *out = 0;
    allot_city reader = alt_city_reader(context, city);
    picked p = {0};
    allot_status status = pick_line(&reader, parcel, near, &p);
    if (status == ALLOT_OK) status = check_measure(&reader, measure);
    if (status == ALLOT_OK) status = measure_in(&p, &p.m.mesh, measure, out);
    alt_lot_mesh_close(&p.m);
    alt_worker_free(&reader.worker);
    return alt_finish(context, status);
}
