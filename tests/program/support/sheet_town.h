// sheet_town.h: a small town to draw, and other people's programs to judge the drawings with.
#pragma once
#include "../inside/inside.h"
#include "user.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EAST = 500000, NORTH = 5800000 };
#define TOWN_MIDDLE "500110,5800075"

static inline void runs(const char *line)
{
    if (inside_run(line) != ALLOT_OK) fail_msg("%s: %s", line, inside_error());
}

// town.gpkg: streets 14 m wide round 220 by 150 m, with the north-east corner rounded to a radius
// of 40 m. A dead end called `name` runs in from the west to a turning circle of 15 m.
static inline void make_sheet_town(const char *name, const char *options)
{
    const char *bend = "";
    for (int i = 0; i <= 15; i++)
        bend = text_of("%s%.9f %.9f,", bend, EAST + 180 + 40 * cos(i * M_PI / 30),
                       NORTH + 110 + 40 * sin(i * M_PI / 30));
    save("streets.csv",
         text_of("WKT,width,name\n\"LINESTRING (500000 5800000,500220 5800000,%s500000 5800150,"
                 "500000 5800000)\",14,\n\"LINESTRING (500000 5800075,500140 5800075)\",14,%s\n",
                 bend, name));
    runs(text_of("subdivide streets.csv --crs EPSG:32633 --turning-radius 15 -o town.gpkg "
                 "--overwrite %s",
                 options));
}

// NOLINTBEGIN(cert-env33-c): the commands are the tests' own
static inline bool has_tool(const char *command)
{
    return system(text_of("%s >.tool 2>&1", command)) == 0;
}
// NOLINTEND(cert-env33-c)

static inline const char *output_of(const char *command)
{
    if (!has_tool(command)) fail_msg("%s: %s", command, load(".tool"));
    return load(".tool");
}
