// Small changes to what is valid reach further into a parser than random bytes do.
#include "program/folder.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_RAW = 24, MOST_PLACES = 512 };

// With a bar before each.
static const char words[] =
    "|| |0|-0|1|-1|2|3|7|0.001|1e-9|1e-320|0,5|12.5|1000|1e7|-1e8|1e9|1e300|1e999|nan|inf|NULL|"
    "2147483647|2147483648|-2147483649|9007199254740993|4611686018427387903|4611686018427387905|"
    "9223372036854775807|-9223372036854775808|,|,,,,|;|[|[]|[1,2]|{}|\"|'|%s%n|=1+1|<b>&|\n|\xFF|"
    "\xC2|\xC2\xA0|\xE2\x82\xAC|12 m|40 ft|5'6\"|yes|no|none|auto|front|rear|corner|whole|small|"
    "fallback|recursive|offset|skeleton|streets|blocks|parcels|retired|plots|polygons|motorway|"
    "fid|geom|rowid|name|color|width|access|area|seed|style|depth|lots|area_max|area_min|rule|"
    "zoned|level|park|storeys|block_id|street_id|parcel_id|street_widths|input_width|aspect<=2|"
    "local|EPSG:4326|EPSG:3857|2020-02-30|.gpkg|.geojson|.shp.zip|.fgb|.kml|.png|.glb";

const char *take_text(bytes *b)
{
    static char text[LONGEST_RAW + 1];
    const char *word = words;
    for (int skip = take(b); word && skip > 0; skip--) word = strchr(word + 1, '|');
    size_t length = word ? strcspn(word + 1, "|") : take(b) % LONGEST_RAW;
    for (size_t i = 0; i < length; i++) text[i] = (char)(word ? word[i + 1] : take(b));
    text[length] = '\0';
    return text;
}

void spoil_text(bytes *b, char *text, size_t room)
{
    size_t length = strlen(text), at = take(b);
    at = (at << 8 | take(b)) % (length + 1);
    const char *word = take_text(b);
    size_t gone = strnlen(text + at, take(b) % 8), added = strlen(word);
    if (length + added >= room) return;
    memmove(text + at + added, text + at + gone, length - at - gone + 1);
    for (size_t i = 0; i < added; i++) text[at + i] = word[i];
}

typedef struct {
    json_t *parent, *value;
    const char *key; // NULL in an array.
    size_t index;
} place;

static void list_places(json_t *parent, place *all, size_t *count)
{
    void *at = json_object_iter(parent);
    for (size_t i = 0; (at || i < json_array_size(parent)) && *count < MOST_PLACES; i++) {
        json_t *value = at ? json_object_iter_value(at) : json_array_get(parent, i);
        all[(*count)++] = (place){parent, value, at ? json_object_iter_key(at) : NULL, i};
        list_places(value, all, count);
        at = json_object_iter_next(parent, at);
    }
}

// NULL for text that is not UTF-8.
static json_t *take_json(bytes *b, uint8_t how, const json_t *old)
{
    if (how < 5 && json_is_boolean(old)) return json_boolean(json_is_false(old));
    if (how < 2) return json_integer(take(b));
    if (how < 3) return json_real(take_point(b).x);
    const char *text = take_text(b);
    json_t *parsed =
        how < 5 && !json_is_string(old) ? json_loads(text, JSON_DECODE_ANY, NULL) : NULL;
    return parsed ? parsed : json_string(text);
}

void spoil_json(bytes *b, json_t *root)
{
    place all[MOST_PLACES];
    size_t count = 0;
    list_places(root, all, &count);
    if (count == 0) return;
    place p = all[take(b) % count];
    uint8_t how = take(b) % 10;
    json_t *value = how < 6    ? take_json(b, how, p.value)
                    : how == 6 ? json_null()
                    : how == 7 ? json_deep_copy(all[take(b) % count].value)
                               : NULL;
    if (value && p.key) json_object_set_new(p.parent, p.key, value);
    else if (value) json_array_set_new(p.parent, p.index, value);
    else if (how == 8 && p.key)
        json_object_set_new(p.parent, take_text(b), json_deep_copy(p.value));
    else if (how == 8) json_array_insert_new(p.parent, p.index, json_deep_copy(p.value));
    else if (p.key) json_object_del(p.parent, p.key);
    else json_array_remove(p.parent, p.index);
}
