// project.h: what the editor does with a project, beyond the public calls.
#pragma once
#include "allot_io.h"

// What the file's record had under `key` when it was opened, or what has been set since; or NULL.
const char *alt_io_project_fact(const allot_io_project *project, const char *key);
// The next save writes it, together with the city. A NULL `value` removes it.
allot_status alt_io_project_set_fact(allot_io_project *project, const char *key, const char *value);
// The open file, for what is kept there beside the city.
struct alt_io_package *alt_io_project_package(allot_io_project *project);
// Goes on in a copy of the file, with all that other programs have added: see project/copy.h. Save
// afterwards. If another allot has saved to the file meanwhile, that save writes the whole city
// over what it saved, in the copy alone.
allot_status alt_io_project_move(allot_io_project *project, const char *path, bool overwrite);
