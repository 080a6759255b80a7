/* Makes a model of a file's meshes. */
#include "formats/avmesh/read.h"

#include "formats/avmesh/avmesh.h"
#include "formats/avmesh/convention.h"
#include "model/builder/builder.h"
#include "model/geometry/unit.h"
#include "model/source/source.h"

static bm_status add_block(const bmi_avm_archive *archive, const bmi_avm_mesh *mesh,
                           bm_builder *builder)
{
    const bmi_avm_curvilinear *block = &mesh->curvilinear;
    bmi_avm_words name = bmi_avm_text_get(&mesh->header.name);
    bm_block_spec spec = bmi_block_spec();
    spec.name = name.text;
    bmi_file_layout layout = {.real_size = bmi_avm_real_size(archive),
                              .swap = bmi_avm_swaps(archive)};
    int64_t array_size = bmi_avm_product(block->size) * layout.real_size;
    for (int a = 0; a < 3; a++) {
        spec.size[a] = block->size[a];
        layout.offset[a] = mesh->data_offset + a * array_size;
        layout.stride[a] = a ? layout.stride[a - 1] * block->size[a - 1] : layout.real_size;
    }
    layout.iblank_offset = block->has_iblank ? mesh->data_offset + 3 * array_size : -1;
    BMI_TRY(bmi_source_from_file(spec.size, archive->file, &layout, &spec.source));
    bm_status status = bm_builder_add_block(builder, &spec);
    bm_source_release(spec.source);
    return status;
}

static bm_status add_patch(const bmi_avm_patch *patch, int32_t number, bm_builder *builder)
{
    bm_boundary_spec spec = bmi_boundary_spec();
    spec.block = builder->model->blocks.count - 1;
    const bm_block *block = &builder->model->blocks.items[spec.block];
    bmi_avm_condition storage;
    spec.condition = *bmi_avm_patch_condition(patch, &storage);
    const char *flaw = bmi_avm_patch_range(patch, block->size, &spec.range);
    if (!flaw) {
        return bm_builder_add_boundary(builder, &spec);
    }
    const int32_t(*ends)[2] = patch->ends;
    return bmi_builder_repair(
        builder, BM_REPAIR_BOUNDARY_DROPPED,
        "patch %d, '%s', of block '%s' (direction %d, %d..%d, %d..%d, %d..%d) "
        "is no boundary, because %s; it is kept only for writing AVMesh",
        number, storage.name.text, block->name, patch->direction, ends[0][0], ends[0][1],
        ends[1][0], ends[1][1], ends[2][0], ends[2][1], flaw);
}

static bm_status read_curvilinear(const bmi_avm_archive *archive, const bmi_avm_mesh *mesh,
                                  bm_builder *builder)
{
    BMI_TRY(add_block(archive, mesh, builder));
    for (int32_t n = 0; n < mesh->curvilinear.patch_count; n++) {
        BMI_TRY(add_patch(&mesh->curvilinear.patches[n], n + 1, builder));
    }
    return BM_OK;
}

static bm_status read_mesh(bm_job *job, bmi_avm_archive *archive, int32_t n, bm_builder *builder)
{
    bmi_avm_mesh *mesh = &archive->meshes.items[n];
    switch (mesh->kind) {
    case BMI_AVM_CART:
        return bmi_avm_read_cart(job, archive, mesh, builder);
    case BMI_AVM_CURVILINEAR:
        /* Its joins are not stored. The search leaves the boxes of cart meshes alone, because
         * each of their faces has a join or a condition already. */
        job->skip_connect = false;
        job->joins_incomplete = true;
        bmi_builder_expect_bare_faces(builder);
        return read_curvilinear(archive, mesh, builder);
    default:
        bmi_job_warn(job, "mesh %d, '%s', of type %s, has no structured blocks and is skipped",
                     n + 1, bmi_avm_text_get(&mesh->header.name).text,
                     bmi_avm_text_get(&mesh->header.type).text);
        return BM_OK;
    }
}

/* A mesh whose gridUnits names no unit of length goes with the others. */
static double common_unit(const bm_job *job, const bmi_avm_archive *archive)
{
    double common = 0;
    for (int32_t n = 0; n < archive->meshes.count; n++) {
        const bmi_avm_mesh *mesh = &archive->meshes.items[n];
        bmi_avm_words name = bmi_avm_text_get(&mesh->header.units);
        double unit = mesh->kind == BMI_AVM_SKIPPED ? 0 : bmi_unit_named(name.text);
        if (unit > 0 && common > 0 && unit != common) {
            bmi_job_warn(job,
                         "mesh %d is in '%s', unlike those before it; no points are converted, "
                         "and the grid gets no length unit",
                         n + 1, name.text);
            return 0;
        }
        common = unit > 0 ? unit : common;
    }
    return common;
}

static bm_status read_archive(bm_job *job, bmi_avm_archive *archive, bm_builder *builder)
{
    BMI_TRY(bmi_avm_parse(job->file, archive));
    bm_job_skip_connect(job);
    for (int32_t n = 0; n < archive->meshes.count; n++) {
        BMI_TRY(bm_job_progress(job, (double)n / (double)archive->meshes.count));
        bm_status status = bmi_explain(read_mesh(job, archive, n, builder), "mesh %d", n + 1);
        BMI_TRY(bmi_blame(status, job->path, -1, archive->meshes.items[n].offset));
    }
    if (builder->model->blocks.count == 0) {
        return BMI_FAIL_IN(BM_ERROR_UNSUPPORTED, job->path,
                           "expected a cart or bfstruc mesh with blocks, found none");
    }
    const bmi_avm_mesh *last = &archive->meshes.items[archive->meshes.count - 1];
    int64_t end = last->data_offset + last->data_size;
    if (end < bmi_file_size(job->file)) {
        bmi_job_warn(job,
                     "the last mesh ends at byte %" PRId64 "; the %" PRId64
                     " bytes after it are ignored",
                     end, bmi_file_size(job->file) - end);
    }
    archive->length_unit = common_unit(job, archive);
    BMI_TRY(bm_builder_set_length_unit(builder, archive->length_unit));
    return bmi_avm_attach(builder, archive);
}

bm_status bmi_avm_read(bm_job *job, bm_builder *builder)
{
    bmi_avm_archive *archive;
    BMI_TRY(bmi_avm_archive_new(&archive));
    bm_status status = read_archive(job, archive, builder);
    bmi_avm_archive_release(archive);
    return status;
}
