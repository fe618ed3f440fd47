// site.h: a site as it was read.
#pragma once
#include "layout/saved.h"
#include "town/town.h"

// Those of an earlier layout, and those that are prescribed now.
enum { ALT_IO_STREET_FILES = 2 };

struct allot_io_site {
    allot_io *io;
    alt_arena arena;
    const char *path;
    allot_site *site;   // What the layout is made from.
    allot_site *origin; // What an earlier layout started from, if its file says; else NULL.
    allot_params *params;
    allot_terrain terrain;
    // Street i of town t has the id ALT_IO_STREET_FILES * i + t + 1 in the site.
    allot_io_town *streets[ALT_IO_STREET_FILES];
    allot_io_layer *corners;
};

// allot_io_site_read(); but with a NULL `path` the site has no land, and only what `options` name.
allot_status alt_io_site_read(allot_io *io, const char *path, const allot_io_site_options *options,
                              allot_io_site **out);
