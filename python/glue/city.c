#include "glue.h"

#include <stdlib.h>

allot_city *allot_python_city(const allot_python_job *self)
{
    return self->city;
}

static int compare_ids(const void *a, const void *b)
{
    int64_t p = *(const int64_t *)a, q = *(const int64_t *)b;
    return (p > q) - (p < q);
}

allot_status allot_python_write_nodes(allot_python_job *self, allot_io_writer *writer)
{
    static const allot_field fields[] = {{"node_id", ALLOT_TYPE_INTEGER},
                                         {"streets", ALLOT_TYPE_INTEGER}};
    allot_io_table *table;
    allot_status status =
        allot_io_writer_declare(writer, "nodes", ALLOT_IO_POINT, fields, 2, &table);
    if (status != ALLOT_OK) return status;
    int64_t count = allot_city_count(self->city, ALLOT_LAYER_NODES);
    int64_t *ids = calloc((size_t)count + 1, sizeof *ids);
    if (!ids) return allot_context_fail(self->context, ALLOT_NO_MEMORY, NULL);
    (void)allot_city_find(self->city, ALLOT_LAYER_NODES, NULL, ids, count);
    qsort(ids, (size_t)count, sizeof *ids, compare_ids);
    for (int64_t i = 0; status == ALLOT_OK && i < count; i++) {
        allot_polygon point = {&allot_city_get_node(self->city, ids[i])->at, &(int32_t){1}, 1};
        allot_value values[] = {
            {ALLOT_TYPE_INTEGER, .integer = ids[i]},
            {ALLOT_TYPE_INTEGER, .integer = allot_city_node_streets(self->city, ids[i], NULL, 0)}};
        status = allot_io_table_add(table, &point, values);
    }
    free(ids);
    return status == ALLOT_OK ? allot_io_writer_commit(writer) : status;
}

allot_status allot_python_set_value(allot_context *context, allot_city *city, allot_layer layer,
                                    int64_t id, int32_t field, const allot_value *value)
{
    return allot_city_set_value(context, city, layer, id, field, *value);
}
