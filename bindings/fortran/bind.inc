! The body of bm_field_bind() for each type and rank.
type(bm_field), intent(in) :: field
integer, intent(in) :: block
integer, intent(out) :: status
integer(c_int64_t) :: expected(4), stride(4)
type(c_ptr) :: first
stride = 0
call expect(field, block, type, rank, expected, status)
call describe(values, expected(:rank), first, stride(:rank), status)
if (status /= BM_OK) return
if (rank == 4) stride = cshift(stride, c_field_is_interleaved(raw(field)))
status = c_field_bind(raw(field), to_zero(block), first, stride)
