#include "layout/state.h"

alt_layout *alt_layout_blank(const allot_allocator *allocator)
{
    alt_arena arena = alt_arena_make(allocator);
    alt_layout *l = ALT_ZEROED(&arena, alt_layout, 1);
    if (!l) return NULL;
    l->arena = arena;
    l->mesh.arena = &l->arena;
    return l;
}

void alt_layout_release(alt_layout *layout)
{
    if (!layout) return;
    allot_ground_free((allot_ground *)layout->terrain.ground);
    alt_arena_free(&layout->arena);
}

#define OWN_LIST(arena, list)                                                                      \
    ((list).capacity = (list).count,                                                               \
     (list).items =                                                                                \
         alt_arena_copy(arena, (list).items, (size_t)(list).count, sizeof *(list).items))

alt_layout *alt_layout_clone(const allot_allocator *allocator, const alt_layout *layout)
{
    alt_layout *l = alt_layout_blank(allocator);
    if (!l) return NULL;
    alt_arena own = l->arena, *a = &l->arena;
    *l = *layout;
    l->arena = own;
    (void)allot_ground_share(l->terrain.ground);
    l->mesh.arena = a;
    if (OWN_LIST(a, l->mesh.vertices) && OWN_LIST(a, l->mesh.halves) &&
        OWN_LIST(a, l->mesh.faces) && OWN_LIST(a, l->mesh.holes) && OWN_LIST(a, l->ways) &&
        OWN_LIST(a, l->tree) && OWN_LIST(a, l->pins) && OWN_LIST(a, l->tour))
        return l;
    alt_layout_release(l);
    return NULL;
}

allot_status alt_layout_apply(allot_context *context, allot_layout *layout,
                              alt_layout_change change, void *user)
{
    alt_layout *draft = alt_layout_clone(&layout->state->arena.allocator, layout->state);
    if (!draft) return alt_finish(context, ALLOT_NO_MEMORY);
    alt_worker worker = alt_worker_make(&context->allocator);
    allot_status status = change(context, draft, &worker, user);
    alt_worker_free(&worker);
    alt_layout_release(status == ALLOT_OK ? layout->state : draft);
    if (status == ALLOT_OK) layout->state = draft;
    return alt_finish(context, status);
}

int32_t alt_spoke_count(const alt_mesh *mesh, int32_t vertex, int32_t bits)
{
    int32_t count = 0;
    ALT_EACH_SPOKE (e, mesh, vertex) count += !bits || alt_edge_is(mesh, e, bits);
    return count;
}

int32_t alt_edge_continuation(const alt_mesh *mesh, int32_t e, int32_t bits)
{
    int32_t found = ALT_NONE;
    for (int32_t s = alt_around(mesh, e ^ 1); s != (e ^ 1); s = alt_around(mesh, s)) {
        if (bits && !alt_edge_is(mesh, s, bits)) continue;
        if (found != ALT_NONE) return ALT_NONE;
        found = s;
    }
    return found;
}

alt_vec alt_spoke_heading(const alt_mesh *mesh, int32_t e, int32_t bits, double reach)
{
    alt_vec from = alt_start(mesh, e);
    for (int32_t first = e;;) {
        double length = alt_edge_length(mesh, e);
        int32_t next = length < reach ? alt_edge_continuation(mesh, e, bits) : ALT_NONE;
        if (next == ALT_NONE || next == first) {
            double share = alt_min(1, reach / length);
            return alt_unit(alt_sub(alt_lerp(alt_start(mesh, e), alt_end(mesh, e), share), from));
        }
        reach -= length;
        e = next;
    }
}

int32_t alt_spoke_before(const alt_mesh *mesh, int32_t vertex, alt_vec towards)
{
    int32_t best = ALT_NONE;
    double least = INFINITY;
    ALT_EACH_SPOKE (e, mesh, vertex) {
        double rank = alt_turn_rank(alt_along(mesh, e), alt_sub(towards, alt_start(mesh, e)));
        if (rank >= least) continue;
        least = rank;
        best = e;
    }
    return best;
}

alt_vec alt_layout_world(const alt_layout *layout, int32_t vertex)
{
    const alt_vertex *v = &layout->mesh.vertices.items[vertex];
    return v->point == ALT_NONE ? alt_from_frame(layout->frame, v->at)
                                : layout->pins.items[v->point].world;
}

allot_status alt_layout_way(alt_layout *layout, alt_way way, int32_t *mark)
{
    int32_t i = 0;
    for (const alt_way *w = layout->ways.items; i < layout->ways.count; i++)
        if (w[i].width == way.width && w[i].level == way.level && w[i].given == way.given) break;
    if (i == layout->ways.count) ALT_NEED(ALT_PUSH(&layout->arena, layout->ways, way));
    *mark = i << ALT_WAY_SHIFT | ALT_ROAD | ALT_STREET;
    return ALLOT_OK;
}

void alt_edge_pave(alt_mesh *mesh, int32_t e, int32_t mark)
{
    alt_edge_mark(
        mesh, e,
        (mesh->halves.items[e].mark & (ALT_FIXED | ALT_BANNED | ALT_RIM | ALT_PERIMETER)) | mark);
}

allot_status alt_layout_adopt(alt_layout *layout, int32_t face, alt_split_node node)
{
    layout->mesh.faces.items[face].tag = layout->tree.count;
    ALT_NEED(ALT_PUSH(&layout->arena, layout->tree, node));
    return ALLOT_OK;
}

bool alt_edge_touches_park(const alt_layout *layout, int32_t e)
{
    const alt_mesh *m = &layout->mesh;
    for (int32_t end = 0; layout->spares_parks && end < 2; end++)
        ALT_EACH_SPOKE (s, m, alt_origin(m, e ^ end))
            if (alt_face_of(m, s) >= 0 && alt_split_node_of(layout, alt_face_of(m, s))->park)
                return true;
    return false;
}

double alt_plot_frontage(const alt_mesh *mesh, int32_t face)
{
    double length = 0;
    ALT_EACH_EDGE (c, mesh, face)
        if (alt_edge_is(mesh, c.edge, ALT_STREET)) length += alt_edge_length(mesh, c.edge);
    return length;
}

double alt_frontage_needed(const alt_layout *layout, double area)
{
    // The streets at its ends may take a street's width from it.
    double side = sqrt(area);
    return 0.25 * side + alt_min(layout->settings.street_width / 2, 0.25 * side);
}
