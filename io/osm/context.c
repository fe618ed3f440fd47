#include "osm/context.h"

#include "base/values.h"
#include "osm/rings.h"
#include "osm/scan.h"

#include <cpl_string.h>

// Square metres. Less is a fountain's jet, or what rounding has left of a clipped outline.
#define LEAST_AREA 1.0
#define WIDEST_RIVER 2000.0
// Without streets, the town is taken to reach this many metres past its first input.
#define SURROUNDINGS 500.0

typedef enum { WATER, RAIL, PARK, CEMETERY, GOLF, SQUARE } resource;
static const char *const names[ALT_OSM_RESOURCES + 1] = {"water", "rail",   "park", "cemetery",
                                                         "golf",  "square", NULL};

typedef struct {
    alt_osm_key key;
    resource resource;
    const char *values;
    double width; // Metres, of the corridor along a line that has none. 0 for an area.
} rule;

// A tram runs in the street, and a ditch along a lot line, so neither is here. A corridor is
// narrow, since a wide river has its banks mapped as well.
static const rule coast = {ALT_KEY_NATURAL, WATER, "coastline", 0};
static const rule rules[] = {
    {ALT_KEY_NATURAL, WATER, "water", 0},
    {ALT_KEY_WATERWAY, WATER, "riverbank|dock", 0},
    {ALT_KEY_LANDUSE, WATER, "reservoir|basin", 0},
    {ALT_KEY_WATERWAY, WATER, "river", 12},
    {ALT_KEY_WATERWAY, WATER, "canal", 10},
    {ALT_KEY_WATERWAY, WATER, "stream", 4},
    {ALT_KEY_RAILWAY, RAIL, "rail", 10},
    {ALT_KEY_RAILWAY, RAIL, "narrow_gauge|light_rail|subway|funicular|preserved", 6},
    {ALT_KEY_LANDUSE, RAIL, "railway", 0},
    {ALT_KEY_LANDUSE, CEMETERY, "cemetery", 0},
    {ALT_KEY_AMENITY, CEMETERY, "grave_yard", 0},
    {ALT_KEY_LEISURE, GOLF, "golf_course", 0},
    {ALT_KEY_LEISURE, PARK, "park", 0},
    {ALT_KEY_LANDUSE, PARK, "recreation_ground|village_green", 0},
    {ALT_KEY_PLACE, SQUARE, "square", 0},
    {ALT_KEY_HIGHWAY, SQUARE, "pedestrian|footway", 0}};

const char *alt_osm_resource_name(int index)
{
    return names[index];
}

int alt_osm_resource_index(const char *name)
{
    for (int i = 0; name && i < ALT_OSM_RESOURCES; i++)
        if (alt_io_same_word(name, names[i])) return i;
    return -1;
}

allot_status alt_osm_parse_context(allot_io *io, const char *text, uint32_t *out)
{
    *out = 0;
    if (!text || alt_io_same_word(text, "none")) return ALLOT_OK;
    if (alt_io_same_word(text, "auto")) *out = ALT_OSM_ALL_RESOURCES;
    if (*out) return ALLOT_OK;
    alt_span rest = alt_span_of(text);
    do {
        alt_span word = alt_span_next(&rest, ',');
        int i = 0;
        while (i < ALT_OSM_RESOURCES && !alt_same_word(word, names[i])) i++;
        if (i == ALT_OSM_RESOURCES)
            return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE,
                                    "--context must be auto, none, or some of water, rail, park, "
                                    "cemetery, golf and square, not \"%.*s\"",
                                    (int)ALT_MIN(word.length, 80), word.start);
        *out |= 1U << i;
    } while (rest.length > 0);
    return ALLOT_OK;
}

// NULL if these tags keep no lots away.
static const rule *rule_for(const alt_osm_tags *tags)
{
    if (alt_osm_among(tags->of[coast.key], coast.values)) return &coast;
    const rule *found = NULL;
    for (int32_t i = 0; !found && i < ALT_COUNT(rules); i++)
        if (alt_osm_among(tags->of[rules[i].key], rules[i].values)) found = &rules[i];
    if (!found || alt_osm_is_covered(tags)) return NULL;
    if (found->resource == RAIL && alt_osm_is_set(tags->of[ALT_KEY_EMBEDDED])) return NULL;
    // A street may be named as a square, and have houses inside its loop.
    return found->resource == SQUARE && alt_osm_is_ring_road(tags) ? NULL : found;
}

static bool has_rule(const alt_osm_tags *tags, bool is_area)
{
    const rule *how = rule_for(tags);
    return how && (is_area || how == &coast || how->width > 0 || alt_osm_is_area(tags));
}

// Spares a second reading of a file of streets alone, and of Geofabrik's largest layers.
static bool may_hold_context(OGRLayerH layer, const alt_osm_fields *f)
{
    const char *name = OGR_L_GetName(layer);
    if (strstr(name, "gis_osm_buildings") || strstr(name, "gis_osm_roads")) return false;
    return alt_io_may_hold(layer, ALLOT_IO_POLYGON) || f->packed >= 0 || f->fclass >= 0 ||
           f->class >= 0 || f->keys[ALT_KEY_WATERWAY] >= 0 || f->keys[ALT_KEY_RAILWAY] >= 0 ||
           f->keys[ALT_KEY_NATURAL] >= 0 || f->keys[ALT_KEY_AREA] >= 0;
}

// ---- Reading

typedef struct {
    allot_io_source *source;
    allot_io_layer *into;
    const allot_network *streets;
    uint32_t wanted, found;
    alt_arena arena;
    alt_osm_dry_land dry; // Made when it is first needed.
    alt_osm_lines coast;
} reader;

static allot_status add_dry_line(reader *r, const alt_vec *points, int32_t count)
{
    r->dry.box = alt_extent_join(r->dry.box, alt_extent_around(points, count, 0));
    for (int32_t i = 1; i < count; i++)
        ALT_NEED(ALT_PUSH(&r->arena, r->dry.ends, points[i - 1]) &&
                 ALT_PUSH(&r->arena, r->dry.ends, points[i]));
    return ALLOT_OK;
}

static bool may_hold_lines(OGRLayerH layer, const alt_osm_fields *fields)
{
    (void)fields;
    return alt_io_may_hold(layer, ALLOT_IO_LINE);
}

// Paths cross parks, and run out along piers.
static bool is_dry_street(const alt_osm_tags *tags, bool is_area)
{
    return !is_area && !alt_osm_is_set(tags->of[ALT_KEY_BRIDGE]) && !alt_osm_is_covered(tags) &&
           alt_osm_among(tags->of[ALT_KEY_HIGHWAY],
                         "primary|secondary|tertiary|residential|unclassified");
}

static allot_status take_dry_streets(void *user, const alt_osm_found *found)
{
    for (int32_t i = 0; i < found->layer->features.count; i++) {
        const allot_polygon *line = &found->layer->features.items[i].outline;
        ALT_TRY(add_dry_line(user, line->points, line->ring_ends[0]));
    }
    return ALLOT_OK;
}

// The job's streets; else the file's own; else the middle of the job's input.
static allot_status find_dry_land(reader *r)
{
    alt_osm_dry_land *dry = &r->dry;
    if (dry->ends.count > 0) return ALLOT_OK;
    dry->box = ALT_NO_EXTENT;
    for (int64_t s = 0; r->streets && s < allot_network_street_count(r->streets); s++) {
        const allot_street *street = allot_network_street(r->streets, s);
        dry->box =
            alt_extent_join(dry->box, alt_extent_around(street->points, street->point_count, 0));
        // Bridges are among those that give no access.
        if (!(street->flags & ALLOT_STREET_NO_ACCESS))
            ALT_TRY(add_dry_line(r, street->points, street->point_count));
    }
    if (dry->ends.count > 0) return ALLOT_OK;
    const alt_io_plane *plane = &r->into->io->plane;
    dry->box = alt_extent_join(
        dry->box, alt_extent_of(plane->middle, plane->middle, 2 * plane->spread + SURROUNDINGS));
    ALT_TRY(alt_osm_scan(r->source,
                         &(alt_osm_search){may_hold_lines, is_dry_street, take_dry_streets, r}));
    return dry->ends.count > 0 ? ALLOT_OK
                               : add_dry_line(r, (alt_vec[]){plane->middle, plane->middle}, 2);
}

// Takes `land` over, which may be NULL.
static allot_status add_land(reader *r, int64_t id, resource kind, OGRGeometryH land)
{
    if (!land) return ALLOT_OK;
    allot_io_layer *into = r->into;
    allot_value value = alt_io_text(names[kind]);
    allot_io_feature like = {id, .values = ALT_COPY(&into->arena, allot_value, &value, 1)};
    alt_io_parts parts = {0};
    allot_status status =
        like.values ? alt_io_take_parts(&into->arena, land, &like, &parts) : ALLOT_NO_MEMORY;
    OGR_G_DestroyGeometry(land);
    for (int32_t i = 0; status == ALLOT_OK && i < parts.polygons.count; i++) {
        if (alt_polygon_area(&parts.polygons.items[i].outline) < LEAST_AREA) continue;
        if (!ALT_PUSH(ALT_HEAP, into->features, parts.polygons.items[i])) status = ALLOT_NO_MEMORY;
        r->found |= 1U << kind;
    }
    free(parts.lines.items);
    free(parts.polygons.items);
    free(parts.points.items);
    return status == ALLOT_OK ? alt_io_check_cancel(into->io) : status;
}

static alt_points points_of(const allot_io_feature *line)
{
    int32_t count = line->outline.ring_ends[0];
    return (alt_points){(alt_vec *)line->outline.points, count, count};
}

// The parts of one feature.
static allot_status take_outline(reader *r, alt_arena *scratch, const allot_io_feature *parts,
                                 int32_t count, resource kind)
{
    alt_osm_lines pieces = {0};
    OGRGeometryH land;
    for (int32_t i = 0; i < count; i++) ALT_NEED(ALT_PUSH(scratch, pieces, points_of(&parts[i])));
    ALT_TRY(find_dry_land(r));
    ALT_TRY(alt_osm_close_area(scratch, &pieces, &r->dry, &land));
    return add_land(r, parts->id, kind, land);
}

static allot_status take_line(reader *r, const allot_io_layer *from, const allot_io_feature *line,
                              const rule *how, const alt_osm_tags *tags)
{
    alt_points points = points_of(line);
    if (how == &coast) {
        points.items = ALT_COPY(&r->arena, alt_vec, points.items, points.count);
        ALT_NEED(points.items && ALT_PUSH(&r->arena, r->coast, points));
        return ALLOT_OK;
    }
    double width = how->width;
    if (how->resource == WATER && !alt_osm_length(tags->of[ALT_KEY_WIDTH], 1, WIDEST_RIVER, &width))
        (void)alt_osm_length(tags->of[ALT_KEY_ESTIMATED_WIDTH], 1, WIDEST_RIVER, &width);
    if (how->width > 0)
        return add_land(r, line->id, how->resource, alt_io_corridor(&line->outline, width));
    // Exports leave some areas among the lines, such as ogr2ogr's river banks.
    if (from->format == ALT_IO_OSM || !alt_osm_is_area(tags) || !alt_osm_is_closed(points))
        return ALLOT_OK;
    return add_land(r, line->id, how->resource, alt_osm_fill(&points, 1));
}

// `*how` is NULL unless the feature is wanted.
static allot_status judge(const reader *r, const alt_osm_found *found,
                          const allot_io_feature *feature, alt_osm_tags *tags, const rule **how)
{
    ALT_TRY(alt_osm_read_tags(&found->fields, feature, (alt_osm_preference){0},
                              &found->layer->arena, tags));
    *how = rule_for(tags);
    if (*how && !(r->wanted >> (*how)->resource & 1)) *how = NULL;
    return ALLOT_OK;
}

// Exports make a polygon of a small island's coast.
static allot_status take_polygon(reader *r, const allot_io_feature *polygon, const rule *how)
{
    if (how != &coast)
        return add_land(r, polygon->id, how->resource,
                        alt_io_valid_land(alt_io_geometry_of(&polygon->outline, ALLOT_IO_POLYGON)));
    alt_io_turn_anticlockwise(&polygon->outline);
    alt_points ring = {0};
    for (int32_t i = 0, count = polygon->outline.ring_ends[0]; i <= count; i++)
        ALT_NEED(ALT_PUSH(&r->arena, ring, polygon->outline.points[i % count]));
    ALT_NEED(ALT_PUSH(&r->arena, r->coast, ring));
    return ALLOT_OK;
}

static allot_status take_found(void *user, const alt_osm_found *found)
{
    reader *r = user;
    const alt_io_features *lines = &found->layer->features;
    alt_osm_tags tags;
    const rule *how;
    for (int32_t i = 0; i < found->polygons.count; i++) {
        ALT_TRY(judge(r, found, &found->polygons.items[i], &tags, &how));
        if (how) ALT_TRY(take_polygon(r, &found->polygons.items[i], how));
    }
    for (int32_t i = 0, count; i < lines->count; i += count) {
        const allot_io_feature *line = &lines->items[i];
        count = 1;
        while (found->outlines && i + count < lines->count && line[count].values == line->values)
            count++;
        ALT_TRY(judge(r, found, line, &tags, &how));
        if (!how) continue;
        ALT_TRY(found->outlines ? take_outline(r, &found->layer->arena, line, count, how->resource)
                                : take_line(r, found->layer, line, how, &tags));
    }
    return ALLOT_OK;
}

static allot_status add_sea(reader *r, const char *path)
{
    if (r->coast.count == 0) return ALLOT_OK;
    bool floods;
    OGRGeometryH sea;
    ALT_TRY(find_dry_land(r));
    ALT_TRY(alt_osm_close_coast(&r->arena, &r->coast, &r->dry, &floods, &sea));
    if (floods)
        alt_io_notice_code(r->into->io, ALLOT_NOTE_SKIPPED,
                           "%s: its coastline is broken or runs the wrong way, so the sea is not "
                           "kept free of lots; give it as a polygon with --exclude",
                           path);
    return add_land(r, 0, WATER, sea);
}

allot_status alt_osm_read_context(allot_io_source *source, uint32_t wanted,
                                  const allot_network *streets, allot_io_layer *into,
                                  uint32_t *found)
{
    reader r = {.source = source, .into = into, .streets = streets, .wanted = wanted};
    alt_osm_search search = {may_hold_context, has_rule, take_found, &r};
    allot_status status = wanted ? alt_osm_scan(source, &search) : ALLOT_OK;
    if (status == ALLOT_OK) status = add_sea(&r, source->path);
    alt_arena_free(&r.arena);
    *found = r.found;
    return status;
}
