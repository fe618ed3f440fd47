// Requests to the editor, each a valid one with a few values changed, and the lists of moves in
// which format 1 saved a layout, changed likewise. What was saved must open again as the same town.
//
// A byte says how many samples to skip, so zeros ask for them in their order. The seed
// `every-request` has only zeros after its first byte, which says to go on to the last sample.
#include "program/folder.h"

#include <stdlib.h>
#include <string.h>

enum { NO_TOWN, OLD_LAYOUT, TOWN, STARTS = 4, TO_THE_END = 254 };

static void make_town(void)
{
    must(inside_run("subdivide streets.csv --crs local --lots 3 -o town.gpkg"));
}

// The sample requests' site and moves, as format 1 recorded them.
static json_t *make_record(void)
{
    json_t *record = json_pack("{s[]}", "moves");
    for (int i = 0; i < sample_request_count; i++) {
        char text[4096];
        (void)snprintf(text, sizeof text, "{%s}", sample_requests[i].members);
        json_t *request = json_loads(text, 0, NULL), *site = json_object_get(request, "site");
        if (json_is_object(site)) json_object_set(record, "site", site);
        json_array_append(json_object_get(record, "moves"), json_object_get(request, "move"));
        json_decref(request);
    }
    return record;
}

static void add_spoilt_record(bytes *b)
{
    allot_io *io;
    must(allot_io_new(fuzz_context(), &io));
    json_t *record = make_record();
    // Most moves are dropped, as they are slow.
    json_t *moves = json_object_get(record, "moves");
    for (size_t kept = take(b) % 12; json_array_size(moves) > (kept < 8 ? kept % 3 : 8);)
        json_array_remove(moves, json_array_size(moves) - 1);
    for (int changes = take(b) % 3; changes > 0; changes--) spoil_json(b, record);
    char *text = json_dumps(record, JSON_COMPACT);
    show("%s\n", text);
    must(allot_io_store_record(io, "town.gpkg", "editor.layout", text));
    free(text);
    json_decref(record);
    allot_io_free(io);
}

static allot_status ask(bytes *b, inside_editor *e, sample_request sample, int changes)
{
    char text[4096];
    (void)snprintf(text, sizeof text, "{%s}", sample.members);
    json_t *request = json_loads(text, 0, NULL);
    for (; changes > 0; changes--) spoil_json(b, request);
    size_t length = json_dumpb(request, text, sizeof text, JSON_COMPACT | JSON_EMBED);
    json_decref(request);
    text[length < sizeof text ? length : 0] = '\0';
    show("%s %s\n", sample.route, text);
    return inside_ask(e, sample.route, text, sample_upload(sample.route));
}

// Until a sample is skipped or changed, each must succeed, however long it takes.
static void ask_in_turn(bytes *b, inside_editor *e, int start)
{
    bool as_written = start % STARTS >= TOWN;
    long patience = inside_patience;
    for (int i = 0, at = 0; i < sample_request_count && (b->size > 0 || start == TO_THE_END);
         i++, at++) {
        int skipped = take(b), changes = take(b) % 4;
        at = (at + skipped) % sample_request_count;
        as_written &= skipped == 0 && changes == 0;
        inside_patience = as_written ? -1 : patience;
        allot_status status = ask(b, e, sample_requests[at], changes);
        if (as_written) must(status);
        else patience = inside_patience;
        passed(status);
    }
}

static void assert_kept(inside_editor *e)
{
    inside_patience = -1;
    must(inside_ask(e, "/api/edit", "\"op\":\"save\"", NULL));
    const editor_town *town = e->editor->town;
    if (!town->project) return;
    inside_editor again;
    must(inside_open(&again, town->path));
    const editor_town *saved = again.editor->town;
    for (allot_layer layer = ALLOT_LAYER_BLOCKS; layer <= ALLOT_LAYER_RETIRED; layer++)
        assert_int_equal(allot_city_count(saved->city, layer), allot_city_count(town->city, layer));
    assert_int_equal(allot_city_site(saved->city) != NULL, allot_city_site(town->city) != NULL);
    assert_int_equal(allot_city_has_layout(saved->city), allot_city_has_layout(town->city));
    inside_close(&again);
}

static void run(bytes *b)
{
    static fixture town = {make_town, .path = "town.gpkg"};
    int start = take(b);
    bool has_town = start % STARTS != NO_TOWN;
    if (has_town) put_fixture(&town);
    if (start % STARTS == OLD_LAYOUT) add_spoilt_record(b);
    inside_editor e;
    if (passed(inside_open(&e, has_town ? "town.gpkg" : NULL))) {
        ask_in_turn(b, &e, start);
        assert_kept(&e);
    }
    inside_close(&e);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return in_empty_folder(run, data, size);
}
