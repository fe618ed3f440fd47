#include "osm/map.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void alt_osm_map_free(alt_osm_map *map)
{
    free(map->nodes.items);
    free(map->ways.items);
    free(map->relations.items);
    free(map->refs.items);
    free(map->members.items);
    free(map->tags.items);
    alt_arena_free(&map->arena);
}

allot_status alt_osm_fail(const alt_osm_map *map, const char *cause)
{
    return alt_io_fail(map->io, ALLOT_BAD_FILE, "%s cannot be read: %s", map->path, cause);
}

allot_status alt_osm_check_remark(const alt_osm_map *map, const char *remark)
{
    if (!remark || !strstr(remark, "error")) return ALLOT_OK;
    return alt_io_fail(map->io, ALLOT_BAD_FILE, "%s is incomplete; Overpass says: %.200s",
                       map->path, remark + strspn(remark, " \t\r\n"));
}

allot_status alt_osm_add_node(alt_osm_map *map, int64_t id, double longitude, double latitude)
{
    if (!(fabs(longitude) <= 180 && fabs(latitude) <= 90)) return ALLOT_OK;
    alt_osm_node node = {id, (int32_t)floor(longitude * ALT_OSM_PER_DEGREE + 0.5),
                         (int32_t)floor(latitude * ALT_OSM_PER_DEGREE + 0.5)};
    ALT_NEED(ALT_PUSH(ALT_HEAP, map->nodes, node));
    return ALLOT_OK;
}

void alt_osm_begin(alt_osm_map *map, int64_t id, bool relation)
{
    map->in_relation = relation;
    map->open = (alt_osm_element){.id = id,
                                  .parts = {relation ? map->members.count : map->refs.count, 0},
                                  .tags = {map->tags.count, 0}};
}

allot_status alt_osm_add_tag(alt_osm_map *map, alt_osm_key key, alt_span value)
{
    map->open.tag_total += map->open.tag_total < INT32_MAX;
    if (key == ALT_KEYS || value.length == 0) return ALLOT_OK;
    char *copy = ALT_NEW(&map->arena, char, value.length + 1);
    ALT_NEED(copy && ALT_PUSH(ALT_HEAP, map->tags, (alt_osm_tag){key, copy}));
    memcpy(copy, value.start, value.length);
    copy[value.length] = '\0';
    map->open.tags.count++;
    return ALLOT_OK;
}

allot_status alt_osm_add_ref(alt_osm_map *map, int64_t node)
{
    if (map->in_relation && map->open.parts.count == 0) return ALLOT_OK;
    ALT_NEED(ALT_PUSH(ALT_HEAP, map->refs, node));
    if (map->in_relation) map->members.items[map->members.count - 1].refs.count++;
    else map->open.parts.count++;
    return ALLOT_OK;
}

// Its id lies far below those that editors give to new nodes.
allot_status alt_osm_add_point(alt_osm_map *map, double longitude, double latitude)
{
    int64_t id = INT64_MIN + map->made_nodes++;
    ALT_TRY(alt_osm_add_node(map, id, longitude, latitude));
    return alt_osm_add_ref(map, id);
}

allot_status alt_osm_add_member(alt_osm_map *map, int64_t way, alt_span role)
{
    alt_osm_member member = {way, {map->refs.count, 0}, alt_same_word(role, "inner")};
    ALT_NEED(ALT_PUSH(ALT_HEAP, map->members, member));
    map->open.parts.count++;
    return ALLOT_OK;
}

void alt_osm_tags_of(const alt_osm_map *map, const alt_osm_element *element, alt_osm_tags *out)
{
    *out = (alt_osm_tags){0};
    for (int32_t i = 0; i < element->tags.count; i++) {
        alt_osm_tag tag = map->tags.items[element->tags.first + i];
        out->of[tag.key] = tag.value;
    }
}

allot_status alt_osm_end(alt_osm_map *map)
{
    if (!map->in_relation)
        return ALT_PUSH(ALT_HEAP, map->ways, map->open) ? ALLOT_OK : ALLOT_NO_MEMORY;
    alt_osm_tags tags;
    alt_osm_tags_of(map, &map->open, &tags);
    if (alt_osm_among(tags.of[ALT_KEY_TYPE], "multipolygon|boundary"))
        return ALT_PUSH(ALT_HEAP, map->relations, map->open) ? ALLOT_OK : ALLOT_NO_MEMORY;
    map->members.count = map->open.parts.first;
    map->tags.count = map->open.tags.first;
    return ALLOT_OK;
}

// ---- Linking

// Nodes and entries both start with their id.
typedef struct {
    int64_t id;
    alt_osm_element *way;
} entry;

static int by_id(const void *a, const void *b)
{
    int64_t p = *(const int64_t *)a, q = *(const int64_t *)b;
    return (p > q) - (p < q);
}

// Of a way that comes twice, the copy with its tags counts.
static int by_id_and_tags(const void *a, const void *b)
{
    const alt_osm_element *p = ((const entry *)a)->way, *q = ((const entry *)b)->way;
    if (p->id != q->id) return by_id(a, b);
    if (p->tag_total != q->tag_total) return p->tag_total > q->tag_total ? -1 : 1;
    return (p > q) - (p < q);
}

static void sort_nodes(alt_osm_map *map)
{
    int32_t sorted = 1;
    alt_osm_node *nodes = map->nodes.items;
    while (sorted < map->nodes.count && nodes[sorted - 1].id <= nodes[sorted].id) sorted++;
    if (sorted < map->nodes.count) qsort(nodes, (size_t)map->nodes.count, sizeof *nodes, by_id);
}

// Gives the number of entries, one for each id.
static int32_t list_ways(alt_osm_map *map, entry *entries)
{
    for (int32_t i = 0; i < map->ways.count; i++)
        entries[i] = (entry){map->ways.items[i].id, &map->ways.items[i]};
    qsort(entries, (size_t)map->ways.count, sizeof *entries, by_id_and_tags);
    int32_t kept = 0;
    for (int32_t i = 0; i < map->ways.count; i++) {
        if (kept > 0 && entries[kept - 1].id == entries[i].id) entries[i].way->tag_total = 0;
        else entries[kept++] = entries[i];
    }
    return kept;
}

// Until 2017 an area's tags often stood on its outer way, instead of the relation or as well. That
// way alone would cover the holes.
static void share_tags(const alt_osm_map *map, alt_osm_element *relation, alt_osm_element *outer)
{
    alt_osm_tags own, ways;
    alt_osm_tags_of(map, relation, &own);
    alt_osm_tags_of(map, outer, &ways);
    if (!alt_osm_is_area(&ways)) return;
    if (relation->tag_total == 1 + (own.of[ALT_KEY_NAME] != NULL) && own.of[ALT_KEY_TYPE]) {
        relation->tags = outer->tags;
        own = ways;
    }
    static const alt_osm_key kinds[] = {ALT_KEY_AMENITY, ALT_KEY_BOUNDARY, ALT_KEY_BUILDING,
                                        ALT_KEY_LANDUSE, ALT_KEY_LEISURE,  ALT_KEY_NATURAL,
                                        ALT_KEY_PLACE,   ALT_KEY_WATERWAY, ALT_KEY_HIGHWAY};
    for (int32_t i = 0; i < ALT_COUNT(kinds); i++) {
        const char *value = ways.of[kinds[i]];
        if (value && (!own.of[kinds[i]] || strcmp(value, own.of[kinds[i]]) != 0)) return;
    }
    outer->outlines = true;
}

allot_status alt_osm_link(alt_osm_map *map)
{
    sort_nodes(map);
    entry *entries = calloc((size_t)map->ways.count + 1, sizeof *entries);
    ALT_NEED(entries);
    size_t count = (size_t)list_ways(map, entries);
    for (int32_t r = 0; r < map->relations.count; r++) {
        alt_osm_element *relation = &map->relations.items[r];
        for (int32_t i = 0; i < relation->parts.count; i++) {
            alt_osm_member *member = &map->members.items[relation->parts.first + i];
            const entry *found = bsearch(&member->way, entries, count, sizeof *entries, by_id);
            if (found && member->refs.count == 0) member->refs = found->way->parts;
            if (found && !member->inner) share_tags(map, relation, found->way);
        }
    }
    free(entries);
    return ALLOT_OK;
}

bool alt_osm_point(const alt_osm_map *map, int32_t ref, allot_point *out)
{
    if (map->nodes.count == 0) return false;
    const alt_osm_node *node = bsearch(&map->refs.items[ref], map->nodes.items,
                                       (size_t)map->nodes.count, sizeof *node, by_id);
    if (node) *out = (allot_point){node->x / ALT_OSM_PER_DEGREE, node->y / ALT_OSM_PER_DEGREE};
    return node != NULL;
}
