/* The library's own format. docs/formats/yaml.md defines it: a key of version 1 may be added to,
 * but never removed or given another meaning. */
#ifndef BMI_YAML_H
#define BMI_YAML_H

#include <blockmesh/plugin.h>

extern const bm_format bmi_yaml_format;

#endif
