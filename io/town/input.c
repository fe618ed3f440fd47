// The ids of streets and blocks.
#include "base/values.h"
#include "town/town.h"

#include <inttypes.h>

// Leaves room to count on from the highest.
#define HIGHEST_ID (INT64_C(1) << 62)

typedef struct {
    int64_t id, index;
} claim;

static int compare(const void *a, const void *b)
{
    const claim *p = a, *q = b;
    if (p->id != q->id) return p->id > q->id ? 1 : -1;
    return (p->index > q->index) - (p->index < q->index);
}

int32_t alt_io_absorb(alt_io_input *input, const char *name)
{
    int32_t field = allot_io_layer_find(input->layer, name);
    if (field >= 0) input->absorbed[field] = true;
    return field;
}

// The first feature to claim a number keeps it. Counts in `*refused` those that cannot.
static allot_status grant_ids(alt_io_input *input, int32_t field, int64_t *refused)
{
    const alt_io_features *features = &input->layer->features;
    claim *claims = calloc((size_t)features->count, sizeof *claims);
    ALT_NEED(claims);
    int64_t count = 0;
    for (int64_t i = 0; i < features->count; i++) {
        allot_value value = features->items[i].values[field];
        int64_t id;
        if (alt_io_value_integer(value, &id) && id > 0 && id < HIGHEST_ID)
            claims[count++] = (claim){id, i};
        else *refused += !alt_io_value_is_blank(value);
    }
    qsort(claims, (size_t)count, sizeof *claims, compare);
    for (int64_t i = 0; i < count; i++) {
        if (i > 0 && claims[i].id == claims[i - 1].id) ++*refused;
        else input->ids[claims[i].index] = claims[i].id;
    }
    free(claims);
    return ALLOT_OK;
}

allot_status alt_io_input_make(allot_io_town *town, allot_io_layer *layer, const char *id_field,
                               alt_io_input *out)
{
    int64_t count = layer->features.count, refused = 0, highest = 0;
    *out = (alt_io_input){layer, ALT_ZEROED(&town->arena, bool, layer->field_count),
                          ALT_ZEROED(&town->arena, int64_t, count)};
    ALT_NEED(out->absorbed && out->ids);
    int32_t field = alt_io_absorb(out, id_field);
    if (field >= 0) ALT_TRY(grant_ids(out, field, &refused));
    if (refused) {
        out->absorbed[field] = false;
        alt_io_notice(town->io,
                      "%s: %" PRId64 " values of %s are repeated or are no positive whole "
                      "numbers, and were given new ones",
                      layer->path, refused, id_field);
    }
    for (int64_t i = 0; i < count; i++) highest = ALT_MAX(highest, out->ids[i]);
    for (int64_t i = 0; i < count; i++)
        if (out->ids[i] == 0) out->ids[i] = ++highest;
    return ALLOT_OK;
}
