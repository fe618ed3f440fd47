// Streets, excluded land and open land, which the core makes into triangles.
#include "massing/model.h"

#define LAND_MARGIN 30.0 // Metres of land round the lots and streets.

void allot_io_model_set_ground(allot_io_model *model, const allot_ground *ground)
{
    allot_ground *was = model->ground;
    model->ground = allot_ground_share(ground);
    allot_ground_free(was);
}

// Only lots and streets decide how large the model is: a river may run on for miles.
static allot_status receive(void *user, const allot_part *part)
{
    allot_io_model *model = user;
    int32_t material = alt_io_material_of(part);
    alt_extent box = model->box;
    ALT_TRY(alt_io_model_add_part(model, material, -1, part));
    if (model->has_window || alt_io_materials[material].object != ALT_IO_STREETS) model->box = box;
    return ALLOT_OK;
}

static allot_status add_scenery(allot_io_model *model, const allot_network *network,
                                const allot_params *params, alt_extent box)
{
    if (box.low.x > box.high.x) return ALLOT_OK;
    allot_scenery scenery = {sizeof scenery, alt_extent_of(box.low, box.high, LAND_MARGIN), network,
                             params, model->ground};
    return allot_scenery_parts(model->io->context, &scenery, receive, model);
}

allot_status allot_io_model_add_network(allot_io_model *model, const allot_network *network,
                                        const allot_params *params)
{
    alt_extent box = model->box;
    double circle = 0;
    (void)allot_params_get_number(params, "turning_radius", &circle);
    const allot_street *s;
    for (int64_t i = 0; !model->has_window && (s = allot_network_street(network, i)); i++) {
        double reach = alt_max(s->width / 2, circle - LAND_MARGIN / 2);
        if (s->width > 0)
            box = alt_extent_join(box, alt_extent_around(s->points, s->point_count, reach));
    }
    return add_scenery(model, network, params, box);
}

allot_status allot_io_model_add_street(allot_io_model *model, const allot_street *street)
{
    if (!street || street->point_count < 2 || street->flags & ALLOT_STREET_BEZIER)
        return alt_io_fail(model->io, ALLOT_BAD_ARGUMENT,
                           "a street of a model must be a line of straight pieces");
    allot_network *alone;
    ALT_TRY(allot_network_new(model->io->context, &alone));
    allot_status status = allot_network_add_street(model->io->context, alone, street);
    if (status == ALLOT_OK) status = allot_io_model_add_network(model, alone, NULL);
    else if (status == ALLOT_BAD_GEOMETRY)
        status = ALLOT_OK; // It has no length, and shows nothing.
    allot_network_free(alone);
    return status;
}

allot_status allot_io_model_add_ground(allot_io_model *model)
{
    return model->runs.count > 0 ? add_scenery(model, NULL, NULL, model->box) : ALLOT_OK;
}
