//go:build !linux

package draft

func adviseHuge([]byte) {}
