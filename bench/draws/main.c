/* draws OUR.dll [PEER.dll] times what a game's thread spends on a draw. The two take turns, and the
 * device is idle as each frame starts, so that neither waits for the driver. */
#include "../../tests/card/panel.h"
#include "frames.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_RUNNERS = 2,
    WARM_ROUNDS = 5,
    ROUNDS = 41,
    /* After a readback, the other DLL's threads are still tidying up, and would take a core. */
    SETTLING_MILLISECONDS = 20,
    LOADING_MILLISECONDS = 500, /* between a game's device and its first draw */
    /* A frame is timed in parts, most of which the system does not interrupt. */
    PARTS = 40,
    PART_SIZE = DRAW_COUNT / PARTS
};

struct runner {
    struct scene scene;
    IDirect3DSurface9 *picture;
    double parts[PARTS][ROUNDS], frames[ROUNDS], presents[ROUNDS]; /* in nanoseconds */
};

void must(HRESULT result, const char *what)
{
    if (FAILED(result)) {
        fprintf(stderr, "draws: %s failed with %#lx\n", what, (ULONG)result);
        exit(1);
    }
}

static double now(void)
{
    LARGE_INTEGER count, frequency;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&frequency);
    return (double)count.QuadPart * 1e9 / (double)frequency.QuadPart;
}

static void open_runner(struct runner *runner, const char *path)
{
    struct scene *scene = &runner->scene;
    IDirect3D9 *(WINAPI * create)(UINT);
    FARPROC found = GetProcAddress(LoadLibraryA(path), "Direct3DCreate9");
    memcpy(&create, &found, sizeof(found));
    IDirect3D9 *direct3d = create ? create(D3D_SDK_VERSION) : NULL;
    must(direct3d ? S_OK : E_FAIL, path);
    HWND window = CreateWindowA("static", "draws", WS_POPUP | WS_VISIBLE, 0, 0, EDGE, EDGE, NULL,
                                NULL, NULL, NULL);
    D3DPRESENT_PARAMETERS parameters = {.BackBufferFormat = D3DFMT_A8R8G8B8,
                                        .SwapEffect = D3DSWAPEFFECT_DISCARD,
                                        .hDeviceWindow = window,
                                        .Windowed = TRUE,
                                        .EnableAutoDepthStencil = TRUE,
                                        .AutoDepthStencilFormat = D3DFMT_D24S8,
                                        .PresentationInterval = D3DPRESENT_INTERVAL_IMMEDIATE};
    MUST(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, window,
                                 D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters, &scene->device));
    CALL(CreateOffscreenPlainSurface, EDGE, EDGE, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM,
         &runner->picture, NULL);
    scene_fill(scene);
}

/* Which also waits for the device. */
static void read_picture(const struct runner *runner, D3DCOLOR pixels[EDGE][EDGE])
{
    const struct scene *scene = &runner->scene;
    IDirect3DSurface9 *target;
    D3DLOCKED_RECT locked;
    CALL(GetRenderTarget, 0, &target);
    CALL(GetRenderTargetData, target, runner->picture);
    IDirect3DSurface9_Release(target);
    MUST(IDirect3DSurface9_LockRect(runner->picture, &locked, NULL, D3DLOCK_READONLY));
    for (int y = 0; y < EDGE; y++)
        memcpy(pixels[y], (char *)locked.pBits + (ptrdiff_t)y * locked.Pitch, sizeof(pixels[y]));
    MUST(IDirect3DSurface9_UnlockRect(runner->picture));
}

/* The rounds below 0 only warm up, and give the picture. */
static void run(struct runner *runner, const struct frame *frame, int round,
                D3DCOLOR picture[EDGE][EDGE])
{
    static D3DCOLOR unused[EDGE][EDGE];
    const struct scene *scene = &runner->scene;
    Sleep(SETTLING_MILLISECONDS);
    MUST(IDirect3DDevice9_BeginScene(scene->device));
    frame_begin(scene, frame);
    double times[PARTS + 1] = {now()};
    for (int part = 0; part < PARTS; part++) {
        frame_draw(scene, frame, part * PART_SIZE, PART_SIZE);
        times[part + 1] = now();
    }
    MUST(IDirect3DDevice9_EndScene(scene->device));
    if (round < 0)
        read_picture(runner, picture);
    CALL(Present, NULL, NULL, NULL, NULL);
    if (round >= 0) {
        runner->presents[round] = now() - times[PARTS];
        runner->frames[round] = times[PARTS] - times[0];
        for (int part = 0; part < PARTS; part++)
            runner->parts[part][round] = times[part + 1] - times[part];
    }
    read_picture(runner, unused);
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* It leaves them sorted. */
static double median(double times[ROUNDS])
{
    qsort(times, ROUNDS, sizeof(*times), compare_times);
    return times[ROUNDS / 2];
}

static double typical_frame(struct runner *runner)
{
    double sum = 0;
    for (int part = 0; part < PARTS; part++)
        sum += median(runner->parts[part]);
    return sum;
}

static void check_pictures(D3DCOLOR pictures[][EDGE][EDGE], int count)
{
    int drawn = 0, different = 0;
    for (int y = 0; y < EDGE; y++) {
        for (int x = 0; x < EDGE; x++) {
            drawn += pictures[0][y][x] != pictures[0][0][0];
            different += pictures[0][y][x] != pictures[count - 1][y][x];
        }
    }
    must(drawn == 4 * DRAW_COUNT ? S_OK : E_FAIL, "drawing every quad");
    must(different == 0 ? S_OK : E_FAIL, "drawing the peer's picture");
}

static void measure(struct runner *runners, int count, const struct frame *frame)
{
    static D3DCOLOR pictures[MAX_RUNNERS][EDGE][EDGE];
    for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
        for (int i = 0; i < count; i++)
            run(&runners[i], frame, round, pictures[i]);
    }
    check_pictures(pictures, count);
    for (int i = 0; i < count; i++) {
        struct runner *runner = &runners[i];
        double typical = typical_frame(runner), whole = median(runner->frames);
        printf("%-10s %-6s %8.0f %8.0f %8.0f %12.0f", i ? "" : frame->name, i ? "peer" : "dxspv",
               typical / DRAW_COUNT, whole / DRAW_COUNT, runner->frames[0] / DRAW_COUNT,
               median(runner->presents) / 1000);
        if (i > 0) {
            printf("   dxspv / peer: typical %.2f, best %.2f", typical_frame(runners) / typical,
                   runners->frames[0] / runner->frames[0]);
        }
        putchar('\n');
    }
    fflush(stdout);
}

/* On the tests' card, which counts the pipelines that are built while commands are recorded. */
static void count_pipelines(struct runner *runner, const char *panel_path)
{
    static D3DCOLOR picture[EDGE][EDGE];
    struct panel panel;
    Sleep(LOADING_MILLISECONDS);
    for (const struct frame *frame = frames; frame->name; frame++)
        run(runner, frame, -1, picture);
    FILE *file = fopen(panel_path, "rb");
    must(file && fread(&panel, sizeof(panel), 1, file) == 1 ? S_OK : E_FAIL, panel_path);
    fclose(file);
    printf("%u pipelines, of which %u were built for a draw\n", panel.pipelines,
           panel.urgent_pipelines);
    Sleep(LOADING_MILLISECONDS); /* for the last to be listed */
}

int main(int argc, char **argv)
{
    static struct runner runners[MAX_RUNNERS];
    int count = argc - 1;
    if (count < 1 || count > MAX_RUNNERS) {
        fputs("usage: draws OUR.dll [PEER.dll]\n", stderr);
        return 2;
    }
    for (int i = 0; i < count; i++)
        open_runner(&runners[i], argv[i + 1]);
    const char *panel_path = getenv("DXSPV_CARD_PANEL");
    if (panel_path) {
        count_pipelines(runners, panel_path);
        return 0;
    }
    printf("%d draws a frame, %d frames, %d bits\n%-17s %8s %8s %8s %12s\n", DRAW_COUNT, ROUNDS,
           (int)sizeof(void *) * 8, "ns a draw", "typical", "median", "best", "Present, us");
    for (const struct frame *frame = frames; frame->name; frame++)
        measure(runners, count, frame);
    return 0;
}
