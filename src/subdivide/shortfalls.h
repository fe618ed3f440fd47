// shortfalls.h: telling the user, with the numbers, what a block could not be given.
#pragma once
#include "params/lots.h"

// Fails if `areas` asks for more land than the block has.
allot_status alt_check_partition(allot_context *context, const allot_block *block,
                                 const alt_lot_settings *settings);

// Notices for a style that failed, and for parts that have no street or are under `area_min`.
// `params` are those of the run.
void alt_report_shortfalls(allot_context *context, const allot_block *block,
                           const allot_params *params, const allot_parcels *parcels);
