// model.h: triangles sorted by material, ready for either format.
#pragma once
#include "allot_io.h"
#include "base/job.h"
#include "geometry/index.h"

#include <stdio.h>

// The objects of a model. Unless it is merged, each building is one of its own.
typedef enum {
    ALT_IO_GROUND,
    ALT_IO_STREETS,
    ALT_IO_LOTS,
    ALT_IO_TREES,
    ALT_IO_BUILDINGS,
    ALT_IO_OBJECTS
} alt_io_object;

typedef struct {
    const char *name;
    uint32_t color; // 0xRRGGBB, in sRGB.
    alt_io_object object;
    bool windows; // Its colour is multiplied by the picture of a wall.
} alt_io_material;

enum { ALT_IO_MATERIALS = 26 };
extern const alt_io_material alt_io_materials[ALT_IO_MATERIALS];
extern const char *const alt_io_object_names[ALT_IO_OBJECTS];

// A vertex is x, y, z; on a lot, then the lot's index; with windows, then u and v.
int32_t alt_io_vertex_floats(const alt_io_material *material);

typedef struct {
    ALT_LIST(float) floats;
    ALT_LIST(uint32_t) corners;
} alt_io_mesh;

// What one part added to a material's mesh. The runs of a lot follow each other.
typedef struct {
    int32_t material, lot; // The lot is -1 for streets and the ground.
    uint32_t first_vertex, vertex_count, first_corner, corner_count;
    uint32_t base; // What its corners call its first vertex.
} alt_io_run;

struct allot_io_model {
    allot_io *io;
    allot_point origin;
    alt_extent box;
    bool merged;
    alt_io_mesh meshes[ALT_IO_MATERIALS];
    ALT_LIST(alt_io_run) runs;
    ALT_LIST(int64_t) ids;
    allot_ground *ground; // May be NULL.
    bool has_window;      // So only lots make `box` grow.
};

static inline bool alt_io_stands_alone(const allot_io_model *model, int32_t material)
{
    return !model->merged && alt_io_materials[material].object == ALT_IO_BUILDINGS;
}

// model.c

// `lot` indexes `ids`, or is -1.
allot_status alt_io_model_add_part(allot_io_model *model, int32_t material, int32_t lot,
                                   const allot_part *part);
// The system that the origin is in, as an authority's code or a PROJ string; or "local".
void alt_io_model_system(const allot_io_model *model, char out[256]);

// materials.c

int32_t alt_io_material_of(const allot_part *part);
// One bay of one storey, as PNG.
allot_status alt_io_wall_picture(alt_io_buffer *out);

// glb.c and obj.c. The caller checks the files for errors.

// A file, or else memory that is taken for it. Give `bytes` to free(), also after a failure.
typedef struct {
    FILE *file;
    char *bytes;
    size_t size;
} alt_io_glb_sink;

allot_status alt_io_write_glb(const allot_io_model *model, alt_io_glb_sink *to);
allot_status alt_io_write_obj(const allot_io_model *model, FILE *file, const char *library);
void alt_io_write_mtl(FILE *file, const char *picture);
