/* The judge of dxspv verify's sweeps must accept what Direct3D allows, and nothing else. */
#include "cli/commands/verify/tally.h"
#include "support/support.h"
#include "util/common.h"

#include <float.h>
#include <math.h>

static void results_are_judged(void **state)
{
    static const struct {
        enum function function;
        dxspv_float_profile standard;
        float input, result;
        unsigned wrong_specials, over_bound;
    } rows[] = {
        {D3D9_RCP, DXSPV_FLOAT_D3D9, -0.0F, FLT_MAX},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, 1e-40F, INFINITY, 1},
        {D3D9_RCP, DXSPV_FLOAT_D3D8, -1e-40F, INFINITY},
        {D3D9_RCP, DXSPV_FLOAT_HARDWARE, -0.0F, INFINITY, 1},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, -INFINITY, 0.0F, 1},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, NAN, 0, 1},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, 1, 0x1.fffffep-1F, 1},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, 1.6F, 0.625F + 0x3p-24F},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, 1.6F, 0.625F + 0x5p-24F, 0, 1},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, 0x1p40F, 0x1p-40F + 0x1p-61F, 0, 1},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, -0x1p127F, -0.0F},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, -0x1p127F, 0.0F, 0, 1},
        {D3D9_RCP, DXSPV_FLOAT_D3D9, 0x1p126F, 0.0F, 0, 1},
        {D3D9_RSQ, DXSPV_FLOAT_D3D9, -4, 0.5F},
        {D3D9_RSQ, DXSPV_FLOAT_D3D9, -4, NAN, 0, 1},
        {D3D9_RSQ, DXSPV_FLOAT_D3D9, -1, 0x1.fffffep-1F, 1},
        {D3D10_RSQ, DXSPV_FLOAT_D3D9, -4, 0.5F, 1},
        {D3D10_RSQ, DXSPV_FLOAT_D3D9, -1e-40F, -INFINITY},
        {D3D10_RSQ, DXSPV_FLOAT_D3D9, 4, 0.5F + 0x4p-24F},
        {D3D10_RSQ, DXSPV_FLOAT_D3D9, 4, 0.5F + 0x5p-24F, 0, 1},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct tally tally = {rows[i].function, rows[i].standard};
        uint32_t input = float_to_bits(rows[i].input), result = float_to_bits(rows[i].result);
        tally_add(&tally, &input, &result, 1);
        if (tally.wrong_specials != rows[i].wrong_specials ||
            tally.over_bound != rows[i].over_bound)
            fail_msg("row %zu is misjudged", i);
    }
}

int main(void)
{
    static const struct CMUnitTest tests[] = {cmocka_unit_test(results_are_judged)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
