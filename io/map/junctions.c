// How streets end. A file has only their centre lines, so a picture must work out where they meet,
// which of them have a turning circle, and which run out of the town.
#include "geometry/polygon.h"
#include "map/scene.h"

// Metres. An end this near another street, or the boundary, meets it.
#define MEETING 0.5
#define SHARP_BEND 0.94 // The cosine of 20 degrees.
// Metres: the radius of the largest turning circle that codes ask for.
#define LARGEST_HEAD 20.1

typedef struct {
    alt_io_scene *scene;
    alt_arena *scratch;
    alt_io_pieces streets, boundary;
    alt_ints found;
    ALT_LIST(alt_io_arm) arms;
} finder;

static int by_heading(const void *a, const void *b)
{
    const alt_io_arm *p = a, *q = b;
    double from = alt_turn_rank((alt_vec){1, 0}, p->heading);
    double to = alt_turn_rank((alt_vec){1, 0}, q->heading);
    return from != to ? (from > to) - (from < to) : p->street - q->street;
}

// A piece that passes the place gives two arms, and one that ends there gives one.
static allot_status find_arms(finder *f, alt_vec at)
{
    f->arms.count = 0;
    ALT_TRY(alt_io_pieces_near(&f->streets, at, MEETING, f->scratch, &f->found));
    for (int32_t k = 0; k < f->found.count; k++) {
        const alt_io_piece *piece = &f->streets.all.items[f->found.items[k]];
        if (f->scene->street_facts[piece->owner].width <= 0) continue;
        alt_vec along = alt_unit(alt_sub(piece->b, piece->a));
        if (alt_distance(piece->b, at) > MEETING)
            ALT_NEED(ALT_PUSH(f->scratch, f->arms, (alt_io_arm){along, piece->owner}));
        if (alt_distance(piece->a, at) > MEETING)
            ALT_NEED(
                ALT_PUSH(f->scratch, f->arms, (alt_io_arm){alt_scale(along, -1), piece->owner}));
    }
    if (f->arms.count > 1)
        qsort(f->arms.items, (size_t)f->arms.count, sizeof *f->arms.items, by_heading);
    return ALLOT_OK;
}

// In how many of three directions there is land just beyond a head of this radius: ahead, and 60
// degrees to either side.
static allot_status land_ahead(finder *f, const alt_io_junction *end, double radius, int32_t *out)
{
    static const alt_vec ways[] = {{-1, 0}, {-0.5, 0.866}, {-0.5, -0.866}};
    *out = 0;
    for (int32_t i = 0; i < ALT_COUNT(ways); i++) {
        alt_vec probe = alt_from_frame((alt_frame){end->at, end->arms[0].heading},
                                       alt_scale(ways[i], 1.05 * radius + MEETING));
        int32_t land;
        ALT_TRY(alt_io_land_at(f->scene, probe, f->scratch, &f->found, &land));
        *out += land >= 0;
    }
    return ALLOT_OK;
}

// A head is not in the file as a shape, only as a bite out of the land. If the file does not say
// how large its turning circles are, one is believed only where land lies all round it.
static allot_status find_head(finder *f, alt_io_junction *end)
{
    double half = f->scene->street_facts[end->arms[0].street].width / 2;
    double radii[] = {half, alt_max(half, f->scene->turning_radius), LARGEST_HEAD};
    int32_t needed[] = {1, 1, 3}, found;
    if (!f->scene->land) end->head = half;
    for (int32_t i = 0; end->head == 0 && i < ALT_COUNT(radii); i++) {
        ALT_TRY(land_ahead(f, end, radii[i], &found));
        if (found >= needed[i]) end->head = radii[i];
    }
    return ALLOT_OK;
}

static allot_status add_junction(finder *f, alt_vec at, bool *leaves)
{
    alt_io_scene *s = f->scene;
    ALT_TRY(find_arms(f, at));
    if (f->arms.count == 0) return ALLOT_OK;
    alt_io_junction junction = {at, ALT_COPY(&s->arena, alt_io_arm, f->arms.items, f->arms.count),
                                .arm_count = f->arms.count};
    ALT_NEED(junction.arms);
    if (junction.arm_count == 1) {
        ALT_TRY(alt_io_pieces_near(&f->boundary, at, MEETING, f->scratch, &f->found));
        // A road that comes to the boundary from outside just ends there.
        alt_vec behind = alt_step(at, junction.arms[0].heading, 4 * MEETING);
        for (int32_t k = 0; k < f->found.count; k++) {
            int32_t site = f->boundary.all.items[f->found.items[k]].owner;
            *leaves |= alt_polygon_contains(alt_io_outline_of(s->boundary, site), behind);
        }
        if (f->found.count == 0) ALT_TRY(find_head(f, &junction));
    }
    ALT_NEED(ALT_PUSH(&s->arena, s->junctions, junction));
    return ALLOT_OK;
}

typedef struct {
    alt_vec at;
    int32_t number; // Twice the street's index, and one more for its last point.
} street_end;

static int by_place(const void *a, const void *b)
{
    const street_end *p = a, *q = b;
    return alt_same(p->at, q->at) ? p->number - q->number : alt_compare_points(p->at, q->at);
}

// Where the land's corners are rounded, a sharp bend in a street is paved as a junction is.
static allot_status add_bends(finder *f)
{
    const alt_io_piece *pieces = f->streets.all.items;
    for (int32_t i = 1; f->scene->corner_radius > 0 && i < f->streets.all.count; i++) {
        alt_io_piece a = pieces[i - 1], b = pieces[i];
        double cosine = alt_dot(alt_unit(alt_sub(a.b, a.a)), alt_unit(alt_sub(b.b, b.a)));
        if (a.owner == b.owner && cosine < SHARP_BEND)
            ALT_TRY(add_junction(f, b.a, &(bool){false}));
    }
    return ALLOT_OK;
}

static allot_status find_all(finder *f)
{
    alt_io_scene *s = f->scene;
    int32_t count = 2 * s->streets->features.count;
    street_end *ends = ALT_NEW(f->scratch, street_end, count);
    ALT_NEED(ends && (s->leaves = ALT_ZEROED(&s->arena, bool, count)));
    ALT_TRY(alt_io_pieces_add(f->scratch, s->streets, &f->streets));
    ALT_TRY(alt_io_pieces_index(f->scratch, &f->streets));
    ALT_TRY(alt_io_pieces_add(f->scratch, s->boundary, &f->boundary));
    ALT_TRY(alt_io_pieces_index(f->scratch, &f->boundary));
    for (int32_t i = 0; i < count; i++) {
        const allot_polygon *line = alt_io_outline_of(s->streets, i / 2);
        ends[i] = (street_end){line->points[i % 2 ? line->ring_ends[0] - 1 : 0], i};
    }
    qsort(ends, (size_t)count, sizeof *ends, by_place);
    for (int32_t i = 0; i < count; i++) {
        ALT_TRY(alt_io_check_cancel(s->streets->io));
        if (i == 0 || !alt_same(ends[i].at, ends[i - 1].at))
            ALT_TRY(add_junction(f, ends[i].at, &s->leaves[ends[i].number]));
    }
    return add_bends(f);
}

allot_status alt_io_find_junctions(alt_io_scene *scene)
{
    if (!scene->streets) return ALLOT_OK;
    alt_arena scratch = {0};
    allot_status status = find_all(&(finder){scene, .scratch = &scratch});
    alt_arena_free(&scratch);
    return status;
}
