// Parameters as a preset file.
#include "allot_io.h"
#include "base/job.h"
#include "base/os.h"
#include "base/values.h"

#include <errno.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static json_t *printable(const char *text)
{
    char *copy = strdup(text);
    if (!copy) return NULL;
    alt_io_make_printable(copy);
    json_t *string = json_string(copy);
    free(copy);
    return string;
}

static json_t *value_of(const allot_params *params, const char *name)
{
    double number;
    if (!allot_params_get_number(params, name, &number))
        return printable(allot_params_get(params, name));
    json_int_t whole = (json_int_t)number;
    return (double)whole == number ? json_integer(whole) : json_real(number);
}

static allot_status fill(json_t *object, const allot_params *params, const char *description)
{
    if (description)
        ALT_NEED(json_object_set_new(object, "description", printable(description)) == 0);
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        if (allot_params_get(params, name))
            ALT_NEED(json_object_set_new(object, name, value_of(params, name)) == 0);
    }
    return ALLOT_OK;
}

allot_status allot_io_write_preset(allot_io *io, const allot_io_output *output,
                                   const allot_params *params, const char *description)
{
    json_t *object = json_object();
    allot_status status = object ? fill(object, params, description) : ALLOT_NO_MEMORY;
    if (status == ALLOT_OK) {
        FILE *file = alt_os_open(allot_io_output_path(output), "w");
        bool written = file &&
                       json_dumpf(object, file, JSON_INDENT(2) | JSON_REAL_PRECISION(15)) == 0 &&
                       fputc('\n', file) != EOF;
        if ((file && fclose(file) != 0) || !written)
            status = alt_io_fail(io, ALLOT_BAD_FILE, "the preset cannot be written: %s",
                                 strerror(errno));
    }
    json_decref(object);
    return alt_io_finish(io, status);
}
