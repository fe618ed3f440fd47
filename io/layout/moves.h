// moves.h: the log of moves in which the editor of release 0.1 kept an unfinished layout. It is
// only ever read: the first save puts the layout's geometry in its place.
#pragma once
#include "read/source.h"

#define ALT_IO_MOVES_KEY "editor.layout"

// Start it zeroed.
typedef struct {
    allot_site *site; // NULL if the log is spoilt, which a note then says.
    allot_params *params;
    allot_layout *layout; // NULL if no move was made.
} alt_io_replay;

// Makes the moves again. One that fails ends the layout there, with a note, so that the file still
// opens. The log's coordinates are in the plane that allot_io_resume_plane() gives.
// Free `out`, also after a failure.
allot_status alt_io_replay_moves(const allot_io_source *source, alt_io_replay *out);
void alt_io_replay_free(alt_io_replay *replay);
