#include "geometry/contacts.h"
#include "geometry/mesh.h"

// Nearly every lot has no more edges than this, and need not have them counted first.
enum { USUAL_EDGES = 16 };

static allot_status any_outline(alt_arena *arena, const alt_mesh *mesh, int32_t face,
                                alt_outline *out)
{
    int32_t count = 0, loops = 0;
    ALT_EACH_EDGE (c, mesh, face) {
        count++;
        loops += c.edge == c.first;
    }
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    int32_t *halves = ALT_NEW(arena, int32_t, count + loops);
    ALT_NEED(points && halves);
    int32_t *ends = halves + count, at = 0, loop = -1;
    ALT_EACH_EDGE (c, mesh, face) {
        points[at] = alt_start(mesh, c.edge);
        halves[at++] = c.edge;
        loop += c.edge == c.first;
        ends[loop] = at;
    }
    *out = (alt_outline){{points, ends, loops}, halves};
    return ALLOT_OK;
}

allot_status alt_face_outline(alt_arena *arena, const alt_mesh *mesh, int32_t face,
                              alt_outline *out)
{
    const alt_face *f = &mesh->faces.items[face];
    if (f->holes != ALT_NONE || f->edge == ALT_NONE) return any_outline(arena, mesh, face, out);
    struct {
        alt_vec points[USUAL_EDGES];
        int32_t halves[USUAL_EDGES], end;
    } *room = alt_arena_take(arena, 1, sizeof *room);
    ALT_NEED(room);
    const alt_half *halves = mesh->halves.items;
    const alt_vertex *vertices = mesh->vertices.items;
    int32_t count = 0, first = f->edge, e = first;
    do {
        if (count == USUAL_EDGES) return any_outline(arena, mesh, face, out);
        room->points[count] = vertices[halves[e].origin].at;
        room->halves[count++] = e;
    } while ((e = halves[e].next) != first);
    room->end = count;
    *out = (alt_outline){{room->points, &room->end, 1}, room->halves};
    return ALLOT_OK;
}

double alt_loop_area(const alt_mesh *mesh, int32_t edge)
{
    alt_vec origin = alt_start(mesh, edge), from = {0, 0};
    double twice = 0;
    for (int32_t e = alt_next(mesh, edge); e != edge; e = alt_next(mesh, e)) {
        alt_vec to = alt_sub(alt_start(mesh, e), origin);
        twice += alt_cross(from, to);
        from = to;
    }
    return twice / 2;
}

double alt_face_area(const alt_mesh *mesh, int32_t face)
{
    double area = alt_loop_area(mesh, mesh->faces.items[face].edge);
    for (int32_t h = mesh->faces.items[face].holes; h != ALT_NONE; h = mesh->holes.items[h].next)
        area += alt_loop_area(mesh, mesh->holes.items[h].edge);
    return area;
}

bool alt_loop_contains(const alt_mesh *mesh, int32_t edge, alt_vec p)
{
    int32_t winding = 0, e = edge;
    do winding += alt_ray_crossing(alt_start(mesh, e), alt_end(mesh, e), p);
    while ((e = alt_next(mesh, e)) != edge);
    return winding % 2;
}

bool alt_face_contains(const alt_mesh *mesh, int32_t face, alt_vec p)
{
    int32_t winding = 0;
    ALT_EACH_EDGE (c, mesh, face)
        winding += alt_ray_crossing(alt_start(mesh, c.edge), alt_end(mesh, c.edge), p);
    return winding % 2;
}

bool alt_ring_is_star(const alt_vec *ring, int32_t count)
{
    alt_vec centre = {0, 0};
    for (int32_t i = 0; i < count; i++) centre = alt_add(centre, ring[i]);
    centre = alt_scale(centre, 1.0 / count);
    int32_t rounds = 0;
    alt_vec a = alt_sub(ring[count - 1], centre);
    for (int32_t i = 0; i < count; i++) {
        alt_vec b = alt_sub(ring[i], centre);
        double reach = fabs(a.x) + fabs(a.y) + fabs(b.x) + fabs(b.y);
        if (alt_cross(a, b) <= ALT_TOUCH * reach) return false;
        rounds += (a.y <= 0) & (b.y > 0);
        a = b;
    }
    return rounds == 1;
}

allot_status alt_face_is_sound(alt_arena *scratch, const allot_polygon *walks, bool *sound)
{
    int32_t outer = walks->ring_ends[0];
    *sound = walks->ring_count == 1 && alt_ring_is_star(walks->points, outer);
    if (*sound || !(alt_ring_area(walks->points, outer) > 0)) return ALLOT_OK;
    for (int32_t r = 1; r < walks->ring_count; r++) {
        const alt_vec *hole = walks->points + alt_ring_start(walks, r);
        if (!(alt_ring_area(hole, alt_ring_size(walks, r)) < 0) ||
            !alt_ring_contains(walks->points, outer, alt_lerp(hole[0], hole[1], 0.5)))
            return ALLOT_OK;
    }
    // Well under what a contour keeps clear, so that its own rings pass after they were cut.
    return alt_rings_are_clear(scratch, walks, ALT_TOUCH / 20, sound);
}

bool alt_mesh_is_linked(const alt_mesh *mesh)
{
    int32_t unvisited = 0;
    for (int32_t e = 0; e < mesh->halves.count; e++) {
        if ((alt_face_of(mesh, e) == ALT_GONE) != (alt_face_of(mesh, e ^ 1) == ALT_GONE))
            return false;
        if (alt_face_of(mesh, e) == ALT_GONE) continue;
        int32_t next = alt_next(mesh, e), leaving = mesh->vertices.items[alt_origin(mesh, e)].edge;
        if (alt_previous(mesh, next) != e || alt_face_of(mesh, next) != alt_face_of(mesh, e) ||
            alt_origin(mesh, next) != alt_origin(mesh, e ^ 1) || leaving == ALT_NONE ||
            alt_face_of(mesh, leaving) == ALT_GONE ||
            alt_origin(mesh, leaving) != alt_origin(mesh, e))
            return false;
        unvisited += alt_face_of(mesh, e) >= 0;
    }
    for (int32_t f = 0; f < mesh->faces.count; f++)
        ALT_EACH_EDGE (c, mesh, f)
            if (alt_face_of(mesh, c.edge) != f || unvisited-- == 0) return false;
    return unvisited == 0;
}
