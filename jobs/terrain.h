// terrain.h: what every command does with the terrain's options, before and after it runs.
#pragma once
#include "steps.h"

// Hands them to the job's allot_io, which reads the ground when the land is known.
allot_status alt_job_start_terrain(const alt_job *job, allot_io *io);
// Adds the figures of the streets' profiles, or notes the options that had no ground to act on.
void alt_job_finish_terrain(alt_job *job);
