#include "json.h"

#include "cli.h"
#include "utf8.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* JSON must be UTF-8, so any other byte is taken as Latin-1. */
static void print_text(const char *text)
{
    putchar('"');
    for (const unsigned char *next = (const unsigned char *)text; *next;) {
        int length = utf8_length(next);
        if (length == 0 || *next < ' ' || *next == 0x7f) {
            printf("\\u%04x", *next++);
        } else {
            printf("%s%.*s", *next == '"' || *next == '\\' ? "\\" : "", length, (const char *)next);
            next += length;
        }
    }
    putchar('"');
}

/* Members of an object get a line each; plain items of a list share one. */
static void begin_value(json *out, const char *key, bool own_line)
{
    own_line = (own_line || key) && out->depth > 0;
    cli_print("%s", !out->needs_comma ? "" : own_line ? "," : ", ");
    if (own_line) {
        printf("\n%*s", 2 * out->depth, "");
    }
    if (key) {
        print_text(key);
        fputs(": ", stdout);
    }
    out->needs_comma = true;
    out->in_lines = own_line;
}

static void begin_group(json *out, const char *key, char bracket)
{
    begin_value(out, key, true);
    putchar(bracket);
    *out = (json){.depth = out->depth + 1};
}

static void end_group(json *out, char bracket)
{
    out->depth--;
    if (out->in_lines) {
        printf("\n%*s", 2 * out->depth, "");
    }
    printf("%c%s", bracket, out->depth == 0 ? "\n" : "");
    out->needs_comma = out->in_lines = true;
}

void json_begin_object(json *out, const char *key)
{
    begin_group(out, key, '{');
}

void json_end_object(json *out)
{
    end_group(out, '}');
}

void json_begin_list(json *out, const char *key)
{
    begin_group(out, key, '[');
}

void json_end_list(json *out)
{
    end_group(out, ']');
}

void json_text(json *out, const char *key, const char *text)
{
    begin_value(out, key, false);
    print_text(text);
}

void json_integer(json *out, const char *key, int64_t value)
{
    begin_value(out, key, false);
    printf("%" PRId64, value);
}

void json_real(json *out, const char *key, double value)
{
    char digits[32] = "null";
    for (int precision = 15; isfinite(value) && precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (strtod(digits, NULL) == value) {
            break;
        }
    }
    begin_value(out, key, false);
    fputs(digits, stdout);
}

void json_bool(json *out, const char *key, bool value)
{
    begin_value(out, key, false);
    fputs(value ? "true" : "false", stdout);
}

void json_null(json *out, const char *key)
{
    begin_value(out, key, false);
    fputs("null", stdout);
}
