// Bare land into streets and parcels.
#include "commands.h"

#include <string.h>

typedef struct {
    allot_io_site *site;
    allot_layout *layout;
    allot_plan *plan;
} work;

static allot_status read_site(alt_job *job, work *w)
{
    allot_params *params = job->params[ALLOT_SCOPE_LAYOUT];
    allot_io_site_options how = {.size = sizeof how,
                                 .layer = alt_job_text(job, ALLOT_OPTION_LAYER),
                                 .width_field = alt_job_text(job, ALLOT_OPTION_WIDTH_FIELD),
                                 .streets = alt_job_text(job, ALLOT_OPTION_STREETS),
                                 .no_street = alt_job_text(job, ALLOT_OPTION_NO_STREET),
                                 .parks = alt_job_text(job, ALLOT_OPTION_KEEP),
                                 .corners = alt_job_text(job, ALLOT_OPTION_CORNERS),
                                 .params = params,
                                 .entrances = alt_job_text(job, ALLOT_OPTION_ENTRANCES)};
    bool all = how.no_street && strcmp(how.no_street, "all") == 0;
    // A site with entrances has neighbours all round, unless the user says where it has a street.
    if (all || (how.entrances && !how.no_street && !allot_params_get(params, "boundary")))
        ALT_TRY(allot_params_set(job->context, params, "boundary", "none"));
    const char *exits = allot_params_get(params, "exits");
    if (how.entrances && exits && strcmp(exits, "any") == 0)
        return alt_io_fail_code(job->io, ALLOT_CODE_CONFLICT,
                                "--entrances are the only exits, so it cannot go with --exits any");
    if (!exits && (how.no_street || how.entrances))
        ALT_TRY(allot_params_set(job->context, params, "exits", "entrances"));
    if (all && !exits && !how.entrances && !how.streets)
        alt_io_notice(job->io, "the layout chooses its one way in; --entrances says where that is");
    if (all) how.no_street = NULL;
    alt_job_note_unused_keys(job);
    // The optimisation is run apart, so as to be timed apart.
    ALT_TRY(allot_params_set(job->context, params, "optimize", "no"));
    return allot_io_site_read(job->io, alt_job_text(job, ALLOT_OPTION_INPUT), &how, &w->site);
}

static void summarise(alt_summary *summary, const allot_plan *plan)
{
    const allot_layout_figures *f = allot_plan_figures(plan);
    const allot_parcels *parcels;
    for (int64_t b = 0; (parcels = allot_plan_parcels(plan, b)); b++)
        for (int64_t i = 0; i < allot_parcels_count(parcels); i++)
            alt_summary_tally(summary, allot_parcels_get(parcels, i));
    ALT_COUNTED(summary, streets, allot_plan_street_count(plan));
    ALT_COUNTED(summary, blocks, allot_blocks_count(allot_plan_blocks(plan)));
    alt_summary_add_tally(summary);
    ALT_COUNTED(summary, levels, f->levels);
    ALT_MEASURED(summary, energy_before, f->energy_before, 1e3);
    ALT_MEASURED(summary, energy_after, f->energy_after, 1e3);
}

static allot_status lay_out(alt_job *job, work *w)
{
    const char *answer = allot_params_get(job->params[ALLOT_SCOPE_LAYOUT], "optimize");
    bool optimize =
        !alt_job_has(job, ALLOT_OPTION_NO_OPTIMIZE) && !(answer && strcmp(answer, "no") == 0);
    ALT_TRY(alt_job_open_output(job, "parcels"));
    alt_job_stage(job, "read");
    ALT_TRY(read_site(job, w));
    alt_job_stage(job, "generate");
    ALT_TRY(allot_io_site_layout(w->site, &w->layout));
    ALT_TRY(allot_layout_run(job->context, w->layout));
    alt_job_stage(job, "optimize");
    if (optimize) ALT_TRY(allot_layout_optimize(job->context, w->layout));
    alt_job_stage(job, "trim");
    ALT_TRY(allot_layout_plan(job->context, w->layout, &w->plan));
    summarise(job->summary, w->plan);
    alt_job_stage(job, "write");
    ALT_TRY(allot_io_site_write(w->site, w->plan, job->writer));
    return alt_job_finish_output(job);
}

allot_status alt_run_layout(alt_job *job)
{
    work w = {0};
    allot_status status = lay_out(job, &w);
    allot_plan_free(w.plan);
    allot_layout_free(w.layout);
    allot_io_site_free(w.site);
    return status;
}
