// A depth-first search over cuts of three kinds: straight from the street; round a flag lot that
// takes all the land behind a line; and round one that takes half of it, so that two lie side by
// side. Each is tried at the few places where a bound or a building decides, the most even first.
// The next drive runs along the side of the last, so a deep piece gets a stack of lots.
#include "subdivide/backland.h"

#include "base/random.h"
#include "base/sort.h"
#include "parcel/parcels.h"
#include "planar/noding.h"

// A lot must fill this share of its box, or nearly as much as the whole piece does. So the box
// does not lend its width to a hook or a wedge.
#define LEAST_FILL 0.72
#define FILL_KEPT 0.85
#define TRIANGLE_FILL 0.55 // Whatever the piece is like, a lot fills more than a triangle does.
// A lot that is at its least is made this much larger, for the ends that snap to vertices.
#define AREA_MARGIN 1.0005
#define LENGTH_MARGIN (2 * ALT_SNAP)

// Cuts that are looked at for each lot that is asked for.
enum { CUTS_FOR_A_LOT = 400, MOST_PLACES = 28 };

typedef struct {
    const alt_splitter *s;
    const alt_standard *standard;
    double least_fill;
    int32_t budget;
} search;

typedef struct {
    alt_lot_measures m;
    bool conforms, has_drive;
} verdict;

static allot_status judge(const alt_splitter *s, const alt_standard *standard,
                          const alt_outline *piece, verdict *out)
{
    alt_arena *scratch = &s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    const double *widths = alt_widths_along(s, piece);
    ALT_NEED(widths);
    ALT_TRY(alt_lot_measure(scratch, standard, &piece->walks, widths, &out->m));
    alt_arena_rewind(scratch, mark);
    out->has_drive = alt_falls_short(out->m.area, alt_polygon_area(&piece->walks));
    out->conforms = alt_standard_flags(standard, &out->m) == 0;
    return ALLOT_OK;
}

allot_status alt_piece_conforms(const alt_splitter *s, const alt_standard *standard,
                                const alt_outline *piece, bool *out)
{
    verdict v;
    ALT_TRY(judge(s, standard, piece, &v));
    *out = v.conforms;
    return ALLOT_OK;
}

static double fill_of(const alt_standard *standard, const alt_lot_measures *m)
{
    double depth = standard->width_at > 0 ? m->depth : m->width * m->aspect;
    return m->area / alt_max(m->width * depth, ALT_TOUCH);
}

static allot_status is_good_lot(const search *x, const alt_outline *piece, bool *good)
{
    const alt_rules *rules = &x->s->settings->rules;
    verdict v;
    ALT_TRY(judge(x->s, x->standard, piece, &v));
    uint32_t in_force = alt_rules_in_force(rules, x->s->seed, !v.has_drive);
    alt_standard ruled = alt_standard_in_force(x->s->settings, in_force);
    // A drive with more land than its lot is a road.
    *good = v.conforms && alt_polygon_area(&piece->walks) <= 2 * v.m.area &&
            fill_of(x->standard, &v.m) >= x->least_fill &&
            v.m.frontage >= alt_max(x->standard->width_min / 2, ALT_DRIVEWAY) &&
            !(alt_standard_flags(&ruled, &v.m) &
              (ALLOT_FLAG_SMALL | ALLOT_FLAG_SHORT_FRONT | ALLOT_FLAG_ELONGATED)) &&
            alt_keeps_resources(x->s, in_force, piece);
    if (*good) ALT_TRY(alt_may_make(x->s, piece, good));
    return ALLOT_OK;
}

static double least_width(const alt_standard *standard)
{
    return alt_max(standard->width_min, standard->frontage_min);
}

// By its area and frontage alone.
static bool may_hold(const search *x, const alt_outline *piece, int32_t lots)
{
    const alt_standard *standard = x->standard;
    double area = alt_polygon_area(&piece->walks);
    double each = standard->flag_width > 0 ? standard->flag_width : standard->frontage_min;
    double drives = standard->flag_width * alt_polygon_length(&piece->walks) / 2;
    return !alt_falls_short(area, lots * standard->area_min) &&
           !alt_exceeds(area, lots * (standard->area_max + drives)) &&
           alt_frontage_length(x->s, piece, (alt_span){0}) > lots * each - LENGTH_MARGIN;
}

// One piece in the search, with room for its cuts.
typedef struct {
    const alt_outline *outline;
    double area;
    int32_t lots;
    alt_backland_cut *cuts;
    bool done;
} task;

static allot_status fit(search *x, const alt_outline *outline, int32_t lots, alt_backland_cut *cuts,
                        bool *done);

// `left` is the number of lots on the path's left, or 0 to go by the areas.
static allot_status try_cut(search *x, task *t, const alt_path *path, int32_t left)
{
    alt_arena *scratch = &x->s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    alt_outline pieces[2];
    ALT_TRY(alt_path_preview(scratch, t->outline, path, pieces));
    double share = t->lots * alt_polygon_area(&pieces[0].walks) / t->area;
    int32_t nearest = (int32_t)alt_clamp(round(share), 1, t->lots - 1);
    int32_t tries[] = {left ? left : nearest, left ? 0 : nearest + (share > nearest ? 1 : -1)};
    for (int i = 0; i < 2 && !t->done && tries[i] >= 1 && tries[i] < t->lots; i++) {
        int32_t counts[] = {tries[i], t->lots - tries[i]};
        alt_backland_cut *cuts[] = {t->cuts + 1, t->cuts + counts[0]};
        if (!may_hold(x, &pieces[0], counts[0]) || !may_hold(x, &pieces[1], counts[1])) continue;
        int smaller = counts[1] < counts[0];
        ALT_TRY(fit(x, &pieces[smaller], counts[smaller], cuts[smaller], &t->done));
        if (t->done) ALT_TRY(fit(x, &pieces[!smaller], counts[!smaller], cuts[!smaller], &t->done));
        if (t->done) t->cuts[0] = (alt_backland_cut){*path, counts[0]};
    }
    x->budget--;
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

// Offsets of lines with one normal, in the order in which they are to be tried.
typedef struct {
    const allot_polygon *walks;
    alt_vec normal;
    double low, high; // Of the piece.
    alt_keyed order[MOST_PLACES];
    double offsets[MOST_PLACES];
    int32_t count;
} places;

static void span_of(const alt_vec *points, int32_t count, alt_vec normal, double *low, double *high)
{
    *low = INFINITY;
    *high = -INFINITY;
    for (int32_t i = 0; i < count; i++) {
        *low = alt_min(*low, alt_dot(points[i], normal));
        *high = alt_max(*high, alt_dot(points[i], normal));
    }
}

static places places_across(const allot_polygon *walks, alt_vec normal)
{
    places p = {walks, normal, .count = 0};
    span_of(walks->points, walks->ring_ends[0], normal, &p.low, &p.high);
    return p;
}

static void add_place(places *p, double offset)
{
    bool is_new = offset > p->low + ALT_DRIVEWAY && offset < p->high - ALT_DRIVEWAY;
    for (int32_t i = 0; i < p->count; i++) is_new &= fabs(p->offsets[i] - offset) > ALT_TOUCH;
    if (is_new && p->count < MOST_PLACES) p->offsets[p->count++] = offset;
}

static void add_share(places *p, double share)
{
    if (share > 0 && share < 1) add_place(p, alt_line_at_share(p->walks, p->normal, share).offset);
}

static void add_beside_buildings(places *p, const alt_buildings *buildings)
{
    alt_extent box = alt_polygon_extent(p->walks);
    for (const alt_standing *b = buildings->items; b && b < buildings->items + buildings->count;
         b++) {
        if (!alt_extent_meet(box, b->reach)) continue;
        double low, high;
        span_of(b->ring, b->count, p->normal, &low, &high);
        add_place(p, low - buildings->setback - LENGTH_MARGIN);
        add_place(p, high + buildings->setback + LENGTH_MARGIN);
    }
}

// The first `fixed` stay first, and the rest follow by their distance from the last of those.
static void sort_places(places *p, int32_t fixed)
{
    for (int32_t i = 0; i < p->count; i++)
        p->order[i] = (alt_keyed){
            i < fixed || fixed == 0 ? 0 : fabs(p->offsets[i] - p->offsets[fixed - 1]), i};
    alt_sort(p->order, p->count);
}

static allot_status try_line(search *x, task *t, alt_line line)
{
    alt_cuts cuts;
    ALT_TRY(alt_cuts_on(&x->s->worker->scratch, &t->outline->walks, line, &cuts));
    for (int32_t i = 0; i < cuts.count && !t->done; i++) {
        alt_path path = {cuts.items[i].chords->from, cuts.items[i].chords->to, .bend_count = 0};
        if (cuts.items[i].count == 1 && path.from.index < t->outline->walks.ring_ends[0] &&
            alt_path_clears_buildings(&x->s->buildings, &path))
            ALT_TRY(try_cut(x, t, &path, 0));
    }
    return ALLOT_OK;
}

static allot_status try_straight(search *x, task *t, alt_vec normal)
{
    const alt_standard *standard = x->standard;
    places p = places_across(&t->outline->walks, normal);
    double half = floor(t->lots / 2.0), width = least_width(standard);
    add_share(&p, half / t->lots);
    int32_t fixed = p.count;
    add_place(&p, p.low + (p.high - p.low) * half / t->lots);
    double shares[] = {half / t->lots, 1.0 / t->lots, AREA_MARGIN * standard->area_min / t->area};
    for (int i = 0; i < ALT_COUNT(shares); i++) {
        add_share(&p, shares[i]);
        add_share(&p, 1 - shares[i]);
    }
    add_beside_buildings(&p, &x->s->buildings);
    // Room for a lot, and for the drives of those behind it.
    for (int32_t drives = 0; drives < (standard->flag_width > 0 ? t->lots - 1 : 1); drives++) {
        add_place(&p, p.low + width + drives * standard->flag_width + LENGTH_MARGIN);
        add_place(&p, p.high - width - drives * standard->flag_width - LENGTH_MARGIN);
    }
    sort_places(&p, fixed);
    for (int32_t i = 0; i < p.count && !t->done && x->budget > 0; i++)
        ALT_TRY(try_line(x, t, (alt_line){normal, p.offsets[p.order[i].index]}));
    return ALLOT_OK;
}

// A front line carries on that of the flag lot beside it, if it can.
static void add_earlier_fronts(places *p, const alt_outline *piece)
{
    const alt_vec *ring = piece->walks.points;
    for (int32_t count = piece->walks.ring_ends[0], i = count - 1, k = 0; k < count; i = k++)
        if (piece->halves[i] == ALT_NONE &&
            fabs(alt_dot(alt_sub(ring[k], ring[i]), p->normal)) < ALT_TOUCH)
            add_place(p, alt_dot(ring[i], p->normal));
}

static places list_levels(const search *x, const task *t, const alt_front *front, bool halved)
{
    // Times the even share of a body. Larger ones suit land that tapers.
    static const double sizes[] = {0.85, 1.2, 1.5};
    const alt_standard *standard = x->standard;
    places p = places_across(&t->outline->walks, alt_left(front->along));
    double drives = standard->flag_width * (p.high - p.low) * (t->lots - 1) / 2;
    double bodies = halved ? 2 : 1, even = bodies * (1 - drives / t->area) / t->lots;
    add_earlier_fronts(&p, t->outline);
    add_share(&p, 1 - even);
    int32_t fixed = p.count;
    for (int i = 0; i < ALT_COUNT(sizes); i++) add_share(&p, 1 - sizes[i] * even);
    add_share(&p, 1 - AREA_MARGIN * bodies * standard->area_min / t->area);
    add_share(&p, 1 - bodies * standard->area_max / AREA_MARGIN / t->area);
    double depth = alt_max(standard->depth_min, standard->width_at > 0 ? 0 : standard->width_min);
    add_place(&p, p.high - depth - LENGTH_MARGIN);
    add_place(&p, p.low + depth + LENGTH_MARGIN);
    add_beside_buildings(&p, &x->s->buildings);
    sort_places(&p, fixed);
    return p;
}

static allot_status try_drives(search *x, task *t, const alt_front *front, bool halved)
{
    places p = list_levels(x, t, front, halved);
    for (int32_t i = 0; i < 2 * p.count && !t->done && x->budget > 0; i++) {
        alt_drive drive = {i % 2 ? ALT_LEFT : ALT_RIGHT, p.offsets[p.order[i / 2].index], halved};
        alt_path path;
        if (alt_drive_path(x->s, t->outline, front, drive, &path))
            ALT_TRY(try_cut(x, t, &path, drive.end == ALT_LEFT ? 1 : t->lots - 1));
    }
    return ALLOT_OK;
}

// Parallel to a side line is tidier than square to the street, where the two differ.
static allot_status try_columns(search *x, task *t, const alt_front *front)
{
    alt_vec normals[] = {alt_left(front->away[ALT_LEFT]), alt_left(front->away[ALT_RIGHT]),
                         front->along};
    // Each of two columns has a lot on the street, and may have drives.
    double flag_width = x->standard->flag_width, width = least_width(x->standard);
    double needed = 2 * width + (t->lots - 2) * (flag_width > 0 ? flag_width : width);
    if (2 * alt_frontage_length(x->s, t->outline, (alt_span){0}) < needed) return ALLOT_OK;
    for (int i = 0; i < ALT_COUNT(normals) && !t->done; i++) {
        bool is_new = alt_length(normals[i]) > 0;
        for (int k = 0; k < i; k++)
            is_new &=
                alt_length(normals[k]) == 0 || fabs(alt_cross(normals[i], normals[k])) > ALT_SNAP;
        if (is_new) ALT_TRY(try_straight(x, t, normals[i]));
    }
    return ALLOT_OK;
}

static allot_status fit(search *x, const alt_outline *outline, int32_t lots, alt_backland_cut *cuts,
                        bool *done)
{
    if (lots == 1) return is_good_lot(x, outline, done);
    task t = {outline, alt_polygon_area(&outline->walks), lots, cuts, false};
    alt_fronts fronts;
    ALT_TRY(alt_fronts_find(x->s, outline, &fronts));
    bool has_drives = x->standard->flag_width > 0;
    // A lot on the street is better than one behind, but only one that fits is worth the search.
    for (int32_t i = 0; i < fronts.count && !t.done; i++) {
        const alt_front *front = &fronts.items[i];
        bool is_wide = !alt_falls_short(front->length, lots * least_width(x->standard));
        if (is_wide || !has_drives) ALT_TRY(try_columns(x, &t, front));
        if (has_drives && lots >= 3 && !t.done) ALT_TRY(try_drives(x, &t, front, true));
        if (has_drives && !t.done) ALT_TRY(try_drives(x, &t, front, false));
        if (has_drives && !is_wide && !t.done) ALT_TRY(try_columns(x, &t, front));
    }
    // Between two streets, back to back.
    if (fronts.count > 1 && !t.done) ALT_TRY(try_straight(x, &t, alt_left(fronts.items[0].along)));
    *done = t.done;
    return ALLOT_OK;
}

static allot_status fit_front(search *x, const alt_outline *piece, double front_area,
                              alt_backland *plan, bool *done)
{
    alt_arena *scratch = &x->s->worker->scratch;
    alt_fronts fronts;
    ALT_TRY(alt_fronts_find(x->s, piece, &fronts));
    double share = 1 - front_area / alt_polygon_area(&piece->walks);
    if (fronts.count == 0 || share <= 0) return ALLOT_OK;
    alt_cuts cuts;
    alt_vec normal = alt_scale(alt_left(fronts.items[0].along), -1);
    ALT_TRY(alt_cuts_on(scratch, &piece->walks, alt_line_at_share(&piece->walks, normal, share),
                        &cuts));
    if (cuts.count != 1 || cuts.items->count != 1) return ALLOT_OK;
    alt_path path = {cuts.items->chords->from, cuts.items->chords->to, .bend_count = 0};
    if (path.from.index >= piece->walks.ring_ends[0] ||
        !alt_path_clears_buildings(&x->s->buildings, &path))
        return ALLOT_OK;
    alt_outline pieces[2];
    ALT_TRY(alt_path_preview(scratch, piece, &path, pieces));
    plan->cuts[0] = (alt_backland_cut){path, 1};
    plan->spare = alt_polygon_area(&pieces[0].walks);
    return fit(x, &pieces[1], plan->lots, plan->cuts + 1, done);
}

allot_status alt_backland_find(const alt_splitter *s, const alt_standard *standard,
                               const alt_outline *piece, int32_t lots, double front_area,
                               alt_backland *out)
{
    alt_mark mark = alt_arena_mark(&s->worker->scratch);
    verdict whole;
    ALT_TRY(judge(s, &ALT_NO_STANDARD, piece, &whole));
    double fill = fill_of(&ALT_NO_STANDARD, &whole.m);
    search x = {s, standard, alt_clamp(FILL_KEPT * fill, TRIANGLE_FILL, LEAST_FILL),
                CUTS_FOR_A_LOT * lots};
    alt_backland plan = {ALT_NEW(&s->worker->scratch, alt_backland_cut, lots), lots, 0};
    ALT_NEED(plan.cuts);
    bool done = false;
    if (front_area > 0) ALT_TRY(fit_front(&x, piece, front_area, &plan, &done));
    else if (may_hold(&x, piece, lots)) ALT_TRY(fit(&x, piece, lots, plan.cuts, &done));
    *out = done ? plan : (alt_backland){0};
    if (done)
        ALT_NEED(out->cuts = ALT_COPY(&s->worker->arena, alt_backland_cut, plan.cuts,
                                      lots - (plan.spare == 0)));
    alt_arena_rewind(&s->worker->scratch, mark);
    return ALLOT_OK;
}

// The ends are found anew, as the cuts of neighbours have put vertices on the face's edges.
static allot_status make_cuts(alt_splitter *s, int32_t face, const alt_backland_cut *cuts,
                              int32_t parcels, int32_t *left)
{
    if (parcels == 1) return ALLOT_OK;
    alt_outline outline;
    ALT_TRY(alt_face_outline(&s->worker->arena, &s->mesh, face, &outline));
    alt_path path = cuts->path;
    path.from = alt_end_near(&outline.walks, path.from.at, ALT_NODING);
    path.to = alt_end_near(&outline.walks, path.to.at, ALT_NODING);
    if (path.from.index == path.to.index) return ALLOT_FAILED;
    uint64_t seed = s->mesh.faces.items[face].seed;
    int32_t faces[2], unused;
    ALT_TRY(alt_path_make(&s->mesh, &outline, &path, faces));
    for (int k = 0; k < 2; k++)
        s->mesh.faces.items[faces[k]].seed = alt_seed_child(seed, (uint64_t)k);
    *left = faces[0];
    ALT_TRY(make_cuts(s, faces[0], cuts + 1, cuts->left_count, &unused));
    return make_cuts(s, faces[1], cuts + cuts->left_count, parcels - cuts->left_count, &unused);
}

allot_status alt_backland_make(alt_splitter *s, int32_t face, const alt_backland *plan)
{
    int32_t left = face;
    s->mesh.faces.items[face].tag = ALLOT_KIND_LOT;
    ALT_TRY(make_cuts(s, face, plan->cuts, plan->lots + (plan->spare > 0), &left));
    if (plan->spare > 0)
        s->mesh.faces.items[left].tag = alt_parcel_tag(ALLOT_KIND_OPEN, ALLOT_USE_REMAINDER, 0);
    return ALLOT_OK;
}
