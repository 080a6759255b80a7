/* Files and warnings, as tests look at them. */
#include "testing.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool contains(const char *text, const char *words)
{
    return text && strstr(text, words);
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    ck_assert_msg(file, "cannot create %s", path);
    ck_assert(size == 0 || fwrite(bytes, size, 1, file) == 1);
    ck_assert_int_eq(fclose(file), 0);
}

void write_text(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

char *read_file(const char *path, size_t *size)
{
    struct stat facts = {0};
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file && stat(path, &facts) == 0, "cannot open %s", path);
    size_t length = (size_t)facts.st_size;
    char *bytes = calloc(length + 1, 1);
    ck_assert(bytes && fread(bytes, 1, length, file) == length);
    fclose(file);
    if (size) {
        *size = length;
    }
    return bytes;
}

bool file_exists(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0;
}

int count_files(const char *folder)
{
    DIR *listing = opendir(folder);
    ck_assert_ptr_nonnull(listing);
    int count = 0;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        count += strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
    }
    closedir(listing);
    return count;
}

static void log_warning(const char *message, void *payload)
{
    warning_log *log = payload;
    size_t used = strlen(log->text);
    snprintf(log->text + used, sizeof log->text - used, "%s\n", message);
    log->count++;
}

void warning_log_open(warning_log *log, int32_t threads)
{
    *log = (warning_log){0};
    assert_ok(bm_context_new(&log->context));
    assert_ok(bm_context_set_threads(log->context, threads));
    assert_ok(bm_context_set_warning(log->context, log_warning, log));
}

void warning_log_close(warning_log *log)
{
    bm_context_free(log->context);
}
