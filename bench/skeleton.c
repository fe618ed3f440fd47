// Times the straight skeleton, alone and with its lots, beside CGAL's skeleton alone,
// in CPU time on one thread.
//   bench_skeleton            the blocks of a made-up town, then seeded blocks of several sizes
//   bench_skeleton FILE.wkt   the polygons in a file, one a line
#include "base/random.h"
#include "support/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

// In skeleton.cpp. The sum of the squares of the faces' areas, or NAN if CGAL fails.
double cgal_skeleton(const allot_polygon *polygon);

enum { MOST_FOR_CGAL = 2000, MOST_POINTS = 50000 };

// A ring with a few broad bays and a little noise, whose edges are some metres long.
static void add_seeded(allot_blocks *blocks, int32_t count, uint64_t seed)
{
    static allot_point points[MOST_POINTS];
    const double circle = 6.283185307179586;
    double radius = 40 + count, bays = 2 + floor(sqrt(count) * alt_random_unit(seed, 0) / 4);
    for (int32_t i = 0; i < count; i++) {
        double jitter = alt_random_signed(seed, (uint64_t)i + 1);
        double angle = circle * (i + 0.2 * jitter) / count;
        double reach = radius * (1 + 0.25 * sin(bays * angle + (double)seed)) + 0.3 * jitter;
        points[i] = (allot_point){1.5 * reach * cos(angle), reach * sin(angle)};
    }
    allot_block block = {.size = sizeof block, .outline = {points, &count, 1}};
    bench_check(allot_blocks_add(bench_context(), blocks, &block));
}

// Writes the same figure as cgal_skeleton(). Two skeletons that share it are all but surely alike.
static allot_status measure(void *figures, int64_t index, const allot_skeleton *skeleton)
{
    double sum = 0;
    for (int64_t f = 0; f < allot_skeleton_count(skeleton); f++) {
        const allot_polygon *face = &allot_skeleton_get(skeleton, f)->outline;
        const allot_point *p = face->points;
        double twice = 0;
        for (int32_t i = 2; i < face->ring_ends[0]; i++)
            twice += (p[i - 1].x - p[0].x) * (p[i].y - p[0].y) -
                     (p[i - 1].y - p[0].y) * (p[i].x - p[0].x);
        sum += twice * twice / 4;
    }
    ((double *)figures)[index] = sum;
    return ALLOT_OK;
}

static int32_t size_of(const allot_blocks *blocks, int64_t index)
{
    const allot_polygon *outline = &allot_blocks_get(blocks, index)->outline;
    return outline->ring_ends[outline->ring_count - 1];
}

static void compare(const allot_blocks *blocks)
{
    int64_t count = allot_blocks_count(blocks), differing = 0;
    double *figures = calloc((size_t)count, sizeof *figures), vertices = 0, own = INFINITY;
    bench_require(figures != NULL, "out of memory");
    for (int round = 0; round < 3; round++) {
        double start = bench_seconds();
        bench_check(allot_blocks_skeletons(bench_context(), blocks, INFINITY, measure, figures));
        own = fmin(own, bench_seconds() - start);
    }
    for (int64_t i = 0; i < count; i++) vertices += size_of(blocks, i);
    double each = 1e6 / (double)count, mean = vertices / (double)count;
    printf("%7ld %9.0f %11.1f %12.2f", (long)count, mean, own * each, own * 1e6 / vertices);
    int64_t parcels;
    double lots = bench_time_lots(
        blocks, (const char *[]){"style", "skeleton", "depth", "35", NULL}, &parcels);
    printf(" %10.0f", lots * each);
    if (mean <= MOST_FOR_CGAL) {
        double start = bench_seconds();
        for (int64_t i = 0; i < count; i++) {
            double figure = cgal_skeleton(&allot_blocks_get(blocks, i)->outline);
            differing += !(fabs(figure - figures[i]) <= 1e-4 * figures[i]);
        }
        double peer = bench_seconds() - start;
        printf(" %11.0f %7.0f %10.1f %10ld", peer * each, peer / own, peer / lots, (long)differing);
    }
    printf("\n");
    free(figures);
}

int main(int argc, char **argv)
{
    bench_require(argc <= 2, "usage: bench_skeleton [FILE.wkt]");
    printf(" blocks  vertices  us a block  us a vertex  with lots   CGAL's us   ratio  with lots  "
           "differing\n");
    allot_blocks *blocks;
    if (argc == 2) {
        blocks = bench_read_blocks(argv[1]);
        compare(blocks);
        allot_blocks_free(blocks);
        return 0;
    }
    blocks = bench_town_blocks();
    compare(blocks);
    allot_blocks_free(blocks);
    const int32_t sizes[] = {4, 20, 100, 500, 2000, MOST_POINTS};
    for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++) {
        bench_check(allot_blocks_new(bench_context(), &blocks));
        for (int64_t seed = 0; seed <= (int64_t)(1e5 / pow(sizes[s], 1.5)); seed++)
            add_seeded(blocks, sizes[s], (uint64_t)seed);
        compare(blocks);
        allot_blocks_free(blocks);
    }
    return 0;
}
