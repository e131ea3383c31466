package draft

import "golang.org/x/sys/unix"

// adviseHuge asks for huge pages. Go aligns large arrays to pages, as madvise
// requires; a refusal costs only speed.
func adviseHuge(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }
