// A holding into parts of given areas, by halving it again and again: see halving.h.
// The simplest kinds of cut are tried first, and others only while the best has faults.
#include "subdivide/partition.h"

#include "base/random.h"
#include "base/sort.h"
#include "geometry/angle.h"
#include "subdivide/halving.h"

// The faults up to which a cut is good enough to look no further, and to need no bends.
#define SLIGHT_FAULT 1.25
#define BEARABLE_FAULT 2.0
// With less street than this for each part, in metres, they are made compact instead.
#define LEAST_ACCESS 1.0

enum { SEEN_PARTS = 8 };

// A cut may leave a piece that cannot be divided well. Then the whole is done again with other
// cuts, unless it has so many parts that some piece always would.
enum { ATTEMPTS = 8, FEW_PARTS = 64 };

typedef struct {
    alt_halving model; // What all the cuts of a piece share.
    const double *sums;
    const int32_t *tags; // For each part.
    alt_vec direction;   // The normal of every cut, or zero.
} divider;

static allot_status find_free_cut(alt_halving *h)
{
    bool concave = false;
    ALT_TRY(alt_try_usual_cuts(h, &concave));
    if (h->s->settings->standard.flag_width > 0) ALT_TRY(alt_try_drives(h));
    if (concave || h->best.fault > SLIGHT_FAULT) ALT_TRY(alt_try_directions(h, false));
    if (h->best.fault > SLIGHT_FAULT) ALT_TRY(alt_try_fans(h));
    if (h->best.fault > BEARABLE_FAULT) ALT_TRY(alt_try_directions(h, true));
    // Where the parts are few each line is seen, and a bend may be tidier than a slant.
    bool is_untidy = h->count <= SEEN_PARTS && (h->best.is_bent || h->best.fault > SLIGHT_FAULT);
    return h->best.fault > BEARABLE_FAULT || is_untidy ? alt_try_bends(h) : ALLOT_OK;
}

// A direction outranks access, unless drives can give both.
static allot_status find_cut(const divider *d, alt_halving *h)
{
    if (alt_length(d->direction) == 0) return find_free_cut(h);
    ALT_TRY(alt_try_direction(h, d->direction, 1));
    if (h->s->settings->standard.flag_width > 0 && h->best.fault > BEARABLE_FAULT)
        ALT_TRY(alt_try_drives(h));
    if (h->best.cost < INFINITY) return ALLOT_OK;
    h->s->flags |= ALLOT_FLAG_FALLBACK;
    return find_free_cut(h);
}

static allot_status make_cut(alt_halving *h, int32_t faces[2])
{
    alt_splitter *s = h->s;
    if (h->best.cost < INFINITY && h->best.is_bent)
        return alt_path_make(&s->mesh, &h->outline, &h->best.path, faces);
    if (h->best.cost < INFINITY) {
        alt_cuts cuts;
        ALT_TRY(alt_cuts_on(&s->worker->scratch, &h->outline.walks, h->best.line, &cuts));
        return alt_cut_make(&s->mesh, &h->outline, &cuts.items[h->best.which], faces);
    }
    // The last resort follows the skeleton, which knows nothing of buildings.
    allot_status status = ALLOT_FAILED;
    for (int32_t first = h->count / 2; first > 0 && status == ALLOT_FAILED; first /= 2) {
        double area = alt_area_of_first(h, first);
        h->best.first_count = first;
        status = alt_sweep_off(s, &h->outline, area,
                               ALT_AREA_PRECISION * alt_min(area, h->area - area), faces);
    }
    return status;
}

typedef struct {
    int32_t face, first, count; // It holds these parts.
    alt_vec parallel;
} piece;

static allot_status halve(const divider *d, piece whole, piece halves[2])
{
    alt_halving h = d->model;
    alt_splitter *s = h.s;
    alt_mark mark = alt_arena_mark(&s->worker->scratch);
    uint64_t seed = s->mesh.faces.items[whole.face].seed;
    ALT_TRY(alt_face_outline(&s->worker->scratch, &s->mesh, whole.face, &h.outline));
    h.area = alt_polygon_area(&h.outline.walks);
    h.frontage = alt_frontage_length(s, &h.outline, (alt_span){0});
    h.needs_street &= h.frontage > 0;
    if (h.needs_street) ALT_TRY(alt_fronts_find(s, &h.outline, &h.fronts));
    h.sums = d->sums + whole.first;
    h.count = whole.count;
    h.parallel = whole.parallel;
    if (h.scatter) h.scatter = alt_seed_child(h.scatter, seed);
    ALT_TRY(find_cut(d, &h));
    int32_t faces[2];
    ALT_TRY(make_cut(&h, faces));
    alt_arena_rewind(&s->worker->scratch, mark);
    int32_t first = h.best.first_count;
    ALT_ASSERT(first >= 1 && first < whole.count);
    halves[0] = (piece){faces[h.best.first_piece], whole.first, first, h.best.line.normal};
    halves[1] = (piece){faces[1 - h.best.first_piece], whole.first + first, whole.count - first,
                        h.best.line.normal};
    for (int k = 0; k < 2; k++)
        s->mesh.faces.items[faces[k]].seed = alt_seed_child(seed, (uint64_t)k);
    return ALLOT_OK;
}

static allot_status divide(const divider *d, piece whole)
{
    // The smaller half recurses and the larger goes round again, so the stack stays shallow.
    while (whole.count > 1) {
        piece halves[2];
        ALT_TRY(halve(d, whole, halves));
        int larger = halves[1].count > halves[0].count;
        ALT_TRY(divide(d, halves[1 - larger]));
        whole = halves[larger];
    }
    d->model.s->mesh.faces.items[whole.face].tag = d->tags[whole.first];
    return ALLOT_OK;
}

// ---- Locks. They count among the parts, and the pieces between them share the others.

static bool is_free(const alt_mesh *mesh, int32_t face)
{
    return alt_face_exists(mesh, face) && !alt_is_locked(mesh, face);
}

// Each lock takes the part that is most like it.
static void drop_locked_parts(const alt_splitter *s, alt_parts *parts, int32_t *tags)
{
    for (int32_t i = 0; i < s->lock_count && parts->count > 1; i++) {
        double area = fabs(alt_polygon_area(&s->locks[i]));
        int32_t like = 0;
        for (int32_t k = 1; k < parts->count; k++)
            if (fabs(parts->areas[k] - area) < fabs(parts->areas[like] - area)) like = k;
        parts->count--;
        for (int32_t k = like; k < parts->count; k++) {
            parts->areas[k] = parts->areas[k + 1];
            tags[k] = tags[k + 1];
        }
    }
}

// The free faces, in order along the street.
static allot_status list_free(const divider *d, alt_keyed **faces, int32_t *count, double *area)
{
    const alt_splitter *s = d->model.s;
    ALT_NEED(*faces = ALT_NEW(&s->worker->arena, alt_keyed, s->mesh.faces.count));
    for (int32_t f = 0; f < s->mesh.faces.count; f++) {
        if (!is_free(&s->mesh, f)) continue;
        alt_outline outline;
        ALT_TRY(alt_face_outline(&s->worker->arena, &s->mesh, f, &outline));
        (*faces)[(*count)++] = (alt_keyed){alt_first_station(s, d->model.stations, &outline), f};
        *area += alt_polygon_area(&outline.walks);
    }
    alt_sort(*faces, *count);
    return ALLOT_OK;
}

// A face that comes after the last part stays a lot.
static allot_status divide_faces(const divider *d, int32_t parts)
{
    alt_keyed *faces;
    int32_t count = 0, first = 0;
    double area = 0;
    ALT_TRY(list_free(d, &faces, &count, &area));
    for (int32_t i = 0; i < count && first < parts; i++) {
        double own = alt_face_area(&d->model.s->mesh, faces[i].index);
        alt_halving rest = {.area = area, .sums = d->sums + first, .count = parts - first};
        int32_t share =
            i == count - 1 || rest.count == 1 ? rest.count : alt_parts_nearest(&rest, own);
        ALT_TRY(divide(d, (piece){faces[i].index, first, share, {0, 0}}));
        first += share;
        area -= own;
    }
    return ALLOT_OK;
}

// ---- Attempts

static double frontage_of(const alt_splitter *s, int32_t face)
{
    double length = 0;
    ALT_EACH_EDGE (c, &s->mesh, face)
        if (alt_gives_access(s, c.edge)) length += alt_length(alt_along(&s->mesh, c.edge));
    return length;
}

// The parts with no street, and one more for a direction that was not kept. INT32_MAX if a line
// comes too near a building.
static int32_t count_shortfalls(const divider *d)
{
    const alt_splitter *s = d->model.s;
    int32_t count = s->flags != 0;
    for (int32_t f = 0; d->model.needs_street && f < s->mesh.faces.count; f++)
        count += is_free(&s->mesh, f) && frontage_of(s, f) < LEAST_ACCESS / 2;
    for (int32_t e = 0; s->buildings.count > 0 && e < s->mesh.halves.count; e += 2)
        if (alt_edge_offends(s, e)) return INT32_MAX;
    return count;
}

static allot_status divide_well(divider *d, int32_t parts)
{
    alt_splitter *s = d->model.s, start = *s, best = *s;
    int32_t least = INT32_MAX;
    for (uint64_t i = 0; i < (parts <= FEW_PARTS ? ATTEMPTS : 1) && least > 0; i++) {
        *s = start;
        ALT_TRY(alt_mesh_copy(&s->worker->arena, &start.mesh, &s->mesh));
        d->model.scatter = i;
        allot_status status = divide_faces(d, parts);
        if (status == ALLOT_FAILED) continue;
        ALT_TRY(status);
        int32_t shortfalls = count_shortfalls(d);
        if (shortfalls < least) best = *s;
        if (shortfalls < least) least = shortfalls;
    }
    *s = best;
    return least < INT32_MAX ? ALLOT_OK : ALLOT_FAILED;
}

// The part's number rides in the place of a lot's type, until alt_partition_number() moves it.
static int32_t *tags_of(const alt_splitter *s, const alt_parts *parts)
{
    int32_t *tags = ALT_NEW(&s->worker->arena, int32_t, parts->count);
    bool listed = s->settings->partition.lots == 0;
    for (int32_t i = 0; tags && i < parts->count; i++)
        tags[i] = parts->ends_with_remainder && i == parts->count - 1
                      ? alt_parcel_tag(ALLOT_KIND_OPEN, ALLOT_USE_REMAINDER, 0)
                      : alt_parcel_tag(ALLOT_KIND_LOT, ALLOT_USE_NONE, listed ? i + 1 : 0);
    return tags;
}

static alt_vec normal_of_direction(const alt_splitter *s)
{
    if (s->settings->direction == INFINITY) return (alt_vec){0, 0};
    alt_frame turn = {.axis = s->contour->frame.axis};
    return alt_left(alt_to_frame(turn, alt_direction_of(s->settings->direction)));
}

allot_status alt_split_partition(alt_splitter *s)
{
    const allot_polygon *walks = &s->contour->walks;
    alt_parts parts;
    ALT_TRY(alt_partition_parts(&s->worker->arena, &s->settings->partition, alt_polygon_area(walks),
                                &parts));
    int32_t *tags = tags_of(s, &parts);
    double *sums = ALT_ZEROED(&s->worker->arena, double, parts.count + 1), frontage = 0;
    ALT_NEED(tags && sums);
    drop_locked_parts(s, &parts, tags);
    divider d = {{s, alt_stations_of(walks, s->sides), .is_even = true,
                  .best = {.cost = INFINITY, .fault = INFINITY}},
                 sums,
                 tags,
                 normal_of_direction(s)};
    for (int32_t i = 0; i < parts.count; i++) {
        sums[i + 1] = sums[i] + parts.areas[i];
        d.model.is_even &= parts.areas[i] == parts.areas[0] && tags[i] == tags[0];
    }
    for (int32_t f = 0; f < s->mesh.faces.count; f++)
        if (is_free(&s->mesh, f)) frontage += frontage_of(s, f);
    d.model.needs_street = s->settings->street_access > 0 && frontage >= LEAST_ACCESS * parts.count;
    return divide_well(&d, parts.count);
}

void alt_partition_number(const alt_lot_settings *settings, allot_parcels *parcels)
{
    bool listed = settings->partition.shares || settings->partition.areas;
    int32_t last = settings->lots;
    for (allot_parcel *p = parcels->items; p < parcels->items + parcels->count; p++) {
        if (p->lot_number == 0) continue;
        if (listed) p->lot_number = p->lot_type ? p->lot_type : ++last;
        if (listed) p->lot_type = 0;
        p->lot_number += settings->first_number - 1;
    }
}
