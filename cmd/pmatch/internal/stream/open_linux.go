package stream

import (
	"os"
	"syscall"
)

// openRegular is os.OpenFile for a regular or a new file. That would set up the runtime's poller,
// only to learn that it takes no such file: four more system calls for each, and three for the first.
func openRegular(path string, flag int) (*os.File, error) {
	fd, err := syscall.Open(path, flag|syscall.O_CLOEXEC, newFileMode)
	if err != nil {
		return os.OpenFile(path, flag, newFileMode) // which retries, or words the error
	}
	return os.NewFile(uintptr(fd), path), nil
}
