// A writer whose layers become frames.
#include "base/values.h"
#include "frames/frames.h"
#include "frames/share.h"
#include "write/writer.h"

#include <cpl_string.h>

typedef struct {
    alt_io_buffer values, nulls;
} column_store;

typedef struct {
    alt_io_buffer wkb;
    ALT_LIST(int64_t) ends;
    column_store *columns;
    allot_io_frame frame; // Its size is 0 until it is whole.
} store;

static allot_status start(allot_io_writer *writer)
{
    for (int64_t i = 0; i < writer->tables.count; i++) {
        allot_io_table *table = writer->tables.items[i];
        store *s = ALT_ZEROED(&writer->arena, store, 1);
        ALT_NEED(s);
        s->columns = ALT_ZEROED(&writer->arena, column_store, table->field_count + 1);
        ALT_NEED(s->columns && ALT_RESERVE(ALT_HEAP, s->ends, 1));
        table->state = s;
    }
    return ALLOT_OK;
}

static bool append_count(alt_io_buffer *wkb, int32_t count)
{
    return alt_io_append(wkb, &count, sizeof count);
}

static bool append_points(alt_io_buffer *wkb, const allot_point *points, int32_t count)
{
    return alt_io_append(wkb, points, (size_t)count * sizeof *points);
}

static bool append_raised_line(alt_io_buffer *wkb, const allot_point *p, const double *heights,
                               int32_t count)
{
    bool done = append_count(wkb, wkbLineString + ALT_IO_WKB_Z) && append_count(wkb, count);
    for (int32_t i = 0; done && i < count; i++)
        done = append_points(wkb, p + i, 1) && alt_io_append(wkb, heights + i, sizeof *heights);
    return done;
}

// In the processor's own byte order, which the first byte names.
static bool append_geometry(alt_io_buffer *wkb, const allot_polygon *outline, allot_io_shape shape,
                            const double *heights)
{
    const uint16_t little_endian = 1;
    const allot_point *p = outline->points;
    const int32_t *ends = outline->ring_ends;
    if (!alt_io_append(wkb, &little_endian, 1)) return false;
    if (heights) return append_raised_line(wkb, p, heights, ends[0]);
    if (shape == ALLOT_IO_POINT) return append_count(wkb, wkbPoint) && append_points(wkb, p, 1);
    if (shape == ALLOT_IO_LINE)
        return append_count(wkb, wkbLineString) && append_count(wkb, ends[0]) &&
               append_points(wkb, p, ends[0]);
    bool done = append_count(wkb, wkbPolygon) && append_count(wkb, outline->ring_count);
    for (int32_t r = 0, first = 0; done && r < outline->ring_count; first = ends[r++])
        done = append_count(wkb, ends[r] - first + 1) &&
               append_points(wkb, p + first, ends[r] - first) && append_points(wkb, p + first, 1);
    return done;
}

static bool append_value(column_store *column, allot_type type, allot_value value)
{
    bool known = value.type != ALLOT_TYPE_NULL, done;
    if (type == ALLOT_TYPE_TEXT) {
        char room[ALLOT_IO_NUMBER_ROOM];
        const char *text = allot_io_value_text(value, room);
        done = alt_io_append(&column->values, text, strlen(text) + 1);
    } else if (type == ALLOT_TYPE_REAL) {
        double real = value.type == ALLOT_TYPE_REAL ? value.real : 0;
        if (value.type != ALLOT_TYPE_REAL) known = allot_io_value_number(value, &real);
        done = alt_io_append(&column->values, &real, sizeof real);
    } else {
        int64_t integer = 0;
        known = alt_io_value_integer(value, &integer);
        done = alt_io_append(&column->values, &integer, sizeof integer);
    }
    return done && alt_io_append(&column->nulls, &(uint8_t){!known}, 1);
}

static allot_status add(allot_io_table *table, const allot_polygon *outline,
                        const allot_value *values)
{
    store *s = table->state;
    ALT_NEED(!outline || append_geometry(&s->wkb, outline, table->shape, table->heights));
    ALT_NEED(ALT_PUSH(ALT_HEAP, s->ends, s->wkb.count));
    for (int32_t i = 0; i < table->field_count; i++)
        ALT_NEED(
            append_value(&s->columns[i], alt_io_stored_type(table->fields[i].type), values[i]));
    return ALLOT_OK;
}

static allot_status make_frame(allot_io_table *table, const char *crs)
{
    store *s = table->state;
    allot_io_column *columns =
        ALT_ZEROED(&table->writer->arena, allot_io_column, table->field_count + 1);
    ALT_NEED(columns);
    for (int32_t i = 0; i < table->field_count; i++)
        columns[i] = (allot_io_column){table->fields[i], s->columns[i].values.items,
                                       s->columns[i].values.count,
                                       (const uint8_t *)s->columns[i].nulls.items};
    s->frame = (allot_io_frame){.size = sizeof s->frame,
                                .name = table->name,
                                .crs = crs,
                                .count = s->ends.count,
                                .wkb = (const uint8_t *)s->wkb.items,
                                .wkb_ends = table->shape ? s->ends.items : NULL,
                                .columns = columns,
                                .column_count = table->field_count,
                                .shape = table->shape};
    return ALLOT_OK;
}

static allot_status finish(allot_io_writer *writer)
{
    const char *crs = alt_io_system_text(&writer->arena, writer->system);
    ALT_NEED(crs);
    for (int64_t i = 0; i < writer->tables.count; i++)
        ALT_TRY(make_frame(writer->tables.items[i], crs));
    return ALLOT_OK;
}

static void close_stores(allot_io_writer *writer)
{
    for (int64_t t = 0; t < writer->tables.count; t++) {
        store *s = writer->tables.items[t]->state;
        if (!s) continue;
        for (int32_t i = 0; i < writer->tables.items[t]->field_count; i++) {
            free(s->columns[i].values.items);
            free(s->columns[i].nulls.items);
        }
        free(s->wkb.items);
        free(s->ends.items);
    }
}

static const alt_io_backend backend = {start, add, finish, close_stores};
static const alt_io_write_format format = {
    .backend = &backend, .all_layers = true, .has_record = true};

static allot_status prepare(allot_io_writer *writer, const char *only_layer)
{
    if (only_layer) ALT_NEED(writer->only_layer = alt_arena_text(&writer->arena, only_layer));
    ALT_TRY(
        allot_io_writer_record(writer, "format_version", CPLSPrintf("%d", ALT_IO_PLAIN_FORMAT)));
    return allot_io_writer_record(writer, "allot_version", allot_version());
}

allot_status allot_io_frame_writer_new(allot_io *io, const char *only_layer, allot_io_writer **out)
{
    *out = NULL;
    allot_io_writer *writer = malloc(sizeof *writer);
    if (!writer) return alt_io_finish(io, ALLOT_NO_MEMORY);
    *writer = (allot_io_writer){.io = io, .format = &format, .shown = "the result"};
    allot_status status = prepare(writer, only_layer);
    if (status == ALLOT_OK) *out = writer;
    else allot_io_writer_free(writer);
    return alt_io_finish(io, status);
}

const allot_io_frame *allot_io_writer_frame(const allot_io_writer *writer, int32_t index)
{
    if (writer->format != &format || index < 0 || index >= writer->tables.count) return NULL;
    const store *s = writer->tables.items[index]->state;
    return s && s->frame.size ? &s->frame : NULL;
}
