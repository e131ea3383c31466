package hugeheap

import (
	"runtime"
	"syscall"
	"unsafe"
)

const (
	hugePage       = 2 << 20
	adviseCollapse = 25 // MADV_COLLAPSE, from Linux 6.1
)

// init moves the heap that the runtime starts with, two huge pages' worth, onto
// huge pages. A refusal costs only speed. This package imports so little that
// it comes before those whose tables would take a page fault each.
func init() { //nolint:gochecknoinits // main would be too late
	runtime.MemProfileRate = 0 // sampling unwinds stacks; --profile mem turns it on
	onHeap := make([]byte, runtime.NumCPU()+64)
	start := uintptr(unsafe.Pointer(&onHeap[0])) &^ (hugePage - 1)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, 2*hugePage, syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, hugePage, adviseCollapse)
}
