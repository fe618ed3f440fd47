// The program's commands, in the order of its help. A job that has no row here is not offered.
#include "cli.h"

#define JOB(name) (&(const cli_command){.job = ALLOT_COMMAND_##name})

const cli_command *const cli_commands[] = {JOB(SUBDIVIDE),  JOB(BLOCKS), JOB(SKELETON), JOB(PLAN),
                                           JOB(LAYOUT),     JOB(FIT),    JOB(COMPARE),  JOB(STATS),
                                           JOB(CHECK),      JOB(RENDER), JOB(MASSING),  &cli_edit,
                                           &cli_parameters, NULL};
