// relocate.h: giving a town that has nothing in it yet a coordinate system.
#pragma once
#include "allot_io.h"

// The project's job and its file take the plane of `from`, which has read a file with a system.
// `from` gets the old one. On failure nothing has changed.
allot_status alt_io_project_relocate(allot_io_project *project, allot_io *from);
// Fixes the plane of a new `io` about a longitude and a latitude. Its system is WGS 84, unless one
// was stated for `town`.
allot_status alt_io_fix_plane_at(allot_io *io, const allot_io *town, allot_point degrees);
