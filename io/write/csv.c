// CSV with the geometry as WKT, and the system in a .prj beside it.
#include "base/os.h"
#include "base/values.h"
#include "write/writer.h"

#include <cpl_conv.h>
#include <errno.h>
#include <stdio.h>

// Always quoted, so that it is read back as text. The apostrophe keeps a spreadsheet from running
// it.
static void put_text(FILE *file, const char *text)
{
    (void)fputs(alt_io_is_formula(text) ? "\"'" : "\"", file);
    for (; *text; text++) {
        if (*text == '"') (void)putc('"', file);
        (void)putc(*text, file);
    }
    (void)putc('"', file);
}

static void put_point(FILE *file, const char *before, allot_point point)
{
    char x[ALLOT_IO_NUMBER_ROOM], y[ALLOT_IO_NUMBER_ROOM];
    (void)fprintf(file, "%s%s %s", before, allot_io_value_text(alt_io_real(point.x), x),
                  allot_io_value_text(alt_io_real(point.y), y));
}

static void put_shape(FILE *file, const allot_polygon *outline, allot_io_shape shape,
                      const double *heights)
{
    char room[ALLOT_IO_NUMBER_ROOM];
    bool polygon = shape == ALLOT_IO_POLYGON;
    (void)fputs(polygon                  ? "\"POLYGON ("
                : heights                ? "\"LINESTRING Z "
                : shape == ALLOT_IO_LINE ? "\"LINESTRING "
                                         : "\"POINT ",
                file);
    for (int32_t r = 0, start = 0; r < outline->ring_count; start = outline->ring_ends[r++]) {
        for (int32_t i = start; i < outline->ring_ends[r]; i++) {
            put_point(file, i > start ? "," : r > 0 ? ",(" : "(", outline->points[i]);
            if (heights)
                (void)fprintf(file, " %s", allot_io_value_text(alt_io_real(heights[i]), room));
        }
        if (polygon) put_point(file, ",", outline->points[start]);
        (void)putc(')', file);
    }
    (void)fputs(polygon ? ")\"" : "\"", file);
}

// Byte for byte as a Shapefile's, so that the two can share a name.
static allot_status write_system(allot_io_writer *writer)
{
    char *text = NULL;
    if (OSRExportToWktEx(writer->system, &text, (const char *[]){"FORMAT=WKT1_ESRI", NULL})) {
        CPLFree(text);
        return alt_io_fail_gdal(writer->io, writer->shown, "given its coordinate system");
    }
    FILE *file = alt_os_open(CPLResetExtension(writer->path, "prj"), "w");
    bool done = file && fputs(text, file) >= 0;
    done = file && fclose(file) == 0 && done;
    int error = errno;
    CPLFree(text);
    return done ? ALLOT_OK : alt_io_fail_output(writer->output, error);
}

static allot_status start(allot_io_writer *writer)
{
    const allot_io_table *table = writer->tables.items[0];
    if (writer->system && table->shape != ALLOT_IO_NO_SHAPE) ALT_TRY(write_system(writer));
    ALT_TRY(alt_io_open_stream(writer));
    FILE *file = writer->state;
    if (writer->marks_unicode) (void)fputs("\xEF\xBB\xBF", file);
    if (table->shape != ALLOT_IO_NO_SHAPE) (void)fputs("WKT", file);
    for (int32_t i = 0; i < table->field_count; i++) {
        if (i > 0 || table->shape != ALLOT_IO_NO_SHAPE) (void)putc(',', file);
        const char *name = table->fields[i].name;
        if (strpbrk(name, ",;\"\r\n\t") || alt_io_is_formula(name)) put_text(file, name);
        else (void)fputs(name, file);
    }
    (void)putc('\n', file);
    return alt_io_check_stream(writer);
}

static allot_status add(allot_io_table *table, const allot_polygon *outline,
                        const allot_value *values)
{
    FILE *file = table->writer->state;
    if (outline) put_shape(file, outline, table->shape, table->heights);
    for (int32_t i = 0; i < table->field_count; i++) {
        char room[ALLOT_IO_NUMBER_ROOM];
        if (i > 0 || outline) (void)putc(',', file);
        if (values[i].type == ALLOT_TYPE_TEXT) put_text(file, values[i].text);
        else (void)fputs(allot_io_value_text(values[i], room), file);
    }
    (void)putc('\n', file);
    return alt_io_check_stream(table->writer);
}

const alt_io_backend alt_io_csv_backend = {start, add, alt_io_finish_stream, alt_io_close_stream};
