/* A format of one's own, as a loadable plugin. It needs only the installed library:
 *
 *     cc -shared -fPIC boxes.c -o boxes.so $(pkg-config --cflags --libs blockmesh)
 *     BLOCKMESH_PLUGIN_PATH=. blockmesh info step.boxes
 *
 * After the word "boxes", each line is an evenly spaced block: its numbers of points, then its
 * lowest and its highest corner. The format stores no joins, so the library finds them. */
#include <blockmesh/blockmesh.h>
#include <blockmesh/plugin.h>

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIELDS = 9, LINE_ROOM = 512 };

static const char SIGNATURE[] = "boxes\n";

static int32_t probe(const char *path, const char *head, int64_t head_size, int64_t file_size)
{
    (void)path;
    (void)head_size;
    (void)file_size;
    return strncmp(head, SIGNATURE, strlen(SIGNATURE)) == 0 ? BM_PROBE_CERTAIN : BM_PROBE_NO;
}

static int parse_fields(const char *line, double fields[FIELDS])
{
    for (int n = 0; n < FIELDS; n++) {
        char *end;
        fields[n] = strtod(line, &end);
        if (end == line || (n < 3 && !(fields[n] >= 1 && fields[n] <= INT32_MAX))) {
            return 0;
        }
        line = end;
    }
    return line[strspn(line, " \t\r\n")] == '\0';
}

static bm_status add_box(bm_builder *builder, const double fields[FIELDS])
{
    bm_block_spec block;
    bm_block_spec_init(&block, sizeof block);
    double spacing[3];
    for (int a = 0; a < 3; a++) {
        block.size[a] = (int64_t)fields[a];
        spacing[a] = block.size[a] > 1 ? (fields[a + 6] - fields[a + 3]) / (fields[a] - 1) : 0;
    }
    bm_status status = bm_source_cartesian(block.size, &fields[3], spacing, &block.source);
    if (status == BM_OK) {
        status = bm_builder_add_block(builder, &block);
        bm_source_release(block.source);
    }
    return status;
}

static bm_status read_lines(FILE *file, const char *path, bm_builder *builder)
{
    char line[LINE_ROOM];
    bm_status status = BM_OK;
    for (int64_t number = 1; status == BM_OK && fgets(line, sizeof line, file); number++) {
        double fields[FIELDS];
        if (number == 1 && strcmp(line, SIGNATURE) == 0) {
            continue;
        }
        status = parse_fields(line, fields)
                     ? add_box(builder, fields)
                     : bm_error_set(BM_ERROR_DATA, path, number, -1,
                                    "expected three counts of points and six coordinates");
    }
    return status;
}

static bm_status read_boxes(bm_job *job, bm_builder *builder)
{
    const char *path = bm_job_path(job);
    FILE *file = fopen(path, "r");
    if (!file) {
        return bm_error_set(BM_ERROR_IO, path, -1, -1, strerror(errno));
    }
    /* The host program may have set a locale with a decimal comma. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t host = uselocale(plain);
    bm_status status = read_lines(file, path, builder);
    uselocale(host);
    freelocale(plain);
    fclose(file);
    return status;
}

const bm_format *bm_plugin_format(int32_t n)
{
    static const bm_format boxes = {
        .struct_size = sizeof boxes,
        .version = BM_PLUGIN_VERSION,
        .name = "boxes",
        .description = "A list of evenly spaced boxes",
        .suffixes = ".boxes",
        .probe = probe,
        .read = read_boxes,
    };
    return n == 0 ? &boxes : NULL;
}
