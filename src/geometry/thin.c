#include "geometry/thin.h"

// The marks stand in for the recursion's stack: each span is halved until it is good.
void alt_line_thin(const alt_vec *points, int32_t first, int32_t last, double tolerance, bool *kept)
{
    kept[first] = kept[last] = true;
    while (first < last) {
        int32_t next = first + 1, farthest = -1;
        while (!kept[next]) next++;
        double most = tolerance * tolerance;
        for (int32_t i = first + 1; i < next; i++) {
            double squared = alt_segment_distance_squared(points[first], points[next], points[i]);
            if (squared <= most) continue;
            most = squared;
            farthest = i;
        }
        if (farthest < 0) first = next;
        else kept[farthest] = true;
    }
}
