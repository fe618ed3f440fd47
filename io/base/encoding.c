#include "base/encoding.h"

#include "base/os.h"
#include "base/values.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

const char *alt_io_shown_path(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static allot_status read_bytes(allot_io *io, const char *path, FILE *file, alt_io_buffer *out)
{
    char bytes[1 << 14];
    size_t length;
    do {
        length = fread(bytes, 1, sizeof bytes, file);
        ALT_TRY(alt_io_check_cancel(io));
        if (ferror(file))
            return alt_io_fail(io, ALLOT_BAD_FILE, "%s cannot be read: %s", path, strerror(errno));
        ALT_NEED(alt_io_append(out, bytes, length));
    } while (length == sizeof bytes);
    return ALLOT_OK;
}

// By the byte-order mark, or else by the zeros in a first character that is ASCII.
static const char *wide_encoding(const alt_io_buffer *text)
{
    const unsigned char *b = (const unsigned char *)text->items;
    if (text->count < 4) return NULL;
    bool little = (b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1]);
    if (little) return b[2] || b[3] ? "UTF-16LE" : "UTF-32LE";
    if (!b[0] && !b[1]) return "UTF-32BE";
    return (b[0] == 0xFE && b[1] == 0xFF) || !b[0] ? "UTF-16BE" : NULL;
}

static allot_status recode(allot_io *io, const char *path, const char *encoding,
                           alt_io_buffer *text)
{
    alt_io_buffer result = {0};
    ALT_NEED(alt_io_buffer_reserve(&result, 3 * text->count + 1));
    char *from = text->items, *to = result.items;
    size_t left = (size_t)text->count, room = 3 * left;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter != -1) {
        (void)iconv(converter, &from, &left, &to, &room);
        iconv_close(converter);
    }
    *to = '\0';
    result.count = to - result.items;
    free(text->items);
    *text = result;
    if (left == 0) return ALLOT_OK;
    return alt_io_fail(io, ALLOT_BAD_FILE, "%s is in an unknown encoding; save it as UTF-8", path);
}

static void note_code_page(allot_io *io, const char *path)
{
    alt_io_notice(io, "%s is not UTF-8, so its text was read as Windows-1252", path);
}

// The bytes that are no part of any character of UTF-8. `characters` gets the number of those that
// have several bytes.
static int64_t count_strays(const char *text, int64_t *characters)
{
    int64_t strays = *characters = 0;
    for (int length; *text; text += length ? length : 1) {
        length = *text & 0x80 ? alt_io_character_length(text) : 1;
        strays += length == 0;
        *characters += length > 1;
    }
    return strays;
}

// For UTF-8 into which something was pasted from a code page.
static allot_status recode_strays(allot_io *io, const char *path, alt_io_buffer *text)
{
    alt_io_buffer result = {0};
    bool stored = true;
    for (int64_t at = 0, length; stored && at < text->count; at += length ? length : 1) {
        length = alt_io_character_length(text->items + at);
        char *one = length ? NULL : CPLRecode((char[]){text->items[at], 0}, "CP1252", CPL_ENC_UTF8);
        stored = one ? alt_io_append_text(&result, one)
                     : alt_io_append(&result, text->items + at, (size_t)length);
        CPLFree(one);
    }
    free(text->items);
    *text = result;
    alt_io_notice(io, "%s has bytes that are not UTF-8, which were read as Windows-1252", path);
    return stored ? ALLOT_OK : ALLOT_NO_MEMORY;
}

static allot_status decode(allot_io *io, const char *path, alt_io_buffer *text)
{
    const char *wide = wide_encoding(text);
    int64_t characters = 0, strays = wide ? 0 : count_strays(text->items, &characters);
    if (wide) {
        ALT_TRY(recode(io, path, wide, text));
    } else if (strays > 0 && characters >= strays) {
        ALT_TRY(recode_strays(io, path, text));
    } else if (strays > 0) {
        ALT_TRY(recode(io, path, "CP1252", text));
        note_code_page(io, path);
    }
    while (strncmp(text->items, "\xEF\xBB\xBF", 3) == 0) {
        text->count -= 3;
        memmove(text->items, text->items + 3, (size_t)text->count + 1);
    }
    // Old programs end a file with Ctrl-Z or pad it with zeros.
    while (text->count > 0 && strchr("\x1A", text->items[text->count - 1]))
        text->items[--text->count] = '\0';
    if (strlen(text->items) == (size_t)text->count) return ALLOT_OK;
    return alt_io_fail(io, ALLOT_BAD_FILE, "%s is not text", path);
}

allot_status alt_io_read_text(allot_io *io, const char *path, alt_io_buffer *out)
{
    bool piped = strcmp(path, "-") == 0;
    FILE *file = piped ? stdin : alt_os_open(path, "rb");
    if (!file)
        return alt_io_fail(io, ALLOT_BAD_FILE, "%s cannot be read: %s", path, strerror(errno));
    allot_status status = read_bytes(io, alt_io_shown_path(path), file, out);
    if (!piped) (void)fclose(file);
    return status == ALLOT_OK ? decode(io, alt_io_shown_path(path), out) : status;
}

char *alt_io_copy_as_utf8(allot_io *io, alt_arena *arena, const char *path, const char *text)
{
    int64_t characters;
    if (count_strays(text, &characters) == 0) return alt_arena_text(arena, text);
    note_code_page(io, path);
    char *recoded = CPLRecode(text, "CP1252", CPL_ENC_UTF8);
    char *copy = alt_arena_text(arena, recoded);
    CPLFree(recoded);
    return copy;
}
