// Rows with locked parcels in them. The parcels are laid over the cells, and their sides become
// walls like any other, so the slicer divides each stretch between them as it would a whole row.
//
// Where a locked parcel is shallower or deeper than its row, a corner of it juts into the land of a
// row, and the lot there would be an L. So a wall goes on from each such corner in the direction of
// that row's lots. The land that this cuts off from its street goes to the row behind.
#include "subdivide/locked.h"
#include "subdivide/rows.h"

// Angles, as alt_turn_rank() gives them. Land that is wider than this at a corner (205 degrees)
// gets a wall there; a lot can take less as a bend in its side.
#define JUTTING 2.32
// The new wall keeps this far (25 degrees) from the others, so as to make no spike.
#define CLEAR 0.32
// It carries on a side of the parcel that leans by less than this cosine (10 degrees).
#define IN_LINE 0.985
// A strip with a street of its own goes to a row that borders this much of its outline: one whole
// side, nearly. With less it would be an arm on one lot.
#define ALONGSIDE 0.35

// The cell on the left of `half`, found in the mesh as it was before the locks were laid over it.
static alt_cell cell_beside(const alt_rows *r, const alt_mesh *old, const alt_cell *cells,
                            int32_t half)
{
    alt_vec middle = alt_lerp(alt_start(r->mesh, half), alt_end(r->mesh, half), 0.5);
    alt_vec inside = alt_step(middle, alt_left(alt_unit(alt_along(r->mesh, half))), ALT_TOUCH);
    for (int32_t f = 0; f < old->faces.count; f++)
        if (alt_face_contains(old, f, inside)) return cells[f];
    return (alt_cell){.kerb = ALT_NONE, .owner = ALT_NONE};
}

// Gives each new face the cell that it is part of, and each edge the mark that it had.
// `olds` has the old half-edge of each line, and `sources` is as alt_lay_locks() gives it.
static allot_status carry_cells(alt_rows *r, const alt_mesh *old, const int32_t *olds,
                                const int32_t *sources)
{
    alt_mesh *mesh = r->mesh;
    const alt_cell *cells = r->cells.items;
    r->cells.items = ALT_ZEROED(r->arena, alt_cell, mesh->faces.count);
    r->cells.count = r->cells.capacity = mesh->faces.count;
    ALT_NEED(r->cells.items);
    for (int32_t f = 0; f < mesh->faces.count; f++) {
        r->cells.items[f] = (alt_cell){.kerb = ALT_NONE, .owner = ALT_LOCKED_OWNER};
        if (!alt_face_exists(mesh, f) || alt_is_locked(mesh, f)) continue;
        int32_t last = ALT_NONE; // The walls come last among the lines, and are the surest guide.
        ALT_EACH_EDGE (c, mesh, f) {
            int32_t source = sources[c.edge];
            last = ALT_MAX(last, source);
            if (alt_is_locked(mesh, alt_face_of(mesh, c.edge ^ 1)))
                alt_mark_edge(mesh, c.edge, ALT_LOCK_LINE);
            else if (source != ALT_NONE)
                alt_mark_edge(mesh, c.edge, (alt_row_mark)old->halves.items[olds[source / 2]].mark);
        }
        r->cells.items[f] = last == ALT_NONE ? cell_beside(r, old, cells, mesh->faces.items[f].edge)
                                             : cells[alt_face_of(old, olds[last / 2] ^ (last % 2))];
    }
    // No flood may pass from one lock to the next, either.
    for (int32_t e = 0; e < mesh->halves.count; e++)
        if (alt_is_locked(mesh, alt_face_of(mesh, e))) alt_mark_edge(mesh, e, ALT_LOCK_LINE);
    return ALLOT_OK;
}

static allot_status lay_locks(alt_rows *r)
{
    const alt_mesh old = *r->mesh;
    alt_segments lines = {0};
    int32_t *olds = ALT_NEW(r->arena, int32_t, old.halves.count / 2);
    ALT_NEED(olds);
    for (int walls = 0; walls < 2; walls++)
        for (int32_t e = 0; e < old.halves.count; e += 2) {
            if (alt_side_of(&old, e) != ALT_NONE || alt_is_wall(&old, e) != walls) continue;
            alt_segment line = {alt_start(&old, e), .to = alt_end(&old, e)};
            olds[lines.count] = e;
            ALT_NEED(ALT_PUSH(r->arena, lines, line));
        }
    int32_t *sources;
    ALT_TRY(alt_lay_locks(r->s, ALLOT_KIND_LOT, lines.items, lines.count, &sources));
    return carry_cells(r, &old, olds, sources);
}

// The direction for a wall between the walls `first` and `second`, which leave one vertex with a
// row's land between them; or zero if none is needed there.
static alt_vec wall_between(const alt_rows *r, int32_t first, int32_t second, bool *inwards)
{
    const alt_cell *cell = alt_cell_of(r, first);
    alt_vec out = alt_unit(alt_along(r->mesh, first)), back = alt_unit(alt_along(r->mesh, second));
    double angle = alt_turn_rank(out, back);
    if (cell->owner < 0 || alt_is_behind(r, cell) || angle < JUTTING) return (alt_vec){0, 0};
    alt_kerb_place street = alt_nearest_kerb(r, cell->owner, alt_start(r->mesh, first));
    alt_vec up = alt_inwards(r, street.kerb, street.along), best = {0, 0};
    double clearest = CLEAR;
    for (int way = 1; way >= -1; way -= 2) {
        double rank = alt_turn_rank(out, alt_scale(up, way)), clear = alt_min(rank, angle - rank);
        if (clear <= clearest) continue;
        clearest = clear;
        best = alt_scale(up, way);
        *inwards = way > 0;
    }
    if (alt_dot(best, out) < -IN_LINE) return alt_scale(out, -1);
    return alt_dot(best, back) < -IN_LINE ? alt_scale(back, -1) : best;
}

// Casts a wall from the vertex if it juts into a row. At most one of its corners can.
static allot_status square_off(alt_rows *r, int32_t vertex)
{
    const alt_mesh *mesh = r->mesh;
    ALT_EACH_SPOKE (e, mesh, vertex)
        if (alt_side_of(mesh, e) != ALT_NONE) return ALLOT_OK;
    ALT_EACH_SPOKE (e, mesh, vertex) {
        if (!alt_is_wall(mesh, e)) continue;
        int32_t next = alt_around(mesh, e);
        while (!alt_is_wall(mesh, next)) next = alt_around(mesh, next);
        bool inwards = false;
        alt_vec direction = wall_between(r, e, next, &inwards);
        // Away from the street it is a lot's side like any other, and follows the arcs in a bend.
        if (alt_length(direction) > 0)
            return alt_cast(r, vertex, direction, inwards ? ALT_WALL : ALT_DROP, NULL);
    }
    return ALLOT_OK;
}

// What the walls enclose round some cells.
typedef struct {
    alt_ints cells;
    double area, perimeter, frontage;
    bool on_lock;
    alt_cell neighbour; // A cell of the other row, or the land behind, that borders it most,
    double border;      // and by how much.
} region;

// `borders` has a zero for the land behind and then for each strip, and is left so.
static allot_status measure_region(alt_rows *r, int32_t face, double *borders, region *g)
{
    const alt_mesh *mesh = r->mesh;
    *g = (region){.cells = g->cells};
    ALT_TRY(alt_flood(r, face, INFINITY, &g->cells, &g->area));
    const alt_cell *own = &r->cells.items[face];
    for (int32_t i = 0; i < g->cells.count; i++) {
        ALT_EACH_EDGE (c, mesh, g->cells.items[i]) {
            if (!alt_is_wall(mesh, c.edge)) continue;
            double length = alt_length(alt_along(mesh, c.edge));
            g->perimeter += length;
            if (alt_gives_access(r->s, c.edge)) g->frontage += length;
            if (alt_side_of(mesh, c.edge) != ALT_NONE) continue;
            const alt_cell *beyond = alt_cell_of(r, c.edge ^ 1);
            g->on_lock |= beyond->owner == ALT_LOCKED_OWNER;
            if (beyond->owner == ALT_LOCKED_OWNER || beyond->owner == own->owner) continue;
            double *border = &borders[alt_is_behind(r, beyond) ? 0 : beyond->owner + 1];
            if ((*border += length) <= g->border) continue;
            g->border = *border;
            g->neighbour = *beyond;
        }
    }
    for (int32_t i = 0; i <= r->strips.count; i++) borders[i] = 0;
    return ALLOT_OK;
}

// Whether the land is of no use as it is, and its neighbour can use it.
static bool is_spare(const alt_rows *r, const region *g)
{
    const alt_lot_settings *o = r->s->settings;
    bool alongside = g->border >= ALONGSIDE * g->perimeter;
    if (alt_is_behind(r, &r->cells.items[g->cells.items[0]]))
        return alongside && alt_is_scrap(r, g->area, g->perimeter);
    if (g->frontage == 0) return g->border > 0;
    return alongside && (g->area < o->standard.area_min || g->frontage < alt_least_frontage(o) ||
                         alt_thickness(g->area, g->perimeter) < o->standard.width_min);
}

// Lists in `corners` the vertices of the land that changes hands.
static allot_status hand_over_spare_land(alt_rows *r, alt_ints *corners)
{
    double *borders = ALT_ZEROED(r->arena, double, r->strips.count + 1);
    ALT_NEED(borders);
    region g = {0};
    for (int32_t f = 0, before = r->visits; f < r->cells.count; f++) {
        const alt_cell *cell = &r->cells.items[f];
        if (cell->owner == ALT_LOCKED_OWNER || cell->visit > before) continue;
        ALT_TRY(measure_region(r, f, borders, &g));
        if (!g.on_lock || !is_spare(r, &g)) continue;
        alt_hand_over(r, g.cells, g.neighbour, ALT_DROP);
        for (int32_t i = 0; i < g.cells.count; i++)
            ALT_EACH_EDGE (c, r->mesh, g.cells.items[i])
                ALT_NEED(ALT_PUSH(r->arena, *corners, alt_origin(r->mesh, c.edge)));
    }
    return ALLOT_OK;
}

allot_status alt_lock_rows(alt_rows *r)
{
    ALT_TRY(alt_move_rear_lines(r));
    ALT_TRY(lay_locks(r));
    alt_ints corners = {0};
    for (int32_t e = 0; e < r->mesh->halves.count; e++)
        if (alt_is_locked(r->mesh, alt_face_of(r->mesh, e)))
            ALT_NEED(ALT_PUSH(r->arena, corners, alt_origin(r->mesh, e)));
    for (int32_t i = 0; i < corners.count; i++) ALT_TRY(square_off(r, corners.items[i]));
    // Land that changes hands juts out of its new row in turn.
    corners.count = 0;
    ALT_TRY(hand_over_spare_land(r, &corners));
    for (int32_t i = 0; i < corners.count; i++) ALT_TRY(square_off(r, corners.items[i]));
    return ALLOT_OK;
}
