#include "parcel/parcels.h"

#include "base/assert.h"
#include "base/random.h"
#include "base/sort.h"
#include "geometry/rings.h"
#include "parcel/stations.h"

#include <string.h>

const char *allot_kind_name(allot_kind kind)
{
    static const char *const names[] = {"lot", "corner", "inner", "whole", "open"};
    return (uint32_t)kind < ALT_COUNT(names) ? names[kind] : NULL;
}

const char *allot_use_name(allot_use use)
{
    static const char *const names[] = {NULL, "park", "steep", "remainder"};
    return (uint32_t)use < ALT_COUNT(names) ? names[use] : NULL;
}

const char *allot_role_name(allot_role role)
{
    static const char *const names[] = {"front", "side", "rear"};
    return (uint32_t)role < ALT_COUNT(names) ? names[role] : NULL;
}

const char *allot_flag_name(allot_flag flag)
{
    static const char *const names[] = {"small", "large",       "narrow",  "landlocked", "fallback",
                                        "wide",  "short_front", "shallow", "elongated"};
    for (int32_t i = 0; i < ALT_COUNT(names); i++)
        if ((uint32_t)flag == 1U << i) return names[i];
    return NULL;
}

void allot_parcels_free(allot_parcels *parcels)
{
    if (parcels) alt_release(&parcels->allocator, parcels);
}

int64_t allot_parcels_count(const allot_parcels *parcels)
{
    return parcels->count;
}

const allot_parcel *allot_parcels_get(const allot_parcels *parcels, int64_t index)
{
    return index >= 0 && index < parcels->count ? &parcels->items[index] : NULL;
}

allot_alleys allot_parcels_alleys(const allot_parcels *parcels)
{
    return parcels->alleys;
}

const char *allot_parcels_style(const allot_parcels *parcels)
{
    return parcels->style;
}

typedef struct {
    alt_arena *scratch;
    const alt_division *division;
    const alt_mesh *mesh;
    int32_t *seen_from; // For each face, the last face that counted it as a neighbour, plus one.
    bool pinched;       // The contour passes some place twice.
    alt_stations stations;
    double station; // Where the last parcel first meets a street.
    // Where the next parcel's arrays go.
    alt_vec *points;
    double *widths;
    int32_t *ends;
    uint8_t *roles;
} reader;

// NULL unless the half-edge is on a street that gives access.
static const allot_edge *street_of(const reader *r, int32_t half)
{
    int32_t side = alt_side_of(r->mesh, half);
    const allot_edge *edge = side == ALT_NONE ? NULL : &r->division->sides[side];
    return edge && edge->flags & ALLOT_EDGE_ACCESS ? edge : NULL;
}

static bool passes_a_vertex_twice(const alt_mesh *mesh, const alt_outline *outline)
{
    for (int32_t i = 0; i < alt_point_count(&outline->walks); i++) {
        int32_t own = outline->halves[i];
        for (int32_t e = alt_around(mesh, own); e != own; e = alt_around(mesh, e))
            if (alt_face_of(mesh, e) == alt_face_of(mesh, own)) return true;
    }
    return false;
}

// Parts walks that pass a place twice into valid rings.
static allot_status part_rings(const reader *r, alt_outline *outline)
{
    alt_rings rings;
    int32_t count = alt_point_count(&outline->walks);
    ALT_TRY(alt_rings_from_walks(r->scratch, &outline->walks, &rings));
    alt_vec *points = ALT_NEW(r->scratch, alt_vec, count);
    ALT_NEED(points);
    for (int32_t i = 0; i < count; i++) {
        points[i] = outline->walks.points[rings.order[i]];
        rings.order[i] = outline->halves[rings.order[i]];
    }
    *outline = (alt_outline){{points, rings.ends, rings.count}, rings.order};
    return ALLOT_OK;
}

// A parcel's rings in the mesh's axes, with their streets as measures.h takes them.
typedef struct {
    allot_polygon rings;
    double *widths;
    int32_t *halves;
} edge_list;

// The outer ring is turned so that it starts with its front.
static allot_status list_edges(const reader *r, const alt_outline *outline, edge_list *out)
{
    const allot_polygon *walks = &outline->walks;
    int32_t count = alt_point_count(walks), outer = walks->ring_ends[0];
    alt_vec *points = alt_arena_take(r->scratch, (size_t)count,
                                     sizeof *points + 2 * sizeof(double) + sizeof(int32_t));
    ALT_NEED(points);
    double *given = (double *)(points + count), *widths = given + count;
    int32_t *halves = (int32_t *)(widths + count);
    for (int32_t i = 0; i < count; i++) {
        const allot_edge *street = street_of(r, outline->halves[i]);
        given[i] = street ? alt_max(street->width, ALT_TOUCH) : 0;
    }
    int32_t front = alt_parcel_front(walks, given, outer);
    for (int32_t i = 0; i < count; i++) {
        int32_t from = i >= outer ? i : i + front < outer ? i + front : i + front - outer;
        points[i] = walks->points[from];
        widths[i] = given[from];
        halves[i] = outline->halves[from];
    }
    *out = (edge_list){{points, walks->ring_ends, walks->ring_count}, widths, halves};
    return ALLOT_OK;
}

static allot_status flag_breaches(const reader *r, const edge_list *list, allot_parcel *parcel)
{
    parcel->flags = r->division->flags;
    if (parcel->kind != ALLOT_KIND_LOT) return ALLOT_OK;
    const alt_standard *standard = &r->division->standard;
    alt_lot_measures m =
        alt_lot_measures_of_box(parcel->area, parcel->frontage, parcel->width, parcel->depth);
    if (alt_standard_needs_front(standard))
        ALT_TRY(alt_lot_measure_front(r->scratch, standard, &list->rings, list->widths, &m));
    parcel->flags |= alt_standard_flags(standard, &m);
    return ALLOT_OK;
}

static allot_status measure_edges(reader *r, const edge_list *list, allot_parcel *parcel)
{
    // The front may be on a hole, though the outline cannot start there.
    int32_t front = list->rings.ring_count > 1 ? alt_parcel_front(&list->rings, list->widths,
                                                                  alt_point_count(&list->rings))
                                               : 0;
    const allot_edge *street = street_of(r, list->halves[front]);
    parcel->street_id = street ? street->street_id : 0;
    ALT_TRY(
        alt_parcel_measure_edges(r->scratch, &list->rings, list->widths, front, r->roles, parcel));
    return flag_breaches(r, list, parcel);
}

// Also counts the neighbours, and finds the station.
static void write_outline(reader *r, int32_t face, const edge_list *list, allot_parcel *parcel)
{
    const alt_mesh *mesh = r->mesh;
    const alt_division *d = r->division;
    const alt_frame frame = d->contour->frame;
    int32_t count = alt_point_count(&list->rings), neighbors = 0, *seen_from = r->seen_from;
    alt_vec *points = r->points;
    double *widths = r->widths, station = INFINITY;
    for (int32_t i = 0; i < count; i++) {
        int32_t e = list->halves[i];
        const alt_vertex *v = &mesh->vertices.items[alt_origin(mesh, e)];
        points[i] =
            v->point == ALT_NONE ? alt_from_frame(frame, v->at) : d->contour->world[v->point];
        widths[i] = 0;
        if (list->widths[i] > 0) {
            int32_t side = alt_side_of(mesh, e),
                    edge = d->contour_edges ? d->contour_edges[e] : side;
            widths[i] = d->sides[side].width;
            if (edge != ALT_NONE) station = alt_min(station, alt_station(r->stations, edge, v->at));
        }
        int32_t beyond = alt_face_of(mesh, e ^ 1);
        if (beyond < 0) continue;
        neighbors +=
            (seen_from[beyond] != face + 1) & (mesh->faces.items[beyond].tag != ALT_TAG_PAVED);
        seen_from[beyond] = face + 1;
    }
    parcel->outline = (allot_polygon){points, r->ends, list->rings.ring_count};
    parcel->street_widths = widths;
    parcel->edge_roles = r->roles;
    parcel->neighbors = neighbors;
    for (int32_t i = 0; i < list->rings.ring_count; i++) *r->ends++ = list->rings.ring_ends[i];
    r->points += count;
    r->widths += count;
    r->roles += count;
    r->station = station;
}

// Whether what was noted of a face still holds.
static inline bool is_its_box(alt_arena *scratch, const alt_face *face, const allot_polygon *walks)
{
    allot_parcel anew;
    // Where two boxes tie, rounding may choose either. They have the same area.
    return alt_parcel_measure_shape(scratch, walks, &anew) != ALLOT_OK ||
           fabs(anew.width * anew.depth - face->width * face->length) <=
               ALT_TOUCH * anew.depth * (4 + anew.width);
}

static allot_status measure_shape(reader *r, const alt_face *face, const allot_polygon *walks,
                                  allot_parcel *parcel)
{
    if (face->width == 0) return alt_parcel_measure_shape(r->scratch, walks, parcel);
    ALT_ASSERT(is_its_box(r->scratch, face, walks));
    parcel->area = alt_polygon_area(walks);
    parcel->width = face->width;
    parcel->depth = face->length;
    return ALLOT_OK;
}

// The parcel is all zeros.
static allot_status read_parcel(reader *r, int32_t face, allot_parcel *parcel)
{
    const alt_face *f = &r->mesh->faces.items[face];
    alt_outline outline;
    ALT_TRY(alt_face_outline(r->scratch, r->mesh, face, &outline));
    const allot_polygon *walks = &outline.walks;
    bool is_star = walks->ring_count == 1 && alt_ring_is_star(walks->points, walks->ring_ends[0]);
    bool sound = is_star;
    if (!sound) ALT_TRY(alt_face_is_sound(r->scratch, walks, &sound));
    if (!sound) return ALLOT_FAILED;
    parcel->block_id = r->division->block_id;
    parcel->seed = alt_seed_short(f->seed);
    parcel->kind = alt_tag_kind(f->tag);
    parcel->use = alt_tag_use(f->tag);
    parcel->lot_type = (int16_t)alt_tag_lot_type(f->tag);
    ALT_TRY(measure_shape(r, f, walks, parcel));
    if (!is_star && (r->pinched || passes_a_vertex_twice(r->mesh, &outline)))
        ALT_TRY(part_rings(r, &outline));
    edge_list list;
    ALT_TRY(list_edges(r, &outline, &list));
    ALT_TRY(measure_edges(r, &list, parcel));
    write_outline(r, face, &list, parcel);
    return ALLOT_OK;
}

static allot_status read_parcels(reader *r, allot_parcels *parcels)
{
    const allot_polygon *walks = &r->division->contour->walks;
    alt_rings rings;
    ALT_TRY(alt_contour_rings(r->scratch, r->division->contour, &rings));
    r->pinched = rings.count != walks->ring_count;
    r->seen_from = ALT_ZEROED(r->scratch, int32_t, r->mesh->faces.count);
    alt_keyed *lots = ALT_NEW(r->scratch, alt_keyed, r->mesh->faces.count);
    ALT_NEED(r->seen_from && lots);
    int32_t lot_count = 0;
    const allot_edge *sides = r->division->contour_sides;
    r->stations = alt_stations_of(walks, sides ? sides : r->division->sides);
    alt_mark mark = alt_arena_mark(r->scratch);
    double area = 0;
    for (int32_t f = 0; f < r->mesh->faces.count; f++) {
        if (!alt_face_exists(r->mesh, f)) continue;
        if (r->mesh->faces.items[f].tag == ALT_TAG_PAVED) {
            area += alt_face_area(r->mesh, f);
            continue;
        }
        allot_parcel *parcel = &parcels->items[parcels->count++];
        ALT_TRY(read_parcel(r, f, parcel));
        parcel->id = parcels->count;
        area += parcel->area;
        if (alt_kind_is_numbered(parcel->kind))
            lots[lot_count++] = (alt_keyed){r->station, parcels->count - 1};
        alt_arena_rewind(r->scratch, mark);
    }
    alt_sort(lots, lot_count);
    for (int32_t i = 0; i < lot_count; i++) parcels->items[lots[i].index].lot_number = i + 1;
    bool fills = fabs(area - alt_polygon_area(walks)) <= ALT_SNAP * alt_polygon_length(walks);
    return fills ? ALLOT_OK : ALLOT_FAILED;
}

allot_status alt_parcels_make(alt_worker *worker, const alt_division *division, allot_parcels **out)
{
    *out = NULL;
    const alt_mesh *mesh = division->mesh;
    ALT_ASSERT(alt_mesh_is_linked(mesh));
    size_t faces = 0, points = 0;
    for (int32_t f = 0; f < mesh->faces.count; f++) faces += alt_face_exists(mesh, f);
    for (int32_t e = 0; e < mesh->halves.count; e++) points += alt_face_of(mesh, e) >= 0;
    size_t rings = points / 3; // A sound ring has three edges at least.
    allot_parcels *parcels =
        alt_allocate(&worker->arena.allocator, sizeof *parcels + faces * sizeof(allot_parcel) +
                                                   points * (sizeof(alt_vec) + sizeof(double) + 1) +
                                                   rings * sizeof(int32_t));
    ALT_NEED(parcels);
    *parcels = (allot_parcels){.allocator = worker->arena.allocator, .style = division->style};
    memset(parcels->items, 0, faces * sizeof(allot_parcel));

    reader r = {.scratch = &worker->scratch, .division = division, .mesh = mesh};
    r.points = (alt_vec *)(parcels->items + faces);
    r.widths = (double *)(r.points + points);
    r.ends = (int32_t *)(r.widths + points);
    r.roles = (uint8_t *)(r.ends + rings);
    alt_mark mark = alt_arena_mark(r.scratch);
    allot_status status = read_parcels(&r, parcels);
    alt_arena_rewind(r.scratch, mark);
    if (status == ALLOT_OK) *out = parcels;
    else allot_parcels_free(parcels);
    return status;
}
