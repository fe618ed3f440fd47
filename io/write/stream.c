// The file of a format that is written as plain text.
#include "base/os.h"
#include "write/writer.h"

#include <errno.h>

allot_status alt_io_open_stream(allot_io_writer *writer)
{
    writer->state = alt_os_open(writer->path, "wb");
    return writer->state ? ALLOT_OK : alt_io_fail_output(writer->output, errno);
}

allot_status alt_io_check_stream(const allot_io_writer *writer)
{
    return ferror(writer->state) ? alt_io_fail_output(writer->output, errno) : ALLOT_OK;
}

allot_status alt_io_finish_stream(allot_io_writer *writer)
{
    ALT_TRY(alt_io_check_stream(writer));
    FILE *file = writer->state;
    writer->state = NULL;
    return fclose(file) == 0 ? ALLOT_OK : alt_io_fail_output(writer->output, errno);
}

void alt_io_close_stream(allot_io_writer *writer)
{
    if (writer->state) (void)fclose(writer->state);
}
