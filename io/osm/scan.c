#include "osm/scan.h"

#include "base/values.h"
#include "osm/overture.h"

static allot_status take_if_wanted(const alt_osm_search *search, const alt_osm_found *found,
                                   OGRFeatureH from, const int *columns, alt_io_parts *parts)
{
    allot_io_layer *layer = found->layer;
    allot_io_feature like = {.id = OGR_F_GetFID(from)};
    OGRGeometryH geometry = OGR_F_GetGeometryRef(from);
    if (!geometry) return ALLOT_OK;
    alt_mark mark = alt_arena_mark(&layer->arena);
    alt_osm_tags tags;
    ALT_TRY(alt_io_read_values(layer, from, columns, &like.values));
    ALT_TRY(
        alt_osm_read_tags(&found->fields, &like, (alt_osm_preference){0}, &layer->arena, &tags));
    if (search->wants(&tags, found->outlines || OGR_G_GetDimension(geometry) == 2))
        ALT_TRY(alt_io_take_parts(&layer->arena, geometry, &like, parts));
    else alt_arena_rewind(&layer->arena, mark);
    return alt_io_check_cancel(layer->io);
}

static allot_status take_wanted(allot_io_source *source, OGRLayerH from,
                                const alt_osm_search *search, const int *columns,
                                alt_osm_found *found)
{
    alt_io_choice choice = {.layer = from, .wants = search->wants};
    alt_io_parts parts = {0};
    allot_status status = ALLOT_OK;
    alt_io_rewind(source, &choice);
    CPLErrorReset();
    for (OGRFeatureH feature;
         status == ALLOT_OK && (feature = alt_io_next_feature(source, &choice));) {
        status = take_if_wanted(search, found, feature, columns, &parts);
        OGR_F_Destroy(feature);
        CPLErrorReset();
    }
    found->layer->features = parts.lines;
    found->polygons = parts.polygons;
    free(parts.points.items);
    if (status != ALLOT_OK || CPLGetLastErrorType() != CE_Failure) return status;
    return alt_io_fail_unfinished(source);
}

static allot_status scan_layer(allot_io_source *source, OGRLayerH from,
                               const alt_osm_search *search, alt_osm_found *found)
{
    allot_io_layer *layer = found->layer;
    int *columns;
    ALT_TRY(alt_io_read_fields(layer, from, alt_osm_field_matters, &columns));
    alt_osm_fields *f = &found->fields;
    *f = alt_osm_find_fields(layer);
    bool alone = GDALDatasetGetLayerCount(source->dataset) == 1;
    bool tagged = alone || f->has_ids || f->packed >= 0 || (f->class >= 0 && f->subtype >= 0);
    if (!tagged || !search->may_hold(from, f)) return ALLOT_OK;
    found->outlines = source->format == ALT_IO_OSM && !alt_io_may_hold(from, ALLOT_IO_LINE);
    ALT_TRY(take_wanted(source, from, search, columns, found));
    if (layer->features.count + found->polygons.count == 0) return ALLOT_OK;
    ALT_TRY(alt_io_place(layer, &layer->features, source, from));
    ALT_TRY(alt_io_place(layer, &found->polygons, source, from));
    ALT_TRY(alt_overture_split(layer));
    return search->take(search->user, found);
}

allot_status alt_osm_scan(allot_io_source *source, const alt_osm_search *search)
{
    for (int i = 0; i < GDALDatasetGetLayerCount(source->dataset); i++) {
        OGRLayerH from = GDALDatasetGetLayer(source->dataset, i);
        if (!alt_io_may_hold(from, ALLOT_IO_LINE | ALLOT_IO_POLYGON)) continue;
        alt_osm_found found = {.layer = malloc(sizeof *found.layer)};
        ALT_NEED(found.layer);
        *found.layer =
            (allot_io_layer){.io = source->io, .path = source->path, .format = source->format};
        allot_status status = scan_layer(source, from, search, &found);
        free(found.polygons.items);
        allot_io_layer_free(found.layer);
        ALT_TRY(status);
    }
    return ALLOT_OK;
}

// ---- Ring roads

static bool may_hold_rings(OGRLayerH layer, const alt_osm_fields *fields)
{
    return alt_io_may_hold(layer, ALLOT_IO_POLYGON) &&
           (fields->packed >= 0 || fields->keys[ALT_KEY_HIGHWAY] >= 0);
}

static bool is_ring(const alt_osm_tags *tags, bool is_area)
{
    return is_area && alt_osm_is_ring_road(tags);
}

static allot_status add_ring(allot_io_layer *streets, const allot_io_layer *from,
                             const allot_io_feature *polygon, const char *highway)
{
    alt_arena *arena = &streets->arena;
    int32_t count = polygon->outline.ring_ends[0];
    allot_point *points = ALT_NEW(arena, allot_point, count + 1);
    int32_t *end = ALT_COPY(arena, int32_t, &(int32_t){count + 1}, 1);
    allot_value *values = ALT_ZEROED(arena, allot_value, streets->field_count + 1);
    ALT_NEED(points && end && values);
    for (int32_t i = 0; i <= count; i++) points[i] = polygon->outline.points[i % count];
    for (int32_t i = 0; i < streets->field_count; i++) {
        const char *name = streets->fields[i].name;
        int32_t field = allot_io_layer_find(from, name);
        if (field >= 0 && from->fields[field].type == streets->fields[i].type)
            values[i] = polygon->values[field];
        if (alt_io_same_word(name, "highway")) values[i] = alt_io_text(highway);
        if (values[i].type == ALLOT_TYPE_TEXT)
            ALT_NEED(values[i].text = alt_arena_text(arena, values[i].text));
    }
    allot_io_feature ring = {polygon->id, {points, end, 1}, values};
    ALT_NEED(ALT_PUSH(ALT_HEAP, streets->features, ring));
    return ALLOT_OK;
}

static allot_status take_rings(void *streets, const alt_osm_found *found)
{
    int32_t way = allot_io_layer_find(found->layer, "osm_way_id");
    for (int32_t i = 0; i < found->polygons.count; i++) {
        const allot_io_feature *polygon = &found->polygons.items[i];
        if (way >= 0 && alt_io_value_is_blank(polygon->values[way])) continue; // A relation.
        alt_osm_tags tags;
        ALT_TRY(alt_osm_read_tags(&found->fields, polygon, (alt_osm_preference){0},
                                  &found->layer->arena, &tags));
        ALT_TRY(add_ring(streets, found->layer, polygon, tags.of[ALT_KEY_HIGHWAY]));
    }
    return ALLOT_OK;
}

allot_status alt_osm_add_ring_roads(allot_io_source *source, allot_io_layer *streets)
{
    if (source->format == ALT_IO_OSM) return ALLOT_OK;
    return alt_osm_scan(source, &(alt_osm_search){may_hold_rings, is_ring, take_rings, streets});
}
