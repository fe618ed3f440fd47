// Requests to the editor, each a valid one with a few values changed, and layouts whose saved
// record is changed likewise. What was saved must open again as the same town.
#include "program/folder.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_REQUESTS = 48 };

static void make_town(void)
{
    must(inside_run("subdivide streets.csv --crs local -o town.gpkg"));
}

static void make_draft(void)
{
    inside_editor e;
    must(inside_open(&e, NULL));
    for (int i = 0; i < sample_request_count; i++)
        if (strstr(sample_requests[i].members, "\"site\":{") ||
            strstr(sample_requests[i].members, "\"move\""))
            must(inside_ask(&e, "/api/edit", sample_requests[i].members, NULL));
    inside_close(&e);
}

static void spoil_draft(bytes *b)
{
    allot_io *io;
    allot_io_source *source;
    must(allot_io_new(fuzz_context(), &io));
    must(allot_io_source_open(io, "town.gpkg", &source));
    json_t *record = json_loads(allot_io_source_record(source, "editor.layout"), 0, NULL);
    allot_io_source_free(source);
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
    const json_t *draft = editor_current_draft(town)->record;
    assert_true(!draft || json_equal(draft, editor_current_draft(saved)->record));
    inside_close(&again);
}

static void run(bytes *b)
{
    static fixture town = {make_town, .path = "town.gpkg"},
                   draft = {make_draft, .path = "town.gpkg"};
    int start = take(b) % 4;
    if (start) put_fixture(start == 1 ? &draft : &town);
    if (start == 1) spoil_draft(b);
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
