// Streets as they were drawn, into links from junction to junction, with the entrances found.
#include "base/sort.h"
#include "check/plat.h"
#include "streets/graph.h"

// In metres. With no boundary, a loose end is a dead end if a parcel lies this near ahead of it.
#define LOOK_AHEAD 40.0
// An entrance that is given belongs to a point of a street this near.
#define ENTRANCE_REACH 15.0

typedef enum { NO_WAY, OWN, OFF_SITE, EXISTING } edge_kind;

typedef struct {
    allot_plat *plat;
    alt_arena *scratch;
    alt_graph graph;
    uint8_t *kinds;   // For each edge.
    bool *done;       // For each edge.
    bool *given;      // For each node of the plane: an entrance was given there.
    int32_t *numbers; // For each node of the plane, its number in the net; or -1.
    alt_ints origins; // For each node of the net, its node of the plane.
    ALT_LIST(alt_link) links;
    ALT_LIST(allot_edge) streets;
} joiner;

static bool is_land_left_of(const joiner *j, int32_t half)
{
    return j->graph.is_land[alt_face_left_of(&j->graph.faces, half)];
}

// The flags of the street with this id. `order` has the streets by their ids.
static uint32_t flags_of(const allot_network *network, const alt_keyed *order, int64_t id)
{
    int32_t index = alt_keyed_find(order, network->streets.count, (double)id);
    return index < 0 ? 0 : network->streets.items[index]->flags;
}

// The boundary and limit lines are no ways at all, and the street rules are not meant for alleys.
static allot_status sort_edges(joiner *j, const allot_network *network)
{
    const alt_plane *plane = &j->graph.plane;
    alt_keyed *order = ALT_NEW(j->scratch, alt_keyed, network->streets.count);
    ALT_NEED(order);
    for (int32_t i = 0; i < network->streets.count; i++)
        order[i] = (alt_keyed){(double)network->streets.items[i]->id, i};
    alt_sort(order, network->streets.count);
    for (int32_t e = 0; e < plane->edge_count; e++) {
        allot_edge street = j->graph.edges[e];
        if (street.width == 0 && !alt_edge_gives_access(street)) continue;
        uint32_t flags = flags_of(network, order, street.street_id);
        if (flags & ALLOT_STREET_ALLEY) continue;
        bool on_site =
            !j->graph.limits.bounded || is_land_left_of(j, 2 * e) || is_land_left_of(j, 2 * e + 1);
        j->kinds[e] = flags & ALLOT_STREET_EXISTING ? EXISTING : on_site ? OWN : OFF_SITE;
        if (j->kinds[e] == OWN)
            j->plat->streets.length +=
                alt_distance(alt_plane_from(plane, 2 * e), alt_plane_to(plane, 2 * e));
    }
    return ALLOT_OK;
}

// How many ways leave a node of the plane. `outs` gets the first two.
static int32_t ways_at(const joiner *j, int32_t node, int32_t outs[2])
{
    const alt_plane *plane = &j->graph.plane;
    int32_t count = 0;
    for (int32_t i = plane->starts[node]; i < plane->starts[node + 1]; i++) {
        if (j->kinds[plane->outs[i] / 2] == NO_WAY) continue;
        if (count < 2) outs[count] = plane->outs[i];
        count++;
    }
    return count;
}

static allot_status place_entrance(joiner *j, alt_vec entrance)
{
    const alt_plane *plane = &j->graph.plane;
    int32_t nearest = -1, outs[2];
    double least = INFINITY;
    for (int32_t n = 0; n < plane->node_count; n++) {
        double distance = alt_distance(plane->nodes[n], entrance);
        if (distance >= least || ways_at(j, n, outs) == 0) continue;
        least = distance;
        nearest = n;
    }
    if (least <= ENTRANCE_REACH) {
        j->given[nearest] = true;
        return ALLOT_OK;
    }
    allot_breach missed = {.rule = "entrances",
                           .unit = "m",
                           .layer = ALLOT_LAYER_STREETS,
                           .place = entrance,
                           .value = least,
                           .limit = ENTRANCE_REACH};
    ALT_NEED(ALT_PUSH(&j->plat->arena, j->plat->streets.missed, missed));
    return ALLOT_OK;
}

static allot_status add_node(joiner *j, int32_t node)
{
    j->numbers[node] = j->origins.count;
    ALT_NEED(ALT_PUSH(j->scratch, j->origins, node));
    return ALLOT_OK;
}

// Follows the way that starts with `half` to the next node.
static allot_status add_link(joiner *j, int32_t half)
{
    const alt_plane *plane = &j->graph.plane;
    alt_arena *arena = &j->plat->arena;
    alt_link link = {.from = j->numbers[plane->origins[half]], .to = -1, .exempt = true};
    alt_points points = {0};
    ALT_NEED(ALT_PUSH(j->scratch, points, alt_plane_from(plane, half)));
    while (link.to < 0) {
        ALT_NEED(ALT_PUSH(j->scratch, points, alt_plane_to(plane, half)) &&
                 ALT_PUSH(arena, j->streets, j->graph.edges[half / 2]));
        j->done[half / 2] = true;
        link.exempt &= j->kinds[half / 2] != OWN;
        int32_t node = plane->origins[half ^ 1], outs[2] = {0, 0};
        link.to = j->numbers[node];
        (void)ways_at(j, node, outs);
        half = outs[0] == (half ^ 1) ? outs[1] : outs[0];
    }
    link.points = ALT_COPY(arena, alt_vec, points.items, points.count);
    link.count = points.count;
    link.length = alt_line_length(points.items, points.count);
    link.id = j->links.count; // A link may be several streets; a breach's place tells which.
    ALT_NEED(link.points && ALT_PUSH(arena, j->links, link));
    return ALLOT_OK;
}

static allot_status add_links(joiner *j)
{
    const alt_plane *plane = &j->graph.plane;
    for (int32_t n = 0, outs[2]; n < plane->node_count; n++) {
        int32_t ways = ways_at(j, n, outs);
        bool passes = ways == 2 && !j->given[n] &&
                      (j->kinds[outs[0] / 2] == EXISTING) == (j->kinds[outs[1] / 2] == EXISTING);
        j->numbers[n] = -1;
        if (ways > 0 && !passes) ALT_TRY(add_node(j, n));
    }
    // What the first round leaves is rings with no junction.
    for (int round = 0; round < 2; round++)
        for (int32_t half = 0; half < 2 * plane->edge_count; half++) {
            if (j->kinds[half / 2] == NO_WAY || j->done[half / 2]) continue;
            if (round == 1) ALT_TRY(add_node(j, plane->origins[half]));
            if (j->numbers[plane->origins[half]] >= 0) ALT_TRY(add_link(j, half));
        }
    return ALLOT_OK;
}

// Whether a node of the plane touches land outside the boundary; or with none, outside all streets.
static bool is_on_rim(const joiner *j, int32_t node)
{
    const alt_plane *plane = &j->graph.plane;
    for (int32_t i = plane->starts[node]; i < plane->starts[node + 1]; i++)
        if (!is_land_left_of(j, plane->outs[i])) return true;
    return false;
}

static allot_status leads_out(const joiner *j, alt_edge_finder *edges, int32_t node, bool *out)
{
    const alt_plat_streets *s = &j->plat->streets;
    *out = false;
    if (alt_node_degree(&s->arms, node) != 1) return ALLOT_OK;
    alt_vec at = s->net.nodes[node];
    alt_vec ahead = alt_scale(s->arms.headings[s->arms.arms[s->arms.starts[node]]], -1);
    ALT_TRY(alt_edges_near(edges, alt_extent_of(at, alt_step(at, ahead, LOOK_AHEAD), ALT_SNAP)));
    *out = alt_edges_reach(edges, 0, at, ahead) > LOOK_AHEAD;
    return ALLOT_OK;
}

static allot_status find_entrances(const joiner *j, bool any_given, bool *is_entrance)
{
    const alt_plat_streets *s = &j->plat->streets;
    alt_edge_finder edges = {.plat = j->plat, .arena = j->scratch};
    bool any = false;
    for (int32_t n = 0; n < s->net.node_count; n++) {
        bool on_rim = is_on_rim(j, j->origins.items[n]);
        is_entrance[n] = j->given[j->origins.items[n]] || (on_rim && j->graph.limits.bounded);
        if (on_rim && !j->graph.limits.bounded && !any_given)
            ALT_TRY(leads_out(j, &edges, n, &is_entrance[n]));
        any |= is_entrance[n];
    }
    // A town that is drawn with no street leaving it is entered anywhere along its outer streets.
    for (int32_t n = 0; !any && n < s->net.node_count; n++)
        is_entrance[n] = alt_node_degree(&s->arms, n) > 1 && is_on_rim(j, j->origins.items[n]);
    return ALLOT_OK;
}

static allot_status finish(joiner *j, bool any_given)
{
    alt_arena *arena = &j->plat->arena;
    alt_plat_streets *s = &j->plat->streets;
    alt_vec *nodes = ALT_NEW(arena, alt_vec, j->origins.count);
    bool *is_entrance = ALT_NEW(arena, bool, j->origins.count);
    ALT_NEED(nodes && is_entrance);
    for (int32_t n = 0; n < j->origins.count; n++)
        nodes[n] = j->graph.plane.nodes[j->origins.items[n]];
    s->net = (alt_street_net){.nodes = nodes,
                              .is_entrance = is_entrance,
                              .node_count = j->origins.count,
                              .links = j->links.items,
                              .link_count = j->links.count};
    s->streets = j->streets.items;
    ALT_TRY(alt_net_arms_make(arena, &s->net, &s->arms));
    ALT_TRY(alt_net_pieces_make(arena, &s->net, &s->pieces));
    return find_entrances(j, any_given, is_entrance);
}

static allot_status keep_alleys(const allot_network *network, allot_plat *plat)
{
    for (int32_t i = 0; i < network->streets.count; i++) {
        allot_street alley = *network->streets.items[i];
        if (!(alley.flags & ALLOT_STREET_ALLEY)) continue;
        alley.points = ALT_COPY(&plat->arena, alt_vec, alley.points, alley.point_count);
        ALT_NEED(alley.points && ALT_PUSH(&plat->arena, plat->streets.alleys, alley));
    }
    return ALLOT_OK;
}

allot_status alt_plat_join_streets(alt_worker *worker, const allot_plat_input *input,
                                   allot_plat *plat)
{
    if (!input->network || input->network->streets.count == 0) return ALLOT_OK;
    ALT_TRY(keep_alleys(input->network, plat));
    alt_street_settings settings = alt_street_settings_of(NULL);
    if (input->join > 0) settings.join = input->join;
    joiner j = {.plat = plat, .scratch = &worker->arena};
    ALT_TRY(alt_graph_make(worker, input->network, settings, &j.graph));
    const alt_plane *plane = &j.graph.plane;
    j.kinds = ALT_ZEROED(j.scratch, uint8_t, plane->edge_count);
    j.done = ALT_ZEROED(j.scratch, bool, plane->edge_count);
    j.given = ALT_ZEROED(j.scratch, bool, plane->node_count);
    j.numbers = ALT_NEW(j.scratch, int32_t, plane->node_count);
    ALT_NEED(j.kinds && j.done && j.given && j.numbers);
    ALT_TRY(sort_edges(&j, input->network));
    for (int32_t i = 0; i < input->entrance_count; i++)
        ALT_TRY(place_entrance(&j, input->entrances[i]));
    ALT_TRY(add_links(&j));
    return finish(&j, input->entrance_count > 0);
}
