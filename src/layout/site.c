#include "layout/site.h"

#include "base/units.h"

allot_status allot_site_new(allot_context *context, allot_site **out)
{
    alt_arena arena = alt_arena_make(&context->allocator);
    *out = ALT_ZEROED(&arena, allot_site, 1);
    if (!*out) return alt_finish(context, ALLOT_NO_MEMORY);
    (*out)->arena = arena;
    return ALLOT_OK;
}

void allot_site_free(allot_site *site)
{
    if (site) alt_arena_free(&site->arena);
}

static allot_status add_contours(allot_site *site, const allot_site_part *part,
                                 allot_site_kind kind, const alt_contours *contours)
{
    int32_t item = site->lines.count;
    for (int32_t i = 0; i < contours->count; i++) {
        const alt_contour *c = &contours->items[i];
        for (int32_t r = 0; r < c->walks.ring_count; r++) {
            int32_t start = alt_ring_start(&c->walks, r), count = alt_ring_size(&c->walks, r);
            alt_vec *points = ALT_NEW(&site->arena, alt_vec, count + 1);
            ALT_NEED(points);
            for (int32_t k = 0; k <= count; k++) points[k] = c->world[start + k % count];
            ALT_NEED(ALT_PUSH(&site->arena, site->lines,
                              (alt_site_line){kind, points, count + 1, item, part}));
        }
    }
    return ALLOT_OK;
}

// Dissolving districts into one outline often leaves these, and no street should run down them.
static void note_cracks(allot_context *context, const allot_polygon *given,
                        const alt_contours *contours)
{
    double lost = alt_polygon_length(given);
    for (int32_t i = 0; i < contours->count; i++)
        lost -= alt_polygon_length(&contours->items[i].walks);
    if (lost > 1)
        alt_notice(context,
                   "an outline had %s of cracks and spikes of no width, which were left out",
                   ALT_SHOWN(context, round(lost / 2), "m"));
}

// Makes the part's shape and text the site's own.
static allot_status own_part(allot_site *site, allot_site_part *part)
{
    if (part->lineage) ALT_NEED(part->lineage = alt_arena_text(&site->arena, part->lineage));
    if (part->resource) ALT_NEED(part->resource = alt_arena_text(&site->arena, part->resource));
    return alt_polygon_copy(&site->arena, &part->shape, &part->shape);
}

static allot_status add_polygon(allot_context *context, allot_site *site, alt_worker *worker,
                                allot_site_part *part)
{
    alt_contours contours;
    allot_status status = alt_contours_make(worker, &part->shape, &contours);
    if (status != ALLOT_OK) context->error = worker->error;
    ALT_TRY(status);
    ALT_TRY(own_part(site, part));
    bool is_plot = part->kind == ALLOT_SITE_PLOT;
    ALT_TRY(add_contours(site, part, is_plot ? ALLOT_SITE_LAND : part->kind, &contours));
    if (is_plot && part->park) ALT_TRY(add_contours(site, part, ALLOT_SITE_PARK, &contours));
    if ((is_plot || part->kind == ALLOT_SITE_LAND) && !site->has_land && contours.count > 0) {
        site->frame = contours.items[0].frame;
        site->has_land = true;
    }
    site->has_plots |= is_plot;
    note_cracks(context, &part->shape, &contours);
    return ALLOT_OK;
}

static bool is_points(allot_site_kind kind)
{
    return kind == ALLOT_SITE_CORNERS || kind == ALLOT_SITE_ENTRANCE;
}

static allot_status check_line(alt_error *error, const allot_site_part *part)
{
    const allot_polygon *line = &part->shape;
    int32_t count = line->points && line->ring_ends && line->ring_count == 1 ? *line->ring_ends : 0;
    if (part->flags & ALLOT_STREET_BEZIER)
        return alt_fail(
            error, ALLOT_BAD_ARGUMENT,
            "a site takes streets of straight pieces; allot_network_street() gives them");
    if (!(part->width >= 0 && part->width <= 2000) || part->level < 0)
        return alt_fail(error, ALLOT_BAD_ARGUMENT,
                        "a street's width must be from 0 to 2000 m, and its level 0 or more");
    if (count < (is_points(part->kind) ? 1 : 2))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "a line needs two points");
    if (count > ALT_MOST_POINTS)
        return alt_fail(error, ALLOT_TOO_LARGE,
                        "the line has %d vertices and the limit is %d; simplify it", count,
                        ALT_MOST_POINTS);
    for (int32_t i = 0; i < count; i++)
        if (!alt_in_range(line->points[i]))
            return alt_fail(error, ALLOT_BAD_GEOMETRY,
                            "a coordinate is out of range at (%.10g, %.10g)", line->points[i].x,
                            line->points[i].y);
    return ALLOT_OK;
}

static allot_status add_line(allot_context *context, allot_site *site, allot_site_part *part)
{
    ALT_TRY(check_line(&context->error, part));
    ALT_TRY(own_part(site, part));
    const alt_vec *points = part->shape.points;
    int32_t count = alt_point_count(&part->shape);
    if (!is_points(part->kind)) {
        alt_site_line line = {part->kind, points, count, site->lines.count, part};
        return ALT_PUSH(&site->arena, site->lines, line) ? ALLOT_OK : ALLOT_NO_MEMORY;
    }
    alt_points *list = part->kind == ALLOT_SITE_CORNERS ? &site->corners : &site->entrances;
    ALT_NEED(ALT_RESERVE(&site->arena, *list, count));
    for (int32_t i = 0; i < count; i++) list->items[list->count++] = points[i];
    return ALLOT_OK;
}

static allot_status add_part(allot_context *context, allot_site *site, const allot_site_part *given)
{
    allot_site_part *part = ALT_NEW(&site->arena, allot_site_part, 1);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    ALT_NEED(part && ALT_RESERVE(&site->arena, site->parts, 1));
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_site_part, lineage), part, sizeof *part) ||
        (unsigned)part->kind > ALLOT_SITE_EXCLUSION)
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the part's size or kind is not set");
    part->size = sizeof *part;
    alt_worker worker = alt_worker_make(&context->allocator);
    bool is_polygon = part->kind == ALLOT_SITE_LAND || part->kind == ALLOT_SITE_PARK ||
                      part->kind == ALLOT_SITE_PLOT || part->kind == ALLOT_SITE_EXCLUSION;
    allot_status status =
        is_polygon ? add_polygon(context, site, &worker, part) : add_line(context, site, part);
    alt_worker_free(&worker);
    if (status == ALLOT_OK) site->parts.items[site->parts.count++] = part;
    return status;
}

allot_status allot_site_add(allot_context *context, allot_site *site, const allot_site_part *part)
{
    int32_t before = site->lines.count;
    allot_status status = add_part(context, site, part);
    if (status != ALLOT_OK) site->lines.count = before;
    return alt_finish(context, status);
}

const allot_site_part *allot_site_get(const allot_site *site, int64_t index)
{
    return site && index >= 0 && index < site->parts.count ? site->parts.items[index] : NULL;
}

static allot_status add_shape(allot_context *context, allot_site *site, allot_site_kind kind,
                              const allot_polygon *shape)
{
    allot_site_part part = {sizeof part, .kind = kind};
    if (shape) part.shape = *shape;
    return allot_site_add(context, site, &part);
}

allot_status allot_site_add_land(allot_context *context, allot_site *site,
                                 const allot_polygon *land)
{
    return add_shape(context, site, ALLOT_SITE_LAND, land);
}

allot_status allot_site_add_park(allot_context *context, allot_site *site,
                                 const allot_polygon *park)
{
    return add_shape(context, site, ALLOT_SITE_PARK, park);
}

allot_status allot_site_add_street(allot_context *context, allot_site *site,
                                   const allot_street *street, int32_t level)
{
    allot_street s;
    if (!alt_read_sized(street, ALT_SIZE_THROUGH(allot_street, id), &s, sizeof s))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT, "the street's size is not set");
    allot_site_part part = {sizeof part, ALLOT_SITE_STREET, {s.points, &s.point_count, 1},
                            s.width,     s.flags,           level,
                            .id = s.id};
    return allot_site_add(context, site, &part);
}

allot_status allot_site_add_no_street(allot_context *context, allot_site *site,
                                      const allot_point *points, int32_t count)
{
    return add_shape(context, site, ALLOT_SITE_NO_STREET, &(allot_polygon){points, &count, 1});
}

allot_status allot_site_add_corner(allot_context *context, allot_site *site, allot_point corner)
{
    return add_shape(context, site, ALLOT_SITE_CORNERS,
                     &(allot_polygon){&corner, &(int32_t){1}, 1});
}

void allot_site_set_level(allot_site *site, int32_t level)
{
    site->level = level < 0 ? 0 : ALT_MIN(level, ALT_MOST_LEVELS);
}

allot_status alt_site_add_all(allot_context *context, allot_site *site, const allot_site *from,
                              uint32_t kinds)
{
    // What there was to say of these parts has been said.
    allot_context quiet = *context;
    allot_context_on_notice(&quiet, NULL, NULL);
    for (int32_t i = 0; from && i < from->parts.count; i++)
        if (kinds >> from->parts.items[i]->kind & 1)
            ALT_TRY(allot_site_add(&quiet, site, from->parts.items[i]));
    return ALLOT_OK;
}

alt_extent alt_site_extent(const allot_site *site)
{
    alt_extent box = ALT_NO_EXTENT;
    for (int32_t i = 0; i < site->lines.count; i++) {
        const alt_site_line *line = &site->lines.items[i];
        if (line->kind == ALLOT_SITE_LAND)
            box = alt_extent_join(box, alt_extent_around(line->points, line->count, 0));
    }
    return box;
}
