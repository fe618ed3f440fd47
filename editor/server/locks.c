#include "locks.h"

#include "reply.h"
#include "request.h"
#include "session.h"

enum { HTTP_LOCKED = 423 };

void editor_mind_locks(editor_call *c)
{
    allot_city_set_lock_rule(c->editor->town->city, editor_flag(c->request, "heedLocks")
                                                        ? ALLOT_LOCKS_HOLD
                                                        : ALLOT_LOCKS_YIELD);
}

void editor_explain_locks(editor_call *c, allot_status status)
{
    if (status == ALLOT_BAD_ARGUMENT && allot_context_code(c->context) == ALLOT_CODE_LOCKED)
        c->http_status = HTTP_LOCKED;
}

void editor_put_broken_locks(editor_call *c)
{
    const allot_city *city = c->editor->town->city;
    json_t *list = json_array();
    for (allot_layer layer = ALLOT_LAYER_BLOCKS; layer <= ALLOT_LAYER_PARCELS; layer++) {
        bool is_block = layer == ALLOT_LAYER_BLOCKS;
        int64_t count;
        const int64_t *ids = allot_city_broken_locks(city, layer, &count);
        for (int64_t i = 0; i < count; i++) {
            const char *name = allot_city_name(city, layer, ids[i]);
            if (!name && !is_block) name = allot_city_name(city, ALLOT_LAYER_RETIRED, ids[i]);
            editor_append(c, list,
                          json_pack("{ss sI so}", "kind", is_block ? "block" : "parcel", "id",
                                    (json_int_t)ids[i], "name", editor_text(name)));
        }
    }
    editor_put(c, c->reply, "brokenLocks", list);
}
