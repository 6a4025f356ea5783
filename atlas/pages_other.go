//go:build !linux

package atlas

func preferHugePages(int64) {}
