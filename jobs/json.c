// A summary as JSON. Jansson passes a NULL value on as a failure, so one test of the whole tells
// whether any part could not be made.
#include "allot_jobs.h"

#include "base/job.h"

#include <jansson.h>
#include <math.h>

enum { DIGITS = 9 }; // Significant ones: a millimetre in a thousand kilometres.

// Both take their arguments over, and give NULL if there is no memory.
static json_t *with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) == 0) return object;
    json_decref(object);
    return NULL;
}

static json_t *appended(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) == 0) return array;
    json_decref(array);
    return NULL;
}

static json_t *distribution(allot_distribution d)
{
    return json_pack("{sfsfsfsfsfsfsf}", "mean", d.mean, "sd", d.deviation, "min", d.least, "q1",
                     d.lower_quartile, "median", d.median, "q3", d.upper_quartile, "max", d.most);
}

static json_t *measures(const allot_distribution *all)
{
    json_t *object = json_object();
    for (allot_measure m = 0; allot_measure_name(m); m++)
        object = with(object, allot_measure_name(m), distribution(all[m]));
    return object;
}

static json_t *compared_measures(const allot_summary *s)
{
    json_t *object = json_object();
    for (allot_measure m = 0; allot_measure_name(m); m++) {
        allot_distance d = s->distances[m];
        object = with(object, allot_measure_name(m),
                      json_pack("{sososfsfsf}", "a", distribution(s->measures[m]), "b",
                                distribution(s->second_measures[m]), "gap", d.gap, "ks", d.ks,
                                "wasserstein", d.wasserstein));
    }
    return object;
}

static json_t *by_block(const allot_summary *s)
{
    json_t *rows = json_array();
    for (int64_t b = 0; b < s->blocks; b++)
        rows = appended(rows, json_pack("{sIsIso}", "block_id", (json_int_t)s->block_ids[b],
                                        "parcels", (json_int_t)s->block_measures[b]->count,
                                        "measures", measures(s->block_measures[b])));
    return rows;
}

static json_t *number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *yield(const allot_yield *figures)
{
    json_t *object = json_object();
    allot_io_yield_row row;
    for (int32_t i = 0; allot_io_yield_row_at(figures, ALLOT_UNITS_METRES, i, &row); i++)
        if (*row.text)
            object = with(object, row.name,
                          row.value == floor(row.value) ? json_integer((json_int_t)row.value)
                                                        : json_real(row.value));
    return object;
}

static json_t *plans(const allot_summary *s)
{
    json_t *rows = json_array();
    for (int32_t p = 0; p < s->plan_count; p++)
        rows = appended(
            rows, with(yield(s->plans[p]), "breach_count", json_integer(s->plan_breaches[p])));
    return rows;
}

static json_t *breach(const allot_breach *b, allot_point place, allot_units units)
{
    allot_io_breach_words words;
    allot_io_describe_breach(b, units, &words);
    json_t *object = json_pack("{sssososssososs}", "rule", b->rule, "value", number(b->value),
                               "limit", number(b->limit), "unit", b->unit, "x", number(place.x),
                               "y", number(place.y), "text", words.sentence);
    const char *key = b->layer == ALLOT_LAYER_STREETS  ? "street_id"
                      : b->layer == ALLOT_LAYER_BLOCKS ? "block_id"
                                                       : "parcel_id";
    if (b->id || b->parcel) object = with(object, key, json_integer(b->id));
    return b->other_id ? with(object, "other_id", json_integer(b->other_id)) : object;
}

static json_t *with_check(json_t *object, const allot_summary *s, allot_units units)
{
    json_t *counts = json_object(), *checked = json_array(), *unchecked = json_object();
    json_t *list = json_array();
    const allot_rule *rule;
    for (int32_t i = 0; (rule = allot_check_rule(s->check, i)); i++) {
        if (rule->breaches > 0) counts = with(counts, rule->name, json_integer(rule->breaches));
        if (rule->lack)
            unchecked = with(unchecked, rule->name, json_string(allot_io_lack_text(rule->lack)));
        else checked = appended(checked, json_string(rule->name));
    }
    for (int64_t i = 0; i < s->breach_count; i++)
        list = appended(list, breach(allot_check_breach(s->check, i), s->breach_places[i], units));
    object = with(with(object, "breaches", counts), "checked", checked);
    return with(with(object, "unchecked", unchecked), "breach_list", list);
}

static json_t *whole(const allot_io *io, const allot_summary *s)
{
    json_t *object = json_object(), *notes = json_array(), *stages = json_object();
    const char *name;
    allot_value v;
    double seconds;
    for (int32_t i = 0; allot_summary_figure(s, i, &name, &v); i++)
        object = with(object, name,
                      v.type == ALLOT_TYPE_REAL ? json_real(v.real) : json_integer(v.integer));
    if (s->measures)
        object =
            with(object, "measures", s->distances ? compared_measures(s) : measures(s->measures));
    if (s->block_ids) object = with(object, "by_block", by_block(s));
    if (s->yield) object = with(object, "yield", yield(s->yield));
    if (s->plans) object = with(object, "plans", plans(s));
    if (s->check) object = with_check(object, s, allot_context_units(io->context));
    object = with(object, "skipped", json_integer(s->skipped));
    object = with(object, "repaired", json_integer(s->repaired));
    for (int32_t i = 0; allot_io_note(io, i); i++)
        notes = appended(notes, json_string(allot_io_note(io, i)));
    for (int32_t i = 0; allot_summary_stage(s, i, &name, &seconds); i++)
        stages = with(stages, name, json_real(seconds));
    return with(with(object, "notes", notes), "seconds", stages);
}

allot_status allot_summary_json(allot_io *io, const allot_summary *summary, char **out)
{
    json_t *object = whole(io, summary);
    *out = object ? json_dumps(object, JSON_REAL_PRECISION(DIGITS)) : NULL;
    json_decref(object);
    return alt_io_finish(io, *out ? ALLOT_OK : ALLOT_NO_MEMORY);
}
