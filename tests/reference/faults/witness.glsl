// What the modules that show drivers' faults share. Each is right if it leaves `is_wrong` at 0.
#extension GL_EXT_spirv_intrinsics : require

// SignedZeroInfNanPreserve 32
spirv_execution_mode(extensions = ["SPV_KHR_float_controls"], capabilities = [4466], 4461, 32);

#ifdef GL_COMPUTE_SHADER
layout(local_size_x = 4) in;
#endif

// The host fills in what the names say.
layout(binding = 0, std430) buffer Data {
    uint is_wrong;
    uint three;
    float one, infinity;
};

#define EXPECT(condition) if (!(condition)) is_wrong = 1u
#define EXPECT_BITS(value, bits) EXPECT(floatBitsToUint(value) == (bits))
#define EXPECT_NAN(value) EXPECT((floatBitsToUint(value) & 0x7fffffffu) > 0x7f800000u)
