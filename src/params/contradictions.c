#include "params/contradictions.h"

#include <stdio.h>

typedef struct {
    const char *name;
    double value;
    const char *unit;
} term;

// Two bounds, and what they make the least or the greatest of a third measure.
typedef struct {
    term first, second, limit;
    double product;
    bool least; // `limit` is then a maximum.
} consequence;

enum { MESSAGE_ROOM = 400 };

// False if the limit allows the product.
static bool describe(allot_context *context, consequence c, char message[MESSAGE_ROOM])
{
    if (!(c.least ? alt_exceeds(c.product, c.limit.value)
                  : alt_falls_short(c.product, c.limit.value)))
        return false;
    allot_units units = allot_context_units(context);
    char room[4][ALLOT_UNITS_ROOM];
    (void)snprintf(message, MESSAGE_ROOM, "with %s %s and %s %s a lot has %s %s, but %s is %s",
                   c.first.name, allot_units_text(units, c.first.value, c.first.unit, room[0]),
                   c.second.name, allot_units_text(units, c.second.value, c.second.unit, room[1]),
                   c.least ? "at least" : "at most",
                   allot_units_text(units, c.product, c.limit.unit, room[2]), c.limit.name,
                   allot_units_text(units, c.limit.value, c.limit.unit, room[3]));
    return true;
}

static allot_status check_mix(allot_context *context, const alt_standard *s, const alt_mix *mix)
{
    allot_units units = allot_context_units(context);
    char room[2][ALLOT_UNITS_ROOM];
    for (int32_t i = 0; i < mix->count; i++) {
        bool narrow = alt_falls_short(mix->widths[i], s->width_min);
        if (narrow || alt_exceeds(mix->widths[i], s->width_max))
            return alt_fail_code(
                &context->error, ALLOT_CODE_CONFLICT, "mix has lots of %s, but %s is %s",
                allot_units_text(units, mix->widths[i], "m", room[0]),
                narrow ? "width_min" : "width_max",
                allot_units_text(units, narrow ? s->width_min : s->width_max, "m", room[1]));
    }
    return ALLOT_OK;
}

allot_status alt_check_standard(allot_context *context, const alt_standard *s, double depth,
                                const alt_mix *mix)
{
    term area_min = {"area_min", s->area_min, "m2"}, area_max = {"area_max", s->area_max, "m2"};
    term width_min = {"width_min", s->width_min, "m"}, width_max = {"width_max", s->width_max, "m"};
    term frontage = {"frontage_min", s->frontage_min, "m"},
         aspect = {"aspect_max", s->aspect_max, ""};
    term depth_min = {"depth_min", s->depth_min, "m"}, depth_max = {"depth", depth, "m"};
    term line = {"width_at", s->width_at, "m"};
    double longest = s->aspect_max * s->width_max;
    const consequence all[] = {
        {width_min, depth_min, area_max, s->width_min * s->depth_min, true},
        {frontage, depth_min, area_max, s->frontage_min * s->depth_min, true},
        {width_min, line, area_max, s->width_min * s->width_at, true},
        {depth_min, aspect, area_max, s->depth_min * s->depth_min / s->aspect_max, true},
        {width_max, aspect, depth_min, longest, false},
        {width_max, aspect, area_min, longest * s->width_max, false},
        {depth_max, aspect, area_min, s->aspect_max * depth * depth, false}};
    char message[MESSAGE_ROOM];
    for (int32_t i = 0; i < ALT_COUNT(all); i++)
        if (describe(context, all[i], message))
            return alt_fail_code(&context->error, ALLOT_CODE_CONFLICT, "%s", message);
    allot_units units = allot_context_units(context);
    char room[2][ALLOT_UNITS_ROOM];
    if (alt_exceeds(s->width_at, depth))
        return alt_fail_code(&context->error, ALLOT_CODE_CONFLICT,
                             "width_at (%s) lies behind the rear of a lot, as depth is %s",
                             allot_units_text(units, s->width_at, "m", room[0]),
                             allot_units_text(units, depth, "m", room[1]));
    return check_mix(context, s, mix);
}

void alt_advise_on_standard(allot_context *context, const alt_standard *s, double depth)
{
    term width_min = {"width_min", s->width_min, "m"}, width_max = {"width_max", s->width_max, "m"};
    term area_min = {"area_min", s->area_min, "m2"}, area_max = {"area_max", s->area_max, "m2"};
    term depth_max = {"depth", depth, "m"},
         least_depth = {"a long side of at least", s->width_min, "m"};
    // Unless the width is taken at a line, it is the short side, and a shallow lot may be any
    // length.
    bool by_box = s->width_at == 0;
    char message[MESSAGE_ROOM];
    if ((by_box && describe(context,
                            (consequence){width_min, least_depth, area_max,
                                          s->width_min * s->width_min, true},
                            message)) ||
        ((!by_box || depth > s->width_max) &&
         describe(context,
                  (consequence){width_max, depth_max, area_min, s->width_max * depth, false},
                  message)))
        alt_notice(context, "%s; so few lots can keep them all", message);
    char room[2][ALLOT_UNITS_ROOM];
    if (by_box && alt_falls_short(depth, s->width_min))
        alt_notice(context,
                   "depth (%s) is under width_min (%s), which holds for a lot's short side; set "
                   "width_at to measure along the street",
                   allot_units_text(allot_context_units(context), depth, "m", room[0]),
                   allot_units_text(allot_context_units(context), s->width_min, "m", room[1]));
}
