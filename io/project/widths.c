// Streets that come back from a program that has no fields, as CAD has none, keep the widths and
// the access that they had in the earlier result.
#include "base/sort.h"
#include "base/values.h"
#include "geometry/index.h"
#include "project/load.h"

// A street is known again if it runs along an earlier one: within the first distance, or within
// the second if it has been moved, which it has only if no other street lies there still. In
// metres.
#define UNMOVED 1.0
#define FURTHEST_MOVE 30.0
#define LEAST_COSINE 0.8
enum { MARKS = 5, MOST_NEAR = 64 };

typedef struct {
    const allot_street *old; // May be NULL.
    double distance;
} match;

// The place and the heading at a share of the street's length.
static alt_frame mark_on(const allot_street *street, double share)
{
    const alt_vec *p = street->points;
    double left = 0;
    for (int32_t i = 1; i < street->point_count; i++) left += share * alt_distance(p[i - 1], p[i]);
    int32_t i = 1;
    for (; i + 1 < street->point_count && left >= alt_distance(p[i - 1], p[i]); i++)
        left -= alt_distance(p[i - 1], p[i]);
    alt_vec heading = alt_unit(alt_sub(p[i], p[i - 1]));
    return (alt_frame){alt_step(p[i - 1], heading, left), heading};
}

static match nearest_along(const allot_city *city, alt_vec at, alt_vec heading)
{
    int64_t ids[MOST_NEAR];
    allot_window box = alt_extent_of(at, at, FURTHEST_MOVE);
    int64_t count = allot_city_find(city, ALLOT_LAYER_STREETS, &box, ids, MOST_NEAR);
    match best = {NULL, FURTHEST_MOVE};
    for (int64_t k = 0; k < ALT_MIN(count, MOST_NEAR); k++) {
        const allot_street *old = allot_city_get_street(city, ids[k])->line;
        for (int32_t i = 1; i < old->point_count; i++) {
            alt_vec a = old->points[i - 1], b = old->points[i];
            double distance = sqrt(alt_segment_distance_squared(a, b, at));
            bool along = fabs(alt_dot(alt_unit(alt_sub(b, a)), heading)) >= LEAST_COSINE;
            if (along && distance < best.distance) best = (match){old, distance};
        }
    }
    return best;
}

// An earlier street of the width that most of its marks agree on, if most do. A street that merely
// goes on from the end of another has few marks near that.
static match match_of(const allot_city *city, const allot_street *street)
{
    match marks[MARKS], best = {NULL, 0};
    for (int32_t i = 0; i < MARKS; i++) {
        alt_frame mark = mark_on(street, (i + 0.5) / MARKS);
        marks[i] = nearest_along(city, mark.origin, mark.axis);
    }
    for (int32_t i = 0; i < MARKS; i++) {
        int32_t votes = 0;
        for (int32_t k = 0; marks[i].old && k < MARKS; k++)
            votes += marks[k].old && marks[k].old->width == marks[i].old->width;
        if (2 * votes > MARKS && (!best.old || marks[i].distance < best.distance)) best = marks[i];
    }
    return best;
}

static bool lacks_width(const allot_io_town *town, int32_t index, int32_t field)
{
    return allot_network_street(town->network, index)->width == alt_io_default_width(town) &&
           alt_io_value_is_blank(alt_io_value_of(town->street_origins.items[index].feature, field));
}

static allot_status find_matches(alt_io_loading *l, const allot_io_town *town, match *matches)
{
    alt_keyed *taken = ALT_NEW(&l->arena, alt_keyed, town->street_origins.count);
    ALT_NEED(taken);
    int32_t count = 0;
    for (int32_t i = 0; i < town->street_origins.count; i++) {
        ALT_TRY(alt_io_check_cancel(l->io));
        matches[i] = match_of(l->city, allot_network_street(town->network, i));
        if (matches[i].old) taken[count++] = (alt_keyed){(double)matches[i].old->id, i};
    }
    alt_sort(taken, count);
    for (int32_t first = 0, past = 0; first < count; first = past) {
        bool stays = false;
        for (; past < count && taken[past].key == taken[first].key; past++)
            stays |= matches[taken[past].index].distance <= UNMOVED;
        for (int32_t k = first; stays && k < past; k++)
            if (matches[taken[k].index].distance > UNMOVED) matches[taken[k].index].old = NULL;
    }
    return ALLOT_OK;
}

// Changes `streets`, and counts in `*kept` those that it does.
static allot_status take_widths(alt_io_loading *l, const allot_io_town *town, allot_street *streets,
                                int32_t *kept)
{
    const allot_io_layer *layer = town->street_input.layer;
    int32_t field = alt_io_find_length(layer, town->width_field ? town->width_field : "width");
    bool has_access = allot_io_layer_find(layer, "access") >= 0, any = false;
    for (int32_t i = 0; i < town->street_origins.count; i++) any |= lacks_width(town, i, field);
    if (!any) return ALLOT_OK;
    match *matches = ALT_NEW(&l->arena, match, town->street_origins.count);
    ALT_NEED(matches);
    ALT_TRY(find_matches(l, town, matches));
    // A street that had the default follows the default.
    double usual = alt_io_default_width_in(allot_city_params(l->city, ALLOT_SCOPE_STREETS));
    for (int32_t i = 0; i < town->street_origins.count; i++) {
        const allot_street *old = matches[i].old;
        if (!old || !lacks_width(town, i, field)) continue;
        allot_street was = streets[i];
        if (old->width != usual) {
            streets[i].width = old->width;
            streets[i].flags &= ~(uint32_t)ALLOT_STREET_USUAL_WIDTH;
        }
        if (!has_access) streets[i].flags |= old->flags & ALLOT_STREET_NO_ACCESS;
        *kept += streets[i].width != was.width || streets[i].flags != was.flags;
    }
    return ALLOT_OK;
}

allot_status alt_io_keep_widths(alt_io_loading *l, allot_io_town *town)
{
    int32_t count = town->street_origins.count, kept = 0;
    if (count == 0 || allot_io_layer_find(town->street_input.layer, "highway") >= 0)
        return ALLOT_OK;
    allot_street *streets = ALT_NEW(&l->arena, allot_street, count);
    ALT_NEED(streets);
    for (int32_t i = 0; i < count; i++) streets[i] = *allot_network_street(town->network, i);
    ALT_TRY(take_widths(l, town, streets, &kept));
    if (kept == 0) return ALLOT_OK;
    alt_io_notice(l->io, "%s: %d of its streets have no width, and keep what they had in %s",
                  town->street_input.layer->path, kept, l->source->path);
    return alt_io_replace_streets(town, streets);
}
