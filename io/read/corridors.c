// Lines as the land along them.
#include "base/values.h"
#include "read/layer.h"

#define WIDEST_CORRIDOR 10000.0
// Straight pieces in a quarter of a round end. They lie within 2% of the circle.
enum { ROUND_STEPS = 4 };

// Its ends are round, so that no wedge is left where two lines meet at an angle.
OGRGeometryH alt_io_corridor(const allot_polygon *line, double width)
{
    OGRGeometryH path = alt_io_geometry_of(line, ALLOT_IO_LINE);
    OGRGeometryH land = OGR_G_Buffer(path, width / 2, ROUND_STEPS);
    OGR_G_DestroyGeometry(path);
    return land;
}

// False if the line has none that can be used.
static bool own_width(allot_io_layer *layer, int32_t field, const allot_io_feature *line,
                      double *out)
{
    if (alt_io_value_is_blank(alt_io_value_of(line, field))) return false;
    if (alt_io_field_length(layer, field, line, out) && *out > 0 && *out <= WIDEST_CORRIDOR)
        return true;
    alt_io_note_repair(layer, line->id, "its width is no length above 0, so the default was used");
    return false;
}

allot_status alt_io_add_corridors(allot_io_layer *layer, const alt_io_features *lines, double usual,
                                  int32_t *without_width)
{
    int32_t field = alt_io_find_length(layer, "width");
    alt_io_parts parts = {.polygons = layer->features};
    allot_status status = ALLOT_OK;
    for (int32_t i = 0; status == ALLOT_OK && i < lines->count; i++) {
        const allot_io_feature *line = &lines->items[i];
        double width;
        if (!own_width(layer, field, line, &width)) {
            width = usual;
            ++*without_width;
        }
        OGRGeometryH land = alt_io_corridor(&line->outline, width);
        if (land) status = alt_io_take_parts(&layer->arena, land, line, &parts);
        else alt_io_skip(layer, line->id, "it cannot be given a width");
        OGR_G_DestroyGeometry(land);
        if (status == ALLOT_OK) status = alt_io_check_cancel(layer->io);
    }
    layer->features = parts.polygons;
    return status;
}
