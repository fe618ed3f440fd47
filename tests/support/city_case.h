// city_case.h: for a file of tests that each work on one city, which its set_up() makes.
#pragma once
#include "support/city.h"

#include <stdlib.h>

static allot_context *context;
static allot_city *city;

static inline int free_case(void **state)
{
    (void)state;
    allot_city_free(city);
    allot_context_free(context);
    return 0;
}

static inline int judge_case(void **state)
{
    int64_t count, *ids = ids_of(city, ALLOT_LAYER_BLOCKS, &count);
    for (int64_t i = 0; i < count; i++) {
        assert_block_tiled(city, ids[i], 0);
        assert_clear_of_streets(city, ids[i], 0);
    }
    free(ids);
    return free_case(state);
}

#define CITY_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, free_case)
// At its end, parcels must tile each block and keep off the streets.
#define JUDGED_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, judge_case)
