package kernel

import (
	"math/cmplx"
	"testing"
)

// Every route is checked in every set, against the formula in Contraction's comment.
func TestContractFollowsItsFormula(t *testing.T) {
	b := newBench()
	src, table, dst := b.chunks(6), b.chunks(4), b.chunks(2)
	rows := []Row{{Source: 2, Table: 0}, {Source: 1, Table: 2}}
	for _, set := range Supported() {
		for route := range Lanes * Lanes {
			keep, fixed := route/Lanes, route%Lanes
			if keep&fixed != 0 {
				continue
			}
			c := NewContraction(rows, []Term{NewTerm(0, Lanes-1, 0), NewTerm(3, keep, fixed)})
			norm := complex(set.Contract(dst, src, table, &c, 0.5), 0)
			for i, r := range rows {
				source, entry := int(r.Source)*Lanes, int(r.Table)*Lanes
				for l := range Lanes {
					want := (At(table, entry+l)*At(src, source+l) + At(table, entry+Lanes+l)*At(src, source+3*Lanes+l&keep+fixed)) / 2
					if got := At(dst, i*Lanes+l); !(cmplx.Abs(complex128(got-want)) < 1e-6) {
						t.Fatalf("%s, keep %04b, fixed %04b: lane %d of row %d is %g, want %g", set.Name(), keep, fixed, l, i, got, want)
					}
					norm -= want * complex(real(want), -imag(want))
				}
			}
			if !(cmplx.Abs(complex128(norm)) < 1e-5) {
				t.Fatalf("%s, keep %04b, fixed %04b: the norm is off by %g", set.Name(), keep, fixed, norm)
			}
		}
	}
}

// contract is a call for TestSetsAgree, which keeps the given bits of each lane.
func contract(keep int) func(Set, *bench, int) {
	return func(s Set, b *bench, size int) {
		rows := make([]Row, size)
		for i := range rows {
			rows[i] = Row{Source: uint32(i / 2), Table: uint32(i % 3)}
		}
		c := NewContraction(rows, []Term{NewTerm(0, keep, 0), NewTerm(5, keep, Lanes-1-keep), NewTerm(2, keep, 0)})
		b.floats(1)[0] = s.Contract(b.chunks(size), b.chunks(size+5), b.chunks(5), &c, 0.7)
	}
}
