#include "curves.h"

#include "allot_curves.h"
#include "request.h"

#include <float.h>

// The library words the range in the user's units.
static allot_status read_figure(editor_call *c, const char *key, int64_t *street, double *out)
{
    ALT_TRY(editor_read_id(c, c->request, "street", street));
    return editor_read_number(c, c->request, key, -DBL_MAX, DBL_MAX, out);
}

allot_status editor_set_length(editor_call *c, allot_city *city)
{
    int64_t street, node;
    double length;
    ALT_TRY(read_figure(c, "length", &street, &length));
    ALT_TRY(editor_read_id(c, c->request, "node", &node));
    return allot_city_set_length(c->context, city, street, node, length);
}

allot_status editor_set_radius(editor_call *c, allot_city *city)
{
    int64_t street;
    double radius;
    ALT_TRY(read_figure(c, "radius", &street, &radius));
    return allot_city_set_radius(c->context, city, street, radius);
}

allot_status editor_round_corner(editor_call *c, allot_city *city)
{
    int64_t street;
    double radius;
    allot_point at;
    ALT_TRY(read_figure(c, "radius", &street, &radius));
    ALT_TRY(editor_read_point(c, c->request, "at", &at));
    return allot_city_round_corner(c->context, city, street, at, radius, NULL);
}
