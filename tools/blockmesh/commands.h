/* The commands, each defined in the file of its name. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli.h"

extern const cli_command cli_info_command;
extern const cli_command cli_check_command;
extern const cli_command cli_convert_command;
extern const cli_command cli_connect_command;
extern const cli_command cli_merge_command;
extern const cli_command cli_split_command;
extern const cli_command cli_transform_command;
extern const cli_command cli_coarsen_command;
extern const cli_command cli_refine_command;
extern const cli_command cli_extrude_command;
extern const cli_command cli_repeat_command;
extern const cli_command cli_extract_command;
extern const cli_command cli_combine_command;
extern const cli_command cli_measure_command;
extern const cli_command cli_mesh_command;
extern const cli_command cli_plot_command;
extern const cli_command cli_mrgb_command;
extern const cli_command cli_formats_command;

#endif
