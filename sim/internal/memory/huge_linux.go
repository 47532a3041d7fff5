package memory

import "golang.org/x/sys/unix"

func adviseHugePages(mapping []byte) {
	_ = unix.Madvise(mapping, unix.MADV_HUGEPAGE) // small pages are only slower
}
