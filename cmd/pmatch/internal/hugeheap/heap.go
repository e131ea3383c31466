//go:build linux && (amd64 || arm64)

package hugeheap

import (
	"runtime"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// reserveBytes is the heap that a short run needs.
	reserveBytes = 32 << 20
)

// collapse moves the heap that the runtime starts with onto huge pages. It begins at a
// random place, so it may lie in two: that of this goroutine's stack, and the one being filled.
func collapse() {
	var onStack byte
	first, last := pageOf(&onStack), inHeap()
	first, last = min(first, last), max(first, last)
	useHugePages.on(first, last+2*hugePage)
	collapseNow.on(first, last+hugePage)
}

// reserve has the runtime map the heap that a short run needs, and asks for
// huge pages there; advice is lost on memory that is mapped afterwards. It
// grows its goroutine's stack for that, the one thing that the runtime frees without a
// collection. Should the runtime change, only the speed is lost.
//
// It does nothing under a limit on the address space, as by ulimit -v or -d, where
// the stack might be what does not fit.
func reserve() {
	if !addressSpace.isUnlimited() || !dataSize.isUnlimited() {
		return
	}
	here := inHeap()
	holdTwo[[reserveBytes / 4]byte](nil)
	useHugePages.on(here, here+2*reserveBytes)
}

// Cover asks for huge pages on all of a heap of so many bytes. After a collection the
// runtime clears the memory that it reuses, before any array there can ask for them.
func Cover(bytes uint64) {
	reach := uintptr(bytes) &^ (hugePage - 1) // on either side, as it is unknown where in the heap this is
	here := inHeap()
	useHugePages.on(here-min(reach, here), here+reach)
}

// inHeap returns the start of the huge page where the heap is being filled.
func inHeap() uintptr {
	const notOnTheStack = 64
	probe := make([]byte, runtime.NumCPU()+notOnTheStack)
	return pageOf(&probe[0])
}

func pageOf(b *byte) uintptr { return uintptr(unsafe.Pointer(b)) &^ (hugePage - 1) }
