// The table of commands and their options. Flags, help, completions, Python's keywords and QGIS's
// forms are all made from it, so a new option is a value of allot_option, a row here and its use.
// Rows come in groups, which commands share. One option may have a row in several groups, when it
// means something a little different to each.
#include "allot_jobs.h"

#include "allot_plan.h"
#include "request.h"

#include <string.h>

#define SWITCH(id, word) ALLOT_OPTION_##id, word, ALLOT_FORM_SWITCH, NULL
#define VALUE(id, word, form, called) ALLOT_OPTION_##id, word, ALLOT_FORM_##form, called
// Given again, it adds the features of another file.
#define FEATURES(id, word) .flags = ALLOT_ROW_REPEATS, .option = VALUE(id, word, FEATURES, "FILE")
#define METRES(id, word) VALUE(id, word, NUMBER, "M")
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

#define INPUT(id, word, called, holds, label)                                                      \
    {                                                                                              \
        VALUE(id, word, FEATURES, called), label, ALLOT_ROW_INPUT | ALLOT_ROW_REQUIRED, holds,     \
            .title = (label)                                                                       \
    }

enum {
    LINES = ALLOT_IO_LINE,
    POLYGONS = ALLOT_IO_POLYGON,
    LOTS = 1 << ALLOT_SCOPE_LOTS,
    STREETS = 1 << ALLOT_SCOPE_STREETS,
    LAYOUT = 1 << ALLOT_SCOPE_LAYOUT,
    MASSING = 1 << ALLOT_SCOPE_MASSING,
    STANDARD = 1 << ALLOT_SCOPE_STANDARD,
    PLAN = 1 << ALLOT_SCOPE_PLAN,
    MOST_GROUPS = 8
};

// ---- Rows that several groups have

#define WIDTH_FIELD                                                                                \
    {                                                                                              \
        VALUE(WIDTH_FIELD, "width_field", TEXT, "NAME"), "The field with a street's whole width",  \
            .default_value = "width"                                                               \
    }
#define CLASSES                                                                                    \
    {                                                                                              \
        VALUE(CLASSES, "classes", TEXT, "A,B,..."),                                                \
            .help = "The OpenStreetMap highway classes that are streets"                           \
    }
#define AS                                                                                         \
    {                                                                                              \
        VALUE(AS, "as", CHOICE, "land|streets"),                                                   \
            "What the input's lines are; as land, those whose ends meet are closed into it",       \
            .choices = WORDS("land", "streets")                                                    \
    }
#define SITE_JOIN                                                                                  \
    {                                                                                              \
        METRES(GAP, "join"), "Gaps up to this size in the site's outline are closed",              \
            .most = 100, .default_value = "0.5", .unit = "m"                                       \
    }
#define ENTRANCES                                                                                  \
    {                                                                                              \
        FEATURES(ENTRANCES, "entrances"),                                                          \
            "Points on the boundary; a street starts at each, and nowhere else",                   \
            .shapes = ALLOT_IO_POINT, .title = "Entrances"                                         \
    }
#define EXCLUDE_WIDTH                                                                              \
    {                                                                                              \
        METRES(EXCLUDE_WIDTH, "exclude_width"), "The width of a line in --exclude that has none",  \
            .least = 0.01, .most = 10000, .default_value = "10", .unit = "m"                       \
    }
#define CONTEXT                                                                                    \
    {                                                                                              \
        VALUE(CONTEXT, "context", TEXT, "auto|none|A,B,..."),                                      \
            "Which of OpenStreetMap's water, rail, park, cemetery, golf and square stay free of "  \
            "lots",                                                                                \
            .default_value = "auto"                                                                \
    }
#define PRESET                                                                                     \
    {                                                                                              \
        VALUE(PRESET, "preset", PRESET, "NAME|FILE"),                                              \
            .flags = ALLOT_ROW_REPEATS, .help = "Parameters from a JSON file, or a ready set"      \
    }
#define MAP                                                                                        \
    {                                                                                              \
        VALUE(MAP, "map", MAP, "NAME=FILE"), "A raster that sets one parameter",                   \
            .flags = ALLOT_ROW_REPEATS                                                             \
    }

// ---- Groups that several commands have

static const allot_option_info common[] = {
    {VALUE(OUTPUT, "output", PATH, "OUT"),
     "Where to write, also -o; the extension picks the format",
     .flags = ALLOT_ROW_COMMON | ALLOT_ROW_WRITES | ALLOT_ROW_FOR_SAVED},
    {SWITCH(OVERWRITE, "overwrite"), "Replace OUT if it exists",
     .flags = ALLOT_ROW_COMMON | ALLOT_ROW_WRITES | ALLOT_ROW_FOR_SAVED},
    {VALUE(LAYER, "layer", TEXT, "NAME"), "The layer of the input to read",
     .flags = ALLOT_ROW_COMMON},
    {VALUE(CRS, "crs", TEXT, "EPSG:n|local"), "The input's coordinate system, if it does not say",
     .flags = ALLOT_ROW_COMMON | ALLOT_ROW_FOR_SAVED},
    {VALUE(AXIS_ORDER, "axis_order", TEXT, "xy|yx"),
     "yx if the input has latitude or northing first", .flags = ALLOT_ROW_COMMON},
    {VALUE(UNITS, "units", CHOICE, "m|ft"),
     "Of bare numbers in options and in the input's fields, and of all that is shown",
     ALLOT_ROW_COMMON | ALLOT_ROW_FOR_SAVED, .choices = WORDS("m", "ft"), .default_value = "m"},
    {VALUE(DRAWING_UNIT, "drawing_unit", TEXT, "mm|cm|m|in|ft|us-ft"),
     "The unit of a drawing, or of another file with no coordinate system",
     .flags = ALLOT_ROW_COMMON},
    {VALUE(THREADS, "threads", INTEGER, "N"), "How many cores to use",
     ALLOT_ROW_COMMON | ALLOT_ROW_FOR_SAVED, .most = 1024, .default_value = "all"},
    {0}};

static const allot_option_info output_layers[] = {
    {VALUE(OUTPUT_LAYER, "output_layer", TEXT, "NAME"), "Write only this layer",
     .flags = ALLOT_ROW_WRITES | ALLOT_ROW_FOR_SAVED},
    {VALUE(OUTPUT_CRS, "output_crs", TEXT, "EPSG:n|local"), "The coordinate system of OUT",
     ALLOT_ROW_WRITES | ALLOT_ROW_FOR_SAVED, .default_value = "the input's"},
    {0}};

static const allot_option_info street_lines[] = {WIDTH_FIELD, CLASSES, {0}};

static const allot_option_info town_limits[] = {
    {FEATURES(BOUNDARY, "boundary"),
     "Polygons that close the blocks at the town's edge, and clip them", .shapes = POLYGONS,
     .title = "Boundary of the town"},
    {FEATURES(EXCLUDE, "exclude"),
     "Land to take out of the blocks: polygons, lines as corridors, or an OpenStreetMap file",
     .shapes = LINES | POLYGONS, .title = "Land to leave out"},
    EXCLUDE_WIDTH,
    CONTEXT,
    PRESET,
    {0}};

static const allot_option_info town_blocks[] = {
    {FEATURES(STREETS, "streets"),
     "Street lines for the edges of blocks that are given as polygons", .shapes = LINES,
     .title = "Streets, for blocks that are given as polygons"},
    {FEATURES(ZONES, "zones"), "Polygons whose fields set parameters for the blocks in them",
     .shapes = POLYGONS, .title = "Zones, whose fields set parameters"},
    {VALUE(ZONES_BY, "zones_by", CHOICE, "block|lot"),
     "A block takes the zone at its middle, or is cut at zone lines",
     .choices = WORDS("block", "lot"), .default_value = "block"},
    {VALUE(ZONE_TABLE, "zone_table", PATH, "FILE"),
     .help = "A CSV table with the zones' codes in its first column, and parameters in the others"},
    {FEATURES(BUILDINGS, "buildings"),
     "Standing buildings, which no new line cuts or comes within setback_side of",
     .shapes = POLYGONS, .title = "Standing buildings"},
    {VALUE(PARTS, "parts", CHOICE, "apart|together"),
     "Whether lots, shares and areas divide each part of a multi-part feature, or the whole",
     .choices = WORDS("apart", "together"), .default_value = "apart"},
    MAP,
    {0}};

static const allot_option_info terrain[] = {
    {VALUE(TERRAIN, "terrain", PATH, "FILE"),
     "Heights of the ground: a raster, or contour lines and spot heights",
     .flags = ALLOT_ROW_REPEATS | ALLOT_ROW_FOR_SAVED},
    {VALUE(TERRAIN_FIELD, "terrain_field", TEXT, "NAME"),
     "The field with the heights of lines and spots", ALLOT_ROW_FOR_SAVED,
     .default_value = "their third coordinate, or a field such as elevation"},
    {VALUE(TERRAIN_UNIT, "terrain_unit", TEXT, "m|ft|us-ft"), "The unit of the heights",
     ALLOT_ROW_FOR_SAVED, .default_value = "the file's own, or metres"},
    {0}};

// For the commands that do not have these among the parameters of a plan.
static const allot_option_info grades[] = {
    {VALUE(GRADE_MAX, "grade_max", NUMBER, "N"),
     "Steepest grade of a street, where there is a terrain", ALLOT_ROW_FOR_SAVED, .least = 0.1,
     .most = 100, .default_value = "10", .unit = "%"},
    {METRES(CUT_MAX, "cut_max"),
     "Deepest cut or fill on a street's centre line, where there is a terrain", ALLOT_ROW_FOR_SAVED,
     .most = 1000, .default_value = "2", .unit = "m"},
    {0}};

static const allot_option_info survey[] = {
    {FEATURES(STREETS, "streets"), "Street lines; without them every edge of a block is a street",
     .shapes = LINES, .title = "Streets"},
    WIDTH_FIELD,
    CLASSES,
    {METRES(STREET_WIDTH, "street_width"), "The width of a street that has none", .least = 0.001,
     .most = 1000, .default_value = "10", .unit = "m"},
    {METRES(GAP, "gap"), "Parcels this near each other are neighbours in one block", .least = 0.001,
     .most = 5, .default_value = "0.5", .unit = "m"},
    {0}};

static const allot_option_info plat_site[] = {
    {FEATURES(BOUNDARY, "boundary"), "The site's outline; parcels outside it are left out",
     .shapes = POLYGONS, .title = "Boundary of the site"},
    {FEATURES(KEEP, "keep"), "Parks; a parcel that lies in one is no lot", .shapes = POLYGONS,
     .title = "Parks"},
    {FEATURES(EXCLUDE, "exclude"), "Land that is neither parcel nor street, such as water",
     .shapes = LINES | POLYGONS, .title = "Land that is neither parcel nor street"},
    EXCLUDE_WIDTH,
    {VALUE(ENTRANCES, "entrances", FEATURES, "FILE"),
     "Points where the streets reach the roads outside", ALLOT_ROW_REPEATS,
     .shapes = ALLOT_IO_POINT, .title = "Entrances"},
    {0}};

// ---- Each command's own group, with its inputs first

static const allot_option_info subdivide[] = {
    INPUT(INPUT, "land", "IN", LINES | POLYGONS, "Street lines or block polygons"),
    AS,
    {VALUE(PREVIOUS, "previous", FEATURES, "OLD"),
     "An earlier result, whose ids, seeds, settings and added fields carry over",
     .title = "Earlier result"},
    {SWITCH(PARCELS, "parcels"),
     .help = "The polygons are the parcels of a cadastre, so no street runs between neighbours"},
    {0}};

static const allot_option_info from_streets[] = {INPUT(INPUT, "streets", "IN", LINES, "Streets"),
                                                 {0}};

static const allot_option_info streets[] = {PRESET, {0}};

static const allot_option_info skeleton[] = {
    INPUT(INPUT, "polygons", "IN", POLYGONS, "Polygons"),
    {METRES(DEPTH, "depth"), "Move the edges in by no more than this", .least = 0.001, .most = 1e6,
     .default_value = "until they meet", .unit = "m"},
    {0}};

static const allot_option_info layout[] = {
    INPUT(INPUT, "site", "SITE", LINES | POLYGONS, "Site"),
    SITE_JOIN,
    {VALUE(AS, "as", CHOICE, "land"), "The site's lines are always land", .choices = WORDS("land")},
    {FEATURES(STREETS, "streets"),
     "Roads beside the site, and prescribed streets on it, which are kept as they are",
     .shapes = LINES, .title = "Prescribed streets"},
    {VALUE(WIDTH_FIELD, "width_field", TEXT, "NAME"), "The field with their whole width",
     .default_value = "width"},
    {VALUE(NO_STREET, "no_street", FEATURES, "FILE|all"),
     "Lines along the parts of the boundary that are no street", .shapes = LINES | POLYGONS,
     .title = "Parts of the boundary that are no street"},
    ENTRANCES,
    {FEATURES(KEEP, "keep"), "Parks, which no street or parcel takes land from", .shapes = POLYGONS,
     .title = "Parks"},
    {FEATURES(CORNERS, "corners"),
     "A line or polygon through the corners of a site with a curved outline",
     .shapes = LINES | POLYGONS, .title = "Corners of a site with a curved outline"},
    {SWITCH(NO_OPTIMIZE, "no_optimize"), .help = "The same as --optimize no"},
    PRESET,
    {0}};

static const allot_option_info plan[] = {
    INPUT(INPUT, "site", "SITE", LINES | POLYGONS, "Site"),
    ENTRANCES,
    {FEATURES(STREETS, "streets"), "Roads beside, ending on or crossing the site", .shapes = LINES,
     .title = "Roads"},
    WIDTH_FIELD,
    {FEATURES(KEEP, "keep"), "Parks, which no street or lot takes, and which get a street",
     .shapes = POLYGONS, .title = "Parks"},
    {FEATURES(EXCLUDE, "exclude"),
     "Land that no street or lot takes, such as water; a line is a corridor",
     .shapes = LINES | POLYGONS, .title = "Land to leave out"},
    EXCLUDE_WIDTH,
    CONTEXT,
    SITE_JOIN,
    {VALUE(AS, "as", CHOICE, "land"), "The site's lines are always land", .choices = WORDS("land")},
    PRESET,
    {VALUE(ALTERNATIVES, "alternatives", INTEGER, "N"),
     "The best plans that differ in more than detail, as OUT, OUT-2 and so on", .least = 1,
     .most = ALT_MOST_PLANS, .default_value = "1"},
    {0}};

static const allot_option_info fit[] = {
    INPUT(INPUT, "parcels", "PARCELS", POLYGONS, "Surveyed parcels"),
    {VALUE(METHOD, "method", CHOICE, "search|moments"),
     "Try styles and parameters on each block (the default), or set its bounds from the mean and "
     "deviation. Parameters given as options are held",
     .choices = WORDS("search", "moments")},
    {VALUE(K, "k", NUMBER, "N"), "For moments, the deviations between the mean and a bound",
     .least = 0.01, .most = 100, .default_value = "2"},
    {METRES(SMOOTH, "smooth"), "How far a block's outline may move to lose detail", .least = 0.001,
     .most = 100, .default_value = "1", .unit = "m"},
    {VALUE(PRESET_OUT, "preset_out", PATH, "FILE"),
     "Also write one preset that sums up the district", .flags = ALLOT_ROW_WRITES},
    {0}};

static const allot_option_info compare[] = {
    INPUT(INPUT, "a", "A", POLYGONS, "Parcels"),
    INPUT(SECOND_INPUT, "b", "B", POLYGONS, "Parcels to compare with them"),
    {0}};

static const allot_option_info stats[] = {
    INPUT(INPUT, "parcels", "IN", POLYGONS, "Parcels"),
    {SWITCH(BY_BLOCK, "by_block"), .help = "Also give the figures of each block"},
    {0}};

static const allot_option_info check[] = {
    INPUT(INPUT, "parcels", "IN", POLYGONS, "Parcels"),
    PRESET,
    {FEATURES(STREETS, "streets"), "The streets' centre lines", .shapes = LINES,
     .title = "Streets"},
    {FEATURES(ZONES, "zones"), "Polygons whose fields set the limits for the lots in them",
     .shapes = POLYGONS, .title = "Zones, whose fields set limits"},
    {VALUE(ZONE_TABLE, "zone_table", PATH, "FILE"),
     .help = "A CSV table with the zones' codes in its first column, and limits in the others"},
    {VALUE(TITLE, "title", TEXT, "TEXT"), "What a page calls the plan",
     ALLOT_ROW_WRITES | ALLOT_ROW_FOR_SAVED, .default_value = "the input's name"},
    {0}};

#define SETBACK(id, word, help)                                                                    \
    {                                                                                              \
        METRES(SETBACK_##id, "setback_" word), help, .most = 1000, .unit = "m"                     \
    }

static const allot_option_info render[] = {
    INPUT(INPUT, "result", "IN", LINES | POLYGONS, "Result"),
    {VALUE(COLOR, "color", TEXT, "FIELD"),
     .help = "Colour by a field of the parcels, their blocks or the streets"},
    {VALUE(SIZE, "size", PIXELS, "WIDTH[xHEIGHT]"), "In pixels",
     .default_value = "1600 wide, and as high as the map needs"},
    {METRES(METRES, "metres"), "How much ground the width shows", .least = 5, .most = 1e7,
     .default_value = "all", .unit = "m"},
    {VALUE(CENTER, "center", POINT, "X,Y"),
     .help = "The middle of the map, in the input's coordinates"},
    {VALUE(TITLE, "title", TEXT, "TEXT"), .help = "A line above a map, or a sheet's title"},
    {VALUE(SUBTITLE, "subtitle", TEXT, "TEXT"), .help = "Smaller text under the title"},
    {SWITCH(NO_LEGEND, "no_legend"), .help = "Leave the legend out"},
    {SWITCH(NO_SCALE, "no_scale"), .help = "Leave the scale bar out"},
    {SWITCH(LABELS, "labels"),
     .help = "Make a sheet with lot numbers, areas, lengths, street names and setback lines"},
    {VALUE(SHEET, "sheet", TEXT, "A1|arch-d|WxH"), "Make a sheet on this paper",
     .default_value = "the smallest with room for the labels"},
    {VALUE(SCALE, "scale", TEXT, "1:N|1in=Nft"), "Make a sheet at this scale",
     .default_value = "the largest round one that fits"},
    {FEATURES(BESIDE, "beside"), "Another plan to set beside it on one sheet", .shapes = POLYGONS,
     .title = "Another plan, to set beside it"},
    {FEATURES(STREETS, "streets"), "Street lines, for parcels that come without them",
     .shapes = LINES, .title = "Streets"},
    {METRES(CONTOURS, "contours"), "The height between contours, where there is a terrain",
     .least = 0.05, .most = 1000, .default_value = "a round one", .unit = "m"},
    SETBACK(FRONT, "front", "From a lot's front to its setback line"),
    SETBACK(SIDE, "side", "The same for its sides"),
    SETBACK(REAR, "rear", "The same for its rear"),
    SETBACK(FLANK, "flank", "The same for a corner lot's other street"),
    {VALUE(PRESET, "preset", PRESET, "NAME|FILE"), .help = "A standard, whose setbacks are drawn"},
    {VALUE(OUTPUT_CRS, "output_crs", TEXT, "EPSG:n|local"), "The coordinate system of a DXF",
     ALLOT_ROW_WRITES, .default_value = "the input's"},
    {0}};

static const allot_option_info massing[] = {
    INPUT(INPUT, "parcels", "IN", POLYGONS, "Parcels"),
    {VALUE(OBJECTS, "objects", CHOICE, "each|merged"), "Buildings as objects of a model",
     .choices = WORDS("each", "merged"), .default_value = "each, up to 5000 lots"},
    PRESET,
    {FEATURES(ZONES, "zones"), "Polygons whose fields set parameters for the parcels in them",
     .shapes = POLYGONS, .title = "Zones, whose fields set parameters"},
    MAP,
    {FEATURES(STREETS, "streets"),
     "Street lines to draw, and to find the fronts of surveyed parcels by", .shapes = LINES,
     .title = "Streets"},
    WIDTH_FIELD,
    {VALUE(STREET_WIDTH, "street_width", NUMBER, "N"), "The width of a street that has none",
     .least = 0.1, .most = 1000, .default_value = "10", .unit = "m"},
    {0}};

static const allot_option_info open[] = {
    {VALUE(INPUT, "land", FEATURES, "FILE"), "A town, or the streets or blocks of one",
     ALLOT_ROW_INPUT, .shapes = LINES | POLYGONS},
    AS,
    {SWITCH(SITE, "site"), .help = "FILE is a site: bare land to plan or lay out"},
    {SWITCH(PARCELS, "parcels"), .help = "FILE holds surveyed parcels, whose lines are kept"},
    {SWITCH(IN_PLACE, "in_place"), "Without an output, a project is kept in its own file",
     .flags = ALLOT_ROW_UNLISTED | ALLOT_ROW_FOR_SAVED},
    {0}};

static const allot_option_info export[] = {
    INPUT(INPUT, "town", "IN", 0, "Town"),
    {VALUE(MAIN_LAYER, "main_layer", TEXT, "NAME"), "What a format of one layer holds",
     ALLOT_ROW_WRITES | ALLOT_ROW_FOR_SAVED, .default_value = "parcels"},
    {SWITCH(ONLY_LAYOUT, "only_layout"), "Write the town's layout, and nothing else of it",
     .flags = ALLOT_ROW_UNLISTED | ALLOT_ROW_FOR_SAVED},
    {0}};

static const struct {
    allot_command_info info;
    const allot_option_info *groups[MOST_GROUPS];
} commands[] = {
    [ALLOT_COMMAND_SUBDIVIDE] =
        {{"subdivide", "Divide street lines, block polygons or an earlier result into parcels",
          LOTS | STREETS},
         {subdivide, street_lines, town_limits, town_blocks, terrain, grades, output_layers}},
    [ALLOT_COMMAND_BLOCKS] = {{"blocks", "Make the blocks between street lines", STREETS},
                              {from_streets, street_lines, town_limits, output_layers}},
    [ALLOT_COMMAND_SKELETON] = {{"skeleton",
                                 "Cut polygons into the faces of their straight skeletons", 0},
                                {skeleton, output_layers}},
    [ALLOT_COMMAND_LAYOUT] =
        {{"layout", "Lay out streets and parcels on bare land, or go on with an unfinished layout",
          LAYOUT},
         {layout, terrain, grades, output_layers}},
    [ALLOT_COMMAND_PLAN] =
        {{"plan",
          "Plan streets and the most lots that keep a standard on a site, or plan one again",
          LOTS | PLAN},
         {plan, terrain, output_layers}},
    [ALLOT_COMMAND_FIT] =
        {{"fit", "Dissolve surveyed parcels into blocks, each with parameters that divide it alike",
          LOTS},
         {fit, survey, output_layers}},
    [ALLOT_COMMAND_COMPARE] =
        {{"compare", "Measure how alike two sets of parcels are; -o report.html draws both", 0},
         {compare, survey}},
    [ALLOT_COMMAND_STATS] =
        {{"stats", "Print the yield table and the figures of any parcels; -o writes their schedule",
          0},
         {stats, survey, plat_site, output_layers}},
    [ALLOT_COMMAND_CHECK] = {{"check", "List where any parcels and streets break a standard",
                              STANDARD},
                             {check, street_lines, plat_site, terrain, output_layers}},
    [ALLOT_COMMAND_RENDER] = {{"render", "Draw a result as a map, a plan sheet or a CAD drawing",
                               0},
                              {render, terrain}},
    [ALLOT_COMMAND_MASSING] =
        {{"massing",
          "Put buildings and trees on parcels, as a 3D model or as footprints and envelopes",
          MASSING},
         {massing, terrain, grades, output_layers}},
    [ALLOT_COMMAND_OPEN] = {{"open", "Open a town, or an empty map, for editing", LOTS | STREETS},
                            {open, street_lines, town_limits, town_blocks, terrain, grades}},
    [ALLOT_COMMAND_EXPORT] = {{"export", "Write a town as it is, in another format", 0},
                              {export, output_layers}},
    [ALLOT_COMMAND_STREETS] = {
        {"streets", "Write street lines with their widths and access, and make no blocks", STREETS},
        {from_streets, street_lines, streets, output_layers}}};

const allot_command_info *allot_command_at(allot_command command)
{
    return (unsigned)command < ALT_COUNT(commands) ? &commands[command].info : NULL;
}

// A plan cuts lots for their number, and then these have other defaults.
static const allot_param plan_lots[] = {
    {"area_max", NULL, ALLOT_PARAM_NUMBER, 0.01, 1e12, NULL, NULL, "m2", "Greatest area of a lot"},
    {"width_max", NULL, ALLOT_PARAM_NUMBER, 0.1, 1e6, NULL, NULL, "m", "Greatest width of a lot"},
    {"depth", NULL, ALLOT_PARAM_NUMBER, 0.1, 1e6, NULL, NULL, "m", "Greatest depth of a lot"},
    {"irregularity", NULL, ALLOT_PARAM_NUMBER, 0, 1, NULL, "0", "",
     "How far cuts stray from their even places"},
    {"sizing", NULL, ALLOT_PARAM_CHOICE, 0, 0, WORDS("most", "exact"), "most", "",
     "As many lots as fit, or lots of exactly the least size with the rest set apart"}};

const allot_param *allot_command_param(allot_command command, allot_scope scope, const char *name)
{
    const allot_command_info *info = allot_command_at(command);
    const allot_param *param = allot_param_find(scope, name);
    if (!info || !param || !(info->scopes >> scope & 1)) return NULL;
    if (command != ALLOT_COMMAND_PLAN || scope != ALLOT_SCOPE_LOTS) return param;
    for (int32_t i = 0; i < ALT_COUNT(plan_lots); i++)
        if (strcmp(plan_lots[i].name, param->name) == 0) return &plan_lots[i];
    return allot_plan_takes(name, NULL) ? param : NULL;
}

const allot_option_info *allot_option_at(allot_command command, int32_t index)
{
    for (int32_t i = 0; allot_command_at(command) && i <= MOST_GROUPS; i++) {
        const allot_option_info *row = i < MOST_GROUPS ? commands[command].groups[i] : common;
        for (; row && row->name; row++)
            if (index-- == 0) return row;
    }
    return NULL;
}
