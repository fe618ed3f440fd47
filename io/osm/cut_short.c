// Closing an outline that the edge of an extract has cut short.
//
// What is missing lies outside the town. So each loose end is led straight out to a frame round
// everything, and along that to the line's other end. Whichever way round the frame it goes, the
// even-odd rule then gives either the area or all the rest; and the area is the one of the two with
// fewer streets in it. If the outline is instead broken within the town, the ways out would cross
// streets, and chords across the gaps do better.
#include "osm/rings.h"

#include "geometry/predicates.h"
#include "read/layer.h"

// Metres by which the result reaches past the town, for streets that are drawn there later.
#define MARGIN 200.0
// An end this near the town's edge may be led out across streets, which are cut short there too.
#define FRINGE 200.0
#define FRINGE_SHARE 0.1
// Piers and causeways lie in the sea, but not this share of the streets.
#define MOST_FLOODED 0.25
// Metres from the coastline to a spot that is surely on its right.
#define OFFSHORE 0.01
enum { SAMPLES = 2000, MOST_CHORDS = 100 };

typedef struct {
    alt_osm_lines rings;
    bool inverted;     // The area is what lies outside them.
    int64_t conflicts; // Straight pieces of street that it covers, or that its new edges cross.
} closure;

static alt_extent grown(alt_extent box, double margin)
{
    return alt_extent_of(box.low, box.high, margin);
}

static bool holds(alt_extent box, alt_vec p)
{
    return alt_extent_meet(box, (alt_extent){p, p});
}

static int32_t count_open(const alt_osm_lines *lines)
{
    int32_t open = 0;
    for (int32_t i = 0; i < lines->count; i++) open += !alt_osm_is_closed(lines->items[i]);
    return open;
}

static int64_t count_crossed(const alt_osm_dry_land *dry, alt_vec a, alt_vec b)
{
    int64_t crossed = 0;
    alt_extent box = alt_extent_of(a, b, 0);
    for (int32_t i = 0; i < dry->ends.count; i += 2) {
        const alt_vec *end = &dry->ends.items[i];
        crossed += alt_extent_meet(box, alt_extent_of(end[0], end[1], 0)) &&
                   alt_segments_cross(a, b, end[0], end[1]);
    }
    return crossed;
}

// Estimates how many pieces of street lie inside the rings, and how many outside.
static void count_covered(const alt_osm_dry_land *dry, const alt_osm_lines *rings, int64_t out[2])
{
    int32_t pieces = dry->ends.count / 2, stride = pieces / SAMPLES + 1;
    bool outside[SAMPLES + 1];
    for (int32_t i = 0; i < pieces; i += stride) outside[i / stride] = true;
    for (int32_t r = 0; r < rings->count; r++) {
        alt_points ring = rings->items[r];
        alt_extent box = alt_extent_around(ring.items, ring.count, 0);
        for (int32_t i = 0; i < pieces; i += stride) {
            const alt_vec *end = &dry->ends.items[2 * (int64_t)i];
            alt_vec middle = alt_lerp(end[0], end[1], 0.5);
            if (holds(box, middle) && alt_ring_contains(ring.items, ring.count, middle))
                outside[i / stride] = !outside[i / stride];
        }
    }
    out[0] = out[1] = 0;
    for (int32_t i = 0; i < pieces; i += stride) out[outside[i / stride]] += stride;
}

// ---- By way of the frame

typedef struct {
    alt_vec on_frame;
    int side; // South, east, north or west.
} way_out;

static way_out lead_out(const alt_osm_dry_land *dry, alt_extent frame, alt_vec p, closure *c)
{
    alt_extent box = dry->box;
    const double depths[] = {p.y - box.low.y, box.high.x - p.x, box.high.y - p.y, p.x - box.low.x};
    const alt_vec exits[] = {
        {p.x, frame.low.y}, {frame.high.x, p.y}, {p.x, frame.high.y}, {frame.low.x, p.y}};
    int side = 0;
    for (int i = 1; i < 4; i++)
        if (depths[i] < depths[side]) side = i;
    double across = alt_min(box.high.x - box.low.x, box.high.y - box.low.y);
    if (depths[side] > alt_min(FRINGE, FRINGE_SHARE * across))
        c->conflicts += count_crossed(dry, p, exits[side]);
    return (way_out){exits[side], side};
}

static allot_status close_line(alt_arena *arena, const alt_osm_dry_land *dry, alt_extent frame,
                               alt_points *line, closure *c)
{
    // Each follows the side of its number, anticlockwise.
    const alt_vec corners[] = {
        {frame.high.x, frame.low.y}, frame.high, {frame.low.x, frame.high.y}, frame.low};
    alt_vec first = line->items[0];
    way_out from = lead_out(dry, frame, line->items[line->count - 1], c);
    way_out to = lead_out(dry, frame, first, c);
    ALT_NEED(ALT_RESERVE(arena, *line, 5));
    line->items[line->count++] = from.on_frame;
    if (from.side == (to.side + 1) % 4) line->items[line->count++] = corners[to.side];
    else
        for (int side = from.side; side != to.side; side = (side + 1) % 4)
            line->items[line->count++] = corners[side];
    line->items[line->count++] = to.on_frame;
    line->items[line->count++] = first;
    return ALLOT_OK;
}

static allot_status close_by_frame(alt_arena *arena, const alt_osm_lines *lines,
                                   const alt_osm_dry_land *dry, closure *out)
{
    *out = (closure){0};
    alt_extent frame = grown(dry->box, MARGIN);
    for (int32_t i = 0; i < lines->count; i++)
        frame = alt_extent_join(frame,
                                alt_extent_around(lines->items[i].items, lines->items[i].count, 0));
    for (int32_t i = 0; i < lines->count; i++) {
        alt_points line = lines->items[i];
        line.capacity = line.count; // So that it grows into a copy.
        if (!alt_osm_is_closed(line)) ALT_TRY(close_line(arena, dry, grown(frame, 1), &line, out));
        ALT_NEED(ALT_PUSH(arena, out->rings, line));
    }
    return ALLOT_OK;
}

static OGRGeometryH fill_near_town(const closure *c, const alt_osm_dry_land *dry)
{
    alt_extent box = grown(dry->box, MARGIN);
    alt_vec corners[] = {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    OGRGeometryH town =
        alt_io_geometry_of(&(allot_polygon){corners, &(int32_t){4}, 1}, ALLOT_IO_POLYGON);
    OGRGeometryH inside = alt_osm_fill(c->rings.items, c->rings.count), area = NULL;
    if (inside) area = (c->inverted ? OGR_G_Difference : OGR_G_Intersection)(town, inside);
    OGR_G_DestroyGeometry(town);
    OGR_G_DestroyGeometry(inside);
    return alt_io_valid_land(area);
}

// ---- By chords

// Moves the two ends that are nearest to each other to the back.
static void pair_nearest(alt_vec *ends, int32_t count)
{
    int32_t pair[2] = {1, 0};
    for (int32_t a = 1; a < count; a++)
        for (int32_t b = 0; b < a; b++)
            if (alt_distance_squared(ends[a], ends[b]) <
                alt_distance_squared(ends[pair[0]], ends[pair[1]])) {
                pair[0] = a;
                pair[1] = b;
            }
    for (int i = 0; i < 2; i++) {
        alt_vec kept = ends[count - 1 - i];
        ends[count - 1 - i] = ends[pair[i]];
        ends[pair[i]] = kept;
    }
}

static allot_status close_by_chords(alt_arena *arena, const alt_osm_lines *lines,
                                    const alt_osm_dry_land *dry, closure *out)
{
    *out = (closure){0};
    alt_osm_lines pieces = {0};
    alt_points ends = {0};
    for (int32_t i = 0; i < lines->count; i++) {
        alt_points line = lines->items[i];
        ALT_NEED(ALT_PUSH(arena, pieces, line));
        if (!alt_osm_is_closed(line))
            ALT_NEED(ALT_PUSH(arena, ends, line.items[0]) &&
                     ALT_PUSH(arena, ends, line.items[line.count - 1]));
    }
    for (int32_t left = ends.count; left > 0; left -= 2) {
        pair_nearest(ends.items, left);
        alt_points chord = {ends.items + left - 2, 2, 2};
        out->conflicts += count_crossed(dry, chord.items[0], chord.items[1]);
        ALT_NEED(ALT_PUSH(arena, pieces, chord));
    }
    return alt_osm_join(arena, &pieces, &out->rings);
}

// ---- Areas and the sea

allot_status alt_osm_close_area(alt_arena *arena, const alt_osm_lines *pieces,
                                const alt_osm_dry_land *dry, OGRGeometryH *out)
{
    alt_osm_lines lines;
    ALT_TRY(alt_osm_join(arena, pieces, &lines));
    int32_t open = count_open(&lines);
    if (open == 0) {
        *out = alt_osm_fill(lines.items, lines.count);
        return ALLOT_OK;
    }
    closure framed, chorded = {.conflicts = INT64_MAX};
    int64_t covered[2];
    ALT_TRY(close_by_frame(arena, &lines, dry, &framed));
    count_covered(dry, &framed.rings, covered);
    framed.inverted = covered[1] < covered[0];
    framed.conflicts += covered[framed.inverted];
    if (open <= MOST_CHORDS) {
        ALT_TRY(close_by_chords(arena, &lines, dry, &chorded));
        count_covered(dry, &chorded.rings, covered);
        chorded.conflicts += covered[0];
    }
    *out = framed.conflicts <= chorded.conflicts
               ? fill_near_town(&framed, dry)
               : alt_osm_fill(chorded.rings.items, chorded.rings.count);
    return ALLOT_OK;
}

// Beside the longest stretch of coast in the town. False if there is none.
static bool find_sea(const alt_osm_lines *lines, alt_extent town, alt_vec *out)
{
    double longest = 0;
    for (int32_t l = 0; l < lines->count; l++)
        for (int32_t i = 1; i < lines->items[l].count; i++) {
            alt_vec a = lines->items[l].items[i - 1], b = lines->items[l].items[i];
            if (alt_distance(a, b) <= longest || !alt_extent_meet(town, alt_extent_of(a, b, 0)))
                continue;
            longest = alt_distance(a, b);
            *out = alt_step(alt_lerp(a, b, 0.5), alt_left(alt_unit(alt_sub(b, a))), -OFFSHORE);
        }
    return longest > 0;
}

allot_status alt_osm_close_coast(alt_arena *arena, const alt_osm_lines *pieces,
                                 const alt_osm_dry_land *dry, bool *floods, OGRGeometryH *out)
{
    *out = NULL;
    *floods = false;
    alt_osm_lines lines;
    closure c;
    alt_vec sea = {0, 0};
    if (!find_sea(pieces, grown(dry->box, MARGIN), &sea)) return ALLOT_OK;
    ALT_TRY(alt_osm_join(arena, pieces, &lines));
    ALT_TRY(close_by_frame(arena, &lines, dry, &c));
    c.inverted = true;
    for (int32_t r = 0; r < c.rings.count; r++)
        c.inverted ^= alt_ring_contains(c.rings.items[r].items, c.rings.items[r].count, sea);
    int64_t covered[2];
    count_covered(dry, &c.rings, covered);
    *floods = (double)covered[c.inverted] > MOST_FLOODED * (double)(covered[0] + covered[1]);
    if (!*floods) *out = fill_near_town(&c, dry);
    return ALLOT_OK;
}
