// report.h: the parts of the pages that compare two surveys, and that tell of a check.
#pragma once
#include "allot_io.h"
#include "base/job.h"

#include <stdio.h>

enum { ALT_IO_MEASURES = ALLOT_MEASURE_ACCESS + 1, ALT_IO_CLASSES = 7 };

// How one measure is shown. Both surveys share it, so that equal colours mean equal values.
typedef struct {
    double breaks[ALT_IO_CLASSES - 1]; // The least value of each class but the first.
    int32_t break_count;
    double low, high; // The histogram's ends; values beyond fall into its end bins.
    int32_t bins;
    bool logarithmic, whole;
} alt_io_scale;

typedef struct {
    FILE *file; // Faults in writing are found afterwards, by ferror().
    const allot_survey *surveys[2];
    const char *names[2]; // Printable, but not escaped.
    alt_io_scale scales[ALT_IO_MEASURES];
} alt_io_report;

// markup.c

void alt_io_put(const alt_io_report *report, const char *markup);
// For text and for the value of an attribute.
void alt_io_put_escaped(const alt_io_report *report, const char *text);
// To three digits, or as a whole number if it is larger. The same in any locale.
void alt_io_put_number(const alt_io_report *report, double number);
void alt_io_put_measure(const alt_io_report *report, allot_measure measure);

// page.c

#define ALT_IO_MAP_UNITS 10.0 // To the metre.

// The data of an SVG path.
void alt_io_put_outline(const alt_io_report *report, const allot_polygon *outline,
                        allot_point centre, bool closed);
// Opens the file, and has `put` write the page from the middle of its style sheet on.
allot_status alt_io_write_page(allot_io *io, const allot_io_output *output, alt_io_report *report,
                               allot_status (*put)(allot_context *context, alt_io_report *report));

// charts.c

allot_status alt_io_choose_scale(alt_io_report *report, allot_measure measure);
void alt_io_put_histogram(const alt_io_report *report, allot_measure measure);
// The rules that colour the maps by whichever measure is chosen.
void alt_io_put_map_style(const alt_io_report *report);
void alt_io_put_legend(const alt_io_report *report, allot_measure measure);
void alt_io_put_maps(const alt_io_report *report);
