// The yield table, whose figures are those that `allot stats` prints.
#include "allot_io_check.h"
#include "base/values.h"
#include "sheet/plan.h"

static allot_status add_figures(const allot_yield *yield, allot_units units, int32_t column,
                                alt_arena *arena, alt_io_yield_lines *table)
{
    allot_io_yield_row row;
    for (int32_t i = 0; allot_io_yield_row_at(yield, units, i, &row); i++) {
        if (i == table->count)
            ALT_NEED(ALT_PUSH(arena, *table, (alt_io_yield_line){.label = row.label}));
        if (!*row.text) continue;
        // An area is written as it is on the lots.
        bool area = alt_io_ends_with(row.text, "m2") || alt_io_ends_with(row.text, "ft2");
        const char *text = alt_arena_print(arena, "%.*s%s", (int)strlen(row.text) - area, row.text,
                                           area ? "²" : "");
        ALT_NEED(table->items[i].values[column] = text);
    }
    return ALLOT_OK;
}

static allot_status add_plan(const alt_io_plan *plan, const allot_io_map_options *options,
                             int32_t column, alt_arena *arena, alt_io_yield_lines *table)
{
    allot_io *io = plan->io;
    allot_io_plat_options how = {sizeof how, options->layer, options->streets, .no_standard = true};
    allot_io_plat *plat;
    allot_status status = allot_io_plat_read(io, plan->path, &how, &plat);
    if (status == ALLOT_BAD_GEOMETRY) {
        alt_io_notice(io, "the sheet has no yield table, as %s", allot_context_error(io->context));
        return ALLOT_OK;
    }
    ALT_TRY(status);
    status = add_figures(allot_plat_yield(allot_io_plat_get(plat)), plan->drawing.units, column,
                         arena, table);
    allot_io_plat_free(plat);
    return status;
}

allot_status alt_io_make_yield_table(const alt_io_plan *plans, int32_t count,
                                     const allot_io_map_options *options, alt_arena *arena,
                                     alt_io_yield_lines *out)
{
    for (int32_t i = 0; i < count; i++)
        if (plans[i].scene.has_parcels) ALT_TRY(add_plan(&plans[i], options, i, arena, out));
    int32_t kept = 0;
    for (int32_t row = 0; row < out->count; row++) {
        bool known = false;
        for (int32_t i = 0; i < count; i++) known |= out->items[row].values[i] != NULL;
        if (known) out->items[kept++] = out->items[row];
    }
    out->count = kept;
    return ALLOT_OK;
}
