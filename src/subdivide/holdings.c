// Holdings: lots that were bought up and joined. They are the schools, works and blocks of flats
// that give the sizes of real lots their long tail, which section 6 of Vanegas et al. 2012 could
// not reproduce. The lots between them stay as they were laid out.
#include "subdivide/holdings.h"

#include "base/random.h"
#include "base/sort.h"
#include "geometry/angle.h"
#include "subdivide/splitter.h"

// The weights that share the lots out among the holdings are 1 / (u + this)^2 for a uniform u:
// most are small, and one in ten is five times the mean or more.
#define EVENNESS 0.1
// Holdings of this many lots, and the largest, start near `merge_side`,
#define CLUSTERED 4
// from a lot that may be this much further from it than the nearest.
#define SCATTER 0.3

enum { DRAW_RANK = 40, SIZE_SEEDS = 3000 }; // Clear of other draws, and other seeds.

typedef struct {
    alt_vec centre;
    double perimeter;
    double shared; // With the holding that is growing.
    bool is_free;
} candidate;

typedef struct {
    alt_splitter *s;
    candidate *lots; // For each face.
    alt_ints members, border;
} merger;

// Kept land behind the lots is one piece already, and a corner parcel is public.
static bool may_join(const alt_splitter *s, int32_t face)
{
    int32_t kind = s->mesh.faces.items[face].tag;
    return alt_face_exists(&s->mesh, face) &&
           (kind == ALLOT_KIND_LOT ||
            (kind == ALLOT_KIND_INNER && s->settings->inner != ALT_STYLE_NONE));
}

// The centre is that of the outline's length, which is near enough for ranking.
static candidate candidate_of(const alt_mesh *mesh, int32_t face)
{
    candidate p = {.is_free = true};
    ALT_EACH_EDGE (c, mesh, face) {
        alt_vec from = alt_start(mesh, c.edge), to = alt_end(mesh, c.edge);
        double length = alt_distance(from, to);
        p.centre = alt_step(p.centre, alt_add(from, to), length / 2);
        p.perimeter += length;
    }
    p.centre = alt_scale(p.centre, 1 / p.perimeter);
    return p;
}

static allot_status take_in(merger *b, int32_t face)
{
    const alt_mesh *mesh = &b->s->mesh;
    b->lots[face].is_free = false;
    ALT_NEED(ALT_PUSH(&b->s->worker->arena, b->members, face));
    ALT_EACH_EDGE (c, mesh, face) {
        int32_t beyond = alt_face_of(mesh, c.edge ^ 1);
        if (beyond < 0 || !b->lots[beyond].is_free) continue;
        if (b->lots[beyond].shared == 0)
            ALT_NEED(ALT_PUSH(&b->s->worker->arena, b->border, beyond));
        b->lots[beyond].shared += alt_length(alt_along(mesh, c.edge));
    }
    return ALLOT_OK;
}

// Takes off the border the lot that keeps the holding most compact: near its middle, and with much
// of its outline against it. So a holding runs along its row before it reaches through the block.
static int32_t take_best(merger *b, alt_vec middle)
{
    int32_t best = 0;
    double most = 0;
    for (int32_t i = 0; i < b->border.count; i++) {
        const candidate *p = &b->lots[b->border.items[i]];
        double worth = p->shared / p->perimeter / (alt_distance_squared(p->centre, middle) + 1);
        bool tied = fabs(worth - most) <= ALT_CLEARLY * most;
        if (tied ? b->border.items[i] > b->border.items[best] : worth < most) continue;
        most = worth;
        best = i;
    }
    int32_t face = b->border.items[best];
    b->border.items[best] = b->border.items[--b->border.count];
    return face;
}

// Joins up to `wanted` lots, starting from `first`.
static allot_status make_holding(merger *b, int32_t first, int32_t wanted)
{
    alt_mesh *mesh = &b->s->mesh;
    b->members.count = b->border.count = 0;
    ALT_TRY(take_in(b, first));
    alt_vec sum = b->lots[first].centre;
    while (b->members.count < wanted && b->border.count > 0) {
        int32_t face = take_best(b, alt_scale(sum, 1.0 / b->members.count));
        ALT_TRY(take_in(b, face));
        sum = alt_add(sum, b->lots[face].centre);
        if (mesh->faces.items[face].tag == ALLOT_KIND_LOT)
            mesh->faces.items[first].tag = ALLOT_KIND_LOT;
    }
    for (int32_t i = 0; i < b->border.count; i++) b->lots[b->border.items[i]].shared = 0;
    ALT_ASSERT(b->members.items[0] == first);
    return alt_mesh_merge(mesh, &b->s->worker->scratch, b->members.items, b->members.count);
}

// Shares `lots` out among `count` holdings of two or more. Each `key` is a size, the smallest
// first.
static alt_keyed *draw_sizes(alt_splitter *s, int32_t lots, int32_t count)
{
    alt_keyed *sizes = ALT_NEW(&s->worker->arena, alt_keyed, count);
    if (!sizes) return NULL;
    double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        double u = alt_random_unit(alt_seed_child(s->seed, SIZE_SEEDS), (uint64_t)i) + EVENNESS;
        sizes[i] = (alt_keyed){1 / (u * u), i};
        sum += sizes[i].key;
    }
    alt_sort(sizes, count);
    for (int32_t i = 0; i < count; i++) sizes[i].key = 2 + (lots - 2 * count) * sizes[i].key / sum;
    return sizes;
}

// Where a line from the block's middle towards `merge_side` leaves it for the last time.
static alt_vec cluster_centre(const alt_splitter *s)
{
    const alt_vec *ring = s->contour->walks.points;
    int32_t count = s->contour->walks.ring_ends[0];
    double furthest = 0;
    alt_frame turn = {.axis = s->contour->frame.axis};
    alt_frame ray = {alt_ring_middle(ring, count),
                     alt_to_frame(turn, alt_direction_of(s->settings->merge_side))};
    for (int32_t i = count - 1, k = 0; k < count; i = k++) {
        alt_vec a = alt_to_frame(ray, ring[i]), b = alt_to_frame(ray, ring[k]);
        if ((a.y > 0) != (b.y > 0))
            furthest = alt_max(furthest, a.x + (b.x - a.x) * a.y / (a.y - b.y));
    }
    return alt_step(ray.origin, ray.axis, furthest);
}

// The lots in the order in which holdings start from them.
typedef struct {
    alt_keyed *lots;
    int32_t count, next;
} queue;

static allot_status line_up(const merger *b, bool gathered, queue *out)
{
    const alt_mesh *mesh = &b->s->mesh;
    *out = (queue){.lots = ALT_NEW(&b->s->worker->arena, alt_keyed, mesh->faces.count)};
    ALT_NEED(out->lots);
    alt_vec place = gathered ? cluster_centre(b->s) : (alt_vec){0, 0};
    for (int32_t f = 0; f < mesh->faces.count; f++) {
        if (!b->lots[f].is_free) continue;
        double draw = alt_random_unit(mesh->faces.items[f].seed, DRAW_RANK);
        double apart = alt_distance(b->lots[f].centre, place) * (1 + SCATTER * draw);
        out->lots[out->count++] = (alt_keyed){gathered ? apart : draw, f};
    }
    alt_sort(out->lots, out->count);
    return ALLOT_OK;
}

static int32_t next_free(const merger *b, queue *q)
{
    while (q->next < q->count && !b->lots[q->lots[q->next].index].is_free) q->next++;
    return q->next < q->count ? q->lots[q->next].index : ALT_NONE;
}

allot_status alt_join_holdings(alt_splitter *s)
{
    const alt_lot_settings *o = s->settings;
    if (o->merge_share == 0) return ALLOT_OK;
    merger b = {s, .lots = ALT_ZEROED(&s->worker->arena, candidate, s->mesh.faces.count)};
    ALT_NEED(b.lots);
    for (int32_t f = 0; f < s->mesh.faces.count; f++)
        if (may_join(s, f)) b.lots[f] = candidate_of(&s->mesh, f);
    queue small, large;
    ALT_TRY(line_up(&b, false, &small));
    ALT_TRY(line_up(&b, o->merge_side < INFINITY, &large));

    int32_t lots = (int32_t)round(o->merge_share * small.count);
    if (lots < 2) return ALLOT_OK;
    int32_t count = (int32_t)alt_clamp(round(lots / o->merge_size), 1, floor(lots / 2.0));
    const alt_keyed *sizes = draw_sizes(s, lots, count);
    ALT_NEED(sizes);
    // The largest goes first, while there is room. What one cannot get, the next makes up.
    double owed = 0;
    for (int32_t i = count - 1; i >= 0; i--) {
        int32_t first =
            next_free(&b, i == count - 1 || sizes[i].key >= CLUSTERED ? &large : &small);
        if (first == ALT_NONE) break;
        owed += sizes[i].key;
        ALT_TRY(make_holding(&b, first, (int32_t)round(owed)));
        owed -= b.members.count;
    }
    return ALLOT_OK;
}
