#include "subdivide/yield/worth.h"

#include "geometry/box.h"
#include "parcel/through.h"

// Grave faults: a street behind the lot, and a shape that leaves a bite out of its convex hull.
#define GRAVE 0.55
// Light faults: it fills less than this share of its box; it has a corner that turns inwards by
// more than this cosine (44 degrees); its mean width is less than this share of the least width;
// it is more than this many times as long as wide.
#define BOXY 0.805
#define STEP 0.72
#define TAPER 0.905
#define SLENDER 5.0
#define NOT_BOXY_COST 0.16
#define STEP_COST 0.08
#define TAPER_COST 0.12
#define SLENDER_COST 0.1
// A lot has at least this share of its least width on a street, if the standard does not say.
#define USUAL_FRONTAGE 0.5
// With no bound on depth, land this many least depths from the street is no use to a lot.
#define FAR_BACK 2.5
// In metres of street: a lot that lacks this much is not measured further.
#define PLAINLY_SHORT 0.5
// In metres: what a standard with no lower bounds is taken to ask for.
#define TOKEN_WIDTH 1.0

alt_model_lot alt_least_lot(const alt_lot_settings *settings)
{
    const alt_standard *s = &settings->standard;
    double width = alt_max(s->width_min, s->frontage_min), mean = 0;
    for (int32_t i = 0; i < settings->mix.count; i++)
        mean += settings->mix.widths[i] * settings->mix.shares[i];
    width =
        alt_max(width, alt_max(sqrt(s->area_min / s->aspect_max), s->depth_min / s->aspect_max));
    width = alt_max(alt_max(width, mean), alt_max(s->area_min / settings->depth, TOKEN_WIDTH));
    double depth = alt_max(alt_max(s->area_min / width, s->depth_min), s->width_min);
    depth = alt_max(depth, TOKEN_WIDTH);
    double deepest = alt_min(alt_min(s->aspect_max * width, s->area_max / width), settings->depth);
    if (deepest == INFINITY) deepest = alt_max(SLENDER * width, FAR_BACK * depth);
    return (alt_model_lot){.width = width,
                           .depth = depth,
                           .area = width * depth,
                           .frontage = s->frontage_min > 0
                                           ? s->frontage_min
                                           : USUAL_FRONTAGE * alt_max(s->width_min, TOKEN_WIDTH),
                           .deepest = alt_max(deepest, depth)};
}

static double shortfall_of(const alt_standard *s, const alt_model_lot *size,
                           const alt_lot_measures *m, const alt_box *box, double gain)
{
    double most = alt_max((s->area_min - m->area) / gain, s->width_min - m->width);
    most = alt_max(most,
                   alt_max(size->frontage - m->frontage, box->length / s->aspect_max - box->width));
    // More street seldom brings more depth, so this only asks for a look further on.
    return alt_falls_short(m->depth, s->depth_min) ? alt_max(most, size->width / 2) : most;
}

// `*reflex` tells whether any corner turns inwards at all.
static bool has_step(const allot_polygon *ring, bool *reflex)
{
    const alt_vec *p = ring->points;
    int32_t count = ring->ring_ends[0];
    alt_vec in = alt_sub(p[0], p[count - 1]);
    bool step = *reflex = false;
    for (int32_t i = 0; i < count; i++) {
        alt_vec on = alt_sub(p[i + 1 < count ? i + 1 : 0], p[i]);
        if (alt_cross(in, on) < -ALT_TOUCH) {
            *reflex = true;
            step |= alt_dot(in, on) < STEP * sqrt(alt_dot(in, in) * alt_dot(on, on));
        }
        in = on;
    }
    return step;
}

allot_status alt_appraise(alt_arena *scratch, const alt_standard *standard,
                          const alt_model_lot *size, const allot_polygon *ring,
                          const double *widths, double gain, alt_appraisal *out)
{
    enum {
        MENDABLE = ALLOT_FLAG_SMALL | ALLOT_FLAG_NARROW | ALLOT_FLAG_SHORT_FRONT |
                   ALLOT_FLAG_SHALLOW | ALLOT_FLAG_ELONGATED | ALLOT_FLAG_LANDLOCKED
    };
    const alt_vec *p = ring->points;
    int32_t count = ring->ring_ends[0], fronts = 0;
    double frontage = 0;
    for (int32_t r = 0, i = 0; r < ring->ring_count; r++)
        for (; i < ring->ring_ends[r]; i++) {
            if (widths[i] > 0) frontage += alt_distance(p[i], p[alt_ring_next(ring, r, i)]);
            fronts += widths[i] > 0;
        }
    // Most trials fall short of these two, which need no box.
    double area = alt_polygon_area(ring);
    *out = (alt_appraisal){
        .shortfall = alt_max((standard->area_min - area) / gain, size->frontage - frontage),
        .area = area,
        .too_small = true};
    if (out->shortfall > PLAINLY_SHORT) return ALLOT_OK;
    alt_box box;
    ALT_TRY(alt_box_around(scratch, p, count, &box));
    alt_lot_measures m = alt_lot_measures_of_box(area, frontage, box.width, box.length);
    if (alt_standard_needs_front(standard))
        ALT_TRY(alt_lot_measure_front(scratch, standard, ring, widths, &m));
    uint32_t flags = alt_standard_flags(standard, &m);
    if (alt_falls_short(frontage, size->frontage)) flags |= ALLOT_FLAG_SHORT_FRONT;
    *out = (alt_appraisal){.shortfall = shortfall_of(standard, size, &m, &box, gain),
                           .area = m.area,
                           .too_small = flags & MENDABLE};
    if (flags) return ALLOT_OK;

    bool reflex;
    out->ragged = has_step(ring, &reflex);
    double filled = m.area / (box.width * box.length), hull = m.area;
    if (reflex && filled < ALT_CONVEX) ALT_TRY(alt_hull_area(scratch, p, count, &hull));
    out->taper = alt_max(TAPER * standard->width_min * box.length - m.area, 0);
    out->convexity = m.area / hull;
    out->sound = m.area >= ALT_CONVEX * hull && !(fronts > 1 && alt_is_through_lot(ring, widths));
    out->worth = 1 - GRAVE * !out->sound - NOT_BOXY_COST * (filled < BOXY) -
                 STEP_COST * out->ragged - TAPER_COST * (out->taper > 0) -
                 SLENDER_COST * (m.aspect > SLENDER);
    // It may yet be a lot when a lobe is cut off.
    if (out->convexity < ALT_MISSHAPEN) out->worth = alt_min(out->worth, ALT_LEFT_OVER_COST);
    return ALLOT_OK;
}
