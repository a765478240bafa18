/* What Unreal's formats share. */
#ifndef DXSPV_FORMATS_CONTAINERS_UNREAL_H
#define DXSPV_FORMATS_CONTAINERS_UNREAL_H

#include "formats/containers/table.h"

#define UNREAL_METHOD_NAME_SIZE 32

/* Unpacks a block of a pak or a store, whose method goes by a name such as "Zlib". */
bool unreal_unpack(struct spool *to, const char *method, struct part from, uint64_t size);

/* Unpacks a block whose method nothing names: zlib, or else the one that is usual there. */
bool unreal_unpack_unnamed(struct spool *to, enum codec usual, struct part from, uint64_t size);

bool unreal_looks_like_oodle(struct part packed);

/* A shader, or a group of them. Nothing names its method, which the engine's build fixes. */
void unreal_open_code(struct walk *walk, struct part packed, uint64_t size);

#endif
