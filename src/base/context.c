#include "base/context.h"

#include <stdarg.h>

const char *allot_version(void)
{
    return ALLOT_VERSION;
}

const char *allot_status_text(allot_status status)
{
    switch (status) {
    case ALLOT_OK: return "done";
    case ALLOT_NO_MEMORY: return "out of memory";
    case ALLOT_BAD_ARGUMENT: return "bad argument";
    case ALLOT_BAD_OPTION: return "bad option";
    case ALLOT_BAD_GEOMETRY: return "bad geometry";
    case ALLOT_TOO_LARGE: return "too large";
    case ALLOT_CANCELLED: return "cancelled";
    case ALLOT_UNSUPPORTED: return "not in this build";
    case ALLOT_BAD_FILE: return "bad file";
    case ALLOT_FAILED: return "no sound result";
    }
    return "unknown status";
}

const char *allot_code_name(allot_code code)
{
    switch (code) {
    case ALLOT_CODE_OK: return "ok";
    case ALLOT_CODE_NO_MEMORY: return "no_memory";
    case ALLOT_CODE_BAD_ARGUMENT: return "bad_argument";
    case ALLOT_CODE_BAD_OPTION: return "bad_option";
    case ALLOT_CODE_BAD_GEOMETRY: return "bad_geometry";
    case ALLOT_CODE_TOO_LARGE: return "too_large";
    case ALLOT_CODE_CANCELLED: return "cancelled";
    case ALLOT_CODE_UNSUPPORTED: return "unsupported";
    case ALLOT_CODE_BAD_FILE: return "bad_file";
    case ALLOT_CODE_FAILED: return "failed";
    case ALLOT_CODE_NO_PARCELS: return "no_parcels";
    case ALLOT_CODE_LOCKED: return "locked";
    case ALLOT_CODE_UNKNOWN_OPTION: return "unknown_option";
    case ALLOT_CODE_BAD_VALUE: return "bad_value";
    case ALLOT_CODE_MISSING_OPTION: return "missing_option";
    case ALLOT_CODE_CONFLICT: return "conflict";
    case ALLOT_CODE_UNKNOWN_FORMAT: return "unknown_format";
    case ALLOT_CODE_SAVED_TOWN: return "saved_town";
    case ALLOT_CODE_NO_LAND: return "no_land";
    case ALLOT_CODE_OUTPUT_EXISTS: return "output_exists";
    case ALLOT_CODE_NO_STREETS: return "no_streets";
    case ALLOT_CODE_WHICH_LAYER: return "which_layer";
    case ALLOT_CODE_WHICH_SYSTEM: return "which_system";
    }
    return NULL;
}

allot_context *allot_context_new(const allot_allocator *allocator)
{
    allot_allocator own = {0};
    if (allocator) {
        if (!alt_read_sized(allocator, ALT_SIZE_THROUGH(allot_allocator, user), &own, sizeof own))
            return NULL;
        if (!own.allocate || !own.release) return NULL;
    }
    allot_context *context = alt_allocate(&own, sizeof *context);
    if (context) *context = (allot_context){.allocator = own};
    return context;
}

void allot_context_free(allot_context *context)
{
    if (context) alt_release(&context->allocator, context);
}

const char *allot_context_error(const allot_context *context)
{
    return context ? context->error.text : "";
}

allot_status allot_context_fail(allot_context *context, allot_status status, const char *message)
{
    return alt_fail(&context->error, status, "%s", message ? message : allot_status_text(status));
}

allot_code allot_context_code(const allot_context *context)
{
    return context ? context->error.code : ALLOT_CODE_OK;
}

allot_status allot_context_fail_code(allot_context *context, allot_code code, const char *message)
{
    return alt_fail_code(&context->error, code, "%s",
                         message ? message : allot_status_text(alt_status_of(code)));
}

void allot_context_set_threads(allot_context *context, int32_t threads)
{
    context->threads = threads > 0 ? threads : 0;
}

void allot_context_on_progress(allot_context *context, allot_progress_fn call, void *user)
{
    context->progress = call;
    context->progress_user = user;
}

void allot_context_on_cancel(allot_context *context, allot_cancel_fn call, void *user)
{
    context->cancel = call;
    context->cancel_user = user;
}

void allot_context_on_notice(allot_context *context, allot_notice_fn call, void *user)
{
    context->notice = call;
    context->notice_user = user;
}

allot_cancel_fn allot_context_cancel(const allot_context *context, void **user)
{
    if (user) *user = context->cancel_user;
    return context->cancel;
}

allot_notice_fn allot_context_notice(const allot_context *context, void **user)
{
    if (user) *user = context->notice_user;
    return context->notice;
}

allot_status alt_finish(allot_context *context, allot_status status)
{
    if (status == ALLOT_NO_MEMORY || status == ALLOT_CANCELLED)
        return allot_context_fail(context, status, NULL);
    return status;
}

void alt_notice(allot_context *context, const char *format, ...)
{
    if (!context->notice) return;
    va_list arguments;
    va_start(arguments, format);
    alt_error message = alt_error_format(format, arguments);
    va_end(arguments);
    context->notice(context->notice_user, message.text);
}

allot_status alt_progress(allot_context *context, const char *stage, int64_t done, int64_t total)
{
    if (context->progress) context->progress(context->progress_user, stage, done, total);
    return context->cancel && context->cancel(context->cancel_user) ? ALLOT_CANCELLED : ALLOT_OK;
}
