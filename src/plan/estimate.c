#include "plan/estimate.h"

#include "streets/frontage.h"
#include "terrain/ground.h"

// Lots are followed to this many least depths.
#define FOLLOWED 1.5
// A row gives no lots at the first share of a least width in depth, and all from the second.
#define TOO_SHALLOW 0.85
#define DEEP_ENOUGH 1.35
// Sines. Streets within the first face each other, and do not just meet at a corner. Those between
// the other two (0.01 and 7 degrees) look as if they were meant to be parallel.
#define OPPOSITE 0.6
#define PARALLEL 0.0002
#define NEARLY_PARALLEL 0.12
// Sines. Between streets at these angles (40 to 75 degrees), the rows end in wedges.
#define SLANTING 0.64
#define NEARLY_SQUARE 0.966
// Lots are given up over this share of `slope_max` on either side of it.
#define SLOPE_BLUR 0.08

// The largest disc that touches the centre line at a post, on one side, and holds no other post.
typedef struct {
    double curvature; // Half of 1 over its radius.
    int32_t stop;     // The post that stops it, or -1.
} disc;

typedef struct {
    alt_post *posts; // By cell, row after row.
    int32_t *starts; // For each cell.
    int32_t columns, rows;
    disc (*discs)[2]; // Left, then right.
} post_grid;

enum { CELLS_IN_REACH = 2 };

static allot_status sort_posts(alt_arena *arena, const alt_posts *posts, double cell, post_grid *g)
{
    alt_extent box = ALT_NO_EXTENT;
    for (int32_t i = 0; i < posts->count; i++)
        box = alt_extent_join(box, (alt_extent){posts->items[i].at, posts->items[i].at});
    alt_vec span = alt_sub(box.high, box.low);
    cell = alt_max(cell, (span.x + span.y) / posts->count);
    g->columns = (int32_t)(span.x / cell) + 1;
    g->rows = (int32_t)(span.y / cell) + 1;
    g->starts = ALT_ZEROED(arena, int32_t, g->columns * g->rows + 2);
    g->posts = ALT_NEW(arena, alt_post, posts->count);
    g->discs = alt_arena_take(arena, (size_t)posts->count, sizeof *g->discs);
    int32_t *cells = ALT_NEW(arena, int32_t, posts->count);
    ALT_NEED(g->starts && g->posts && g->discs && cells);
    for (int32_t i = 0; i < posts->count; i++) {
        alt_vec at = alt_sub(posts->items[i].at, box.low);
        cells[i] = (int32_t)(at.y / cell) * g->columns + (int32_t)(at.x / cell);
        g->starts[cells[i] + 2]++;
    }
    for (int32_t c = 0; c < g->columns * g->rows; c++) g->starts[c + 2] += g->starts[c + 1];
    for (int32_t i = 0; i < posts->count; i++)
        g->posts[g->starts[cells[i] + 1]++] = posts->items[i];
    return ALLOT_OK;
}

// A disc through p and q that touches at p has a radius of |q - p|^2 / (2 n . (q - p)).
static inline void shrink(disc sides[2], double rise, double squared, int32_t other)
{
    disc *own = &sides[rise < 0];
    if (fabs(rise) > own->curvature * squared) *own = (disc){fabs(rise) / squared, other};
}

static void meet_posts(post_grid *g, int32_t i, int32_t first, int32_t end)
{
    alt_vec at = g->posts[i].at, left = g->posts[i].left;
    for (int32_t k = first; k < end; k++) {
        alt_vec to = alt_sub(g->posts[k].at, at);
        double squared = alt_dot(to, to) + ALT_SNAP;
        shrink(g->discs[i], alt_dot(left, to), squared, k);
        shrink(g->discs[k], -alt_dot(g->posts[k].left, to), squared, i);
    }
}

static void find_discs(post_grid *g, int32_t count, double largest)
{
    for (int32_t i = 0; i < count; i++) g->discs[i][0] = g->discs[i][1] = (disc){0.5 / largest, -1};
    for (int32_t y = 0; y < g->rows; y++)
        for (int32_t x = 0; x < g->columns; x++) {
            const int32_t *row = g->starts + (ptrdiff_t)y * g->columns;
            int32_t west = ALT_MAX(x - CELLS_IN_REACH, 0);
            int32_t east = ALT_MIN(x + CELLS_IN_REACH + 1, g->columns);
            for (int32_t i = row[x]; i < row[x + 1]; i++) {
                meet_posts(g, i, i + 1, row[east]);
                for (int32_t up = 1; up <= CELLS_IN_REACH && y + up < g->rows; up++)
                    meet_posts(g, i, row[up * g->columns + west], row[up * g->columns + east]);
            }
        }
}

static double ramp(double x, double low, double high)
{
    return alt_clamp((x - low) / (high - low), 0, 1);
}

// Adds one side of a post. `*covered` gains the land that it takes, street and all.
static void add_side(const alt_terms *t, const post_grid *g, int32_t i, int32_t side,
                     alt_estimate *out, double *covered)
{
    const alt_post *post = &g->posts[i];
    const alt_model_lot *size = &t->size;
    disc own = g->discs[i][side];
    alt_vec heading = alt_scale(post->left, side ? -1 : 1);
    double depth = 0.5 / own.curvature - post->half, sine = 1;
    if (own.stop >= 0) {
        sine = fabs(alt_cross(post->left, g->posts[own.stop].left));
        depth += (post->half - g->posts[own.stop].half) / 2;
        if (sine < OPPOSITE) depth -= t->lots.alley_width / 2;
    }
    bool ends_row = sine < OPPOSITE;
    double start = post->half + ALT_KERB_ERROR;
    if (depth > ALT_KERB_ERROR) {
        double ahead = alt_room_ahead(&t->room, alt_step(post->at, heading, start), heading, depth);
        if (ahead == 0) return;
        if (ahead + ALT_KERB_ERROR < depth) {
            depth = ahead + ALT_KERB_ERROR;
            ends_row = true;
            sine = 1;
        }
    }
    double spread = side ? post->curvature : -post->curvature,
           whole = alt_max(depth + post->half, 0);
    *covered += post->length * whole * (1 + spread * whole / 2);
    if (depth <= 0) return;
    if (sine > PARALLEL && sine < NEARLY_PARALLEL && post->curvature == 0 &&
        g->posts[own.stop].curvature == 0)
        out->askew += post->length;
    double middle = post->half + alt_min(depth, size->depth) / 2;
    double rate = depth * (1 + spread * (post->half + depth / 2)) / size->area;
    rate = alt_min(rate, alt_max(1 + spread * middle, 1) / size->width);
    rate = alt_min(rate, alt_max(1 + spread * post->half, 1) / size->frontage);
    if (ends_row) {
        double least = alt_max(t->lots.standard.width_min, t->lots.standard.depth_min);
        least = alt_max(least, sqrt(size->area / t->lots.standard.aspect_max));
        rate *= ramp(depth, TOO_SHALLOW * least,
                     alt_clamp(size->depth, least, DEEP_ENOUGH * least) + ALT_SNAP);
    }
    if (t->ground && t->lots.slope_max < INFINITY)
        rate *= 1 - ramp(alt_ground_slope(t->ground, alt_step(post->at, heading, middle)),
                         t->lots.slope_max * (1 - SLOPE_BLUR),
                         t->lots.slope_max * (1 + SLOPE_BLUR) + ALT_SNAP);
    out->lots += post->length * alt_max(rate, 0);
    if (sine < NEARLY_SQUARE)
        out->slanted += post->length * alt_max(rate, 0) * ramp(sine, SLANTING / 2, SLANTING);
}

allot_status alt_estimate_lots(alt_arena *arena, const alt_terms *t, const alt_drawing *drawing,
                               alt_estimate *out)
{
    *out = (alt_estimate){0};
    double covered = 0, largest = t->half + alt_min(FOLLOWED * t->size.depth, t->size.deepest) +
                                  t->lots.alley_width;
    post_grid g;
    if (drawing->posts.count > 0) {
        ALT_TRY(sort_posts(arena, &drawing->posts, 2 * largest / CELLS_IN_REACH, &g));
        find_discs(&g, drawing->posts.count, largest);
    }
    for (int32_t i = 0; i < drawing->posts.count; i++)
        for (int32_t side = !g.posts[i].has_left; side < 2; side++)
            add_side(t, &g, i, side, out, &covered);
    out->left_over = alt_max(t->free_area - covered, 0) / t->size.area;
    return ALLOT_OK;
}
