package kernel

// OctetLanes is the length of an [Octet]. It is half a chunk, as a qubit has few couplings.
const OctetLanes = 8

// An Octet is a few complex numbers, side by side.
type Octet struct{ Re, Im [OctetLanes]float32 }

// OctetsFor returns how many octets hold the given lanes.
func OctetsFor(lanes int) int { return (lanes + OctetLanes - 1) / OctetLanes }

// At returns a lane, whose number is taken modulo the length.
func (o *Octet) At(lane int) complex128 {
	lane &= OctetLanes - 1
	return complex(float64(o.Re[lane]), float64(o.Im[lane]))
}

// Set sets a lane, whose number is taken modulo the length.
func (o *Octet) Set(lane int, x complex128) {
	lane &= OctetLanes - 1
	o.Re[lane], o.Im[lane] = float32(real(x)), float32(imag(x))
}

// Sum adds the lanes.
func (o *Octet) Sum() complex128 {
	sum := func(v *[OctetLanes]float32) float64 {
		return float64((v[0] + v[1] + (v[2] + v[3])) + (v[4] + v[5] + (v[6] + v[7])))
	}
	return complex(sum(&o.Re), sum(&o.Im))
}

// Bonds are an octet of one qubit's couplings. The first phase multiplies a path by
// 1 + i·Tan·s·s′, and the second by 1 + Extra·y·y′. A lane of zeros does nothing.
type Bonds struct {
	Tan   [OctetLanes]float32
	Extra Octet
}

// Octets are the inner loops of the cluster engine, whose package explains the terms.
// Each works on the given number of lanes, and may go on to the end of the last octet.
type Octets interface {
	// Gather writes to data the parts of each [Message], from the neighbours' moments (s, y, sy).
	// Lane by lane, it multiplies product by 1 − pull, 1 + pull, even − odd and even + odd.
	Gather(product *[4]Octet, data, moments [][3]Octet, bonds []Bonds, lanes int)

	// Exclude turns each message's parts into the moments of a belief without that
	// message. The belief is the sum over z and the sum of s, for y = 0 and then for y = 1.
	Exclude(data [][3]Octet, belief *[4]complex64, lanes int)

	// Relay adds to sums, lane by lane, the products of two qubits' bonds and the
	// weights (c, v): c·one.Tan·other.Extra, c·other.Tan·one.Extra and v·one.Extra·other.Extra.
	Relay(sums *[3]Octet, one, other []Bonds, weights [][2]Octet, lanes int)

	// AddScaled adds factor·src to dst.
	AddScaled(dst, src []Octet, factor complex64, lanes int)
}

// Message returns the parts of the factor that a neighbour with the moments s, y and sy
// puts on a path: 1 + s·pull where y = 0, and even + s·odd where y = 1.
func Message(tan float64, extra, s, y, sy complex128) (pull, even, odd complex128) {
	pull = complex(-tan*imag(s), tan*real(s))
	return pull, 1 + extra*y, pull + extra*complex(-tan*imag(sy), tan*real(sy))
}

func (portable) Octets() Octets { return portable{} }

func (portable) Gather(product *[4]Octet, data, moments [][3]Octet, bonds []Bonds, lanes int) {
	for l := range lanes {
		d, m, b := &data[l/OctetLanes], &moments[l/OctetLanes], &bonds[l/OctetLanes]
		pull, even, odd := Message(float64(b.Tan[l%OctetLanes]), b.Extra.At(l), m[0].At(l), m[1].At(l), m[2].At(l))
		d[0].Set(l, pull)
		d[1].Set(l, even)
		d[2].Set(l, odd)
		product[0].Set(l, product[0].At(l)*(1-pull))
		product[1].Set(l, product[1].At(l)*(1+pull))
		product[2].Set(l, product[2].At(l)*(even-odd))
		product[3].Set(l, product[3].At(l)*(even+odd))
	}
}

// Dividing by a ± b is multiplying by a ∓ b, over a² − b². Each half of the belief is
// multiplied by the other's denominator instead, which leaves one division.
func (portable) Exclude(data [][3]Octet, belief *[4]complex64, lanes int) {
	sum0, spin0, sum1, spin1 := complex128(belief[0]), complex128(belief[1]), complex128(belief[2]), complex128(belief[3])
	for l := range lanes {
		d := &data[l/OctetLanes]
		pull, even, odd := d[0].At(l), d[1].At(l), d[2].At(l)
		for0, for1 := even*even-odd*odd, 1-pull*pull
		early, earlySpin := (even*sum1-odd*spin1)*for1, (even*spin1-odd*sum1)*for1
		total := (sum0-pull*spin0)*for0 + early
		size := 1 / (real(total)*real(total) + imag(total)*imag(total))
		scale := complex(size*real(total), -size*imag(total))
		d[0].Set(l, ((spin0-pull*sum0)*for0+earlySpin)*scale)
		d[1].Set(l, early*scale)
		d[2].Set(l, earlySpin*scale)
	}
}

func (portable) Relay(sums *[3]Octet, one, other []Bonds, weights [][2]Octet, lanes int) {
	for l := range min(lanes, OctetLanes) {
		x, y, z := sums[0].At(l), sums[1].At(l), sums[2].At(l)
		for i := range OctetsFor(lanes - l) {
			a, b, c := &one[i], &other[i], weights[i][0].At(l)
			near, far := a.Extra.At(l), b.Extra.At(l)
			x += complex(float64(a.Tan[l]), 0) * (c * far)
			y += complex(float64(b.Tan[l]), 0) * (c * near)
			z += weights[i][1].At(l) * near * far
		}
		sums[0].Set(l, x)
		sums[1].Set(l, y)
		sums[2].Set(l, z)
	}
}

func (portable) AddScaled(dst, src []Octet, factor complex64, lanes int) {
	for i := range OctetsFor(lanes) {
		to, from := &dst[i], &src[i]
		for l := range OctetLanes {
			re, im := times(from.Re[l], from.Im[l], real(factor), imag(factor))
			to.Re[l] += re
			to.Im[l] += im
		}
	}
}
