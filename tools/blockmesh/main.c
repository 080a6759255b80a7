/* Finds the command, and gives it its arguments and a context. */
#include "arguments.h"
#include "commands.h"
#include "completion/completion.h"
#include "console.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const cli_command *const commands[] = {
    &cli_info_command,
    &cli_check_command,
    &cli_convert_command,
    &cli_connect_command,
    &cli_merge_command,
    &cli_split_command,
    &cli_transform_command,
    &cli_coarsen_command,
    &cli_refine_command,
    &cli_extrude_command,
    &cli_repeat_command,
    &cli_extract_command,
    &cli_combine_command,
    &cli_measure_command,
    &cli_mesh_command,
    &cli_plot_command,
    &cli_mrgb_command,
    &cli_formats_command,
    NULL,
};

static int print_overview(FILE *stream, int code)
{
    fputs("usage: blockmesh COMMAND [ARGUMENTS]\n\n"
          "Reads, checks, regroups and writes multi-block structured grids.\n\ncommands:\n",
          stream);
    for (const cli_command *const *command = commands; *command; command++) {
        fprintf(stream, "  %-9s %s\n", (*command)->name, (*command)->summary);
    }
    fputs("\n'blockmesh COMMAND --help' tells more, and 'blockmesh --version' gives the version.\n",
          stream);
    return code;
}

static const cli_command *find_command(const char *name)
{
    for (const cli_command *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return *command;
        }
    }
    return NULL;
}

static int reject_command(const char *name)
{
    cli_guess guess = {.typed = name};
    for (const cli_command *const *command = commands; *command; command++) {
        cli_consider(&guess, (*command)->name);
    }
    return cli_misuse(NULL, "there is no command '%s'%s", name, guess.hint);
}

static int run_call(cli_call *call, int count, char **words)
{
    CLI_TRY(cli_parse(call, count, words));
    if (cli_has(call, "--help")) {
        cli_print_help(call->command);
        return CLI_SUCCESS;
    }
    CLI_TRY(cli_check(bm_context_new(&call->context)));
    console_listen(call->context, cli_has(call, "--verbose"));
    CLI_TRY(cli_apply_shared_options(call));
    return call->command->run(call);
}

static int run_command(const cli_command *command, int count, char **words)
{
    cli_call call = {.command = command, .given = calloc((size_t)count + 1, sizeof(cli_given))};
    int code = call.given ? run_call(&call, count, words) : cli_fail("out of memory");
    bm_context_free(call.context);
    free(call.given);
    return code;
}

static int complete(int count, char **words)
{
    const cli_command *command = count > 1 ? find_command(words[0]) : NULL;
    if (command) {
        cli_complete_argument(command, count - 1, words + 1);
    } else if (count == 1 || (count == 2 && strcmp(words[0], "help") == 0)) {
        cli_complete_command(commands, words[count - 1]);
    }
    return CLI_SUCCESS;
}

static int dispatch(int argc, char **argv)
{
    const char *slash = argc > 0 ? strrchr(argv[0], '/') : NULL;
    if (argc > 0 && strcmp(slash ? slash + 1 : argv[0], "mrgb") == 0) {
        return run_command(&cli_mrgb_command, argc - 1, argv + 1);
    }
    if (argc < 2) {
        return print_overview(stderr, CLI_USAGE);
    }
    if (strcmp(argv[1], "--version") == 0) {
        cli_print("blockmesh %s\n", bm_version_string());
        return CLI_SUCCESS;
    }
    if (strcmp(argv[1], "--complete") == 0) {
        return complete(argc - 2, argv + 2);
    }
    bool help = !strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help");
    if (help && argc == 2) {
        return print_overview(stdout, CLI_SUCCESS);
    }
    const char *name = argv[help ? 2 : 1];
    const cli_command *command = find_command(name);
    if (!command) {
        return reject_command(name);
    }
    return help ? run_command(command, 1, (char *[]){"--help"})
                : run_command(command, argc - 2, argv + 2);
}

int main(int argc, char **argv)
{
    return console_finish(dispatch(argc, argv));
}
