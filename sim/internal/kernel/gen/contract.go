package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layouts of a kernel.Row, a kernel.Term and the route that it points to.
const (
	rowBytes    = 8
	rowTable    = 4
	termBytes   = 16
	termRoute   = 8
	routeHalves = 4 * lanes
)

// contract emits the light cone's kernel. Without moves it ignores the routes.
func (s isa) contract(name string, moves bool) {
	s.function(name, "(dst, src, table *float32, rows *uint32, terms *int, rowCount, termCount int, scale float32) float32")
	dst, src, table, row := pointer("dst"), argument("src"), argument("table"), pointer("rows")
	scale := s.vector()
	build.VBROADCASTSS(build.Load(build.Param("scale"), build.XMM()), scale)
	terms, termCount, norms := argument("terms"), argument("termCount"), s.zeros()
	repeat("row", argument("rowCount"), func() {
		source, entry := chunkAt(src, row), chunkAt(table, row.Offset(rowTable))
		term, left := operand.Mem{Base: build.GP64()}, build.GP64()
		build.MOVQ(terms, term.Base)
		build.MOVQ(termCount, left)
		re, im := s.zeros(), s.zeros()
		repeat("term", left, func() {
			s.addTerm(re, im, source, entry, term, moves)
			advance(entry, chunkBytes)
			advance(term, termBytes)
		})
		for part, sums := range [2][]reg.VecVirtual{re, im} {
			for i, sum := range sums {
				build.VMULPS(scale, sum, sum)
				build.VMOVUPS(sum, dst.Offset(part*partBytes+4*s.width*i))
				build.VFMADD231PS(sum, sum, norms[i])
			}
		}
		advance(dst, chunkBytes)
		advance(row, rowBytes)
	})
	build.Store(s.fold(norms).AsX(), build.ReturnIndex(0))
	finish()
}

// zeros returns registers for one part of a chunk.
func (s isa) zeros() (vectors []reg.VecVirtual) {
	for range lanes / s.width {
		v := s.vector()
		build.VXORPS(v.AsX(), v.AsX(), v.AsX())
		vectors = append(vectors, v)
	}
	return vectors
}

// chunkAt returns the address of the chunk whose 32-bit number is in memory.
func chunkAt(base reg.Register, number operand.Mem) operand.Mem {
	address := build.GP64()
	build.MOVL(number, address.As32())
	build.SHLQ(operand.U8(laneBits+3), address)
	build.ADDQ(base, address)
	return operand.Mem{Base: address}
}

func (s isa) addTerm(re, im []reg.VecVirtual, source, entry, term operand.Mem, moves bool) {
	input, route := operand.Mem{Base: build.GP64()}, operand.Mem{Base: build.GP64()}
	build.MOVQ(term, input.Base)
	build.SHLQ(operand.U8(laneBits+3), input.Base)
	build.ADDQ(source.Base, input.Base)
	var order reg.VecVirtual
	if moves {
		build.MOVQ(term.Offset(termRoute), route.Base)
		order = s.load(route)
	}
	read := func(from operand.Mem) reg.VecVirtual {
		if !moves {
			return s.load(from)
		}
		v := s.vector()
		build.VPERMPS(from, order, v)
		return v
	}
	for i := range re {
		from := input.Offset(4 * s.width * i)
		if moves && s.width < lanes {
			half := build.GP64()
			build.MOVQ(route.Offset(routeHalves+8*i), half)
			from = input.Idx(half, 1)
		}
		xRe, xIm := read(from), read(from.Offset(partBytes))
		wRe, wIm := s.load(entry.Offset(4*s.width*i)), s.load(entry.Offset(partBytes+4*s.width*i))
		build.VFMADD231PS(xRe, wRe, re[i])
		build.VFMADD231PS(xRe, wIm, im[i])
		build.VFNMADD231PS(xIm, wIm, re[i])
		build.VFMADD231PS(xIm, wRe, im[i])
	}
}
