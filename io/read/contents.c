#include "read/contents.h"

#include "base/values.h"
#include "read/outlines.h"

#include <cpl_string.h>

// Enough features to tell a cadastre from a town's blocks, and few enough to read at once.
enum { SAMPLE = 3000, MOST_LAYERS = 500 };
// A farm comes as a few fields, and a cadastre as many parcels.
enum { MOST_FIELDS_OF_A_SITE = 3 };
// In square metres: less than this is a building, and more than that is no house lot.
#define LEAST_BLOCK 400.0
#define LEAST_SITE 5000.0

// ---- Layers

static allot_status list_layers(allot_io_source *source, alt_io_contents *out)
{
    alt_arena *arena = &source->io->arena;
    int64_t drawn = source->cad_layers.count;
    int64_t count = drawn ? drawn : GDALDatasetGetLayerCount(source->dataset);
    for (int i = 0; !source->map && i < count && out->layers.count < MOST_LAYERS; i++) {
        OGRLayerH layer = GDALDatasetGetLayer(source->dataset, drawn ? 0 : i);
        bool has_shapes =
            drawn ? source->cad_layers.items[i].shapes != 0
                  : OGR_L_GetGeomType(layer) != wkbNone && OGR_L_GetFeatureCount(layer, FALSE) != 0;
        if (!has_shapes) continue;
        const char *name =
            alt_arena_text(arena, drawn ? source->cad_layers.items[i].name : OGR_L_GetName(layer));
        ALT_NEED(name && ALT_PUSH(arena, out->layers, name));
    }
    if (out->layers.count == 1) out->layers.count = 0;
    return ALLOT_OK;
}

static bool has_word(const char *name, const char *word)
{
    for (; *name; name++)
        if (STARTS_WITH_CI(name, word)) return true;
    return false;
}

// Where the library will not choose, the dialog still needs a layer to start with.
static const char *likeliest_layer(const allot_io_source *source, const alt_io_contents *contents,
                                   bool for_site)
{
    static const char *const words[] = {"parcel", "lot",  "street", "road",
                                        "block",  "site", "bound"};
    enum { FIRST_OF_A_SITE = 5 };
    for (int32_t w = for_site ? FIRST_OF_A_SITE : 0; w < ALT_COUNT(words); w++)
        for (int32_t i = 0; i < contents->layers.count; i++)
            if (has_word(contents->layers.items[i], words[w])) return contents->layers.items[i];
    for (int32_t i = 0; i < source->cad_layers.count; i++)
        if (source->cad_layers.items[i].chosen) return source->cad_layers.items[i].name;
    return contents->layers.count ? contents->layers.items[0] : NULL;
}

static allot_status name_choice(allot_io_source *source, const alt_io_choice *choice,
                                alt_io_contents *out)
{
    alt_arena *arena = &source->io->arena;
    if (source->cad_layers.count == 0)
        ALT_NEED(out->layer = alt_arena_text(arena, OGR_L_GetName(choice->layer)));
    for (int32_t i = 0; i < source->cad_layers.count; i++)
        if (source->cad_layers.items[i].chosen)
            ALT_NEED(out->layer =
                         alt_arena_print(arena, "%s%s%s", out->layer ? out->layer : "",
                                         out->layer ? "," : "", source->cad_layers.items[i].name));
    return ALLOT_OK;
}

static allot_status choose_layer(allot_io_source *source, const char *layer, bool for_site,
                                 alt_io_contents *out, alt_io_choice *choice)
{
    allot_io_read_options how = {sizeof how, layer, for_site ? "site" : NULL,
                                 .shapes =
                                     ALLOT_IO_POLYGON | (for_site ? ALT_IO_LAND : ALLOT_IO_LINE)};
    allot_status status = alt_io_choose_layer(source, &how, choice);
    if (status != ALLOT_OK && allot_context_code(source->io->context) == ALLOT_CODE_WHICH_LAYER) {
        out->asks_layer = true;
        how.layer = likeliest_layer(source, out, for_site);
        status = alt_io_choose_layer(source, &how, choice);
    }
    if (status != ALLOT_OK || out->layers.count == 0) return status;
    if (!layer) return name_choice(source, choice, out);
    ALT_NEED(out->layer = alt_arena_text(&source->io->arena, layer));
    return ALLOT_OK;
}

// ---- What the shapes could be

typedef struct {
    allot_point at;
    int32_t area;
} corner;

typedef struct {
    ALT_LIST(corner) corners;
    alt_doubles sizes;
} areas;

static allot_status add_area(alt_arena *arena, const allot_polygon *outline, areas *all)
{
    int32_t count = outline->ring_ends[0];
    for (int32_t i = 0; i < count; i++)
        ALT_NEED(ALT_PUSH(arena, all->corners, (corner){outline->points[i], all->sizes.count}));
    ALT_NEED(ALT_PUSH(arena, all->sizes, fabs(alt_ring_area(outline->points, count))));
    return ALLOT_OK;
}

static int by_place(const void *a, const void *b)
{
    const corner *p = a, *q = b;
    if (p->at.x != q->at.x) return p->at.x > q->at.x ? 1 : -1;
    return (p->at.y > q->at.y) - (p->at.y < q->at.y);
}

static int by_size(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

// Parcels share corners with their neighbours, and streets keep blocks apart.
static allot_status count_touching(alt_arena *arena, areas *all, int32_t *out)
{
    bool *touches = ALT_ZEROED(arena, bool, all->sizes.count);
    ALT_NEED(touches);
    corner *corners = all->corners.items;
    qsort(corners, (size_t)all->corners.count, sizeof *corners, by_place);
    for (int32_t i = 1; i < all->corners.count; i++)
        if (alt_same(corners[i].at, corners[i - 1].at) && corners[i].area != corners[i - 1].area)
            touches[corners[i].area] = touches[corners[i - 1].area] = true;
    *out = 0;
    for (int32_t i = 0; i < all->sizes.count; i++) *out += touches[i];
    return ALLOT_OK;
}

// Sizes mean nothing unless the numbers are known to be metres.
static allot_status guess_areas(alt_arena *arena, areas *all, bool in_metres, alt_io_meaning *out)
{
    int32_t count = all->sizes.count, touching;
    ALT_TRY(count_touching(arena, all, &touching));
    qsort(all->sizes.items, (size_t)count, sizeof(double), by_size);
    double usual = in_metres ? all->sizes.items[count / 2] : INFINITY;
    bool few = count == 1 || (count <= MOST_FIELDS_OF_A_SITE && touching > 0);
    if (few && usual >= LEAST_SITE) *out = ALT_IO_AS_SITE;
    else if (2 * touching >= count) *out = ALT_IO_AS_PARCELS;
    else *out = usual < LEAST_BLOCK ? ALT_IO_AS_REFERENCE : ALT_IO_AS_BLOCKS;
    return ALLOT_OK;
}

static void offer(alt_io_contents *out, alt_io_meaning meaning)
{
    for (int32_t i = 0; i < out->meaning_count; i++)
        if (out->meanings[i] == meaning) return;
    out->meanings[out->meaning_count++] = meaning;
}

static bool is_closed(const allot_polygon *line)
{
    int32_t last = line->ring_ends[0] - 1;
    return last >= 3 && alt_same(line->points[0], line->points[last]);
}

// A surveyor draws a boundary side by side. Each end then meets one other, as no streets' do.
static bool make_a_ring(const alt_io_features *lines, double gap)
{
    enum { MOST_SIDES = 200 };
    if (lines->count > MOST_SIDES) return false;
    allot_point ends[2 * MOST_SIDES];
    int32_t count = 0;
    for (int32_t i = 0; i < lines->count; i++) {
        const allot_polygon *line = &lines->items[i].outline;
        ends[count++] = line->points[0];
        ends[count++] = line->points[line->ring_ends[0] - 1];
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t near = 0;
        for (int32_t k = 0; k < count; k++) near += alt_distance(ends[i], ends[k]) <= gap;
        if (near != 2) return false;
    }
    return true;
}

static allot_status guess_meanings(const alt_io_outlines *sample, alt_io_contents *out)
{
    const alt_io_parts *parts = &sample->parts;
    alt_arena *arena = &sample->layer->arena;
    areas all = {0};
    int32_t open = 0;
    for (int32_t i = 0; i < parts->polygons.count; i++)
        ALT_TRY(add_area(arena, &parts->polygons.items[i].outline, &all));
    for (int32_t i = 0; i < parts->lines.count; i++)
        if (!is_closed(&parts->lines.items[i].outline)) open++;
        else ALT_TRY(add_area(arena, &parts->lines.items[i].outline, &all));
    out->has_lines = parts->lines.count > 0;
    // A few loops among streets are streets.
    out->has_areas =
        all.sizes.count > 0 && (parts->polygons.count > 0 || 4 * all.sizes.count >= open);
    alt_io_meaning likeliest = open ? ALT_IO_AS_STREETS : ALT_IO_AS_REFERENCE;
    if (open && make_a_ring(&parts->lines, sample->layer->io->gap)) likeliest = ALT_IO_AS_SITE;
    if (all.sizes.count > open) ALT_TRY(guess_areas(arena, &all, !out->needs_system, &likeliest));
    offer(out, likeliest);
    if (out->has_areas) offer(out, ALT_IO_AS_PARCELS);
    if (out->has_areas) offer(out, ALT_IO_AS_BLOCKS);
    // Lines may close into a boundary, and points may be its corners.
    offer(out, ALT_IO_AS_SITE);
    if (out->has_lines) offer(out, ALT_IO_AS_STREETS);
    offer(out, ALT_IO_AS_REFERENCE);
    return ALLOT_OK;
}

static allot_status read_sample(allot_io_source *source, const alt_io_choice *choice,
                                alt_io_outlines *sample, alt_io_contents *out)
{
    allot_io *io = source->io;
    allot_status status = alt_io_read_outlines(source, choice, SAMPLE, sample);
    out->needs_system =
        status == ALLOT_BAD_FILE && allot_context_code(io->context) == ALLOT_CODE_WHICH_SYSTEM;
    if (out->needs_system) {
        // Otherwise it was read in a system, which it does not fit.
        out->looks_like_degrees = !alt_io_system_on_earth(OGR_L_GetSpatialRef(choice->layer)) &&
                                  !source->implied_system && !io->plane.has_stated;
        // Its shapes still tell what they are.
        alt_io_outlines_free(sample);
        alt_io_system_free(io->plane.input);
        alt_io_system_free(io->plane.working);
        alt_io_system_free(io->plane.stated);
        io->plane = (alt_io_plane){.has_stated = true};
        status = alt_io_read_outlines(source, choice, SAMPLE, sample);
    }
    ALT_TRY(status);
    for (int32_t i = 0; i < io->notes.count; i++) {
        out->asks_layer |= io->notes.items[i].code == ALLOT_NOTE_LAYER_GUESSED;
        out->asks_system |= io->notes.items[i].code == ALLOT_NOTE_SYSTEM_GUESSED;
        out->asks_unit |= io->notes.items[i].code == ALLOT_NOTE_UNIT_GUESSED;
    }
    out->asks_system |= out->needs_system;
    out->unit = io->plane.unit;
    return guess_meanings(sample, out);
}

static allot_status look(allot_io_source *source, const char *layer, bool for_site,
                         alt_io_contents *out)
{
    ALT_TRY(list_layers(source, out));
    // The streets of such a file are known by their tags, in whichever layer they are.
    if (!for_site && !layer && (source->map || alt_io_osm_street_layer(source))) {
        out->has_lines = true;
        offer(out, ALT_IO_AS_STREETS);
        offer(out, ALT_IO_AS_REFERENCE);
        if (out->layers.count == 0) return ALLOT_OK;
        return name_choice(source, &(alt_io_choice){.layer = alt_io_osm_street_layer(source)}, out);
    }
    alt_io_choice choice;
    alt_io_outlines sample;
    ALT_TRY(choose_layer(source, layer, for_site, out, &choice));
    allot_status status = read_sample(source, &choice, &sample, out);
    alt_io_outlines_free(&sample);
    return status;
}

allot_status alt_io_look_at(allot_io *io, const char *path, const char *layer, bool for_site,
                            alt_io_contents *out)
{
    *out = (alt_io_contents){0};
    ALT_TRY(allot_io_is_project(io, path, &out->is_saved));
    if (out->is_saved) return ALLOT_OK;
    allot_io_source *source;
    ALT_TRY(alt_io_open_named(io, path, &layer, &source));
    alt_io_enter();
    allot_status status = look(source, layer, for_site, out);
    allot_io_source_free(source);
    return alt_io_leave(io, status);
}
