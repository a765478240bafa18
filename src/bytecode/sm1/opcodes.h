/* The instruction set of shader models 1 to 3. */
#ifndef DXSPV_BYTECODE_SM1_OPCODES_H
#define DXSPV_BYTECODE_SM1_OPCODES_H

#include "util/common.h"

/* One bit for each group of profiles that share an instruction set. */
enum sm1_profiles {
    VS_1 = 1 << 0,
    VS_2_0 = 1 << 1,
    VS_2_X = 1 << 2, /* and vs_2_sw */
    VS_3 = 1 << 3,
    PS_1_1 = 1 << 4, /* and ps_1_0 */
    PS_1_2 = 1 << 5,
    PS_1_3 = 1 << 6,
    PS_1_4 = 1 << 7,
    PS_2_0 = 1 << 8,
    PS_2_X = 1 << 9, /* and ps_2_sw */
    PS_3 = 1 << 10,

    VS_2_X_UP = VS_2_X | VS_3,
    VS_2_UP = VS_2_0 | VS_2_X_UP,
    VS_ALL = VS_1 | VS_2_UP,
    PS_2_X_UP = PS_2_X | PS_3,
    PS_2_UP = PS_2_0 | PS_2_X_UP,
    PS_UP_TO_1_3 = PS_1_1 | PS_1_2 | PS_1_3,
    PS_1 = PS_UP_TO_1_3 | PS_1_4,
    PS_ALL = PS_1 | PS_2_UP,
    SM_2 = VS_2_0 | VS_2_X | PS_2_0 | PS_2_X,
    SM_3 = VS_3 | PS_3,
    SM_2_UP = SM_2 | SM_3,
    SM_ALL = VS_ALL | PS_ALL,
    WITH_STATIC_FLOW = VS_2_UP | PS_2_X_UP,
    WITH_DYNAMIC_FLOW = VS_2_X_UP | PS_2_X_UP,
};

/* What an operand may be. An instruction's shape is a string of these, in token order. */
enum sm1_role {
    /* Destination tokens. */
    ROLE_RESULT = 'D',    /* any register that the profile can write */
    ROLE_TEMP = 'R',      /* r# */
    ROLE_STAGE = 'T',     /* t#, which also names the texture stage */
    ROLE_ADDRESS = 'A',   /* a0 */
    ROLE_PREDICATE = 'P', /* p0 */
    ROLE_KILL = 'K',      /* what texkill reads */
    ROLE_DECLARED = 'N',  /* what dcl names */
    ROLE_FLOAT = 'F',     /* the c# of def */
    ROLE_INTEGER = 'I',   /* the i# of defi */
    ROLE_BOOLEAN = 'B',   /* the b# of defb */
    /* Source tokens. */
    ROLE_VALUE = 'v',         /* any register that the profile can read as floats */
    ROLE_SCALAR = 'x',        /* a value, of which one lane counts */
    ROLE_MATRIX = 'm',        /* the first of sm1_matrix_rows() values */
    ROLE_COORDINATE = 'u',    /* ps_1_4's t# or r#, which may have _dz or _dw */
    ROLE_EARLIER_STAGE = 't', /* a t# below the destination */
    ROLE_SAMPLER = 's',       /* s# */
    ROLE_CONDITION = 'c',     /* b# or p0 */
    ROLE_TESTED = 'p',        /* p0 */
    ROLE_LABEL = 'l',         /* l# */
    ROLE_COUNTER = 'a',       /* aL */
    ROLE_COUNT = 'i',         /* i# */
};

enum sm1_kind {
    KIND_ARITHMETIC,
    KIND_TEXTURE,
    KIND_FLOW,
    KIND_SETUP,
};

/* X(D3DSIO name, number, mnemonic, kind, shape, profiles) is an opcode. ALSO is the form that the
 * opcode above it takes in other profiles. */
/* clang-format off */
#define SM1_OPCODES(X, ALSO)                                                           \
    X(NOP,           0, "nop",          ARITHMETIC, "",      SM_ALL)                   \
    X(MOV,           1, "mov",          ARITHMETIC, "Dv",    SM_ALL)                   \
    X(ADD,           2, "add",          ARITHMETIC, "Dvv",   SM_ALL)                   \
    X(SUB,           3, "sub",          ARITHMETIC, "Dvv",   SM_ALL)                   \
    X(MAD,           4, "mad",          ARITHMETIC, "Dvvv",  SM_ALL)                   \
    X(MUL,           5, "mul",          ARITHMETIC, "Dvv",   SM_ALL)                   \
    X(RCP,           6, "rcp",          ARITHMETIC, "Dx",    VS_ALL | PS_2_UP)         \
    X(RSQ,           7, "rsq",          ARITHMETIC, "Dx",    VS_ALL | PS_2_UP)         \
    X(DP3,           8, "dp3",          ARITHMETIC, "Dvv",   SM_ALL)                   \
    X(DP4,           9, "dp4",          ARITHMETIC, "Dvv",   SM_ALL & ~PS_1_1)         \
    X(MIN,          10, "min",          ARITHMETIC, "Dvv",   VS_ALL | PS_2_UP)         \
    X(MAX,          11, "max",          ARITHMETIC, "Dvv",   VS_ALL | PS_2_UP)         \
    X(SLT,          12, "slt",          ARITHMETIC, "Dvv",   VS_ALL)                   \
    X(SGE,          13, "sge",          ARITHMETIC, "Dvv",   VS_ALL)                   \
    X(EXP,          14, "exp",          ARITHMETIC, "Dx",    VS_ALL | PS_2_UP)         \
    X(LOG,          15, "log",          ARITHMETIC, "Dx",    VS_ALL | PS_2_UP)         \
    X(LIT,          16, "lit",          ARITHMETIC, "Dv",    VS_ALL)                   \
    X(DST,          17, "dst",          ARITHMETIC, "Dvv",   VS_ALL)                   \
    X(LRP,          18, "lrp",          ARITHMETIC, "Dvvv",  VS_2_UP | PS_ALL)         \
    X(FRC,          19, "frc",          ARITHMETIC, "Dv",    VS_ALL | PS_2_UP)         \
    X(M4X4,         20, "m4x4",         ARITHMETIC, "Dvm",   VS_ALL | PS_2_UP)         \
    X(M4X3,         21, "m4x3",         ARITHMETIC, "Dvm",   VS_ALL | PS_2_UP)         \
    X(M3X4,         22, "m3x4",         ARITHMETIC, "Dvm",   VS_ALL | PS_2_UP)         \
    X(M3X3,         23, "m3x3",         ARITHMETIC, "Dvm",   VS_ALL | PS_2_UP)         \
    X(M3X2,         24, "m3x2",         ARITHMETIC, "Dvm",   VS_ALL | PS_2_UP)         \
    X(CALL,         25, "call",         FLOW,       "l",     WITH_STATIC_FLOW)         \
    X(CALLNZ,       26, "callnz",       FLOW,       "lc",    WITH_STATIC_FLOW)         \
    X(LOOP,         27, "loop",         FLOW,       "ai",    VS_2_UP | PS_3)           \
    X(RET,          28, "ret",          FLOW,       "",      WITH_STATIC_FLOW)         \
    X(ENDLOOP,      29, "endloop",      FLOW,       "",      VS_2_UP | PS_3)           \
    X(LABEL,        30, "label",        FLOW,       "l",     WITH_STATIC_FLOW)         \
    X(DCL,          31, "dcl",          SETUP,      "N",     VS_ALL | PS_2_UP)         \
    X(POW,          32, "pow",          ARITHMETIC, "Dxx",   SM_2_UP)                  \
    X(CRS,          33, "crs",          ARITHMETIC, "Dvv",   SM_2_UP)                  \
    X(SGN,          34, "sgn",          ARITHMETIC, "Dvvv",  VS_2_UP)                  \
    X(ABS,          35, "abs",          ARITHMETIC, "Dv",    SM_2_UP)                  \
    X(NRM,          36, "nrm",          ARITHMETIC, "Dv",    SM_2_UP)                  \
    X(SINCOS,       37, "sincos",       ARITHMETIC, "Dx",    SM_3)                     \
    ALSO(SINCOS,    37, "sincos",       ARITHMETIC, "Dxvv",  SM_2)                     \
    X(REP,          38, "rep",          FLOW,       "i",     WITH_STATIC_FLOW)         \
    X(ENDREP,       39, "endrep",       FLOW,       "",      WITH_STATIC_FLOW)         \
    X(IF,           40, "if",           FLOW,       "c",     WITH_STATIC_FLOW)         \
    X(IFC,          41, "if",           FLOW,       "xx",    WITH_DYNAMIC_FLOW)        \
    X(ELSE,         42, "else",         FLOW,       "",      WITH_STATIC_FLOW)         \
    X(ENDIF,        43, "endif",        FLOW,       "",      WITH_STATIC_FLOW)         \
    X(BREAK,        44, "break",        FLOW,       "",      WITH_DYNAMIC_FLOW)        \
    X(BREAKC,       45, "break",        FLOW,       "xx",    WITH_DYNAMIC_FLOW)        \
    X(MOVA,         46, "mova",         ARITHMETIC, "Av",    VS_2_UP)                  \
    X(DEFB,         47, "defb",         SETUP,      "B",     WITH_STATIC_FLOW)         \
    X(DEFI,         48, "defi",         SETUP,      "I",     WITH_STATIC_FLOW)         \
    X(TEXCOORD,     64, "texcoord",     TEXTURE,    "T",     PS_UP_TO_1_3)             \
    ALSO(TEXCOORD,  64, "texcrd",       TEXTURE,    "Ru",    PS_1_4)                   \
    X(TEXKILL,      65, "texkill",      TEXTURE,    "K",     PS_ALL)                   \
    X(TEX,          66, "texld",        TEXTURE,    "Dvs",   PS_2_UP)                  \
    ALSO(TEX,       66, "tex",          TEXTURE,    "T",     PS_UP_TO_1_3)             \
    ALSO(TEX,       66, "texld",        TEXTURE,    "Ru",    PS_1_4)                   \
    X(TEXBEM,       67, "texbem",       TEXTURE,    "Tt",    PS_UP_TO_1_3)             \
    X(TEXBEML,      68, "texbeml",      TEXTURE,    "Tt",    PS_UP_TO_1_3)             \
    X(TEXREG2AR,    69, "texreg2ar",    TEXTURE,    "Tt",    PS_UP_TO_1_3)             \
    X(TEXREG2GB,    70, "texreg2gb",    TEXTURE,    "Tt",    PS_UP_TO_1_3)             \
    X(TEXM3X2PAD,   71, "texm3x2pad",   TEXTURE,    "Tt",    PS_UP_TO_1_3)             \
    X(TEXM3X2TEX,   72, "texm3x2tex",   TEXTURE,    "Tt",    PS_UP_TO_1_3)             \
    X(TEXM3X3PAD,   73, "texm3x3pad",   TEXTURE,    "Tt",    PS_UP_TO_1_3)             \
    X(TEXM3X3TEX,   74, "texm3x3tex",   TEXTURE,    "Tt",    PS_UP_TO_1_3)             \
    X(TEXM3X3SPEC,  76, "texm3x3spec",  TEXTURE,    "Ttv",   PS_UP_TO_1_3)             \
    X(TEXM3X3VSPEC, 77, "texm3x3vspec", TEXTURE,    "Tt",    PS_UP_TO_1_3)             \
    X(EXPP,         78, "expp",         ARITHMETIC, "Dx",    VS_ALL)                   \
    X(LOGP,         79, "logp",         ARITHMETIC, "Dx",    VS_ALL)                   \
    X(CND,          80, "cnd",          ARITHMETIC, "Dvvv",  PS_1)                     \
    X(DEF,          81, "def",          SETUP,      "F",     SM_ALL)                   \
    X(TEXREG2RGB,   82, "texreg2rgb",   TEXTURE,    "Tt",    PS_1_2 | PS_1_3)          \
    X(TEXDP3TEX,    83, "texdp3tex",    TEXTURE,    "Tt",    PS_1_2 | PS_1_3)          \
    X(TEXM3X2DEPTH, 84, "texm3x2depth", TEXTURE,    "Tt",    PS_1_3)                   \
    X(TEXDP3,       85, "texdp3",       TEXTURE,    "Tt",    PS_1_2 | PS_1_3)          \
    X(TEXM3X3,      86, "texm3x3",      TEXTURE,    "Tt",    PS_1_2 | PS_1_3)          \
    X(TEXDEPTH,     87, "texdepth",     TEXTURE,    "R",     PS_1_4)                   \
    X(CMP,          88, "cmp",          ARITHMETIC, "Dvvv",  PS_ALL & ~PS_1_1)         \
    X(BEM,          89, "bem",          ARITHMETIC, "Rvv",   PS_1_4)                   \
    X(DP2ADD,       90, "dp2add",       ARITHMETIC, "Dvvx",  PS_2_UP)                  \
    X(DSX,          91, "dsx",          ARITHMETIC, "Dv",    PS_2_X_UP)                \
    X(DSY,          92, "dsy",          ARITHMETIC, "Dv",    PS_2_X_UP)                \
    X(TEXLDD,       93, "texldd",       TEXTURE,    "Dvsvv", PS_2_X_UP)                \
    X(SETP,         94, "setp",         ARITHMETIC, "Pvv",   WITH_DYNAMIC_FLOW)        \
    X(TEXLDL,       95, "texldl",       TEXTURE,    "Dvs",   SM_3)                     \
    X(BREAKP,       96, "breakp",       FLOW,       "p",     WITH_DYNAMIC_FLOW)        \
    X(PHASE,    0xfffd, "phase",        SETUP,      "",      PS_1_4)
/* clang-format on */

#define SM1_NO_ROW(...)

enum sm1_opcode {
#define X(name, number, ...) SM1_##name = (number),
    SM1_OPCODES(X, SM1_NO_ROW)
#undef X
};

/* For tables: every opcode but SM1_PHASE is below this. */
#define SM1_OPCODE_COUNT (SM1_BREAKP + 1)

/* The controls of ifc, breakc and setp. */
enum sm1_comparison {
    SM1_GREATER = 1,
    SM1_EQUAL = 2,
    SM1_GREATER_EQUAL = 3,
    SM1_LESS = 4,
    SM1_NOT_EQUAL = 5,
    SM1_LESS_EQUAL = 6,
};

/* The controls of texld from ps_2_0 on. */
enum sm1_texld_form {
    SM1_TEXLD_PLAIN = 0,
    SM1_TEXLD_PROJECT = 1,
    SM1_TEXLD_BIAS = 2,
};

/* D3DDECLUSAGE, in order. */
#define SM1_USAGES(X) \
    X(POSITION)       \
    X(BLENDWEIGHT)    \
    X(BLENDINDICES)   \
    X(NORMAL)         \
    X(PSIZE)          \
    X(TEXCOORD)       \
    X(TANGENT)        \
    X(BINORMAL)       \
    X(TESSFACTOR)     \
    X(POSITIONT)      \
    X(COLOR)          \
    X(FOG)            \
    X(DEPTH)          \
    X(SAMPLE)

enum sm1_usage {
#define X(name) SM1_USAGE_##name,
    SM1_USAGES(X)
#undef X
    SM1_USAGE_COUNT
};

enum sm1_sampler_type {
    SM1_SAMPLER_UNKNOWN = 0,
    SM1_SAMPLER_2D = 2,
    SM1_SAMPLER_CUBE = 3,
    SM1_SAMPLER_VOLUME = 4,
};

/* An opcode as some profiles have it. */
struct sm1_form {
    const char *mnemonic;
    char shape[6];
    uint8_t operand_count;
    uint8_t kind;      /* enum sm1_kind */
    uint16_t opcode;   /* enum sm1_opcode */
    uint16_t profiles; /* enum sm1_profiles */
};

/* Every row of the table. */
extern const struct sm1_form sm1_forms[];
extern const uint32_t sm1_form_count;

/* The opcode's first form among `profiles`, or NULL. */
const struct sm1_form *sm1_find_form(uint32_t opcode, uint32_t profiles);

/* The form in which a profile that lacks the opcode can run it all the same, or NULL. */
const struct sm1_form *sm1_borrow_form(uint32_t opcode, uint32_t group);

/* The profile's own form of the opcode, or else a borrowed one, or NULL. */
static inline const struct sm1_form *sm1_form_in(uint32_t opcode, uint32_t group)
{
    const struct sm1_form *form = sm1_find_form(opcode, group);
    return form ? form : sm1_borrow_form(opcode, group);
}

/* In capitals, such as "TEXCOORD". */
const char *sm1_usage_name(enum sm1_usage usage);

/* The fields of dcl's usage token. A usage means something only on a vertex shader's v# and o#,
 * and on ps_3_0's v#. */
static inline enum sm1_usage sm1_dcl_usage(uint32_t token)
{
    return (enum sm1_usage)(token & 31);
}

static inline uint32_t sm1_dcl_usage_index(uint32_t token)
{
    return token >> 16 & 15;
}

static inline enum sm1_sampler_type sm1_dcl_sampler_type(uint32_t token)
{
    return (enum sm1_sampler_type)(token >> 27 & 15);
}

/* How many registers m4x4, m4x3, m3x4, m3x3 or m3x2 reads from its second source on. */
static inline uint32_t sm1_matrix_rows(uint32_t opcode)
{
    return opcode == SM1_M3X2 ? 2 : opcode == SM1_M4X3 || opcode == SM1_M3X3 ? 3 : 4;
}

/* How many pads come before an instruction that ends a texm3x2 or a texm3x3; 0 for any other. */
static inline uint32_t sm1_pad_count(uint32_t opcode)
{
    if (opcode == SM1_TEXM3X2TEX || opcode == SM1_TEXM3X2DEPTH)
        return 1;
    bool ends_3x3 = opcode == SM1_TEXM3X3 || opcode == SM1_TEXM3X3TEX ||
                    opcode == SM1_TEXM3X3SPEC || opcode == SM1_TEXM3X3VSPEC;
    return ends_3x3 ? 2 : 0;
}

#endif
