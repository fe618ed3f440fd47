// The planner knows which rules it could not keep. The city is checked as well, since its lots are
// cut again, among whatever the user has locked; so what is reported is true of the file.
#include "plan/report.h"

#include "allot_io_check.h"
#include "base/job.h"
#include "base/units.h"
#include "project/terrain.h"
#include "town/town.h"

#include <string.h>

enum { NAME_ROOM = 32 };

typedef struct {
    allot_io *io;
    const alt_io_plan_report *report;
    allot_plat *plat;
    allot_check *check;
    ALT_LIST(allot_breach) breaches; // On the heap.
} reporter;

static bool is_found(const allot_check *check, const char *name)
{
    const allot_rule *rule;
    for (int32_t i = 0; (rule = allot_check_rule(check, i)); i++)
        if (strcmp(rule->name, name) == 0) return rule->breaches > 0;
    return false;
}

static allot_status list_breaches(reporter *r)
{
    const allot_scheme *scheme = r->report->scheme;
    for (int64_t i = 0; i < allot_check_count(r->check); i++)
        ALT_NEED(ALT_PUSH(ALT_HEAP, r->breaches, *allot_check_breach(r->check, i)));
    for (int32_t i = 0; i < scheme->breach_count; i++) {
        allot_breach breach = *scheme->breaches[i];
        if (is_found(r->check, breach.rule)) continue;
        // The scheme's own numbers mean nothing in the city.
        if (breach.id != 0)
            breach.id = allot_city_nearest(r->report->city, breach.layer, breach.place, 1, NULL);
        ALT_NEED(ALT_PUSH(ALT_HEAP, r->breaches, breach));
    }
    return ALLOT_OK;
}

static const char *name_of(const reporter *r, char name[NAME_ROOM])
{
    if (!r->report->number) return "the plan";
    (void)snprintf(name, NAME_ROOM, "plan %d", r->report->number);
    return name;
}

static void note_breach(const reporter *r, const allot_breach *breach)
{
    allot_io_breach_words words;
    allot_io_describe_breach(breach, allot_context_units(r->io->context), &words);
    char place[ALT_IO_PLACE_ROOM], name[NAME_ROOM];
    alt_io_notice(r->io, "%s does not keep %s at %s: %s", name_of(r, name), breach->rule,
                  alt_io_place_text(r->io, breach->place, place), words.sentence);
}

// Land beyond an exclusion, say. A piece smaller than a few lots is not worth a street.
static void note_unreached(const reporter *r)
{
    const allot_yield *yield = allot_plat_yield(r->plat);
    for (int64_t i = 0; i < allot_plat_count(r->plat); i++) {
        const allot_parcel *parcel = allot_plat_parcel(r->plat, i);
        if (!parcel || parcel->use != ALLOT_USE_REMAINDER || parcel->frontage > 0 ||
            parcel->area < 4 * yield->lot_area_mean)
            continue;
        char place[ALT_IO_PLACE_ROOM], name[NAME_ROOM];
        alt_io_notice(r->io,
                      "no street of %s reaches %s of land at %s; give it a way in with "
                      "--entrances or --streets",
                      name_of(r, name), ALT_SHOWN(r->io->context, parcel->area, "m2"),
                      alt_io_place_text(r->io, parcel->outline.points[0], place));
    }
}

static allot_status record_setbacks(const allot_params *params, allot_io_writer *writer)
{
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_MASSING); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_MASSING, i)->name;
        const char *value = allot_params_get(params, name);
        if (value)
            ALT_TRY(allot_io_writer_record(writer, alt_io_setting_key(ALLOT_SCOPE_MASSING, name),
                                           value));
    }
    return ALLOT_OK;
}

// Writing a city works out its streets' grades, which the summary has even if nothing is written.
static allot_status grade_only(const reporter *r)
{
    alt_io_rows rows = {.city = r->report->city};
    allot_status status = alt_io_rows_grade(r->io, &rows);
    alt_io_rows_free(&rows);
    return status;
}

static allot_status check_and_write(reporter *r, allot_io_writer *writer)
{
    allot_context *context = r->io->context;
    const allot_city *city = r->report->city;
    allot_check_options options = {sizeof options, .ground = allot_city_terrain(city).ground};
    ALT_TRY(allot_city_plat(context, city, &r->plat));
    ALT_TRY(allot_plat_check(context, r->plat, &options, &r->check));
    ALT_TRY(list_breaches(r));
    for (int32_t i = 0; i < r->breaches.count; i++) note_breach(r, &r->breaches.items[i]);
    note_unreached(r);
    if (!writer) return grade_only(r);
    allot_io_table *table = NULL;
    ALT_TRY(record_setbacks(r->report->setbacks, writer));
    if (r->breaches.count > 0) ALT_TRY(allot_io_declare_breaches(writer, &table));
    ALT_TRY(allot_io_city_write(writer, city));
    for (int32_t i = 0; i < r->breaches.count; i++)
        ALT_TRY(allot_io_add_breach(table, &r->breaches.items[i]));
    return ALLOT_OK;
}

allot_status alt_io_plan_write(allot_io *io, const alt_io_plan_report *report,
                               allot_io_writer *writer, allot_yield *yield, int64_t *breach_count)
{
    reporter r = {io, .report = report};
    allot_status status = check_and_write(&r, writer);
    if (status == ALLOT_OK) *yield = *allot_plat_yield(r.plat);
    *breach_count = r.breaches.count;
    free(r.breaches.items);
    allot_check_free(r.check);
    allot_plat_free(r.plat);
    return status;
}
