// What OpenStreetMap's tags say about a street.
#include "base/values.h"
#include "town/town.h"

#include <math.h>

typedef struct {
    const char *name;
    double lane;     // Metres.
    double lanes;    // For both ways together, where none are tagged.
    double pavement; // Metres on each side; of a motorway, its shoulder.
} road_class;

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
    for (int32_t i = 0; i < ALT_COUNT(usual); i++)
        if (strcmp(usual[i].name, highway) == 0) return &usual[i];
    return NULL;
}

const char *alt_io_nearest_highway(const char *word)
{
    const char *names[ALT_COUNT(usual) + 1] = {0};
    for (int32_t i = 0; i < ALT_COUNT(usual); i++) names[i] = usual[i].name;
    return allot_io_nearest_word(word, names);
}

bool alt_io_highway_wanted(const char *highway, const char *classes)
{
    if (!classes) return usual_class(highway) != NULL;
    for (size_t length; *classes; classes += length) {
        classes += strspn(classes, ", ");
        length = strcspn(classes, ", ");
        if (length && length == strlen(highway) && EQUALN(classes, highway, length)) return true;
    }
    return false;
}

bool alt_io_highway_gives_access(const char *highway)
{
    return !STARTS_WITH(highway, "motorway");
}

static bool is_one_way(const allot_io_feature *way, const alt_io_highway_fields *fields,
                       const char *highway)
{
    char room[ALLOT_IO_NUMBER_ROOM];
    allot_value oneway = alt_io_value_of(way, fields->oneway);
    if (!alt_io_value_is_blank(oneway)) return !alt_io_value_is_no(oneway);
    return STARTS_WITH(highway, "motorway") ||
           EQUAL(allot_io_value_text(alt_io_value_of(way, fields->junction), room), "roundabout");
}

double alt_io_highway_width(const allot_io_feature *way, const alt_io_highway_fields *fields,
                            allot_value width)
{
    static const char *const alleys[] = {"service", "track", "busway", NULL};
    char room[ALLOT_IO_NUMBER_ROOM];
    const char *highway = allot_io_value_text(way->values[fields->highway], room);
    const road_class *class = usual_class(highway);
    if (!class) class = alt_io_among(highway, alleys) ? &alley : &path;
    // Tags past these bounds are slips of the mapper's hand.
    double carriageway, lanes;
    if (!alt_io_value_length(width, &carriageway) || carriageway < 0.5 || carriageway > 80) {
        if (!allot_io_value_number(alt_io_value_of(way, fields->lanes), &lanes) || lanes < 1 ||
            lanes > 20) {
            // A one-way side street is as wide as any other, with parking in the second lane.
            bool halved = class->lanes > 2 || alt_io_ends_with(highway, "_link");
            lanes =
                halved && is_one_way(way, fields, highway) ? ceil(class->lanes / 2) : class->lanes;
        }
        carriageway = lanes * class->lane;
    }
    return round(100 * (carriageway + 2 * class->pavement)) / 100;
}
