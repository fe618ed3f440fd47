// user.h: runs the program as a user would, in an empty folder, and reads its files with GDAL.
#pragma once
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include <cmocka.h>

#ifndef assert_int_in_range // Before cmocka 2.
#define assert_int_in_range assert_in_range
#endif

int enter_folder(void **state);
int leave_folder(void **state);
#define USER_TEST(test) cmocka_unit_test_setup_teardown(test, enter_folder, leave_folder)

// Text that is returned stays valid until the test ends.
const char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
void save(const char *path, const char *text);
void save_bytes(const char *path, const void *bytes, size_t count);
const char *load(const char *path);
// The names in the folder, hidden ones too, in order and with spaces between them.
const char *listing(void);

// Arguments are split at spaces, and may be "quoted". Standard input is the file .in, if there is
// one, and the two outputs go to .out and .err, which listing() leaves out.
// With a `size_limit`, writing more bytes than that to any file fails.
pid_t start(const char *arguments, long size_limit);
int finish(pid_t child); // The exit status, or 128 plus the signal.
void succeeds(const char *arguments);
void fails(int status, const char *arguments, const char *message);
// From the summary of the last run, which had --json.
int64_t figure(const char *name);

// A socket that nothing should call. It shows POLLIN if something has.
int listen_on_loopback(int *port);

void assert_has(const char *text, const char *part);
void assert_near(double value, double wanted, double tolerance);

// ogr2ogr.
void convert(const char *from, const char *to, const char *options);
// Puts a file, or the files of a folder, into the archive, with `prefix` before their names.
void zip(const char *archive, const char *prefix, const char *path);
// `layer` NULL is the first. Every feature's value, with | between them; a null is "NULL".
const char *column(const char *path, const char *layer, const char *field);
const char *type_of(const char *path, const char *layer, const char *field);
const char *system_of(const char *path); // Its name, or "none".
// Every feature's WKT.
const char *shapes_of(const char *path, const char *layer);
// In the file's units. Fails unless every polygon is valid.
double area_of(const char *path, const char *layer);
// Runs SQL on a GeoPackage, and gives the last row's first value.
const char *sql(const char *path, const char *statement);

// Streets 10 m wide round two blocks of 90 by 50 m, at (500000, 5800000), as CSV.
void save_streets(const char *path);
// Those, in EPSG:32633.
void save_placed_streets(const char *path);
enum { STREETS_LAND = 2 * 90 * 50 };
