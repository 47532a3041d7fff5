package kernel

import "sync"

// A Contraction makes one chunk for each row. Its lane l is
//
//	Σ_k table[row.Table+k][l] · src[row.Source+terms[k].offset][l&terms[k].keep | terms[k].fixed]
//
// This is the only inner loop of the light cone.
type Contraction struct {
	rows  []Row
	terms []Term

	moves           bool // whether any amplitude changes lane
	inputs, entries int  // the chunks of src and of the table that it spans
}

// A Row says where one chunk finds its inputs and its entries of the table.
type Row struct {
	Source, Table uint32
}

// A Term is one input of every row.
type Term struct {
	offset int
	route  *route
}

// A route says where each lane takes its amplitude from, in the form that each
// width of vector needs.
type route struct {
	lanes    [Lanes]uint32 // the lane to read
	halves   [2]int        // the byte at which the source of each half starts
	quarters [4]int        // the same for each quarter
	bytes    [16]uint8     // which bytes of that source make up a quarter
}

// routes are indexed by the bits of the lane's number that are kept, and by
// those that are set instead.
var routes = sync.OnceValue(func() *[Lanes][Lanes]route {
	var all [Lanes][Lanes]route
	for keep := range Lanes {
		for fixed := range Lanes {
			r := &all[keep][fixed]
			for l := range Lanes {
				from := l&keep | fixed
				r.lanes[l], r.halves[l/8], r.quarters[l/4] = uint32(from), from/8*32, from/4*16
				r.bytes[l] = uint8((l/4&keep|fixed)%4*4 + l%4)
			}
		}
	}
	return &all
})

// NewTerm returns the term that reads the chunk at an offset from the row's
// source, and for lane l reads lane l&keep | fixed.
func NewTerm(offset, keep, fixed int) Term { return Term{offset, &routes()[keep][fixed]} }

// NewContraction keeps the rows and terms, of which there must be some.
func NewContraction(rows []Row, terms []Term) Contraction {
	c := Contraction{rows: rows, terms: terms}
	farthest := 0
	for _, t := range terms {
		farthest = max(farthest, t.offset)
		c.moves = c.moves || t.route != &routes()[Lanes-1][0]
	}
	for _, r := range rows {
		c.inputs = max(c.inputs, int(r.Source)+farthest+1)
		c.entries = max(c.entries, int(r.Table)+len(terms))
	}
	return c
}

func (portable) Contract(dst, src, table []Chunk, c *Contraction, scale float32) float32 {
	var norm float64
	for i, r := range c.rows {
		var sum Chunk
		for k, t := range c.terms {
			x, w := &src[int(r.Source)+t.offset], &table[int(r.Table)+k]
			for l, from := range &t.route.lanes {
				re, im := times(x.Re[from%Lanes], x.Im[from%Lanes], w.Re[l], w.Im[l])
				sum.Re[l] += re
				sum.Im[l] += im
			}
		}
		to, squares := &dst[i], float32(0)
		for l := range Lanes {
			re, im := scale*sum.Re[l], scale*sum.Im[l]
			to.Re[l], to.Im[l] = re, im
			squares += re*re + im*im
		}
		norm += float64(squares)
	}
	return float32(norm)
}
