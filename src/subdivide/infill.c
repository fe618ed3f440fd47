// Runs of one to three parcels along the street are each offered to backland.c, and the runs that
// gain most together are taken. That cannot reach land which the style left behind its rows. So it
// is also done on the block as one piece and on strips of its whole depth, and the best is kept.
#include "subdivide/infill.h"

#include "base/sort.h"
#include "parcel/parcels.h"
#include "planar/noding.h"
#include "subdivide/backland.h"

// Lots that leave land behind them spare are tried at these times their usual area.
static const double roominess[] = {1.15, 1.4};

enum { LONGEST_RUN = 3, MOST_MISSES = 2, COUNTS_NEAR_MIDDLE = 4 };

static bool seeks_most(const alt_splitter *s)
{
    return s->settings->sizing != ALT_SIZING_MIDDLE;
}

static bool is_remainder(int32_t tag)
{
    return alt_tag_use(tag) == ALLOT_USE_REMAINDER;
}

// What the sizing counts: lots that keep the standard, or the land in them.
static allot_status worth_of(const alt_splitter *s, int32_t face, double *out)
{
    *out = 0;
    if (!alt_face_exists(&s->mesh, face) ||
        alt_tag_kind(s->mesh.faces.items[face].tag) != ALLOT_KIND_LOT)
        return ALLOT_OK;
    alt_mark mark = alt_arena_mark(&s->worker->scratch);
    alt_outline outline;
    bool conforms;
    ALT_TRY(alt_face_outline(&s->worker->scratch, &s->mesh, face, &outline));
    ALT_TRY(alt_piece_conforms(s, &s->settings->standard, &outline, &conforms));
    if (conforms) *out = seeks_most(s) ? 1 : alt_polygon_area(&outline.walks);
    alt_arena_rewind(&s->worker->scratch, mark);
    return ALLOT_OK;
}

static bool is_more(double worth, double than)
{
    return worth > than * (1 + ALT_CLEARLY);
}

// The faces on either side of such a line become one, which is a lot if either was.
static allot_status take_lines_off_buildings(alt_splitter *s)
{
    alt_mesh *mesh = &s->mesh;
    for (int32_t e = 0; s->buildings.count > 0 && e < mesh->halves.count; e += 2) {
        if (!alt_edge_offends(s, e)) continue;
        int32_t faces[] = {alt_face_of(mesh, e), alt_face_of(mesh, e ^ 1)};
        int32_t other = mesh->faces.items[faces[1]].tag, *tag = &mesh->faces.items[faces[0]].tag;
        if (alt_tag_kind(other) == ALLOT_KIND_LOT || alt_tag_kind(*tag) == ALLOT_KIND_LOT)
            *tag = ALLOT_KIND_LOT;
        ALT_TRY(alt_mesh_merge(mesh, &s->worker->scratch, faces, faces[0] == faces[1] ? 1 : 2));
    }
    return ALLOT_OK;
}

// ---- One piece

static double usual_area(const alt_splitter *s, const alt_standard *standard)
{
    double least = alt_max(standard->area_min, standard->width_min * standard->depth_min);
    return seeks_most(s)
               ? alt_max(least, standard->width_min * standard->width_min)
               : alt_middle_of(s->settings->standard.area_min, s->settings->standard.area_max);
}

static int32_t most_lots_in(const alt_standard *standard, double area)
{
    return (int32_t)alt_min(ALT_MOST_BACKLAND_LOTS,
                            area * (1 + ALT_ROUNDING) / alt_max(standard->area_min, 1));
}

static bool has_maximum(const alt_standard *standard)
{
    return standard->area_max < INFINITY || standard->width_max < INFINITY ||
           standard->aspect_max < INFINITY;
}

// Ever more lots, from `first`, until a few counts in a row fail. `room` is as in `roominess`, or 0
// to divide the whole piece.
static allot_status find_most(const alt_splitter *s, const alt_outline *piece, int32_t first,
                              double room, alt_backland *best)
{
    const alt_standard *standard = &s->settings->standard;
    double area = alt_polygon_area(&piece->walks);
    if (room == 0) first = (int32_t)alt_clamp(area / standard->area_max, first, INT16_MAX);
    for (int32_t lots = first, misses = 0;
         lots <= most_lots_in(standard, area) && misses < MOST_MISSES; lots++) {
        alt_backland plan;
        ALT_TRY(alt_backland_find(s, standard, piece, lots, room * lots * usual_area(s, standard),
                                  &plan));
        if (plan.lots > 0) *best = plan;
        misses = plan.lots > 0 ? 0 : misses + 1;
    }
    return ALLOT_OK;
}

// The count that gives lots nearest the middle of the bounds, and then those on either side.
static allot_status find_middle(const alt_splitter *s, const alt_standard *standard,
                                const alt_outline *piece, alt_backland *best)
{
    double area = alt_polygon_area(&piece->walks);
    int32_t most = most_lots_in(standard, area);
    int32_t middle = (int32_t)alt_min(round(area / usual_area(s, standard)), most);
    // With no greatest area, fewer lots are always worth a try.
    int32_t tries = standard->area_max < INFINITY ? COUNTS_NEAR_MIDDLE : 2 * middle;
    for (int32_t i = 0; i < tries && best->lots == 0; i++) {
        int32_t lots = middle + (i % 2 ? -(i + 1) / 2 : i / 2);
        if (lots >= 1 && lots <= most)
            ALT_TRY(alt_backland_find(s, standard, piece, lots, 0, best));
    }
    return ALLOT_OK;
}

// `best` has no lots unless it is worth more than `worth`, which it then raises.
static allot_status find_better(const alt_splitter *s, const alt_outline *piece, double *worth,
                                alt_backland *best)
{
    const alt_standard *standard = &s->settings->standard;
    double area = alt_polygon_area(&piece->walks);
    *best = (alt_backland){0};
    if (seeks_most(s)) ALT_TRY(find_most(s, piece, (int32_t)*worth + 1, 0, best));
    else if (is_more(area, *worth)) ALT_TRY(find_middle(s, standard, piece, best));
    if (best->lots > 0) *worth = seeks_most(s) ? best->lots : area;
    for (int i = 0; i < ALT_COUNT(roominess) && has_maximum(standard) && best->lots == 0; i++) {
        double each = seeks_most(s) ? 1 : roominess[i] * usual_area(s, standard);
        ALT_TRY(find_most(s, piece, (int32_t)alt_min(*worth / each + 1, INT16_MAX), roominess[i],
                          best));
        if (best->lots > 0) *worth = seeks_most(s) ? best->lots : area - best->spare;
    }
    return ALLOT_OK;
}

// ---- Runs of parcels

static bool is_among(const int32_t *faces, int32_t count, int32_t face)
{
    for (int32_t i = 0; i < count; i++)
        if (faces[i] == face) return true;
    return false;
}

// The outline that the faces would have as one. It has no rings unless that is a single loop.
static allot_status outline_of_run(const alt_splitter *s, const int32_t *faces, int32_t count,
                                   alt_outline *out)
{
    const alt_mesh *mesh = &s->mesh;
    alt_arena *scratch = &s->worker->scratch;
    if (count == 1) return alt_face_outline(scratch, mesh, faces[0], out);
    int32_t edges = 0, first = ALT_NONE;
    for (int32_t i = 0; i < count; i++)
        ALT_EACH_EDGE (c, mesh, faces[i]) {
            if (is_among(faces, count, alt_face_of(mesh, c.edge ^ 1))) continue;
            if (edges++ == 0) first = c.edge;
        }
    alt_vec *points = ALT_NEW(scratch, alt_vec, edges);
    int32_t *halves = ALT_NEW(scratch, int32_t, edges + 1), walked = 0, e = first;
    ALT_NEED(points && halves);
    do {
        points[walked] = alt_start(mesh, e);
        halves[walked++] = e;
        e = alt_next(mesh, e);
        while (is_among(faces, count, alt_face_of(mesh, e ^ 1))) e = alt_next(mesh, e ^ 1);
    } while (e != first);
    halves[edges] = edges;
    *out = (alt_outline){{points, halves + edges, walked == edges}, halves};
    return ALLOT_OK;
}

// The lots and remainders that have a street, in order along it.
static allot_status list_row(const alt_splitter *s, alt_ints *row)
{
    alt_arena *arena = &s->worker->arena;
    alt_stations stations = alt_stations_of(&s->contour->walks, s->sides);
    ALT_LIST(alt_keyed) order = {0};
    for (int32_t f = 0; f < s->mesh.faces.count; f++) {
        int32_t tag = s->mesh.faces.items[f].tag;
        if (!alt_face_exists(&s->mesh, f) ||
            (alt_tag_kind(tag) != ALLOT_KIND_LOT && !is_remainder(tag)))
            continue;
        alt_outline outline;
        ALT_TRY(alt_face_outline(arena, &s->mesh, f, &outline));
        double station = alt_first_station(s, stations, &outline);
        if (station < INFINITY) ALT_NEED(ALT_PUSH(arena, order, (alt_keyed){station, f}));
    }
    if (order.count > 1) alt_sort(order.items, order.count);
    for (int32_t i = 0; i < order.count; i++) ALT_NEED(ALT_PUSH(arena, *row, order.items[i].index));
    return ALLOT_OK;
}

// The best for the parcels of a row before some place.
typedef struct {
    double worth;      // Of those parcels as they are,
    double gain;       // and what can be added to that.
    int32_t length;    // Of the last run,
    alt_backland plan; // which stays as it is if this has no lots.
} choice;

static allot_status choose_run(const alt_splitter *s, const alt_ints *row, int32_t end,
                               choice *choices)
{
    choice *c = &choices[end];
    double own;
    ALT_TRY(worth_of(s, row->items[end - 1], &own));
    *c = (choice){c[-1].worth + own, c[-1].gain, .length = 1};
    for (int32_t length = 1; length <= LONGEST_RUN && length <= end; length++) {
        alt_mark mark = alt_arena_mark(&s->worker->scratch);
        alt_outline piece;
        alt_backland plan = {0};
        double before = c->worth - c[-length].worth, worth = before;
        ALT_TRY(outline_of_run(s, row->items + end - length, length, &piece));
        if (piece.walks.ring_count > 0) ALT_TRY(find_better(s, &piece, &worth, &plan));
        double gain = c[-length].gain + worth - before;
        if (plan.lots > 0 && is_more(c->worth + gain, c->worth + c->gain))
            *c = (choice){c->worth, gain, length, plan};
        alt_arena_rewind(&s->worker->scratch, mark);
    }
    return ALLOT_OK;
}

static allot_status divide_runs(alt_splitter *s)
{
    alt_ints row = {0};
    ALT_TRY(list_row(s, &row));
    choice *choices = ALT_ZEROED(&s->worker->arena, choice, row.count + 1);
    ALT_NEED(choices);
    for (int32_t end = 1; end <= row.count; end++) ALT_TRY(choose_run(s, &row, end, choices));
    for (int32_t end = row.count; end > 0; end -= choices[end].length) {
        const choice *c = &choices[end];
        const int32_t *faces = row.items + end - c->length;
        if (c->plan.lots == 0) continue;
        if (c->length > 1) ALT_TRY(alt_mesh_merge(&s->mesh, &s->worker->scratch, faces, c->length));
        ALT_TRY(alt_backland_make(s, faces[0], &c->plan));
    }
    return ALLOT_OK;
}

// ---- The block

// Buildings may leave no way to lots that are all small enough. With the sizing `middle` those
// that are too large are then flagged; with the others, only what keeps the standard is a lot.
static allot_status settle_misfit(alt_splitter *s, int32_t face)
{
    double worth;
    ALT_TRY(worth_of(s, face, &worth));
    if (worth > 0) return ALLOT_OK;
    if (seeks_most(s)) {
        s->mesh.faces.items[face].tag = alt_parcel_tag(ALLOT_KIND_OPEN, ALLOT_USE_REMAINDER, 0);
        return ALLOT_OK;
    }
    alt_standard loose = s->settings->standard;
    if (s->buildings.count == 0 || !alt_exceeds(alt_face_area(&s->mesh, face), loose.area_max))
        return ALLOT_OK;
    loose.area_max = loose.width_max = INFINITY;
    alt_outline piece;
    alt_backland plan = {0};
    ALT_TRY(alt_face_outline(&s->worker->arena, &s->mesh, face, &piece));
    ALT_TRY(find_middle(s, &loose, &piece, &plan));
    return plan.lots > 1 ? alt_backland_make(s, face, &plan) : ALLOT_OK;
}

static allot_status join_remainders(alt_splitter *s)
{
    alt_mesh *mesh = &s->mesh;
    for (int32_t e = 0; e < mesh->halves.count; e += 2) {
        int32_t faces[] = {alt_face_of(mesh, e), alt_face_of(mesh, e ^ 1)};
        if (faces[0] >= 0 && faces[1] >= 0 && faces[0] != faces[1] &&
            is_remainder(mesh->faces.items[faces[0]].tag) &&
            is_remainder(mesh->faces.items[faces[1]].tag))
            ALT_TRY(alt_mesh_merge(mesh, &s->worker->scratch, faces, 2));
    }
    return ALLOT_OK;
}

typedef struct {
    double worth;
    double waste; // The area of the parcels that are worth nothing.
} score;

static allot_status improve(alt_splitter *s, score *out)
{
    ALT_TRY(take_lines_off_buildings(s));
    ALT_TRY(divide_runs(s));
    for (int32_t f = 0, count = s->mesh.faces.count; f < count; f++)
        if (alt_face_exists(&s->mesh, f) &&
            alt_tag_kind(s->mesh.faces.items[f].tag) == ALLOT_KIND_LOT)
            ALT_TRY(settle_misfit(s, f));
    ALT_TRY(join_remainders(s));
    // A lock's corners are put back by their vertices.
    if (s->lock_count == 0) alt_mesh_drop_needless_vertices(&s->mesh, ALT_TOUCH);
    *out = (score){0};
    for (int32_t f = 0; f < s->mesh.faces.count; f++) {
        double worth;
        ALT_TRY(worth_of(s, f, &worth));
        out->worth += worth;
        if (worth == 0 && alt_face_exists(&s->mesh, f)) out->waste += alt_face_area(&s->mesh, f);
    }
    return ALLOT_OK;
}

// Strips to the middle of the block, each wide enough for a lot and a drive or two.
static allot_status start_with_strips(alt_splitter *s)
{
    const alt_lot_settings *given = s->settings;
    alt_lot_settings deep = *given;
    double width = alt_max(given->standard.width_min, sqrt(usual_area(s, &given->standard)) / 2);
    deep.sizing = ALT_SIZING_MIDDLE;
    deep.irregularity = 0;
    deep.rules.count = 0;
    deep.standard = ALT_NO_STANDARD;
    deep.standard.area_min = given->standard.area_min;
    deep.standard.width_min = width + given->standard.flag_width;
    deep.standard.width_max = deep.standard.width_min + width;
    s->settings = &deep;
    alt_style style = ALT_STYLE_SKELETON;
    allot_status status = alt_split_rows(s, &style);
    s->settings = given;
    return status;
}

// A start that fails is only one fewer to choose from.
static allot_status try_afresh(alt_splitter *s, bool with_strips, score *best)
{
    alt_splitter other = *s;
    score own;
    allot_status status =
        with_strips ? start_with_strips(&other) : alt_splitter_start(&other, ALLOT_KIND_LOT);
    if (status == ALLOT_OK) status = improve(&other, &own);
    if (status != ALLOT_OK) return status == ALLOT_FAILED ? ALLOT_OK : status;
    if (!is_more(own.worth, best->worth)) return ALLOT_OK;
    *s = other;
    *best = own;
    return ALLOT_OK;
}

allot_status alt_infill(alt_splitter *s)
{
    const alt_lot_settings *o = s->settings;
    score best;
    ALT_TRY(improve(s, &best));
    // A fresh start would lose what these ask for.
    if (s->lock_count > 0 || o->depth < INFINITY || o->corner_width > 0 || o->mix.count > 0 ||
        o->inner != ALT_STYLE_NONE)
        return ALLOT_OK;
    if (alt_polygon_area(&s->contour->walks) <=
        ALT_MOST_BACKLAND_LOTS * usual_area(s, &o->standard))
        ALT_TRY(try_afresh(s, false, &best));
    bool has_land_behind = o->standard.flag_width > 0 && best.waste > o->standard.area_min;
    return has_land_behind ? try_afresh(s, true, &best) : ALLOT_OK;
}
