// Any bytes as a number, a length, a name and a text file. What is read must be written and read
// again as the same.
#include "base/encoding.h"
#include "base/values.h"
#include "program/folder.h"

#include <cpl_string.h>
#include <iconv.h>
#include <math.h>

enum { ROOM = 512 };

static void check_numbers(const char *text)
{
    double number, length, again;
    int64_t integer;
    char room[ALLOT_IO_NUMBER_ROOM];
    bool is_length = alt_io_value_length(alt_io_text(text), &length);
    assert_true(!is_length || isfinite(length));
    if (!allot_io_read_number(text, &number)) return;
    assert_true(is_length && length == number && !alt_io_value_is_blank(alt_io_text(text)));
    assert_true(allot_io_read_number(allot_io_value_text(alt_io_real(number), room), &again));
    assert_true(again == number);
    assert_true(!alt_io_value_integer(alt_io_text(text), &integer) || (double)integer == number);
}

static void check_words(char *text)
{
    assert_true(alt_io_field_is(text, text));
    assert_true(alt_io_same_word(text, "") || !alt_io_is_blank(text));
    assert_non_null(allot_io_nearest_word(text, (const char *[]){"width", text, NULL}));
    alt_io_make_printable(text);
    json_t *utf8 = json_string(text);
    assert_true(utf8 && !strpbrk(text, "\n\r\033"));
    json_decref(utf8);
}

static void check_in_utf16(allot_io *io, alt_io_buffer text)
{
    char wide[8 * ROOM], *from = text.items, *to = wide;
    size_t left = (size_t)text.count, room = sizeof wide;
    iconv_t converter = iconv_open("UTF-16", "UTF-8");
    assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    put_file("case.txt", wide, (size_t)(to - wide));
    alt_io_buffer again = {0};
    assert_ok(alt_io_read_text(io, "case.txt", &again));
    assert_string_equal(again.items, text.items);
    free(again.items);
}

static void run(bytes *b)
{
    char text[ROOM] = "";
    size_t size = ALT_MIN(b->size, ROOM - 1);
    memcpy(text, b->data, size);
    put_file("case.txt", text, size);
    allot_io *io;
    assert_ok(allot_io_new(fuzz_context(), &io));
    alt_io_buffer read = {0};
    if (accepted(alt_io_read_text(io, "case.txt", &read))) check_in_utf16(io, read);
    json_t *field = json_string(alt_io_copy_as_utf8(io, &io->arena, "case.txt", text));
    assert_non_null(field);
    json_decref(field);
    free(read.items);
    allot_io_free(io);
    check_numbers(text);
    check_words(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return in_empty_folder(run, data, size);
}
