//go:build !linux

package draft

const hasHugePages = false

func adviseHuge([]byte) {}
func adviseFree([]byte) {}
