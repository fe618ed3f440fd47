// Handing land from one strip to another: the removal of diagonals in section 4.2.2 of Vanegas et
// al. 2012, and the shallow blocks of section 4.2.3.
//
// Both are the same step: from the ends of the border between the strips, lines drop square to the
// loser's street, and the land between them opens to the winner. The paper then computes the
// skeleton's arcs anew. Here the annexed cells are only marked open, and the winner's rays run
// straight through them.
#include "subdivide/rows.h"

// Streets nearer to parallel than this cosine do not close in a tip.
#define PARALLEL (-0.97)
// Land beside an edge with no access is not taken across a border that runs square to that edge.
#define BESIDE 0.5
// A drop within this turn of a wall, as alt_turn_rank() gives it, would lie on that wall.
#define ALONG_WALL 1e-6
// The land under a border is at most its length times its height, and a triangle at each end. This
// allows half as much again for a street that bends.
#define FLOOD_ALLOWANCE 1.5
// An ordinary lot is no deeper than this many usual widths, or than twice the side of the least
// square lot if that is more.
#define ORDINARY_DEPTH 2.5
// A ridge is split at the least depth only if both its ends are this share of that depth away.
#define CLIMB 0.1
// A stretch of ridge goes only if it is this many lots long.
#define LEAST_STRETCH 2
// A street at the end of a row gets lots of its own only if it is longer than this many usual
// depths.
#define ROW_END 1.5

// Half-edges in order, with the loser on their left.
typedef struct {
    alt_ints halves;
    alt_ints cells; // Room for the flood.
} border;

static const alt_kerb *kerb_of(const alt_rows *r, int32_t half)
{
    return &r->kerbs[alt_cell_of(r, half)->kerb];
}

// Of the street that swept the cell on the left. For a jog, that of its strip thereabouts.
static alt_vec street_direction(const alt_rows *r, int32_t half)
{
    const alt_kerb *k = kerb_of(r, half);
    if (!k->jog) return k->direction;
    return alt_scale(alt_left(alt_inwards(r, alt_cell_of(r, half)->kerb, k->length / 2)), -1);
}

// The cosine between the streets on the two sides of an arc.
static double agreement(const alt_rows *r, int32_t half)
{
    return alt_dot(street_direction(r, half), street_direction(r, half ^ 1));
}

static double mean_height(const alt_rows *r, int32_t half)
{
    return alt_height_over(kerb_of(r, half),
                           alt_lerp(alt_start(r->mesh, half), alt_end(r->mesh, half), 0.5));
}

// The next wall, or the one before, round the land on the left of wall `half`.
static int32_t wall_beyond(const alt_mesh *mesh, int32_t half, bool forwards)
{
    for (;; half ^= 1) {
        half = forwards ? alt_next(mesh, half) : alt_previous(mesh, half);
        if (alt_is_wall(mesh, half)) return half;
    }
}

static bool is_between_rows(const alt_rows *r, int32_t half)
{
    return alt_side_of(r->mesh, half) == ALT_NONE && alt_is_wall(r->mesh, half) &&
           alt_cell_of(r, half)->kerb != ALT_NONE && alt_cell_of(r, half ^ 1)->kerb != ALT_NONE;
}

// No drop is needed where the border ends at the street, or where the next wall already leans in
// further than a drop would.
static allot_status drop_from(alt_rows *r, int32_t half, bool at_end, alt_ray_steps *steps)
{
    const alt_mesh *mesh = r->mesh;
    int32_t beyond = wall_beyond(mesh, half, at_end);
    if (alt_side_of(mesh, beyond) != ALT_NONE) return ALLOT_OK;
    int32_t leaving = at_end ? beyond : half, arriving = at_end ? half : beyond;
    alt_vec out = alt_along(mesh, leaving),
            down = alt_scale(alt_left(street_direction(r, half)), -1);
    double rank = alt_turn_rank(out, down);
    if (rank < ALONG_WALL || rank > alt_turn_rank(out, alt_along(mesh, arriving ^ 1)) - ALONG_WALL)
        return ALLOT_OK;
    return alt_cast(r, alt_origin(mesh, leaving), down, ALT_NEW_DROP, steps);
}

// The winner's spacing must allow for the land that it gains.
static void credit(alt_rows *r, alt_ints halves, double area)
{
    double length = 0;
    for (int32_t i = 0; i < halves.count; i++)
        length += alt_length(alt_along(r->mesh, halves.items[i]));
    for (int32_t i = 0; i < halves.count; i++) {
        int32_t kerb = alt_cell_of(r, halves.items[i] ^ 1)->front;
        r->kerbs[kerb].gained += area * alt_length(alt_along(r->mesh, halves.items[i])) / length;
    }
}

void alt_hand_over(alt_rows *r, alt_ints cells, alt_cell winner, alt_row_mark strongest)
{
    alt_mesh *mesh = r->mesh;
    ALT_ASSERT(winner.owner != ALT_LOCKED_OWNER && strongest < ALT_LOCK_LINE);
    for (int32_t i = 0; i < cells.count; i++) {
        ALT_ASSERT(r->cells.items[cells.items[i]].visit == r->visits);
        ALT_EACH_EDGE (c, mesh, cells.items[i]) {
            if (alt_side_of(mesh, c.edge) != ALT_NONE) continue;
            const alt_cell *beyond = alt_cell_of(r, c.edge ^ 1);
            bool yields = beyond->owner == winner.owner &&
                          mesh->halves.items[c.edge].mark <= (int32_t)strongest;
            if (beyond->visit == r->visits || yields) alt_mark_edge(mesh, c.edge, ALT_OPEN);
        }
    }
    for (int32_t i = 0; i < cells.count; i++) {
        r->cells.items[cells.items[i]].owner = winner.owner;
        r->cells.items[cells.items[i]].front = winner.front;
        r->cells.items[cells.items[i]].annexed = true;
    }
}

// Gives the land on the left of the border to the row on its right. If the drops do not close that
// land off, they are taken back and nothing changes hands.
static allot_status annex(alt_rows *r, border *b, alt_row_mark strongest)
{
    alt_mesh *mesh = r->mesh;
    ALT_ASSERT(b->halves.count > 0);
    int32_t first = b->halves.items[0], last = b->halves.items[b->halves.count - 1];
    double length = 0, height = 0;
    for (int32_t i = 0; i < b->halves.count; i++) {
        int32_t half = b->halves.items[i];
        length += alt_length(alt_along(mesh, half));
        height = alt_max(height, alt_max(alt_height_over(kerb_of(r, half), alt_start(mesh, half)),
                                         alt_height_over(kerb_of(r, half), alt_end(mesh, half))));
    }
    alt_ray_steps drops = {0};
    ALT_TRY(drop_from(r, first, false, &drops));
    ALT_TRY(drop_from(r, last, true, &drops));

    // More land than can lie under the border means that a drop did not close it off.
    double most = FLOOD_ALLOWANCE * height * (length + height), area;
    ALT_TRY(alt_flood(r, alt_face_of(mesh, first), most, &b->cells, &area));
    bool closed = area <= most && alt_cell_of(r, first ^ 1)->visit != r->visits;
    if (closed) {
        credit(r, b->halves, area);
        alt_hand_over(r, b->cells, *alt_cell_of(r, first ^ 1), strongest);
    }
    for (int32_t i = 0; i < drops.count; i++)
        if (mesh->halves.items[drops.items[i].half].mark == ALT_NEW_DROP)
            alt_mark_edge(mesh, drops.items[i].half,
                          closed ? ALT_DROP : (alt_row_mark)drops.items[i].mark);
    return ALLOT_OK;
}

static bool is_diagonal(const alt_rows *r, int32_t half, int32_t loser, int32_t winner)
{
    if (!is_between_rows(r, half) || r->mesh->halves.items[half].mark != ALT_WALL) return false;
    const alt_cell *own = alt_cell_of(r, half), *beyond = alt_cell_of(r, half ^ 1);
    return own->owner == loser && beyond->owner == winner && !own->annexed && !beyond->annexed &&
           agreement(r, half) >= ALT_FACING;
}

// Figure 4, b to e, at the corner where `strip` starts. The diagonal is followed for as long as it
// climbs, which finds the paper's point furthest from the contour.
static allot_status square_corner(alt_rows *r, int32_t strip, border *b)
{
    const alt_mesh *mesh = r->mesh;
    int32_t leaving = 2 * r->strips.items[strip].first, arriving = alt_next(mesh, leaving ^ 1) ^ 1;
    int32_t before = r->kerbs[alt_side_of(mesh, arriving)].strip;
    bool forwards = alt_wins_corner(r, strip, before); // The diagonal runs away from the corner.
    int32_t winner = forwards ? strip : before, loser = forwards ? before : strip;
    if (!r->strips.items[winner].access) return ALLOT_OK;

    b->halves.count = 0;
    for (int32_t half = wall_beyond(mesh, forwards ? arriving : leaving, forwards);
         is_diagonal(r, half, loser, winner); half = wall_beyond(mesh, half, forwards)) {
        double rise =
            alt_cross(kerb_of(r, half)->direction, alt_along(mesh, forwards ? half : half ^ 1));
        if (rise <= 0) break;
        ALT_NEED(ALT_PUSH(r->arena, b->halves, half));
    }
    if (!forwards) alt_ints_reverse(&b->halves);
    return b->halves.count > 0 ? annex(r, b, ALT_WALL) : ALLOT_OK;
}

allot_status alt_square_corners(alt_rows *r)
{
    border b = {0};
    for (int32_t i = 0; i < r->strips.count; i++)
        if (r->strips.items[i].at_corner) ALT_TRY(square_corner(r, i, &b));
    return ALLOT_OK;
}

// The depth below which the row on the left of `half` gives way to the one on its right.
static double least_depth(const alt_rows *r, int32_t half)
{
    if (!is_between_rows(r, half)) return 0;
    const alt_cell *own = alt_cell_of(r, half), *beyond = alt_cell_of(r, half ^ 1);
    if (own->annexed || beyond->annexed || !r->strips.items[beyond->owner].access) return 0;
    if (own->owner == beyond->owner ? own->kerb < beyond->kerb
                                    : alt_outranks(r, own->owner, beyond->owner))
        return 0;
    double cosine = agreement(r, half);
    if (!r->strips.items[own->owner].access) return cosine < BESIDE ? r->depth / 2 : 0;
    if (cosine >= ALT_FACING) return 0;
    const alt_lot_settings *o = r->s->settings;
    // A loose upper bound on area does not make ordinary lots shallow.
    double usual = alt_min(alt_usual_depth(o), alt_max(ORDINARY_DEPTH * alt_usual_width(o),
                                                       2 * sqrt(o->standard.area_min)));
    // The standard comes before `shallow`: two rows become one only if a lot may be that deep, and
    // must if they are too shallow for any lot.
    const alt_standard *s = &o->standard;
    double least = alt_min(o->shallow * alt_min(usual, r->depth), alt_deepest_lot(s) / 2);
    double lawful = alt_max(s->depth_min, s->width_at > 0 ? s->width_at : s->width_min);
    if (mean_height(r, half) > s->width_max) lawful = alt_shallowest_lot(s);
    least = alt_max(least, alt_min(lawful, r->depth)) + r->margin;
    // The diagonal of a sharp tip goes, whatever `shallow` is.
    return cosine > PARALLEL ? alt_max(least, alt_min(o->standard.width_min, r->depth / 2)) : least;
}

static bool is_shallow(const alt_rows *r, int32_t half)
{
    double least = least_depth(r, half);
    return least > 0 && mean_height(r, half) < least - ALT_SNAP;
}

// A ridge that climbs well through the least depth is split there. A nearly level one is not, as
// the place would mean nothing.
static allot_status split_ridges(alt_rows *r)
{
    for (int32_t half = 0, count = r->mesh->halves.count; half < count; half++) {
        double least = least_depth(r, half);
        if (least <= 0 || least == INFINITY) continue;
        alt_vec a = alt_start(r->mesh, half), b = alt_end(r->mesh, half);
        double from = alt_height_over(kerb_of(r, half), a) - least;
        double to = alt_height_over(kerb_of(r, half), b) - least;
        int32_t rest;
        if (from * to < 0 && alt_min(fabs(from), fabs(to)) > CLIMB * least)
            ALT_TRY(alt_mesh_split_edge(r->mesh, half, alt_lerp(a, b, from / (from - to)), &rest));
    }
    return ALLOT_OK;
}

// The centre line that squaring the corners drew to the block's end goes with the ridge.
static bool continues(const alt_rows *r, int32_t half, int32_t winner)
{
    return is_between_rows(r, half) && alt_cell_of(r, half ^ 1)->owner == winner &&
           (is_shallow(r, half) ||
            (r->mesh->halves.items[half].mark == ALT_DROP && alt_cell_of(r, half)->annexed &&
             alt_cell_of(r, half ^ 1)->annexed));
}

// Annexes the whole run of shallow ridge through `seed`.
static allot_status join_from(alt_rows *r, int32_t seed, border *b, bool *seen, int32_t seen_count)
{
    const alt_mesh *mesh = r->mesh;
    int32_t winner = alt_cell_of(r, seed ^ 1)->owner, first = seed, half;
    while ((half = wall_beyond(mesh, first, false)) != seed && continues(r, half, winner))
        first = half;
    bool from_street = alt_side_of(mesh, half) != ALT_NONE;
    double length = 0;
    b->halves.count = 0;
    half = first;
    do {
        ALT_NEED(ALT_PUSH(r->arena, b->halves, half));
        if (half < seen_count) seen[half] = true;
        length += alt_length(alt_along(mesh, half));
        half = wall_beyond(mesh, half, true);
    } while (half != first && continues(r, half, winner));
    // A short stretch between deeper rows would only put a tooth on one lot.
    bool worth_it = from_street || alt_side_of(mesh, half) != ALT_NONE ||
                    length + ALT_SNAP >= LEAST_STRETCH * alt_usual_width(r->s->settings) ||
                    !r->strips.items[alt_cell_of(r, seed)->owner].access;
    return worth_it ? annex(r, b, ALT_DROP) : ALLOT_OK;
}

allot_status alt_join_shallow_rows(alt_rows *r)
{
    ALT_TRY(split_ridges(r));
    int32_t count = r->mesh->halves.count;
    bool *seen = ALT_ZEROED(r->arena, bool, count);
    ALT_NEED(seen);
    border b = {0};
    for (int32_t half = 0; half < count; half++)
        if (!seen[half] && is_shallow(r, half)) ALT_TRY(join_from(r, half, &b, seen, count));
    return ALLOT_OK;
}

// Leaves in the border the walls of the last flood that it shares most with one row.
// `shared` has a zero for each strip, and is left so.
static allot_status longest_border(alt_rows *r, border *b, double *shared, double *perimeter)
{
    int32_t winner = ALT_NONE, kept = 0;
    *perimeter = 0;
    b->halves.count = 0;
    for (int32_t i = 0; i < b->cells.count; i++) {
        ALT_EACH_EDGE (c, r->mesh, b->cells.items[i]) {
            if (!alt_is_wall(r->mesh, c.edge)) continue;
            double length = alt_length(alt_along(r->mesh, c.edge));
            *perimeter += length;
            if (alt_side_of(r->mesh, c.edge) != ALT_NONE) continue;
            int32_t owner = alt_cell_of(r, c.edge ^ 1)->owner;
            ALT_ASSERT(owner >= 0); // No wall is left within the land behind.
            shared[owner] += length;
            if (winner == ALT_NONE || shared[owner] > shared[winner] + ALT_SNAP) winner = owner;
            ALT_NEED(ALT_PUSH(r->arena, b->halves, c.edge));
        }
    }
    for (int32_t i = 0; i < b->halves.count; i++) {
        int32_t owner = alt_cell_of(r, b->halves.items[i] ^ 1)->owner;
        shared[owner] = 0;
        if (owner == winner) b->halves.items[kept++] = b->halves.items[i];
    }
    b->halves.count = kept;
    return ALLOT_OK;
}

// Whether all the land of the last flood is within `depth` of the street that would get it.
static bool is_within_depth(const alt_rows *r, const border *b)
{
    int32_t strip = alt_cell_of(r, b->halves.items[0] ^ 1)->owner;
    for (int32_t i = 0; i < b->cells.count; i++)
        ALT_EACH_EDGE (c, r->mesh, b->cells.items[i])
            if (alt_nearest_kerb(r, strip, alt_start(r->mesh, c.edge)).distance >
                r->depth + ALT_SNAP)
                return false;
    return true;
}

allot_status alt_annex_scraps(alt_rows *r)
{
    alt_mesh *mesh = r->mesh;
    for (int32_t half = 0; half < mesh->halves.count; half += 2)
        if (alt_side_of(mesh, half) == ALT_NONE && alt_is_behind(r, alt_cell_of(r, half)) &&
            alt_is_behind(r, alt_cell_of(r, half ^ 1)))
            alt_mark_edge(mesh, half, ALT_OPEN);
    double *shared = ALT_ZEROED(r->arena, double, r->strips.count);
    ALT_NEED(shared);
    border b = {0};
    for (int32_t f = 0, before = r->visits; f < r->cells.count; f++) {
        if (!alt_is_behind(r, &r->cells.items[f]) || r->cells.items[f].visit > before) continue;
        double area, perimeter;
        ALT_TRY(alt_flood(r, f, INFINITY, &b.cells, &area));
        ALT_TRY(longest_border(r, &b, shared, &perimeter));
        bool is_patio = false;
        for (int32_t i = 0; i < b.cells.count; i++)
            is_patio |= r->cells.items[b.cells.items[i]].kerb == ALT_NONE;
        // Land that only an edge with no access swept is no patio. The rows take it, unless `depth`
        // holds them back and it is large enough to be of use.
        if (b.halves.count == 0) continue;
        bool spare =
            !is_patio && (r->depth == INFINITY || area < r->s->settings->standard.area_max ||
                          is_within_depth(r, &b));
        if (!spare && !alt_is_scrap(r, area, perimeter)) continue;
        credit(r, b.halves, area);
        alt_hand_over(r, b.cells, *alt_cell_of(r, b.halves.items[0] ^ 1), ALT_DROP);
    }
    return ALLOT_OK;
}

// The row that a short strip is only the end of: one that won their corner, and has an edge with no
// access behind it. Or ALT_NONE.
static int32_t row_ended_by(const alt_rows *r, int32_t strip)
{
    const alt_strip *own = &r->strips.items[strip];
    double longest = alt_min(r->depth, ROW_END * alt_usual_depth(r->s->settings));
    if (!own->access || own->closed || own->length > longest + ALT_SNAP) return ALT_NONE;
    int32_t arriving = alt_next(r->mesh, 2 * own->first + 1) ^ 1;
    int32_t before = r->kerbs[alt_side_of(r->mesh, arriving)].strip, after = strip + 1;
    if (after == r->strips.count || r->strips.items[after].walk != own->walk)
        for (after = strip; after > 0 && r->strips.items[after - 1].walk == own->walk;) after--;
    if (r->strips.items[before].access == r->strips.items[after].access) return ALT_NONE;
    int32_t row = r->strips.items[before].access ? before : after;
    bool at_corner = r->strips.items[row == before ? strip : after].at_corner;
    return at_corner && alt_wins_corner(r, row, strip) ? row : ALT_NONE;
}

allot_status alt_annex_row_ends(alt_rows *r)
{
    border b = {0};
    for (int32_t strip = 0; strip < r->strips.count; strip++) {
        int32_t row = row_ended_by(r, strip);
        for (int32_t f = 0, before = r->visits; row != ALT_NONE && f < r->cells.count; f++) {
            if (r->cells.items[f].owner != strip || r->cells.items[f].visit > before) continue;
            double area;
            ALT_TRY(alt_flood(r, f, INFINITY, &b.cells, &area));
            b.halves.count = 0;
            for (int32_t i = 0; i < b.cells.count; i++)
                ALT_EACH_EDGE (c, r->mesh, b.cells.items[i])
                    if (alt_side_of(r->mesh, c.edge) == ALT_NONE &&
                        alt_cell_of(r, c.edge ^ 1)->owner == row)
                        ALT_NEED(ALT_PUSH(r->arena, b.halves, c.edge));
            if (b.halves.count == 0) continue;
            credit(r, b.halves, area);
            alt_hand_over(r, b.cells, *alt_cell_of(r, b.halves.items[0] ^ 1), ALT_DROP);
        }
    }
    return ALLOT_OK;
}
