// Any text as any parameter: it is refused with a message, or reads back as it was stored.
#include "support/bytes.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bytes b = {data, size};
    allot_scope scope = (allot_scope)(take(&b) % (ALLOT_SCOPE_STANDARD + 1));
    const allot_param *param = allot_param_at(scope, take(&b) % (allot_param_count(scope) + 1));
    char text[1024] = "";
    memcpy(text, b.data, b.size < sizeof text ? b.size : sizeof text - 1);
    const char *name = param ? param->name : text;

    allot_params *params, *again;
    assert_ok(allot_params_new(fuzz_context(), scope, &params));
    assert_ok(allot_params_new(fuzz_context(), scope, &again));
    allot_units units = size % 2 ? ALLOT_UNITS_FEET : ALLOT_UNITS_METRES;
    if (accepted(allot_params_set_in(fuzz_context(), params, name, text, units)) &&
        allot_params_get(params, name)) {
        assert_ok(allot_params_set(fuzz_context(), again, name, allot_params_get(params, name)));
        assert_string_equal(allot_params_get(again, name), allot_params_get(params, name));
    }
    allot_params_free(params);
    allot_params_free(again);
    return 0;
}
