#include "formats/common/columns.h"

#include "model/solution/solution.h"
#include "support/number/number.h"
#include "support/text/words.h"

#include <math.h>

/* A name's number in the map is how often it was asked for. */
bm_status bmi_add_column(bmi_names *names, const char *name)
{
    int64_t uses = bmi_names_find(names, name);
    if (uses < 0) {
        return bmi_names_set(names, name, 1);
    }
    char *numbered = NULL;
    do {
        free(numbered);
        numbered = bmi_format_text("%s %" PRId64, name, ++uses);
    } while (numbered && bmi_names_find(names, numbered) >= 0);
    bm_status status = numbered ? bmi_names_set(names, numbered, 1) : BM_ERROR_MEMORY;
    free(numbered);
    return status == BM_OK ? bmi_names_set(names, name, uses) : status;
}

static bool has_namesake(const bm_model *model, const bm_variable *variable)
{
    const bmi_catalogue *catalogue = model->solutions->catalogue;
    for (int64_t n = 0; n < catalogue->solutions.count; n++) {
        const bm_solution *other = &catalogue->solutions.items[n];
        if (n != variable->solution &&
            bmi_catalogue_find(catalogue,
                               bmi_variable_key(other->name, variable->name, other->sites))) {
            return true;
        }
    }
    return false;
}

bm_status bmi_add_column_for(bmi_names *names, const bm_model *model, int64_t variable,
                             bool is_reserved)
{
    const bm_variable *own = bm_model_variable(model, variable);
    const char *solution = bm_model_solution(model, own->solution)->name;
    char *name = is_reserved || has_namesake(model, own)
                     ? bmi_format_text("%s/%s", solution, own->name)
                     : bmi_copy_text(own->name);
    if (!name) {
        return BM_ERROR_MEMORY;
    }
    bmi_make_printable(name);
    bm_status status = bmi_add_column(names, name);
    free(name);
    return status;
}

void bmi_list_unfit_name(bmi_listing *unfit, const char *name, const char *forbidden,
                         size_t longest)
{
    const char *at = name;
    while ((unsigned char)*at >= ' ' && !strchr(forbidden, *at)) {
        at++;
    }
    if (*at || strlen(name) > longest) {
        bmi_listing_add(unfit, "'%.40s'", name);
    }
}

bm_status bmi_require_own_name(const bmi_names *names, const char *name, const char *forbidden,
                               size_t longest)
{
    bmi_listing unfit = {0};
    bmi_list_unfit_name(&unfit, name, forbidden, longest);
    if (*unfit.text || *name == ' ' || name[strlen(name) - 1] == ' ' ||
        strcmp(names->entries.items[names->entries.count - 1].name, name) != 0) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED,
                        "this format would change the name '%.100s', and a restart would miss it; "
                        "choose another, or write CGNS (.cgns)",
                        name);
    }
    return BM_OK;
}

void bmi_sink_values(bmi_sink *sink, const double *values, int64_t count, int per_line, bool single)
{
    for (int64_t first = 0, end = 0; first < count; first = end) {
        while (end < count && isfinite(values[end])) {
            end++;
        }
        if (end > first) {
            (single ? bmi_sink_reals_as_floats : bmi_sink_reals)(sink, values + first, end - first,
                                                                 per_line);
        } else {
            bmi_sink_text(sink, bmi_show_real(values[end++]).text);
            bmi_sink_char(sink, '\n');
        }
    }
}
