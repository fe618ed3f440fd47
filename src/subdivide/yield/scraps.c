#include "subdivide/yield/scraps.h"

#include "geometry/cut.h"
#include "parcel/parcels.h"
#include "subdivide/yield/pieces.h"

// In least lots. A scrap below the first is worth a step in its neighbour's outline, and one below
// the second is joined even to lots of an exact size.
#define SMALL_SCRAP 0.6
#define SPECK 0.01
// A lot that takes a scrap may be this many times the depth that the user gave.
#define OVER_DEPTH 1.1

// In least lots: cutting off this much land must make a lot wholly convex to be worth it.
#define CONVEXITY_IN_LAND 12.0

enum { MOST_LOBES = 3, MOST_NOTCHES = 12 };
enum { ROUNDS = 2 }; // A scrap may lie behind another.

static bool is_open(const alt_mesh *mesh, int32_t face)
{
    return face >= 0 && alt_face_exists(mesh, face) &&
           alt_tag_kind(mesh->faces.items[face].tag) == ALLOT_KIND_OPEN;
}

// `outline` may be a preview.
static allot_status appraise_outline(alt_splitter *s, const alt_model_lot *size,
                                     const alt_outline *outline, double width_min,
                                     alt_appraisal *out)
{
    alt_arena *scratch = &s->worker->scratch;
    double *widths = ALT_NEW(scratch, double, alt_point_count(&outline->walks));
    ALT_NEED(widths);
    for (int32_t i = 0; i < alt_point_count(&outline->walks); i++)
        widths[i] = alt_street_width(s, outline->halves[i]);
    alt_standard standard = s->settings->standard;
    standard.width_min = alt_max(standard.width_min, width_min);
    return alt_appraise(scratch, &standard, size, &outline->walks, widths, size->depth, out);
}

static allot_status appraise_face(alt_splitter *s, const alt_model_lot *size, int32_t face,
                                  double width_min, alt_appraisal *out)
{
    alt_arena *scratch = &s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    alt_outline outline;
    ALT_TRY(alt_face_outline(scratch, &s->mesh, face, &outline));
    ALT_TRY(appraise_outline(s, size, &outline, width_min, out));
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

// With a mix, a face that is too narrow for its type has the widest that it is wide enough for.
static allot_status tag_face(alt_splitter *s, const alt_model_lot *size, int32_t face,
                             int32_t planned)
{
    const alt_mix *mix = &s->settings->mix;
    int32_t type = 0;
    bool fits = false;
    for (int32_t i = 0; i < ALT_MAX(mix->count, 1) && !(fits && type == planned); i++) {
        double width = mix->count ? mix->widths[i] : 0;
        alt_appraisal a;
        ALT_TRY(appraise_face(s, size, face, width, &a));
        if (a.worth == 0 || (fits && i + 1 != planned && width < mix->widths[type - 1])) continue;
        fits = true;
        type = mix->count ? i + 1 : 0;
    }
    s->mesh.faces.items[face].tag = fits ? alt_parcel_tag(ALLOT_KIND_LOT, ALLOT_USE_NONE, type)
                                         : alt_parcel_tag(ALLOT_KIND_OPEN, ALLOT_USE_REMAINDER, 0);
    return ALLOT_OK;
}

// ---- Lots with lobes

typedef struct {
    alt_cut cut;
    int32_t kept; // Which piece stays the lot.
    double merit;
} trim;

static double trim_merit(const alt_model_lot *size, const alt_appraisal *a)
{
    return a->worth == 0 ? -INFINITY
                         : a->area / size->area / CONVEXITY_IN_LAND + (a->sound ? 2 : a->convexity);
}

static allot_status try_trims(alt_splitter *s, const alt_model_lot *size, const alt_outline *lot,
                              double width_min, alt_line line, trim *best)
{
    alt_arena *scratch = &s->worker->scratch;
    alt_cuts cuts;
    ALT_TRY(alt_cuts_on(scratch, &lot->walks, line, &cuts));
    for (int32_t i = 0; i < cuts.count; i++) {
        const alt_cut *cut = &cuts.items[i];
        if (cut->count > 1 ||
            !alt_clears_buildings(&s->buildings, cut->chords->from.at, cut->chords->to.at))
            continue;
        alt_outline pieces[2];
        ALT_TRY(alt_cut_preview(scratch, lot, cut, pieces));
        for (int32_t k = 0; k < 2; k++) {
            alt_appraisal a;
            ALT_TRY(appraise_outline(s, size, &pieces[k], width_min, &a));
            if (trim_merit(size, &a) > best->merit + ALT_CLEARLY)
                *best = (trim){*cut, k, trim_merit(size, &a)};
        }
    }
    return ALLOT_OK;
}

// Cuts a lobe off a lot that is far from convex, along one of the edges at a notch. `*lot` is then
// the lot that is left, or ALT_NONE if nothing was cut.
static allot_status trim_lobe(alt_splitter *s, const alt_model_lot *size, int32_t *lot)
{
    alt_mesh *m = &s->mesh;
    int32_t face = *lot, type = alt_tag_lot_type(m->faces.items[face].tag);
    double width_min = type ? s->settings->mix.widths[type - 1] : 0;
    alt_outline outline;
    alt_appraisal whole;
    *lot = ALT_NONE;
    ALT_TRY(alt_face_outline(&s->worker->scratch, m, face, &outline));
    ALT_TRY(appraise_outline(s, size, &outline, width_min, &whole));
    if (whole.sound || whole.convexity > ALT_CONVEX) return ALLOT_OK;
    trim best = {.merit = trim_merit(size, &whole)};
    const alt_vec *p = outline.walks.points;
    for (int32_t n = outline.walks.ring_ends[0], i = 0, notches = 0;
         i < n && notches < MOST_NOTCHES; i++) {
        alt_vec in = alt_unit(alt_sub(p[i], p[(i + n - 1) % n])),
                on = alt_unit(alt_sub(p[(i + 1) % n], p[i]));
        if (alt_cross(in, on) >= 0 || alt_dot(in, on) > ALT_REAR_CORNER) continue;
        notches++;
        for (int32_t k = 0; k < 3; k++) {
            alt_vec normal = alt_left(k == 0 ? in : k == 1 ? on : alt_unit(alt_sub(in, on)));
            ALT_TRY(try_trims(s, size, &outline, width_min,
                              (alt_line){normal, alt_dot(normal, p[i])}, &best));
        }
    }
    if (best.cut.count == 0) return ALLOT_OK;
    int32_t faces[2];
    ALT_TRY(alt_cut_make(m, &outline, &best.cut, faces));
    *lot = faces[best.kept];
    return tag_face(s, size, faces[!best.kept], 0);
}

// A lot that stays misshapen is open land, unless it is the block's only one.
static allot_status mend_lot(alt_splitter *s, const alt_model_lot *size, int32_t lot, bool only)
{
    for (int32_t i = 0, rest = lot; i < MOST_LOBES && rest != ALT_NONE; i++) {
        ALT_TRY(trim_lobe(s, size, &rest));
        if (rest != ALT_NONE) lot = rest;
    }
    alt_appraisal a;
    ALT_TRY(appraise_face(s, size, lot, 0, &a));
    if (a.convexity < ALT_MISSHAPEN && !only)
        s->mesh.faces.items[lot].tag = alt_parcel_tag(ALLOT_KIND_OPEN, ALLOT_USE_REMAINDER, 0);
    return ALLOT_OK;
}

// ---- Scraps

// The ring round two faces that `shared` lies between. It is left empty if they enclose a hole.
static allot_status ring_of_both(alt_splitter *s, int32_t shared, alt_lot_land *out)
{
    const alt_mesh *m = &s->mesh;
    int32_t faces[2] = {alt_face_of(m, shared), alt_face_of(m, shared ^ 1)};
    int32_t count = 0, first = ALT_NONE;
    for (int32_t k = 0; k < 2; k++)
        ALT_EACH_EDGE (c, m, faces[k])
            if (alt_face_of(m, c.edge ^ 1) != faces[1 - k]) {
                count++;
                first = c.edge;
            }
    ALT_TRY(alt_lot_land_new(&s->worker->scratch, count, out));
    for (int32_t e = first; out->count < count && (out->count == 0 || e != first);) {
        out->points[out->count] = alt_start(m, e);
        out->widths[out->count++] = alt_street_width(s, e);
        e = alt_next(m, e);
        while (alt_face_of(m, e ^ 1) == faces[0] || alt_face_of(m, e ^ 1) == faces[1])
            e = alt_next(m, e ^ 1);
    }
    if (out->count < count) out->count = 0;
    return ALLOT_OK;
}

// What the lot beyond `shared` gains by taking the scrap; -INFINITY if it may not.
static allot_status gain_by(alt_splitter *s, const alt_model_lot *size, int32_t shared, double area,
                            double *gain)
{
    alt_arena *scratch = &s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    alt_lot_land both;
    alt_appraisal before, after = {0};
    ALT_TRY(ring_of_both(s, shared, &both));
    ALT_TRY(appraise_face(s, size, alt_face_of(&s->mesh, shared ^ 1), 0, &before));
    allot_polygon ring = {both.points, &both.count, 1};
    alt_box box = {0};
    if (both.count >= 3) {
        ALT_TRY(alt_appraise(scratch, &s->settings->standard, size, &ring, both.widths, size->depth,
                             &after));
        ALT_TRY(alt_box_around(scratch, both.points, both.count, &box));
    }
    alt_arena_rewind(scratch, mark);
    bool may = after.worth > 0 && after.sound >= before.sound &&
               after.convexity >= alt_min(ALT_MISSHAPEN, before.convexity) &&
               box.length <= OVER_DEPTH * alt_max(s->settings->depth, size->width) &&
               (area < SMALL_SCRAP * size->area || (after.sound && after.ragged <= before.ragged));
    // Of equals, the neighbour along the longer line is the better.
    *gain = may ? after.worth - before.worth + ALT_CLEARLY * alt_length(alt_along(&s->mesh, shared))
                : -INFINITY;
    return ALLOT_OK;
}

static allot_status give_away(alt_splitter *s, const alt_model_lot *size, int32_t scrap)
{
    alt_mesh *m = &s->mesh;
    double area = alt_face_area(m, scrap), best = -INFINITY;
    if (s->settings->sizing == ALT_SIZING_EXACT && area > SPECK * size->area) return ALLOT_OK;
    if (area > 2 * size->area) return ALLOT_OK;
    int32_t faces[2] = {ALT_NONE, scrap};
    ALT_EACH_EDGE (c, m, scrap) {
        int32_t lot = alt_face_of(m, c.edge ^ 1);
        if (lot < 0 || alt_tag_kind(m->faces.items[lot].tag) != ALLOT_KIND_LOT) continue;
        double gain;
        ALT_TRY(gain_by(s, size, c.edge, area, &gain));
        if (gain <= best) continue;
        best = gain;
        faces[0] = lot;
    }
    return faces[0] == ALT_NONE ? ALLOT_OK : alt_mesh_merge(m, &s->worker->scratch, faces, 2);
}

// Joins an open face with all the open land that hangs together with it.
static allot_status gather_open(alt_splitter *s, int32_t face, bool *seen)
{
    alt_mesh *m = &s->mesh;
    alt_ints faces = {0};
    ALT_NEED(ALT_PUSH(m->arena, faces, face));
    seen[face] = true;
    for (int32_t i = 0; i < faces.count; i++)
        ALT_EACH_EDGE (c, m, faces.items[i]) {
            int32_t beyond = alt_face_of(m, c.edge ^ 1);
            if (!is_open(m, beyond) || seen[beyond]) continue;
            seen[beyond] = true;
            ALT_NEED(ALT_PUSH(m->arena, faces, beyond));
        }
    return faces.count > 1 ? alt_mesh_merge(m, &s->worker->scratch, faces.items, faces.count)
                           : ALLOT_OK;
}

// Takes out the vertices that lines which are gone have left on straight ones.
static void drop_idle_vertices(alt_mesh *m)
{
    for (int32_t v = 0; v < m->vertices.count; v++) {
        int32_t e = m->vertices.items[v].edge;
        if (e == ALT_NONE || m->vertices.items[v].point != ALT_NONE) continue;
        int32_t other = alt_around(m, e);
        if (other == e || alt_around(m, other) != e || alt_side_of(m, e) != ALT_NONE ||
            alt_is_locked(m, alt_face_of(m, e)) || alt_is_locked(m, alt_face_of(m, other)))
            continue;
        if (alt_segment_distance_squared(alt_end(m, e), alt_end(m, other), alt_start(m, e)) <
            ALT_ROUNDING * ALT_ROUNDING)
            alt_mesh_join_edges(m, other ^ 1);
    }
}

allot_status alt_settle_faces(alt_splitter *s, const alt_model_lot *size, const int32_t *types)
{
    alt_mesh *m = &s->mesh;

    for (int32_t f = 0; f < m->faces.count; f++)
        if (alt_face_exists(m, f) && !alt_is_locked(m, f)) ALT_TRY(tag_face(s, size, f, types[f]));
    int32_t lots = 0;
    for (int32_t f = 0; f < m->faces.count; f++)
        lots += alt_face_exists(m, f) && alt_tag_kind(m->faces.items[f].tag) == ALLOT_KIND_LOT;
    alt_mark mark = alt_arena_mark(&s->worker->scratch);
    for (int32_t f = 0, count = m->faces.count; f < count; f++) {
        if (!alt_face_exists(m, f) || alt_tag_kind(m->faces.items[f].tag) != ALLOT_KIND_LOT)
            continue;
        ALT_TRY(mend_lot(s, size, f, lots == 1));
        alt_arena_rewind(&s->worker->scratch, mark);
    }
    bool *seen = ALT_ZEROED(m->arena, bool, m->faces.count);
    ALT_NEED(seen);
    for (int32_t round = 0; round < ROUNDS; round++)
        for (int32_t f = 0; f < m->faces.count; f++)
            if (is_open(m, f)) ALT_TRY(give_away(s, size, f));
    for (int32_t f = 0; f < m->faces.count; f++)
        if (is_open(m, f) && !seen[f]) ALT_TRY(gather_open(s, f, seen));
    drop_idle_vertices(m);
    return ALLOT_OK;
}
