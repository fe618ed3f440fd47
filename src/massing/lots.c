#include "massing/lots.h"

#include "params/params.h"

#define WIDEST_STREET 1000

allot_status allot_lots_new(allot_context *context, allot_lots **out)
{
    *out = alt_allocate(&context->allocator, sizeof **out);
    if (!*out) return alt_finish(context, ALLOT_NO_MEMORY);
    **out = (allot_lots){.arena = alt_arena_make(&context->allocator),
                         .checker = alt_worker_make(&context->allocator)};
    return ALLOT_OK;
}

void allot_lots_free(allot_lots *lots)
{
    if (!lots) return;
    for (int32_t i = 0; i < lots->list.count; i++) allot_params_free(lots->list.items[i].params);
    allot_allocator allocator = lots->arena.allocator;
    allot_ground_free(lots->ground);
    alt_arena_free(&lots->arena);
    alt_worker_free(&lots->checker);
    alt_release(&allocator, lots);
}

void allot_lots_set_ground(allot_lots *lots, const allot_ground *ground)
{
    allot_ground *was = lots->ground;
    lots->ground = allot_ground_share(ground);
    allot_ground_free(was);
}

int64_t allot_lots_count(const allot_lots *lots)
{
    return lots->list.count;
}

// Where a neck is too thin to be land, the lot is the largest of the pieces.
static const alt_contour *largest(const alt_contours *contours)
{
    const alt_contour *best = contours->items;
    for (int32_t i = 1; i < contours->count; i++)
        if (alt_polygon_area(&contours->items[i].walks) > alt_polygon_area(&best->walks))
            best = &contours->items[i];
    return best;
}

static allot_status copy_outline(allot_lots *lots, const allot_lot *lot, alt_lot *out)
{
    alt_contours contours;
    ALT_TRY(alt_contours_make(&lots->checker, &lot->outline, &contours));
    const alt_contour *contour = largest(&contours);
    int32_t count = alt_point_count(&contour->walks), rings = contour->walks.ring_count;
    out->walks =
        (allot_polygon){ALT_COPY(&lots->arena, alt_vec, contour->world, count),
                        ALT_COPY(&lots->arena, int32_t, contour->walks.ring_ends, rings), rings};
    out->sources = ALT_COPY(&lots->arena, int32_t, contour->sources, count);
    out->widths = ALT_ZEROED(&lots->arena, double, count);
    ALT_NEED(out->walks.points && out->walks.ring_ends && out->sources && out->widths);
    out->given_edges = alt_point_count(&lot->outline);
    for (int32_t i = 0; lot->street_widths && i < count; i++) {
        out->widths[i] = lot->street_widths[out->sources[i]];
        if (!(out->widths[i] >= 0 && out->widths[i] <= WIDEST_STREET))
            return alt_fail(&lots->checker.error, ALLOT_BAD_ARGUMENT,
                            "a street's width must be from 0 to %d m", WIDEST_STREET);
        if (lot->edge_roles && lot->edge_roles[out->sources[i]] == ALLOT_ROLE_FRONT)
            out->widths[i] = alt_max(out->widths[i], ALT_TOUCH);
    }
    ALT_NEED(ALT_RESERVE(&lots->arena, lots->list, 1));
    return ALLOT_OK;
}

allot_status allot_lots_add(allot_context *context, allot_lots *lots, const allot_lot *lot)
{
    allot_lot own;
    if (!alt_read_sized(lot, ALT_SIZE_THROUGH(allot_lot, starts_with_front), &own, sizeof own))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the lot is NULL, or has no size");
    ALT_TRY(alt_params_expect(&context->error, own.params, ALLOT_SCOPE_MASSING));
    alt_lot made = {.id = own.id,
                    .seed = own.seed ? own.seed : own.id,
                    .kind = own.kind,
                    .starts_with_front = own.starts_with_front,
                    .has_streets = own.street_widths != NULL};
    alt_arena_reset(&lots->checker.arena);
    alt_arena_reset(&lots->checker.scratch);
    allot_status status = copy_outline(lots, &own, &made);
    if (status != ALLOT_OK) {
        context->error = lots->checker.error;
        return alt_finish(context, status);
    }
    ALT_TRY(allot_params_copy(context, own.params, &made.params));
    lots->list.items[lots->list.count++] = made;
    return ALLOT_OK;
}

allot_status allot_lots_add_parcel(allot_context *context, allot_lots *lots,
                                   const allot_parcel *parcel, const allot_params *params)
{
    if (!parcel) return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the parcel is NULL");
    allot_lot lot = {.size = sizeof lot,
                     .outline = parcel->outline,
                     .street_widths = parcel->street_widths,
                     .edge_roles = parcel->edge_roles,
                     .params = params,
                     .id = parcel->id,
                     .seed = parcel->seed,
                     .kind = parcel->kind,
                     .starts_with_front = true};
    return allot_lots_add(context, lots, &lot);
}
