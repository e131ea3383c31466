//go:build !linux

package main

import "os"

// widenPipe does nothing: only Linux can resize a pipe.
func widenPipe(*os.File) {}
