package draft

import "unsafe"

// hugePage is the usual size of a huge page. An array of fewer than two may
// not hold an aligned one.
const hugePage = 2 << 20

// allocate makes an array of n values that hold no pointers. A large one is
// backed by huge pages where the system allows, which saves most page faults
// and TLB misses of a load.
func allocate[T any](n int) []T {
	values := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(*new(T)); size >= 2*hugePage {
		adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size))
	}
	return values
}
