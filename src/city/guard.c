#include "city/guard.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

// A refusal names this many, and counts the rest.
enum { MOST_NAMED = 3 };

static const char *name_in(const allot_city *city, allot_layer layer, const alt_values *values)
{
    int32_t count;
    const allot_field *fields = allot_city_fields(city, layer, &count);
    for (int32_t i = 0; values && i < count && i < values->count; i++)
        if (values->items[i].type == ALLOT_TYPE_TEXT && *values->items[i].text &&
            alt_same_word(alt_span_of(fields[i].name), "name"))
            return values->items[i].text;
    return NULL;
}

const char *allot_city_name(const allot_city *city, allot_layer layer, int64_t id)
{
    if (layer < ALLOT_LAYER_STREETS || layer > ALLOT_LAYER_RETIRED ||
        !alt_city_get(city, (int32_t)layer, id))
        return NULL;
    int32_t table = layer == ALLOT_LAYER_STREETS  ? ALT_STREET_VALUES
                    : layer == ALLOT_LAYER_BLOCKS ? ALT_BLOCK_VALUES
                                                  : ALT_PARCEL_VALUES;
    return name_in(city, layer, alt_city_get(city, table, id));
}

const char *alt_title_of(const allot_city *city, allot_layer layer, int64_t id,
                         char room[ALT_TITLE_ROOM])
{
    const char *name = allot_city_name(city, layer, id);
    if (!name) {
        (void)snprintf(room, ALT_TITLE_ROOM, "%s %" PRId64,
                       layer == ALLOT_LAYER_BLOCKS ? "block" : "parcel", id);
        return room;
    }
    // A long name is cut between characters, so that the message is still UTF-8.
    size_t whole = strlen(name), length = ALT_MIN(whole, ALT_TITLE_ROOM - sizeof "\"...\"");
    while (length > 0 && ((unsigned char)name[length] & 0xC0) == 0x80) length--;
    (void)snprintf(room, ALT_TITLE_ROOM, "\"%.*s%s\"", (int)length, name,
                   length < whole ? "..." : "");
    return room;
}

bool alt_parcel_stays(const allot_city_parcel *was, const allot_city_parcel *now)
{
    return alt_distance(was->centre, now->centre) <= ALT_SAME_PLACE &&
           fabs(was->parcel->area - now->parcel->area) <=
               ALT_SAME_PLACE * alt_polygon_length(&was->parcel->outline);
}

allot_status alt_lock_break(allot_city *city, allot_layer layer, int64_t id, const char *how)
{
    alt_step_notes *notes = &city->notes;
    char room[ALT_TITLE_ROOM];
    alt_broken_lock broken = {alt_arena_text(&notes->arena, alt_title_of(city, layer, id, room)),
                              how};
    alt_ids *ids = layer == ALLOT_LAYER_BLOCKS ? &notes->blocks : &notes->parcels;
    ALT_NEED(broken.title && ALT_RESERVE(&notes->arena, *ids, 1) &&
             ALT_PUSH(&notes->arena, notes->broken, broken));
    ids->items[ids->count++] = id;
    return ALLOT_OK;
}

allot_status alt_locks_judge(allot_city *city, bool by_hand)
{
    const alt_step_notes *notes = &city->notes;
    int32_t count = notes->broken.count;
    if (count == 0 || city->lock_rule == ALLOT_LOCKS_YIELD ||
        (city->lock_rule == ALLOT_LOCKS_USUAL && !by_hand))
        return ALLOT_OK;
    char list[MOST_NAMED * (ALT_TITLE_ROOM + sizeof " and ") + sizeof " and 2147483647 more"];
    size_t used = 0;
    for (int32_t i = 0; i < count && i < MOST_NAMED; i++)
        used += (size_t)snprintf(list + used, sizeof list - used, "%s%s",
                                 i == 0           ? ""
                                 : i == count - 1 ? " and "
                                                  : ", ",
                                 notes->broken.items[i].title);
    if (count > MOST_NAMED)
        (void)snprintf(list + used, sizeof list - used, " and %d more", count - MOST_NAMED);
    return alt_fail_code(&city->context->error, ALLOT_CODE_LOCKED,
                         "this would break the lock%s of %s", count > 1 ? "s" : "", list);
}

void alt_locks_tell(allot_city *city)
{
    for (int32_t i = 0; i < city->notes.broken.count; i++)
        alt_notice(city->context, "%s is locked, but %s", city->notes.broken.items[i].title,
                   city->notes.broken.items[i].how);
}

void allot_city_set_lock_rule(allot_city *city, allot_lock_rule rule)
{
    city->lock_rule = (unsigned)rule <= ALLOT_LOCKS_YIELD ? rule : ALLOT_LOCKS_HOLD;
}

const int64_t *allot_city_broken_locks(const allot_city *city, allot_layer layer, int64_t *count)
{
    const alt_ids *ids = layer == ALLOT_LAYER_BLOCKS    ? &city->notes.blocks
                         : layer == ALLOT_LAYER_PARCELS ? &city->notes.parcels
                                                        : NULL;
    *count = ids ? ids->count : 0;
    return ids ? ids->items : NULL;
}
