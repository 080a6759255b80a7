#include "editing.h"

#include <stdlib.h>
#include <string.h>

static int axis_of(char letter)
{
    static const char letters[] = "xyzXYZ";
    const char *found = letter ? strchr(letters, letter) : NULL;
    return found ? (int)(found - letters) % 3 : -1;
}

int cli_axis(const cli_call *call, const char *name, int32_t *axis)
{
    const char *text = cli_text(call, name);
    if (text && (axis_of(*text) < 0 || text[1])) {
        return cli_misuse(call, "%s needs an axis (x, y or z), not '%s'", name, text);
    }
    *axis = text ? axis_of(*text) : *axis;
    return CLI_SUCCESS;
}

/* Reads up to `most` numbers with commas between. Returns how many, or -1 if there is more text. */
static int parse_numbers(const char *text, int most, double *values)
{
    for (int count = 0; count < most;) {
        char *end;
        values[count++] = strtod(text, &end);
        if (end == text || *end != ',') {
            return end != text && *end == '\0' ? count : -1;
        }
        text = end + 1;
    }
    return -1;
}

int cli_parse_turn(const cli_call *call, const char *name, const char *text, cli_turn *turn)
{
    if (!text) {
        return CLI_SUCCESS;
    }
    double values[7] = {0}; /* the axis, the angle and the centre */
    int axis = *text && text[1] == ',' ? axis_of(*text) : -1;
    if (axis >= 0) {
        values[axis] = 1;
    }
    int count =
        axis >= 0 ? 3 + parse_numbers(text + 2, 4, values + 3) : parse_numbers(text, 7, values);
    bm_motion motion;
    if ((count != 4 && count != 7) ||
        bm_motion_init(&motion, values, values[3], values + 4, NULL) != BM_OK) {
        return cli_misuse(call,
                          "%s needs an axis (x, y, z or a direction X,Y,Z), degrees and "
                          "perhaps a centre X,Y,Z, as in x,15; not '%s'",
                          name, text);
    }
    *turn =
        (cli_turn){{values[0], values[1], values[2]}, values[3], {values[4], values[5], values[6]}};
    return CLI_SUCCESS;
}

int cli_one_of(const cli_call *call, const char *first, const char *second)
{
    if (cli_has(call, first) == cli_has(call, second)) {
        return cli_misuse(call, "give either %s or %s", first, second);
    }
    return CLI_SUCCESS;
}

/* A name that several solutions have is shown once. */
static void print_scalars(const bm_model *model)
{
    bool is_first = true;
    for (int64_t n = 0; n < bm_model_variable_count(model); n++) {
        const bm_variable *variable = bm_model_variable(model, n);
        if (!*variable->vector && bm_model_find_variable(model, NULL, variable->name) == n) {
            cli_print("%s%s", is_first ? "taken for scalars, and left as they are: " : ", ",
                      cli_show(variable->name).text);
            is_first = false;
        }
    }
    cli_print("%s", is_first ? "" : "\n");
}

int cli_finish_edit(const cli_call *call, bm_model *result, bool has_turned)
{
    int code = cli_write(call, result);
    int64_t blocks = bm_model_block_count(result);
    int64_t cells = bm_model_cell_count(result);
    int64_t joins = bm_model_connection_count(result) / 2;
    if (code == CLI_SUCCESS) {
        cli_print("%" PRId64 " block%s, %" PRId64 " cell%s, %" PRId64 " join%s\n", blocks,
                  cli_plural(blocks), cells, cli_plural(cells), joins, cli_plural(joins));
    }
    if (code == CLI_SUCCESS && has_turned) {
        print_scalars(result);
    }
    bm_model_free(result);
    return code;
}

int cli_edit_with_vectors(const cli_call *call, cli_edit_fn edit, cli_turns_fn turns,
                          const void *options)
{
    bm_model *input;
    bm_model *result;
    CLI_TRY(cli_read(call, &input));
    bm_status status = edit(input, options, call->context, &result);
    bool has_turned = status == BM_OK && turns && turns(input, options);
    bm_model_free(input);
    CLI_TRY(cli_check(status));
    return cli_finish_edit(call, result, has_turned);
}

int cli_edit(const cli_call *call, cli_edit_fn edit, const void *options)
{
    return cli_edit_with_vectors(call, edit, NULL, options);
}
