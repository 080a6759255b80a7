#include "completion.h"

#include "arguments.h"

#include <string.h>

/* What the words before the cursor have said, and the word at it. */
typedef struct line {
    const cli_command *command;
    const char *from, *to, *output;
    int operand_count;
    bool options_ended;
    const cli_option *waiting; /* for its value */
    const char *word;
    const char *typed; /* the end of `word` that is being completed */
} line;

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Offers the first `length` characters of `name`, and then `tail`, if what is typed begins them. */
static void offer_part(const line *at, const char *name, size_t length, const char *tail,
                       const char *meaning)
{
    if (strlen(at->typed) <= length && starts_with(name, at->typed)) {
        cli_print("%.*s%.*s%s\t%s\n", (int)(at->typed - at->word), at->word, (int)length, name,
                  tail, meaning ? meaning : "");
    }
}

static void offer(const line *at, const char *name, const char *meaning)
{
    offer_part(at, name, strlen(name), "", meaning);
}

static void offer_files(const line *at)
{
    cli_print("files\n%.*s\n", (int)(at->typed - at->word), at->word);
}

static void offer_choices(line *at, const char *choices, const char *separator)
{
    const char *comma = strrchr(at->typed, ',');
    at->typed = comma && *separator == ',' ? comma + 1 : at->typed;
    cli_print("words\n");
    while (*choices) {
        size_t length = strcspn(choices, separator);
        offer_part(at, choices, length, "", "");
        choices += length + (choices[length] != '\0');
    }
}

static bool can(const bm_format *format, bool writing)
{
    return writing ? bm_format_can_write(format) : bm_format_can_read(format);
}

static void offer_formats(const line *at, bool writing)
{
    cli_print("words\n");
    for (int64_t n = 0; n < bm_format_count(NULL); n++) {
        const bm_format *format = bm_format_at(n);
        if (can(format, writing)) {
            offer(at, bm_format_name(format), bm_format_description(format));
        }
    }
}

static const char *output_format(const line *at)
{
    const bm_format *format;
    bool is_told =
        !at->to && at->output && bm_format_for_output(at->output, NULL, NULL, &format) == BM_OK;
    return is_told ? bm_format_name(format) : at->to;
}

/* Offers a format's settings, or the values of the one that is typed with its equals sign. Tells
 * whether it found that one. */
static bool offer_settings_of(line *at, const bm_format *format)
{
    for (int64_t n = 0; n < bm_format_setting_count(format); n++) {
        const char *choices;
        const char *help;
        const char *name = bm_format_setting(format, n, &choices, &help);
        size_t length = strlen(name);
        if (starts_with(at->typed, name) && at->typed[length] == '=') {
            at->typed += length + 1;
            *choices ? offer_choices(at, choices, "|") : offer_files(at);
            return true;
        }
        offer_part(at, name, length, "=", help);
    }
    return false;
}

/* Without a format's name, any that can do the job may be meant. */
static void offer_settings(line *at, const char *name, bool writing)
{
    if (!strchr(at->typed, '=')) {
        cli_print("words\n");
    }
    for (int64_t n = 0; n < bm_format_count(NULL); n++) {
        const bm_format *format = bm_format_at(n);
        bool is_meant = name ? strcmp(name, bm_format_name(format)) == 0 : can(format, writing);
        if (is_meant && offer_settings_of(at, format)) {
            return;
        }
    }
}

static void offer_value(line *at, const cli_option *option)
{
    if (option->choices) {
        offer_choices(at, option->choices, strchr(option->choices, '|') ? "|" : ",");
    } else if (starts_with(option->value, "FILE")) {
        offer_files(at);
    } else if (strcmp(option->value, "FORMAT") == 0) {
        offer_formats(at, strcmp(option->name, "--to") == 0);
    } else if (strcmp(option->name, "--write") == 0) {
        offer_settings(at, output_format(at), true);
    } else if (strcmp(option->name, "--read") == 0) {
        offer_settings(at, at->from, false);
    } else if (strcmp(option->name, "--read-solution") == 0) {
        offer_settings(at, "plot3d", false);
    }
}

static void offer_options(const line *at)
{
    cli_print("words\n");
    for (int group = 0; group < CLI_GROUP_COUNT; group++) {
        for (const cli_option *each = cli_option_group(at->command, group); each->name; each++) {
            offer(at, each->name, each->help);
        }
    }
}

/* The option that a word names, with or without "=VALUE", if it is one that takes a value. */
static const cli_option *valued_option(const line *at, const char *word)
{
    size_t length = strcspn(word, "=");
    for (int group = 0; !at->options_ended && group < CLI_GROUP_COUNT; group++) {
        for (const cli_option *each = cli_option_group(at->command, group); each->name; each++) {
            if (each->value && strlen(each->name) == length && starts_with(word, each->name)) {
                return each;
            }
        }
    }
    return NULL;
}

static void pass_value(line *at, const cli_option *option, const char *value)
{
    at->from = strcmp(option->name, "--from") == 0 ? value : at->from;
    at->to = strcmp(option->name, "--to") == 0 ? value : at->to;
    at->waiting = NULL;
}

static void pass_word(line *at, const char *word)
{
    const cli_option *option = valued_option(at, word);
    const char *equals = strchr(word, '=');
    if (at->waiting) {
        pass_value(at, at->waiting, word);
    } else if (option && equals) {
        pass_value(at, option, equals + 1);
    } else if (option) {
        at->waiting = option;
    } else if (at->options_ended || word[0] != '-' || !word[1]) {
        at->output = at->operand_count++ > 0 ? word : NULL;
    } else if (strcmp(word, "--") == 0) {
        at->options_ended = true;
    }
}

void cli_complete_argument(const cli_command *command, int count, char **words)
{
    line at = {.command = command, .word = words[count - 1], .typed = words[count - 1]};
    for (int n = 0; n < count - 1; n++) {
        pass_word(&at, words[n]);
    }
    const cli_option *option = valued_option(&at, at.word);
    const char *equals = strchr(at.word, '=');
    bool takes_file =
        at.operand_count < cli_operand_count(command) || strstr(command->operands, "...");
    if (at.waiting) {
        offer_value(&at, at.waiting);
    } else if (option && equals) {
        at.typed = equals + 1;
        offer_value(&at, option);
    } else if (!at.options_ended && (at.word[0] == '-' || !takes_file)) {
        offer_options(&at);
    } else if (takes_file) {
        offer_files(&at);
    }
}

void cli_complete_command(const cli_command *const *commands, const char *typed)
{
    const line at = {.word = typed, .typed = typed};
    cli_print("words\n");
    for (; *commands; commands++) {
        offer(&at, (*commands)->name, (*commands)->summary);
    }
    if (*typed) {
        offer(&at, "help", "Tell more about a command");
        offer(&at, "--help", "List the commands");
        offer(&at, "--version", "Print the version");
    }
}
