#include "steps.h"

#include "osm/context.h"
#include "town/town.h"

#include <stdio.h>
#include <string.h>

const char *alt_job_text(const alt_job *job, allot_option option)
{
    return alt_request_setting(job->request, option)->joined;
}

bool alt_job_has(const alt_job *job, allot_option option)
{
    return alt_job_text(job, option) != NULL;
}

double alt_job_number(const alt_job *job, allot_option option)
{
    return alt_request_setting(job->request, option)->numbers.x;
}

void alt_job_stage(alt_job *job, const char *name)
{
    alt_summary_stage(job->summary, name);
}

void alt_job_note_unused(const alt_job *job, allot_option option, const char *when)
{
    const alt_setting *setting = alt_request_setting(job->request, option);
    char flag[ALT_FLAG_ROOM];
    if (setting->text)
        alt_io_notice_code(job->io, ALLOT_NOTE_NOT_USED, "%s is not used %s",
                           alt_flag_of(setting->row, flag), when);
}

void alt_job_note_unused_keys(const alt_job *job)
{
    const allot_command_info *command = allot_command_at(job->request->command);
    char list[sizeof(alt_error)] = "";
    for (allot_scope scope = 0; (int)scope < ALT_SCOPES; scope++) {
        for (int32_t i = 0; i < allot_param_count(scope); i++) {
            const char *name = allot_param_at(scope, i)->name;
            size_t used = strlen(list);
            if (allot_params_get(job->params[scope], name) &&
                !allot_command_param(job->request->command, scope, name) &&
                !allot_param_find(ALLOT_SCOPE_MASSING, name))
                (void)snprintf(list + used, sizeof list - used, "%s%s", used ? ", " : "", name);
        }
    }
    if (*list)
        alt_io_notice_code(job->io, ALLOT_NOTE_NOT_USED, "%s does not use the preset's %s",
                           command->name, list);
}

const char *alt_job_first_given(const alt_job *job, uint32_t allowed, char room[ALT_FLAG_ROOM])
{
    const allot_request *request = job->request;
    for (int32_t i = 0; i < request->setting_count; i++) {
        const alt_setting *setting = &request->settings[i];
        if (setting->text && !(setting->row->flags & allowed))
            return alt_flag_of(setting->row, room);
    }
    for (allot_scope scope = 0; (int)scope < ALT_SCOPES; scope++)
        for (int32_t i = 0; i < allot_param_count(scope); i++)
            if (allot_params_get(request->params[scope], allot_param_at(scope, i)->name))
                return allot_param_at(scope, i)->name;
    return NULL;
}

// ---- Outputs

allot_status alt_job_open_output(alt_job *job, const char *main_layer)
{
    const char *path = alt_job_text(job, ALLOT_OPTION_OUTPUT);
    allot_io_write_options options = {.size = sizeof options,
                                      .main_layer = main_layer,
                                      .only_layer = alt_job_text(job, ALLOT_OPTION_OUTPUT_LAYER),
                                      .overwrite = alt_job_has(job, ALLOT_OPTION_OVERWRITE)};
    job->writer = job->request->memory.writer;
    return path ? allot_io_writer_new(job->io, path, &options, &job->writer) : ALLOT_OK;
}

allot_status alt_job_open_file(alt_job *job, allot_option option, allot_io_output **out)
{
    *out = NULL;
    if (!alt_job_has(job, option)) return ALLOT_OK;
    return allot_io_output_new(job->io, alt_job_text(job, option),
                               alt_job_has(job, ALLOT_OPTION_OVERWRITE), out);
}

allot_status alt_job_finish_output(alt_job *job)
{
    alt_job_stage(job, "write");
    if (job->town) ALT_TRY(allot_io_town_add_streets(job->town));
    return allot_io_writer_commit(job->writer);
}

// ---- Towns

// 0 if the user leaves it to the file.
static uint32_t stated_shapes(const alt_job *job)
{
    const char *word = alt_job_text(job, ALLOT_OPTION_AS);
    return !word ? 0 : strcmp(word, "land") == 0 ? ALLOT_IO_POLYGON : ALLOT_IO_LINE;
}

allot_io_town_options alt_job_town_options(const alt_job *job)
{
    const char *context = alt_job_text(job, ALLOT_OPTION_CONTEXT);
    if (!context && job->request->command != ALLOT_COMMAND_STREETS) context = "auto";
    return (allot_io_town_options){.size = sizeof(allot_io_town_options),
                                   .layer = alt_job_text(job, ALLOT_OPTION_LAYER),
                                   .shapes = stated_shapes(job),
                                   .width_field = alt_job_text(job, ALLOT_OPTION_WIDTH_FIELD),
                                   .classes = alt_job_text(job, ALLOT_OPTION_CLASSES),
                                   .streets = alt_job_text(job, ALLOT_OPTION_STREETS),
                                   .boundary = alt_job_text(job, ALLOT_OPTION_BOUNDARY),
                                   .exclude = alt_job_text(job, ALLOT_OPTION_EXCLUDE),
                                   .exclude_width = alt_job_number(job, ALLOT_OPTION_EXCLUDE_WIDTH),
                                   .context = context,
                                   .zones = alt_job_text(job, ALLOT_OPTION_ZONES),
                                   .maps =
                                       alt_request_setting(job->request, ALLOT_OPTION_MAP)->list,
                                   .lot_params = job->params[ALLOT_SCOPE_LOTS],
                                   .street_params = job->params[ALLOT_SCOPE_STREETS],
                                   .buildings = alt_job_text(job, ALLOT_OPTION_BUILDINGS),
                                   .zone_table = alt_job_text(job, ALLOT_OPTION_ZONE_TABLE),
                                   .zones_by = alt_job_text(job, ALLOT_OPTION_ZONES_BY),
                                   .parts = alt_job_text(job, ALLOT_OPTION_PARTS),
                                   .parcels = alt_job_has(job, ALLOT_OPTION_PARCELS)};
}

allot_status alt_job_read_town(alt_job *job, uint32_t shapes)
{
    allot_io_town_options options = alt_job_town_options(job);
    if (options.shapes == ALLOT_IO_LINE && options.streets)
        return alt_io_fail_code(
            job->io, ALLOT_CODE_CONFLICT,
            "--streets is for an input of land, and --as says that it is streets");
    if (!options.shapes) options.shapes = shapes;
    options.no_fields = !job->writer || job->request->command == ALLOT_COMMAND_STREETS;
    options.followed = alt_job_has(job, ALLOT_OPTION_PREVIOUS);
    alt_job_stage(job, "read");
    return allot_io_town_read(job->io, alt_job_text(job, ALLOT_OPTION_INPUT), &options, &job->town);
}

// For each of OpenStreetMap's resources, the polygons that have it.
typedef struct {
    int64_t counts[ALT_OSM_RESOURCES];
} resource_tally;

static void tally_resource(resource_tally *tally, const char *resource)
{
    int index = alt_osm_resource_index(resource);
    if (index >= 0) tally->counts[index]++;
}

static void add_resources(alt_job *job, const resource_tally *tally)
{
    for (int i = 0; i < ALT_OSM_RESOURCES; i++)
        if (tally->counts[i] > 0)
            alt_summary_add(job->summary, alt_osm_resource_name(i),
                            (allot_value){ALLOT_TYPE_INTEGER, .integer = tally->counts[i]});
}

static void count_exclusions(alt_job *job, const allot_io_layer *exclusions)
{
    resource_tally tally = {0};
    for (int64_t i = 0; exclusions && i < allot_io_layer_count(exclusions); i++) {
        allot_value resource = allot_io_layer_get(exclusions, i)->values[0];
        if (resource.type == ALLOT_TYPE_TEXT) tally_resource(&tally, resource.text);
    }
    add_resources(job, &tally);
}

allot_status alt_job_load_town(alt_job *job, uint32_t shapes)
{
    ALT_TRY(alt_job_read_town(job, shapes));
    alt_job_stage(job, "blocks");
    ALT_TRY(allot_io_town_make_blocks(job->town));
    ALT_COUNTED(job->summary, streets, allot_io_town_street_count(job->town));
    ALT_COUNTED(job->summary, blocks, allot_blocks_count(allot_io_town_blocks(job->town)));
    count_exclusions(job, job->town->exclusions);
    return allot_io_town_declare(job->town, job->writer);
}

allot_status alt_job_find(alt_job *job, const allot_city *city, allot_layer layer,
                          const int64_t **ids, int64_t *count)
{
    const allot_window *window = job->request->memory.window;
    *count = allot_city_find(city, layer, window, NULL, 0);
    int64_t *found = ALT_NEW(&job->summary->arena, int64_t, *count);
    ALT_NEED(*ids = found);
    (void)allot_city_find(city, layer, window, found, *count);
    return ALLOT_OK;
}

allot_status alt_job_count_city(alt_job *job, const allot_city *city)
{
    const int64_t *ids;
    int64_t count;
    ALT_TRY(alt_job_find(job, city, ALLOT_LAYER_PARCELS, &ids, &count));
    for (int64_t i = 0; i < count; i++)
        alt_summary_tally(job->summary, allot_city_get_parcel(city, ids[i])->parcel);
    ALT_COUNTED(job->summary, streets, allot_city_count(city, ALLOT_LAYER_STREETS));
    ALT_COUNTED(job->summary, blocks, allot_city_count(city, ALLOT_LAYER_BLOCKS));
    resource_tally tally = {0};
    ALT_TRY(alt_job_find(job, city, ALLOT_LAYER_EXCLUSIONS, &ids, &count));
    for (int64_t i = 0; i < count; i++)
        tally_resource(&tally, allot_city_get_land(city, ALLOT_LAYER_EXCLUSIONS, ids[i])->resource);
    add_resources(job, &tally);
    alt_summary_add_tally(job->summary);
    return ALLOT_OK;
}

// ---- Surveys

allot_io_survey_options alt_job_survey_options(const alt_job *job)
{
    return (allot_io_survey_options){.size = sizeof(allot_io_survey_options),
                                     .layer = alt_job_text(job, ALLOT_OPTION_LAYER),
                                     .streets = alt_job_text(job, ALLOT_OPTION_STREETS),
                                     .width_field = alt_job_text(job, ALLOT_OPTION_WIDTH_FIELD),
                                     .classes = alt_job_text(job, ALLOT_OPTION_CLASSES),
                                     .street_width = alt_job_number(job, ALLOT_OPTION_STREET_WIDTH),
                                     .gap = alt_job_number(job, ALLOT_OPTION_GAP),
                                     .smooth = alt_job_number(job, ALLOT_OPTION_SMOOTH)};
}

int32_t alt_measure_count(void)
{
    int32_t count = 0;
    while (allot_measure_name((allot_measure)count)) count++;
    return count;
}

allot_status alt_job_describe(alt_job *job, const allot_survey *survey, int64_t block,
                              const allot_distribution **out)
{
    allot_distribution *all =
        ALT_NEW(&job->summary->arena, allot_distribution, alt_measure_count());
    ALT_NEED(*out = all);
    for (allot_measure m = 0; allot_measure_name(m); m++)
        ALT_TRY(allot_survey_describe(job->context, survey, block, m, &all[m]));
    return ALLOT_OK;
}
