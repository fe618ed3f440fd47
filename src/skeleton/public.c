// The skeleton as the public header gives it: polygons in the caller's coordinates.
#include "geometry/rings.h"
#include "skeleton/skeleton.h"

#include <inttypes.h>

// One allocation, in which the faces are followed by their points, heights and ring ends.
struct allot_skeleton {
    allot_allocator allocator;
    int64_t count;
    allot_face faces[];
};

typedef struct {
    allot_skeleton *skeleton;
    alt_vec *points;
    double *heights;
    int32_t *ends;
} writer;

// Land inside may touch itself, where a hole has just reached the outside. Valid rings may not.
static allot_status part_rings(alt_arena *scratch, allot_face *face, writer *w)
{
    int32_t count = alt_point_count(&face->outline);
    alt_vec *points = ALT_COPY(scratch, alt_vec, w->points, count);
    double *heights = ALT_COPY(scratch, double, w->heights, count);
    ALT_NEED(points && heights);
    alt_rings rings;
    ALT_TRY(alt_rings_from_walks(scratch, &face->outline, &rings));
    for (int32_t i = 0; i < count; i++) {
        w->points[i] = points[rings.order[i]];
        w->heights[i] = heights[rings.order[i]];
    }
    for (int32_t r = 0; r < rings.count; r++) w->ends[r] = rings.ends[r];
    face->outline.ring_count = rings.count;
    return ALLOT_OK;
}

static allot_status write_faces(alt_arena *scratch, const alt_contour *contour,
                                const alt_skeleton *made, writer *w)
{
    const alt_tiling *t = &made->tiling;
    int32_t edges = alt_point_count(&contour->walks);
    alt_vec *world = ALT_NEW(scratch, alt_vec, t->node_count);
    ALT_NEED(world);
    for (int32_t i = 0; i < t->node_count; i++)
        world[i] = i < edges ? contour->world[i] : alt_from_frame(contour->frame, t->nodes[i]);
    for (int32_t f = 0, loop = 0, corner = 0; f < t->face_count; f++) {
        allot_face *face = &w->skeleton->faces[w->skeleton->count++];
        *face = (allot_face){{w->points, w->ends, 0}, w->heights, -1};
        int32_t count = 0;
        for (; loop < t->loop_count && t->loop_faces[loop] == f; loop++) {
            for (; corner < t->loop_ends[loop]; corner++, count++) {
                w->points[count] = world[t->corners[corner]];
                w->heights[count] = made->heights[t->corners[corner]];
            }
            w->ends[face->outline.ring_count++] = count;
        }
        if (f < edges) face->edge = contour->sources[f];
        else ALT_TRY(part_rings(scratch, face, w));
        w->points += count;
        w->heights += count;
        w->ends += face->outline.ring_count;
    }
    return ALLOT_OK;
}

// On failure `*out` may still hold something to free.
static allot_status make(const allot_allocator *allocator, alt_worker *worker,
                         const allot_polygon *polygon, double depth, allot_skeleton **out)
{
    alt_contours contours;
    ALT_TRY(alt_contours_make(worker, polygon, &contours));
    alt_skeleton *parts = ALT_NEW(&worker->arena, alt_skeleton, contours.count);
    ALT_NEED(parts);
    size_t faces = 0, points = 0;
    for (int32_t i = 0; i < contours.count; i++) {
        ALT_TRY(alt_skeleton_make(worker, &contours.items[i].walks, depth, &parts[i]));
        faces += (size_t)parts[i].tiling.face_count;
        points += (size_t)parts[i].tiling.loop_ends[parts[i].tiling.loop_count - 1];
    }
    size_t point_size = sizeof(alt_vec) + sizeof(double), rings = points / 2;
    *out = alt_allocate(allocator, sizeof **out + faces * sizeof(allot_face) + points * point_size +
                                       rings * sizeof(int32_t));
    ALT_NEED(*out);
    **out = (allot_skeleton){.allocator = *allocator};
    writer w = {.skeleton = *out, .points = (alt_vec *)((*out)->faces + faces)};
    w.heights = (double *)(w.points + points);
    w.ends = (int32_t *)(w.heights + points);
    for (int32_t i = 0; i < contours.count; i++)
        ALT_TRY(write_faces(&worker->scratch, &contours.items[i], &parts[i], &w));
    return ALLOT_OK;
}

static allot_status check_depth(allot_context *context, double depth)
{
    if (depth >= ALT_SNAP) return ALLOT_OK;
    return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                    "the depth of a skeleton must be at least %g m, not %g", ALT_SNAP, depth);
}

allot_status allot_polygon_skeleton(allot_context *context, const allot_polygon *polygon,
                                    double depth, allot_skeleton **out)
{
    if (out) *out = NULL;
    if (!context) return ALLOT_BAD_ARGUMENT;
    if (!out) return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "out is NULL");
    ALT_TRY(check_depth(context, depth));
    alt_worker worker = alt_worker_of(context);
    allot_status status = make(&context->allocator, &worker, polygon, depth, out);
    if (status != ALLOT_OK) {
        context->error = worker.error;
        allot_skeleton_free(*out);
        *out = NULL;
    }
    alt_worker_free(&worker);
    return alt_finish(context, status);
}

void allot_skeleton_free(allot_skeleton *skeleton)
{
    if (!skeleton) return;
    allot_allocator allocator = skeleton->allocator;
    alt_release(&allocator, skeleton);
}

int64_t allot_skeleton_count(const allot_skeleton *skeleton)
{
    return skeleton ? skeleton->count : 0;
}

const allot_face *allot_skeleton_get(const allot_skeleton *skeleton, int64_t index)
{
    return index >= 0 && index < allot_skeleton_count(skeleton) ? &skeleton->faces[index] : NULL;
}

typedef struct {
    const allot_allocator *allocator;
    const allot_blocks *blocks;
    double depth;
    allot_skeleton_fn receive;
    void *user;
} job;

static allot_status work(void *user, int64_t index, alt_worker *worker, void **result)
{
    const job *j = user;
    const allot_block *block = allot_blocks_get(j->blocks, index);
    allot_skeleton *skeleton = NULL;
    allot_status status = make(j->allocator, worker, &block->outline, j->depth, &skeleton);
    *result = skeleton;
    if (status == ALLOT_OK || status == ALLOT_NO_MEMORY) return status;
    alt_error cause = worker->error;
    return alt_fail(&worker->error, status, "block %" PRId64 ": %s", block->id, cause.text);
}

static allot_status deliver(void *user, int64_t index, void *result)
{
    const job *j = user;
    return j->receive(j->user, index, result);
}

static void discard(void *user, void *result)
{
    (void)user;
    allot_skeleton_free(result);
}

allot_status allot_blocks_skeletons(allot_context *context, const allot_blocks *blocks,
                                    double depth, allot_skeleton_fn receive, void *user)
{
    if (!context) return ALLOT_BAD_ARGUMENT;
    if (!blocks || !receive)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "blocks or receive is NULL");
    ALT_TRY(check_depth(context, depth));
    job j = {&context->allocator, blocks, depth, receive, user};
    alt_loop loop = {"skeletons", allot_blocks_count(blocks), &j, work, deliver, discard};
    return alt_finish(context, alt_parallel(context, &loop));
}
