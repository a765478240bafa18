#include "reference/faults.h"

#include "reference/witness.h"

#include <spirv/unified1/GLSL.std.450.h>

#include <stdio.h>

#include "chosen_small_integer.h"
#include "chosen_zero.h"
#include "constant_derivative.h"
#include "maximum_of_minus_zero.h"
#include "sparse_lookup.h"
#include "value_after_loop.h"
#include "wrapping_counter.h"
#include "zero_dividend.h"
#include "zero_in_dot.h"
#include "zero_operand.h"

static SpvOp opcode_in(const struct evidence *evidence)
{
    return opcode_of(evidence->site->instruction);
}

/* The module forbids any other result than IEEE's there, or cannot on this device. */
static bool concerns_specials(const struct evidence *evidence)
{
    return evidence->site->disguise == DISGUISE_OPERANDS && evidence->stays_when_precise &&
           evidence->keeps_specials;
}

static bool meets_zero(const struct evidence *evidence, SpvOp opcode)
{
    return concerns_specials(evidence) && opcode_in(evidence) == opcode &&
           may_take_constant_zero(evidence->editor, evidence->site->instruction);
}

static bool is_sum_or_product(const struct evidence *evidence)
{
    return meets_zero(evidence, SpvOpFAdd) || meets_zero(evidence, SpvOpFSub) ||
           meets_zero(evidence, SpvOpFMul) || meets_zero(evidence, SpvOpVectorTimesScalar);
}

static bool is_dot(const struct evidence *evidence)
{
    return meets_zero(evidence, SpvOpDot);
}

static bool is_quotient(const struct evidence *evidence)
{
    return meets_zero(evidence, SpvOpFDiv);
}

/* Mesa makes a select of a phi between short arms. */
static bool is_choice(const struct evidence *evidence)
{
    return meets_zero(evidence, SpvOpSelect) || meets_zero(evidence, SpvOpPhi);
}

static bool is_constant(const struct editor *editor, uint32_t id)
{
    SpvOp opcode = opcode_of(editor->definitions[id]);
    return opcode == SpvOpConstant || opcode == SpvOpConstantComposite;
}

static bool is_choice_of_integers(const struct evidence *evidence)
{
    const struct editor *editor = evidence->editor;
    const uint32_t *at = evidence->site->instruction;
    return evidence->site->disguise == DISGUISE_OPERANDS && opcode_of(at) == SpvOpSelect &&
           !is_made_of_floats(editor, at[1]) &&
           (is_constant(editor, at[4]) || is_constant(editor, at[5]));
}

static bool is_maximum(const struct evidence *evidence)
{
    return evidence->reaches_all && meets_zero(evidence, SpvOpExtInst) &&
           evidence->site->instruction[4] == GLSLstd450NMax;
}

static bool is_derivative(const struct evidence *evidence)
{
    return concerns_specials(evidence) && opcode_in(evidence) >= SpvOpDPdx &&
           opcode_in(evidence) <= SpvOpFwidthCoarse;
}

/* A test for zero that a branch within a loop depends on. */
static bool is_test_in_loop(const struct evidence *evidence)
{
    SpvOp opcode = opcode_in(evidence);
    return evidence->site->is_in_loop && (opcode == SpvOpIEqual || opcode == SpvOpINotEqual);
}

static bool is_loop_result(const struct evidence *evidence)
{
    return evidence->site->disguise == DISGUISE_LOOP_RESULT;
}

static bool lacks_float_controls(const struct evidence *evidence)
{
    return !evidence->can_keep_specials && evidence->site->disguise == DISGUISE_OPERANDS &&
           is_float_arithmetic(evidence->editor, evidence->site->instruction);
}

static bool lacks_float_controls_2(const struct evidence *evidence)
{
    if (!concerns_specials(evidence) || evidence->can_reach_all ||
        opcode_in(evidence) != SpvOpExtInst)
        return false;
    uint32_t function = evidence->site->instruction[4];
    return function == GLSLstd450FAbs || function == GLSLstd450Fract;
}

#define WITNESS(name)        \
    {                        \
        name, COUNT_OF(name) \
    }
#define MESA_22 "llvmpipe Mesa 22.3."
#define MESA_26 "llvmpipe Mesa 26.2."

static const struct fault {
    const char *name;
    bool (*fits)(const struct evidence *evidence);
    struct module witness;
    const char *seen_on[2];
    SpvCapability crashes_with;
} faults[] = {
    {"a sum or product with a constant zero is folded",
     is_sum_or_product,
     WITNESS(zero_operand),
     {MESA_22}},
    {"a dot product leaves out a term with a constant zero",
     is_dot,
     WITNESS(zero_in_dot),
     {MESA_22, MESA_26}},
    {"a constant zero divided by anything is +0",
     is_quotient,
     WITNESS(zero_dividend),
     {MESA_22, MESA_26}},
    {"a choice between -1 and 0 gives -0", is_choice, WITNESS(chosen_zero), {MESA_22}},
    {"in a vertex shader, a choice between 1.0 and a small integer gives 0",
     is_choice_of_integers,
     WITNESS(chosen_small_integer),
     {MESA_26}},
    {"the maximum of a constant -0 and less is +0",
     is_maximum,
     WITNESS(maximum_of_minus_zero),
     {MESA_26}},
    {"the derivative of a constant inf or NaN is 0",
     is_derivative,
     WITNESS(constant_derivative),
     {MESA_22}},
    {"a loop that would end when its counter wraps ends at once",
     is_test_in_loop,
     WITNESS(wrapping_counter),
     {MESA_22}},
    {"a value that outlives a loop is that of a later trip",
     is_loop_result,
     WITNESS(value_after_loop),
     {MESA_22}},
    {"a lookup that asks about residency crashes on an ordinary image",
     NULL,
     WITNESS(sparse_lookup),
     {MESA_26},
     SpvCapabilitySparseResidency},
    {"the device has no float controls", lacks_float_controls},
    {"the device's float controls do not reach GLSL.std.450", lacks_float_controls_2},
};

fault_set fault_matching(const struct evidence *evidence, fault_set candidates)
{
    for (uint32_t i = 0; i < COUNT_OF(faults); i++) {
        if (candidates >> i & 1 && faults[i].fits && faults[i].fits(evidence))
            return 1U << i;
    }
    return 0;
}

fault_set faults_shown_on(enum harness_backend backend)
{
    struct module witnesses[COUNT_OF(faults)];
    fault_set gaps = 0;
    for (uint32_t i = 0; i < COUNT_OF(faults); i++) {
        witnesses[i] = faults[i].witness;
        gaps |= (fault_set)!witnesses[i].words << i;
    }
    return gaps | witnesses_that_fail(backend, witnesses, COUNT_OF(faults));
}

const char *fault_that_crashes(struct module module, fault_set shown)
{
    for (uint32_t i = 0; i < COUNT_OF(faults); i++) {
        if (shown >> i & 1 && faults[i].crashes_with &&
            module_has_capability(module, faults[i].crashes_with))
            return faults[i].name;
    }
    return NULL;
}

const char *fault_name(uint32_t index)
{
    return faults[index].name;
}

bool faults_check_list(const char *driver, fault_set shown)
{
    bool is_known = false, is_as_listed = true;
    for (uint32_t i = 0; i < COUNT_OF(faults); i++) {
        const struct fault *fault = &faults[i];
        if (!fault->witness.words)
            continue;
        bool is_listed = false, is_shown = shown >> i & 1;
        for (size_t j = 0; j < COUNT_OF(fault->seen_on); j++)
            is_listed |= fault->seen_on[j] && strstr(driver, fault->seen_on[j]);
        printf("%-6s %s%s\n", is_shown ? "shown" : "absent", fault->name,
               is_shown == is_listed ? "" : " (not as listed)");
        is_known |= is_listed;
        is_as_listed &= is_shown == is_listed;
    }
    return is_as_listed || !is_known;
}
