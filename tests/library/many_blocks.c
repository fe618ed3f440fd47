#include "base/context.h"
#include "base/random.h"
#include "geometry/polygon.h"
#include "support/support.h"

#include <stdlib.h>
#include <string.h>

static const char *const styles[] = {
    "style=recursive corner_width=5", "style=skeleton",  "lots=5",
    "style=offset inner=skeleton",    "inner=recursive", "style=none"};

static allot_status make_blocks(allot_context *context, uint64_t count, allot_blocks **blocks)
{
    static shape s;
    ALT_TRY(allot_blocks_new(context, blocks));
    allot_context *spare = allot_context_new(NULL);
    allot_status status = ALLOT_OK;
    for (uint64_t seed = 0; seed < count && status == ALLOT_OK; seed++) {
        shape_random(&s, seed);
        allot_params *params = params_of(spare, ALLOT_SCOPE_LOTS, styles[(seed + seed / 6) % 6]);
        status =
            allot_blocks_add(context, *blocks,
                             &(allot_block){sizeof(allot_block), polygon_of(&s), .params = params});
        allot_params_free(params);
    }
    allot_context_free(spare);
    return status;
}

typedef struct {
    uint64_t hash;
    int64_t blocks, parcels, stop_at, progress;
} tally;

static allot_status count(void *user, int64_t index, const allot_parcels *parcels)
{
    tally *t = user;
    assert_int_equal(index, t->blocks++);
    for (int64_t i = 0; i < allot_parcels_count(parcels); i++) {
        const allot_parcel *p = allot_parcels_get(parcels, i);
        assert_int_equal(p->id, ++t->parcels);
        assert_int_equal(p->block_id, index + 1);
        for (int32_t k = 0; k < alt_point_count(&p->outline); k++) {
            uint64_t bits[2];
            memcpy(bits, &p->outline.points[k], sizeof bits);
            t->hash = alt_seed_child(t->hash ^ bits[0], bits[1] + (uint64_t)p->seed);
        }
    }
    return t->blocks == t->stop_at ? ALLOT_BAD_FILE : ALLOT_OK;
}

static void note_progress(void *user, const char *stage, int64_t done, int64_t total)
{
    tally *t = user;
    assert_string_equal(stage, "subdivide");
    assert_int_in_range(done, t->progress, total);
    t->progress = done;
}

static bool cancel_midway(void *user)
{
    return ((tally *)user)->blocks >= 40;
}

static void any_number_of_threads_gives_the_same_parcels(void **state)
{
    (void)state;
    allot_context *context = allot_context_new(NULL);
    allot_blocks *blocks;
    assert_ok(make_blocks(context, 700, &blocks));
    tally alone = {0};
    for (int32_t threads = 1; threads <= 7; threads += 3) {
        tally t = {0};
        allot_context_set_threads(context, threads);
        allot_context_on_progress(context, note_progress, &t);
        assert_ok(allot_blocks_split(context, blocks, NULL, count, &t));
        if (threads == 1) alone = t;
        assert_int_equal(t.hash, alone.hash);
        assert_int_equal(t.progress, 700);
    }
    allot_blocks_free(blocks);
    allot_context_free(context);
}

static void a_run_stops_when_it_is_told_to(void **state)
{
    (void)state;
    allot_context *context = allot_context_new(NULL);
    allot_blocks *blocks;
    assert_ok(make_blocks(context, 200, &blocks));
    for (int32_t threads = 1; threads <= 3; threads += 2) {
        tally t = {.stop_at = 9};
        allot_context_set_threads(context, threads);
        allot_context_on_cancel(context, cancel_midway, &t);
        assert_int_equal(allot_blocks_split(context, blocks, NULL, count, &t), ALLOT_BAD_FILE);
        assert_int_equal(t.blocks, 9);
        t = (tally){0};
        assert_int_equal(allot_blocks_split(context, blocks, NULL, count, &t), ALLOT_CANCELLED);
        assert_int_equal(t.blocks, 40);
    }
    allot_blocks_free(blocks);
    allot_context_free(context);
}

static void too_many_parcels_are_refused_before_any_work(void **state)
{
    (void)state;
    static shape s;
    shape_read(&s, "0 0, 9000 0, 9000 9000, 0 9000");
    allot_context *context = allot_context_new(NULL);
    allot_params *params =
        params_of(context, ALLOT_SCOPE_LOTS, "style=recursive area_max=1 width_min=0");
    allot_parcels *parcels;
    allot_block block = {.size = sizeof block, .outline = polygon_of(&s)};
    assert_int_equal(allot_block_split(context, &block, params, &parcels), ALLOT_TOO_LARGE);
    assert_non_null(strstr(allot_context_error(context), "raise area_max"));
    // Land that is kept inside does not count.
    shape_read(&s, "0 0, 70000 0, 70000 70000, 0 70000");
    assert_ok(allot_block_split(context, &block, NULL, &parcels));
    assert_int_in_range(allot_parcels_count(parcels), 15000, 25000);
    allot_parcels_free(parcels);
    block.size = 0;
    assert_int_equal(allot_block_split(context, &block, NULL, &parcels), ALLOT_BAD_ARGUMENT);
    allot_params_free(params);
    allot_context_free(context);
}

static void *count_allocation(void *user, size_t bytes)
{
    ++*(int64_t *)user;
    return malloc(bytes);
}

static void release(void *user, void *memory)
{
    (void)user;
    free(memory);
}

static void cuts_take_nothing_from_the_heap(void **state)
{
    (void)state;
    static shape s;
    shape_read(&s, "0 0, 2000 0, 2000 2000, 0 2000");
    int64_t calls = 0;
    allot_context *context = allot_context_new(
        &(allot_allocator){sizeof(allot_allocator), count_allocation, release, &calls});
    allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, "style=recursive street_access=0");
    allot_parcels *parcels;
    allot_block block = {.size = sizeof block, .outline = polygon_of(&s)};
    assert_ok(allot_block_split(context, &block, params, &parcels));
    assert_true(allot_parcels_count(parcels) >= 5000);
    assert_true(calls < 40);
    allot_parcels_free(parcels);
    allot_params_free(params);
    allot_context_free(context);
}

static allot_status whole_job(allot_context *context, void *user)
{
    (void)user;
    allot_blocks *blocks;
    allot_status status = make_blocks(context, 12, &blocks);
    if (status == ALLOT_OK) status = allot_blocks_split(context, blocks, NULL, count, &(tally){0});
    for (int64_t i = 0; status == ALLOT_OK && i < 12; i++) {
        allot_parcels *parcels;
        status = allot_block_split(context, allot_blocks_get(blocks, i), NULL, &parcels);
        allot_parcels_free(parcels);
    }
    allot_blocks_free(blocks);
    return status;
}

static void running_out_of_memory_is_reported(void **state)
{
    (void)state;
    assert_survives_no_memory(whole_job, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_of_threads_gives_the_same_parcels),
        cmocka_unit_test(a_run_stops_when_it_is_told_to),
        cmocka_unit_test(too_many_parcels_are_refused_before_any_work),
        cmocka_unit_test(cuts_take_nothing_from_the_heap),
        cmocka_unit_test(running_out_of_memory_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
