#include "osm/overture.h"

#include "base/values.h"

#include <cpl_string.h>
#include <jansson.h>

// Metres. Rules that end nearer to each other than this end at one place.
#define SHORTEST_PIECE 0.05
enum { MOST_CUTS = 256 };

const char *const alt_overture_rule_fields[ALT_RULES + 1] = {
    "road_flags", "rail_flags", "width_rules", "subclass_rules", "access_restrictions", NULL};

// NULL if the field holds no JSON.
static json_t *parse(const allot_io_feature *feature, int32_t field)
{
    allot_value value = alt_io_value_of(feature, field);
    return value.type == ALLOT_TYPE_TEXT ? json_loads(value.text, 0, NULL) : NULL;
}

static const char *word_in(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

// Gives the whole line for a rule that names no stretch, and then false.
static bool stretch_of(const json_t *rule, double out[2])
{
    const json_t *between = json_object_get(rule, "between");
    bool given = json_array_size(between) == 2;
    for (int i = 0; i < 2; i++)
        out[i] = given ? alt_clamp(json_number_value(json_array_get(between, (size_t)i)), 0, 1) : i;
    return given;
}

// ---- Tags

static void read_flags(const json_t *flags, alt_osm_tags *tags)
{
    for (size_t i = 0; i < json_array_size(flags); i++) {
        const char *flag = json_string_value(json_array_get(flags, i));
        if (alt_osm_among(flag, "is_bridge")) tags->of[ALT_KEY_BRIDGE] = "yes";
        if (alt_osm_among(flag, "is_tunnel")) tags->of[ALT_KEY_TUNNEL] = "yes";
        if (alt_osm_among(flag, "is_indoor")) tags->of[ALT_KEY_INDOOR] = "yes";
        if (alt_osm_among(flag, "is_link")) tags->of[ALT_KEY_SERVICE] = "link";
        if (alt_osm_among(flag, "is_under_construction|is_abandoned|is_disused"))
            tags->of[ALT_KEY_HIGHWAY] = tags->of[ALT_KEY_RAILWAY] = NULL;
    }
}

// A street is one-way where one heading is denied to all traffic at all times.
static void read_access(const json_t *rule, alt_osm_tags *tags)
{
    json_t *when = json_object_get(rule, "when");
    int conditions = 0;
    for (void *at = json_object_iter(when); at; at = json_object_iter_next(when, at))
        conditions += !json_is_null(json_object_iter_value(at));
    if (conditions != 1 || !alt_osm_among(word_in(rule, "access_type"), "denied")) return;
    if (alt_osm_among(word_in(when, "heading"), "backward")) tags->of[ALT_KEY_ONEWAY] = "yes";
    if (alt_osm_among(word_in(when, "heading"), "forward")) tags->of[ALT_KEY_ONEWAY] = "-1";
}

// Does nothing if `text` is NULL.
static allot_status set_copy(alt_arena *arena, const char *text, const char **tag)
{
    if (text) ALT_NEED(*tag = alt_arena_text(arena, text));
    return ALLOT_OK;
}

static allot_status read_rule(alt_overture_rules kind, const json_t *rule, alt_arena *arena,
                              alt_osm_tags *tags)
{
    const json_t *value = json_object_get(rule, "value");
    char room[ALLOT_IO_NUMBER_ROOM];
    double stretch[2];
    (void)stretch_of(rule, stretch);
    if (stretch[0] > 0 || stretch[1] < 1) return ALLOT_OK;
    if (kind == ALT_RULES_SUBCLASS)
        return set_copy(arena, json_string_value(value), &tags->of[ALT_KEY_SERVICE]);
    if (kind == ALT_RULES_WIDTH)
        return set_copy(arena, allot_io_value_text(alt_io_real(json_number_value(value)), room),
                        &tags->of[ALT_KEY_WIDTH]);
    if (kind == ALT_RULES_ACCESS) read_access(rule, tags);
    else read_flags(json_object_get(rule, "values"), tags);
    return ALLOT_OK;
}

// Parquet gives the name as a field of its own, and GeoJSON within an object.
static allot_status read_name(const allot_io_feature *feature, int32_t field, alt_arena *arena,
                              alt_osm_tags *tags)
{
    allot_value given = alt_io_value_of(feature, field);
    if (given.type != ALLOT_TYPE_TEXT) return ALLOT_OK;
    json_t *names = *given.text == '{' ? parse(feature, field) : NULL;
    allot_status status =
        set_copy(arena, names ? word_in(names, "primary") : given.text, &tags->of[ALT_KEY_NAME]);
    json_decref(names);
    return status;
}

allot_status alt_overture_read_rules(const alt_osm_fields *fields, const allot_io_feature *feature,
                                     alt_arena *arena, alt_osm_tags *tags)
{
    allot_value subclass = alt_io_value_of(feature, fields->subclass);
    if (subclass.type == ALLOT_TYPE_TEXT) tags->of[ALT_KEY_SERVICE] = subclass.text;
    allot_status status = read_name(feature, fields->names, arena, tags);
    for (alt_overture_rules kind = 0; kind < ALT_RULES; kind++) {
        json_t *rules = parse(feature, fields->rules[kind]);
        for (size_t i = 0; status == ALLOT_OK && i < json_array_size(rules); i++)
            status = read_rule(kind, json_array_get(rules, i), arena, tags);
        json_decref(rules);
    }
    const char **highway = &tags->of[ALT_KEY_HIGHWAY];
    if (alt_osm_among(tags->of[ALT_KEY_SERVICE], "link") &&
        alt_osm_among(*highway, "motorway|trunk|primary|secondary|tertiary"))
        ALT_NEED(*highway = alt_arena_print(arena, "%s_link", *highway));
    return status;
}

// ---- Splitting

typedef struct {
    allot_io_layer *layer;
    int32_t fields[ALT_RULES];
    json_t *rules[ALT_RULES]; // Of the line that is being cut.
    alt_io_features pieces;
} splitter;

// The rules that hold at `share` of the way, as rules for a whole line.
static allot_status rules_at(alt_arena *arena, const json_t *rules, double share, allot_value *out)
{
    json_t *kept = json_array();
    bool done = kept != NULL;
    for (size_t i = 0; done && i < json_array_size(rules); i++) {
        double stretch[2];
        (void)stretch_of(json_array_get(rules, i), stretch);
        if (share < stretch[0] || share > stretch[1]) continue;
        json_t *rule = json_copy(json_array_get(rules, i));
        (void)json_object_del(rule, "between");
        done = json_array_append_new(kept, rule) == 0;
    }
    char *text = done ? json_dumps(kept, JSON_COMPACT | JSON_REAL_PRECISION(15)) : NULL;
    *out = alt_io_text(text ? alt_arena_text(arena, text) : NULL);
    free(text);
    json_decref(kept);
    return out->text ? ALLOT_OK : ALLOT_NO_MEMORY;
}

// `from` and `to` are metres along the line, which is `length` long.
static allot_status add_piece(splitter *s, const allot_io_feature *line, double from, double to,
                              double length)
{
    alt_arena *arena = &s->layer->arena;
    const alt_vec *p = line->outline.points;
    int32_t count = line->outline.ring_ends[0];
    alt_vec *points = ALT_NEW(arena, alt_vec, count);
    int32_t *used = ALT_ZEROED(arena, int32_t, 1);
    allot_value *values = ALT_COPY(arena, allot_value, line->values, s->layer->field_count);
    ALT_NEED(points && used && values);
    double gone = 0;
    for (int32_t i = 1; i < count && (gone < to || to == length); i++) {
        double step = alt_distance(p[i - 1], p[i]);
        if (*used == 0 && gone + step > from)
            points[(*used)++] = alt_lerp(p[i - 1], p[i], (from - gone) / step);
        bool ends = to < length && gone + step > to;
        if (*used > 0)
            points[(*used)++] = ends ? alt_lerp(p[i - 1], p[i], (to - gone) / step) : p[i];
        gone += step;
    }
    for (int k = 0; k < ALT_RULES; k++)
        if (json_is_array(s->rules[k]))
            ALT_TRY(rules_at(arena, s->rules[k], (from + to) / 2 / length, &values[s->fields[k]]));
    allot_io_feature piece = {line->id, {points, used, 1}, values};
    ALT_NEED(*used < 2 || ALT_PUSH(ALT_HEAP, s->pieces, piece));
    return ALLOT_OK;
}

static int compare(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static allot_status split_line(splitter *s, const allot_io_feature *line)
{
    double cuts[MOST_CUTS], from = 0;
    int32_t count = 0;
    for (int k = 0; k < ALT_RULES; k++)
        for (size_t i = 0; i < json_array_size(s->rules[k]) && count < MOST_CUTS; i++)
            if (stretch_of(json_array_get(s->rules[k], i), cuts + count)) count += 2;
    double length = alt_line_length(line->outline.points, line->outline.ring_ends[0]);
    if (count == 0 || length < SHORTEST_PIECE)
        return ALT_PUSH(ALT_HEAP, s->pieces, *line) ? ALLOT_OK : ALLOT_NO_MEMORY;
    qsort(cuts, (size_t)count, sizeof *cuts, compare);
    for (int32_t i = 0; i < count; i++) {
        double to = cuts[i] * length;
        if (to - from < SHORTEST_PIECE || length - to < SHORTEST_PIECE) continue;
        ALT_TRY(add_piece(s, line, from, to, length));
        from = to;
    }
    return add_piece(s, line, from, length, length);
}

allot_status alt_overture_split(allot_io_layer *layer)
{
    splitter s = {.layer = layer};
    bool any = false;
    for (int k = 0; k < ALT_RULES; k++) {
        s.fields[k] = allot_io_layer_find(layer, alt_overture_rule_fields[k]);
        any = any || s.fields[k] >= 0;
    }
    if (!any) return ALLOT_OK;
    allot_status status = ALLOT_OK;
    for (int32_t i = 0; status == ALLOT_OK && i < layer->features.count; i++) {
        const allot_io_feature *line = &layer->features.items[i];
        for (int k = 0; k < ALT_RULES; k++) s.rules[k] = parse(line, s.fields[k]);
        status = split_line(&s, line);
        for (int k = 0; k < ALT_RULES; k++) json_decref(s.rules[k]);
        if (status == ALLOT_OK) status = alt_io_check_cancel(layer->io);
    }
    free(layer->features.items);
    layer->features = s.pieces;
    return status;
}
