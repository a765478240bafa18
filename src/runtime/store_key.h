/* All that decides a translation, as bytes without pointers. */
#ifndef DXSPV_RUNTIME_STORE_KEY_H
#define DXSPV_RUNTIME_STORE_KEY_H

#include "util/common.h"

#include <dxspv/dxspv.h>

/* Returns the key's size, and writes it unless `key` is NULL. Returns 0 for arguments that
 * dxspv_translate refuses because they cannot be read. The options are of this release's size. */
size_t store_key(const void *code, size_t size, const dxspv_options *options, uint8_t *key);

#endif
