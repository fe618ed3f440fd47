#include "base/shares.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

// Areas that miss the whole by less than this share are stretched to fill it. It is half the
// precision that is promised, and the cuts have the other half.
#define SLACK 5e-4
// Percentages may miss 100 by this share, as three of 33.3% do.
#define PERCENT_SLACK 5e-3
// Beyond these, sums and ratios would lose the smaller parts.
#define LEAST_ITEM 1e-9
#define MOST_ITEM 1e15

typedef struct {
    alt_span text;
    double value;     // 0 for the rest.
    bool is_fraction; // Of the whole, as 25% and 1/4 are.
} item;

static bool read_share(item *it)
{
    alt_span below = it->text, above = alt_span_next(&below, '/');
    double divisor = 1;
    if (memchr(it->text.start, '/', it->text.length)) {
        it->is_fraction = true;
        if (!alt_read_number(below, "", &divisor) || divisor <= 0) return false;
    }
    it->is_fraction |= memchr(above.start, '%', above.length) != NULL;
    if (!alt_read_number(above, "share", &it->value)) return false;
    it->value /= divisor;
    return true;
}

// Takes an item off the front of `*list`, and leaves that NULL after the last.
static bool read_item(const char **list, bool are_areas, item *it)
{
    size_t length = strcspn(*list, ",;");
    *it = (item){.text = alt_span_trim((alt_span){*list, length})};
    *list = (*list)[length] ? *list + length + 1 : NULL;
    if (alt_same_word(it->text, "rest")) return true;
    return (are_areas ? alt_read_number(it->text, "m2", &it->value) : read_share(it)) &&
           it->value >= LEAST_ITEM && it->value <= MOST_ITEM;
}

typedef struct {
    double sum;
    int32_t count, rests, fractions;
    alt_span fault; // The first item that could not be read, if `start` is set.
} totals;

static totals add_up(const char *list, bool are_areas)
{
    totals t = {0};
    for (item it; list && !t.fault.start; t.count++) {
        if (!read_item(&list, are_areas, &it)) t.fault = it.text;
        t.sum += it.value;
        t.rests += it.value == 0;
        t.fractions += it.is_fraction;
    }
    return t;
}

static allot_status check_items(const totals *t, const char *name, const char *example,
                                alt_error *error)
{
    if (t->fault.start)
        return alt_fail_code(error, ALLOT_CODE_BAD_VALUE,
                             "%s must be numbers above 0, such as %s, and \"%.*s\" is none", name,
                             example, t->fault.length < 40 ? (int)t->fault.length : 40,
                             t->fault.start);
    if (t->count <= ALT_MOST_SHARES) return ALLOT_OK;
    return alt_fail_code(error, ALLOT_CODE_BAD_VALUE, "%s has %d items, and the limit is %d", name,
                         t->count, ALT_MOST_SHARES);
}

allot_status alt_areas_check(const char *text, alt_error *error)
{
    totals t = add_up(text, true);
    return check_items(&t, "areas", "1500,2000,rest", error);
}

allot_status alt_shares_check(const char *text, alt_error *error)
{
    totals t = add_up(text, false);
    ALT_TRY(check_items(&t, "shares", "2,1,1 or 1/2,30%,rest", error));
    if (t.count < 2)
        return alt_fail_code(error, ALLOT_CODE_BAD_VALUE,
                             "shares must be two or more, such as 2,1,1");
    if (t.fractions + t.rests == 0) return ALLOT_OK;
    if (t.fractions + t.rests < t.count)
        return alt_fail_code(error, ALLOT_CODE_BAD_VALUE,
                             "shares must all be plain numbers, such as 2,1,1, or all be parts of "
                             "the whole, such as 1/2,30%%,rest");
    if (t.rests ? t.sum < 1 - SLACK : fabs(t.sum - 1) <= PERCENT_SLACK) return ALLOT_OK;
    char sum[ALT_NUMBER_ROOM];
    alt_write_number(round(1000 * t.sum) / 10, sum);
    return alt_fail_code(error, ALLOT_CODE_BAD_VALUE, "shares add up to %s%%, %s", sum,
                         t.rests     ? "which leaves no rest"
                         : t.sum < 1 ? "and not to 100%; end them with \"rest\""
                                     : "which is over 100%");
}

int32_t alt_partition_count(const alt_partition *partition)
{
    if (partition->areas) return add_up(partition->areas, true).count;
    return partition->shares ? add_up(partition->shares, false).count : partition->lots;
}

bool alt_partition_fits(const alt_partition *partition, double whole, double *sum)
{
    totals t = add_up(partition->areas, true);
    *sum = t.sum;
    return !partition->areas || t.sum <= whole * (t.rests ? 1 - SLACK : 1 + SLACK);
}

allot_status alt_partition_parts(alt_arena *arena, const alt_partition *partition, double whole,
                                 alt_parts *out)
{
    double sum;
    if (!alt_partition_fits(partition, whole, &sum)) return ALLOT_FAILED;
    bool are_areas = partition->areas != NULL;
    const char *list = are_areas ? partition->areas : partition->shares;
    totals t =
        list ? add_up(list, are_areas) : (totals){0, partition->lots, partition->lots, 0, {0}};
    *out = (alt_parts){ALT_NEW(arena, double, t.count + 1), t.count,
                       are_areas && !t.rests && t.sum < whole * (1 - SLACK)};
    ALT_NEED(out->areas);
    t.rests += out->ends_with_remainder;
    out->count += out->ends_with_remainder;
    double scale = !t.rests ? whole / t.sum : are_areas ? 1 : whole;
    for (int32_t i = 0; i < out->count; i++) {
        item it = {0};
        if (list) (void)read_item(&list, are_areas, &it);
        out->areas[i] = it.value > 0 ? scale * it.value : (whole - scale * t.sum) / t.rests;
    }
    return ALLOT_OK;
}
