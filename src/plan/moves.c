#include "plan/moves.h"

#include "geometry/angle.h"

// The place of a move: a point of an edge, and the node at its nearer end.
typedef struct {
    alt_pen *pen;
    alt_sketch *s;
    const alt_terms *t;
    int32_t edge, node;
    alt_vec at;
} spot;

// Of either sign, and as often a hand's breadth as a house's, up to `most`.
static double stride(alt_pen *pen, double most)
{
    double u = alt_pen_between(pen, -1, 1);
    return most * u * (0.03 + u * u);
}

static alt_vec jolt(alt_pen *pen, double most)
{
    double x = stride(pen, most);
    return (alt_vec){x, stride(pen, most)};
}

static alt_vec either_side(alt_pen *pen, alt_vec direction)
{
    return alt_scale(alt_left(direction), alt_pen_choice(pen, 2) ? 1 : -1);
}

static bool is_free(const alt_sketch *s, int32_t node)
{
    for (int32_t i = 0; i < s->nodes[node].degree; i++)
        if (s->edges[s->nodes[node].edges[i]].road >= 0) return false;
    return !s->nodes[node].flags;
}

// ---- Moves that keep the network

static bool shift_run(spot *p)
{
    alt_run run;
    alt_run_of(p->s, p->edge, &run);
    alt_vec through = alt_step(p->at, alt_left(run.direction), stride(p->pen, p->t->size.depth));
    return alt_run_lay(p->s, &run, through, run.direction);
}

// The run and all that are parallel to it on one side, so that the blocks between keep their depth.
static bool shift_family(spot *p)
{
    alt_vec direction = alt_unit(alt_sketch_along(p->s, p->edge)),
            side = either_side(p->pen, direction);
    double way = stride(p->pen, p->t->size.depth / 2);
    double reach = alt_pen_between(p->pen, 1, 6) * p->t->pitch;
    int32_t edges[ALT_LONGEST_RUN], count = 0;
    alt_vec throughs[ALT_LONGEST_RUN];
    for (int32_t e = 0; e < p->s->edge_count && count < ALT_LONGEST_RUN; e++) {
        double off = alt_dot(alt_sub(alt_sketch_at(p->s, e, 0), p->at), side);
        if (!alt_sketch_is_new(p->s, e) || off < -ALT_SNAP || off > reach ||
            fabs(alt_cross(direction, alt_sketch_along(p->s, e))) > 10 * ALT_SNAP)
            continue;
        throughs[count] = alt_step(alt_sketch_at(p->s, e, 0), side, way);
        edges[count++] = e;
    }
    bool moved = false;
    for (int32_t i = 0; i < count; i++) {
        alt_run run;
        alt_run_of(p->s, edges[i], &run);
        moved |= alt_run_lay(p->s, &run, throughs[i], direction);
    }
    return moved;
}

// The direction of what lies opposite a place: another street, or the land's edge.
static bool direction_opposite(spot *p, alt_vec heading, alt_vec *out, double *way, bool *is_street)
{
    const alt_room *room = &p->t->room;
    int32_t edge = alt_sketch_cast(p->s, p->at, heading, way);
    double land = alt_room_ahead(room, p->at, heading, 2 * p->t->pitch);
    if ((*is_street = edge >= 0 && *way < land + p->t->lead)) {
        *out = alt_unit(alt_sketch_along(p->s, edge));
        return true;
    }
    alt_vec met = alt_step(p->at, heading, *way = land);
    double least = INFINITY;
    for (int32_t i = 0; i < room->limit_count; i++) {
        double squared = alt_segment_distance_squared(room->limits[i].a, room->limits[i].b, met);
        if (squared < least) *out = alt_unit(alt_sub(room->limits[i].b, room->limits[i].a));
        least = alt_min(least, squared);
    }
    return land < 2 * p->t->pitch;
}

static alt_vec pivot_of(spot *p, const alt_run *run)
{
    for (int32_t i = 0; i < run->count; i++)
        if (p->s->nodes[run->nodes[i]].flags) return p->s->nodes[run->nodes[i]].at;
    return alt_pen_choice(p->pen, 2)
               ? p->at
               : p->s->nodes[run->nodes[alt_pen_choice(p->pen, run->count)]].at;
}

static bool turn_run(spot *p)
{
    alt_run run;
    alt_run_of(p->s, p->edge, &run);
    alt_vec direction =
        alt_unit(alt_step(run.direction, alt_left(run.direction), stride(p->pen, 0.4)));
    return alt_run_lay(p->s, &run, pivot_of(p, &run), direction);
}

// Parallel to what lies opposite, and often just as far off as its lots ask.
static bool align_run(spot *p)
{
    alt_run run;
    alt_run_of(p->s, p->edge, &run);
    alt_vec side = either_side(p->pen, run.direction), direction = {0, 0};
    double way = 0;
    bool is_street = false;
    if (!direction_opposite(p, side, &direction, &way, &is_street) ||
        fabs(alt_dot(direction, run.direction)) < 0.8)
        return false;
    alt_vec through = pivot_of(p, &run);
    double apart = (is_street ? p->t->pitch : p->t->setback) / fabs(alt_cross(direction, side));
    if (alt_pen_choice(p->pen, 2)) through = alt_step(p->at, side, way - apart);
    return alt_run_lay(p->s, &run, through, direction);
}

// Square to a street at its end, or in line with it, or square to the boundary at an entrance.
static bool square_run(spot *p)
{
    alt_run run;
    alt_run_of(p->s, p->edge, &run);
    const alt_sketch_node *n = &p->s->nodes[p->node];
    alt_vec other = alt_sketch_heading(p->s, n->edges[alt_pen_choice(p->pen, n->degree)], p->node);
    for (const alt_port *port = p->t->ports.items;
         port && port < p->t->ports.items + p->t->ports.count; port++)
        if (n->degree == 1 && alt_same(port->at, n->at)) other = port->inwards;
    if (fabs(alt_dot(other, run.direction)) < 0.7) other = alt_left(other);
    return fabs(alt_cross(other, run.direction)) > ALT_TOUCH &&
           alt_run_lay(p->s, &run, alt_pen_choice(p->pen, 2) ? n->at : pivot_of(p, &run), other);
}

static bool move_node(spot *p)
{
    alt_sketch_node *n = &p->s->nodes[p->node];
    if (!is_free(p->s, p->node)) return false;
    alt_vec along = alt_sketch_heading(p->s, n->edges[alt_pen_choice(p->pen, n->degree)], p->node);
    if (alt_pen_choice(p->pen, 3)) n->at = alt_step(n->at, along, stride(p->pen, p->t->pitch / 2));
    else n->at = alt_add(n->at, jolt(p->pen, p->t->size.depth));
    return true;
}

// ---- Moves that change it

// Slides the run on to the next node of the street that it meets: two junctions become a crossing.
static bool meet_neighbour(spot *p)
{
    alt_run run;
    alt_run_of(p->s, p->edge, &run);
    const alt_sketch_node *n = &p->s->nodes[p->node];
    int32_t edge = n->edges[alt_pen_choice(p->pen, n->degree)];
    alt_vec far = p->s->nodes[alt_sketch_beyond(p->s, edge, p->node)].at;
    return edge != p->edge && alt_distance(far, n->at) < p->t->pitch &&
           alt_run_lay(p->s, &run, far, run.direction);
}

static bool add_branch(spot *p)
{
    alt_vec heading = either_side(p->pen, alt_unit(alt_sketch_along(p->s, p->edge)));
    int32_t node = alt_sketch_split(p->s, p->edge, p->at, p->t->lead);
    bool may_join = p->t->plan.rules.loops_only || alt_pen_choice(p->pen, 3);
    return alt_pen_run(p->pen, node, heading, may_join);
}

// Carries a street straight on past a bend, a junction or its end.
static bool carry_on(spot *p)
{
    alt_vec heading = alt_scale(alt_sketch_heading(p->s, p->edge, p->node), -1);
    if (p->s->nodes[p->node].degree == 1 && alt_pen_choice(p->pen, 2)) {
        double turn = alt_pen_choice(p->pen, 2) ? 90 : alt_pen_between(p->pen, 10, 80);
        heading = alt_turned(heading, alt_direction_of(alt_pen_choice(p->pen, 2) ? turn : -turn));
    }
    return alt_pen_run(p->pen, p->node, heading, alt_pen_choice(p->pen, 4));
}

// A loop that leaves a street square, runs beside it a block away, and comes back.
static bool add_loop(spot *p)
{
    alt_vec along = alt_unit(alt_sketch_along(p->s, p->edge)), out = either_side(p->pen, along);
    along = either_side(p->pen, out);
    double land =
        alt_room_ahead(&p->t->room, alt_step(p->at, out, p->t->setback), out, 3 * p->t->pitch);
    double depth = alt_pen_choice(p->pen, 2) ? alt_min(land, p->t->pitch) : land;
    double length =
        alt_pen_choice(p->pen, 2) ? p->t->pitch : alt_pen_between(p->pen, 1, 3) * p->t->pitch;
    if (depth < p->t->setback) return false;
    int32_t node = alt_sketch_split(p->s, p->edge, p->at, p->t->lead);
    if (node < 0) return false;
    alt_vec corner = alt_step(p->s->nodes[node].at, out, depth);
    double way;
    (void)alt_sketch_cast(p->s, corner, along, &way);
    node = alt_sketch_extend(p->s, node, corner);
    if (way < length + p->t->pitch) return alt_pen_run(p->pen, node, along, true);
    return alt_pen_run(p->pen, alt_sketch_extend(p->s, node, alt_step(corner, along, length)),
                       alt_scale(out, -1), true);
}

static bool remove_link(spot *p)
{
    alt_sketch_remove_link(p->s, p->edge);
    return true;
}

// Takes a street away, and lays another from near by.
static bool replace_link(spot *p)
{
    alt_sketch_remove_link(p->s, p->edge);
    alt_vec near = alt_add(p->at, jolt(p->pen, 2 * p->t->pitch));
    p->edge = alt_sketch_nearest(p->s, near, false, &p->at);
    return p->edge >= 0 && add_branch(p);
}

// Draws a street back from its junction, into a dead end.
static bool open_link(spot *p)
{
    int32_t far = alt_sketch_beyond(p->s, p->edge, p->node);
    alt_vec from = p->s->nodes[far].at, heading = alt_sketch_heading(p->s, p->edge, far);
    double length = alt_distance(from, p->s->nodes[p->node].at);
    length -= p->t->pitch * alt_pen_between(p->pen, 0.6, 1.1);
    alt_sketch_remove_edge(p->s, p->edge);
    return length < p->t->lead ||
           alt_sketch_extend(p->s, far, alt_step(from, heading, length)) >= 0;
}

static bool remove_bend(spot *p)
{
    if (!alt_sketch_is_bend(p->s, p->node)) return false;
    int32_t other = alt_sketch_other(p->s, p->edge, p->node);
    int32_t a = alt_sketch_beyond(p->s, p->edge, p->node),
            b = alt_sketch_beyond(p->s, other, p->node);
    // Either straight across, or with the other edge drawn on to where this one's far end slides.
    if (alt_pen_choice(p->pen, 2)) {
        alt_run run = {
            .nodes = {a}, .count = 1, .direction = alt_unit(alt_sketch_along(p->s, p->edge))};
        if (!alt_run_lay(p->s, &run, p->s->nodes[b].at, alt_unit(alt_sketch_along(p->s, other))))
            return false;
    }
    alt_sketch_remove_edge(p->s, p->edge);
    alt_sketch_remove_edge(p->s, other);
    return alt_sketch_add_edge(p->s, a, b, ALT_NEW_STREET) >= 0;
}

static bool add_bend(spot *p)
{
    alt_vec side = alt_left(alt_unit(alt_sketch_along(p->s, p->edge)));
    int32_t node = alt_sketch_split(p->s, p->edge, p->at, 0);
    if (node < 0 || !is_free(p->s, node)) return false;
    if (alt_pen_choice(p->pen, 2)) {
        p->s->nodes[node].at =
            alt_step(p->at, side, alt_pen_between(p->pen, -0.7, 0.7) * p->t->size.depth);
        return true;
    }
    // Or one side stays, and the other swings about the new bend.
    alt_run run = {.nodes = {p->node}, .count = 1, .direction = alt_left(side)};
    return alt_run_lay(p->s, &run, p->at,
                       alt_unit(alt_step(run.direction, side, alt_pen_between(p->pen, -0.7, 0.7))));
}

static bool cut_corner(spot *p)
{
    if (!alt_sketch_is_bend(p->s, p->node)) return false;
    int32_t other = alt_sketch_other(p->s, p->edge, p->node);
    alt_vec corner = p->s->nodes[p->node].at;
    double share = alt_pen_between(p->pen, 0.1, 0.6);
    alt_vec to = alt_lerp(corner, p->s->nodes[alt_sketch_beyond(p->s, other, p->node)].at, share);
    if (alt_sketch_split(p->s, p->edge, p->at, 0) < 0) return false;
    p->s->nodes[p->node].at = to;
    return true;
}

static bool square_arm(spot *p)
{
    return p->s->nodes[p->node].degree > 2 && alt_pen_square(p->pen, p->node, p->edge);
}

static bool reach_park(spot *p)
{
    if (p->t->parks.count == 0) return false;
    const alt_kept_park *park = &p->t->parks.items[alt_pen_choice(p->pen, p->t->parks.count)];
    if (park->gate_count == 0) return false;
    const alt_park_gate *gate = &park->gates[alt_pen_choice(p->pen, park->gate_count)];
    double half = alt_pen_choice(p->pen, 3) ? p->t->half : p->t->plan.street_width_max / 2;
    alt_vec through = alt_step(gate->middle, gate->outwards, half),
            along = alt_left(gate->outwards);
    int32_t edge =
        alt_sketch_nearest(p->s, alt_step(through, gate->outwards, p->t->lead), true, &p->at);
    if (edge < 0) return false;
    alt_run run;
    switch (alt_pen_choice(p->pen, 4)) {
    case 0: return alt_pen_pass_gate(p->pen, gate);
    case 1: alt_sketch_remove_link(p->s, edge); return alt_pen_pass_gate(p->pen, gate);
    case 2: alt_run_of(p->s, edge, &run); return alt_run_lay(p->s, &run, through, along);
    default: break;
    }
    // The street swings out to the gate and back.
    alt_sketch_edge was = p->s->edges[edge];
    double reach = p->t->lead + p->t->radius * alt_pen_chance(p->pen);
    if (alt_dot(along, alt_sketch_along(p->s, edge)) < 0) reach = -reach;
    alt_sketch_remove_edge(p->s, edge);
    int32_t node = alt_sketch_extend(p->s, was.ends[0], alt_step(through, along, -reach));
    node = alt_sketch_extend(p->s, node, alt_step(through, along, reach));
    return alt_sketch_add_edge(p->s, node, was.ends[1], ALT_NEW_STREET) >= 0;
}

// ---- Choosing

typedef struct {
    bool (*make)(spot *p);
    int32_t weight;
    bool on_roads; // It may start from a given street.
} move;

// Those that keep the network come first.
enum { SHIFTS = 6, ENTERING = 3 };
static const move moves[] = {
    {shift_run, 26, false},     {shift_family, 5, false}, {turn_run, 6, false},
    {align_run, 9, false},      {square_run, 8, false},   {move_node, 10, false},
    {meet_neighbour, 3, false}, {add_branch, 6, true},    {carry_on, 6, true},
    {add_loop, 2, true},        {remove_link, 4, false},  {replace_link, 5, false},
    {open_link, 4, false},      {remove_bend, 7, false},  {add_bend, 4, false},
    {cut_corner, 1, false},     {square_arm, 3, false},   {reach_park, 4, true}};

// Takes away the street of a port, if it has one, and lays it anew.
static allot_status enter_anew(alt_pen *pen, alt_arena *arena)
{
    if (pen->t->ports.count == 0) return ALLOT_FAILED;
    const alt_port *port = &pen->t->ports.items[alt_pen_choice(pen, pen->t->ports.count)];
    for (int32_t n = 0; n < pen->s->node_count; n++)
        for (int32_t i = 0; alt_same(pen->s->nodes[n].at, port->at) && i < pen->s->nodes[n].degree;
             i++)
            if (alt_sketch_is_new(pen->s, pen->s->nodes[n].edges[i]))
                alt_sketch_remove_link(pen->s, pen->s->nodes[n].edges[i]);
    return alt_pen_enter(pen, arena, port);
}

static bool choose_spot(alt_pen *pen, const alt_vec *focus, bool on_roads, spot *p)
{
    alt_sketch *s = pen->s;
    *p = (spot){.pen = pen, .s = s, .t = pen->t, .edge = -1};
    if (focus)
        p->edge =
            alt_sketch_nearest(s, alt_add(*focus, jolt(pen, pen->t->pitch)), !on_roads, &p->at);
    for (int32_t i = 0; p->edge < 0 && i < s->edge_count; i++) {
        int32_t edge = alt_pen_choice(pen, s->edge_count);
        if (!on_roads && s->edges[edge].road >= 0) continue;
        p->edge = edge;
        p->at = alt_step(alt_sketch_at(s, edge, 0), alt_sketch_along(s, edge), alt_pen_chance(pen));
    }
    if (p->edge < 0) return false;
    p->node = s->edges[p->edge].ends[alt_distance_squared(p->at, alt_sketch_at(s, p->edge, 1)) <
                                     alt_distance_squared(p->at, alt_sketch_at(s, p->edge, 0))];
    return true;
}

allot_status alt_pen_move(alt_pen *pen, alt_arena *arena, const alt_vec *focus, bool only_shifts)
{
    int32_t count = only_shifts ? SHIFTS : ALT_COUNT(moves), total = only_shifts ? 0 : ENTERING;
    for (int32_t i = 0; i < count; i++) total += moves[i].weight;
    int32_t left = alt_pen_choice(pen, total);
    for (const move *m = moves; m < moves + count; m++) {
        spot p;
        if ((left -= m->weight) < 0)
            return choose_spot(pen, focus, m->on_roads, &p) && m->make(&p) ? ALLOT_OK
                                                                           : ALLOT_FAILED;
    }
    return enter_anew(pen, arena);
}
