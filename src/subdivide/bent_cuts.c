// Cuts of a holding that start at a chosen place on its street, and whose last leg swings until the
// area is right. The area changes linearly as that leg's end slides along an edge, so one pass
// round the outline finds every such end exactly.
//
// The bends are pivots: places in the way past each inner corner, and beside the corners of each
// building. A cut comes to its last pivot by the shortest way among them (Dijkstra).
#include "geometry/box.h"
#include "subdivide/halving.h"

// How dear a metre is, beside one of a cut that is parallel to something.
#define FAN 1.1
#define EACH_SLANT 0.6 // Times the cosine of the angle at which an end meets the outline.
#define EACH_BEND 0.15
#define DRIVE 0.95
// An inward turn gets pivots once it has added up to this sine, about 20 degrees. Beyond the
// second, about 45, it is a corner between two ways, which may differ in width.
#define PIVOT_TURN 0.34
#define SHARP_TURN 0.7
// A leg keeps this share of the room that its ends have.
#define LEG_ROOM 0.5

enum { MOST_PIVOTS = 64, SPREAD_STARTS = 8, MOST_STARTS = 32, MOST_HOLES = 4, SOLVER_STEPS = 40 };

typedef struct {
    alt_chord_end items[MOST_STARTS];
    int32_t count;
} starts;

static bool may_start_on(const alt_halving *h, int32_t edge)
{
    return !h->needs_street || alt_gives_access(h->s, h->outline.halves[edge]);
}

static double edge_length(const allot_polygon *walks, int32_t edge)
{
    return alt_distance(walks->points[edge], walks->points[alt_ring_next(walks, 0, edge)]);
}

// The place that has `share` of the frontage before it.
static void add_start(const alt_halving *h, double share, starts *out)
{
    const allot_polygon *walks = &h->outline.walks;
    int32_t count = walks->ring_ends[0], first = 0;
    double total = 0;
    for (int32_t i = count - 1; i >= 0; i--) {
        if (may_start_on(h, i)) total += edge_length(walks, i);
        if (may_start_on(h, i) && !may_start_on(h, (i + count - 1) % count)) first = i;
    }
    double left = share * total;
    for (int32_t n = 0, i = first; n < count && out->count < MOST_STARTS;
         n++, i = (i + 1) % count) {
        double length = may_start_on(h, i) ? edge_length(walks, i) : 0;
        if (left < length) {
            alt_vec at = alt_lerp(walks->points[i], walks->points[(i + 1) % count], left / length);
            out->items[out->count++] = alt_end_on_edge(walks, i, at, ALT_SNAP);
            return;
        }
        left -= length;
    }
}

// Those that share out the frontage fairly come first.
static starts list_starts(const alt_halving *h)
{
    starts list = {.count = 0};
    int32_t splits[ALT_MOST_SPLITS], count = alt_splits_to_try(h, splits);
    for (int32_t i = 0; i < count; i++) {
        add_start(h, (double)splits[i] / h->count, &list);
        if (!h->is_even) add_start(h, alt_area_of_first(h, splits[i]) / h->area, &list);
    }
    for (int32_t i = 0; i < SPREAD_STARTS; i++) add_start(h, (i + 0.5) / SPREAD_STARTS, &list);
    return list;
}

static double slant_at(const allot_polygon *walks, alt_chord_end end, alt_vec towards)
{
    alt_vec edge = alt_sub(walks->points[alt_ring_next(walks, 0, end.index)], end.at);
    return fabs(alt_dot(alt_unit(edge), alt_unit(alt_sub(towards, end.at))));
}

// The far end's slant counts half, as it is seldom seen.
static double weight_of(const allot_polygon *walks, const alt_path *path)
{
    double slant = slant_at(walks, path->from, alt_path_point(path, 1)) +
                   slant_at(walks, path->to, alt_path_point(path, path->bend_count)) / 2;
    return FAN + EACH_BEND * path->bend_count + EACH_SLANT * slant;
}

// Tries each end that gives the left piece `area`, if `holes` is that of the holes in it.
static allot_status swing_to(alt_halving *h, alt_path *path, double area, double holes)
{
    const allot_polygon *walks = &h->outline.walks;
    int32_t count = walks->ring_ends[0];
    // Twice the area, about the last bend: first of the path, then of the outline back from its
    // start.
    alt_vec pivot = alt_path_point(path, path->bend_count), after = alt_sub(path->from.at, pivot);
    double twice = 0, wanted = 2 * (area + holes);
    for (int32_t i = 0; i < path->bend_count; i++)
        twice += alt_cross(alt_sub(alt_path_point(path, i), pivot), alt_sub(path->bends[i], pivot));
    for (int32_t n = 0, i = path->from.index; n < count; n++, i = (i + count - 1) % count) {
        alt_vec corner = alt_sub(walks->points[i], pivot);
        double gain = alt_cross(corner, after);
        if (gain > 0 && twice < wanted && wanted <= twice + gain) {
            alt_vec at = alt_add(pivot, alt_lerp(after, corner, (wanted - twice) / gain));
            path->to = alt_end_on_edge(walks, i, at, ALT_SNAP);
            ALT_TRY(alt_halving_try_path(h, path, weight_of(walks, path), area));
        }
        twice += gain;
        after = corner;
    }
    return ALLOT_OK;
}

// The left piece may have no holes, all of them, or one.
static allot_status swing_round_holes(alt_halving *h, alt_path *path, double area)
{
    const allot_polygon *walks = &h->outline.walks;
    ALT_TRY(swing_to(h, path, area, 0));
    for (int32_t r = 1; r < walks->ring_count && r <= MOST_HOLES; r++)
        ALT_TRY(swing_to(
            h, path, area,
            -alt_ring_area(walks->points + alt_ring_start(walks, r), alt_ring_size(walks, r))));
    if (walks->ring_count <= 2) return ALLOT_OK;
    return swing_to(h, path, area, alt_ring_area(walks->points, walks->ring_ends[0]) - h->area);
}

static allot_status swing(alt_halving *h, alt_path *path)
{
    int32_t splits[ALT_MOST_SPLITS], count = alt_splits_to_try(h, splits);
    for (int32_t i = 0; i < count; i++) {
        double area = alt_area_of_first(h, splits[i]);
        ALT_TRY(swing_round_holes(h, path, area));
        if (!h->is_even) ALT_TRY(swing_round_holes(h, path, h->area - area));
    }
    return ALLOT_OK;
}

allot_status alt_try_fans(alt_halving *h)
{
    starts list = list_starts(h);
    for (int32_t i = 0; i < list.count; i++) ALT_TRY(swing(h, &(alt_path){.from = list.items[i]}));
    return ALLOT_OK;
}

// ---- Bends

typedef struct {
    alt_halving *h;
    alt_vec at[MOST_PIVOTS];
    double room[MOST_PIVOTS]; // From each to the outline.
    int32_t count, of_buildings;
    uint64_t sees[MOST_PIVOTS]; // A bit for each other pivot.
} pivots;

static void add_pivot(pivots *x, alt_vec at)
{
    const allot_polygon *walks = &x->h->outline.walks;
    if (x->count == MOST_PIVOTS || !alt_polygon_contains(walks, at) ||
        !alt_clears_buildings(&x->h->s->buildings, at, at))
        return;
    double room = INFINITY;
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (; i < walks->ring_ends[r]; i++)
            room =
                alt_min(room, alt_segment_distance_squared(
                                  walks->points[i], walks->points[alt_ring_next(walks, r, i)], at));
    room = sqrt(room);
    for (int32_t i = 0; i < x->count; i++)
        if (alt_distance(x->at[i], at) < ALT_TOKEN_FRONTAGE) return;
    if (room < ALT_TOKEN_FRONTAGE) return;
    x->room[x->count] = room;
    x->at[x->count++] = at;
}

static allot_status add_building_pivots(pivots *x)
{
    const alt_buildings *buildings = &x->h->s->buildings;
    double margin = buildings->setback + 4 * ALT_SNAP;
    for (int32_t i = 0; i < buildings->count && x->count < MOST_PIVOTS / 2; i++) {
        alt_box box;
        ALT_TRY(alt_box_around(&x->h->s->worker->scratch, buildings->items[i].ring,
                               buildings->items[i].count, &box));
        alt_vec half = {box.length / 2 + margin, box.width / 2 + margin};
        for (int k = 0; k < 4; k++)
            add_pivot(
                x, alt_from_frame((alt_frame){box.centre, box.axis},
                                  (alt_vec){k & 1 ? half.x : -half.x, k & 2 ? half.y : -half.y}));
    }
    x->of_buildings = x->count;
    return ALLOT_OK;
}

static double reach_from(const allot_polygon *walks, alt_vec corner, alt_vec heading)
{
    double nearest = INFINITY;
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (; i < walks->ring_ends[r]; i++) {
            double reach = alt_ray_reach(corner, heading, walks->points[i],
                                         walks->points[alt_ring_next(walks, r, i)]);
            if (reach > ALT_SNAP) nearest = alt_min(nearest, reach);
        }
    return nearest;
}

// The nearest place on the edges that face a corner from ahead.
static alt_vec opposite_of(const allot_polygon *walks, alt_vec corner, alt_vec ahead)
{
    alt_vec nearest = corner;
    double least = INFINITY;
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (; i < walks->ring_ends[r]; i++) {
            alt_vec a = walks->points[i], b = walks->points[alt_ring_next(walks, r, i)];
            alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, corner));
            double gap = alt_distance(foot, corner);
            if (gap >= least || alt_dot(alt_sub(foot, corner), ahead) <= PIVOT_TURN * gap) continue;
            least = gap;
            nearest = foot;
        }
    return nearest;
}

// `share` of the way across from an inner corner, whose edges run along `in` and `out`.
static void add_corner_pivots(pivots *x, alt_vec corner, alt_vec in, alt_vec out, double share)
{
    const allot_polygon *walks = &x->h->outline.walks;
    alt_vec between = alt_unit(alt_add(alt_left(in), alt_left(out)));
    double first = reach_from(walks, corner, alt_left(in)),
           second = reach_from(walks, corner, alt_left(out)), turn = alt_cross(out, in);
    if (first + second == INFINITY) return;
    // Where lines along both edges meet, each that share of the way across.
    if (turn > SHARP_TURN)
        add_pivot(
            x, alt_step(alt_step(corner, in, share * second / turn), out, -share * first / turn));
    add_pivot(x, alt_lerp(corner, opposite_of(walks, corner, between), share));
}

static void add_outline_pivots(pivots *x, double share)
{
    const allot_polygon *walks = &x->h->outline.walks;
    const alt_vec *p = walks->points;
    double turned = 0;
    for (int32_t r = 0, before = 0; r < walks->ring_count; r++)
        for (; before < walks->ring_ends[r]; before++) {
            int32_t i = alt_ring_next(walks, r, before);
            alt_vec in = alt_unit(alt_sub(p[i], p[before])),
                    out = alt_unit(alt_sub(p[alt_ring_next(walks, r, i)], p[i]));
            double turn = alt_cross(out, in);
            turned = alt_max(0, turned + (turn > 0 && alt_dot(in, out) < 0 ? 1 : turn));
            if (turned < PIVOT_TURN || turn <= 0) continue;
            turned = 0;
            add_corner_pivots(x, p[i], in, out, share);
        }
}

static bool may_pass(const pivots *x, alt_vec a, alt_vec b, double room)
{
    return alt_clears_buildings(&x->h->s->buildings, a, b) &&
           alt_keeps_off_edges(&x->h->outline.walks, a, b, room);
}

static void link_pivots(pivots *x)
{
    for (int32_t i = 0; i < x->count; i++)
        for (int32_t k = 0; k < i; k++)
            if (may_pass(x, x->at[i], x->at[k], LEG_ROOM * alt_min(x->room[i], x->room[k]))) {
                x->sees[i] |= UINT64_C(1) << k;
                x->sees[k] |= UINT64_C(1) << i;
            }
}

// A leg is as dear as its length and this share of the side of a square of the piece's area.
#define LEG_FEE 0.1
// The first leg's room is judged from this far along it, as it starts on the outline.
#define FIRST_STRIDE 0.25

static allot_status search_from(const pivots *x, alt_chord_end start)
{
    double costs[MOST_PIVOTS], fee = LEG_FEE * sqrt(x->h->area);
    int32_t before[MOST_PIVOTS], bends[MOST_PIVOTS];
    for (int32_t i = 0; i < x->count; i++) {
        bool seen = may_pass(x, alt_lerp(start.at, x->at[i], ALT_SNAP), x->at[i], 0) &&
                    may_pass(x, alt_lerp(start.at, x->at[i], FIRST_STRIDE), x->at[i],
                             FIRST_STRIDE * LEG_ROOM * x->room[i]);
        costs[i] = seen ? alt_distance(start.at, x->at[i]) : INFINITY;
        before[i] = ALT_NONE;
        bends[i] = 1;
    }
    for (uint64_t done = 0;;) {
        int32_t at = ALT_NONE;
        for (int32_t i = 0; i < x->count; i++)
            if (!(done >> i & 1) && costs[i] < (at == ALT_NONE ? INFINITY : costs[at])) at = i;
        if (at == ALT_NONE) return ALLOT_OK;
        done |= UINT64_C(1) << at;
        alt_path path = {start, .bend_count = bends[at]};
        for (int32_t i = at; i != ALT_NONE; i = before[i]) path.bends[bends[i] - 1] = x->at[i];
        ALT_TRY(swing(x->h, &path));
        for (int32_t i = 0; i < x->count && bends[at] < ALT_MOST_BENDS; i++) {
            double cost = costs[at] + fee + alt_distance(x->at[at], x->at[i]);
            if (!(x->sees[at] >> i & 1) || cost >= costs[i]) continue;
            costs[i] = cost;
            before[i] = at;
            bends[i] = bends[at] + 1;
        }
    }
}

// Each search has pivots that part the ways fairly for one split, with the corner on either hand.
static allot_status search_with(alt_halving *h, double share)
{
    pivots x = {.h = h};
    ALT_TRY(add_building_pivots(&x));
    add_outline_pivots(&x, share);
    add_outline_pivots(&x, 1 - share);
    link_pivots(&x);
    starts list = list_starts(h);
    // A cut that is square to the street and passes a building's corner is the tidiest.
    for (int32_t i = 0; i < x.of_buildings && h->fronts.count > 0 && list.count < MOST_STARTS;
         i++) {
        alt_vec down = alt_scale(alt_left(h->fronts.items[0].along), -1);
        alt_chord_end *foot = &list.items[list.count];
        list.count +=
            alt_ray_exit(&h->outline.walks, x.at[i], down, foot) && may_start_on(h, foot->index);
    }
    for (int32_t i = 0; i < list.count && x.count > 0; i++) ALT_TRY(search_from(&x, list.items[i]));
    return ALLOT_OK;
}

allot_status alt_try_bends(alt_halving *h)
{
    int32_t parts = alt_parts_nearest(h, h->area / 2);
    ALT_TRY(search_with(h, (double)parts / h->count));
    return h->is_even ? ALLOT_OK : search_with(h, alt_area_of_first(h, parts) / h->area);
}

// ---- Drives

// The flag lot shrinks as its front line moves back. Buildings are only heeded at the end, since
// they would hide which way to go.
static allot_status fit_drive(alt_halving *h, const alt_front *front, int end, double wanted)
{
    const allot_polygon *walks = &h->outline.walks;
    alt_vec normal = alt_left(front->along);
    double low = alt_dot(walks->points[front->ends[end]], normal), high = low;
    for (int32_t i = 0; i < walks->ring_ends[0]; i++)
        high = alt_max(high, alt_dot(walks->points[i], normal));
    alt_splitter bare = *h->s;
    bare.buildings.count = 0;
    alt_drive drive = {.end = end};
    alt_path path;
    for (int step = 0; step < SOLVER_STEPS; step++) {
        drive.level = (low + high) / 2;
        alt_outline pieces[2];
        double area = 0;
        if (alt_drive_path(&bare, &h->outline, front, drive, &path)) {
            ALT_TRY(alt_path_preview(&h->s->worker->scratch, &h->outline, &path, pieces));
            area = alt_polygon_area(&pieces[end].walks);
        }
        if (area > wanted) low = drive.level;
        else high = drive.level;
    }
    if (!alt_drive_path(h->s, &h->outline, front, drive, &path)) return ALLOT_OK;
    return alt_halving_try_path(h, &path, DRIVE, wanted);
}

// The first part is met first along the street if its drive is on the left, and the last one last
// if its drive is on the right.
allot_status alt_try_drives(alt_halving *h)
{
    double areas[] = {alt_area_of_first(h, 1), h->area - alt_area_of_first(h, h->count - 1)};
    for (int32_t i = 0; i < h->fronts.count; i++)
        for (int end = ALT_RIGHT; end >= ALT_LEFT; end--) {
            ALT_TRY(fit_drive(h, &h->fronts.items[i], end, areas[end]));
            if (!h->is_even) ALT_TRY(fit_drive(h, &h->fronts.items[i], end, areas[1 - end]));
        }
    return ALLOT_OK;
}
