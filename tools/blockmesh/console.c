#include "console.h"

#include <blockmesh/plugin.h>

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    FIRST_WARNINGS = 12,
    MOST_WORDINGS = 64,
    BAR_WIDTH = 30,
    FIRST_BAR_MS = 300,
    NEXT_BAR_MS = 80
};

static struct {
    bool verbose;
    bool on_terminal;
    bool bar_shown;
    int64_t warnings;
    int64_t hidden;
    uint64_t wordings[MOST_WORDINGS];
    int wording_count;
    int64_t found_joins;
    int64_t next_bar_ms;
} console;

static volatile sig_atomic_t interruption;

static int64_t now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void clear_bar(void)
{
    if (console.bar_shown) {
        fputs("\r\033[K", stderr);
        console.bar_shown = false;
    }
}

static int32_t show_progress(const char *task, double done, void *payload)
{
    (void)payload;
    if (console.on_terminal && now_ms() >= console.next_bar_ms) {
        char bar[BAR_WIDTH + 1] = "";
        memset(bar, '#', (size_t)(done * BAR_WIDTH));
        fprintf(stderr, "\r%-12s [%-*s] %3.0f%%\033[K", task, BAR_WIDTH, bar, 100 * done);
        console.bar_shown = true;
        console.next_bar_ms = now_ms() + NEXT_BAR_MS;
    }
    return interruption != 0;
}

/* A hash of the words, without the quoted names, numbers and faces in which repeats differ. */
static uint64_t wording_of(const char *message)
{
    uint64_t hash = 0;
    for (const char *at = message; *at; at++) {
        if (strncmp(at, " '", 2) == 0 && strchr(at + 2, '\'')) {
            at = strchr(at + 2, '\'');
        } else if (strchr("ijk", *at) &&
                   (!strncmp(at + 1, "min", 3) || !strncmp(at + 1, "max", 3))) {
            at += 3;
        } else if (*at >= 'a' && *at <= 'z') {
            hash = hash * 31 + (uint64_t)*at;
        }
    }
    return hash;
}

static bool is_first_of_its_wording(const char *message)
{
    uint64_t wording = wording_of(message);
    for (int n = 0; n < console.wording_count; n++) {
        if (console.wordings[n] == wording) {
            return false;
        }
    }
    if (console.wording_count == MOST_WORDINGS) {
        return false;
    }
    console.wordings[console.wording_count++] = wording;
    return true;
}

static void show_warning(const char *message, void *payload)
{
    (void)payload;
    /* These are few, and never to be hidden. */
    bool is_vital = strstr(message, "left out, because") || strstr(message, " is kept as ") ||
                    strstr(message, "MARKER_PERIODIC");
    bool is_new = is_first_of_its_wording(message);
    if (is_vital || ++console.warnings <= FIRST_WARNINGS || is_new || console.verbose) {
        clear_bar();
        fprintf(stderr, "blockmesh: warning: %s\n", message);
    } else {
        console.hidden++;
    }
}

static void note_interruption(int number)
{
    interruption = number;
}

/* The first signal cancels through the progress callback, so that unfinished files are removed. A
 * second one ends the program at once. */
static void catch_once(int number)
{
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
        action = (struct sigaction){.sa_handler = note_interruption, .sa_flags = (int)SA_RESETHAND};
        sigaction(number, &action, NULL);
    }
}

void console_listen(bm_context *context, bool verbose)
{
    console.verbose = verbose;
    console.on_terminal = isatty(STDERR_FILENO);
    console.next_bar_ms = now_ms() + FIRST_BAR_MS;
    bm_context_set_warning(context, show_warning, NULL);
    bm_context_set_progress(context, show_progress, NULL);
    catch_once(SIGINT);
    catch_once(SIGTERM);
    signal(SIGXFSZ, SIG_IGN); /* a write then fails as on a full disk */
}

void console_count_found_joins(int64_t count)
{
    console.found_joins += count;
}

int console_finish(int code)
{
    clear_bar();
    if (code == CLI_SUCCESS && console.found_joins > 0) {
        fprintf(stderr,
                "blockmesh: note: %" PRId64 " join%s found from the points, and not stored in the "
                "input. A wall of no thickness looks like a join; a --conditions rule with "
                "`cut: true` opens it again\n",
                console.found_joins, console.found_joins == 1 ? " was" : "s were");
    }
    if (console.hidden > 0) {
        fprintf(stderr, "blockmesh: %" PRId64 " more warning%s; --verbose prints all\n",
                console.hidden, cli_plural(console.hidden));
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return cli_fail("cannot print the results: %s", strerror(errno));
    }
    if (interruption) {
        raise((int)interruption); /* so that a calling shell sees why we ended */
    }
    return code;
}

void cli_make_way_for(const char *output)
{
    struct stat named;
    struct stat own;
    if (strcmp(output, "-") == 0 ||
        (stat(output, &named) == 0 && fstat(STDOUT_FILENO, &own) == 0 && !S_ISCHR(own.st_mode) &&
         named.st_dev == own.st_dev && named.st_ino == own.st_ino)) {
        dup2(STDERR_FILENO, STDOUT_FILENO);
    }
}

void cli_print(const char *format, ...)
{
    clear_bar();
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
}

__attribute__((format(printf, 1, 0))) static void print_error(const char *format, va_list arguments)
{
    clear_bar();
    fputs("blockmesh: error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

int cli_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    return CLI_FAILURE;
}

int cli_misuse(const cli_call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'blockmesh %s%s--help'.\n", call ? call->command->name : "",
            call ? " " : "");
    return CLI_USAGE;
}

int cli_check(bm_status status)
{
    return status == BM_OK ? CLI_SUCCESS : cli_fail("%s", bm_error_message());
}

cli_shown cli_show(const char *name)
{
    cli_shown shown;
    char start[sizeof shown.text / 3];
    size_t length = strnlen(name, sizeof start - sizeof "...");
    while (length > 0 && (name[length] & 0xc0) == 0x80) {
        length--; /* not inside a character */
    }
    snprintf(start, sizeof start, "%.*s%s", (int)length, name, name[length] ? "..." : "");
    (void)bm_clean_text(start, shown.text, sizeof shown.text);
    return shown;
}

/* wcwidth() would need the locale. By its first byte, a character from U+3000 to U+DFFF or beyond
 * U+FFFF, which are mostly East Asian, takes two columns. */
int cli_width(const char *text)
{
    int width = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        width += ((*at & 0xc0) != 0x80) + ((*at >= 0xe3 && *at <= 0xed) || *at >= 0xf0);
    }
    return width;
}

void cli_print_padded(const char *text, int width)
{
    int blanks = width - cli_width(text);
    cli_print("%s%*s", text, blanks > 0 ? blanks : 0, "");
}

const char *cli_plural(int64_t count)
{
    return count == 1 ? "" : "s";
}
