// Running a request: what is done before and after every command.
#include "commands/commands.h"

#include "terrain.h"
#include "town/preset.h"

// What of allot_in_memory a command can use.
enum { CITY = 1, WINDOW = 2, WRITER = 4, GLB = 8, PLANNED = 16 };

static const struct {
    allot_status (*run)(alt_job *job);
    unsigned in_memory;
} commands[] = {[ALLOT_COMMAND_SUBDIVIDE] = {alt_run_subdivide, WRITER},
                [ALLOT_COMMAND_BLOCKS] = {alt_run_blocks, WRITER},
                [ALLOT_COMMAND_SKELETON] = {alt_run_skeleton, WRITER},
                [ALLOT_COMMAND_LAYOUT] = {alt_run_layout, WRITER},
                [ALLOT_COMMAND_PLAN] = {alt_run_plan, WRITER | PLANNED},
                [ALLOT_COMMAND_FIT] = {alt_run_fit, WRITER},
                [ALLOT_COMMAND_COMPARE] = {alt_run_compare, 0},
                [ALLOT_COMMAND_STATS] = {alt_run_stats, WRITER},
                [ALLOT_COMMAND_CHECK] = {alt_run_check, CITY | WRITER},
                [ALLOT_COMMAND_RENDER] = {alt_run_render, CITY},
                [ALLOT_COMMAND_MASSING] = {alt_run_massing, CITY | WINDOW | WRITER | GLB},
                [ALLOT_COMMAND_OPEN] = {alt_run_open, 0},
                [ALLOT_COMMAND_EXPORT] = {alt_run_export, CITY | WRITER},
                [ALLOT_COMMAND_STREETS] = {alt_run_streets, WRITER}};

static allot_status check_memory(const alt_job *job)
{
    const allot_in_memory *m = &job->request->memory;
    unsigned given = (m->city ? CITY : 0U) | (m->window ? WINDOW : 0U) | (m->writer ? WRITER : 0U) |
                     (m->glb ? GLB : 0U) | (m->planned || m->more_writers ? PLANNED : 0U);
    const char *fault = NULL;
    if (given & ~commands[job->request->command].in_memory)
        fault = "cannot use all that it is given in memory";
    else if (m->window && !m->city) fault = "takes a window only with a city";
    else if ((m->city || m->planned) && alt_job_has(job, ALLOT_OPTION_INPUT))
        fault = "takes a city or an input, and not both";
    else if ((m->writer != NULL) + m->glb + alt_job_has(job, ALLOT_OPTION_OUTPUT) > 1)
        fault = "takes only one output";
    else if (m->writer && alt_job_has(job, ALLOT_OPTION_OUTPUT_LAYER))
        fault = "leaves the choice of layers to the writer that it is given";
    if (!fault) return ALLOT_OK;
    return alt_io_fail(job->io, ALLOT_BAD_ARGUMENT, "%s %s",
                       allot_command_at(job->request->command)->name, fault);
}

static allot_status check_inputs(const alt_job *job)
{
    const allot_request *request = job->request;
    bool has_city = request->memory.city || request->memory.planned;
    if (has_city &&
        (alt_job_has(job, ALLOT_OPTION_CRS) || alt_job_has(job, ALLOT_OPTION_AXIS_ORDER)))
        return alt_io_fail_code(
            job->io, ALLOT_CODE_CONFLICT,
            "a city has been read already, so it takes no --crs or --axis-order");
    for (int32_t i = 0; !has_city && i < request->setting_count; i++) {
        const alt_setting *setting = &request->settings[i];
        if (setting->row->flags & ALLOT_ROW_REQUIRED && !setting->text)
            return alt_io_fail_code(job->io, ALLOT_CODE_MISSING_OPTION, "%s needs the file %s",
                                    allot_command_at(request->command)->name,
                                    setting->row->value_name);
    }
    return ALLOT_OK;
}

static allot_status apply_common_options(alt_job *job)
{
    const char *text;
    if (alt_job_has(job, ALLOT_OPTION_THREADS))
        allot_context_set_threads(job->context, (int32_t)alt_job_number(job, ALLOT_OPTION_THREADS));
    job->io->has_units |= alt_job_has(job, ALLOT_OPTION_UNITS);
    if (alt_job_has(job, ALLOT_OPTION_GAP)) job->io->gap = alt_job_number(job, ALLOT_OPTION_GAP);
    if (alt_job_has(job, ALLOT_OPTION_UNITS))
        allot_context_set_units(job->context, alt_request_units(job->request));
    if ((text = alt_job_text(job, ALLOT_OPTION_DRAWING_UNIT)))
        ALT_TRY(allot_io_set_drawing_unit(job->io, text));
    if ((text = alt_job_text(job, ALLOT_OPTION_CRS))) ALT_TRY(allot_io_set_crs(job->io, text));
    if ((text = alt_job_text(job, ALLOT_OPTION_AXIS_ORDER)))
        ALT_TRY(allot_io_set_axis_order(job->io, text));
    if ((text = alt_job_text(job, ALLOT_OPTION_OUTPUT_CRS)))
        ALT_TRY(allot_io_set_output_crs(job->io, text));
    return ALLOT_OK;
}

static allot_status apply_preset(alt_job *job, const char *name)
{
    allot_params *preset[ALT_SCOPES] = {0};
    allot_status status = ALLOT_OK;
    for (int32_t s = 0; status == ALLOT_OK && s < ALT_SCOPES; s++)
        status = allot_params_new(job->context, (allot_scope)s, &preset[s]);
    uint32_t own = allot_command_at(job->request->command)->scopes;
    if (status == ALLOT_OK)
        status = alt_io_read_preset(job->io, name, (alt_io_preset_sets){preset, ALT_SCOPES, own});
    for (int32_t s = 0; s < ALT_SCOPES; s++) {
        if (status == ALLOT_OK)
            status = allot_params_inherit(job->context, job->params[s], preset[s]);
        allot_params_free(preset[s]);
    }
    return status;
}

static allot_status settle_params(alt_job *job)
{
    for (int32_t s = 0; s < ALT_SCOPES; s++) {
        ALT_TRY(allot_params_check(job->context, job->request->params[s]));
        ALT_TRY(allot_params_copy(job->context, job->request->params[s], &job->params[s]));
    }
    // A later preset outranks an earlier one.
    const char **presets = alt_request_setting(job->request, ALLOT_OPTION_PRESET)->list;
    int32_t count = 0;
    while (presets && presets[count]) count++;
    while (count > 0) ALT_TRY(apply_preset(job, presets[--count]));
    return ALLOT_OK;
}

// Whether these have any effect is known only once the files have been read.
static void note_unused(const alt_job *job)
{
    const allot_request *request = job->request;
    if (!job->io->plane.has_used_unit)
        alt_job_note_unused(job, ALLOT_OPTION_DRAWING_UNIT,
                            "where every file has a coordinate system");
    // Opening a town for editing says for itself what it does not use.
    if (request->command == ALLOT_COMMAND_OPEN) return;
    if (!alt_job_has(job, ALLOT_OPTION_OUTPUT) && !request->memory.writer) {
        alt_job_note_unused(job, ALLOT_OPTION_OUTPUT_LAYER, "without an output");
        alt_job_note_unused(job, ALLOT_OPTION_OUTPUT_CRS, "without an output");
    }
    if (job->io->has_read_lines || request->memory.city) return;
    alt_job_note_unused(job, ALLOT_OPTION_WIDTH_FIELD, "without street lines");
    alt_job_note_unused(job, ALLOT_OPTION_CLASSES, "without street lines");
    if (allot_params_get(request->params[ALLOT_SCOPE_STREETS], "join"))
        alt_io_notice_code(job->io, ALLOT_NOTE_NOT_USED, "--join is not used without street lines");
}

static allot_status run(alt_job *job)
{
    ALT_NEED(job->summary = alt_summary_new());
    ALT_TRY(check_memory(job));
    ALT_TRY(check_inputs(job));
    ALT_TRY(apply_common_options(job));
    ALT_TRY(settle_params(job));
    ALT_TRY(alt_job_start_terrain(job, job->io));
    ALT_TRY(commands[job->request->command].run(job));
    alt_job_finish_terrain(job);
    alt_job_stage(job, NULL);
    note_unused(job);
    job->summary->shown.skipped = allot_io_skipped(job->io);
    job->summary->shown.repaired = allot_io_repaired(job->io);
    return ALLOT_OK;
}

static void take_notice(void *io, const char *message)
{
    allot_io_add_note(io, message);
}

// What a job changes of its allot_io and its context only while it runs.
typedef struct {
    bool notices, cancel, output_system;
    alt_io_plane plane; // As it was.
} loan;

static loan borrow(allot_io *io, const allot_request *request)
{
    loan l = {!allot_context_notice(io->context, NULL), !io->cancel,
              allot_request_get(request, ALLOT_OPTION_OUTPUT_CRS) != NULL, io->plane};
    if (l.notices) allot_context_on_notice(io->context, take_notice, io);
    if (l.cancel) io->cancel = allot_context_cancel(io->context, &io->cancel_user);
    if (l.output_system) io->plane.output = NULL;
    return l;
}

static void give_back(allot_io *io, const loan *l)
{
    if (l->notices) allot_context_on_notice(io->context, NULL, NULL);
    if (l->cancel) allot_io_on_cancel(io, NULL, NULL);
    if (!l->output_system) return;
    alt_io_system_free(io->plane.output);
    io->plane.output = l->plane.output;
    io->plane.has_output = l->plane.has_output;
}

allot_status allot_job_run(allot_io *io, const allot_request *request, allot_summary **out)
{
    loan borrowed = borrow(io, request);
    alt_job job = {.request = request, .context = io->context, .io = io};
    allot_status status = run(&job);
    allot_io_town_free(job.town);
    if (job.writer != request->memory.writer) allot_io_writer_free(job.writer);
    for (int32_t s = 0; s < ALT_SCOPES; s++) allot_params_free(job.params[s]);
    allot_summary *summary = job.summary ? &job.summary->shown : NULL;
    if (out) *out = status == ALLOT_OK ? summary : NULL;
    if (!out || status != ALLOT_OK) allot_summary_free(summary);
    give_back(io, &borrowed);
    return alt_io_finish(io, status);
}
