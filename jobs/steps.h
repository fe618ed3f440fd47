// steps.h: a job while it runs, and the steps that commands have in common.
#pragma once
#include "request.h"
#include "summary.h"

#include "base/job.h"

// allot_job_run() frees what a command leaves here.
typedef struct {
    const allot_request *request;
    allot_context *context;
    allot_io *io;
    allot_params *params[ALT_SCOPES]; // The request's, over its preset.
    allot_io_writer *writer;          // NULL if no layers are written.
    allot_io_town *town;
    alt_summary *summary;
} alt_job;

// The option's last value, "" for a switch that is on, or NULL. Of features, all the paths, as
// allot_io_read() takes them.
const char *alt_job_text(const alt_job *job, allot_option option);
bool alt_job_has(const alt_job *job, allot_option option);
// 0 if the option is not set.
double alt_job_number(const alt_job *job, allot_option option);
void alt_job_stage(alt_job *job, const char *name);

// If the option is set, notes that it "is not used" and then `when`, such as "with --site".
void alt_job_note_unused(const alt_job *job, allot_option option, const char *when);
// Notes the keys of the presets that the command has no use for. Those of massing are for later.
void alt_job_note_unused_keys(const alt_job *job);
// The first option or parameter that is set, but for options with any of the bits `allowed`, as
// messages spell it. NULL if there is none.
const char *alt_job_first_given(const alt_job *job, uint32_t allowed, char room[ALT_FLAG_ROOM]);

// Sets `job->writer`, if there is an output. Call it first, so that a bad path is refused at once.
allot_status alt_job_open_output(alt_job *job, const char *main_layer);
// A file other than layers, named by the option. `*out` is NULL if that is not set.
allot_status alt_job_open_file(alt_job *job, allot_option option, allot_io_output **out);
// Writes the town's streets, if there is a town, and puts the file in its place.
allot_status alt_job_finish_output(alt_job *job);

allot_io_town_options alt_job_town_options(const alt_job *job);
// Sets `job->town` from the input.
allot_status alt_job_read_town(alt_job *job, uint32_t shapes);
// The same, with its blocks made and its layers declared.
allot_status alt_job_load_town(alt_job *job, uint32_t shapes);

allot_io_survey_options alt_job_survey_options(const alt_job *job);
// An item for each allot_measure, which the summary owns. `block` is an index, or -1 for all.
allot_status alt_job_describe(alt_job *job, const allot_survey *survey, int64_t block,
                              const allot_distribution **out);
// How many values allot_measure has.
int32_t alt_measure_count(void);

// The ids of a layer of the request's city, in its window. The summary owns them.
allot_status alt_job_find(alt_job *job, const allot_city *city, allot_layer layer,
                          const int64_t **ids, int64_t *count);
// Puts the city's streets, blocks, parcels and flags in the summary.
allot_status alt_job_count_city(alt_job *job, const allot_city *city);
