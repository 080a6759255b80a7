has_fortran = false
if not get_option('fortran').disabled()
  has_fortran = add_languages('fortran', native: false, required: false)
endif
get_option('fortran').require(has_fortran, error_message: 'no Fortran compiler was found')
if has_fortran
  subdir('fortran')
endif
