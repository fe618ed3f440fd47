// The parcels of a cadastre adjoin, and an edge with another parcel just beyond it is on no street,
// however near one is. Blocks with no room between them may be meant to have streets there, so the
// rule needs a sign that these are parcels: streets of their own, or an option for parcels.
#include "town/holdings.h"

// Metres. A neighbour is looked for this far beyond an edge, which bridges a survey's cracks.
#define BEYOND 0.5
// A centre line this near an edge runs along it, as between plots that reach to their streets.
#define ON_EDGE 1.5
// No street that an edge takes is further from it than this, and half its width.
#define STREET_REACH 16.0

enum { PROBES = 3, SAMPLED_BLOCKS = 200 };

typedef struct {
    const allot_street *street;
    int32_t point;
} stretch;

typedef struct {
    allot_io_town *town;
    alt_arena arena;
    alt_index blocks, streets;
    ALT_LIST(stretch) stretches;
    alt_ints near;
    ALT_LIST(allot_edge) edges;
    allot_blocks *made;
} finder;

static allot_status index_all(finder *f)
{
    const allot_io_town *town = f->town;
    ALT_LIST(alt_extent) boxes = {0};
    for (int64_t i = 0; i < allot_blocks_count(town->blocks); i++)
        ALT_NEED(ALT_PUSH(&f->arena, boxes,
                          alt_polygon_extent(&allot_blocks_get(town->blocks, i)->outline)));
    ALT_TRY(alt_index_make(&f->arena, &f->arena, boxes.items, boxes.count, &f->blocks));
    boxes.count = 0;
    for (int64_t s = 0; town->network && s < allot_network_street_count(town->network); s++) {
        const allot_street *street = allot_network_street(town->network, s);
        for (int32_t i = 1; i < street->point_count; i++)
            ALT_NEED(ALT_PUSH(&f->arena, f->stretches, (stretch){street, i - 1}) &&
                     ALT_PUSH(&f->arena, boxes,
                              alt_extent_of(street->points[i - 1], street->points[i],
                                            STREET_REACH + street->width / 2)));
    }
    return alt_index_make(&f->arena, &f->arena, boxes.items, boxes.count, &f->streets);
}

// `*out` is NULL if no other block has the place.
static allot_status block_at(finder *f, const allot_block *own, alt_vec at, const allot_block **out)
{
    *out = NULL;
    ALT_TRY(alt_index_find(&f->blocks, (alt_extent){at, at}, &f->arena, &f->near));
    for (int32_t i = 0; i < f->near.count; i++) {
        const allot_block *other = allot_blocks_get(f->town->blocks, f->near.items[i]);
        if (other != own && (!*out || other->id < (*out)->id) &&
            alt_polygon_contains(&other->outline, at))
            *out = other;
    }
    return ALLOT_OK;
}

// Whether the edge's street runs along it, or on the neighbour, which is then the road's own land.
static allot_status street_lies_there(finder *f, int64_t street_id, alt_vec at,
                                      const allot_block *neighbour, bool *out)
{
    ALT_TRY(alt_index_find(&f->streets, (alt_extent){at, at}, &f->arena, &f->near));
    double least = INFINITY;
    alt_vec nearest = at;
    for (int32_t i = 0; i < f->near.count; i++) {
        stretch s = f->stretches.items[f->near.items[i]];
        alt_vec a = s.street->points[s.point], b = s.street->points[s.point + 1];
        alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, at));
        if (s.street->id != street_id || alt_distance(foot, at) >= least) continue;
        least = alt_distance(foot, at);
        nearest = foot;
    }
    *out =
        least < ON_EDGE || (least < INFINITY && alt_polygon_contains(&neighbour->outline, nearest));
    return ALLOT_OK;
}

static allot_status is_shared(finder *f, const allot_block *block, int32_t edge, int32_t next,
                              bool *out)
{
    alt_vec a = block->outline.points[edge], b = block->outline.points[next];
    alt_vec inward = alt_left(alt_unit(alt_sub(b, a)));
    int shared = 0;
    for (int i = 1; i <= PROBES; i++) {
        alt_vec at = alt_lerp(a, b, i / (PROBES + 1.0));
        const allot_block *neighbour;
        bool is_road = false;
        ALT_TRY(block_at(f, block, alt_step(at, inward, -BEYOND), &neighbour));
        if (neighbour && block->edges[edge].street_id)
            ALT_TRY(street_lies_there(f, block->edges[edge].street_id, at, neighbour, &is_road));
        shared += neighbour && !is_road;
    }
    *out = 2 * shared > PROBES;
    return ALLOT_OK;
}

// Leaves in `edges` those of the block, less the streets that are none.
static allot_status find_edges(finder *f, const allot_block *block, bool *changed)
{
    const allot_polygon *outline = &block->outline;
    f->edges.count = 0;
    *changed = false;
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++) {
            allot_edge edge = block->edges[i];
            bool shared = false;
            if (edge.flags & ALLOT_EDGE_ACCESS)
                ALT_TRY(is_shared(f, block, i, alt_ring_next(outline, r, i), &shared));
            if (shared) edge = (allot_edge){.resource = edge.resource};
            ALT_NEED(ALT_PUSH(&f->arena, f->edges, edge));
            *changed |= shared;
        }
    return alt_io_check_cancel(f->town->io);
}

// Counts the blocks that have a street where a neighbour is, among every `stride`th.
static allot_status count_adjoining(finder *f, int64_t stride, int64_t *count)
{
    for (int64_t i = 0; i < allot_blocks_count(f->town->blocks); i += stride) {
        bool changed;
        ALT_TRY(find_edges(f, allot_blocks_get(f->town->blocks, i), &changed));
        *count += changed;
    }
    return ALLOT_OK;
}

static allot_status take_streets_off(finder *f)
{
    allot_io_town *town = f->town;
    ALT_TRY(allot_blocks_new(town->io->context, &f->made));
    for (int64_t i = 0; i < allot_blocks_count(town->blocks); i++) {
        allot_block block = *allot_blocks_get(town->blocks, i);
        bool changed;
        ALT_TRY(find_edges(f, &block, &changed));
        block.edges = f->edges.items;
        ALT_TRY(allot_blocks_add(town->io->context, f->made, &block));
    }
    allot_blocks *given = town->blocks;
    town->blocks = f->made;
    f->made = given;
    return ALLOT_OK;
}

static allot_status part_neighbours(finder *f)
{
    allot_io_town *town = f->town;
    bool said = town->is_cadastre;
    town->is_cadastre |=
        town->buildings || allot_params_get(town->params[ALLOT_SCOPE_LOTS], "flag_width");
    int64_t count = allot_blocks_count(town->blocks), adjoining = 0;
    // A field that gives each edge its street has the last word.
    if (count < 2 ||
        (!town->fit_edges && allot_io_layer_find(town->block_input.layer, "street_widths") >= 0))
        return ALLOT_OK;
    bool applies = town->is_cadastre || town->fit_edges;
    ALT_TRY(index_all(f));
    ALT_TRY(count_adjoining(f, applies ? 1 : 1 + count / SAMPLED_BLOCKS, &adjoining));
    if (adjoining == 0) return ALLOT_OK;
    if (!applies) {
        alt_io_notice(town->io,
                      "%s: its polygons adjoin, and every edge is taken to be on a street; if they "
                      "are parcels, pass --parcels or --streets",
                      town->path);
        return ALLOT_OK;
    }
    town->is_cadastre = true;
    if (!town->fit_edges)
        alt_io_notice(town->io,
                      "%s: %severy edge with no neighbour beyond it is taken to be on a street; "
                      "--streets gives the real ones",
                      town->path, said ? "" : "its polygons adjoin, so they are parcels, and ");
    return take_streets_off(f);
}

allot_status alt_io_part_neighbours(allot_io_town *town)
{
    finder f = {.town = town};
    allot_status status = part_neighbours(&f);
    allot_blocks_free(f.made);
    alt_arena_free(&f.arena);
    return status;
}
