package cluster

import "github.com/qips-explorer/qips/sim/internal/kernel"

// A triangle is the lower half of a symmetric matrix, row by row.
type triangle []complex128

func rowStart(j int) int { return j * (j + 1) / 2 }

func place(j, k int) int { return rowStart(max(j, k)) + min(j, k) }

// invert replaces m by minus its inverse, with the symmetric sweep operator. It
// does not pivot, as the diagonal dominates. The column is scratch, of m's order.
func (m triangle) invert(column []complex128) {
	for pivot := range column {
		for j := range column {
			column[j] = m[place(j, pivot)]
		}
		scale := inverse(column[pivot])
		for j, value := range column {
			row, factor := m[rowStart(j):][:j+1], -value*scale
			for k := range row {
				row[k] += factor * column[k]
			}
		}
		for j, value := range column {
			m[place(j, pivot)] = value * scale
		}
		m[place(pivot, pivot)] = -scale
	}
}

// A wideTriangle is a triangle for the kernels. Each row has whole octets.
type wideTriangle struct {
	rows   [][]kernel.Octet
	column []kernel.Octet
}

// invert sets w to minus the inverse of m, which has n rows, as [triangle.invert] would.
func (w *wideTriangle) invert(m triangle, n int, kernels kernel.Octets) {
	const lanes = kernel.OctetLanes
	for j := len(w.rows); j < n; j++ {
		w.rows = append(w.rows, make([]kernel.Octet, kernel.OctetsFor(j+1)))
	}
	rows := w.rows[:n]
	for j, row := range rows {
		row[j/lanes] = kernel.Octet{}
		for k, value := range m[rowStart(j):][:j+1] {
			row[k/lanes].Set(k, value)
		}
	}
	w.column = zeroed(w.column, kernel.OctetsFor(n))
	for pivot, own := range rows {
		copy(w.column, own)
		for j := pivot + 1; j < n; j++ {
			w.column[j/lanes].Set(j, rows[j][pivot/lanes].At(pivot))
		}
		scale := inverse(own[pivot/lanes].At(pivot))
		for j, row := range rows {
			if j == pivot {
				continue
			}
			ratio, low := w.column[j/lanes].At(j)*scale, min(j, pivot)
			kernels.AddScaled(row, w.column, complex64(-ratio), j+1)
			rows[max(j, pivot)][low/lanes].Set(low, ratio)
		}
		own[pivot/lanes].Set(pivot, -scale)
	}
}

func (w *wideTriangle) at(j, k int) complex128 {
	low := min(j, k)
	return w.rows[max(j, k)][low/kernel.OctetLanes].At(low)
}
