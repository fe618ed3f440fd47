#include "base/system.h"

#include "base/context.h"
#include "geometry/vector.h"

#include <cpl_conv.h>

void alt_io_system_free(OGRSpatialReferenceH system)
{
    if (system) OSRRelease(system);
}

bool alt_io_system_on_earth(OGRSpatialReferenceH system)
{
    const char *name = system ? OSRGetName(system) : NULL;
    if (!system || (name && STARTS_WITH_CI(name, "Undefined"))) return false;
    return OSRIsProjected(system) || OSRIsGeographic(system);
}

OGRSpatialReferenceH alt_io_system_copy(OGRSpatialReferenceH system)
{
    if (!alt_io_system_on_earth(system)) return NULL;
    OGRSpatialReferenceH copy = OSRClone(system);
    OSRSetAxisMappingStrategy(copy, OAMS_TRADITIONAL_GIS_ORDER);
    return copy;
}

OGRSpatialReferenceH alt_io_system_degrees(void)
{
    OGRSpatialReferenceH system = OSRNewSpatialReference(NULL);
    OSRSetWellKnownGeogCS(system, "WGS84");
    OSRSetAxisMappingStrategy(system, OAMS_TRADITIONAL_GIS_ORDER);
    return system;
}

bool alt_io_system_identify(OGRSpatialReferenceH *system)
{
    const char *authority = OSRGetAuthorityName(*system, NULL);
    if (authority && EQUAL(authority, "EPSG")) return true;
    int count = 0, *confidence = NULL;
    OGRSpatialReferenceH *matches = OSRFindMatches(*system, NULL, &count, &confidence);
    authority = count > 0 && confidence[0] >= 90 ? OSRGetAuthorityName(matches[0], NULL) : NULL;
    bool found = authority && EQUAL(authority, "EPSG");
    if (found) {
        OSRRelease(*system);
        *system = alt_io_system_copy(matches[0]);
    }
    OSRFreeSRSArray(matches);
    CPLFree(confidence);
    return found;
}

bool alt_io_transform_between(OGRSpatialReferenceH from, OGRSpatialReferenceH to,
                              alt_io_transform *transform)
{
    if (OSRIsSame(from, to)) return true;
    transform->handle = OCTNewCoordinateTransformation(from, to);
    return transform->handle != NULL;
}

void alt_io_transform_apply(const alt_io_transform *transform, allot_point *points, int32_t count)
{
    enum { BATCH = 256 };
    bool shifts = transform->shift.x != 0 || transform->shift.y != 0;
    if (!transform->handle && transform->scale == 1 && !transform->swap && transform->unit == 0 &&
        !shifts)
        return;
    double unit = transform->unit != 0 ? transform->unit : 1;
    for (int32_t done = 0; done < count; done += BATCH) {
        double x[BATCH], y[BATCH];
        int sound[BATCH], n = ALT_MIN(BATCH, count - done);
        allot_point *p = points + done;
        for (int i = 0; i < n; i++) {
            x[i] = transform->scale * (transform->swap ? p[i].y : p[i].x);
            y[i] = transform->scale * (transform->swap ? p[i].x : p[i].y);
            sound[i] = !transform->handle;
        }
        if (transform->handle) OCTTransformEx(transform->handle, n, x, y, NULL, sound);
        for (int i = 0; i < n; i++) {
            if (transform->unwraps) x[i] += 360 * round((transform->longitude - x[i]) / 360);
            p[i] = sound[i] ? (allot_point){x[i] / unit, y[i] / unit}
                            : (allot_point){INFINITY, INFINITY};
            if (shifts) p[i] = alt_add(p[i], transform->shift);
        }
    }
}

void alt_io_transform_free(alt_io_transform *transform)
{
    if (transform->handle) OCTDestroyCoordinateTransformation(transform->handle);
    transform->handle = NULL;
}

bool alt_io_to_degrees(OGRSpatialReferenceH system, allot_point *points, int32_t count)
{
    OGRSpatialReferenceH geographic = OSRCloneGeogCS(system);
    if (!geographic) return false;
    OSRSetAxisMappingStrategy(geographic, OAMS_TRADITIONAL_GIS_ORDER);
    alt_io_transform transform = {.scale = 1};
    bool connected = alt_io_transform_between(system, geographic, &transform);
    alt_io_transform_apply(&transform, points, count);
    alt_io_transform_free(&transform);
    double unit = OSRGetAngularUnits(geographic, NULL) * 180 / ALT_PI;
    for (int32_t i = 0; i < count; i++)
        points[i] = (allot_point){points[i].x * unit + OSRGetPrimeMeridian(geographic, NULL),
                                  points[i].y * unit};
    alt_io_system_free(geographic);
    return connected;
}
