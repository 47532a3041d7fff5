package cluster

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
)

// norm returns |x|².
func norm(x complex128) float64 { return real(x)*real(x) + imag(x)*imag(x) }

// inverse returns 1/x several times faster than Go's division, which guards
// against overflows that the callers catch later.
func inverse(x complex128) complex128 {
	scale := 1 / norm(x)
	return complex(real(x)*scale, -imag(x)*scale)
}

func scaled(t float64, x complex128) complex128 { return complex(t*real(x), t*imag(x)) }

func squaredLength(vector []complex128) (sum float64) {
	for _, x := range vector {
		sum += norm(x)
	}
	return sum
}

// normalise brings a vector to length 1, unless it is 0.
func normalise(vector []complex128) {
	if length := math.Sqrt(squaredLength(vector)); length > 0 {
		cmplxs.ScaleReal(1/length, vector)
	}
}

// sumOfProducts multiplies by b the start of a. It conjugates neither.
func sumOfProducts(a, b []complex128) (sum complex128) {
	for i, x := range b {
		sum += a[i] * x
	}
	return sum
}

// timesI returns i·t·x.
func timesI(t float64, x complex128) complex128 { return complex(-t*imag(x), t*real(x)) }

// smallAngle is where a short series is right to 1e-12. Most couplings' angles are under it.
const smallAngle = 0.08

// phase returns exp(i·angle).
func phase(angle float64) complex128 {
	if x := angle * angle; x < smallAngle*smallAngle {
		return complex(1-x*(1.0/2-x*(1.0/24-x*(1.0/720))), angle*(1-x*(1.0/6-x*(1.0/120-x*(1.0/5040)))))
	}
	sin, cos := math.Sincos(angle)
	return complex(cos, sin)
}

func tangent(angle float64) float64 {
	if x := angle * angle; x < smallAngle*smallAngle {
		return angle * (1 + x*(1.0/3+x*(2.0/15+x*(17.0/315+x*(62.0/2835)))))
	}
	return math.Tan(angle)
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// resized returns room for n values, in the memory of s if they fit.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// zeroed is resized, with zeros.
func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}

// A lottery draws an index in proportion to its weight. It holds the running sums.
type lottery []float64

func (l *lottery) add(weight float64) { *l = append(*l, l.total()+weight) }

func (l lottery) total() float64 {
	if len(l) == 0 {
		return 0
	}
	return l[len(l)-1]
}

// draw needs a total above 0.
func (l lottery) draw(rng *rand.Rand) int {
	i, _ := slices.BinarySearch(l, (1-rng.Float64())*l.total())
	return i
}
