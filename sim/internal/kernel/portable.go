package kernel

// portable is the [Set] in plain Go.
type portable struct{}

func (portable) Name() string { return "portable" }

func times(aRe, aIm, bRe, bIm float32) (re, im float32) {
	return aRe*bRe - aIm*bIm, aRe*bIm + aIm*bRe
}

func butterfly(x, y, t float32) (float32, float32) { return x - t*y, y + t*x }

func (p Phase) chunk(dst *Chunk, i int) {
	table, lanes, scalar := &p.Table[i], p.Lanes, At(p.Scalars, i)
	for l := range Lanes {
		re, im := times(table.Re[l], table.Im[l], lanes.Re[l], lanes.Im[l])
		dst.Re[l], dst.Im[l] = times(re, im, real(scalar), imag(scalar))
	}
}

func (t *Turn) apply(c *Chunk) {
	for _, v := range [...]*[Lanes]float32{&c.Re, &c.Im} {
		for l := 0; l <= Lanes-4; l += 4 {
			quartet(&v[l], &v[l+1], &v[l+2], &v[l+3], t[0][Lanes-1], t[1][Lanes-1])
		}
		for l := range 4 {
			quartet(&v[l], &v[l+4], &v[l+8], &v[l+12], t[2][Lanes-1], t[3][Lanes-1])
		}
	}
}

// quartet rotates two qubits.
func quartet(a, b, c, d *float32, low, high float32) {
	w, x, y, z := *a-low**b, *b+low**a, *c-low**d, *d+low**c
	*a, *b, *c, *d = w-high*y, x-high*z, y+high*w, z+high*x
}

func (portable) Generate(dst []Chunk, phase Phase, turn *Turn, outlet Outlet) {
	outlet.Copy(dst)
	for i := range dst {
		phase.chunk(&dst[i], i)
		turn.apply(&dst[i])
	}
}

func (portable) Multiply(data []Chunk, phase Phase, _ []Chunk) {
	var factor Chunk
	for i := range data {
		phase.chunk(&factor, i)
		c := &data[i]
		for l := range Lanes {
			c.Re[l], c.Im[l] = times(factor.Re[l], factor.Im[l], c.Re[l], c.Im[l])
		}
	}
}

func (portable) Rotate(data []Chunk, leg int, tan []float32, _ []Chunk) {
	for ; len(tan) >= 2; tan, leg = tan[2:], 4*leg {
		low, high := tan[0], tan[1]
		for group := 0; group < len(data); group += 4 * leg {
			for i := group; i < group+leg; i++ {
				a, b, c, d := &data[i], &data[i+leg], &data[i+2*leg], &data[i+3*leg]
				for l := range Lanes {
					quartet(&a.Re[l], &b.Re[l], &c.Re[l], &d.Re[l], low, high)
					quartet(&a.Im[l], &b.Im[l], &c.Im[l], &d.Im[l], low, high)
				}
			}
		}
	}
	for _, t := range tan {
		for group := 0; group < len(data); group += 2 * leg {
			for i := group; i < group+leg; i++ {
				x, y := &data[i], &data[i+leg]
				for l := range Lanes {
					x.Re[l], y.Re[l] = butterfly(x.Re[l], y.Re[l], t)
					x.Im[l], y.Im[l] = butterfly(x.Im[l], y.Im[l], t)
				}
			}
		}
	}
}

func (portable) Norms(dst []float32, src []Chunk) {
	run := len(src) / len(dst)
	for i := range dst {
		var sum float64
		for k := range run {
			c := &src[i*run+k]
			var part float32
			for l := range Lanes {
				part += c.Re[l]*c.Re[l] + c.Im[l]*c.Im[l]
			}
			sum += float64(part)
		}
		dst[i] = float32(sum)
	}
}

func (portable) Square(dst []float32, src []Chunk, turn *Turn) {
	for i, c := range src {
		turn.apply(&c)
		for l := range Lanes {
			dst[i*Lanes+l] = c.Re[l]*c.Re[l] + c.Im[l]*c.Im[l]
		}
	}
}
