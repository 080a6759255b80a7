#include "commands.h"
#include "json.h"

static void print_format(const bm_format *format)
{
    bool reads = bm_format_can_read(format);
    bool writes = bm_format_can_write(format);
    cli_print("%-10s %-12s %-20s %s\n", bm_format_name(format),
              reads && writes ? "read, write" : (reads ? "read" : "write"),
              bm_format_suffixes(format), bm_format_description(format));
    for (int64_t n = 0; n < bm_format_setting_count(format); n++) {
        const char *choices;
        const char *help;
        const char *name = bm_format_setting(format, n, &choices, &help);
        cli_print("    %s=%s\n        %s\n", name, *choices ? choices : "...", help);
    }
}

static void print_format_json(json *out, const bm_format *format)
{
    json_begin_object(out, NULL);
    json_text(out, "name", bm_format_name(format));
    json_text(out, "description", bm_format_description(format));
    json_text(out, "suffixes", bm_format_suffixes(format));
    json_bool(out, "read", bm_format_can_read(format));
    json_bool(out, "write", bm_format_can_write(format));
    json_begin_list(out, "settings");
    for (int64_t n = 0; n < bm_format_setting_count(format); n++) {
        json_text(out, NULL, bm_format_setting(format, n, NULL, NULL));
    }
    json_end_list(out);
    json_end_object(out);
}

static int run(const cli_call *call)
{
    int64_t count = bm_format_count(call->context);
    if (!cli_has(call, "--json")) {
        for (int64_t n = 0; n < count; n++) {
            print_format(bm_format_at(n));
        }
        return CLI_SUCCESS;
    }
    json out = {0};
    json_begin_list(&out, NULL);
    for (int64_t n = 0; n < count; n++) {
        print_format_json(&out, bm_format_at(n));
    }
    json_end_list(&out);
    return CLI_SUCCESS;
}

const cli_command cli_formats_command = {
    .name = "formats",
    .operands = "",
    .summary = "List the formats, with their suffixes and settings",
    .details = "Plugins are loaded from the folders in BLOCKMESH_PLUGIN_PATH.",
    .options = (const cli_option[]){{"--json", NULL, "print a JSON list"}, {0}},
    .run = run,
};
