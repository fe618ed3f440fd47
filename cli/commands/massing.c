#include "allot_io.h"
#include "cli.h"

#include <math.h>
#include <string.h>

// Blender slows down badly with many more objects than this.
enum { MOST_SEPARATE = 5000, FLAG_BITS = 8 };

static const cli_option options[] = {
    {"objects", "each|merged", "Buildings as objects of a model (default: each, up to 5000 lots)"},
    {"preset", "NAME|FILE", "Parameters from a JSON file, or one of"},
    {"zones", "FILE", "Polygons whose fields set parameters for the parcels in them"},
    {"map", "NAME=FILE", "A raster that sets one parameter; may be repeated"},
    {"streets", "FILE", "Street lines to draw, and to find the fronts of surveyed parcels by"},
    {"width-field", "NAME", "The field with a street's whole width (default: width)"},
    {"street-width", "N", "The width of a street that has none (default: 10 m)"},
    {0}};

typedef struct {
    cli_job *job;
    allot_io_estate *estate;
    allot_io_output *output; // For a model.
    allot_io_model *model;
    allot_io_massing_tables tables;
    int64_t buildings, trees, flagged[FLAG_BITS];
    double lot_area, street_area, footprint_area, floor_area;
} task;

static allot_status open_output(task *t)
{
    cli_job *job = t->job;
    const char *path = cli_text(job, "output"), *objects = cli_text(job, "objects");
    if (objects && strcmp(objects, "each") != 0 && strcmp(objects, "merged") != 0)
        return cli_fail(job, ALLOT_BAD_OPTION, "--objects must be each or merged, not \"%.80s\"",
                        objects);
    if (path && allot_io_is_model_path(path)) {
        if (cli_text(job, "output-layer") || cli_text(job, "output-crs"))
            return cli_fail(job, ALLOT_BAD_OPTION,
                            "a model is whole, and in metres about its own origin, so it takes no "
                            "--output-layer or --output-crs");
        return allot_io_output_new(job->io, path, cli_text(job, "overwrite") != NULL, &t->output);
    }
    allot_status status = cli_open_output(job, "footprints");
    if (status == ALLOT_BAD_OPTION)
        return cli_fail(job, status, "%s; or, for a model, .glb or .obj",
                        allot_context_error(job->context));
    CLI_TRY(status);
    return allot_io_declare_massing(job->writer, &t->tables);
}

static allot_status read_estate(task *t)
{
    cli_job *job = t->job;
    allot_io_estate_options how = {.size = sizeof how,
                                   .layer = cli_text(job, "layer"),
                                   .streets = cli_text(job, "streets"),
                                   .zones = cli_text(job, "zones"),
                                   .width_field = cli_text(job, "width-field"),
                                   .maps = job->maps};
    CLI_TRY(cli_number(job, "street-width", 0.1, 1000, &how.street_width));
    return allot_io_estate_read(job->io, job->inputs[0], &how, &t->estate);
}

static allot_status start_model(task *t)
{
    const char *objects = cli_text(t->job, "objects");
    bool many = allot_lots_count(allot_io_estate_lots(t->estate)) > MOST_SEPARATE;
    allot_io_model_options how = {sizeof how, allot_io_estate_middle(t->estate),
                                  objects ? strcmp(objects, "merged") == 0 : many};
    return allot_io_model_new(t->job->io, &how, &t->model);
}

static allot_status finish_model(task *t)
{
    cli_stage(t->job, "write");
    const allot_network *streets = allot_io_estate_streets(t->estate);
    if (!streets)
        allot_io_add_note(t->job->io,
                          "the model has no streets, as the input has none; --streets adds them");
    else
        CLI_TRY(allot_io_model_add_network(t->model, streets,
                                           allot_io_estate_street_params(t->estate)));
    CLI_TRY(allot_io_model_add_ground(t->model));
    return allot_io_model_write(t->model, t->output);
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
    for (int bit = 0; bit < FLAG_BITS; bit++) t->flagged[bit] += massing->flags >> bit & 1;
    if (t->model) return allot_io_model_add_lot(t->model, index, massing);
    return allot_io_add_massing(&t->tables, massing);
}

static void report_share(cli_job *job, const char *name, double part, double whole)
{
    json_object_set_new(job->figures, name, json_real(round(1e4 * part / whole) / 1e4));
}

static void report(const task *t)
{
    cli_job *job = t->job;
    cli_count(job, "lots", allot_lots_count(allot_io_estate_lots(t->estate)));
    cli_count(job, "buildings", t->buildings);
    cli_count(job, "trees", t->trees);
    cli_count(job, "lot_area", llround(t->lot_area));
    cli_count(job, "floor_area", llround(t->floor_area));
    report_share(job, "coverage", t->footprint_area, t->lot_area);
    report_share(job, "street_share", t->street_area, t->street_area + t->lot_area);
    for (int bit = 0; bit < FLAG_BITS; bit++) {
        const char *flag = allot_massing_flag_name((allot_massing_flag)(1 << bit));
        if (flag) cli_count(job, flag, t->flagged[bit]);
    }
}

static allot_status perform(task *t)
{
    cli_job *job = t->job;
    CLI_TRY(open_output(t));
    cli_stage(job, "read");
    CLI_TRY(read_estate(t));
    if (t->output) CLI_TRY(start_model(t));
    cli_stage(job, "massing");
    allot_status status = allot_lots_mass(job->context, allot_io_estate_lots(t->estate),
                                          job->params[ALLOT_SCOPE_MASSING],
                                          t->model ? ALLOT_MASS_MESHES : 0, receive, t);
    if (status == ALLOT_BAD_OPTION)
        return cli_fail(job, ALLOT_BAD_FILE, "%s: %s", job->inputs[0],
                        allot_context_error(job->context));
    CLI_TRY(status);
    report(t);
    return t->model ? finish_model(t) : cli_finish_output(job);
}

static allot_status run(cli_job *job)
{
    task t = {.job = job};
    allot_status status = perform(&t);
    allot_io_model_free(t.model);
    allot_io_output_free(t.output);
    allot_io_estate_free(t.estate);
    return status;
}

const cli_command cli_massing = {
    .name = "massing",
    .inputs = {"IN"},
    .help = "Put buildings and trees on parcels, as a 3D model or as footprints and envelopes",
    .options = {options, cli_layer_options},
    .scopes = {[ALLOT_SCOPE_MASSING] = true},
    .run = run};
