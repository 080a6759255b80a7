#include "formats/staging/staging.h"

#include "support/io/path.h"
#include "support/number/number.h"
#include "support/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_ATTEMPTS = 1000, MOST_LINKS = 40 };

static bool lists_descriptors(const char *folder)
{
    struct stat given;
    struct stat known;
    return strcmp(folder, "/dev/fd/") == 0 || strcmp(folder, "/proc/self/fd/") == 0 ||
           (stat(folder, &given) == 0 && stat("/dev/fd/", &known) == 0 &&
            given.st_dev == known.st_dev && given.st_ino == known.st_ino);
}

/* The descriptor that a path spells, or -1. It must not be opened by that name: where the shell has
 * redirected it, the name leads to a regular file, which would be written from its start. */
static int named_descriptor(const char *path)
{
    if (strcmp(path, "/dev/stdout") == 0 || strcmp(path, "/dev/stderr") == 0) {
        return strcmp(path, "/dev/stdout") == 0 ? STDOUT_FILENO : STDERR_FILENO;
    }
    const char *name = bmi_path_name(path);
    const char *end = name + strlen(name);
    int64_t number = -1;
    if (bmi_parse_integer(name, end, &number) != end || number < 0 || number > INT_MAX) {
        return -1;
    }
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s", bmi_path_folder_length(path), path);
    return lists_descriptors(folder) ? (int)number : -1;
}

/* Follows links up to a descriptor or to a file, which unlike for realpath() need not exist. False,
 * with errno set, if that fails. */
static bool follow_links(const char *path, char target[PATH_MAX], int *descriptor)
{
    int length = snprintf(target, PATH_MAX, "%s", strcmp(path, "-") == 0 ? "/dev/stdout" : path);
    for (int n = 0; length < PATH_MAX && n < MOST_LINKS; n++) {
        char next[PATH_MAX];
        *descriptor = named_descriptor(target);
        int size = *descriptor < 0 ? (int)readlink(target, next, sizeof next) : 0;
        if (size <= 0) {
            return true;
        }
        int folder = *next == '/' ? 0 : bmi_path_folder_length(target);
        length =
            folder + snprintf(target + folder, (size_t)(PATH_MAX - folder), "%.*s", size, next);
    }
    errno = length < PATH_MAX ? ELOOP : ENAMETOOLONG;
    return false;
}

static bool is_device_or_pipe(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && !S_ISREG(facts.st_mode) && !S_ISDIR(facts.st_mode);
}

bool bmi_is_stream(const char *path)
{
    char target[PATH_MAX];
    int descriptor = -1;
    return (follow_links(path, target, &descriptor) && descriptor >= 0) || is_device_or_pipe(path);
}

/* If one cannot be made, creating the file will say what is wrong. */
static bm_status make_folders(bmi_staging *staging, const char *path)
{
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        BMI_TRY(BMI_RESERVE(&staging->folders, staging->folders.count + 1));
        char *folder = bmi_format_text("%.*s", (int)(slash - path), path);
        if (!folder) {
            return BM_ERROR_MEMORY;
        }
        if (mkdir(folder, 0777) == 0) {
            staging->folders.items[staging->folders.count++] = folder;
        } else {
            free(folder);
        }
    }
    return BM_OK;
}

static bm_status look_at_old(bmi_staging *staging, bmi_staged *file)
{
    struct stat old;
    if (stat(file->path, &old) != 0) {
        return file->is_main ? BM_OK : make_folders(staging, file->path);
    }
    if (S_ISDIR(old.st_mode)) {
        return BMI_FAIL_IN(BM_ERROR_IO, file->path, "cannot write: it is a folder");
    }
    file->has_old = true;
    file->old_rights = (bmi_rights){old.st_mode & 0777, old.st_uid, old.st_gid};
    /* A rename would replace even a file that its owner has protected. */
    return access(file->path, W_OK) == 0 ? BM_OK : BMI_FAIL_ERRNO(file->path, "write");
}

static bm_status add_entry(bmi_staging *staging, const char *path, bmi_staged **file)
{
    BMI_TRY(BMI_RESERVE(&staging->files, staging->files.count + 1));
    *file = &staging->files.items[staging->files.count];
    **file = (bmi_staged){.path = bmi_copy_text(path), .descriptor = -1};
    staging->files.count += (*file)->path != NULL;
    return (*file)->path ? BM_OK : BM_ERROR_MEMORY;
}

/* Leaves the target NULL for a stream. */
static bm_status add_output(bmi_staging *staging, const char *path, bool is_main, bmi_staged **file)
{
    BMI_TRY(add_entry(staging, path, file));
    (*file)->is_main = is_main;
    char target[PATH_MAX];
    if (!follow_links(path, target, &(*file)->descriptor)) {
        return BMI_FAIL_ERRNO(path, "write");
    }
    if ((*file)->descriptor >= 0 || is_device_or_pipe(path)) {
        return BM_OK;
    }
    (*file)->target = bmi_copy_text(target);
    return (*file)->target ? look_at_old(staging, *file) : BM_ERROR_MEMORY;
}

/* A file that replaces another is its owner's alone until it is complete. */
static int create_file(const char *name, const bmi_staged *file)
{
    bool is_private = file->has_old || file->folder;
    return open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, is_private ? 0600 : 0666);
}

/* Makes a hidden file beside `target` and gives its descriptor, or a folder if that is NULL.
 * Creating it exclusively keeps writers apart without any state that they share. */
static bm_status create_beside(bmi_staged *file, const char *target, int *descriptor)
{
    int folder = bmi_path_folder_length(target);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        char *name = bmi_format_text("%.*s.%.160s.%d-%d.part", folder, target, target + folder,
                                     (int)getpid(), attempt);
        if (!name) {
            return BM_ERROR_MEMORY;
        }
        if (descriptor ? (*descriptor = create_file(name, file)) >= 0 : mkdir(name, 0700) == 0) {
            *(descriptor ? &file->temporary : &file->folder) = name;
            return BM_OK;
        }
        int reason = errno;
        free(name);
        errno = reason;
        if (reason != EEXIST) {
            break;
        }
    }
    return BMI_FAIL_ERRNO(file->path, "create");
}

/* A writer that is given a name may remove that file and make one that everybody can read. */
static bm_status create_in_private_folder(bmi_staged *file, const char *beside, int *descriptor)
{
    BMI_TRY(create_beside(file, beside, NULL));
    file->temporary = bmi_format_text("%s/new.part", file->folder);
    if (!file->temporary) {
        return BM_ERROR_MEMORY;
    }
    *descriptor = create_file(file->temporary, file);
    return *descriptor >= 0 ? BM_OK : BMI_FAIL_ERRNO(file->path, "create");
}

/* The commit copies it to the descriptor. */
static bm_status create_spool(bmi_staged *file, int *descriptor)
{
    const char *folder = bmi_trusted_getenv("TMPDIR");
    char beside[PATH_MAX];
    snprintf(beside, sizeof beside, "%s/blockmesh", folder && *folder ? folder : "/tmp");
    return bmi_explain(create_in_private_folder(file, beside, descriptor), "its draft in %.*s",
                       bmi_path_folder_length(beside), beside);
}

bm_status bmi_staging_add(bmi_staging *staging, const char *path, bool is_main, const char **staged)
{
    bmi_staged *file;
    int descriptor = -1;
    BMI_TRY(add_output(staging, path, is_main, &file));
    if (file->descriptor >= 0) {
        BMI_TRY(create_spool(file, &descriptor));
    } else if (file->has_old && !(file->old_rights.mode & S_IROTH)) {
        BMI_TRY(create_in_private_folder(file, file->target, &descriptor));
    } else if (file->target) {
        BMI_TRY(create_beside(file, file->target, &descriptor));
    }
    if (descriptor >= 0) {
        close(descriptor);
    }
    *staged = file->temporary ? file->temporary : file->path;
    return BM_OK;
}

bm_status bmi_staging_open(bmi_staging *staging, const char *path, bool is_main, int *descriptor)
{
    bmi_staged *file;
    BMI_TRY(add_output(staging, path, is_main, &file));
    if (file->target) {
        return create_beside(file, file->target, descriptor);
    }
    *descriptor = file->descriptor >= 0 ? fcntl(file->descriptor, F_DUPFD_CLOEXEC, 0)
                                        : open(path, O_WRONLY | O_CLOEXEC);
    return *descriptor >= 0 ? BM_OK : BMI_FAIL_ERRNO(path, "write");
}

bm_status bmi_staging_retire(bmi_staging *staging, const char *path)
{
    struct stat old;
    if (lstat(path, &old) != 0) {
        bool is_absent = errno == ENOENT || errno == ENOTDIR || errno == ENAMETOOLONG;
        return is_absent ? BM_OK : BMI_FAIL_ERRNO(path, "remove this outdated file");
    }
    bmi_staged *file;
    BMI_TRY(add_entry(staging, path, &file));
    file->is_retired = true;
    file->is_link = S_ISLNK(old.st_mode);
    file->has_old = !S_ISDIR(old.st_mode);
    file->target = bmi_copy_text(path);
    return file->target ? BM_OK : BM_ERROR_MEMORY;
}

bm_status bmi_staging_add_foreign(bmi_staging *staging, const char *path, bool must_go)
{
    BMI_TRY(BMI_RESERVE(&staging->foreign, staging->foreign.count + 1));
    char *copy = bmi_copy_text(path);
    staging->foreign.items[staging->foreign.count] = (bmi_foreign_file){copy, must_go};
    staging->foreign.count += copy != NULL;
    return copy ? BM_OK : BM_ERROR_MEMORY;
}

static void discard(bmi_staged *file, bm_status status)
{
    if (file->temporary && !file->is_in_place) {
        unlink(file->temporary);
    }
    if (status != BM_OK && file->temporary && strcmp(bm_error_file(), file->temporary) == 0) {
        bm_error_set(bm_error_status(), file->path, -1, -1, bmi_error_cause());
    }
    if (file->folder) {
        rmdir(file->folder);
    }
    free(file->path);
    free(file->target);
    free(file->temporary);
    free(file->folder);
    free(file->old_name);
}

bm_status bmi_staging_finish(bmi_staging *staging, const bm_context *context, bm_status status)
{
    status = status == BM_OK ? bmi_staging_commit(staging, context) : status;
    for (int64_t n = 0; n < staging->files.count; n++) {
        discard(&staging->files.items[n], status);
    }
    for (int64_t n = staging->folders.count - 1; n >= 0; n--) {
        if (status != BM_OK) {
            rmdir(staging->folders.items[n]);
        }
        free(staging->folders.items[n]);
    }
    for (int64_t n = 0; n < staging->foreign.count; n++) {
        free(staging->foreign.items[n].path);
    }
    free(staging->files.items);
    free(staging->folders.items);
    free(staging->foreign.items);
    *staging = (bmi_staging){0};
    return status;
}
