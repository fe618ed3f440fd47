// Moving through the cells: rays, which split them, and floods, which gather them.
//
// In section 4.2.3 of Vanegas et al. 2012, a ray that meets a skeleton arc follows it to the rear
// of the strip, so that the rays in a bend cannot cross. Here it follows only an arc that leans
// little from it, and crosses the others, which would bend a lot's side too sharply.
#include "subdivide/rows.h"

// Cosines of how far an arc may lean from a ray that follows it: 10 degrees at the street, where a
// side should start square, and 44 further in, just short of the diagonal of a square corner.
#define LEAVING 0.985
#define FOLLOWING 0.72
// No cosine reaches this.
#define NEVER 2
// A new edge keeps this far from other vertices, well beyond what a sound face needs.
#define CLEARANCE (10 * ALT_TOUCH)

// Whether `direction` points into the corner that `half` leaves.
static bool points_into(const alt_mesh *mesh, int32_t half, alt_vec direction)
{
    alt_vec out = alt_along(mesh, half), back = alt_along(mesh, alt_around(mesh, half));
    // A convex corner needs both of the first two, and any other corner one of them.
    return (alt_cross(out, direction) > 0) + (alt_cross(direction, back) > 0) >
           (alt_cross(out, back) > 0);
}

// The half-edge that leaves `vertex` with the cell that `direction` points into on its left.
static int32_t half_towards(const alt_mesh *mesh, int32_t vertex, alt_vec direction)
{
    int32_t first = mesh->vertices.items[vertex].edge, half = first;
    do {
        if (points_into(mesh, half, direction))
            return alt_face_of(mesh, half) >= 0 ? half : ALT_NONE;
        half = alt_around(mesh, half);
    } while (half != first);
    return ALT_NONE;
}

typedef struct {
    int32_t half; // The edge that is hit, or that leaves the vertex that is hit.
    bool at_vertex;
    alt_vec at;
    bool grazes; // The ray passes within ALT_SNAP of some vertex, or ends that near its start.
} hit;

// Where the ray, which is the frame's x axis, leaves the cell. A vertex within ALT_SNAP of it is
// hit.
static hit first_hit(const alt_mesh *mesh, int32_t from, alt_frame ray)
{
    hit best = {.half = ALT_NONE};
    double nearest = INFINITY;
    bool grazes = false;
    alt_vec b = {0, 0};
    ALT_EACH_EDGE (c, mesh, alt_face_of(mesh, from)) {
        alt_vec a = c.edge == c.first ? alt_to_frame(ray, alt_start(mesh, c.edge)) : b;
        b = alt_to_frame(ray, alt_end(mesh, c.edge));
        if (fabs(a.y) <= ALT_SNAP && a.x > -ALT_SNAP && c.edge != from) {
            alt_vec start = alt_start(mesh, c.edge);
            grazes = true;
            if (a.x > 0 && a.x < nearest && points_into(mesh, c.edge, alt_sub(ray.origin, start))) {
                nearest = a.x;
                best = (hit){.half = c.edge, .at_vertex = true, .at = start};
            }
        }
        if (alt_max(a.y, -b.y) >= -ALT_SNAP) continue;
        double share = a.y / (a.y - b.y), distance = a.x + share * (b.x - a.x);
        if (distance > 0 && distance < nearest) {
            nearest = distance;
            best = (hit){.half = c.edge,
                         .at = alt_lerp(alt_start(mesh, c.edge), alt_end(mesh, c.edge), share)};
        }
    }
    best.grazes = grazes || nearest <= ALT_SNAP;
    return best;
}

// Snapping bends a ray a little, so it is checked against everything else in the cell.
static bool is_clear(const alt_mesh *mesh, int32_t from, hit to)
{
    alt_vec start = alt_start(mesh, from);
    if (alt_distance(start, to.at) < CLEARANCE || !points_into(mesh, from, alt_sub(to.at, start)))
        return false;
    ALT_EACH_EDGE (c, mesh, alt_face_of(mesh, from)) {
        alt_vec a = alt_start(mesh, c.edge);
        if (alt_same(a, start) || alt_same(a, to.at)) continue;
        if (alt_segment_distance_squared(start, to.at, a) < CLEARANCE * CLEARANCE) return false;
        if (c.edge != to.half && alt_segments_cross(start, to.at, a, alt_end(mesh, c.edge)))
            return false;
    }
    return true;
}

// Splits the cell ahead. `*made` is the new edge, or ALT_NONE if there is no safe way across.
static allot_status cross_cell(alt_rows *r, int32_t vertex, alt_vec direction, int32_t *made)
{
    alt_mesh *mesh = r->mesh;
    *made = ALT_NONE;
    int32_t from = half_towards(mesh, vertex, direction);
    if (from == ALT_NONE) return ALLOT_OK;
    hit to = first_hit(mesh, from, (alt_frame){alt_start(mesh, from), direction});
    if (to.half == ALT_NONE || (to.grazes && !is_clear(mesh, from, to))) return ALLOT_OK;
    alt_cell cell = *alt_cell_of(r, from);
    if (!to.at_vertex) ALT_TRY(alt_mesh_split_edge(mesh, to.half, to.at, &to.half));
    ALT_TRY(alt_mesh_connect(mesh, from, to.half, NULL, 0, made));
    alt_mark_edge(mesh, *made, ALT_OPEN);
    if (r->cells.count < mesh->faces.count) ALT_NEED(ALT_PUSH(r->arena, r->cells, cell));
    return ALLOT_OK;
}

// An edge that lies on the ray, or else the arc that leans least from it, within `least_cosine`.
static int32_t edge_to_follow(const alt_mesh *mesh, int32_t vertex, alt_vec direction,
                              double least_cosine)
{
    int32_t first = mesh->vertices.items[vertex].edge, half = first, best = ALT_NONE;
    do {
        alt_vec along = alt_along(mesh, half);
        double ahead = alt_dot(along, direction);
        if (ahead > 0 && fabs(alt_cross(direction, along)) <= ALT_SNAP) return half;
        bool is_arc = mesh->halves.items[half].mark == ALT_ARC && !alt_is_wall(mesh, half);
        if (is_arc && ahead > least_cosine * alt_length(along)) {
            least_cosine = ahead / alt_length(along);
            best = half;
        }
        half = alt_around(mesh, half);
    } while (half != first);
    return best;
}

static bool ends_at_wall(const alt_mesh *mesh, int32_t arriving)
{
    for (int32_t e = alt_around(mesh, arriving ^ 1); e != (arriving ^ 1); e = alt_around(mesh, e))
        if (alt_is_wall(mesh, e)) return true;
    return false;
}

// Every step gains ground in `direction` and leaves a wall behind, so the ray ends.
allot_status alt_cast(alt_rows *r, int32_t vertex, alt_vec direction, alt_row_mark mark,
                      alt_ray_steps *steps)
{
    alt_mesh *mesh = r->mesh;
    for (double cosine = LEAVING;; cosine = FOLLOWING) {
        int32_t half = edge_to_follow(mesh, vertex, direction, mark == ALT_WALL ? cosine : NEVER);
        if (half == ALT_NONE) ALT_TRY(cross_cell(r, vertex, direction, &half));
        if (half == ALT_NONE || alt_is_wall(mesh, half)) return ALLOT_OK;
        if (steps)
            ALT_NEED(
                ALT_PUSH(r->arena, *steps, (alt_ray_step){half, mesh->halves.items[half].mark}));
        alt_mark_edge(mesh, half, mark);
        if (ends_at_wall(mesh, half)) return ALLOT_OK;
        vertex = alt_origin(mesh, half ^ 1);
    }
}

allot_status alt_flood(alt_rows *r, int32_t face, double most, alt_ints *cells, double *area)
{
    const alt_mesh *mesh = r->mesh;
    ALT_ASSERT(r->cells.count == mesh->faces.count && alt_face_exists(mesh, face));
    int32_t visit = ++r->visits;
    double sum = 0;
    cells->count = 0;
    r->cells.items[face].visit = visit;
    ALT_NEED(ALT_PUSH(r->arena, *cells, face));
    for (int32_t i = 0; i < cells->count && sum <= most; i++) {
        if (area) sum += alt_face_area(mesh, cells->items[i]);
        ALT_EACH_EDGE (c, mesh, cells->items[i]) {
            // With no branch, as walls come at random. Beyond one is the cell itself.
            int32_t beyond = alt_face_of(mesh, c.edge ^ !alt_is_wall(mesh, c.edge));
            ALT_NEED(ALT_RESERVE(r->arena, *cells, 1));
            cells->items[cells->count] = beyond;
            cells->count += r->cells.items[beyond].visit != visit;
            r->cells.items[beyond].visit = visit;
        }
    }
    if (area) *area = sum;
    return ALLOT_OK;
}
