// The saved parcels, back into their blocks.
#include "project/load.h"

#include "base/values.h"

#include <inttypes.h>
#include <math.h>

// In the order of alt_io_parcel_fields(), with every optional column.
enum {
    ID,
    BLOCK,
    KIND,
    SEED,
    AREA,
    FRONTAGE,
    WIDTH,
    DEPTH,
    NEIGHBORS,
    STREET,
    WIDTHS,
    ROLES,
    FLAGS,
    LOT_NUMBER,
    USE,
    LOT_TYPE,
    HEIGHT,
    SLOPE,
    WALK
};

typedef struct {
    int64_t key, id;
    int32_t layer; // 0 for `parcels`, 1 for `retired`.
    const allot_io_feature *feature;
} entry;

typedef struct {
    alt_io_loading *l;
    allot_io_layer *layers[2];
    int32_t columns[2][ALT_IO_MOST_PARCEL_FIELDS], *indexes[2];
    alt_io_marks marks;
    ALT_LIST(entry) entries;
    alt_arena arena; // For one block.
} reader;

static allot_value value_at(const reader *r, const entry *e, int field)
{
    return alt_io_value_of(e->feature, r->columns[e->layer][field]);
}

static int64_t integer_at(const reader *r, const entry *e, int field)
{
    int64_t integer;
    return alt_io_value_integer(value_at(r, e, field), &integer) ? integer : 0;
}

static double number_at(const reader *r, const entry *e, int field)
{
    double number;
    return allot_io_value_number(value_at(r, e, field), &number) && isfinite(number) ? number : 0;
}

static const char *text_at(const reader *r, const entry *e, int field)
{
    allot_value value = value_at(r, e, field);
    return value.type == ALLOT_TYPE_TEXT ? value.text : "";
}

// Takes the first item off a list with commas.
static const char *next_item(const char **list, char room[ALLOT_IO_NUMBER_ROOM])
{
    size_t length = strcspn(*list, ","), kept = ALT_MIN(length, ALLOT_IO_NUMBER_ROOM - 1);
    memcpy(room, *list, kept);
    room[kept] = '\0';
    *list += length + ((*list)[length] == ',');
    return room;
}

static allot_status read_edges(reader *r, const entry *e, allot_parcel *parcel)
{
    int32_t count = alt_point_count(&parcel->outline);
    double *widths = ALT_ZEROED(&r->arena, double, count);
    uint8_t *roles = ALT_ZEROED(&r->arena, uint8_t, count);
    ALT_NEED(widths && roles);
    const char *width_list = text_at(r, e, WIDTHS), *role_list = text_at(r, e, ROLES);
    char room[ALLOT_IO_NUMBER_ROOM];
    for (int32_t i = 0; i < count; i++) {
        if (!allot_io_read_number(next_item(&width_list, room), &widths[i])) widths[i] = 0;
        next_item(&role_list, room);
        roles[i] = ALLOT_ROLE_SIDE;
        for (allot_role role = 0; allot_role_name(role); role++)
            if (strcmp(room, allot_role_name(role)) == 0) roles[i] = (uint8_t)role;
    }
    parcel->street_widths = widths;
    parcel->edge_roles = roles;
    return ALLOT_OK;
}

static uint16_t read_measure(const reader *r, const entry *e, int field, uint16_t bit, double *out)
{
    double number;
    if (!allot_io_value_number(value_at(r, e, field), &number) || !isfinite(number)) return 0;
    *out = number;
    return bit;
}

static void read_optional(const reader *r, const entry *e, allot_parcel *out)
{
    int64_t number = integer_at(r, e, LOT_NUMBER), type = integer_at(r, e, LOT_TYPE);
    out->lot_number = number > 0 && number <= INT32_MAX ? (int32_t)number : 0;
    out->lot_type = (int16_t)(type > 0 && type <= INT16_MAX ? type : 0);
    if (out->kind == ALLOT_KIND_OPEN) out->use = ALLOT_USE_REMAINDER;
    for (allot_use use = ALLOT_USE_PARK; out->use && allot_use_name(use); use++)
        if (strcmp(text_at(r, e, USE), allot_use_name(use)) == 0) out->use = use;
    out->known = read_measure(r, e, HEIGHT, ALLOT_KNOWN_HEIGHT, &out->height) |
                 read_measure(r, e, SLOPE, ALLOT_KNOWN_SLOPE, &out->slope) |
                 read_measure(r, e, WALK, ALLOT_KNOWN_WALK, &out->walk);
}

static allot_status read_parcel(reader *r, const entry *e, allot_parcel *out)
{
    alt_io_turn_anticlockwise(&e->feature->outline);
    *out = (allot_parcel){.id = e->id,
                          .block_id = e->key,
                          .seed = integer_at(r, e, SEED),
                          .street_id = integer_at(r, e, STREET),
                          .outline = e->feature->outline,
                          .area = number_at(r, e, AREA),
                          .frontage = number_at(r, e, FRONTAGE),
                          .width = number_at(r, e, WIDTH),
                          .depth = number_at(r, e, DEPTH),
                          .neighbors = (int32_t)integer_at(r, e, NEIGHBORS)};
    for (allot_kind kind = 0; allot_kind_name(kind); kind++)
        if (strcmp(text_at(r, e, KIND), allot_kind_name(kind)) == 0) out->kind = kind;
    char room[ALLOT_IO_NUMBER_ROOM];
    for (const char *list = text_at(r, e, FLAGS); *list;) {
        next_item(&list, room);
        for (uint32_t bit = 1; allot_flag_name((allot_flag)bit); bit <<= 1)
            if (strcmp(room, allot_flag_name((allot_flag)bit)) == 0) out->flags |= bit;
    }
    if (r->columns[e->layer][SEED] < 0) out->seed = 1 + e->id % INT32_MAX;
    read_optional(r, e, out);
    return read_edges(r, e, out);
}

// Sets `columns`, and `ours` for each of the layer's fields that is ours and could be
// taken for the user's.
static void find_columns(reader *r, int32_t which, bool *ours)
{
    const allot_io_layer *layer = r->layers[which];
    alt_io_columns recorded = alt_io_columns_of(r->l->source);
    allot_field fields[ALT_IO_MOST_PARCEL_FIELDS];
    (void)alt_io_parcel_fields((alt_io_columns){0}, fields);
    for (int32_t i = 0; i < ALT_IO_PARCEL_FIELDS; i++) {
        int32_t column = r->columns[which][i] = allot_io_layer_find(layer, fields[i].name);
        // A Shapefile has cut its name short.
        if (column >= 0 && !alt_io_same_word(layer->fields[column].name, fields[i].name))
            ours[column] = true;
    }
    for (int32_t i = 0; i < ALT_IO_OPTIONAL_FIELDS; i++) {
        const char *name = alt_io_optional_name(i, recorded.renamed >> i & 1);
        int32_t column = recorded.present >> i & 1 ? layer->field_count - 1 : -1;
        while (column >= 0 && !EQUAL(layer->fields[column].name, name)) column--;
        r->columns[which][ALT_IO_PARCEL_FIELDS + i] = column;
        if (column >= 0) ours[column] = true;
    }
}

static allot_status read_layer(reader *r, int32_t which)
{
    alt_io_loading *l = r->l;
    const char *name = alt_io_city_table_kinds[which ? ALT_IO_RETIRED : ALT_IO_PARCELS].name;
    bool lone = which == 0 && l->lone_parcels;
    if (!lone && !alt_io_has_features(l->source, name)) return ALLOT_OK;
    allot_io_read_options how = {sizeof how, name, .shapes = ALLOT_IO_POLYGON, .unchecked = true};
    if (lone) r->layers[0] = l->lone_parcels, l->lone_parcels = NULL;
    else ALT_TRY(allot_io_source_read(l->source, &how, &r->layers[which]));
    const allot_io_layer *layer = r->layers[which];
    bool *ours = ALT_ZEROED(&l->arena, bool, layer->field_count);
    ALT_NEED(ours);
    find_columns(r, which, ours);
    ALT_TRY(alt_io_adopt_fields(l, ALLOT_LAYER_PARCELS, layer, ours, &r->indexes[which]));
    for (int64_t i = 0; i < layer->features.count; i++) {
        entry e = {.layer = which, .feature = &layer->features.items[i]};
        e.key = e.id = integer_at(r, &e, ID);
        allot_city_reserve_ids(l->city, ALLOT_LAYER_PARCELS, e.id);
        ALT_NEED(ALT_PUSH(ALT_HEAP, r->entries, e));
    }
    return ALLOT_OK;
}

static int by_key(const void *a, const void *b)
{
    const entry *p = a, *q = b;
    if (p->key != q->key) return p->key > q->key ? 1 : -1;
    if (p->layer != q->layer) return p->layer - q->layer;
    return (p->feature > q->feature) - (p->feature < q->feature);
}

static allot_status add_stray(reader *r, const entry *e)
{
    bool further = e->feature > r->layers[e->layer]->features.items &&
                   e->feature[-1].values == e->feature->values;
    alt_io_stray stray = {e->layer ? ALLOT_LAYER_RETIRED : ALLOT_LAYER_PARCELS,
                          further ? -1 : e->feature->id, e->id};
    ALT_NEED(ALT_PUSH(ALT_HEAP, r->l->strays, stray));
    return ALLOT_OK;
}

// The first to claim an id keeps it. Afterwards the entries are in order of block.
static allot_status settle_ids(reader *r)
{
    allot_city *city = r->l->city;
    entry *all = r->entries.items;
    int64_t renamed = 0, last = allot_city_last_id(city, ALLOT_LAYER_PARCELS);
    qsort(all, (size_t)r->entries.count, sizeof *all, by_key);
    for (int64_t i = 0; i < r->entries.count; i++) {
        bool repeats = i > 0 && all[i].key == all[i - 1].key;
        if (all[i].key > 0 && all[i].key <= last && !repeats) continue;
        all[i].id = last + ++renamed;
        if (repeats) ALT_TRY(add_stray(r, &all[i - 1]));
        ALT_TRY(add_stray(r, &all[i]));
    }
    allot_city_reserve_ids(city, ALLOT_LAYER_PARCELS, last + renamed);
    if (renamed)
        alt_io_notice(r->l->io,
                      "%s: %" PRId64
                      " parcels had no id or a repeated one, and were given new ones",
                      r->l->source->path, renamed);
    for (int64_t i = 0; i < r->entries.count; i++)
        all[i].key = r->l->block_of && all[i].layer == 0
                         ? r->l->block_of[all[i].feature - r->layers[0]->features.items]
                         : integer_at(r, &all[i], BLOCK);
    qsort(all, (size_t)r->entries.count, sizeof *all, by_key);
    return ALLOT_OK;
}

static allot_status restore(reader *r, allot_saved_block saved, const entry *entries, int64_t count)
{
    alt_io_loading *l = r->l;
    alt_arena_reset(&r->arena);
    allot_parcel *parcels = ALT_ZEROED(&r->arena, allot_parcel, count + 1);
    allot_parcel_mark *marks = ALT_ZEROED(&r->arena, allot_parcel_mark, count + 1);
    ALT_NEED(parcels && marks);
    for (int64_t i = 0; i < count; i++) {
        ALT_TRY(read_parcel(r, &entries[i], &parcels[i]));
        marks[i] = alt_io_mark_of(&r->marks, entries[i].id, 0);
    }
    saved.size = sizeof saved;
    saved.parcels = parcels;
    saved.parcel_size = sizeof *parcels;
    saved.marks = marks;
    saved.parcel_count = (int32_t)count;
    ALT_TRY(allot_city_restore_block(l->io->context, l->city, &saved));
    for (const entry *e = entries; e < entries + count; e++)
        ALT_TRY(alt_io_adopt_values(l, saved.block ? ALLOT_LAYER_PARCELS : ALLOT_LAYER_RETIRED,
                                    e->id, r->layers[e->layer], e->feature, r->indexes[e->layer]));
    return alt_io_check_cancel(l->io);
}

// The first entry of the block, or where it would be.
static int64_t first_of(const reader *r, int64_t block)
{
    int64_t low = 0, high = r->entries.count;
    while (low < high) {
        int64_t middle = low + (high - low) / 2;
        if (r->entries.items[middle].key < block) low = middle + 1;
        else high = middle;
    }
    return low;
}

static bool has_values(const reader *r, const entry *e)
{
    for (int32_t i = 0; i < r->layers[e->layer]->field_count; i++)
        if (r->indexes[e->layer][i] >= 0 && e->feature->values[i].type != ALLOT_TYPE_NULL)
            return true;
    return false;
}

// A parcel whose block is gone is retired too.
static allot_status restore_retired(reader *r)
{
    int64_t orphans = 0;
    for (const entry *e = r->entries.items; e < r->entries.items + r->entries.count; e++) {
        if (allot_city_get_parcel(r->l->city, e->id)) continue;
        orphans += e->layer == 0;
        if (e->layer == 0 || !has_values(r, e)) ALT_TRY(add_stray(r, e));
        if (has_values(r, e)) ALT_TRY(restore(r, (allot_saved_block){0}, e, 1));
    }
    if (orphans)
        alt_io_notice(r->l->io,
                      "%s: %" PRId64 " parcels name no block of the file, and were retired",
                      r->l->source->path, orphans);
    return ALLOT_OK;
}

static allot_status restore_all(reader *r, const allot_saved_block *saved, int64_t count)
{
    if (r->l->source) {
        ALT_TRY(read_layer(r, 0));
        ALT_TRY(read_layer(r, 1));
        ALT_TRY(alt_io_read_marks(r->l, ALT_IO_PARCEL_MARKS, &r->marks));
    }
    ALT_NEED(ALT_RESERVE(ALT_HEAP, r->entries, 1));
    ALT_TRY(settle_ids(r));
    for (int64_t b = 0; b < count; b++) {
        int64_t id = saved[b].block->id, first = first_of(r, id), end = first;
        while (end < r->entries.count && r->entries.items[end].key == id &&
               r->entries.items[end].layer == 0)
            end++;
        ALT_TRY(restore(r, saved[b], r->entries.items + first, end - first));
    }
    return restore_retired(r);
}

allot_status alt_io_restore_blocks(alt_io_loading *l, const allot_saved_block *saved, int64_t count)
{
    reader r = {.l = l};
    allot_status status = restore_all(&r, saved, count);
    allot_io_layer_free(r.layers[0]);
    allot_io_layer_free(r.layers[1]);
    alt_arena_free(&r.arena);
    free(r.marks.items);
    free(r.entries.items);
    return status;
}
