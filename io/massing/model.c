// Filling a model, and writing it.
#include "massing/model.h"

#include "base/values.h"

#include <cpl_conv.h>
#include <math.h>

#define MOST_LOTS (1 << 24) // A float holds no higher index exactly.

allot_status allot_io_model_new(allot_io *io, const allot_io_model_options *options,
                                allot_io_model **out)
{
    allot_io_model_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    *out = malloc(sizeof **out);
    if (!*out) return alt_io_finish(io, ALLOT_NO_MEMORY);
    **out = (allot_io_model){io, own.origin, ALT_NO_EXTENT, .merged = own.merged,
                             .has_window = own.window != NULL};
    if (own.window && alt_window_has_area(*own.window)) (*out)->box = *own.window;
    return ALLOT_OK;
}

void allot_io_model_free(allot_io_model *model)
{
    if (!model) return;
    for (int32_t i = 0; i < ALT_IO_MATERIALS; i++) {
        free(model->meshes[i].floats.items);
        free(model->meshes[i].corners.items);
    }
    allot_ground_free(model->ground);
    free(model->runs.items);
    free(model->ids.items);
    free(model);
}

allot_status alt_io_model_add_part(allot_io_model *model, int32_t material, int32_t lot,
                                   const allot_part *part)
{
    alt_io_mesh *mesh = &model->meshes[material];
    int64_t floats = alt_io_vertex_floats(&alt_io_materials[material]);
    if (mesh->corners.count + part->corner_count > INT32_MAX || lot >= MOST_LOTS)
        return alt_io_fail(model->io, ALLOT_TOO_LARGE, "the town is too large for one model");
    uint32_t first = (uint32_t)(mesh->floats.count / floats);
    alt_io_run run = {material,
                      lot,
                      first,
                      (uint32_t)part->vertex_count,
                      (uint32_t)mesh->corners.count,
                      (uint32_t)part->corner_count,
                      alt_io_stands_alone(model, material) ? 0 : first};
    if (!ALT_RESERVE(ALT_HEAP, mesh->floats, floats * part->vertex_count) ||
        !ALT_RESERVE(ALT_HEAP, mesh->corners, part->corner_count) ||
        !ALT_PUSH(ALT_HEAP, model->runs, run))
        return alt_io_finish(model->io, ALLOT_NO_MEMORY);
    for (const allot_vertex *v = part->vertices; v < part->vertices + part->vertex_count; v++) {
        model->box = alt_extent_join(model->box, (alt_extent){{v->x, v->y}, {v->x, v->y}});
        // In glTF, v runs down the picture.
        float all[] = {(float)(v->x - model->origin.x),
                       (float)v->z,
                       (float)(model->origin.y - v->y),
                       (float)lot,
                       v->u,
                       -v->v};
        for (int64_t i = 0; i < floats; i++) mesh->floats.items[mesh->floats.count++] = all[i];
    }
    for (int32_t i = 0; i < part->corner_count; i++)
        mesh->corners.items[mesh->corners.count++] = run.base + (uint32_t)part->corners[i];
    return ALLOT_OK;
}

allot_status allot_io_model_add_lot(void *model, int64_t index, const allot_massing *massing)
{
    (void)index;
    allot_io_model *m = model;
    if (!ALT_PUSH(ALT_HEAP, m->ids, massing->id)) return alt_io_finish(m->io, ALLOT_NO_MEMORY);
    for (const allot_part *part = massing->parts;
         part && part < massing->parts + massing->part_count; part++)
        ALT_TRY(alt_io_model_add_part(m, alt_io_material_of(part), m->ids.count - 1, part));
    return ALLOT_OK;
}

void alt_io_model_system(const allot_io_model *model, char out[256])
{
    OGRSpatialReferenceH system = model->io->plane.working;
    (void)snprintf(out, 256, "local");
    if (!system) return;
    alt_io_enter();
    const char *authority = OSRGetAuthorityName(system, NULL),
               *code = OSRGetAuthorityCode(system, NULL);
    char *text = NULL;
    if (authority && code) (void)snprintf(out, 256, "%s:%s", authority, code);
    else if (OSRExportToProj4(system, &text) == OGRERR_NONE) (void)snprintf(out, 256, "%s", text);
    CPLFree(text);
    alt_io_make_printable(out);
    alt_io_leave(model->io, ALLOT_OK);
}
