#include "osm/exports.h"

#include "base/values.h"
#include "osm/overture.h"

#include <cpl_string.h>
#include <stdio.h>

// Metres. Geofabrik marks an archway as a tunnel, but a real one is longer or on a lower layer.
#define LONGEST_ARCHWAY 40
enum { NAME_ROOM = 32 };

static const char *const id_fields[] = {"osm_id", "@id", "osm_way_id", "@osm_id", "full_id", NULL};
static const char *const packed_fields[] = {"other_tags", "all_tags", "tags", NULL};
static const char *const name_fields[] = {"names.primary", "names", NULL};
static const char *const class_fields[] = {"fclass",   "layer",      "class", "subtype",
                                           "subclass", "connectors", NULL};

// Most programs put an underscore for a colon.
static const char *laundered(alt_osm_key key, char room[NAME_ROOM])
{
    (void)snprintf(room, NAME_ROOM, "%s", alt_osm_key_name(key));
    for (char *colon; (colon = strchr(room, ':'));) *colon = '_';
    return room;
}

bool alt_osm_field_matters(const char *name)
{
    char room[NAME_ROOM];
    for (alt_osm_key key = 0; key < ALT_KEYS; key++)
        if (alt_io_field_is(name, alt_osm_key_name(key)) ||
            alt_io_field_is(name, laundered(key, room)))
            return true;
    return alt_io_among(name, id_fields) || alt_io_among(name, packed_fields) ||
           alt_io_among(name, name_fields) || alt_io_among(name, class_fields) ||
           alt_io_among(name, alt_overture_rule_fields);
}

static int32_t find_first(const allot_io_layer *layer, const char *const *names)
{
    int32_t found = -1;
    for (; found < 0 && *names; names++) found = allot_io_layer_find(layer, *names);
    return found;
}

alt_osm_fields alt_osm_find_fields(const allot_io_layer *layer)
{
    alt_osm_fields f = {.packed = find_first(layer, packed_fields),
                        .fclass = allot_io_layer_find(layer, "fclass"),
                        .layer = allot_io_layer_find(layer, "layer"),
                        .class = allot_io_layer_find(layer, "class"),
                        .subtype = allot_io_layer_find(layer, "subtype"),
                        .subclass = allot_io_layer_find(layer, "subclass"),
                        .names = find_first(layer, name_fields),
                        .has_ids = find_first(layer, id_fields) >= 0};
    char room[NAME_ROOM];
    for (alt_osm_key key = 0; key < ALT_KEYS; key++)
        f.keys[key] =
            find_first(layer, (const char *[]){alt_osm_key_name(key), laundered(key, room), NULL});
    for (int i = 0; i < ALT_RULES; i++)
        f.rules[i] = allot_io_layer_find(layer, alt_overture_rule_fields[i]);
    // Where tags are fields, these two are tags of no meaning.
    if (f.keys[ALT_KEY_HIGHWAY] >= 0) f.fclass = f.class = -1;
    return f;
}

static const char *text_in(const allot_io_feature *feature, int32_t field)
{
    allot_value value = alt_io_value_of(feature, field);
    return value.type == ALLOT_TYPE_TEXT ? value.text : NULL;
}

static bool has_word(const alt_io_features *lines, int32_t field, const char *words)
{
    for (int32_t i = 0; field >= 0 && i < lines->count; i++)
        if (alt_osm_among(text_in(&lines->items[i], field), words)) return true;
    return false;
}

alt_osm_certainty alt_osm_has_streets(const allot_io_layer *layer, const alt_io_features *lines)
{
    if (lines->count == 0) return ALT_OSM_NOT;
    alt_osm_fields f = alt_osm_find_fields(layer);
    int32_t highway = f.keys[ALT_KEY_HIGHWAY];
    const char *id = text_in(lines->items, allot_io_layer_find(layer, "id"));
    if (id && (STARTS_WITH(id, "way/") || STARTS_WITH(id, "relation/"))) f.has_ids = true;
    if ((f.has_ids && (highway >= 0 || f.fclass >= 0)) ||
        (f.packed >= 0 && (f.has_ids || alt_io_ends_with(layer->fields[f.packed].name, "_tags"))))
        return ALT_OSM_SURELY;
    if (f.class >= 0 &&
        (f.rules[ALT_RULES_ROAD_FLAGS] >= 0 || allot_io_layer_find(layer, "connectors") >= 0 ||
         has_word(lines, f.subtype, "road")))
        return ALT_OSM_SURELY;
    int32_t class = highway >= 0 ? highway : f.fclass >= 0 ? f.fclass : f.class;
    return has_word(lines, class, "footway|cycleway|bridleway|steps|living_street")
               ? ALT_OSM_GUESSED
               : ALT_OSM_NOT;
}

// ---- Lists and packed tags

// Takes a word, in quotes or bare, off the front of `*rest`, and ends it in place with a NUL.
static char *take_word(char **rest)
{
    char *at = *rest + strspn(*rest, "[]{},:=> \t\r\n"), *word = at;
    if (!*at) return NULL;
    char quote = (char)(*at == '"' || *at == '\'' ? *at++ : 0), *to = word;
    while (*at && (quote ? *at != quote : !strchr(",]}", *at))) {
        at += quote && *at == '\\' && at[1];
        *to++ = *at++;
    }
    *rest = at + (*at != '\0');
    *to = '\0';
    return word;
}

// Either "key"=>"value", as PostgreSQL's hstore has it, or a JSON object.
static allot_status unpack(const char *packed, alt_arena *arena, alt_osm_tags *tags)
{
    char *rest = packed ? alt_arena_text(arena, packed) : NULL;
    ALT_NEED(rest || !packed);
    for (const char *name, *value;
         rest && (name = take_word(&rest)) && (value = take_word(&rest));) {
        alt_osm_key key = alt_osm_key_named(alt_span_of(name));
        if (key < ALT_KEYS && !tags->of[key] && !alt_io_value_is_blank(alt_io_text(value)))
            tags->of[key] = value;
    }
    return ALLOT_OK;
}

// Of ways that were joined into one line, the greatest road counts, and the greatest width.
static double rank_of(alt_osm_key key, const char *value, alt_osm_preference preference)
{
    double number = 0;
    if (key == ALT_KEY_HIGHWAY && preference.rank)
        return preference.rank(value, preference.classes);
    if (key == ALT_KEY_WIDTH || key == ALT_KEY_LANES || key == ALT_KEY_ESTIMATED_WIDTH)
        (void)alt_osm_length(value, 0, INFINITY, &number);
    return number;
}

// As JSON or Python writes one, or as GDAL does in a format that has none: "(2:a,b)".
static bool is_list(const char *text)
{
    return *text == '[' || (*text == '(' && text[1 + strspn(text + 1, "0123456789")] == ':');
}

// OSMnx's order changes from run to run, so ties go by the alphabet.
static allot_status pick(alt_osm_key key, alt_osm_preference preference, alt_arena *arena,
                         const char **value)
{
    char *rest = alt_arena_text(arena, *value);
    ALT_NEED(rest);
    if (*rest == '(') {
        rest[strlen(rest) - 1] = '\0';
        rest += strcspn(rest, ":");
    }
    *value = NULL;
    double best = 0;
    for (const char *item; (item = take_word(&rest));) {
        if (alt_io_value_is_blank(alt_io_text(item)) || strcmp(item, "None") == 0) continue;
        double rank = rank_of(key, item, preference);
        if (*value && (rank < best || (rank == best && strcmp(item, *value) >= 0))) continue;
        *value = item;
        best = rank;
    }
    return ALLOT_OK;
}

// ---- Classes

// Geofabrik's and Overture's words for all that is not a road.
static void classify(const char *class, alt_osm_tags *tags)
{
    static const struct {
        const char *words;
        alt_osm_key key;
        const char *value; // NULL: the word itself.
    } meanings[] = {
        {"water|reservoir|riverbank|dock|basin|lake|pond|ocean|sea", ALT_KEY_NATURAL, "water"},
        {"coastline", ALT_KEY_NATURAL, NULL},
        {"river|canal|stream", ALT_KEY_WATERWAY, NULL},
        {"rail|light_rail|subway|narrow_gauge|funicular|tram", ALT_KEY_RAILWAY, NULL},
        {"standard_gauge|broad_gauge", ALT_KEY_RAILWAY, "rail"},
        {"park|golf_course", ALT_KEY_LEISURE, NULL},
        {"cemetery|recreation_ground|village_green|railway", ALT_KEY_LANDUSE, NULL},
        {"graveyard|grave_yard", ALT_KEY_LANDUSE, "cemetery"},
        {"plaza", ALT_KEY_PLACE, "square"},
        {"unknown", ALT_KEY_HIGHWAY, "road"}};
    for (int32_t i = 0; i < ALT_COUNT(meanings); i++)
        if (alt_osm_among(class, meanings[i].words)) {
            tags->of[meanings[i].key] = meanings[i].value ? meanings[i].value : class;
            return;
        }
    tags->of[ALT_KEY_HIGHWAY] = STARTS_WITH(class, "track_grade") ? "track" : class;
}

// Here F is "forward only", where in `bridge` and `tunnel` it is "false".
static void read_geofabrik(const alt_osm_fields *f, const allot_io_feature *feature,
                           alt_osm_tags *tags)
{
    const char **oneway = &tags->of[ALT_KEY_ONEWAY], **tunnel = &tags->of[ALT_KEY_TUNNEL];
    classify(text_in(feature, f->fclass), tags);
    if (alt_osm_among(*oneway, "B|F|T"))
        *oneway = **oneway == 'B' ? "no" : **oneway == 'F' ? "yes" : "-1";
    const allot_polygon *line = &feature->outline;
    double layer;
    if (alt_osm_among(*tunnel, "T") && tags->of[ALT_KEY_HIGHWAY] && line->ring_count == 1 &&
        allot_io_value_number(alt_io_value_of(feature, f->layer), &layer) && layer >= 0 &&
        alt_line_length(line->points, line->ring_ends[0]) <= LONGEST_ARCHWAY)
        *tunnel = "building_passage";
}

static allot_status read_overture(const alt_osm_fields *f, const allot_io_feature *feature,
                                  alt_arena *arena, alt_osm_tags *tags)
{
    const char *class = text_in(feature, f->class), *subtype = text_in(feature, f->subtype);
    if (alt_osm_among(class, "unknown") && subtype && !alt_osm_among(subtype, "road"))
        class = alt_osm_among(subtype, "rail") ? "rail" : NULL;
    if (class) classify(class, tags);
    tags->of[ALT_KEY_LEVEL] = NULL; // Overture's is OpenStreetMap's `layer`.
    return alt_overture_read_rules(f, feature, arena, tags);
}

allot_status alt_osm_read_tags(const alt_osm_fields *fields, const allot_io_feature *feature,
                               alt_osm_preference preference, alt_arena *arena, alt_osm_tags *out)
{
    *out = (alt_osm_tags){0};
    for (alt_osm_key key = 0; key < ALT_KEYS; key++) {
        allot_value value = alt_io_value_of(feature, fields->keys[key]);
        char room[ALLOT_IO_NUMBER_ROOM];
        if (value.type == ALLOT_TYPE_NULL || alt_io_value_is_blank(value)) continue;
        out->of[key] = value.type == ALLOT_TYPE_TEXT
                           ? value.text
                           : alt_arena_text(arena, allot_io_value_text(value, room));
        ALT_NEED(out->of[key]);
        if (is_list(out->of[key])) ALT_TRY(pick(key, preference, arena, &out->of[key]));
    }
    ALT_TRY(unpack(text_in(feature, fields->packed), arena, out));
    if (text_in(feature, fields->fclass)) read_geofabrik(fields, feature, out);
    else if (text_in(feature, fields->class)) return read_overture(fields, feature, arena, out);
    return ALLOT_OK;
}
