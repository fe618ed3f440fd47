#include "parcel/standard.h"

#include "geometry/box.h"
#include "parcel/drive.h"
#include "parcel/sides.h"

alt_frame alt_front_frame(const alt_vec *ring, int32_t count, int32_t first, int32_t last)
{
    alt_vec chord = alt_sub(ring[last], ring[first]);
    // A front that goes all the way round has no chord.
    if (alt_length(chord) < ALT_TOUCH) chord = alt_sub(ring[(first + 1) % count], ring[first]);
    alt_frame frame = {ring[first], alt_unit(chord)};
    double rearmost = 0;
    for (int32_t i = first; i != last; i = i + 1 < count ? i + 1 : 0)
        rearmost = alt_max(rearmost, alt_to_frame(frame, ring[i]).y);
    frame.origin = alt_step(frame.origin, alt_left(frame.axis), rearmost);
    return frame;
}

// The ring leaves the street on the lot's right and comes back on its left, so the crossings need
// no sorting: those going away count up, and the others down. A rear line that lies on the building
// line still gives its width.
double alt_width_behind(const alt_vec *ring, int32_t count, alt_frame front, double distance)
{
    double width = 0, line = distance - ALT_TOUCH;
    alt_vec a = alt_to_frame(front, ring[count - 1]);
    for (int32_t i = 0; i < count; i++) {
        alt_vec b = alt_to_frame(front, ring[i]);
        if ((a.y < line) != (b.y < line)) {
            double x = a.x + (b.x - a.x) * alt_clamp((distance - a.y) / (b.y - a.y), 0, 1);
            width += b.y > a.y ? x : -x;
        }
        a = b;
    }
    return width;
}

static double extent_along(const alt_vec *ring, int32_t count, alt_vec direction)
{
    double low = 0, high = 0;
    for (int32_t i = 1; i < count; i++) {
        double reach = alt_dot(alt_sub(ring[i], ring[0]), direction);
        low = alt_min(low, reach);
        high = alt_max(high, reach);
    }
    return high - low;
}

double alt_depth_behind(const alt_vec *ring, int32_t count, alt_frame front)
{
    return extent_along(ring, count, alt_left(front.axis));
}

static void measure_from(const alt_standard *standard, const alt_vec *ring, int32_t count,
                         alt_frame front, alt_lot_measures *m)
{
    m->depth = alt_depth_behind(ring, count, front);
    if (standard->width_at > 0) m->width = alt_width_behind(ring, count, front, standard->width_at);
}

static allot_status measure_box(alt_arena *scratch, const allot_polygon *walks, double frontage,
                                alt_lot_measures *out)
{
    alt_box box;
    ALT_TRY(alt_box_around(scratch, walks->points, walks->ring_ends[0], &box));
    *out = alt_lot_measures_of_box(alt_polygon_area(walks), frontage, box.width, box.length);
    return ALLOT_OK;
}

allot_status alt_lot_measure_ring(alt_arena *scratch, const alt_standard *standard,
                                  const alt_vec *ring, int32_t count, int32_t first, int32_t last,
                                  alt_lot_measures *out)
{
    double frontage = 0;
    for (int32_t i = first; i != last; i = (i + 1) % count)
        frontage += alt_distance(ring[i], ring[(i + 1) % count]);
    ALT_TRY(measure_box(scratch, &(allot_polygon){ring, &count, 1}, frontage, out));
    if (first != last && alt_standard_needs_front(standard))
        measure_from(standard, ring, count, alt_front_frame(ring, count, first, last), out);
    return ALLOT_OK;
}

static allot_status measure_from_front(alt_arena *scratch, const alt_standard *standard,
                                       const allot_polygon *walks, const double *widths,
                                       alt_lot_measures *measures)
{
    alt_mark mark = alt_arena_mark(scratch);
    alt_parcel_sides sides;
    ALT_TRY(alt_parcel_sides_find(scratch, walks, widths, &sides));
    int32_t count = walks->ring_ends[0];
    double narrowest = INFINITY, longest = 0;
    for (const alt_parcel_side *side = sides.items; side && side < sides.items + sides.count;
         side++) {
        if (side->width == 0 || side->first >= count) continue;
        alt_frame front =
            alt_front_frame(walks->points, count, side->first, sides.nexts[side->last]);
        double extent = extent_along(walks->points, count, front.axis);
        // A lot between two streets is as narrow along both, and has the longer as its front.
        bool tied = fabs(extent - narrowest) <= ALT_SNAP;
        if (tied ? side->length <= longest + ALT_SNAP : extent > narrowest) continue;
        narrowest = extent;
        longest = side->length;
        measure_from(standard, walks->points, count, front, measures);
    }
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

static double frontage_of(const allot_polygon *walks, const double *widths)
{
    double frontage = 0;
    for (int32_t ring = 0, i = 0; ring < walks->ring_count; ring++)
        for (; i < walks->ring_ends[ring]; i++)
            if (widths[i] > 0)
                frontage +=
                    alt_distance(walks->points[i], walks->points[alt_ring_next(walks, ring, i)]);
    return frontage;
}

allot_status alt_lot_measure_front(alt_arena *scratch, const alt_standard *standard,
                                   const allot_polygon *walks, const double *widths,
                                   alt_lot_measures *measures)
{
    if (!alt_standard_needs_front(standard)) return ALLOT_OK;
    alt_mark mark = alt_arena_mark(scratch);
    alt_lot_body body = {0};
    if (standard->flag_width > 0 && measures->frontage <= ALT_WIDEST_DRIVE * standard->flag_width)
        ALT_TRY(alt_lot_body_find(scratch, walks, widths, standard->flag_width, &body));
    if (body.widths) {
        walks = &body.walks;
        widths = body.widths;
        ALT_TRY(measure_box(scratch, walks, frontage_of(walks, widths), measures));
    }
    if (standard->width_at > 0 || standard->depth_min > 0)
        ALT_TRY(measure_from_front(scratch, standard, walks, widths, measures));
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

allot_status alt_lot_measure(alt_arena *scratch, const alt_standard *standard,
                             const allot_polygon *walks, const double *widths,
                             alt_lot_measures *out)
{
    ALT_TRY(measure_box(scratch, walks, frontage_of(walks, widths), out));
    return alt_lot_measure_front(scratch, standard, walks, widths, out);
}

int32_t alt_standard_breaches(const alt_standard *standard, const alt_lot_measures *measures,
                              alt_lot_breach out[ALT_LOT_BOUNDS])
{
    const alt_lot_breach all[ALT_LOT_BOUNDS] = {
        {"area_min", ALLOT_FLAG_SMALL, standard->area_min, measures->area},
        {"area_max", ALLOT_FLAG_LARGE, standard->area_max, measures->area},
        {"width_min", ALLOT_FLAG_NARROW, standard->width_min, measures->width},
        {"width_max", ALLOT_FLAG_WIDE, standard->width_max, measures->width},
        {"frontage_min", ALLOT_FLAG_SHORT_FRONT, standard->frontage_min, measures->frontage},
        {"depth_min", ALLOT_FLAG_SHALLOW, standard->depth_min, measures->depth},
        {"aspect_max", ALLOT_FLAG_ELONGATED, standard->aspect_max, measures->aspect}};
    uint32_t flags = alt_standard_flags(standard, measures);
    int32_t count = 0;
    for (int32_t i = 0; i < ALT_LOT_BOUNDS; i++)
        if (flags & (uint32_t)all[i].flag) out[count++] = all[i];
    return count;
}

// A street of no width shows only in the edge's role.
static allot_status measure_parcel_front(alt_arena *scratch, const alt_standard *standard,
                                         const allot_parcel *parcel, alt_lot_measures *measures)
{
    alt_mark mark = alt_arena_mark(scratch);
    int32_t count = alt_point_count(&parcel->outline);
    double *widths = ALT_NEW(scratch, double, count);
    ALT_NEED(widths);
    for (int32_t i = 0; i < count; i++) {
        bool fronts = parcel->edge_roles && parcel->edge_roles[i] == ALLOT_ROLE_FRONT;
        widths[i] =
            alt_max(parcel->street_widths ? parcel->street_widths[i] : 0, fronts ? ALT_TOUCH : 0);
    }
    ALT_TRY(alt_lot_measure_front(scratch, standard, &parcel->outline, widths, measures));
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

allot_status alt_parcel_judge(alt_arena *scratch, const alt_standard *standard,
                              const allot_parcel *parcel, alt_lot_verdict *out)
{
    out->measures =
        alt_lot_measures_of_box(parcel->area, parcel->frontage, parcel->width, parcel->depth);
    if (alt_standard_needs_front(standard))
        ALT_TRY(measure_parcel_front(scratch, standard, parcel, &out->measures));
    out->flags = parcel->kind == ALLOT_KIND_LOT ? alt_standard_flags(standard, &out->measures) : 0;
    out->count = out->flags ? alt_standard_breaches(standard, &out->measures, out->breaches) : 0;
    return ALLOT_OK;
}
