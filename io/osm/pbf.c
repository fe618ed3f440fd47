// OpenStreetMap's PBF: blocks of protocol buffers, each packed with zlib. The numbers of the fields
// are those of fileformat.proto and osmformat.proto, on the wiki's page "PBF Format".
#include "osm/map.h"

#include <cpl_conv.h>

// The format's own limits.
enum { LONGEST_HEADER = 1 << 16, LONGEST_BLOCK = 1 << 25 };
enum { VARINT = 0, FIXED_64 = 1, BYTES = 2, FIXED_32 = 5 };
// Each message that is taken apart whole has no field that matters past this.
enum { FIELDS = 21 };

typedef struct {
    const uint8_t *at, *end;
} bytes;

typedef struct {
    uint64_t key, number;
    bytes body;
} field;

typedef struct {
    alt_span text;
    alt_osm_key key;
} word;

typedef struct {
    alt_osm_map *map;
    VSILFILE *file;
    alt_io_buffer packed, plain;
    bool damaged; // Once it is set, every reading gives 0 and every loop ends.
    // Of the block that is being read.
    ALT_LIST(word) words;
    double granularity, x_offset, y_offset; // In billionths of a degree.
} decoder;

static uint64_t take_varint(decoder *d, bytes *b)
{
    uint64_t number = 0;
    for (int shift = 0; shift < 64 && b->at < b->end; shift += 7) {
        number |= (uint64_t)(*b->at & 0x7F) << shift;
        if (*b->at++ < 0x80) return number;
    }
    d->damaged = true;
    return 0;
}

static int64_t unzigzag(uint64_t number)
{
    return (int64_t)(number >> 1 ^ -(number & 1));
}

// Lists of ids and coordinates hold each one's difference from the last.
static int64_t take_step(decoder *d, bytes *b, int64_t *sum)
{
    return *sum = (int64_t)((uint64_t)*sum + (uint64_t)unzigzag(take_varint(d, b)));
}

static bool has_more(const decoder *d, bytes b)
{
    return !d->damaged && b.at < b.end;
}

static bool take_field(decoder *d, bytes *b, field *out)
{
    if (!has_more(d, *b)) return false;
    uint64_t head = take_varint(d, b), form = head & 7;
    *out = (field){.key = head >> 3};
    if (form == VARINT || form == BYTES) out->number = take_varint(d, b);
    else if (form != FIXED_64 && form != FIXED_32) d->damaged = true;
    uint64_t length = form == BYTES ? out->number : form == FIXED_64 ? 8 : form == FIXED_32 ? 4 : 0;
    if (d->damaged || length > (uint64_t)(b->end - b->at)) return !(d->damaged = true);
    out->body = (bytes){b->at, b->at + length};
    b->at += length;
    return true;
}

// For a message in which no field that matters is repeated. One that is absent has the key 0.
static void take_apart(decoder *d, bytes b, field out[FIELDS])
{
    memset(out, 0, FIELDS * sizeof *out);
    for (field f; take_field(d, &b, &f);)
        if (f.key < FIELDS) out[f.key] = f;
}

static alt_span text_of(bytes b)
{
    return b.at ? (alt_span){(const char *)b.at, (size_t)(b.end - b.at)} : alt_span_of("");
}

static word take_word(decoder *d, bytes *b)
{
    uint64_t index = take_varint(d, b);
    if (index < (uint64_t)d->words.count) return d->words.items[index];
    d->damaged = true;
    return (word){alt_span_of(""), ALT_KEYS};
}

static double degrees(const decoder *d, double offset, int64_t steps)
{
    return (offset + d->granularity * (double)steps) / 1e9;
}

static allot_status add_node(decoder *d, int64_t id, int64_t x, int64_t y)
{
    return alt_osm_add_node(d->map, id, degrees(d, d->x_offset, x), degrees(d, d->y_offset, y));
}

// Dense nodes, or those that osmium's add-locations-to-ways has put into a way.
static allot_status take_nodes(decoder *d, bytes ids, bytes latitudes, bytes longitudes)
{
    for (int64_t id = 0, x = 0, y = 0; has_more(d, ids);)
        ALT_TRY(add_node(d, take_step(d, &ids, &id), take_step(d, &longitudes, &x),
                         take_step(d, &latitudes, &y)));
    return ALLOT_OK;
}

static allot_status take_element(decoder *d, field f[FIELDS], bool relation)
{
    enum { ID = 1, KEYS, VALUES, REFS = 8, LATITUDES, LONGITUDES, ROLES = 8, MEMBERS, TYPES };
    enum { WAY = 1 };
    if (!relation && f[LATITUDES].key)
        ALT_TRY(take_nodes(d, f[REFS].body, f[LATITUDES].body, f[LONGITUDES].body));
    alt_osm_begin(d->map, (int64_t)f[ID].number, relation);
    while (has_more(d, f[KEYS].body))
        ALT_TRY(alt_osm_add_tag(d->map, take_word(d, &f[KEYS].body).key,
                                take_word(d, &f[VALUES].body).text));
    int64_t id = 0;
    while (!relation && has_more(d, f[REFS].body))
        ALT_TRY(alt_osm_add_ref(d->map, take_step(d, &f[REFS].body, &id)));
    while (relation && has_more(d, f[MEMBERS].body)) {
        take_step(d, &f[MEMBERS].body, &id);
        alt_span role = take_word(d, &f[ROLES].body).text;
        if (take_varint(d, &f[TYPES].body) == WAY) ALT_TRY(alt_osm_add_member(d->map, id, role));
    }
    return alt_osm_end(d->map);
}

static allot_status take_group(decoder *d, bytes group)
{
    enum { NODE = 1, DENSE_NODES, WAY, RELATION };
    enum { ID = 1, LATITUDE = 8, LONGITUDE };
    for (field item, f[FIELDS]; take_field(d, &group, &item);) {
        if (item.key < NODE || item.key > RELATION) continue;
        take_apart(d, item.body, f);
        if (item.key == NODE)
            ALT_TRY(add_node(d, unzigzag(f[ID].number), unzigzag(f[LONGITUDE].number),
                             unzigzag(f[LATITUDE].number)));
        else if (item.key == DENSE_NODES)
            ALT_TRY(take_nodes(d, f[ID].body, f[LATITUDE].body, f[LONGITUDE].body));
        else ALT_TRY(take_element(d, f, item.key == RELATION));
    }
    return ALLOT_OK;
}

static allot_status take_data(decoder *d, bytes block)
{
    enum { STRINGS = 1, GROUP, GRANULARITY = 17, LATITUDE_OFFSET = 19, LONGITUDE_OFFSET };
    field f[FIELDS], item;
    take_apart(d, block, f);
    d->granularity = f[GRANULARITY].key ? (double)f[GRANULARITY].number : 100;
    d->x_offset = (double)(int64_t)f[LONGITUDE_OFFSET].number;
    d->y_offset = (double)(int64_t)f[LATITUDE_OFFSET].number;
    d->words.count = 0;
    while (take_field(d, &f[STRINGS].body, &item)) {
        alt_span text = text_of(item.body);
        ALT_NEED(ALT_PUSH(ALT_HEAP, d->words, (word){text, alt_osm_key_named(text)}));
    }
    while (take_field(d, &block, &item))
        if (item.key == GROUP) ALT_TRY(take_group(d, item.body));
    return ALLOT_OK;
}

static allot_status take_header(decoder *d, bytes block)
{
    enum { REQUIRED_FEATURE = 4 };
    for (field f; take_field(d, &block, &f);)
        if (f.key == REQUIRED_FEATURE && alt_same_word(text_of(f.body), "HistoricalInformation"))
            return alt_osm_fail(d->map, "it holds the map's history, and not the map of one day");
    return ALLOT_OK;
}

static allot_status read_fields(decoder *d, uint64_t length, uint64_t most, field out[FIELDS])
{
    if (d->damaged || length > most) return alt_osm_fail(d->map, "it is damaged");
    ALT_NEED(alt_io_buffer_reserve(&d->packed, (int64_t)length + 1));
    if (VSIFReadL(d->packed.items, 1, length, d->file) != length)
        return alt_osm_fail(d->map, "it is cut short");
    const uint8_t *start = (const uint8_t *)d->packed.items;
    take_apart(d, (bytes){start, start + length}, out);
    return ALLOT_OK;
}

static allot_status unpack(decoder *d, const field blob[FIELDS], bytes *out)
{
    enum { RAW = 1, RAW_SIZE, ZLIB };
    *out = blob[RAW].body;
    if (blob[RAW].key) return ALLOT_OK;
    size_t length = blob[RAW_SIZE].number;
    if (d->damaged || length > LONGEST_BLOCK) return alt_osm_fail(d->map, "it is damaged");
    if (!blob[ZLIB].key) return alt_osm_fail(d->map, "its blocks are not packed with zlib");
    ALT_NEED(alt_io_buffer_reserve(&d->plain, (int64_t)length + 1));
    alt_span packed = text_of(blob[ZLIB].body);
    if (!CPLZLibInflate(packed.start, packed.length, d->plain.items, length + 1, &length))
        return alt_osm_fail(d->map, "it is damaged");
    *out = (bytes){(const uint8_t *)d->plain.items, (const uint8_t *)d->plain.items + length};
    return ALLOT_OK;
}

static allot_status decode(decoder *d)
{
    enum { TYPE = 1, SIZE = 3 };
    uint8_t size[4];
    for (size_t got; (got = VSIFReadL(size, 1, sizeof size, d->file)) > 0;) {
        if (got < sizeof size) return alt_osm_fail(d->map, "it is cut short");
        uint64_t length = 0;
        for (size_t i = 0; i < sizeof size; i++) length = length << 8 | size[i];
        field f[FIELDS] = {0};
        bytes block;
        ALT_TRY(read_fields(d, length, LONGEST_HEADER, f));
        bool is_data = alt_same_word(text_of(f[TYPE].body), "OSMData");
        bool is_header = alt_same_word(text_of(f[TYPE].body), "OSMHeader");
        ALT_TRY(read_fields(d, f[SIZE].number, LONGEST_BLOCK, f));
        ALT_TRY(unpack(d, f, &block));
        if (is_data || is_header) ALT_TRY((is_data ? take_data : take_header)(d, block));
        if (d->damaged) return alt_osm_fail(d->map, "it is damaged");
        ALT_TRY(alt_io_check_cancel(d->map->io));
    }
    return ALLOT_OK;
}

allot_status alt_osm_decode_pbf(alt_osm_map *map, VSILFILE *file)
{
    decoder d = {.map = map, .file = file};
    allot_status status = decode(&d);
    free(d.packed.items);
    free(d.plain.items);
    free(d.words.items);
    return status;
}
