// glue.h: all that the npm package can call. tools/bindings.js turns this header, with the public
// ones that it includes, into TypeScript.
#pragma once
#include "allot.h"
#include "allot_check.h"
#include "allot_curves.h"
#include "allot_plan.h"

// A context whose callbacks are the host's. NULL if there is no memory.
allot_context *allot_wasm_context(void);

// Each hands what it is lent to the host.
allot_parcels_fn allot_wasm_parcels_receiver(void);
allot_massing_fn allot_wasm_massing_receiver(void);

// The number of letters by which two names differ, for suggesting the one that was meant.
int32_t allot_wasm_word_distance(const char *a, const char *b);

// A sentence about the breach, in the context's units. It holds until the next call.
const char *allot_wasm_breach_text(allot_context *context, const allot_breach *breach);

// The bytes that are allocated now.
size_t allot_wasm_memory_in_use(void);
