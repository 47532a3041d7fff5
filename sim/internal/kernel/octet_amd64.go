//go:build !purego

package kernel

import "unsafe"

// avx2Octets serve AVX-512 too, as an octet fills only half of its vector.
type avx2Octets struct{}

func (scaler) Octets() Octets { return avx2Octets{} }

// floats returns the address of the octets that hold the given lanes, which must exist.
func floats[T any](octets []T, lanes int) *float32 {
	_ = octets[OctetsFor(lanes)-1]
	return (*float32)(unsafe.Pointer(&octets[0]))
}

func (avx2Octets) Gather(product *[4]Octet, data, moments [][3]Octet, bonds []Bonds, lanes int) {
	if lanes > 0 {
		gatherAVX2(&product[0].Re[0], floats(data, lanes), floats(moments, lanes), floats(bonds, lanes), OctetsFor(lanes))
	}
}

func (avx2Octets) Exclude(data [][3]Octet, belief *[4]complex64, lanes int) {
	if lanes > 0 {
		excludeAVX2(floats(data, lanes), (*float32)(unsafe.Pointer(belief)), OctetsFor(lanes))
	}
}

func (avx2Octets) Relay(sums *[3]Octet, one, other []Bonds, weights [][2]Octet, lanes int) {
	if lanes > 0 {
		relayAVX2(&sums[0].Re[0], floats(one, lanes), floats(other, lanes), floats(weights, lanes), OctetsFor(lanes))
	}
}

func (avx2Octets) AddScaled(dst, src []Octet, factor complex64, lanes int) {
	if lanes > 0 {
		addScaledAVX2(floats(dst, lanes), floats(src, lanes), real(factor), imag(factor), OctetsFor(lanes))
	}
}
