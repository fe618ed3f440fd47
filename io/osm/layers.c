#include "osm/layers.h"

#include "base/values.h"
#include "osm/rings.h"
#include "read/layer.h"

#include <cpl_string.h>

// The fields are the ids, `name`, the keys from `first` to `last`, and `other_tags`.
static const struct {
    const char *name;
    OGRwkbGeometryType type;
    int ids;
    alt_osm_key first, last;
} forms[] = {{"lines", wkbLineString, 1, ALT_KEY_HIGHWAY, ALT_KEY_TUNNEL},
             {"multipolygons", wkbMultiPolygon, 2, ALT_KEY_AMENITY, ALT_KEY_PLACE}};

static bool add_field(OGRLayerH layer, const char *name)
{
    OGRFieldDefnH definition = OGR_Fld_Create(name, OFTString);
    bool made = OGR_L_CreateField(layer, definition, TRUE) == OGRERR_NONE;
    OGR_Fld_Destroy(definition);
    return made;
}

allot_status alt_osm_make_layers(allot_io_source *source)
{
    ALT_TRY(alt_io_open_empty(source));
    OGRSpatialReferenceH system = alt_io_system_degrees();
    bool made = true;
    for (int32_t i = 0; made && i < ALT_COUNT(forms); i++) {
        OGRLayerH layer =
            GDALDatasetCreateLayer(source->dataset, forms[i].name, system, forms[i].type, NULL);
        made = layer && add_field(layer, "osm_id") &&
               (forms[i].ids == 1 || add_field(layer, "osm_way_id")) && add_field(layer, "name");
        for (alt_osm_key key = forms[i].first; made && key <= forms[i].last; key++)
            made = add_field(layer, alt_osm_key_name(key));
        made = made && add_field(layer, "other_tags");
    }
    alt_io_system_free(system);
    return made ? ALLOT_OK : alt_io_fail_gdal(source->io, source->path, "read");
}

// ---- Shapes

// A street goes straight on across nodes that the file lacks, as it does in ogr2ogr's export. An
// outline is broken there, if `breaks`, since a chord may cut off much of the area.
static allot_status add_pieces(const alt_osm_map *map, alt_osm_range refs, bool breaks,
                               alt_arena *arena, alt_osm_lines *out)
{
    alt_vec *points = ALT_NEW(arena, alt_vec, refs.count);
    ALT_NEED(points);
    for (int32_t i = 0, count = 0; i <= refs.count; i++) {
        if (i < refs.count && alt_osm_point(map, refs.first + i, &points[count])) {
            count++;
        } else if (breaks || i == refs.count) {
            if (count >= 2) ALT_NEED(ALT_PUSH(arena, *out, (alt_points){points, count, count}));
            points += count;
            count = 0;
        }
    }
    return ALLOT_OK;
}

static OGRGeometryH line_of(alt_points line)
{
    return alt_io_geometry_of(&(allot_polygon){line.items, &line.count, 1}, ALLOT_IO_LINE);
}

// Overpass's points have no ids, and it leaves out those that lie outside the box asked for.
static bool is_closed(const alt_osm_map *map, alt_osm_range refs)
{
    int32_t first = refs.first, last = refs.first + refs.count - 1;
    if (refs.count < 4) return false;
    if (map->refs.items[first] == map->refs.items[last]) return true;
    if (map->made_nodes == 0) return false;
    allot_point a = {0, 0}, b = {0, 0};
    return alt_osm_point(map, first, &a) == alt_osm_point(map, last, &b) && alt_same(a, b);
}

// With no piece of an outer ring there are none at all: an island alone would pass for its lake.
static allot_status add_members(const alt_osm_map *map, const alt_osm_element *relation,
                                alt_arena *arena, alt_osm_lines *out)
{
    bool has_outer = false;
    for (int32_t i = 0; i < relation->parts.count; i++) {
        const alt_osm_member *member = &map->members.items[relation->parts.first + i];
        int32_t before = out->count;
        ALT_TRY(add_pieces(map, member->refs, true, arena, out));
        has_outer = has_outer || (!member->inner && out->count > before);
    }
    if (!has_outer) out->count = 0;
    return ALLOT_OK;
}

static allot_status area_of(allot_io_source *source, const alt_io_choice *choice,
                            const alt_osm_lines *pieces, OGRGeometryH *out)
{
    alt_osm_lines lines;
    ALT_TRY(alt_osm_join(&source->arena, pieces, &lines));
    bool whole = true;
    for (int32_t i = 0; i < lines.count; i++) whole = whole && alt_osm_is_closed(lines.items[i]);
    if (whole) {
        *out = alt_osm_fill(lines.items, lines.count);
    } else if (choice->wants) {
        *out = OGR_G_CreateGeometry(wkbMultiLineString);
        for (int32_t i = 0; i < lines.count; i++)
            OGR_G_AddGeometryDirectly(*out, line_of(lines.items[i]));
    } else {
        alt_io_notice_code(source->io, ALLOT_NOTE_SKIPPED,
                           "%s: areas that the edge of the extract cuts short were left out",
                           source->path);
    }
    return ALLOT_OK;
}

// Leaves `*out` NULL if the element has no place in the chosen layer.
static allot_status shape_of(allot_io_source *source, const alt_io_choice *choice, bool areas,
                             const alt_osm_element *element, const alt_osm_tags *tags,
                             OGRGeometryH *out)
{
    const alt_osm_map *map = source->map;
    alt_osm_lines pieces = {0};
    if (source->next_element >= map->ways.count) {
        ALT_TRY(add_members(map, element, &source->arena, &pieces));
        return area_of(source, choice, &pieces, out);
    }
    bool is_area = alt_osm_is_area(tags) && is_closed(map, element->parts);
    bool is_line = !is_area || alt_osm_is_ring_road(tags);
    if (areas ? !is_area || element->outlines : !is_line) return ALLOT_OK;
    ALT_TRY(add_pieces(map, element->parts, areas, &source->arena, &pieces));
    if (areas) return area_of(source, choice, &pieces, out);
    if (pieces.count > 0) *out = line_of(pieces.items[0]);
    return ALLOT_OK;
}

// ---- Features

static bool append_quoted(alt_io_buffer *text, const char *before, const char *word)
{
    bool done = alt_io_append_text(text, before) && alt_io_append(text, "\"", 1);
    for (; done && *word; word++)
        done = (!strchr("\"\\", *word) || alt_io_append(text, "\\", 1)) &&
               alt_io_append(text, word, 1);
    return done && alt_io_append(text, "\"", 1);
}

static allot_status set_tags(OGRFeatureH feature, int form, const alt_osm_tags *tags)
{
    alt_io_buffer others = {0};
    int column = forms[form].ids;
    bool done = true;
    for (alt_osm_key key = 0; done && key < ALT_KEYS; key++) {
        const char *value = tags->of[key];
        bool has_field =
            key == ALT_KEY_NAME || (key >= forms[form].first && key <= forms[form].last);
        if (value && has_field) OGR_F_SetFieldString(feature, column, value);
        else if (value && key != ALT_KEY_TYPE)
            done = append_quoted(&others, others.count ? "," : "", alt_osm_key_name(key)) &&
                   append_quoted(&others, "=>", value);
        column += has_field;
    }
    if (done && others.count > 0) OGR_F_SetFieldString(feature, column, others.items);
    free(others.items);
    return done ? ALLOT_OK : ALLOT_NO_MEMORY;
}

// `*out` is to be destroyed after a failure too.
static allot_status make_feature(allot_io_source *source, const alt_io_choice *choice, bool areas,
                                 OGRFeatureH *out)
{
    const alt_osm_map *map = source->map;
    int64_t relation = source->next_element - map->ways.count;
    const alt_osm_element *element =
        relation < 0 ? &map->ways.items[source->next_element] : &map->relations.items[relation];
    alt_osm_tags tags;
    alt_osm_tags_of(map, element, &tags);
    if (element->tag_total == 0 || (choice->wants && !choice->wants(&tags, areas))) return ALLOT_OK;
    OGRGeometryH shape = NULL;
    ALT_TRY(shape_of(source, choice, areas, element, &tags, &shape));
    CPLErrorReset(); // A broken area is no fault of the file as a whole.
    if (!shape) return ALLOT_OK;
    *out = OGR_F_Create(OGR_L_GetLayerDefn(choice->layer));
    if (!*out) OGR_G_DestroyGeometry(shape);
    ALT_NEED(*out);
    char room[ALLOT_IO_NUMBER_ROOM];
    OGR_F_SetGeometryDirectly(*out, shape);
    OGR_F_SetFID(*out, element->id);
    OGR_F_SetFieldString(*out, areas && relation < 0,
                         allot_io_value_text(alt_io_integer(element->id), room));
    return set_tags(*out, areas, &tags);
}

OGRFeatureH alt_osm_next_feature(allot_io_source *source, const alt_io_choice *choice)
{
    bool areas = choice->layer == GDALDatasetGetLayer(source->dataset, 1);
    int64_t count = (int64_t)source->map->ways.count + (areas ? source->map->relations.count : 0);
    OGRFeatureH feature = NULL;
    for (; !feature && source->next_element < count; source->next_element++) {
        alt_mark mark = alt_arena_mark(&source->arena);
        allot_status status = make_feature(source, choice, areas, &feature);
        alt_arena_rewind(&source->arena, mark);
        if (status == ALLOT_OK) continue;
        OGR_F_Destroy(feature);
        CPLError(CE_Failure, CPLE_OutOfMemory, "there is not enough memory");
        return NULL;
    }
    return feature;
}
