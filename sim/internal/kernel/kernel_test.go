package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

// A bench hands out buffers from one array of random numbers, with a gap after
// each. Comparing whole arrays then checks results and guard values alike.
type bench struct{ all, free []float32 }

func newBench() *bench {
	rng := rand.New(rand.NewPCG(1, 2))
	all := make([]float32, 1<<15) // large enough for Go to align it to a page
	for i := range all {
		all[i] = 2*rng.Float32() - 1
	}
	return &bench{all, all[4*Lanes:]}
}

func (b *bench) floats(count int) []float32 {
	taken := b.free[:count:count]
	b.free = b.free[(count/Lanes+4)*Lanes:]
	return taken
}

// take returns values that are made of floats alone.
func take[T any](b *bench, count int) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(&b.floats(count * int(unsafe.Sizeof(*new(T))) / 4)[0])), count)
}

func (b *bench) chunks(count int) []Chunk { return take[Chunk](b, count) }

func (b *bench) phase(count int) Phase {
	return Phase{b.chunks(count), &b.chunks(1)[0], b.chunks((count + Lanes - 1) / Lanes)}
}

func (b *bench) turn() *Turn {
	turn := NewTurn(b.floats(LaneBits))
	return &turn
}

func generateAndSave(stream bool) func(Set, *bench, int) {
	return func(s Set, b *bench, size int) {
		s.Generate(b.chunks(size), b.phase(size), b.turn(), Outlet{b.chunks(2 * size), 2, 3, stream})
	}
}

func rotate(qubits int) func(Set, *bench, int) {
	return func(s Set, b *bench, size int) { s.Rotate(b.chunks(64<<qubits), size, b.floats(qubits), b.chunks(64)) }
}

var calls = map[string]func(s Set, b *bench, size int){
	"generate": func(s Set, b *bench, size int) { s.Generate(b.chunks(size), b.phase(size), b.turn(), Outlet{}) },
	"multiply": func(s Set, b *bench, size int) { s.Multiply(b.chunks(size), b.phase(size), b.chunks(size)) },
	"norms":    func(s Set, b *bench, size int) { s.Norms(b.floats(size), b.chunks(64)) },
	"square":   func(s Set, b *bench, size int) { s.Square(b.floats(size*Lanes), b.chunks(size), b.turn()) },
	"contract": contract(Lanes - 1),
	"moving":   contract(0b0110),
	"rotate1":  rotate(1),
	"rotate2":  rotate(2),
	"rotate3":  rotate(3),
	"save":     generateAndSave(false),
	"stream":   generateAndSave(true),
	"gather": func(s Set, b *bench, size int) {
		size = min(size, 5) // a longer product of such factors loses digits
		product := &take[[4]Octet](b, 1)[0]
		s.Octets().Gather(product, take[[3]Octet](b, size), take[[3]Octet](b, size), take[Bonds](b, size), size*OctetLanes)
	},
	"exclude": func(s Set, b *bench, size int) {
		belief := &take[[4]complex64](b, 1)[0]
		belief[0] += 9 // which keeps the divisor from cancelling
		data := take[[3]Octet](b, size)
		for l := range size * OctetLanes {
			data[l/OctetLanes][1].Re[l%OctetLanes] += 5
		}
		s.Octets().Exclude(data, belief, size*OctetLanes)
	},
	"relay": func(s Set, b *bench, size int) {
		sums := &take[[3]Octet](b, 1)[0]
		s.Octets().Relay(sums, take[Bonds](b, size), take[Bonds](b, size), take[[2]Octet](b, size), size*OctetLanes)
	},
	"add scaled": func(s Set, b *bench, size int) {
		s.Octets().AddScaled(take[Octet](b, size), take[Octet](b, size), 0.3-2i, size*OctetLanes)
	},
}

// The portable set itself is checked against the oracle in the engines' tests.
func TestSetsAgree(t *testing.T) {
	for name, call := range calls {
		for _, size := range []int{1, 2, 16, 64} {
			want, fastest := newBench(), newBench()
			call(portable{}, want, size)
			call(Supported()[0], fastest, size)
			if slices.Equal(want.all, newBench().all) {
				t.Errorf("%s wrote nothing", name)
			}
			for _, set := range vectorSets() {
				got := newBench()
				call(set, got, size)
				for i, w := range want.all {
					if !(math.Abs(float64(got.all[i]-w)) <= 1e-5*max(1, math.Abs(float64(w)))) {
						t.Fatalf("%s %s, size %d: float %d is %g, want %g", set.Name(), name, size, i, got.all[i], w)
					}
				}
				if !slices.Equal(got.all, fastest.all) {
					t.Errorf("%s %s, size %d: not bit for bit the fastest set's result", set.Name(), name, size)
				}
			}
		}
	}
}

func TestNamed(t *testing.T) {
	for _, want := range Supported() {
		if got, err := named(strings.ToUpper(want.Name())); err != nil || got.Name() != want.Name() {
			t.Errorf("asked for %s, got %s, %v", want.Name(), got.Name(), err)
		}
	}
	if _, err := named("mmx"); err == nil || !strings.Contains(err.Error(), "portable") {
		t.Errorf("the error for an unknown set should list the others, but is %v", err)
	}
}
