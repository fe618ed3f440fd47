// Taking parcels in, and lending them out.
#include "analysis/survey.h"

#include "blocks/blocks.h"

#include <inttypes.h>

// In metres. Cracks between surveyed parcels are closed, but a gap any wider may be a lane.
#define USUAL_GAP 0.5
#define WIDEST_GAP 5
#define USUAL_SMOOTH 1 // Takes out the steps between fronts, and keeps the curves of streets.
#define USUAL_STREET_WIDTH 10 // As `street_width` is.
// A parcel below either of these is a fault of drawing, and is not counted.
#define SLIVER_AREA 1
#define SLIVER_WIDTH 0.2 // Twice the area over the perimeter.

static allot_status read_input(allot_context *context, const allot_survey_input *given,
                               allot_survey_input *in)
{
    alt_error *error = &context->error;
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_survey_input, smooth), in, sizeof *in))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the input's size is not set");
    if (in->count < 0 || (in->count > 0 && !in->parcels))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the parcels are missing");
    if (in->count > INT32_MAX / 2) return alt_fail(error, ALLOT_TOO_LARGE, "too many parcels");
    for (int64_t i = 0; in->block_ids && i < in->count; i++)
        if (in->block_ids[i] <= 0 || in->block_ids[i] > INT64_C(1) << 53)
            return alt_fail(error, ALLOT_BAD_ARGUMENT, "a block's id must be from 1 to 2^53");
    if (!(in->gap >= 0 && in->gap <= WIDEST_GAP))
        return alt_fail(error, ALLOT_BAD_OPTION, "gap must be from 0 to %d m", WIDEST_GAP);
    if (!(in->smooth >= 0 && in->smooth <= ALT_FARTHEST && in->street_width >= 0 &&
          in->street_width <= ALT_FARTHEST))
        return alt_fail(error, ALLOT_BAD_OPTION, "smooth and street_width must be lengths");
    if (in->gap == 0) in->gap = USUAL_GAP;
    if (in->smooth == 0) in->smooth = USUAL_SMOOTH;
    if (in->street_width == 0) in->street_width = USUAL_STREET_WIDTH;
    return ALLOT_OK;
}

// Copies the outline into `arena`, with its rings turned the right way.
static allot_status read_parcel(alt_worker *worker, alt_arena *arena, const allot_polygon *outline,
                                alt_surveyed *parcel)
{
    alt_contour contour;
    allot_block given = {.outline = *outline}, valid;
    ALT_TRY(alt_contour_make(worker, outline, &contour));
    ALT_TRY(alt_block_from_contour(&worker->arena, &given, &contour, &valid));
    allot_polygon *own = &parcel->info.outline;
    ALT_TRY(alt_polygon_copy(arena, &valid.outline, own));
    parcel->shape = alt_measured_of(own);
    parcel->counted = parcel->shape.area >= SLIVER_AREA &&
                      2 * parcel->shape.area >= SLIVER_WIDTH * alt_polygon_length(own);
    return alt_measure_surveyed(&worker->scratch, parcel);
}

static allot_status read_parcels(allot_context *context, alt_worker *worker,
                                 const allot_survey_input *in, alt_arena *outlines,
                                 alt_surveyed_list *parcels)
{
    ALT_NEED(ALT_RESERVE(&worker->arena, *parcels, (int32_t)in->count));
    alt_mark mark = alt_arena_mark(&worker->arena);
    int32_t slivers = 0;
    for (int64_t i = 0; i < in->count; i++) {
        if (i % ALT_PARCELS_A_REPORT == 0) ALT_TRY(alt_progress(context, "measure", i, in->count));
        alt_surveyed parcel = {.info.id = in->ids ? in->ids[i] : i + 1,
                               .given_block = in->block_ids ? in->block_ids[i] : 0};
        allot_status status = read_parcel(worker, outlines, &in->parcels[i], &parcel);
        alt_arena_rewind(&worker->arena, mark);
        alt_arena_reset(&worker->scratch);
        if (status == ALLOT_OK) {
            parcels->items[parcels->count++] = parcel;
            slivers += !parcel.counted;
        } else if (status == ALLOT_BAD_GEOMETRY) {
            alt_notice(context, "parcel %" PRId64 " is left out: %s", parcel.info.id,
                       worker->error.text);
        } else {
            return alt_fail(&context->error, status, "parcel %" PRId64 ": %s", parcel.info.id,
                            worker->error.text);
        }
    }
    if (slivers > 0) alt_notice(context, "slivers that are not counted as parcels: %d", slivers);
    return ALLOT_OK;
}

static allot_status make(allot_context *context, alt_worker *worker, const allot_survey_input *in,
                         allot_survey *survey)
{
    alt_surveyed_list parcels = {0};
    alt_groups groups;
    ALT_TRY(allot_blocks_new(context, &survey->blocks));
    ALT_TRY(read_parcels(context, worker, in, &survey->arena, &parcels));
    if (parcels.count > 0) {
        ALT_TRY(alt_find_groups(context, worker, &parcels, in->gap, &groups));
        ALT_TRY(alt_survey_fill(context, worker, in, &parcels, &groups, survey));
    }
    if (survey->count > 0) return ALLOT_OK;
    return alt_fail(&context->error, ALLOT_BAD_GEOMETRY,
                    "there is no sound parcel of %d m2 or more", SLIVER_AREA);
}

allot_status allot_survey_new(allot_context *context, const allot_survey_input *input,
                              allot_survey **out)
{
    *out = NULL;
    allot_survey_input in;
    ALT_TRY(read_input(context, input, &in));
    allot_survey *survey = alt_allocate(&context->allocator, sizeof *survey);
    if (!survey) return alt_finish(context, ALLOT_NO_MEMORY);
    *survey = (allot_survey){.arena = alt_arena_make(&context->allocator)};
    alt_worker worker = alt_worker_of(context);
    allot_status status = make(context, &worker, &in, survey);
    alt_worker_free(&worker);
    if (status == ALLOT_OK) *out = survey;
    else allot_survey_free(survey);
    return alt_finish(context, status);
}

void allot_survey_free(allot_survey *survey)
{
    if (!survey) return;
    allot_blocks_free(survey->blocks);
    alt_arena_free(&survey->arena);
    alt_release(&survey->arena.allocator, survey);
}

int64_t allot_survey_count(const allot_survey *survey)
{
    return survey->count;
}

const allot_surveyed *allot_survey_get(const allot_survey *survey, int64_t index)
{
    return index >= 0 && index < survey->count ? &survey->parcels[index].info : NULL;
}

const allot_blocks *allot_survey_blocks(const allot_survey *survey)
{
    return survey->blocks;
}
