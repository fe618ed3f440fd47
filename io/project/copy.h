// copy.h: going on in a copy of a GeoPackage.
#pragma once
#include "project/package.h"

// Copies all that is in the open file to `path`, which then is the open file. The one before stays
// as it is, and after a failure it is still the open one. It may have been moved or deleted.
allot_status alt_io_package_move(alt_io_package *p, const char *path, bool overwrite);
