package draft

import "golang.org/x/sys/unix"

const hasHugePages = true

// adviseHuge asks for huge pages. A refusal costs only speed.
func adviseHuge(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }

// adviseFree drops whole pages. A refusal leaves them to the collector.
func adviseFree(memory []byte) { _ = unix.Madvise(memory, unix.MADV_DONTNEED) }
