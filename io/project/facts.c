#include "project/facts.h"

#include <stdlib.h>
#include <string.h>

void alt_io_facts_free(alt_io_facts *facts)
{
    for (int32_t i = 0; i < facts->count; i++) {
        free(facts->items[i].key);
        free(facts->items[i].value);
    }
    free(facts->items);
}

static alt_io_held_fact *find(const alt_io_facts *facts, const char *key)
{
    for (int32_t i = 0; i < facts->count; i++)
        if (strcmp(facts->items[i].key, key) == 0) return &facts->items[i];
    return NULL;
}

const char *alt_io_facts_get(const alt_io_facts *facts, const char *key)
{
    const alt_io_held_fact *fact = find(facts, key);
    return fact ? fact->value : NULL;
}

allot_status alt_io_facts_set(alt_io_facts *facts, const char *key, const char *value)
{
    const char *was = alt_io_facts_get(facts, key);
    if (was && value ? strcmp(was, value) == 0 : was == value) return ALLOT_OK;
    alt_io_held_fact *fact = find(facts, key);
    if (!fact) {
        ALT_NEED(ALT_RESERVE(ALT_HEAP, *facts, 1));
        fact = &facts->items[facts->count];
        *fact = (alt_io_held_fact){.key = strdup(key)};
        ALT_NEED(fact->key);
        facts->count++;
    }
    char *copy = value ? strdup(value) : NULL;
    ALT_NEED(copy || !value);
    free(fact->value);
    fact->value = copy;
    fact->due = true;
    return ALLOT_OK;
}

allot_status alt_io_facts_write(const alt_io_facts *facts, alt_io_package *package)
{
    for (int32_t i = 0; i < facts->count; i++)
        if (facts->items[i].due)
            ALT_TRY(alt_io_package_record(package, facts->items[i].key, facts->items[i].value));
    return ALLOT_OK;
}

void alt_io_facts_mark_saved(alt_io_facts *facts)
{
    for (int32_t i = 0; i < facts->count; i++) facts->items[i].due = false;
}
