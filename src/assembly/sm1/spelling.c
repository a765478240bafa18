#include "assembly/sm1/spelling.h"

const char *const sm1_comparison_names[] = {NULL, "gt", "eq", "ge", "lt", "ne", "le"};
const char *const sm1_texld_names[] = {"texld", "texldp", "texldb"};
const char *const sm1_sampler_type_names[] = {NULL, NULL, "2d", "cube", "volume"};
const char *const sm1_shift_names[] = {NULL,   "x2",   "x4",  "x8",  "x16", "x32", "x64", "x128",
                                       "d256", "d128", "d64", "d32", "d16", "d8",  "d4",  "d2"};

const struct sm1_modifier_spelling sm1_modifier_spellings[] = {
    [MODIFIER_NONE] = {"", ""},
    [MODIFIER_NEGATE] = {"-", ""},
    [MODIFIER_BIAS] = {"", "_bias"},
    [MODIFIER_BIAS_NEGATE] = {"-", "_bias"},
    [MODIFIER_BX2] = {"", "_bx2"},
    [MODIFIER_BX2_NEGATE] = {"-", "_bx2"},
    [MODIFIER_COMPLEMENT] = {"1-", ""},
    [MODIFIER_X2] = {"", "_x2"},
    [MODIFIER_X2_NEGATE] = {"-", "_x2"},
    [MODIFIER_DIVIDE_Z] = {"", "_dz"},
    [MODIFIER_DIVIDE_W] = {"", "_dw"},
    [MODIFIER_ABS] = {"", "_abs"},
    [MODIFIER_ABS_NEGATE] = {"-", "_abs"},
    [MODIFIER_NOT] = {"!", ""},
};
