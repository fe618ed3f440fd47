#include "town/places.h"

#include "base/values.h"
#include "geometry/index.h"
#include "read/raster.h"

#include <math.h>

typedef struct {
    alt_extent box;
    double area;
} zone;

// The centroid of the outer ring, whichever way it runs.
static allot_point centroid(const allot_polygon *polygon)
{
    const allot_point *p = polygon->points;
    double twice = 0, x = 0, y = 0;
    for (int32_t i = 2; i < polygon->ring_ends[0]; i++) {
        allot_point a = {p[i - 1].x - p->x, p[i - 1].y - p->y}, b = {p[i].x - p->x, p[i].y - p->y};
        double cross = a.x * b.y - a.y * b.x;
        twice += cross;
        x += cross * (a.x + b.x);
        y += cross * (a.y + b.y);
    }
    return (allot_point){p->x + x / (3 * twice), p->y + y / (3 * twice)};
}

// The centroid, unless that lies outside.
static allot_point middle_of(const allot_polygon *polygon)
{
    allot_point middle = centroid(polygon);
    if (alt_polygon_contains(polygon, middle)) return middle;
    OGRGeometryH whole = alt_io_geometry_of(polygon, ALLOT_IO_POLYGON);
    OGRGeometryH inside = OGR_G_PointOnSurface(whole);
    if (inside && !OGR_G_IsEmpty(inside))
        middle = (allot_point){OGR_G_GetX(inside, 0), OGR_G_GetY(inside, 0)};
    OGR_G_DestroyGeometry(inside);
    OGR_G_DestroyGeometry(whole);
    return middle;
}

static zone measure_zone(const allot_polygon *outline)
{
    return (zone){alt_polygon_extent(outline),
                  fabs(alt_ring_area(outline->points, outline->ring_ends[0]))};
}

// The smallest zone that holds `p`, of those that come after `after` by size and then by order.
static const zone *next_zone(const allot_io_layer *layer, const zone *zones, allot_point p,
                             const zone *after)
{
    const zone *best = NULL;
    for (const zone *z = zones; z < zones + layer->features.count; z++) {
        if (!alt_extent_meet(z->box, (alt_extent){p, p})) continue;
        if (after && (z->area < after->area || (z->area == after->area && z <= after))) continue;
        if ((!best || z->area < best->area) &&
            alt_polygon_contains(&layer->features.items[z - zones].outline, p))
            best = z;
    }
    return best;
}

static allot_status hand_down_zones(const alt_io_targets *t, allot_io_layer *layer,
                                    allot_params *const *params, const allot_point *middles)
{
    zone *zones = ALT_ZEROED(&layer->arena, zone, layer->features.count);
    ALT_NEED(zones);
    for (int64_t i = 0; i < layer->features.count; i++)
        zones[i] = measure_zone(&layer->features.items[i].outline);
    bool any = false;
    for (int64_t i = 0; i < t->count; i++) {
        ALT_TRY(alt_io_check_cancel(t->io));
        for (const zone *z = NULL; (z = next_zone(layer, zones, middles[i], z)); any = true)
            if (params[z - zones]) ALT_TRY(t->hand_down(t->user, i, params[z - zones]));
    }
    if (!any)
        alt_io_notice_code(t->io, ALLOT_NOTE_NOT_COVERED, "%s: no %s lies in any zone", layer->path,
                           t->word);
    return ALLOT_OK;
}

allot_status alt_io_check_zone_fields(const allot_io_layer *zones, allot_scope scope)
{
    for (int32_t i = 0; i < zones->field_count; i++)
        if (alt_io_param_of_field(scope, zones->fields[i].name)) return ALLOT_OK;
    return alt_io_fail(zones->io, ALLOT_BAD_FILE,
                       "%s has no field named after a parameter, such as %s", zones->path,
                       scope == ALLOT_SCOPE_LOTS ? "area_max; --zone-table looks up codes"
                                                 : "storeys");
}

static allot_status apply_zones(const alt_io_targets *t, allot_io_layer *layer,
                                const allot_point *middles)
{
    if (t->zone_params) return hand_down_zones(t, layer, t->zone_params, middles);
    allot_params **params = ALT_ZEROED(&layer->arena, allot_params *, layer->features.count);
    ALT_NEED(params);
    allot_status status = alt_io_layer_params(layer, t->scope, params);
    if (status == ALLOT_OK) status = alt_io_check_zone_fields(layer, t->scope);
    if (status == ALLOT_OK) status = hand_down_zones(t, layer, params, middles);
    for (int64_t i = 0; i < layer->features.count; i++) allot_params_free(params[i]);
    return status;
}

static allot_status hand_down_cells(const alt_io_targets *t, const allot_param *param,
                                    const char *path, const double *cells, allot_params *one)
{
    allot_context *context = t->io->context;
    bool any = false;
    for (int64_t i = 0, id; i < t->count; i++) {
        if (isnan(cells[i])) continue;
        any = true;
        double value = param->type == ALLOT_PARAM_INTEGER ? round(cells[i]) : cells[i];
        char room[ALLOT_IO_NUMBER_ROOM];
        if (allot_params_set_in(context, one, param->name,
                                allot_io_value_text(alt_io_real(value), room),
                                allot_context_units(context)) != ALLOT_OK) {
            t->outline(t->user, i, &id);
            return alt_io_fail(t->io, ALLOT_BAD_FILE, "%s: under %s %lld: %s", path, t->word,
                               (long long)id, allot_context_error(context));
        }
        ALT_TRY(t->hand_down(t->user, i, one));
    }
    if (!any)
        alt_io_notice_code(t->io, ALLOT_NOTE_NOT_COVERED, "%s has no value under any %s", path,
                           t->word);
    return ALLOT_OK;
}

static allot_status apply_map(const alt_io_targets *t, alt_arena *arena, const char *map,
                              const allot_point *middles)
{
    allot_context *context = t->io->context;
    const char *path = strchr(map, '=');
    if (!path)
        return alt_io_fail(t->io, ALLOT_BAD_OPTION, "--map takes NAME=FILE, not \"%s\"", map);
    int64_t count = t->count;
    const char *name = alt_arena_print(arena, "%.*s", (int)(path++ - map), map);
    double *cells = ALT_ZEROED(arena, double, count);
    ALT_NEED(name && cells);
    allot_params *one;
    ALT_TRY(allot_params_new(context, t->scope, &one));
    const allot_param *param = allot_param_find(t->scope, name);
    allot_status status;
    if (!param) status = allot_params_set(context, one, name, NULL); // It offers the nearest name.
    else if (param->type != ALLOT_PARAM_NUMBER && param->type != ALLOT_PARAM_INTEGER)
        status = alt_io_fail(t->io, ALLOT_BAD_OPTION, "--map sets numbers, and %s is none", name);
    else if ((status = alt_io_sample_raster(t->io, path, middles, count, cells)) == ALLOT_OK)
        status = hand_down_cells(t, param, path, cells, one);
    allot_params_free(one);
    return status;
}

allot_status alt_io_apply_places(const alt_io_targets *targets, const char *const *maps,
                                 int64_t map_count, allot_io_layer *zones)
{
    if (!zones && map_count == 0) return ALLOT_OK;
    alt_arena arena = {0};
    allot_point *middles = ALT_ZEROED(&arena, allot_point, targets->count);
    ALT_NEED(middles);
    for (int64_t i = 0, id; i < targets->count; i++)
        middles[i] = middle_of(targets->outline(targets->user, i, &id));
    allot_status status = ALLOT_OK;
    while (status == ALLOT_OK && map_count > 0)
        status = apply_map(targets, &arena, maps[--map_count], middles);
    if (status == ALLOT_OK && zones) status = apply_zones(targets, zones, middles);
    alt_arena_free(&arena);
    return status;
}
