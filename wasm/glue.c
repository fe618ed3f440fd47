// What JavaScript cannot do for itself: be a C function pointer, and reach what is not public.
#include "glue.h"

#include "allot_io_check.h"
#include "base/text.h"

#include <malloc.h>

#define FROM_HOST(name) __attribute__((import_module("host"), import_name(name)))
FROM_HOST("progress") void host_progress(void *, const char *stage, int64_t done, int64_t total);
FROM_HOST("cancel") bool host_cancel(void *);
FROM_HOST("notice") void host_notice(void *, const char *message);
FROM_HOST("parcels") allot_status host_parcels(void *, int64_t index, const allot_parcels *);
FROM_HOST("massing") allot_status host_massing(void *, int64_t index, const allot_massing *);

allot_context *allot_wasm_context(void)
{
    allot_context *context = allot_context_new(NULL);
    if (!context) return NULL;
    allot_context_on_progress(context, host_progress, NULL);
    allot_context_on_cancel(context, host_cancel, NULL);
    allot_context_on_notice(context, host_notice, NULL);
    return context;
}

allot_parcels_fn allot_wasm_parcels_receiver(void)
{
    return host_parcels;
}

allot_massing_fn allot_wasm_massing_receiver(void)
{
    return host_massing;
}

int32_t allot_wasm_word_distance(const char *a, const char *b)
{
    return alt_word_distance(alt_span_of(a), b);
}

const char *allot_wasm_breach_text(allot_context *context, const allot_breach *breach)
{
    static allot_io_breach_words words; // The module has one thread.
    allot_io_describe_breach(breach, allot_context_units(context), &words);
    return words.sentence;
}

size_t allot_wasm_memory_in_use(void)
{
    return (size_t)mallinfo().uordblks;
}
