#include "sheet/paper.h"

#include "base/values.h"

#include <cpl_string.h>

#define INCH 25.4
// Millimetres: the sides that a sheet may have, and the margin that a plotter leaves.
#define SHORTEST_SIDE 140
#define LONGEST_SIDE 3000
#define MARGIN 10

// ISO 216, then the two series of the United States.
static const alt_io_paper papers[] = {{"A4", 297, 210},
                                      {"A3", 420, 297},
                                      {"A2", 594, 420},
                                      {"A1", 841, 594},
                                      {"A0", 1189, 841},
                                      {"Letter", 11 * INCH, 8.5 * INCH},
                                      {"Tabloid", 17 * INCH, 11 * INCH},
                                      {"ARCH C", 24 * INCH, 18 * INCH},
                                      {"ARCH D", 36 * INCH, 24 * INCH},
                                      {"ARCH E", 48 * INCH, 36 * INCH},
                                      {"ARCH B", 18 * INCH, 12 * INCH},
                                      {"Legal", 14 * INCH, 8.5 * INCH},
                                      {"ANSI A", 11 * INCH, 8.5 * INCH},
                                      {"ANSI B", 17 * INCH, 11 * INCH},
                                      {"ANSI C", 22 * INCH, 17 * INCH},
                                      {"ANSI D", 34 * INCH, 22 * INCH},
                                      {"ANSI E", 44 * INCH, 34 * INCH}};

bool alt_io_usual_paper(allot_units units, int32_t index, alt_io_paper *out)
{
    enum { A3 = 1, TABLOID = 6, USUAL = 4 };
    if (index < USUAL) *out = papers[(units == ALLOT_UNITS_FEET ? TABLOID : A3) + index];
    return index < USUAL;
}

allot_status alt_io_read_paper(allot_io *io, const char *text, alt_io_paper *out)
{
    for (int32_t i = 0; i < ALT_COUNT(papers); i++) {
        *out = papers[i];
        if (alt_io_same_word(text, out->name)) return ALLOT_OK;
    }
    bool inches = alt_io_ends_with(text, "in");
    alt_span rest = alt_span_of(text);
    if (inches || alt_io_ends_with(text, "mm")) rest.length -= 2;
    alt_span first = alt_span_next(&rest, 'x');
    double width, height, unit = inches ? INCH : 1;
    if (!alt_read_number(first, "", &width) || !alt_read_number(rest, "", &height))
        return alt_io_fail_code(
            io, ALLOT_CODE_BAD_VALUE,
            "--sheet must be A0 to A4, letter, legal, tabloid, ansi-a to ansi-e, "
            "arch-b to arch-e, or a size such as 900x600 or 36x24in, not \"%.80s\"",
            text);
    *out = (alt_io_paper){"", width * unit, height * unit};
    CPLsnprintf(out->name, sizeof out->name, "%.5g × %.5g %s", width, height, inches ? "in" : "mm");
    if (fmin(out->width, out->height) >= SHORTEST_SIDE &&
        fmax(out->width, out->height) <= LONGEST_SIDE)
        return ALLOT_OK;
    return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE, "a sheet's sides must be from %d to %d mm",
                            SHORTEST_SIDE, LONGEST_SIDE);
}

// Surveyors write 1"=50'.
static bool read_length(alt_span text, double *out)
{
    int mark = text.length > 0 ? text.start[text.length - 1] : 0;
    if (mark != '"' && mark != '\'') return alt_read_number(text, "m", out);
    text.length--;
    if (!alt_read_number(text, "", out)) return false;
    *out *= INCH / 1000 * (mark == '"' ? 1 : 12);
    return true;
}

allot_status alt_io_read_scale(allot_io *io, const char *text, double *out)
{
    alt_span rest = alt_span_of(text);
    double paper = 1, ground = 0;
    bool read;
    // A comma would be read as a decimal one, and 1:1,000 as 1:1.
    if (strchr(text, ',')) read = false;
    else if (strchr(text, '=')) {
        alt_span first = alt_span_next(&rest, '=');
        read = read_length(first, &paper) && read_length(alt_span_trim(rest), &ground);
    } else
        read = (!strchr(text, ':') || alt_read_number(alt_span_next(&rest, ':'), "", &paper)) &&
               alt_read_number(rest, "", &ground);
    *out = read && paper > 0 ? round(1e6 * ground / paper) / 1e6 : 0;
    if (*out >= 10 && *out <= 1e7) return ALLOT_OK;
    return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE,
                            "--scale must be like 1:1000 or 1in=50ft, and from 1:10 to 1:10000000, "
                            "not \"%.80s\"",
                            text);
}

double alt_io_round_scale(allot_units units, double least)
{
    // Those of a metric rule, and the feet to an inch of an engineer's.
    static const double metric[] = {100, 125, 150, 200, 250, 300, 400, 500, 750};
    static const double feet[] = {10, 15, 20, 30, 40, 50, 60, 80};
    bool in_feet = units == ALLOT_UNITS_FEET;
    int32_t count = in_feet ? ALT_COUNT(feet) : ALT_COUNT(metric);
    double scale = 0;
    for (int32_t i = 0; i < 7 * count && scale < least * (1 - 1e-9); i++) {
        int32_t power = i / count;
        scale = (in_feet ? 12 * feet[i % count] : metric[i % count]) * pow(10, power);
    }
    return scale > 0 ? scale : in_feet ? 12 * feet[0] : metric[0];
}

const char *alt_io_scale_text(allot_units units, double scale, char room[ALT_IO_SCALE_ROOM])
{
    if (units == ALLOT_UNITS_FEET && fmod(scale, 12) == 0)
        CPLsnprintf(room, ALT_IO_SCALE_ROOM, "1\" = %.9g'", scale / 12);
    else CPLsnprintf(room, ALT_IO_SCALE_ROOM, "1:%.9g", scale);
    return room;
}

alt_io_sheet_layout alt_io_lay_out_sheet(const alt_io_paper *paper, int32_t count,
                                         allot_point shape)
{
    // Type is 2.5 mm on A3. It grows more slowly than the paper, as a large sheet is read from
    // little further away.
    alt_io_sheet_layout l = {.em = 2.5 * pow(paper->width * paper->height / (420 * 297), 0.3)};
    l.border =
        (alt_io_frame){MARGIN, MARGIN, paper->width - 2 * MARGIN, paper->height - 2 * MARGIN};
    double panel = fmin((count > 1 ? 17 + 7 * count : 29) * l.em, 0.45 * l.border.width);
    l.panel = (alt_io_frame){MARGIN + l.border.width - panel, MARGIN, panel, l.border.height};
    l.heading = count > 1 ? 3.6 * l.em : 0;
    double best = 0;
    for (int32_t columns = count; columns >= 1; columns--) {
        int32_t rows = (count + columns - 1) / columns;
        double width = (l.border.width - panel) / columns, height = l.border.height / rows;
        double size = fmin(width / shape.x, (height - l.heading) / shape.y);
        if (size <= best && columns < count) continue;
        best = size;
        for (int32_t i = 0; i < count; i++) {
            int32_t row = i / columns;
            l.plans[i] =
                (alt_io_frame){MARGIN + i % columns * width, MARGIN + row * height + l.heading,
                               width, height - l.heading};
        }
    }
    return l;
}
