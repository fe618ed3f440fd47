// state.h: the answers that describe the editor as a whole.
#pragma once
#include "call.h"

// The tables of parameters and the presets, from which the page makes its forms.
editor_handler editor_program;
// Reads a parameter's value as the user typed it, in the user's units, and gives it in metres.
editor_handler editor_typed;
editor_handler editor_state;
// Adds the town's file, counts and settings to the reply, with the notices that are due.
// `with_bounds` adds what takes a look through the whole town: its box and its count of kept
// blocks.
void editor_put_state(editor_call *c, bool with_bounds);
