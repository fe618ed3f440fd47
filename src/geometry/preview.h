// preview.h: tracing the two outlines that a straight or a bent cut would leave.
#pragma once
#include "geometry/cut.h"

typedef struct {
    alt_vec *points;
    int32_t *halves, *ends;
    int32_t count, rings;
} alt_preview;

// With room for the whole of `outline` and `more` points.
static inline allot_status alt_preview_make(alt_arena *arena, const alt_outline *outline,
                                            int32_t more, alt_preview *out)
{
    int32_t room = alt_point_count(&outline->walks) + more;
    *out = (alt_preview){.points = ALT_NEW(arena, alt_vec, room),
                         .halves = ALT_NEW(arena, int32_t, room + outline->walks.ring_count)};
    ALT_NEED(out->points && out->halves);
    out->ends = out->halves + room;
    return ALLOT_OK;
}

static inline void alt_preview_add(alt_preview *p, alt_vec at, int32_t half)
{
    p->points[p->count] = at;
    p->halves[p->count++] = half;
}

static inline void alt_preview_close(alt_preview *p)
{
    p->ends[p->rings++] = p->count;
}

// The outline from where one cut ends to where the next starts, on the same ring.
static inline void alt_preview_follow(alt_preview *p, const alt_outline *outline,
                                      alt_chord_end from, alt_chord_end to)
{
    const allot_polygon *walks = &outline->walks;
    int32_t ring = alt_ring_of(walks, from.index), i = from.index;
    int32_t start = alt_ring_start(walks, ring), end = walks->ring_ends[ring];
    alt_preview_add(p, from.at, outline->halves[i]);
    do {
        i = i + 1 < end ? i + 1 : start;
        if (i != to.index || !to.at_vertex)
            alt_preview_add(p, walks->points[i], outline->halves[i]);
    } while (i != to.index);
    alt_preview_add(p, to.at, ALT_NONE);
}

static inline void alt_preview_add_ring(alt_preview *p, const alt_outline *outline, int32_t ring)
{
    for (int32_t i = alt_ring_start(&outline->walks, ring); i < outline->walks.ring_ends[ring]; i++)
        alt_preview_add(p, outline->walks.points[i], outline->halves[i]);
    alt_preview_close(p);
}

static inline alt_outline alt_preview_outline(const alt_preview *p)
{
    return (alt_outline){{p->points, p->ends, p->rings}, p->halves};
}
