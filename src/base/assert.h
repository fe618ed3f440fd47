// assert.h: invariants that debug builds check. A release build does not evaluate them, so they
// must have no effect. They are for our own mistakes: bad input and want of memory get a status.
#pragma once
#include <assert.h>

// A release build still compiles the condition, so that it cannot rot or leave a variable unused.
#ifdef NDEBUG
#define ALT_ASSERT(condition) ((void)(0 && (condition)))
#else
#define ALT_ASSERT(condition) assert(condition)
#endif
