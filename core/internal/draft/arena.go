package draft

import "unsafe"

// Page faults are most of the cost of loading a small graph, and TLB misses much
// of the cost of a large one. So arrays go on huge pages where the system has
// them: a large array on its own, and middling ones together on a slab.
const (
	hugePage = 2 << 20
	// minScratch is the least temporary array that goes on a slab. A draft that
	// needs one will touch more small pages than a huge one costs.
	minScratch = 16 << 10
	// minLasting is the same for an array that the graph keeps, and which so
	// keeps its slab. It bounds that waste to a small factor.
	minLasting = 256 << 10
	cacheLine  = 64
)

// An arena hands out zeroed arrays of values that hold no pointers. Its zero
// value is ready. The garbage collector frees a slab with its last array.
type arena struct{ free []byte }

// scratch returns an array that is dropped with the draft.
func scratch[T any](a *arena, n int) []T { return allocate[T](a, n, minScratch) }

// lasting returns an array for the finished graph.
func lasting[T any](a *arena, n int) []T { return allocate[T](a, n, minLasting) }

func allocate[T any](a *arena, n, least int) []T {
	size := n * int(unsafe.Sizeof(*new(T)))
	if size < least || !hasHugePages {
		return make([]T, n)
	}
	var memory []byte
	if size > hugePage {
		memory = hugePages(size)
	} else {
		if size > len(a.free) {
			a.free = hugePages(hugePage)
		}
		memory, a.free = a.free, a.free[(size+cacheLine-1)&^(cacheLine-1):]
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), n)
}

// release gives a large array's memory back to the system at once, where the
// collector would wait for the heap to grow. The array must not be used again.
func release[T any](values []T) {
	if size := cap(values) * int(unsafe.Sizeof(*new(T))); size > hugePage && hasHugePages {
		adviseFree(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), size&^(hugePage-1)))
	}
}

// hugePages returns size bytes that start on a huge page. The memory around them
// is never touched, so it takes no room.
func hugePages(size int) []byte {
	memory := make([]byte, size+hugePage)
	start := int(-uintptr(unsafe.Pointer(&memory[0])) % hugePage)
	memory = memory[start : start+size]
	adviseHuge(memory)
	return memory
}
