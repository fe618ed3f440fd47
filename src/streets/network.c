#include "streets/network.h"

#include "geometry/contour.h"

#include <string.h>

// How far the straight pieces may stray from a curve, in metres.
#define FLATNESS 0.04
#define WIDEST_STREET 1e4

allot_status allot_network_new(allot_context *context, allot_network **out)
{
    *out = alt_allocate(&context->allocator, sizeof **out);
    if (!*out) return alt_finish(context, ALLOT_NO_MEMORY);
    **out = (allot_network){.arena = alt_arena_make(&context->allocator),
                            .worker = alt_worker_make(&context->allocator)};
    return ALLOT_OK;
}

void allot_network_free(allot_network *network)
{
    if (!network) return;
    alt_worker_free(&network->worker);
    alt_arena_free(&network->arena);
    alt_release(&network->arena.allocator, network);
}

int64_t allot_network_street_count(const allot_network *network)
{
    return network->streets.count;
}

const allot_street *allot_network_street(const allot_network *network, int64_t index)
{
    return index >= 0 && index < network->streets.count ? network->streets.items[index] : NULL;
}

allot_status alt_street_check(alt_error *error, const allot_street *street)
{
    if (street->point_count < 0 || (street->point_count > 0 && !street->points))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the street has no points");
    if (!(street->width >= 0 && street->width <= WIDEST_STREET))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the street's width is %g, not from 0 to %g m",
                        street->width, WIDEST_STREET);
    if (street->flags & ALLOT_STREET_BEZIER && street->point_count % 3 != 1)
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "a Bezier street needs 3n + 1 points, not %d",
                        street->point_count);
    bool has_length = false;
    for (int32_t i = 0; i < street->point_count; i++) {
        alt_vec p = street->points[i];
        if (!alt_in_range(p))
            return alt_fail(error, ALLOT_BAD_GEOMETRY,
                            "a coordinate is out of range at (%.10g, %.10g)", p.x, p.y);
        has_length = has_length || alt_distance(p, street->points[0]) > ALT_TOUCH;
    }
    return has_length ? ALLOT_OK : alt_fail(error, ALLOT_BAD_GEOMETRY, "the street has no length");
}

static alt_vec mix(alt_vec a, double of_a, alt_vec b, double of_b)
{
    return alt_add(alt_scale(a, of_a), alt_scale(b, of_b));
}

// A chord over a step h of the parameter strays by at most h^2 / 8 times the second derivative, and
// that is at most 6 times the controls' greatest second difference. The count is rounded up.
int32_t alt_curve_steps(const alt_vec *c)
{
    double bend = alt_max(alt_distance(alt_add(c[0], c[2]), alt_scale(c[1], 2)),
                          alt_distance(alt_add(c[1], c[3]), alt_scale(c[2], 2)));
    return (int32_t)alt_max(1, sqrt(0.75 * bend / FLATNESS) + 0.999);
}

// Every sum is symmetric, so that the curve drawn backwards gives the very same points.
allot_status alt_curve_flatten(alt_arena *arena, const alt_vec *c, alt_points *out)
{
    int32_t steps = alt_curve_steps(c);
    for (int32_t i = 1; i < steps; i++) {
        double t = (double)i / steps, s = (double)(steps - i) / steps;
        alt_vec p = alt_add(mix(c[0], s * s * s, c[3], t * t * t),
                            mix(c[1], 3 * (s * t) * s, c[2], 3 * (s * t) * t));
        ALT_NEED(ALT_PUSH(arena, *out, p));
    }
    ALT_NEED(ALT_PUSH(arena, *out, c[3]));
    return ALLOT_OK;
}

static allot_status keep_street(allot_network *network, allot_street street)
{
    if (street.flags & ALLOT_STREET_BEZIER) {
        alt_arena *arena = &network->worker.arena;
        alt_arena_reset(arena);
        alt_points flat = {0};
        ALT_NEED(ALT_PUSH(arena, flat, street.points[0]));
        for (int32_t i = 0; i + 3 < street.point_count; i += 3)
            ALT_TRY(alt_curve_flatten(arena, street.points + i, &flat));
        street.points = flat.items;
        street.point_count = flat.count;
        street.flags &= ~(uint32_t)ALLOT_STREET_BEZIER;
    }
    street.size = sizeof street;
    street.points = ALT_COPY(&network->arena, alt_vec, street.points, street.point_count);
    if (street.id == 0) street.id = network->highest_id + 1;
    allot_street *kept = ALT_COPY(&network->arena, allot_street, &street, 1);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    ALT_NEED(street.points && kept && ALT_PUSH(&network->arena, network->streets, kept));
    if (street.id > network->highest_id) network->highest_id = street.id;
    return ALLOT_OK;
}

allot_status allot_network_add_street(allot_context *context, allot_network *network,
                                      const allot_street *street)
{
    allot_street given;
    if (!alt_read_sized(street, ALT_SIZE_THROUGH(allot_street, id), &given, sizeof given))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the street's size is not set");
    ALT_TRY(alt_street_check(&context->error, &given));
    if (given.id == 0 && network->highest_id == INT64_MAX)
        return alt_fail(&context->error, ALLOT_TOO_LARGE, "no street id is left");
    return alt_finish(context, keep_street(network, given));
}

static allot_status keep_contours(alt_arena *arena, const alt_contours *contours,
                                  const char *resource, alt_land *list)
{
    allot_edge edge = {0};
    if (resource) {
        edge.resource = ALT_COPY(arena, char, resource, strlen(resource) + 1);
        ALT_NEED(edge.resource);
    }
    alt_border outline = {0};
    for (int32_t c = 0; c < contours->count; c++) {
        const alt_contour *contour = &contours->items[c];
        for (int32_t r = 0, i = 0; r < contour->walks.ring_count; r++) {
            for (; i < contour->walks.ring_ends[r]; i++)
                ALT_TRY(alt_border_add(arena, &outline, contour->world[i], edge));
            ALT_TRY(alt_border_close(arena, &outline));
        }
    }
    ALT_NEED(ALT_PUSH(arena, *list, outline));
    return ALLOT_OK;
}

static allot_status add_polygon(allot_context *context, allot_network *network,
                                const allot_polygon *polygon, const char *resource, alt_land *list)
{
    alt_arena_reset(&network->worker.arena);
    alt_contours contours;
    allot_status status = alt_contours_make(&network->worker, polygon, &contours);
    if (status == ALLOT_OK) status = keep_contours(&network->arena, &contours, resource, list);
    else context->error = network->worker.error;
    return alt_finish(context, status);
}

allot_status allot_network_add_boundary(allot_context *context, allot_network *network,
                                        const allot_polygon *boundary)
{
    return add_polygon(context, network, boundary, NULL, &network->boundaries);
}

allot_status allot_network_add_exclusion(allot_context *context, allot_network *network,
                                         const allot_polygon *land, const char *resource)
{
    return add_polygon(context, network, land, resource, &network->exclusions);
}

allot_status allot_network_add_building(allot_context *context, allot_network *network,
                                        const allot_polygon *footprint)
{
    return add_polygon(context, network, footprint, NULL, &network->buildings);
}
