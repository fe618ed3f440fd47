// Blocks that lie in several zones. Each is split by one kind of zone after another, where a kind
// is all the zones with the same parameters. Zoning maps seldom follow the kerbs exactly, so a
// sliver stays with the land beside it.
#include "base/sort.h"
#include "town/holdings.h"

#include <inttypes.h>

// A piece is a sliver if its area over its perimeter is under this many metres, as that of a strip
// 3 m wide is.
#define SLIVER 1.5
// A piece's edge this near one of its block's is part of that.
#define ON_EDGE 1e-4

typedef ALT_LIST(OGRGeometryH) shapes;

typedef struct {
    allot_io_town *town;
    alt_arena arena, scratch;
    int32_t *kinds;         // For each zone, the first with its parameters; -1 if it has none.
    OGRGeometryH *zones;    // For each, once it is needed.
    alt_index index;        // Of the zones' edges,
    ALT_LIST(alt_vec) ends; // which have two of these each,
    alt_ints owners;        // and a zone.
    alt_ints near;
    shapes pieces; // Of the block in hand.
    alt_io_parts parts;
    allot_blocks *made;
} splitter;

static bool same_params(const allot_params *a, const allot_params *b)
{
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        const char *one = allot_params_get(a, name), *other = allot_params_get(b, name);
        if (one && other ? strcmp(one, other) != 0 : one != other) return false;
    }
    return true;
}

static allot_status prepare(splitter *s, allot_params *const *params)
{
    const alt_io_features *zones = &s->town->zones->features;
    ALT_NEED(s->kinds = ALT_NEW(&s->arena, int32_t, zones->count));
    ALT_NEED(s->zones = ALT_ZEROED(&s->arena, OGRGeometryH, zones->count));
    alt_ints firsts = {0};
    ALT_LIST(alt_extent) boxes = {0};
    for (int32_t z = 0; z < zones->count; z++) {
        s->kinds[z] = params[z] ? z : -1;
        for (int32_t k = 0; s->kinds[z] == z && k < firsts.count; k++)
            if (same_params(params[z], params[firsts.items[k]])) s->kinds[z] = firsts.items[k];
        if (s->kinds[z] == z) ALT_NEED(ALT_PUSH(&s->arena, firsts, z));
        const allot_polygon *outline = &zones->items[z].outline;
        for (int32_t r = 0, i = 0; params[z] && r < outline->ring_count; r++)
            for (; i < outline->ring_ends[r]; i++) {
                alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
                ALT_NEED(ALT_PUSH(&s->arena, s->ends, a) && ALT_PUSH(&s->arena, s->ends, b) &&
                         ALT_PUSH(&s->arena, s->owners, z) &&
                         ALT_PUSH(&s->arena, boxes, alt_extent_of(a, b, 0)));
            }
        ALT_TRY(alt_io_check_cancel(s->town->io));
    }
    return alt_index_make(&s->arena, &s->arena, boxes.items, boxes.count, &s->index);
}

static bool enters(const allot_polygon *block, alt_vec a, alt_vec b)
{
    for (int32_t r = 0, i = 0; r < block->ring_count; r++)
        for (; i < block->ring_ends[r]; i++) {
            alt_vec p = block->points[i], q = block->points[alt_ring_next(block, r, i)];
            if (alt_segments_cross(a, b, p, q) ||
                alt_segment_distance_squared(a, b, p) < ON_EDGE * ON_EDGE)
                return true;
        }
    return alt_polygon_contains(block, alt_lerp(a, b, 0.5));
}

// The zones whose edges may pass over the block, by their kind. `near.count` says how many.
static allot_status find_zones(splitter *s, const allot_block *block, alt_keyed **out)
{
    ALT_TRY(alt_index_find(&s->index, alt_polygon_extent(&block->outline), &s->arena, &s->near));
    ALT_NEED(*out = ALT_NEW(&s->scratch, alt_keyed, s->near.count));
    int32_t count = 0;
    for (int32_t i = 0; i < s->near.count; i++) {
        int32_t zone = s->owners.items[s->near.items[i]], k = 0;
        const alt_vec *ends = s->ends.items + 2 * (size_t)s->near.items[i];
        while (k < count && (*out)[k].index != zone) k++;
        if (k == count && enters(&block->outline, ends[0], ends[1]))
            (*out)[count++] = (alt_keyed){s->kinds[zone], zone};
    }
    alt_sort(*out, s->near.count = count);
    return ALLOT_OK;
}

// Takes `more` over, and adds its land to `*land`. Either may be NULL.
static void unite(OGRGeometryH *land, OGRGeometryH more)
{
    OGRGeometryH both = *land && more ? OGR_G_Union(*land, more) : NULL;
    if (both) {
        OGR_G_DestroyGeometry(*land);
        *land = both;
    }
    if (*land) OGR_G_DestroyGeometry(more);
    else *land = more;
}

static int polygon_count(OGRGeometryH land)
{
    if (!land || OGR_G_IsEmpty(land)) return 0;
    return wkbFlatten(OGR_G_GetGeometryType(land)) == wkbPolygon ? 1 : OGR_G_GetGeometryCount(land);
}

static OGRGeometryH polygon_of(OGRGeometryH land, int index)
{
    bool single = wkbFlatten(OGR_G_GetGeometryType(land)) == wkbPolygon;
    return single ? land : OGR_G_GetGeometryRef(land, index);
}

static bool is_sliver(OGRGeometryH polygon)
{
    double perimeter = 0;
    for (int r = 0; r < OGR_G_GetGeometryCount(polygon); r++)
        perimeter += OGR_G_Length(OGR_G_GetGeometryRef(polygon, r));
    return OGR_G_Area(polygon) < SLIVER * perimeter;
}

// Moves the slivers of `*from` to `*to`.
static void hand_over_slivers(OGRGeometryH *from, OGRGeometryH *to)
{
    OGRGeometryH kept = NULL;
    for (int i = 0; i < polygon_count(*from); i++) {
        OGRGeometryH polygon = polygon_of(*from, i);
        unite(is_sliver(polygon) ? to : &kept, OGR_G_Clone(polygon));
    }
    OGR_G_DestroyGeometry(*from);
    *from = kept;
}

// Replaces a piece by the polygons that it has inside `zone` and outside, if it has both.
static allot_status split_piece(splitter *s, int32_t index, OGRGeometryH zone)
{
    OGRGeometryH piece = s->pieces.items[index];
    OGRGeometryH sides[] = {alt_io_valid_land(OGR_G_Intersection(piece, zone)),
                            alt_io_valid_land(OGR_G_Difference(piece, zone))};
    for (int k = 0; k < 2; k++) hand_over_slivers(&sides[k], &sides[1 - k]);
    // Where an overlay fails or loses land, the piece stays as it is.
    bool splits = sides[0] && sides[1] &&
                  fabs(OGR_G_Area(sides[0]) + OGR_G_Area(sides[1]) - OGR_G_Area(piece)) < 0.01;
    bool has_room = !splits || ALT_RESERVE(ALT_HEAP, s->pieces,
                                           polygon_count(sides[0]) + polygon_count(sides[1]));
    for (int k = 0; k < 2 && splits && has_room; k++)
        for (int i = 0; i < polygon_count(sides[k]); i++)
            s->pieces.items[k + i == 0 ? index : s->pieces.count++] =
                OGR_G_Clone(polygon_of(sides[k], i));
    if (splits && has_room) OGR_G_DestroyGeometry(piece);
    for (int k = 0; k < 2; k++) OGR_G_DestroyGeometry(sides[k]);
    return has_room ? ALLOT_OK : ALLOT_NO_MEMORY;
}

static void clear_pieces(splitter *s)
{
    while (s->pieces.count > 0) OGR_G_DestroyGeometry(s->pieces.items[--s->pieces.count]);
}

// Leaves the block's pieces in `pieces`, or none if no zone line comes near.
static allot_status split_block(splitter *s, const allot_block *block)
{
    clear_pieces(s);
    alt_arena_reset(&s->scratch);
    alt_keyed *zones;
    ALT_TRY(find_zones(s, block, &zones));
    if (s->near.count == 0) return ALLOT_OK;
    ALT_NEED(ALT_PUSH(ALT_HEAP, s->pieces, alt_io_geometry_of(&block->outline, ALLOT_IO_POLYGON)));
    allot_status status = ALLOT_OK;
    for (int32_t i = 0; i < s->near.count && status == ALLOT_OK;) {
        OGRGeometryH kind = NULL;
        for (double key = zones[i].key; i < s->near.count && zones[i].key == key; i++) {
            int32_t z = zones[i].index;
            if (!s->zones[z])
                s->zones[z] = alt_io_geometry_of(&s->town->zones->features.items[z].outline,
                                                 ALLOT_IO_POLYGON);
            unite(&kind, OGR_G_Clone(s->zones[z]));
        }
        for (int32_t p = 0, count = s->pieces.count; p < count && kind && status == ALLOT_OK; p++)
            status = split_piece(s, p, kind);
        OGR_G_DestroyGeometry(kind);
    }
    return status == ALLOT_OK ? alt_io_check_cancel(s->town->io) : status;
}

// A zone line has no street.
static allot_edge edge_at(const allot_block *block, alt_vec at)
{
    const allot_polygon *outline = &block->outline;
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++)
            if (alt_segment_distance_squared(outline->points[i],
                                             outline->points[alt_ring_next(outline, r, i)],
                                             at) < ON_EDGE * ON_EDGE)
                return block->edges[i];
    return (allot_edge){0};
}

static allot_status add_pieces(splitter *s, const allot_block *block)
{
    allot_context *context = s->town->io->context;
    if (s->pieces.count < 2) return allot_blocks_add(context, s->made, block);
    s->parts.polygons.count = 0;
    for (int32_t i = 0; i < s->pieces.count; i++)
        ALT_TRY(
            alt_io_take_parts(&s->scratch, s->pieces.items[i], &(allot_io_feature){0}, &s->parts));
    for (int32_t p = 0; p < s->parts.polygons.count; p++) {
        allot_block piece = *block;
        const allot_polygon *outline = &piece.outline;
        piece.outline = s->parts.polygons.items[p].outline;
        allot_edge *edges = ALT_NEW(&s->scratch, allot_edge, alt_point_count(outline));
        ALT_NEED(piece.edges = edges);
        for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
            for (; i < outline->ring_ends[r]; i++)
                edges[i] =
                    edge_at(block, alt_lerp(outline->points[i],
                                            outline->points[alt_ring_next(outline, r, i)], 0.5));
        ALT_TRY(allot_blocks_add(context, s->made, &piece));
    }
    return ALLOT_OK;
}

// Blocks that have been cut are no longer what their streets would make, so from here on they count
// as given.
static allot_status take_pieces(splitter *s)
{
    allot_io_town *town = s->town;
    for (int64_t i = 0; town->from_streets && i < allot_blocks_count(town->blocks); i++)
        ALT_NEED(ALT_PUSH(ALT_HEAP, town->block_origins,
                          (alt_io_origin){NULL, allot_blocks_get(town->blocks, i)->id}));
    town->fit_edges |= town->from_streets;
    town->from_streets = false;
    allot_blocks *pieces = s->made;
    s->made = NULL;
    return alt_io_replace_blocks(town, pieces);
}

static allot_status cut_blocks(splitter *s)
{
    allot_io_town *town = s->town;
    ALT_TRY(allot_blocks_new(town->io->context, &s->made));
    for (int64_t i = 0; i < allot_blocks_count(town->blocks); i++) {
        ALT_TRY(split_block(s, allot_blocks_get(town->blocks, i)));
        ALT_TRY(add_pieces(s, allot_blocks_get(town->blocks, i)));
    }
    return allot_blocks_count(s->made) > allot_blocks_count(town->blocks) ? take_pieces(s)
                                                                          : ALLOT_OK;
}

// One or two examples will do.
static allot_status note_straddling(splitter *s)
{
    const allot_io_town *town = s->town;
    int64_t first = 0, count = 0;
    for (int64_t i = 0; i < allot_blocks_count(town->blocks) && count < 2; i++) {
        ALT_TRY(split_block(s, allot_blocks_get(town->blocks, i)));
        if (s->pieces.count > 1 && count++ == 0) first = allot_blocks_get(town->blocks, i)->id;
    }
    if (count > 0)
        alt_io_notice(town->io,
                      "%s: a zone line runs through block %" PRId64
                      "%s, and a whole block takes the "
                      "zone at its middle; --zones-by lot cuts blocks at zone lines",
                      town->zones->path, first, count > 1 ? " and others" : "");
    return ALLOT_OK;
}

allot_status alt_io_heed_zone_lines(allot_io_town *town, allot_params *const *params)
{
    if (town->zones_by == ALT_IO_USUAL) return ALLOT_OK;
    splitter s = {.town = town};
    allot_status status = prepare(&s, params);
    if (status == ALLOT_OK)
        status = town->zones_by == ALT_IO_OTHER ? cut_blocks(&s) : note_straddling(&s);
    clear_pieces(&s);
    for (int32_t z = 0; s.zones && z < town->zones->features.count; z++)
        OGR_G_DestroyGeometry(s.zones[z]);
    allot_blocks_free(s.made);
    free(s.pieces.items);
    free(s.parts.polygons.items);
    free(s.parts.lines.items);
    free(s.parts.points.items);
    alt_arena_free(&s.arena);
    alt_arena_free(&s.scratch);
    return status;
}
