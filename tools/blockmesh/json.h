/* Writes one JSON value to standard output. `key` is NULL at the top and inside a list. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include <stdbool.h>
#include <stdint.h>

/* Starts zeroed. */
typedef struct json {
    int depth;
    bool needs_comma;
    bool in_lines;
} json;

void json_begin_object(json *out, const char *key);
void json_end_object(json *out);
void json_begin_list(json *out, const char *key);
void json_end_list(json *out);

void json_text(json *out, const char *key, const char *text);
void json_integer(json *out, const char *key, int64_t value);
void json_real(json *out, const char *key, double value); /* null unless finite */
void json_bool(json *out, const char *key, bool value);
void json_null(json *out, const char *key);

#endif
