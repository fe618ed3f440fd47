#include "sheet/column.h"

#include "base/values.h"

enum { LINE_ROOM = 400, MOST_LINES = 8 };
#define LEADING 1.3 // Ems from one baseline to the next.

static double width_of(const alt_io_column *c, alt_io_type type, const char *text)
{
    return type.size * alt_io_measure_text(c->fonts, text, type.face).width;
}

void alt_io_put_line(const alt_io_column *column, allot_point at, alt_io_type type, double most,
                     const char *text)
{
    if (!column->canvas || !*text) return;
    double width = width_of(column, type, text);
    if (width > most) type.size *= most / width;
    column->canvas->painter->text(column->canvas, at, type, text);
}

// The bytes of `text` that make the next line: whole words, or else whole letters, as in scripts
// that have no spaces.
static size_t break_line(const alt_io_column *c, alt_io_type type, const char *text, double most)
{
    char line[LINE_ROOM];
    size_t fits = 0;
    for (int by_letters = 0; fits == 0 && by_letters < 2; by_letters++)
        for (size_t end = 1; end < LINE_ROOM - 4 && text[end - 1]; end++) {
            // A number stays with its unit.
            bool word = !text[end] || (text[end] == ' ' && !strchr("0123456789", text[end - 1]));
            if (by_letters ? ((unsigned char)text[end] & 0xC0) == 0x80 : !word) continue;
            (void)snprintf(line, sizeof line, "%.*s", (int)end, text);
            if (width_of(c, type, line) > most && (fits > 0 || !by_letters)) break;
            fits = end;
        }
    return fits;
}

void alt_io_put_paragraph(alt_io_column *column, double left, alt_io_type type, const char *text)
{
    double most = column->right - left;
    for (int32_t n = 1; *text && n <= MOST_LINES; n++) {
        char line[LINE_ROOM];
        size_t length = break_line(column, type, text, most);
        (void)snprintf(line, sizeof line, "%.*s%s", (int)length, text,
                       n == MOST_LINES && text[length] ? "…" : "");
        alt_io_put_line(column, (allot_point){left, column->y + 0.95 * type.size}, type, most,
                        line);
        column->y += LEADING * type.size;
        text += length + strspn(text + length, " ");
    }
}

void alt_io_put_points(const alt_io_column *column, const allot_point *points, int32_t count,
                       bool closed, alt_io_pen pen)
{
    if (column->canvas) alt_io_draw_points(column->canvas, points, count, closed, pen);
}

void alt_io_put_frame(const alt_io_column *column, alt_io_frame frame, alt_io_pen pen)
{
    if (column->canvas) alt_io_fill_frame(column->canvas, frame, pen);
}
