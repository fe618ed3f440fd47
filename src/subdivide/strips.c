// Logical streets, each of which has one alpha-strip (section 4.2.1 of Vanegas et al. 2012).
//
// The paper takes them from its street graph. Here they are read from the contour's shape alone, so
// that a block without streets gets the same lots: a strip goes on through curves and past
// junctions, and ends at a corner or where access changes. Turns are measured over most of a lot's
// width, so a rounded corner is one corner and a step in the kerb is none.
#include "base/sort.h"
#include "subdivide/rows.h"

// Cosines of the turns that make a convex corner (40 degrees), a reflex one (50) and a jog (25).
#define CORNER 0.766
#define REFLEX_CORNER 0.643
#define JOG 0.906
// Streets whose widths differ by less than this share are as wide as each other.
#define SAME_WIDTH 0.03
// Turns are measured over this share of the usual width of a lot, since a lot can take in any
// smaller detail; but over no more than a tenth of the walk, or a small block would have no
// corners.
#define REACH 0.75
#define REACHES_A_WALK 10
// A lot's side is square to the street over this share of that. So it turns smoothly on a curve
// that is drawn as straight pieces.
#define SMOOTHING 0.25
// The sine of a turn that is more than rounding.
#define LEAST_TURN 1e-6
// Cosines are compared in steps, so that equal corners tie and come in the order of the walk. The
// offset keeps the cosines of round angles away from the ends of a step.
#define COSINE_STEPS 1e5
#define STEP_OFFSET 0.123

typedef enum { NO_BREAK, BREAK, CONVEX_BREAK } break_kind;

typedef struct {
    const alt_kerb *kerbs;
    int32_t count;
    double length, reach; // `reach` is the distance over which turns are measured.
} walk;

static walk walk_of(const alt_rows *r, int32_t index)
{
    const allot_polygon *walks = &r->s->contour->walks;
    walk w = {r->kerbs + alt_ring_start(walks, index), alt_ring_size(walks, index), 0, 0};
    w.length = w.kerbs[w.count - 1].station + w.kerbs[w.count - 1].length;
    w.reach = alt_min(REACH * alt_usual_width(r->s->settings), w.length / REACHES_A_WALK);
    return w;
}

// The point `distance` from the start of edge `edge`, forwards or backwards along the walk.
static alt_vec point_along(const walk *w, int32_t edge, double distance)
{
    const alt_kerb *k = &w->kerbs[edge];
    if (distance >= 0 && distance <= k->length) return alt_step(k->start, k->direction, distance);
    double station = k->station + distance;
    station += station < 0 ? w->length : station >= w->length ? -w->length : 0;
    int32_t low = 0;
    for (int32_t high = w->count; high - low > 1;) {
        int32_t middle = (low + high) / 2;
        if (w->kerbs[middle].station <= station) low = middle;
        else high = middle;
    }
    k = &w->kerbs[low];
    return alt_step(k->start, k->direction, station - k->station);
}

static int32_t edge_before(const walk *w, int32_t edge)
{
    return edge > 0 ? edge - 1 : w->count - 1;
}

// The cosine (x) and sine (y) of a turn.
static alt_vec turn_between(alt_vec in, alt_vec out)
{
    return (alt_vec){alt_dot(in, out), alt_cross(in, out)};
}

// Between the two edges that meet at the point.
static alt_vec own_turn(const walk *w, int32_t point)
{
    return turn_between(w->kerbs[edge_before(w, point)].direction, w->kerbs[point].direction);
}

// Between the chords to the places `reach` before and after the point.
static alt_vec broad_turn(const walk *w, int32_t point)
{
    alt_vec here = w->kerbs[point].start;
    return turn_between(alt_unit(alt_sub(here, point_along(w, point, -w->reach))),
                        alt_unit(alt_sub(point_along(w, point, w->reach), here)));
}

static bool has_corner_nearby(const walk *w, const break_kind *breaks, int32_t point)
{
    double ahead = 0, behind = 0;
    for (int32_t i = point; ahead + ALT_SNAP < w->reach; i = (i + 1) % w->count) {
        if (breaks[i] == CONVEX_BREAK) return true;
        ahead += w->kerbs[i].length;
    }
    for (int32_t i = point; behind + ALT_SNAP < w->reach; i = edge_before(w, i)) {
        if (breaks[i] == CONVEX_BREAK) return true;
        behind += w->kerbs[edge_before(w, i)].length;
    }
    return false;
}

// The sharpest turns claim their corners first.
static allot_status find_breaks(alt_arena *arena, const walk *w, const allot_edge *sides,
                                break_kind *breaks)
{
    alt_keyed *corners = ALT_NEW(arena, alt_keyed, w->count);
    ALT_NEED(corners);
    int32_t count = 0;
    for (int32_t i = 0; i < w->count; i++) {
        alt_vec own = own_turn(w, i), broad = broad_turn(w, i);
        bool convex = own.y > LEAST_TURN && broad.y > 0 && broad.x < CORNER;
        if ((sides[i].flags ^ sides[edge_before(w, i)].flags) & ALLOT_EDGE_ACCESS)
            breaks[i] = own.y > 0 && own.x < JOG ? CONVEX_BREAK : BREAK;
        else if (convex)
            corners[count++] = (alt_keyed){round(COSINE_STEPS * broad.x + STEP_OFFSET), i};
        else if (own.y < 0 && broad.y < 0 && alt_max(own.x, broad.x) < REFLEX_CORNER)
            breaks[i] = BREAK;
    }
    alt_sort(corners, count);
    for (int32_t i = 0; i < count; i++)
        if (!has_corner_nearby(w, breaks, corners[i].index))
            breaks[corners[i].index] = CONVEX_BREAK;
    return ALLOT_OK;
}

// A corner needs a different strip on each side, so a lone one gets a break across the block.
// Returns the first break, or ALT_NONE.
static int32_t pair_lone_break(const walk *w, break_kind *breaks)
{
    int32_t first = ALT_NONE, count = 0;
    for (int32_t i = w->count - 1; i >= 0; i--) {
        count += breaks[i] != NO_BREAK;
        if (breaks[i] != NO_BREAK) first = i;
    }
    if (count != 1) return first;
    int32_t far = (first + 1) % w->count;
    for (int32_t i = 0; i < w->count; i++)
        if (alt_distance(w->kerbs[i].start, w->kerbs[first].start) >
            alt_distance(w->kerbs[far].start, w->kerbs[first].start) + ALT_SNAP)
            far = i;
    breaks[far] = BREAK;
    return first;
}

// One strip from each break to the next, with the mean width that section 4.2.2 compares.
static allot_status add_strips(alt_rows *r, int32_t index)
{
    walk w = walk_of(r, index);
    int32_t start = (int32_t)(w.kerbs - r->kerbs);
    const allot_edge *sides = r->s->sides + start;
    break_kind *breaks = ALT_ZEROED(r->arena, break_kind, w.count);
    ALT_NEED(breaks);
    ALT_TRY(find_breaks(r->arena, &w, sides, breaks));
    int32_t first = pair_lone_break(&w, breaks);
    for (int32_t n = 0; n < w.count; n++) {
        int32_t i = (n + (first == ALT_NONE ? 0 : first)) % w.count;
        if (n == 0 || breaks[i] != NO_BREAK)
            ALT_NEED(ALT_PUSH(r->arena, r->strips,
                              (alt_strip){.walk = index,
                                          .first = start + i,
                                          .access = sides[i].flags & ALLOT_EDGE_ACCESS,
                                          .closed = first == ALT_NONE,
                                          .at_corner = breaks[i] == CONVEX_BREAK}));
        alt_strip *strip = &r->strips.items[r->strips.count - 1];
        strip->length += w.kerbs[i].length;
        strip->width += (sides[i].width - strip->width) * w.kerbs[i].length / strip->length;
        r->kerbs[start + i].strip = r->strips.count - 1;
    }
    return ALLOT_OK;
}

// The direction of the strip within `share` of the reach on either side of a place.
static alt_vec general_run(const alt_rows *r, int32_t kerb, double distance, double share)
{
    const alt_kerb *k = &r->kerbs[kerb];
    const alt_strip *strip = &r->strips.items[k->strip];
    walk w = walk_of(r, strip->walk);
    double back = share * w.reach, ahead = back;
    if (!strip->closed) {
        double along = k->station - r->kerbs[strip->first].station;
        along += distance + (along < 0 ? w.length : 0);
        back = alt_min(back, along);
        ahead = alt_min(ahead, strip->length - along);
    }
    if (back <= distance && distance + ahead <= k->length + ALT_TOUCH) return k->direction;
    int32_t edge = (int32_t)(k - w.kerbs);
    return alt_unit(
        alt_sub(point_along(&w, edge, distance + ahead), point_along(&w, edge, distance - back)));
}

// A short edge that runs well off its street, and has a convex end: a step or a chamfer.
static bool is_jog(const alt_rows *r, int32_t kerb)
{
    const alt_kerb *k = &r->kerbs[kerb];
    walk w = walk_of(r, r->strips.items[k->strip].walk);
    if (k->length + ALT_SNAP >= w.reach) return false;
    int32_t edge = (int32_t)(k - w.kerbs);
    alt_vec in = own_turn(&w, edge), out = own_turn(&w, (edge + 1) % w.count);
    bool has_convex_end = (in.y > 0 && in.x < JOG) || (out.y > 0 && out.x < JOG);
    return has_convex_end && alt_dot(general_run(r, kerb, k->length / 2, 1), k->direction) < JOG;
}

allot_status alt_find_strips(alt_rows *r)
{
    const allot_polygon *walks = &r->s->contour->walks;
    r->kerbs = ALT_NEW(r->arena, alt_kerb, alt_point_count(walks));
    ALT_NEED(r->kerbs);
    for (int32_t index = 0; index < walks->ring_count; index++) {
        int32_t start = alt_ring_start(walks, index), end = walks->ring_ends[index];
        double station = 0;
        for (int32_t i = start; i < end; i++) {
            alt_vec along = alt_sub(walks->points[i + 1 < end ? i + 1 : start], walks->points[i]);
            double length = alt_length(along);
            r->kerbs[i] = (alt_kerb){walks->points[i], alt_scale(along, 1 / length), length,
                                     .station = station};
            station += length;
        }
        ALT_TRY(add_strips(r, index));
    }
    for (int32_t i = 0; i < alt_point_count(walks); i++) r->kerbs[i].jog = is_jog(r, i);
    return ALLOT_OK;
}

alt_vec alt_inwards(const alt_rows *r, int32_t kerb, double distance)
{
    return alt_left(general_run(r, kerb, distance, r->kerbs[kerb].jog ? 1 : SMOOTHING));
}

alt_kerb_place alt_nearest_kerb(const alt_rows *r, int32_t strip, alt_vec p)
{
    walk w = walk_of(r, r->strips.items[strip].walk);
    alt_kerb_place best = {.distance = INFINITY};
    for (const alt_kerb *k = w.kerbs; k < w.kerbs + w.count; k++) {
        if (k->strip != strip) continue;
        double along = alt_clamp(alt_dot(k->direction, alt_sub(p, k->start)), 0, k->length);
        double distance = alt_distance(p, alt_step(k->start, k->direction, along));
        if (distance < best.distance)
            best = (alt_kerb_place){(int32_t)(k - r->kerbs), along, distance};
    }
    ALT_ASSERT(best.distance < INFINITY); // Every strip has an edge.
    return best;
}

// The paper's T(v) of section 4.2.2: the scheme StreetWidth or StreetLength, with the other to
// break a tie. An edge with no access always loses.
bool alt_outranks(const alt_rows *r, int32_t a, int32_t b)
{
    const alt_strip *p = &r->strips.items[a], *q = &r->strips.items[b];
    if (p->access != q->access) return p->access;
    double room = alt_usual_width(r->s->settings); // A street too short for a lot wins nothing.
    bool both_fit = alt_min(p->length, q->length) + ALT_SNAP >= room;
    bool widths_differ = fabs(p->width - q->width) > SAME_WIDTH * alt_max(p->width, q->width);
    bool lengths_differ = fabs(p->length - q->length) > ALT_SNAP;
    bool by_width = r->s->settings->alignment == ALT_ALIGN_WIDTH;
    if (widths_differ && ((both_fit && by_width) || !lengths_differ)) return p->width > q->width;
    if (lengths_differ) return p->length > q->length;
    // On a square, opposite sides win, which gives two rows and not a pinwheel.
    return a % 2 != b % 2 ? a % 2 == 0 : a < b;
}

bool alt_wins_corner(const alt_rows *r, int32_t a, int32_t b)
{
    const alt_strip *p = &r->strips.items[a], *q = &r->strips.items[b];
    const alt_lot_settings *o = r->s->settings;
    // An end row is at least two lots long. A shorter street is a splay, or the side of one lot.
    bool turned = o->alignment == ALT_ALIGN_ENDS && p->access == q->access &&
                  alt_min(p->length, q->length) >= 2 * alt_usual_width(o);
    return alt_outranks(r, a, b) != turned;
}
