// folder.h: private folders, in which uploads and downloads are files while one request lasts.
#pragma once
#include "call.h"

typedef struct {
    char path[EDITOR_PATH_ROOM - 256], file[EDITOR_PATH_ROOM];
} editor_folder;

allot_status editor_folder_make(editor_call *c, editor_folder *folder);
void editor_folder_remove(editor_folder *folder);
// Valid until the next call. Neither part may come from a request.
const char *editor_folder_file(editor_folder *folder, const char *stem, const char *ending);
allot_status editor_write_file(editor_call *c, const char *path, const void *bytes, size_t size);
// Makes the file the reply.
allot_status editor_send_file(editor_call *c, const char *path);
// Takes the folder's name out of `message`, where it would mean nothing to the user.
void editor_folder_hide(const editor_folder *folder, char *message);
// The same for the context's error, unless `status` is ALLOT_OK. Returns `status`.
allot_status editor_folder_blame(editor_call *c, const editor_folder *folder, allot_status status);
