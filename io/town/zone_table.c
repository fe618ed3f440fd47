// A table from the codes of zones to parameters.
#include "base/values.h"
#include "town/holdings.h"
#include "town/places.h"

#include <cpl_string.h>
#include <inttypes.h>

enum { LIST_ROOM = 200 };

typedef struct {
    allot_io_layer *table, *layer;
    int32_t field; // That of `layer` with the codes. In `table` they come first.
} lookup;

// Letter case and the spaces round a code do not count. A number is the same however it is written.
static bool same_code(allot_value code, allot_value cell)
{
    if (alt_io_value_is_blank(code) || alt_io_value_is_blank(cell)) return false;
    double a, b;
    if (code.type != ALLOT_TYPE_TEXT)
        return allot_io_value_number(code, &a) && allot_io_value_number(cell, &b) && a == b;
    alt_span own = alt_span_trim(alt_span_of(code.text)),
             other = alt_span_trim(alt_span_of(cell.text));
    return own.length == other.length && EQUALN(own.start, other.start, own.length);
}

// The first, or -1.
static int32_t row_of(const lookup *l, allot_value code)
{
    for (int32_t r = 0; r < l->table->features.count; r++)
        if (same_code(code, l->table->features.items[r].values[0])) return r;
    return -1;
}

static int64_t count_found(const lookup *l)
{
    int64_t count = 0;
    for (int32_t i = 0; i < l->layer->features.count; i++)
        count += row_of(l, l->layer->features.items[i].values[l->field]) >= 0;
    return count;
}

// The first column holds the codes. They are looked for in the field of its name, and else in the
// field that has most of them.
static allot_status find_codes(lookup *l)
{
    const char *name = l->table->fields[0].name;
    l->field = allot_io_layer_find(l->layer, name);
    if (l->field >= 0) return ALLOT_OK;
    int64_t most = 0;
    for (lookup other = {l->table, l->layer, 0}; other.field < l->layer->field_count;
         other.field++) {
        int64_t found = count_found(&other);
        if (found > most) l->field = other.field;
        most = ALT_MAX(most, found);
    }
    if (most == 0)
        return alt_io_fail(l->table->io, ALLOT_BAD_FILE,
                           "%s: its first column, %s, must hold the zones' codes, but no field of "
                           "%s has that name or those codes",
                           l->table->path, name, l->layer->path);
    alt_io_notice(l->table->io,
                  "%s: the codes are looked up from the field %s of %s; name the table's first "
                  "column after another field to use that",
                  l->table->path, l->layer->fields[l->field].name, l->layer->path);
    return ALLOT_OK;
}

static void add_to_list(char list[LIST_ROOM], const char *word)
{
    const char *item = CPLSPrintf("\"%.40s\"", word);
    if (strstr(list, item) || strstr(list, "...")) return;
    bool fits = strlen(list) + strlen(item) + sizeof ", , ..." < LIST_ROOM;
    if (*list) CPLStrlcat(list, ", ", LIST_ROOM);
    CPLStrlcat(list, fits ? item : "...", LIST_ROOM);
}

static allot_status check_table(const lookup *l, allot_scope scope)
{
    const allot_io_layer *table = l->table;
    char unused[LIST_ROOM] = "";
    bool any = false;
    for (int32_t i = 1; i < table->field_count; i++) {
        bool is_param = alt_io_param_of_field(scope, table->fields[i].name) != NULL;
        if (!is_param) add_to_list(unused, table->fields[i].name);
        any |= is_param;
    }
    if (!any)
        return alt_io_fail(table->io, ALLOT_BAD_FILE,
                           "%s has no column named after a parameter, such as area_min",
                           table->path);
    if (*unused)
        alt_io_notice_code(table->io, ALLOT_NOTE_NOT_USED,
                           "%s: these columns are no parameters of lots, and are not used: %s",
                           table->path, unused);
    for (int32_t r = 0; r < table->features.count; r++) {
        const allot_io_feature *row = &table->features.items[r];
        int32_t first = row_of(l, row->values[0]);
        if (first >= 0 && first != r)
            return alt_io_fail(
                table->io, ALLOT_BAD_FILE,
                "%s: lines %" PRId64 " and %" PRId64 " have the same code, \"%.40s\"", table->path,
                table->features.items[first].id, row->id, row->values[0].text);
    }
    return ALLOT_OK;
}

static allot_status hand_down_rows(const lookup *l, allot_params *const *rows,
                                   allot_params **params)
{
    allot_io *io = l->table->io;
    char unknown[LIST_ROOM] = "", room[ALLOT_IO_NUMBER_ROOM];
    for (int32_t i = 0; i < l->layer->features.count; i++) {
        allot_value code = l->layer->features.items[i].values[l->field];
        int32_t row = row_of(l, code);
        if (row < 0) add_to_list(unknown, allot_io_value_text(code, room));
        else if (params[i]) ALT_TRY(allot_params_inherit(io->context, params[i], rows[row]));
        else ALT_TRY(allot_params_copy(io->context, rows[row], &params[i]));
        ALT_TRY(alt_io_check_cancel(io));
    }
    if (*unknown)
        alt_io_notice_code(io, ALLOT_NOTE_NOT_COVERED,
                           "%s has no line for these codes of %s, which so set nothing: %s",
                           l->table->path, l->layer->path, unknown);
    return ALLOT_OK;
}

allot_status alt_io_look_up_zones(allot_io_layer *table, allot_io_layer *layer, allot_scope scope,
                                  allot_params **params)
{
    lookup l = {table, layer, -1};
    ALT_TRY(check_table(&l, scope));
    ALT_TRY(find_codes(&l));
    allot_params **rows = ALT_ZEROED(&table->arena, allot_params *, table->features.count);
    ALT_NEED(rows);
    // The codes set nothing, even if their column is called "type" or "use".
    const char *name = table->fields[0].name;
    table->fields[0].name = "";
    allot_status status = alt_io_layer_params(table, scope, rows);
    table->fields[0].name = name;
    if (status == ALLOT_OK) status = hand_down_rows(&l, rows, params);
    for (int32_t r = 0; r < table->features.count; r++) allot_params_free(rows[r]);
    return status;
}
