// Exactly N lots of equal area. A face that is to hold n lots is cut in two parts that hold whole
// numbers of them, and each cut leaves two connected parts, so no lot is lost or comes in pieces.
#include "base/random.h"
#include "base/sort.h"
#include "geometry/cut.h"
#include "subdivide/splitter.h"

// The share of one lot's area by which a cut may miss. Twenty levels of cuts stay within 0.1%.
#define PRECISION 4e-5
// How many times longer a cut may be, for the sake of keeping both parts on a street.
#define WORTH_OF_ACCESS 4
// A moving line keeps this far from vertices, so that it does not snap to them; and so an interval
// between two must be wider than twice that.
#define CLEAR_OF_VERTEX (2 * ALT_SNAP)
#define LEAST_INTERVAL (5 * ALT_SNAP)

// The search is bounded: directions about 15 degrees apart, the widest intervals in each, and
// enough bisections to take any block down to rounding.
enum { DIRECTIONS = 12, MOST_INTERVALS = 96, SOLVER_STEPS = 40 };

typedef struct {
    alt_splitter *s;
    alt_outline outline;
    int32_t count;
    double unit; // The area of one lot.
    // The best so far: which cut on which line, and the lots in its first part.
    double cost;
    alt_line line;
    int32_t which, first_count;
} search;

static bool is_short_of_street(const search *x, const alt_outline *part, double lots)
{
    const alt_lot_settings *o = x->s->settings;
    return o->street_access > 0 &&
           alt_frontage_length(x->s, part, (alt_span){0}) < lots * alt_least_frontage(o);
}

// Short cuts that halve are best.
static void consider(search *x, alt_line line, const alt_cuts *cuts, int32_t which,
                     const alt_outline parts[2], double lots)
{
    double whole = round(lots), rest = x->count - whole;
    if (fabs(lots - whole) > PRECISION || whole < 1 || rest < 1) return;
    double cost = cuts->items[which].length / (whole * rest);
    if (is_short_of_street(x, &parts[0], whole) || is_short_of_street(x, &parts[1], rest))
        cost *= WORTH_OF_ACCESS;
    if (cost >= x->cost * (1 - ALT_CLEARLY)) return;
    x->cost = cost;
    x->line = line;
    x->which = which;
    x->first_count = (int32_t)whole;
}

// Considers every cut on the line. If `lots` is given, it gets the size of each first part in lots.
static allot_status try_line(search *x, alt_line line, alt_doubles *lots)
{
    alt_arena *scratch = &x->s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    alt_cuts cuts;
    ALT_TRY(alt_cuts_on(scratch, &x->outline.walks, line, &cuts));
    if (lots) lots->count = 0;
    for (int32_t i = 0; i < cuts.count; i++) {
        alt_outline parts[2];
        ALT_TRY(alt_cut_preview(scratch, &x->outline, &cuts.items[i], parts));
        double size = alt_polygon_area(&parts[0].walks) / x->unit;
        bool sound = true;
        for (int k = 0; k < 2 && sound; k++) ALT_TRY(alt_may_make(x->s, &parts[k], &sound));
        if (sound) consider(x, line, &cuts, i, parts, size);
        if (lots) ALT_NEED(ALT_PUSH(&x->s->worker->arena, *lots, size));
    }
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

// Between two vertices the same cuts stay on a moving line, and their first parts only grow.
static allot_status search_between(search *x, alt_vec normal, double from, double to,
                                   alt_doubles lots[3])
{
    ALT_TRY(try_line(x, (alt_line){normal, from}, &lots[0]));
    ALT_TRY(try_line(x, (alt_line){normal, to}, &lots[1]));
    for (int32_t i = 0; lots[0].count == lots[1].count && i < lots[0].count; i++) {
        double least = ceil(lots[0].items[i]), most = floor(lots[1].items[i]);
        if (least > most) continue;
        double wanted = alt_clamp(floor(x->count / 2.0), least, most), low = from, high = to;
        for (int step = 0; step < SOLVER_STEPS; step++) {
            double middle = (low + high) / 2;
            ALT_TRY(try_line(x, (alt_line){normal, middle}, &lots[2]));
            if (lots[2].count != lots[0].count || fabs(lots[2].items[i] - wanted) <= PRECISION)
                break;
            if (lots[2].items[i] < wanted) low = middle;
            else high = middle;
        }
    }
    return ALLOT_OK;
}

// Sweeps a line across the face: through each vertex, and by bisection between them.
static allot_status search_direction(search *x, alt_vec normal, alt_doubles lots[3])
{
    int32_t count = alt_point_count(&x->outline.walks);
    alt_keyed *stops = ALT_NEW(&x->s->worker->scratch, alt_keyed, count);
    alt_keyed *gaps = ALT_NEW(&x->s->worker->scratch, alt_keyed, count);
    ALT_NEED(stops && gaps);
    for (int32_t i = 0; i < count; i++)
        stops[i] = (alt_keyed){alt_dot(x->outline.walks.points[i], normal), i};
    alt_sort(stops, count);
    for (int32_t i = 0; i + 1 < count; i++)
        gaps[i] = (alt_keyed){stops[i].key - stops[i + 1].key, i};
    alt_sort(gaps, count - 1);
    for (int32_t i = 0; i + 1 < count && i < MOST_INTERVALS && -gaps[i].key > LEAST_INTERVAL; i++) {
        const alt_keyed *stop = &stops[gaps[i].index];
        ALT_TRY(try_line(x, (alt_line){normal, stop[0].key}, NULL));
        ALT_TRY(search_between(x, normal, stop[0].key + CLEAR_OF_VERTEX,
                               stop[1].key - CLEAR_OF_VERTEX, lots));
    }
    return ALLOT_OK;
}

// The two axes of the box serve a convex face at once. Only a concave one needs the sweep.
static allot_status find_cut(search *x)
{
    const allot_polygon *walks = &x->outline.walks;
    alt_box box;
    ALT_TRY(alt_box_around(&x->s->worker->scratch, walks->points, walks->ring_ends[0], &box));
    alt_vec axes[] = {box.axis, alt_left(box.axis)};
    alt_doubles lots[3] = {{0}};
    bool concave = false;
    for (int i = 0; i < 2; i++) {
        double share = floor(x->count / 2.0) / x->count;
        ALT_TRY(try_line(x, alt_line_at_share(walks, axes[i], share), &lots[0]));
        concave |= lots[0].count != 1;
    }
    for (int i = 0; i < DIRECTIONS && (x->cost == INFINITY || (concave && i < 2)); i++) {
        // The box's two axes, then directions between them.
        alt_vec normal =
            alt_unit(alt_lerp(axes[i % 2], alt_left(axes[i % 2]), floor(i / 2.0) * 2 / DIRECTIONS));
        ALT_TRY(search_direction(x, normal, lots));
    }
    return ALLOT_OK;
}

// Where no straight cut gives whole numbers of lots, the face is parted along its skeleton.
static allot_status halve(alt_splitter *s, int32_t face, int32_t count, int32_t faces[2],
                          int32_t *first_count)
{
    search x = {.s = s, .count = count, .cost = INFINITY};
    ALT_TRY(alt_face_outline(&s->worker->scratch, &s->mesh, face, &x.outline));
    x.unit = alt_polygon_area(&x.outline.walks) / count;
    ALT_TRY(find_cut(&x));
    if (x.cost == INFINITY) {
        allot_status status = ALLOT_FAILED;
        for (int32_t first = count / 2; first > 0 && status == ALLOT_FAILED; first /= 2) {
            *first_count = first;
            status = alt_sweep_off(s, &x.outline, first * x.unit, PRECISION * x.unit, faces);
        }
        return status;
    }
    alt_cuts cuts;
    ALT_TRY(alt_cuts_on(&s->worker->scratch, &x.outline.walks, x.line, &cuts));
    *first_count = x.first_count;
    return alt_cut_make(&s->mesh, &x.outline, &cuts.items[x.which], faces);
}

allot_status alt_split_equal(alt_splitter *s, int32_t face, int32_t count)
{
    // The smaller part recurses and the larger goes round again, so the stack stays shallow.
    while (count > 1) {
        uint64_t seed = s->mesh.faces.items[face].seed;
        alt_mark mark = alt_arena_mark(&s->worker->scratch);
        int32_t faces[2], counts[2];
        ALT_TRY(halve(s, face, count, faces, &counts[0]));
        alt_arena_rewind(&s->worker->scratch, mark);
        counts[1] = count - counts[0];
        ALT_ASSERT(counts[0] >= 1 && counts[1] >= 1);
        for (int k = 0; k < 2; k++)
            s->mesh.faces.items[faces[k]].seed = alt_seed_child(seed, (uint64_t)k);
        int larger = counts[1] > counts[0];
        ALT_TRY(alt_split_equal(s, faces[1 - larger], counts[1 - larger]));
        face = faces[larger];
        count = counts[larger];
    }
    return ALLOT_OK;
}
