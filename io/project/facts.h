// facts.h: the keys of a project's record that say nothing of its city, such as the editor's.
#pragma once
#include "project/package.h"

typedef struct {
    char *key, *value; // The value is NULL once it is removed.
    bool due;
} alt_io_held_fact;

// Start it zeroed.
typedef ALT_LIST(alt_io_held_fact) alt_io_facts;

void alt_io_facts_free(alt_io_facts *facts);
// NULL if it has no value.
const char *alt_io_facts_get(const alt_io_facts *facts, const char *key);
// Copies both texts. If the value is new, it is due.
allot_status alt_io_facts_set(alt_io_facts *facts, const char *key, const char *value);
// Writes those that are due, in the transaction that is open.
allot_status alt_io_facts_write(const alt_io_facts *facts, alt_io_package *package);
void alt_io_facts_mark_saved(alt_io_facts *facts);
