// Binary glTF 2.0. Each material has one view of vertices and one of corners, which its primitives
// share. There are no normals, so readers shade each face flat, as the format asks of them.
#include "massing/model.h"

#include <inttypes.h>
#include <jansson.h>
#include <math.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "glTF is little-endian, and is written as it lies in memory");

enum { FLOAT = 5126, UNSIGNED_INT = 5125, VERTICES = 34962, CORNERS = 34963 };
enum { LINEAR = 9729, MIPMAPS = 9987 };

typedef struct {
    const allot_io_model *model;
    json_t *views, *accessors, *materials, *meshes, *nodes, *roots;
    int32_t view_of[ALT_IO_MATERIALS], material_of[ALT_IO_MATERIALS];
    int64_t length;        // Of the binary chunk so far.
    alt_io_buffer picture; // Empty if there are no walls.
    bool failed;
} document;

// Takes `item` over, and returns its index.
static int32_t append(document *d, json_t *array, json_t *item)
{
    d->failed |= json_array_append_new(array, item) != 0;
    return (int32_t)json_array_size(array) - 1;
}

static void set(document *d, json_t *object, const char *key, json_t *value)
{
    d->failed |= json_object_set_new(object, key, value) != 0;
}

static int32_t add_view(document *d, int64_t length, int32_t target, int32_t stride)
{
    json_t *view = json_pack("{s:i,s:I,s:I}", "buffer", 0, "byteOffset", (json_int_t)d->length,
                             "byteLength", (json_int_t)length);
    if (target) set(d, view, "target", json_integer(target));
    if (stride) set(d, view, "byteStride", json_integer(stride));
    d->length += length;
    return append(d, d->views, view);
}

static double linear(uint32_t channel)
{
    double c = (channel & 255) / 255.0;
    return round(1e4 * (c <= 0.04045 ? c / 12.92 : pow((c + 0.055) / 1.055, 2.4))) / 1e4;
}

static void add_material(document *d, int32_t index)
{
    const alt_io_material *m = &alt_io_materials[index];
    const alt_io_mesh *mesh = &d->model->meshes[index];
    d->view_of[index] =
        add_view(d, 4LL * mesh->floats.count, VERTICES, 4 * alt_io_vertex_floats(m));
    add_view(d, 4LL * mesh->corners.count, CORNERS, 0);
    json_t *look = json_pack("{s:[f,f,f,i],s:i}", "baseColorFactor", linear(m->color >> 16),
                             linear(m->color >> 8), linear(m->color), 1, "metallicFactor", 0);
    if (m->windows) set(d, look, "baseColorTexture", json_pack("{s:i}", "index", 0));
    if (m->windows && d->picture.count == 0)
        d->failed |= alt_io_wall_picture(&d->picture) != ALLOT_OK;
    d->material_of[index] = append(
        d, d->materials, json_pack("{s:s,s:o}", "name", m->name, "pbrMetallicRoughness", look));
}

static json_t *accessor(int32_t view, int64_t word, uint32_t count, int32_t component,
                        const char *type)
{
    return json_pack("{s:i,s:I,s:I,s:i,s:s}", "bufferView", view, "byteOffset",
                     4 * (json_int_t)word, "count", (json_int_t)count, "componentType", component,
                     "type", type);
}

static json_t *keep(document *d, json_t *made)
{
    return json_integer(append(d, d->accessors, made));
}

static void set_bounds(document *d, json_t *positions, const float *v, uint32_t count,
                       int64_t floats)
{
    float low[] = {v[0], v[1], v[2]}, high[] = {v[0], v[1], v[2]};
    for (; count > 0; count--, v += floats)
        for (int k = 0; k < 3; k++) {
            if (v[k] < low[k]) low[k] = v[k];
            if (v[k] > high[k]) high[k] = v[k];
        }
    set(d, positions, "min", json_pack("[f,f,f]", low[0], low[1], low[2]));
    set(d, positions, "max", json_pack("[f,f,f]", high[0], high[1], high[2]));
}

static json_t *primitive_of(document *d, alt_io_run run)
{
    int32_t view = d->view_of[run.material];
    int64_t floats = alt_io_vertex_floats(&alt_io_materials[run.material]),
            first = floats * run.first_vertex;
    json_t *attributes = json_object(),
           *positions = accessor(view, first, run.vertex_count, FLOAT, "VEC3");
    set_bounds(d, positions, d->model->meshes[run.material].floats.items + first, run.vertex_count,
               floats);
    set(d, attributes, "POSITION", keep(d, positions));
    if (floats > 3)
        set(d, attributes, "_PARCEL",
            keep(d, accessor(view, first + 3, run.vertex_count, FLOAT, "SCALAR")));
    if (floats > 4)
        set(d, attributes, "TEXCOORD_0",
            keep(d, accessor(view, first + 4, run.vertex_count, FLOAT, "VEC2")));
    json_t *corners =
        keep(d, accessor(view + 1, run.first_corner, run.corner_count, UNSIGNED_INT, "SCALAR"));
    return json_pack("{s:o,s:o,s:i}", "attributes", attributes, "indices", corners, "material",
                     d->material_of[run.material]);
}

// Takes `primitives` over.
static json_t *node_of(document *d, const char *name, json_t *primitives)
{
    int32_t mesh =
        append(d, d->meshes, json_pack("{s:s,s:o}", "name", name, "primitives", primitives));
    return json_pack("{s:s,s:i}", "name", name, "mesh", mesh);
}

static void add_object(document *d, alt_io_object object)
{
    json_t *primitives = json_array();
    d->failed |= !primitives;
    for (int32_t i = 0; i < ALT_IO_MATERIALS; i++) {
        const alt_io_mesh *mesh = &d->model->meshes[i];
        if (alt_io_materials[i].object != object || mesh->corners.count == 0) continue;
        alt_io_run all = {i,
                          .vertex_count = (uint32_t)(mesh->floats.count /
                                                     alt_io_vertex_floats(&alt_io_materials[i])),
                          .corner_count = (uint32_t)mesh->corners.count};
        append(d, primitives, primitive_of(d, all));
    }
    if (json_array_size(primitives) == 0) json_decref(primitives);
    else
        append(
            d, d->roots,
            json_integer(append(d, d->nodes, node_of(d, alt_io_object_names[object], primitives))));
}

static void add_buildings(document *d)
{
    const allot_io_model *model = d->model;
    json_t *children = json_array();
    d->failed |= !children;
    for (int64_t i = 0; i < model->runs.count; i++) {
        const alt_io_run *runs = model->runs.items;
        if (!alt_io_stands_alone(model, runs[i].material)) continue;
        json_t *primitives = json_array();
        append(d, primitives, primitive_of(d, runs[i]));
        while (i + 1 < model->runs.count && runs[i + 1].lot == runs[i].lot &&
               alt_io_stands_alone(model, runs[i + 1].material))
            append(d, primitives, primitive_of(d, runs[++i]));
        int64_t id = model->ids.items[runs[i].lot];
        char name[32];
        (void)snprintf(name, sizeof name, "building_%" PRId64, id);
        json_t *node = node_of(d, name, primitives);
        set(d, node, "extras", json_pack("{s:I}", "parcel_id", (json_int_t)id));
        append(d, children, json_integer(append(d, d->nodes, node)));
    }
    if (json_array_size(children) > 0) {
        json_t *parent = json_pack("{s:s,s:O}", "name", alt_io_object_names[ALT_IO_BUILDINGS],
                                   "children", children);
        append(d, d->roots, json_integer(append(d, d->nodes, parent)));
    }
    json_decref(children);
}

// The format allows no empty list.
static void set_list(document *d, json_t *object, const char *key, json_t *list)
{
    if (json_array_size(list) > 0) d->failed |= json_object_set(object, key, list) != 0;
}

static json_t *scene_of(document *d)
{
    const allot_io_model *model = d->model;
    json_t *ids = json_array();
    for (int64_t i = 0; i < model->ids.count; i++)
        append(d, ids, json_integer(model->ids.items[i]));
    char system[256];
    alt_io_model_system(model, system);
    json_t *scene = json_pack("{s:{s:s,s:[f,f],s:o}}", "extras", "crs", system, "origin",
                              model->origin.x, model->origin.y, "parcel_ids", ids);
    set_list(d, scene, "nodes", d->roots);
    return scene;
}

static json_t *describe(document *d)
{
    for (int32_t i = 0; i < ALT_IO_MATERIALS; i++)
        if (d->model->meshes[i].corners.count > 0) add_material(d, i);
    for (alt_io_object object = 0; object < ALT_IO_BUILDINGS; object++) add_object(d, object);
    if (d->model->merged) add_object(d, ALT_IO_BUILDINGS);
    else add_buildings(d);
    json_t *root = json_pack("{s:{s:s,s:s+},s:i,s:[o]}", "asset", "version", "2.0", "generator",
                             "allot ", allot_version(), "scene", 0, "scenes", scene_of(d));
    if (d->picture.count > 0) {
        int32_t view = add_view(d, d->picture.count, 0, 0);
        set(d, root, "images",
            json_pack("[{s:s,s:i,s:s}]", "name", "wall", "bufferView", view, "mimeType",
                      "image/png"));
        set(d, root, "samplers",
            json_pack("[{s:i,s:i}]", "magFilter", LINEAR, "minFilter", MIPMAPS));
        set(d, root, "textures", json_pack("[{s:i,s:i}]", "source", 0, "sampler", 0));
    }
    set_list(d, root, "nodes", d->nodes);
    set_list(d, root, "meshes", d->meshes);
    set_list(d, root, "materials", d->materials);
    set_list(d, root, "accessors", d->accessors);
    set_list(d, root, "bufferViews", d->views);
    if (d->length > 0)
        set(d, root, "buffers", json_pack("[{s:I}]", "byteLength", (json_int_t)d->length));
    return root;
}

static void put(alt_io_glb_sink *to, const void *bytes, int64_t length)
{
    if (length <= 0) return;
    if (to->file) (void)fwrite(bytes, 1, (size_t)length, to->file);
    else memcpy(to->bytes + to->size, bytes, (size_t)length);
    to->size += (size_t)length;
}

static allot_status write_chunks(const document *d, const char *text, alt_io_glb_sink *to)
{
    int64_t length = (int64_t)strlen(text), json = (length + 3) / 4 * 4,
            binary = (d->length + 3) / 4 * 4;
    int64_t total = 20 + json + (binary ? 8 + binary : 0);
    if (total > UINT32_MAX)
        return alt_io_fail(
            d->model->io, ALLOT_TOO_LARGE,
            "the model is past the 4 GiB that a .glb can hold; fewer trees make it far smaller");
    if (!to->file) ALT_NEED(to->bytes = malloc((size_t)total));
    put(to, (uint32_t[]){0x46546C67, 2, (uint32_t)total, (uint32_t)json, 0x4E4F534A}, 20);
    put(to, text, length);
    put(to, "   ", json - length);
    if (binary) put(to, (uint32_t[]){(uint32_t)binary, 0x004E4942}, 8);
    for (const alt_io_mesh *mesh = d->model->meshes; mesh < d->model->meshes + ALT_IO_MATERIALS;
         mesh++) {
        ALT_TRY(alt_io_check_cancel(d->model->io));
        put(to, mesh->floats.items, 4LL * mesh->floats.count);
        put(to, mesh->corners.items, 4LL * mesh->corners.count);
    }
    put(to, d->picture.items, d->picture.count);
    put(to, "\0\0\0", binary - d->length);
    return ALLOT_OK;
}

allot_status alt_io_write_glb(const allot_io_model *model, alt_io_glb_sink *to)
{
    document d = {model,        json_array(), json_array(),         json_array(),
                  json_array(), json_array(), .roots = json_array()};
    json_t *root = describe(&d);
    // Enough digits for a float, and for an origin to the millimetre.
    char *text =
        d.failed || !root ? NULL : json_dumps(root, JSON_COMPACT | JSON_REAL_PRECISION(12));
    json_t *all[] = {root, d.views, d.accessors, d.materials, d.meshes, d.nodes, d.roots};
    for (size_t i = 0; i < sizeof all / sizeof(void *); i++) json_decref(all[i]);
    allot_status status = text ? write_chunks(&d, text, to) : ALLOT_NO_MEMORY;
    free(text);
    free(d.picture.items);
    return status;
}
