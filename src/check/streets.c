// A plat's streets against the street rules, and against what only the land beside them can show:
// their widths, their turning circles and their grades.
#include "check/check.h"
#include "geometry/angle.h"
#include "geometry/samples.h"
#include "terrain/grade.h"

#include <string.h>

// In metres. A street's width is measured at steps of the first. Blocks lose details of their kerbs
// that are smaller than the second.
#define WIDTH_STEP 5.0
#define KERB_DETAIL 0.1
// A turning circle is drawn in straight pieces, and the sides of an octagon lie at this share of
// its radius.
#define CHORD_SHARE 0.92
// The search for a circle's centre ends at steps of this many metres.
#define FINEST_STEP 0.05
enum { DIRECTIONS = 16, MOST_STEPS = 200 };

// Gives the breach the id of the street that is nearest to its place, of those that make the link.
static allot_status report(alt_checker *c, allot_breach breach, int32_t link)
{
    const alt_plat_streets *s = &c->plat->streets;
    double least = INFINITY;
    for (int32_t i = s->pieces.starts[link]; i < s->pieces.starts[link + 1]; i++) {
        const alt_net_piece *piece = &s->pieces.items[i];
        double apart = alt_segment_distance_squared(piece->from, piece->to, breach.place);
        if (apart < least) breach.id = s->streets[i].street_id;
        least = alt_min(least, apart);
    }
    ALT_NEED(ALT_PUSH(c->arena, c->breaches, breach));
    return ALLOT_OK;
}

// ---- The street rules

typedef ALT_LIST(alt_open_land) open_lands;

static allot_status add_open(alt_checker *c, const allot_polygon *land, open_lands *open)
{
    alt_open_land piece = {.area = alt_polygon_area(land)};
    ALT_TRY(alt_polygon_inside(&c->worker.scratch, land, &piece.inside));
    ALT_NEED(ALT_PUSH(&c->worker.arena, *open, piece));
    return ALLOT_OK;
}

static allot_status find_open_land(alt_checker *c, open_lands *open)
{
    const allot_plat *plat = c->plat;
    for (int32_t i = 0; i < plat->count; i++)
        if (plat->parcels[i].info.use == ALLOT_USE_PARK)
            ALT_TRY(add_open(c, &plat->parcels[i].shape.outline, open));
    allot_polygon excluded = alt_border_polygon(&plat->excluded);
    for (int32_t r = 0; r < excluded.ring_count; r++) {
        int32_t count = alt_ring_size(&excluded, r);
        allot_polygon ring = {excluded.points + alt_ring_start(&excluded, r), &count, 1};
        if (alt_ring_area(ring.points, count) > 0) ALT_TRY(add_open(c, &ring, open));
    }
    return ALLOT_OK;
}

// The judge saw each limit with the tolerance taken off, and the user should see it as it was set.
static double limit_as_set(const alt_asked *asked, const allot_breach *breach)
{
    double share = asked->of[ALT_ASK_TOLERANCE] / 100;
    return breach->limit / (breach->value < breach->limit ? 1 - share : 1 + share);
}

static allot_status check_rules(alt_checker *c)
{
    const alt_plat_streets *s = &c->plat->streets;
    alt_street_rules rules = alt_asked_of_streets(c->asked);
    open_lands open = {0};
    alt_breaches found = {0};
    alt_ints near = {0};
    if (alt_asks(c->asked, ALT_ASK_BLOCK_LENGTH)) ALT_TRY(find_open_land(c, &open));
    ALT_TRY(alt_judge_streets(&c->worker.arena, &s->net, &s->arms, &rules, open.items, open.count,
                              &found));
    for (int32_t i = 0; i < found.count; i++) {
        allot_breach breach = found.items[i];
        // A street that cannot be reached is the longest dead end of all.
        if (strcmp(breach.rule, "connected") == 0 && !alt_asks(c->asked, ALT_ASK_DEAD_END_MAX))
            continue;
        breach.limit = limit_as_set(c->asked, &breach);
        // Two junctions are told of by the street that runs between them.
        alt_net_place between = {.piece = -1};
        if (strcmp(breach.rule, "junction_spacing_min") == 0)
            ALT_TRY(alt_net_nearest(&c->worker.arena, &s->pieces, breach.place, breach.value, &near,
                                    &between));
        ALT_TRY(
            report(c, breach,
                   between.piece < 0 ? (int32_t)breach.id : s->pieces.items[between.piece].link));
    }
    for (int32_t i = 0; i < s->missed.count; i++)
        ALT_NEED(ALT_PUSH(c->arena, c->breaches, s->missed.items[i]));
    return ALLOT_OK;
}

// ---- Widths

// Lowers the breach's value to the least width along one piece: as the street has it, or from
// parcel to parcel across its centre line.
static allot_status measure_piece(alt_edge_finder *edges, int32_t index, allot_breach *narrowest)
{
    const alt_plat_streets *s = &edges->plat->streets;
    const alt_net_piece *piece = &s->pieces.items[index];
    alt_vec across = alt_left(alt_unit(alt_sub(piece->to, piece->from)));
    int32_t steps = (int32_t)(alt_distance(piece->from, piece->to) / WIDTH_STEP) + 1;
    for (int32_t k = 0; k < steps; k++) {
        alt_vec at = alt_lerp(piece->from, piece->to, (k + 0.5) / steps);
        bool covered;
        ALT_TRY(alt_in_parcel(edges, at, -1, &covered));
        ALT_TRY(alt_edges_near(edges, alt_extent_of(alt_step(at, across, narrowest->limit),
                                                    alt_step(at, across, -narrowest->limit), 0)));
        double clear = covered ? 0
                               : alt_edges_reach(edges, 0, at, across) +
                                     alt_edges_reach(edges, 0, at, alt_scale(across, -1));
        double width = s->streets[index].width;
        if (clear < width - KERB_DETAIL) width = clear;
        if (width > narrowest->value - ALT_SNAP) continue;
        narrowest->value = width;
        narrowest->place = at;
    }
    return ALLOT_OK;
}

static allot_status check_widths(alt_checker *c)
{
    const alt_plat_streets *s = &c->plat->streets;
    alt_edge_finder edges = {.plat = c->plat, .arena = &c->worker.arena};
    for (int32_t link = 0; link < s->net.link_count; link++) {
        ALT_TRY(alt_progress(c->context, "streets", link, s->net.link_count));
        if (s->net.links[link].exempt) continue;
        allot_breach breach = alt_breach_of(c->asked, ALT_ASK_STREET_WIDTH, ALLOT_LAYER_STREETS);
        breach.value = INFINITY;
        for (int32_t i = s->pieces.starts[link]; i < s->pieces.starts[link + 1]; i++)
            ALT_TRY(measure_piece(&edges, i, &breach));
        if (alt_falls_short(breach.value, alt_asked_least(c->asked, ALT_ASK_STREET_WIDTH)))
            ALT_TRY(report(c, breach, link));
    }
    return ALLOT_OK;
}

// ---- Turning circles

// Exclusions do not count, as an island in the circle is one.
static double clearance(const alt_segments *edges, alt_vec p, double most)
{
    double least = most * most;
    for (int32_t i = 0; i < edges->count; i++)
        if (edges->items[i].source != ALT_OF_EXCLUSION)
            least = alt_min(
                least, alt_segment_distance_squared(edges->items[i].from, edges->items[i].to, p));
    return sqrt(least);
}

// The radius, up to `most`, of the largest free circle that holds the street's end. A surveyed
// centre line need not end at its centre, so that is sought by a compass search.
static double largest_circle(const alt_segments *edges, alt_vec end, double most)
{
    alt_vec centre = end;
    double best = clearance(edges, centre, most), step = best / 2;
    for (int32_t n = 0; n < MOST_STEPS && best < most && step > FINEST_STEP; n++) {
        alt_vec from = centre;
        for (int32_t k = 0; k < DIRECTIONS; k++) {
            alt_vec p = alt_step(from, alt_direction_of(360.0 * k / DIRECTIONS), step);
            double radius = clearance(edges, p, most);
            if (radius <= best + ALT_SNAP || alt_distance(p, end) > radius) continue;
            best = radius;
            centre = p;
        }
        if (alt_same(from, centre)) step /= 2;
    }
    return best;
}

static allot_status check_turning_circles(alt_checker *c)
{
    const alt_plat_streets *s = &c->plat->streets;
    alt_edge_finder edges = {.plat = c->plat, .arena = &c->worker.arena};
    allot_breach breach = alt_breach_of(c->asked, ALT_ASK_TURNING_RADIUS, ALLOT_LAYER_STREETS);
    for (int32_t n = 0; n < s->net.node_count; n++) {
        if (!alt_is_dead_end(s, n)) continue;
        int32_t arm = s->arms.arms[s->arms.starts[n]], link = arm / 2;
        int32_t last = arm & 1 ? s->pieces.starts[link + 1] - 1 : s->pieces.starts[link];
        if (!alt_edge_gives_access(s->streets[last])) continue;
        breach.place = s->net.nodes[n];
        bool covered;
        ALT_TRY(alt_in_parcel(&edges, breach.place, -1, &covered));
        ALT_TRY(
            alt_edges_near(&edges, alt_extent_of(breach.place, breach.place, 2 * breach.limit)));
        breach.value = covered ? 0 : largest_circle(&edges.found, breach.place, breach.limit);
        if (breach.value < CHORD_SHARE * alt_asked_least(c->asked, ALT_ASK_TURNING_RADIUS))
            ALT_TRY(report(c, breach, link));
    }
    return ALLOT_OK;
}

// ---- Grades

// What a link needs of cut or fill, where that is most: the top of a climb that is too steep.
static allot_status report_cuts(alt_checker *c, const alt_chainage *stations, const double *below,
                                const int32_t *links)
{
    for (int32_t line = 0; line < stations->graph->line_count; line++) {
        allot_breach breach = alt_breach_of(c->asked, ALT_ASK_CUT_MAX, ALLOT_LAYER_STREETS);
        breach.rule = "grade_max";
        for (int32_t i = stations->starts[line]; i < stations->starts[line + 1]; i++) {
            double cut = (stations->ground[i] - below[i]) / 2;
            if (cut <= breach.value) continue;
            breach.value = cut;
            breach.place = stations->at[i];
        }
        if (breach.value > alt_asked_most(c->asked, ALT_ASK_CUT_MAX) + ALT_SNAP)
            ALT_TRY(report(c, breach, links[line]));
    }
    return ALLOT_OK;
}

static allot_status check_grades(alt_checker *c)
{
    const alt_street_net *net = &c->plat->streets.net;
    alt_arena *arena = &c->worker.arena;
    alt_grade_line *lines = ALT_NEW(arena, alt_grade_line, net->link_count);
    int32_t *links = ALT_NEW(arena, int32_t, net->link_count);
    ALT_NEED(lines && links);
    alt_grade_graph graph = {.lines = lines, .node_count = net->node_count};
    for (int32_t i = 0; i < net->link_count; i++) {
        const alt_link *link = &net->links[i];
        if (link->exempt) continue;
        links[graph.line_count] = i;
        lines[graph.line_count++] =
            (alt_grade_line){link->points, link->count, link->from, link->to};
    }
    if (graph.line_count == 0) return ALLOT_OK;
    alt_chainage stations;
    ALT_TRY(alt_chainage_make(c->ground, &graph, arena, &stations));
    double *below = ALT_COPY(arena, double, stations.ground, stations.count);
    ALT_NEED(below);
    ALT_TRY(alt_chainage_limit(&stations, alt_asked_most(c->asked, ALT_ASK_GRADE_MAX) / 100, 1,
                               &c->worker.scratch, below));
    return report_cuts(c, &stations, below, links);
}

allot_status alt_check_streets(alt_checker *c)
{
    if (c->plat->streets.net.link_count == 0) return ALLOT_OK;
    ALT_TRY(check_rules(c));
    if (alt_asks(c->asked, ALT_ASK_STREET_WIDTH)) ALT_TRY(check_widths(c));
    if (alt_asks(c->asked, ALT_ASK_TURNING_RADIUS)) ALT_TRY(check_turning_circles(c));
    return c->ground && alt_asks(c->asked, ALT_ASK_GRADE_MAX) ? check_grades(c) : ALLOT_OK;
}
