#include "read/ends.h"

#include "base/sets.h"
#include "geometry/index.h"
#include "geometry/predicates.h"

#include <stdlib.h>

// Ends in one cell of a grid this many times finer than the reach meet each other, and only a few
// of them look for more. So a crowd of ends takes no longer than as many that lie apart.
enum { CELLS_IN_REACH = 8, SEARCHES_IN_CELL = 4 };

typedef struct {
    alt_vec from, to;
    int32_t line;
    double before; // The length of its line up to `from`.
} piece;

typedef struct {
    alt_vec at, cell;
    int32_t line;
    double along;
} line_end;

typedef struct {
    alt_arena *arena;
    double reach;
    ALT_LIST(piece) pieces;
    ALT_LIST(line_end) ends;
    alt_index index;
    alt_ints near;
    alt_io_ends *out;
} finder;

static allot_status add_line(finder *f, alt_io_line line, int32_t index)
{
    double length = 0, cell = f->reach / CELLS_IN_REACH;
    for (int32_t i = 1; i < line.count; i++) {
        piece next = {line.points[i - 1], line.points[i], index, length};
        ALT_NEED(ALT_PUSH(f->arena, f->pieces, next));
        length += alt_distance(next.from, next.to);
    }
    for (int last = 0; last < 2; last++) {
        alt_vec at = line.points[last ? line.count - 1 : 0];
        line_end end = {at, {floor(at.x / cell), floor(at.y / cell)}, index, last ? length : 0};
        ALT_NEED(ALT_PUSH(f->arena, f->ends, end));
    }
    return ALLOT_OK;
}

static int by_cell(const void *a, const void *b)
{
    const line_end *p = a, *q = b;
    if (!alt_same(p->cell, q->cell)) return alt_compare_points(p->cell, q->cell);
    if (p->line != q->line) return p->line > q->line ? 1 : -1;
    return (p->along > q->along) - (p->along < q->along);
}

static allot_status search_from(finder *f, const line_end *end)
{
    ALT_TRY(
        alt_index_find(&f->index, alt_extent_of(end->at, end->at, f->reach), f->arena, &f->near));
    double nearest = INFINITY;
    for (int32_t i = 0; i < f->near.count; i++) {
        const piece *p = &f->pieces.items[f->near.items[i]];
        double distance = sqrt(alt_segment_distance_squared(p->from, p->to, end->at));
        double along = p->before + alt_distance(p->from, end->at);
        bool leads_to_it = p->line == end->line && fabs(along - end->along) <= 2 * f->reach;
        if (distance > f->reach || leads_to_it) continue;
        nearest = alt_min(nearest, distance);
        alt_sets_join(f->out->groups, end->line, p->line);
    }
    if (nearest <= f->reach) f->out->widest_gap = alt_max(f->out->widest_gap, nearest);
    else ALT_NEED(ALT_PUSH(f->arena, f->out->loose, end->at));
    return ALLOT_OK;
}

allot_status alt_io_find_ends(allot_io *io, alt_arena *arena, const alt_io_line *lines,
                              int32_t count, double reach, alt_io_ends *out)
{
    *out = (alt_io_ends){.groups = ALT_NEW(arena, int32_t, count)};
    ALT_NEED(out->groups);
    finder f = {.arena = arena, .reach = alt_max(reach, ALT_SNAP), .out = out};
    for (int32_t i = 0; i < count; i++) {
        out->groups[i] = i;
        ALT_TRY(add_line(&f, lines[i], i));
    }
    if (f.pieces.count == 0) return ALLOT_OK;
    alt_extent *boxes = ALT_NEW(arena, alt_extent, f.pieces.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < f.pieces.count; i++)
        boxes[i] = alt_extent_of(f.pieces.items[i].from, f.pieces.items[i].to, 0);
    ALT_TRY(alt_index_make(arena, arena, boxes, f.pieces.count, &f.index));
    qsort(f.ends.items, (size_t)f.ends.count, sizeof *f.ends.items, by_cell);
    for (int32_t i = 0, first = 0; i < f.ends.count; i++) {
        const line_end *end = &f.ends.items[i];
        if (!alt_same(end->cell, f.ends.items[first].cell)) first = i;
        alt_sets_join(out->groups, end->line, f.ends.items[first].line);
        if (i - first < SEARCHES_IN_CELL) ALT_TRY(search_from(&f, end));
        if (i % 256 == 255) ALT_TRY(alt_io_check_cancel(io));
    }
    for (int32_t i = 0; i < count; i++) out->groups[i] = alt_set_of(out->groups, i);
    return ALLOT_OK;
}
