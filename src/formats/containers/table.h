/* Every container that we open. docs/extraction.md describes each. */
#ifndef DXSPV_FORMATS_CONTAINERS_TABLE_H
#define DXSPV_FORMATS_CONTAINERS_TABLE_H

#include "formats/unpack.h"

/* The first to claim a file gets it, so those that may go by a name alone come last. */
#define FORMATS(X)                             \
    X(xnb, "XNB file")                         \
    X(unity_bundle, "Unity bundle")            \
    X(unity_file, "Unity serialized file")     \
    X(unreal_store, "Unreal I/O store")        \
    X(unreal_store_data, "Unreal I/O store")   \
    X(unreal_pak, "Unreal pak")                \
    X(unreal_package, "Unreal 3 package")      \
    X(vpk, "VPK archive")                      \
    X(vpk_data, "VPK archive")                 \
    X(archive, "archive")                      \
    X(stream, "compressed file")               \
    X(source1, "Source shader file")           \
    X(source2, "Source 2 shader file")         \
    X(unreal_library, "Unreal shader archive") \
    X(unreal_maps, "Unreal shader maps")

#define DECLARE_FORMAT(format, name)                 \
    bool format##_claims(const struct probe *probe); \
    void format##_open(struct walk *walk, struct part part);
FORMATS(DECLARE_FORMAT)

#endif
