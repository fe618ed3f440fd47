// Fields, parameters, repairs, and starting again from a result.
#include "support/user.h"

#define BOX(west, east)                                                                            \
    "\"POLYGON ((" #west " 0," #east " 0," #east " 100," #west " 100," #west " 0))\""

static void the_users_fields_keep_their_types_and_nulls(void **state)
{
    (void)state;
    save("in.csv", "WKT,text,count,big,share,open,day,moment,fid,geom,style_used,type\n" BOX(
                       0, 200) ",\"Łódź 'a' "
                               "\"\"b\"\"\",3,9007199254740993,0.1,1,2020-02-29,2020-02-29T10:11:"
                               "12Z,x,y,mine,park\n" BOX(300, 500) ",,,,,,,,,,,none\n");
    save("in.csvt", "WKT,String,Integer,Integer64,Real,Integer(Boolean),Date,DateTime,String,"
                    "String,String,String");
    convert("in.csv", "in.gpkg", "-lco FID=key -lco GEOMETRY_NAME=shape -a_srs EPSG:32633");
    sql("in.gpkg", "ALTER TABLE \"in\" ADD COLUMN bytes BLOB");
    sql("in.gpkg", "UPDATE \"in\" SET bytes = x'00ff10' WHERE key = 1");
    succeeds("subdivide in.gpkg -o out.gpkg");
    succeeds("subdivide out.gpkg -o again.gpkg");
    static const char *const fields[] = {"text",   "count", "big",  "share", "open", "day",
                                         "moment", "fid",   "geom", "type",  "bytes"};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        assert_string_equal(column("again.gpkg", "blocks", fields[i]),
                            column("in.gpkg", NULL, fields[i]));
        assert_string_equal(type_of("again.gpkg", "blocks", fields[i]),
                            type_of("in.gpkg", NULL, fields[i]));
    }
    assert_string_equal(column("again.gpkg", "blocks", "input_style_used"), "mine|");
    assert_string_equal(column("again.gpkg", "blocks", "style"), "NULL|NULL");
}

static void ids_are_kept_where_they_can_be(void **state)
{
    (void)state;
    save("in.csv", "WKT,block_id\n" BOX(0, 200) ",7\n" BOX(300, 500) ",\n" BOX(600, 800) ",3\n" BOX(
                       900, 999) ",7\n");
    succeeds("subdivide in.csv --style none -o out.gpkg");
    assert_string_equal(column("out.gpkg", "parcels", "block_id"), "7|8|3|9");
    assert_string_equal(column("out.gpkg", "blocks", "input_block_id"), "7|NULL|3|7");
}

static void streets_take_their_width_from_fields(void **state)
{
    (void)state;
    save("in.csv",
         "WKT,street_id,Width,streetWidth,sidewalkWidthLeft,sidewalkWidthRight,row,access\n"
         "\"LINESTRING (0 0,200 0)\",40,50 ft,,,,1,0\n"
         "\"LINESTRING (200 0,200 99)\",30,,7,2,1.5,2,1\n"
         "\"LINESTRING (200 99,0 99)\",20,wide,,,,3,\n"
         "\"LINESTRING (0 99,0 0)\",10,,,,,4,\n");
    succeeds("blocks in.csv --street-width 6 -o out.gpkg --json");
    assert_int_equal(figure("repaired"), 1);
    assert_has(load(".out"), "line 4 was repaired");
    assert_string_equal(column("out.gpkg", "streets", "width"), "15.24|10.5|6|6");
    assert_string_equal(column("out.gpkg", "streets", "input_Width"), "50 ft|NULL|wide|NULL");
    assert_string_equal(column("out.gpkg", "streets", "access"), "0|1|1|1");
    assert_string_equal(column("out.gpkg", "streets", "street_id"), "40|30|20|10");
    succeeds("blocks in.csv --width-field ROW -o out.gpkg --overwrite");
    assert_string_equal(column("out.gpkg", "streets", "width"), "1|2|3|4");
    fails(1, "blocks in.csv --width-field breadth", "no field \"breadth\"");
}

static void blocks_take_their_edges_from_a_field_or_from_streets(void **state)
{
    (void)state;
    save("in.csv", "WKT,street_widths\n" BOX(0, 200) ",\"0,20,0,5\"\n" BOX(300, 500) ",\n");
    succeeds("subdivide in.csv --style none --street-width 7 -o out.gpkg");
    assert_string_equal(column("out.gpkg", "blocks", "street_widths"), "0,20,0,5|7,7,7,7");
    assert_string_equal(column("out.gpkg", "parcels", "frontage"), "200|600");
    save("road.csv", "WKT,width\n\"LINESTRING (-50 -8,600 -8)\",12\n");
    succeeds("subdivide in.csv --style none --streets road.csv -o out.gpkg --overwrite");
    assert_string_equal(column("out.gpkg", "parcels", "street_widths"), "12,0,0,0|12,0,0,0");
    assert_string_equal(column("out.gpkg", "parcels", "street_id"), "1|1");
}

static void pieces_of_a_block_keep_its_fields(void **state)
{
    (void)state;
    save("in.csv", "WKT,owner\n" BOX(0, 200) ",a\n" BOX(300, 500) ",b\n");
    save("river.csv", "WKT,resource\n\"POLYGON ((90 -9,110 -9,110 200,90 200,90 -9))\",water\n");
    succeeds("subdivide in.csv --style none --exclude river.csv -o out.gpkg");
    assert_string_equal(column("out.gpkg", "blocks", "block_id"), "1|3|2");
    assert_string_equal(column("out.gpkg", "blocks", "owner"), "a|a|b");
    assert_has(column("out.gpkg", "blocks", "resources"), "water");
    assert_near(area_of("out.gpkg", "blocks"), 38000, 1e-6);
}

static void bad_features_are_repaired_or_skipped(void **state)
{
    (void)state;
    save("in.csv",
         "WKT\n"
         "\"POLYGON ((0 0,0 100,0 100,100 100,100 0,0 0))\"\n"
         "\"POLYGON ((200 0,300 100,300 0,200 100,200 0))\"\n"
         "\"POLYGON ((400 0,500 0,600 0,400 0))\"\n"
         "\"POINT (1 2)\"\n"
         "\"LINESTRING (0 0,9 9)\"\n"
         "\"POLYGON ((700 0,800 0,800 50,850 50,800 50,800 100,700 100,700 0))\"\n"
         "\"POLYGON ((900 0,1000 0,1000 100,950 100,960 80,940 80,950 100,900 100,900 0))\"\n"
         "\"POLYGON ((0 200,100 200,100 300,0 300,0 200),(0 250,50 240,100 250,50 260,0 250))\"\n");
    succeeds("subdivide in.csv -o out.gpkg --json");
    assert_int_equal(figure("skipped"), 3);
    assert_has(load(".out"), "in.csv: line 3 was repaired");
    assert_has(load(".out"), "in.csv: line 4 was skipped");
    assert_near(area_of("out.gpkg", "blocks"), 10000 + 5000 + 10000 + 9800 + 9000, 1e-6);
    assert_near(area_of("out.gpkg", "parcels"), area_of("out.gpkg", "blocks"), 1e-6);
}

static const char *lots_by_block(const char *path)
{
    return sql(path,
               "SELECT group_concat(n) FROM (SELECT count(*) n FROM parcels GROUP BY block_id)");
}

static void the_nearest_setting_wins(void **state)
{
    (void)state;
    save("in.csv", "WKT,LOTS\n" BOX(0, 200) ",2\n" BOX(200, 400) ",\n" BOX(400, 600) ",\n" BOX(
                       600, 800) ",\n" BOX(800, 1000) ",\n");
    save("map.asc",
         "ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 200\nNODATA_value -1\n3 3 -1\n");
    save("zones.csv", "WKT,lots\n" BOX(0, 800) ",5\n" BOX(0, 600) ",4\n");
    save("preset.json", "{\"lots\": 7}");
    succeeds("subdivide in.csv --map lots=map.asc --zones zones.csv --lots 6 --preset preset.json "
             "-o a.gpkg");
    assert_string_equal(lots_by_block("a.gpkg"), "2,3,4,5,6");
    assert_string_equal(column("a.gpkg", "blocks", "lots"), "2|3|4|5|NULL");
    succeeds("subdivide a.gpkg -o b.gpkg");
    assert_string_equal(lots_by_block("b.gpkg"), "2,3,4,5,6");
    save("zones.csv", "WKT,lots\n" BOX(0, 400) ",8\n");
    succeeds("subdivide b.gpkg --preset preset.json --zones zones.csv -o c.gpkg");
    assert_string_equal(lots_by_block("c.gpkg"), "2,8,7,7,7");
    fails(2, "subdivide in.csv --map lts=map.asc", "the nearest is \"lots\"");
    fails(1, "subdivide in.csv --map irregularity=map.asc", "map.asc: under block 1");
}

static void cityengine_names_are_fields_and_keys(void **state)
{
    (void)state;
    save("in.csv", "WKT,type,lotAreaMax\n" BOX(0, 200) ",No Subdivision,\n" BOX(
                       300, 500) ",Recursive Subdivision,5000\n");
    save("preset.json",
         "\xEF\xBB\xBF{\"Irregularity\": \"0,0\", \"lotWidthMin\": 1, \"width-max\": 500}");
    succeeds("subdivide in.csv --preset preset.json -o out.gpkg");
    assert_string_equal(column("out.gpkg", "blocks", "style_used"), "none|recursive");
    assert_string_equal(lots_by_block("out.gpkg"), "1,4");
    save("in.csv", "WKT,style\n" BOX(0, 200) ",none\n" BOX(300, 500) ",skeletn\n");
    fails(1, "subdivide in.csv",
          "line 3: style cannot be \"skeletn\"; the nearest is \"skeleton\"");
}

static void an_alias_keeps_its_meaning_in_a_result(void **state)
{
    (void)state;
    // For skeleton lots it is the middle width, where width_min is the least.
    save("in.csv", "WKT,lotWidthMin\n" BOX(0, 200) ",12\n");
    succeeds("subdivide in.csv --style skeleton -o a.gpkg");
    succeeds("subdivide a.gpkg -o b.gpkg");
    assert_string_equal(shapes_of("b.gpkg", "parcels"), shapes_of("a.gpkg", "parcels"));
}

static void a_result_gives_itself_again(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    save("pond.csv", "WKT,resource\n\"POLYGON ((500030 5800020,500050 5800020,500040 "
                     "5800040,500030 5800020))\",water\n");
    succeeds(
        "subdivide in.gpkg --exclude pond.csv --style recursive --area-max 500 --seed 5 -o a.gpkg");
    const char *parcels = shapes_of("a.gpkg", "parcels");
    succeeds("subdivide a.gpkg -o a.gpkg --overwrite");
    assert_string_equal(shapes_of("a.gpkg", "parcels"), parcels);
    succeeds("subdivide a.gpkg --layer blocks -o b.gpkg");
    assert_string_equal(shapes_of("b.gpkg", "parcels"), parcels);
    assert_string_equal(column("b.gpkg", "parcels", "street_id"),
                        column("a.gpkg", "parcels", "street_id"));
    succeeds("subdivide b.gpkg --seed 6 -o c.gpkg");
    assert_string_not_equal(shapes_of("c.gpkg", "parcels"), parcels);

    // The first was made from its streets, and the second from its blocks.
    sql("a.gpkg", "DELETE FROM streets WHERE name = 'Middle'");
    sql("b.gpkg", "DELETE FROM streets WHERE name = 'Middle'");
    sql("a.gpkg", "ALTER TABLE parcels ADD COLUMN owner TEXT");
    succeeds("subdivide a.gpkg --json");
    assert_has(load(".out"), "the field owner of its parcels is not carried");
    assert_int_equal(figure("blocks"), 1);
    succeeds("subdivide b.gpkg --json");
    assert_int_equal(figure("blocks"), 2);
    sql("a.gpkg", "UPDATE allot_project SET value = '3' WHERE key = 'format_version'");
    fails(1, "subdivide a.gpkg", "use a newer allot");
}

static void a_blocks_own_seed_outlasts_a_new_one(void **state)
{
    (void)state;
    save("in.csv", "WKT,seed\n" BOX(0, 200) ",42\n");
    succeeds("subdivide in.csv -o a.gpkg");
    succeeds("subdivide a.gpkg --seed 9 -o b.gpkg");
    assert_string_equal(column("b.gpkg", "blocks", "block_seed"), "42");
    assert_string_equal(shapes_of("b.gpkg", "parcels"), shapes_of("a.gpkg", "parcels"));
}

static void blocks_come_back_from_a_shapefile(void **state)
{
    (void)state;
    save("in.csv", "WKT,street_widths,irregularity,corner_width,corner_angle_max\n" BOX(
                       0, 200) ",\"1,2,3,4\",0.75,5,100\n");
    succeeds("subdivide in.csv --output-layer blocks -o out.shp");
    succeeds("subdivide in.csv -o a.gpkg");
    succeeds("subdivide out.shp -o b.gpkg");
    assert_string_equal(column("b.gpkg", "blocks", "street_widths"), "1,2,3,4");
    assert_string_equal(column("b.gpkg", "blocks", "corner_angle_max"), "100");
    assert_string_equal(shapes_of("b.gpkg", "parcels"), shapes_of("a.gpkg", "parcels"));
}

static void skeleton_gives_a_face_for_each_edge(void **state)
{
    (void)state;
    save("in.csv", "WKT\n" BOX(0, 200) "\n");
    succeeds("skeleton in.csv -o out.gpkg");
    assert_string_equal(column("out.gpkg", "faces", "height"), "50|50|50|50");
    assert_near(area_of("out.gpkg", "faces"), 20000, 1e-6);
    succeeds("skeleton in.csv --depth 10 -o out.gpkg --overwrite");
    assert_string_equal(column("out.gpkg", "faces", "edge"), "0|1|2|3|NULL");
    assert_has(shapes_of("out.gpkg", "faces"), "190 90");
}

static void fields_with_our_names_and_other_meanings_are_kept(void **state)
{
    (void)state;
    save("in.csv", "WKT,street_widths,block_seed,island\n"
                   "\"POLYGON ((0 0,90 0,90 60,0 0))\",wide,oats,Skye\n");
    succeeds("subdivide in.csv -o out.gpkg");
    assert_string_equal(column("out.gpkg", "blocks", "input_street_widths"), "wide");
    assert_string_equal(column("out.gpkg", "blocks", "input_block_seed"), "oats");
    assert_string_equal(column("out.gpkg", "blocks", "input_island"), "Skye");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(the_users_fields_keep_their_types_and_nulls),
        USER_TEST(ids_are_kept_where_they_can_be),
        USER_TEST(streets_take_their_width_from_fields),
        USER_TEST(blocks_take_their_edges_from_a_field_or_from_streets),
        USER_TEST(pieces_of_a_block_keep_its_fields),
        USER_TEST(bad_features_are_repaired_or_skipped),
        USER_TEST(the_nearest_setting_wins),
        USER_TEST(cityengine_names_are_fields_and_keys),
        USER_TEST(an_alias_keeps_its_meaning_in_a_result),
        USER_TEST(a_result_gives_itself_again),
        USER_TEST(a_blocks_own_seed_outlasts_a_new_one),
        USER_TEST(blocks_come_back_from_a_shapefile),
        USER_TEST(skeleton_gives_a_face_for_each_edge),
        USER_TEST(fields_with_our_names_and_other_meanings_are_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
