// What is mended between splitting and the next level: short edges, crowded vertices, and plots
// that a street has made too small.
//
// Short edges are those of Section 4.1 and Figure 7 of Chen 2024. Two plots that are split apart
// leave their lines a little out of step on the side that they share. The paper merges the two ends
// at their middle. We slide the ends along that side, which so keeps its shape, and take the weld
// back if a plot would suffer.
#include "base/assert.h"
#include "layout/grow.h"

// The paper's bound: an edge is short under this share of the mean side of the plots beside it. We
// take the root of the area for that side.
#define SHORT 0.2
// For that bound a side counts as at most this many times the shorter branch, which the weld would
// otherwise swing too far.
#define BRANCH_LENGTHS 2
// Cosines. A line goes straight on if it turns by under 32 degrees, and a branch that has moved
// must stay 37 degrees from the other edges at its vertex.
#define STRAIGHT_ON 0.85
#define TOO_ACUTE 0.8
// In units. A vertex this near the middle of a short edge serves as its middle.
#define AT_MIDDLE 0.02
// Shares by which a plot must stay above the least area, so that rounding never takes it below.
// Each is less than the margin of the stage before, which it must not undo.
#define WELD_MARGIN 1e-5
#define THIN_MARGIN 1e-6

// In units: how far from its neighbours' chord a vertex counts as on a straight line, and how far a
// crowded one may be and still be dropped.
#define ON_LINE 5e-4
#define NEAR_LINE 0.02
// A vertex is crowded within this share of the usual spacing.
#define CROWDED 0.4

// The other half of a plot's own split is this much the better neighbour, as merging them restores
// a plot that was sound.
#define SIBLING_FACTOR 2
// Land that has been merged more often than this is not split again.
enum { MOST_MERGES = 2 };

// A side that ends on another line, and may be moved along it.
typedef struct {
    int32_t edge; // Leaves the line.
    bool on_left, movable;
    int32_t slid;     // Over how many edges it has been moved,
    alt_points saved; // and where its inner vertices were before.
} branch;

// A side may carry on a prescribed street that ends inside a plot.
static bool has_fixed_part(const alt_mesh *m, int32_t e)
{
    for (; !alt_edge_is(m, e, ALT_FIXED); e = alt_next(m, e))
        if (!alt_edge_runs_on(m, e)) return false;
    return true;
}

// Whether one side leaves the start of `e`, while the line of `e` goes straight on.
static bool find_branch(const alt_layout *l, int32_t e, branch *out)
{
    const alt_mesh *m = &l->mesh;
    int32_t side = alt_around(m, e), back = alt_around(m, side);
    if (side == e || back == e || alt_around(m, back) != e) return false;
    alt_vec heading = alt_edge_heading(m, e);
    bool on_left =
        alt_dot(alt_edge_heading(m, back), heading) < alt_dot(alt_edge_heading(m, side), heading);
    if (!on_left) {
        back = side;
        side = alt_around(m, back);
    }
    if (alt_dot(alt_edge_heading(m, back), heading) > -STRAIGHT_ON) return false;
    int32_t left = alt_face_of(m, side), right = alt_face_of(m, side ^ 1);
    // A street of our own may move too, if it stays on the street that it meets.
    bool is_free = !alt_edge_is(m, side, ALT_ROAD) ||
                   (alt_way_of(l, side).level > 0 && alt_edge_is(m, e, ALT_STREET) &&
                    alt_edge_is(m, back, ALT_STREET));
    *out = (branch){.edge = side,
                    .on_left = on_left,
                    .movable = is_free && left != right && !has_fixed_part(m, side) &&
                               m->faces.items[left].holes == ALT_NONE &&
                               m->faces.items[right].holes == ALT_NONE};
    return true;
}

static double side_length(const alt_mesh *m, int32_t e)
{
    double length = alt_edge_length(m, e);
    for (; alt_edge_runs_on(m, e); e = alt_next(m, e)) length += alt_edge_length(m, alt_next(m, e));
    return length;
}

// Slides a branch over `steps` edges, and spreads the move along it, as one moved vertex would
// leave a spike.
static allot_status slide(alt_mesh *m, alt_arena *scratch, branch *b, int32_t steps)
{
    double length = side_length(m, b->edge), passed = 0;
    alt_vec before = alt_start(m, b->edge);
    for (b->slid = 0; b->slid < steps; b->slid++) alt_mesh_slide_start(m, b->edge, b->on_left);
    alt_vec move = alt_sub(alt_start(m, b->edge), before);
    b->saved.count = 0;
    for (int32_t e = b->edge; alt_edge_runs_on(m, e); e = alt_next(m, e)) {
        alt_vertex *v = &m->vertices.items[alt_origin(m, e ^ 1)];
        ALT_NEED(ALT_PUSH(scratch, b->saved, v->at));
        passed += alt_distance(before, v->at);
        before = v->at;
        v->at = alt_step(v->at, move, 1 - passed / length);
    }
    return ALLOT_OK;
}

static void slide_back(alt_mesh *m, branch *b)
{
    for (; b->slid > 0; b->slid--) alt_mesh_slide_start(m, b->edge, !b->on_left);
    for (int32_t i = 0, e = b->edge; i < b->saved.count; i++, e = alt_next(m, e))
        m->vertices.items[alt_origin(m, e ^ 1)].at = b->saved.items[i];
}

static bool stands_clear(const alt_mesh *m, int32_t edge)
{
    for (int32_t e = alt_around(m, edge); e != edge; e = alt_around(m, e))
        if (alt_dot(alt_edge_heading(m, e), alt_edge_heading(m, edge)) > TOO_ACUTE) return false;
    return true;
}

// Brings both branches to the vertex `steps` edges from the first, unless a plot would suffer.
static allot_status try_weld(alt_layout *l, alt_arena *scratch, branch ends[2], int32_t steps,
                             int32_t total, bool *done)
{
    alt_mesh *m = &l->mesh;
    ALT_ASSERT(steps >= 0 && steps <= total);
    int32_t moves[2] = {steps, total - steps};
    *done = (ends[0].movable || !moves[0]) && (ends[1].movable || !moves[1]);
    if (!*done) return ALLOT_OK;
    for (int32_t i = 0; i < 2; i++)
        if (moves[i]) ALT_TRY(slide(m, scratch, &ends[i], moves[i]));
    for (int32_t i = 0; *done && i < 4; i++) {
        if (!moves[i / 2]) continue;
        double net;
        ALT_TRY(alt_plot_net(scratch, l, alt_face_of(m, ends[i / 2].edge ^ (i % 2)), true, &net));
        *done =
            net >= l->settings.area_min * (1 + WELD_MARGIN) && stands_clear(m, ends[i / 2].edge);
    }
    for (int32_t i = 1; !*done && i >= 0; i--)
        if (moves[i]) slide_back(m, &ends[i]);
    ALT_ASSERT(!*done || alt_origin(m, ends[0].edge) == alt_origin(m, ends[1].edge));
    return ALLOT_OK;
}

// Finds or makes the vertex halfway along the edges from `e`, and counts the edges up to it.
static allot_status find_middle(alt_layout *l, int32_t e, double length, int32_t *steps,
                                int32_t *total)
{
    alt_mesh *m = &l->mesh;
    double left = length / 2, near = AT_MIDDLE * l->unit;
    for (*steps = 0; left > near; e = alt_next(m, e)) {
        double own = alt_edge_length(m, e);
        ++*steps;
        if (own > left + near) {
            ++*total;
            return alt_mesh_split_edge(m, e, alt_lerp(alt_start(m, e), alt_end(m, e), left / own),
                                       &e);
        }
        left -= own;
    }
    return ALLOT_OK;
}

// Greater for the branch that had better be the one to move. A side between two halves of one plot
// is younger than one that later sides end on.
static int32_t move_priority(const alt_layout *l, const branch *b)
{
    int32_t left = alt_face_of(&l->mesh, b->edge), right = alt_face_of(&l->mesh, b->edge ^ 1);
    if (!b->movable) return -2;
    if (alt_edge_is(&l->mesh, b->edge, ALT_ROAD)) return -1;
    return alt_split_node_of(l, left)->parent == alt_split_node_of(l, right)->parent;
}

// Removes the short edge that starts with `e`, if it is one.
static allot_status weld_from(alt_layout *l, alt_arena *scratch, int32_t e)
{
    alt_mesh *m = &l->mesh;
    branch ends[2];
    if (alt_face_of(m, e) < 0 || alt_face_of(m, e ^ 1) < 0 || !find_branch(l, e, &ends[0]))
        return ALLOT_OK;
    int32_t last = e, total = 1;
    for (; alt_edge_runs_on(m, last); total++) last = alt_next(m, last);
    // Each sees the other's hand reversed, so these are on opposite sides of the line.
    if (!find_branch(l, last ^ 1, &ends[1]) || ends[0].on_left != ends[1].on_left) return ALLOT_OK;
    double length = side_length(m, e);
    double area =
        alt_min(alt_face_area(m, alt_face_of(m, e)), alt_face_area(m, alt_face_of(m, e ^ 1)));
    double shorter = alt_min(side_length(m, ends[0].edge), side_length(m, ends[1].edge));
    if (length >= SHORT * alt_min(sqrt(area), BRANCH_LENGTHS * shorter)) return ALLOT_OK;

    // Equals meet in the middle, as in the paper. Otherwise, or if that fails, one goes all the
    // way.
    int32_t priorities[2] = {move_priority(l, &ends[0]), move_priority(l, &ends[1])}, middle = 0;
    bool done = false;
    if (priorities[0] == priorities[1] && ends[0].movable) {
        ALT_TRY(find_middle(l, e, length, &middle, &total));
        ALT_TRY(try_weld(l, scratch, ends, middle, total, &done));
    }
    int32_t first = priorities[0] > priorities[1] ? total : 0;
    if (!done) ALT_TRY(try_weld(l, scratch, ends, first, total, &done));
    if (!done) ALT_TRY(try_weld(l, scratch, ends, total - first, total, &done));
    return ALLOT_OK;
}

allot_status alt_layout_weld(alt_layout *layout, alt_arena *scratch)
{
    for (int32_t e = 0; e < layout->mesh.halves.count; e++) {
        alt_mark mark = alt_arena_mark(scratch);
        ALT_TRY(weld_from(layout, scratch, e));
        alt_arena_rewind(scratch, mark);
    }
    return ALLOT_OK;
}

// Whether the vertex at the end of `e` adds nothing.
static bool is_redundant(const alt_layout *l, int32_t e, bool straight)
{
    const alt_mesh *m = &l->mesh;
    int32_t next = alt_next(m, e);
    if (!alt_edge_runs_on(m, e) || m->vertices.items[alt_origin(m, next)].point != ALT_NONE ||
        m->halves.items[e].mark != m->halves.items[next].mark)
        return false;
    if (alt_edge_is(m, e, ALT_FIXED)) return true;
    alt_vec a = alt_start(m, e), b = alt_end(m, e), c = alt_end(m, next);
    double off = sqrt(alt_segment_distance_squared(a, c, b)) / l->unit;
    if (straight) return off < (l->as_saved ? ALT_TOUCH / l->unit : ON_LINE);
    return off < NEAR_LINE &&
           alt_min(alt_distance(a, b), alt_distance(b, c)) < CROWDED * ALT_SPACING * l->unit;
}

// Whether the edge that would replace `e` and the next keeps clear of the rest of their face.
static bool has_room(const alt_mesh *m, int32_t e)
{
    int32_t next = alt_next(m, e), from = alt_origin(m, e), to = alt_origin(m, next ^ 1);
    if (alt_face_of(m, e) < 0) return true;
    if (alt_origin(m, alt_previous(m, e)) == to) return false;
    alt_vec a = alt_start(m, e), b = alt_end(m, next);
    double reach = sqrt(alt_segment_distance_squared(a, b, alt_end(m, e))) + ALT_SNAP / 2;
    ALT_EACH_EDGE (c, m, alt_face_of(m, e)) {
        int32_t v = alt_origin(m, c.edge);
        if (v == from || v == to || v == alt_origin(m, next)) continue;
        if (alt_segment_distance_squared(a, b, alt_start(m, c.edge)) < reach * reach) return false;
    }
    return true;
}

allot_status alt_layout_thin(alt_layout *layout, alt_arena *scratch, bool straight)
{
    alt_mesh *m = &layout->mesh;
    // Each plot's net area, worked out when first needed. Dropping a vertex passes a thin triangle
    // from one plot to the other.
    double *nets = ALT_NEW(scratch, double, m->faces.count);
    ALT_NEED(nets);
    for (int32_t f = 0; f < m->faces.count; f++) nets[f] = NAN;
    for (int32_t e = 0; e < m->halves.count; e++)
        while (alt_edge_exists(m, e) && is_redundant(layout, e, straight)) {
            double moved = alt_cross(alt_along(m, e), alt_along(m, alt_next(m, e))) / 2;
            int32_t loser = alt_face_of(m, moved > 0 ? e : e ^ 1);
            if (!alt_edge_is(m, e, ALT_FIXED)) {
                if (!has_room(m, e) || !has_room(m, alt_next(m, e) ^ 1)) break;
                if (isnan(nets[loser]))
                    ALT_TRY(alt_plot_net(scratch, layout, loser, false, &nets[loser]));
                if (nets[loser] - fabs(moved) < layout->settings.area_min * (1 + THIN_MARGIN))
                    break;
                nets[loser] -= fabs(moved);
            }
            alt_mesh_join_edges(m, e);
        }
    return ALLOT_OK;
}

// One that has the plot on both sides, and that merging would remove.
static bool holds_given_street(const alt_mesh *m, int32_t face)
{
    ALT_EACH_EDGE (c, m, face)
        if (alt_face_of(m, c.edge ^ 1) == face && alt_edge_is(m, c.edge, ALT_FIXED)) return true;
    return false;
}

// The neighbour with which a plot makes the most compact whole, or ALT_NONE.
static int32_t best_neighbour(const alt_layout *l, int32_t face, bool over_streets)
{
    const alt_mesh *m = &l->mesh;
    int32_t best = ALT_NONE, seen = ALT_NONE;
    double most = 0;
    ALT_EACH_EDGE (c, m, face) {
        int32_t other = alt_face_of(m, c.edge ^ 1);
        if (other < 0 || other == face || other == seen || alt_split_node_of(l, other)->park)
            continue;
        if (holds_given_street(m, face) || holds_given_street(m, other)) continue;
        seen = other;
        double shared = 0, around = 0;
        bool is_parted = false;
        ALT_EACH_EDGE (d, m, other) {
            around += alt_edge_length(m, d.edge);
            if (alt_face_of(m, d.edge ^ 1) != face) continue;
            shared += alt_edge_length(m, d.edge);
            is_parted |= alt_edge_is(m, d.edge, ALT_ROAD) &&
                         (!over_streets || alt_way_of(l, d.edge).level == 0);
        }
        bool is_sibling = alt_split_node_of(l, other)->parent == alt_split_node_of(l, face)->parent;
        double merit = shared / around * (is_sibling ? SIBLING_FACTOR : 1);
        if (is_parted || merit <= most * (1 + ALT_TIE)) continue;
        most = merit;
        best = other;
    }
    return best;
}

// The paper has no such step, since its streets have no width and take no land.
allot_status alt_layout_absorb(alt_layout *layout, alt_arena *scratch, int32_t *count)
{
    alt_mesh *m = &layout->mesh;
    *count = 0;
    for (int32_t n = 0; n < m->faces.count; n++)
        for (int32_t face = alt_nth_face(layout, n);
             alt_face_exists(m, face) && !alt_split_node_of(layout, face)->park;) {
            double net;
            ALT_TRY(alt_plot_net(scratch, layout, face, false, &net));
            if (net >= layout->settings.area_min) break;
            int32_t other = best_neighbour(layout, face, false);
            // Or else one of our streets gives way; the next step mends the network.
            if (other == ALT_NONE) other = best_neighbour(layout, face, true);
            if (other == ALT_NONE) break;
            alt_split_node node = *alt_split_node_of(layout, other);
            // Two halves of one split become their parent again.
            if (node.parent != ALT_NONE && node.parent == alt_split_node_of(layout, face)->parent)
                node = layout->tree.items[node.parent];
            // Splitting and merging must not take turns for ever.
            node.merges = 1 + (int32_t)alt_max(alt_split_node_of(layout, face)->merges,
                                               alt_split_node_of(layout, other)->merges);
            node.unsplittable = node.merges > MOST_MERGES;
            ALT_TRY(alt_mesh_merge(m, scratch, (int32_t[]){other, face}, 2));
            ALT_TRY(alt_layout_adopt(layout, other, node));
            ALT_ASSERT(!alt_face_exists(m, face) && alt_face_exists(m, other));
            face = other;
            ++*count;
        }
    return ALLOT_OK;
}
