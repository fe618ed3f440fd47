// The standard that parameters for making lots, buildings or a plan amount to.
#include "params/standard.h"
#include "allot_check.h"

#include <string.h>

// NULL if `values`, of the scope's table, do not set the rule.
static const char *value_for(allot_scope scope, const alt_param_value *values, alt_ask row)
{
    const alt_table *table = alt_table_of(scope);
    if (scope == ALLOT_SCOPE_STREETS && row == ALT_ASK_STREET_WIDTH) return NULL;
    // A layout's areas and patterns are those of plots, which reach to the centre lines.
    if (scope == ALLOT_SCOPE_LAYOUT) return NULL;
    for (int32_t i = 0; i < table->count; i++) {
        const allot_param *info = &table->rows[i].info;
        if (!alt_same_word(alt_span_of(info->name), alt_standard_table.rows[row].info.name))
            continue;
        const char *usual = scope == ALLOT_SCOPE_PLAN ? info->default_value : NULL;
        // The usual grade comes with a terrain, and means nothing to a plan on level land.
        if (usual && (row == ALT_ASK_GRADE_MAX || row == ALT_ASK_CUT_MAX))
            return values[i].set && strcmp(values[i].brief, usual) != 0 ? values[i].brief : NULL;
        return values[i].set ? values[i].brief : usual;
    }
    return NULL;
}

static allot_status fill(allot_context *context, const allot_params *params, allot_params *taken)
{
    const alt_table *table = alt_table_of(params->scope);
    alt_param_value *values =
        alt_allocate(&context->allocator, (size_t)table->count * sizeof *values);
    if (!values) return alt_finish(context, ALLOT_NO_MEMORY);
    alt_params_layer(table, params, NULL, values);
    allot_status status = ALLOT_OK;
    for (alt_ask row = 0; status == ALLOT_OK && row < ALT_ASKS; row++) {
        const char *value = value_for(params->scope, values, row);
        if (value)
            status =
                allot_params_set(context, taken, alt_standard_table.rows[row].info.name, value);
    }
    alt_release(&context->allocator, values);
    return status;
}

allot_status allot_standard_take(allot_context *context, allot_params *standard,
                                 const allot_params *params)
{
    if (!standard) return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the standard is NULL");
    ALT_TRY(alt_params_expect(&context->error, standard, ALLOT_SCOPE_STANDARD));
    if (!params) return ALLOT_OK;
    allot_params *taken;
    ALT_TRY(allot_params_new(context, ALLOT_SCOPE_STANDARD, &taken));
    allot_status status = fill(context, params, taken);
    if (status == ALLOT_OK) status = allot_params_inherit(context, standard, taken);
    allot_params_free(taken);
    return status;
}

bool allot_standard_has_limits(const allot_params *standard)
{
    if (!standard || standard->scope != ALLOT_SCOPE_STANDARD) return false;
    for (alt_ask row = 0; row < ALT_ASKS; row++)
        if (standard->values[row].set && alt_ask_is_limit(row)) return true;
    return false;
}
