// Buildings and trees on the parcels of a file or of a city, as a model or as layers.
#include "commands.h"

#include "base/values.h"
#include "massing/layers.h"
#include "terrain/grading.h"
#include "terrain/terrain.h"

#include <string.h>

// Blender slows down badly with many more objects than this.
enum { MOST_SEPARATE = 5000 };

typedef struct {
    alt_job *job;
    const allot_city *city;
    allot_lots *city_lots;
    allot_network *city_streets;
    alt_extent box;          // Round what is shown of the city.
    allot_ground *ground;    // As it is once the streets are built. NULL for level land.
    allot_io_estate *estate; // Without a city.
    allot_io_output *output; // For a model.
    allot_io_model *model;
    allot_io_massing_tables tables;
    int64_t buildings, trees;
    double lot_area, street_area, footprint_area, floor_area;
} task;

static allot_status open_output(task *t)
{
    alt_job *job = t->job;
    const char *path = alt_job_text(job, ALLOT_OPTION_OUTPUT);
    if (job->request->memory.glb || (path && allot_io_is_model_path(path))) {
        if (alt_job_has(job, ALLOT_OPTION_OUTPUT_LAYER) ||
            alt_job_has(job, ALLOT_OPTION_OUTPUT_CRS))
            return alt_io_fail_code(job->io, ALLOT_CODE_CONFLICT,
                                    "a model is whole, and in metres about its own origin, so it "
                                    "takes no --output-layer or --output-crs");
        return alt_job_open_file(job, ALLOT_OPTION_OUTPUT, &t->output);
    }
    alt_job_note_unused(job, ALLOT_OPTION_OBJECTS, "unless the output is a .glb or .obj");
    allot_status status = alt_job_open_output(job, "footprints");
    if (status != ALLOT_OK && allot_context_code(job->context) == ALLOT_CODE_UNKNOWN_FORMAT)
        return alt_io_fail_code(job->io, ALLOT_CODE_UNKNOWN_FORMAT,
                                "%s; or, for a model, .glb or .obj",
                                allot_context_error(job->context));
    return status;
}

static int32_t count_set(const allot_params *params)
{
    int32_t count = 0;
    const allot_param *param;
    for (int32_t i = 0; (param = allot_param_at(ALLOT_SCOPE_MASSING, i)); i++)
        count += allot_params_get(params, param->name) != NULL;
    return count;
}

// The editor saves the settings of its 3D view in a town's file. Those that were given outrank
// them.
static allot_status take_saved_settings(alt_job *job, const char *path)
{
    allot_params *params = job->params[ALLOT_SCOPE_MASSING];
    bool saved;
    ALT_TRY(allot_io_is_project(job->io, path, &saved));
    if (!saved) return ALLOT_OK;
    int32_t given = count_set(params);
    ALT_TRY(allot_io_city_settings(job->io, path, ALLOT_SCOPE_MASSING, params));
    if (count_set(params) > given)
        alt_io_notice(job->io,
                      "%s: the buildings follow the settings that were saved with it, where you "
                      "give no others",
                      path);
    return ALLOT_OK;
}

static allot_status read_lots(task *t)
{
    alt_job *job = t->job;
    allot_io_estate_options how = {.size = sizeof how,
                                   .layer = alt_job_text(job, ALLOT_OPTION_LAYER),
                                   .streets = alt_job_text(job, ALLOT_OPTION_STREETS),
                                   .zones = alt_job_text(job, ALLOT_OPTION_ZONES),
                                   .width_field = alt_job_text(job, ALLOT_OPTION_WIDTH_FIELD),
                                   .maps =
                                       alt_request_setting(job->request, ALLOT_OPTION_MAP)->list,
                                   .street_width = alt_job_number(job, ALLOT_OPTION_STREET_WIDTH)};
    if (!t->city)
        return allot_io_estate_read(job->io, alt_job_text(job, ALLOT_OPTION_INPUT), &how,
                                    &t->estate);
    if (how.layer || how.streets || how.zones || how.width_field || how.maps ||
        how.street_width > 0)
        return alt_io_fail_code(job->io, ALLOT_CODE_CONFLICT,
                                "a city has its lots and streets, so it takes no options for "
                                "reading them");
    const int64_t *ids;
    int64_t count;
    ALT_TRY(alt_job_find(job, t->city, ALLOT_LAYER_PARCELS, &ids, &count));
    if (count == 0)
        return alt_io_fail_code(job->io, ALLOT_CODE_NO_PARCELS, "there are no parcels here");
    ALT_TRY(allot_lots_new(job->context, &t->city_lots));
    (void)allot_city_bounds(t->city, &t->box);
    if (job->request->memory.window)
        t->box = alt_extent_common(t->box, *job->request->memory.window);
    for (int64_t i = 0; i < count; i++) {
        const allot_parcel *parcel = allot_city_get_parcel(t->city, ids[i])->parcel;
        ALT_TRY(allot_lots_add_parcel(job->context, t->city_lots, parcel, NULL));
        t->box = alt_extent_join(t->box, alt_polygon_extent(&parcel->outline));
    }
    // All of them, as a street's profile and its turning circles depend on those out of sight.
    return alt_io_city_network(job->io, t->city, &t->city_streets);
}

// A city has a terrain of its own, which the options outrank.
static allot_status grade_city(task *t)
{
    allot_io *io = t->job->io;
    allot_terrain terrain = allot_city_terrain(t->city);
    if (alt_job_has(t->job, ALLOT_OPTION_TERRAIN)) {
        allot_window all;
        (void)allot_city_bounds(t->city, &all);
        ALT_TRY(allot_io_ground(io, &all, &terrain.ground));
        terrain = allot_io_terrain(io);
    }
    if (alt_job_has(t->job, ALLOT_OPTION_GRADE_MAX))
        terrain.grade_max = alt_job_number(t->job, ALLOT_OPTION_GRADE_MAX);
    if (alt_job_has(t->job, ALLOT_OPTION_CUT_MAX))
        terrain.cut_max = alt_job_number(t->job, ALLOT_OPTION_CUT_MAX);
    ALT_TRY(alt_io_graded_ground(io, terrain, t->city_streets, t->box, &t->ground));
    allot_lots_set_ground(t->city_lots, t->ground);
    return ALLOT_OK;
}

static allot_status grade(task *t)
{
    if (t->city) return grade_city(t);
    const allot_ground *lent;
    ALT_TRY(allot_io_estate_grade(t->job->io, t->estate, &lent));
    t->ground = allot_ground_share(lent);
    return ALLOT_OK;
}

static const allot_lots *lots_of(const task *t)
{
    return t->city ? t->city_lots : allot_io_estate_lots(t->estate);
}

static allot_point origin_of(const task *t)
{
    if (!t->city) return allot_io_estate_middle(t->estate);
    allot_window box = {0};
    if (t->job->request->memory.window) box = *t->job->request->memory.window;
    else (void)allot_city_bounds(t->city, &box);
    return (allot_point){(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
}

static allot_status start_model(task *t)
{
    const char *objects = alt_job_text(t->job, ALLOT_OPTION_OBJECTS);
    bool many = allot_lots_count(lots_of(t)) > MOST_SEPARATE;
    allot_io_model_options how = {sizeof how, origin_of(t),
                                  objects ? strcmp(objects, "merged") == 0 : many,
                                  t->job->request->memory.window ? &t->box : NULL};
    ALT_TRY(allot_io_model_new(t->job->io, &how, &t->model));
    allot_io_model_set_ground(t->model, t->ground);
    return ALLOT_OK;
}

static allot_status add_streets(task *t)
{
    if (t->city)
        return allot_io_model_add_network(t->model, t->city_streets,
                                          allot_city_params(t->city, ALLOT_SCOPE_STREETS));
    const allot_network *streets = allot_io_estate_streets(t->estate);
    if (streets)
        return allot_io_model_add_network(t->model, streets,
                                          allot_io_estate_street_params(t->estate));
    allot_io_add_note(t->job->io,
                      "the model has no streets, as the input has none; --streets adds them");
    return ALLOT_OK;
}

static allot_status finish_model(task *t)
{
    allot_summary *shown = &t->job->summary->shown;
    alt_job_stage(t->job, "write");
    ALT_TRY(add_streets(t));
    ALT_TRY(allot_io_model_add_ground(t->model));
    return t->output ? allot_io_model_write(t->model, t->output)
                     : allot_io_model_glb(t->model, &shown->glb, &shown->glb_size);
}

static allot_status receive(void *user, int64_t index, const allot_massing *massing)
{
    task *t = user;
    t->buildings += massing->footprint.ring_count > 0;
    t->trees += massing->tree_count;
    t->lot_area += massing->lot_area;
    t->street_area += massing->street_area;
    t->footprint_area += massing->footprint_area;
    t->floor_area += massing->floor_area;
    for (int bit = 0; bit < ALT_FLAG_BITS && massing->flags >> bit; bit++)
        t->job->summary->shown.flagged[bit] += massing->flags >> bit & 1;
    if (t->model) return allot_io_model_add_lot(t->model, index, massing);
    return allot_io_add_massing(&t->tables, massing);
}

static void summarise(alt_summary *summary, const task *t)
{
    ALT_COUNTED(summary, lots, allot_lots_count(lots_of(t)));
    ALT_COUNTED(summary, buildings, t->buildings);
    ALT_COUNTED(summary, trees, t->trees);
    ALT_COUNTED(summary, lot_area, llround(t->lot_area));
    ALT_COUNTED(summary, floor_area, llround(t->floor_area));
    ALT_MEASURED(summary, coverage, t->footprint_area / t->lot_area, 1e4);
    ALT_MEASURED(summary, street_share, t->street_area / (t->street_area + t->lot_area), 1e4);
    for (int bit = 0; bit < ALT_FLAG_BITS; bit++) {
        const char *flag = allot_massing_flag_name((allot_massing_flag)(1 << bit));
        if (flag) alt_summary_add(summary, flag, alt_io_integer(summary->shown.flagged[bit]));
    }
}

static allot_status perform(task *t)
{
    alt_job *job = t->job;
    ALT_TRY(open_output(t));
    alt_job_stage(job, "read");
    ALT_TRY(read_lots(t));
    if (!t->city) ALT_TRY(take_saved_settings(job, alt_job_text(job, ALLOT_OPTION_INPUT)));
    ALT_TRY(grade(t));
    if (t->output || job->request->memory.glb) ALT_TRY(start_model(t));
    else ALT_TRY(alt_io_declare_massing(job->writer, t->ground != NULL, &t->tables));
    alt_job_stage(job, "massing");
    allot_status status =
        allot_lots_mass(job->context, lots_of(t), job->params[ALLOT_SCOPE_MASSING],
                        t->model ? ALLOT_MASS_MESHES : 0, receive, t);
    // The request's own parameters have been checked, so the fault is in a lot's fields.
    if (status == ALLOT_BAD_OPTION && !t->city)
        return alt_io_fail(job->io, ALLOT_BAD_FILE, "%s: %s", alt_job_text(job, ALLOT_OPTION_INPUT),
                           allot_context_error(job->context));
    ALT_TRY(status);
    summarise(job->summary, t);
    return t->model ? finish_model(t) : alt_job_finish_output(job);
}

allot_status alt_run_massing(alt_job *job)
{
    task t = {.job = job, .city = job->request->memory.city};
    allot_status status = perform(&t);
    allot_io_model_free(t.model);
    allot_io_output_free(t.output);
    allot_io_estate_free(t.estate);
    allot_lots_free(t.city_lots);
    allot_network_free(t.city_streets);
    allot_ground_free(t.ground);
    return status;
}
