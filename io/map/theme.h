// theme.h: which colour each feature gets, and the legend that says so.
#pragma once
#include "map/canvas.h"

enum {
    ALT_IO_PAPER = 0xF3F0E9,
    ALT_IO_INK = 0x4A443C,
    ALT_IO_STREET = 0xFFFFFF,
    ALT_IO_KERB = 0xCFC8BA,
    ALT_IO_LOT_LINE = 0x8F7A62,
    ALT_IO_BLOCK_LINE = 0x6E5E4C,
    ALT_IO_LOT = 0xEBD3AE,
    ALT_IO_ALLEY = 0xE2DFD9,
    ALT_IO_BUILDING = 0x9A9088,
    ALT_IO_NEUTRAL = 0xE3DED3
};

enum { ALT_IO_MOST_KEYS = 28, ALT_IO_LABEL_ROOM = 80 };

typedef struct {
    alt_io_color color;
    char label[ALT_IO_LABEL_ROOM];
} alt_io_key;

typedef struct {
    alt_io_color *colors; // For each feature.
    char heading[ALT_IO_LABEL_ROOM];
    alt_io_key keys[ALT_IO_MOST_KEYS];
    int32_t key_count;
    bool plain; // No field was asked for, so a map may vary the tint of its lots.
} alt_io_theme;

// What a parcel or an exclusion is.
typedef enum {
    ALT_IO_COVER_LOT,
    ALT_IO_COVER_CORNER,
    ALT_IO_COVER_INNER,
    ALT_IO_COVER_WHOLE,
    ALT_IO_COVER_PARK, // From here on, land that is in no lot.
    ALT_IO_COVER_STEEP,
    ALT_IO_COVER_REMAINDER,
    ALT_IO_COVER_WATER,
    ALT_IO_COVER_RAIL,
    ALT_IO_COVER_CEMETERY,
    ALT_IO_COVER_GOLF,
    ALT_IO_COVER_SQUARE,
    ALT_IO_COVER_OTHER,
    ALT_IO_COVERS
} alt_io_cover;

typedef struct {
    const char *key;   // In the legend.
    const char *label; // On the land. May be NULL.
    alt_io_color color;
} alt_io_cover_style;

const alt_io_cover_style *alt_io_cover_style_of(alt_io_cover cover);
// Writes one for each feature of a layer of parcels, or of exclusions.
void alt_io_find_covers(const allot_io_layer *layer, bool excluded, alt_io_cover *out);
// One of a few colours near ALT_IO_LOT.
alt_io_color alt_io_lot_tint(int64_t seed);

// Both leave out a key that is there already. The second gives one to each cover from `first` on.
void alt_io_add_key(alt_io_theme *theme, alt_io_color color, const char *label);
void alt_io_add_cover_keys(alt_io_theme *theme, const alt_io_cover *all, int64_t count,
                           alt_io_cover first);

// Both fill `theme->colors`, which has room for every feature.
void alt_io_plain_theme(const allot_io_layer *layer, const alt_io_cover *all, alt_io_theme *theme);
allot_status alt_io_field_theme(const char *name, const allot_value *values, int64_t count,
                                alt_io_theme *theme);

// legend.c

// Draws the legend into rows from `at`, no wider than `width`, and gives its height.
// With no canvas it only measures.
double alt_io_draw_legend(alt_io_canvas *canvas, const alt_io_theme *theme, allot_point at,
                          double width, double text_size);
// The largest of 1, 2 and 5 times a power of ten that is no more than `most`.
double alt_io_round_length(double most);
// A bar of a round length with its label, at the right of the `width` that starts at `at`.
void alt_io_draw_scale(alt_io_canvas *canvas, allot_point at, double width, double pixels_a_metre,
                       double text_size, allot_units units);
