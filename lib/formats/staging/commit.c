/* Puts staged files in place, all or none. No system renames several files at once, so each old
 * file is first moved aside, from where it can come back if a later step fails. The main file goes
 * last, and as nothing can fail after it, one rename replaces it. Only then are the old files
 * removed, but for those that stay as .orig. */
#include "formats/staging/staging.h"

#include "support/io/file.h"
#include "support/io/path.h"
#include "support/io/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COPY_BYTES = 16 << 10, MANY_FILES = 256 };

static bool is_renamed(const bmi_staged *file)
{
    return file->temporary && file->target;
}

static const bmi_foreign_file *find_foreign(const bmi_staging *staging, const char *path)
{
    for (int64_t n = 0; n < staging->foreign.count; n++) {
        if (strcmp(staging->foreign.items[n].path, path) == 0) {
            return &staging->foreign.items[n];
        }
    }
    return NULL;
}

static bool is_irreplaceable(const bmi_staging *staging, bmi_file_identity file)
{
    for (int64_t n = 0; n < staging->irreplaceable_count; n++) {
        if (bmi_is_same_file(file, staging->irreplaceable[n])) {
            return true;
        }
    }
    return false;
}

static bool replaces_irreplaceable(const bmi_staging *staging)
{
    for (int64_t n = 0; staging->irreplaceable && n < staging->files.count; n++) {
        const bmi_staged *file = &staging->files.items[n];
        if (file->has_old && is_irreplaceable(staging, bmi_identify(file->target))) {
            return true;
        }
    }
    return false;
}

/* A link that is written through must stay, or the new file would not be found under its name. */
static bool is_staged_link(const bmi_staging *staging, const bmi_staged *retired)
{
    for (int64_t n = 0; retired->is_link && n < staging->files.count; n++) {
        const bmi_staged *file = &staging->files.items[n];
        if (is_renamed(file) && strcmp(file->path, retired->path) == 0) {
            return true;
        }
    }
    return false;
}

/* Tells whether any old file is at stake. */
static bool choose_what_to_keep(bmi_staging *staging)
{
    bool keeps_all = replaces_irreplaceable(staging);
    bool any_old = false;
    for (int64_t n = 0; n < staging->files.count; n++) {
        bmi_staged *file = &staging->files.items[n];
        const bmi_foreign_file *foreign = file->has_old ? find_foreign(staging, file->path) : NULL;
        if (file->is_retired && ((foreign && !foreign->must_go) || is_staged_link(staging, file))) {
            file->has_old = file->is_retired = false;
        }
        file->keeps_old = file->has_old && (keeps_all || foreign);
        any_old = any_old || file->has_old;
    }
    return any_old;
}

/* Gives a file its rights, and sends it on its way to the disk. */
static void start_syncing(bmi_staged *file, int descriptor)
{
    file->lacks_rights =
        file->has_old && !bmi_inherit_rights(descriptor, file->target, file->old_rights);
#ifdef __linux__
    (void)sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

/* Each sync costs a flush of the disk's cache, so for many files one of their whole file system is
 * faster. `synced` is the last for which that was done. */
static bool finish_syncing(int descriptor, bool is_one_of_many, int64_t *synced)
{
#ifdef __linux__
    struct stat facts;
    if (is_one_of_many && fstat(descriptor, &facts) == 0 &&
        ((int64_t)facts.st_dev == *synced || syncfs(descriptor) == 0)) {
        *synced = (int64_t)facts.st_dev;
        return true;
    }
#else
    (void)is_one_of_many;
    (void)synced;
#endif
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOSYS || errno == ENOTSUP;
}

static bm_status sync_files(bmi_staging *staging, bool only_start)
{
    int64_t synced = -1;
    for (int64_t n = 0; n < staging->files.count; n++) {
        bmi_staged *file = &staging->files.items[n];
        if (!is_renamed(file)) {
            continue;
        }
        int descriptor = open(file->temporary, O_WRONLY | O_CLOEXEC);
        if (descriptor < 0) {
            return BMI_FAIL_ERRNO(file->path, "write");
        }
        bm_status status = BM_OK;
        if (only_start) {
            start_syncing(file, descriptor);
        } else if (!finish_syncing(descriptor, staging->files.count >= MANY_FILES, &synced)) {
            status = BMI_FAIL_ERRNO(file->path, "write");
        }
        close(descriptor);
        BMI_TRY(status);
    }
    return BM_OK;
}

static bm_status copy_spool(int spool, const bmi_staged *file)
{
    int descriptor = fcntl(file->descriptor, F_DUPFD_CLOEXEC, 0);
    if (descriptor < 0) {
        return BMI_FAIL_ERRNO(file->path, "write");
    }
    bmi_sink *sink;
    BMI_TRY(bmi_sink_adopt(descriptor, file->path, NULL, &sink));
    char bytes[COPY_BYTES];
    ssize_t got = 0;
    while (bmi_sink_status(sink) == BM_OK && (got = read(spool, bytes, sizeof bytes)) > 0) {
        bmi_sink_bytes(sink, bytes, got);
    }
    return bmi_sink_close(sink, got < 0 ? BMI_FAIL_ERRNO(file->path, "read its draft") : BM_OK);
}

static bm_status send_spool(const bmi_staged *file)
{
    int spool = open(file->temporary, O_RDONLY | O_CLOEXEC);
    if (spool < 0) {
        return BMI_FAIL_ERRNO(file->path, "read its draft");
    }
    bm_status status = copy_spool(spool, file);
    close(spool);
    return status;
}

/* Without a sync, a crash soon after the renames could leave neither the old data nor the new. All
 * files are started before any is waited for, so that they share the wait. */
static bm_status complete_files(bmi_staging *staging, bool any_old)
{
    BMI_TRY(any_old ? sync_files(staging, true) : BM_OK);
    BMI_TRY(any_old ? sync_files(staging, false) : BM_OK);
    for (int64_t n = 0; n < staging->files.count; n++) {
        const bmi_staged *file = &staging->files.items[n];
        BMI_TRY(file->temporary && file->descriptor >= 0 ? send_spool(file) : BM_OK);
    }
    return BM_OK;
}

static char *name_for_old(const bmi_staged *file, int attempt)
{
    const char *target = file->target;
    int folder = bmi_path_folder_length(target);
    if (!file->keeps_old) {
        return bmi_format_text("%.*s.%.160s.%d-%d.old", folder, target, target + folder,
                               (int)getpid(), attempt);
    }
    return attempt == 0 ? bmi_format_text("%s.orig", target)
                        : bmi_format_text("%s.orig%d", target, attempt + 1);
}

/* The old file may be gone already, if it was retired under this or another spelling. */
static bm_status move_aside(bmi_staged *file)
{
    char *name = NULL;
    struct stat taken;
    for (int attempt = 0; !name || lstat(name, &taken) == 0; attempt++) {
        free(name);
        if (!(name = name_for_old(file, attempt))) {
            return BM_ERROR_MEMORY;
        }
    }
    if (rename(file->target, name) == 0) {
        file->old_name = name;
        return BM_OK;
    }
    const char *action = file->keeps_old    ? "keep the old file as .orig"
                         : file->is_retired ? "remove this outdated file"
                                            : "replace";
    bm_status status = errno == ENOENT ? BM_OK : BMI_FAIL_ERRNO(file->path, action);
    free(name);
    return status;
}

static bm_status put_in_place(bmi_staged *file, bool is_last)
{
    BMI_TRY(file->has_old && (file->keeps_old || !is_last) ? move_aside(file) : BM_OK);
    file->is_in_place = rename(file->temporary, file->target) == 0;
    return file->is_in_place ? BM_OK : BMI_FAIL_ERRNO(file->path, "replace");
}

static bm_status rename_all(bmi_staging *staging)
{
    bmi_staged *last = NULL;
    for (int64_t n = 0; n < staging->files.count; n++) {
        bmi_staged *file = &staging->files.items[n];
        BMI_TRY(file->is_retired && file->has_old ? move_aside(file) : BM_OK);
        last = is_renamed(file) && (!last || (file->is_main && !last->is_main)) ? file : last;
    }
    for (int64_t n = staging->files.count - 1; n >= 0; n--) {
        bmi_staged *file = &staging->files.items[n];
        BMI_TRY(is_renamed(file) && file != last ? put_in_place(file, false) : BM_OK);
    }
    return last ? put_in_place(last, true) : BM_OK;
}

static void undo(const bmi_staging *staging, const bm_context *context)
{
    for (int64_t n = 0; n < staging->files.count; n++) {
        if (staging->files.items[n].is_in_place) {
            unlink(staging->files.items[n].target);
        }
    }
    for (int64_t n = 0; n < staging->files.count; n++) {
        const bmi_staged *file = &staging->files.items[n];
        if (file->old_name && rename(file->old_name, file->target) != 0) {
            bmi_warn(context, "%s: the old file could not be put back, and is now %s", file->path,
                     file->old_name);
        }
    }
}

static void part_with_old(const bmi_staging *staging, const bmi_staged *file,
                          const bm_context *context)
{
    if (file->old_name && file->keeps_old) {
        bmi_warn(context, "%s: the old file is kept as %s, because %s", file->path, file->old_name,
                 find_foreign(staging, file->path) ? "it is of another format"
                                                   : "the new grid may lack some of its content");
    } else if (file->old_name) {
        unlink(file->old_name);
    }
    if (file->lacks_rights) {
        bmi_warn(context,
                 "%s: the old file's group or access list could not be kept, so the new file's "
                 "group has no more rights than others",
                 file->path);
    }
}

/* Whatever their order, a folder goes after those inside it. */
static void remove_retired_folders(bmi_staging *staging)
{
    for (bool removed_any = true; removed_any;) {
        removed_any = false;
        for (int64_t n = 0; n < staging->files.count; n++) {
            bmi_staged *file = &staging->files.items[n];
            if (file->is_retired && !file->has_old && rmdir(file->target) == 0) {
                file->is_retired = false;
                removed_any = true;
            }
        }
    }
}

bm_status bmi_staging_commit(bmi_staging *staging, const bm_context *context)
{
    BMI_TRY(complete_files(staging, choose_what_to_keep(staging)));
    bm_status status = rename_all(staging);
    if (status != BM_OK) {
        undo(staging, context);
        return status;
    }
    for (int64_t n = 0; n < staging->files.count; n++) {
        part_with_old(staging, &staging->files.items[n], context);
    }
    remove_retired_folders(staging);
    return BM_OK;
}
