#include "osm.h"

#include "base/buffer.h"

#include <cpl_string.h>
#include <math.h>

// Metres in a degree at the equator.
#define EAST 111319.491
#define NORTH 110574.276
enum { MOST_PARTS = 32, MOST_ELEMENTS = 64 };

typedef struct {
    int id, x, y; // In ten millionths of a degree.
    bool missing;
} node;

typedef struct {
    bool relation;
    int id, count;
    node parts[MOST_PARTS]; // Of a relation, only the ids.
    char **tags;
} element;

typedef struct {
    element elements[MOST_ELEMENTS];
    int count;
} osm_map;

static int read_parts(const char *text, bool relation, node *out)
{
    int count = 0;
    for (char *at = (char *)text; *at && *at != ':'; at += strspn(at, "?, ")) {
        assert_true(count < MOST_PARTS);
        int x = (int)strtol(at, &at, 10), y = relation ? 0 : (int)strtol(at, &at, 10);
        out[count++] =
            (node){relation ? x : (x + 5000) * 10000 + y + 5000, (int)lround((10 + x / EAST) * 1e7),
                   (int)lround(y / NORTH * 1e7), *at == '?'};
    }
    return count;
}

static void read_map(const char *text, osm_map *out)
{
    char **lines = CSLTokenizeString2(text, "\n", 0);
    assert_true((out->count = CSLCount(lines)) <= MOST_ELEMENTS);
    for (int i = 0; i < out->count; i++) {
        element *e = &out->elements[i];
        char *rest;
        *e = (element){.relation = *lines[i] == 'r', .id = (int)strtol(lines[i] + 1, &rest, 10)};
        e->count = read_parts(rest, e->relation, e->parts);
        e->tags = CSLTokenizeString2(strchr(rest, ':') + 1, " =", 0);
    }
    CSLDestroy(lines);
}

static const element *way_of(const osm_map *map, int id)
{
    for (int i = 0; i < map->count; i++)
        if (!map->elements[i].relation && map->elements[i].id == abs(id)) return &map->elements[i];
    return NULL;
}

static void put(alt_io_buffer *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
static void put(alt_io_buffer *out, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    CPLvsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    assert_true(alt_io_append_text(out, text));
}

// ---- XML and JSON. Nodes come last, as Overpass often has them, and more than once.

static void put_xml_points(alt_io_buffer *out, const element *way, bool geom)
{
    for (const node *n = way->parts; n < way->parts + way->count; n++) {
        if (!geom) put(out, "<nd ref='%d'/>", n->id);
        else if (n->missing) put(out, "<nd/>");
        else put(out, "<nd lat=\"%.7f\" lon=\"%.7f\"/>", n->y / 1e7, n->x / 1e7);
    }
}

static void put_xml(alt_io_buffer *out, const osm_map *map, bool geom)
{
    put(out, "<?xml version='1.0'?>\n<!-- It's a <test>. -->\n<osm version='0.6'>\n");
    for (const element *e = map->elements; e < map->elements + map->count; e++) {
        put(out, "<%s id='%d'>", e->relation ? "relation" : "way", e->id);
        if (!e->relation) put_xml_points(out, e, geom);
        for (int i = 0; e->relation && i < e->count; i++) {
            int id = e->parts[i].id;
            put(out, "<member type='way' ref='%d' role='%s'>", abs(id), id < 0 ? "inner" : "outer");
            if (geom && way_of(map, id)) put_xml_points(out, way_of(map, id), true);
            put(out, "</member>");
        }
        for (char **tag = e->tags; *tag; tag += 2) put(out, "<tag k='%s' v='%s' />", *tag, tag[1]);
        put(out, "</%s>\n", e->relation ? "relation" : "way");
    }
    for (const element *e = map->elements; !geom && e < map->elements + map->count; e++)
        for (const node *n = e->parts; !e->relation && n < e->parts + e->count; n++)
            if (!n->missing)
                put(out, "<node id='%d' lat='%.7f' lon='%.7f'/>\n", n->id, n->y / 1e7, n->x / 1e7);
    put(out, "</osm>\n");
}

static void put_json_points(alt_io_buffer *out, const element *way, bool geom)
{
    put(out, ",\"%s\":", geom ? "geometry" : "nodes");
    for (const node *n = way->parts; n < way->parts + way->count; n++) {
        put(out, n == way->parts ? "[" : ",");
        if (!geom) put(out, "%d", n->id);
        else if (n->missing) put(out, "null");
        else put(out, "{\"lat\":%.7f,\"lon\":%.7f}", n->y / 1e7, n->x / 1e7);
    }
    put(out, "]");
}

static void put_json(alt_io_buffer *out, const osm_map *map, bool geom)
{
    put(out, "{\"version\":0.6,\"elements\":[{\"type\":\"count\"}");
    for (const element *e = map->elements; e < map->elements + map->count; e++) {
        put(out, ",{\"type\":\"%s\",\"id\":%d", e->relation ? "relation" : "way", e->id);
        if (!e->relation) put_json_points(out, e, geom);
        put(out, ",\"members\":[{\"type\":\"node\",\"ref\":1}");
        for (int i = 0; e->relation && i < e->count; i++) {
            int id = e->parts[i].id;
            put(out, ",{\"type\":\"way\",\"ref\":%d,\"role\":\"%s\"", abs(id),
                id < 0 ? "inner" : "");
            if (geom && way_of(map, id)) put_json_points(out, way_of(map, id), true);
            put(out, "}");
        }
        put(out, "],\"tags\":{");
        for (char **tag = e->tags; *tag; tag += 2)
            put(out, "%s\"%s\":\"%s\"", tag == e->tags ? "" : ",", *tag, tag[1]);
        put(out, "}}");
        for (const node *n = e->parts; !geom && !e->relation && n < e->parts + e->count; n++)
            if (!n->missing)
                put(out, ",{\"type\":\"node\",\"id\":%d,\"lat\":%.7f,\"lon\":%.7f}", n->id,
                    n->y / 1e7, n->x / 1e7);
    }
    put(out, "]}");
}

// ---- PBF

static void put_varint(alt_io_buffer *out, uint64_t number)
{
    for (bool more = true; more; number >>= 7) {
        more = number > 0x7F;
        assert_true(alt_io_append(out, &(uint8_t){(number & 0x7F) | (more ? 0x80 : 0)}, 1));
    }
}

static void put_step(alt_io_buffer *out, int from, int to)
{
    int64_t step = (int64_t)to - from;
    put_varint(out, (uint64_t)(step < 0 ? -2 * step - 1 : 2 * step));
}

static void put_number(alt_io_buffer *out, unsigned field, int64_t number)
{
    put_varint(out, field << 3);
    put_varint(out, (uint64_t)number);
}

static void put_bytes(alt_io_buffer *out, unsigned field, const void *bytes, size_t count)
{
    put_varint(out, field << 3 | 2);
    put_varint(out, count);
    assert_true(count == 0 || alt_io_append(out, bytes, count));
}

// Empties `part`.
static void put_part(alt_io_buffer *out, unsigned field, alt_io_buffer *part)
{
    put_bytes(out, field, part->items, (size_t)part->count);
    free(part->items);
    *part = (alt_io_buffer){0};
}

static void put_block(alt_io_buffer *out, const char *type, alt_io_buffer *block)
{
    alt_io_buffer blob = {0}, header = {0};
    size_t size;
    void *packed = CPLZLibDeflate(block->items, (size_t)block->count, -1, NULL, 0, &size);
    put_number(&blob, 2, block->count);
    put_bytes(&blob, 3, packed, size);
    put_bytes(&header, 1, type, strlen(type));
    put_number(&header, 3, blob.count);
    assert_true(alt_io_append(out, (uint8_t[]){0, 0, 0, (uint8_t)header.count}, 4) &&
                alt_io_append(out, header.items, (size_t)header.count) &&
                alt_io_append(out, blob.items, (size_t)blob.count));
    VSIFree(packed);
    free(blob.items);
    free(header.items);
    free(block->items);
}

// A block for each element. Its words are "", "inner" and the tags.
static void put_pbf_element(alt_io_buffer *out, const element *e)
{
    alt_io_buffer block = {0}, group = {0}, item = {0}, lists[11] = {0};
    put_bytes(&item, 1, "", 0);
    put_bytes(&item, 1, "inner", 5);
    for (unsigned i = 0; e->tags[i]; i++) {
        put_bytes(&item, 1, e->tags[i], strlen(e->tags[i]));
        put_varint(&lists[2 + i % 2], 2 + i);
    }
    put_part(&block, 1, &item);
    for (int i = 0; i < e->count; i++) {
        put_step(&lists[8 + e->relation], i ? abs(e->parts[i - 1].id) : 0, abs(e->parts[i].id));
        if (e->relation) put_varint(&lists[8], e->parts[i].id < 0);
        if (e->relation) put_varint(&lists[10], 1);
    }
    put_number(&item, 1, e->id);
    for (unsigned field = 2; field <= 10; field++)
        if (lists[field].count) put_part(&item, field, &lists[field]);
    put_part(&group, 3 + e->relation, &item);
    put_part(&block, 2, &group);
    put_block(out, "OSMData", &block);
}

static int by_id(const void *a, const void *b)
{
    return ((const node *)a)->id - ((const node *)b)->id;
}

// Once each and in order, so that GDAL can read them too.
static void put_pbf_nodes(alt_io_buffer *out, const osm_map *map)
{
    static node nodes[MOST_ELEMENTS * MOST_PARTS];
    size_t count = 0;
    for (const element *e = map->elements; e < map->elements + map->count; e++)
        for (int i = 0; !e->relation && i < e->count; i++)
            if (!e->parts[i].missing) nodes[count++] = e->parts[i];
    qsort(nodes, count, sizeof *nodes, by_id);
    alt_io_buffer block = {0}, group = {0}, dense = {0}, ids = {0}, ys = {0}, xs = {0};
    node last = {0};
    for (size_t i = 0; i < count; last = nodes[i++]) {
        if (nodes[i].id == last.id) continue;
        put_step(&ids, last.id, nodes[i].id);
        put_step(&ys, last.y, nodes[i].y);
        put_step(&xs, last.x, nodes[i].x);
    }
    put_part(&dense, 1, &ids);
    put_part(&dense, 8, &ys);
    put_part(&dense, 9, &xs);
    put_part(&group, 2, &dense);
    put_part(&block, 2, &group);
    put_block(out, "OSMData", &block);
}

static void put_pbf(alt_io_buffer *out, const osm_map *map)
{
    alt_io_buffer header = {0};
    put_bytes(&header, 4, "OsmSchema-V0.6", strlen("OsmSchema-V0.6"));
    put_block(out, "OSMHeader", &header);
    put_pbf_nodes(out, map);
    for (int i = 0; i < map->count; i++) put_pbf_element(out, &map->elements[i]);
}

// ---- All

void save_osm(const char *path, osm_form form, const char *text)
{
    static osm_map map;
    alt_io_buffer out = {0};
    read_map(text, &map);
    if (form == OSM_PBF) put_pbf(&out, &map);
    else if (form >= OSM_JSON) put_json(&out, &map, form == OSM_JSON_GEOM);
    else put_xml(&out, &map, form == OSM_XML_GEOM);
    save_bytes(path, out.items, (size_t)out.count);
    free(out.items);
    for (int i = 0; i < map.count; i++) CSLDestroy(map.elements[i].tags);
}

const char *osm_coordinates(const char *points)
{
    node nodes[MOST_PARTS];
    const char *all = "";
    for (int i = 0, count = read_parts(points, false, nodes); i < count; i++)
        all = text_of("%s%s[%.7f,%.7f]", all, i ? "," : "", nodes[i].x / 1e7, nodes[i].y / 1e7);
    return text_of("[%s]", all);
}

double osm_area(const char *path, const char *layer)
{
    return area_of(path, layer) * EAST * NORTH;
}
