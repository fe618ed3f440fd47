// What a cut costs: its length, over how evenly it halves, times its faults.
#include "subdivide/halving.h"

#include "base/random.h"

// How many times dearer a cut is for each fault. A part with no street outweighs all else.
#define LANDLOCKED 1e4
#define SHORT_OF_A_DRIVE 100.0
#define WORST_NECK 20.0
#define TOO_NARROW 3.0
#define OUT_OF_ORDER 1.6
// A part would like this share of the frontage that it would have if all had the same,
#define FAIR_SHARE 0.8
// but no more than this share of the side of a square of its area.
#define AMPLE_WIDTH 0.5
// A way past an inner corner should be this share of the frontage that its parts would like,
#define NECK_SHARE 0.9
// but need be no more than this share of the side of a square of their area.
#define AMPLE_NECK 0.25
// A corner is beside the end of a cut, and makes no neck, within this many times its gap.
#define BESIDE_END 3.0
// On a further attempt, a cost is up to this many times higher.
#define MOST_SCATTER 4.0

int32_t alt_parts_nearest(const alt_halving *h, double area)
{
    int32_t low = 1, high = h->count - 1;
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        double between = (alt_area_of_first(h, middle) + alt_area_of_first(h, middle + 1)) / 2;
        if (area > between * (1 + ALT_ROUNDING)) low = middle + 1;
        else high = middle;
    }
    return low;
}

int32_t alt_splits_to_try(const alt_halving *h, int32_t out[ALT_MOST_SPLITS])
{
    int32_t middle = alt_parts_nearest(h, h->area / 2), count = 0;
    int32_t all[ALT_MOST_SPLITS] = {middle, middle + 1, middle - 1, 1, h->count - 1};
    for (int32_t i = 0; i < ALT_MOST_SPLITS; i++) {
        bool is_new = all[i] >= 1 && all[i] < h->count;
        for (int32_t k = 0; k < count; k++) is_new &= out[k] != all[i];
        if (is_new) out[count++] = all[i];
    }
    return count;
}

static double gap_to(const alt_outline *piece, alt_vec corner, bool to_cut, alt_vec *nearest)
{
    const allot_polygon *walks = &piece->walks;
    double least = INFINITY;
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (; i < walks->ring_ends[r]; i++) {
            alt_vec a = walks->points[i], b = walks->points[alt_ring_next(walks, r, i)];
            if ((piece->halves[i] == ALT_NONE) != to_cut ||
                alt_cross(alt_sub(b, a), alt_sub(corner, a)) <= 0)
                continue;
            alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, corner));
            double gap = alt_distance(foot, corner);
            if (gap < least) *nearest = foot;
            least = alt_min(least, gap);
        }
    return least;
}

static bool is_beside_an_end(const alt_outline *piece, alt_vec at, double reach)
{
    const allot_polygon *walks = &piece->walks;
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (; i < walks->ring_ends[r]; i++) {
            int32_t next = alt_ring_next(walks, r, i);
            if ((piece->halves[i] == ALT_NONE) != (piece->halves[next] == ALT_NONE) &&
                alt_distance(walks->points[next], at) < reach)
                return true;
        }
    return false;
}

// The least gap between the cut and the old outline, at an inner corner of either.
static double neck_of(const alt_outline *piece, double ample)
{
    const allot_polygon *walks = &piece->walks;
    const alt_vec *p = walks->points;
    double neck = ample;
    for (int32_t r = 0, before = 0; r < walks->ring_count; r++)
        for (; before < walks->ring_ends[r]; before++) {
            int32_t i = alt_ring_next(walks, r, before);
            bool on_cut = piece->halves[i] == ALT_NONE;
            alt_vec in = alt_sub(p[i], p[before]), nearest = p[i];
            if (on_cut != (piece->halves[before] == ALT_NONE) ||
                alt_cross(in, alt_sub(p[alt_ring_next(walks, r, i)], p[i])) > -ALT_TOUCH)
                continue;
            double gap = gap_to(piece, p[i], !on_cut, &nearest);
            if (gap < neck && !is_beside_an_end(piece, nearest, BESIDE_END * gap)) neck = gap;
        }
    return neck;
}

// With drives, all but one of the parts may lie behind.
static double frontage_each(const alt_halving *h, double frontage, int32_t parts)
{
    double flag_width = h->s->settings->standard.flag_width;
    return alt_max(frontage / parts, flag_width > 0 ? frontage - (parts - 1) * flag_width : 0);
}

static double fault_of(const alt_halving *h, const alt_outline *piece, double area, int32_t parts,
                       bool has_drive)
{
    const alt_standard *standard = &h->s->settings->standard;
    if (has_drive) return 1;
    double liked = AMPLE_WIDTH * sqrt(area / parts), fault = 1;
    if (h->needs_street) {
        double even = h->frontage / h->count;
        double each = frontage_each(h, alt_frontage_length(h->s, piece, (alt_span){0}), parts);
        if (each < ALT_TOKEN_FRONTAGE) return LANDLOCKED * parts;
        double least = alt_min(ALT_DRIVEWAY, FAIR_SHARE * even);
        if (!alt_falls_short(frontage_each(h, h->frontage, h->count), standard->frontage_min))
            least = alt_max(least, standard->frontage_min);
        liked = alt_min(liked, FAIR_SHARE * alt_min(even, h->frontage * area / h->area / parts));
        fault = alt_falls_short(each, least) ? SHORT_OF_A_DRIVE * least / each
                                             : alt_max(1, liked / each);
    }
    double ample = alt_min(NECK_SHARE * liked * parts, AMPLE_NECK * sqrt(area));
    fault *= alt_min(WORST_NECK, ample / alt_max(neck_of(piece, ample), ALT_TOUCH));
    if (parts == 1 && standard->width_min > 0 &&
        alt_falls_short(alt_thickness(area, alt_polygon_length(&piece->walks)),
                        standard->width_min))
        fault *= TOO_NARROW;
    return alt_max(fault, 1);
}

static bool is_out_of_order(const alt_halving *h, const alt_outline pieces[2], int first)
{
    return !h->is_even && alt_first_station(h->s, h->stations, &pieces[first]) >
                              alt_first_station(h->s, h->stations, &pieces[1 - first]);
}

static double bare_cost(const alt_halving *h, double weighted_length, double area)
{
    return weighted_length / (area * (h->area - area));
}

static bool beats_best(const alt_halving *h, double cost)
{
    return cost < h->best.cost * (1 - ALT_CLEARLY);
}

// Whether a piece of a path's is a flag lot.
static allot_status has_drive(const alt_halving *h, const alt_outline *piece, bool *out)
{
    const alt_standard *standard = &h->s->settings->standard;
    const double *widths = alt_widths_along(h->s, piece);
    ALT_NEED(widths);
    alt_lot_measures m;
    ALT_TRY(alt_lot_measure(&h->s->worker->scratch, standard, &piece->walks, widths, &m));
    *out = alt_falls_short(m.area, alt_polygon_area(&piece->walks));
    return ALLOT_OK;
}

// `cut` says where it is, and gets the rest.
static allot_status consider(alt_halving *h, alt_halving_cut *cut, const alt_outline pieces[2],
                             double area, double weighted_length)
{
    double areas[] = {area, h->area - area};
    for (int first = 0; first < (h->is_even ? 1 : 2) && areas[0] > 0 && areas[1] > 0; first++) {
        int32_t parts[2];
        parts[first] = alt_parts_nearest(h, areas[first]);
        parts[1 - first] = h->count - parts[first];
        if (fabs(areas[first] - alt_area_of_first(h, parts[first])) >
            ALT_AREA_PRECISION * alt_min(areas[0], areas[1]))
            continue;
        cut->cost = bare_cost(h, weighted_length, area);
        if (h->scatter)
            cut->cost *= 1 + (MOST_SCATTER - 1) * alt_random_unit(h->scatter, h->tried++);
        if (!beats_best(h, cut->cost)) continue;
        cut->fault = is_out_of_order(h, pieces, first) ? OUT_OF_ORDER : 1;
        bool sound = true;
        for (int k = 0; k < 2 && sound; k++) {
            bool drive = false;
            if (cut->is_bent && parts[k] == 1 && h->s->settings->standard.flag_width > 0)
                ALT_TRY(has_drive(h, &pieces[k], &drive));
            cut->fault *= fault_of(h, &pieces[k], areas[k], parts[k], drive);
            ALT_TRY(alt_may_make(h->s, &pieces[k], &sound));
        }
        cut->cost *= cut->fault;
        cut->first_piece = first;
        cut->first_count = parts[first];
        if (sound && beats_best(h, cut->cost)) h->best = *cut;
    }
    return ALLOT_OK;
}

allot_status alt_halving_try_line(alt_halving *h, alt_line line, double weight, alt_doubles *areas)
{
    alt_arena *scratch = &h->s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    alt_cuts cuts;
    ALT_TRY(alt_cuts_on(scratch, &h->outline.walks, line, &cuts));
    if (areas) areas->count = 0;
    for (int32_t i = 0; i < cuts.count; i++) {
        alt_outline pieces[2];
        ALT_TRY(alt_cut_preview(scratch, &h->outline, &cuts.items[i], pieces));
        double area = alt_polygon_area(&pieces[0].walks);
        ALT_TRY(consider(h, &(alt_halving_cut){.line = line, .which = i}, pieces, area,
                         weight * cuts.items[i].length));
        if (areas) ALT_NEED(ALT_PUSH(&h->s->worker->arena, *areas, area));
    }
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

allot_status alt_halving_try_path(alt_halving *h, const alt_path *path, double weight, double area)
{
    double weighted_length = weight * alt_path_length(path);
    if (!beats_best(h, bare_cost(h, weighted_length, area)) ||
        !alt_path_clears_buildings(&h->s->buildings, path) ||
        !alt_path_fits(&h->outline.walks, path))
        return ALLOT_OK;
    alt_arena *scratch = &h->s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    alt_outline pieces[2];
    ALT_TRY(alt_path_preview(scratch, &h->outline, path, pieces));
    ALT_TRY(consider(h, &(alt_halving_cut){.is_bent = true, .path = *path}, pieces,
                     alt_polygon_area(&pieces[0].walks), weighted_length));
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}
