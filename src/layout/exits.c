// Where the boundary is no street, the land beyond is a neighbour's, and no street should lead
// there. The paper has a street all round, and so has no such step.
#include "layout/grow.h"
#include "planar/faces.h"

// In metres: the land that is left between the end of the paving and the boundary.
#define CLEARANCE 1.0

// A street that meets the boundary askew must be pulled back several times to get clear of it.
enum { MOST_PULLS = 4 };

// The one street at a vertex, if that is a dead end of our own making.
static int32_t dead_end_at(const alt_layout *l, int32_t vertex)
{
    const alt_mesh *m = &l->mesh;
    if (alt_spoke_count(m, vertex, ALT_ROAD) != 1) return ALT_NONE;
    ALT_EACH_SPOKE (e, m, vertex)
        if (alt_edge_is(m, e, ALT_STREET) && alt_way_of(l, e).level > 0) return e;
    return ALT_NONE;
}

// How far it is to the boundary, where that is a side of a plot at the vertex and has no street.
static double room_at(const alt_layout *l, int32_t vertex)
{
    const alt_mesh *m = &l->mesh;
    double room = INFINITY;
    ALT_EACH_SPOKE (s, m, vertex) {
        if (alt_edge_is(m, s, ALT_RIM)) return 0;
        if (alt_face_of(m, s) < 0) continue;
        ALT_EACH_EDGE (c, m, alt_face_of(m, s))
            if (alt_edge_is(m, c.edge, ALT_RIM) && !alt_edge_is(m, c.edge, ALT_ROAD))
                room = alt_min(room, alt_segment_distance_squared(alt_start(m, c.edge),
                                                                  alt_end(m, c.edge),
                                                                  m->vertices.items[vertex].at));
    }
    return sqrt(room);
}

static bool keeps_frontage(const alt_mesh *m, int32_t e)
{
    for (int32_t i = 0; i < 2; i++) {
        int32_t face = alt_face_of(m, e ^ i);
        if (face >= 0 && alt_plot_frontage(m, face) < alt_edge_length(m, e) + ALT_SNAP)
            return false;
    }
    return true;
}

// Shortens the dead end from which `*e` leaves by `left`, and gives the edge that leaves its new
// end. That is ALT_NONE if it is gone, or can be no shorter, as each plot must keep some of it.
static allot_status shorten(alt_layout *l, int32_t *e, double left)
{
    alt_mesh *m = &l->mesh;
    while (*e != ALT_NONE && left > ALT_SNAP) {
        int32_t lifted = *e;
        double length = alt_edge_length(m, lifted);
        bool spared = keeps_frontage(m, lifted);
        *e = alt_edge_continuation(m, lifted, ALT_ROAD);
        if (!spared || length > left + CLEARANCE) {
            double cut = alt_min(left, alt_max(length - CLEARANCE, length / 2));
            alt_vec end = alt_lerp(alt_start(m, lifted), alt_end(m, lifted), cut / length);
            ALT_TRY(alt_mesh_split_edge(m, lifted, end, e));
            lifted = alt_previous(m, *e);
            if (cut < left) *e = ALT_NONE;
        }
        alt_edge_pave(m, lifted, 0);
        left -= length;
        if (*e != ALT_NONE && alt_way_of(l, *e).level == 0) *e = ALT_NONE;
    }
    return ALLOT_OK;
}

static allot_status pull_back(alt_layout *l, int32_t e)
{
    for (int pull = 0; pull < MOST_PULLS && e != ALT_NONE; pull++) {
        double paving = alt_max(alt_way_of(l, e).width / 2, l->settings.turning_radius);
        double lack = paving + CLEARANCE - room_at(l, alt_origin(&l->mesh, e));
        if (lack < CLEARANCE / 2) break;
        ALT_TRY(shorten(l, &e, lack));
    }
    return ALLOT_OK;
}

allot_status alt_layout_close_exits(alt_layout *layout, alt_arena *scratch)
{
    const alt_mesh *m = &layout->mesh;
    int32_t count = m->vertices.count;
    // For each network of streets: the vertex at which it is reached.
    int32_t *sets = ALT_NEW(scratch, int32_t, count), *ways_in = ALT_NEW(scratch, int32_t, count);
    double *merits = ALT_ZEROED(scratch, double, count);
    ALT_NEED(sets && ways_in && merits);
    for (int32_t v = 0; v < count; v++) sets[v] = v;
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        if (!alt_edge_exists(m, e) || !alt_edge_is(m, e, ALT_STREET)) continue;
        alt_sets_join(sets, alt_origin(m, e), alt_origin(m, e ^ 1));
    }
    // A given street is the way in, and else the earliest of our own.
    for (int32_t e = 0; e < m->halves.count; e++) {
        if (!alt_edge_exists(m, e) || !alt_edge_is(m, e, ALT_STREET)) continue;
        int32_t v = alt_origin(m, e), set = alt_set_of(sets, v),
                level = alt_way_of(layout, e).level;
        bool leads_out =
            alt_spoke_count(m, v, ALT_RIM) > 0 && (level == 0 || dead_end_at(layout, v) == e);
        if (!leads_out || 1.0 / (1 + level) <= merits[set]) continue;
        merits[set] = 1.0 / (1 + level);
        ways_in[set] = v;
    }
    for (int32_t v = 0; v < count; v++) {
        int32_t e = dead_end_at(layout, v), set = alt_set_of(sets, v);
        if (e != ALT_NONE && merits[set] > 0 && ways_in[set] != v) ALT_TRY(pull_back(layout, e));
    }
    return ALLOT_OK;
}
