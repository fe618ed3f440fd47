#include "survey.h"

#include <inttypes.h>
#include <string.h>

static const cli_option options[] = {
    {"method", "search|moments",
     "Try styles and parameters on each block (the default), or set its bounds from the mean and "
     "deviation. Parameters given as flags are held"},
    {"k", "N", "For moments, the deviations between the mean and a bound (default: 2)"},
    {"smooth", "M", "How far a block's outline may move to lose detail (default: 1 m)"},
    {"preset-out", "FILE", "Also write one preset that sums up the district"},
    {0}};

typedef struct {
    cli_job *job;
    allot_fit_options how;
    allot_survey *survey;
    allot_io_output *preset;
} fitting;

static allot_status read_options(cli_job *job, allot_fit_options *how)
{
    *how = (allot_fit_options){.size = sizeof *how, .held = job->params[ALLOT_SCOPE_LOTS]};
    const char *method = cli_text(job, "method"), *preset = cli_text(job, "preset-out");
    if (method && strcmp(method, "moments") == 0) how->method = ALLOT_FIT_MOMENTS;
    else if (method && strcmp(method, "search") != 0)
        return cli_fail(job, ALLOT_BAD_OPTION, "--method must be search or moments, not \"%.80s\"",
                        method);
    if (cli_text(job, "k") && how->method != ALLOT_FIT_MOMENTS)
        return cli_fail(job, ALLOT_BAD_OPTION, "--k is for --method moments");
    const char *output = cli_text(job, "output");
    if (preset && (strcmp(preset, "-") == 0 || (output && strcmp(preset, output) == 0)))
        return cli_fail(job, ALLOT_BAD_OPTION, "--preset-out needs a file of its own");
    return cli_number(job, "k", 0.01, 100, &how->k);
}

static allot_status write_preset(const fitting *f)
{
    cli_job *job = f->job;
    const char *slash = strrchr(job->inputs[0], '/');
    char description[256];
    (void)snprintf(description, sizeof description, "Fitted to the %" PRId64 " parcels of %.200s",
                   allot_survey_count(f->survey), slash ? slash + 1 : job->inputs[0]);
    allot_params *params;
    CLI_TRY(allot_survey_preset(job->context, f->survey, &f->how, &params));
    allot_status status = allot_io_write_preset(job->io, f->preset, params, description);
    allot_params_free(params);
    return status == ALLOT_OK ? allot_io_output_prepare(f->preset) : status;
}

static void count_styles(cli_job *job, const allot_blocks *blocks)
{
    for (const char *const *style = allot_param_find(ALLOT_SCOPE_LOTS, "style")->choices; *style;
         style++) {
        int64_t count = 0;
        for (int64_t i = 0; i < allot_blocks_count(blocks); i++) {
            const char *own = allot_params_get(allot_blocks_get(blocks, i)->params, "style");
            count += strcmp(own ? own : "auto", *style) == 0;
        }
        cli_count(job, *style, count);
    }
}

static allot_status fit(fitting *f)
{
    cli_job *job = f->job;
    allot_io_survey_options reading;
    CLI_TRY(read_options(job, &f->how));
    CLI_TRY(cli_survey_settings(job, &reading));
    CLI_TRY(cli_open_output(job, "blocks"));
    const char *preset = cli_text(job, "preset-out");
    if (preset)
        CLI_TRY(allot_io_output_new(job->io, preset, cli_text(job, "overwrite"), &f->preset));

    cli_stage(job, "read");
    CLI_TRY(allot_io_survey_read(job->io, job->inputs[0], &reading, &f->survey, &job->town));
    cli_count(job, "parcels", allot_survey_count(f->survey));
    cli_count(job, "blocks", allot_blocks_count(allot_survey_blocks(f->survey)));

    cli_stage(job, "fit");
    allot_blocks *blocks;
    CLI_TRY(allot_survey_fit(job->context, f->survey, &f->how, &blocks));
    CLI_TRY(allot_io_town_set_blocks(job->town, blocks, f->how.held));
    count_styles(job, blocks);
    if (preset) CLI_TRY(write_preset(f));

    cli_stage(job, "write");
    CLI_TRY(allot_io_town_declare(job->town, job->writer));
    for (int64_t i = 0; i < allot_blocks_count(blocks); i++)
        CLI_TRY(allot_io_town_add_block(job->town, i, NULL));
    CLI_TRY(cli_finish_output(job));
    return preset ? allot_io_output_commit(f->preset) : ALLOT_OK;
}

static allot_status run(cli_job *job)
{
    fitting f = {.job = job};
    allot_status status = fit(&f);
    allot_io_output_free(f.preset);
    allot_survey_free(f.survey);
    return status;
}

const cli_command cli_fit = {
    .name = "fit",
    .inputs = {"PARCELS"},
    .help = "Dissolve surveyed parcels into blocks, each with parameters that divide it alike",
    .options = {options, cli_survey_options, cli_layer_options},
    .scopes = {[ALLOT_SCOPE_LOTS] = true},
    .run = run};
