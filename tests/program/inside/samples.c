#include "inside/samples.h"

#include "routes.h"

#include <string.h>

const char sample_streets[] = "WKT,name,width\n"
                              "\"LINESTRING (0 0,140 0)\",South,12\n"
                              "\"LINESTRING (0 50,70 55,140 50)\",North,\n"
                              "\"LINESTRING (0 0,0 50)\",West,8\n"
                              "\"LINESTRING (70 0,70 55)\",Middle,6\n"
                              "\"LINESTRING (140 0,140 50)\",East,10\n";
const char sample_blocks[] = "WKT,street_widths,owner\n"
                             "\"POLYGON ((0 0,60 0,60 40,0 40,0 0))\",\"10,0,8,8\",Ada\n"
                             "\"POLYGON ((70 0,120 0,100 45,70 0))\",,Bo\n";
const char sample_site[] = "WKT\n\"POLYGON ((-10 -10,150 -10,140 80,-10 70,-10 -10))\"\n";
const char sample_pond[] = "WKT,resource,area_max,storeys\n"
                           "\"POLYGON ((20 15,50 15,45 35,25 35,20 15))\",water,500,2\n";
const char sample_map[] = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 70\n400 600\n";

#define EDIT(op, members) "/api/edit", "\"op\":\"" op "\"" members
// Each takes the place of the last, and none is saved.
#define TRIAL(op, members) EDIT(op, members ",\"gesture\":7,\"preview\":true")
#define MOVE(kind, members) EDIT("layout", ",\"move\":{\"kind\":\"" kind "\"" members "}")
#define EXPORT(format, members) "/api/export", "\"format\":\"" format "\"" members
#define MOTION ",\"centre\":[70,25],\"degrees\":5,\"scale\":1"

const sample_request sample_requests[] = {
    {"/api/program", ""},
    {"/api/state", "\"bounds\":true"},
    {"/api/view", "\"window\":[0,0,200,100]"},
    {"/api/inspect", "\"blocks\":[1,2],\"parcel\":1,\"street\":1,\"strips\":true"},
    {"/api/inspect", "\"streets\":[1,3],\"node\":1"},
    {"/api/street", "\"street\":1"},
    {"/api/places", "\"points\":[0,0,70,55]"},
    {"/api/assumed", ""},
    {"/api/typed", "\"name\":\"area_max\",\"text\":\"0.25ac\""},
    {"/api/measure", "\"unit\":\"direction\",\"text\":\"N 45 30 E\""},
    {TRIAL("round", ",\"street\":3,\"at\":[0,0],\"radius\":8")},
    {TRIAL("radius", ",\"street\":3,\"radius\":-90")},
    {TRIAL("length", ",\"street\":3,\"node\":1,\"length\":55")},
    {TRIAL("placeNode", ",\"node\":1,\"axis\":0,\"text\":\"-10ft\"")},
    {EDIT("abandon", ",\"gesture\":7")},
    {EDIT("field", ",\"layer\":\"parcels\",\"id\":1,\"field\":\"name\",\"value\":\"Mill\"")},
    {EDIT("lock", ",\"layer\":\"parcels\",\"ids\":[2],\"locked\":true")},
    {EDIT("mergeLots", ",\"parcels\":[1,2,3]")},
    {EDIT("undo", "")},
    {EDIT("moveNode", ",\"node\":1,\"to\":[-5,-5],\"gesture\":1,\"preview\":true")},
    {EDIT("abandon", ",\"gesture\":1")},
    {EDIT("moveNode", ",\"node\":1,\"to\":[-4,-3]")},
    {EDIT("undo", "")},
    {EDIT("redo", "")},
    {EDIT("bend", ",\"street\":5,\"points\":[150,15,150,35],\"curved\":true")},
    {EDIT("width", ",\"streets\":[3],\"width\":14")},
    {EDIT("access", ",\"streets\":[3],\"access\":false")},
    {EDIT("addNode", ",\"street\":4,\"at\":[70,20]")},
    {EDIT("addStreet", ",\"points\":[140,0,170,0,180,20],\"width\":6")},
    {EDIT("moveNode", ",\"node\":2,\"to\":[70,40],\"ontoStreet\":4")},
    {EDIT("undo", "")},
    {EDIT("params", ",\"blocks\":[1],\"values\":{\"style\":\"offset\",\"area_max\":\"700\"}")},
    {EDIT("keep", ",\"blocks\":[1]")},
    {EDIT("preset", ",\"name\":\"suburb\"")},
    {EDIT("transform", ",\"all\":true,\"shift\":[3,0]" MOTION)},
    {EDIT("recut", "")},
    {EDIT("copy", ",\"blocks\":[1],\"shift\":[0,-100]" MOTION)},
    {EDIT("delete", ",\"streets\":[3],\"nodes\":[],\"blocks\":[]")},
    {EDIT("forget", ",\"id\":1")},
    {EDIT("save", "")},
    {"/api/model", "\"window\":[0,-20,200,100],\"params\":{\"trees\":\"0\"}"},
    {EXPORT(".csv", ",\"layer\":\"blocks\"")},
    {EXPORT(".svg", ",\"color\":\"area\"")},
    {EXPORT(".obj.zip", "")},
    {EDIT("site", ",\"site\":{\"land\":[[[0,100,120,100,120,180,0,170]]],\"noStreet\":[],"
                  "\"streets\":[{\"width\":8,\"points\":[0,100,120,100]}],"
                  "\"params\":{\"area_min\":\"1500\"}}")},
    {MOVE("step", "")},
    {"/api/candidates", "\"plot\":2,\"again\":true"},
    {MOVE("choose", ",\"plot\":2,\"index\":1,\"again\":true")},
    {MOVE("generate", "")},
    {MOVE("park", ",\"plot\":5,\"park\":true")},
    {MOVE("addStreet", ",\"points\":[60,100,60,175]")},
    {MOVE("removeStreet", ",\"at\":[60,140]")},
    {MOVE("unsplit", ",\"plot\":2")},
    {EXPORT(".dxf", ",\"layout\":true")},
    {EDIT("endLayout", "")},
    {EDIT("undo", "")},
    {EDIT("divide", "")},
    {"/api/open", "\"format\":\".csv\",\"site\":true"},
    {"/api/open", "\"format\":\".csv\",\"parcels\":true"},
    {EDIT("splitLots", ",\"parcels\":[1],\"points\":[30,-20,30,90]")},
    {"/api/lots", "\"parcels\":[1]"},
    {EDIT("moveLotLine", ",\"parcel\":1,\"near\":[30,30],\"to\":[35,30]")},
    {EDIT("moveLotCorner", ",\"parcel\":1,\"near\":[35,-10],\"to\":[40,-10]")},
    {EDIT("slideLotLine", ",\"parcel\":1,\"near\":[38,30],\"area\":9000")},
    {EDIT("renumber", "")},
    {EDIT("lotUse", ",\"parcels\":[1],\"use\":\"park\"")},
    {"/api/open", "\"format\":\".csv\",\"site\":false"},
    {EDIT("reshape", ",\"block\":1,\"rings\":[[0,-100,50,-100,50,-60,0,-60]]")},
    {"/api/look", "\"format\":\".csv\""},
    {"/api/underlay",
     "\"format\":\".csv\",\"name\":\"a\",\"view\":[0,0,90,90],\"crs\":\"EPSG:32635\""},
    {"/api/reference", "\"id\":1,\"from\":[0,0,10,0],\"to\":[1,1,11,1]"},
    {"/api/reference", "\"id\":1,\"shown\":false,\"opacity\":0.5"},
    {"/api/points", "\"id\":1,\"pixel\":1,\"window\":[0,0,200,100]"},
    {"/api/example", ""},
    {EDIT("drawSite", ",\"rings\":[[70,0,150,0,150,50,70,50]]")},
    {EDIT("entrances", ",\"points\":[70,25]")},
    {EDIT("reserveLand", ",\"rings\":[[140,0,150,0,150,8]],\"exclude\":true")},
    {EDIT("reserveLand", ",\"rings\":[[135,50,150,50,150,40]]")},
    {EDIT("releaseLand", ",\"id\":1,\"exclude\":true")},
    {"/api/standardFile", "\"name\":\"ours\""},
    {"/api/standard", "\"name\":\"\",\"preset\":\"example-feet\""},
    {"/api/standard", "\"name\":\"\",\"values\":{\"area_min\":\"700\",\"effort\":\"0.01\"}"},
    {"/api/plan", ""},
    {EDIT("takePlan", ",\"index\":0")},
    {"/api/yield", ""},
    {EDIT("endPlan", "")},
    {EDIT("resetWidth", ",\"streets\":[1]")},
    {"/api/setting", "\"key\":\"massing\",\"value\":{\"storeys\":\"3\"}"},
    {"/api/save-as", "\"name\":\"copy\",\"replace\":true"},
    {"/api/new", ""},
    {"/api/locate", "\"longitude\":27,\"latitude\":60"},
    {"/api/tiles", "\"window\":[0,0,9,9],\"pixel\":1,\"deepest\":19"},
    {"/api/towns", ""},
    {"/api/saved", "\"name\":\"copy.gpkg\""}};
const int sample_request_count = sizeof sample_requests / sizeof *sample_requests;

const char *sample_upload(const char *route)
{
    if (strcmp(route, "/api/standardFile") == 0) return "{\"area_min\":650}";
    return editor_find_route(route)->uploads ? sample_site : NULL;
}
