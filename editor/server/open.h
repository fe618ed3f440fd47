// open.h: opening towns. Only the command line chooses where they are kept: a town that comes from
// the page goes to the next name that is free.
#pragma once
#include "call.h"

editor_handler editor_open, editor_open_example;
// Opens what the command line names.
allot_status editor_open_input(struct editor *e);
