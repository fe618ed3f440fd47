// stored.h: a town's settings as its file holds them. They are one JSON object, under one key of
// the record, but for those of the buildings: these have the keys that the other commands read.
#pragma once
#include "allot_io.h"

#include <jansson.h>

// The setting that holds the parameters of massing, as texts by their names.
#define EDITOR_MASSING "massing"

// Adds the project's settings to the object. What cannot be understood is left out, with a note.
allot_status editor_load_settings(allot_io *io, const allot_io_project *project, json_t *settings);
// The project's next save writes them.
allot_status editor_store_settings(allot_io_project *project, json_t *settings);
