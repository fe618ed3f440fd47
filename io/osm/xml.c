// OpenStreetMap's XML, also as Overpass writes it with `out geom` and as JOSM saves it.
// All that matters is in the attributes of tags, so the file is read tag by tag. Entities that a
// file defines are never expanded, so it can lead to no other file.
#include "osm/map.h"

#include <cpl_string.h>
#include <math.h>

enum { CHUNK = 1 << 18, LONGEST_TAG = 1 << 24 };
#define SPACES " \t\r\n"

typedef enum { ID, REF, LAT, LON, KEY, VALUE, TYPE, ROLE, ACTION, VISIBLE, ATTRIBUTES } attribute;

typedef struct {
    const char *name; // With its slash, if it is an end tag.
    const char *values[ATTRIBUTES];
    bool closes; // It ends in "/>".
} xml_tag;

typedef struct {
    alt_osm_map *map;
    VSILFILE *file;
    alt_io_buffer text;
    int64_t used; // Bytes of `text` that are done with.
    bool began, ended, in_element, in_way_member;
} decoder;

// The '>' that ends the tag which starts at `at`, or NULL if that has yet to be read.
static char *end_of(char *at)
{
    const char *mark = STARTS_WITH(at, "<!--") ? "-->" : STARTS_WITH(at, "<![") ? "]]>" : NULL;
    if (mark) return (at = strstr(at, mark)) ? at + 2 : NULL;
    for (; (at = strpbrk(at, ">\"'")) && *at != '>'; at++)
        if (!(at = strchr(at + 1, *at))) break;
    return at;
}

static allot_status read_more(decoder *d)
{
    alt_io_buffer *text = &d->text;
    text->count -= d->used;
    if (text->count > LONGEST_TAG) return alt_osm_fail(d->map, "it is not OpenStreetMap's XML");
    ALT_NEED(alt_io_buffer_reserve(text, d->used + CHUNK + 1));
    memmove(text->items, text->items + d->used, (size_t)text->count);
    d->used = 0;
    size_t got = VSIFReadL(text->items + text->count, 1, CHUNK, d->file);
    if (got == 0) return alt_osm_fail(d->map, "it is cut short, or is not OpenStreetMap's XML");
    text->count += (int64_t)got;
    text->items[text->count] = '\0';
    return alt_io_check_cancel(d->map->io);
}

// Cuts the text between a tag's brackets into its words. False if it is malformed.
static bool split_tag(char *at, xml_tag *out)
{
    static const char *const names[ATTRIBUTES] = {"id", "ref",  "lat",  "lon",    "k",
                                                  "v",  "type", "role", "action", "visible"};
    size_t length = strlen(at);
    *out = (xml_tag){.name = at, .closes = length > 0 && at[length - 1] == '/'};
    if (out->closes) at[length - 1] = '\0';
    at += strcspn(at, SPACES);
    if (*at) *at++ = '\0';
    while (*(at += strspn(at, SPACES))) {
        char *name = at, *name_end = at + strcspn(at, "=" SPACES);
        char *quote = name_end + strspn(name_end, "=" SPACES);
        if (quote == name_end || (*quote != '"' && *quote != '\'')) return false;
        if (!(at = strchr(quote + 1, *quote))) return false;
        *name_end = *at++ = '\0';
        for (attribute a = 0; a < ATTRIBUTES; a++)
            if (*name == *names[a] && strcmp(name, names[a]) == 0) out->values[a] = quote + 1;
    }
    return true;
}

static int64_t whole(const char *text)
{
    return text ? strtoll(text, NULL, 10) : 0;
}

static double degrees(const char *text)
{
    char *end = NULL;
    double number = text ? CPLStrtod(text, &end) : 0;
    return end == text ? NAN : number;
}

static allot_status take_tag(alt_osm_map *map, const char *name, const char *value)
{
    alt_osm_key key = alt_osm_key_named(alt_span_of(name));
    if (key == ALT_KEYS || !strchr(value, '&'))
        return alt_osm_add_tag(map, key, alt_span_of(value));
    char *plain = CPLUnescapeString(value, NULL, CPLES_XML);
    allot_status status = alt_osm_add_tag(map, key, alt_span_of(plain));
    CPLFree(plain);
    return status;
}

static allot_status take_part(decoder *d, const xml_tag *tag)
{
    const char *const *v = tag->values;
    if (strcmp(tag->name, "nd") == 0 && (!d->map->in_relation || d->in_way_member))
        return v[REF] && !v[LAT] ? alt_osm_add_ref(d->map, whole(v[REF]))
                                 : alt_osm_add_point(d->map, degrees(v[LON]), degrees(v[LAT]));
    if (strcmp(tag->name, "tag") == 0 && v[KEY] && v[VALUE])
        return take_tag(d->map, v[KEY], v[VALUE]);
    if (strcmp(tag->name, "member") == 0 && d->map->in_relation) {
        d->in_way_member = alt_osm_among(v[TYPE], "way");
        if (d->in_way_member)
            return alt_osm_add_member(d->map, whole(v[REF]), alt_span_of(v[ROLE] ? v[ROLE] : ""));
    }
    if (!alt_osm_among(tag->name, "/way|/relation")) return ALLOT_OK;
    d->in_element = false;
    return alt_osm_end(d->map);
}

// `before` is the text since the last tag.
static allot_status take(decoder *d, const xml_tag *tag, const char *before)
{
    const char *const *v = tag->values;
    if (!d->began) {
        d->began = true;
        d->ended = tag->closes;
        return strcmp(tag->name, "osm") == 0
                   ? ALLOT_OK
                   : alt_osm_fail(d->map, "it is not OpenStreetMap's XML");
    }
    if (d->in_element) return take_part(d, tag);
    // JOSM keeps in the file what the user has deleted, until it is uploaded.
    if (alt_osm_among(v[ACTION], "delete") || alt_osm_among(v[VISIBLE], "false")) return ALLOT_OK;
    if (strcmp(tag->name, "node") == 0)
        return alt_osm_add_node(d->map, whole(v[ID]), degrees(v[LON]), degrees(v[LAT]));
    if (alt_osm_among(tag->name, "way|relation") && !tag->closes) {
        alt_osm_begin(d->map, whole(v[ID]), *tag->name == 'r');
        d->in_element = true;
        d->in_way_member = false;
    }
    d->ended = strcmp(tag->name, "/osm") == 0;
    return alt_osm_check_remark(d->map, strcmp(tag->name, "/remark") == 0 ? before : NULL);
}

static allot_status decode(decoder *d)
{
    ALT_TRY(read_more(d));
    while (!d->ended) {
        char *before = d->text.items + d->used, *start = strchr(before, '<');
        char *end = start ? end_of(start) : NULL;
        if (!end) {
            ALT_TRY(read_more(d));
            continue;
        }
        d->used = end + 1 - d->text.items;
        *start++ = *end = '\0';
        if (*start == '!' || *start == '?') continue;
        xml_tag tag;
        if (!split_tag(start, &tag))
            return alt_osm_fail(d->map, CPLSPrintf("a tag <%.20s> is malformed", tag.name));
        ALT_TRY(take(d, &tag, before));
    }
    return ALLOT_OK;
}

allot_status alt_osm_decode_xml(alt_osm_map *map, VSILFILE *file)
{
    decoder d = {.map = map, .file = file};
    allot_status status = decode(&d);
    free(d.text.items);
    return status;
}
