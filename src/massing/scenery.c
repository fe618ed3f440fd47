// What a model shows between the lots. Tile by tile, each surface takes its share of what is left:
// the carriageways first, then the pavements, then each kind of excluded land. So no two overlap.
#include "base/text.h"
#include "geometry/contour.h"
#include "massing/drape.h"
#include "massing/pavements.h"
#include "massing/triangles.h"
#include "planar/overlay.h"

// Metres. Small enough that a tile's polygons have few points, as ear clipping is slow on many.
#define TILE 160.0
// Heights beside the lots', which are at 0: a kerb, a bank, and enough for a viewer far away to
// tell that open land is under the rest.
#define STREET_LEVEL (-0.12)
#define WATER_LEVEL (-0.3)
#define LAND_LEVEL (-0.6)

static const struct {
    allot_surface surface;
    const char *resources[8];
} kinds[] = {
    {ALLOT_SURFACE_RAIL, {"rail", "railway"}},
    {ALLOT_SURFACE_WATER, {"water", "river", "lake", "pond", "sea", "canal"}},
    {ALLOT_SURFACE_SQUARE, {"square"}},
    {ALLOT_SURFACE_GREEN, {"park", "green", "wood", "forest", "garden", "cemetery", "golf"}}};
enum { KINDS = ALT_COUNT(kinds) };

typedef struct {
    allot_context *context;
    const allot_scenery *scenery;
    allot_part_fn receive;
    void *user;
    alt_worker worker; // For all that the tiles share.
    alt_graph graph;
    alt_paved paved[2];
    alt_limits limits[KINDS];
    ALT_LIST(alt_extent) tiles;
} builder;

// What one thread makes of a tile.
typedef struct {
    alt_arena arena;
    ALT_LIST(allot_part) parts;
} tile;

static allot_part part_of(const alt_triangles *t, allot_surface surface)
{
    return (allot_part){t->vertices.items, t->corners.items, t->vertices.count,
                        t->corners.count,  surface,          0};
}

static allot_status keep_part(tile *t, allot_part part)
{
    if (part.corner_count == 0) return ALLOT_OK;
    part.vertices = ALT_COPY(&t->arena, allot_vertex, part.vertices, part.vertex_count);
    part.corners = ALT_COPY(&t->arena, int32_t, part.corners, part.corner_count);
    ALT_NEED(part.vertices && part.corners && ALT_PUSH(&t->arena, t->parts, part));
    return ALLOT_OK;
}

static allot_status add_piece(alt_worker *worker, const alt_border *piece, double level,
                              alt_triangles *out)
{
    allot_polygon polygon = alt_border_polygon(piece);
    alt_contours contours;
    allot_status status = alt_contours_make(worker, &polygon, &contours);
    if (status == ALLOT_BAD_GEOMETRY) return ALLOT_OK; // A sliver, which would not show.
    ALT_TRY(status);
    for (const alt_contour *c = contours.items; c && c < contours.items + contours.count; c++) {
        int32_t first = out->corners.count;
        ALT_TRY(alt_triangulate(&worker->arena, &c->walks, &out->corners));
        for (int32_t i = first; i < out->corners.count; i++)
            out->corners.items[i] += out->vertices.count;
        for (int32_t i = 0; i < alt_point_count(&c->walks); i++)
            ALT_NEED(ALT_PUSH(&worker->arena, out->vertices,
                              (allot_vertex){c->world[i].x, c->world[i].y, level, 0, 0}));
    }
    return ALLOT_OK;
}

// Gives `surface` what `taking` takes of `left`, and leaves the rest there.
static allot_status take(const builder *b, alt_worker *w, alt_border *taking, allot_surface surface,
                         alt_border *left, tile *out)
{
    if (taking->ends.count == 0 || left->ends.count == 0) return ALLOT_OK;
    bool hard;
    alt_land rest, taken;
    ALT_TRY(alt_border_append(&w->arena, taking, left));
    ALT_TRY(alt_overlay(w, taking, 1, &hard, &rest));
    alt_border difference = *left;
    *left = (alt_border){0};
    for (int32_t i = 0; i < rest.count; i++)
        ALT_TRY(alt_border_append(&w->arena, left, &rest.items[i]));
    allot_polygon remaining = alt_border_polygon(left);
    ALT_TRY(alt_border_add_reversed(&w->arena, &difference, &remaining));
    ALT_TRY(alt_overlay(w, &difference, 1, &hard, &taken));
    alt_triangles triangles = {0};
    double level = surface == ALLOT_SURFACE_WATER ? WATER_LEVEL : STREET_LEVEL;
    for (int32_t i = 0; i < taken.count; i++)
        ALT_TRY(add_piece(w, &taken.items[i], level, &triangles));
    ALT_TRY(alt_drape(&w->arena, b->scenery->ground, &triangles));
    return keep_part(out, part_of(&triangles, surface));
}

static void corners_of(alt_extent box, alt_vec corners[4])
{
    corners[0] = box.low;
    corners[1] = (alt_vec){box.high.x, box.low.y};
    corners[2] = box.high;
    corners[3] = (alt_vec){box.low.x, box.high.y};
}

static allot_status fill_tile(void *user, int64_t index, alt_worker *w, void **result)
{
    const builder *b = user;
    tile *t = *result = alt_allocate(&b->context->allocator, sizeof *t);
    ALT_NEED(t);
    *t = (tile){.arena = alt_arena_make(&b->context->allocator)};
    alt_extent box = b->tiles.items[index];
    alt_vec corners[4];
    corners_of(box, corners);
    alt_border left = {0};
    alt_ints edges = {0};
    ALT_TRY(alt_border_add_polygon(&w->arena, &left, &(allot_polygon){corners, (int32_t[]){4}, 1},
                                   NULL));
    ALT_TRY(alt_paved_find(&w->arena, &b->graph, box, &edges));
    for (int32_t i = 0; i < ALT_COUNT(b->paved); i++) {
        alt_border rings = {0};
        allot_surface surface =
            b->paved[i].carriageway ? ALLOT_SURFACE_CARRIAGEWAY : ALLOT_SURFACE_PAVEMENT;
        ALT_TRY(alt_paved_add(&w->arena, &b->paved[i], &edges, &rings));
        ALT_TRY(take(b, w, &rings, surface, &left, t));
    }
    for (int32_t k = 0; k < KINDS; k++) {
        alt_border rings = {0};
        ALT_TRY(alt_limits_add_exclusions(&w->arena, &b->limits[k], box, &rings));
        ALT_TRY(take(b, w, &rings, kinds[k].surface, &left, t));
    }
    return ALLOT_OK;
}

static allot_status deliver(void *user, int64_t index, void *result)
{
    (void)index;
    const builder *b = user;
    const tile *t = result;
    for (int32_t i = 0; i < t->parts.count; i++) ALT_TRY(b->receive(b->user, &t->parts.items[i]));
    return ALLOT_OK;
}

static void discard(void *user, void *result)
{
    const builder *b = user;
    alt_arena_free(&((tile *)result)->arena);
    alt_release(&b->context->allocator, result);
}

// Halves the box until it is small, or has no street in it. Where there is only excluded land, a
// tile of any size has few points.
static allot_status list_tiles(builder *b, alt_extent box, alt_ints *edges)
{
    alt_vec size = alt_sub(box.high, box.low), middle = alt_lerp(box.low, box.high, 0.5);
    bool small = alt_max(size.x, size.y) <= TILE;
    if (!small) ALT_TRY(alt_paved_find(&b->worker.arena, &b->graph, box, edges));
    if (small || edges->count == 0) {
        ALT_NEED(ALT_PUSH(&b->worker.arena, b->tiles, box));
        return alt_worker_step(&b->worker, 1);
    }
    alt_extent first = box, second = box;
    if (size.x > size.y) first.high.x = second.low.x = middle.x;
    else first.high.y = second.low.y = middle.y;
    ALT_TRY(list_tiles(b, first, edges));
    return list_tiles(b, second, edges);
}

static allot_status sort_exclusions(builder *b, int32_t kind)
{
    const alt_land *all = &b->scenery->network->exclusions;
    allot_network only = {0};
    for (int32_t i = 0; i < all->count; i++) {
        const char *resource = all->items[i].edges.items[0].resource;
        for (const char *const *word = kinds[kind].resources; resource && *word; word++)
            if (alt_same_word(alt_span_of(resource), *word))
                ALT_NEED(ALT_PUSH(&b->worker.arena, only.exclusions, all->items[i]));
    }
    return alt_limits_make(&b->worker, &only, &b->limits[kind]);
}

static allot_status prepare(builder *b)
{
    const allot_scenery *s = b->scenery;
    ALT_TRY(alt_graph_make(&b->worker, s->network, alt_street_settings_of(s->params), &b->graph));
    // Without a boundary, there is no telling a dead end from a street that leaves the town.
    b->graph.is_land[0] = !b->graph.limits.bounded;
    for (int32_t i = 0; i < ALT_COUNT(b->paved); i++)
        ALT_TRY(alt_paved_make(&b->worker.arena, &b->graph, i == 0, &b->paved[i]));
    for (int32_t k = 0; k < KINDS; k++) ALT_TRY(sort_exclusions(b, k));
    return list_tiles(b, s->window, &(alt_ints){0});
}

static allot_status add_network(builder *b)
{
    allot_status status = prepare(b);
    if (status != ALLOT_OK) b->context->error = b->worker.error;
    ALT_TRY(status);
    return alt_parallel(b->context,
                        &(alt_loop){"streets", b->tiles.count, b, fill_tile, deliver, discard});
}

static allot_status add_open_land(builder *b)
{
    static const int32_t quad[] = {0, 1, 2, 0, 2, 3};
    alt_arena *arena = &b->worker.arena;
    alt_vec corners[4];
    corners_of(b->scenery->window, corners);
    alt_triangles land = {0};
    for (int32_t i = 0; i < ALT_COUNT(corners); i++)
        ALT_NEED(ALT_PUSH(arena, land.vertices,
                          (allot_vertex){corners[i].x, corners[i].y, LAND_LEVEL, 0, 0}));
    for (int32_t i = 0; i < ALT_COUNT(quad); i++) ALT_NEED(ALT_PUSH(arena, land.corners, quad[i]));
    ALT_TRY(alt_drape(arena, b->scenery->ground, &land));
    allot_part part = part_of(&land, ALLOT_SURFACE_OPEN_LAND);
    return part.corner_count > 0 ? b->receive(b->user, &part) : ALLOT_OK;
}

allot_status allot_scenery_parts(allot_context *context, const allot_scenery *scenery,
                                 allot_part_fn receive, void *user)
{
    allot_scenery own;
    if (!alt_read_sized(scenery, offsetof(allot_scenery, ground) + sizeof(void *), &own,
                        sizeof own) ||
        !receive || !alt_window_has_area(own.window))
        return alt_fail(&context->error, ALLOT_BAD_ARGUMENT,
                        "scenery needs its size, a window and a receiver");
    ALT_TRY(alt_params_expect(&context->error, own.params, ALLOT_SCOPE_STREETS));
    builder b = {context, &own, receive, user, .worker = alt_worker_of(context)};
    allot_status status = own.network ? add_network(&b) : add_open_land(&b);

    alt_worker_free(&b.worker);
    return alt_finish(context, status);
}
