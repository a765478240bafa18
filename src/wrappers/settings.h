/* What the player has chosen, in dxspv.ini beside the program or in DXSPV_D3D9_* variables. */
#ifndef DXSPV_WRAPPERS_SETTINGS_H
#define DXSPV_WRAPPERS_SETTINGS_H

#include "files.h"

/* A path is empty where there is none. */
struct settings {
    dxspv_float_profile float_profile;
    uint32_t option_flags; /* DXSPV_OPTION_* that this version of Direct3D calls for */
    char dump_folder[PATH_SIZE];
    char replacement_folder[PATH_SIZE];
    char cache_path[PATH_SIZE];
};

void settings_read(struct settings *settings);

#endif
