#include "base/job.h"

#include "base/values.h"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <gdal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NOTES = 1000, MESSAGE_ROOM = 1024 };

static CPLHTTPResult *refuse_fetch(const char *address, CSLConstList options,
                                   GDALProgressFunc progress, void *progress_user,
                                   CPLHTTPFetchWriteFunc write, void *write_user, void *user)
{
    (void)address, (void)options, (void)progress, (void)progress_user;
    (void)write, (void)write_user, (void)user;
    CPLHTTPResult *result = CPLCalloc(1, sizeof *result);
    result->nStatus = 1;
    result->pszErrBuf = CPLStrdup("allot does not use the network");
    return result;
}

void alt_io_enter(void)
{
    CPLPushErrorHandler(CPLQuietErrorHandler);
    CPLErrorReset();
    CPLHTTPPushFetchCallback(refuse_fetch, NULL);
}

allot_status alt_io_leave(allot_io *io, allot_status status)
{
    CPLHTTPPopFetchCallback();
    CPLPopErrorHandler();
    return alt_io_finish(io, status);
}

allot_status allot_io_new(allot_context *context, allot_io **out)
{
    *out = calloc(1, sizeof **out);
    if (!*out) return allot_context_fail(context, ALLOT_NO_MEMORY, NULL);
    (*out)->context = context;
    (*out)->gap = ALT_IO_USUAL_GAP;
    alt_io_enter();
    if (!GDALGetDriverByName("GPKG")) GDALAllRegister();
    return alt_io_leave(*out, ALLOT_OK);
}

void allot_io_free(allot_io *io)
{
    if (!io) return;
    alt_io_system_free(io->plane.stated);
    alt_io_system_free(io->plane.output);
    alt_io_system_free(io->plane.input);
    alt_io_system_free(io->plane.working);
    allot_ground_free(io->terrain.given);
    allot_ground_free(io->terrain.saved.ground);
    alt_arena_free(&io->arena);
    free(io);
}

void allot_io_on_cancel(allot_io *io, allot_cancel_fn call, void *user)
{
    io->cancel = call;
    io->cancel_user = user;
}

allot_status alt_io_check_cancel(allot_io *io)
{
    bool lost = io->lost_note;
    io->lost_note = false;
    if (lost) return ALLOT_NO_MEMORY;
    return io->cancel && io->cancel(io->cancel_user) ? ALLOT_CANCELLED : ALLOT_OK;
}

allot_status alt_io_finish(allot_io *io, allot_status status)
{
    if (status != ALLOT_NO_MEMORY && status != ALLOT_CANCELLED) return status;
    return allot_context_fail(io->context, status, NULL);
}

static allot_status fail(allot_io *io, allot_code code, const char *format, va_list arguments)
{
    char message[MESSAGE_ROOM];
    (void)vsnprintf(message, sizeof message, format, arguments);
    alt_io_make_printable(message);
    return allot_context_fail_code(io->context, code, message);
}

allot_status alt_io_fail(allot_io *io, allot_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    status = fail(io, (allot_code)status, format, arguments);
    va_end(arguments);
    return status;
}

allot_status alt_io_fail_code(allot_io *io, allot_code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    allot_status status = fail(io, code, format, arguments);
    va_end(arguments);
    return status;
}

allot_status alt_io_fail_gdal(allot_io *io, const char *path, const char *verb)
{
    const char *cause = CPLGetLastErrorMsg();
    return alt_io_fail(io, ALLOT_BAD_FILE, "%s cannot be %s%s%.300s", path, verb,
                       *cause ? ": " : "", cause);
}

allot_status alt_io_need_driver(allot_io *io, const char *path, const char *driver)
{
    if (GDALGetDriverByName(driver)) return ALLOT_OK;
    return alt_io_fail(io, ALLOT_BAD_FILE,
                       "%s: the GDAL on this computer (%s) has no %s driver; install one that has, "
                       "or use a GeoPackage",
                       path, GDALVersionInfo("RELEASE_NAME"), driver);
}

static void note(allot_io *io, allot_note_code code, const char *format, va_list arguments)
{
    if (io->notes.count == MOST_NOTES) return;
    char message[MESSAGE_ROOM];
    (void)vsnprintf(message, sizeof message, format, arguments);
    alt_io_make_printable(message);
    for (int64_t i = 0; i < io->notes.count; i++)
        if (strcmp(io->notes.items[i].text, message) == 0) return;
    const char *copy = alt_arena_text(&io->arena, message);
    if (!copy || !ALT_PUSH(&io->arena, io->notes, (alt_io_note){copy, code})) io->lost_note = true;
}

void alt_io_notice(allot_io *io, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    note(io, ALLOT_NOTE_OTHER, format, arguments);
    va_end(arguments);
}

void alt_io_notice_code(allot_io *io, allot_note_code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    note(io, code, format, arguments);
    va_end(arguments);
}

void allot_io_add_note(allot_io *io, const char *text)
{
    alt_io_notice(io, "%s", text);
}

const char *allot_io_note(const allot_io *io, int32_t index)
{
    if (io->lost_note && index == io->notes.count) return "a note was lost for want of memory";
    return index >= 0 && index < io->notes.count ? io->notes.items[index].text : NULL;
}

const char *allot_note_code_name(allot_note_code code)
{
    switch (code) {
    case ALLOT_NOTE_OTHER: return "other";
    case ALLOT_NOTE_SKIPPED: return "skipped";
    case ALLOT_NOTE_REPAIRED: return "repaired";
    case ALLOT_NOTE_NOT_COVERED: return "not_covered";
    case ALLOT_NOTE_NOT_USED: return "not_used";
    case ALLOT_NOTE_LAYER_GUESSED: return "layer_guessed";
    case ALLOT_NOTE_SYSTEM_GUESSED: return "system_guessed";
    case ALLOT_NOTE_UNIT_GUESSED: return "unit_guessed";
    }
    return NULL;
}

allot_note_code allot_io_note_code(const allot_io *io, int32_t index)
{
    return index >= 0 && index < io->notes.count ? io->notes.items[index].code : ALLOT_NOTE_OTHER;
}

int64_t allot_io_skipped(const allot_io *io)
{
    return io->skipped;
}

int64_t allot_io_repaired(const allot_io *io)
{
    return io->repaired;
}
