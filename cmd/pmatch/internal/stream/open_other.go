//go:build !linux

package stream

import "os"

func openRegular(path string, flag int) (*os.File, error) {
	return os.OpenFile(path, flag, newFileMode)
}
