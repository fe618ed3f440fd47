// Fits the parcels that a block keeps to its outline, and measures them.
#include "city/kept.h"

#include "base/random.h"
#include "city/refit.h"
#include "params/layout.h"
#include "params/lots.h"
#include "parcel/parcels.h"
#include "subdivide/alleys.h"

#include <string.h>

// A piece is a scrap if it is less than this share of its parcel, and also less than the least
// lot. So a street that shaves a parcel leaves no sliver, and one that halves it leaves two.
#define SCRAP_SHARE 0.2
// Whatever the least lot is, pieces under this many square metres may count as scraps.
#define USELESS_AREA 50.0

// A parcel whose centre moves less than this many metres is on the same ground.
#define STAYED 0.5

// A layout's parcels were made to the layout's bound, and not to those of house lots.
alt_standard alt_kept_standard(const allot_city *city, const allot_params *params,
                               const char *style)
{
    if (style && strcmp(style, "layout") == 0) {
        alt_standard standard = ALT_NO_STANDARD;
        standard.area_min = alt_layout_settings_of(allot_city_site_params(city)).area_min;
        return standard;
    }
    alt_lot_settings lots;
    alt_lot_settings_of(params, allot_city_params(city, ALLOT_SCOPE_LOTS), &lots);
    return lots.standard;
}

allot_status alt_list_alley_land(alt_worker *worker, const alt_block *record,
                                 const allot_polygon *outline, alt_carried_list *out)
{
    if (record->shown.alleys.lines.ring_count == 0) return ALLOT_OK;
    allot_polygon *parcels = ALT_NEW(&worker->arena, allot_polygon, record->count);
    ALT_NEED(parcels);
    for (int32_t i = 0; i < record->count; i++) parcels[i] = record->parcels[i].parcel.outline;
    alt_land land;
    ALT_TRY(alt_alley_land(worker, outline, parcels, record->count, &land));
    for (int32_t i = 0; i < land.count; i++) {
        allot_polygon piece = alt_border_polygon(&land.items[i]);
        // Not the cracks that rounding leaves along the kerb.
        if (alt_polygon_area(&piece) > ALT_SNAP * alt_polygon_length(&piece))
            ALT_NEED(ALT_PUSH(&worker->arena, *out, (alt_carried){NULL, piece}));
    }
    return ALLOT_OK;
}

static allot_status fit(alt_worker *worker, const alt_carriage *c, double area_min, alt_mesh *mesh)
{
    alt_tile *tiles = ALT_NEW(&worker->arena, alt_tile, c->count);
    ALT_NEED(tiles);
    for (int32_t i = 0; i < c->count; i++) {
        const alt_carried *p = &c->parcels[i];
        double scrap =
            alt_min(SCRAP_SHARE * alt_polygon_area(&p->outline), alt_max(area_min, USELESS_AREA));
        tiles[i] = (alt_tile){p->outline, scrap, !p->was || p->was->state & ALLOT_CITY_LOCKED};
    }
    return alt_refit_tiles(worker, &(alt_refit){c->block->outline, tiles, c->count, c->dividers},
                           mesh);
}

// Lists the faces' tiles, and tags the faces with their kinds instead. `*out` is NULL if the
// land is bare.
static allot_status read_sources(alt_arena *arena, const alt_carriage *c, alt_mesh *mesh,
                                 int32_t **out)
{
    ALT_NEED(*out = ALT_NEW(arena, int32_t, mesh->faces.count));
    for (int32_t f = 0, count = 0; f < mesh->faces.count; f++) {
        alt_face *face = &mesh->faces.items[f];
        if (!alt_face_exists(mesh, f)) continue;
        if (face->tag == ALT_NONE) {
            *out = NULL;
            return ALLOT_OK;
        }
        if (!c->parcels[face->tag].was) {
            face->tag = ALT_TAG_PAVED;
            continue;
        }
        const allot_parcel *was = c->parcels[face->tag].was->parcel;
        (*out)[count++] = face->tag;
        face->seed = alt_seed_child((uint64_t)was->seed, (uint64_t)count);
        face->tag = alt_parcel_tag(was->kind, was->use, was->lot_type);
    }
    return ALLOT_OK;
}

static void keep_site_measures(allot_parcel *parcel, const allot_parcel *was)
{
    parcel->known = was->known;
    parcel->height = was->height;
    parcel->slope = was->slope;
    parcel->walk = was->walk;
}

// A parcel is flagged for a bound that it has ceased to keep. One that never kept it, as a
// surveyed parcel need not, is not blamed for it now.
static allot_status make_record(const allot_city *city, alt_worker *worker, const alt_carriage *c,
                                const alt_division *division, allot_parcels *parcels,
                                const int32_t *sources, uint32_t state, alt_block **out)
{
    allot_city_parcel *shown = ALT_NEW(&worker->arena, allot_city_parcel, parcels->count);
    ALT_NEED(shown);
    for (int32_t i = 0; i < parcels->count; i++) {
        allot_parcel *parcel = &parcels->items[i];
        const allot_parcel *was = c->parcels[sources[i]].was->parcel;
        alt_lot_verdict before;
        ALT_TRY(alt_parcel_judge(&worker->scratch, &division->standard, was, &before));
        uint32_t excused = before.flags & ~was->flags;
        parcel->flags &= ~excused | ALLOT_FLAG_LANDLOCKED;
        parcel->flags |= was->flags & ALLOT_FLAG_FALLBACK;
        parcel->id = 0;
        shown[i] = alt_parcel_shown(parcel);
        if (alt_distance(shown[i].centre, c->parcels[sources[i]].was->centre) <= STAYED)
            keep_site_measures(parcel, was);
    }
    allot_city_block block = {c->block, c->style, parcels->count, state, c->alleys};
    ALT_NEED(*out = alt_block_make(&city->allocator, &worker->scratch, block, shown));
    return ALLOT_OK;
}

allot_status alt_block_of_mesh(const allot_city *city, alt_worker *worker,
                               const alt_carriage *carriage, alt_mesh *mesh, uint32_t state,
                               alt_block **out, int32_t **sources)
{
    *out = NULL;
    const allot_block *block = carriage->block;
    // In map coordinates, so that the vertices which stay do so bit for bit.
    alt_contour contour = {block->outline, block->outline.points, .frame = {{0, 0}, {1, 0}}};
    alt_division division = {.mesh = mesh, .contour = &contour, .sides = block->edges};
    division.standard = alt_kept_standard(city, block->params, carriage->style);
    ALT_TRY(read_sources(&worker->arena, carriage, mesh, sources));
    if (!*sources) return ALLOT_OK;
    allot_parcels *parcels;
    allot_status status = alt_parcels_make(worker, &division, &parcels);
    if (status == ALLOT_OK && parcels->count > 0)
        status = make_record(city, worker, carriage, &division, parcels, *sources, state, out);
    allot_parcels_free(parcels);
    return status;
}

allot_status alt_block_carry(const allot_city *city, alt_worker *worker,
                             const alt_carriage *carriage, uint32_t state, alt_block **out,
                             int32_t **sources)
{
    *out = NULL;
    if (carriage->count == 0) return ALLOT_OK;
    alt_mesh mesh;
    ALT_TRY(fit(worker, carriage,
                alt_kept_standard(city, carriage->block->params, carriage->style).area_min, &mesh));
    return alt_block_of_mesh(city, worker, carriage, &mesh, state, out, sources);
}
