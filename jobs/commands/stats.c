// The figures and the schedule of any parcels, or the figures of a layout.
#include "../plat.h"
#include "commands.h"

#include "analysis/plat.h"
#include "base/os.h"
#include "layout/saved.h"

#include <string.h>

// The figures are measured afresh, so they follow any edits to the file.
static allot_status measure_layout(alt_job *job, const char *path)
{
    allot_io_site *site;
    allot_layout *layout = NULL;
    allot_plan *plan = NULL;
    allot_io_site_options options = {.size = sizeof options};
    ALT_TRY(allot_io_site_read(job->io, path, &options, &site));
    alt_job_stage(job, "measure");
    allot_status status = allot_io_site_layout(site, &layout);
    if (status == ALLOT_OK) status = allot_layout_plan(job->context, layout, &plan);
    const char *name;
    allot_value value;
    for (int32_t i = 0; plan && allot_io_plan_figure(plan, i, &name, &value); i++)
        alt_summary_add(job->summary, name, value);
    allot_plan_free(plan);
    allot_layout_free(layout);
    allot_io_site_free(site);
    return status;
}

static allot_status describe_blocks(alt_job *job, const allot_survey *survey)
{
    allot_summary *shown = &job->summary->shown;
    int64_t *ids = ALT_NEW(&job->summary->arena, int64_t, shown->blocks);
    const allot_distribution **measures =
        ALT_NEW(&job->summary->arena, const allot_distribution *, shown->blocks);
    ALT_NEED(ids && measures);
    shown->block_ids = ids;
    shown->block_measures = measures;
    for (int64_t b = 0; b < shown->blocks; b++) {
        ids[b] = allot_blocks_get(allot_survey_blocks(survey), b)->id;
        ALT_TRY(alt_job_describe(job, survey, b, &measures[b]));
    }
    return ALLOT_OK;
}

static allot_status measure_parcels(alt_job *job)
{
    allot_io_survey_options reading = alt_job_survey_options(job);
    reading.only_measures = 1;
    allot_survey *survey;
    ALT_TRY(alt_job_read_plat(job, job->writer != NULL));
    alt_job_stage(job, "measure");
    ALT_TRY(alt_io_plat_survey(job->summary->read_plat, &reading, &survey));
    ALT_COUNTED(job->summary, parcels, allot_survey_count(survey));
    ALT_COUNTED(job->summary, blocks, allot_blocks_count(allot_survey_blocks(survey)));
    allot_status status = alt_job_describe(job, survey, -1, &job->summary->shown.measures);
    if (status == ALLOT_OK && alt_job_has(job, ALLOT_OPTION_BY_BLOCK))
        status = describe_blocks(job, survey);
    allot_survey_free(survey);
    if (status != ALLOT_OK || !job->writer) return status;
    alt_job_stage(job, "write");
    ALT_TRY(allot_io_write_schedule(job->writer, job->summary->read_plat));
    return alt_job_finish_output(job);
}

// Standard input, and a path of the form FILE:LAYER, can only be parcels.
static allot_status find_layout(alt_job *job, const char *path, bool *is_layout)
{
    if (job->writer || alt_job_has(job, ALLOT_OPTION_LAYER) ||
        alt_job_has(job, ALLOT_OPTION_BY_BLOCK) || strcmp(path, "-") == 0 || !alt_os_exists(path))
        return ALLOT_OK;
    allot_io_source *source;
    ALT_TRY(allot_io_source_open(job->io, path, &source));
    // In a project the layout may be one part of a town, and its parcels may have been stretched.
    *is_layout = allot_io_source_is_layout(source) &&
                 alt_io_recorded_number(source, "format_version") < ALT_IO_KEPT_FORMAT;
    allot_io_source_free(source);
    return ALLOT_OK;
}

allot_status alt_run_stats(alt_job *job)
{
    ALT_TRY(alt_job_open_output(job, "schedule"));
    const char *path = alt_job_text(job, ALLOT_OPTION_INPUT);
    bool *is_layout = &job->summary->shown.of_layout;
    alt_job_stage(job, "read");
    ALT_TRY(find_layout(job, path, is_layout));
    if (!*is_layout) return measure_parcels(job);
    const allot_option_info *row;
    for (int32_t i = 0; (row = allot_option_at(ALLOT_COMMAND_STATS, i)); i++)
        if (!(row->flags & (ALLOT_ROW_INPUT | ALLOT_ROW_COMMON)))
            alt_job_note_unused(job, row->option,
                                "for a layout; --layer parcels measures its parcels");
    return measure_layout(job, path);
}
