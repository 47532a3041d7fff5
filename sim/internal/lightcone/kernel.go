package lightcone

const (
	laneBits = 3
	lanes    = 1 << laneBits
)

// A vector holds the amplitudes of eight neighbouring addresses.
type vector struct {
	re, im [lanes]float32
}

// A row says where one output vector finds its inputs and its table entries.
type row struct {
	source, table uint32
}

// A term is one input of every output vector.
type term struct {
	lanes  [lanes]uint32 // the input's lane for each of the output's
	offset int           // from the row's source
}

// contractPortable is the kernel. For each row i and lane l it sets
//
//	out[i][l] = scale · Σ_k table[rows[i].table+k][l] · in[rows[i].source+terms[k].offset][terms[k].lanes[l]]
//
// and it returns the sum of the squared magnitudes of all that it wrote.
func contractPortable(out, in, table []vector, rows []row, terms []term, scale float32) float32 {
	var norm float64
	for i, r := range rows {
		var sum vector
		for k := range terms {
			t := &terms[k]
			x, w := &in[int(r.source)+t.offset], &table[int(r.table)+k]
			for l := range lanes {
				from := t.lanes[l] % lanes
				re, im := x.re[from], x.im[from]
				sum.re[l] += w.re[l]*re - w.im[l]*im
				sum.im[l] += w.re[l]*im + w.im[l]*re
			}
		}
		to, squares := &out[i], float32(0)
		for l := range lanes {
			re, im := scale*sum.re[l], scale*sum.im[l]
			to.re[l], to.im[l] = re, im
			squares += re*re + im*im
		}
		norm += float64(squares)
	}
	return float32(norm)
}

func contract(out, in, table []vector, rows []row, terms []term, scale float32, _ bool) float32 {
	return contractPortable(out, in, table, rows, terms, scale)
}
