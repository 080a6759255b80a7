has_fortran = false
