// site.h: a site as it was read.
#pragma once
#include "allot_io.h"
#include "town/town.h"

// Those of an earlier layout, and those that are prescribed now.
enum { ALT_IO_STREET_FILES = 2 };

struct allot_io_site {
    allot_io *io;
    alt_arena arena;
    const char *path;
    allot_site *site;
    allot_params *params;
    // Street i of town t has the id ALT_IO_STREET_FILES * i + t + 1 in the site.
    allot_io_town *streets[ALT_IO_STREET_FILES];
    allot_io_layer *corners;
};

// The keys of a layout's record. A setting's key is to be used at once.
#define ALT_IO_LEVEL_KEY "layout_level"
#define ALT_IO_PARCELS_KEY "layout_parcels"
const char *alt_io_layout_key(const char *name);
