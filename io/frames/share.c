// What lets several jobs, or a job and its caller, work in one plane.
#include "frames/share.h"

#include "allot_io.h"

#include <cpl_conv.h>

const char *alt_io_system_text(alt_arena *arena, OGRSpatialReferenceH system)
{
    static const char *const options[] = {"FORMAT=WKT2_2019", NULL};
    if (!system) return "local";
    char *wkt = NULL;
    bool made = OSRExportToWktEx(system, &wkt, options) == OGRERR_NONE;
    const char *copy = made ? alt_arena_text(arena, wkt) : NULL;
    CPLFree(wkt);
    return copy;
}

allot_status allot_io_working_crs(allot_io *io, const char **out)
{
    *out = NULL;
    if (!io->plane.fixed) return alt_io_fail(io, ALLOT_BAD_ARGUMENT, "nothing has been read yet");
    alt_io_enter();
    *out = alt_io_system_text(&io->arena, io->plane.working);
    return alt_io_leave(io, *out ? ALLOT_OK : ALLOT_NO_MEMORY);
}

static allot_status place(allot_io *io, allot_point *points, int32_t count)
{
    alt_io_coordinates coordinates = {.path = "the points", .system = io->plane.input};
    alt_io_transform transform;
    ALT_TRY(alt_io_transform_in(io, &coordinates, &transform));
    transform.swap = io->plane.swapped;
    alt_io_transform_apply(&transform, points, count);
    bool near = true;
    for (int32_t i = 0; i < count; i++)
        near &= alt_io_plane_holds(&io->plane, &transform, points[i]);
    alt_io_transform_free(&transform);
    if (near) return ALLOT_OK;
    return alt_io_fail(io, ALLOT_BAD_GEOMETRY, "a point is over 500 km from the town's middle");
}

allot_status allot_io_place_points(allot_io *io, allot_point *points, int32_t count)
{
    if (!io->plane.fixed) return alt_io_fail(io, ALLOT_BAD_ARGUMENT, "nothing has been read yet");
    alt_io_enter();
    return alt_io_leave(io, place(io, points, count));
}

void allot_io_offset_parcel_ids(allot_io *io, int64_t offset)
{
    io->parcel_id_offset = offset;
}
