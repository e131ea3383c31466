//go:build !linux

package hugeheap

// Reserve does nothing here.
func Reserve() {}
