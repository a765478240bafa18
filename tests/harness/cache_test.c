/* Whatever happens to the pipeline cache's file, the driver gets a whole cache or none. */
#include "fake_vulkan.h"
#include "support/support.h"
#include "util/common.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define PATH "pipelines"
#define TEMPORARY "pipelines.tmp"
#define COLD 0

static dxspv_vulkan_params params;
static dxspv_vulkan *vulkan;

static int set_up(void **state)
{
    (void)state;
    params = fake_reset();
    return (int)dxspv_vulkan_create(&params, &vulkan);
}

static int tear_down(void **state)
{
    (void)state;
    dxspv_vulkan_destroy(vulkan);
    remove(PATH);
    remove(TEMPORARY);
    return fake.live_allocations != 0 || fake.live_objects != 0;
}

/* Cache number n holds 100 n copies of n. */
static dxspv_result save(uint8_t number)
{
    struct fake_cache cache = {(size_t)number * 100, number};
    return dxspv_vulkan_cache_save(vulkan, fake_cache_handle(&cache), PATH);
}

/* Returns the number of the cache that the driver got, or COLD. */
static int load(void)
{
    VkPipelineCache handle;
    size_t size;
    assert_int_equal(dxspv_vulkan_cache_load(vulkan, PATH, &handle, &size), DXSPV_OK);
    struct fake_cache cache = fake_take_cache(handle);
    assert_false(cache.is_mixed);
    assert_int_equal(cache.size, (size_t)cache.byte * 100);
    assert_int_equal(size, cache.size);
    return cache.byte;
}

static void write_file(const void *bytes, size_t size)
{
    FILE *file = fopen(PATH, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    fclose(file);
}

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static int status_of(pid_t child)
{
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

static void a_saved_cache_comes_back(void **state)
{
    (void)state;
    assert_int_equal(load(), COLD);
    assert_int_equal(save(9), DXSPV_OK);
    assert_int_equal(load(), 9);
    assert_int_equal(save(2), DXSPV_OK);
    assert_int_equal(load(), 2);
    assert_false(exists(TEMPORARY));
}

/* Release 1.0.0 wrote these bytes on x86-64, for this device and cache number 3. */
static void a_file_of_format_1_still_loads(void **state)
{
    (void)state;
    static const char header[64] =
        "dxspvPC\0\x01\0\0\0\x08\0\0\0"
        "\x02\x10\0\0\xbf\x73\0\0\x06\x30\x80\x05\0\x30\x40\0"
        "\xa0\xa1\xa2\xa3\xa4\xa5\xa6\xa7\xa8\xa9\xaa\xab\xac\xad\xae\xaf"
        "\x2c\x01\0\0\0\0\0\0\xa1\x85\x12\x58\xba\xc4\x88\xe1";
    fake.properties.vendorID = 0x1002;
    fake.properties.deviceID = 0x73bf;
    fake.properties.driverVersion = 0x05803006;
    for (int i = 0; i < (int)VK_UUID_SIZE; i++)
        fake.properties.pipelineCacheUUID[i] = (uint8_t)(0xa0 + i);
    dxspv_vulkan_destroy(vulkan);
    assert_int_equal(dxspv_vulkan_create(&params, &vulkan), DXSPV_OK);

    char file[sizeof(header) + 300];
    memset(file, 3, sizeof(file));
    memcpy(file, header, sizeof(header));
    file[12] = sizeof(void *); /* all that differs in 32 bits */
    write_file(file, sizeof(file));
    assert_int_equal(load(), 3);
}

static void any_cut_or_flipped_bit_is_a_cold_start(void **state)
{
    (void)state;
    assert_int_equal(save(1), DXSPV_OK);
    size_t size;
    uint8_t *bytes = read_whole_file(PATH, &size);
    for (size_t length = 0; length <= size + 1; length++) {
        write_file(bytes, length);
        assert_int_equal(load(), length == size ? 1 : COLD);
    }
    for (size_t bit = 0; bit < size * 8; bit++) {
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        write_file(bytes, size);
        assert_int_equal(load(), COLD);
        bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    free(bytes);
}

static void another_drivers_file_is_a_cold_start(void **state)
{
    (void)state;
    VkPhysicalDeviceProperties *properties = &fake.properties;
    void *fields[] = {&properties->vendorID, &properties->deviceID, &properties->driverVersion,
                      &properties->apiVersion, &properties->pipelineCacheUUID[VK_UUID_SIZE - 1]};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        assert_int_equal(save(3), DXSPV_OK);
        dxspv_vulkan_destroy(vulkan);
        *(uint8_t *)fields[i] ^= 1;
        assert_int_equal(dxspv_vulkan_create(&params, &vulkan), DXSPV_OK);
        assert_int_equal(load(), COLD);
    }
    assert_int_equal(save(3), DXSPV_OK);
    fake.refuses_cache_data = true;
    assert_int_equal(load(), COLD);
}

static void what_is_no_file_is_a_cold_start(void **state)
{
    (void)state;
    assert_int_equal(mkfifo(PATH, 0600), 0);
    assert_int_equal(load(), COLD);
    remove(PATH);
    assert_int_equal(mkdir(PATH, 0700), 0);
    assert_int_equal(load(), COLD);
    assert_int_equal(save(1), DXSPV_ERROR_FILE);
    assert_false(exists(TEMPORARY));

    struct fake_cache cache = {100, 1};
    assert_int_equal(dxspv_vulkan_cache_save(vulkan, fake_cache_handle(&cache), "no/folder"),
                     DXSPV_ERROR_FILE);
}

static void a_link_in_the_temporarys_place_is_not_followed(void **state)
{
    (void)state;
    assert_int_equal(save(1), DXSPV_OK);
    assert_int_equal(symlink(PATH, TEMPORARY), 0);
    assert_int_equal(save(2), DXSPV_ERROR_FILE);
    assert_int_equal(load(), 1);
}

static void die(int signal_number)
{
    (void)signal_number;
    raise(SIGKILL);
}

/* Saves in a process that can write only half of the file. */
static int save_without_room(void (*when_full)(int))
{
    pid_t child = fork();
    if (child == 0) {
        signal(SIGXFSZ, when_full);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){5000, 5000});
        _exit((int)save(100));
    }
    return status_of(child);
}

static void a_full_disk_keeps_the_old_cache(void **state)
{
    (void)state;
    assert_int_equal(save(4), DXSPV_OK);
    int status = save_without_room(SIG_IGN);
    assert_true(WIFEXITED(status));
    assert_int_equal(WEXITSTATUS(status), DXSPV_ERROR_FILE);
    assert_int_equal(load(), 4);
    assert_false(exists(TEMPORARY));
}

static void a_kill_in_mid_write_keeps_the_old_cache(void **state)
{
    (void)state;
    assert_int_equal(save(4), DXSPV_OK);
    assert_true(WIFSIGNALED(save_without_room(die)));
    assert_true(exists(TEMPORARY));
    assert_int_equal(load(), 4);

    /* The next save, though shorter, takes over what was left. */
    assert_int_equal(save(5), DXSPV_OK);
    assert_int_equal(load(), 5);
    assert_false(exists(TEMPORARY));
}

static void processes_at_once_never_show_a_broken_file(void **state)
{
    (void)state;
    assert_int_equal(save(1), DXSPV_OK);
    pid_t children[3];
    for (size_t i = 0; i < COUNT_OF(children); i++) {
        children[i] = fork();
        if (children[i] != 0)
            continue;
        for (int saved = 0; saved < 20;) {
            dxspv_result result = save((uint8_t)(50 * (i + 1)));
            if (result != DXSPV_OK && result != DXSPV_ERROR_FILE)
                _exit(1);
            saved += result == DXSPV_OK;
        }
        _exit(0);
    }
    for (size_t i = 0; i < COUNT_OF(children); i++) {
        int status = 0;
        while (waitpid(children[i], &status, WNOHANG) == 0)
            assert_int_not_equal(load(), COLD);
        assert_int_equal(status, 0);
    }
    assert_true(load() >= 50);
}

static void a_lack_of_memory_harms_nothing(void **state)
{
    (void)state;
    assert_int_equal(save(1), DXSPV_OK);
    for (int step = 1; step <= 3; step++) {
        fake.countdown = step;
        assert_int_equal(save(2), DXSPV_ERROR_OUT_OF_MEMORY);
        assert_int_equal(load(), 1);
    }
    for (int step = 1; step <= 2; step++) {
        fake.countdown = step;
        assert_int_equal(load(), COLD);
    }
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_saved_cache_comes_back),
        TEST(a_file_of_format_1_still_loads),
        TEST(any_cut_or_flipped_bit_is_a_cold_start),
        TEST(another_drivers_file_is_a_cold_start),
        TEST(what_is_no_file_is_a_cold_start),
        TEST(a_link_in_the_temporarys_place_is_not_followed),
        TEST(a_full_disk_keeps_the_old_cache),
        TEST(a_kill_in_mid_write_keeps_the_old_cache),
        TEST(processes_at_once_never_show_a_broken_file),
        TEST(a_lack_of_memory_harms_nothing),
    };
    char folder[] = "cache-test-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return 1;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return chdir("..") != 0 || rmdir(folder) != 0 || failures;
}
