// Package hugeheap spares a short run most of its page faults: on Linux it puts the heap on
// huge pages and maps the program's code ahead, and anywhere it grows a stack in one step.
//
// A whole run is often ten milliseconds, and page faults would be most of that,
// above all in a virtual machine. Without huge pages the challenge's queries
// take 2.4 times as long, and loading a million edges twice as long. The package advises
// on the whole process, so it belongs to the program and not to the library.
package hugeheap
