#include "map/fonts.h"

#include "base/values.h"

#include <pango/pangocairo.h>

// Text is set at this size and then scaled, so that its widths are in proportion at every size.
#define EM 100.0

static PangoLayout *new_layout(void)
{
    PangoFontMap *map = pango_cairo_font_map_new();
    PangoContext *context = pango_font_map_create_context(map);
    // The system's choice may be the coloured fringes that suit only its own screen.
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    PangoLayout *layout = pango_layout_new(context);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    g_object_unref(context);
    g_object_unref(map);
    return layout;
}

static PangoLayoutLine *set_line(alt_io_fonts *fonts, const char *text, alt_io_face face)
{
    if (!fonts->layout) fonts->layout = new_layout();
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family_static(font, ALT_IO_FONTS);
    pango_font_description_set_absolute_size(font, EM * PANGO_SCALE);
    if (face == ALT_IO_BOLD) pango_font_description_set_weight(font, PANGO_WEIGHT_BOLD);
    if (face == ALT_IO_ITALIC) pango_font_description_set_style(font, PANGO_STYLE_ITALIC);
    pango_layout_set_font_description(fonts->layout, font);
    pango_font_description_free(font);
    pango_layout_set_text(fonts->layout, text, -1);
    return pango_layout_get_line_readonly(fonts->layout, 0);
}

static alt_io_text_size size_of(PangoLayoutLine *line)
{
    PangoRectangle ink, logical;
    pango_layout_line_get_extents(line, &ink, &logical);
    double em = EM * PANGO_SCALE;
    return (alt_io_text_size){logical.width / em, -ink.y / em, (ink.y + ink.height) / em};
}

alt_io_text_size alt_io_measure_text(alt_io_fonts *fonts, const char *text, alt_io_face face)
{
    return size_of(set_line(fonts, text, face));
}

void alt_io_show_text(alt_io_fonts *fonts, void *cairo, const char *text, alt_io_face face,
                      double align)
{
    PangoLayoutLine *line = set_line(fonts, text, face);
    if (!*fonts->unknown && pango_layout_get_unknown_glyphs_count(fonts->layout) > 0) {
        (void)snprintf(fonts->unknown, sizeof fonts->unknown, "%s", text);
        alt_io_make_printable(fonts->unknown);
    }
    cairo_move_to(cairo, -align * size_of(line).width, 0);
    cairo_scale(cairo, 1 / EM, 1 / EM);
    // In a picture Cairo would move each letter to a whole pixel, and spoil the spacing.
    if (cairo_surface_get_type(cairo_get_target(cairo)) == CAIRO_SURFACE_TYPE_IMAGE) {
        pango_cairo_layout_line_path(cairo, line);
        cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_WINDING);
        cairo_fill(cairo);
    } else pango_cairo_show_layout_line(cairo, line);
    cairo_new_path(cairo);
}

void alt_io_note_unknown_letters(allot_io *io, const alt_io_fonts *fonts)
{
    if (*fonts->unknown)
        alt_io_notice(io,
                      "no installed font has all the letters of \"%s\", so some are drawn as "
                      "boxes; install a font for that script, such as Noto",
                      fonts->unknown);
}

void alt_io_fonts_free(alt_io_fonts *fonts)
{
    if (fonts->layout) g_object_unref(fonts->layout);
    fonts->layout = NULL;
}
