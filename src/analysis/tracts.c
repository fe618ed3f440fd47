// Each group of parcels becomes a block, or now and then several, and its parcels get their fronts.
#include "analysis/dissolve.h"
#include "analysis/survey.h"
#include "analysis/tiling.h"
#include "base/sort.h"
#include "blocks/blocks.h"
#include "streets/batch.h"
#include "streets/frontage.h"

// How far a parcel's front may lie from the exact outline, which closing cracks moves a little.
#define ON_OUTLINE 0.05
enum { RUN = 16 }; // Edges of a parcel that share one search for kerbs.

typedef struct {
    allot_context *context;
    const allot_survey_input *input;
    alt_surveyed *parcels;
    const alt_groups *groups;
    alt_frontage frontage;
    allot_survey *survey;
    int64_t highest_id;
} filling;

static allot_status label_edges(alt_arena *arena, const filling *f, const allot_polygon *outline,
                                alt_border *out)
{
    allot_edge street = {.width = f->input->street_width, .flags = ALLOT_EDGE_ACCESS};
    *out = (alt_border){0};
    for (int32_t i = 0; i < alt_point_count(outline); i++) {
        int32_t next = alt_point_after(outline, i);
        alt_vec from = outline->points[i], to = outline->points[next];
        ALT_TRY(f->frontage.segments.count > 0
                    ? alt_frontage_add(arena, &f->frontage, from, to, NULL, out)
                    : alt_border_add(arena, out, from, street));
        if (next <= i) ALT_TRY(alt_border_close(arena, out));
    }
    return ALLOT_OK;
}

// The edges of a tract that give access.
typedef struct {
    alt_segments edges;
    alt_index index;
    alt_ints near;
} kerbs;

static allot_status find_kerbs(alt_arena *arena, const alt_border *land, kerbs *out)
{
    *out = (kerbs){0};
    allot_polygon rings = alt_border_polygon(land);
    ALT_TRY(alt_segments_add_rings(arena, &rings, 0, &out->edges));
    alt_extent *boxes = ALT_NEW(arena, alt_extent, out->edges.count);
    ALT_NEED(boxes);
    int32_t count = 0;
    for (int32_t i = 0; land->edges.items && i < out->edges.count; i++) {
        alt_segment edge = out->edges.items[i];
        if (!alt_edge_gives_access(land->edges.items[edge.source])) continue;
        boxes[count] = alt_extent_of(edge.from, edge.to, ON_OUTLINE);
        out->edges.items[count++] = edge;
    }
    out->edges.count = count;
    return alt_index_make(arena, arena, boxes, count, &out->index);
}

// Of the edges from `first` up to `end`, all on one ring.
static allot_status add_run(alt_arena *arena, kerbs *k, alt_surveyed *parcel, int32_t first,
                            int32_t end)
{
    const allot_polygon *own = &parcel->shape.outline;
    alt_vec run[RUN + 1];
    for (int32_t i = first; i < end; i++) run[i - first] = own->points[i];
    run[end - first] = own->points[alt_point_after(own, end - 1)];
    ALT_TRY(alt_index_find(&k->index, alt_extent_around(run, end - first + 1, 0), arena, &k->near));
    // In the tract's order, so that the sum does not depend on the index.
    alt_keyed *order = ALT_NEW(arena, alt_keyed, k->near.count);
    ALT_NEED(order);
    for (int32_t n = 0; n < k->near.count; n++) order[n] = (alt_keyed){0, k->near.items[n]};
    alt_sort(order, k->near.count);
    for (int32_t n = 0; n < k->near.count; n++) {
        const alt_segment *kerb = &k->edges.items[order[n].index];
        alt_extent box = alt_extent_of(kerb->from, kerb->to, ON_OUTLINE);
        for (int32_t i = 0; i < end - first; i++)
            if (alt_extent_meet(alt_extent_of(run[i], run[i + 1], 0), box))
                parcel->measures[ALLOT_MEASURE_FRONTAGE] +=
                    alt_length_beside(run[i], run[i + 1], kerb->from, kerb->to, ON_OUTLINE);
    }
    return ALLOT_OK;
}

static allot_status add_frontage(alt_arena *arena, kerbs *k, alt_surveyed *parcel)
{
    const allot_polygon *own = &parcel->shape.outline;
    for (int32_t r = 0; r < own->ring_count; r++)
        for (int32_t i = alt_ring_start(own, r); i < own->ring_ends[r]; i += RUN)
            ALT_TRY(add_run(arena, k, parcel, i, ALT_MIN(i + RUN, own->ring_ends[r])));
    // Less is a corner that touches the street.
    if (parcel->measures[ALLOT_MEASURE_FRONTAGE] <= ON_OUTLINE)
        parcel->measures[ALLOT_MEASURE_FRONTAGE] = 0;
    parcel->measures[ALLOT_MEASURE_ACCESS] = parcel->measures[ALLOT_MEASURE_FRONTAGE] > 0;
    return ALLOT_OK;
}

// The index of the block that holds most of the parcel.
static int32_t home_of(const alt_batch *batch, const alt_surveyed *parcel)
{
    int32_t best = 0;
    double most = 0;
    for (int32_t b = 0; batch->blocks.count > 1 && b < batch->blocks.count; b++) {
        alt_measured_polygon block = alt_measured_of(&batch->blocks.items[b].outline);
        double shared = alt_shared_area(&parcel->shape, &block);
        if (shared <= most) continue;
        most = shared;
        best = b;
    }
    return best;
}

static allot_status find_tracts(alt_worker *worker, const allot_survey_input *input,
                                const allot_polygon *outlines, int32_t count, alt_tracts *out)
{
    allot_polygon whole = {0};
    if (input->only_measures && input->block_ids)
        ALT_TRY(alt_tiling_outline(worker, outlines, count, input->gap, &whole));
    if (whole.ring_count == 0)
        return alt_dissolve(worker, outlines, count, input->gap, input->smooth, out);
    *out = (alt_tracts){0};
    ALT_NEED(ALT_PUSH(&worker->arena, *out, (alt_tract){whole, whole}));
    return ALLOT_OK;
}

static allot_status make_blocks(alt_worker *worker, const filling *f, const int32_t *members,
                                int32_t count, alt_batch *batch)
{
    allot_polygon *outlines = ALT_NEW(&worker->arena, allot_polygon, count);
    ALT_NEED(outlines);
    for (int32_t i = 0; i < count; i++) outlines[i] = f->parcels[members[i]].shape.outline;
    alt_tracts tracts;
    ALT_TRY(find_tracts(worker, f->input, outlines, count, &tracts));
    for (int32_t t = 0; t < tracts.count; t++) {
        alt_border border;
        ALT_TRY(label_edges(&worker->arena, f, &tracts.items[t].exact, &border));
        kerbs k;
        ALT_TRY(find_kerbs(&worker->arena, &border, &k));
        for (int32_t i = 0; i < count; i++)
            ALT_TRY(add_frontage(&worker->arena, &k, &f->parcels[members[i]]));
        if (tracts.items[t].smooth.points != tracts.items[t].exact.points)
            ALT_TRY(label_edges(&worker->arena, f, &tracts.items[t].smooth, &border));
        if (border.ends.count == 0) continue; // A speck that closing the cracks left behind.
        allot_block model = {.size = sizeof model};
        allot_status status = alt_batch_add(worker, batch, &model, &border);
        ALT_TRY(alt_batch_report(worker, batch, status, false, tracts.items[t].exact.points[0]));
    }
    for (int32_t i = 0; i < count; i++)
        f->parcels[members[i]].info.block = home_of(batch, &f->parcels[members[i]]);
    return ALLOT_OK;
}

static allot_status work(void *user, int64_t group, alt_worker *worker, void **result)
{
    const filling *f = user;
    alt_arena arena = alt_arena_make(&f->context->allocator);
    alt_batch *batch = *result = ALT_NEW(&arena, alt_batch, 1);
    ALT_NEED(batch);
    *batch = (alt_batch){.arena = arena};
    const int32_t *starts = f->groups->starts + group, *members = f->groups->members + starts[0];
    allot_status status = make_blocks(worker, f, members, starts[1] - starts[0], batch);
    if (status != ALLOT_OK) batch->blocks.count = 0;
    return alt_batch_report(worker, batch, status, false,
                            f->parcels[members[0]].shape.outline.points[0]);
}

// Moves the counted parcels of one of a group's blocks into the survey.
static void take_parcels(const filling *f, int64_t group, int32_t block)
{
    allot_survey *survey = f->survey;
    for (int32_t i = f->groups->starts[group]; i < f->groups->starts[group + 1]; i++) {
        const alt_surveyed *parcel = &f->parcels[f->groups->members[i]];
        if (!parcel->counted || parcel->info.block != block) continue;
        alt_surveyed *kept = &survey->parcels[survey->count++];
        *kept = *parcel;
        kept->info.block = survey->starts.count - 1;
        kept->info.measures = kept->measures;
    }
}

static allot_status deliver(void *user, int64_t group, void *result)
{
    filling *f = user;
    allot_survey *survey = f->survey;
    const alt_batch *batch = result;
    for (int32_t i = 0; i < batch->notices.count; i++)
        alt_notice(f->context, "%s", batch->notices.items[i].text);
    int64_t given_id = f->parcels[f->groups->members[f->groups->starts[group]]].given_block;
    for (int32_t b = 0; b < batch->blocks.count; b++) {
        int32_t before = survey->count;
        take_parcels(f, group, b);
        if (survey->count == before) continue;
        allot_block block = batch->blocks.items[b];
        block.id = given_id ? given_id : ++f->highest_id;
        given_id = 0;
        ALT_TRY(alt_blocks_append(f->context, survey->blocks, &block));
        ALT_NEED(ALT_PUSH(&survey->arena, survey->starts, survey->count));
    }
    return ALLOT_OK;
}

static void discard(void *user, void *result)
{
    (void)user;
    alt_arena_free(&((alt_batch *)result)->arena);
}

allot_status alt_survey_fill(allot_context *context, alt_worker *worker,
                             const allot_survey_input *input, alt_surveyed_list *parcels,
                             const alt_groups *groups, allot_survey *survey)
{
    filling f = {context, input, parcels->items, groups, .survey = survey};
    for (int32_t i = 0; i < parcels->count; i++)
        if (f.parcels[i].given_block > f.highest_id) f.highest_id = f.parcels[i].given_block;
    if (input->streets) ALT_TRY(alt_frontage_make(worker, input->streets, &f.frontage));
    survey->parcels = ALT_NEW(&survey->arena, alt_surveyed, parcels->count);
    ALT_NEED(survey->parcels && ALT_PUSH(&survey->arena, survey->starts, 0));
    alt_loop loop = {"dissolve", groups->count, &f, work, deliver, discard};
    return alt_parallel(context, &loop);
}
