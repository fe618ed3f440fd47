// The second half of a level (Chen 2024, Section 4.2). Once every plot has access, this keeps the
// streets one network (step 3), of the pattern asked for (step 4, and "Street pattern" in Section
// 6). The streets' widths, the cross streets of long blocks and the trimming of dead ends are our
// own.
#include "base/assert.h"
#include "layout/access.h"
#include "layout/grow.h"

// The cul-de-sac pattern leaves ends open once plots are under this many times the least area. That
// is the paper's "last few hierarchical levels": about three.
#define OPEN_BELOW 8
// Streets that are laid earlier serve more land, and are wider. These are the plots' mean areas, in
// times the least, from which a street gets a quarter, a half and all of the extra width. They are
// two levels apart.
#define WIDER_FROM 6
#define WIDE_FROM 24
#define WIDEST_FROM 96
// A cross street has at most about this many links, which bounds the search.
enum { LONGEST_SHORTCUT = 32 };
// It must save this many times its own length, or the block is not long but only large.
#define LEAST_SAVING 2.5
// A dead end is trimmed only while the plots beside it keep this many times the frontage that they
// need, since welding and optimising will still move their corners.
#define FRONTAGE_MARGIN 1.1
// Turns a cross street's detour and cost into a merit between 0 and 1. It does not change which is
// best.
#define COST_SCALE 6

static double mean_area(const alt_layout *l)
{
    double area = 0;
    int32_t count = 0;
    for (int32_t n = 0; n < l->mesh.faces.count; n++) {
        int32_t f = alt_nth_face(l, n);
        if (!alt_face_exists(&l->mesh, f) || alt_split_node_of(l, f)->park) continue;
        area += alt_face_area(&l->mesh, f);
        count++;
    }
    return count ? area / count : l->settings.area_min;
}

static double width_among(const alt_layout_settings *s, double area)
{
    double size = area / s->area_min;
    double share = size < WIDER_FROM ? 0 : size < WIDE_FROM ? 0.25 : size < WIDEST_FROM ? 0.5 : 1;
    return s->street_width + share * (s->street_width_max - s->street_width);
}

double alt_layout_street_width(const alt_layout *layout)
{
    return width_among(&layout->settings, mean_area(layout));
}

// The streets' connected components.
typedef struct {
    int32_t *of;       // For each vertex on a street.
    int32_t *vertices; // Component after component.
    alt_ints ends;     // For each, the index just past its last vertex.
} components;

// Breadth first, with `vertices` as the queue.
static allot_status find_components(const alt_router *r, components *p)
{
    const alt_mesh *m = r->mesh;
    int32_t count = 0;
    p->ends.count = 0;
    for (int32_t v = 0; v < m->vertices.count; v++) p->of[v] = ALT_NONE;
    for (int32_t v = 0; v < m->vertices.count; v++) {
        if (r->degree[v] == 0 || p->of[v] != ALT_NONE) continue;
        p->of[v] = p->ends.count;
        p->vertices[count++] = v;
        for (int32_t i = count - 1; i < count; i++)
            ALT_EACH_SPOKE (e, m, p->vertices[i]) {
                int32_t other = alt_origin(m, e ^ 1);
                if (!alt_edge_is(m, e, ALT_STREET) || p->of[other] != ALT_NONE) continue;
                p->of[other] = p->ends.count;
                p->vertices[count++] = other;
            }
        ALT_NEED(ALT_PUSH(r->arena, p->ends, count));
    }
    return ALLOT_OK;
}

static int32_t street_from(const alt_mesh *m, int32_t vertex)
{
    ALT_EACH_SPOKE (e, m, vertex)
        if (alt_edge_is(m, e, ALT_STREET)) return e;
    return ALT_NONE;
}

// The way that a dead end points; zero elsewhere.
static alt_vec heading_at(const alt_router *r, int32_t vertex)
{
    if (r->degree[vertex] != 1) return (alt_vec){0, 0};
    return alt_edge_heading(r->mesh, street_from(r->mesh, vertex) ^ 1);
}

// How many of a component's vertices are on the land's outer boundary, and so are entrances.
static int32_t rim_contacts(const alt_router *r, const components *p, int32_t component)
{
    int32_t count = 0;
    for (int32_t i = component ? p->ends.items[component - 1] : 0; i < p->ends.items[component];
         i++)
        count += alt_spoke_count(r->mesh, p->vertices[i], ALT_RIM) > 0;
    return count;
}

// Lays the cheapest route from anywhere on the component `goal.which` to the goal.
static allot_status connect_component(alt_router *r, const components *p, alt_goal goal, bool last,
                                      bool *done)
{
    int32_t start = goal.which ? p->ends.items[goal.which - 1] : 0, end = p->ends.items[goal.which];
    alt_search_begin(r);
    for (int32_t i = start; i < end; i++) alt_search_avoid(r, p->vertices[i]);
    for (int32_t i = start; i < end; i++)
        ALT_TRY(alt_search_from(r, p->vertices[i], heading_at(r, p->vertices[i])));
    alt_route route;
    ALT_TRY(alt_search_run(r, goal, &route));
    *done = route.last != ALT_NONE && (last || !route.banned);
    if (*done) alt_route_pave(r, route);
    return ALLOT_OK;
}

// Joins the components to each other, and gives what remains an entrance if it has none.
static allot_status join_components(alt_router *r, components *p, bool last)
{
    ALT_TRY(find_components(r, p));
    for (int32_t component = p->ends.count - 1; component >= 0; component--) {
        bool done = false;
        if (component > 0)
            ALT_TRY(connect_component(r, p, (alt_goal){ALT_TO_OTHER_COMPONENT, component, p->of},
                                      last, &done));
        if (!done && !rim_contacts(r, p, component))
            ALT_TRY(connect_component(r, p, (alt_goal){ALT_TO_RIM, component, p->of}, last, &done));
        if (done) ALT_TRY(find_components(r, p));
    }
    return ALLOT_OK;
}

// A dead end that the user prescribed has level 0, and is left as it is.
static bool is_own_dead_end(const alt_router *r, int32_t vertex)
{
    return r->degree[vertex] == 1 && alt_way_of(r->layout, street_from(r->mesh, vertex)).level > 0;
}

// Step 4: each dead end is carried on to the street that is cheapest to reach.
static allot_status close_ends(alt_router *r)
{
    for (int32_t v = 0; v < r->mesh->vertices.count; v++) {
        if (!is_own_dead_end(r, v)) continue;
        alt_search_begin(r);
        ALT_TRY(alt_search_from(r, v, heading_at(r, v)));
        alt_route route;
        ALT_TRY(alt_search_run(r, (alt_goal){.kind = ALT_TO_STREET}, &route));
        if (!route.banned) alt_route_pave(r, route);
    }
    return ALLOT_OK;
}

// The next street round a block, after the one that ends where `e` does.
static int32_t next_street(const alt_mesh *m, int32_t e)
{
    for (e = alt_next(m, e); !alt_edge_is(m, e, ALT_STREET);) e = alt_next(m, e ^ 1);
    return e;
}

typedef struct {
    int32_t *blocks; // For each half-edge of a street, the first of the walk round its block.
    double *along;   // How far round that walk it starts.
} block_walks;

// What a straight street from `link` across its block would save, or 0 if it is not called for.
static double shortcut_merit(const alt_router *r, block_walks k, int32_t road, int32_t link,
                             double around)
{
    double cost = alt_arrival_cost(r, link ^ 1), length = 0;
    for (int32_t steps = 0;; steps++) {
        if (r->links.items[link].banned || steps > LONGEST_SHORTCUT) return 0;
        cost += alt_link_cost(r, link);
        length += r->links.items[link].length;
        if (r->degree[r->links.items[link].to] > 0) break;
        int32_t next = alt_link_ahead(r, link);
        if (next == ALT_NONE) return 0;
        cost += alt_turn_cost(r, r->links.items[link].in, r->links.items[next].out);
        link = next;
    }
    int32_t far = next_street(r->mesh, r->links.items[link].last);
    // It must come out on the same walk, and not on an island within the block.
    if (k.blocks[far] != k.blocks[road]) return 0;
    double apart = fabs(k.along[far] - k.along[road]), detour = alt_min(apart, around - apart);
    if (detour - length < alt_max(r->layout->settings.block_length, LEAST_SAVING * length))
        return 0;
    return detour / (detour + COST_SCALE * (cost + alt_arrival_cost(r, link)));
}

// Walks round the block on the left of `first`, and lays its best cross street. False if it needs
// none.
static bool cross_block(alt_router *r, block_walks k, int32_t first)
{
    const alt_mesh *m = r->mesh;
    double around = 0, most = 0;
    int32_t road = first, best = ALT_NONE;
    do {
        k.blocks[road] = first;
        k.along[road] = around;
        around += alt_edge_length(m, road);
    } while ((road = next_street(m, road)) != first);
    if (around < 2 * r->layout->settings.block_length) return false;
    do {
        for (int32_t e = alt_around(m, road); !alt_edge_is(m, e, ALT_STREET);
             e = alt_around(m, e)) {
            int32_t link = alt_free_link(r, e);
            double merit = link == ALT_NONE ? 0 : shortcut_merit(r, k, road, link, around);
            if (merit <= most * (1 + ALT_TIE)) continue;
            most = merit;
            best = link;
        }
    } while ((road = next_street(m, road)) != first);
    for (int32_t link = best; link != ALT_NONE;) {
        int32_t next = r->degree[r->links.items[link].to] > 0 ? ALT_NONE : alt_link_ahead(r, link);
        alt_link_pave(r, link);
        link = next;
    }
    return best != ALT_NONE;
}

// Access alone lays streets side by side, and blocks would grow as long as the site.
static allot_status cross_long_blocks(alt_router *r)
{
    int32_t count = r->mesh->halves.count;
    block_walks k = {ALT_NEW(r->arena, int32_t, count), ALT_NEW(r->arena, double, count)};
    ALT_NEED(k.blocks && k.along);
    for (bool again = true; again;) {
        again = false;
        for (int32_t e = 0; e < count; e++) k.blocks[e] = ALT_NONE;
        for (int32_t e = 0; e < count; e++)
            if (k.blocks[e] == ALT_NONE && alt_face_of(r->mesh, e) >= 0 &&
                alt_edge_is(r->mesh, e, ALT_STREET))
                again |= cross_block(r, k, e);
    }
    return ALLOT_OK;
}

// A dead end that was carried straight on keeps its width as far as the next junction.
static void carry_widths(alt_router *r)
{
    alt_mesh *m = r->mesh;
    const int32_t way = ~((1 << ALT_WAY_SHIFT) - 1);
    for (int32_t first = 0; first < m->halves.count; first++) {
        if (!alt_edge_exists(m, first) || !alt_edge_is(m, first, ALT_STREET)) continue;
        alt_way own = alt_way_of(r->layout, first);
        for (int32_t e = first, next;
             own.level > 0 && (next = alt_edge_continuation(m, e, ALT_STREET)) != ALT_NONE;
             e = next) {
            if (alt_way_of(r->layout, next).level <= own.level ||
                alt_edge_touches_park(r->layout, next) ||
                alt_dot(alt_edge_heading(m, e), alt_edge_heading(m, next)) < ALT_STRAIGHT)
                break;
            alt_edge_pave(m, next, (m->halves.items[first].mark & way) | ALT_ROAD | ALT_STREET);
        }
    }
}

// Whether both plots beside `e` stay reachable without it.
static bool can_spare(const alt_router *r, int32_t e)
{
    for (int32_t i = 0; i < 2; i++) {
        int32_t face = alt_face_of(r->mesh, e ^ i);
        if (face >= 0 &&
            alt_plot_frontage(r->mesh, face) - alt_edge_length(r->mesh, e) <
                FRONTAGE_MARGIN * alt_frontage_needed(r->layout, alt_face_area(r->mesh, face)))
            return false;
    }
    return true;
}

// Takes dead ends back as far as no plot needs them: those that run into the boundary, except one
// entrance, and at the `last` level all.
static allot_status trim_ends(alt_router *r, components *p, bool last)
{
    ALT_TRY(find_components(r, p));
    for (int32_t component = 0; component < p->ends.count; component++) {
        int32_t contacts = rim_contacts(r, p, component);
        for (int32_t i = p->ends.items[component] - 1;
             i >= (component ? p->ends.items[component - 1] : 0); i--) {
            int32_t v = p->vertices[i];
            if (r->degree[v] != 1 || (!last && !alt_spoke_count(r->mesh, v, ALT_RIM))) continue;
            while (is_own_dead_end(r, v)) {
                int32_t e = street_from(r->mesh, v),
                        on_rim = alt_spoke_count(r->mesh, v, ALT_RIM) > 0;
                if ((on_rim && contacts == 1) || !can_spare(r, e)) break;
                contacts -= on_rim;
                alt_edge_pave(r->mesh, e, 0);
                r->degree[v]--;
                v = alt_origin(r->mesh, e ^ 1);
                r->degree[v]--;
            }
        }
    }
    return ALLOT_OK;
}

// An end that stopped at the boundary is best closed once it is known how far it must reach.
static allot_status close_last_ends(alt_layout *layout, alt_arena *scratch, double area)
{
    alt_router r;
    ALT_TRY(alt_router_make(scratch, layout, width_among(&layout->settings, area), false, &r));
    alt_router_scale(&r, sqrt(area));
    return close_ends(&r);
}

// The router counts the streets at each vertex as it lays and lifts them.
static inline bool degrees_are_true(const alt_router *r)
{
    for (int32_t e = 0; e < r->mesh->halves.count; e++) {
        int32_t v = alt_origin(r->mesh, e);
        if (alt_edge_exists(r->mesh, e) && r->degree[v] != alt_spoke_count(r->mesh, v, ALT_STREET))
            return false;
    }
    return true;
}

allot_status alt_layout_serve(alt_layout *layout, alt_arena *scratch, bool last)
{
    const alt_layout_settings *s = &layout->settings;
    double area = mean_area(layout);
    bool closing = s->pattern == ALT_LOOP ||
                   (s->pattern == ALT_CUL_DE_SAC && area >= OPEN_BELOW * s->area_min);
    alt_router r;
    ALT_TRY(alt_router_make(scratch, layout, width_among(&layout->settings, area), false, &r));
    components p = {ALT_NEW(scratch, int32_t, layout->mesh.vertices.count),
                    ALT_NEW(scratch, int32_t, layout->mesh.vertices.count),
                    {0}};
    ALT_NEED(p.of && p.vertices);
    ALT_TRY(alt_give_access(&r, closing, last));
    alt_router_scale(&r, sqrt(area));
    ALT_TRY(join_components(&r, &p, last));
    if (closing) ALT_TRY(cross_long_blocks(&r));
    ALT_TRY(trim_ends(&r, &p, last));
    ALT_ASSERT(degrees_are_true(&r));
    if (closing && last) ALT_TRY(close_last_ends(layout, scratch, area));
    carry_widths(&r);
    return last && s->only_entrances ? alt_layout_close_exits(layout, scratch) : ALLOT_OK;
}
