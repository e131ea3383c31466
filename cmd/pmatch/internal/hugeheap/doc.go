// Package hugeheap puts the start of the heap on huge pages on Linux.
// A whole run is often ten milliseconds, and page faults would be a
// large part of that, above all in a virtual machine.
package hugeheap
