/* AVMesh files laid out byte by byte, without the library: revision 1, little-endian, doubles. */
#ifndef HANDMADE_H
#define HANDMADE_H

#include "sample_hierarchy.h"
#include "testing.h"

enum { FILE_HEADER = 158, MESH_HEADER = 944 };

typedef struct handmade {
    unsigned char bytes[16384];
    size_t size;
} handmade;

void begin_file(handmade *file, int32_t meshes, int32_t dimensions);
void begin_mesh(handmade *file, const char *name, const char *type);
void put_text(handmade *file, const char *text, size_t width); /* padded with blanks */
void put_real(handmade *file, double value);
void put_integers(handmade *file, const int32_t *values, size_t count);
#define PUT(file, ...)                                                                             \
    put_integers(file, (int32_t[]){__VA_ARGS__}, sizeof((int32_t[]){__VA_ARGS__}) / 4)
void set_integer(handmade *file, size_t offset, int32_t value);

/* The header of a cart mesh "boxes" on (1, 0, 0)..(5, 2, 2), up to its blocks: ratios 1 and 2, a
 * fringe of 1, and the size 5 x 3 x 3 less `cells`. */
void begin_cart(handmade *file, int32_t boxes, int32_t cells);

/* Two meshes. First that cart mesh, of nodes, with two coarse boxes and a fine one:
 * 1. inflow, periodic in y, the code 9 in z, and an iblank array within a rim;
 * 2. outflow, otherwise the same codes, and an array that fits nothing;
 * 3. blanked, with codes that do not count.
 * Then the bfstruc mesh "wing" of 2 x 2 x 2 points, with parameters for three patches: "root" on
 * imin, one that makes no sense, and "tip" on imax, counted from the end. */
void make_mixed_file(handmade *file);

/* Where things lie in that file. */
enum {
    CART = FILE_HEADER + MESH_HEADER,
    BOXES = CART + 72 + 8,
    WING = BOXES + 3 * 72 + MESH_HEADER,
    DATA = WING + 32 + 3 * (160 + 4 + 8 + 80)
};

/* Both take settings, ended by NULL, and a log that may be NULL. */
bm_status read_with(const char *path, const char *const *settings, warning_log *log,
                    bm_model **model);
void write_with(const bm_model *model, const char *path, const char *const *settings,
                warning_log *log);
#define SETTINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

bm_model *read_handmade(const handmade *file, warning_log *log); /* as "in.avm" */
void assert_same_bytes(const char *path, const char *other);

#endif
