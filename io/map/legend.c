// The legend and the scale bar. Their measures are multiples of the size of the text.
#include "map/theme.h"

#include <cpl_string.h>
#include <math.h>
#include <string.h>

// An estimate on the wide side. It asks no font, so a map is laid out alike on every machine.
static double text_width(const char *text, double size)
{
    double ems = 0;
    for (; *text; text++) {
        unsigned char c = (unsigned char)*text;
        if (c >= 0xE3 || strchr("mwMW@%", c)) ems += 1;
        else if (strchr(" .,:;'|!ijlftrI", c)) ems += 0.32;
        else if (c >= 'A' && c <= 'Z') ems += 0.72;
        else if ((c & 0xC0) != 0x80) ems += 0.58;
    }
    return ems * size;
}

double alt_io_draw_legend(alt_io_canvas *canvas, const alt_io_theme *theme, allot_point at,
                          double width, double text_size)
{
    double em = text_size, x = 0, y = 0;
    alt_io_type type = {.size = em, .color = ALT_IO_INK};
    if (*theme->heading) {
        if (canvas)
            canvas->painter->text(canvas, (allot_point){at.x, at.y + 0.92 * em}, type,
                                  theme->heading);
        x = text_width(theme->heading, em) + 1.3 * em;
    }
    for (int32_t i = 0; i < theme->key_count; i++) {
        const alt_io_key *key = &theme->keys[i];
        double length = 1.6 * em + text_width(key->label, em);
        if (x > 0 && x + length > width) {
            x = 0;
            y += 1.7 * em;
        }
        if (canvas) {
            alt_io_fill_frame(canvas, (alt_io_frame){at.x + x, at.y + y, 1.1 * em, 1.1 * em},
                              alt_io_outlined(key->color, ALT_IO_LOT_LINE, em / 24));
            canvas->painter->text(canvas, (allot_point){at.x + x + 1.6 * em, at.y + y + 0.92 * em},
                                  type, key->label);
        }
        x += length + 1.3 * em;
    }
    return y + 1.1 * em;
}

double alt_io_round_length(double most)
{
    double power = pow(10, floor(log10(most)));
    return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}

void alt_io_draw_scale(alt_io_canvas *canvas, allot_point at, double width, double pixels_a_metre,
                       double text_size, allot_units units)
{
    double em = text_size, pixels_a_unit = pixels_a_metre / allot_units_value(units, 1, "m");
    double length = alt_io_round_length((width - 4 * em) / pixels_a_unit);
    const char *label = units == ALLOT_UNITS_METRES && length >= 1000
                            ? CPLSPrintf("%g km", length / 1000)
                            : CPLSPrintf("%.9g %s", length, allot_units_word(units, "m"));
    double right = at.x + width, left = right - length * pixels_a_unit;
    double top = at.y + 0.4 * em, base = at.y + 0.92 * em;
    allot_point bar[] = {{left, top}, {left, base}, {right, base}, {right, top}};
    alt_io_draw_points(canvas, bar, 4, false, alt_io_stroked(ALT_IO_INK, em / 10));
    canvas->painter->text(canvas, (allot_point){left - 0.5 * em, base},
                          (alt_io_type){em, ALT_IO_INK, .align = 1}, label);
}
