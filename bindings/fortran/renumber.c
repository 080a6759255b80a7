/* Makes the library's messages count from 1.
 *
 * The library writes a number that counts from 0 only in the forms that are listed here. Going by
 * the text leaves C's messages as they are, even in a program of both languages, and also covers
 * those of plugins, of other ranks, and of repairs that a file has stored. */
#include <blockmesh/error.h>

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *bmi_renumber(const char *message, int by);

/* # is a number that counts from 0, and = one that is the same in Fortran. The first form that fits
 * is taken. */
static const char *const forms[] = {
    "(#,#,#)..(#,#,#)",
    "(#,#,#)",
    "#..# into",
    "no level with index =",
    "no limit with index =",
    "no measure with index =",
    "no kind with index =",
    "no kind of repair with index =",
    "no kind of sites with index =",
    "no type of value with index =",
    "with index #",
    "from index # on",
    "bound to block #",
    "next to block #",
    "can hold block #",
    "block # is not one of the plan's",
    "components from # on",
    "at component #",
    "edge class #",
};

/* Also for the bytes of UTF-8, and whatever the locale. */
static bool is_in_word(char c)
{
    return (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z') || (c & 0x80);
}

/* If the text starts with the form, appends it with its new numbers, and gives its length. */
static size_t take_form(const char *text, const char *form, int by, char **out)
{
    const char *at = text;
    char *to = *out;
    for (; *form; form++) {
        if (*form == '#' || *form == '=') {
            char *end;
            errno = 0;
            long long number = strtoll(at, &end, 10);
            if (end == at || !strchr("-0123456789", *at) || errno || llabs(number / 2) >> 61) {
                return 0;
            }
            to += snprintf(to, (size_t)(end - at) + 2, "%lld", number + (*form == '#' ? by : 0));
            at = end;
        } else if ((*to++ = *at++) != *form) {
            return 0;
        }
    }
    if (!strchr(" ,;:)", *at)) {
        return 0;
    }
    *out = to;
    return (size_t)(at - text);
}

/* The length of the name in quotes that the text starts with; else 0. */
static size_t quoted_length(const char *text)
{
    for (size_t n = 1; *text == '\'' && text[n]; n++) {
        if (text[n] == '\'' && !is_in_word(text[n + 1])) {
            return n + 1;
        }
    }
    return 0;
}

/* Takes a form, or else copies a name or a word. Gives the length taken. */
static size_t take_next(const char *text, int by, char **out)
{
    size_t length = 0;
    for (size_t n = 0; n < sizeof forms / sizeof *forms; n++) {
        if ((length = take_form(text, forms[n], by, out))) {
            return length;
        }
    }
    length = quoted_length(text);
    length = length ? length : strchr(" (", *text) ? 1 : strcspn(text, " ");
    *out = (char *)memcpy(*out, text, length) + length;
    return length;
}

/* The message with `by`, which is 1 or -1, added to each index. The caller frees it. NULL if there
 * is no message or no memory. */
char *bmi_renumber(const char *message, int by)
{
    /* A number gains at most one character. */
    char *renumbered = message ? malloc(2 * strlen(message) + 2) : NULL;
    if (!renumbered) {
        return NULL;
    }
    size_t path = strlen(bm_error_file());
    path = strncmp(message, bm_error_file(), path) == 0 && message[path] == ':' ? path : 0;
    char *out = (char *)memcpy(renumbered, message, path) + path;
    for (const char *at = message + path; *at;) {
        at += take_next(at, by, &out);
    }
    *out = '\0';
    return renumbered;
}
