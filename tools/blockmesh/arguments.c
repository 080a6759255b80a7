#include "arguments.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const cli_option cli_further_input = {"IN", "FILE", ""};

static const cli_option none[] = {{0}};

static const cli_option reading[] = {
    {"--from", "FORMAT", "the input's format; by default told from its content"},
    {"--read", "NAME=VALUE", "a setting of the input's format; see 'blockmesh formats'"},
    {"--connectivity", "FILE", "the .nmf, generic .inp or CFL3D deck of a Plot3D grid"},
    {"--no-connect", NULL, "do not look for joins in an input that stores none"},
    {"--solution", "FILE", "add a Plot3D q or function file to the input; may be repeated"},
    {"--read-solution", "NAME=VALUE", "a setting of the format plot3d for those files"},
    {"--no-solutions", NULL, "leave out the solutions that the input holds"},
    {"--conditions", "FILE.yaml", "give or rename conditions by the rules in this file"},
    {0},
};

static const cli_option writing[] = {
    {"--to", "FORMAT", "the output's format; by default told from its suffix"},
    {"--write", "NAME=VALUE", "a setting of the output's format"},
    {0},
};

static const cli_option common[] = {
    {"--threads", "N", "use at most N threads; by default all cores"},
    {"--limit", "NAME=N", "change a limit on input, which the error at that limit names",
     "blocks=|points=|nesting=|aliases=|includes=|gzip-expansion="},
    {"--verbose", NULL, "print every warning, not only the first ones"},
    {"--help", NULL, "print this help"},
    {0},
};

const cli_option *cli_option_group(const cli_command *command, int group)
{
    const cli_option *const groups[CLI_GROUP_COUNT] = {
        command->options ? command->options : none,
        command->shared & CLI_READS ? reading : none,
        command->shared & CLI_WRITES ? writing : none,
        common,
    };
    return groups[group];
}

int cli_operand_count(const cli_command *command)
{
    return !*command->operands ? 0 : strchr(command->operands, ' ') ? 2 : 1;
}

void cli_print_help(const cli_command *command)
{
    cli_print("usage: blockmesh %s %s%s[OPTIONS]\n\n%s.\n", command->name, command->operands,
              *command->operands ? " " : "", command->summary);
    if (command->details) {
        cli_print("\n%s\n", command->details);
    }
    for (int group = 0; group < CLI_GROUP_COUNT; group++) {
        const cli_option *option = cli_option_group(command, group);
        cli_print("%s", option->name ? "\n" : "");
        for (; option->name; option++) {
            char form[64];
            snprintf(form, sizeof form, "%s %s", option->name, option->value ? option->value : "");
            cli_print("  %-24s %s\n", form, option->help);
        }
    }
}

/* Likeness is the share of letters that two words have in common, wherever they stand. */
void cli_consider(cli_guess *guess, const char *known)
{
    enum { NEAR_PERCENT = 70 };
    const char *typed = guess->typed + strspn(guess->typed, "-");
    const char *word = known + strspn(known, "-");
    int unused[256] = {0};
    for (const char *letter = word; *letter; letter++) {
        unused[(unsigned char)*letter]++;
    }
    size_t shared = 0;
    for (const char *letter = typed; *letter; letter++) {
        shared += unused[(unsigned char)*letter]-- > 0;
    }
    int likeness = (int)(200 * shared / (strlen(typed) + strlen(word)));
    if (likeness >= NEAR_PERCENT && likeness > guess->likeness) {
        guess->likeness = likeness;
        snprintf(guess->hint, sizeof guess->hint, "; did you mean '%.40s'?", known);
    }
}

static int find_option(const cli_call *call, const char *word, const cli_option **found)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    cli_guess guess = {.typed = name};
    for (int group = 0; group < CLI_GROUP_COUNT; group++) {
        for (*found = cli_option_group(call->command, group); (*found)->name; ++*found) {
            if (strcmp((*found)->name, strcmp(name, "-h") == 0 ? "--help" : name) == 0) {
                return CLI_SUCCESS;
            }
            cli_consider(&guess, (*found)->name);
        }
    }
    return cli_misuse(call, "there is no option '%s'%s", name, guess.hint);
}

/* Takes the option at `*at`, and moves on to its value if that is the next word. */
static int take_option(cli_call *call, int count, char **words, int *at)
{
    const cli_option *option;
    CLI_TRY(find_option(call, words[*at], &option));
    const char *equals = strchr(words[*at], '=');
    const char *value = equals ? equals + 1 : "";
    if (equals && !option->value) {
        return cli_misuse(call, "%s takes no value", option->name);
    }
    if (!equals && option->value) {
        if (++*at == count) {
            return cli_misuse(call, "%s needs a value: %s", option->name, option->value);
        }
        value = words[*at];
    }
    call->given[call->given_count++] = (cli_given){option, value};
    return CLI_SUCCESS;
}

static int take_further_word(cli_call *call, const char *word)
{
    const cli_option *latest = call->given_count ? call->given[call->given_count - 1].option : none;
    if (strstr(call->command->operands, "...")) {
        call->given[call->given_count++] = (cli_given){&cli_further_input, call->operands[1]};
        call->operands[1] = word;
    } else if (latest->value && strstr(latest->value, "...")) {
        call->given[call->given_count++] = (cli_given){latest, word};
    } else {
        return cli_misuse(call, "'%s' is one argument too many", word);
    }
    return CLI_SUCCESS;
}

int cli_parse(cli_call *call, int count, char **words)
{
    const char *operands = call->command->operands;
    int wanted = cli_operand_count(call->command);
    int found = 0;
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        if (!options_ended && strcmp(words[at], "--") == 0) {
            options_ended = true;
        } else if (!options_ended && words[at][0] == '-' && words[at][1]) {
            CLI_TRY(take_option(call, count, words, &at));
        } else if (found < wanted) {
            call->operands[found++] = words[at];
        } else {
            CLI_TRY(take_further_word(call, words[at]));
        }
    }
    if (found < wanted && !cli_has(call, "--help")) {
        return cli_misuse(call, "expected the arguments %s", operands);
    }
    return CLI_SUCCESS;
}

const char *cli_text(const cli_call *call, const char *name)
{
    for (int n = call->given_count - 1; n >= 0; n--) {
        if (strcmp(call->given[n].option->name, name) == 0) {
            return call->given[n].value;
        }
    }
    return NULL;
}

bool cli_has(const cli_call *call, const char *name)
{
    return cli_text(call, name) != NULL;
}

int cli_parse_integer(const cli_call *call, const char *name, const char *text, int64_t least,
                      int64_t most, int64_t *value)
{
    char *end;
    errno = 0;
    intmax_t parsed = strtoimax(text, &end, 10);
    if (end == text || *end || (!errno && parsed < least)) {
        return cli_misuse(call, "%s needs a whole number of at least %" PRId64 ", not '%s'", name,
                          least, text);
    }
    if (errno || parsed > most) {
        return cli_misuse(call, "%s needs a number from %" PRId64 " to %" PRId64 ", not '%s'", name,
                          least, most, text);
    }
    *value = parsed;
    return CLI_SUCCESS;
}

int cli_integer(const cli_call *call, const char *name, int64_t least, int64_t most, int64_t *value)
{
    const char *text = cli_text(call, name);
    return text ? cli_parse_integer(call, name, text, least, most, value) : CLI_SUCCESS;
}

int cli_reals(const cli_call *call, const char *name, int count, double *values)
{
    const char *text = cli_text(call, name);
    const char *next = text;
    for (int n = 0; text && n < count; n++) {
        char *end;
        values[n] = strtod(next, &end);
        if (end == next || !isfinite(values[n]) || *end != (n + 1 < count ? ',' : '\0')) {
            return count == 1
                       ? cli_misuse(call, "%s needs a number, not '%s'", name, text)
                       : cli_misuse(call, "%s needs %d numbers with commas between, not '%s'", name,
                                    count, text);
        }
        next = end + 1;
    }
    return CLI_SUCCESS;
}
