/* Unity's Shader objects, which its serialized files hold. */
#ifndef DXSPV_FORMATS_CONTAINERS_UNITY_H
#define DXSPV_FORMATS_CONTAINERS_UNITY_H

#include "formats/containers/table.h"

/* A length and that many bytes, padded to a multiple of four. */
static inline struct part unity_take_string(struct cursor *cursor)
{
    struct part string = take_array(cursor, 1);
    cursor_align(cursor, 4);
    return string;
}

/* `version` is that of the serialized file. The object and the script are in memory. */
void unity_open_shader(struct walk *walk, struct part object, uint32_t version);
void unity_open_script(struct walk *walk, struct part script);
bool unity_script_uses_blob(struct part script);

#endif
