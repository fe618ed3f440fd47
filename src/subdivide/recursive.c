// Recursive subdivision by oriented box, after section 4.3 of Vanegas et al. 2012.
//
// It departs from their Algorithm 2 in three ways. A lot is split while it is too large or too
// wide, and a cut is taken only if its pieces keep the bounds. When neither the cut nor its
// rotation will do, other places are tried before the lot is left whole, which makes street access
// a guarantee. And a line through a concave lot cuts it once, where the pieces come out most even.
#include "base/random.h"
#include "geometry/cut.h"
#include "subdivide/splitter.h"

// The share of the box's side by which a cut may stray from the middle, at irregularity 1.
#define FURTHEST_STRAY 0.35

// The cosine of the sharpest corner that a cut should make: 40 degrees.
#define SPIKE 0.766
// A piece should have this share of the frontage that its area entitles it to.
#define FAIR_SHARE 0.4

// The sine of the least turn (25 degrees) at which a locked parcel makes an L of the land round it.
#define JUTTING 0.42
// A ribbon has the street along nearly all its length, and is longer than a wide house lot.
#define RIBBON_FRONTAGE 0.9
#define RIBBON_ASPECT 2.5
// No piece is less than this share of a lot, even with an `area_min` of 0. So the recursion ends.
#define SPECK 1e-3

// What is wrong with a cut, least first. The search goes on until it finds one with no flaw.
enum { SPIKY = 1, GRAZING = 2, STARVED = 4, INDIVISIBLE = 8, FORBIDDEN = 16 };

// Draws 0 and 1 of a lot's seed are the seeds of its pieces.
enum { DRAW_OFFSET = 2, DRAW_ACCESS };
// The last resort tries this many places along the frontage, which finds any usable one.
enum { STREET_TRIES = 16 };

typedef struct {
    int32_t face;
    alt_measures measures;
} lot;

// The search for one lot's cut.
typedef struct {
    alt_splitter *s;
    alt_cutting cutting;
    alt_outline outline;
    alt_measures whole;
    alt_ints juts;         // The points of the outline at which a locked parcel juts into the lot.
    double least_frontage; // Of each piece.
    uint32_t rules;
    alt_standard standard; // With those rules.
    uint32_t had;          // The flags that the lot has as it is.
    bool close_bounds;     // So close that a piece can be too large, and yet too small to split.
    bool lost_access;      // A cut was refused for that.
    uint32_t flaws;        // Of the best cut so far.
    alt_cut cut;
    alt_measures pieces[2];
} search;

// Whether some number of lots within the bounds add up to this area.
static bool is_divisible(const alt_lot_settings *o, double area)
{
    return ceil(area / o->standard.area_max - ALT_ROUNDING) * o->standard.area_min <=
           area * (1 + ALT_ROUNDING);
}

static double aspect_of(alt_box box)
{
    return box.length / box.width;
}

static bool is_spike(alt_vec before, alt_vec at, alt_vec after)
{
    alt_vec out = alt_sub(after, at), back = alt_sub(before, at);
    double dot = alt_dot(out, back);
    return dot * fabs(dot) > SPIKE * SPIKE * alt_dot(out, out) * alt_dot(back, back);
}

// Spikes that the block's own outline has are not the cut's fault. Where the lot has no hole, the
// cut is the piece's last edge.
static bool has_spike_on_cut(const search *x, const alt_outline *piece)
{
    const alt_vec *p = piece->walks.points;
    int32_t count = piece->walks.ring_ends[0];
    for (int32_t i = x->outline.walks.ring_count == 1 ? count - 1 : 0; i < count; i++) {
        if (piece->halves[i] != ALT_NONE) continue;
        int32_t next = i + 1 < count ? i + 1 : 0;
        if (is_spike(p[i > 0 ? i - 1 : count - 1], p[i], p[next]) ||
            is_spike(p[i], p[next], p[next + 1 < count ? next + 1 : 0]))
            return true;
    }
    return false;
}

// Too little street for the lots that the piece should come to, though the whole had more.
static bool is_starved(const search *x, const alt_measures *m)
{
    const alt_lot_settings *o = x->s->settings;
    return x->least_frontage > 0 && m->area > o->standard.area_max &&
           m->frontage < m->area / o->standard.area_max * o->standard.width_min &&
           m->frontage < FAIR_SHARE * x->whole.frontage * m->area / x->whole.area;
}

// A thin strip along the street, as when the tip of a block is cut lengthwise.
static bool is_ribbon(const search *x, const alt_measures *m)
{
    return m->frontage >= RIBBON_FRONTAGE * m->box.length &&
           aspect_of(m->box) > alt_max(RIBBON_ASPECT, aspect_of(x->whole.box));
}

// Adds the piece's flaws to `*flaws`. The paper's bounds and Evans's rules forbid a cut; the other
// flaws are ours, and only make the search go on.
static allot_status judge_piece(search *x, const alt_outline *piece, alt_measures *m,
                                uint32_t *flaws)
{
    const alt_lot_settings *o = x->s->settings;
    ALT_TRY(alt_measure(x->s, piece, m));
    bool has_access = !alt_falls_short(m->frontage, x->least_frontage);
    alt_lot_measures measures;
    ALT_TRY(alt_measure_lot(x->s, piece, m, &measures));
    // A long block gets to a short aspect by way of pieces that are still too long. And no cut can
    // deepen a lot that is too shallow.
    uint32_t minima = ALLOT_FLAG_SMALL | ALLOT_FLAG_NARROW | (~x->had & ALLOT_FLAG_SHALLOW);
    uint32_t flags = alt_standard_flags(&x->standard, &measures);
    bool longer = flags & ALLOT_FLAG_ELONGATED &&
                  !alt_falls_short(aspect_of(m->box), aspect_of(x->whole.box));
    if (!has_access || flags & minima || longer ||
        m->area < SPECK * alt_min(o->standard.area_max, x->whole.area) ||
        !alt_keeps_resources(x->s, x->rules, piece))
        *flaws |= FORBIDDEN;
    bool sound;
    ALT_TRY(alt_may_make(x->s, piece, &sound));
    if (!sound) *flaws |= FORBIDDEN;
    bool may_stay = x->cutting == ALT_CUT_FROM_STREET &&
                    x->whole.area <= ALT_MOST_EXCESS * o->standard.area_max;
    if (may_stay && (alt_is_awkward(piece, m) || is_ribbon(x, m))) *flaws |= FORBIDDEN;
    if (x->close_bounds && !is_divisible(o, m->area)) *flaws |= INDIVISIBLE;
    if (is_starved(x, m)) *flaws |= STARVED;
    if (has_spike_on_cut(x, piece)) *flaws |= SPIKY;
    x->lost_access |= !has_access || *flaws & STARVED;
    return ALLOT_OK;
}

// Whether the cut passes so near the corner of a locked parcel that no lot fits between them.
static bool grazes_lock(const search *x, const alt_cut *cut)
{
    for (int32_t i = 0; i < x->juts.count; i++) {
        alt_vec corner = x->outline.walks.points[x->juts.items[i]];
        for (const alt_chord *c = cut->chords; c < cut->chords + cut->count; c++) {
            double off = fabs(
                alt_cross(alt_unit(alt_sub(c->to.at, c->from.at)), alt_sub(corner, c->from.at)));
            double gap = sqrt(alt_segment_distance_squared(c->from.at, c->to.at, corner));
            if (off > 2 * ALT_SNAP && gap < x->s->settings->standard.width_min) return true;
        }
    }
    return false;
}

// Takes the best of the line's cuts, the most even on a tie, if it is better than any so far.
static allot_status try_line(search *x, alt_line line)
{
    if (x->flaws == 0) return ALLOT_OK;
    ALT_TRY(alt_worker_step(x->s->worker, 4 * (int64_t)alt_point_count(&x->outline.walks)));
    alt_arena *scratch = &x->s->worker->scratch;
    alt_mark start = alt_arena_mark(scratch);
    alt_cuts cuts;
    ALT_TRY(alt_cuts_on(scratch, &x->outline.walks, line, &cuts));
    alt_mark mark = alt_arena_mark(scratch);
    double smaller = INFINITY; // Of the pieces of this line's best cut.
    for (int32_t i = 0; i < cuts.count; i++) {
        alt_outline pieces[2];
        alt_measures m[2];
        m[1].area = 0; // If the first piece is forbidden, the second is not measured.
        uint32_t flaws = grazes_lock(x, &cuts.items[i]) ? GRAZING : 0;
        ALT_TRY(alt_cut_preview(scratch, &x->outline, &cuts.items[i], pieces));
        for (int k = 0; k < 2 && flaws < FORBIDDEN; k++)
            ALT_TRY(judge_piece(x, &pieces[k], &m[k], &flaws));
        alt_arena_rewind(scratch, mark);
        bool more_even = alt_min(m[0].area, m[1].area) > smaller * (1 + ALT_CLEARLY);
        if (flaws > x->flaws || (flaws == x->flaws && !more_even)) continue;
        smaller = alt_min(m[0].area, m[1].area);
        x->flaws = flaws;
        x->cut = cuts.items[i];
        x->pieces[0] = m[0];
        x->pieces[1] = m[1];
    }
    if (smaller == INFINITY) alt_arena_rewind(scratch, start);
    return ALLOT_OK;
}

// The paper's "snap to block contour vertices": tries the line through the nearest corner of the
// block within `snap`, and then the line as it is.
static allot_status try_snapped(search *x, alt_line line)
{
    if (x->flaws == 0) return ALLOT_OK;
    double nearest = x->s->settings->snap;
    alt_line snapped = line;
    for (int32_t i = 0; i < alt_point_count(&x->outline.walks); i++) {
        double offset = alt_dot(x->outline.walks.points[i], line.normal);
        if (fabs(offset - line.offset) < nearest - ALT_TOUCH &&
            alt_is_bend(&x->s->mesh, alt_origin(&x->s->mesh, x->outline.halves[i]))) {
            nearest = fabs(offset - line.offset);
            snapped.offset = offset;
        }
    }
    if (snapped.offset != line.offset) ALT_TRY(try_line(x, snapped));
    return try_line(x, line);
}

// The paper's split line: square to one side of the box, and `stray` of that side from its middle.
static alt_line across_box(alt_box box, bool long_side, double stray)
{
    alt_vec normal = long_side ? box.axis : alt_left(box.axis);
    return (alt_line){normal,
                      alt_dot(box.centre, normal) + stray * (long_side ? box.length : box.width)};
}

static allot_status try_share(search *x, alt_vec normal, double share)
{
    return x->flaws == 0 ? ALLOT_OK
                         : try_snapped(x, alt_line_at_share(&x->outline.walks, normal, share));
}

// Half, or with close bounds the share that leaves a whole number of middling lots on each side.
static double even_share(const search *x)
{
    if (!x->close_bounds) return 0.5;
    const alt_lot_settings *o = x->s->settings;
    double area = x->whole.area,
           count = round(2 * area / (o->standard.area_min + o->standard.area_max));
    count = alt_clamp(count, ceil(area / o->standard.area_max), floor(area / o->standard.area_min));
    return count >= 2 ? floor(count / 2) / count : 0.5;
}

// Square to the street, at `distance` along the lot's frontage.
static alt_line across_street(const search *x, double distance)
{
    const alt_mesh *mesh = &x->s->mesh;
    alt_line line = {{1, 0}, 0};
    for (int32_t i = 0; i < alt_point_count(&x->outline.walks) && distance >= 0; i++) {
        int32_t half = x->outline.halves[i];
        if (!alt_gives_access(x->s, half)) continue;
        line.normal = alt_unit(alt_along(mesh, half));
        line.offset = alt_dot(alt_start(mesh, half), line.normal) + distance;
        distance -= alt_length(alt_along(mesh, half));
    }
    return line;
}

// Places ever further from the middle; then lines that start from the street, which serve lots
// whose frontage is short or curved.
static allot_status try_elsewhere(search *x)
{
    static const double shares[] = {0.4, 0.6, 0.3, 0.7, 0.2, 0.8};
    alt_vec axis = x->whole.box.axis;
    for (int32_t i = 0; i < ALT_COUNT(shares); i++) {
        ALT_TRY(try_share(x, axis, shares[i]));
        ALT_TRY(try_share(x, alt_left(axis), shares[i]));
    }
    for (int32_t i = 1; i < STREET_TRIES && x->flaws != 0 && x->whole.frontage > 0; i++) {
        int32_t step = STREET_TRIES / 2 + (i % 2 ? -(i / 2) : i / 2);
        ALT_TRY(try_line(x, across_street(x, x->whole.frontage * step / STREET_TRIES)));
    }
    return ALLOT_OK;
}

// A second ray from the street: square to the lot's longest front, and halving its area.
static allot_status try_from_front(search *x)
{
    alt_vec longest = {0, 0};
    for (int32_t i = 0; i < alt_point_count(&x->outline.walks); i++) {
        alt_vec along = alt_along(&x->s->mesh, x->outline.halves[i]);
        if (alt_gives_access(x->s, x->outline.halves[i]) &&
            alt_length(along) > alt_length(longest) + ALT_TOUCH)
            longest = along;
    }
    return alt_length(longest) > 0 ? try_share(x, alt_unit(longest), even_share(x)) : ALLOT_OK;
}

static allot_status find_juts(search *x)
{
    const alt_mesh *mesh = &x->s->mesh;
    for (int32_t i = 0; i < alt_point_count(&x->outline.walks); i++) {
        int32_t half = x->outline.halves[i], before = alt_previous(mesh, half);
        bool on_lock = alt_is_locked(mesh, alt_face_of(mesh, half ^ 1)) ||
                       alt_is_locked(mesh, alt_face_of(mesh, before ^ 1));
        alt_vec in = alt_unit(alt_along(mesh, before)), out = alt_unit(alt_along(mesh, half));
        if (on_lock && alt_cross(in, out) < (alt_dot(in, out) > 0 ? -JUTTING : 0))
            ALT_NEED(ALT_PUSH(&x->s->worker->scratch, x->juts, i));
    }
    return ALLOT_OK;
}

// Carries on each side of a locked parcel from the corners that jut into the lot, as the cuts that
// made the parcel once did. It takes the cut with the fewest flaws, and of those the shortest,
// which changes the least of the block.
static allot_status try_lock_lines(search *x)
{
    const alt_mesh *mesh = &x->s->mesh;
    for (int32_t i = 0; i < 2 * x->juts.count; i++) {
        int32_t half = x->outline.halves[x->juts.items[i / 2]];
        alt_vec normal =
            alt_left(alt_unit(alt_along(mesh, i % 2 ? alt_previous(mesh, half) : half)));
        search trial = *x;
        trial.flaws = FORBIDDEN;
        ALT_TRY(try_line(&trial, (alt_line){normal, alt_dot(alt_start(mesh, half), normal)}));
        bool shorter = trial.cut.length < x->cut.length - ALT_SNAP;
        if (trial.flaws < x->flaws || (trial.flaws == x->flaws && shorter)) *x = trial;
    }
    return ALLOT_OK;
}

// The lines in order of preference. Each try does nothing once a cut without flaws is in hand.
static allot_status find_cut(search *x, uint64_t seed)
{
    const alt_lot_settings *o = x->s->settings;
    alt_box box = x->whole.box;
    if (x->cutting == ALT_CUT_FROM_STREET) ALT_TRY(try_from_front(x));
    // The paper's cut across the long side, turned by 90 degrees if a piece would lose its street.
    double stray = FURTHEST_STRAY * o->irregularity * alt_random_signed(seed, DRAW_OFFSET);
    ALT_TRY(try_snapped(x, across_box(box, true, stray)));
    if (x->lost_access) ALT_TRY(try_snapped(x, across_box(box, false, stray)));
    if (x->flaws == 0) return ALLOT_OK;
    // In a lot that fills its box unevenly, halve the area instead of the box.
    ALT_TRY(try_share(x, box.axis, even_share(x)));
    ALT_TRY(try_share(x, alt_left(box.axis), even_share(x)));
    return x->whole.area > o->standard.area_max ? try_elsewhere(x) : ALLOT_OK;
}

// The paper's test for going on, after a quick one that two lots can be had at all.
static bool wants_cut(const search *x)
{
    const alt_lot_settings *o = x->s->settings;
    const alt_measures *m = &x->whole;
    if (m->area < 2 * o->standard.area_min * (1 - ALT_ROUNDING) ||
        m->frontage < 2 * x->least_frontage * (1 - ALT_ROUNDING))
        return false;
    if (x->cutting == ALT_CUT_FROM_STREET) {
        bool has_room =
            alt_max(m->box.width, m->frontage) >= 2 * o->standard.width_min * (1 - ALT_ROUNDING);
        return has_room && m->area > o->standard.area_max * (1 + ALT_ROUNDING);
    }
    return x->had & (ALLOT_FLAG_LARGE | ALLOT_FLAG_WIDE | ALLOT_FLAG_ELONGATED);
}

static allot_status judge_whole(search *x, int32_t face)
{
    alt_lot_measures measures;
    if (alt_standard_needs_front(&x->standard))
        ALT_TRY(alt_face_outline(&x->s->worker->scratch, &x->s->mesh, face, &x->outline));
    ALT_TRY(alt_measure_lot(x->s, &x->outline, &x->whole, &measures));
    x->had = alt_standard_flags(&x->standard, &measures);
    return ALLOT_OK;
}

// Gives two pieces, or none if the lot stays whole.
static allot_status split_lot(alt_splitter *s, lot whole, alt_cutting cutting, lot pieces[2],
                              bool *split)
{
    const alt_lot_settings *o = s->settings;
    uint64_t seed = s->mesh.faces.items[whole.face].seed;
    // Field by field, as half of all lots want no cut, and clearing the rest costs more than
    // finding that out.
    search x;
    x.s = s;
    x.cutting = cutting;
    x.whole = whole.measures;
    x.least_frontage = 0;
    // `street_access` is the paper's xi: the chance that this cut must leave both pieces a street.
    double chance = cutting == ALT_CUT_BY_BOX ? o->street_access : cutting == ALT_CUT_FROM_STREET;
    if (x.whole.frontage > 0 && alt_random_unit(seed, DRAW_ACCESS) < chance)
        x.least_frontage = alt_least_frontage(o);
    x.rules = alt_rules_in_force(&o->rules, seed, cutting != ALT_CUT_BEHIND);
    x.standard = alt_standard_in_force(o, x.rules);
    ALT_TRY(judge_whole(&x, whole.face));
    *split = false;
    bool wanted = wants_cut(&x);
    if (!wanted && s->lock_count == 0) return ALLOT_OK;

    ALT_TRY(alt_face_outline(&s->worker->scratch, &s->mesh, whole.face, &x.outline));
    x.juts = (alt_ints){0};
    x.lost_access = false;
    x.flaws = FORBIDDEN;
    x.cut = (alt_cut){0};
    x.close_bounds =
        o->standard.area_max < 2 * o->standard.area_min && is_divisible(o, x.whole.area);
    if (s->lock_count > 0) ALT_TRY(find_juts(&x));
    ALT_TRY(try_lock_lines(&x));
    if (wanted) ALT_TRY(find_cut(&x, seed));
    // A lot that is only too wide is better left so than cut badly.
    bool must = x.whole.area > o->standard.area_max || x.had & ALLOT_FLAG_ELONGATED;
    if (x.flaws >= (must ? FORBIDDEN : SPIKY)) return ALLOT_OK;

    ALT_ASSERT(x.cut.count > 0 && x.pieces[0].area > 0 && x.pieces[1].area > 0);
    int32_t faces[2];
    ALT_TRY(alt_cut_make(&s->mesh, &x.outline, &x.cut, faces));
    for (int k = 0; k < 2; k++) {
        // Drawn before recursion, so that a change in one piece leaves the other as it was.
        s->mesh.faces.items[faces[k]].seed = alt_seed_child(seed, (uint64_t)k);
        alt_note_box(&s->mesh, faces[k], x.pieces[k].box);
        pieces[k] = (lot){faces[k], x.pieces[k]};
    }
    *split = true;
    return ALLOT_OK;
}

// Depth first, on a stack of our own, since a bad run of cuts may go as deep as there are lots.
allot_status alt_split_recursive(alt_splitter *s, int32_t face, alt_cutting cutting)
{
    alt_arena *scratch = &s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    alt_outline outline;
    lot first = {.face = face};
    ALT_TRY(alt_face_outline(scratch, &s->mesh, face, &outline));
    ALT_TRY(alt_measure(s, &outline, &first.measures));

    ALT_LIST(lot) waiting = {0};
    ALT_NEED(ALT_PUSH(&s->worker->arena, waiting, first));
    while (waiting.count > 0) {
        lot pieces[2];
        bool split;
        ALT_TRY(split_lot(s, waiting.items[--waiting.count], cutting, pieces, &split));
        for (int k = 1; split && k >= 0; k--)
            ALT_NEED(ALT_PUSH(&s->worker->arena, waiting, pieces[k]));
        alt_arena_rewind(scratch, mark);
    }
    return ALLOT_OK;
}
