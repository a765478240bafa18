/* Valve's packs: a tree of names in NAME_dir.vpk, and the data after it or in NAME_000.vpk and on.
 */
#include "formats/containers/table.h"

#define DATA_IS_HERE 0x7fff
#define INDEX_ENDING "_dir.vpk"
#define ENDING_LENGTH (sizeof(INDEX_ENDING) - 1)

struct pack {
    struct walk *walk;
    struct cursor tree;
    struct part data; /* after the tree */
    struct sibling sibling;
    uint32_t sibling_number;
};

bool vpk_claims(const struct probe *probe)
{
    return probe_has(probe, 0, "\x34\x12\xaa\x55");
}

static bool find_data(struct pack *pack, uint32_t number, struct part *data)
{
    if (number != DATA_IS_HERE && number != pack->sibling_number) {
        char ending[16];
        snprintf(ending, sizeof(ending), "_%03u.vpk", number);
        sibling_close(pack->walk, &pack->sibling);
        sibling_open(pack->walk, &pack->sibling, number, ENDING_LENGTH, ending);
        pack->sibling_number = number;
    }
    *data = number == DATA_IS_HERE ? pack->data : pack->sibling.part;
    return number == DATA_IS_HERE || pack->sibling.file.stream ||
           walk_fail(pack->walk, "the file that ends in _%03u.vpk is not beside it", number);
}

/* A file's start may be kept in the tree. */
static void open_entry(struct pack *pack, const char *name)
{
    struct cursor *tree = &pack->tree;
    take_u32(tree); /* a checksum */
    uint64_t start_size = take_uint(tree, 2);
    uint32_t number = (uint32_t)take_uint(tree, 2);
    struct cursor data = {.at = take_u32(tree)};
    uint32_t size = take_u32(tree);
    take_uint(tree, 2);
    struct part start = take_part(tree, start_size);
    if (tree->has_failed || is_art(name) || (size && !find_data(pack, number, &data.part)))
        return;
    struct part rest = size ? take_part(&data, size) : (struct part){0};
    struct spool whole = {pack->walk};
    if (!walk_check(pack->walk, &data))
        return;
    if (!start.size || !rest.size)
        walk_file(pack->walk, start.size ? start : rest, name);
    else if (spool_copy(&whole, start) && spool_copy(&whole, rest))
        spool_walk(&whole, name);
    spool_release(&whole);
}

static bool take_name(struct pack *pack, struct label *name)
{
    *name = take_terminated(&pack->tree);
    return name->text[0] && walk_goes_on(pack->walk);
}

/* A space stands for no folder, or no extension. */
static void open_tree(struct pack *pack)
{
    struct label extension, folder, stem;
    while (take_name(pack, &extension)) {
        while (take_name(pack, &folder)) {
            while (take_name(pack, &stem)) {
                char name[3 * sizeof(stem)];
                bool has_folder = strcmp(folder.text, " ") != 0;
                bool has_extension = strcmp(extension.text, " ") != 0;
                snprintf(name, sizeof(name), "%s%s%s%s%s", has_folder ? folder.text : "",
                         has_folder ? "/" : "", stem.text, has_extension ? "." : "",
                         has_extension ? extension.text : "");
                open_entry(pack, name);
            }
        }
    }
}

void vpk_open(struct walk *walk, struct part part)
{
    struct cursor header = {part, 4};
    uint32_t version = take_u32(&header), tree_size = take_u32(&header);
    if (version != 1 && version != 2) {
        walk_fail(walk, "its version, %#x, is not one that we read", version);
        return;
    }
    take_part(&header, version == 2 ? 16 : 0);
    struct pack pack = {walk, {take_part(&header, tree_size)}, .sibling_number = DATA_IS_HERE};
    pack.data = part_from(part, header.at);
    open_tree(&pack);
    sibling_close(walk, &pack.sibling);
    walk_check(walk, &pack.tree);
}

bool vpk_data_claims(const struct probe *probe)
{
    size_t length = strlen(probe->name);
    const char *ending = probe->name + (length > ENDING_LENGTH ? length - ENDING_LENGTH : 0);
    return ends_with(ending, ".vpk") && ending[0] == '_' && strspn(ending + 1, "0123456789") == 3;
}

void vpk_data_open(struct walk *walk, struct part part)
{
    (void)part;
    walk_indexed_data(walk, ENDING_LENGTH, INDEX_ENDING);
}
