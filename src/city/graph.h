// graph.h: a city's nodes and streets. Each street ends exactly at its nodes, and each node has a
// street. Everything here works in the city's worker and changes it through the journal.
#pragma once
#include "city/city.h"

// A curve's parts are flattened anew, so they may cross another street again just beside the cut.
#define ALT_CURVE_CLEARANCE 0.1

// The node at `point`, which is made if there is none.
allot_status alt_node_at(allot_city *city, alt_vec point, int64_t *id);
allot_status alt_node_streets(allot_city *city, const alt_node *node, alt_records *out);
// Removes the node if it has no street left.
allot_status alt_node_prune(allot_city *city, int64_t id);

// Copies a caller's street into this version's struct, and checks it.
allot_status alt_street_read(allot_city *city, const allot_street *given, allot_street *out);
// Checks and stores `street`, whose `line` is not used, with its ends put on its nodes.
allot_status alt_street_put(allot_city *city, allot_city_street street);
// The same with other points.
allot_status alt_street_redraw(allot_city *city, allot_city_street street, const alt_vec *points,
                               int32_t count);
// Checks and stores a street under its own id, with nodes wherever it ends.
allot_status alt_street_lay(allot_city *city, const allot_street *street, uint32_t state);
// Removes it with its values, and the nodes that were its alone.
allot_status alt_street_drop(allot_city *city, const alt_street *street);
// Makes it follow its nodes, which have moved.
allot_status alt_street_stretch(allot_city *city, const alt_street *street);

// Splits it at `place`, which is on its line and away from its ends. `rest` is the second part.
allot_status alt_street_split(allot_city *city, const alt_street *street, alt_nearest place,
                              int64_t *rest);
// Splits the streets that meet `box` (NULL: all) wherever a street meets their sides.
// Passive streets neither split nor are split, unless `passive_too` is set.
allot_status alt_streets_join(allot_city *city, const alt_extent *box, bool passive_too);
// The same, but streets that are too tangled to split stay as they are, with a notice.
allot_status alt_streets_try_join(allot_city *city, const alt_extent *box, bool passive_too);
// Makes junctions wherever the open step has moved or bent a street across another.
allot_status alt_streets_join_moved(allot_city *city);

// Of `streets`, the one whose kerb is nearest to `p` and within `reach`, or NULL. `*foot` is the
// nearest point of its centre line.
const alt_street *alt_street_beside(const alt_records *streets, alt_vec p, double reach,
                                    alt_nearest *foot);

// See limit_lines.h.
static inline bool alt_street_is_limit(const alt_street *street)
{
    return street->line.width == 0 && street->line.flags & ALLOT_STREET_NO_ACCESS;
}

static inline bool alt_street_is_passive(const alt_street *street)
{
    return street->shown.state & ALLOT_CITY_PASSIVE;
}

// A street that the user changes is no longer a plan's to replace.
static inline allot_city_street alt_street_edited(allot_city_street street)
{
    street.state &= ~(uint32_t)ALLOT_CITY_PLANNED;
    return street;
}

// Call it when the city's `street_width` has changed. The streets that have no width of their own
// `follow` it, or else keep what they had as their own.
allot_status alt_streets_take_width(allot_city *city, bool follow);

static inline bool alt_street_is_curved(const alt_street *street)
{
    return street->drawn.flags & ALLOT_STREET_BEZIER;
}
