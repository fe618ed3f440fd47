// A site into streets and lots. The site goes into a city first, so that a new site and a plan
// that was saved and edited are planned alike, and the result is a town that can be edited.
#include "commands.h"

#include "allot_plan.h"
#include "base/path.h"
#include "plan/inputs.h"
#include "plan/report.h"
#include "terrain/terrain.h"

#include <string.h>

typedef struct {
    alt_job *job;
    int32_t wanted;
    allot_io_writer *writers[ALT_MOST_PLANS]; // The first is the job's. Any may be NULL.
    bool owns_writers;
    const char *path; // NULL for a city in memory.
    bool is_saved;    // The city has its site already.
    allot_city *city;
    alt_io_plan_inputs inputs;
    allot_schemes *schemes;
} work;

// A flag that would be ignored is refused. A preset may serve other commands too, so gets a note.
static allot_status settle_lots(alt_job *job)
{
    allot_params *params = job->params[ALLOT_SCOPE_LOTS];
    ALT_TRY(allot_plan_check_lots(job->context, job->request->params[ALLOT_SCOPE_LOTS]));
    alt_job_note_unused_keys(job);
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        const char *value = allot_params_get(params, name);
        if (!value || allot_plan_takes(name, value)) continue;
        allot_params *massing = job->params[ALLOT_SCOPE_MASSING];
        if (allot_param_find(ALLOT_SCOPE_MASSING, name))
            ALT_TRY(allot_params_set(job->context, massing, name, value));
        else if (allot_plan_takes(name, NULL))
            alt_io_notice_code(job->io, ALLOT_NOTE_NOT_USED, "plan does not use the preset's %s %s",
                               name, value);
        ALT_TRY(allot_params_set(job->context, params, name, NULL));
    }
    return ALLOT_OK;
}

// ---- Outputs

// OUT-2.gpkg for OUT.gpkg, and OUT-2.shp.zip for OUT.shp.zip.
static const char *numbered(alt_arena *arena, const char *path, int32_t number)
{
    const char *ending = strrchr(alt_path_name(path), '.');
    size_t length = ending ? (size_t)(ending - path) : strlen(path);
    if (length > 4 && strncmp(path + length - 4, ".shp", 4) == 0) length -= 4;
    return alt_arena_print(arena, "%.*s-%d%s", (int)length, path, number, path + length);
}

static allot_status open_outputs(work *w)
{
    alt_job *job = w->job;
    const allot_in_memory *memory = &job->request->memory;
    const char *path = alt_job_text(job, ALLOT_OPTION_OUTPUT);
    if (w->wanted > 1 && (memory->planned || (path && strcmp(path, "-") == 0)))
        return alt_io_fail_code(job->io, ALLOT_CODE_CONFLICT,
                                "%s holds one plan, so it cannot go with --alternatives",
                                memory->planned ? "a city" : "standard output");
    ALT_TRY(alt_job_open_output(job, "parcels"));
    w->writers[0] = job->writer;
    w->owns_writers = path != NULL;
    allot_io_write_options options = {sizeof options, "parcels",
                                      alt_job_text(job, ALLOT_OPTION_OUTPUT_LAYER),
                                      alt_job_has(job, ALLOT_OPTION_OVERWRITE)};
    for (int32_t i = 1; i < w->wanted; i++) {
        if (!path && (!memory->more_writers || !memory->more_writers[i - 1])) break;
        const char *other = path ? numbered(&job->summary->arena, path, i + 1) : "";
        ALT_NEED(other);
        if (path) ALT_TRY(allot_io_writer_new(job->io, other, &options, &w->writers[i]));
        else w->writers[i] = memory->more_writers[i - 1];
    }
    return ALLOT_OK;
}

// ---- Inputs

static allot_status read_inputs(work *w, allot_params *road_params)
{
    alt_job *job = w->job;
    const char *width = allot_params_get(job->params[ALLOT_SCOPE_PLAN], "street_width");
    if (!width && w->city)
        width = allot_params_get(allot_city_params(w->city, ALLOT_SCOPE_PLAN), "street_width");
    if (!width) width = allot_param_find(ALLOT_SCOPE_PLAN, "street_width")->default_value;
    ALT_TRY(allot_params_set(job->context, road_params, "street_width", width));
    allot_io_site_options how = {.size = sizeof how,
                                 .layer = alt_job_text(job, ALLOT_OPTION_LAYER),
                                 .width_field = alt_job_text(job, ALLOT_OPTION_WIDTH_FIELD),
                                 .streets = alt_job_text(job, ALLOT_OPTION_STREETS),
                                 .parks = alt_job_text(job, ALLOT_OPTION_KEEP),
                                 .entrances = alt_job_text(job, ALLOT_OPTION_ENTRANCES),
                                 .params = road_params,
                                 .as_one = 1};
    if (!how.streets) alt_job_note_unused(job, ALLOT_OPTION_WIDTH_FIELD, "without --streets");
    alt_io_exclusion_options exclude = {alt_job_text(job, ALLOT_OPTION_EXCLUDE),
                                        alt_job_number(job, ALLOT_OPTION_EXCLUDE_WIDTH),
                                        .context = alt_job_text(job, ALLOT_OPTION_CONTEXT)};
    if (!exclude.paths) alt_job_note_unused(job, ALLOT_OPTION_EXCLUDE_WIDTH, "without --exclude");
    return alt_io_plan_inputs_read(job->io, w->is_saved ? NULL : w->path, &how, &exclude,
                                   &w->inputs);
}

static allot_status read_all(work *w)
{
    alt_job *job = w->job;
    w->path = alt_job_text(job, ALLOT_OPTION_INPUT);
    w->city = job->request->memory.planned;
    w->is_saved = w->city != NULL;
    if (!w->city && !alt_job_has(job, ALLOT_OPTION_LAYER))
        ALT_TRY(allot_io_is_project(job->io, w->path, &w->is_saved));
    if (w->is_saved) alt_job_note_unused(job, ALLOT_OPTION_GAP, "for a town that has its site");
    if (w->is_saved && !w->city) ALT_TRY(allot_io_city_read(job->io, w->path, NULL, &w->city));
    allot_params *road_params;
    ALT_TRY(allot_params_new(job->context, ALLOT_SCOPE_LAYOUT, &road_params));
    allot_status status = read_inputs(w, road_params);
    allot_params_free(road_params);
    return status;
}

// ---- Planning

static allot_status search(work *w)
{
    alt_job *job = w->job;
    allot_brief brief = {.size = sizeof brief,
                         .params = job->params[ALLOT_SCOPE_PLAN],
                         .lot_params = job->params[ALLOT_SCOPE_LOTS],
                         .alternatives = w->wanted};
    ALT_TRY(allot_city_plan(job->context, w->city, &brief, &w->schemes));
    // A file would not say that its search was cut short.
    return allot_schemes_cancelled(w->schemes) ? ALLOT_CANCELLED : ALLOT_OK;
}

static allot_status fill_city(work *w, int32_t index)
{
    alt_job *job = w->job;
    if (job->request->memory.planned && alt_job_has(job, ALLOT_OPTION_TERRAIN))
        ALT_TRY(alt_io_city_terrain(job->io, w->city));
    ALT_TRY(alt_io_plan_inputs_put(&w->inputs, w->city));
    if (index == 0) return search(w);
    return allot_city_set_scheme(job->context, w->city, allot_schemes_get(w->schemes, index),
                                 job->params[ALLOT_SCOPE_PLAN]);
}

// Makes the city the plan with that index, in one step. Each starts from the city as it was given.
static allot_status make_plan(work *w, int32_t index)
{
    allot_context *context = w->job->context;
    if (w->is_saved && index > 0) ALT_TRY(allot_city_undo(context, w->city));
    if (!w->is_saved) {
        allot_city_free(w->city);
        ALT_TRY(allot_city_new(context, &w->city));
    }
    ALT_TRY(allot_city_begin(context, w->city, ALLOT_STEP_NEW));
    allot_status status = fill_city(w, index);
    if (status == ALLOT_OK) return allot_city_commit(context, w->city);
    allot_city_cancel(w->city);
    if (!w->path || (status != ALLOT_BAD_GEOMETRY && status != ALLOT_BAD_ARGUMENT)) return status;
    return alt_io_fail_code(w->job->io, allot_context_code(context), "%s: %s", w->path,
                            allot_context_error(context));
}

static void summarise(alt_summary *summary, const allot_yield *yield, int64_t breaches)
{
    ALT_COUNTED(summary, lots, yield->lots);
    ALT_MEASURED(summary, density, yield->density, 100);
    ALT_MEASURED(summary, street_share, yield->street_share, 1000);
    ALT_MEASURED(summary, open_share, yield->open_share, 1000);
    ALT_COUNTED(summary, breach_count, breaches);
}

static allot_status plan(work *w)
{
    alt_job *job = w->job;
    alt_summary *summary = job->summary;
    ALT_TRY(settle_lots(job));
    ALT_TRY(open_outputs(w));
    alt_job_stage(job, "read");
    ALT_TRY(read_all(w));
    allot_yield *yields = ALT_NEW(&summary->arena, allot_yield, w->wanted);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    const allot_yield **plans = ALT_NEW(&summary->arena, const allot_yield *, w->wanted);
    int64_t *breaches = ALT_NEW(&summary->arena, int64_t, w->wanted);
    ALT_NEED(yields && plans && breaches);
    alt_io_terrain best = {0};
    int32_t count = 0;
    for (; count == 0 || count < allot_schemes_count(w->schemes); count++) {
        alt_job_stage(job, "plan");
        ALT_TRY(make_plan(w, count));
        if (count == 0) ALT_TRY(alt_job_count_city(job, w->city));
        alt_job_stage(job, "write");
        alt_io_plan_report report = {w->city, allot_schemes_get(w->schemes, count),
                                     allot_schemes_count(w->schemes) > 1 ? count + 1 : 0,
                                     job->params[ALLOT_SCOPE_MASSING]};
        ALT_TRY(alt_io_plan_write(job->io, &report, w->writers[count], &yields[count],
                                  &breaches[count]));
        plans[count] = &yields[count];
        if (count == 0) best = job->io->terrain;
    }
    job->io->terrain.grading = best.grading; // The summary's figures are those of the best.
    for (int32_t i = count - 1; i >= 0; i--) ALT_TRY(allot_io_writer_commit(w->writers[i]));
    summarise(summary, yields, breaches[0]);
    summary->shown.yield = yields;
    summary->shown.plans = plans;
    summary->shown.plan_breaches = breaches;
    summary->shown.plan_count = count;
    return ALLOT_OK;
}

allot_status alt_run_plan(alt_job *job)
{
    work w = {job, .wanted = ALT_MAX((int32_t)alt_job_number(job, ALLOT_OPTION_ALTERNATIVES), 1)};
    allot_status status = plan(&w);
    for (int32_t i = 1; w.owns_writers && i < w.wanted; i++) allot_io_writer_free(w.writers[i]);
    if (w.city != job->request->memory.planned) allot_city_free(w.city);
    allot_schemes_free(w.schemes);
    alt_io_plan_inputs_free(&w.inputs);
    return status;
}
