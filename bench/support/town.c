#include "bench.h"

#include <math.h>

enum { BEND_PIECES = 8 };

static allot_point junction(int column, int row)
{
    return (allot_point){160 * column + 9 * sin(12.9 * column + 78.2 * row),
                         80 * row + 5 * sin(39.3 * column + 11.1 * row)};
}

static void add_street(allot_network *network, allot_point a, allot_point b, double bend,
                       double width)
{
    allot_point points[BEND_PIECES + 1];
    int pieces = bend > 0 ? BEND_PIECES : 1;
    for (int i = 0; i < pieces; i++) {
        double t = (double)i / pieces;
        points[i] =
            (allot_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y) + 4 * bend * t * (1 - t)};
    }
    points[pieces] = b;
    allot_street street = {sizeof street, points, pieces + 1, .width = width};
    bench_check(allot_network_add_street(bench_context(), network, &street));
}

allot_network *bench_town(int size)
{
    allot_network *network;
    bench_check(allot_network_new(bench_context(), &network));
    for (int i = 0; i < size * (size + 1); i++) {
        int along = i % size, across = i / size;
        add_street(network, junction(along, across), junction(along + 1, across),
                   across % 3 == 1 ? 7 : 0, across % 4 == 0 ? 16 : 10);
        add_street(network, junction(across, along), junction(across, along + 1), 0, 10);
    }
    return network;
}

allot_blocks *bench_town_blocks(void)
{
    allot_blocks *blocks;
    allot_network *network = bench_town(52);
    bench_check(allot_network_blocks(bench_context(), network, NULL, &blocks));
    allot_network_free(network);
    return blocks;
}
