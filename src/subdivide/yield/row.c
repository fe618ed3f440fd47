#include "subdivide/yield/row.h"

#include "geometry/angle.h"

// A front ends where the kerb turns towards the land by this much (66 degrees) within CORNER_SPAN
// least widths. The neck of a turning circle turns by a little less.
#define CORNER_TURN 1.15
#define CORNER_SPAN 1.2
// It also ends once it has wrapped this far round its land (200 degrees), so that there is a rear.
#define WRAPPED 3.5
// A smaller turn, in radians, is no part of a rounded corner.
#define SLIGHT 0.04
// A side line leaves the kerb under its foot at no less than this sine (30 degrees).
#define LEAST_SINE 0.5

enum { GROUP = 12 };

allot_status alt_lot_land_new(alt_arena *arena, int32_t room, alt_lot_land *out)
{
    *out = (alt_lot_land){ALT_NEW(arena, alt_vec, room + 1), ALT_NEW(arena, double, room + 1),
                          ALT_NEW(arena, bool, room + 1), 0};
    return out->points && out->widths && out->spent ? ALLOT_OK : ALLOT_NO_MEMORY;
}

// ---- The front

// An edge, with the turn at its start.
typedef struct {
    double length, turn;
    bool usable, after_corner;
} kerb;

static void measure_kerbs(const alt_lot_land *land, kerb *kerbs)
{
    const alt_vec *p = land->points;
    for (int32_t i = 0, n = land->count, before = n - 1; i < n; before = i++) {
        alt_vec on = alt_sub(p[i + 1 < n ? i + 1 : 0], p[i]);
        bool usable = land->widths[i] > 0 && !land->spent[i];
        bool follows = usable && land->widths[before] > 0 && !land->spent[before];
        kerbs[i] = (kerb){.usable = usable, .after_corner = !follows};
        if (usable) kerbs[i].length = alt_length(on);
        if (follows) kerbs[i].turn = alt_turn_angle(alt_sub(p[i], p[before]), on);
    }
}

static void mark_corners(kerb *kerbs, int32_t count, double span)
{
    for (int32_t i = 0; i < count; i++) {
        if (kerbs[i].turn < SLIGHT) continue;
        // The two turns of a step in the kerb cancel.
        const kerb *before = &kerbs[(i + count - 1) % count];
        double turn = before->length < ALT_JOG * span ? alt_min(before->turn, 0) : 0, way = 0;
        int32_t last = i;
        for (int32_t k = i; k < i + count && way <= span; k++) {
            const kerb *own = &kerbs[k % count];
            if (own->turn < -SLIGHT && kerbs[(k - 1) % count].length > ALT_JOG * span) break;
            turn += own->turn;
            if (own->turn >= SLIGHT) last = k;
            way += own->length > span / 2 || own->length == 0 ? INFINITY : own->length;
        }
        if (turn < CORNER_TURN) continue;
        for (int32_t k = i; k < last; k++) kerbs[k % count].usable = false;
        kerbs[last % count].after_corner = true;
    }
}

// Gives the number of edges of the longest run, and its first edge in `*start`.
static int32_t longest_run(const kerb *kerbs, int32_t count, int32_t *start)
{
    int32_t origin = 0, best = 0;
    while (origin < count && kerbs[origin].usable && !kerbs[origin].after_corner) origin++;
    double longest = 0, length = 0, turn = 0;
    for (int32_t k = 0, first = 0; k < count; k++) {
        const kerb *own = &kerbs[(origin + k) % count];
        turn += own->turn;
        if (!own->usable || own->after_corner || turn > WRAPPED) {
            first = k + !own->usable;
            length = turn = 0;
        }
        if (own->usable) length += own->length;
        if (length <= longest + ALT_TOUCH || k + 1 - first == count) continue;
        longest = length;
        *start = (origin + first) % count;
        best = k + 1 - first;
    }
    return best;
}

static allot_status group_edges(alt_arena *arena, alt_row *row)
{
    int32_t count = (row->land.count - row->front + GROUP - 1) / GROUP;
    ALT_NEED(row->groups = ALT_NEW(arena, alt_edge_group, count));
    const alt_vec *p = row->land.points;
    for (int32_t g = 0; g < count; g++) {
        int32_t first = row->front + g * GROUP, last = ALT_MIN(first + GROUP, row->land.count);
        alt_vec centre = alt_lerp(p[first], p[last], 0.5);
        double squared = 0;
        for (int32_t i = first; i <= last; i++)
            squared = alt_max(squared, alt_distance_squared(centre, p[i]));
        row->groups[g] = (alt_edge_group){centre, sqrt(squared) + ALT_SNAP};
    }
    return ALLOT_OK;
}

allot_status alt_row_make(alt_arena *arena, const alt_lot_land *land, const alt_model_lot *size,
                          alt_row *out)
{
    *out = (alt_row){0};
    int32_t count = land->count, start = 0;
    kerb *kerbs = ALT_NEW(arena, kerb, count);
    ALT_NEED(kerbs);
    measure_kerbs(land, kerbs);
    mark_corners(kerbs, count, CORNER_SPAN * size->width);
    out->front = longest_run(kerbs, count, &start);
    if (out->front == 0) return ALLOT_OK;
    ALT_TRY(alt_lot_land_new(arena, count, &out->land));
    ALT_NEED(out->stations = ALT_NEW(arena, double, out->front + 1));
    ALT_NEED(out->bendings = ALT_ZEROED(arena, double, out->front));
    out->land.count = count;
    for (int32_t i = 0, k = start; i <= count; i++, k = k + 1 < count ? k + 1 : 0) {
        out->land.points[i] = land->points[k];
        out->land.widths[i] = land->widths[k];
        out->land.spent[i] = land->spent[k] || i < out->front;
        if (i <= out->front) out->stations[i] = out->length;
        if (i < out->front) out->length += kerbs[k].length;
        if (i > 0 && i < out->front) out->bendings[i] = out->bendings[i - 1] + fabs(kerbs[k].turn);
    }
    return group_edges(arena, out);
}

// ---- Side lines

alt_side_line alt_row_start(const alt_row *row)
{
    alt_vec at = row->land.points[0];
    return (alt_side_line){0, at, at, 0, row->land.count - 1, row->land.count, 0};
}

alt_side_line alt_row_end(const alt_row *row)
{
    alt_vec at = row->land.points[row->front];
    return (alt_side_line){row->length, at, at, row->front - 1, row->front, row->front, 0};
}

static alt_vec front_at(const alt_row *row, double station, int32_t *edge)
{
    int32_t low = 0;
    for (int32_t high = row->front - 1; low < high;) {
        int32_t middle = (low + high + 1) / 2;
        if (row->stations[middle] <= station) low = middle;
        else high = middle - 1;
    }
    *edge = low;
    const double *s = row->stations + low;
    return alt_lerp(row->land.points[low], row->land.points[low + 1],
                    (station - s[0]) / (s[1] - s[0]));
}

double alt_row_bending(const alt_row *row, double from, double to)
{
    int32_t first, last;
    (void)front_at(row, from, &first);
    (void)front_at(row, to, &last);
    return row->bendings[last] - row->bendings[first];
}

static alt_vec square_to(const alt_row *row, int32_t edge)
{
    const alt_vec *p = row->land.points + edge;
    return alt_scale(alt_left(alt_sub(p[1], p[0])),
                     1 / (row->stations[edge + 1] - row->stations[edge]));
}

static alt_vec inwards_at(const alt_row *row, double station, int32_t edge, double reach)
{
    double from = alt_max(station - reach, 0), to = alt_min(station + reach, row->length);
    alt_vec square = square_to(row, edge);
    if (from >= row->stations[edge] && to <= row->stations[edge + 1]) return square;
    int32_t unused;
    alt_vec smooth =
        alt_left(alt_unit(alt_sub(front_at(row, to, &unused), front_at(row, from, &unused))));
    return alt_dot(smooth, square) > LEAST_SINE ? smooth : square;
}

alt_vec alt_row_foot(const alt_row *row, double station, double reach, alt_vec *inwards)
{
    int32_t edge;
    alt_vec foot = front_at(row, station, &edge);
    *inwards = inwards_at(row, station, edge, reach);
    return foot;
}

// Shortens the line to the nearest of some edges that it leaves the land by.
static void meet_edges(const alt_vec *p, int32_t first, int32_t last, alt_vec heading,
                       alt_side_line *line)
{
    double before = alt_cross(heading, alt_sub(p[first], line->foot));
    for (int32_t i = first; i < last; i++) {
        double after = alt_cross(heading, alt_sub(p[i + 1], line->foot));
        if (before <= 0 && after > 0) {
            double share = before / (before - after);
            alt_vec head = alt_lerp(p[i], p[i + 1], share);
            double way = alt_dot(alt_sub(head, line->foot), heading);
            if (way > -ALT_TOUCH && way < line->length) {
                line->length = way;
                line->head = head;
                line->head_edge = i;
                line->place = i + share;
            }
        }
        before = after;
    }
}

static bool cast(const alt_row *row, alt_vec heading, alt_side_line *line)
{
    const alt_vec *p = row->land.points;
    line->length = INFINITY;
    for (int32_t first = row->front, g = 0; first < row->land.count; first += GROUP, g++) {
        alt_vec to = alt_sub(row->groups[g].centre, line->foot);
        double radius = row->groups[g].radius;
        if (fabs(alt_cross(heading, to)) <= radius && alt_dot(heading, to) >= -radius)
            meet_edges(p, first, ALT_MIN(first + GROUP, row->land.count), heading, line);
    }
    // Only a front that turns far can be in its own way.
    if (row->bendings[row->front - 1] > ALT_PI / 3) meet_edges(p, 0, row->front, heading, line);
    return line->length > ALT_SNAP && line->length < INFINITY && line->head_edge >= row->front;
}

bool alt_row_side_line(const alt_row *row, double station, double reach,
                       const alt_side_line *before, alt_side_line *out)
{
    out->station = station;
    out->foot = front_at(row, station, &out->foot_edge);
    if (reach > 0 && cast(row, inwards_at(row, station, out->foot_edge, reach), out) &&
        out->place <= before->place)
        return true;
    if (before->length == 0) return false;
    alt_vec parallel = alt_scale(alt_sub(before->head, before->foot), 1 / before->length);
    return alt_dot(parallel, square_to(row, out->foot_edge)) > LEAST_SINE &&
           cast(row, parallel, out) && out->place <= before->place;
}

bool alt_row_line_along(const alt_row *row, double station, alt_vec heading, alt_side_line *out)
{
    out->station = station;
    out->foot = front_at(row, station, &out->foot_edge);
    return alt_dot(heading, square_to(row, out->foot_edge)) > LEAST_SINE && cast(row, heading, out);
}

bool alt_row_line_to(const alt_row *row, double station, int32_t point, alt_side_line *out)
{
    out->station = station;
    out->foot = front_at(row, station, &out->foot_edge);
    alt_vec head = row->land.points[point];
    double length = alt_distance(out->foot, head);
    if (cast(row, alt_unit(alt_sub(head, out->foot)), out) && out->length < length - ALT_SNAP)
        return false;
    *out = (alt_side_line){station, out->foot, head, out->foot_edge, point, point, length};
    return length > ALT_SNAP;
}

// Adds a point with the row's edge that leaves it, or with a side line if that is -1.
static void add_point(const alt_row *row, alt_vec at, int32_t edge, alt_lot_land *out)
{
    if (out->count > 0 &&
        alt_distance_squared(out->points[out->count - 1], at) < ALT_TOUCH * ALT_TOUCH)
        out->count--;
    out->points[out->count] = at;
    out->widths[out->count] = edge < 0 ? 0 : row->land.widths[edge];
    out->spent[out->count++] = edge >= 0 && row->land.spent[edge];
}

void alt_row_between(const alt_row *row, const alt_side_line *a, const alt_side_line *b,
                     alt_lot_land *out)
{
    const alt_vec *p = row->land.points;
    out->count = 0;
    add_point(row, a->foot, a->foot_edge, out);
    for (int32_t i = a->foot_edge + 1; i <= b->foot_edge; i++) add_point(row, p[i], i, out);
    add_point(row, b->foot, -1, out);
    add_point(row, b->head, b->head_edge, out);
    for (int32_t i = b->head_edge + 1; i <= a->head_edge; i++) add_point(row, p[i], i, out);
    add_point(row, a->head, -1, out);
    if (a->length == 0) out->count--;
}
