// A holding in several parts, divided as one. Its shares are laid end to end along its parts, and
// each part gets those that fall on it as parameters of its own. A share that reaches from one part
// into the next is two parcels with one lot_number.
#include "base/shares.h"
#include "base/units.h"
#include "base/values.h"
#include "town/holdings.h"

#include <inttypes.h>

// A part that ends within this fraction of a share from that share's end takes no more and no less.
#define NEAR_END 4e-4

typedef struct {
    allot_io_town *town;
    alt_arena arena;
    alt_io_buffer list;
    // Of the holding in hand.
    alt_partition partition;
    alt_parts shares;
    double first_number;
    int64_t split; // How many shares are in several parcels.
} joiner;

// A place along the shares: `used` square metres into share number `share`.
typedef struct {
    int32_t share;
    double used;
} place;

static place advance(const alt_parts *shares, place at, double area)
{
    at.used += area;
    while (at.share < shares->count && at.used >= shares->areas[at.share] * (1 - NEAR_END))
        at.used -= shares->areas[at.share++];
    if (at.share == shares->count || at.used < shares->areas[at.share] * NEAR_END) at.used = 0;
    return at;
}

static double area_of(const allot_io_town *town, int64_t block)
{
    return alt_polygon_area(&allot_blocks_get(town->blocks, block)->outline);
}

// Lists the areas between two places, without the remainder. Returns how many, or -1.
static int32_t list_between(joiner *j, place from, place to, bool *has_remainder)
{
    int32_t count = 0;
    j->list.count = 0;
    for (int32_t i = from.share; i < j->shares.count && i < to.share + (to.used > 0); i++) {
        double area =
            (i == to.share ? to.used : j->shares.areas[i]) - (i == from.share ? from.used : 0);
        *has_remainder = j->shares.ends_with_remainder && i == j->shares.count - 1;
        if (*has_remainder) break;
        if ((count++ > 0 && !alt_io_append_text(&j->list, ",")) ||
            !alt_io_append_number(&j->list, area))
            return -1;
    }
    return count;
}

static allot_status fill_params(joiner *j, place from, place to, allot_params *params)
{
    allot_context *context = j->town->io->context;
    bool has_remainder = false;
    int32_t count = list_between(j, from, to, &has_remainder);
    ALT_NEED(count >= 0);
    bool is_even = count <= 1 || (j->partition.lots > 0 && from.used == 0 && to.used == 0);
    const char *name = has_remainder && count > 0 ? "areas" : is_even ? "lots" : "shares";
    static const char *const rivals[] = {"lots", "shares", "areas"};
    for (int32_t i = 0; i < ALT_COUNT(rivals); i++)
        ALT_TRY(allot_params_set(context, params, rivals[i], NULL));
    if (*name == 'l') ALT_TRY(allot_params_set_number(context, params, name, ALT_MAX(count, 1)));
    else ALT_TRY(allot_params_set(context, params, name, j->list.items));
    if (count == 0) return allot_params_set(context, params, "use", "remainder");
    return allot_params_set_number(context, params, "first_number", j->first_number + from.share);
}

static allot_status give_shares(joiner *j, int64_t block, place from, place to)
{
    allot_context *context = j->town->io->context;
    const allot_params *own = allot_blocks_get(j->town->blocks, block)->params;
    allot_params *params;
    ALT_TRY(own ? allot_params_copy(context, own, &params)
                : allot_params_new(context, ALLOT_SCOPE_LOTS, &params));
    allot_status status = fill_params(j, from, to, params);
    if (status == ALLOT_OK)
        status = allot_blocks_set_params(context, j->town->blocks, block, params);
    allot_params_free(params);
    return status;
}

// A part that ends with a share goes next, if there is one, so that few shares are split.
static allot_status lay_along(joiner *j, int64_t first, int32_t count)
{
    bool *done = ALT_ZEROED(&j->arena, bool, count);
    ALT_NEED(done);
    place at = {0, 0};
    for (int32_t n = 0, last_split = -1; n < count; n++) {
        int32_t next = 0;
        while (done[next]) next++;
        for (int32_t i = next; i < count; i++) {
            place end = advance(&j->shares, at, area_of(j->town, first + i));
            if (done[i] || end.used > 0 || end.share == at.share) continue;
            next = i;
            break;
        }
        done[next] = true;
        place end = n == count - 1 ? (place){j->shares.count, 0}
                                   : advance(&j->shares, at, area_of(j->town, first + next));
        // A speck of a part is a parcel of the share in hand, and takes nothing from it.
        bool is_speck = end.share == at.share && end.used <= at.used;
        int32_t share = ALT_MIN(at.share, j->shares.count - 1);
        ALT_TRY(is_speck ? give_shares(j, first + next, (place){share, 0}, (place){share + 1, 0})
                         : give_shares(j, first + next, at, end));
        bool is_remainder = j->shares.ends_with_remainder && share == j->shares.count - 1;
        if ((is_speck || at.used > 0) && share != last_split && !is_remainder) {
            j->split++;
            last_split = share;
        }
        at = end;
    }
    return ALLOT_OK;
}

static alt_partition partition_in(const allot_params *params)
{
    double lots = 0;
    (void)allot_params_get_number(params, "lots", &lots);
    return (alt_partition){(int32_t)lots, allot_params_get(params, "shares"),
                           allot_params_get(params, "areas")};
}

static alt_partition partition_of(const allot_io_town *town, int64_t block)
{
    alt_partition own = partition_in(allot_blocks_get(town->blocks, block)->params);
    return alt_partition_is_set(&own) ? own : partition_in(town->params[ALLOT_SCOPE_LOTS]);
}

static allot_status join_holding(joiner *j, int64_t first, int32_t count)
{
    allot_io_town *town = j->town;
    double whole = 0, sum;
    for (int32_t i = 0; i < count; i++) whole += area_of(town, first + i);
    if (!alt_partition_fits(&j->partition, whole, &sum)) {
        return alt_io_fail_code(
            town->io, ALLOT_CODE_CONFLICT,
            "%s: areas add up to %s, but the %d parts of %s %" PRId64 " have %s%s", town->path,
            ALT_SHOWN(town->io->context, sum, "m2"), count,
            alt_io_feature_word(town->block_input.layer),
            town->block_origins.items[first].feature->id, ALT_SHOWN(town->io->context, whole, "m2"),
            sum > whole ? "" : ", which leaves no rest");
    }
    alt_arena_reset(&j->arena);
    ALT_TRY(alt_partition_parts(&j->arena, &j->partition, whole, &j->shares));
    const char *number =
        alt_io_block_param(town, allot_blocks_get(town->blocks, first), "first_number");
    if (!number || !allot_io_read_number(number, &j->first_number)) j->first_number = 1;
    return lay_along(j, first, count);
}

static allot_status join_all(joiner *j)
{
    allot_io_town *town = j->town;
    const alt_io_origin *origins = town->block_origins.items;
    int64_t in_parts = 0;
    for (int32_t first = 0, end; first < town->block_origins.count; first = end) {
        const allot_io_feature *feature = origins[first].feature;
        end = first + 1;
        while (feature && end < town->block_origins.count && origins[end].feature &&
               origins[end].feature->id == feature->id &&
               origins[end].feature->values == feature->values)
            end++;
        if (end == first + 1) continue;
        j->partition = partition_of(town, first);
        if (!alt_partition_is_set(&j->partition)) continue;
        in_parts++;
        if (town->parts == ALT_IO_OTHER) ALT_TRY(join_holding(j, first, end - first));
    }
    if (in_parts > 0 && town->parts == ALT_IO_UNSAID)
        alt_io_notice(town->io,
                      "%s: %" PRId64 " %s in several parts, and each part is divided by itself; "
                      "--parts together divides the whole",
                      town->path, in_parts, in_parts > 1 ? "features are" : "feature is");
    if (j->split > 0)
        alt_io_notice(town->io,
                      "%s: %" PRId64 " %s in more than one part of a holding, as parcels with the "
                      "same lot_number",
                      town->path, j->split, j->split > 1 ? "lots lie" : "lot lies");
    return ALLOT_OK;
}

allot_status alt_io_join_parts(allot_io_town *town)
{
    joiner j = {.town = town};
    allot_status status = join_all(&j);
    free(j.list.items);
    alt_arena_free(&j.arena);
    return status;
}
