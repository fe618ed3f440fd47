// lots.h: the parameters that turn blocks into parcels.
#pragma once
#include "allot_ground.h"
#include "base/shares.h"
#include "params/mix.h"
#include "params/rules.h"
#include "parcel/standard.h"

// For `inner`, ALT_STYLE_NONE keeps the land.
typedef enum {
    ALT_STYLE_AUTO,
    ALT_STYLE_RECURSIVE,
    ALT_STYLE_SKELETON,
    ALT_STYLE_OFFSET,
    ALT_STYLE_NONE
} alt_style;

typedef enum { ALT_ALIGN_WIDTH, ALT_ALIGN_LENGTH, ALT_ALIGN_ENDS, ALT_ALIGNMENTS } alt_alignment;

typedef enum { ALT_SIZING_MIDDLE, ALT_SIZING_MOST, ALT_SIZING_EXACT } alt_sizing;

typedef struct {
    alt_style style, inner;
    // Unless `sizing` is ALT_SIZING_MIDDLE, a maximum that is not set is INFINITY, and an
    // irregularity that is not set is 0.
    alt_standard standard;
    alt_sizing sizing; // Never ALT_SIZING_MIDDLE if there is a mix.
    int32_t use;       // 0 for lots; else the block stays whole, as open land of this use.
    alt_mix mix;
    double alley_width;         // 0 for no alleys.
    double slope_max;           // In percent; INFINITY if it is not set.
    const allot_ground *ground; // No parameter, but set by whoever knows it. NULL for level land.
    double irregularity, variety, street_access;
    double depth; // INFINITY if it is not set.
    double corner_width, corner_angle_max;
    double simplify, shallow, snap;
    double merge_share, merge_size;
    double merge_side; // Degrees anticlockwise from east; INFINITY if it is not set.
    alt_rules rules;
    alt_alignment alignment;
    bool free_corners; // `alignment` is not set, and may give way to the standard.
    alt_partition partition;
    int32_t lots; // The number of parts that it asks for, or 0.
    int32_t first_number;
    double direction; // Of cuts for parts, in degrees anticlockwise from east; INFINITY if unset.
    double setback;   // From standing buildings.
    int64_t seed;
} alt_lot_settings;

// Each is NULL or has ALLOT_SCOPE_LOTS, and must outlive the settings.
void alt_lot_settings_of(const allot_params *params, const allot_params *weaker,
                         alt_lot_settings *out);

bool alt_has_slope_max(const allot_params *params, const allot_params *weaker);

const char *alt_style_name(alt_style style);
