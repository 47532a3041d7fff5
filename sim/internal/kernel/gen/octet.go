package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layouts of a kernel.Octet, and of kernel.Bonds, whose tangents come first.
const (
	halfOctet  = 32
	octetBytes = 2 * halfOctet
	bondsExtra = halfOctet
	bondsBytes = bondsExtra + octetBytes
)

// octets emits the kernels of kernel.Octets. They must keep within AVX2's 16 registers.
type octets struct{ isa }

// An octet is complex numbers in two registers.
type octet struct{ re, im reg.VecVirtual }

// at loads the ith octet from an address.
func (s octets) at(from operand.Mem, i int) octet {
	return octet{s.load(from.Offset(i * octetBytes)), s.load(from.Offset(i*octetBytes + halfOctet))}
}

// spread loads the ith complex64 from an address into every lane.
func (s octets) spread(from operand.Mem, i int) octet {
	return octet{s.broadcast(from.Offset(8 * i)), s.broadcast(from.Offset(8*i + 4))}
}

func (x octet) store(to operand.Mem, i int) {
	build.VMOVUPS(x.re, to.Offset(i*octetBytes))
	build.VMOVUPS(x.im, to.Offset(i*octetBytes+halfOctet))
}

// constant fills a register with the float that has the given bits.
func (s octets) constant(bits uint32) reg.VecVirtual {
	word, v := build.GP32(), s.vector()
	build.MOVL(operand.U32(bits), word)
	build.VMOVD(word, v.AsX())
	build.VBROADCASTSS(v.AsX(), v)
	return v
}

func (s octets) zero() reg.VecVirtual { return s.constant(0) }

func (s octets) one() octet { return octet{s.constant(0x3f800000), s.zero()} }

// apply returns a new register with a op b.
func (s octets) apply(op func(...operand.Op), a, b reg.VecVirtual) reg.VecVirtual {
	v := s.vector()
	op(b, a, v)
	return v
}

func (s octets) each(op func(...operand.Op), a, b octet) octet {
	return octet{s.apply(op, a.re, b.re), s.apply(op, a.im, b.im)}
}

func (s octets) product(a, b octet) octet {
	re, im := s.times(a.re, a.im, b.re, b.im)
	return octet{re, im}
}

// timesI returns i·t·x.
func (s octets) timesI(t reg.VecVirtual, x octet) octet {
	re := s.zero()
	build.VFNMADD231PS(t, x.im, re)
	return octet{re, s.apply(build.VMULPS, t, x.re)}
}

// add adds a·b to x in place, and returns x.
func (x octet) add(a, b octet) octet {
	build.VFMADD231PS(a.re, b.re, x.re)
	build.VFMADD231PS(a.re, b.im, x.im)
	build.VFNMADD231PS(a.im, b.im, x.re)
	build.VFMADD231PS(a.im, b.re, x.im)
	return x
}

// subtract is the opposite of add.
func (x octet) subtract(a, b octet) octet {
	build.VFNMADD231PS(a.re, b.re, x.re)
	build.VFNMADD231PS(a.re, b.im, x.im)
	build.VFMADD231PS(a.im, b.im, x.re)
	build.VFNMADD231PS(a.im, b.re, x.im)
	return x
}

func (s octets) gather() {
	s.function("gather", "(product, data, moments, bonds *float32, octets int)")
	product, data, moments, bonds := pointer("product"), pointer("data"), pointer("moments"), pointer("bonds")
	multiply := func(i int, a, b octet) {
		s.product(s.at(product, i), s.each(build.VSUBPS, a, b)).store(product, i)
		s.product(s.at(product, i+1), s.each(build.VADDPS, a, b)).store(product, i+1)
	}
	one := s.one()
	repeat("octet", argument("octets"), func() {
		tan, extra := s.load(bonds), s.at(bonds.Offset(bondsExtra), 0)
		pull := s.timesI(tan, s.at(moments, 0))
		pull.store(data, 0)
		multiply(0, one, pull)
		odd := pull.add(extra, s.timesI(tan, s.at(moments, 2)))
		even := s.each(build.VADDPS, one, s.product(extra, s.at(moments, 1)))
		even.store(data, 1)
		odd.store(data, 2)
		multiply(2, even, odd)
		advance(data, 3*octetBytes)
		advance(moments, 3*octetBytes)
		advance(bonds, bondsBytes)
	})
	finish()
}

func (s octets) exclude() {
	s.function("exclude", "(data, belief *float32, octets int)")
	data, belief := pointer("data"), pointer("belief")
	repeat("octet", argument("octets"), func() {
		even, odd := s.at(data, 1), s.at(data, 2)
		for0 := s.product(even, even).subtract(odd, odd)
		early := s.product(even, s.spread(belief, 2)).subtract(odd, s.spread(belief, 3))
		earlySpin := s.product(even, s.spread(belief, 3)).subtract(odd, s.spread(belief, 2))
		pull := s.at(data, 0)
		for1 := s.one().subtract(pull, pull)
		early, earlySpin = s.product(early, for1), s.product(earlySpin, for1)
		total := s.each(build.VADDPS, early, s.product(s.spread(belief, 0).subtract(pull, s.spread(belief, 1)), for0))
		spin := s.each(build.VADDPS, earlySpin, s.product(s.spread(belief, 1).subtract(pull, s.spread(belief, 0)), for0))

		size := s.apply(build.VMULPS, total.re, total.re)
		build.VFMADD231PS(total.im, total.im, size)
		size = s.apply(build.VDIVPS, s.one().re, size)
		scale := octet{s.apply(build.VMULPS, size, total.re), s.zero()}
		build.VFNMADD231PS(size, total.im, scale.im)
		for i, moment := range []octet{spin, early, earlySpin} {
			s.product(moment, scale).store(data, i)
		}
		advance(data, 3*octetBytes)
	})
	finish()
}

func (s octets) relay() {
	s.function("relay", "(sums, one, other, weights *float32, octets int)")
	to, one, other, weights := pointer("sums"), pointer("one"), pointer("other"), pointer("weights")
	sums := []octet{s.at(to, 0), s.at(to, 1), s.at(to, 2)}
	repeat("octet", argument("octets"), func() {
		near, far := s.at(one.Offset(bondsExtra), 0), s.at(other.Offset(bondsExtra), 0)
		sums[2].add(s.product(s.at(weights, 1), near), far)
		weight := s.at(weights, 0)
		for i, extra := range []octet{far, near} {
			term, tans := s.product(weight, extra), []operand.Mem{one, other}[i]
			build.VFMADD231PS(tans, term.re, sums[i].re)
			build.VFMADD231PS(tans, term.im, sums[i].im)
		}
		advance(one, bondsBytes)
		advance(other, bondsBytes)
		advance(weights, 2*octetBytes)
	})
	for i, sum := range sums {
		sum.store(to, i)
	}
	finish()
}

func (s octets) addScaled() {
	s.function("addScaled", "(dst, src *float32, re, im float32, octets int)")
	dst, src, factor := pointer("dst"), pointer("src"), octet{s.vector(), s.vector()}
	re, im := build.Load(build.Param("re"), build.XMM()), build.Load(build.Param("im"), build.XMM())
	build.VBROADCASTSS(re, factor.re)
	build.VBROADCASTSS(im, factor.im)
	repeat("octet", argument("octets"), func() {
		s.at(dst, 0).add(factor, s.at(src, 0)).store(dst, 0)
		advance(dst, octetBytes)
		advance(src, octetBytes)
	})
	finish()
}
