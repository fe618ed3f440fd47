#include "layout/lineage.h"

#include "base/assert.h"
#include "base/random.h"

#include <string.h>

#define ROOT "site"
// Halving comes nowhere near this depth; of a deeper tree the latest splits are written.
enum { DEEPEST = 256 };
// A plot's id is its face's index, so ids this much sparser than the plots are given up.
enum { SPARSEST = 8, SPARE_IDS = 1024 };

// ---- Writing

// Writes the number and then `mark` backwards, ending before `end`.
static char *put_before(char *end, char mark, int32_t number)
{
    do *--end = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    *--end = mark;
    return end;
}

const char *alt_lineage_text(alt_arena *arena, const alt_layout *layout, int32_t face)
{
    char room[sizeof ROOT + DEEPEST * sizeof "/2147483647@2147483647"], *end = room + sizeof room,
                                                                        *at = end;
    *--at = '\0';
    int32_t depth = 0;
    for (const alt_split_node *node = alt_split_node_of(layout, face);
         node->parent != ALT_NONE && depth++ < DEEPEST; node = &layout->tree.items[node->parent])
        at = put_before(put_before(at, '@', node->level), '/', node->parent + 1);
    for (size_t i = strlen(ROOT); i > 0; i--) *--at = ROOT[i - 1];
    return ALT_COPY(arena, char, at, end - at);
}

bool alt_lineage_has_splits(const char *text)
{
    return text && strncmp(text, ROOT "/", strlen(ROOT "/")) == 0;
}

// ---- Reading

typedef struct {
    int32_t split, level;
} entry;

// The nodes that have been made, by the number of their split. It is an open hash table.
typedef struct {
    struct known {
        int32_t split, node;
    } * slots;
    uint64_t mask;
} known_splits;

static struct known *slot_of(const known_splits *known, int32_t split)
{
    uint64_t i = alt_seed_child(0, (uint64_t)split) & known->mask;
    while (known->slots[i].split && known->slots[i].split != split) i = (i + 1) & known->mask;
    return &known->slots[i];
}

static bool take_number(const char **text, char mark, int32_t most, int32_t *out)
{
    if (**text != mark) return false;
    int64_t number = 0;
    while (*++*text >= '0' && **text <= '9' && number <= most) number = 10 * number + **text - '0';
    *out = (int32_t)number;
    return number > 0 && number <= most;
}

static bool take_entry(const char **text, entry *out)
{
    return take_number(text, '/', INT32_MAX, &out->split) &&
           take_number(text, '@', ALT_MOST_LEVELS, &out->level);
}

// The number of splits that the text names, or -1 if it is no lineage.
static int32_t depth_of(const char *text)
{
    if (strncmp(text, ROOT, strlen(ROOT)) != 0) return -1;
    int32_t depth = 0;
    entry e;
    for (text += strlen(ROOT); *text; depth++)
        if (depth == DEEPEST || !take_entry(&text, &e)) return -1;
    return depth;
}

// Follows a lineage down, making the nodes that are not there yet. `*fits` is false, and the face
// keeps the node that it had, if another plot has given one of its splits another place in the
// tree.
static allot_status graft(alt_layout *l, const known_splits *known, int32_t face, const char *text,
                          bool *fits)
{
    alt_split_node node = {ALT_NONE, 0, .park = false};
    entry e;
    *fits = true;
    for (text += strlen(ROOT); take_entry(&text, &e);) {
        struct known *slot = slot_of(known, e.split);
        if (!slot->split) {
            *slot = (struct known){e.split, l->tree.count};
            ALT_NEED(ALT_PUSH(&l->arena, l->tree, node));
        }
        *fits = l->tree.items[slot->node].parent == node.parent;
        if (!*fits) return ALLOT_OK;
        // The user may split one level ahead, but a plot further ahead would stall the steps.
        node = (alt_split_node){slot->node, e.level <= l->level ? e.level : l->level + 1,
                                .park = false};
    }
    node.park = alt_split_node_of(l, face)->park;
    *alt_split_node_of(l, face) = node;
    return ALLOT_OK;
}

static allot_status restore_tree(allot_context *context, alt_layout *l, alt_arena *arena,
                                 const allot_site_part *const *plots)
{
    int32_t faces = l->mesh.faces.count, spoilt = 0;
    int32_t *depths = ALT_ZEROED(arena, int32_t, faces);
    ALT_NEED(depths);
    uint64_t entries = 0;
    for (int32_t f = 0; f < faces; f++) {
        if (plots[f] && plots[f]->lineage) depths[f] = depth_of(plots[f]->lineage);
        if (depths[f] > 0) entries += (uint64_t)depths[f];
    }
    known_splits known = {.mask = 1};
    while (known.mask <= entries) known.mask = 2 * known.mask + 1;
    ALT_NEED(known.slots = ALT_ZEROED(arena, struct known, known.mask + 1));
    for (int32_t f = 0; f < faces; f++) {
        bool fits = depths[f] >= 0;
        if (fits && plots[f] && plots[f]->lineage)
            ALT_TRY(graft(l, &known, f, plots[f]->lineage, &fits));
        spoilt += !fits;
    }
    if (spoilt > 0)
        alt_notice(context,
                   "%d plots have a lineage that cannot be followed, so their splits cannot be "
                   "undone",
                   spoilt);
    return ALLOT_OK;
}

// Moves each face to the index of its plot's id. One with no id of its own goes to the end.
static allot_status restore_ids(alt_layout *l, alt_arena *arena,
                                const allot_site_part *const *plots)
{
    alt_mesh *m = &l->mesh;
    int64_t highest = 0;
    for (int32_t f = 0; f < m->faces.count; f++)
        if (plots[f] && plots[f]->id > highest) highest = plots[f]->id;
    if (highest == 0 || highest > (int64_t)SPARSEST * m->faces.count + SPARE_IDS) return ALLOT_OK;
    int32_t count = (int32_t)highest, room = count + m->faces.count;
    alt_face *faces = ALT_NEW(m->arena, alt_face, room);
    int32_t *moved = ALT_NEW(arena, int32_t, m->faces.count);
    ALT_NEED(faces && moved);
    for (int32_t f = 0; f < room; f++) faces[f] = (alt_face){.edge = ALT_NONE, .holes = ALT_NONE};
    for (int32_t f = 0; f < m->faces.count; f++) {
        if (!alt_face_exists(m, f)) continue;
        int64_t id = plots[f] ? plots[f]->id : 0;
        moved[f] = id > 0 && faces[id - 1].edge == ALT_NONE ? (int32_t)id - 1 : count++;
        faces[moved[f]] = m->faces.items[f];
    }
    for (int32_t e = 0; e < m->halves.count; e++)
        if (alt_face_of(m, e) >= 0) m->halves.items[e].face = moved[alt_face_of(m, e)];
    m->faces.items = faces;
    m->faces.count = count;
    m->faces.capacity = room;
    ALT_ASSERT(alt_mesh_is_linked(m));
    return ALLOT_OK;
}

allot_status alt_layout_restore_plots(allot_context *context, alt_layout *layout, alt_arena *arena,
                                      const allot_site_part *const *plots)
{
    ALT_TRY(restore_tree(context, layout, arena, plots));
    return restore_ids(layout, arena, plots);
}

// ---- The user's edits of streets, which the streets themselves do not show

allot_status alt_plan_add_street_edits(allot_plan *plan, const alt_layout *layout)
{
    static const int32_t two = 2;
    const alt_mesh *m = &layout->mesh;
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        if (alt_face_of(m, e) < 0 || alt_face_of(m, e ^ 1) < 0) continue;
        bool is_road = alt_edge_is(m, e, ALT_ROAD);
        if (is_road ? alt_way_of(layout, e).level > 0 || alt_edge_is(m, e, ALT_FIXED)
                    : !alt_edge_is(m, e, ALT_BANNED))
            continue;
        alt_vec ends[] = {alt_layout_world(layout, alt_origin(m, e)),
                          alt_layout_world(layout, alt_origin(m, e ^ 1))};
        allot_site_part side = {sizeof side,
                                is_road ? ALLOT_SITE_ADDED_STREET : ALLOT_SITE_REMOVED_STREET,
                                .shape = {ALT_COPY(&plan->arena, alt_vec, ends, 2), &two, 1}};
        ALT_NEED(side.shape.points && ALT_PUSH(&plan->arena, plan->street_edits, side));
    }
    return ALLOT_OK;
}

static void restore_side(alt_layout *l, allot_site_kind kind, alt_vec a, alt_vec b)
{
    alt_mesh *m = &l->mesh;
    const double reach = 4 * ALT_SNAP * ALT_SNAP;
    for (int32_t e = 0; e < m->halves.count; e += 2) {
        if (alt_face_of(m, e) < 0 || alt_face_of(m, e ^ 1) < 0 ||
            alt_segment_distance_squared(a, b, alt_start(m, e)) > reach ||
            alt_segment_distance_squared(a, b, alt_end(m, e)) > reach)
            continue;
        int32_t mark = m->halves.items[e].mark;
        if (kind == ALLOT_SITE_ADDED_STREET && mark & ALT_ROAD) mark &= ~ALT_FIXED;
        if (kind == ALLOT_SITE_REMOVED_STREET && !(mark & ALT_ROAD)) mark |= ALT_BANNED;
        alt_edge_mark(m, e, mark);
    }
}

void alt_layout_restore_street_edits(alt_layout *layout, const allot_site *site)
{
    for (int32_t i = 0; i < site->lines.count; i++) {
        const alt_site_line *line = &site->lines.items[i];
        if (line->kind != ALLOT_SITE_ADDED_STREET && line->kind != ALLOT_SITE_REMOVED_STREET)
            continue;
        for (int32_t k = 1; k < line->count; k++)
            restore_side(layout, line->kind, alt_to_frame(layout->frame, line->points[k - 1]),
                         alt_to_frame(layout->frame, line->points[k]));
    }
}

const allot_site_part *allot_plan_street_edit(const allot_plan *plan, int64_t index)
{
    return index >= 0 && index < plan->street_edits.count ? &plan->street_edits.items[index] : NULL;
}
