// The streets that were there before, the entrances, and from those the ways into the site.
#include "plan/terms.h"

#include "geometry/thin.h"
#include "layout/site.h"
#include "planar/arrangement.h"
#include "streets/frontage.h"

// In metres: a road's detail that the search can do without, and how near two roads' ends must be
// to meet.
#define ROAD_STRAY 0.05
#define ROAD_JOIN 0.2
// In street widths: how far an entrance may be from the boundary.
#define ENTRANCE_ERROR 1.0
// In street widths: a street may cross this much verge between a road's kerb and the site.
#define WIDEST_VERGE 1.0
// A way in must lead to land that is this many half widths from its edge, within two widths.
#define WAY_IN 0.8

enum { MOST_PORTS = 8 };

static bool is_by_land(const alt_terms *t, alt_vec a, alt_vec b, double half)
{
    double reach = half + ALT_KERB_ERROR + WIDEST_VERGE * t->plan.street_width + t->room.cell;
    alt_vec across = alt_left(alt_unit(alt_sub(b, a)));
    for (int32_t i = 0; i <= 2; i++)
        for (int32_t side = -1; side <= 1; side++)
            if (alt_room_at(&t->room, alt_step(alt_lerp(a, b, i / 2.0), across, side * reach)) >
                -t->room.cell)
                return true;
    return false;
}

// Adds the parts of a road that are on the land or beside it.
static allot_status clip_road(alt_arena *arena, const alt_terms *t, int32_t road, alt_segments *out)
{
    const allot_street *street = &t->roads.items[road];
    const alt_vec *p = street->points;
    bool *kept = ALT_ZEROED(arena, bool, street->point_count);
    ALT_NEED(kept);
    alt_line_thin(p, 0, street->point_count - 1, ROAD_STRAY, kept);
    for (int32_t to = 1, from = 0; to < street->point_count; to++) {
        if (!kept[to]) continue;
        int32_t parts = 1 + (int32_t)alt_min(alt_distance(p[from], p[to]) / t->size.width, 1e5);
        bool open = false;
        for (int32_t i = 0; i < parts; i++) {
            alt_vec a = alt_lerp(p[from], p[to], (double)i / parts);
            alt_vec b = i + 1 < parts ? alt_lerp(p[from], p[to], (i + 1.0) / parts) : p[to];
            bool near = is_by_land(t, a, b, street->width / 2);
            if (near && !open) ALT_NEED(ALT_PUSH(arena, *out, (alt_segment){a, b, road, false}));
            if (near) out->items[out->count - 1].to = b;
            open = near;
        }
        from = to;
    }
    return ALLOT_OK;
}

static allot_status list_roads(alt_arena *arena, const allot_site *site, alt_terms *t,
                               alt_segments *segments)
{
    ALT_NEED(t->exempt = ALT_ZEROED(arena, bool, site->lines.count + 1));
    for (const alt_site_line *l = site->lines.items; l < site->lines.items + site->lines.count;
         l++) {
        if (l->kind != ALLOT_SITE_STREET || l->count < 2) continue;
        int32_t road = t->roads.count;
        allot_street street = {.size = sizeof street,
                               .points = l->points,
                               .point_count = l->count,
                               .flags = l->part->flags,
                               .width = l->part->width,
                               .id = road + 1};
        for (int32_t i = 0; i < l->count; i++)
            if (alt_room_at(&t->room, l->points[i]) < -t->half)
                street.flags |= ALLOT_STREET_EXISTING;
        t->exempt[road] = street.flags & ALLOT_STREET_EXISTING;
        ALT_NEED(ALT_PUSH(arena, t->roads, street));
        if (!(street.flags & ALLOT_STREET_NO_ACCESS)) ALT_TRY(clip_road(arena, t, road, segments));
    }
    return ALLOT_OK;
}

static allot_status make_base(allot_context *context, alt_worker *worker, const allot_site *site,
                              alt_terms *t)
{
    alt_arena *arena = &worker->arena;
    alt_segments segments = {0};
    ALT_TRY(list_roads(arena, site, t, &segments));
    alt_arrangement a = {0};
    allot_status status = segments.count > 0
                              ? alt_arrange(worker, segments.items, segments.count, ROAD_JOIN, &a)
                              : ALLOT_OK;
    if (status == ALLOT_FAILED)
        return alt_fail(&context->error, ALLOT_BAD_GEOMETRY, "the site's streets are too tangled");
    ALT_TRY(status);
    t->sketch_room += a.mesh.vertices.count + a.mesh.halves.count / 2 + 4 * site->entrances.count;
    ALT_TRY(alt_sketch_new(arena, t->sketch_room, &t->base));
    bool *added = ALT_ZEROED(arena, bool, a.mesh.halves.count / 2 + 1);
    ALT_NEED(added);
    for (int32_t v = 0; v < a.mesh.vertices.count; v++)
        t->base.nodes[t->base.node_count++] =
            (alt_sketch_node){.at = a.mesh.vertices.items[v].at, .flags = ALT_NODE_FIXED};
    for (int32_t i = 0; i < a.traces.count; i++) {
        int32_t half = a.traces.items[i].half;
        if (added[half / 2]) continue;
        added[half / 2] = true;
        (void)alt_sketch_add_edge(&t->base, alt_origin(&a.mesh, half),
                                  alt_origin(&a.mesh, half ^ 1),
                                  segments.items[a.traces.items[i].segment].source);
    }
    return ALLOT_OK;
}

// The point `way` along a ring from a place on its edge `edge`, forwards or backwards.
static alt_vec along_ring(const allot_polygon *rings, int32_t edge, alt_vec from, double way)
{
    int32_t ring = alt_ring_of(rings, edge), start = alt_ring_start(rings, ring);
    int32_t count = alt_ring_size(rings, ring), step = way > 0 ? 1 : count - 1;
    int32_t i = (edge - start + (way > 0)) % count;
    way = fabs(way);
    for (int32_t k = 0; k < count; k++, i = (i + step) % count) {
        double length = alt_distance(from, rings->points[start + i]);
        if (length >= way) return alt_lerp(from, rings->points[start + i], way / length);
        way -= length;
        from = rings->points[start + i];
    }
    return from;
}

// The port on the boundary that is nearest to `p`.
static alt_port port_near(const alt_terms *t, alt_vec p)
{
    alt_port port = {.at = {INFINITY, 0}, .node = -1};
    for (const alt_border *piece = t->site.items; piece < t->site.items + t->site.count; piece++) {
        allot_polygon rings = alt_border_polygon(piece);
        for (int32_t r = 0, i = 0; r < rings.ring_count; r++)
            for (; i < rings.ring_ends[r]; i++) {
                alt_vec a = rings.points[i], b = rings.points[alt_ring_next(&rings, r, i)];
                alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, p));
                if (alt_distance(foot, p) >= alt_distance(port.at, p)) continue;
                port.at = port.boundary = foot;
                port.inwards =
                    alt_left(alt_unit(alt_sub(along_ring(&rings, i, foot, t->half / 2),
                                              along_ring(&rings, i, foot, -t->half / 2))));
            }
    }
    return port;
}

static double room_behind(const alt_terms *t, const alt_port *port)
{
    return alt_room_at(&t->room, alt_step(port->boundary, port->inwards, 4 * t->half));
}

// An entrance with a road before it starts on that road's centre line.
static allot_status add_entrance(alt_arena *arena, alt_terms *t, alt_port port)
{
    alt_sketch *base = &t->base;
    alt_vec foot;
    int32_t edge = alt_sketch_nearest(base, port.at, false, &foot);
    double half = edge < 0 ? 0 : t->roads.items[base->edges[edge].road].width / 2;
    double verge = edge < 0 ? INFINITY : alt_distance(foot, port.at) - half - ALT_KERB_ERROR;
    bool outside = edge >= 0 && alt_dot(alt_sub(foot, port.at), port.inwards) < 0;
    if (verge <= (outside ? WIDEST_VERGE * t->plan.street_width : 0)) {
        port.node = alt_sketch_split(base, edge, foot, ALT_KERB_ERROR);
        t->verge = alt_max(t->verge, verge);
    } else {
        port.node = alt_sketch_add_node(base, port.at);
    }
    ALT_NEED(port.node >= 0);
    base->nodes[port.node].flags = ALT_NODE_FIXED | ALT_NODE_ENTRANCE;
    port.at = base->nodes[port.node].at;
    ALT_NEED(ALT_PUSH(arena, t->ports, port));
    return ALLOT_OK;
}

static allot_status add_given_entrances(allot_context *context, alt_arena *arena,
                                        const allot_site *site, alt_terms *t)
{
    for (int32_t i = 0; i < site->entrances.count; i++) {
        alt_vec given = site->entrances.items[i];
        alt_port port = port_near(t, given);
        char off[ALLOT_UNITS_ROOM];
        if (alt_distance(port.at, given) > ENTRANCE_ERROR * t->plan.street_width)
            return alt_fail(&context->error, ALLOT_BAD_GEOMETRY,
                            "entrance %d is %s from the site's boundary", i + 1,
                            allot_units_text(allot_context_units(context),
                                             alt_distance(port.at, given), "m", off));
        bool repeated = false;
        for (int32_t k = 0; k < t->ports.count; k++)
            repeated |= alt_distance(t->ports.items[k].boundary, port.at) < t->half;
        if (repeated)
            alt_notice(context, "entrance %d is all but on another, and is left out", i + 1);
        else ALT_TRY(add_entrance(arena, t, port));
    }
    return ALLOT_OK;
}

// In the middle of the longest straight stretch of boundary that has room behind it.
static allot_status choose_entrance(alt_arena *arena, const alt_border *piece, alt_terms *t)
{
    int32_t count = piece->ends.items[0];
    alt_vec *p = ALT_NEW(arena, alt_vec, count + 1);
    bool *kept = ALT_ZEROED(arena, bool, count + 1);
    ALT_NEED(p && kept);
    for (int32_t i = 0; i <= count; i++) p[i] = piece->points.items[i % count];
    alt_line_thin(p, 0, count, t->half / 2, kept);
    alt_port best = {0};
    double most = 0;
    for (int32_t to = 1, from = 0; to <= count; to++) {
        if (!kept[to]) continue;
        alt_port port = port_near(t, alt_lerp(p[from], p[to], 0.5));
        double ahead = alt_room_ahead(&t->room, alt_step(port.at, port.inwards, t->half),
                                      port.inwards, t->pitch);
        double merit =
            alt_distance(p[from], p[to]) * ahead * (room_behind(t, &port) > WAY_IN * t->half);
        if (merit > most * (1 + ALT_SNAP)) {
            most = merit;
            best = port;
        }
        from = to;
    }
    return most > 0 ? add_entrance(arena, t, best) : ALLOT_OK;
}

// Whether any road has its kerb or its end on the land, as near as a survey has it.
static bool touches_land(const alt_terms *t)
{
    const alt_sketch *base = &t->base;
    for (int32_t e = 0; e < base->edge_count; e++) {
        alt_vec a = alt_sketch_at(base, e, 0), b = alt_sketch_at(base, e, 1);
        double reach = t->roads.items[base->edges[e].road].width / 2 + ALT_KERB_ERROR;
        if (alt_room_at(&t->room, a) > 0) return true;
        for (const alt_limit *l = t->room.limits; l < t->room.limits + t->room.limit_count; l++)
            if (l->is_boundary && alt_segments_apart(a, b, l->a, l->b) < reach) return true;
    }
    return false;
}

// Places along the roads from outside, and their ends, where land lies within reach.
static allot_status list_road_ports(alt_arena *arena, alt_terms *t)
{
    // Where a road is on the boundary, streets keep to that stretch of it.
    double widest = touches_land(t) ? 0 : WIDEST_VERGE * t->plan.street_width;
    const alt_sketch *base = &t->base;
    for (int32_t e = 0; e < base->edge_count; e++) {
        if (!t->exempt[base->edges[e].road]) continue;
        double length = alt_length(alt_sketch_along(base, e));
        double half = t->roads.items[base->edges[e].road].width / 2 + ALT_KERB_ERROR;
        int32_t parts = 1 + (int32_t)(length / t->setback);
        for (int32_t i = -2; i < 2 * parts; i++) {
            alt_port port = {.node = -1};
            alt_vec along = alt_scale(alt_unit(alt_sketch_along(base, e)), i % 2 ? -1 : 1);
            if (i < 0 && base->nodes[base->edges[e].ends[i % 2 == 0]].degree != 1) continue;
            int32_t part = i / 2;
            port.at = i < 0 ? alt_sketch_at(base, e, i % 2 == 0)
                            : alt_step(alt_sketch_at(base, e, 0), alt_sketch_along(base, e),
                                       (part + 0.5) / parts);
            port.inwards = i < 0 ? along : alt_left(along);
            port.boundary = alt_step(port.at, port.inwards, i < 0 ? 0 : half);
            double verge = i < 0 ? 0 : alt_clamp(-alt_room_at(&t->room, port.boundary), 0, widest);
            port.boundary = alt_step(port.boundary, port.inwards, verge);
            if (alt_room_at(&t->room, alt_step(port.boundary, port.inwards, t->half)) <
                    t->half / 2 ||
                room_behind(t, &port) < WAY_IN * t->half)
                continue;
            t->verge = alt_max(t->verge, verge);
            ALT_NEED(ALT_PUSH(arena, t->ports, port));
        }
    }
    int32_t count = t->ports.count;
    for (int32_t i = 0; count > MOST_PORTS && i < MOST_PORTS; i++)
        t->ports.items[i] =
            t->ports.items[(int64_t)(2 * i + 1) * count / (2 * (int64_t)MOST_PORTS)];
    t->ports.count = ALT_MIN(count, MOST_PORTS);
    return ALLOT_OK;
}

// Coordinates would be those of the working plane, which the user may never have seen.
static const char *side_of(const alt_port *port)
{
    if (fabs(port->inwards.x) > fabs(port->inwards.y)) return port->inwards.x > 0 ? "west" : "east";
    return port->inwards.y > 0 ? "south" : "north";
}

allot_status alt_terms_add_roads(allot_context *context, alt_worker *worker, const allot_site *site,
                                 alt_terms *t)
{
    alt_arena *arena = &worker->arena;
    ALT_TRY(make_base(context, worker, site, t));
    bool has_road = false;
    for (int32_t e = 0; e < t->base.edge_count; e++) has_road |= t->exempt[t->base.edges[e].road];
    t->one_network = !has_road && t->free.count == 1;
    if (has_road && !touches_land(t))
        alt_notice(context, "no road's kerb is on the site's boundary, so no lot fronts on one; "
                            "check the roads' widths, or name their field with --width-field");
    if (site->entrances.count > 0) return add_given_entrances(context, arena, site, t);
    if (has_road) ALT_TRY(list_road_ports(arena, t));
    t->joins_freely = t->ports.count > 0 || (has_road && touches_land(t));
    if (t->joins_freely) return ALLOT_OK;
    for (int32_t i = 0; i < t->site.count; i++)
        ALT_TRY(choose_entrance(arena, &t->site.items[i], t));
    if (t->ports.count == 0)
        return alt_fail_code(&context->error, ALLOT_CODE_NO_LAND,
                             "the site has no room for a street of the given street_width");
    for (int32_t i = 0; i < t->ports.count; i++)
        alt_notice(context,
                   "%s, so an entrance was chosen on its %s side; give your own with --entrances, "
                   "or the roads with --streets",
                   t->roads.count ? "no street reaches the site" : "the site was given no way in",
                   side_of(&t->ports.items[i]));
    return ALLOT_OK;
}
