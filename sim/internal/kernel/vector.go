//go:build (amd64 || arm64) && !purego

package kernel

import (
	"math/bits"
	"unsafe"
)

const chunkBytes = int(unsafe.Sizeof(Chunk{}))

// A rotation works on groups that each hold all its legs, which are in bytes.
type rotation func(data, tan, ahead *float32, leg, groups int)

type contraction func(dst, src, table *float32, rows *uint32, terms *int, rowCount, termCount int, scale float32) float32

// vector is a [Set] in assembly. Its methods check the bounds that the assembly
// relies on.
type vector struct {
	name     string
	rotate   [MaxFused]rotation
	generate func(dst, table, lanes, scalars, turn, outlet *float32, chunks, pieceMask, gap, stream int)
	multiply func(data, table, lanes, scalars, ahead *float32, chunks int)
	norms    func(dst, src *float32, run, runs int)
	square   func(dst, src, turn *float32, chunks int)

	contract, contractMoving contraction
}

// first returns the address of the first of count chunks, which must exist.
func first(chunks []Chunk, count int) *float32 {
	_ = chunks[count-1]
	return &chunks[0].Re[0]
}

func (p Phase) pointers(count int) (table, lanes, scalars *float32) {
	return first(p.Table, count), &p.Lanes.Re[0], first(p.Scalars, (count+Lanes-1)/Lanes)
}

func (v *vector) Name() string { return v.name }

func (v *vector) Octets() Octets { return portable{} }

func (v *vector) Generate(dst []Chunk, phase Phase, turn *Turn, o Outlet) {
	table, lanes, scalars := phase.pointers(len(dst))
	var outlet *float32
	if last := len(dst) - 1; o.To != nil {
		outlet = first(o.To, last/o.Piece*o.Pitch+last%o.Piece+1)
	}
	stream := 0
	if o.Stream {
		stream = 1
	}
	v.generate(first(dst, len(dst)), table, lanes, scalars, &turn[0][0], outlet, len(dst), o.Piece-1, (o.Pitch-o.Piece)*chunkBytes, stream)
}

// A prefetch cannot fault, so the length of ahead needs no check.
func (v *vector) Multiply(data []Chunk, phase Phase, ahead []Chunk) {
	table, lanes, scalars := phase.pointers(len(data))
	v.multiply(first(data, len(data)), table, lanes, scalars, first(ahead, 1), len(data))
}

func (v *vector) Rotate(data []Chunk, leg int, tan []float32, ahead []Chunk) {
	v.rotate[len(tan)-1].apply(data, leg, tan, ahead)
}

func (r rotation) apply(data []Chunk, leg int, tan []float32, ahead []Chunk) {
	group := leg << len(tan)
	r(first(data, group), &tan[0], first(ahead, 1), leg*chunkBytes, len(data)>>bits.TrailingZeros(uint(group)))
}

func (v *vector) Norms(dst []float32, src []Chunk) {
	v.norms(&dst[0], first(src, len(dst)), len(src)/len(dst), len(dst))
}

func (v *vector) Square(dst []float32, src []Chunk, turn *Turn) {
	_ = dst[len(src)*Lanes-1]
	v.square(&dst[0], first(src, len(src)), &turn[0][0], len(src))
}

func (v *vector) Contract(dst, src, table []Chunk, c *Contraction, scale float32) float32 {
	contract := v.contract
	if c.moves {
		contract = v.contractMoving
	}
	return contract(first(dst, len(c.rows)), first(src, c.inputs), first(table, c.entries),
		&c.rows[0].Source, &c.terms[0].offset, len(c.rows), len(c.terms), scale)
}
