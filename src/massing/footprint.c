// The rectangle is found by cutting the envelope into rows, each with the stretches of x that are
// inside it all the way up, and stacking those.
#include "massing/footprint.h"

#include "base/assert.h"
#include "base/random.h"
#include "base/sort.h"

#define GOOD_WIDTH 6.5 // A narrower building is the worse for it.
#define L_WIDTH 8.5    // No narrower building has a corner taken out.
// A rectangle that is its own size further back must hold this much more of the wanted area.
#define COST_OF_DEPTH 0.2
// A rectangle scores the share of the wanted area that it has, a bonus for having all of it, and
// one for the wanted shape. BEST_SCORE is the sum of the three.
#define WHOLE_BONUS 0.1
#define SHAPE_BONUS 0.1
#define BEST_SCORE 1.2
// For each metre under GOOD_WIDTH.
#define COST_OF_NARROWNESS 0.2
// Margins that keep rounding from deciding an area, and a tie.
#define ROUNDING 1e-9
#define CLEARLY 1e-7
// The rest vary the houses of a street, and are chosen by eye. Width over depth is 0.9 to 1.7.
#define LEAST_ASPECT 0.9
#define ASPECT_RANGE 0.8
// A house stands off centre by up to this share of its spare room.
#define FURTHEST_SLIDE 0.3
// The chance of an L. It is a rectangle of L_BOX times the area less a corner, which must be
// LEAST_SPARE of the area to be seen, and takes about half the width.
#define L_CHANCE 0.55
#define L_BOX 1.2
#define LEAST_SPARE 0.1
#define LEAST_NOTCH 0.42
#define NOTCH_RANGE 0.12

// The search takes the square of the number of rows. With this many, each is about a metre deep on
// a house lot. An envelope of few corners also gets a row at each, so its rectangle fits exactly.
enum { ROWS = 24, MOST_CORNER_ROWS = 12 };
enum { MOST_PIECES = 8 }; // Of the envelope, the largest first.
enum { DRAW_SHAPE, DRAW_L, DRAW_SLIDE, DRAW_NOTCH, DRAW_MIRROR, DRAW_FRONT };

typedef struct {
    double low, high;
} span;

typedef struct {
    double bottom, top;
    ALT_LIST(span) spans;
} row;

typedef ALT_LIST(row) rows;

typedef struct {
    span room; // In which it may slide.
    double bottom, width, depth, score;
} rectangle;

typedef struct {
    double area, aspect; // The aspect is width over depth.
    double front;        // The envelope's least y.
    double side, width;  // Of a square of that area, and of the wanted rectangle.
} wanted_shape;

// Gaps between the edges that reach into the row are wholly inside or wholly outside.
static allot_status find_spans(alt_arena *arena, const allot_polygon *piece, const int32_t *nexts,
                               alt_keyed *order, double *highs, row *r)
{
    int32_t count = 0;
    for (int32_t e = 0, edges = alt_point_count(piece); e < edges; e++) {
        alt_vec a = piece->points[e], b = piece->points[nexts[e]];
        if (alt_max(r->bottom - alt_max(a.y, b.y), alt_min(a.y, b.y) - r->top) > 0) continue;
        double x0 = a.y == b.y ? a.x : alt_x_at(a, b, r->bottom);
        double x1 = a.y == b.y ? b.x : alt_x_at(a, b, r->top);
        order[count++] = (alt_keyed){alt_min(x0, x1), e};
        highs[e] = alt_max(x0, x1);
    }
    // The piece spans the row, so if just two edges reach into it, the gap between them is inside.
    if (count == 2) {
        int32_t left = order[1].key < order[0].key;
        span gap = {highs[order[left].index] + ALT_CLEARANCE, order[!left].key - ALT_CLEARANCE};
        if (gap.high - gap.low < ALT_LEAST_WIDTH) return ALLOT_OK;
        ALT_NEED(r->spans.items = ALT_NEW(arena, span, 1));
        r->spans.items[0] = gap;
        r->spans.count = r->spans.capacity = 1;
        return ALLOT_OK;
    }
    alt_sort(order, count);
    double reach = count ? highs[order[0].index] : 0;
    for (int32_t i = 1; i < count; i++) {
        span gap = {reach + ALT_CLEARANCE, order[i].key - ALT_CLEARANCE};
        alt_vec middle = {(gap.low + gap.high) / 2, (r->bottom + r->top) / 2};
        if (gap.high - gap.low >= ALT_LEAST_WIDTH && alt_polygon_contains(piece, middle))
            ALT_NEED(ALT_PUSH(arena, r->spans, gap));
        reach = alt_max(reach, highs[order[i].index]);
    }
    return ALLOT_OK;
}

static allot_status cut_rows(alt_arena *arena, const allot_polygon *piece, rows *out)
{
    int32_t points = alt_point_count(piece), count = 0;
    double low = INFINITY, high = -INFINITY;
    for (int32_t i = 0; i < points; i++) {
        low = alt_min(low, piece->points[i].y + ALT_CLEARANCE);
        high = alt_max(high, piece->points[i].y - ALT_CLEARANCE);
    }
    *out = (rows){0};
    if (high - low < ALT_LEAST_WIDTH) return ALLOT_OK;
    double levels[ROWS + 1 + 2 * MOST_CORNER_ROWS];
    for (int32_t i = 0; i <= ROWS; i++) levels[count++] = low + (high - low) * i / ROWS;
    for (int32_t i = 0; points <= MOST_CORNER_ROWS && i < 2 * points; i++) {
        double y = piece->points[i / 2].y + (i % 2 ? ALT_CLEARANCE : -ALT_CLEARANCE);
        if (y <= low || y >= high) continue;
        int32_t at = count++;
        for (; at > 0 && levels[at - 1] > y; at--) levels[at] = levels[at - 1];
        levels[at] = y;
    }

    int32_t *nexts = ALT_NEW(arena, int32_t, points);
    alt_keyed *order = ALT_NEW(arena, alt_keyed, points);
    double *highs = ALT_NEW(arena, double, points);
    ALT_NEED(nexts && order && highs && ALT_RESERVE(arena, *out, count));
    alt_polygon_nexts(piece, nexts);
    for (int32_t i = 1; i < count; i++) {
        row r = {.bottom = levels[i - 1], .top = levels[i]};
        if (r.top == r.bottom) continue;
        ALT_TRY(find_spans(arena, piece, nexts, order, highs, &r));
        out->items[out->count++] = r;
    }
    return ALLOT_OK;
}

static span widest_overlap(const row *r, span room)
{
    span best = {0, 0};
    for (int32_t i = 0; i < r->spans.count; i++) {
        span s = {alt_max(room.low, r->spans.items[i].low),
                  alt_min(room.high, r->spans.items[i].high)};
        if (s.high - s.low > best.high - best.low + ALT_TOUCH) best = s;
    }
    return best;
}

// True if a deeper and narrower room could do no better.
static bool consider(const wanted_shape *w, span room, double bottom, double top, rectangle *best)
{
    double wide = room.high - room.low, deep = top - bottom;
    if (deep < ALT_LEAST_WIDTH) return false;
    double width = alt_min(wide, w->width);
    double depth = alt_clamp(w->area / width, ALT_LEAST_WIDTH, deep);
    width = alt_clamp(w->area / depth, ALT_LEAST_WIDTH, wide);
    if (width * depth < ALT_LEAST_AREA - ALT_TOUCH) return false;
    double share = width * depth / w->area, shape = width / depth / w->aspect;
    // Reaching the whole area outweighs a better shape, and standing a little nearer the street.
    double score = share + (share > 1 - ROUNDING ? WHOLE_BONUS : 0) +
                   SHAPE_BONUS * alt_min(shape, 1 / shape) -
                   COST_OF_DEPTH * (bottom - w->front) / w->side -
                   COST_OF_NARROWNESS * alt_max(0, GOOD_WIDTH - alt_min(width, depth));
    if (score > best->score + CLEARLY) *best = (rectangle){room, bottom, width, depth, score};
    return depth < deep && depth >= alt_min(width, GOOD_WIDTH);
}

// Every run of rows, from each span of its first; the room narrows as the run grows.
static rectangle best_rectangle(const rows *pieces, int32_t count, wanted_shape w)
{
    rectangle best = {.score = -INFINITY};
    w.side = sqrt(w.area);
    w.width = alt_max(sqrt(w.area * w.aspect), ALT_LEAST_WIDTH);
    for (const rows *piece = pieces; piece < pieces + count; piece++)
        for (int32_t from = 0; from < piece->count; from++)
            for (int32_t i = 0; i < piece->items[from].spans.count; i++) {
                const row *first = &piece->items[from], *end = piece->items + piece->count;
                // Nothing further back can make up for being so.
                double setback = COST_OF_DEPTH * (first->bottom - w.front) / w.side;
                if (BEST_SCORE - setback < best.score) break;
                span room = first->spans.items[i];
                // A room of less area than this cannot have the best score, whatever its shape.
                double least = w.area * alt_min(best.score + setback - SHAPE_BONUS, 1 - CLEARLY);
                for (const row *last = first; last < end; last++) {
                    room = widest_overlap(last, room);
                    double wide = room.high - room.low;
                    if (wide < ALT_LEAST_WIDTH || wide * (end[-1].top - first->bottom) < least)
                        break;
                    if (wide * (last->top - first->bottom) >= least &&
                        consider(&w, room, first->bottom, last->top, &best))
                        break;
                }
            }
    return best;
}

// Writes the ring, less a corner of `notch` square metres. Returns the count of points.
static int32_t draw(rectangle r, double notch, uint64_t seed, alt_vec ring[6])
{
    double slack = r.room.high - r.room.low - r.width;
    double left = r.room.low + slack * (0.5 + FURTHEST_SLIDE * alt_random_signed(seed, DRAW_SLIDE));
    double u = LEAST_NOTCH + NOTCH_RANGE * alt_random_unit(seed, DRAW_NOTCH),
           v = notch / (r.width * r.depth * u);
    const alt_vec box[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    const alt_vec ell[] = {{0, 0}, {1, 0}, {1, 1 - v}, {1 - u, 1 - v}, {1 - u, 1}, {0, 1}};
    ALT_ASSERT(v < 1); // The notch does not reach through.
    int32_t count = notch > 0 ? 6 : 4;
    bool mirror = notch > 0 && alt_random_unit(seed, DRAW_MIRROR) < 0.5;
    bool to_front = notch > 0 && alt_random_unit(seed, DRAW_FRONT) < 0.5;
    for (int32_t i = 0; i < count; i++) {
        alt_vec p = notch > 0 ? ell[mirror != to_front ? count - 1 - i : i] : box[i];
        ring[i] = (alt_vec){left + r.width * (mirror ? 1 - p.x : p.x),
                            r.bottom + r.depth * (to_front ? 1 - p.y : p.y)};
    }
    return count;
}

allot_status alt_footprint_detached(alt_worker *worker, const alt_polygons *envelope, alt_vec axis,
                                    double area, uint64_t seed, allot_polygon *out)
{
    *out = (allot_polygon){0};
    if (area < ALT_LEAST_AREA) return ALLOT_OK;
    alt_arena *arena = &worker->arena;
    alt_frame frame = {{0, 0}, axis};
    rows pieces[MOST_PIECES];
    int32_t count = envelope->count < MOST_PIECES ? envelope->count : MOST_PIECES;
    wanted_shape w = {area, LEAST_ASPECT + ASPECT_RANGE * alt_random_unit(seed, DRAW_SHAPE),
                      .front = INFINITY};
    for (int32_t i = 0; i < count; i++) {
        allot_polygon piece = envelope->items[i];
        alt_vec *points = ALT_NEW(arena, alt_vec, alt_point_count(&piece));
        ALT_NEED(points);
        for (int32_t k = 0; k < alt_point_count(&piece); k++) {
            points[k] = alt_to_frame(frame, piece.points[k]);
            w.front = alt_min(w.front, points[k].y);
        }
        piece.points = points;
        ALT_TRY(cut_rows(arena, &piece, &pieces[i]));
    }
    rectangle best = best_rectangle(pieces, count, w);
    if (best.width == 0) return ALLOT_OK;
    double notch = 0;
    if (alt_random_unit(seed, DRAW_L) < L_CHANCE && best.width * best.depth > area - ALT_TOUCH) {
        w.area = L_BOX * area;
        rectangle larger = best_rectangle(pieces, count, w);
        double spare = larger.width * larger.depth - area;
        if (alt_min(larger.width, larger.depth) >= L_WIDTH && spare > LEAST_SPARE * area) {
            best = larger;
            notch = spare;
        }
    }
    alt_vec *ring = ALT_NEW(arena, alt_vec, 6);
    int32_t *end = ALT_NEW(arena, int32_t, 1);
    ALT_NEED(ring && end);
    *end = draw(best, notch, seed, ring);
    for (int32_t i = 0; i < *end; i++) ring[i] = alt_from_frame(frame, ring[i]);
    *out = (allot_polygon){ring, end, 1};
    return ALLOT_OK;
}
