package atlas

import (
	"runtime"
	"sync"

	"golang.org/x/sys/unix"
)

var hugePages sync.Once

// preferHugePages asks, once, that the next so many bytes of the heap be in
// huge pages. Many systems give those only on request, which Go does not make.
// Faulting the workers' memory in 4 KiB at a time can be a fifth of a short
// build on a virtual machine.
//
// The advice stays with the addresses when the untouched slice is collected,
// and the heap then hands them out again.
func preferHugePages(bytes int64) {
	hugePages.Do(func() {
		page := unix.Getpagesize()
		_ = unix.Madvise(make([]byte, int(min(bytes, 1<<30))/page*page), unix.MADV_HUGEPAGE) // only a hint
		runtime.GC()
	})
}
