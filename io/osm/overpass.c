// OpenStreetMap's JSON, as Overpass and the main API give it, with or without `out geom`.
#include "osm/map.h"

#include <cpl_string.h>
#include <jansson.h>
#include <math.h>

typedef struct {
    allot_io *io;
    VSILFILE *file;
    allot_status status;
} stream;

static size_t read_more(void *room, size_t size, void *user)
{
    stream *s = user;
    s->status = alt_io_check_cancel(s->io);
    return s->status == ALLOT_OK ? VSIFReadL(room, 1, size, s->file) : (size_t)-1;
}

static double degrees(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static const char *text(const json_t *value)
{
    return json_is_string(value) ? json_string_value(value) : "";
}

// A point is null where it lies outside the box that was asked for.
static allot_status take_points(alt_osm_map *map, const json_t *way)
{
    const json_t *points = json_object_get(way, "geometry"), *nodes = json_object_get(way, "nodes");
    for (size_t i = 0; i < json_array_size(points); i++) {
        const json_t *point = json_array_get(points, i);
        ALT_TRY(alt_osm_add_point(map, degrees(point, "lon"), degrees(point, "lat")));
    }
    for (size_t i = 0; json_array_size(points) == 0 && i < json_array_size(nodes); i++)
        ALT_TRY(alt_osm_add_ref(map, json_integer_value(json_array_get(nodes, i))));
    return ALLOT_OK;
}

static allot_status take_members(alt_osm_map *map, const json_t *members)
{
    for (size_t i = 0; i < json_array_size(members); i++) {
        const json_t *member = json_array_get(members, i);
        if (strcmp(text(json_object_get(member, "type")), "way") != 0) continue;
        ALT_TRY(alt_osm_add_member(map, json_integer_value(json_object_get(member, "ref")),
                                   alt_span_of(text(json_object_get(member, "role")))));
        ALT_TRY(take_points(map, member));
    }
    return ALLOT_OK;
}

static allot_status take_element(alt_osm_map *map, const json_t *element)
{
    const char *type = text(json_object_get(element, "type"));
    int64_t id = json_integer_value(json_object_get(element, "id"));
    if (strcmp(type, "node") == 0)
        return alt_osm_add_node(map, id, degrees(element, "lon"), degrees(element, "lat"));
    if (!alt_osm_among(type, "way|relation")) return ALLOT_OK;
    alt_osm_begin(map, id, *type == 'r');
    json_t *tags = json_object_get(element, "tags");
    for (void *at = json_object_iter(tags); at; at = json_object_iter_next(tags, at))
        ALT_TRY(alt_osm_add_tag(map, alt_osm_key_named(alt_span_of(json_object_iter_key(at))),
                                alt_span_of(text(json_object_iter_value(at)))));
    ALT_TRY(map->in_relation ? take_members(map, json_object_get(element, "members"))
                             : take_points(map, element));
    return alt_osm_end(map);
}

static allot_status take_answer(alt_osm_map *map, const json_t *answer)
{
    const json_t *elements = json_object_get(answer, "elements");
    if (!json_is_array(elements)) return alt_osm_fail(map, "it has no list of elements");
    ALT_TRY(alt_osm_check_remark(map, text(json_object_get(answer, "remark"))));
    for (size_t i = 0; i < json_array_size(elements); i++) {
        ALT_TRY(take_element(map, json_array_get(elements, i)));
        ALT_TRY(alt_io_check_cancel(map->io));
    }
    return ALLOT_OK;
}

allot_status alt_osm_decode_json(alt_osm_map *map, VSILFILE *file)
{
    stream s = {map->io, file, ALLOT_OK};
    json_error_t error;
    json_t *answer = json_load_callback(read_more, &s, 0, &error);
    if (s.status == ALLOT_OK)
        s.status = answer ? take_answer(map, answer)
                          : alt_osm_fail(map, CPLSPrintf("line %d: %s", error.line, error.text));
    json_decref(answer);
    return s.status;
}
