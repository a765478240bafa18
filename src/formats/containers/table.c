#include "formats/containers/table.h"

const struct format *format_of(const struct probe *probe)
{
#define ROW(format, name) {name, format##_claims, format##_open},
    static const struct format formats[] = {FORMATS(ROW)};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (formats[i].claims(probe))
            return &formats[i];
    return NULL;
}

bool is_art(const char *name)
{
    static const char *const endings[] = {
        ".vtf",    ".wav",    ".mp3",  ".mdl",      ".vvd", ".vtx",   ".vmt",   ".vtex_c",
        ".vsnd_c", ".vmdl_c", ".resS", ".resource", ".tfc", ".ubulk", ".uptnl",
    };
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (ends_with(name, endings[i]))
            return true;
    return false;
}

bool is_media(const struct probe *probe)
{
    static const char *const starts[] = {
        "\x89PNG", "\xff\xd8\xff", "GIF8",     "DDS ", "VTF",          "\xabKTX",
        "OggS",    "fLaC",         "ID3",      "RIFF", "FSB",          "BKHD",
        "AKPK",    "WBND",         "BIK",      "KB2",  "\x30\x26\xb2", "\x1a\x45\xdf\xa3",
        "wOF",     "XNB",          "\xff\xfb",
    };
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (probe_has(probe, 0, starts[i]))
            return true;
    return probe_has(probe, 4, "ftyp") || is_art(probe->name);
}
