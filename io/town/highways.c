#include "town/highways.h"

#include "base/values.h"

#include <cpl_port.h>
#include <math.h>

// Metres that are kept beside the carriageway on a side with no pavement.
#define VERGE 0.5

typedef struct {
    const char *name;
    double lane;     // Metres.
    double lanes;    // For both ways together, where none are tagged.
    double pavement; // Metres on each side; of a motorway, its shoulder.
} road_class;

// From the greatest down.
static const road_class usual[] = {{"motorway", 3.5, 4, 2.5},   {"motorway_link", 4, 2, 1.5},
                                   {"trunk", 3.5, 4, 2.5},      {"trunk_link", 4, 2, 1.5},
                                   {"primary", 3.25, 4, 2.5},   {"primary_link", 3.5, 2, 1.5},
                                   {"secondary", 3.25, 3, 2.5}, {"secondary_link", 3.5, 2, 1.5},
                                   {"tertiary", 3.25, 2, 2.5},  {"tertiary_link", 3.5, 2, 1.5},
                                   {"residential", 3, 2, 2},    {"unclassified", 3, 2, 2},
                                   {"road", 3, 2, 2},           {"living_street", 2.5, 2, 1},
                                   {"pedestrian", 2.5, 2, 0.5}};

static const road_class alley = {"", 2, 2, 0.5}, path = {"", 1, 2, 0.25};

static const road_class *usual_class(const char *highway)
{
    for (int32_t i = 0; highway && i < ALT_COUNT(usual); i++)
        if (strcmp(usual[i].name, highway) == 0) return &usual[i];
    return NULL;
}

const char *alt_io_nearest_highway(const char *word)
{
    const char *names[ALT_COUNT(usual) + 1] = {0};
    for (int32_t i = 0; i < ALT_COUNT(usual); i++) names[i] = usual[i].name;
    return allot_io_nearest_word(word, names);
}

static bool is_listed(const char *highway, const char *classes)
{
    for (size_t length; *classes; classes += length) {
        classes += strspn(classes, ", ");
        length = strcspn(classes, ", ");
        if (length && length == strlen(highway) && EQUALN(classes, highway, length)) return true;
    }
    return false;
}

double alt_io_highway_rank(const char *highway, const char *classes)
{
    const road_class *class = usual_class(highway);
    if (!highway || (classes ? !is_listed(highway, classes) : !class)) return 0;
    return class ? (double)(usual + ALT_COUNT(usual) - class) + 1 : 1;
}

bool alt_io_highway_is_main(const char *highway)
{
    return alt_osm_among(highway, "motorway|trunk|primary|secondary|tertiary");
}

bool alt_io_highway_gives_access(const alt_osm_tags *tags)
{
    return !alt_osm_among(tags->of[ALT_KEY_HIGHWAY], "motorway|motorway_link") &&
           !alt_osm_is_set(tags->of[ALT_KEY_MOTORROAD]) &&
           !alt_osm_is_set(tags->of[ALT_KEY_BRIDGE]);
}

bool alt_io_highway_is_roundabout(const alt_osm_tags *tags)
{
    return alt_osm_among(tags->of[ALT_KEY_JUNCTION], "roundabout|circular");
}

int alt_io_highway_direction(const alt_osm_tags *tags)
{
    const char *oneway = tags->of[ALT_KEY_ONEWAY];
    if (oneway) return alt_osm_among(oneway, "-1|reverse") ? -1 : alt_osm_is_set(oneway);
    return alt_osm_among(tags->of[ALT_KEY_HIGHWAY], "motorway|motorway_link") ||
           alt_io_highway_is_roundabout(tags);
}

// From kerb to kerb, with any parking lanes.
static double carriageway_of(const alt_osm_tags *tags, const road_class *class)
{
    static const alt_osm_key widths[] = {ALT_KEY_CARRIAGEWAY_WIDTH, ALT_KEY_WIDTH,
                                         ALT_KEY_ESTIMATED_WIDTH};
    double width, tagged;
    for (int32_t i = 0; i < ALT_COUNT(widths); i++)
        if (alt_osm_length(tags->of[widths[i]], 0.5, 80, &width)) return width;
    // A one-way side street is as wide as any other, with parking in the second lane. `lanes` does
    // not count that one, so on a one-way street it can only add to the usual number.
    bool one_way = alt_io_highway_direction(tags) != 0;
    bool halved = one_way && (class->lanes > 2 || alt_io_ends_with(class->name, "_link"));
    double lanes = halved ? ceil(class->lanes / 2) : class->lanes;
    const char *given = tags->of[ALT_KEY_LANES];
    if (given && allot_io_read_number(given, &tagged) && tagged >= 1 && tagged <= 20)
        lanes = one_way ? fmax(lanes, tagged) : tagged;
    return lanes * class->lane;
}

// One that is mapped as a way of its own, "separate", is there all the same.
static double pavement_of(const alt_osm_tags *tags, const road_class *class, bool left)
{
    if (STARTS_WITH(class->name, "motorway")) return class->pavement;
    const alt_osm_key sides[] = {left ? ALT_KEY_SIDEWALK_LEFT : ALT_KEY_SIDEWALK_RIGHT,
                                 ALT_KEY_SIDEWALK_BOTH, ALT_KEY_SIDEWALK};
    const alt_osm_key widths[] = {left ? ALT_KEY_SIDEWALK_LEFT_WIDTH : ALT_KEY_SIDEWALK_RIGHT_WIDTH,
                                  ALT_KEY_SIDEWALK_BOTH_WIDTH, ALT_KEY_SIDEWALK_WIDTH};
    const char *said = NULL;
    for (int32_t i = 0; !said && i < ALT_COUNT(sides); i++) said = tags->of[sides[i]];
    if (said && (!alt_osm_is_set(said) || strcmp(said, left ? "right" : "left") == 0))
        return fmin(VERGE, class->pavement);
    double width;
    for (int32_t i = 0; i < ALT_COUNT(widths); i++)
        if (alt_osm_length(tags->of[widths[i]], 0.3, 20, &width)) return width;
    return class->pavement;
}

double alt_io_highway_width(const alt_osm_tags *tags)
{
    const char *highway = tags->of[ALT_KEY_HIGHWAY];
    const road_class *class = usual_class(highway);
    if (!class) class = alt_osm_among(highway, "service|track|busway") ? &alley : &path;
    double pavements = pavement_of(tags, class, true) + pavement_of(tags, class, false);
    return round(100 * (carriageway_of(tags, class) + pavements)) / 100;
}
