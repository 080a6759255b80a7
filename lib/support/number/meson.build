# Reals are converted by fast_float and Dragonbox where they are found, and else by the C library.
wanted = get_option('fast_numbers')
has_fast_numbers = false
number_deps = []

if not wanted.disabled() and add_languages('cpp', required: wanted, native: false)
  cxx = meson.get_compiler('cpp')
  # Dragonbox installs its headers in a folder that carries its version.
  dragonbox_args = []
  foreach prefix : ['/usr', '/usr/local']
    folder = prefix / 'include/dragonbox-1.1.3'
    if not meson.is_cross_build() and fs.is_dir(folder)
      dragonbox_args = ['-isystem', folder]
    endif
  endforeach
  has_fast_numbers = (cxx.has_header('fast_float/fast_float.h', required: wanted)
    and cxx.has_header('dragonbox/dragonbox.h', args: dragonbox_args, required: wanted))
endif

number_sources = files('format.c', 'parse.c', 'run.c')
if has_fast_numbers
  number_sources += files('convert_fast.cpp')
  # Nothing may call into the C++ run-time, which programs in C do not link.
  add_project_arguments(dragonbox_args, '-fno-exceptions', '-fno-rtti', '-fno-threadsafe-statics',
    '-U_GLIBCXX_ASSERTIONS', language: 'cpp')
else
  number_sources += files('convert_libc.c')
endif
