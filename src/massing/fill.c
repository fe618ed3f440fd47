// Footprints that follow the lot's lines, as in a terrace or a perimeter block.
#include "massing/footprint.h"

#define LEAST_WING 6.0  // A corner building with thinner wings is one range along the front.
#define AREA_ERROR 1e-3 // Square metres by which a footprint may fall short.
// Each step round a corner costs two overlays. Bisections are cheap, and find a depth to 1 nm.
enum { MOST_STEPS = 30, BISECTIONS = 40 };

// By Green's theorem, with each edge cut off at the level.
static double area_below(const allot_polygon *piece, double level)
{
    double area = 0;
    for (int32_t r = 0, start = 0; r < piece->ring_count; start = piece->ring_ends[r++])
        for (int32_t i = start, k = piece->ring_ends[r] - 1; i < piece->ring_ends[r]; k = i++) {
            alt_vec a = piece->points[k], b = piece->points[i];
            double from = alt_min(a.y, level), to = alt_min(b.y, level);
            if (from != to) area += (to - from) * (alt_x_at(a, b, from) + alt_x_at(a, b, to)) / 2;
        }
    return area;
}

// The part of the piece, from its front to a level line, that has `area`.
static allot_status fill_from_front(alt_worker *worker, const alt_yards *yards,
                                    const allot_polygon *piece, double area, alt_polygons *out)
{
    double far = alt_polygon_length(&yards->walks), low = -far, high = yards->depth;
    for (int32_t i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        *(area_below(piece, middle) > area ? &high : &low) = middle;
    }
    alt_vec box[] = {{-far, low}, {far, low}, {far, far}, {-far, far}};
    allot_polygon beyond = {box, (int32_t[]){4}, 1};
    return alt_polygon_less(worker, piece, &(alt_polygons){&beyond, 1, 1}, out);
}

// The envelope less a court that lies `depth` behind the building line of every street.
static allot_status wings_of(alt_worker *worker, const alt_yards *yards, const double *setbacks,
                             const allot_polygon *piece, double depth, alt_polygons *out)
{
    double behind[ALT_YARDS] = {[ALLOT_YARD_FRONT] = setbacks[ALLOT_YARD_FRONT] + depth,
                                [ALLOT_YARD_FLANK] = setbacks[ALLOT_YARD_FLANK] + depth,
                                [ALLOT_YARD_BACK] = setbacks[ALLOT_YARD_BACK] + depth};
    alt_polygons court;
    ALT_TRY(alt_envelope_make(worker, yards, behind, INFINITY, &court));
    return alt_polygon_less(worker, piece, &court, out);
}

// The area grows ever more slowly with the depth, so secants come up to it from below.
// Gives no pieces if the wings would be too thin.
static allot_status fill_round_corner(alt_worker *worker, const alt_yards *yards,
                                      const double *setbacks, const allot_polygon *piece,
                                      double area, alt_polygons *out)
{
    *out = (alt_polygons){0};
    double last = 0, last_area = 0, depth = LEAST_WING, too_deep = alt_polygon_length(piece);
    for (int32_t i = 0; i < MOST_STEPS; i++) {
        alt_polygons wings;
        ALT_TRY(wings_of(worker, yards, setbacks, piece, depth, &wings));
        double got = alt_polygons_area(&wings), next = INFINITY;
        if (got > area && i == 0) break;
        if (got > area) {
            too_deep = depth;
        } else {
            *out = wings;
            if (got > area - AREA_ERROR) break;
            if (got > last_area)
                next = depth + (area - AREA_ERROR / 2 - got) * (depth - last) / (got - last_area);
            last = depth;
            last_area = got;
        }
        depth = next < too_deep ? next : (last + too_deep) / 2;
    }
    return ALLOT_OK;
}

static bool has_flank(const alt_yards *yards)
{
    for (int32_t e = 0; e < yards->walks.ring_ends[0]; e++)
        if (yards->yards[e] == ALLOT_YARD_FLANK) return true;
    return false;
}

allot_status alt_footprint_fill(alt_worker *worker, const alt_yards *yards,
                                const double setbacks[ALT_YARDS], double area, allot_polygon *out)
{
    *out = (allot_polygon){0};
    double wider[ALT_YARDS];
    for (int32_t i = 0; i < ALT_YARDS; i++) wider[i] = setbacks[i] + ALT_CLEARANCE;
    alt_polygons pieces;
    ALT_TRY(alt_envelope_make(worker, yards, wider, INFINITY, &pieces));
    if (pieces.count > 0 && alt_polygon_area(pieces.items) > area) {
        allot_polygon room = pieces.items[0];
        pieces.count = 0;
        if (has_flank(yards))
            ALT_TRY(fill_round_corner(worker, yards, setbacks, &room, area, &pieces));
        if (pieces.count != 1) ALT_TRY(fill_from_front(worker, yards, &room, area, &pieces));
    }
    if (pieces.count == 0) return ALLOT_OK;
    double got = alt_polygon_area(pieces.items);
    // The second is the width of a square, or twice that of a long strip.
    if (got >= ALT_LEAST_AREA && 4 * got / alt_polygon_length(pieces.items) >= ALT_LEAST_WIDTH)
        *out = pieces.items[0];
    return ALLOT_OK;
}
