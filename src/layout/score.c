// Equation 2 of Chen 2024 is Q = l1 Qsize + l2 Qregu + l3 Qacce. Here those terms are `balance`,
// `regularity` and `access`; Section 6 adds `orientation`, and we add `fit`. The pieces are
// measured on arrays, so scoring leaves the mesh alone and many plots can be scored at once.
#include "layout/score.h"

#include "base/assert.h"
#include "base/random.h"
#include "geometry/contacts.h"
#include "layout/hills.h"

// The paper's tau: a piece has access if its frontage is this share of its mean side.
#define ACCESS_SHARE 0.5
// Orientation is rewarded only while the pieces are no more slender than this. It is a little over
// 4, so that halving a square twice still counts.
#define SLENDEREST 4.2
// A plot under this many times the least area is at its last split, and is not parted into
// quadrilaterals more slender than this.
#define LAST_SPLIT 3
#define SLIVER 4.5
// A piece under this share of the least area is past saving, so its shape is not measured.
#define HOPELESS 0.5
// Pieces keep this share above the least area, as putting the cut into the mesh snaps its ends.
#define AREA_MARGIN 1e-4

// What makes up `fit`, as shares of the sum of the weights. Equation 1 finds an equilateral
// triangle as regular as a square, and Equation 2 sees neither the neighbours nor the line itself.
// The first few are small, and choose among lines that Equation 2 finds nearly equal.
#define PER_ODD_CORNER 0.06 // For each corner more or fewer than four,
#define MOST_ODD_CORNERS 2  // up to this many.
#define PER_FORK_MET 0.03   // A reward, for an end that meets a neighbour's line.
#define PER_BEND 0.03       // For each square radian that the line turns in all.
#define PER_SKEW 0.1        // For an end that is not square to the boundary.
#define CRAMPED 0.1         // For leaving a neck too narrow for a parcel.
// For a hole left whole. It is the cost of the corners that a cut to it makes, which is only put
// off.
#define HOLE_LEFT 0.45
// For a triangle too small to be parted in three later, which takes this many times the least area.
#define LASTING_TRIANGLE 0.4
#define ROOM_FOR_STAR 4
// For a line that no street could reach without running along the boundary.
#define CUT_OFF 0.5
// On a hill, for a line whose grade costs as much as the plot is wide. Only a plot of this many
// times the least area will have a street through it.
#define PER_CLIMB 0.4
#define STREET_PLOT 8
// The most that a seed adds to a score or takes from it: what a split of 45 to 55 loses in balance.
#define LUCK 0.05

typedef struct {
    double area, net, irregularity;
    double slenderness; // Its length over its width, were it a rectangle.
    int32_t corners, holes;
    bool has_access;
} piece;

static void put(alt_plot_ring *c, alt_vec point, alt_plot_border border)
{
    c->points[c->count] = point;
    c->borders[c->count++] = border;
}

// All but its last point.
static void put_leg(alt_plot_ring *c, const alt_leg *leg, bool backwards)
{
    for (int32_t i = 0; i + 1 < leg->count; i++)
        put(c, leg->points[backwards ? leg->count - 1 - i : i], (alt_plot_border){0});
}

static alt_ring_location end_of(const alt_leg *leg, bool start)
{
    return start ? (alt_ring_location){leg->from, leg->points[0]}
                 : (alt_ring_location){leg->to, leg->points[leg->count - 1]};
}

// The boundary from one place up to another.
static void put_boundary(alt_plot_ring *c, const alt_tracer *t, alt_ring_location from,
                         alt_ring_location to)
{
    const alt_vec *p = t->plot.rings.points;
    alt_plot_border first = t->plot.borders[from.edge];
    put(c, from.at,
        (alt_plot_border){first.half_width, 0, first.flags & (ALT_AT_STREET | ALT_AT_BANNED)});
    if (from.edge == to.edge &&
        alt_distance_squared(p[to.edge], from.at) < alt_distance_squared(p[to.edge], to.at))
        return;
    int32_t i = from.edge;
    do {
        i = t->nexts[i];
        if (i != to.edge || !alt_same(p[i], to.at)) put(c, p[i], t->plot.borders[i]);
    } while (i != to.edge);
}

static int32_t piece_count(const alt_plot_cut *cut)
{
    return cut->star ? 3 : 2;
}

// Piece 0 lies left of the cut and piece 1 right: out along each leg, and round the boundary or a
// hole to the next. A star's piece lies between one arm and the next.
static allot_status outline_of(const alt_scorer *scorer, const alt_plot_cut *cut, int32_t which,
                               alt_plot_ring *c)
{
    int32_t room = alt_point_count(&scorer->tracer->plot.rings);
    for (int32_t i = 0; i < cut->count; i++) room += cut->legs[i].count;
    *c = (alt_plot_ring){ALT_NEW(scorer->scratch, alt_vec, room),
                         ALT_NEW(scorer->scratch, alt_plot_border, room), 0};
    ALT_NEED(c->points && c->borders);
    if (cut->star) {
        const alt_leg *out = &cut->legs[which], *back = &cut->legs[(which + 1) % 3];
        put_leg(c, out, false);
        put_boundary(c, scorer->tracer, end_of(out, false), end_of(back, false));
        put_leg(c, back, true);
        return ALLOT_OK;
    }
    bool backwards = which == 1;
    for (int32_t k = 0; k < cut->count; k++) {
        int32_t i = backwards ? cut->count - 1 - k : k;
        int32_t next = (i + (backwards ? cut->count - 1 : 1)) % cut->count;
        put_leg(c, &cut->legs[i], backwards);
        put_boundary(c, scorer->tracer, end_of(&cut->legs[i], backwards),
                     end_of(&cut->legs[next], !backwards));
    }
    ALT_ASSERT(c->count <= room);
    return ALLOT_OK;
}

// Those that lie in the piece. A hole that the cut crosses is part of its outline already. Holes
// run clockwise, so their areas are negative.
static void take_out_holes(const alt_plot *plot, const alt_plot_cut *cut, alt_plot_ring c, piece *p)
{
    for (int32_t r = 1; r < plot->rings.ring_count; r++) {
        bool is_crossed = false;
        for (int32_t i = 0; i < cut->count; i++)
            is_crossed |= cut->legs[i].to >= alt_ring_start(&plot->rings, r) &&
                          cut->legs[i].to < plot->rings.ring_ends[r];
        alt_plot_ring hole = alt_plot_get_ring(plot, r);
        if (is_crossed || !alt_ring_contains(c.points, c.count, hole.points[0])) continue;
        double area = alt_ring_area(hole.points, hole.count);
        p->area += area;
        p->net += area - alt_plot_ring_road_area(hole);
        p->holes++;
    }
}

static allot_status measure(const alt_scorer *scorer, const alt_plot_cut *cut, int32_t which,
                            piece *p)
{
    const alt_layout_settings *s = &scorer->layout->settings;
    alt_plot_ring c;
    ALT_TRY(outline_of(scorer, cut, which, &c));
    *p = (piece){.area = alt_ring_area(c.points, c.count)};
    p->net = p->area - alt_plot_ring_road_area(c);
    take_out_holes(&scorer->tracer->plot, cut, c, p);
    if (p->net < HOPELESS * s->area_min) return ALLOT_OK;

    int32_t *corners = ALT_NEW(scorer->scratch, int32_t, c.count + 1);
    ALT_NEED(corners);
    p->corners = alt_plot_ring_corners(c, p->area, corners);
    p->irregularity = alt_irregularity(c.points, corners, p->corners, s->shape_weights, NULL, 0);
    double frontage = 0, around = 0, longest = 0;
    for (int32_t i = 0; i < c.count; i++)
        if (c.borders[i].flags & ALT_AT_STREET)
            frontage += alt_distance(c.points[i], c.points[(i + 1) % c.count]);
    for (int32_t i = 0; i < p->corners; i++) {
        double side = alt_distance(c.points[corners[i]], c.points[corners[(i + 1) % p->corners]]);
        around += side;
        longest = alt_max(longest, side);
    }
    p->slenderness = longest * longest / p->area;
    // The paper's test that s is at least tau.
    p->has_access = frontage >= ACCESS_SHARE * around / p->corners;
    // It will have to give land to a street that is yet to come.
    if (frontage < alt_frontage_needed(scorer->layout, p->area))
        p->net -= longest * s->street_width / 2;
    return ALLOT_OK;
}

// Whether no street could reach this end of a line, either along the boundary or by a fork.
static bool is_banned(const alt_tracer *t, alt_ring_location b)
{
    uint32_t flags = t->plot.borders[b.edge].flags;
    return flags & ALT_AT_BANNED &&
           !(flags & ALT_AT_FORK && alt_same(b.at, t->plot.rings.points[b.edge]));
}

static double fit_of_end(const alt_tracer *t, const alt_leg *leg, bool start)
{
    alt_ring_location b = end_of(leg, start);
    if (b.edge == ALT_NONE) return 0;
    const alt_vec *p = t->plot.rings.points;
    bool at_vertex = alt_same(b.at, p[b.edge]);
    double fit = at_vertex && t->plot.borders[b.edge].flags & ALT_AT_FORK ? PER_FORK_MET : 0;
    alt_vec inwards = alt_unit(alt_sub(leg->points[start ? 1 : leg->count - 2], b.at));
    double lean = alt_dot(inwards, alt_unit(alt_sub(p[t->nexts[b.edge]], p[b.edge])));
    // `lean` is a cosine. The cost is greatest at 45 degrees, and nothing for a line that is square
    // to the edge or carries it on, as one from a re-entrant corner does.
    return fit - PER_SKEW * lean * lean * (1 - lean * lean);
}

static double fit_of_line(const alt_tracer *t, const alt_plot_cut *cut, double *length)
{
    double fit = 0, bend = 0;
    *length = 0;
    for (int32_t i = 0; i < cut->count; i++) {
        const alt_leg *leg = &cut->legs[i];
        alt_vec in = alt_unit(alt_sub(leg->points[1], leg->points[0]));
        for (int32_t k = 1; k < leg->count; k++) {
            alt_vec out = alt_sub(leg->points[k], leg->points[k - 1]);
            *length += alt_length(out);
            out = alt_unit(out);
            bend += fabs(alt_cross(in, out));
            in = out;
        }
        fit += (fit_of_end(t, leg, true) + fit_of_end(t, leg, false)) / cut->count;
    }
    bool cut_off = !cut->star && is_banned(t, end_of(&cut->legs[0], true)) &&
                   is_banned(t, end_of(&cut->legs[cut->count - 1], false));
    return fit - PER_BEND * bend * bend - (cut_off ? CUT_OFF : 0) - (cut->cramped ? CRAMPED : 0);
}

// Section 6, "Parcel orientation". The paper takes the angle between the line and the wanted
// direction. We take its squared cosine, which runs from 0 to 1 like the other terms.
static double orientation_of(const alt_layout *l, const alt_scored_cut *s, double smallest)
{
    if (s->cut.star || s->length * s->length > SLENDEREST * smallest) return 0;
    alt_vec chord =
        alt_sub(end_of(&s->cut.legs[s->cut.count - 1], false).at, s->cut.legs[0].points[0]);
    alt_vec wanted = alt_to_frame((alt_frame){.axis = l->frame.axis}, l->settings.orientation);
    double cosine = alt_dot(alt_unit(chord), wanted);
    return cosine * cosine;
}

// A cut is known by where its middle lies, so it has the same luck however often it is scored.
static double luck_of(const alt_layout *l, const alt_plot_cut *cut)
{
    alt_vec middle =
        alt_lerp(cut->legs[0].points[0], end_of(&cut->legs[cut->count - 1], false).at, 0.5);
    double cell = ALT_SPACING * l->unit;
    int64_t x = (int64_t)floor(middle.x / cell + ALT_OFF_ROUND),
            y = (int64_t)floor(middle.y / cell + ALT_OFF_ROUND);
    return LUCK *
           alt_random_signed(alt_seed_child((uint64_t)l->settings.seed, (uint64_t)x), (uint64_t)y);
}

// The lines through a large plot become streets. Preferring level ones leaves strips along the
// contours, whose lines up the hill are then short.
static double steepness_of(const alt_scorer *scorer, const alt_plot_cut *cut)
{
    const alt_layout *l = scorer->layout;
    if (scorer->tracer->plot.net < STREET_PLOT * l->settings.area_min) return 0;
    double cost = 0;
    for (int32_t i = 0; i < cut->count; i++)
        for (int32_t k = 1; k < cut->legs[i].count; k++)
            cost += alt_climb_cost(l, cut->legs[i].points[k - 1], cut->legs[i].points[k]);
    return PER_CLIMB * cost / sqrt(scorer->tracer->plot.area);
}

allot_status alt_cut_score(const alt_scorer *scorer, alt_scored_cut *scored)
{
    const alt_layout_settings *s = &scorer->layout->settings;
    int32_t count = piece_count(&scored->cut);
    allot_candidate t = {.access = 2,
                         .fit = fit_of_line(scorer->tracer, &scored->cut, &scored->length)};
    double smallest = INFINITY, largest = 0, irregularity = 0, slenderest = 0, nets[3];
    for (int32_t i = 0; i < count; i++) {
        alt_mark mark = alt_arena_mark(scorer->scratch);
        piece p;
        ALT_TRY(measure(scorer, &scored->cut, i, &p));
        alt_arena_rewind(scorer->scratch, mark);
        nets[i] = p.net;
        smallest = alt_min(smallest, p.net);
        largest = alt_max(largest, p.net);
        slenderest = alt_max(slenderest, p.corners == 4 ? p.slenderness : 0);
        irregularity += p.irregularity * 2 / count; // So that three pieces compare with two.
        if (!p.has_access) t.access = 1;
        t.fit -= PER_ODD_CORNER * alt_min(fabs(p.corners - 4.0), MOST_ODD_CORNERS) +
                 (p.holes ? HOLE_LEFT : 0);
        if (p.corners == 3 && p.net < ROOM_FOR_STAR * s->area_min) t.fit -= LASTING_TRIANGLE;
    }
    if (s->seed != 0) t.fit += luck_of(scorer->layout, &scored->cut);
    if (scorer->layout->terrain.ground) t.fit -= steepness_of(scorer, &scored->cut);
    t.fit *= s->weights[0] + s->weights[1] + s->weights[2];
    scored->surplus = nets[0] - nets[1];
    // A plot that is a little too large is better than two slivers.
    bool is_sliver = slenderest > SLIVER && scorer->tracer->plot.net < LAST_SPLIT * s->area_min;
    scored->fits = smallest >= s->area_min * (1 + AREA_MARGIN) && !is_sliver;
    // Qsize and Qregu. Qsize is taken on net areas, so that it is the parcels that come out equal.
    t.balance = largest > 0 ? smallest / largest : 0;
    t.regularity = 1 / (1 + irregularity);
    t.orientation = orientation_of(scorer->layout, scored, smallest);
    t.score = s->weights[0] * t.balance + s->weights[1] * t.regularity + s->weights[2] * t.access +
              s->orientation_weight * t.orientation + t.fit;
    ALT_ASSERT(t.balance <= 1 && t.regularity > 0 && t.regularity <= 1 && !isnan(t.score));
    scored->terms = t;
    return ALLOT_OK;
}

allot_status alt_cut_is_sound(const alt_scorer *scorer, const alt_plot_cut *cut, bool *sound)
{
    *sound = true;
    alt_mark mark = alt_arena_mark(scorer->scratch);
    for (int32_t i = 0; *sound && i < piece_count(cut); i++) {
        alt_plot_ring c;
        ALT_TRY(outline_of(scorer, cut, i, &c));
        alt_contacts contacts;
        ALT_TRY(alt_contacts_find(scorer->scratch, &(allot_polygon){c.points, &c.count, 1},
                                  ALT_TOUCH, &contacts));
        *sound = !contacts.crossed;
    }
    alt_arena_rewind(scorer->scratch, mark);
    return ALLOT_OK;
}
