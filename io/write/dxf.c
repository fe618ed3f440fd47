// Layers as a drawing: polylines on a CAD layer for each of ours, point for point, and no fields.
#include "write/entities.h"
#include "write/writer.h"

// The tables share one count of handles, which the first of them keeps.
static alt_io_dxf *dxf_of(const allot_io_writer *writer)
{
    return writer->tables.items[0]->state;
}

static allot_status start(allot_io_writer *writer)
{
    if (writer->system && OSRIsGeographic(writer->system))
        alt_io_notice(writer->io, "%s is drawn in degrees; --output-crs gives it metres",
                      writer->shown);
    alt_io_dxf_layer *layers = ALT_NEW(&writer->arena, alt_io_dxf_layer, writer->tables.count);
    ALT_NEED(layers && (writer->tables.items[0]->state = ALT_NEW(&writer->arena, alt_io_dxf, 1)));
    alt_io_dxf_header header = {layers, .unit = alt_io_drawing_unit(writer->io, writer->system)};
    for (int32_t i = 0; i < writer->tables.count; i++)
        if (writer->tables.items[i]->shape != ALLOT_IO_NO_SHAPE)
            layers[header.layer_count++] =
                (alt_io_dxf_layer){writer->tables.items[i]->name, .color = 7};
    ALT_TRY(alt_io_open_stream(writer));
    *dxf_of(writer) = alt_io_dxf_begin(writer->state, &header);
    return alt_io_check_stream(writer);
}

static allot_status add(allot_io_table *table, const allot_polygon *outline,
                        const allot_value *values)
{
    (void)values;
    alt_io_dxf *dxf = dxf_of(table->writer);
    if (!outline) return ALLOT_OK;
    if (table->shape == ALLOT_IO_POINT) alt_io_dxf_point(dxf, table->name, outline->points[0]);
    else if (table->has_heights && table->heights) {
        double metres = alt_io_drawing_unit(table->writer->io, table->writer->system);
        alt_io_dxf_line_3d(dxf, table->name, outline, table->heights, metres > 0 ? 1 / metres : 1);
    } else
        alt_io_dxf_polylines(dxf, table->name, outline, NULL, table->shape == ALLOT_IO_POLYGON, 0);
    return alt_io_check_stream(table->writer);
}

static allot_status finish(allot_io_writer *writer)
{
    alt_io_dxf_end(dxf_of(writer));
    return alt_io_finish_stream(writer);
}

const alt_io_backend alt_io_dxf_backend = {start, add, finish, alt_io_close_stream};
