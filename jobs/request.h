// request.h: what a request holds, and how jobs read it.
#pragma once
#include "allot_jobs.h"

#include "base/arena.h"

enum { ALT_SCOPES = ALLOT_SCOPE_STANDARD + 1, ALT_FLAG_ROOM = 64, ALT_MOST_PLANS = 12 };

// The value of one option. It has been checked against its row.
typedef struct {
    const allot_option_info *row;
    const char *text;    // NULL if it is not set.
    const char **list;   // Of an option that repeats: every value, and then NULL.
    const char *joined;  // Of features that repeat: every path, with ALLOT_IO_AND between them.
    allot_point numbers; // A single number is `x`, and a length is in metres.
} alt_setting;

struct allot_request {
    allot_context *context;
    allot_command command;
    alt_setting *settings; // One for each row of the command, in their order.
    int32_t setting_count;
    // Of every scope, also those that the command does not take: a result records the seed.
    allot_params *params[ALT_SCOPES];
    bool has_quantities; // A length or an area has been set, in the units of that moment.
    allot_in_memory memory;
    alt_arena arena;
};

// An option that the command does not have is not set.
const alt_setting *alt_request_setting(const allot_request *request, allot_option option);
allot_units alt_request_units(const allot_request *request);
// The row's name as messages spell it, such as "--width-field".
const char *alt_flag_of(const allot_option_info *row, char room[ALT_FLAG_ROOM]);
