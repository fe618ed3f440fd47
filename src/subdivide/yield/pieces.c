#include "subdivide/yield/pieces.h"

#include "geometry/thin.h"
#include "planar/arrangement.h"

// A rear line of a row's own strays from the offset of its front by this share of the depth.
#define REAR_STRAY 0.04
// Of two divisions with as much land over, that with the fewer pieces of it is the better.
#define SCRAP_COST 0.02
// A lot may be this many times too deep and only be wider for it, which seldom costs a lot.
#define OVER_DEEP 1.25

// Each turn spends a street. This many is reached only on a block like a comb.
enum { MOST_TURNS = 24 };

typedef struct {
    const alt_slicer *slicer;
    bool finish;
    int32_t turns;
    bool trimmed; // The front has its own rear line already.
} task;

static allot_status cut(task t, const alt_lot_land *piece, alt_yield *out);

static allot_status ring_of_face(alt_arena *arena, const alt_mesh *mesh, int32_t face,
                                 alt_outline *outline, alt_lot_land *out)
{
    ALT_TRY(alt_face_outline(arena, mesh, face, outline));
    ALT_TRY(alt_lot_land_new(arena, outline->walks.ring_ends[0], out));
    out->count = outline->walks.ring_ends[0];
    for (int32_t i = 0; i < out->count; i++) out->points[i] = outline->walks.points[i];
    return ALLOT_OK;
}

allot_status alt_piece_of_face(const alt_splitter *s, int32_t face, alt_lot_land *out)
{
    alt_outline outline;
    ALT_TRY(ring_of_face(&s->worker->arena, &s->mesh, face, &outline, out));
    for (int32_t i = 0; i < out->count; i++) {
        out->widths[i] = alt_street_width(s, outline.halves[i]);
        out->spent[i] = false;
    }
    return ALLOT_OK;
}

static double left_over_cost(const alt_slicer *slicer, const alt_lot_land *piece)
{
    return SCRAP_COST +
           alt_left_over_cost(&slicer->size, alt_ring_area(piece->points, piece->count));
}

static double unspent_street(const alt_lot_land *piece)
{
    double length = 0;
    for (int32_t i = 0; i < piece->count; i++)
        if (piece->widths[i] > 0 && !piece->spent[i])
            length += alt_distance(piece->points[i], piece->points[(i + 1) % piece->count]);
    return length;
}

// Cuts the land between two lines from its other streets, and keeps that if it is worth more than
// `worth`, which the land has as it is. `*taken` says so.
static allot_status cut_from_flank(task t, const alt_row *row, const alt_slice *land,
                                   alt_lot_land *room, alt_yield *out, bool *taken)
{
    const alt_model_lot *size = &t.slicer->size;
    bool is_lot = land->appraisal.worth > 0;
    double least = (is_lot ? 2 : 1) * t.slicer->s->settings->standard.area_min;
    *taken = false;
    if (is_lot && land->appraisal.area < least) return ALLOT_OK;
    alt_row_between(row, &land->from, &land->to, room);
    if (room->count < 3) return ALLOT_OK;
    double worth = is_lot ? land->appraisal.worth : -left_over_cost(t.slicer, room);
    alt_yield before = *out;
    if (t.turns < MOST_TURNS && alt_ring_area(room->points, room->count) >= least &&
        unspent_street(room) >= size->frontage) {
        t.turns++;
        t.trimmed = false;
        ALT_TRY(cut(t, room, out));
        *taken = out->lots > before.lots && out->worth - before.worth > worth + ALT_CLEARLY;
    }
    if (*taken) return ALLOT_OK;
    out->lines.count = before.lines.count;
    out->lots = before.lots;
    out->worth = before.worth + (is_lot ? 0 : worth);
    return ALLOT_OK;
}

static allot_status add_side_line(const alt_slicer *slicer, const alt_side_line *line,
                                  int32_t types, alt_yield *out)
{
    alt_segment segment = {.from = line->foot, .to = line->head, .source = types};
    if (line->length > 0) ALT_NEED(ALT_PUSH(slicer->arena, out->lines, segment));
    return ALLOT_OK;
}

static allot_status add_lots(task t, const alt_row *row, const alt_slices *slices,
                             alt_lot_land *room, alt_yield *out)
{
    for (int32_t i = 0; i < slices->lots.count; i++) {
        const alt_slice *lot = &slices->lots.items[i];
        bool after_lot = i > 0 && lot[-1].to.station == lot->from.station;
        bool before_lot = i + 1 < slices->lots.count && lot->to.station == lot[1].from.station;
        bool taken;
        ALT_TRY(cut_from_flank(t, row, lot, room, out, &taken));
        if (!after_lot)
            ALT_TRY(add_side_line(t.slicer, &lot->from, ALT_RIGHT_TYPE * lot->type, out));
        ALT_TRY(add_side_line(t.slicer, &lot->to,
                              lot->type + (before_lot ? ALT_RIGHT_TYPE * lot[1].type : 0), out));
        out->lots += !taken;
        out->worth += taken ? 0 : lot->appraisal.worth;
    }
    return ALLOT_OK;
}

// Goes through the gaps before, between and after the runs of lots. One that no other street can
// use is shared by the run before it.
static allot_status cut_row(task t, const alt_row *row, alt_slices *slices, alt_yield *out)
{
    alt_lot_land room;
    ALT_TRY(alt_lot_land_new(t.slicer->arena, row->land.count + 4, &room));
    bool shares = t.finish && t.slicer->s->settings->sizing != ALT_SIZING_EXACT;
    const alt_slice *lots = slices->lots.items;
    for (int32_t i = 0, first = 0, count = slices->lots.count; i <= count; i++) {
        alt_slice gap = {.from = i > 0 ? lots[i - 1].to : alt_row_start(row),
                         .to = i < count ? lots[i].from : alt_row_end(row)};
        bool open = gap.from.station < gap.to.station, taken = false;
        if (!open && i < count) continue;
        if (open) ALT_TRY(cut_from_flank(t, row, &gap, &room, out, &taken));
        if (shares && i > first)
            ALT_TRY(alt_share_slack(t.slicer, row, slices, first, i, taken ? &gap.from : &gap.to));
        first = i;
    }
    return add_lots(t, row, slices, &room, out);
}

// ---- Rows that are too deep

static bool is_too_deep(const alt_slicer *slicer, const alt_row *row, const alt_slices *slices)
{
    bool given = slicer->s->settings->depth < INFINITY;
    double deepest = slicer->size.deepest * (given ? 1 + ALT_CLEARLY : OVER_DEEP), sliced = 0;
    for (const alt_slice *lot = slices->lots.items;
         lot && lot < slices->lots.items + slices->lots.count; lot++) {
        if (alt_max(lot->from.length, lot->to.length) > deepest) return true;
        if (lot->appraisal.sound) sliced += lot->appraisal.area;
    }
    double area = alt_ring_area(row->land.points, row->land.count);
    return area - sliced > 2 * slicer->size.area || area > deepest * row->length;
}

static bool clears_front(const alt_row *row, alt_vec p, double depth)
{
    for (int32_t i = 0; i < row->front; i++)
        if (alt_segment_distance_squared(row->land.points[i], row->land.points[i + 1], p) <
            depth * depth)
            return false;
    return true;
}

// The offset of the front, without the loops that it makes inside bends, and drawn on at both ends.
static allot_status offset_front(const alt_slicer *slicer, const alt_row *row, alt_segments *lines)
{
    double depth = slicer->size.deepest * (1 - ALT_CLEARLY);
    int32_t steps = (int32_t)ceil(2 * row->length / slicer->size.width), count = 1;
    alt_vec *p = ALT_NEW(slicer->arena, alt_vec, steps + 3), first = {0, 0}, inwards = first;
    bool *kept = ALT_ZEROED(slicer->arena, bool, steps + 3);
    ALT_NEED(p && kept);
    for (int32_t i = 0; i <= steps; i++) {
        alt_vec own, foot = alt_row_foot(row, row->length * i / steps, slicer->size.width, &own);
        p[count] = alt_step(foot, own, depth);
        if (!clears_front(row, p[count], depth * (1 - REAR_STRAY))) continue;
        inwards = own;
        if (count++ == 1) first = own;
    }
    if (count == 1) return ALLOT_OK;
    p[0] = alt_step(p[1], alt_left(first), depth);
    p[count] = alt_step(p[count - 1], alt_left(inwards), -depth);
    alt_line_thin(p, 0, count, REAR_STRAY * depth, kept);
    for (int32_t i = 1, before = 0; i <= count; i++)
        if (kept[i]) {
            ALT_NEED(ALT_PUSH(slicer->arena, *lines, (alt_segment){.from = p[before], .to = p[i]}));
            before = i;
        }
    return ALLOT_OK;
}

// Gives ALLOT_FAILED if the rear line parts nothing.
static allot_status cut_trimmed(task t, const alt_row *row, const alt_lot_land *land,
                                alt_yield *out)
{
    alt_arena *arena = t.slicer->arena;
    alt_segments rear = {0};
    ALT_TRY(offset_front(t.slicer, row, &rear));
    alt_arrangement a;
    allot_polygon ring = {land->points, &land->count, 1};
    ALT_TRY(alt_arrange_within(t.slicer->s->worker, &ring, rear.items, rear.count, ALT_NODING, &a));
    if (a.traces.count == 0) return ALLOT_FAILED;
    for (const alt_trace *trace = a.traces.items; trace && trace < a.traces.items + a.traces.count;
         trace++) {
        alt_segment line = {.from = alt_start(&a.mesh, trace->half),
                            .to = alt_end(&a.mesh, trace->half)};
        ALT_NEED(ALT_PUSH(arena, out->lines, line));
    }
    t.trimmed = true;
    t.turns++;
    for (int32_t f = 0; f < a.mesh.faces.count; f++) {
        if (!alt_face_exists(&a.mesh, f)) continue;
        alt_outline outline;
        alt_lot_land piece;
        ALT_TRY(ring_of_face(arena, &a.mesh, f, &outline, &piece));
        for (int32_t i = 0; i < piece.count; i++) {
            int32_t side = alt_side_of(&a.mesh, outline.halves[i]);
            piece.widths[i] = side == ALT_NONE ? 0 : land->widths[side];
            piece.spent[i] = side != ALT_NONE && land->spent[side];
        }
        ALT_TRY(cut(t, &piece, out));
    }
    return ALLOT_OK;
}

static allot_status add_yield(alt_arena *arena, const alt_yield *more, int32_t lots, alt_yield *out)
{
    for (int32_t i = 0; i < more->lines.count; i++)
        ALT_NEED(ALT_PUSH(arena, out->lines, more->lines.items[i]));
    out->worth += more->worth;
    out->lots = lots;
    return ALLOT_OK;
}

static allot_status cut(task t, const alt_lot_land *piece, alt_yield *out)
{
    const alt_slicer *slicer = t.slicer;
    alt_row row = {0};
    if (!alt_falls_short(alt_ring_area(piece->points, piece->count),
                         slicer->s->settings->standard.area_min))
        ALT_TRY(alt_row_make(slicer->arena, piece, &slicer->size, &row));
    if (row.front == 0) {
        out->worth -= left_over_cost(slicer, piece);
        return ALLOT_OK;
    }
    alt_slices slices;
    ALT_TRY(alt_slice_row(slicer, &row, out->lots, &slices));
    if (t.trimmed || t.turns >= MOST_TURNS || !is_too_deep(slicer, &row, &slices))
        return cut_row(t, &row, &slices, out);

    alt_yield whole = {.lots = out->lots}, trimmed = whole;
    allot_status status = cut_trimmed(t, &row, piece, &trimmed);
    if (status != ALLOT_OK && status != ALLOT_FAILED) return status;
    // A depth that the user gave is no matter of choice.
    bool must = status == ALLOT_OK && slicer->s->settings->depth < INFINITY;
    if (!must) ALT_TRY(cut_row(t, &row, &slices, &whole));
    const alt_yield *best =
        must || (status == ALLOT_OK && trimmed.worth > whole.worth + ALT_CLEARLY) ? &trimmed
                                                                                  : &whole;
    return add_yield(slicer->arena, best, best->lots, out);
}

allot_status alt_cut_piece(const alt_slicer *slicer, const alt_lot_land *piece, bool finish,
                           alt_yield *out)
{
    return cut((task){.slicer = slicer, .finish = finish}, piece, out);
}
