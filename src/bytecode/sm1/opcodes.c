#include "bytecode/sm1/opcodes.h"

#define FORM(name, number, mnemonic, kind, shape, profiles) \
    {mnemonic, shape, sizeof(shape) - 1, KIND_##kind, number, profiles},

const struct sm1_form sm1_forms[] = {SM1_OPCODES(FORM, FORM)};
const uint32_t sm1_form_count = COUNT_OF(sm1_forms);

#define ROW(name, ...) ROW_##name,
#define OTHER_ROW(name, number, mnemonic, kind, shape, profiles) ROW_##name##_##profiles,
enum {
    SM1_OPCODES(ROW, OTHER_ROW)
};

/* phase, whose number is far above the others, takes the slot after them. */
#define SLOT(opcode) ((opcode) == SM1_PHASE ? SM1_OPCODE_COUNT : (opcode))
#define FIRST_ROW(name, number, ...) [SLOT(number)] = ROW_##name,
static const uint8_t first_rows[SM1_OPCODE_COUNT + 1] = {SM1_OPCODES(FIRST_ROW, SM1_NO_ROW)};

const struct sm1_form *sm1_find_form(uint32_t opcode, uint32_t profiles)
{
    uint32_t row = first_rows[min_u32(opcode, SM1_OPCODE_COUNT)];
    for (; row < COUNT_OF(sm1_forms) && sm1_forms[row].opcode == opcode; row++) {
        if (sm1_forms[row].profiles & profiles)
            return &sm1_forms[row];
    }
    return NULL;
}

/* The profiles that have the registers and the stages that the form works with. */
static uint32_t able_profiles(const struct sm1_form *form)
{
    switch (form->opcode) {
    case SM1_MOVA: return VS_ALL;
    case SM1_DSX:
    case SM1_DSY:
    case SM1_TEXKILL: return PS_ALL;
    case SM1_BEM:
    case SM1_TEXDEPTH: return PS_1;
    default: break;
    }
    if (form->shape[0] == ROLE_STAGE)
        return PS_UP_TO_1_3;
    return form->kind == KIND_FLOW || form->kind == KIND_TEXTURE ? SM_ALL & ~PS_1 : SM_ALL;
}

const struct sm1_form *sm1_borrow_form(uint32_t opcode, uint32_t group)
{
    const struct sm1_form *form = sm1_find_form(opcode, SM_ALL);
    return form && able_profiles(form) & group ? form : NULL;
}

const char *sm1_usage_name(enum sm1_usage usage)
{
#define NAME(name) #name,
    static const char *const names[] = {SM1_USAGES(NAME)};
    return names[usage];
}
