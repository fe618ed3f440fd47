// Laying a block's locked parcels over the lines of a style.
#include "subdivide/locked.h"

#include "planar/arrangement.h"

// The arrangement's parts of one edge of the contour, with the land on their left.
typedef struct {
    int32_t first, last;
} edge_parts;

static allot_status add_outline(alt_arena *arena, const allot_polygon *outline, int32_t source,
                                alt_segments *lines)
{
    const alt_vec *p = outline->points;
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (int32_t before = outline->ring_ends[r] - 1; i < outline->ring_ends[r]; before = i++)
            ALT_NEED(ALT_PUSH(arena, *lines, (alt_segment){p[before], p[i], .source = source}));
    return ALLOT_OK;
}

// Gives ALLOT_FAILED if an edge was so short that noding closed it.
static allot_status find_parts(const alt_mesh *mesh, const allot_polygon *walks, edge_parts *parts)
{
    int32_t count = alt_point_count(walks);
    for (int32_t i = 0; i < count; i++) parts[i] = (edge_parts){ALT_NONE, ALT_NONE};
    for (int32_t e = 0; e < mesh->halves.count; e++) {
        if (alt_face_of(mesh, e) < 0 || alt_side_of(mesh, e) == ALT_NONE) continue;
        edge_parts *p = &parts[alt_side_of(mesh, e)];
        alt_vec start = walks->points[alt_side_of(mesh, e)];
        double far = alt_distance(start, alt_start(mesh, e));
        if (p->first == ALT_NONE) *p = (edge_parts){e, e};
        if (far < alt_distance(start, alt_start(mesh, p->first))) p->first = e;
        if (far > alt_distance(start, alt_start(mesh, p->last))) p->last = e;
    }
    for (int32_t i = 0; i < count; i++)
        if (parts[i].first == ALT_NONE) return ALLOT_FAILED;
    return ALLOT_OK;
}

// An arrangement has one vertex where a contour passes a place twice. The styles walk along the
// contour, so each of its points gets a vertex of its own again.
static allot_status part_corners(alt_mesh *mesh, const allot_polygon *walks,
                                 const edge_parts *parts)
{
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (int32_t before = walks->ring_ends[r] - 1; i < walks->ring_ends[r]; before = i++) {
            int32_t leaving = parts[i].first, back = parts[before].last ^ 1;
            mesh->vertices.items[alt_origin(mesh, leaving)].edge = ALT_NONE;
            alt_halves_chain(mesh, leaving ^ 1, back);
            ALT_NEED(
                ALT_PUSH(mesh->arena, mesh->vertices, (alt_vertex){walks->points[i], leaving, i}));
        }
    for (int32_t v = mesh->vertices.count - alt_point_count(walks); v < mesh->vertices.count; v++)
        ALT_EACH_SPOKE (e, mesh, v) mesh->halves.items[e].origin = v;
    return ALLOT_OK;
}

// Numbers the half-edges so that 2 * i leaves point i. Edges that are gone keep a place.
static allot_status renumber(alt_arrangement *a, const edge_parts *parts, int32_t points)
{
    alt_mesh *mesh = &a->mesh;
    int32_t count = mesh->halves.count, *place = ALT_NEW(mesh->arena, int32_t, count);
    const alt_half *old = ALT_COPY(mesh->arena, alt_half, mesh->halves.items, count);
    ALT_NEED(place && old);
    for (int32_t e = 0; e < count; e++) place[e] = ALT_NONE;
    for (int32_t e = 0; e < 2 * points; e++) place[parts[e / 2].first ^ (e % 2)] = e;
    for (int32_t e = 0, next = 2 * points; e < count; e++)
        if (place[e] == ALT_NONE) place[e] = next++;
    for (int32_t e = 0; e < count; e++) {
        mesh->halves.items[place[e]] = old[e];
        if (old[e].face == ALT_GONE) continue;
        mesh->halves.items[place[e]].next = place[old[e].next];
        mesh->halves.items[place[e]].previous = place[old[e].previous];
    }
    for (alt_vertex *v = mesh->vertices.items; v < mesh->vertices.items + mesh->vertices.count; v++)
        if (v->edge != ALT_NONE) v->edge = place[v->edge];
    for (alt_face *f = mesh->faces.items; f < mesh->faces.items + mesh->faces.count; f++) {
        if (f->edge == ALT_NONE) continue;
        f->edge = place[f->edge];
        for (int32_t h = f->holes; h != ALT_NONE; h = mesh->holes.items[h].next)
            mesh->holes.items[h].edge = place[mesh->holes.items[h].edge];
    }
    for (alt_trace *t = a->traces.items; t < a->traces.items + a->traces.count; t++)
        t->half = place[t->half];
    return ALLOT_OK;
}

static allot_status number_by_contour(alt_arrangement *a, const allot_polygon *walks)
{
    edge_parts *parts = ALT_NEW(a->mesh.arena, edge_parts, alt_point_count(walks));
    ALT_NEED(parts);
    ALT_TRY(find_parts(&a->mesh, walks, parts));
    ALT_TRY(part_corners(&a->mesh, walks, parts));
    return renumber(a, parts, alt_point_count(walks));
}

// Joins the faces within one lock. `bounds` marks the half-edges on the outline of any lock.
static allot_status make_locked_face(alt_splitter *s, const allot_polygon *lock, int32_t first,
                                     const bool *bounds)
{
    alt_mesh *mesh = &s->mesh;
    if (first < 0 || alt_is_locked(mesh, first)) return ALLOT_FAILED;
    alt_ints faces = {0};
    ALT_NEED(ALT_PUSH(mesh->arena, faces, first));
    mesh->faces.items[first].tag = ALT_KIND_LOCKED;
    for (int32_t i = 0; i < faces.count; i++) {
        ALT_EACH_EDGE (c, mesh, faces.items[i]) {
            int32_t beyond = alt_face_of(mesh, c.edge ^ 1);
            if (bounds[c.edge] || beyond < 0 || alt_is_locked(mesh, beyond)) continue;
            mesh->faces.items[beyond].tag = ALT_KIND_LOCKED;
            ALT_NEED(ALT_PUSH(mesh->arena, faces, beyond));
        }
    }
    ALT_TRY(alt_mesh_merge(mesh, &s->worker->scratch, faces.items, faces.count));
    double error = fabs(alt_face_area(mesh, first) - alt_polygon_area(lock));
    return error <= ALT_NODING * alt_polygon_length(lock) ? ALLOT_OK : ALLOT_FAILED;
}

// Noding must not close the contour's shortest edge.
static double tolerance_for(const allot_polygon *walks)
{
    double squared = 9 * ALT_NODING * ALT_NODING;
    bool short_edge = false;
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (int32_t before = walks->ring_ends[r] - 1; i < walks->ring_ends[r]; before = i++)
            short_edge |= alt_distance_squared(walks->points[before], walks->points[i]) < squared;
    return short_edge ? ALT_TOUCH / 3 : ALT_NODING;
}

allot_status alt_lay_locks(alt_splitter *s, allot_kind kind, const alt_segment *lines,
                           int32_t count, int32_t **sources)
{
    // Of ends that all but meet, the earliest stays where it is. So the locks come first.
    alt_arena *arena = &s->worker->arena;
    alt_segments all = {0};
    ALT_NEED(ALT_RESERVE(arena, all, count + 1) && all.items);
    for (int32_t i = 0; i < s->lock_count; i++) ALT_TRY(add_outline(arena, &s->locks[i], i, &all));
    int32_t own = all.count;
    for (int32_t i = 0; i < count; i++) ALT_NEED(ALT_PUSH(arena, all, lines[i]));
    alt_arrangement a;
    ALT_TRY(alt_arrange_within(s->worker, &s->contour->walks, all.items, all.count,
                               tolerance_for(&s->contour->walks), &a));
    ALT_TRY(number_by_contour(&a, &s->contour->walks));
    alt_mesh *mesh = &s->mesh;
    *mesh = a.mesh;
    for (int32_t f = 0; f < mesh->faces.count; f++) mesh->faces.items[f].tag = (int32_t)kind;

    int32_t *along = *sources = ALT_NEW(arena, int32_t, mesh->halves.count);
    int32_t *insides = ALT_NEW(arena, int32_t, s->lock_count); // A face within each lock.
    bool *bounds = ALT_ZEROED(arena, bool, mesh->halves.count);
    ALT_NEED(along && insides && bounds);
    for (int32_t e = 0; e < mesh->halves.count; e++) along[e] = ALT_NONE;
    for (int32_t i = 0; i < s->lock_count; i++) insides[i] = ALT_NONE;
    for (const alt_trace *t = a.traces.items; t < a.traces.items + a.traces.count; t++) {
        if (t->segment < own) {
            bounds[t->half] = bounds[t->half ^ 1] = true;
            insides[all.items[t->segment].source] = alt_face_of(mesh, t->half);
        } else if (2 * (t->segment - own) > along[t->half]) {
            along[t->half] = 2 * (t->segment - own);
            along[t->half ^ 1] = along[t->half] + 1;
        }
    }
    for (int32_t i = 0; i < s->lock_count; i++)
        ALT_TRY(make_locked_face(s, &s->locks[i], insides[i], bounds));
    ALT_ASSERT(alt_mesh_is_linked(mesh));
    return ALLOT_OK;
}

void alt_restore_corners(alt_splitter *s)
{
    alt_mesh *mesh = &s->mesh;
    double width = s->settings->corner_width;
    for (int32_t f = 0; width > 0 && f < mesh->faces.count; f++) {
        if (!alt_face_exists(mesh, f) || mesh->faces.items[f].tag != ALLOT_KIND_LOT) continue;
        int32_t on_street = 0, on_lock = 0, edges = 0;
        ALT_EACH_EDGE (c, mesh, f) {
            on_street += alt_gives_access(s, c.edge);
            on_lock += alt_is_locked(mesh, alt_face_of(mesh, c.edge ^ 1));
            edges++;
        }
        if (on_street >= 2 && on_lock == 1 && edges == on_street + 1 &&
            alt_face_area(mesh, f) < s->settings->standard.area_min)
            mesh->faces.items[f].tag = ALLOT_KIND_CORNER;
    }
}
