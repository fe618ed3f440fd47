// tie.h: where the earth lies under a town in plain metres. The first file with a coordinate system
// is put where the user looks, and that ties the two together, so that later files line up with it.
// The tie is the town's setting "tie". It follows the reference that made it.
#pragma once
#include "base/guest.h"
#include "session.h"

// Tells the guest of the tie, if anything that it could line up with is still there.
void editor_offer_tie(const editor_town *town, bool is_site, alt_io_guest *guest);
// Once the guest has been read: turns and scales `r` as the user has done the first reference.
allot_status editor_follow_tie(editor_town *town, const alt_io_guest *guest, alt_io_reference *r);
// Once it has joined the town: keeps the tie that it made, if any. `reference` is 0 for a site.
allot_status editor_keep_tie(editor_call *c, const alt_io_guest *guest, int64_t reference);
// Once a reference has been moved so that the two points `from` lie on `to`.
allot_status editor_move_tie(editor_call *c, int64_t reference, const allot_point from[2],
                             const allot_point to[2]);
