/* Makes a plan's buffers, textures and samplers, binds them, and reads them back. */
#include "harness/opengl/context.h"

struct native {
    GLuint buffer, texture;
};

/* How glTextureSubImage and glGetTextureImage name a texel's layout. */
struct transfer {
    GLenum format, type;
};

GLenum opengl_format(enum harness_format format)
{
    static const GLenum formats[] = {
#define X(identifier, name, lanes, bytes, type, vulkan, opengl) GL_##opengl,
        HARNESS_FORMATS(X)
#undef X
    };
    return formats[format];
}

static struct transfer transfer_of(enum harness_format format)
{
    static const GLenum floats[] = {GL_RED, GL_RG, GL_RGB, GL_RGBA};
    static const GLenum integers[] = {GL_RED_INTEGER, GL_RG_INTEGER, GL_RGB_INTEGER,
                                      GL_RGBA_INTEGER};
    const struct harness_format_info *info = harness_format_info(format);
    if (format == HARNESS_D32_FLOAT)
        return (struct transfer){GL_DEPTH_COMPONENT, GL_FLOAT};
    if (format == HARNESS_RGBA8_UNORM)
        return (struct transfer){GL_RGBA, GL_UNSIGNED_BYTE};
    if (info->type == DXSPV_SCALAR_FLOAT)
        return (struct transfer){floats[info->lanes - 1], GL_FLOAT};
    return (struct transfer){integers[info->lanes - 1],
                             info->type == DXSPV_SCALAR_INT ? GL_INT : GL_UNSIGNED_INT};
}

GLuint context_buffer(struct context *context, const void *data, size_t size)
{
    GLuint buffer;
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, (GLsizeiptr)size, data, 0);
    if (!data)
        glClearNamedBufferData(buffer, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, NULL);
    return context_adopt(context, buffer, glDeleteBuffers);
}

static GLuint new_texture(struct context *context, dxspv_dimension dimension)
{
    static const GLenum targets[] = {
        [DXSPV_DIMENSION_BUFFER] = GL_TEXTURE_BUFFER,
        [DXSPV_DIMENSION_1D] = GL_TEXTURE_1D,
        [DXSPV_DIMENSION_2D] = GL_TEXTURE_2D,
        [DXSPV_DIMENSION_2D_MULTISAMPLED] = GL_TEXTURE_2D_MULTISAMPLE,
        [DXSPV_DIMENSION_3D] = GL_TEXTURE_3D,
        [DXSPV_DIMENSION_CUBE] = GL_TEXTURE_CUBE_MAP,
        [DXSPV_DIMENSION_1D_ARRAY] = GL_TEXTURE_1D_ARRAY,
        [DXSPV_DIMENSION_2D_ARRAY] = GL_TEXTURE_2D_ARRAY,
        [DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY] = GL_TEXTURE_2D_MULTISAMPLE_ARRAY,
        [DXSPV_DIMENSION_CUBE_ARRAY] = GL_TEXTURE_CUBE_MAP_ARRAY,
    };
    GLuint texture;
    glCreateTextures(targets[dimension], 1, &texture);
    return context_adopt(context, texture, glDeleteTextures);
}

/* OpenGL counts layers as one more dimension. */
struct box {
    GLsizei width, height, depth;
};

static struct box box_of(const struct harness_resource *texture, uint32_t level)
{
    struct harness_extent extent = harness_level_extent(texture, level);
    if (texture->dimension == DXSPV_DIMENSION_1D_ARRAY)
        return (struct box){(GLsizei)extent.width, (GLsizei)extent.layers, 1};
    return (struct box){(GLsizei)extent.width, (GLsizei)extent.height,
                        (GLsizei)(extent.depth * extent.layers)};
}

GLuint context_texture(struct context *context, const struct harness_resource *shape, GLenum format)
{
    GLuint texture = new_texture(context, shape->dimension);
    GLsizei levels = (GLsizei)max_u32(shape->levels, 1);
    GLsizei samples = (GLsizei)shape->samples;
    struct box box = box_of(shape, 0);
    switch (shape->dimension) {
    case DXSPV_DIMENSION_1D: glTextureStorage1D(texture, levels, format, box.width); break;
    case DXSPV_DIMENSION_1D_ARRAY:
    case DXSPV_DIMENSION_2D:
    case DXSPV_DIMENSION_CUBE:
        glTextureStorage2D(texture, levels, format, box.width, box.height);
        break;
    case DXSPV_DIMENSION_2D_MULTISAMPLED:
        glTextureStorage2DMultisample(texture, samples, format, box.width, box.height, GL_TRUE);
        break;
    case DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY:
        glTextureStorage3DMultisample(texture, samples, format, box.width, box.height, box.depth,
                                      GL_TRUE);
        break;
    default: glTextureStorage3D(texture, levels, format, box.width, box.height, box.depth); break;
    }
    return texture;
}

static void upload_level(GLuint name, const struct harness_resource *texture, uint32_t level)
{
    struct transfer transfer = transfer_of(texture->format);
    struct box box = box_of(texture, level);
    const char *data = (const char *)texture->data + harness_level_extent(texture, level).offset;
    if (texture->dimension == DXSPV_DIMENSION_1D)
        glTextureSubImage1D(name, (GLint)level, 0, box.width, transfer.format, transfer.type, data);
    else if (texture->dimension == DXSPV_DIMENSION_2D ||
             texture->dimension == DXSPV_DIMENSION_1D_ARRAY)
        glTextureSubImage2D(name, (GLint)level, 0, 0, box.width, box.height, transfer.format,
                            transfer.type, data);
    else
        glTextureSubImage3D(name, (GLint)level, 0, 0, 0, box.width, box.height, box.depth,
                            transfer.format, transfer.type, data);
}

static void move_samples(struct context *context, const struct harness_resource *shape,
                         dxspv_scalar_type type, GLuint buffer, bool stores)
{
    struct harness_extent extent = harness_level_extent(shape, 0);
    glUseProgram(context_sample_mover(context, type, stores));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, buffer);
    glDispatchCompute(extent.width, extent.height, extent.layers);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

static void upload_samples(struct context *context, GLuint name,
                           const struct harness_resource *texture)
{
    context_need(context, GL_MAX_IMAGE_SAMPLES, texture->samples, "samples in an image");
    struct harness_bytes samples = plan_unpack_samples(context->task, texture);
    GLenum format = opengl_format(texture->format);
    GLuint view;
    glGenTextures(1, &view);
    glTextureView(context_adopt(context, view, glDeleteTextures), GL_TEXTURE_2D_MULTISAMPLE_ARRAY,
                  name, format, 0, 1, 0, max_u32(texture->layers, 1));
    glBindImageTexture(0, view, 0, GL_TRUE, 0, GL_WRITE_ONLY, format);
    move_samples(context, texture, harness_format_info(texture->format)->type,
                 context_buffer(context, samples.data, samples.size), true);
}

static void upload(struct context *context, struct plan_object *object)
{
    const struct harness_resource *resource = &object->resource;
    struct native *native = task_allocate_zeroed(context->task, 1, sizeof(*native));
    object->native = native;
    if (resource->dimension <= DXSPV_DIMENSION_BUFFER) {
        native->buffer = context_buffer(context, resource->data, resource->size);
        return;
    }
    native->texture = context_texture(context, resource, opengl_format(resource->format));
    if (resource->samples > 1) {
        upload_samples(context, native->texture, resource);
        return;
    }
    for (uint32_t level = 0; level < resource->levels; level++)
        upload_level(native->texture, resource, level);
    /* With the default filters, an integer texture would be incomplete. */
    if (resource->dimension != DXSPV_DIMENSION_2D_MULTISAMPLED &&
        resource->dimension != DXSPV_DIMENSION_2D_MULTISAMPLED_ARRAY) {
        glTextureParameteri(native->texture, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
        glTextureParameteri(native->texture, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    }
}

static GLuint make_sampler(struct context *context, const struct harness_sampler *state,
                           enum harness_compare compare)
{
    static const GLint addresses[] = {
        [HARNESS_ADDRESS_CLAMP] = GL_CLAMP_TO_EDGE,
        [HARNESS_ADDRESS_WRAP] = GL_REPEAT,
        [HARNESS_ADDRESS_MIRROR] = GL_MIRRORED_REPEAT,
        [HARNESS_ADDRESS_BORDER] = GL_CLAMP_TO_BORDER,
    };
    static const GLint minifiers[2][2] = {{GL_NEAREST_MIPMAP_NEAREST, GL_NEAREST_MIPMAP_LINEAR},
                                          {GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR}};
    GLuint sampler;
    glCreateSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER,
                        minifiers[state->filter][state->mip_filter]);
    glSamplerParameteri(sampler, GL_TEXTURE_MAG_FILTER,
                        state->filter == HARNESS_FILTER_LINEAR ? GL_LINEAR : GL_NEAREST);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, addresses[state->address]);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_T, addresses[state->address]);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_R, addresses[state->address]);
    glSamplerParameterf(sampler, GL_TEXTURE_LOD_BIAS, state->lod_bias);
    if (compare) {
        glSamplerParameteri(sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        glSamplerParameteri(sampler, GL_TEXTURE_COMPARE_FUNC, (GLint)opengl_compare(compare));
    }
    return context_adopt(context, sampler, glDeleteSamplers);
}

static GLuint texture_of(struct context *context, const struct plan_object *object)
{
    struct native *native = object->native;
    if (!native->texture) {
        native->texture = new_texture(context, DXSPV_DIMENSION_BUFFER);
        glTextureBuffer(native->texture, opengl_format(object->resource.format), native->buffer);
    }
    return native->texture;
}

/* Direct3D gathers from an integer texture with any filter. OpenGL takes it for incomplete. */
static GLuint sampler_for(struct context *context, const struct plan_descriptor *descriptor)
{
    struct harness_sampler state = *descriptor->sampler;
    if (harness_format_info(descriptor->object->resource.format)->type != DXSPV_SCALAR_FLOAT)
        state.filter = state.mip_filter = HARNESS_FILTER_POINT;
    return make_sampler(context, &state, descriptor->compare);
}

static void bind(struct context *context, const struct plan_descriptor *descriptor)
{
    const struct plan_object *object = descriptor->object;
    if (!object)
        return;
    GLuint buffer = ((const struct native *)object->native)->buffer;
    GLuint point = descriptor->binding->binding;
    switch (descriptor->binding->descriptor) {
    case DXSPV_DESCRIPTOR_UNIFORM_BUFFER:
        context_need(context, GL_MAX_UNIFORM_BUFFER_BINDINGS, point + 1, "uniform buffers");
        glBindBufferBase(GL_UNIFORM_BUFFER, point, buffer);
        break;
    case DXSPV_DESCRIPTOR_STORAGE_BUFFER:
        context_need(context, GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS, point + 1, "storage buffers");
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, point, buffer);
        break;
    case DXSPV_DESCRIPTOR_ATOMIC_COUNTER:
        context_need(context, GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS, point + 1, "counter buffers");
        glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, point, buffer);
        break;
    case DXSPV_DESCRIPTOR_STORAGE_IMAGE:
    case DXSPV_DESCRIPTOR_STORAGE_TEXEL_BUFFER:
        context_need(context, GL_MAX_IMAGE_UNITS, point + 1, "image units");
        glBindImageTexture(point, texture_of(context, object), 0, GL_TRUE, 0, GL_READ_WRITE,
                           opengl_format(object->resource.format));
        break;
    default:
        context_need(context, GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, point + 1, "texture units");
        glBindTextureUnit(point, texture_of(context, object));
        glBindSampler(point, sampler_for(context, descriptor));
        break;
    }
}

void context_bind_descriptors(struct context *context)
{
    const struct plan *plan = &context->plan;
    for (uint32_t i = 0; i < plan->objects.count; i++)
        upload(context, plan->objects.items[i]);
    for (uint32_t i = 0; i < plan->descriptors.count; i++)
        bind(context, &plan->descriptors.items[i]);
}

/* A shader can change only a UAV's first level. */
void context_read_objects(const struct context *context)
{
    for (uint32_t i = 0; i < context->plan.objects.count; i++) {
        const struct plan_object *object = context->plan.objects.items[i];
        const struct native *native = object->native;
        struct transfer transfer = transfer_of(object->resource.format);
        if (object->read_back && native->buffer)
            glGetNamedBufferSubData(native->buffer, (GLintptr)object->read_offset,
                                    (GLsizeiptr)(object->resource.size - object->read_offset),
                                    object->read_back);
        else if (object->read_back)
            glGetTextureImage(native->texture, 0, transfer.format, transfer.type,
                              (GLsizei)object->resource.size, object->read_back);
    }
}

struct plan_plane context_read_target(struct context *context, GLuint texture,
                                      const struct harness_resource *shape, GLenum part)
{
    struct transfer transfer = transfer_of(shape->format);
    size_t stride = harness_format_info(shape->format)->bytes;
    dxspv_scalar_type type = harness_format_info(shape->format)->type;
    size_t count = harness_resource_size(shape) / stride;
    if (part == GL_STENCIL_INDEX) {
        transfer = (struct transfer){GL_STENCIL_INDEX, GL_UNSIGNED_BYTE};
        stride = 1;
        type = DXSPV_SCALAR_UINT;
    }
    if (shape->samples > 1)
        stride = sizeof(uint32_t[4]);
    void *data = task_allocate(context->task, count, stride);
    if (shape->samples <= 1) {
        glGetTextureImage(texture, 0, transfer.format, transfer.type, (GLsizei)(count * stride),
                          data);
        return (struct plan_plane){data, stride};
    }

    if (part)
        glTextureParameteri(texture, GL_DEPTH_STENCIL_TEXTURE_MODE, (GLint)part);
    GLuint buffer = context_buffer(context, NULL, count * stride);
    glBindTextureUnit(0, texture);
    glBindSampler(0, make_sampler(context, &(struct harness_sampler){0}, HARNESS_COMPARE_DEFAULT));
    move_samples(context, shape, type, buffer, false);
    glGetNamedBufferSubData(buffer, 0, (GLsizeiptr)(count * stride), data);
    return (struct plan_plane){data, stride};
}
