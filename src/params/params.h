// params.h: the tables of parameters, and sets of values for them.
#pragma once
#include "base/context.h"
#include "base/text.h"

typedef struct {
    const char *word, *means;
} alt_synonym;

typedef struct {
    allot_param info;
    const alt_synonym *synonyms; // Other words for a choice's words, ending in {NULL}. May be NULL.
    // Judges a value of text or a list. May be NULL.
    allot_status (*check)(const char *text, alt_error *error);
    // Finds the length or area in one item of a list, and its unit. If NULL, and the row has a
    // unit, it is what leads each item: that before any colon, with commas between items too.
    alt_span (*quantity)(alt_span item, const char **unit);
    bool share; // It may be given in percent, as may any number with no unit that is at most 1.
    bool has_rivals; // Of the rows with this, only one may be set.
} alt_param_row;

// Two rows, of which the first may not be above the second.
typedef struct {
    int32_t low, high;
} alt_bounds;

typedef struct {
    bool set;
    bool by_alias;               // It came under CityEngine's name.
    double number;               // For a choice, the index of its word.
    char *text;                  // Of text or a list.
    char brief[ALT_NUMBER_ROOM]; // Of a number or a choice.
} alt_param_value;

typedef struct {
    const alt_param_row *rows;
    int32_t count;
    const alt_bounds *bounds;
    int32_t bounds_count;
    void (*derive)(alt_param_value *values); // Restates values that depend on others. May be NULL.
    // What allot_params_check() and allot_params_advise() do beyond `bounds`. Either may be NULL.
    allot_status (*check)(allot_context *context, const alt_param_value *values);
    void (*advise)(allot_context *context, const alt_param_value *values);
} alt_table;

struct allot_params {
    allot_allocator allocator;
    allot_scope scope;
    alt_param_value values[]; // One for each row.
};

// A new scope needs a table in a file of its own, and a line in alt_table_of().
extern const alt_table alt_lots_table, alt_streets_table, alt_layout_table, alt_massing_table,
    alt_plan_table, alt_standard_table;
const alt_table *alt_table_of(allot_scope scope);

// ALLOT_BAD_ARGUMENT unless `params` is NULL or of that scope.
allot_status alt_params_expect(alt_error *error, const allot_params *params, allot_scope scope);

static inline bool alt_bounds_contradict(const alt_param_value *low, const alt_param_value *high)
{
    return low->set && high->set && low->number > high->number;
}

// ---- values.c

// Writes, for each row, the value that holds: that of `params`, else that of `weaker`. Either may
// be NULL. The texts are lent.
void alt_params_layer(const alt_table *table, const allot_params *params,
                      const allot_params *weaker, alt_param_value *out);

// The number or choice in `row` if it is set, else the table's default, else NAN.
double alt_value_or_default(const alt_table *table, const alt_param_value *values, int32_t row);
alt_param_value alt_number_value(double number);
