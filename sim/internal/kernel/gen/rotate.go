package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A cursor addresses up to eight legs with two base registers and two offsets.
type cursor struct{ low, high, leg, threeLegs, skip reg.Register }

func newCursor(name string) cursor {
	c := cursor{argument(name), build.GP64(), argument(name + "Leg"), build.GP64(), argument(name + "Step")}
	build.LEAQ(operand.Mem{Base: c.leg, Index: c.leg, Scale: 2}, c.threeLegs)
	build.LEAQ(operand.Mem{Base: c.low, Index: c.leg, Scale: 4}, c.high)
	build.SUBQ(argument("run"), c.skip)
	return c
}

func (c cursor) at(leg int) operand.Mem {
	base := [...]reg.Register{c.low, c.high}[leg/4]
	return [...]operand.Mem{
		{Base: base},
		{Base: base, Index: c.leg, Scale: 1},
		{Base: base, Index: c.leg, Scale: 2},
		{Base: base, Index: c.threeLegs, Scale: 1},
	}[leg%4]
}

func (c cursor) add(bytes operand.Op) {
	build.ADDQ(bytes, c.low)
	build.ADDQ(bytes, c.high)
}

// rotate emits a kernel that holds a vector from each of 2^qubits legs in
// registers while it rotates all those qubits.
func (s isa) rotate(name string, qubits int, stream bool) {
	s.function(name, "(dst, src, tan *float32, dstLeg, srcLeg, dstStep, srcStep, run, groups int)")
	tangents, tan := make([]reg.VecVirtual, qubits), pointer("tan")
	for q := range tangents {
		tangents[q] = s.broadcast(tan.Offset(4 * q))
	}
	store := func(v, to operand.Op) { build.VMOVUPS(v, to) }
	if stream {
		store = build.VMOVNTPS
	}
	dst, src := newCursor("dst"), newCursor("src")
	repeat("group", argument("groups"), func() {
		left := argument("run")
		build.Label("column")
		legs := make([]reg.VecVirtual, 1<<qubits)
		for i := range legs {
			legs[i] = s.load(src.at(i))
		}
		s.butterflies(legs, tangents)
		for i, v := range legs {
			store(v, dst.at(i))
		}
		vectorBytes := operand.U8(4 * s.width)
		src.add(vectorBytes)
		dst.add(vectorBytes)
		build.SUBQ(vectorBytes, left)
		build.JNZ(operand.LabelRef("column"))
		src.add(src.skip)
		dst.add(dst.skip)
	})
	if stream {
		build.SFENCE()
	}
	finish()
}

// butterflies rotates the qubits that index legs, lowest first.
func (s isa) butterflies(legs, tangents []reg.VecVirtual) {
	for q, t := range tangents {
		for i := range legs {
			if i>>q&1 == 0 {
				s.butterfly(legs[i], legs[i|1<<q], t)
			}
		}
	}
}
