/* dxspv_d3d9_code_size: finds the end of a shader that comes without a size. */
#include "bytecode/sm1/sm1.h"

#include <dxspv/runtime.h>

size_t dxspv_d3d9_code_size(const void *code, size_t limit)
{
    const uint8_t *bytes = code;
    const struct sm1_profile *profile =
        code && limit >= 4 ? sm1_find_profile(load_u32(bytes)) : NULL;
    if (!profile)
        return 0;
    if (limit > DXSPV_MAX_SHADER_SIZE)
        limit = DXSPV_MAX_SHADER_SIZE;
    for (size_t offset = 4; offset + 4 <= limit;) {
        uint32_t token = load_u32(bytes + offset);
        if (token == SM1_END_TOKEN)
            return offset + 4;
        bool is_known =
            (token & 0xffff) == SM1_COMMENT || sm1_form_in(token & 0xffff, profile->group);
        if (!is_known || token & SM1_OPERAND)
            return 0;
        offset += 4 + (size_t)sm1_length(profile, token) * 4;
    }
    return 0;
}
