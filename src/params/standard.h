// standard.h: what a check asks for. The names are those by which lots, buildings and plans are
// made, but here none has a default: a rule that is not set is not judged.
#pragma once
#include "params/plan.h"
#include "parcel/standard.h"

// The rows of ALLOT_SCOPE_STANDARD.
typedef enum {
    ALT_ASK_AREA_MIN,
    ALT_ASK_AREA_MAX,
    ALT_ASK_WIDTH_MIN,
    ALT_ASK_WIDTH_MAX,
    ALT_ASK_WIDTH_AT,
    ALT_ASK_FRONTAGE_MIN,
    ALT_ASK_DEPTH_MIN,
    ALT_ASK_ASPECT_MAX,
    ALT_ASK_FLAG_WIDTH,
    ALT_ASK_STREET_ACCESS,
    ALT_ASK_THROUGH_LOTS,
    ALT_ASK_SLOPE_MAX,
    // These five are in the order of allot_yard.
    ALT_ASK_SETBACK_FRONT,
    ALT_ASK_SETBACK_SIDE,
    ALT_ASK_SETBACK_REAR,
    ALT_ASK_SETBACK_FLANK,
    ALT_ASK_SETBACK_BACK,
    ALT_ASK_ENVELOPE_MIN,
    // A parcel may have its own values of those above, but not of these.
    ALT_ASK_STREET_WIDTH,
    ALT_ASK_TURNING_RADIUS,
    ALT_ASK_DEAD_END_MAX,
    ALT_ASK_JUNCTION_ANGLE_MIN,
    ALT_ASK_JUNCTION_SPACING_MIN,
    ALT_ASK_CURVE_RADIUS_MIN,
    ALT_ASK_BLOCK_LENGTH,
    ALT_ASK_PATTERN,
    ALT_ASK_OPEN_SPACE,
    ALT_ASK_WALK_MAX,
    ALT_ASK_GRADE_MAX,
    ALT_ASK_CUT_MAX,
    ALT_ASK_TOLERANCE,
    ALT_ASKS
} alt_ask;

// For each row its number, or the index of its word; NAN if it asks for nothing. A rule that others
// imply is filled in, as `envelope_min` is by any setback.
typedef struct {
    double of[ALT_ASKS];
} alt_asked;

// Each is NULL or has ALLOT_SCOPE_STANDARD.
void alt_asked_of(const allot_params *params, const allot_params *weaker, alt_asked *out);

// Whether a row sets a limit, and does not only say how to measure or turn a rule on.
static inline bool alt_ask_is_limit(alt_ask row)
{
    return row != ALT_ASK_WIDTH_AT && row != ALT_ASK_FLAG_WIDTH && row != ALT_ASK_STREET_ACCESS &&
           row != ALT_ASK_THROUGH_LOTS && row != ALT_ASK_TOLERANCE;
}

static inline bool alt_asks(const alt_asked *asked, alt_ask row)
{
    return !isnan(asked->of[row]);
}

// The same as those who make lots and streets have them, less the tolerance.
alt_standard alt_asked_of_lots(const alt_asked *asked);
alt_street_rules alt_asked_of_streets(const alt_asked *asked);
// The least or the most that keeps the rule in `row`; 0 or INFINITY if it is not asked.
double alt_asked_least(const alt_asked *asked, alt_ask row);
double alt_asked_most(const alt_asked *asked, alt_ask row);
