#include "parcel/parcels.h"

#include "base/assert.h"
#include "base/random.h"
#include "base/sort.h"
#include "geometry/rings.h"
#include "parcel/stations.h"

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

// The rings' `order` is of half-edges.
static allot_status rings_of(const reader *r, const alt_outline *outline, alt_rings *rings)
{
    const allot_polygon *walks = &outline->walks;
    int32_t count = alt_point_count(walks);
    if (r->pinched || passes_a_vertex_twice(r->mesh, outline)) {
        ALT_TRY(alt_rings_from_walks(r->scratch, walks, rings));
        for (int32_t i = 0; i < count; i++) rings->order[i] = outline->halves[rings->order[i]];
        return ALLOT_OK;
    }
    *rings = (alt_rings){ALT_COPY(r->scratch, int32_t, outline->halves, count),
                         ALT_COPY(r->scratch, int32_t, walks->ring_ends, walks->ring_count),
                         walks->ring_count};
    return rings->order && rings->ends ? ALLOT_OK : ALLOT_NO_MEMORY;
}

// A parcel's rings in the mesh's axes, with their streets as measures.h takes them.
typedef struct {
    allot_polygon rings;
    alt_vec *points;
    double *widths;
} edge_list;

static void list_edges(const reader *r, const int32_t *halves, int32_t count, edge_list *list)
{
    for (int32_t i = 0; i < count; i++) {
        const allot_edge *street = street_of(r, halves[i]);
        list->points[i] = alt_start(r->mesh, halves[i]);
        list->widths[i] = street ? alt_max(street->width, ALT_TOUCH) : 0;
    }
}

static allot_status flag_breaches(const reader *r, const edge_list *list, allot_parcel *parcel)
{
    parcel->flags = r->division->flags;
    if (parcel->kind != ALLOT_KIND_LOT) return ALLOT_OK;
    const alt_standard *standard = &r->division->standard;
    alt_lot_measures m =
        alt_lot_measures_of_box(parcel->area, parcel->frontage, parcel->width, parcel->depth);
    ALT_TRY(alt_lot_measure_front(r->scratch, standard, &list->rings, list->widths, &m));
    parcel->flags |= alt_standard_flags(standard, &m);
    return ALLOT_OK;
}

// Turns the outer ring so that it starts with its front, measures the edges, and sets the flags.
static allot_status measure_edges(reader *r, alt_rings *rings, allot_parcel *parcel)
{
    int32_t count = rings->ends[rings->count - 1], outer = rings->ends[0];
    edge_list list = {.points = ALT_NEW(r->scratch, alt_vec, count),
                      .widths = ALT_NEW(r->scratch, double, count)};
    ALT_NEED(list.points && list.widths);
    list.rings = (allot_polygon){list.points, rings->ends, rings->count};
    list_edges(r, rings->order, count, &list);
    int32_t front = alt_parcel_front(&list.rings, list.widths, outer);
    if (front > 0) {
        alt_rings_start_at(rings, front);
        list_edges(r, rings->order, outer, &list);
    }
    // The front may be on a hole, though the outline cannot start there.
    front = rings->count > 1 ? alt_parcel_front(&list.rings, list.widths, count) : 0;
    const allot_edge *street = street_of(r, rings->order[front]);
    parcel->street_id = street ? street->street_id : 0;
    ALT_TRY(
        alt_parcel_measure_edges(r->scratch, &list.rings, list.widths, front, r->roles, parcel));
    return flag_breaches(r, &list, parcel);
}

// Also counts the neighbours, and finds the station.
static void write_outline(reader *r, const alt_rings *rings, allot_parcel *parcel)
{
    const alt_mesh *mesh = r->mesh;
    const alt_division *d = r->division;
    const alt_contour *contour = d->contour;
    parcel->outline = (allot_polygon){r->points, r->ends, rings->count};
    parcel->street_widths = r->widths;
    parcel->edge_roles = r->roles;
    int32_t count = rings->ends[rings->count - 1];
    r->roles += count;
    r->station = INFINITY;
    for (int32_t i = 0; i < rings->count; i++) *r->ends++ = rings->ends[i];
    for (int32_t i = 0; i < count; i++) {
        int32_t e = rings->order[i];
        const alt_vertex *v = &mesh->vertices.items[alt_origin(mesh, e)];
        const allot_edge *street = street_of(r, e);
        *r->points++ =
            v->point == ALT_NONE ? alt_from_frame(contour->frame, v->at) : contour->world[v->point];
        *r->widths++ = street ? street->width : 0;
        int32_t edge = d->contour_edges ? d->contour_edges[e] : alt_side_of(mesh, e);
        if (street && edge != ALT_NONE)
            r->station = alt_min(r->station, alt_station(r->stations, edge, v->at));
        int32_t beyond = alt_face_of(mesh, e ^ 1), mark = alt_face_of(mesh, e) + 1;
        if (beyond >= 0 && r->seen_from[beyond] != mark &&
            mesh->faces.items[beyond].tag != ALT_TAG_PAVED) {
            r->seen_from[beyond] = mark;
            parcel->neighbors++;
        }
    }
}

static allot_status read_parcel(reader *r, int32_t face, allot_parcel *parcel)
{
    alt_outline outline;
    ALT_TRY(alt_face_outline(r->scratch, r->mesh, face, &outline));
    bool sound;
    ALT_TRY(alt_face_is_sound(r->scratch, &outline.walks, &sound));
    if (!sound) return ALLOT_FAILED;
    int32_t tag = r->mesh->faces.items[face].tag;
    *parcel = (allot_parcel){.block_id = r->division->block_id,
                             .seed = alt_seed_short(r->mesh->faces.items[face].seed),
                             .kind = alt_tag_kind(tag),
                             .use = alt_tag_use(tag),
                             .lot_type = (int16_t)alt_tag_lot_type(tag)};
    alt_rings rings;
    ALT_TRY(rings_of(r, &outline, &rings));
    ALT_TRY(alt_parcel_measure_shape(r->scratch, &outline.walks, parcel));
    ALT_TRY(measure_edges(r, &rings, parcel));
    write_outline(r, &rings, parcel);
    return ALLOT_OK;
}

static allot_status read_parcels(reader *r, allot_parcels *parcels)
{
    const allot_polygon *walks = &r->division->contour->walks;
    alt_rings rings;
    ALT_TRY(alt_rings_from_walks(r->scratch, walks, &rings));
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
