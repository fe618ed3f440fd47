// Polygons into the faces of their straight skeletons, streamed as parcels are.
#include "commands.h"

static const allot_field fields[] = {
    {"block_id", ALLOT_TYPE_INTEGER}, {"edge", ALLOT_TYPE_INTEGER32}, {"height", ALLOT_TYPE_REAL}};

typedef struct {
    alt_job *job;
    allot_io_table *table;
    int64_t faces;
} stream;

static allot_status add_face(allot_io_table *table, int64_t block_id, const allot_face *face)
{
    double height = 0;
    for (int32_t i = 0; i < face->outline.ring_ends[0]; i++)
        height = fmax(height, face->heights[i]);
    allot_value values[] = {
        {.type = ALLOT_TYPE_INTEGER, .integer = block_id},
        {.type = face->edge < 0 ? ALLOT_TYPE_NULL : ALLOT_TYPE_INTEGER, .integer = face->edge},
        {.type = ALLOT_TYPE_REAL, .real = height}};
    return allot_io_table_add(table, &face->outline, values);
}

static allot_status receive(void *user, int64_t index, const allot_skeleton *skeleton)
{
    stream *s = user;
    alt_job *job = s->job;
    s->faces += allot_skeleton_count(skeleton);
    if (!job->writer) return ALLOT_OK;
    alt_job_stage(job, "write");
    ALT_TRY(allot_io_town_add_block(job->town, index, NULL));
    int64_t id = allot_blocks_get(allot_io_town_blocks(job->town), index)->id;
    for (int64_t i = 0; i < allot_skeleton_count(skeleton); i++)
        ALT_TRY(add_face(s->table, id, allot_skeleton_get(skeleton, i)));
    alt_job_stage(job, "skeleton");
    return ALLOT_OK;
}

allot_status alt_run_skeleton(alt_job *job)
{
    stream s = {.job = job};
    double depth =
        alt_job_has(job, ALLOT_OPTION_DEPTH) ? alt_job_number(job, ALLOT_OPTION_DEPTH) : INFINITY;
    ALT_TRY(alt_job_open_output(job, "faces"));
    ALT_TRY(alt_job_load_town(job, ALLOT_IO_POLYGON));
    ALT_TRY(allot_io_writer_declare(job->writer, "faces", ALLOT_IO_POLYGON, fields,
                                    ALT_COUNT(fields), &s.table));
    alt_job_stage(job, "skeleton");
    ALT_TRY(
        allot_blocks_skeletons(job->context, allot_io_town_blocks(job->town), depth, receive, &s));
    ALT_COUNTED(job->summary, faces, s.faces);
    return alt_job_finish_output(job);
}
