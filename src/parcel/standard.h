// standard.h: the bounds that a lot must keep, and how a lot is measured against them.
//
// This is the only place that says whether a lot keeps a bound. There are three ways in:
//   - a cutter that knows a lot's front calls alt_lot_measure_ring(), or single measures;
//   - alt_lot_measure() finds the front of any outline, and alt_parcel_judge() that of a parcel;
//   - alt_standard_flags() and alt_standard_breaches() then compare measures with the bounds.
// Rings run anticlockwise and do not repeat their first point. `scratch` is left as it was found.
#pragma once
#include "base/arena.h"
#include "geometry/polygon.h"

// A least value that is not set is 0, and a greatest one is INFINITY.
typedef struct {
    double area_min, area_max;
    double width_min, width_max;
    double frontage_min, depth_min, aspect_max;
    double width_at; // How far behind the front the widths hold. At 0 they hold for the box.
    double
        flag_width; // If above 0, a lot that lies behind a drive this wide is measured without it.
} alt_standard;

#define ALT_NO_STANDARD                                                                            \
    ((alt_standard){.area_max = INFINITY, .width_max = INFINITY, .aspect_max = INFINITY})

// A bound counts as kept if it is missed by less than this share, which is only rounding.
#define ALT_ROUNDING 1e-9

static inline bool alt_falls_short(double measure, double least)
{
    return measure < least * (1 - ALT_ROUNDING);
}

static inline bool alt_exceeds(double measure, double most)
{
    return measure > most * (1 + ALT_ROUNDING);
}

// ---- Single measures. None takes memory, and each is one pass over the ring.

// A lot's front is the part of its ring from point `first` forwards to point `last`. The x axis of
// this frame is parallel to the front's chord, and passes through the front's rearmost point. So on
// a turning circle, the building line touches the arc that is set back from the kerb.
alt_frame alt_front_frame(const alt_vec *ring, int32_t count, int32_t first, int32_t last);
// The length that lies in the lot of the line `distance` behind the front: the building line.
double alt_width_behind(const alt_vec *ring, int32_t count, alt_frame front, double distance);
// The lot's extent square to its front.
double alt_depth_behind(const alt_vec *ring, int32_t count, alt_frame front);

// ---- All measures of a lot

typedef struct {
    double area, frontage;
    double width;  // At the building line if the standard has one, else the box's short side.
    double depth;  // Square to the front. The box's long side if there is no front, or no need.
    double aspect; // The long side of the smallest box around it, over the short side.
} alt_lot_measures;

// Whether any bound depends on which side is the front.
static inline bool alt_standard_needs_front(const alt_standard *standard)
{
    return standard->width_at > 0 || standard->depth_min > 0 || standard->flag_width > 0;
}

// For a lot with no holes, whose only frontage is from point `first` to point `last`.
allot_status alt_lot_measure_ring(alt_arena *scratch, const alt_standard *standard,
                                  const alt_vec *ring, int32_t count, int32_t first, int32_t last,
                                  alt_lot_measures *out);

// The measures that follow from a lot's box alone.
static inline alt_lot_measures alt_lot_measures_of_box(double area, double frontage, double width,
                                                       double length)
{
    return (alt_lot_measures){area, frontage, width, length, width > 0 ? length / width : INFINITY};
}

// Replaces the box's `width` and `depth` in `*measures` as far as the standard asks for it.
// `widths` is as in measures.h. Of several sides on streets, the front is the one along which the
// lot is narrowest, as zoning codes have it for a corner lot. For a flag lot, all the measures
// become those of its body: see drive.h.
allot_status alt_lot_measure_front(alt_arena *scratch, const alt_standard *standard,
                                   const allot_polygon *walks, const double *widths,
                                   alt_lot_measures *measures);

// For any outline.
allot_status alt_lot_measure(alt_arena *scratch, const alt_standard *standard,
                             const allot_polygon *walks, const double *widths,
                             alt_lot_measures *out);

// ---- Judging

// The bounds that the measures break, as allot_flag bits. Being landlocked is among them.
static inline uint32_t alt_standard_flags(const alt_standard *standard, const alt_lot_measures *m)
{
    uint32_t flags = m->frontage == 0 ? ALLOT_FLAG_LANDLOCKED : 0;
    if (alt_falls_short(m->area, standard->area_min)) flags |= ALLOT_FLAG_SMALL;
    if (alt_exceeds(m->area, standard->area_max)) flags |= ALLOT_FLAG_LARGE;
    if (alt_falls_short(m->width, standard->width_min)) flags |= ALLOT_FLAG_NARROW;
    if (alt_exceeds(m->width, standard->width_max)) flags |= ALLOT_FLAG_WIDE;
    if (alt_falls_short(m->frontage, standard->frontage_min)) flags |= ALLOT_FLAG_SHORT_FRONT;
    if (alt_falls_short(m->depth, standard->depth_min)) flags |= ALLOT_FLAG_SHALLOW;
    if (alt_exceeds(m->aspect, standard->aspect_max)) flags |= ALLOT_FLAG_ELONGATED;
    return flags;
}

typedef struct {
    const char *name; // Of the parameter. Static text.
    allot_flag flag;
    double bound, measure;
} alt_lot_breach;

enum { ALT_LOT_BOUNDS = 7 };

// Lists the bounds that are broken, and returns how many. Being landlocked is not among them.
int32_t alt_standard_breaches(const alt_standard *standard, const alt_lot_measures *measures,
                              alt_lot_breach out[ALT_LOT_BOUNDS]);

typedef struct {
    alt_lot_measures measures;
    uint32_t flags;
    alt_lot_breach breaches[ALT_LOT_BOUNDS];
    int32_t count;
} alt_lot_verdict;

// Judges a finished parcel by its fields and its outline. Only a lot can break anything.
allot_status alt_parcel_judge(alt_arena *scratch, const alt_standard *standard,
                              const allot_parcel *parcel, alt_lot_verdict *out);
