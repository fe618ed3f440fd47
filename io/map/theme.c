#include "map/theme.h"

#include "base/values.h"
#include "read/layer.h"

#include <cpl_string.h>
#include <math.h>

enum { CLASSES = 7, LONGEST_LABEL = 40 };

static const alt_io_color lot_tints[] = {0xF0DCBA, ALT_IO_LOT, 0xE6C9A0,
                                         0xF2E2C6, 0xE9CBAB,   0xE2BF98};
static const alt_io_color ramp[] = {0xFAF0CF, 0xDDE5B2, 0xA9D2AC, 0x71B7AF,
                                    0x4A95AA, 0x3F6E9B, 0x424A7E};
static const alt_io_color palette[] = {0xE08E6D, 0x7FAFC9, 0x9DC08B, 0xEBC66A, 0xB396C4, 0x6FB8AC,
                                       0xE3A3B5, 0xB59A78, 0x8792C9, 0xC3C96F, 0xB9646A, 0x5E8C6A};

static uint32_t scramble(uint64_t number)
{
    return (uint32_t)((number + 1) * 0x9E3779B97F4A7C15U * (2 * number + 1) >> 40);
}

static void set_label(char label[ALT_IO_LABEL_ROOM], const char *text)
{
    size_t length = strnlen(text, LONGEST_LABEL);
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) length--;
    (void)snprintf(label, ALT_IO_LABEL_ROOM, "%.*s%s", (int)length, text, text[length] ? "…" : "");
    alt_io_make_printable(label);
}

void alt_io_add_key(alt_io_theme *theme, alt_io_color color, const char *label)
{
    alt_io_key key = {.color = color};
    set_label(key.label, label);
    for (int32_t i = 0; i < theme->key_count; i++)
        if (theme->keys[i].color == color && strcmp(theme->keys[i].label, key.label) == 0) return;
    if (theme->key_count < ALT_IO_MOST_KEYS) theme->keys[theme->key_count++] = key;
}

// The words are those of the fields `kind`, `use` and `resource`.
static const struct {
    alt_io_cover_style style;
    const char *words[8];
} covers[ALT_IO_COVERS] = {
    [ALT_IO_COVER_LOT] = {{"lot", NULL, ALT_IO_LOT}, {"lot"}},
    [ALT_IO_COVER_CORNER] = {{"corner", NULL, 0xD9987A}, {"corner"}},
    [ALT_IO_COVER_INNER] = {{"inner land", NULL, 0xC9D8B4}, {"inner"}},
    [ALT_IO_COVER_WHOLE] = {{"undivided", NULL, 0xB3C9A3}, {"whole"}},
    [ALT_IO_COVER_PARK] = {{"park", "PARK", 0xA9CE94},
                           {"park", "green", "wood", "forest", "garden"}},
    [ALT_IO_COVER_STEEP] = {{"steep land", "STEEP LAND", 0xBDB88C}, {"steep"}},
    [ALT_IO_COVER_REMAINDER] = {{"remainder", "REMAINDER", 0xD8DBC8}, {"remainder", "open"}},
    [ALT_IO_COVER_WATER] = {{"water", "WATER", 0xA9CDE0},
                            {"water", "river", "lake", "pond", "sea", "canal"}},
    [ALT_IO_COVER_RAIL] = {{"railway", "RAILWAY", 0xB9B3BD}, {"rail", "railway"}},
    [ALT_IO_COVER_CEMETERY] = {{"cemetery", "CEMETERY", 0xA6BFAB}, {"cemetery"}},
    [ALT_IO_COVER_GOLF] = {{"golf course", "GOLF COURSE", 0xCBE3A6}, {"golf"}},
    [ALT_IO_COVER_SQUARE] = {{"square", "SQUARE", 0xDEDCE0}, {"square"}},
    [ALT_IO_COVER_OTHER] = {{"left out", NULL, ALT_IO_NEUTRAL}, {NULL}}};

const alt_io_cover_style *alt_io_cover_style_of(alt_io_cover cover)
{
    return &covers[cover].style;
}

static alt_io_cover cover_named(allot_value word, alt_io_cover otherwise)
{
    for (alt_io_cover c = 0; word.type == ALLOT_TYPE_TEXT && c < ALT_IO_COVERS; c++)
        if (alt_io_among(word.text, covers[c].words)) return c;
    return otherwise;
}

// Ours is called allot_NAME where the user has a field of that name.
static int32_t our_field(const allot_io_layer *layer, const char *name)
{
    int32_t field = allot_io_layer_find(layer, CPLSPrintf("allot_%s", name));
    return field >= 0 ? field : allot_io_layer_find(layer, name);
}

void alt_io_find_covers(const allot_io_layer *layer, bool excluded, alt_io_cover *out)
{
    int32_t kind = allot_io_layer_find(layer, excluded ? "resource" : "kind");
    int32_t use = excluded ? -1 : our_field(layer, "use");
    for (int32_t i = 0; i < layer->features.count; i++) {
        const allot_io_feature *feature = &layer->features.items[i];
        out[i] = cover_named(alt_io_value_of(feature, kind),
                             excluded ? ALT_IO_COVER_OTHER : ALT_IO_COVER_LOT);
        if (out[i] == ALT_IO_COVER_REMAINDER)
            out[i] = cover_named(alt_io_value_of(feature, use), out[i]);
    }
}

void alt_io_add_cover_keys(alt_io_theme *theme, const alt_io_cover *all, int64_t count,
                           alt_io_cover first)
{
    bool seen[ALT_IO_COVERS] = {0};
    for (int64_t i = 0; i < count; i++) seen[all[i]] = true;
    for (alt_io_cover c = first; c < ALT_IO_COVERS; c++)
        if (seen[c]) alt_io_add_key(theme, covers[c].style.color, covers[c].style.key);
}

void alt_io_plain_theme(const allot_io_layer *layer, const alt_io_cover *all, alt_io_theme *theme)
{
    static const alt_io_color type_colors[] = {0xF4E5B5, 0xEBC39E, 0xD9A398, 0xC79DB8,
                                               0xA9A9D2, 0x9CC3C9, 0xCDB896, 0xEBC9D3};
    bool seen[ALT_COUNT(type_colors) + 1] = {0}; // By type; 0 is none.
    int32_t type_field = our_field(layer, "lot_type");
    theme->plain = true;
    for (int32_t i = 0; i < layer->features.count; i++) {
        theme->colors[i] = covers[all[i]].style.color;
        if (all[i] != ALT_IO_COVER_LOT) continue;
        int64_t type;
        if (!alt_io_value_integer(alt_io_value_of(&layer->features.items[i], type_field), &type) ||
            type < 1 || type > ALT_COUNT(type_colors))
            type = 0;
        seen[type] = true;
        if (type > 0) theme->colors[i] = type_colors[type - 1];
    }
    // Polygons that do not say what they are need not be lots.
    if (seen[0] && allot_io_layer_find(layer, "kind") >= 0)
        alt_io_add_key(theme, ALT_IO_LOT, covers[ALT_IO_COVER_LOT].style.key);
    for (int32_t k = 0; k < ALT_COUNT(type_colors); k++)
        if (seen[k + 1]) alt_io_add_key(theme, type_colors[k], CPLSPrintf("lot type %d", k + 1));
    alt_io_add_cover_keys(theme, all, layer->features.count, ALT_IO_COVER_LOT + 1);
}

alt_io_color alt_io_lot_tint(int64_t seed)
{
    return lot_tints[scramble((uint64_t)seed) % (uint32_t)ALT_COUNT(lot_tints)];
}

static bool is_empty(allot_value value)
{
    if (value.type == ALLOT_TYPE_TEXT) return !*value.text;
    return value.type == ALLOT_TYPE_NULL ||
           (value.type == ALLOT_TYPE_REAL && !isfinite(value.real));
}

static double number_of(allot_value value)
{
    return value.type == ALLOT_TYPE_INTEGER ? (double)value.integer : value.real;
}

// The values of one field are all text or all numbers.
static int compare(const void *a, const void *b)
{
    const allot_value *p = a, *q = b;
    if (p->type == ALLOT_TYPE_TEXT) return strcmp(p->text, q->text);
    return (number_of(*p) > number_of(*q)) - (number_of(*p) < number_of(*q));
}

// Each class starts at a value, and holds only that value unless the classes are ranges.
typedef struct {
    allot_value starts[ALT_COUNT(palette)];
    int64_t sizes[ALT_COUNT(palette)];
    int32_t count;
    bool ranges, complete;
} classes;

// The most common values, in the order of the values.
static classes common_values(const allot_value *sorted, int64_t count)
{
    classes c = {.complete = true};
    for (int64_t i = 0, size; i < count; i += size) {
        for (size = 1; i + size < count && compare(&sorted[i], &sorted[i + size]) == 0;) size++;
        if (c.count == ALT_COUNT(palette)) {
            c.complete = false;
            int32_t rarest = 0;
            for (int32_t k = 1; k < c.count; k++)
                if (c.sizes[k] <= c.sizes[rarest]) rarest = k;
            if (size <= c.sizes[rarest]) continue;
            for (c.count--; rarest < c.count; rarest++) {
                c.starts[rarest] = c.starts[rarest + 1];
                c.sizes[rarest] = c.sizes[rarest + 1];
            }
        }
        c.starts[c.count] = sorted[i];
        c.sizes[c.count++] = size;
    }
    return c;
}

// Ranges with about as many features in each, between round numbers.
static classes quantiles(const allot_value *sorted, int64_t count)
{
    classes c = {.starts = {sorted[0]}, .count = 1, .ranges = true, .complete = true};
    double last = number_of(sorted[count - 1]);
    double spread =
        number_of(sorted[count * (CLASSES - 1) / CLASSES]) - number_of(sorted[count / CLASSES]);
    if (spread <= 0) spread = last - number_of(sorted[0]);
    for (int32_t k = 1; k < CLASSES; k++) {
        double start = number_of(sorted[count * k / CLASSES]);
        double step = pow(10, floor(log10(start != 0 ? fmin(spread, fabs(start)) : spread)) - 1);
        if (sorted->type == ALLOT_TYPE_INTEGER) step = fmax(step, 1);
        start = round(start / step) * step;
        if (start > number_of(c.starts[c.count - 1]) && start <= last)
            c.starts[c.count++] = alt_io_real(start);
    }
    // Nearly all are the least value, so the rest are one class.
    for (int64_t i = 0; c.count == 1 && i < count; i++)
        if (compare(&sorted[i], sorted) > 0) c.starts[c.count++] = sorted[i];
    return c;
}

static const char *label_of(const classes *c, int32_t k)
{
    if (c->starts[k].type == ALLOT_TYPE_TEXT) return c->starts[k].text;
    double start = number_of(c->starts[k]);
    if (!c->ranges) return CPLSPrintf("%.9g", start);
    if (k == c->count - 1) return CPLSPrintf("%.9g and over", start);
    double next = number_of(c->starts[k + 1]);
    return k == 0 ? CPLSPrintf("under %.9g", next) : CPLSPrintf("%.9g–%.9g", start, next);
}

static alt_io_color along_ramp(int32_t k, int32_t count)
{
    double at = count > 1 ? (double)k * (ALT_COUNT(ramp) - 1) / (count - 1) : 2;
    int32_t low = ALT_MIN((int32_t)at, ALT_COUNT(ramp) - 2);
    return alt_io_mix(ramp[low], ramp[low + 1], at - low);
}

static void paint_classes(const classes *c, const allot_value *values, int64_t count,
                          alt_io_theme *theme)
{
    enum { OTHER = 0xABA69C };
    for (int32_t k = 0; k < c->count; k++)
        alt_io_add_key(theme,
                       c->starts[k].type == ALLOT_TYPE_TEXT ? palette[k] : along_ramp(k, c->count),
                       label_of(c, k));
    for (int64_t i = 0; i < count; i++) {
        theme->colors[i] = is_empty(values[i]) ? ALT_IO_NEUTRAL : OTHER;
        for (int32_t k = 0; !is_empty(values[i]) && k < c->count; k++) {
            int order = compare(&values[i], &c->starts[k]);
            if (order == 0 || (order > 0 && c->ranges)) theme->colors[i] = theme->keys[k].color;
        }
    }
    if (!c->complete) alt_io_add_key(theme, OTHER, "other");
}

// Ids and seeds are names, not amounts.
static void paint_at_random(const allot_value *values, int64_t count, alt_io_theme *theme)
{
    for (int64_t i = 0; i < count; i++) {
        uint32_t pick = scramble((uint64_t)values[i].integer) % (uint32_t)ALT_COUNT(palette);
        theme->colors[i] = is_empty(values[i]) ? ALT_IO_NEUTRAL : palette[pick];
    }
}

allot_status alt_io_field_theme(const char *name, const allot_value *values, int64_t count,
                                alt_io_theme *theme)
{
    allot_value *sorted = calloc((size_t)count + 1, sizeof *sorted);
    ALT_NEED(sorted);
    int64_t filled = 0;
    for (int64_t i = 0; i < count; i++)
        if (!is_empty(values[i])) sorted[filled++] = values[i];
    qsort(sorted, (size_t)filled, sizeof *sorted, compare);
    set_label(theme->heading, name);
    classes c = common_values(sorted, filled);
    if (sorted->type == ALLOT_TYPE_INTEGER &&
        (alt_io_ends_with(name, "_id") || alt_io_ends_with(name, "seed"))) {
        paint_at_random(values, count, theme);
    } else {
        if (!c.complete && sorted->type != ALLOT_TYPE_TEXT) c = quantiles(sorted, filled);
        paint_classes(&c, values, count, theme);
    }
    if (filled < count) alt_io_add_key(theme, ALT_IO_NEUTRAL, "no value");
    free(sorted);
    return ALLOT_OK;
}
