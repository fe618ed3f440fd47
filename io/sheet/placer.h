// placer.h: the one judge of where a label may go.
//
// A label is an oriented box. It is placed only if it lies in the window, meets no label that is
// there already, and crosses none of the lines that it must avoid. So one that starts in a lot and
// avoids lot lines lies wholly inside it. Labels are placed greedily, the most needed first, and
// one that finds no room is left out. Type keeps its size on paper, so they thin out as the scale
// shrinks.
#pragma once
#include "sheet/drawing.h"

// Millimetres to the em. The least is 5 points, about the least that prints legibly.
#define ALT_IO_SMALLEST_TYPE 1.75

// Sets of parts, as bits.
enum {
    ALT_IO_FIRM_LINES = 1 << ALT_IO_LOTS | 1 << ALT_IO_OPEN_LAND | 1 << ALT_IO_EXCLUSIONS |
                        1 << ALT_IO_BOUNDARY | 1 << ALT_IO_BUILDINGS,
    ALT_IO_STREET_LINES = ALT_IO_FIRM_LINES | 1 << ALT_IO_CENTRE_LINES
};

typedef struct {
    int32_t label, next;
} alt_io_listing;

// It is filled in by alt_io_placer_start(). After a failure nothing more fits, and `status` says
// why; so the calls below need no checking one by one.
typedef struct {
    alt_io_drawing *drawing;
    alt_io_fonts *fonts;
    alt_arena *arena;
    alt_io_pieces lines; // Their owner is their part.
    int32_t *buckets;    // A hashed grid of the labels: each is an index into `listings`, from 1.
    ALT_LIST(alt_io_listing) listings;
    alt_ints found;
    allot_status status;
} alt_io_placer;

allot_status alt_io_placer_start(alt_io_drawing *drawing, alt_io_fonts *fonts, alt_arena *scratch,
                                 alt_io_placer *out);
// Keeps the first status that is not ALLOT_OK. True if there has been none.
bool alt_io_placer_check(alt_io_placer *placer, allot_status status);

// A label that has no place yet. `size` is in millimetres. `text` need last only until it is added.
alt_io_label alt_io_label_of(alt_io_placer *placer, alt_io_part part, const char *text,
                             double size);
// Turns it along `way`, or against that, whichever reads from the bottom or the right of the sheet.
void alt_io_label_move(alt_io_label *label, alt_vec at, alt_vec way);
// The index of the piece of land there, or -1.
int32_t alt_io_placer_land(alt_io_placer *placer, alt_vec at);
bool alt_io_label_fits(alt_io_placer *placer, const alt_io_label *label, uint32_t avoid);
void alt_io_label_add(alt_io_placer *placer, alt_io_label label);

// How a label is set along a line.
typedef struct {
    double above;   // Metres from the line to its middle; below if negative.
    double spacing; // Millimetres between its repeats.
    uint32_t avoid;
    bool off_land;
} alt_io_along;

// Gives how many times it was placed.
int32_t alt_io_label_along(alt_io_placer *placer, alt_io_label label, const alt_vec *points,
                           int32_t count, alt_io_along how);

enum { ALT_IO_FIGURE_ROOM = 48 };
// `value` with commas between its thousands, in any locale, and then `after`. Returns `room`.
const char *alt_io_figure_text(double value, int decimals, const char *after,
                               char room[ALT_IO_FIGURE_ROOM]);

// lot_labels.c
void alt_io_label_parcels(alt_io_placer *placer);
void alt_io_label_blocks(alt_io_placer *placer);
void alt_io_label_exclusions(alt_io_placer *placer);
// lengths.c
void alt_io_label_lengths(alt_io_placer *placer);
// street_labels.c
void alt_io_label_streets(alt_io_placer *placer);
