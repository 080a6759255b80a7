! The body of describe() for three dimensions. The stride along a flat axis is 0.
integer(c_int64_t), intent(in) :: expected(3)
type(c_ptr), intent(out) :: first
integer(c_int64_t), intent(out) :: stride(3)
integer, intent(inout) :: status
first = c_null_ptr
stride = 0
call check_shape(shape(a), expected, status)
if (status /= BM_OK) return
first = c_loc(a(1, 1, 1))
if (size(a, 1) > 1) stride(1) = step_between(first, c_loc(a(2, 1, 1)), bytes)
if (size(a, 2) > 1) stride(2) = step_between(first, c_loc(a(1, 2, 1)), bytes)
if (size(a, 3) > 1) stride(3) = step_between(first, c_loc(a(1, 1, 2)), bytes)
