/** @file
 * Gives conditions to faces, or renames them, by the rules in a YAML file or text:
 *
 *     conditions:
 *       - {name: wing, type: BCWallViscous, where: {block: 1, face: jmin}}
 *       - {name: symmetry, type: BCSymmetryPlane, where: {plane: {y: 0}}}
 *       - {name: farfield, type: BCFarfield, where: {condition: Unspecified}}
 *
 * Rules apply in order, each to the result of those before. docs/conditions.md has every key.
 */
#ifndef BM_CONDITIONS_H
#define BM_CONDITIONS_H

#include <blockmesh/context.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** Makes a model with the same blocks, and with the conditions that the file at `path` gives. A
 * rule may cut a boundary into rectangles. It gets a warning if it matches nothing, if it
 * overwrites all that an earlier rule gave, or if its plane holds the whole grid. `context` may be
 * NULL, and any thread may call. The caller frees the result with bm_model_free().
 *
 * Fails with #BM_ERROR_IO if the file cannot be read, with #BM_ERROR_DATA and the line if it is
 * malformed, and as context.h says. A rule that has a plane or a box needs points, and one that has
 * `pole` reads any that there are; these can fail as points.h says. */
BM_API bm_status bm_apply_conditions(const bm_model *model, const char *path,
                                     const bm_context *context, bm_model **result);

/** As bm_apply_conditions(), with the rules in `text`: what the file would hold, or their list
 * alone, as in `"[{name: wing, where: {face: jmin}}]"`. Errors and warnings name a rule by its
 * number in the list, from 1, and bm_error_line() is a line of the text. */
BM_API bm_status bm_apply_conditions_text(const bm_model *model, const char *text,
                                          const bm_context *context, bm_model **result);

BM_END_DECLS

#endif
