package memory

import (
	"math"
	"testing"
	"unsafe"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]uint64{"4096": 4096, "512M": 512 << 20, "1.5 GiB": 3 << 29, "2gb": 2 << 30, "9P": 9 << 50} {
		if got, ok := parse(text); !ok || got != want {
			t.Errorf("%q is %d, %t; want %d", text, got, ok, want)
		}
	}
	for _, text := range []string{"G", "-1G", "4 gigs", "NaN", "1,5G"} {
		if got, ok := parse(text); ok {
			t.Errorf("%q is read as %d", text, got)
		}
	}
}

func TestFormat(t *testing.T) {
	for bytes, want := range map[uint64]string{0: "0 B", 1536: "1.5 KiB", 4 << 30: "4.0 GiB", math.MaxUint64: "16.0 EiB"} {
		if got := Format(bytes); got != want {
			t.Errorf("%d is %q, want %q", bytes, got, want)
		}
	}
}

func TestLargeBufferIsAlignedToHugePages(t *testing.T) {
	b, err := NewBuffer(hugePage + 8)
	if err != nil {
		t.Fatal(err)
	}
	defer b.Free()
	words := View[uint64](b)
	if at := uintptr(unsafe.Pointer(&words[0])); at%hugePage != 0 || len(words) != hugePage/8+1 || words[len(words)-1] != 0 {
		t.Errorf("%d words at %#x", len(words), at)
	}
}
