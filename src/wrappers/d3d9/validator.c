/* Direct3DShaderValidatorCreate9, which has no documentation. D3DX hands it each instruction that
 * it assembles, and games do so to learn what a profile allows.
 *
 * A false complaint would cost a game its shader, so this makes only those that Direct3D is known
 * to make. CreateVertexShader and CreatePixelShader check the rest. */
#include "device.h"

typedef HRESULT(WINAPI *complaint_handler)(const char *file, int line, DWORD_PTR kind,
                                           DWORD_PTR number, const char *message, void *context);

/* Direct3D's numbers. */
enum complaint {
    BEGUN_TWICE = 0xeb,
    LONG_VERSION = 0xef,
    UNKNOWN_VERSION = 0xf0,
    DECLARED_INPUT_TOO_HIGH = 0x12c,
    READ_INPUT_TOO_HIGH = 0x167,
};

enum {
    ERROR_KIND = 6,
    PS_3_0_INPUTS = 10
};

struct validator;

struct validator_methods {
    HRESULT(WINAPI *QueryInterface)(IUnknown *validator, REFIID iid, void **result);
    ULONG(WINAPI *AddRef)(struct validator *validator);
    ULONG(WINAPI *Release)(struct validator *validator);
    HRESULT(WINAPI *Begin)
    (struct validator *validator, complaint_handler handler, void *context, DWORD_PTR flags);
    HRESULT(WINAPI *Instruction)
    (struct validator *validator, const char *file, int line, const DWORD *tokens, UINT count);
    HRESULT(WINAPI *End)(struct validator *validator);
};

struct validator {
    const struct validator_methods *methods;
    LONG references;
    enum {
        IDLE,
        BEFORE_VERSION,
        IN_SHADER,
        STUCK /* for good, as Direct3D's is after a shader with no version */
    } state;
    DWORD version;
    bool has_complained;
    complaint_handler handler;
    void *context;
};

static HRESULT WINAPI query_interface(IUnknown *validator, REFIID iid, void **result)
{
    return query_lone_interface(validator, &IID_IUnknown, iid, result);
}

static ULONG WINAPI add_ref(struct validator *validator)
{
    return (ULONG)InterlockedIncrement(&validator->references);
}

static ULONG WINAPI release(struct validator *validator)
{
    LONG left = InterlockedDecrement(&validator->references);
    if (left == 0)
        free(validator);
    return (ULONG)left;
}

static void complain(struct validator *validator, const char *file, int line,
                     enum complaint complaint, const char *message)
{
    validator->has_complained = true;
    if (validator->handler)
        validator->handler(file, line, ERROR_KIND, complaint, message, validator->context);
}

static HRESULT WINAPI begin(struct validator *validator, complaint_handler handler, void *context,
                            DWORD_PTR flags)
{
    (void)flags;
    validator->handler = handler;
    validator->context = context;
    if (validator->state != IDLE) {
        complain(validator, NULL, 0, BEGUN_TWICE, "The last shader has not ended.");
        return E_FAIL;
    }
    validator->state = BEFORE_VERSION;
    validator->has_complained = false;
    return S_OK;
}

static HRESULT read_version(struct validator *validator, const DWORD *tokens, UINT count)
{
    if (count != 1)
        complain(validator, NULL, -1, LONG_VERSION, "A version is one token.");
    if (tokens[0] >> 17 != D3DPS_VERSION(0, 0) >> 17)
        complain(validator, NULL, 0, UNKNOWN_VERSION, "A shader must start with its version.");
    validator->version = tokens[0];
    validator->state = validator->has_complained ? STUCK : IN_SHADER;
    return validator->has_complained ? E_FAIL : S_OK;
}

static bool is_missing_input(DWORD token)
{
    DWORD type = (token & D3DSP_REGTYPE_MASK) >> D3DSP_REGTYPE_SHIFT |
                 (token & D3DSP_REGTYPE_MASK2) >> D3DSP_REGTYPE_SHIFT2;
    return type == D3DSPR_INPUT && (token & D3DSP_REGNUM_MASK) >= PS_3_0_INPUTS;
}

static void check_inputs(struct validator *validator, const char *file, int line,
                         const DWORD *tokens, UINT count)
{
    DWORD opcode = tokens[0] & D3DSI_OPCODE_MASK;
    if (opcode == D3DSIO_COMMENT || opcode == D3DSIO_DEF || opcode == D3DSIO_DEFI ||
        opcode == D3DSIO_DEFB)
        return;
    bool declares = opcode == D3DSIO_DCL;
    for (UINT i = declares ? 2 : 1; i < count; i++) {
        if (is_missing_input(tokens[i])) {
            complain(validator, file, line,
                     declares ? DECLARED_INPUT_TOO_HIGH : READ_INPUT_TOO_HIGH,
                     "The last input register of ps_3_0 is v9.");
        }
    }
}

static HRESULT WINAPI instruction(struct validator *validator, const char *file, int line,
                                  const DWORD *tokens, UINT count)
{
    if (!tokens || count == 0 || validator->state == IDLE || validator->state == STUCK)
        return E_FAIL;
    if (validator->state == BEFORE_VERSION)
        return read_version(validator, tokens, count);
    if (validator->version == D3DPS_VERSION(3, 0))
        check_inputs(validator, file, line, tokens, count);
    return S_OK;
}

static HRESULT WINAPI end(struct validator *validator)
{
    if (validator->state != IN_SHADER)
        return E_FAIL;
    validator->state = IDLE;
    return validator->has_complained ? E_FAIL : S_OK;
}

void *validator_create(void)
{
    static const struct validator_methods methods = {query_interface, add_ref,     release,
                                                     begin,           instruction, end};
    struct validator *validator = malloc(sizeof(*validator));
    if (validator)
        *validator = (struct validator){&methods, 1};
    return validator;
}
