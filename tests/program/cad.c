// The CAD drawing: its arcs, and that GDAL and ezdxf read it.
#include "base/random.h"
#include "sheet/linework.h"
#include "support/sheet_town.h"

#include <gdal.h>
#include <ogr_api.h>

static double radius_of(const alt_io_curve *c, int32_t i)
{
    alt_vec next = c->points.items[(i + 1) % c->points.count];
    return alt_distance(c->points.items[i], next) / 2 / sin(2 * atan(c->bulges.items[i]));
}

static alt_io_curve traced(alt_arena *arena, const alt_vec *points, int32_t count)
{
    allot_io_feature shape = {.outline = {points, &count, 1}};
    alt_io_linework work;
    alt_io_curve curve = {0};
    assert_int_equal(alt_io_linework_make(arena, &(alt_io_features){&shape, 1, 1}, true, &work),
                     ALLOT_OK);
    assert_int_equal(alt_io_trace_rings(arena, &work, &shape.outline, &curve), ALLOT_OK);
    return curve;
}

// A square of 300 m with one corner rounded, in pieces whose ends are on the arc or whose sides
// touch it. However it is placed and whichever way it runs, that one arc comes back.
static void a_rounded_corner_comes_back_as_its_arc(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 200; seed++) {
        bool touching = seed % 2, backwards = seed % 4 > 1;
        double turn = 4 * alt_random_signed(seed, 0), radius = 12 + 5 * alt_random_signed(seed, 1);
        int32_t steps = touching ? 3 + (int32_t)(seed % 7) : 5 + (int32_t)(seed % 11), count = 0;
        double step = M_PI / 2 / steps, reach = touching ? radius / cos(step / 2) : radius;
        alt_vec own[32] = {{-300, 0}, {-300, -300}, {0, -300}}, points[32];
        for (count = 3; count < 3 + steps + !touching; count++) {
            double angle = (count - 3 + 0.5 * touching) * step;
            own[count] = (alt_vec){reach * cos(angle) - radius, reach * sin(angle) - radius};
        }
        alt_frame frame = {{EAST, NORTH}, {cos(turn), sin(turn)}};
        for (int32_t i = 0; i < count; i++)
            points[backwards ? count - 1 - i : i] =
                alt_from_frame(frame, own[(i + (int32_t)(seed % 13)) % count]);
        alt_arena arena = {0};
        alt_io_curve curve = traced(&arena, points, count);
        assert_int_equal(curve.points.count, 5);
        int arcs = 0;
        for (int32_t i = 0; i < 5; i++) {
            if (curve.bulges.items[i] == 0) continue;
            arcs++;
            assert_near(radius_of(&curve, i), backwards ? -radius : radius, 1e-4);
            assert_near(fabs(curve.bulges.items[i]), tan(M_PI / 8), 1e-5);
        }
        assert_int_equal(arcs, 1);
        alt_arena_free(&arena);
    }
}

// Their corners lie on circles too.
static void plain_polygons_stay_straight(void **state)
{
    (void)state;
    for (int32_t sides = 3; sides <= 24; sides++) {
        alt_vec points[24];
        double radius = sides <= 10 ? 8 : 200;
        for (int32_t i = 0; i < sides; i++)
            points[i] =
                (alt_vec){radius * cos(2 * M_PI * i / sides), radius * sin(2 * M_PI * i / sides)};
        alt_arena arena = {0};
        alt_io_curve curve = traced(&arena, points, sides);
        assert_int_equal(curve.points.count, sides);
        for (int32_t i = 0; i < sides; i++) assert_true(curve.bulges.items[i] == 0);
        alt_arena_free(&arena);
    }
}

// GDAL reads the lots in the file's order. `unit` is the metres in one of the drawing's.
static void assert_lots_match(const char *drawing, const char *town, double unit)
{
    GDALDatasetH cad = GDALOpenEx(drawing, GDAL_OF_VECTOR, NULL, NULL, NULL);
    GDALDatasetH file = GDALOpenEx(town, GDAL_OF_VECTOR, NULL, NULL, NULL);
    OGRLayerH entities = GDALDatasetGetLayer(cad, 0),
              lots = GDALDatasetGetLayerByName(file, "parcels");
    OGR_L_SetAttributeFilter(entities, "Layer = 'LOTS'");
    assert_true(OGR_L_GetFeatureCount(lots, TRUE) > 1);
    for (OGRFeatureH lot; (lot = OGR_L_GetNextFeature(lots)); OGR_F_Destroy(lot)) {
        OGRFeatureH entity = OGR_L_GetNextFeature(entities);
        assert_non_null(entity);
        OGRGeometryH line = OGR_F_GetGeometryRef(entity), shape = OGR_F_GetGeometryRef(lot);
        // GDAL works the ends of an arc out afresh, so a ring closes only to within rounding.
        int last = OGR_G_GetPointCount(line) - 1;
        double x = OGR_G_GetX(line, 0), y = OGR_G_GetY(line, 0);
        assert_true(hypot(OGR_G_GetX(line, last) - x, OGR_G_GetY(line, last) - y) < 1e-6);
        OGR_G_SetPoint_2D(line, last, x, y);
        OGRGeometryH drawn = OGR_G_ForceToPolygon(OGR_G_Clone(line));
        assert_near(OGR_G_Area(drawn) * unit * unit / OGR_G_Area(shape), 1, 0.006);
        OGREnvelope a, b;
        OGR_G_GetEnvelope(drawn, &a);
        OGR_G_GetEnvelope(shape, &b);
        assert_near(a.MinX * unit, b.MinX, 0.35);
        assert_near(a.MaxY * unit, b.MaxY, 0.35);
        OGR_G_DestroyGeometry(drawn);
        OGR_F_Destroy(entity);
    }
    assert_null(OGR_L_GetNextFeature(entities));
    GDALClose(cad);
    GDALClose(file);
}

static void gdal_reads_the_lots_the_layers_and_the_names(void **state)
{
    (void)state;
    static const char *const layers[] = {"RIGHTS-OF-WAY",     "CENTRE-LINES", "SETBACKS",
                                         "TEXT-LOT-NUMBERS",  "TEXT-AREAS",   "TEXT-LENGTHS",
                                         "TEXT-STREET-WIDTHS"};
    make_sheet_town("Οδός 中山 %%c \\P^J", "");
    runs("render town.gpkg --labels -o a.dxf");
    assert_lots_match("a.dxf", "town.gpkg", 1);
    const char *all = column("a.dxf", NULL, "Layer");
    for (size_t i = 0; i < sizeof layers / sizeof *layers; i++) assert_has(all, layers[i]);
    assert_has(column("a.dxf", NULL, "Text"), "|Οδός 中山 %%c \\P^J|");
    assert_has(load("a.dxf"), "$INSUNITS\n70\n6\n");
    runs("render town.gpkg -o bare.dxf");
    assert_null(strstr(column("bare.dxf", NULL, "Layer"), "TEXT"));
}

static void a_drawing_comes_back_in_its_own_unit_and_place(void **state)
{
    (void)state;
    save("in.csv", "WKT\n\"POLYGON ((5000 7000,5200 7000,5200 7120,5000 7120,5000 7000))\"\n");
    runs("subdivide in.csv --drawing-unit ft --lots 2 -o two.gpkg");
    runs("render two.gpkg --labels --units ft -o a.dxf");
    assert_has(load("a.dxf"), "$INSUNITS\n70\n2\n");
    assert_lots_match("a.dxf", "two.gpkg", 0.3048);
    assert_has(column("a.dxf", NULL, "Text"), "12,000 ft²");
}

// A street 10 m wide crosses a site of 100 by 80 m.
static void a_right_of_way_is_closed_across_its_entrances(void **state)
{
    (void)state;
    save("street.csv", "WKT,width\n\"LINESTRING (1000 1040,1100 1040)\",10\n");
    save("site.csv", "WKT\n\"POLYGON ((1000 1000,1100 1000,1100 1080,1000 1080,1000 1000))\"\n");
    runs("subdivide street.csv --crs local --boundary site.csv -o town.gpkg");
    runs("render town.gpkg -o a.dxf");
    GDALDatasetH cad = GDALOpenEx("a.dxf", GDAL_OF_VECTOR, NULL, NULL, NULL);
    OGRLayerH entities = GDALDatasetGetLayer(cad, 0);
    OGR_L_SetAttributeFilter(entities, "Layer IN ('RIGHTS-OF-WAY', 'BOUNDARY')");
    for (int i = 0; i < 2; i++) {
        OGRFeatureH entity = OGR_L_GetNextFeature(entities);
        assert_non_null(entity);
        assert_true(OGR_G_IsRing(OGR_F_GetGeometryRef(entity)));
        assert_near(OGR_G_Area(OGR_F_GetGeometryRef(entity)), i == 0 ? 1000 : 8000, 1e-6);
        OGR_F_Destroy(entity);
    }
    assert_null(OGR_L_GetNextFeature(entities));
    GDALClose(cad);
}

static void ezdxf_finds_no_fault_and_the_true_radii(void **state)
{
    (void)state;
    if (!has_tool(
            "/usr/bin/python3 -c 'import importlib.util as u; assert u.find_spec(\"ezdxf\")'"))
        skip();
    make_sheet_town("Elm Walk", "");
    runs("render town.gpkg --labels -o a.dxf");
    runs("subdivide town.gpkg -o plain.dxf");
    save("judge.py",
         "import ezdxf\n"
         "for name in 'plain.dxf', 'a.dxf':\n"
         "    drawing = ezdxf.readfile(name)\n"
         "    audit = drawing.audit()\n"
         "    assert not audit.errors and not audit.fixes, (audit.errors, audit.fixes)\n"
         "    assert all(e.dxf.layer in drawing.layers for e in drawing.modelspace())\n"
         "for layer in 'LOTS', 'RIGHTS-OF-WAY', 'CENTRE-LINES', 'SETBACKS':\n"
         "    lines = drawing.modelspace().query(f'LWPOLYLINE[layer==\"{layer}\"]')\n"
         "    assert layer == 'CENTRE-LINES' or all(line.closed for line in lines)\n"
         "    arcs = [e for line in lines for e in line.virtual_entities() if e.dxftype() == "
         "'ARC']\n"
         "    print(layer, sorted({round(arc.dxf.radius, 1) for arc in arcs}))\n");
    const char *said = output_of("/usr/bin/python3 judge.py");
    assert_has(said, "RIGHTS-OF-WAY [15.0, 33.0]");
    assert_has(said, "CENTRE-LINES [40.0]");
    assert_has(said, "15.0, 33.0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_rounded_corner_comes_back_as_its_arc),
                                       cmocka_unit_test(plain_polygons_stay_straight),
                                       USER_TEST(gdal_reads_the_lots_the_layers_and_the_names),
                                       USER_TEST(a_drawing_comes_back_in_its_own_unit_and_place),
                                       USER_TEST(a_right_of_way_is_closed_across_its_entrances),
                                       USER_TEST(ezdxf_finds_no_fault_and_the_true_radii)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
