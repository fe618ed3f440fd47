// files.h: the handlers of the File menu.
#pragma once
#include "call.h"

// Starts an empty town, which gets its file with its first edit.
editor_handler editor_new_town;
// Lists the saved towns, and opens in place the one that has the request's `name`.
editor_handler editor_list_towns, editor_open_saved;
// Goes on in a copy of the town's file, under the request's `name` in the editor's folder. If a
// file has that name, the status is 412 unless `replace` is set.
editor_handler editor_save_as;
