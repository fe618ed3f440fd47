// layers.h: buildings and trees as the layers of a file.
#pragma once
#include "allot_io.h"

// allot_io_declare_massing(). On a ground, `footprints` also has the field `base`.
allot_status alt_io_declare_massing(allot_io_writer *writer, bool on_ground,
                                    allot_io_massing_tables *out);
