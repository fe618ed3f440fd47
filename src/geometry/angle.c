#include "geometry/angle.h"

#include "base/context.h"

// tan(pi / 8).
#define TAN_EIGHTH 0.41421356

// The arctangent's Taylor series, after folding the angle into the first sixteenth of the circle.
// There twelve terms leave an error of about 1e-11.
double alt_turn_angle(alt_vec a, alt_vec b)
{
    double x = alt_dot(a, b), y = alt_cross(a, b);
    double low = alt_min(fabs(x), fabs(y)), high = alt_max(fabs(x), fabs(y));
    if (high == 0) return 0;
    bool far = low > TAN_EIGHTH * high;
    double t = far ? (low - high) / (low + high) : low / high, sum = 0;
    static const double series[] = {1.0 / 23, 1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13,
                                    1.0 / 11, 1.0 / 9,  1.0 / 7,  1.0 / 5,  1.0 / 3,  1};
    for (int32_t i = 0; i < ALT_COUNT(series); i++) sum = series[i] - t * t * sum;
    double angle = t * sum + (far ? ALT_PI / 4 : 0);
    if (fabs(y) > fabs(x)) angle = ALT_PI / 2 - angle;
    if (x < 0) angle = ALT_PI - angle;
    return y < 0 ? -angle : angle;
}

// By the power series.
alt_vec alt_direction_of(double degrees)
{
    alt_vec sum = {0, 0}, term = {1, 0};
    for (int32_t n = 1; n <= 48; n++) {
        sum = alt_add(sum, term);
        term = alt_scale(alt_left(term), degrees * ALT_PI / 180 / n);
    }
    return sum;
}
