// Requests to the editor, each a valid one with a few values changed, and the lists of moves in
// which format 1 saved a layout, changed likewise. What was saved must open again as the same town.
#include "program/folder.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_REQUESTS = 96 };

static void make_town(void)
{
    must(inside_run("subdivide streets.csv --crs local -o town.gpkg"));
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

static void ask(bytes *b, inside_editor *e)
{
    sample_request sample = sample_requests[take(b) % sample_request_count];
    char text[4096];
    (void)snprintf(text, sizeof text, "{%s}", sample.members);
    json_t *request = json_loads(text, 0, NULL);
    for (int changes = take(b) % 4; changes > 0; changes--) spoil_json(b, request);
    size_t length = json_dumpb(request, text, sizeof text, JSON_COMPACT | JSON_EMBED);
    json_decref(request);
    text[length < sizeof text ? length : 0] = '\0';
    show("%s %s\n", sample.route, text);
    bool uploads = editor_find_route(sample.route)->uploads;
    passed(inside_ask(e, sample.route, text, uploads ? sample_site : NULL));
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
    int start = take(b) % 4;
    if (start) put_fixture(&town);
    if (start == 1) add_spoilt_record(b);
    inside_editor e;
    if (passed(inside_open(&e, start ? "town.gpkg" : NULL))) {
        for (int i = 0; i < MOST_REQUESTS && b->size > 0; i++) ask(b, &e);
        assert_kept(&e);
    }
    inside_close(&e);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return in_empty_folder(run, data, size);
}
