// Filling a model, and writing it.
#include "massing/model.h"

#include "base/values.h"
#include "write/output.h"

#include <cpl_conv.h>
#include <errno.h>
#include <math.h>

#define MOST_LOTS (1 << 24) // A float holds no higher index exactly.

allot_status allot_io_model_new(allot_io *io, const allot_io_model_options *options,
                                allot_io_model **out)
{
    allot_io_model_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    *out = malloc(sizeof **out);
    if (!*out) return alt_io_finish(io, ALLOT_NO_MEMORY);
    **out = (allot_io_model){
        io, own.origin, {INFINITY, INFINITY}, {-INFINITY, -INFINITY}, .merged = own.merged};
    return ALLOT_OK;
}

void allot_io_model_free(allot_io_model *model)
{
    if (!model) return;
    for (int32_t i = 0; i < ALT_IO_MATERIALS; i++) {
        free(model->meshes[i].floats.items);
        free(model->meshes[i].corners.items);
    }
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
        if (v->x < model->low.x) model->low.x = v->x;
        if (v->y < model->low.y) model->low.y = v->y;
        if (v->x > model->high.x) model->high.x = v->x;
        if (v->y > model->high.y) model->high.y = v->y;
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

allot_status allot_io_model_glb(const allot_io_model *model, void **bytes, size_t *size)
{
    char *made = NULL;
    *bytes = NULL;
    FILE *file = open_memstream(&made, size);
    if (!file) return alt_io_finish(model->io, ALLOT_NO_MEMORY);
    allot_status status = alt_io_write_glb(model, file);
    bool failed = ferror(file);
    if ((fclose(file) != 0 || failed) && status == ALLOT_OK) status = ALLOT_NO_MEMORY;
    if (status == ALLOT_OK) *bytes = made;
    else free(made);
    return alt_io_finish(model->io, status);
}

bool allot_io_is_model_path(const char *path)
{
    return alt_io_ends_with(path, ".glb") || alt_io_ends_with(path, ".obj");
}

static allot_status create(allot_io_output *output, const char *name, FILE **out)
{
    const char *path = alt_arena_print(&output->arena, "%s/%s", output->folder, name);
    ALT_NEED(path);
    *out = fopen(path, "wb");
    return *out ? ALLOT_OK : alt_io_fail_output(output, errno);
}

static allot_status finish(allot_io_output *output, FILE *file, allot_status status)
{
    int error = ferror(file) ? errno : 0;
    if (fclose(file) != 0) error = errno;
    return status == ALLOT_OK && error ? alt_io_fail_output(output, error) : status;
}

static allot_status write_with_materials(const allot_io_model *model, allot_io_output *output)
{
    const char *dot = strrchr(output->name, '.');
    char *stem =
        alt_arena_print(&output->arena, "%.*s", dot ? (int)(dot - output->name) : 0, output->name);
    ALT_NEED(stem);
    // Readers take a space, or a #, for the end of the name.
    for (char *c = stem; *c; c++)
        if ((unsigned char)*c <= ' ' || *c == '#') *c = '_';
    const char *library = alt_arena_print(&output->arena, "%s.mtl", stem);
    const char *picture = alt_arena_print(&output->arena, "%s-wall.png", stem);
    ALT_NEED(library && picture);
    FILE *file;
    ALT_TRY(create(output, output->name, &file));
    ALT_TRY(finish(output, file, alt_io_write_obj(model, file, library)));
    ALT_TRY(create(output, library, &file));
    alt_io_write_mtl(file, picture);
    ALT_TRY(finish(output, file, ALLOT_OK));
    ALT_TRY(create(output, picture, &file));
    alt_io_buffer png = {0};
    allot_status status = alt_io_wall_picture(&png);
    if (status == ALLOT_OK) (void)fwrite(png.items, 1, (size_t)png.count, file);
    free(png.items);
    return finish(output, file, status);
}

static allot_status write_model(const allot_io_model *model, allot_io_output *output)
{
    if (alt_io_ends_with(output->shown, ".obj")) return write_with_materials(model, output);
    if (!alt_io_ends_with(output->shown, ".glb"))
        return alt_io_fail(model->io, ALLOT_BAD_OPTION, "%s: the name must end in .glb or .obj",
                           output->shown);
    FILE *file;
    ALT_TRY(create(output, output->name, &file));
    return finish(output, file, alt_io_write_glb(model, file));
}

allot_status allot_io_model_write(const allot_io_model *model, allot_io_output *output)
{
    ALT_TRY(alt_io_finish(model->io, write_model(model, output)));
    return allot_io_output_commit(output);
}
