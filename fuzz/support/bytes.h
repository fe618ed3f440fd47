// bytes.h: a fuzzer's bytes as numbers, shapes and parameters.
#pragma once
#include "support/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    const uint8_t *data;
    size_t size;
} bytes;

// Zero once they run out.
uint8_t take(bytes *b);

// A point of a lattice of 5 m, which is full of ties, or one a hair or a little way off it.
allot_point take_point(bytes *b);
allot_point take_nudged(bytes *b, allot_point p);

// Points from the bytes, or a valid shape with some of its points moved. It may be invalid.
void take_shape(bytes *b, shape *s);

// Whether a point lies within 10 micrometres of an edge that is not its own. Such an outline may
// have no sound skeleton, and then gets an error or a fallback.
bool has_hairline(const allot_polygon *polygon);

// Sets one of the values, which end in NULL. An empty one leaves the parameter unset.
void take_param(bytes *b, allot_params *params, const char *name, const char *const *values);
#define TAKE_PARAM(b, params, name, ...)                                                           \
    take_param(b, params, name, (const char *[]){__VA_ARGS__, NULL})

// Works on one thread. With FUZZ_SHOW set in the environment, the cases are printed.
allot_context *fuzz_context(void);

// Ends the program unless the status is ALLOT_OK or a refusal of the input. True for ALLOT_OK.
bool accepted(allot_status status);
