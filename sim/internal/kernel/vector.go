//go:build (amd64 || arm64) && !purego

package kernel

import "unsafe"

const chunkBytes = int(unsafe.Sizeof(Chunk{}))

// A rotation handles groups of runs of chunks. Each chunk of a run meets its
// partners, which lie at multiples of a leg from it. The groups lie at multiples
// of a step. Legs, steps and runs are in bytes.
type rotation func(dst, src, tan *float32, dstLeg, srcLeg, dstStep, srcStep, run, groups int)

type contraction func(dst, src, table *float32, rows *uint32, terms *int, rowCount, termCount int, scale float32) float32

// vector is a [Set] in assembly. Its methods check the bounds that the assembly
// relies on.
type vector struct {
	name     string
	rotate   [MaxFused]rotation
	stream   rotation
	generate func(dst, table, lanes, scalars, turn *float32, chunks int)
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

func (v *vector) Generate(dst []Chunk, phase Phase, turn *Turn) {
	table, lanes, scalars := phase.pointers(len(dst))
	v.generate(first(dst, len(dst)), table, lanes, scalars, &turn[0][0], len(dst))
}

func (v *vector) Multiply(data []Chunk, phase Phase, ahead []Chunk) {
	table, lanes, scalars := phase.pointers(len(data))
	v.multiply(first(data, len(data)), table, lanes, scalars, first(ahead, len(data)), len(data))
}

func (v *vector) Rotate(data []Chunk, leg int, tan []float32) {
	group := leg << len(tan)
	at, run, step := first(data, group), leg*chunkBytes, group*chunkBytes
	v.rotate[len(tan)-1](at, at, &tan[0], run, run, step, step, run, len(data)/group)
}

func (v *vector) Scatter(dst []Chunk, pitch, piece int, src []Chunk, tan []float32, stream bool) {
	rotate := v.rotate[MaxFused-1]
	if stream {
		rotate = v.stream
	}
	_ = tan[MaxFused-1]
	pieces := len(src) / piece
	groups := pieces >> MaxFused
	to, from := first(dst, (pieces-1)*pitch+piece), first(src, piece<<MaxFused)
	pitch, piece = pitch*chunkBytes, piece*chunkBytes
	rotate(to, from, &tan[0], groups*pitch, groups*piece, pitch, piece, piece, groups)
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
