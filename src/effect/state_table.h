/* The states that each format can set, in the order of its numbers for them. */
#ifndef DXSPV_EFFECT_STATE_TABLE_H
#define DXSPV_EFFECT_STATE_TABLE_H

#include "effect/effect.h"

struct state_row {
    const char *name;
    uint8_t kind; /* dxspv_state_kind */
    uint16_t code;
    uint8_t type; /* dxspv_scalar_type */
    uint8_t value_count;
    uint8_t shape; /* enum state_shape */
};

/* clang-format off */
#define TAKES_OBJECT DXSPV_SCALAR_NONE, 1
#define TAKES_BOOL DXSPV_SCALAR_BOOL, 1
#define TAKES_INT DXSPV_SCALAR_INT, 1
#define TAKES_UINT DXSPV_SCALAR_UINT, 1
#define TAKES_FLOAT DXSPV_SCALAR_FLOAT, 1
#define TAKES_FLOAT3 DXSPV_SCALAR_FLOAT, 3
#define TAKES_FLOAT4 DXSPV_SCALAR_FLOAT, 4
#define TAKES_COLOR DXSPV_SCALAR_UINT, 1, SHAPE_COLOR
#define TAKES_BOOLS DXSPV_SCALAR_BOOL, 1, SHAPE_REGISTERS
#define TAKES_INTS DXSPV_SCALAR_INT, 4, SHAPE_REGISTERS
#define TAKES_FLOATS DXSPV_SCALAR_FLOAT, 4, SHAPE_REGISTERS

#define RENDER(name, code, value) {#name, DXSPV_STATE_RENDER, code, TAKES_##value}
#define STAGE(name, code, value) {#name, DXSPV_STATE_TEXTURE_STAGE, code, TAKES_##value}
#define SAMPLER(name, code, value) {#name, DXSPV_STATE_SAMPLER, code, TAKES_##value}
#define TRANSFORM(name, code) {#name, DXSPV_STATE_TRANSFORM, code, DXSPV_SCALAR_FLOAT, 16, SHAPE_MATRIX}
#define SHADER(name, stage) {#name, DXSPV_STATE_SHADER, DXSPV_STAGE_##stage, TAKES_OBJECT}
#define OTHER(name, value) {#name, DXSPV_STATE_OTHER, 0, TAKES_##value}

static const struct state_row fx2_states[] = {
    RENDER(ZEnable, 7, INT), RENDER(FillMode, 8, INT), RENDER(ShadeMode, 9, INT),
    RENDER(ZWriteEnable, 14, INT), RENDER(AlphaTestEnable, 15, INT), RENDER(LastPixel, 16, INT),
    RENDER(SrcBlend, 19, INT), RENDER(DestBlend, 20, INT), RENDER(CullMode, 22, INT),
    RENDER(ZFunc, 23, INT), RENDER(AlphaRef, 24, INT), RENDER(AlphaFunc, 25, INT),
    RENDER(DitherEnable, 26, INT), RENDER(AlphaBlendEnable, 27, INT), RENDER(FogEnable, 28, INT),
    RENDER(SpecularEnable, 29, INT), RENDER(FogColor, 34, COLOR), RENDER(FogTableMode, 35, INT),
    RENDER(FogStart, 36, FLOAT), RENDER(FogEnd, 37, FLOAT), RENDER(FogDensity, 38, FLOAT),
    RENDER(RangeFogEnable, 48, INT), RENDER(StencilEnable, 52, INT), RENDER(StencilFail, 53, INT),
    RENDER(StencilZFail, 54, INT), RENDER(StencilPass, 55, INT), RENDER(StencilFunc, 56, INT),
    RENDER(StencilRef, 57, INT), RENDER(StencilMask, 58, INT), RENDER(StencilWriteMask, 59, INT),
    RENDER(TextureFactor, 60, COLOR), RENDER(Wrap0, 128, INT), RENDER(Wrap1, 129, INT),
    RENDER(Wrap2, 130, INT), RENDER(Wrap3, 131, INT), RENDER(Wrap4, 132, INT),
    RENDER(Wrap5, 133, INT), RENDER(Wrap6, 134, INT), RENDER(Wrap7, 135, INT),
    RENDER(Wrap8, 198, INT), RENDER(Wrap9, 199, INT), RENDER(Wrap10, 200, INT),
    RENDER(Wrap11, 201, INT), RENDER(Wrap12, 202, INT), RENDER(Wrap13, 203, INT),
    RENDER(Wrap14, 204, INT), RENDER(Wrap15, 205, INT), RENDER(Clipping, 136, INT),
    RENDER(Lighting, 137, INT), RENDER(Ambient, 139, COLOR), RENDER(FogVertexMode, 140, INT),
    RENDER(ColorVertex, 141, INT), RENDER(LocalViewer, 142, INT),
    RENDER(NormalizeNormals, 143, INT), RENDER(DiffuseMaterialSource, 145, INT),
    RENDER(SpecularMaterialSource, 146, INT), RENDER(AmbientMaterialSource, 147, INT),
    RENDER(EmissiveMaterialSource, 148, INT), RENDER(VertexBlend, 151, INT),
    RENDER(ClipPlaneEnable, 152, INT), RENDER(PointSize, 154, FLOAT),
    RENDER(PointSize_Min, 155, FLOAT), RENDER(PointSize_Max, 166, FLOAT),
    RENDER(PointSpriteEnable, 156, INT), RENDER(PointScaleEnable, 157, INT),
    RENDER(PointScale_A, 158, FLOAT), RENDER(PointScale_B, 159, FLOAT),
    RENDER(PointScale_C, 160, FLOAT), RENDER(MultiSampleAntialias, 161, INT),
    RENDER(MultiSampleMask, 162, INT), RENDER(PatchEdgeStyle, 163, INT),
    RENDER(DebugMonitorToken, 165, INT), RENDER(IndexedVertexBlendEnable, 167, INT),
    RENDER(ColorWriteEnable, 168, INT), RENDER(TweenFactor, 170, FLOAT), RENDER(BlendOp, 171, INT),
    RENDER(PositionDegree, 172, INT), RENDER(NormalDegree, 173, INT),
    RENDER(ScissorTestEnable, 174, INT), RENDER(SlopeScaleDepthBias, 175, FLOAT),
    RENDER(AntialiasedLineEnable, 176, INT), RENDER(MinTessellationLevel, 178, FLOAT),
    RENDER(MaxTessellationLevel, 179, FLOAT), RENDER(AdaptiveTess_X, 180, FLOAT),
    RENDER(AdaptiveTess_Y, 181, FLOAT), RENDER(AdaptiveTess_Z, 182, FLOAT),
    RENDER(AdaptiveTess_W, 183, FLOAT), RENDER(EnableAdaptiveTessellation, 184, INT),
    RENDER(TwoSidedStencilMode, 185, INT), RENDER(CCW_StencilFail, 186, INT),
    RENDER(CCW_StencilZFail, 187, INT), RENDER(CCW_StencilPass, 188, INT),
    RENDER(CCW_StencilFunc, 189, INT), RENDER(ColorWriteEnable1, 190, INT),
    RENDER(ColorWriteEnable2, 191, INT), RENDER(ColorWriteEnable3, 192, INT),
    RENDER(BlendFactor, 193, COLOR), RENDER(SRGBWriteEnable, 194, INT),
    RENDER(DepthBias, 195, FLOAT), RENDER(SeparateAlphaBlendEnable, 206, INT),
    RENDER(SrcBlendAlpha, 207, INT), RENDER(DestBlendAlpha, 208, INT),
    RENDER(BlendOpAlpha, 209, INT), STAGE(ColorOp, 1, INT), STAGE(ColorArg0, 26, INT),
    STAGE(ColorArg1, 2, INT), STAGE(ColorArg2, 3, INT), STAGE(AlphaOp, 4, INT),
    STAGE(AlphaArg0, 27, INT), STAGE(AlphaArg1, 5, INT), STAGE(AlphaArg2, 6, INT),
    STAGE(ResultArg, 28, INT), STAGE(BumpEnvMat00, 7, FLOAT), STAGE(BumpEnvMat01, 8, FLOAT),
    STAGE(BumpEnvMat10, 9, FLOAT), STAGE(BumpEnvMat11, 10, FLOAT), STAGE(TexCoordIndex, 11, INT),
    STAGE(BumpEnvLScale, 22, FLOAT), STAGE(BumpEnvLOffset, 23, FLOAT),
    STAGE(TextureTransformFlags, 24, INT), STAGE(Constant, 32, COLOR), OTHER(NPatchMode, FLOAT),
    OTHER(FVF, INT), TRANSFORM(ProjectionTransform, 3), TRANSFORM(ViewTransform, 2),
    TRANSFORM(WorldTransform, 256), TRANSFORM(TextureTransform, 16), OTHER(MaterialDiffuse, FLOAT4),
    OTHER(MaterialAmbient, FLOAT4), OTHER(MaterialSpecular, FLOAT4),
    OTHER(MaterialEmissive, FLOAT4), OTHER(MaterialPower, FLOAT), OTHER(LightType, INT),
    OTHER(LightDiffuse, FLOAT4), OTHER(LightSpecular, FLOAT4), OTHER(LightAmbient, FLOAT4),
    OTHER(LightPosition, FLOAT3), OTHER(LightDirection, FLOAT3), OTHER(LightRange, FLOAT),
    OTHER(LightFalloff, FLOAT), OTHER(LightAttenuation0, FLOAT), OTHER(LightAttenuation1, FLOAT),
    OTHER(LightAttenuation2, FLOAT), OTHER(LightTheta, FLOAT), OTHER(LightPhi, FLOAT),
    OTHER(LightEnable, INT), SHADER(VertexShader, VERTEX), SHADER(PixelShader, PIXEL),
    OTHER(VertexShaderConstantF, FLOATS), OTHER(VertexShaderConstantB, BOOLS),
    OTHER(VertexShaderConstantI, INTS), OTHER(VertexShaderConstant, FLOATS),
    OTHER(VertexShaderConstant1, FLOATS), OTHER(VertexShaderConstant2, FLOATS),
    OTHER(VertexShaderConstant3, FLOATS), OTHER(VertexShaderConstant4, FLOATS),
    OTHER(PixelShaderConstantF, FLOATS), OTHER(PixelShaderConstantB, BOOLS),
    OTHER(PixelShaderConstantI, INTS), OTHER(PixelShaderConstant, FLOATS),
    OTHER(PixelShaderConstant1, FLOATS), OTHER(PixelShaderConstant2, FLOATS),
    OTHER(PixelShaderConstant3, FLOATS), OTHER(PixelShaderConstant4, FLOATS),
    OTHER(Texture, OBJECT), SAMPLER(AddressU, 1, INT), SAMPLER(AddressV, 2, INT),
    SAMPLER(AddressW, 3, INT), SAMPLER(BorderColor, 4, COLOR), SAMPLER(MagFilter, 5, INT),
    SAMPLER(MinFilter, 6, INT), SAMPLER(MipFilter, 7, INT), SAMPLER(MipMapLodBias, 8, FLOAT),
    SAMPLER(MaxMipLevel, 9, INT), SAMPLER(MaxAnisotropy, 10, INT), SAMPLER(SRGBTexture, 11, INT),
    SAMPLER(ElementIndex, 12, INT), SAMPLER(DMapOffset, 13, INT), OTHER(Sampler, OBJECT),
};

static const struct state_row fx4_states[] = {
    OTHER(RasterizerState, OBJECT), OTHER(DepthStencilState, OBJECT), OTHER(BlendState, OBJECT),
    OTHER(RenderTargetView, OBJECT), OTHER(DepthStencilView, OBJECT), OTHER(GenerateMips, OBJECT),
    SHADER(VertexShader, VERTEX), SHADER(PixelShader, PIXEL), SHADER(GeometryShader, GEOMETRY),
    OTHER(StencilRef, UINT), OTHER(BlendFactor, FLOAT4), OTHER(SampleMask, UINT),
    OTHER(FillMode, UINT), OTHER(CullMode, UINT), OTHER(FrontCounterClockwise, BOOL),
    OTHER(DepthBias, INT), OTHER(DepthBiasClamp, FLOAT), OTHER(SlopeScaledDepthBias, FLOAT),
    OTHER(DepthClipEnable, BOOL), OTHER(ScissorEnable, BOOL), OTHER(MultisampleEnable, BOOL),
    OTHER(AntialiasedLineEnable, BOOL), OTHER(DepthEnable, BOOL), OTHER(DepthWriteMask, UINT),
    OTHER(DepthFunc, UINT), OTHER(StencilEnable, BOOL), OTHER(StencilReadMask, UINT),
    OTHER(StencilWriteMask, UINT), OTHER(FrontFaceStencilFail, UINT),
    OTHER(FrontFaceStencilDepthFail, UINT), OTHER(FrontFaceStencilPass, UINT),
    OTHER(FrontFaceStencilFunc, UINT), OTHER(BackFaceStencilFail, UINT),
    OTHER(BackFaceStencilDepthFail, UINT), OTHER(BackFaceStencilPass, UINT),
    OTHER(BackFaceStencilFunc, UINT), OTHER(AlphaToCoverageEnable, BOOL), OTHER(BlendEnable, BOOL),
    OTHER(SrcBlend, UINT), OTHER(DestBlend, UINT), OTHER(BlendOp, UINT), OTHER(SrcBlendAlpha, UINT),
    OTHER(DestBlendAlpha, UINT), OTHER(BlendOpAlpha, UINT), OTHER(RenderTargetWriteMask, UINT),
    OTHER(Filter, UINT), OTHER(AddressU, UINT), OTHER(AddressV, UINT), OTHER(AddressW, UINT),
    OTHER(MipLODBias, FLOAT), OTHER(MaxAnisotropy, UINT), OTHER(ComparisonFunc, UINT),
    OTHER(BorderColor, FLOAT4), OTHER(MinLOD, FLOAT), OTHER(MaxLOD, FLOAT), OTHER(Texture, OBJECT),
    SHADER(HullShader, HULL), SHADER(DomainShader, DOMAIN), SHADER(ComputeShader, COMPUTE),
};
/* clang-format on */

#endif
