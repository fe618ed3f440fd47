// names.h: the names that a page may give to a town's file. Each is a plain name, which leads to no
// other folder and to no device, on any system.
#pragma once
#include "call.h"

enum { EDITOR_LONGEST_NAME = 200, EDITOR_NAME_ROOM = 256 }; // In bytes.

// Why the first `length` bytes are no plain name, or NULL if they are.
const char *editor_name_fault(const char *name, size_t length);
// The length of a file's name without its ending, which may be double, as in .osm.pbf.
int editor_stem_length(const char *name);
// Makes a plain name with no ending out of that of any file. False if nothing is left of it.
bool editor_stem_from(const char *name, char stem[EDITOR_NAME_ROOM]);
