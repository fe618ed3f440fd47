// A model as a file, or as bytes in memory.
#include "base/os.h"
#include "base/values.h"
#include "massing/model.h"
#include "write/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

allot_status allot_io_model_glb(const allot_io_model *model, void **bytes, size_t *size)
{
    alt_io_glb_sink made = {0};
    allot_status status = alt_io_write_glb(model, &made);
    *bytes = status == ALLOT_OK ? made.bytes : NULL;
    *size = status == ALLOT_OK ? made.size : 0;
    if (status != ALLOT_OK) free(made.bytes);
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
    *out = alt_os_open(path, "wb");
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
        return alt_io_fail_code(model->io, ALLOT_CODE_UNKNOWN_FORMAT,
                                "%s: the name must end in .glb or .obj", output->shown);
    FILE *file;
    ALT_TRY(create(output, output->name, &file));
    return finish(output, file, alt_io_write_glb(model, &(alt_io_glb_sink){.file = file}));
}

allot_status allot_io_model_write(const allot_io_model *model, allot_io_output *output)
{
    ALT_TRY(alt_io_finish(model->io, write_model(model, output)));
    return allot_io_output_commit(output);
}
