#include "formats/plot3d/choice.h"

/* Files in 1-D are rare, and their header is the start of every other. */
static int rank_of(const bmi_plot3d_fit *fit)
{
    return 2 * !fit->suspect + (fit->layout.dimensions > 1);
}

void bmi_plot3d_offer(bmi_plot3d_choice *choice, const bmi_plot3d_fit *fit)
{
    if (choice->count == 0 || rank_of(fit) > rank_of(&choice->best)) {
        choice->best = *fit;
        choice->count = 1;
    } else if (rank_of(fit) == rank_of(&choice->best) && choice->count++ == 1) {
        choice->rival = *fit;
    }
}

bm_status bmi_plot3d_check_choice(const bmi_plot3d_choice *choice, const char *path)
{
    if (choice->count < 2) {
        return BM_OK;
    }
    const bmi_plot3d_layout *one = &choice->best.layout;
    const bmi_plot3d_layout *other = &choice->rival.layout;
    return BMI_FAIL_IN(
        BM_ERROR_DATA, path,
        "%s Plot3D layouts fit: (%s) and (%s); decide with the read setting %s or %s",
        choice->count == 2 ? "two" : "several", bmi_plot3d_difference(one, other, INT32_MAX).text,
        bmi_plot3d_difference(other, one, INT32_MAX).text,
        bmi_plot3d_difference(one, other, 1).text, bmi_plot3d_difference(other, one, 1).text);
}
