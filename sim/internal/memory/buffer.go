package memory

import (
	"fmt"
	"runtime"
	"unsafe"
)

// hugePage is the size and alignment that lets the system use a huge page.
const hugePage = 2 << 20

// A Buffer is zeroed memory outside the Go heap. The garbage collector neither
// paces itself by it nor delays its return to the system.
type Buffer struct {
	bytes   []byte
	mapping []byte
	cleanup runtime.Cleanup
}

// NewBuffer maps size bytes, aligned to a page. They stay valid until Free, or
// until the Buffer itself is unreachable.
func NewBuffer(size int) (*Buffer, error) {
	alignment := 1
	if size >= hugePage/2 {
		alignment = hugePage
	}
	mapping, err := mapPages(size + 2*(alignment-1))
	if err != nil {
		return nil, fmt.Errorf("the system refused %s of memory (%w); try a smaller size", Format(uint64(size)), err)
	}
	skip := int(-uintptr(unsafe.Pointer(&mapping[0]))) & (alignment - 1)
	b := &Buffer{bytes: mapping[skip:][:size], mapping: mapping}
	b.cleanup = runtime.AddCleanup(b, unmapPages, mapping)
	if alignment == hugePage {
		adviseHugePages(mapping)
	}
	return b, nil
}

// View returns a buffer as a slice of T, which must hold no pointers.
func View[T any](b *Buffer) []T {
	var element T
	return unsafe.Slice((*T)(unsafe.Pointer(&b.bytes[0])), len(b.bytes)/int(unsafe.Sizeof(element)))
}

// Free gives the memory back. Call it once, and use no view afterwards.
func (b *Buffer) Free() {
	b.cleanup.Stop()
	unmapPages(b.mapping)
	*b = Buffer{}
}
