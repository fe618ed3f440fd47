// joining.h: adding a file to the open town, whichever of the two has a coordinate system.
#pragma once
#include "upload.h"

// More would be hard to tell apart, and each takes a canvas.
enum { EDITOR_MOST_REFERENCES = 16 };

// Whether it has nothing in it, not even a site.
bool editor_town_is_bare(const struct editor *e);

// Both read the file as a guest (base/guest.h), and leave the saving to the caller. A bare town
// takes the file's coordinate system, unless its references hold it to one.
editor_upload_fn editor_join_site;
// `name` is what the page calls it.
allot_status editor_join_reference(editor_call *c, const editor_upload *file, const char *name);
// Gives a bare town a place on the earth.
allot_status editor_locate_town(editor_call *c, allot_point degrees);
