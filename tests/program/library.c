// The file library, as another program would call it.
#include "allot_io.h"
#include "support/user.h"

typedef struct {
    allot_context *context;
    allot_io *io;
    allot_io_writer *writer;
} job;

static job begin(const char *output)
{
    job j = {.context = allot_context_new(NULL)};
    assert_int_equal(allot_io_new(j.context, &j.io), ALLOT_OK);
    assert_int_equal(allot_io_writer_new(j.io, output, NULL, &j.writer), ALLOT_OK);
    return j;
}

static void end(job j)
{
    allot_io_writer_free(j.writer);
    allot_io_free(j.io);
    allot_context_free(j.context);
}

// Sizes about those at which the tree gains a level, as a node holds 51 cells, and about that of
// a batch of rows, which is 48.
static void the_packed_index_is_one_that_sqlite_can_search_and_edit(void **state)
{
    (void)state;
    static const int sizes[] = {0, 1, 47, 48, 49, 51, 52, 2601, 2602};
    for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
        const char *path = text_of("%d.gpkg", sizes[k]);
        job j = begin(path);
        allot_io_table *table;
        assert_int_equal(
            allot_io_writer_declare(j.writer, "trees", ALLOT_IO_POINT, NULL, 0, &table), ALLOT_OK);
        int inside = 0;
        for (int32_t i = 0, one = 1; i < sizes[k]; i++) {
            allot_point at = {500000.1 + i * 37 % 1000, 5800000.1 + i * 91 % 997};
            inside += at.x < 500300.6 && at.y < 5800400.9;
            assert_int_equal(allot_io_table_add(table, &(allot_polygon){&at, &one, 1}, NULL),
                             ALLOT_OK);
        }
        assert_int_equal(allot_io_writer_commit(j.writer), ALLOT_OK);
        end(j);
        assert_string_equal(sql(path, "SELECT rtreecheck('rtree_trees_geom')"), "ok");
        assert_string_equal(
            sql(path,
                "SELECT count(*) FROM rtree_trees_geom WHERE minx < 500300.6 AND miny < 5800400.9"),
            text_of("%d", inside));
        assert_string_equal(
            sql(path, "SELECT count(*) FROM trees JOIN rtree_trees_geom ON id = fid"),
            text_of("%d", sizes[k]));
        sql(path, "DELETE FROM trees WHERE fid % 3 > 0");
        assert_string_equal(sql(path, "SELECT rtreecheck('rtree_trees_geom')"), "ok");
        assert_string_equal(sql(path, "SELECT count(*) FROM rtree_trees_geom"),
                            text_of("%d", sizes[k] / 3));
    }
}

static void a_town_that_was_computed_is_written_like_any_other(void **state)
{
    (void)state;
    job j = begin("out.gpkg");
    allot_point corners[] = {{0, 0}, {200, 0}, {200, 100}, {0, 100}, {0, 0}};
    allot_street ring = {sizeof ring, corners, 5, .width = 20};
    allot_network *network;
    allot_blocks *blocks;
    allot_io_town *town;
    assert_int_equal(allot_network_new(j.context, &network), ALLOT_OK);
    assert_int_equal(allot_network_add_street(j.context, network, &ring), ALLOT_OK);
    assert_int_equal(allot_network_blocks(j.context, network, NULL, &blocks), ALLOT_OK);
    assert_int_equal(allot_io_town_of(j.io, network, blocks, &town), ALLOT_OK);
    assert_int_equal(allot_io_town_declare(town, j.writer), ALLOT_OK);
    assert_int_equal(allot_io_town_add_streets(town), ALLOT_OK);
    assert_int_equal(allot_io_town_add_block(town, 0, NULL), ALLOT_OK);
    assert_int_equal(allot_io_writer_record(j.writer, "late", ""), ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_io_writer_commit(j.writer), ALLOT_OK);
    allot_io_town_free(town);
    end(j);
    succeeds("subdivide out.gpkg --style none -o again.gpkg");
    assert_string_equal(column("again.gpkg", "parcels", "street_widths"), "20,20,20,20");
    assert_string_equal(column("again.gpkg", "parcels", "area"), "14400");
}

static void a_layer_is_read_as_valid_parts_with_typed_values(void **state)
{
    (void)state;
    save("in.csv", "WKT,Floor Count\n\"POLYGON ((200 0,300 100,300 0,200 100,200 0))\",4\n");
    job j = begin("out.gpkg");
    allot_io_layer *layer;
    assert_int_equal(allot_io_read(j.io, "in.csv", NULL, &layer), ALLOT_OK);
    assert_int_equal(allot_io_layer_shape(layer), ALLOT_IO_POLYGON);
    assert_int_equal(allot_io_layer_count(layer), 2);
    assert_int_equal(allot_io_repaired(j.io), 1);
    const allot_io_feature *part = allot_io_layer_get(layer, 1);
    assert_int_equal(part->outline.ring_ends[0], 3);
    assert_int_equal(part->values[allot_io_layer_find(layer, "floor_count")].integer, 4);
    allot_io_layer_free(layer);
    end(j);
    assert_string_equal(listing(), "in.csv");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(the_packed_index_is_one_that_sqlite_can_search_and_edit),
        USER_TEST(a_town_that_was_computed_is_written_like_any_other),
        USER_TEST(a_layer_is_read_as_valid_parts_with_typed_values)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
