#include "osm/rings.h"

#include "read/layer.h"

#include <stdlib.h>

typedef struct {
    alt_vec at;
    int32_t piece;
    int32_t next; // In the first of the ends at one point: how many of them are used up.
} line_end;

typedef struct {
    alt_arena *arena;
    const alt_osm_lines *pieces;
    line_end *ends; // In the order of compare().
    bool *used;
} joiner;

static int compare(const void *a, const void *b)
{
    const line_end *p = a, *q = b;
    if (!alt_same(p->at, q->at)) return alt_compare_points(p->at, q->at);
    return (p->piece > q->piece) - (p->piece < q->piece);
}

// A piece that is not used yet and ends at `at`, which is the end of some piece; or -1.
static int32_t piece_at(joiner *j, alt_vec at)
{
    int32_t low = 0, count = 2 * j->pieces->count;
    for (int32_t high = count; low < high;) {
        int32_t middle = low + (high - low) / 2;
        if (compare(&j->ends[middle], &(line_end){at, -1, 0}) < 0) low = middle + 1;
        else high = middle;
    }
    for (line_end *first = &j->ends[low]; low + first->next < count; first->next++) {
        const line_end *end = first + first->next;
        if (!alt_same(end->at, at)) break;
        if (!j->used[end->piece]) return end->piece;
    }
    return -1;
}

static void reverse(alt_points *line)
{
    for (int32_t a = 0, b = line->count - 1; a < b; a++, b--) {
        alt_vec kept = line->items[a];
        line->items[a] = line->items[b];
        line->items[b] = kept;
    }
}

// Appends piece `next`, and then whatever follows on, until the line closes.
static allot_status extend(joiner *j, int32_t next, alt_points *line)
{
    while (next >= 0) {
        alt_points piece = j->pieces->items[next];
        bool forward = alt_same(piece.items[0], line->items[line->count - 1]);
        j->used[next] = true;
        for (int32_t i = 1; i < piece.count; i++)
            ALT_NEED(ALT_PUSH(j->arena, *line, piece.items[forward ? i : piece.count - 1 - i]));
        next = alt_osm_is_closed(*line) ? -1 : piece_at(j, line->items[line->count - 1]);
    }
    return ALLOT_OK;
}

allot_status alt_osm_join(alt_arena *arena, const alt_osm_lines *pieces, alt_osm_lines *out)
{
    *out = (alt_osm_lines){0};
    joiner j = {arena, pieces, ALT_NEW(arena, line_end, 2 * pieces->count),
                ALT_ZEROED(arena, bool, pieces->count)};
    ALT_NEED(j.ends && j.used);
    for (int32_t i = 0; i < 2 * pieces->count; i++) {
        alt_points piece = pieces->items[i / 2];
        j.ends[i] = (line_end){piece.items[i % 2 ? piece.count - 1 : 0], i / 2, 0};
    }
    qsort(j.ends, 2 * (size_t)pieces->count, sizeof *j.ends, compare);
    for (int32_t i = 0; i < pieces->count; i++) {
        if (j.used[i]) continue;
        alt_points line = {0};
        ALT_NEED(ALT_PUSH(arena, line, pieces->items[i].items[0]));
        ALT_TRY(extend(&j, i, &line));
        if (!alt_osm_is_closed(line)) {
            reverse(&line);
            ALT_TRY(extend(&j, piece_at(&j, line.items[line.count - 1]), &line));
            reverse(&line);
        }
        ALT_NEED(ALT_PUSH(arena, *out, line));
    }
    return ALLOT_OK;
}

// By halves, so that a lake with a thousand islands is not laid over each of them in turn.
OGRGeometryH alt_osm_fill(const alt_points *rings, int32_t count)
{
    if (count == 0 || (count == 1 && rings->count < 4)) return NULL;
    if (count == 1) {
        allot_polygon ring = {rings->items, &(int32_t){rings->count - 1}, 1};
        return alt_io_valid_land(alt_io_geometry_of(&ring, ALLOT_IO_POLYGON));
    }
    OGRGeometryH a = alt_osm_fill(rings, count / 2);
    OGRGeometryH b = alt_osm_fill(rings + count / 2, count - count / 2);
    if (!a || !b) return a ? a : b;
    OGRGeometryH both = OGR_G_SymDifference(a, b);
    OGR_G_DestroyGeometry(a);
    OGR_G_DestroyGeometry(b);
    return alt_io_valid_land(both);
}
