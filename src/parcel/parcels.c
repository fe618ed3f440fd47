#include "parcel/parcels.h"

#include "base/random.h"
#include "geometry/box.h"
#include "geometry/rings.h"

const char *allot_kind_name(allot_kind kind)
{
    static const char *const names[] = {"lot", "corner", "inner", "whole"};
    return (uint32_t)kind < ALT_COUNT(names) ? names[kind] : NULL;
}

const char *allot_role_name(allot_role role)
{
    static const char *const names[] = {"front", "side", "rear"};
    return (uint32_t)role < ALT_COUNT(names) ? names[role] : NULL;
}

const char *allot_flag_name(allot_flag flag)
{
    static const char *const names[] = {"small", "large", "narrow", "landlocked", "fallback"};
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

// The edge on the widest street, the longest on a tie; with no street, the longest.
static int32_t find_front(const reader *r, const int32_t *halves, int32_t count)
{
    int32_t front = 0;
    double widest = -1, longest = 0;
    for (int32_t i = 0; i < count; i++) {
        const allot_edge *street = street_of(r, halves[i]);
        double width = street ? street->width : -1;
        if (width < widest) continue;
        double length = alt_length(alt_along(r->mesh, halves[i]));
        if (width > widest || length > longest + ALT_TOUCH) {
            front = i;
            widest = width;
            longest = length;
        }
    }
    return front;
}

// A rear edge runs back along the front, to within 45 degrees.
static allot_role role_behind(alt_vec front, alt_vec edge)
{
    bool opposed = -alt_dot(front, edge) > fabs(alt_cross(front, edge)) * (1 + 1e-6);
    return opposed ? ALLOT_ROLE_REAR : ALLOT_ROLE_SIDE;
}

static void read_edges(reader *r, const int32_t *halves, int32_t count, allot_parcel *parcel)
{
    const alt_mesh *mesh = r->mesh;
    const alt_contour *contour = r->division->contour;
    // The front may be on a hole, though the outline cannot start there.
    int32_t front = halves[parcel->outline.ring_count > 1 ? find_front(r, halves, count) : 0];
    const allot_edge *main_street = street_of(r, front);
    alt_vec facing = main_street ? alt_along(mesh, front) : (alt_vec){0, 0};
    parcel->street_id = main_street ? main_street->street_id : 0;
    for (int32_t i = 0; i < count; i++) {
        const alt_vertex *v = &mesh->vertices.items[alt_origin(mesh, halves[i])];
        const allot_edge *street = street_of(r, halves[i]);
        alt_vec along = alt_along(mesh, halves[i]);
        *r->points++ =
            v->point == ALT_NONE ? alt_from_frame(contour->frame, v->at) : contour->world[v->point];
        *r->widths++ = street ? street->width : 0;
        *r->roles++ = (uint8_t)(street ? ALLOT_ROLE_FRONT : role_behind(facing, along));
        if (street) parcel->frontage += alt_length(along);
        int32_t beyond = alt_face_of(mesh, halves[i] ^ 1), mark = alt_face_of(mesh, halves[i]) + 1;
        if (beyond >= 0 && r->seen_from[beyond] != mark) {
            r->seen_from[beyond] = mark;
            parcel->neighbors++;
        }
    }
}

uint32_t alt_parcel_flags(const alt_division *d, const allot_parcel *parcel)
{
    uint32_t flags = d->flags;
    if (parcel->kind != ALLOT_KIND_LOT) return flags;
    if (alt_falls_short(parcel->area, d->area_min)) flags |= ALLOT_FLAG_SMALL;
    if (parcel->area > d->area_max * (1 + ALT_BOUND_ROUNDING)) flags |= ALLOT_FLAG_LARGE;
    if (alt_falls_short(parcel->width, d->width_min)) flags |= ALLOT_FLAG_NARROW;
    if (parcel->frontage == 0) flags |= ALLOT_FLAG_LANDLOCKED;
    return flags;
}

static allot_status read_parcel(reader *r, int32_t face, allot_parcel *parcel)
{
    alt_outline outline;
    ALT_TRY(alt_face_outline(r->scratch, r->mesh, face, &outline));
    bool sound;
    ALT_TRY(alt_face_is_sound(r->scratch, &outline.walks, &sound));
    if (!sound) return ALLOT_FAILED;
    alt_box box;
    ALT_TRY(alt_box_around(r->scratch, outline.walks.points, outline.walks.ring_ends[0], &box));
    alt_rings rings;
    ALT_TRY(rings_of(r, &outline, &rings));
    alt_rings_start_at(&rings, find_front(r, rings.order, rings.ends[0]));

    *parcel = (allot_parcel){.block_id = r->division->block_id,
                             .seed = alt_seed_short(r->mesh->faces.items[face].seed),
                             .outline = {r->points, r->ends, rings.count},
                             .street_widths = r->widths,
                             .edge_roles = r->roles,
                             .area = alt_polygon_area(&outline.walks),
                             .width = box.width,
                             .depth = box.length,
                             .kind = (allot_kind)r->mesh->faces.items[face].tag};
    for (int32_t i = 0; i < rings.count; i++) *r->ends++ = rings.ends[i];
    read_edges(r, rings.order, alt_point_count(&outline.walks), parcel);
    parcel->flags = alt_parcel_flags(r->division, parcel);
    return ALLOT_OK;
}

static allot_status read_parcels(reader *r, allot_parcels *parcels)
{
    const allot_polygon *walks = &r->division->contour->walks;
    alt_rings rings;
    ALT_TRY(alt_rings_from_walks(r->scratch, walks, &rings));
    r->pinched = rings.count != walks->ring_count;
    r->seen_from = ALT_ZEROED(r->scratch, int32_t, r->mesh->faces.count);
    ALT_NEED(r->seen_from);
    alt_mark mark = alt_arena_mark(r->scratch);
    double area = 0;
    for (int32_t f = 0; f < r->mesh->faces.count; f++) {
        if (!alt_face_exists(r->mesh, f)) continue;
        allot_parcel *parcel = &parcels->items[parcels->count++];
        ALT_TRY(read_parcel(r, f, parcel));
        parcel->id = parcels->count;
        area += parcel->area;
        alt_arena_rewind(r->scratch, mark);
    }
    bool fills = fabs(area - alt_polygon_area(walks)) <= ALT_SNAP * alt_polygon_length(walks);
    return fills ? ALLOT_OK : ALLOT_FAILED;
}

allot_status alt_parcels_make(alt_worker *worker, const alt_division *division, allot_parcels **out)
{
    *out = NULL;
    const alt_mesh *mesh = division->mesh;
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
