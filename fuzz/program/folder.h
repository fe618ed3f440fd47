// folder.h: what the fuzzers of files, commands and the editor share.
#pragma once
#include "inside/inside.h"
#include "inside/samples.h"
#include "support/bytes.h"

// Runs `run` in an empty folder, with a bound on the work that it may start.
int in_empty_folder(void run(bytes *b), const uint8_t *data, size_t size);

void put_file(const char *path, const void *data, size_t size);
void put_text(const char *path, const char *text);
// streets.csv, blocks.csv, site.csv, pond.csv and map.asc.
void put_samples(void);

// A file that is slow to make, and so is made once. Start it with its first two members.
typedef struct {
    void (*make)(void); // Writes `path`.
    const char *path;
    char *data;
    size_t size;
} fixture;

void put_fixture(fixture *f);

// Ends the program unless the status is ALLOT_OK, or a refusal that has a message. True for
// ALLOT_OK.
bool passed(allot_status status);
// Ends the program unless the status is ALLOT_OK.
void must(allot_status status);

// A word or number that parsers trip over, or a few bytes as they come. Valid until the next call.
const char *take_text(bytes *b);
// Replaces, in place, a stretch of `text` with such a word.
void spoil_text(bytes *b, char *text, size_t room);
// Changes, removes or repeats one value anywhere inside `root`.
void spoil_json(bytes *b, json_t *root);

// Prints, if FUZZ_SHOW is set.
void show(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define TAKE_FROM(b, array) ((array)[take(b) % (sizeof(array) / sizeof *(array))])
