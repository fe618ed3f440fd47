// settings.h: what is saved with a town but is no part of it, such as how it is shown. Each setting
// is a JSON value under a key. All go to the page with every state, and Undo leaves them alone.
#pragma once
#include "session.h"

// Takes `value` over; JSON's null removes the setting. The next editor_save() writes it.
allot_status editor_set_setting(editor_call *c, const char *key, json_t *value);
// Sets the request's `key` to its `value`, and saves.
editor_handler editor_change_setting;
