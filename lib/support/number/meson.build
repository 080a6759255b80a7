has_fast_numbers = false
number_sources = []
number_deps = []
