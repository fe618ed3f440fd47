// OpenStreetMap's streets: what their tags mean, and that every form of one town gives its blocks.
#include "inside/inside.h"
#include "support/osm.h"

#include <cpl_vsi.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static void run(const char *line)
{
    if (inside_run(text_of("%s -o out.gpkg --overwrite", line)) != ALLOT_OK)
        fail_msg("%s: %s", line, inside_error());
}

static void tags_give_width_and_access(void **state)
{
    (void)state;
    const struct {
        const char *tags, *width; // NULL for no street.
        int access;
    } cases[] = {
        {"residential", "10", 1},
        {"residential tunnel=building_passage", "10", 1},
        {"residential layer=-1", "10", 1},
        {"residential covered=yes level=-1;0", "10", 1},
        {"residential tunnel=yes", NULL, 0},
        {"pedestrian indoor=yes", NULL, 0},
        {"residential location=underground", NULL, 0},
        {"residential level=-2;-1", NULL, 0},
        {"residential area=yes", NULL, 0},
        {"trunk", "19", 1},
        {"trunk motorroad=yes", "19", 0},
        {"motorway sidewalk=no", "12", 0},
        {"service", "5", 1},
        {"service service=alley", "5", 0},
        {"residential est_width=5", "9", 1},
        {"residential est_width=5 width=7", "11", 1},
        {"residential width=12 width:carriageway=8", "12", 1},
        {"residential sidewalk=no", "7", 1},
        {"residential sidewalk=left", "8.5", 1},
        {"residential sidewalk=separate", "10", 1},
        {"residential sidewalk:both=no sidewalk:right=yes sidewalk:right:width=3", "9.5", 1},
        {"residential lanes=1", "7", 1},
        {"residential lanes=1 oneway=yes", "10", 1},
        {"primary lanes=1 oneway=-1", "11.5", 1},
        {"primary lanes=3 oneway=yes", "14.75", 1}};
    const char *map = "w99 0 -20,900 -20,0 -90,0 -20: highway=road\n", *widths = "10",
               *access = "1";
    for (int i = 0; i < COUNT(cases); i++) {
        map = text_of("%sw%d %d 0,%d 90: highway=%s\n", map, i + 1, 30 * i, 30 * i, cases[i].tags);
        if (!cases[i].width) continue;
        widths = text_of("%s|%s", widths, cases[i].width);
        access = text_of("%s|%d", access, cases[i].access);
    }
    save_osm("in.osm", OSM_XML, map);
    run("blocks in.osm --classes road,residential,pedestrian,primary,trunk,motorway,service");
    assert_string_equal(column("out.gpkg", "streets", "width"), widths);
    assert_string_equal(column("out.gpkg", "streets", "access"), access);
}

static void other_files_have_alleys_and_other_words_for_no(void **state)
{
    (void)state;
    save("in.csv", "WKT,tunnel,bridge,alley,level,class\n"
                   "\"LINESTRING (500 0,600 0)\",nein,Non,0,-1,local\n"
                   "\"LINESTRING (600 0,600 60)\",,oui,,,local\n"
                   "\"LINESTRING (600 60,500 0)\",,,1,,local\n"
                   "\"LINESTRING (500 60,600 0)\",ja,,,,local\n");
    fails(0, "blocks in.csv -o out.gpkg", "tunnel is \"ja\" were left out");
    assert_string_equal(column("out.gpkg", "streets", "access"), "1|0|0");
}

static const char *islands_of(const char *map)
{
    save_osm("in.osm", OSM_XML, map);
    run("subdivide in.osm --lots 2");
    const char *islands = column("out.gpkg", "blocks", "island");
    assert_int_equal(inside_run("blocks out.gpkg -o again.gpkg --overwrite"), ALLOT_OK);
    assert_string_equal(column("again.gpkg", "blocks", "island"), islands);
    return islands;
}

// Two streets 70 m apart, with cross streets close together and a block to the north.
static const char *between(const char *south, const char *north)
{
    return islands_of(text_of("w1 0 0,50 0,300 0: %s\nw2 300 70,50 70,0 70: %s\n"
                              "w3 0 0,0 150,300 150,300 0: highway=residential\n"
                              "w4 50 0,50 70: highway=residential",
                              south, north));
}

static void land_between_the_halves_of_a_road_is_an_island(void **state)
{
    (void)state;
    const char *half = "highway=primary name=Long oneway=yes";
    assert_string_equal(between(half, half), "1|0|1");
    assert_string_equal(between(half, "highway=primary name=Other oneway=yes"), "0|0|0");
    assert_string_equal(between(half, "highway=primary name=Long oneway=-1"), "0|0|0");
    assert_string_equal(between(half, "highway=primary name=Long"), "0|0|0");
    // A one-way loop round houses.
    half = "highway=residential name=Loop oneway=yes";
    assert_string_equal(between(half, half), "0|0|0");
}

static void a_median_stays_one_when_its_streets_are_edited(void **state)
{
    (void)state;
    const char *half = "highway=primary name=Long oneway=yes";
    (void)between(half, half);
    inside_editor e;
    assert_int_equal(inside_open(&e, "out.gpkg"), ALLOT_OK);
    allot_city *city = e.editor->town->city;
    assert_int_equal(allot_city_set_width(e.context, city, 1, 6), ALLOT_OK);
    int64_t ids[3], islands = 0;
    assert_int_equal(allot_city_find(city, ALLOT_LAYER_BLOCKS, NULL, ids, 3), 3);
    for (int i = 0; i < 3; i++)
        islands += allot_city_get_block(city, ids[i])->block->flags & ALLOT_BLOCK_ISLAND;
    assert_int_equal(islands, 2);
    inside_close(&e);
}

static void land_inside_a_roundabout_is_an_island(void **state)
{
    (void)state;
    const char *ring = "highway=primary junction=roundabout";
    const char *block = "w9 100 0,300 0,300 100,0 100: highway=residential";
    assert_string_equal(islands_of(text_of("w1 100 0,0 100: %s\nw2 0 100,-100 0,0 -100: %s\n"
                                           "w3 0 -100,100 0: %s\n%s",
                                           ring, ring, ring, block)),
                        "1|0");
    // Clockwise, as in Britain, and with a road through it.
    assert_string_equal(islands_of(text_of("w1 100 0,0 -100,-100 0,0 100,100 0: %s\n"
                                           "w2 0 -100,0 100: highway=primary\n%s",
                                           ring, block)),
                        "1|1|0");
}

// ---- Forms

// Each row is a way, with its fields in each export.
static const struct {
    const char *points, *tags, *osmnx, *geofabrik, *overture;
} town[] = {
    {"0 0,300 0", "highway=primary name=Long oneway=yes",
     "'highway':['residential','primary'],'name':'Long','oneway':true",
     "'fclass':'primary','name':'Long','oneway':'F'",
     "'class':'primary','names':{'primary':'Long'},'access_restrictions':[{'access_type':'denied',"
     "'when':{'heading':'backward','mode':null}}]"},
    {"0 40,300 40", "highway=primary name=Long oneway=-1",
     "'highway':'primary','name':'Long','oneway':'-1','lanes':['1','2']",
     "'fclass':'primary','name':'Long','oneway':'T'",
     "'class':'primary','names':{'primary':'Long'},'access_restrictions':[{'access_type':'denied',"
     "'when':{'heading':'forward'}}]"},
    {"0 0,0 40,0 200,300 200", "highway=residential", "'highway':['footway','residential']",
     "'fclass':'residential','oneway':'B','tunnel':'F'", "'class':'residential'"},
    {"300 0,300 40,300 200", "highway=motorway_link", "'highway':'motorway_link'",
     "'fclass':'motorway_link','oneway':'F'", "'class':'motorway','subclass':'link'"},
    {"100 40,100 200", "highway=footway", "'highway':'footway'", "'fclass':'footway'",
     "'class':'footway'"},
    {"200 40,200 120", "highway=tertiary", "'highway':'tertiary'",
     "'fclass':'tertiary','oneway':'B'", NULL},
    {"200 120,200 200", "highway=tertiary tunnel=yes", "'highway':'tertiary','tunnel':'yes'",
     "'fclass':'tertiary','tunnel':'T','layer':0", NULL},
    {"200 40,200 200", NULL, NULL, NULL,
     "'class':'tertiary','road_flags':[{'values':['is_tunnel'],'between':[0.5,1]}]"},
    {"0 200,0 230", "highway=residential tunnel=building_passage",
     "'highway':'residential','tunnel':['yes','building_passage']",
     "'fclass':'residential','tunnel':'T','layer':0", "'class':'residential'"},
    {"0 230,300 230,300 200", "highway=residential bridge=yes",
     "'highway':'residential','bridge':'yes'", "'fclass':'residential','bridge':'T'",
     "'class':'residential','road_flags':[{'values':['is_bridge'],'between':null}]"},
    {"50 -50,50 280", "railway=rail", "'railway':'rail'", "'fclass':'rail'",
     "'class':'standard_gauge'"}};
#define POND "120 80,160 80,160 140,120 140,120 80"
#define GREEN "500 0,600 0,600 80,500 80,500 0"

// Apostrophes stand for quotation marks.
static void save_json(const char *path, const char *features)
{
    char *text = (char *)text_of("{'type':'FeatureCollection','features':[%s]}", features + 1);
    for (char *at = text; (at = strchr(at, '\''));) *at = '"';
    save(path, text);
}

static const char *feature(const char *fields, const char *points, bool polygon)
{
    return text_of(
        ",{'type':'Feature','properties':{%s},'geometry':{'type':'%s','coordinates':%s%s%s}}",
        fields, polygon ? "Polygon" : "LineString", polygon ? "[" : "", osm_coordinates(points),
        polygon ? "]" : "");
}

static void save_exports(void)
{
    const char *osmnx = feature("'osmid':[1,2],'highway':'residential'", GREEN, false);
    const char *roads = feature("'osm_id':'1','fclass':'residential'", GREEN, false), *rails = "";
    const char *overture = feature("'subtype':'road','class':'residential'", GREEN, false);
    for (int i = 0; i < COUNT(town); i++) {
        if (town[i].overture)
            overture = text_of("%s%s", overture, feature(town[i].overture, town[i].points, false));
        if (!town[i].tags) continue;
        osmnx = text_of("%s%s", osmnx, feature(town[i].osmnx, town[i].points, false));
        const char **layer = strstr(town[i].tags, "rail") ? &rails : &roads;
        *layer =
            text_of("%s%s", *layer,
                    feature(text_of("'osm_id':'1',%s", town[i].geofabrik), town[i].points, false));
    }
    save_json("osmnx.geojson", text_of("%s%s", osmnx, feature("'natural':'water'", POND, true)));
    save_json("overture.geojson", text_of("%s%s", overture, feature("'class':'pond'", POND, true)));
    // As text, lists are written as GDAL or as Python writes them.
    convert("osmnx.geojson", "osmnx.gpkg", "-nln edges");
    sql("osmnx.gpkg", "UPDATE edges SET highway = '[''footway'', ''residential'']' "
                      "WHERE highway LIKE '%footway%residential%'");
    const char *const layers[][2] = {
        {"railways", rails},
        {"roads", roads},
        {"water_a", feature("'osm_id':'1','fclass':'water'", POND, true)}};
    // GDAL 3.6 can deadlock when it adds a third layer to a .shp.zip by itself.
    assert_int_equal(VSIMkdir("free", 0700), 0);
    for (int i = 0; i < COUNT(layers); i++) {
        save_json("layer.geojson", layers[i][1]);
        convert("layer.geojson", text_of("free/gis_osm_%s_free_1.shp", layers[i][0]), "");
    }
    zip("geofabrik.shp.zip", "", "free");
}

static void every_form_gives_the_same_blocks(void **state)
{
    (void)state;
    const char *map =
        "w90 " POND ": natural=water\nw91 " GREEN ": highway=residential landuse=grass\n";
    for (int i = 0; i < COUNT(town); i++)
        if (town[i].tags) map = text_of("%sw%d %s: %s\n", map, i + 1, town[i].points, town[i].tags);
    static const char *const files[] = {
        "in.osm",       "geom.osm",      "in.json",          "geom.json",  "in.osm.pbf",
        "ogr2ogr.gpkg", "osmnx.geojson", "overture.geojson", "osmnx.gpkg", "geofabrik.shp.zip"};
    for (osm_form form = OSM_XML; form <= OSM_PBF; form++) save_osm(files[form], form, map);
    convert("in.osm.pbf", "ogr2ogr.gpkg", "");
    save_exports();
    double land = 0;
    const char *fronts = NULL;
    for (int i = 0; i < COUNT(files); i++) {
        run(text_of("blocks %s", files[i]));
        if (i == 0) land = osm_area("out.gpkg", "blocks");
        if (i == 0) fronts = column("out.gpkg", "blocks", "street_widths");
        const char *islands = column("out.gpkg", "blocks", "island");
        if (strcmp(islands, "1|1|0|0|0|0|0") != 0) fail_msg("%s: %s", files[i], islands);
        assert_string_equal(column("out.gpkg", "blocks", "street_widths"), fronts);
        assert_near(osm_area("out.gpkg", "blocks"), land, 0.1);
    }
}

// ---- Bad files

static void refuses(const char *path, const char *cause)
{
    assert_int_equal(inside_run(text_of("blocks %s", path)), ALLOT_BAD_FILE);
    assert_has(inside_error(), cause);
}

static void damaged_files_are_refused(void **state)
{
    (void)state;
    for (osm_form form = OSM_XML; form <= OSM_PBF; form++) {
        save_osm("in.osm", form, "w1 " GREEN ": highway=residential");
        GByte *bytes;
        vsi_l_offset size;
        assert_true(VSIIngestFile(NULL, "in.osm", &bytes, &size, -1));
        for (size_t kept = 1; kept < size - 1; kept += 7) {
            save_bytes("cut.osm", bytes, kept);
            refuses("cut.osm", "cut.osm");
        }
        VSIFree(bytes);
    }
    save("a.osm", "<osm><remark> runtime error: Query timed out </remark></osm>");
    refuses("a.osm", "incomplete; Overpass says: runtime error: Query timed out");
    save("a.json", "{\"elements\":[],\"remark\":\"runtime error: out of memory\"}");
    refuses("a.json", "incomplete");
    save("a.osm", "<osmChange></osmChange>");
    refuses("a.osm", "not OpenStreetMap's XML");
}

static void xml_is_read_as_editors_write_it(void **state)
{
    (void)state;
    const char *ring = "<nd ref='-1'/><nd ref='-2'/><nd ref='-3'/><nd ref='-1'/>";
    // The comment is longer than what is read at a time.
    save(
        "in.osm",
        text_of(
            "\xEF\xBB\xBF<osm>\n<node id = '-1' lat='0' lon='0'><tag k='name' v='No'/></node>"
            "<node id='-2' lat='0' lon='0.001'/><node\nid='-3' lat='0.001' lon='0'/><!--%300000s-->"
            "<way id='-1' action='delete'>%s<tag k='highway' v='primary'/></way>"
            "<way id='-2'>%s</way><way id='-3'/>"
            "<way id='-2'>%s<tag k='highway' v='road'/><tag k='name' v='A &amp; \"B\" > "
            "&#67;'/></way>"
            "</osm>",
            "<way", ring, ring, ring));
    run("blocks in.osm");
    assert_string_equal(column("out.gpkg", "streets", "name"), "A & \"B\" > C");
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(tags_give_width_and_access),
                                       USER_TEST(other_files_have_alleys_and_other_words_for_no),
                                       USER_TEST(land_between_the_halves_of_a_road_is_an_island),
                                       USER_TEST(a_median_stays_one_when_its_streets_are_edited),
                                       USER_TEST(land_inside_a_roundabout_is_an_island),
                                       USER_TEST(every_form_gives_the_same_blocks),
                                       USER_TEST(damaged_files_are_refused),
                                       USER_TEST(xml_is_read_as_editors_write_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
