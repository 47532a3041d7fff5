package problemfile

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
)

const npyMark = "\x93NUMPY"

// An array is the content of a .npy file: https://numpy.org/doc/stable/reference/generated/numpy.lib.format.html.
type array struct {
	data          []byte
	rows, columns int
	byColumn      bool // Fortran's order
	kind          byte // b, i, u, f or c
	size          int  // of an element, in bytes
	bigEndian     bool
}

// arrays reads a square matrix, or the rows "u v" or "u v weight".
func arrays(d *document, opts Options) []*reading {
	return orPairs("npy", opts, func(r *reading, shape string) (asPairs standing) {
		a := decodeNpy(d.Binary)
		if (a.rows != a.columns || shape != "") && (a.columns == 2 || a.columns == 3) && shape != "matrix" {
			r.readArrayRows(a, a.columns == 2 || opts.As != "" || shape == "edgelist")
			return impossible
		}
		if a.rows != a.columns || a.rows > maxMatrix {
			textfile.Fail(0, "its array is %d by %d; save a square matrix of at most %d rows, or a row for each edge",
				a.rows, a.columns, maxMatrix)
		}
		small := make([][]float64, 3)
		for i := range a.rows {
			for j := range a.columns {
				if r.addEntry(i+1, i, j, r.entry(a, i, j)); a.rows == len(small) {
					small[i] = append(small[i], r.entry(a, i, j))
				}
			}
		}
		r.labels, r.unnamed = numbered(0, a.rows), true
		r.takeAsMatrix(false)
		return standingAsPairs(small)
	})
}

func (r *reading) readArrayRows(a array, asGraph bool) {
	for i := range a.rows {
		u, v, weight := formatNumber(r.entry(a, i, 0)), formatNumber(r.entry(a, i, 1)), 1.0
		if isNotIndex(u) || isNotIndex(v) {
			textfile.Fail(0, "its array of %d by %d is not square, and row %d does not start with two indices; "+
				"save a square matrix, or a row for each edge", a.rows, a.columns, i)
		}
		if a.columns == 3 {
			weight = r.entry(a, i, 2)
		}
		r.add(i+1, r.place(i+1, u), r.place(i+1, v), weight)
	}
	r.sortLabels()
	r.graph, r.mayBeGraph, r.repeats = asGraph, true, replacing
}

var numericTypes = strings.Fields("b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16")

func decodeNpy(data []byte) (a array) {
	const damaged = "its NumPy data is damaged or cut short; save or copy it again"
	if !bytes.HasPrefix(data, []byte(npyMark)) {
		textfile.Fail(0, "it is not a NumPy file; leave --format out")
	}
	take := func(n uint64) (taken []byte) {
		if n > uint64(len(data)) {
			textfile.Fail(0, damaged)
		}
		taken, data = data[:n], data[n:]
		return taken
	}
	width := uint64(4) // of the header's length, which follows the version
	if take(uint64(len(npyMark) + 2))[len(npyMark)] == 1 {
		width = 2
	}
	header := string(take(a.unsigned(take(width))))
	fields := map[string]literal.Value{}
	var shape []float64
	err := textfile.Catch(func() {
		for _, dict := range literal.Decode(header).Values() {
			for _, item := range dict.Items() {
				fields[item.Key.Text()] = item.Value
			}
		}
		for _, size := range fields["shape"].Values() {
			shape = append(shape, size.Number())
		}
		a.byColumn = fields["fortran_order"].Number() != 0
	})
	dtype := strings.TrimLeft(fields["descr"].Text(), "<>|=")
	switch {
	case err != nil:
		textfile.Fail(0, damaged)
	case dtype == "O":
		textfile.Fail(0, "its array holds pickled objects, which cannot be read without running them; "+
			"write repr(np.load(path, allow_pickle=True).tolist()) to a text file")
	case !slices.Contains(numericTypes, dtype):
		textfile.Fail(0, "its dtype is %s; save it with astype(float)", fields["descr"])
	case len(shape) != 2 || shape[0] < 1 || shape[1] < 1:
		textfile.Fail(0, "its array has the shape %s; save one square matrix", fields["shape"])
	}
	a.data, a.kind, a.bigEndian = data, dtype[0], strings.HasPrefix(fields["descr"].Text(), ">")
	a.size, _ = strconv.Atoi(dtype[1:])
	if shape[0]*shape[1]*float64(a.size) > float64(len(data)) {
		textfile.Fail(0, damaged)
	}
	if a.rows, a.columns = int(shape[0]), int(shape[1]); len(data) > a.rows*a.columns*a.size {
		textfile.Fail(0, "more data follows its first array; save one array to a file")
	}
	return a
}

func (r *reading) entry(a array, i, j int) float64 {
	place := i*a.columns + j
	if a.byColumn {
		place = j*a.rows + i
	}
	element := a.data[place*a.size:][:a.size]
	var value, imaginary float64
	switch a.kind {
	case 'c':
		value, imaginary = a.float(element[:a.size/2]), a.float(element[a.size/2:])
	case 'f':
		value = a.float(element)
	case 'i':
		spare := 64 - 8*a.size
		value = float64(int64(a.unsigned(element)<<spare) >> spare)
	default:
		value = float64(a.unsigned(element))
	}
	if math.IsNaN(value) || math.IsInf(value, 0) || imaginary != 0 {
		textfile.Fail(0, "the entry [%d, %d] is not a finite real number; replace it with one", i, j)
	}
	r.rounded = r.rounded || a.kind != 'f' && a.kind != 'c' && math.Abs(value) >= 1<<53 // an integer may lose digits
	return value
}

func (a array) unsigned(element []byte) (bits uint64) {
	for i := range element {
		if !a.bigEndian {
			i = len(element) - 1 - i
		}
		bits = bits<<8 | uint64(element[i])
	}
	return bits
}

func (a array) float(element []byte) float64 {
	bits := a.unsigned(element)
	switch len(element) {
	case 2:
		return halfFloat(uint16(bits))
	case 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// halfFloat decodes IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
func halfFloat(bits uint16) float64 {
	sign := 1 - 2*float64(bits>>15)
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)/0x400
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -14)
	case 0x1f:
		return math.NaN()
	}
	return sign * math.Ldexp(1+fraction, exponent-15)
}
