// How alike two sets of parcels are.
#include "commands.h"

#include "base/path.h"
#include "base/values.h"

#include <string.h>

typedef struct {
    alt_job *job;
    const char *paths[2];
    allot_survey *surveys[2];
    allot_io_output *report;
} comparison;

static allot_status open_report(comparison *c)
{
    const char *path = alt_job_text(c->job, ALLOT_OPTION_OUTPUT);
    if (path && !alt_io_ends_with(path, ".html") && !alt_io_ends_with(path, ".htm"))
        return alt_io_fail_code(c->job->io, ALLOT_CODE_UNKNOWN_FORMAT,
                                "compare writes -o report.html; --json prints the figures");
    return alt_job_open_file(c->job, ALLOT_OPTION_OUTPUT, &c->report);
}

static allot_status add_figures(alt_job *job, const allot_survey *a, const allot_survey *b)
{
    alt_summary *summary = job->summary;
    allot_summary *shown = &summary->shown;
    double overlap;
    ALT_TRY(allot_survey_overlap(job->context, a, b, &overlap));
    ALT_COUNTED(summary, parcels_a, allot_survey_count(a));
    ALT_COUNTED(summary, parcels_b, allot_survey_count(b));
    ALT_COUNTED(summary, blocks_a, allot_blocks_count(allot_survey_blocks(a)));
    ALT_COUNTED(summary, blocks_b, allot_blocks_count(allot_survey_blocks(b)));
    ALT_MEASURED(summary, count_error,
                 (double)(shown->parcels_b - shown->parcels_a) / (double)shown->parcels_a, 1e4);
    ALT_MEASURED(summary, overlap, overlap, 1e4);
    ALT_TRY(alt_job_describe(job, a, -1, &shown->measures));
    ALT_TRY(alt_job_describe(job, b, -1, &shown->second_measures));
    allot_distance *distances = ALT_NEW(&summary->arena, allot_distance, alt_measure_count());
    ALT_NEED(shown->distances = distances);
    for (allot_measure m = 0; allot_measure_name(m); m++)
        ALT_TRY(allot_survey_distance(job->context, a, b, m, &distances[m]));
    return ALLOT_OK;
}

// Without its folders, unless they are all that tells the two apart.
static const char *name_of(const comparison *c, int which)
{
    const char *names[2] = {alt_path_name(c->paths[0]), alt_path_name(c->paths[1])};
    return strcmp(names[0], names[1]) == 0 ? c->paths[which] : names[which];
}

static allot_status compare(comparison *c)
{
    alt_job *job = c->job;
    allot_io_survey_options reading = alt_job_survey_options(job);
    reading.only_measures = 1;
    reading.no_own_streets = true; // Frontage must mean the same on both sides.
    ALT_TRY(open_report(c));
    alt_job_stage(job, "read");
    for (int k = 0; k < 2; k++)
        ALT_TRY(allot_io_survey_read(job->io, c->paths[k], &reading, &c->surveys[k], NULL));
    alt_job_stage(job, "compare");
    ALT_TRY(add_figures(job, c->surveys[0], c->surveys[1]));
    if (!c->report) return ALLOT_OK;
    alt_job_stage(job, "write");
    ALT_TRY(allot_io_write_comparison(job->io, c->report, c->surveys[0], name_of(c, 0),
                                      c->surveys[1], name_of(c, 1)));
    return allot_io_output_commit(c->report);
}

allot_status alt_run_compare(alt_job *job)
{
    comparison c = {.job = job,
                    .paths = {alt_job_text(job, ALLOT_OPTION_INPUT),
                              alt_job_text(job, ALLOT_OPTION_SECOND_INPUT)}};
    allot_status status = compare(&c);
    allot_io_output_free(c.report);
    for (int k = 0; k < 2; k++) allot_survey_free(c.surveys[k]);
    return status;
}
