#include "http.h"

#include "assets.h"
#include "base/os.h"
#include "routes.h"
#include "session.h"
#include "tiles.h"

#include <cpl_port.h>
#include <microhttpd.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_JSON = 4 << 20, MOST_UPLOAD = 256 << 20, MOST_CONNECTIONS = 64, WAIT_MS = 200 };
enum { TOKEN_LENGTH = 32 }; // Hexadecimal digits, so 128 random bits.

typedef struct MHD_Connection connection;

// A request, from its headers to its reply. Its connection is suspended while it is in the queue.
typedef struct pending_request {
    const editor_route *route;
    connection *from;
    struct pending_request *next;
    unsigned long long ticket; // By which its page asks for its progress, or 0.
    unsigned status;           // Of its reply; 0 until it has one.
    void *reply;               // From malloc().
    size_t reply_size;
    size_t size, expected;
    char body[];
} pending_request;

struct editor_http {
    editor *editor;
    allot_context *context;
    struct MHD_Daemon *daemon;
    pending_request *queue; // The first is the one in hand, if there is any.
    bool closing;
    uint16_t port;
    char token[TOKEN_LENGTH + 1], address[80];
};

// The page may load nothing and talk to nobody but this server. Textures come as blobs.
static const char page_policy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
    "connect-src 'self' blob:; frame-src 'self'; frame-ancestors 'none'; base-uri 'none'; "
    "form-action 'none'";
static const char *const headers[][2] = {{"X-Content-Type-Options", "nosniff"},
                                         {"Referrer-Policy", "same-origin"},
                                         {"Cross-Origin-Resource-Policy", "same-origin"},
                                         {"Cache-Control", "no-store"}};

// These two need no turn: they are answered in the midst of the request in hand.
static const editor_route progress_route = {.path = "/api/progress"},
                          stop_route = {.path = "/api/stop"};

static enum MHD_Result answer_under(const char *policy, connection *to, unsigned status,
                                    const char *type, const void *bytes, size_t size,
                                    enum MHD_ResponseMemoryMode mode)
{
    struct MHD_Response *response = MHD_create_response_from_buffer(size, (void *)bytes, mode);
    if (!response) {
        if (mode == MHD_RESPMEM_MUST_FREE) free((void *)bytes);
        return MHD_NO;
    }
    enum MHD_Result result = MHD_add_response_header(response, "Content-Type", type);
    if (result == MHD_YES)
        result = MHD_add_response_header(response, "Content-Security-Policy", policy);
    for (int32_t i = 0; result == MHD_YES && i < ALT_COUNT(headers); i++)
        result = MHD_add_response_header(response, headers[i][0], headers[i][1]);
    if (result == MHD_YES) result = MHD_queue_response(to, status, response);
    MHD_destroy_response(response);
    return result;
}

static enum MHD_Result answer(connection *to, unsigned status, const char *type, const void *bytes,
                              size_t size, enum MHD_ResponseMemoryMode mode)
{
    return answer_under(page_policy, to, status, type, bytes, size, mode);
}

static enum MHD_Result refuse(connection *to, unsigned status, const char *why)
{
    return answer(to, status, "text/plain; charset=utf-8", why, strlen(why), MHD_RESPMEM_MUST_COPY);
}

static const char *header(connection *from, const char *name)
{
    return MHD_lookup_connection_value(from, MHD_HEADER_KIND, name);
}

// 0 if there is none.
static unsigned long long number_in(connection *from, const char *name)
{
    const char *text = header(from, name);
    return text ? strtoull(text, NULL, 10) : 0;
}

// Any other name may be a stranger's, made to point here.
static bool is_our_host(const editor_http *http, const char *host)
{
    static const char *const names[] = {"127.0.0.1", "localhost"};
    for (int32_t i = 0; host && i < ALT_COUNT(names); i++) {
        char ours[32];
        (void)snprintf(ours, sizeof ours, "%s:%u", names[i], http->port);
        if (EQUAL(host, ours) || (http->port == 80 && EQUAL(host, names[i]))) return true;
    }
    return false;
}

// Takes as long whichever characters are wrong.
static bool has_token(const editor_http *http, const char *given)
{
    static const char scheme[] = "Bearer ";
    size_t skip = sizeof scheme - 1;
    if (!given || strlen(given) != skip + TOKEN_LENGTH || strncmp(given, scheme, skip) != 0)
        return false;
    int difference = 0;
    for (size_t i = 0; i < TOKEN_LENGTH; i++) difference |= given[skip + i] ^ http->token[i];
    return difference == 0;
}

// A page's policy cannot be widened once it has loaded, so tiles are fetched in a frame with a
// policy of its own. The frame is empty, runs no script, and lasts only while the tiles are shown.
static enum MHD_Result serve_tile_frame(connection *to)
{
    static const char page[] = "<!doctype html><title>Map tiles</title>";
    char policy[EDITOR_POLICY_ROOM];
    if (!editor_tile_policy(MHD_lookup_connection_value(to, MHD_GET_ARGUMENT_KIND, "origin"),
                            policy))
        return refuse(to, MHD_HTTP_BAD_REQUEST, "origin must be one scheme, host and port");
    return answer_under(policy, to, MHD_HTTP_OK, "text/html; charset=utf-8", page, sizeof page - 1,
                        MHD_RESPMEM_PERSISTENT);
}

static enum MHD_Result serve_asset(connection *to, const char *url, const char *method)
{
    if (strcmp(url, "/tiles.html") == 0 && strcmp(method, "GET") == 0) return serve_tile_frame(to);
    const editor_asset *asset = editor_find_asset(strcmp(url, "/") == 0 ? "/index.html" : url);
    if (!asset) return refuse(to, MHD_HTTP_NOT_FOUND, "there is no such page");
    if (strcmp(method, "GET") != 0 && strcmp(method, "HEAD") != 0)
        return refuse(to, MHD_HTTP_METHOD_NOT_ALLOWED, "use GET");
    return answer(to, MHD_HTTP_OK, asset->type, asset->bytes, asset->size, MHD_RESPMEM_PERSISTENT);
}

static const editor_route *find_route(const char *path)
{
    if (strcmp(path, progress_route.path) == 0) return &progress_route;
    return strcmp(path, stop_route.path) == 0 ? &stop_route : editor_find_route(path);
}

// Judges a request by its headers, before any of its body is taken in.
static enum MHD_Result admit(const editor_http *http, connection *from, const char *url,
                             const char *method, void **state)
{
    const char *origin = header(from, "Origin"), *length = header(from, "Content-Length");
    if (!is_our_host(http, header(from, "Host")))
        return refuse(from, MHD_HTTP_FORBIDDEN, "the editor answers only as 127.0.0.1");
    if (origin && (strncmp(origin, "http://", 7) != 0 || !is_our_host(http, origin + 7)))
        return refuse(from, MHD_HTTP_FORBIDDEN, "the editor answers only its own page");
    const editor_route *route = find_route(url);
    if (!route) return serve_asset(from, url, method);
    if (!has_token(http, header(from, "Authorization")))
        return refuse(from, MHD_HTTP_FORBIDDEN, "open the whole address that allot edit printed");
    if (strcmp(method, "POST") != 0) return refuse(from, MHD_HTTP_METHOD_NOT_ALLOWED, "use POST");
    if (!length || header(from, "Transfer-Encoding"))
        return refuse(from, MHD_HTTP_LENGTH_REQUIRED, "a request must state its length");
    unsigned long long size = strtoull(length, NULL, 10);
    if (size > (route->uploads ? MOST_UPLOAD : MOST_JSON))
        return refuse(from, 413,
                      route->uploads ? "a file over 256 MB must be opened from the command line"
                                     : "the request is over 4 MB");
    pending_request *a = malloc(sizeof *a + (size_t)size);
    if (!a) return refuse(from, MHD_HTTP_INTERNAL_SERVER_ERROR, "out of memory");
    *a = (pending_request){route, from, .ticket = number_in(from, "Allot-Work"),
                           .expected = (size_t)size};
    *state = a;
    return MHD_YES;
}

static allot_status call_route(editor_call *c, connection *from, const pending_request *a)
{
    if (!a->route->uploads) return editor_answer(c, a->route, a->body, a->size);
    const char *text = MHD_lookup_connection_value(from, MHD_GET_ARGUMENT_KIND, "request");
    c->upload = a->body;
    c->upload_size = a->size;
    return editor_answer(c, a->route, text ? text : "", text ? strlen(text) : 0);
}

static unsigned http_status(allot_status status)
{
    if (status == ALLOT_CANCELLED) return MHD_HTTP_SERVICE_UNAVAILABLE;
    bool ours = status == ALLOT_NO_MEMORY || status == ALLOT_FAILED;
    return ours ? MHD_HTTP_INTERNAL_SERVER_ERROR : MHD_HTTP_BAD_REQUEST;
}

// Makes the reply to the first request in the queue, and lets its connection go on.
static void work_on_first(editor_http *http)
{
    editor *e = http->editor;
    pending_request *a = http->queue;
    editor_call c = editor_begin_call(e, http->context);
    e->work = (editor_work){.running = true, .revision = e->revision};
    allot_status status =
        http->closing ? alt_finish(http->context, ALLOT_CANCELLED) : call_route(&c, a->from, a);
    editor_work_end(&e->work);
    if (status == ALLOT_OK) {
        a->status = MHD_HTTP_OK;
        a->reply = c.file;
        a->reply_size = c.file_size;
        c.file = NULL;
    } else {
        a->status = c.http_status ? c.http_status : http_status(status);
        a->reply = strdup(allot_context_error(http->context));
        a->reply_size = a->reply ? strlen(a->reply) : 0;
    }
    editor_end_call(&c);
    http->queue = a->next;
    MHD_resume_connection(a->from);
}

static enum MHD_Result send_reply(pending_request *a)
{
    void *reply = a->reply;
    a->reply = NULL;
    const char *type =
        a->status == MHD_HTTP_OK ? "application/octet-stream" : "text/plain; charset=utf-8";
    return answer(a->from, a->status, type, reply, a->reply_size, MHD_RESPMEM_MUST_FREE);
}

// A page hears of, and may stop, its own request or the one for which that is waiting. So a stop
// that comes too late cannot hit the next request.
static enum MHD_Result tell_progress(const editor_http *http, const pending_request *a)
{
    const pending_request *asked = http->queue;
    while (asked && (!a->ticket || asked->ticket != a->ticket)) asked = asked->next;
    editor_work none = {0}, *work = asked ? &http->editor->work : &none;
    work->stopped |= work->running && a->route == &stop_route;
    char *text = editor_work_describe(work, (json_int_t)number_in(a->from, "Allot-Seen"));
    if (!text) return refuse(a->from, MHD_HTTP_INTERNAL_SERVER_ERROR, "out of memory");
    return answer(a->from, MHD_HTTP_OK, "application/json", text, strlen(text),
                  MHD_RESPMEM_MUST_FREE);
}

// The daemon cannot be run from inside itself, so handlers are called outside it, in turn.
static enum MHD_Result dispatch(editor_http *http, pending_request *a)
{
    if (a->status) return send_reply(a);
    if (!a->route->handle) return tell_progress(http, a);
    if (http->closing) return MHD_NO;
    pending_request **end = &http->queue;
    while (*end) end = &(*end)->next;
    *end = a;
    MHD_suspend_connection(a->from);
    return MHD_YES;
}

// Called with the headers, with each piece of the body, and once more at its end.
static enum MHD_Result receive(void *user, connection *from, const char *url, const char *method,
                               const char *version, const char *data, size_t *size, void **state)
{
    (void)version;
    pending_request *a = *state;
    if (!a) return admit(user, from, url, method, state);
    if (*size == 0) return dispatch(user, a);
    if (*size > a->expected - a->size) return MHD_NO;
    memcpy(a->body + a->size, data, *size);
    a->size += *size;
    *size = 0;
    return MHD_YES;
}

static void forget(void *user, connection *from, void **state, enum MHD_RequestTerminationCode why)
{
    (void)user, (void)from, (void)why;
    pending_request *a = *state;
    if (a) free(a->reply);
    free(a);
    *state = NULL;
}

static allot_status make_token(editor_http *http)
{
    unsigned char bytes[TOKEN_LENGTH / 2];
    if (!alt_os_random(bytes, sizeof bytes))
        return alt_fail(&http->context->error, ALLOT_FAILED, "the system gives no random numbers");
    for (size_t i = 0; i < sizeof bytes; i++)
        (void)snprintf(http->token + 2 * i, 3, "%02x", bytes[i]);
    return ALLOT_OK;
}

// Made here rather than by the daemon, which would not say why it failed.
static allot_status open_socket(editor_http *http, alt_os_socket *out)
{
    const char *why = alt_os_listen(&http->port, out);
    if (!why) return ALLOT_OK;
    return alt_fail(&http->context->error, ALLOT_FAILED,
                    "port %u cannot be used: %s; try another --port", http->port, why);
}

allot_status editor_http_new(editor *e, allot_context *context, uint16_t port, editor_http **out)
{
    editor_http *http = *out = malloc(sizeof *http);
    ALT_NEED(http);
    *http = (editor_http){e, context, .port = port};
    alt_os_socket listener;
    ALT_TRY(make_token(http));
    ALT_TRY(open_socket(http, &listener));
    http->daemon = MHD_start_daemon(
        MHD_USE_AUTO | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, receive, http,
        MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_NOTIFY_COMPLETED, forget, NULL,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)MOST_CONNECTIONS, MHD_OPTION_END);
    if (!http->daemon)
        return alt_fail(&context->error, ALLOT_FAILED, "the server cannot be started");
    // A browser keeps what follows the # to itself, so it is in no request line.
    (void)snprintf(http->address, sizeof http->address, "http://127.0.0.1:%u/#%s", http->port,
                   http->token);
    return ALLOT_OK;
}

void editor_http_free(editor_http *http)
{
    if (http && http->daemon) {
        // The daemon must not be stopped while any connection is suspended.
        http->closing = true;
        while (http->queue) work_on_first(http);
        editor_http_listen(http);
        MHD_stop_daemon(http->daemon);
    }
    free(http);
}

const char *editor_http_address(const editor_http *http)
{
    return http->address;
}

bool editor_http_answer(editor_http *http)
{
    bool sound = MHD_run_wait(http->daemon, http->queue ? 0 : WAIT_MS) == MHD_YES;
    if (!http->queue) return sound;
    work_on_first(http);
    editor_http_listen(http);
    return sound;
}

void editor_http_listen(editor_http *http)
{
    // One pass accepts a connection, the next reads from it, and the third writes to it.
    for (int32_t pass = 0; pass < 3; pass++) (void)MHD_run_wait(http->daemon, 0);
}
