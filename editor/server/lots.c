#include "lots.h"

#include "geometry/predicates.h"
#include "reply.h"
#include "request.h"
#include "session.h"

#include <string.h>

// Above any parcel, in square metres or metres.
#define LARGEST_MEASURE 1e12

// Each line's width costs a mesh of the block, so a park among many lots has only its first few.
enum { MOST_WIDTHS = 8 };

// A line that goes across none of the selected parcels is meant for those that it does go across.
allot_status editor_split_lots(editor_call *c, allot_city *city)
{
    const allot_point *line;
    const int64_t *ids;
    int32_t points;
    int64_t count;
    ALT_TRY(editor_read_points(c, json_object_get(c->request, "points"), &line, &points));
    ALT_TRY(editor_read_ids(c, c->request, "parcels", &ids, &count));
    allot_status status = ALLOT_BAD_GEOMETRY;
    if (count > 0)
        status = allot_city_split_parcels(c->context, city, ids, count, line, points, NULL, NULL);
    if (status != ALLOT_BAD_GEOMETRY) return status;
    return allot_city_split_parcels(c->context, city, NULL, 0, line, points, NULL, NULL);
}

allot_status editor_merge_lots(editor_call *c, allot_city *city)
{
    const int64_t *ids;
    int64_t count;
    ALT_TRY(editor_read_ids(c, c->request, "parcels", &ids, &count));
    return allot_city_merge_parcels(c->context, city, ids, count, NULL);
}

typedef allot_status mover(allot_context *, allot_city *, int64_t, allot_point, allot_point);

static allot_status move_with(editor_call *c, allot_city *city, mover *move)
{
    int64_t parcel;
    allot_point near, to;
    ALT_TRY(editor_read_id(c, c->request, "parcel", &parcel));
    ALT_TRY(editor_read_point(c, c->request, "near", &near));
    ALT_TRY(editor_read_point(c, c->request, "to", &to));
    return move(c->context, city, parcel, near, to);
}

allot_status editor_move_lot_corner(editor_call *c, allot_city *city)
{
    return move_with(c, city, allot_city_drag_corner);
}

allot_status editor_move_lot_line(editor_call *c, allot_city *city)
{
    return move_with(c, city, allot_city_drag_line);
}

allot_status editor_slide_lot_line(editor_call *c, allot_city *city)
{
    int64_t parcel;
    allot_point near;
    double value;
    bool by_width = json_object_get(c->request, "width") != NULL;
    ALT_TRY(editor_read_id(c, c->request, "parcel", &parcel));
    ALT_TRY(editor_read_point(c, c->request, "near", &near));
    ALT_TRY(editor_read_number(c, c->request, by_width ? "width" : "area", -LARGEST_MEASURE,
                               LARGEST_MEASURE, &value));
    return allot_city_slide_line(c->context, city, parcel, near,
                                 by_width ? ALLOT_SLIDE_WIDTH : ALLOT_SLIDE_AREA, value);
}

// What the page calls a lot, or open land of some use. NULL past the last.
static const char *use_word(allot_use use)
{
    return use == ALLOT_USE_NONE ? "lot" : allot_use_name(use);
}

allot_status editor_set_lot_use(editor_call *c, allot_city *city)
{
    const int64_t *ids;
    const char *word;
    int64_t count;
    ALT_TRY(editor_read_ids(c, c->request, "parcels", &ids, &count));
    ALT_TRY(editor_read_text(c, c->request, "use", &word));
    allot_use use = ALLOT_USE_NONE;
    while (use_word(use) && strcmp(use_word(use), word) != 0) use++;
    for (int64_t i = 0; i < count; i++)
        ALT_TRY(allot_city_set_parcel_use(c->context, city, ids[i], use));
    return ALLOT_OK;
}

// The middle of its longest edge, which no other line of the parcel is as near.
static allot_point spot_on(const allot_parcel_line *line)
{
    const allot_point *p = line->points;
    int32_t longest = 1;
    for (int32_t i = 2; i < line->point_count; i++)
        if (alt_distance(p[i - 1], p[i]) > alt_distance(p[longest - 1], p[longest])) longest = i;
    return alt_lerp(p[longest - 1], p[longest], 0.5);
}

static allot_status put_line(editor_call *c, int64_t parcel, const allot_parcel_line *line,
                             bool with_width)
{
    const allot_city *city = c->editor->town->city;
    allot_point spot = spot_on(line);
    double width = 0;
    if (with_width)
        ALT_TRY(
            allot_city_measure_slide(c->context, city, parcel, spot, ALLOT_SLIDE_WIDTH, &width));
    editor_append(c, json_object_get(c->reply, "lines"),
                  json_pack("{so so sb sI si so sf}", "points",
                            editor_points(line->points, line->point_count), "near",
                            editor_points(&spot, 1), "rear", line->role == ALLOT_ROLE_REAR,
                            "neighbor", (json_int_t)line->neighbor, "number",
                            allot_city_get_parcel(city, line->neighbor)->parcel->lot_number, "name",
                            editor_text(allot_city_name(city, ALLOT_LAYER_PARCELS, line->neighbor)),
                            "width", width));
    return ALLOT_OK;
}

static allot_status put_lines(editor_call *c, int64_t parcel)
{
    allot_parcel_lines *lines;
    allot_status status =
        allot_city_parcel_lines(c->context, c->editor->town->city, parcel, &lines);
    if (status == ALLOT_BAD_GEOMETRY) {
        editor_put(c, c->reply, "problem", editor_text(allot_context_error(c->context)));
        return ALLOT_OK;
    }
    for (int32_t i = 0; status == ALLOT_OK && allot_parcel_lines_get(lines, i); i++)
        status = put_line(c, parcel, allot_parcel_lines_get(lines, i), i < MOST_WIDTHS);
    allot_parcel_lines_free(lines);
    return status;
}

// A text that all share so far, or NULL once they differ.
static const char *in_common(const char *common, const char *own, bool first)
{
    return first || (common && own && strcmp(common, own) == 0) ? own : NULL;
}

allot_status editor_describe_lots(editor_call *c)
{
    const allot_city *city = c->editor->town->city;
    const int64_t *ids;
    int64_t count;
    ALT_TRY(editor_read_ids(c, c->request, "parcels", &ids, &count));
    json_int_t found = 0, locked = 0, flagged = 0;
    double area = 0, frontage = 0;
    const char *name = NULL, *use = NULL;
    json_t *kept = json_object();
    editor_put(c, c->reply, "kept", kept);
    ALT_NEED(!c->out_of_memory);
    for (int64_t i = 0; i < count; i++) {
        const allot_city_parcel *shown = allot_city_get_parcel(city, ids[i]);
        if (!shown) continue;
        const allot_parcel *p = shown->parcel;
        name = in_common(name, allot_city_name(city, ALLOT_LAYER_PARCELS, p->id), found == 0);
        use = in_common(use, p->use || p->kind == ALLOT_KIND_LOT ? use_word(p->use) : NULL,
                        found == 0);
        found++;
        locked += (shown->state & ALLOT_CITY_LOCKED) != 0;
        flagged += p->flags != 0;
        area += p->area;
        frontage += p->frontage;
        if (!(allot_city_get_block(city, p->block_id)->state & ALLOT_CITY_KEPT)) continue;
        const char *key = alt_arena_print(&c->arena, "%lld", (long long)p->block_id);
        ALT_NEED(key);
        editor_put(c, kept, key, json_true());
    }
    editor_put(c, c->reply, "sums",
               json_pack("{sI sI sI sf sf so so}", "count", found, "locked", locked, "flagged",
                         flagged, "area", area, "frontage", frontage, "name", editor_text(name),
                         "use", editor_text(use)));
    editor_put(c, c->reply, "revision", json_integer(c->editor->revision));
    editor_put(c, c->reply, "lines", json_array());
    return count == 1 && found == 1 ? put_lines(c, ids[0]) : ALLOT_OK;
}
