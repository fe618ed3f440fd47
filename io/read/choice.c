// Which layer of a file is meant, and walking through it.
#include "base/values.h"
#include "osm/layers.h"

#include <cpl_string.h>
#include <ogr_api.h>

static bool find_layer(const allot_io_source *source, const char *name, alt_io_choice *out)
{
    *out = (alt_io_choice){0};
    if (!name) return false;
    if (alt_io_names_cad_layers(source, name)) {
        out->layer = GDALDatasetGetLayer(source->dataset, 0);
        return true;
    }
    for (int i = 0; i < GDALDatasetGetLayerCount(source->dataset); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(source->dataset, i);
        if (EQUAL(OGR_L_GetName(layer), name)) out->layer = layer;
    }
    return out->layer != NULL;
}

bool allot_io_source_has_layer(const allot_io_source *source, const char *name)
{
    alt_io_choice choice;
    return find_layer(source, name, &choice);
}

bool alt_io_has_features(const allot_io_source *source, const char *layer)
{
    alt_io_choice choice;
    return find_layer(source, layer, &choice) && OGR_L_GetFeatureCount(choice.layer, FALSE) != 0;
}

bool alt_io_may_hold(OGRLayerH layer, uint32_t shapes)
{
    switch (OGR_GT_Flatten(OGR_GT_GetLinear(OGR_L_GetGeomType(layer)))) {
    case wkbNone: return false;
    case wkbPoint:
    case wkbMultiPoint: return shapes & ALLOT_IO_POINT;
    case wkbLineString:
    case wkbMultiLineString: return shapes & ALLOT_IO_LINE;
    case wkbPolygon:
    case wkbMultiPolygon: return shapes & ALLOT_IO_POLYGON;
    default: return true;
    }
}

OGRLayerH alt_io_osm_street_layer(const allot_io_source *source)
{
    for (int i = 0; i < GDALDatasetGetLayerCount(source->dataset); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(source->dataset, i);
        OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
        const char *name = OGR_L_GetName(layer);
        bool tagged = OGR_FD_GetFieldIndex(fields, "highway") >= 0 &&
                      OGR_FD_GetFieldIndex(fields, "osm_id") >= 0;
        bool overture = EQUAL(name, "segment") && OGR_FD_GetFieldIndex(fields, "class") >= 0;
        if ((tagged || overture || STARTS_WITH(name, "gis_osm_roads")) &&
            alt_io_may_hold(layer, ALLOT_IO_LINE))
            return layer;
    }
    return NULL;
}

enum { LIST_ROOM = 400 };

static void list_layers(const allot_io_source *source, bool empty_too, char list[LIST_ROOM])
{
    int64_t drawn = source->cad_layers.count;
    int64_t count = drawn ? drawn : GDALDatasetGetLayerCount(source->dataset);
    *list = '\0';
    for (int i = 0; i < count; i++) {
        OGRLayerH layer = GDALDatasetGetLayer(source->dataset, drawn ? 0 : i);
        if (OGR_L_GetGeomType(layer) == wkbNone) continue;
        if (!empty_too && !source->map && OGR_L_GetFeatureCount(layer, FALSE) == 0) continue;
        if (*list) CPLStrlcat(list, ", ", LIST_ROOM);
        CPLStrlcat(list, drawn ? source->cad_layers.items[i].name : OGR_L_GetName(layer),
                   LIST_ROOM);
    }
}

allot_status alt_io_fail_empty_layer(allot_io_source *source, const char *name)
{
    char list[LIST_ROOM];
    list_layers(source, false, list);
    return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s: the layer \"%.80s\" holds no features%s%s",
                       source->path, name, *list ? "; there are some in " : "", list);
}

static allot_status fail_listing(allot_io_source *source, const char *name)
{
    char list[LIST_ROOM];
    list_layers(source, true, list);
    if (name)
        return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s has no layer \"%.80s\"; it has %s",
                           source->path, name, list);
    return alt_io_fail_code(source->io, ALLOT_CODE_WHICH_LAYER,
                            "%s has several layers (%s); name one with --layer, or as FILE:LAYER",
                            source->path, list);
}

static allot_status choose_in_drawing(allot_io_source *source, const allot_io_read_options *options,
                                      alt_io_choice *out)
{
    const char *name = options->layer ? options->layer : options->usual;
    out->layer = GDALDatasetGetLayer(source->dataset, 0);
    if (name && EQUAL(name, OGR_L_GetName(out->layer))) name = "all";
    if (name && alt_io_names_cad_layers(source, name)) alt_io_choose_cad_layers(source, name);
    else if (options->layer) return fail_listing(source, options->layer);
    else
        ALT_TRY(alt_io_guess_cad_layers(
            source, options->shapes | (source->corridors.width > 0 ? ALLOT_IO_LINE : 0)));
    return ALLOT_OK;
}

// Land is the polygons if the file has any, else its lines, else its points.
static uint32_t shapes_on_offer(const allot_io_source *source, uint32_t shapes)
{
    if (!(shapes & ALT_IO_LAND)) return shapes;
    for (uint32_t shape = ALLOT_IO_POLYGON; shape; shape /= 2)
        for (int i = 0; i < GDALDatasetGetLayerCount(source->dataset); i++) {
            OGRLayerH layer = GDALDatasetGetLayer(source->dataset, i);
            if (alt_io_may_hold(layer, shape) && OGR_L_GetFeatureCount(layer, FALSE) != 0)
                return shape;
        }
    return shapes;
}

allot_status alt_io_choose_layer(allot_io_source *source, const allot_io_read_options *options,
                                 alt_io_choice *out)
{
    if (source->cad_layers.count > 0) return choose_in_drawing(source, options, out);
    if (options->layer)
        return find_layer(source, options->layer, out) ? ALLOT_OK
                                                       : fail_listing(source, options->layer);
    const char *usual = options->usual;
    if (source->format == ALT_IO_OSM)
        usual = options->shapes & ALLOT_IO_LINE ? "lines" : "multipolygons";
    if (find_layer(source, usual, out) && alt_io_may_hold(out->layer, options->shapes))
        return ALLOT_OK;

    // With no layer of the right shapes, any other is read, so that the error says what it holds.
    int fitting = 0, spatial = 0;
    uint32_t shapes =
        shapes_on_offer(source, options->shapes | (source->corridors.width > 0 ? ALT_IO_LAND : 0));
    *out = (alt_io_choice){0};
    for (int i = 0; i < GDALDatasetGetLayerCount(source->dataset); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(source->dataset, i);
        if (OGR_L_GetGeomType(layer) == wkbNone) continue;
        spatial++;
        bool fits = alt_io_may_hold(layer, shapes) && OGR_L_GetFeatureCount(layer, FALSE) != 0;
        if (fits || !fitting) out->layer = layer;
        fitting += fits;
    }
    OGRLayerH streets = shapes & ALLOT_IO_LINE ? alt_io_osm_street_layer(source) : NULL;
    if (fitting > 1 && !streets) return fail_listing(source, NULL);
    if (fitting > 1) out->layer = streets;
    if (!out->layer)
        return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s holds no geometry", source->path);
    if (spatial > 1 && fitting)
        alt_io_notice_code(source->io, ALLOT_NOTE_LAYER_GUESSED, "%s: of its layers, %s was read",
                           source->path, OGR_L_GetName(out->layer));
    return ALLOT_OK;
}

void alt_io_rewind(allot_io_source *source, const alt_io_choice *choice)
{
    source->next_element = 0;
    OGR_L_ResetReading(choice->layer);
}

OGRFeatureH alt_io_next_feature(allot_io_source *source, const alt_io_choice *choice)
{
    if (source->format == ALT_IO_OSM) return alt_osm_next_feature(source, choice);
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(choice->layer));) {
        if (source->format != ALT_IO_DXF || alt_io_is_chosen_entity(source, feature))
            return feature;
        OGR_F_Destroy(feature);
    }
    return NULL;
}
