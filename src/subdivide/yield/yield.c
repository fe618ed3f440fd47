// Tries a few ways to end all the tails alike, and then each tail by itself, counting the lots of
// the rows that each choice makes. Most choices change only two rows, so the others are remembered.
#include "subdivide/yield/yield.h"

#include "base/random.h"
#include "subdivide/locked.h"
#include "subdivide/yield/pieces.h"
#include "subdivide/yield/ridges.h"
#include "subdivide/yield/scraps.h"

#include <string.h>

// Below this many least widths, a ridge may leave too little for two rows, and one is tried.
#define ONE_ROW 1.5

// The trials of single tails are limited, so that the time keeps in proportion to a large block.
enum { MOST_TRIALS = 32, MOST_SLICINGS = 5, FEW_LOTS = 25 };
enum { MEMORY = 128, MIX_ROUNDS = 2 };
enum { LOT_SEEDS = 1 << 20, MIX_SEEDS = 6000 }; // Clear of the other children of the block's seed.

typedef struct {
    uint64_t key;
    double worth;
    int32_t lots;
} known_row;

typedef struct {
    alt_splitter *s;
    alt_slicer slicer;
    alt_ridges ridges;
    uint8_t *endings; // The best so far.
    bool one_row;     // The best so far has no rear lines at all.
    double worth;
    int32_t lots;
    int32_t sliced; // How many lots all trials have cut.
    double ceiling; // No division can be worth more.
    known_row known[MEMORY];
} search;

// Does not depend on where the ring starts.
static uint64_t key_of(const alt_lot_land *piece)
{
    uint64_t key = 1;
    for (int32_t i = 0; i < piece->count; i++) {
        uint64_t bits[2];
        memcpy(bits, &piece->points[i], sizeof bits);
        key += alt_seed_child(alt_seed_child(bits[0], 0), bits[1]);
    }
    return key;
}

// Makes the splitter's mesh of rows. NULL `endings` means no rear lines.
static allot_status lay_rows(search *y, const uint8_t *endings, alt_segments *lines)
{
    alt_ridges none = {.s = y->s, .size = y->slicer.size};
    ALT_TRY(alt_ridges_lay(endings ? &y->ridges : &none, endings, lines));
    if (lines->count + y->s->lock_count == 0) return alt_splitter_start(y->s, ALLOT_KIND_LOT);
    int32_t *sources;
    return alt_lay_locks(y->s, ALLOT_KIND_LOT, lines->items, lines->count, &sources);
}

static allot_status count_rows(search *y, const uint8_t *endings, known_row *sum)
{
    alt_segments lines = {0};
    ALT_TRY(lay_rows(y, endings, &lines));
    const alt_mesh *mesh = &y->s->mesh;
    for (int32_t f = 0; f < mesh->faces.count; f++) {
        if (!alt_face_exists(mesh, f) || alt_is_locked(mesh, f)) continue;
        alt_lot_land piece;
        ALT_TRY(alt_piece_of_face(y->s, f, &piece));
        uint64_t key = key_of(&piece);
        known_row *known = &y->known[key % MEMORY];
        if (known->key != key) {
            alt_yield own = {0};
            ALT_TRY(alt_cut_piece(&y->slicer, &piece, false, &own));
            *known = (known_row){key, own.worth, own.lots};
            y->sliced += own.lots;
        }
        sum->worth += known->worth;
        sum->lots += known->lots;
    }
    return ALLOT_OK;
}

// Keeps the choice if it is the best so far. One whose lines cannot be laid is passed over.
static allot_status try_endings(search *y, const uint8_t *endings)
{
    alt_arena *arena = &y->s->worker->arena;
    alt_mark mark = alt_arena_mark(arena);
    known_row sum = {0};
    allot_status status = count_rows(y, endings, &sum);
    alt_arena_rewind(arena, mark);
    if (status != ALLOT_OK) return status == ALLOT_FAILED ? ALLOT_OK : status;
    if (sum.worth <= y->worth + ALT_CLEARLY) return ALLOT_OK;
    y->worth = sum.worth;
    y->lots = sum.lots;
    y->one_row = !endings;
    if (endings) memcpy(y->endings, endings, (size_t)y->ridges.tails.count);
    return ALLOT_OK;
}

typedef enum { LONGER_WINS, SHORTER_WINS, SHORTER_HAS_A_BAND, HABITS } habit;

static uint8_t ending_by(const alt_tail *tail, habit h)
{
    bool onto_left = tail->left_longer == (h != LONGER_WINS);
    const alt_ending wishes[] = {h != SHORTER_HAS_A_BAND ? ALT_ENDINGS
                                 : onto_left             ? ALT_END_BAND_LEFT
                                                         : ALT_END_BAND_RIGHT,
                                 onto_left ? ALT_END_DROP_LEFT : ALT_END_DROP_RIGHT, ALT_END_NONE};
    for (int32_t i = 0; i < ALT_COUNT(wishes); i++)
        if (tail->endings >> wishes[i] & 1) return (uint8_t)wishes[i];
    return ALT_END_CAP;
}

static allot_status choose_endings(search *y)
{
    int32_t count = y->ridges.tails.count;
    const alt_tail *tails = y->ridges.tails.items;
    uint8_t *tried = ALT_ZEROED(y->slicer.arena, uint8_t, count + 1);
    ALT_NEED(tried && (y->endings = ALT_ZEROED(y->slicer.arena, uint8_t, count + 1)));
    for (habit h = 0; h < HABITS && y->worth < y->ceiling; h++) {
        bool differs = h == 0;
        for (int32_t i = 0; i < count; i++) {
            differs |= tried[i] != ending_by(&tails[i], h);
            tried[i] = ending_by(&tails[i], h);
        }
        if (differs) ALT_TRY(try_endings(y, tried));
    }
    for (int32_t i = 0, trials = 0; i < count; i++)
        for (int32_t e = 0, was = y->endings[i]; e < ALT_ENDINGS; e++) {
            if (e == was || !(tails[i].endings >> e & 1) || y->worth >= y->ceiling ||
                trials++ >= MOST_TRIALS || y->sliced > MOST_SLICINGS * (y->lots + FEW_LOTS))
                continue;
            memcpy(tried, y->endings, (size_t)count);
            tried[i] = (uint8_t)e;
            ALT_TRY(try_endings(y, tried));
        }
    bool thin = y->ridges.highest < ONE_ROW * y->slicer.size.width;
    return (thin && y->worth < y->ceiling) || y->worth == -INFINITY ? try_endings(y, NULL)
                                                                    : ALLOT_OK;
}

static allot_status cut_rows(search *y, bool finish, alt_yield *out)
{
    for (int32_t f = 0; f < y->s->mesh.faces.count; f++) {
        if (!alt_face_exists(&y->s->mesh, f) || alt_is_locked(&y->s->mesh, f)) continue;
        alt_lot_land piece;
        ALT_TRY(alt_piece_of_face(y->s, f, &piece));
        ALT_TRY(alt_cut_piece(&y->slicer, &piece, finish, out));
    }
    return ALLOT_OK;
}

// The types' counts follow from the total, and the total from their widths.
static allot_status order_mix(search *y)
{
    uint64_t seed = alt_seed_child(y->s->seed, MIX_SEEDS);
    y->slicer.order = (alt_lot_order){
        .total = ALT_MAX(y->lots, 1),
        .phase = alt_random_unit(seed, 0),
        .first_type = (int32_t)(alt_random_unit(seed, 1) * y->s->settings->mix.count)};
    for (int32_t round = 0; round < MIX_ROUNDS; round++) {
        alt_yield counted = {0};
        ALT_TRY(cut_rows(y, false, &counted));
        if (counted.lots == y->slicer.order.total) break;
        y->slicer.order.total = ALT_MAX(counted.lots, 1);
    }
    return ALLOT_OK;
}

static allot_status make_lots(search *y)
{
    alt_splitter *s = y->s;
    alt_yield all = {0};
    ALT_TRY(lay_rows(y, y->one_row ? NULL : y->endings, &all.lines));
    if (s->settings->mix.count > 0) ALT_TRY(order_mix(y));
    ALT_TRY(cut_rows(y, true, &all));
    int32_t *sources;
    ALT_TRY(alt_lay_locks(s, ALLOT_KIND_LOT, all.lines.items, all.lines.count, &sources));
    int32_t *types = ALT_ZEROED(y->slicer.arena, int32_t, s->mesh.faces.count);
    ALT_NEED(types);
    for (int32_t e = 0; e < s->mesh.halves.count; e++) {
        if (sources[e] == ALT_NONE || alt_face_of(&s->mesh, e) < 0) continue;
        int32_t both = all.lines.items[sources[e] / 2].source;
        int32_t type = sources[e] % 2 ? both / ALT_RIGHT_TYPE : both % ALT_RIGHT_TYPE;
        if (type > 0) types[alt_face_of(&s->mesh, e)] = type;
    }
    ALT_TRY(alt_settle_faces(s, &y->slicer.size, types));
    for (int32_t f = 0, n = 0; f < s->mesh.faces.count; f++)
        if (alt_face_exists(&s->mesh, f))
            s->mesh.faces.items[f].seed = alt_seed_child(s->seed, LOT_SEEDS + (uint64_t)n++);
    return ALLOT_OK;
}

allot_status alt_split_for_yield(alt_splitter *s)
{
    alt_model_lot size = alt_least_lot(s->settings);
    search y = {
        .s = s, .slicer = {.s = s, .arena = &s->worker->arena, .size = size}, .worth = -INFINITY};
    // All the land in least lots with no fault, and less than one more left over.
    double lots = alt_polygon_area(&s->contour->walks) / size.area * (1 + ALT_ROUNDING);
    y.ceiling = floor(lots) - ALT_LEFT_OVER_COST;
    // After a failure, which may have been the skeleton's, the block is cut as one piece.
    if (s->wary) y.ridges = (alt_ridges){.s = s, .size = size};
    else ALT_TRY(alt_ridges_find(s, size, &y.ridges));
    ALT_TRY(choose_endings(&y));
    return y.worth > -INFINITY ? make_lots(&y) : ALLOT_FAILED;
}
