// Wavefront OBJ. Objects are as in glTF, and the faces of a lot are in the group parcel_ID.
#include "massing/model.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    const allot_io_model *model;
    FILE *file;
    int64_t vertices, places; // How many `v` and `vt` lines there have been.
    int32_t material, lot;    // Of the last run in this object, or NONE.
} writer;

enum { NONE = -2 };

// printf() would follow the locale, and take most of the time.
static char *put_integer(char *to, int64_t value, int32_t least_digits)
{
    char digits[24];
    int32_t count = 0;
    for (; value > 0 || count < least_digits; value /= 10)
        digits[count++] = (char)('0' + value % 10);
    while (count > 0) *to++ = digits[--count];
    return to;
}

static char *put_number(char *to, double value)
{
    int64_t parts = llround(fabs(value) * 1e4);
    *to++ = ' ';
    if (value < 0 && parts > 0) *to++ = '-';
    to = put_integer(to, parts / 10000, 1);
    *to++ = '.';
    to = put_integer(to, parts % 10000, 4);
    while (to[-1] == '0') to--;
    return to - (to[-1] == '.');
}

static void put_numbers(FILE *file, const char *word, const double *values, int32_t count)
{
    char line[128], *to = line;
    while (*word) *to++ = *word++;
    for (int32_t i = 0; i < count; i++) to = put_number(to, values[i]);
    *to++ = '\n';
    (void)fwrite(line, 1, (size_t)(to - line), file);
}

static void put_run(writer *w, alt_io_run run)
{
    const alt_io_material *material = &alt_io_materials[run.material];
    const alt_io_mesh *mesh = &w->model->meshes[run.material];
    if (run.lot != w->lot && run.lot >= 0)
        (void)fprintf(w->file, "g parcel_%" PRId64 "\n", w->model->ids.items[run.lot]);
    if (run.material != w->material) (void)fprintf(w->file, "usemtl %s\n", material->name);
    w->lot = run.lot;
    w->material = run.material;
    int64_t floats = alt_io_vertex_floats(material);
    const float *v = mesh->floats.items + floats * run.first_vertex;
    for (uint32_t i = 0; i < run.vertex_count; i++, v += floats) {
        put_numbers(w->file, "v", (double[]){v[0], v[1], v[2]}, 3);
        if (material->windows) put_numbers(w->file, "vt", (double[]){v[4], -v[5]}, 2);
    }
    for (uint32_t i = 0; i < run.corner_count; i += 3) {
        char line[160] = "f", *to = line + 1;
        for (uint32_t k = i; k < i + 3; k++) {
            int64_t corner = mesh->corners.items[run.first_corner + k] - run.base + 1;
            *to++ = ' ';
            to = put_integer(to, w->vertices + corner, 1);
            if (!material->windows) continue;
            *to++ = '/';
            to = put_integer(to, w->places + corner, 1);
        }
        *to++ = '\n';
        (void)fwrite(line, 1, (size_t)(to - line), w->file);
    }
    w->vertices += run.vertex_count;
    if (material->windows) w->places += run.vertex_count;
}

static allot_status put_object(writer *w, alt_io_object object)
{
    const allot_io_model *model = w->model;
    w->material = w->lot = NONE;
    for (int64_t i = 0; i < model->runs.count && !ferror(w->file); i++) {
        alt_io_run run = model->runs.items[i];
        if (alt_io_materials[run.material].object != object) continue;
        ALT_TRY(alt_io_check_cancel(model->io));
        if (alt_io_stands_alone(model, run.material) && run.lot != w->lot) {
            (void)fprintf(w->file, "o building_%" PRId64 "\n", model->ids.items[run.lot]);
            w->material = NONE;
        } else if (w->material == NONE) {
            (void)fprintf(w->file, "o %s\n", alt_io_object_names[object]);
        }
        put_run(w, run);
    }
    return ALLOT_OK;
}

allot_status alt_io_write_obj(const allot_io_model *model, FILE *file, const char *library)
{
    char system[256];
    alt_io_model_system(model, system);
    (void)fprintf(file, "# allot %s: metres; x is east, y up and z south\n# crs %s\n",
                  allot_version(), system);
    put_numbers(file, "# origin", (double[]){model->origin.x, model->origin.y}, 2);
    (void)fprintf(file, "mtllib %s\n", library);
    writer w = {.model = model, .file = file};
    for (alt_io_object object = 0; object < ALT_IO_OBJECTS; object++)
        ALT_TRY(put_object(&w, object));
    return ALLOT_OK;
}

void alt_io_write_mtl(FILE *file, const char *picture)
{
    for (const alt_io_material *m = alt_io_materials; m < alt_io_materials + ALT_IO_MATERIALS;
         m++) {
        (void)fprintf(file, "newmtl %s\nillum 1\n", m->name);
        double color[] = {(m->color >> 16) / 255.0, (m->color >> 8 & 255) / 255.0,
                          (m->color & 255) / 255.0};
        put_numbers(file, "Kd", color, 3);
        if (m->windows) (void)fprintf(file, "map_Kd %s\n", picture);
    }
}
