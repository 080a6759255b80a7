/* An exporter written against Pointwise's grid model. Only main() knows of libblockmesh.
 *
 *     pwgm_export GRID [OUT]
 */
#include <blockmesh/pwgm.h>

#include <stdio.h>

static const char *const FACES[] = {"kmin", "kmax", "imin", "imax", "jmin", "jmax"};

static void write_patch(FILE *out, PWGM_HBLOCK block, PWGM_FACE_ID face, PWGM_STR_RANGE range)
{
    fprintf(out, " %u %s %d:%d %d:%d %d:%d", PWGM_HBLOCK_ID(block) + 1, FACES[face],
            range.beg.i + 1, range.end.i + 1, range.beg.j + 1, range.end.j + 1, range.beg.k + 1,
            range.end.k + 1);
}

static void write_connections(FILE *out, PWGM_HBLOCK block)
{
    PWGM_CNXNDATA join;
    for (PWP_UINT32 n = 0; PwBlkNdxConnection(block, n, &join); n++) {
        fputs("connection", out);
        write_patch(out, join.block1, join.face1, join.range1);
        write_patch(out, join.block2, join.face2, join.range2);
        for (int axis = PWGM_IJK_I; axis < PWGM_IJK_SIZE; axis++) {
            PWP_BOOL flipped;
            PWGM_ENUM_IJK along = PwXformFollows(&join.from1to2, (PWGM_ENUM_IJK)axis, &flipped);
            fprintf(out, " %c%c", flipped ? '-' : '+', "ijk"[along]);
        }
        fputc('\n', out);
    }
}

static void write_boundaries(FILE *out, PWGM_HBLOCK block)
{
    PWGM_BNDRYDATA boundary;
    PWGM_CONDDATA condition;
    for (PWP_UINT32 n = 0; PwBlkNdxBoundaryAndCondition(block, n, &boundary, &condition); n++) {
        fputs("boundary", out);
        write_patch(out, boundary.block, boundary.face, boundary.range);
        fprintf(out, " %s %s\n", condition.name, condition.type);
    }
}

static PWP_BOOL write_vertices(FILE *out, PWGM_HBLOCK block, PWGM_STR_SIZE size, PWP_UINT *count)
{
    PWGM_INDEX3 at;
    PWGM_VERTDATA vertex;
    for (at.k = 0; at.k < size.k; at.k++) {
        for (at.j = 0; at.j < size.j; at.j++) {
            for (at.i = 0; at.i < size.i; at.i++, ++*count) {
                if (!PwBlkNdxVertData(block, at, &vertex)) {
                    return PWP_FALSE;
                }
                fprintf(out, "%.17g %.17g %.17g\n", vertex.x, vertex.y, vertex.z);
            }
        }
    }
    return PWP_TRUE;
}

static PWP_BOOL export_model(FILE *out, PWGM_HGRIDMODEL model)
{
    PWP_UINT vertices = 0;
    PWGM_BLOCKDATA data;
    for (PWP_UINT32 n = 0; PwBlock(PwModEnumBlocks(model, n), &data); n++) {
        fprintf(out, "block %s %d %d %d\n", data.name, data.size.i, data.size.j, data.size.k);
        write_connections(out, data.block);
        write_boundaries(out, data.block);
        if (!write_vertices(out, data.block, data.size, &vertices)) {
            fprintf(stderr, "pwgm_export: block %s has no coordinates\n", data.name);
            return PWP_FALSE;
        }
    }
    printf("%u blocks, %u connections, %u boundaries, %lu points\n", PwModBlockCount(model),
           PwModConnectionCount(model), PwModBoundaryCount(model), vertices);
    return PWP_TRUE;
}

int main(int argc, char **argv)
{
    if (argc < 2 || argc > 3) {
        fputs("usage: pwgm_export GRID [OUT]\n", stderr);
        return 2;
    }
    bm_model *opened;
    bm_model *model;
    if (bm_model_read(argv[1], NULL, NULL, &opened) != BM_OK ||
        bm_model_load(opened, NULL, &model) != BM_OK) {
        fprintf(stderr, "%s\n", bm_error_message());
        bm_model_free(opened);
        return 1;
    }
    bm_model_free(opened);
    FILE *out = argc > 2 ? fopen(argv[2], "w") : stdout;
    PWP_BOOL exported = out && export_model(out, model);
    bm_model_free(model);
    if (!out || fclose(out) != 0) {
        perror("pwgm_export");
        return 1;
    }
    return exported ? 0 : 1;
}
