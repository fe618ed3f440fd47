// Surveyed parcels into blocks, each with the parameters that would divide it alike.
#include "commands.h"

#include "base/path.h"
#include "base/values.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    alt_job *job;
    allot_fit_options how;
    allot_survey *survey;
    allot_io_output *preset;
} fitting;

static allot_status read_options(const alt_job *job, allot_fit_options *how)
{
    *how = (allot_fit_options){.size = sizeof *how,
                               .held = job->params[ALLOT_SCOPE_LOTS],
                               .k = alt_job_number(job, ALLOT_OPTION_K)};
    const char *method = alt_job_text(job, ALLOT_OPTION_METHOD);
    if (method && strcmp(method, "moments") == 0) how->method = ALLOT_FIT_MOMENTS;
    else if (alt_job_has(job, ALLOT_OPTION_K))
        return alt_io_fail_code(job->io, ALLOT_CODE_CONFLICT, "--k is for --method moments");
    const char *preset = alt_job_text(job, ALLOT_OPTION_PRESET_OUT);
    const char *output = alt_job_text(job, ALLOT_OPTION_OUTPUT);
    if (preset && (strcmp(preset, "-") == 0 || (output && strcmp(preset, output) == 0)))
        return alt_io_fail_code(job->io, ALLOT_CODE_CONFLICT,
                                "--preset-out needs a file of its own");
    return ALLOT_OK;
}

static allot_status write_preset(const fitting *f)
{
    alt_job *job = f->job;
    const char *input = alt_job_text(job, ALLOT_OPTION_INPUT);
    char description[256];
    (void)snprintf(description, sizeof description, "Fitted to the %" PRId64 " parcels of %.200s",
                   allot_survey_count(f->survey), alt_path_name(input));
    allot_params *params;
    ALT_TRY(allot_survey_preset(job->context, f->survey, &f->how, &params));
    allot_status status = allot_io_write_preset(job->io, f->preset, params, description);
    allot_params_free(params);
    return status == ALLOT_OK ? allot_io_output_prepare(f->preset) : status;
}

static void count_styles(alt_summary *summary, const allot_blocks *blocks)
{
    for (const char *const *style = allot_param_find(ALLOT_SCOPE_LOTS, "style")->choices; *style;
         style++) {
        int64_t count = 0;
        for (int64_t i = 0; i < allot_blocks_count(blocks); i++) {
            const char *own = allot_params_get(allot_blocks_get(blocks, i)->params, "style");
            count += strcmp(own ? own : "auto", *style) == 0;
        }
        alt_summary_add(summary, *style, alt_io_integer(count));
    }
}

static allot_status fit(fitting *f)
{
    alt_job *job = f->job;
    ALT_TRY(read_options(job, &f->how));
    ALT_TRY(alt_job_open_output(job, "blocks"));
    ALT_TRY(alt_job_open_file(job, ALLOT_OPTION_PRESET_OUT, &f->preset));

    alt_job_stage(job, "read");
    allot_io_survey_options reading = alt_job_survey_options(job);
    ALT_TRY(allot_io_survey_read(job->io, alt_job_text(job, ALLOT_OPTION_INPUT), &reading,
                                 &f->survey, &job->town));
    ALT_COUNTED(job->summary, parcels, allot_survey_count(f->survey));
    ALT_COUNTED(job->summary, blocks, allot_blocks_count(allot_survey_blocks(f->survey)));

    alt_job_stage(job, "fit");
    allot_blocks *blocks;
    ALT_TRY(allot_survey_fit(job->context, f->survey, &f->how, &blocks));
    ALT_TRY(allot_io_town_set_blocks(job->town, blocks, f->how.held));
    count_styles(job->summary, blocks);
    if (f->preset) ALT_TRY(write_preset(f));

    alt_job_stage(job, "write");
    ALT_TRY(allot_io_town_declare(job->town, job->writer));
    for (int64_t i = 0; i < allot_blocks_count(blocks); i++)
        ALT_TRY(allot_io_town_add_block(job->town, i, NULL));
    ALT_TRY(alt_job_finish_output(job));
    return f->preset ? allot_io_output_commit(f->preset) : ALLOT_OK;
}

allot_status alt_run_fit(alt_job *job)
{
    fitting f = {.job = job};
    allot_status status = fit(&f);
    allot_io_output_free(f.preset);
    allot_survey_free(f.survey);
    return status;
}
