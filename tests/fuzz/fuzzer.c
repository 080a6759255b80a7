/* The libFuzzer target for the parser that PARSER names. With BLOCKMESH_FUZZ_SEEDS set, it first
 * puts the parser's specimens into that folder. Give it absolute paths: it works in a folder of its
 * own. */
#include "formats/icem/icem.h"
#include "parsers.h"
#include "scratch.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const specimen *target;
static bm_context *context;

static void prepare(const specimen *sample, const char *seeds)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "specimen-%d", (int)(sample - specimens));
    if (mkdir(path, 0700) != 0 || chdir(path) != 0 || sample->write(sample) != BM_OK) {
        fprintf(stderr, "cannot make %s: %s\n", path, bm_error_message());
        abort();
    }
    if (seeds) {
        size_t size;
        char *bytes = get_file(sample->subject, &size);
        snprintf(path, sizeof path, "%s/specimen-%d", seeds, (int)(sample - specimens));
        put_file(path, bytes, size);
        free(bytes);
    }
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    enter_scratch_folder();
    context = small_context();
    /* Backwards, so that we end up among the files of the first. */
    for (int n = specimen_count - 1; n >= 0; n--) {
        if (strcmp(specimens[n].parser, PARSER) == 0) {
            prepare(target = &specimens[n], getenv("BLOCKMESH_FUZZ_SEEDS"));
        }
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    put_file(target->subject, data, size);
    /* Projecting onto a damaged geometry can take a thousand times as long as reading it. */
    if (strcmp(PARSER, "tin") == 0 && size % 32 != 0) {
        bmi_geometry *geometry;
        bmi_tin_read(target->subject, context, &geometry);
        bmi_geometry_release(geometry);
    } else {
        specimen_exercise(target, context);
    }
    return 0;
}
