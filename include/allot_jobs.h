// allot_jobs.h: whole jobs, from files to files, as the command line, the editor and Python run
// them.
//
// Fill in a request, run it, and read its summary. The conventions of allot.h and allot_io.h hold.
// After a failure allot_context_code() tells what went wrong, and allot_context_error() says it in
// words, naming an option as the command line spells it.
#ifndef ALLOT_JOBS_H
#define ALLOT_JOBS_H

#include "allot_io_check.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- Commands and their options -----------------------------------------------------------------

/// The kinds of job. @since 0.2
typedef enum allot_command {
    ALLOT_COMMAND_SUBDIVIDE = 0,
    ALLOT_COMMAND_BLOCKS = 1,
    ALLOT_COMMAND_SKELETON = 2,
    ALLOT_COMMAND_LAYOUT = 3,
    ALLOT_COMMAND_FIT = 4,
    ALLOT_COMMAND_COMPARE = 5,
    ALLOT_COMMAND_STATS = 6,
    ALLOT_COMMAND_RENDER = 7,
    ALLOT_COMMAND_MASSING = 8,
    /// Gives a city to edit: an earlier result as it was saved, any other input as it is divided,
    /// or with no input an empty sheet. With an output, the city is kept there as a project.
    ALLOT_COMMAND_OPEN = 9,
    ALLOT_COMMAND_EXPORT = 10,  ///< Writes a city, or a saved one, in any vector format.
    ALLOT_COMMAND_STREETS = 11, ///< Writes street lines as they are understood, and no blocks.
    ALLOT_COMMAND_CHECK = 12,
    ALLOT_COMMAND_PLAN = 13
} allot_command;

/// allot_option_at() tells which of these a command has, and what they mean to it.
/// @since 0.2
typedef enum allot_option {
    ALLOT_OPTION_INPUT = 0,
    ALLOT_OPTION_SECOND_INPUT = 1,
    ALLOT_OPTION_OUTPUT = 2,
    ALLOT_OPTION_OVERWRITE = 3,
    ALLOT_OPTION_LAYER = 4,
    ALLOT_OPTION_CRS = 5,
    ALLOT_OPTION_AXIS_ORDER = 6,
    ALLOT_OPTION_THREADS = 7,
    ALLOT_OPTION_OUTPUT_LAYER = 8,
    ALLOT_OPTION_OUTPUT_CRS = 9,
    ALLOT_OPTION_MAIN_LAYER = 10,
    ALLOT_OPTION_PRESET = 11,
    ALLOT_OPTION_STREETS = 12,
    ALLOT_OPTION_WIDTH_FIELD = 13,
    ALLOT_OPTION_CLASSES = 14,
    ALLOT_OPTION_STREET_WIDTH = 15,
    ALLOT_OPTION_BOUNDARY = 16,
    ALLOT_OPTION_EXCLUDE = 17,
    ALLOT_OPTION_ZONES = 18,
    ALLOT_OPTION_MAP = 19,
    ALLOT_OPTION_PREVIOUS = 20,
    ALLOT_OPTION_DEPTH = 21,
    ALLOT_OPTION_NO_STREET = 22,
    ALLOT_OPTION_KEEP = 23,
    ALLOT_OPTION_CORNERS = 24,
    ALLOT_OPTION_NO_OPTIMIZE = 25,
    ALLOT_OPTION_METHOD = 26,
    ALLOT_OPTION_K = 27,
    ALLOT_OPTION_SMOOTH = 28,
    ALLOT_OPTION_GAP = 29,
    ALLOT_OPTION_PRESET_OUT = 30,
    ALLOT_OPTION_BY_BLOCK = 31,
    ALLOT_OPTION_COLOR = 32,
    ALLOT_OPTION_SIZE = 33,
    ALLOT_OPTION_METRES = 34,
    ALLOT_OPTION_CENTER = 35,
    ALLOT_OPTION_TITLE = 36,
    ALLOT_OPTION_NO_LEGEND = 37,
    ALLOT_OPTION_NO_SCALE = 38,
    ALLOT_OPTION_OBJECTS = 39,
    ALLOT_OPTION_SITE = 40,
    ALLOT_OPTION_IN_PLACE = 41,
    ALLOT_OPTION_PARCELS = 42,
    ALLOT_OPTION_ONLY_LAYOUT = 43,
    ALLOT_OPTION_UNITS = 44,
    ALLOT_OPTION_DRAWING_UNIT = 45,
    ALLOT_OPTION_AS = 46,
    ALLOT_OPTION_CONTEXT = 47,
    ALLOT_OPTION_EXCLUDE_WIDTH = 48,
    ALLOT_OPTION_TERRAIN = 49,
    ALLOT_OPTION_TERRAIN_FIELD = 50,
    ALLOT_OPTION_TERRAIN_UNIT = 51,
    ALLOT_OPTION_GRADE_MAX = 52,
    ALLOT_OPTION_CUT_MAX = 53,
    ALLOT_OPTION_ENTRANCES = 54,
    ALLOT_OPTION_ALTERNATIVES = 55,
    ALLOT_OPTION_LABELS = 56,
    ALLOT_OPTION_SHEET = 57,
    ALLOT_OPTION_SCALE = 58,
    ALLOT_OPTION_BESIDE = 59,
    ALLOT_OPTION_SUBTITLE = 60,
    ALLOT_OPTION_CONTOURS = 61,
    ALLOT_OPTION_SETBACK_FRONT = 62,
    ALLOT_OPTION_SETBACK_SIDE = 63,
    ALLOT_OPTION_SETBACK_REAR = 64,
    ALLOT_OPTION_SETBACK_FLANK = 65,
    ALLOT_OPTION_BUILDINGS = 66,
    ALLOT_OPTION_ZONES_BY = 67,
    ALLOT_OPTION_ZONE_TABLE = 68,
    ALLOT_OPTION_PARTS = 69
} allot_option;

/// What an option holds, and so which call sets it.
/// @since 0.2
typedef enum allot_form {
    ALLOT_FORM_SWITCH = 0, ///< allot_request_set_switch().
    ALLOT_FORM_NUMBER = 1, ///< allot_request_set_number(), as is the next.
    ALLOT_FORM_INTEGER = 2,
    ALLOT_FORM_POINT = 3,  ///< allot_request_set_pair(), as is the next.
    ALLOT_FORM_PIXELS = 4, ///< A width and a height. 0 leaves either to the job.
    ALLOT_FORM_TEXT = 5,   ///< allot_request_set_text(), as are all the rest.
    ALLOT_FORM_CHOICE = 6,
    ALLOT_FORM_FEATURES = 7, ///< The path of a vector file, or of frames that were lent.
    ALLOT_FORM_PATH = 8,     ///< The path of any other file.
    ALLOT_FORM_PRESET = 9,   ///< A path, or what allot_io_preset_name() gives.
    ALLOT_FORM_MAP = 10      ///< "parameter=path".
} allot_form;

/// Bits of allot_option_info.flags.
/// @since 0.2
enum {
    ALLOT_ROW_INPUT = 1,    ///< The command line takes it by its place, with no flag.
    ALLOT_ROW_REQUIRED = 2, ///< Unless the request has a city in its stead.
    ALLOT_ROW_REPEATS = 4,  ///< Each value is added to the earlier ones, and does not replace them.
    ALLOT_ROW_COMMON = 8,   ///< Every command has it.
    ALLOT_ROW_WRITES = 16,  ///< It says where or how a file is written.
    ALLOT_ROW_UNLISTED = 32, ///< For programs, and not to be offered to their users.
    ALLOT_ROW_FOR_SAVED = 64 ///< It also applies to a town that opens as it was saved.
};

/// One row of a command's table, from which flags, help, keywords and forms are made.
/// @since 0.2
typedef struct allot_option_info { // NOLINT(clang-analyzer-optin.performance.Padding): a few rows
    allot_option option;
    const char *name; ///< With underscores, as a parameter's.
    allot_form form;
    const char *value_name; ///< What help calls the value, such as "FILE". NULL for a switch.
    const char *help;
    uint32_t flags;
    uint32_t shapes;            ///< For features, bits of allot_io_shape. 0: a whole result.
    const char *title;          ///< For features, a label in a form. May be NULL.
    double least, most;         ///< The range of a number or integer, both ends allowed.
    const char *const *choices; ///< The words of a choice, ending in NULL.
    const char *default_value;  ///< In words for a person. May be NULL.
    const char *unit;           ///< May be NULL.
} allot_option_info;

/// One row of the table of commands. @since 0.2
typedef struct allot_command_info {
    const char *name;
    const char *help;
    uint32_t scopes; ///< Has the bit 1 << scope for each allot_scope whose parameters it takes.
} allot_command_info;

/// NULL if there is no such command.
/// @since 0.2
ALLOT_API const allot_command_info *allot_command_at(allot_command command);
/// The parameter with the default and the help that it has in this command. NULL if the command
/// does not follow it, as may be so of some in a scope that it has. @since 0.2
ALLOT_API const allot_param *allot_command_param(allot_command command, allot_scope scope,
                                                 const char *name);
/// The inputs come first. NULL if `index` is out of range.
/// @since 0.2
ALLOT_API const allot_option_info *allot_option_at(allot_command command, int32_t index);

// ---- Requests -----------------------------------------------------------------------------------

/// A command with its options and parameters. Making one reads no file, and does not start GDAL.
/// It reports its errors through its context, and must be freed before that.
/// @since 0.2
typedef struct allot_request allot_request;

/// A request for the command, with nothing set. @since 0.2
ALLOT_API allot_status allot_request_new(allot_context *context, allot_command command,
                                         allot_request **out);
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_request_free(allot_request *request);

// ---- Setting options ----------------------------------------------------------------------------
// Each setter fails with ALLOT_CODE_UNKNOWN_OPTION if the command has no such option, with
// ALLOT_BAD_ARGUMENT if it is of another form, and with ALLOT_CODE_BAD_VALUE if it is out of range.
// ALLOT_OPTION_UNITS says what bare numbers mean, so it must be set before any length or area.

/// Turns an option on or off. @since 0.2
ALLOT_API allot_status allot_request_set_switch(allot_request *request, allot_option option,
                                                bool on);
/// Sets an option that takes a number. @since 0.2
ALLOT_API allot_status allot_request_set_number(allot_request *request, allot_option option,
                                                double number);
/// Sets an option that takes a point, or a size in pixels. @since 0.2
ALLOT_API allot_status allot_request_set_pair(allot_request *request, allot_option option,
                                              allot_point pair);
/// Also reads a number, "X,Y" or "WIDTHxHEIGHT" as a person types it. NULL unsets any option.
/// @since 0.2
ALLOT_API allot_status allot_request_set_text(allot_request *request, allot_option option,
                                              const char *text);
/// The last value as text, "" for a switch that is on, or NULL if the option is not set.
/// @since 0.2
ALLOT_API const char *allot_request_get(const allot_request *request, allot_option option);

/// As allot_params_set(), in whichever of the command's scopes knows the name; but a list is added
/// to. Every command takes `seed`. Parameters outrank the preset.
/// @since 0.2
ALLOT_API allot_status allot_request_set_param(allot_request *request, const char *name,
                                               const char *value);
/// The request's own set, to change. NULL if the command takes no parameters of that scope.
/// @since 0.2
ALLOT_API allot_params *allot_request_params(allot_request *request, allot_scope scope);

/// What a job takes from memory, or leaves there. Everything but `size` may be zero.
/// @since 0.2
typedef struct allot_in_memory {
    size_t size;
    /// In place of the input of export, render, massing or check. Run it with the allot_io that
    /// read it.
    const allot_city *city;
    /// Massing builds on this part of the city alone, and a model has its origin at its middle.
    const allot_window *window;
    /// In place of the output of a command that writes layers. The job commits it; you free it.
    allot_io_writer *writer;
    bool glb; ///< In place of massing's output: the summary gets the model as binary glTF.
    /// In place of plan's input: it is planned again, as one step. Run it as for `city`.
    allot_city *planned;
    /// With `writer`, for a plan's further alternatives; ends in NULL. Only those used are
    /// committed.
    allot_io_writer *const *more_writers;
} allot_in_memory;

/// What `memory` points to is not copied, and must last until the request has run.
/// @since 0.2
ALLOT_API void allot_request_in_memory(allot_request *request, const allot_in_memory *memory);

// ---- Running ------------------------------------------------------------------------------------

/// What a job did. A figure that its command does not give is 0 or NULL.
/// @since 0.2
typedef struct allot_summary {
    int64_t streets, blocks, parcels, faces;
    int64_t features; ///< That show on a map.
    /// For each bit of allot_flag, or in massing of allot_massing_flag, how many parcels have it.
    int64_t flagged[32];
    int64_t skipped, repaired; ///< Features of all that the allot_io has read.

    int64_t made, changed, gone; ///< Parcels, beside those of the previous result.
    int64_t retired;             ///< Parcels whose fields are kept until their land comes back.

    bool of_layout; ///< Stats found a layout, so its figures are those of allot_io_plan_figure().
    int64_t levels;
    double energy_before, energy_after;

    int64_t lots, buildings, trees;
    int64_t lot_area, floor_area;  ///< To the nearest square metre.
    double coverage, street_share; ///< From 0 to 1.

    int64_t parcels_a, parcels_b, blocks_a, blocks_b;
    double count_error, overlap;

    /// Each has an item for each allot_measure. Stats gives the first, and compare all three.
    const allot_distribution *measures, *second_measures;
    const allot_distance *distances;
    /// With ALLOT_OPTION_BY_BLOCK: the ids of the `blocks`, and for each its array of measures.
    const int64_t *block_ids;
    const allot_distribution *const *block_measures;

    // These are freed with the summary. To keep one, take it and leave NULL in its place.
    allot_city *city;          ///< What open gives, unless it gives a project.
    allot_io_project *project; ///< Holds its city.
    void *glb;                 ///< For free().
    size_t glb_size;

    /// Of the streets' profiles, where there is a terrain: see allot_grading.
    double steepest_grade, deepest_cut, least_cut, cut_volume, fill_volume;

    /// Of stats and check. These belong to the summary.
    const allot_plat *plat;
    const allot_yield *yield;
    const allot_check *check;
    int64_t breach_count;
    const allot_point *breach_places; ///< For each breach, in the input's own coordinates.

    /// Of plan, which gives the figures of the best above.
    double density, open_share; ///< As in allot_yield.
    int32_t plan_count;
    const allot_yield *const *plans; ///< The best comes first.
    const int64_t *plan_breaches;    ///< How many each has.

    /// Of a cadastre that is divided: how many parcels it had, how many it has now, and the
    /// difference. A parcel that gets no lots counts as one, and open land beside lots as none.
    int64_t before, after, gained;
} allot_summary;

/// Runs the request, which stays as it is. Files are written whole or not at all, and a run that
/// only divides streams its parcels to them, in bounded memory.
/// The notes are in `io`, also after a failure. They include the context's notices, unless it has a
/// callback for those. Give each job that reads an `io` of its own, for the first file that is read
/// fixes its plane. ALLOT_OPTION_THREADS and ALLOT_OPTION_UNITS stay set on the context.
/// `out` may be NULL.
/// @since 0.2
ALLOT_API allot_status allot_job_run(allot_io *io, const allot_request *request,
                                     allot_summary **out);
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_summary_free(allot_summary *summary);

/// The single figures that the command gives, but for `skipped` and `repaired`, by name and in
/// order, for showing them. False if
/// `index` is out of range.
/// @since 0.2
ALLOT_API bool allot_summary_figure(const allot_summary *summary, int32_t index, const char **name,
                                    allot_value *value);
/// The time that each stage took, likewise.
/// @since 0.2
ALLOT_API bool allot_summary_stage(const allot_summary *summary, int32_t index, const char **name,
                                   double *seconds);
/// All the figures and the notes of `io` as one JSON object. Free `*out` with free().
/// @since 0.2
ALLOT_API allot_status allot_summary_json(allot_io *io, const allot_summary *summary, char **out);

#ifdef __cplusplus
}
#endif
#endif
