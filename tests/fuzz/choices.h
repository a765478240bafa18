/* Options from arbitrary bytes. */
#ifndef DXSPV_TESTS_FUZZ_CHOICES_H
#define DXSPV_TESTS_FUZZ_CHOICES_H

#include <dxspv/dxspv.h>

/* A translator's input is bytecode and then this many bytes, which the command ignores. */
#define CHOICES_SIZE 160
#define CHOSEN_RULES 3

/* `options` points into the struct. */
struct chosen_options {
    dxspv_options options;
    dxspv_binding_rule bindings[CHOSEN_RULES];
    dxspv_location_rule inputs[CHOSEN_RULES], outputs[CHOSEN_RULES];
    dxspv_capture captures[CHOSEN_RULES];
    dxspv_array_rule arrays[CHOSEN_RULES];
    dxspv_pair_rule pairs[CHOSEN_RULES];
    dxspv_value_rule values[CHOSEN_RULES * 2];
};

/* Zeros give the defaults, and each field keeps its place, so one byte changes one thing. */
void choose_options(const uint8_t bytes[CHOICES_SIZE], struct chosen_options *chosen);

#endif
