// upload.h: a file from the page, with what the user has said about how to read it.
#pragma once
#include "folder.h"

// Each but the path is NULL if the request leaves it to the file.
typedef struct {
    const char *path;
    const char *layer, *crs, *drawing_unit;
} editor_upload;

// What a refusal has for its status if another layer or coordinate system may mend it.
enum { EDITOR_ASKS = 422 };

typedef allot_status editor_upload_fn(editor_call *c, const editor_upload *upload);

// The upload is a file while `take` runs. Its folder's name is kept out of errors and notes.
allot_status editor_with_upload(editor_call *c, editor_upload_fn *take);
// A new allot_io that has the upload's coordinate system and unit. Free it after a failure too.
allot_status editor_upload_io(editor_call *c, const editor_upload *upload, allot_io **out);
// The input of a request, such as the command line's, in the same form.
editor_upload editor_input_file(const allot_request *open);
