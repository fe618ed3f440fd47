// Slicing the rows into lots: section 4.2.3 and Figure 5 of Vanegas et al. 2012.
//
// The paper steps along the street by normally distributed widths. Here each stretch of street
// between two walls first gets a whole number of lots, so no thin one is left over at its end. And
// places are measured in lots instead of metres: each edge counts for as many as the land behind it
// should hold. So lots come out within the bounds on area, and fan out round a cul-de-sac.
#include "base/random.h"
#include "subdivide/rows.h"

// Spacings aim this far inside the bounds on area, to leave room for irregularity.
#define BELOW_MOST 0.85
#define ABOVE_LEAST 1.25
// Lots fan out where their row is this many times as long at mid-depth as at the street.
#define FANNED 1.1
// At variety 1, the share by which a row may have more or fewer lots, if the bounds allow.
#define MOST_VARIETY 0.5
// At irregularity 1, the share of a lot's width by which the far end of its side may stray.
#define FURTHEST_LEAN 0.2
// With less slack than this share of its width, a lot's sides lean less in proportion.
#define AMPLE_SLACK 0.35
// At irregularity 1, the deviation of a lot's width, as a share of the room that the bounds leave.
// No lot uses all that room, which leaves some for the lean of its sides.
#define WIDTH_DEVIATION 0.6
#define FURTHEST_STRAY 0.85
// A side moves to a bend in the street by no more than this share of a lot's width, whatever `snap`
// is.
#define FURTHEST_SNAP 0.125
// It moves to any other vertex this near, so as to leave no tiny edge. In metres.
#define NEAR_VERTEX (10 * ALT_SNAP)
// Keeps the count of a stretch within an int32_t.
#define MOST_LOTS 1e7

enum {
    ROW_SEEDS = 10000,
    VARIETY_DRAW = 9999,
    LEAN_DRAWS = 1 << 24
}; // Clear of other seeds, and other draws.

// One half-edge of the contour in a stretch.
typedef struct {
    int32_t half;
    double length, height;
    double width;      // What the bounds on width hold for.
    double least;      // The least that a lot may have of that.
    double own_area;   // Of its cell.
    double area, lots; // Behind it, with its share of the land that the row gained.
} front;

typedef struct {
    int32_t vertex;
    alt_vec direction;
} ray;

typedef struct {
    alt_rows *r;
    double *own_length; // For each edge of the contour, how much of it has lots of its own.
    ALT_LIST(front) fronts;
    alt_doubles widths;
    alt_ints cells; // Room for a flood.
    ALT_LIST(ray) rays;
} slicer;

// Whether rays start from this part of the contour.
static bool has_own_lots(const alt_rows *r, int32_t half)
{
    return alt_gives_access(r->s, half) && !alt_cell_of(r, half)->annexed &&
           alt_cell_of(r, half)->owner != ALT_LOCKED_OWNER;
}

static bool starts_at_wall(const alt_mesh *mesh, int32_t half)
{
    for (int32_t e = alt_around(mesh, half); alt_side_of(mesh, e) == ALT_NONE;
         e = alt_around(mesh, e))
        if (alt_is_wall(mesh, e)) return true;
    return false;
}

// Sets how many lots a front stands for, as a fraction. Each bound overrules those before it.
static void count_lots_behind(const alt_rows *r, front *f)
{
    const alt_lot_settings *o = r->s->settings;
    const alt_standard *s = &o->standard;
    // Round the outside of a bend the lots are wider at mid-depth than at the street.
    double breadth = alt_max(f->length, f->own_area / f->height), depth = f->area / breadth;
    f->width = breadth;
    if (s->width_at > 0)
        f->width = f->length + (breadth - f->length) * 2 * alt_min(s->width_at / f->height, 1);
    f->least = alt_max(s->width_min, depth / s->aspect_max * f->width / breadth);
    double lots = f->width / alt_usual_width(o), middle = alt_middle_of(s->area_min, s->area_max);
    if (r->by_area) lots = alt_max(f->area / middle, f->width / s->width_max);
    lots = alt_max(lots, f->area / alt_max(BELOW_MOST * s->area_max, middle));
    // The box of a lot in a fan is as wide as its rear.
    if (s->width_at == 0 && breadth > FANNED * f->length && depth > s->width_max)
        lots = alt_max(lots, (2 * breadth - f->length) /
                                 alt_max(BELOW_MOST * s->width_max, alt_usual_width(o)));
    lots = alt_max(lots, breadth / (depth * s->aspect_max));
    if (s->area_min > 0) lots = alt_min(lots, f->area / alt_min(ABOVE_LEAST * s->area_min, middle));
    if (f->least > 0) lots = alt_min(lots, f->width / f->least);
    f->lots = alt_min(lots, f->length / alt_least_frontage(o));
}

static front measure_front(const slicer *x, int32_t half)
{
    const alt_mesh *mesh = x->r->mesh;
    int32_t side = alt_side_of(mesh, half), face = alt_face_of(mesh, half);
    const alt_kerb *kerb = &x->r->kerbs[side];
    front f = {half, alt_length(alt_along(mesh, half)), .height = ALT_TOUCH};
    ALT_EACH_EDGE (c, mesh, face)
        f.height = alt_max(f.height, alt_height_over(kerb, alt_start(mesh, c.edge)));
    f.own_area = alt_face_area(mesh, face);
    f.area = f.own_area + kerb->gained * f.length / x->own_length[side];
    count_lots_behind(x->r, &f);
    return f;
}

// How many lots a stretch may have, as fractions.
typedef struct {
    double fewest, most;
} lot_range;

static lot_range range_of(const alt_lot_settings *o, front all)
{
    const alt_standard *s = &o->standard;
    lot_range range = {all.area / s->area_max, all.length / alt_least_frontage(o)};
    // In a row that is shallower than `width_max`, no lot's short side can be over it.
    if (s->width_at > 0 || alt_exceeds(all.area / all.width, s->width_max))
        range.fewest = alt_max(range.fewest, all.width / s->width_max);
    if (s->area_min > 0) range.most = alt_min(range.most, all.area / s->area_min);
    if (all.least > 0) range.most = alt_min(range.most, all.width / all.least);
    return range;
}

// The nearest whole number that the bounds allow; on a half, the fewer. The minima come first.
static int32_t lot_count(lot_range range, double lots)
{
    double count = alt_max(round(lots - ALT_CLEARLY), ceil(range.fewest * (1 - ALT_ROUNDING)));
    count =
        alt_min(alt_min(count, ceil(lots - ALT_CLEARLY)), floor(range.most * (1 + ALT_ROUNDING)));
    return (int32_t)alt_clamp(count, 1, MOST_LOTS);
}

// What `variety` multiplies the number of lots by. A block has one draw for all its rows, as one
// builder would have laid it out.
static double variety_of(const alt_rows *r, lot_range range, double lots)
{
    double draw = r->s->settings->variety * alt_random_signed(r->s->seed, VARIETY_DRAW);
    double room = draw > 0 ? range.most / lots - 1 : 1 - range.fewest / lots;
    return 1 + draw * alt_clamp(FURTHEST_STRAY * room, 0, MOST_VARIETY);
}

// The share by which a lot's width may stray either way, and keep the bounds.
static double slack_of(const alt_rows *r, lot_range range, int32_t count)
{
    const alt_lot_settings *o = r->s->settings;
    double slack = r->by_area ? 1 : 1 - o->standard.width_min / alt_usual_width(o);
    slack = alt_min(slack, 1 - count / range.most);
    if (!alt_exceeds(range.fewest, count)) slack = alt_min(slack, count / range.fewest - 1);
    return alt_max(slack, 0);
}

// The widths, in lots. The paper's variance is scaled to the slack, which they stay inside.
static allot_status draw_widths(slicer *x, double lots, int32_t count, double slack, uint64_t seed)
{
    double deviation = WIDTH_DEVIATION * x->r->s->settings->irregularity, mean = 0, furthest = 0;
    x->widths.count = 0;
    ALT_NEED(ALT_RESERVE(x->r->arena, x->widths, count));
    double *strays = x->widths.items;
    for (int32_t i = 0; i < count; i++) {
        strays[i] = alt_clamp(deviation * alt_random_normal(seed, (uint64_t)i), -FURTHEST_STRAY,
                              FURTHEST_STRAY);
        mean += strays[i] / count;
    }
    for (int32_t i = 0; i < count; i++) furthest = alt_max(furthest, fabs(strays[i] - mean));
    if (furthest > FURTHEST_STRAY) slack *= FURTHEST_STRAY / furthest;
    for (int32_t i = 0; i < count; i++) strays[i] = (1 + slack * (strays[i] - mean)) * lots / count;
    x->widths.count = count;
    return ALLOT_OK;
}

// Starts a ray `distance` along what is left of the front, or at a corner of the block nearby.
static allot_status start_ray(slicer *x, front *f, double distance, double width, double lean)
{
    alt_rows *r = x->r;
    alt_mesh *mesh = r->mesh;
    int32_t side = alt_side_of(mesh, f->half);
    const alt_kerb *kerb = &r->kerbs[side];
    double left = alt_length(alt_along(mesh, f->half));
    bool backwards = distance < left / 2;
    int32_t vertex = alt_origin(mesh, backwards ? f->half : f->half ^ 1);
    double reach = alt_min(r->s->settings->snap, width * FURTHEST_SNAP),
           gap = backwards ? distance : left - distance;
    bool at_bend = alt_is_bend(mesh, vertex);
    if (!kerb->jog && gap > (at_bend ? alt_max(reach, ALT_SNAP) : NEAR_VERTEX)) {
        alt_vec at = alt_lerp(alt_start(mesh, f->half), alt_end(mesh, f->half), distance / left);
        ALT_TRY(alt_mesh_split_edge(mesh, f->half, at, &f->half));
        vertex = alt_origin(mesh, f->half);
    }
    alt_vec square =
        alt_inwards(r, side, alt_distance(kerb->start, mesh->vertices.items[vertex].at));
    // Irregularity also leans the side, as in CityEngine. The paper's rays are all square.
    double slope = lean * width / alt_max(f->height, width);
    ALT_NEED(ALT_PUSH(r->arena, x->rays,
                      (ray){vertex, alt_unit(alt_step(square, alt_left(square), slope))}));
    return ALLOT_OK;
}

// What a row gained is spread evenly along its street, but a locked parcel may part a stretch from
// that land. So with locks the fronts are scaled to the area that their walls really enclose.
static allot_status scale_to_walls(slicer *x)
{
    alt_rows *r = x->r;
    double area, length = 0, assumed = 0;
    ALT_TRY(
        alt_flood(r, alt_face_of(r->mesh, x->fronts.items[0].half), INFINITY, &x->cells, &area));
    for (int32_t i = 0; i < x->cells.count; i++)
        ALT_EACH_EDGE (c, r->mesh, x->cells.items[i])
            if (has_own_lots(r, c.edge)) length += alt_length(alt_along(r->mesh, c.edge));
    for (int32_t i = 0; i < x->fronts.count; i++) {
        assumed += x->fronts.items[i].area;
        length -= x->fronts.items[i].length;
    }
    if (length > ALT_SNAP) return ALLOT_OK; // Another stretch shares the land.
    for (front *f = x->fronts.items; f < x->fronts.items + x->fronts.count; f++) {
        f->area *= area / assumed;
        f->own_area = alt_min(f->own_area, f->area);
        count_lots_behind(r, f);
    }
    return ALLOT_OK;
}

// A `closed` stretch goes all the way round, and needs a ray at its start as well.
static allot_status plan_stretch(slicer *x, bool closed)
{
    if (x->fronts.count == 0) return ALLOT_OK;
    const alt_lot_settings *o = x->r->s->settings;
    if (x->r->s->lock_count > 0) ALT_TRY(scale_to_walls(x));
    front all = {0};
    for (int32_t i = 0; i < x->fronts.count; i++) {
        all.length += x->fronts.items[i].length;
        all.width += x->fronts.items[i].width;
        all.least += x->fronts.items[i].least * x->fronts.items[i].width;
        all.area += x->fronts.items[i].area;
        all.lots += x->fronts.items[i].lots;
    }
    all.least /= all.width;
    lot_range range = range_of(o, all);
    int32_t count = lot_count(range, all.lots * variety_of(x->r, range, all.lots)), lot = 0;
    double slack = slack_of(x->r, range, count);
    double furthest_lean = FURTHEST_LEAN * o->irregularity * alt_min(slack / AMPLE_SLACK, 1);
    int32_t strip = x->r->kerbs[alt_side_of(x->r->mesh, x->fronts.items[0].half)].strip;
    uint64_t seed = alt_seed_child(x->r->s->seed, ROW_SEEDS + (uint64_t)strip);
    ALT_TRY(draw_widths(x, all.lots, count, slack, seed));
    ALT_ASSERT(x->widths.count == count && count >= 1);
    if (closed && count > 1) ALT_TRY(start_ray(x, &x->fronts.items[0], 0, all.length / count, 0));

    double next = x->widths.items[0]; // The lots from the start of this front to the next ray.
    for (int32_t i = 0; i < x->fronts.count; i++) {
        front *f = &x->fronts.items[i];
        alt_vec start = alt_start(x->r->mesh, f->half);
        for (; next < f->lots && lot + 1 < count; next += x->widths.items[++lot]) {
            double used = alt_distance(start, alt_start(x->r->mesh, f->half));
            double lean = furthest_lean * alt_random_signed(seed, LEAN_DRAWS + (uint64_t)lot);
            ALT_TRY(start_ray(x, f, f->length * next / f->lots - used,
                              alt_min(f->length / f->lots, all.length / count), lean));
        }
        next -= f->lots;
    }
    x->fronts.count = 0;
    return ALLOT_OK;
}

// Parts one walk of the contour into stretches, starting at a wall if it has any.
static allot_status plan_walk(slicer *x, int32_t first_point)
{
    const alt_mesh *mesh = x->r->mesh;
    int32_t first = 2 * first_point, half = first;
    do {
        if (has_own_lots(x->r, half))
            x->own_length[alt_side_of(mesh, half)] += alt_length(alt_along(mesh, half));
        half = alt_next_on_contour(mesh, half);
    } while (half != first);

    while (!starts_at_wall(mesh, half) && (half = alt_next_on_contour(mesh, half)) != first)
        continue;
    bool closed = !starts_at_wall(mesh, half);
    first = half;
    do {
        if (half != first && starts_at_wall(mesh, half)) ALT_TRY(plan_stretch(x, false));
        if (has_own_lots(x->r, half))
            ALT_NEED(ALT_PUSH(x->r->arena, x->fronts, measure_front(x, half)));
        else ALT_TRY(plan_stretch(x, false));
        half = alt_next_on_contour(mesh, half);
    } while (half != first);
    return plan_stretch(x, closed);
}

allot_status alt_slice_rows(alt_rows *r)
{
    const allot_polygon *walks = &r->s->contour->walks;
    slicer x = {.r = r, .own_length = ALT_ZEROED(r->arena, double, alt_point_count(walks))};
    ALT_NEED(x.own_length);
    // All are planned before any is cast, while each front still has its whole cell.
    for (int32_t w = 0; w < walks->ring_count; w++)
        ALT_TRY(plan_walk(&x, alt_ring_start(walks, w)));
    for (int32_t i = 0; i < x.rays.count; i++)
        ALT_TRY(alt_cast(r, x.rays.items[i].vertex, x.rays.items[i].direction, ALT_WALL, NULL));
    return ALLOT_OK;
}
