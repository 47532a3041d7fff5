package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A chunk in registers is the vectors of its real parts and of its imaginary parts.
type chunk [2][]reg.VecVirtual

// offsets lists where each vector of one part of a chunk starts.
func (s isa) offsets() (bytes []int) {
	for lane := 0; lane < lanes; lane += s.width {
		bytes = append(bytes, 4*lane)
	}
	return bytes
}

// newChunk makes each vector of a chunk from its offset.
func (s isa) newChunk(vector func(offset int) reg.VecVirtual) (c chunk) {
	for part := range c {
		for _, offset := range s.offsets() {
			c[part] = append(c[part], vector(part*partBytes+offset))
		}
	}
	return c
}

func (s isa) loadChunk(from operand.Mem) chunk {
	return s.newChunk(func(offset int) reg.VecVirtual { return s.load(from.Offset(offset)) })
}

func (s isa) eachVector(c chunk, do func(v reg.VecVirtual, offset int)) {
	for part := range c {
		for i, offset := range s.offsets() {
			do(c[part][i], part*partBytes+offset)
		}
	}
}

func (s isa) storeChunk(c chunk, to operand.Mem) {
	s.eachVector(c, func(v reg.VecVirtual, offset int) { build.VMOVUPS(v, to.Offset(offset)) })
}

// times returns the complex product of a and b.
func (s isa) times(aRe, aIm, bRe, bIm reg.VecVirtual) (re, im reg.VecVirtual) {
	re, im = s.vector(), s.vector()
	build.VMULPS(bRe, aRe, re)
	build.VMULPS(bIm, aRe, im)
	build.VFNMADD231PS(bIm, aIm, re)
	build.VFMADD231PS(bRe, aIm, im)
	return re, im
}

// phaseLoop emits a loop over the chunks of a kernel.Phase.
func (s isa) phaseLoop(before func(index reg.Register), body func(phase chunk)) {
	table, scalars, factor := pointer("table"), pointer("scalars"), s.loadChunk(pointer("lanes"))
	index := build.GP64()
	build.XORQ(index, index)
	repeat("chunk", argument("chunks"), func() {
		before(index)
		// The scalars are chunks too, so each 16 are followed by 16 imaginary parts.
		scalars.Index, scalars.Scale = build.GP64(), 4
		build.MOVQ(index, scalars.Index)
		build.ANDQ(operand.I8(-lanes), scalars.Index)
		build.ADDQ(index, scalars.Index)
		scalarRe, scalarIm := s.broadcast(scalars), s.broadcast(scalars.Offset(partBytes))
		phase := s.loadChunk(table)
		for i := range phase[0] {
			re, im := s.times(phase[0][i], phase[1][i], factor[0][i], factor[1][i])
			phase[0][i], phase[1][i] = s.times(re, im, scalarRe, scalarIm)
		}
		body(phase)
		advance(table, chunkBytes)
		build.INCQ(index)
	})
}

// loadTurn reads the last vector of each row of a kernel.Turn. For a qubit that
// lies across vectors, that is its plain tangent.
func (s isa) loadTurn() (rows []reg.VecVirtual) {
	turn := pointer("turn")
	for q := range laneBits {
		rows = append(rows, s.load(turn.Offset((q+1)*partBytes-4*s.width)))
	}
	return rows
}

func (s isa) turn(c chunk, rows []reg.VecVirtual) {
	for q, t := range rows {
		if 1<<q == s.width {
			s.butterfly(c[0][0], c[0][1], t)
			s.butterfly(c[1][0], c[1][1], t)
			continue
		}
		s.eachVector(c, func(v reg.VecVirtual, _ int) { build.VFMADD231PS(t, s.partners(v, q), v) })
	}
}

// partners returns v with each lane l moved to lane l XOR 2^qubit.
func (s isa) partners(v reg.VecVirtual, qubit int) reg.VecVirtual {
	const swapNeighbours, swapPairs = operand.U8(0b10_11_00_01), operand.U8(0b01_00_11_10)
	pattern, moved := [...]operand.U8{swapNeighbours, swapPairs}[qubit%2], s.vector()
	switch {
	case qubit < 2:
		build.VPSHUFD(pattern, v, moved)
	case s.width == lanes:
		build.VSHUFF32X4(pattern, v, v, moved)
	default:
		build.VPERM2F128(operand.U8(1), v, v, moved)
	}
	return moved
}

// saver loads a kernel.Outlet, and returns what emits the copy of one chunk to it.
func (s isa) saver(from operand.Mem) func(index reg.Register) {
	outlet, pieceMask, gap, stream := pointer("outlet"), argument("pieceMask"), argument("gap"), argument("stream")
	jumpIfZero := func(r reg.Register, label operand.LabelRef) {
		build.TESTQ(r, r)
		build.JZ(label)
	}
	return func(index reg.Register) {
		jumpIfZero(outlet.Base, "saved")
		c := s.loadChunk(from)
		jumpIfZero(stream, "cached")
		s.eachVector(c, func(v reg.VecVirtual, offset int) { build.VMOVNTPS(v, outlet.Offset(offset)) })
		build.JMP(operand.LabelRef("stored"))
		build.Label("cached")
		s.storeChunk(c, outlet)
		build.Label("stored")
		advance(outlet, chunkBytes)
		next := build.GP64()
		build.LEAQ(operand.Mem{Base: index, Disp: 1}, next)
		build.TESTQ(pieceMask, next)
		build.JNZ(operand.LabelRef("saved"))
		build.ADDQ(gap, outlet.Base)
		build.Label("saved")
	}
}

func (s isa) generate() {
	s.function("generate", "(dst, table, lanes, scalars, turn, outlet *float32, chunks, pieceMask, gap, stream int)")
	dst, rows := pointer("dst"), s.loadTurn()
	s.phaseLoop(s.saver(dst), func(phase chunk) {
		s.turn(phase, rows)
		s.storeChunk(phase, dst)
		advance(dst, chunkBytes)
	})
	finish()
}

func (s isa) multiply() {
	s.function("multiply", "(data, table, lanes, scalars, ahead *float32, chunks int)")
	data, ahead := pointer("data"), pointer("ahead")
	s.phaseLoop(func(reg.Register) { build.PREFETCHT1(ahead) }, func(phase chunk) {
		c := s.loadChunk(data)
		for i := range c[0] {
			c[0][i], c[1][i] = s.times(phase[0][i], phase[1][i], c[0][i], c[1][i])
		}
		s.storeChunk(c, data)
		advance(data, chunkBytes)
		advance(ahead, chunkBytes/multiplyAhead)
	})
	finish()
}

func (s isa) norms() {
	s.function("norms", "(dst, src *float32, run, runs int)")
	dst, src := pointer("dst"), pointer("src")
	repeat("next", argument("runs"), func() {
		sums := s.newChunk(func(int) reg.VecVirtual {
			v := s.vector()
			build.VXORPS(v.AsX(), v.AsX(), v.AsX())
			return v
		})
		repeat("chunk", argument("run"), func() {
			s.eachVector(sums, func(sum reg.VecVirtual, offset int) {
				v := s.load(src.Offset(offset))
				build.VFMADD231PS(v, v, sum)
			})
			advance(src, chunkBytes)
		})
		build.VMOVSS(s.total(sums).AsX(), dst)
		advance(dst, 4)
	})
	finish()
}

// total adds up a chunk, and leaves the sum in every lane.
func (s isa) total(c chunk) reg.VecVirtual {
	for i, re := range c[0] {
		build.VADDPS(c[1][i], re, re)
	}
	return s.fold(c[0])
}

// fold adds up one part of a chunk, upper half onto lower half.
func (s isa) fold(part []reg.VecVirtual) reg.VecVirtual {
	sum := part[0]
	for q := laneBits - 1; q >= 0; q-- {
		if 1<<q == s.width {
			build.VADDPS(part[1], sum, sum)
		} else {
			build.VADDPS(s.partners(sum, q), sum, sum)
		}
	}
	return sum
}

func (s isa) square() {
	s.function("square", "(dst, src, turn *float32, chunks int)")
	dst, src, rows := pointer("dst"), pointer("src"), s.loadTurn()
	repeat("chunk", argument("chunks"), func() {
		c := s.loadChunk(src)
		s.turn(c, rows)
		for i, offset := range s.offsets() {
			re, im := c[0][i], c[1][i]
			build.VMULPS(re, re, re)
			build.VFMADD231PS(im, im, re)
			build.VMOVUPS(re, dst.Offset(offset))
		}
		advance(src, chunkBytes)
		advance(dst, partBytes)
	})
	finish()
}
