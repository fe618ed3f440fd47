#include "layout/plan.h"

#include "base/random.h"
#include "layout/grow.h"
#include "parcel/parcels.h"

typedef struct {
    allot_context *context;
    allot_plan *plan;
    alt_layout *layout;
    alt_worker *worker;
    allot_edge *sides; // For each street's id; the first is no street.
    allot_params *park_params;
    bool *id_taken; // For each face of the layout.
    int64_t spare_id;
} drafter;

// Faces of a trimmed mesh that make one block, as a tiling of its outline.
typedef struct {
    const alt_mesh *mesh;
    int32_t *blocks; // For each face, the first face of its block, or ALT_NONE.
    int32_t *nodes;  // For each half-edge, the node at its start, or ALT_NONE.
    alt_ints faces, rim, ends;
    alt_points points;
} block_draft;

static bool is_inside(const block_draft *b, int32_t e)
{
    int32_t face = alt_face_of(b->mesh, e);
    return face >= 0 && b->blocks[face] == b->faces.items[0];
}

static int32_t next_on_rim(const block_draft *b, int32_t e)
{
    for (e = alt_next(b->mesh, e); is_inside(b, e ^ 1);) e = alt_next(b->mesh, e ^ 1);
    return e;
}

// One node serves the half-edges from `e` anticlockwise, as far as the block reaches.
static allot_status add_node(alt_arena *arena, block_draft *b, int32_t e)
{
    ALT_NEED(ALT_PUSH(arena, b->points, alt_start(b->mesh, e)));
    for (; is_inside(b, e) && b->nodes[e] == ALT_NONE; e = alt_around(b->mesh, e))
        b->nodes[e] = b->points.count - 1;
    return ALLOT_OK;
}

static double rim_area(const block_draft *b, int32_t first)
{
    double twice = 0;
    alt_vec origin = alt_start(b->mesh, first);
    for (int32_t e = next_on_rim(b, first); e != first; e = next_on_rim(b, e))
        twice += alt_cross(alt_sub(alt_start(b->mesh, e), origin), alt_along(b->mesh, e));
    return twice / 2;
}

static allot_status add_walk(alt_arena *arena, block_draft *b, int32_t first)
{
    for (int32_t e = first; b->nodes[e] == ALT_NONE; e = next_on_rim(b, e)) {
        ALT_TRY(add_node(arena, b, e));
        ALT_NEED(ALT_PUSH(arena, b->rim, e));
    }
    ALT_NEED(ALT_PUSH(arena, b->ends, b->rim.count));
    return ALLOT_OK;
}

// The outer walk, the walks round holes, and then the nodes inside.
static allot_status number_nodes(alt_arena *arena, block_draft *b)
{
    for (int32_t pass = 0; pass < 3; pass++)
        for (int32_t i = 0; i < b->faces.count; i++)
            ALT_EACH_EDGE (c, b->mesh, b->faces.items[i]) {
                if (b->nodes[c.edge] != ALT_NONE) continue;
                if (pass == 2) ALT_TRY(add_node(arena, b, c.edge));
                else if (!is_inside(b, c.edge ^ 1) &&
                         (pass == 1 || (b->ends.count == 0 && rim_area(b, c.edge) > 0)))
                    ALT_TRY(add_walk(arena, b, c.edge));
            }
    return ALLOT_OK;
}

static allot_status copy_block(drafter *d, const block_draft *b, const allot_polygon *walks,
                               alt_mesh *out)
{
    alt_arena *arena = &d->worker->arena;
    alt_ints corners = {0}, ends = {0}, owners = {0};
    for (int32_t i = 0; i < b->faces.count; i++)
        ALT_EACH_EDGE (c, b->mesh, b->faces.items[i]) {
            if (c.edge == c.first) ALT_NEED(ALT_PUSH(arena, ends, 0) && ALT_PUSH(arena, owners, i));
            ALT_NEED(ALT_PUSH(arena, corners, b->nodes[c.edge]));
            ends.items[ends.count - 1] = corners.count;
        }
    alt_tiling tiling = {b->points.items, b->points.count, corners.items, ends.items,
                         owners.items,    ends.count,      b->faces.count};
    ALT_TRY(alt_mesh_from_tiling(d->worker, walks, &tiling, out));
    for (int32_t v = 0; v < out->vertices.count; v++) out->vertices.items[v].point = v;
    for (int32_t i = 0; i < b->faces.count; i++)
        ALT_EACH_EDGE (c, b->mesh, b->faces.items[i])
            ALT_EACH_SPOKE (e, out, b->nodes[c.edge])
                if (alt_origin(out, e ^ 1) == b->nodes[alt_next(b->mesh, c.edge)])
                    out->halves.items[e].side = alt_side_of(b->mesh, c.edge);
    return ALLOT_OK;
}

static allot_status world_points(const drafter *d, const block_draft *b, alt_vec **out)
{
    *out = ALT_NEW(&d->worker->arena, alt_vec, b->points.count);
    ALT_NEED(*out);
    for (int32_t i = 0; i < b->faces.count; i++)
        ALT_EACH_EDGE (c, b->mesh, b->faces.items[i]) {
            const alt_vertex *v = &b->mesh->vertices.items[alt_origin(b->mesh, c.edge)];
            (*out)[b->nodes[c.edge]] = v->point == ALT_NONE
                                           ? alt_from_frame(d->layout->frame, v->at)
                                           : d->layout->pins.items[v->point].world;
        }
    return ALLOT_OK;
}

static bool is_park(const drafter *d, const alt_mesh *trimmed, int32_t face)
{
    return alt_split_node_of(d->layout, trimmed->faces.items[face].tag)->park;
}

static allot_status add_outline(drafter *d, const block_draft *b, const alt_vec *world)
{
    allot_edge *edges = ALT_NEW(&d->worker->arena, allot_edge, b->rim.count);
    ALT_NEED(edges);
    for (int32_t i = 0; i < b->rim.count; i++)
        edges[i] = d->sides[alt_side_of(b->mesh, b->rim.items[i])];
    allot_block block = {sizeof block,
                         {world, b->ends.items, b->ends.count},
                         edges,
                         .params = is_park(d, b->mesh, b->faces.items[0]) ? d->park_params : NULL};
    return allot_blocks_add(d->context, d->plan->blocks, &block);
}

static allot_status add_block(drafter *d, block_draft *b)
{
    ALT_TRY(number_nodes(&d->worker->arena, b));
    alt_vec *world;
    ALT_TRY(world_points(d, b, &world));
    alt_contour contour = {.walks = {b->points.items, b->ends.items, b->ends.count},
                           .world = world};
    alt_mesh mesh;
    ALT_TRY(copy_block(d, b, &contour.walks, &mesh));
    for (int32_t i = 0; i < b->faces.count; i++) {
        mesh.faces.items[i].tag =
            is_park(d, b->mesh, b->faces.items[i]) ? ALLOT_KIND_WHOLE : ALLOT_KIND_LOT;
        mesh.faces.items[i].seed =
            alt_seed_child(0, (uint64_t)b->mesh->faces.items[b->faces.items[i]].tag);
    }
    allot_plan *plan = d->plan;
    alt_division division = {
        &mesh,    &contour,         d->sides, plan->parcels.count + 1, d->layout->settings.area_min,
        INFINITY, .style = "layout"};
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    ALT_NEED(ALT_RESERVE(&plan->arena, plan->parcels, 1));
    allot_parcels *parcels;
    ALT_TRY(alt_parcels_make(d->worker, &division, &parcels));
    plan->parcels.items[plan->parcels.count++] = parcels;
    for (int32_t i = 0; i < parcels->count; i++) {
        int32_t plot = b->mesh->faces.items[b->faces.items[i]].tag;
        parcels->items[i].id = d->id_taken[plot] ? d->spare_id++ : plot + 1;
        d->id_taken[plot] = true;
    }
    return add_outline(d, b, world);
}

// Parks are blocks of their own, so that subdividing the plan leaves them whole.
static allot_status add_blocks(drafter *d, const alt_mesh *m)
{
    alt_arena *arena = &d->worker->arena;
    int32_t *blocks = ALT_NEW(arena, int32_t, m->faces.count),
            *nodes = ALT_NEW(arena, int32_t, m->halves.count);
    ALT_NEED(blocks && nodes);
    for (int32_t f = 0; f < m->faces.count; f++) blocks[f] = ALT_NONE;
    for (int32_t e = 0; e < m->halves.count; e++) nodes[e] = ALT_NONE;
    for (int32_t f = 0; f < m->faces.count; f++) {
        if (!alt_face_exists(m, f) || blocks[f] != ALT_NONE) continue;
        block_draft b = {.mesh = m, .blocks = blocks, .nodes = nodes};
        ALT_NEED(ALT_PUSH(arena, b.faces, blocks[f] = f));
        for (int32_t i = 0; i < b.faces.count; i++)
            ALT_EACH_EDGE (c, m, b.faces.items[i]) {
                int32_t other = alt_face_of(m, c.edge ^ 1);
                if (other < 0 || blocks[other] != ALT_NONE ||
                    is_park(d, m, other) != is_park(d, m, f))
                    continue;
                blocks[other] = f;
                ALT_NEED(ALT_PUSH(arena, b.faces, other));
            }
        ALT_TRY(add_block(d, &b));
    }
    return ALLOT_OK;
}

// Trims together the plots that no road parts from `first`.
static allot_status add_enclosure(drafter *d, int32_t first, bool *seen)
{
    const alt_mesh *m = &d->layout->mesh;
    alt_arena_reset(&d->worker->arena);
    alt_ints faces = {0};
    ALT_NEED(ALT_PUSH(&d->worker->arena, faces, first));
    seen[first] = true;
    for (int32_t i = 0; i < faces.count; i++)
        ALT_EACH_EDGE (c, m, faces.items[i]) {
            int32_t other = alt_face_of(m, c.edge ^ 1);
            if (other < 0 || seen[other] || alt_edge_is(m, c.edge, ALT_ROAD)) continue;
            seen[other] = true;
            ALT_NEED(ALT_PUSH(&d->worker->arena, faces, other));
        }
    alt_mesh trimmed;
    allot_status status = alt_trim_plots(d->worker, d->layout, faces.items, faces.count, &trimmed);
    if (status == ALLOT_OK) status = add_blocks(d, &trimmed);
    if (status != ALLOT_FAILED) return status;
    alt_vec place = alt_layout_world(d->layout, alt_origin(m, m->faces.items[first].edge));
    return alt_fail(&d->context->error, status,
                    "the block at (%.10g, %.10g) could not be trimmed to its streets", place.x,
                    place.y);
}

static allot_status draw_up(drafter *d)
{
    alt_layout *l = d->layout;
    allot_plan *plan = d->plan;
    ALT_TRY(alt_layout_thin(l, &d->worker->arena, true));
    ALT_TRY(alt_plan_add_streets(plan, l, &d->worker->arena));
    ALT_TRY(alt_plan_add_plots(plan, l, &d->worker->scratch));
    ALT_TRY(allot_blocks_new(d->context, &plan->blocks));
    ALT_TRY(allot_params_new(d->context, ALLOT_SCOPE_LOTS, &d->park_params));
    ALT_TRY(allot_params_set(d->context, d->park_params, "style", "none"));
    d->sides = ALT_ZEROED(&l->arena, allot_edge, plan->streets.count + 1);
    d->id_taken = ALT_ZEROED(&l->arena, bool, l->mesh.faces.count);
    d->spare_id = l->mesh.faces.count + 1;
    bool *seen = ALT_ZEROED(&l->arena, bool, l->mesh.faces.count);
    ALT_NEED(d->sides && d->id_taken && seen);
    for (int32_t i = 0; i < plan->streets.count; i++) {
        const allot_street *s = &plan->streets.items[i].street;
        d->sides[s->id] = (allot_edge){s->id, s->width, NULL,
                                       s->flags & ALLOT_STREET_NO_ACCESS ? 0 : ALLOT_EDGE_ACCESS};
    }
    for (int32_t n = 0; n < l->mesh.faces.count; n++) {
        int32_t f = alt_nth_face(l, n);
        if (!alt_face_exists(&l->mesh, f) || seen[f]) continue;
        ALT_TRY(alt_progress(d->context, "trim", n, l->mesh.faces.count));
        ALT_TRY(add_enclosure(d, f, seen));
    }
    return ALLOT_OK;
}

allot_status allot_layout_plan(allot_context *context, const allot_layout *layout, allot_plan **out)
{
    *out = NULL;
    alt_arena arena = alt_arena_make(&context->allocator);
    alt_worker worker = alt_worker_make(&context->allocator);
    drafter d = {.context = context,
                 .plan = ALT_ZEROED(&arena, allot_plan, 1),
                 .worker = &worker,
                 .layout = alt_layout_clone(&context->allocator, layout->state)};
    if (d.plan) d.plan->arena = arena;
    allot_status status = d.plan && d.layout ? draw_up(&d) : ALLOT_NO_MEMORY;
    allot_params_free(d.park_params);
    alt_layout_release(d.layout);
    alt_worker_free(&worker);
    if (status == ALLOT_OK) *out = d.plan;
    else allot_plan_free(d.plan);
    return alt_finish(context, status);
}

void allot_plan_free(allot_plan *plan)
{
    if (!plan) return;
    for (int32_t i = 0; i < plan->parcels.count; i++) allot_parcels_free(plan->parcels.items[i]);
    allot_blocks_free(plan->blocks);
    alt_arena_free(&plan->arena);
}

const allot_layout_figures *allot_plan_figures(const allot_plan *plan)
{
    return &plan->figures;
}

const allot_blocks *allot_plan_blocks(const allot_plan *plan)
{
    return plan->blocks;
}

const allot_parcels *allot_plan_parcels(const allot_plan *plan, int64_t index)
{
    return index >= 0 && index < plan->parcels.count ? plan->parcels.items[index] : NULL;
}

int64_t allot_plan_street_count(const allot_plan *plan)
{
    return plan->streets.count;
}

const allot_street *allot_plan_street(const allot_plan *plan, int64_t index)
{
    return index >= 0 && index < plan->streets.count ? &plan->streets.items[index].street : NULL;
}

int32_t allot_plan_street_level(const allot_plan *plan, int64_t index)
{
    return allot_plan_street(plan, index) ? plan->streets.items[index].level : -1;
}

int64_t allot_plan_street_origin(const allot_plan *plan, int64_t index)
{
    return allot_plan_street(plan, index) ? plan->streets.items[index].given : 0;
}

int64_t allot_plan_plot_count(const allot_plan *plan)
{
    return plan->plots.count;
}

const allot_plot *allot_plan_plot(const allot_plan *plan, int64_t index)
{
    return index >= 0 && index < plan->plots.count ? &plan->plots.items[index] : NULL;
}
