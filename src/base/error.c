// Apart from the context, so that the file library can have a copy: nothing here is public.
#include "base/context.h"

#include <stdio.h>
#include <string.h>

allot_status alt_status_of(allot_code code)
{
    enum { CODES_OF_A_STATUS = 100 };
    return (allot_status)((int)code < CODES_OF_A_STATUS ? code : code / CODES_OF_A_STATUS);
}

alt_error alt_error_format(const char *format, va_list arguments)
{
    alt_error message = {.text = ""};
    int length = vsnprintf(message.text, sizeof message.text, format, arguments);
    if (length >= (int)sizeof message.text) {
        // Cut between characters, so that the message is still UTF-8.
        size_t end = sizeof message.text - 4;
        while (end > 0 && ((unsigned char)message.text[end] & 0xC0) == 0x80) end--;
        memcpy(message.text + end, "...", 4);
    }
    return message;
}

allot_status alt_fail(alt_error *error, allot_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    *error = alt_error_format(format, arguments); // By way of a copy: it may quote the old message.
    va_end(arguments);
    error->code = (allot_code)status;
    return status;
}

allot_status alt_fail_code(alt_error *error, allot_code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    *error = alt_error_format(format, arguments);
    va_end(arguments);
    error->code = code;
    return alt_status_of(code);
}
