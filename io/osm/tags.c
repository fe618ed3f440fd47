#include "osm/tags.h"

#include "base/values.h"

#include <string.h>

// In the order of alt_osm_key.
static const char *const names[ALT_KEYS] = {"name",
                                            "highway",
                                            "width",
                                            "lanes",
                                            "oneway",
                                            "junction",
                                            "bridge",
                                            "tunnel",
                                            "amenity",
                                            "boundary",
                                            "building",
                                            "landuse",
                                            "leisure",
                                            "natural",
                                            "place",
                                            "area",
                                            "width:carriageway",
                                            "embedded",
                                            "est_width",
                                            "indoor",
                                            "level",
                                            "location",
                                            "motorroad",
                                            "railway",
                                            "ref",
                                            "service",
                                            "sidewalk",
                                            "sidewalk:both",
                                            "sidewalk:left",
                                            "sidewalk:right",
                                            "sidewalk:width",
                                            "sidewalk:both:width",
                                            "sidewalk:left:width",
                                            "sidewalk:right:width",
                                            "type",
                                            "waterway"};

const char *alt_osm_key_name(alt_osm_key key)
{
    return names[key];
}

alt_osm_key alt_osm_key_named(alt_span name)
{
    for (alt_osm_key key = 0; name.length > 0 && key < ALT_KEYS; key++)
        if (*names[key] == *name.start && strlen(names[key]) == name.length &&
            memcmp(names[key], name.start, name.length) == 0)
            return key;
    return ALT_KEYS;
}

bool alt_osm_among(const char *word, const char *words)
{
    if (!word) return false;
    for (size_t length = strlen(word); words; words = strchr(words, '|')) {
        words += *words == '|';
        if (strncmp(words, word, length) == 0 && (!words[length] || words[length] == '|'))
            return true;
    }
    return false;
}

bool alt_osm_is_set(const char *value)
{
    return value && !alt_io_value_is_no(alt_io_text(value)) && !alt_io_same_word(value, "none");
}

bool alt_osm_length(const char *value, double least, double most, double *out)
{
    double length;
    if (!value || !alt_io_value_length(alt_io_text(value), &length)) return false;
    if (length < least || length > most) return false;
    *out = length;
    return true;
}

bool alt_osm_is_area(const alt_osm_tags *tags)
{
    if (tags->of[ALT_KEY_AREA]) return alt_osm_is_set(tags->of[ALT_KEY_AREA]);
    if (alt_osm_among(tags->of[ALT_KEY_NATURAL], "coastline")) return false;
    for (alt_osm_key key = ALT_KEY_AMENITY; key <= ALT_KEY_PLACE; key++)
        if (tags->of[key]) return true;
    return alt_osm_among(tags->of[ALT_KEY_WATERWAY], "riverbank|dock");
}

bool alt_osm_is_ring_road(const alt_osm_tags *tags)
{
    const char *highway = tags->of[ALT_KEY_HIGHWAY];
    return highway && !tags->of[ALT_KEY_AREA] && !alt_osm_among(highway, "pedestrian|footway") &&
           alt_osm_is_area(tags);
}

// An archway through a building, and a gallery against avalanches, are at ground level.
bool alt_osm_is_tunnel(const alt_osm_tags *tags)
{
    const char *tunnel = tags->of[ALT_KEY_TUNNEL];
    return alt_osm_is_set(tunnel) && !alt_osm_among(tunnel, "building_passage|avalanche_protector");
}

// A ramp has several levels, as in "-1;0".
static bool is_below_ground(const char *level)
{
    for (const char *at = level; at; at = strchr(at, ';')) {
        at += strspn(at, "; ");
        if (*at != '-') return false;
    }
    return level != NULL;
}

// `layer` only orders ways where they cross: a street under a bridge often has layer=-1.
bool alt_osm_is_covered(const alt_osm_tags *tags)
{
    return alt_osm_is_tunnel(tags) || alt_osm_is_set(tags->of[ALT_KEY_INDOOR]) ||
           alt_osm_among(tags->of[ALT_KEY_LOCATION], "underground|underwater|indoor") ||
           is_below_ground(tags->of[ALT_KEY_LEVEL]);
}
