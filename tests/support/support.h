// support.h: what the library's tests share. GEOS is the independent judge of geometry.
#pragma once
#include "allot.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#ifndef assert_int_in_range // Before cmocka 2.
#define assert_int_in_range assert_in_range
#endif

#define assert_ok(call) assert_int_equal(call, ALLOT_OK)
#define assert_near(value, wanted, tolerance)                                                      \
    check_near(value, wanted, tolerance, __FILE__, __LINE__)
void check_near(double value, double wanted, double tolerance, const char *file, int line);

enum { SHAPE_POINTS = 4096, SHAPE_RINGS = 128 };

// A polygon that holds its own points.
typedef struct {
    allot_point points[SHAPE_POINTS];
    int32_t ends[SHAPE_RINGS];
    int32_t rings;
} shape;

allot_polygon polygon_of(const shape *s);
// From text such as "0 0, 10 0, 0 10; 1 1, 1 2, 2 1", with a semicolon before each hole.
void shape_read(shape *s, const char *text);
void shape_move(shape *s, double degrees, double x, double y);
// Prints the name, and the polygon as WKT.
void show_polygon(const char *name, const allot_polygon *polygon);

// Valid shapes of about a block's size, by `seed` % SHAPE_KINDS: a skewed quadrilateral; a ragged
// star; a star with holes; cells of a lattice, with ties, collinear points and rings that touch;
// a curved band; a rectangle with very short edges and noise in the last bits.
enum { SHAPE_KINDS = 6 };
void shape_random(shape *s, uint64_t seed);

// Fails the test unless the pieces are valid, anticlockwise, share their vertices bit for bit and
// fill `whole` without overlap. `label` is printed on failure. With JUDGE_SHOW set in the
// environment, all are printed as WKT.
void assert_tiles(const allot_polygon *whole, const allot_polygon *pieces, int64_t count,
                  uint64_t label);
void assert_parcels_tile(const allot_polygon *whole, const allot_parcels *parcels, uint64_t label);
bool polygons_meet(const allot_polygon *a, const allot_polygon *b);
// How far the pieces may stray from the outline of the whole, in metres.
extern double tiling_tolerance;

// From text such as "style=recursive area_max=500".
allot_params *params_of(allot_context *context, allot_scope scope, const char *text);

// Runs `job` with its first allocation failing, then its second, and so on until it needs no more.
// Each run must give ALLOT_NO_MEMORY, or ALLOT_OK if nothing failed, and free all that it took.
void assert_survives_no_memory(allot_status (*job)(allot_context *context, void *user), void *user);
