// Drawings: closed polylines on a CAD layer for each of ours, and no fields. They are written here,
// in release 12's plain form, as GDAL fills polygons with hatches and calls every unit an inch.
#include "base/values.h"
#include "write/writer.h"

static allot_status start(allot_io_writer *writer)
{
    if (writer->system && OSRIsGeographic(writer->system))
        alt_io_notice(writer->io, "%s is drawn in degrees; --output-crs gives it metres",
                      writer->shown);
    ALT_TRY(alt_io_open_stream(writer));
    (void)fprintf(writer->state,
                  "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n%d\n0\nENDSEC\n"
                  "0\nSECTION\n2\nENTITIES\n",
                  alt_io_insunits(alt_io_drawing_unit(writer->io, writer->system)));
    return alt_io_check_stream(writer);
}

static void put_point(const allot_io_table *table, const char *entity, allot_point point)
{
    char x[ALLOT_IO_NUMBER_ROOM], y[ALLOT_IO_NUMBER_ROOM];
    (void)fprintf(table->writer->state, "0\n%s\n8\n%s\n10\n%s\n20\n%s\n", entity, table->name,
                  allot_io_value_text(alt_io_real(point.x), x),
                  allot_io_value_text(alt_io_real(point.y), y));
}

static allot_status add(allot_io_table *table, const allot_polygon *outline,
                        const allot_value *values)
{
    (void)values;
    FILE *file = table->writer->state;
    if (!outline) return ALLOT_OK;
    if (table->shape == ALLOT_IO_POINT) {
        put_point(table, "POINT", outline->points[0]);
        return alt_io_check_stream(table->writer);
    }
    for (int32_t r = 0, first = 0; r < outline->ring_count; first = outline->ring_ends[r++]) {
        put_point(table, "POLYLINE", (allot_point){0, 0});
        (void)fprintf(file, "66\n1\n70\n%d\n", table->shape == ALLOT_IO_POLYGON);
        for (int32_t i = first; i < outline->ring_ends[r]; i++)
            put_point(table, "VERTEX", outline->points[i]);
        (void)fprintf(file, "0\nSEQEND\n8\n%s\n", table->name);
    }
    return alt_io_check_stream(table->writer);
}

static allot_status finish(allot_io_writer *writer)
{
    (void)fputs("0\nENDSEC\n0\nEOF\n", writer->state);
    return alt_io_finish_stream(writer);
}

const alt_io_backend alt_io_dxf_backend = {start, add, finish, alt_io_close_stream};
