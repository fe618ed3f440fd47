// paper.h: sizes of paper, round scales, and where the parts of a sheet go. In millimetres.
#pragma once
#include "map/canvas.h"

enum { ALT_IO_MOST_PLANS = 6, ALT_IO_SCALE_ROOM = 48 };

typedef struct {
    char name[32];
    double width, height;
} alt_io_paper;

// A name such as "A1" or "ARCH D", which lies on its long side; or "WIDTHxHEIGHT".
allot_status alt_io_read_paper(allot_io *io, const char *text, alt_io_paper *out);
// The usual ones from the smallest, for `index` from 0. False past the last.
bool alt_io_usual_paper(allot_units units, int32_t index, alt_io_paper *out);

// A scale is the N of 1:N. This reads "1:1000", "1000" or "1in=50ft".
allot_status alt_io_read_scale(allot_io *io, const char *text, double *out);
// The least of those on a scale rule that is no less than `least`.
double alt_io_round_scale(allot_units units, double least);
const char *alt_io_scale_text(allot_units units, double scale, char room[ALT_IO_SCALE_ROOM]);

typedef struct {
    double em; // Of the panel's text.
    alt_io_frame border, panel;
    alt_io_frame plans[ALT_IO_MOST_PLANS]; // All of one size.
    double heading;                        // The room above each of them.
} alt_io_sheet_layout;

// Sets `count` plans in the rows and columns that show ground of this shape largest.
alt_io_sheet_layout alt_io_lay_out_sheet(const alt_io_paper *paper, int32_t count,
                                         allot_point shape);
