// Takes the alleys' land out of a block, as the kernel takes that of streets out of a face.
#include "subdivide/alleys.h"

#include "base/sort.h"
#include "planar/offset.h"
#include "planar/overlay.h"
#include "planar/plane.h"

// An alley that meets a street at less than this sine, 30 degrees, stops short of its middle.
#define LEAST_SINE 0.5
// A line that is in the block for fewer metres than this only grazes a corner of it.
#define SHORTEST_LINE 0.25
// Land between alleys that is on the whole thinner than this many metres is paved with them.
#define THINNEST_PIECE 2.0
// Puts inner pieces after all that alt_turn_rank() can give.
#define AFTER_THE_ROWS 5

typedef struct {
    alt_arena *arena;
    const allot_polygon *outline;
    const allot_edge *edges;
    ALT_LIST(alt_keyed) crossings; // Shares of a segment, each with the outline's edge.
    alt_alley_lines *out;
    double inside; // The length in the block of the last line of `out`, until it has an end.
} fitter;

static allot_status find_crossings(fitter *f, alt_vec from, alt_vec to)
{
    const allot_polygon *outline = f->outline;
    f->crossings.count = 0;
    for (int32_t ring = 0, i = 0; ring < outline->ring_count; ring++)
        for (; i < outline->ring_ends[ring]; i++) {
            alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, ring, i)];
            double left_a = alt_cross(alt_sub(to, from), alt_sub(a, from));
            double left_b = alt_cross(alt_sub(to, from), alt_sub(b, from));
            if ((left_a > 0) == (left_b > 0)) continue;
            double share = alt_cross(alt_sub(a, from), alt_sub(b, a)) / (left_b - left_a);
            if (share > 0 && share < 1)
                ALT_NEED(ALT_PUSH(f->arena, f->crossings, (alt_keyed){share, i}));
        }
    alt_sort(f->crossings.items, f->crossings.count);
    ALT_NEED(ALT_PUSH(f->arena, f->crossings, (alt_keyed){1, ALT_NONE}));
    return ALLOT_OK;
}

// The end of a line that leaves the block at `at` through `edge`, which may be ALT_NONE.
static alt_vec end_beyond(const fitter *f, alt_vec at, alt_vec outwards, int32_t edge)
{
    if (edge == ALT_NONE || !alt_edge_gives_access(f->edges[edge])) return at;
    const allot_polygon *outline = f->outline;
    alt_vec next = outline->points[alt_ring_next(outline, alt_ring_of(outline, edge), edge)];
    double sine = fabs(alt_cross(outwards, alt_unit(alt_sub(next, outline->points[edge]))));
    return alt_step(at, outwards, f->edges[edge].width / 2 / alt_max(sine, LEAST_SINE));
}

static allot_status end_line(fitter *f)
{
    alt_alley_lines *out = f->out;
    if (f->inside >= SHORTEST_LINE) ALT_NEED(ALT_PUSH(f->arena, out->ends, out->points.count));
    else out->points.count = out->ends.count > 0 ? out->ends.items[out->ends.count - 1] : 0;
    f->inside = 0;
    return ALLOT_OK;
}

static allot_status fit_segment(fitter *f, alt_vec from, alt_vec to)
{
    ALT_TRY(find_crossings(f, from, to));
    alt_vec forwards = alt_unit(alt_sub(to, from)), start = from;
    int32_t entered = ALT_NONE;
    for (const alt_keyed *c = f->crossings.items; c && c < f->crossings.items + f->crossings.count;
         c++) {
        alt_vec end = c->index == ALT_NONE ? to : alt_lerp(from, to, c->key);
        if (alt_distance(start, end) > ALT_SNAP &&
            alt_polygon_contains(f->outline, alt_lerp(start, end, 0.5))) {
            if (f->inside == 0)
                ALT_NEED(ALT_PUSH(f->arena, f->out->points,
                                  end_beyond(f, start, alt_scale(forwards, -1), entered)));
            ALT_NEED(ALT_PUSH(f->arena, f->out->points, end_beyond(f, end, forwards, c->index)));
            f->inside += alt_distance(start, end);
        }
        if (c->index != ALT_NONE) ALT_TRY(end_line(f));
        start = end;
        entered = c->index;
    }
    return ALLOT_OK;
}

allot_status alt_fit_alleys(alt_arena *arena, const allot_polygon *outline, const allot_edge *edges,
                            const allot_polygon *lines, alt_alley_lines *out)
{
    fitter f = {.arena = arena, .outline = outline, .edges = edges, .out = out};
    for (int32_t line = 0; line < lines->ring_count; line++) {
        for (int32_t i = alt_ring_start(lines, line) + 1; i < lines->ring_ends[line]; i++)
            ALT_TRY(fit_segment(&f, lines->points[i - 1], lines->points[i]));
        ALT_TRY(end_line(&f));
    }
    return ALLOT_OK;
}

// The kerbs round every face of the alleys' graph. That of its outside runs clockwise, and so takes
// land away; the others give back what the alleys enclose.
static allot_status add_kerbs(alt_worker *worker, allot_alleys alleys, alt_border *rings)
{
    alt_arena *arena = &worker->arena;
    const allot_polygon *lines = &alleys.lines;
    alt_segments segments = {0};
    for (int32_t line = 0; line < lines->ring_count; line++)
        for (int32_t i = alt_ring_start(lines, line) + 1; i < lines->ring_ends[line]; i++)
            ALT_NEED(ALT_PUSH(arena, segments,
                              (alt_segment){lines->points[i - 1], .to = lines->points[i]}));
    alt_plane plane;
    ALT_TRY(alt_plane_node(worker, &segments, ALT_NODING, &plane));
    bool *walked = ALT_ZEROED(arena, bool, 2 * plane.edge_count);
    ALT_NEED(walked);
    alt_border walks = {0};
    allot_edge edge = {.width = alleys.width, .flags = ALT_EDGE_ALLEY};
    for (int32_t first = 0; first < 2 * plane.edge_count; first++) {
        if (walked[first]) continue;
        for (int32_t half = first; !walked[half]; half = plane.nexts[half]) {
            walked[half] = true;
            ALT_TRY(alt_border_add(arena, &walks, alt_plane_from(&plane, half), edge));
        }
        // Not alt_border_close(), since the walk round a single segment has but two points.
        ALT_NEED(ALT_PUSH(arena, walks.ends, walks.points.count));
    }
    return alt_kerbs_trace(arena, &walks, rings);
}

static allot_status to_map(const alt_splitter *s, const allot_polygon *shape, allot_polygon *out)
{
    int32_t count = alt_point_count(shape);
    alt_vec *points = ALT_NEW(&s->worker->arena, alt_vec, count);
    ALT_NEED(points);
    for (int32_t i = 0; i < count; i++)
        points[i] = alt_from_frame(s->contour->frame, shape->points[i]);
    *out = (allot_polygon){points, shape->ring_ends, shape->ring_count};
    return ALLOT_OK;
}

static allot_status add_locks(const alt_splitter *s, alt_land *land)
{
    alt_arena *arena = &s->worker->arena;
    alt_border rings = {0};
    for (int32_t i = 0; i < land->count; i++)
        ALT_TRY(alt_border_append(arena, &rings, &land->items[i]));
    for (int32_t i = 0; i < s->lock_count; i++) {
        allot_polygon lock;
        ALT_TRY(to_map(s, &s->locks[i], &lock));
        ALT_TRY(alt_border_add_polygon(arena, &rings, &lock, NULL));
    }
    bool hard;
    return alt_overlay(s->worker, &rings, 1, &hard, land);
}

// A piece is all one row, which goes as far as the alley; unless some of the land behind the rows
// got no alley, and lies in it.
static double depth_for(const alt_splitter *s, const alt_alley_plan *plan, const alt_border *land)
{
    allot_polygon outline = alt_border_polygon(land);
    for (int32_t i = 0; i < plan->behind.count; i++)
        if (alt_polygon_contains(&outline,
                                 alt_from_frame(s->contour->frame, plan->behind.items[i])))
            return plan->depth;
    return ALT_FARTHEST; // Not INFINITY, which a style may replace by a depth of its own.
}

static alt_lot_settings settings_for(const alt_lot_settings *o, alt_style style, double depth,
                                     bool inner)
{
    alt_lot_settings own = *o;
    own.alley_width = 0;
    own.first_number = 1;
    own.street_access = 1;
    own.style = style;
    if (o->sizing == ALT_SIZING_MIDDLE) own.depth = depth;
    if (!inner) return own;
    bool in_rows = o->inner != ALT_STYLE_NONE && o->inner != ALT_STYLE_RECURSIVE;
    own.style = in_rows ? ALT_STYLE_SKELETON : o->inner;
    own.depth = INFINITY;
    own.corner_width = own.standard.flag_width = 0;
    own.rules.count = 0;
    return own;
}

static bool has_street(const alt_border *land)
{
    for (int32_t i = 0; i < land->edges.count; i++)
        if (alt_edge_gives_access(land->edges.items[i])) return true;
    return false;
}

static allot_status list_pieces(const alt_splitter *s, alt_land land, alt_style style,
                                const alt_alley_plan *plan, alt_alley_layout *out)
{
    alt_arena *arena = &s->worker->arena;
    alt_keyed *order = ALT_NEW(arena, alt_keyed, land.count);
    out->pieces = ALT_NEW(arena, alt_alley_piece, land.count);
    ALT_NEED(order && out->pieces);
    const allot_polygon *walks = &s->contour->walks;
    alt_vec middle = alt_polygon_centre(walks), start = alt_sub(walks->points[0], middle);
    for (int32_t i = 0; i < land.count; i++) {
        allot_polygon outline = alt_border_polygon(&land.items[i]);
        bool on_street = has_street(&land.items[i]);
        double thickness = alt_thickness(alt_polygon_area(&outline), alt_polygon_length(&outline));
        if (thickness < THINNEST_PIECE && (!on_street || thickness < ALT_TOKEN_FRONTAGE)) continue;
        alt_vec at = alt_to_frame(s->contour->frame, alt_polygon_centre(&outline));
        double rank = on_street ? alt_turn_rank(start, alt_sub(at, middle))
                                : AFTER_THE_ROWS + floor(fabs(at.y) + ALT_OFF_ROUND);
        order[out->count++] = (alt_keyed){rank, i};
    }
    alt_sort(order, out->count);
    for (int32_t i = 0; i < out->count; i++) {
        bool inner = order[i].key >= AFTER_THE_ROWS;
        double depth = depth_for(s, plan, &land.items[order[i].index]);
        out->pieces[i] = (alt_alley_piece){land.items[order[i].index],
                                           settings_for(s->settings, style, depth, inner), inner};
    }
    return ALLOT_OK;
}

allot_status alt_lay_alleys(const alt_splitter *splitter, alt_style style, alt_alley_layout *out)
{
    *out = (alt_alley_layout){0};
    alt_arena *arena = &splitter->worker->arena;
    // The recursive style has no rows. It gets the alleys of `auto`, and divides all the land.
    alt_lot_settings o = *splitter->settings;
    alt_style rows =
        style == ALT_STYLE_RECURSIVE || o.sizing != ALT_SIZING_MIDDLE ? ALT_STYLE_AUTO : style;
    if (style == ALT_STYLE_RECURSIVE && o.inner == ALT_STYLE_NONE) o.inner = ALT_STYLE_RECURSIVE;
    alt_splitter s = *splitter;
    s.settings = &o;
    alt_alley_plan plan;
    alt_alley_lines lines = {0};
    ALT_TRY(alt_plan_alleys(&s, rows, &plan));
    if (plan.lines.ends.count == 0) return ALLOT_OK;

    const allot_polygon *walks = &s.contour->walks;
    allot_polygon block = {s.contour->world, walks->ring_ends, walks->ring_count};
    allot_polygon mapped = alt_alleys_of(&plan.lines, 0).lines;
    ALT_TRY(to_map(&s, &mapped, &mapped));
    ALT_TRY(alt_fit_alleys(arena, &block, s.sides, &mapped, &lines));
    out->alleys = alt_alleys_of(&lines, o.alley_width);
    if (lines.ends.count == 0) return ALLOT_OK;
    alt_border rings = {0};
    alt_land land;
    bool hard;
    ALT_TRY(alt_border_add_polygon(arena, &rings, &block, s.sides));
    ALT_TRY(add_kerbs(s.worker, out->alleys, &rings));
    ALT_TRY(alt_overlay(s.worker, &rings, 1, &hard, &land));
    if (s.lock_count > 0) ALT_TRY(add_locks(&s, &land));
    return list_pieces(&s, land, style == ALT_STYLE_AUTO ? plan.style : style, &plan, out);
}

allot_status alt_alley_land(alt_worker *worker, const allot_polygon *block,
                            const allot_polygon *parcels, int32_t count, alt_land *out)
{
    alt_arena *arena = &worker->arena;
    alt_border rings = {0};
    ALT_TRY(alt_border_add_polygon(arena, &rings, block, NULL));
    for (const allot_polygon *p = parcels; p && p < parcels + count; p++)
        for (int32_t ring = 0; ring < p->ring_count; ring++) {
            for (int32_t i = p->ring_ends[ring] - 1; i >= alt_ring_start(p, ring); i--)
                ALT_TRY(alt_border_add(arena, &rings, p->points[i], (allot_edge){0}));
            ALT_TRY(alt_border_close(arena, &rings));
        }
    bool hard;
    return alt_overlay(worker, &rings, 1, &hard, out);
}
