#include "terrain/parcels.h"

#include "geometry/index.h"
#include "parcel/parcels.h"

static bool covers(const allot_ground *ground, alt_vec p)
{
    return ground && alt_extent_meet(allot_ground_window(ground), (alt_extent){p, p});
}

void alt_parcel_set_ground(allot_parcel *parcel, const allot_ground *ground)
{
    enum { BOTH = ALLOT_KNOWN_HEIGHT | ALLOT_KNOWN_SLOPE };
    alt_vec centre = alt_polygon_centre(&parcel->outline);
    bool known = covers(ground, centre);
    parcel->height = known ? alt_hundredths(alt_ground_height(ground, centre)) : 0;
    parcel->slope = known ? alt_hundredths(alt_ground_slope(ground, centre)) : 0;
    parcel->known |= BOTH;
    if (!known) parcel->known ^= BOTH;
}

void alt_parcels_set_ground(allot_parcels *parcels, const allot_ground *ground)
{
    for (int32_t i = 0; ground && i < parcels->count; i++)
        alt_parcel_set_ground(&parcels->items[i], ground);
}

// Merges `face` with all the steep faces that can be reached from it, and takes them off `steep`.
static allot_status join_from(alt_mesh *mesh, int32_t face, bool *steep, alt_arena *scratch)
{
    alt_ints group = {0};
    ALT_NEED(ALT_PUSH(scratch, group, face));
    steep[face] = false;
    for (int32_t i = 0; i < group.count; i++)
        ALT_EACH_EDGE (c, mesh, group.items[i]) {
            int32_t beyond = alt_face_of(mesh, c.edge ^ 1);
            if (beyond < 0 || !steep[beyond]) continue;
            steep[beyond] = false;
            ALT_NEED(ALT_PUSH(scratch, group, beyond));
        }
    return group.count > 1 ? alt_mesh_merge(mesh, scratch, group.items, group.count) : ALLOT_OK;
}

allot_status alt_mark_steep(alt_mesh *mesh, alt_frame frame, const allot_ground *ground,
                            double slope_max, bool join, alt_arena *scratch)
{
    if (!ground || slope_max == INFINITY) return ALLOT_OK;
    int32_t count = mesh->faces.count;
    bool *steep = ALT_ZEROED(scratch, bool, count);
    ALT_NEED(steep);
    for (int32_t f = 0; f < count; f++) {
        if (!alt_face_exists(mesh, f)) continue;
        allot_kind kind = alt_tag_kind(mesh->faces.items[f].tag);
        // An undivided block is built on as a lot is.
        if (!alt_kind_is_numbered(kind) && kind != ALLOT_KIND_WHOLE) continue;
        alt_outline outline;
        ALT_TRY(alt_face_outline(scratch, mesh, f, &outline));
        alt_vec centre = alt_from_frame(frame, alt_polygon_centre(&outline.walks));
        steep[f] =
            covers(ground, centre) && alt_hundredths(alt_ground_slope(ground, centre)) > slope_max;
        if (steep[f])
            mesh->faces.items[f].tag = alt_parcel_tag(ALLOT_KIND_OPEN, ALLOT_USE_STEEP, 0);
    }
    for (int32_t f = 0; join && f < count; f++)
        if (steep[f]) ALT_TRY(join_from(mesh, f, steep, scratch));
    return ALLOT_OK;
}
