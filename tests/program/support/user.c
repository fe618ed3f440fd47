#include "user.h"

#include <arpa/inet.h>
#include <cpl_string.h>
#include <fcntl.h>
#include <gdal.h>
#include <gdal_utils.h>
#include <jansson.h>
#include <math.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>
#include <signal.h>
#include <sqlite3.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static char *folder;
static char **texts;

static const char *keep(const char *text)
{
    texts = CSLAddString(texts, text);
    return texts[CSLCount(texts) - 1];
}

int enter_folder(void **state)
{
    (void)state;
    if (GDALGetDriverCount() == 0) GDALAllRegister();
    setenv("LSAN_OPTIONS",
           "print_suppressions=0:suppressions='" SOURCE_FOLDER "/tests/program/support/leaks.txt'",
           1);
    folder = CPLStrdup(text_of("%s/allot-test-XXXXXX", CPLGetConfigOption("TMPDIR", "/tmp")));
    return !mkdtemp(folder) || chdir(folder) != 0;
}

int leave_folder(void **state)
{
    (void)state;
    int failed = chdir("/") != 0 || VSIRmdirRecursive(folder) != 0;
    CPLFree(folder);
    CSLDestroy(texts);
    texts = NULL;
    return failed;
}

const char *text_of(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = NULL;
    CPLVASPrintf(&text, format, arguments);
    va_end(arguments);
    const char *kept = keep(text);
    CPLFree(text);
    return kept;
}

void save_bytes(const char *path, const void *bytes, size_t count)
{
    VSILFILE *file = VSIFOpenL(path, "wb");
    assert_non_null(file);
    assert_int_equal(VSIFWriteL(bytes, 1, count, file), count);
    assert_int_equal(VSIFCloseL(file), 0);
}

void save(const char *path, const char *text)
{
    save_bytes(path, text, strlen(text));
}

const char *load(const char *path)
{
    GByte *bytes = NULL;
    assert_true(VSIIngestFile(NULL, path, &bytes, NULL, -1));
    const char *kept = keep((char *)bytes);
    VSIFree(bytes);
    return kept;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

const char *listing(void)
{
    char **names = VSIReadDir(".");
    qsort(names, (size_t)CSLCount(names), sizeof(char *), by_name);
    const char *all = "";
    for (char **name = names; *name; name++)
        if (!strstr(" . .. .in .out .err ", text_of(" %s ", *name)))
            all = text_of("%s%s%s", all, *all ? " " : "", *name);
    CSLDestroy(names);
    return all;
}

pid_t start(const char *arguments, long size_limit)
{
    char **words = CSLInsertString(CSLTokenizeString(arguments), 0, PROGRAM);
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        dup2(open(access(".in", F_OK) == 0 ? ".in" : "/dev/null", O_RDONLY), STDIN_FILENO);
        dup2(open(".out", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
        dup2(open(".err", O_WRONLY | O_CREAT | O_TRUNC, 0600), STDERR_FILENO);
        (void)signal(SIGINT, SIG_DFL);
        struct rlimit limit = {(rlim_t)size_limit, (rlim_t)size_limit};
        if (size_limit) setrlimit(RLIMIT_FSIZE, &limit);
        execv(PROGRAM, words);
        _exit(127);
    }
    CSLDestroy(words);
    return child;
}

int finish(pid_t child)
{
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void fails(int status, const char *arguments, const char *message)
{
    int found = finish(start(arguments, 0));
    const char *errors = load(".err");
    if (found != status || !strstr(errors, message) || strstr(errors, "Sanitizer") ||
        strstr(errors, "runtime error"))
        fail_msg("allot %s\ngave %d and: %s\nnot %d and: %s", arguments, found, errors, status,
                 message);
}

void succeeds(const char *arguments)
{
    fails(0, arguments, "");
}

int64_t figure(const char *name)
{
    json_t *summary = json_loads(load(".out"), 0, NULL), *value = json_object_get(summary, name);
    if (!json_is_integer(value)) fail_msg("no %s in %s", name, load(".out"));
    int64_t number = json_integer_value(value);
    json_decref(summary);
    return number;
}

int listen_on_loopback(int *port)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(bind(listener, (struct sockaddr *)&address, size), 0);
    assert_int_equal(listen(listener, 16), 0);
    assert_int_equal(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    // So that a run which does call soon gives up, and is found out.
    assert_int_equal(setenv("GDAL_HTTP_TIMEOUT", "1", 1) | setenv("no_proxy", "127.0.0.1", 1), 0);
    *port = ntohs(address.sin_port);
    return listener;
}

void assert_has(const char *text, const char *part)
{
    if (!strstr(text, part)) fail_msg("\"%s\" is not in: %.2000s", part, text);
}

void assert_near(double value, double wanted, double tolerance)
{
    if (!(fabs(value - wanted) <= tolerance)) fail_msg("%.12g is not %.12g", value, wanted);
}

static OGRLayerH open_layer(const char *path, const char *name, GDALDatasetH *dataset)
{
    *dataset = GDALOpenEx(path, GDAL_OF_VECTOR, NULL, NULL, NULL);
    if (!*dataset) fail_msg("%s does not open", path);
    OGRLayerH layer =
        name ? GDALDatasetGetLayerByName(*dataset, name) : GDALDatasetGetLayer(*dataset, 0);
    if (!layer) fail_msg("%s has no layer %s", path, name ? name : "");
    return layer;
}

void convert(const char *from, const char *to, const char *options)
{
    GDALDatasetH source;
    open_layer(from, NULL, &source);
    char **words = CSLTokenizeString(options);
    GDALVectorTranslateOptions *parsed = GDALVectorTranslateOptionsNew(words, NULL);
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDatasetH result = GDALVectorTranslate(to, NULL, 1, &source, parsed, NULL);
    CPLPopErrorHandler();
    assert_non_null(result);
    GDALClose(result);
    GDALClose(source);
    GDALVectorTranslateOptionsFree(parsed);
    CSLDestroy(words);
}

void zip(const char *archive, const char *prefix, const char *path)
{
    char **names = VSIReadDir(path);
    for (int i = 0; names ? names[i] != NULL : i == 0; i++) {
        if (names && *names[i] == '.') continue;
        const char *file = names ? text_of("%s/%s", path, names[i]) : path;
        const char *name = names ? names[i] : path;
        assert_int_equal(CPLCopyFile(text_of("/vsizip/%s/%s%s", archive, prefix, name), file), 0);
    }
    CSLDestroy(names);
}

// With no field, the geometry.
static void append_value(sqlite3_str *all, OGRFeatureH feature, const char *field)
{
    char *wkt = NULL;
    int index = field ? OGR_F_GetFieldIndex(feature, field) : 0;
    if (index < 0) fail_msg("there is no field %s", field);
    if (!field) OGR_G_ExportToWkt(OGR_F_GetGeometryRef(feature), &wkt);
    bool null = field && !OGR_F_IsFieldSetAndNotNull(feature, index);
    sqlite3_str_appendf(all, "|%s",
                        wkt    ? wkt
                        : null ? "NULL"
                               : OGR_F_GetFieldAsString(feature, index));
    CPLFree(wkt);
}

const char *column(const char *path, const char *layer, const char *field)
{
    GDALDatasetH dataset;
    OGRLayerH from = open_layer(path, layer, &dataset);
    sqlite3_str *all = sqlite3_str_new(NULL);
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(from)); OGR_F_Destroy(feature))
        append_value(all, feature, field);
    GDALClose(dataset);
    char *text = sqlite3_str_finish(all);
    const char *kept = keep(text ? text + 1 : "");
    sqlite3_free(text);
    return kept;
}

const char *shapes_of(const char *path, const char *layer)
{
    return column(path, layer, NULL);
}

const char *type_of(const char *path, const char *layer, const char *field)
{
    GDALDatasetH dataset;
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(open_layer(path, layer, &dataset));
    int index = OGR_FD_GetFieldIndex(fields, field);
    OGRFieldDefnH found = index < 0 ? NULL : OGR_FD_GetFieldDefn(fields, index);
    const char *name = !found ? "none"
                       : OGR_Fld_GetSubType(found) == OFSTBoolean
                           ? "Boolean"
                           : OGR_GetFieldTypeName(OGR_Fld_GetType(found));
    GDALClose(dataset);
    return name;
}

const char *system_of(const char *path)
{
    GDALDatasetH dataset;
    OGRSpatialReferenceH system = OGR_L_GetSpatialRef(open_layer(path, NULL, &dataset));
    const char *name = keep(system ? OSRGetName(system) : "none");
    GDALClose(dataset);
    return name;
}

double area_of(const char *path, const char *layer)
{
    GDALDatasetH dataset;
    OGRLayerH from = open_layer(path, layer, &dataset);
    double area = 0;
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(from)); OGR_F_Destroy(feature)) {
        assert_true(OGR_G_IsValid(OGR_F_GetGeometryRef(feature)));
        area += OGR_G_Area(OGR_F_GetGeometryRef(feature));
    }
    GDALClose(dataset);
    return area;
}

const char *sql(const char *path, const char *statement)
{
    GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
    assert_non_null(dataset);
    CPLErrorReset();
    OGRLayerH rows = GDALDatasetExecuteSQL(dataset, statement, NULL, NULL);
    assert_int_not_equal(CPLGetLastErrorType(), CE_Failure);
    const char *answer = "";
    for (OGRFeatureH row; rows && (row = OGR_L_GetNextFeature(rows)); OGR_F_Destroy(row))
        answer = keep(OGR_F_GetFieldAsString(row, 0));
    GDALDatasetReleaseResultSet(dataset, rows);
    GDALClose(dataset);
    return answer;
}

void save_streets(const char *path)
{
    save(path, "WKT,name\n"
               "\"LINESTRING (500000 5800000,500200 5800000)\",South\n"
               "\"LINESTRING (500000 5800060,500200 5800060)\",North\n"
               "\"LINESTRING (500000 5800000,500000 5800060)\",West\n"
               "\"LINESTRING (500100 5800000,500100 5800060)\",Middle\n"
               "\"LINESTRING (500200 5800000,500200 5800060)\",East\n");
}

void save_placed_streets(const char *path)
{
    save_streets("/vsimem/streets.csv");
    convert("/vsimem/streets.csv", path,
            "-a_srs EPSG:32633 -select name -nlt LINESTRING -nln roads");
    VSIUnlink("/vsimem/streets.csv");
}
