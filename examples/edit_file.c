// Moves a junction in a result of `allot subdivide`, saves it, and builds on the new parcels.
#include <allot_io.h>
#include <stdio.h>
#include <stdlib.h>

static bool move_junction(allot_context *context, allot_city *city)
{
    allot_window box;
    if (!allot_city_bounds(city, &box))
        return !allot_context_fail(context, ALLOT_BAD_FILE, "the town is empty");
    allot_point middle = {(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2}, at = middle;
    int64_t node = allot_city_nearest(city, ALLOT_LAYER_NODES, middle, 1000, &at);
    return !allot_city_move_node(context, city, node, (allot_point){at.x + 15, at.y + 10});
}

// A binary glTF model of the parcels that the last edit changed.
static bool build_on_changed(allot_context *context, allot_io *io, const allot_city *city)
{
    int64_t count;
    const int64_t *ids =
        allot_city_changes(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_CHANGED, &count);
    allot_io_model_options options = {.size = sizeof options, .merged = true};
    if (count > 0) options.origin = allot_city_get_parcel(city, ids[0])->centre;

    allot_lots *lots = NULL;
    allot_io_model *model = NULL;
    void *bytes = NULL;
    size_t size = 0;
    bool failed = allot_lots_new(context, &lots);
    for (int64_t i = 0; !failed && i < count; i++)
        failed =
            allot_lots_add_parcel(context, lots, allot_city_get_parcel(city, ids[i])->parcel, NULL);
    failed =
        failed || allot_io_model_new(io, &options, &model) ||
        allot_lots_mass(context, lots, NULL, ALLOT_MASS_MESHES, allot_io_model_add_lot, model) ||
        allot_io_model_glb(model, &bytes, &size);
    if (!failed) printf("%d parcels changed, and their model has %zu bytes\n", (int)count, size);
    free(bytes);
    allot_io_model_free(model);
    allot_lots_free(lots);
    return !failed;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        (void)fprintf(stderr, "usage: edit_file TOWN.gpkg\n");
        return 2;
    }
    allot_context *context = allot_context_new(NULL);
    if (!context) return 1;
    allot_io *io = NULL;
    allot_io_project *project = NULL;
    bool failed = allot_io_new(context, &io) || allot_io_project_open(io, argv[1], &project) ||
                  !move_junction(context, allot_io_project_city(project)) ||
                  allot_io_project_save(project) ||
                  !build_on_changed(context, io, allot_io_project_city(project));
    if (failed) (void)fprintf(stderr, "%s\n", allot_context_error(context));
    allot_io_project_free(project);
    allot_io_free(io);
    allot_context_free(context);
    return failed;
}
