#include "tie.h"

#include "geometry/vector.h"
#include "settings.h"

#define KEY "tie"
// In metres: long enough that rounding does not turn it.
#define ARM 1000.0

typedef struct {
    allot_point degrees;
    allot_point at[2]; // Where that lies in the town, and the point that is ARM east of it.
    json_int_t reference;
} tie;

static bool read_tie(const editor_town *t, tie *out)
{
    json_t *saved = json_object_get(t->settings, KEY);
    if (!saved || json_unpack(saved, "[FFFFFFI]", &out->degrees.x, &out->degrees.y, &out->at[0].x,
                              &out->at[0].y, &out->at[1].x, &out->at[1].y, &out->reference) != 0)
        return false;
    return fabs(out->degrees.x) <= 360 && fabs(out->degrees.y) <= 90 && alt_in_range(out->at[0]) &&
           alt_in_range(out->at[1]);
}

static allot_status write_tie(editor_call *c, const tie *t)
{
    return editor_set_setting(c, KEY,
                              json_pack("[ffffffI]", t->degrees.x, t->degrees.y, t->at[0].x,
                                        t->at[0].y, t->at[1].x, t->at[1].y, t->reference));
}

static allot_point east_of(allot_point p)
{
    return (allot_point){p.x + ARM, p.y};
}

static bool is_turned(const tie *t)
{
    return alt_distance(t->at[1], east_of(t->at[0])) > ALT_SNAP;
}

void editor_offer_tie(const editor_town *town, bool is_site, alt_io_guest *guest)
{
    // A site takes the place of the one before, and it cannot be turned.
    bool has_site = allot_city_site(town->city) || allot_city_params(town->city, ALLOT_SCOPE_PLAN);
    bool has_company = town->references.list.count > 0 || (has_site && !is_site);
    tie t;
    if (!has_company || !read_tie(town, &t) || (is_site && is_turned(&t))) return;
    guest->tie = (alt_io_tie){true, t.degrees, t.at[0]};
}

allot_status editor_follow_tie(editor_town *town, const alt_io_guest *guest, alt_io_reference *r)
{
    tie t;
    if (!guest->lines_up || !read_tie(town, &t) || !is_turned(&t)) return ALLOT_OK;
    return alt_io_reference_move(town->io, r, (allot_point[]){t.at[0], east_of(t.at[0])}, t.at);
}

allot_status editor_keep_tie(editor_call *c, const alt_io_guest *guest, int64_t reference)
{
    if (guest->way != ALT_IO_MOVED || !guest->has_system || guest->lines_up) return ALLOT_OK;
    allot_point at = guest->tie.at;
    return write_tie(c, &(tie){guest->tie.degrees, {at, east_of(at)}, reference});
}

allot_status editor_move_tie(editor_call *c, int64_t reference, const allot_point from[2],
                             const allot_point to[2])
{
    tie t;
    if (!read_tie(c->editor->town, &t) || t.reference != reference) return ALLOT_OK;
    for (int32_t i = 0; i < ALT_COUNT(t.at); i++) t.at[i] = alt_io_moved_like(t.at[i], from, to);
    return write_tie(c, &t);
}
