// Following `nexts` from any half-edge makes a closed walk. Each connected part of the graph has
// one walk round its outside, which is a hole in the face that the part lies in. Every other walk
// is the outer ring of a face. No area is computed, so a face however thin is told from a hole.
#include "planar/faces.h"

#include "base/assert.h"
#include "geometry/index.h"
#include "geometry/predicates.h"

enum { UNPLACED = -1 };

typedef ALT_LIST(alt_walk) walk_list;

static allot_status trace_walks(alt_arena *scratch, const alt_plane *plane, alt_plane_faces *faces,
                                walk_list *walks)
{
    for (int32_t h = 0; h < 2 * plane->edge_count; h++) faces->walk_of[h] = -1;
    for (int32_t node = 0; node < plane->node_count; node++) {
        int32_t last = plane->starts[node + 1] - 1;
        for (int32_t i = last; i >= plane->starts[node]; i--) {
            int32_t first = plane->outs[i];
            if (faces->walk_of[first] >= 0) continue;
            for (int32_t h = first; faces->walk_of[h] < 0; h = plane->nexts[h])
                faces->walk_of[h] = walks->count;
            // A walk that has the west on its left at its lowest node goes round the outside.
            int32_t face = i == last ? UNPLACED : faces->count++;
            ALT_NEED(ALT_PUSH(scratch, *walks, (alt_walk){first, face, -1}));
        }
    }
    return ALLOT_OK;
}

static alt_extent extent_of_walk(const alt_plane *plane, int32_t first)
{
    alt_extent all = {alt_plane_from(plane, first), alt_plane_from(plane, first)};
    for (int32_t h = plane->nexts[first]; h != first; h = plane->nexts[h])
        all =
            alt_extent_join(all, (alt_extent){alt_plane_from(plane, h), alt_plane_from(plane, h)});
    return all;
}

static bool walk_contains(const alt_plane *plane, int32_t first, alt_vec p)
{
    int32_t winding = 0, h = first;
    do winding += alt_ray_crossing(alt_plane_from(plane, h), alt_plane_to(plane, h), p);
    while ((h = plane->nexts[h]) != first);
    return winding % 2;
}

// Of the faces round a hole, the innermost starts furthest east, and so is the latest before it.
static allot_status place_holes(alt_arena *scratch, const alt_plane *plane, walk_list *walks)
{
    alt_extent *boxes = ALT_NEW(scratch, alt_extent, walks->count);
    bool *is_hole = ALT_NEW(scratch, bool, walks->count);
    ALT_NEED(boxes && is_hole);
    for (int32_t w = 0; w < walks->count; w++) {
        boxes[w] = extent_of_walk(plane, walks->items[w].first);
        is_hole[w] = walks->items[w].face == UNPLACED;
    }
    alt_index index;
    ALT_TRY(alt_index_make(scratch, scratch, boxes, walks->count, &index));
    alt_ints near = {0};
    for (int32_t w = 0; w < walks->count; w++) {
        if (!is_hole[w]) continue;
        alt_vec p = alt_plane_from(plane, walks->items[w].first);
        ALT_TRY(alt_index_find(&index, (alt_extent){p, p}, scratch, &near));
        int32_t best = -1;
        for (int32_t i = 0; i < near.count; i++) {
            int32_t o = near.items[i];
            if (o < w && o > best && !is_hole[o] && walk_contains(plane, walks->items[o].first, p))
                best = o;
        }
        walks->items[w].face = best < 0 ? 0 : walks->items[best].face;
    }
    return ALLOT_OK;
}

static allot_status find_faces(alt_arena *arena, alt_arena *scratch, const alt_plane *plane,
                               alt_plane_faces *out)
{
    *out = (alt_plane_faces){.count = 1, .walk_of = ALT_NEW(arena, int32_t, 2 * plane->edge_count)};
    ALT_NEED(out->walk_of);
    walk_list walks = {0};
    ALT_TRY(trace_walks(scratch, plane, out, &walks));
    // Euler's formula, with a walk round each connected part.
    ALT_ASSERT(plane->node_count - plane->edge_count + out->count - 1 ==
               walks.count - (out->count - 1));
    if (walks.count > out->count) ALT_TRY(place_holes(scratch, plane, &walks));
    else if (walks.count > 0) walks.items[0].face = 0;

    out->walks = ALT_COPY(arena, alt_walk, walks.items, walks.count);
    out->firsts = ALT_NEW(arena, int32_t, out->count);
    ALT_NEED(out->walks && out->firsts);
    for (int32_t f = 0; f < out->count; f++) out->firsts[f] = -1;
    for (int32_t w = walks.count - 1; w >= 0; w--) {
        out->walks[w].next = out->firsts[out->walks[w].face];
        out->firsts[out->walks[w].face] = w;
    }
    return ALLOT_OK;
}

allot_status alt_faces_find(alt_arena *arena, alt_arena *scratch, const alt_plane *plane,
                            alt_plane_faces *out)
{
    alt_mark mark = alt_arena_mark(scratch);
    allot_status status = find_faces(arena, scratch, plane, out);
    alt_arena_rewind(scratch, mark);
    return status;
}

// Breadth first from the unbounded face, whose winding number is 0.
allot_status alt_faces_wind(alt_arena *arena, const alt_plane *plane, const alt_plane_faces *faces,
                            const int32_t *rises, int32_t **windings)
{
    int32_t *found = *windings = ALT_ZEROED(arena, int32_t, faces->count);
    int32_t *queue = ALT_ZEROED(arena, int32_t, faces->count);
    bool *reached = ALT_ZEROED(arena, bool, faces->count);
    ALT_NEED(found && queue && reached);
    reached[0] = true;
    for (int32_t done = 0, count = 1; done < count; done++) {
        int32_t face = queue[done];
        for (int32_t w = faces->firsts[face]; w >= 0; w = faces->walks[w].next) {
            int32_t h = faces->walks[w].first;
            do {
                int32_t beyond = alt_face_left_of(faces, h ^ 1), winding = found[face] - rises[h];
                if (reached[beyond] && found[beyond] != winding) return ALLOT_FAILED;
                if (!reached[beyond]) queue[count++] = beyond;
                reached[beyond] = true;
                found[beyond] = winding;
                h = plane->nexts[h];
            } while (h != faces->walks[w].first);
        }
    }
    return ALLOT_OK;
}
