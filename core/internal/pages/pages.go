// Package pages puts large arrays on huge pages, where the system has them.
// Page faults are most of the cost of a short run, and TLB misses much of the
// cost of a large table.
package pages

import (
	"runtime"
	"unsafe"
)

const (
	// Size is that of a huge page.
	Size = 2 << 20
	// worthwhile is the least array that takes longer to fault in page by page
	// than a huge page takes to clear.
	worthwhile = 256 << 10
	// mapped is the unit in which the runtime maps its heap.
	mapped = 2 * Size
)

// Make is make([]T, n), on huge pages if that pays. The pages at its two ends
// are shared with the rest of the heap, which gains too.
func Make[T any](n int) []T {
	values := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(*new(T)); size >= worthwhile {
		start := uintptr(unsafe.Pointer(unsafe.SliceData(values)))
		first, end := start&^(Size-1), (start+size+mapped-1)&^(mapped-1)
		adviseHuge(first, end-first)
	}
	return values
}

// Release gives a large array's memory back to the system at once, where the
// collector would wait for the heap to grow. It must hold no pointers, and must
// not be used again.
func Release[T any](values []T) {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(values)))
	first, end := (start+Size-1)&^(Size-1), (start+uintptr(cap(values))*unsafe.Sizeof(*new(T)))&^(Size-1)
	if first < end {
		adviseFree(first, end-first)
	}
	runtime.KeepAlive(values)
}

// line is the size of two cache lines, which processors fetch together.
const line = 128

// Own is make([]T, n) for an array that one worker keeps writing. It shares no
// cache line with another array, which another worker might keep reading.
func Own[T any](n int) []T {
	margin := line/int(unsafe.Sizeof(*new(T))) + 1
	return Make[T](n + 2*margin)[margin : margin+n : margin+n]
}

// A Margin at each end of a struct does the same for it.
type Margin [line]byte
