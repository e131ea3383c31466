//go:build linux && (amd64 || arm64)

package hugeheap

import (
	"runtime"
	"unsafe"
)

const (
	// largestPage is a multiple of the size of a page on any machine.
	largestPage = 64 << 10
	// touchBytes is what a hypervisor that shadows the page tables maps at a time.
	touchBytes = 32 << 10
)

// mapCode maps the program's code, for each 64 KB of which a run would take a fault. It also
// reads it, as a virtual machine may take faults of its own.
//
// The linker puts a package after those that it imports, so nearly all code lies between
// the runtime and this package. Should that change, only the speed is lost.
func mapCode() {
	first, last := codeOf(runtime.Gosched), codeOf(Await)
	start, end := uintptr(first), max(uintptr(first), uintptr(last))
	mapNow.on(start&^(largestPage-1), end)
	for at := uintptr(0); at < end-start; at += touchBytes {
		touch(*(*byte)(unsafe.Add(first, at)))
	}
}

// codeOf returns the address of a function, to which its value points.
func codeOf(f func()) unsafe.Pointer { return **(**unsafe.Pointer)(unsafe.Pointer(&f)) }
