// Gen writes the x86 kernels of package kernel, for AVX2 and AVX-512, from one
// description. It is a module of its own so that qips does not depend on avo.
// Run it with go generate.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a kernel.Chunk: 16 real parts, and then 16 imaginary parts.
const (
	lanes      = 16
	laneBits   = 4
	partBytes  = 4 * lanes
	chunkBytes = 2 * partBytes
)

// As in package kernel.
const (
	maxFused      = 3
	multiplyAhead = 2
	rotateAhead   = 8
)

// An isa is an instruction set.
type isa struct {
	name   string
	width  int                   // floats in a vector
	vector func() reg.VecVirtual // allocates a register
}

func main() {
	build.ConstraintExpr("!purego")
	avx2 := isa{"AVX2", 8, build.YMM}
	for _, set := range []isa{avx2, {"AVX512", 16, build.ZMM}} {
		for qubits := 1; qubits <= maxFused; qubits++ {
			set.rotate("rotate", qubits, set.plainButterfly)
			set.rotate("rotateScaled", qubits, set.scaledButterfly)
		}
		set.generate()
		set.multiply()
		set.norms()
		set.square()
		set.contract("contract", false)
		set.contract("contractMoving", true)
	}
	cluster := octets{avx2}
	cluster.gather()
	cluster.exclude()
	cluster.relay()
	cluster.addScaled()
	build.Generate()
}

func (s isa) function(name, signature string) {
	build.TEXT(name+s.name, build.NOSPLIT, "func"+signature)
}

func finish() {
	build.VZEROUPPER()
	build.RET()
}

func argument(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func pointer(name string) operand.Mem { return operand.Mem{Base: argument(name)} }

func advance(m operand.Mem, bytes uint32) { build.ADDQ(operand.U32(bytes), m.Base) }

// repeat emits a loop that runs body count times, and uses count up.
func repeat(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(label))
}

func (s isa) load(from operand.Op) reg.VecVirtual {
	v := s.vector()
	build.VMOVUPS(from, v)
	return v
}

func (s isa) broadcast(from operand.Mem) reg.VecVirtual {
	v := s.vector()
	build.VBROADCASTSS(from, v)
	return v
}

// butterfly takes (x, y) to (x − t·y, y + t·x).
func (s isa) butterfly(x, y, t reg.VecVirtual) {
	old := s.vector()
	build.VMOVAPS(x, old)
	build.VFNMADD231PS(t, y, x)
	build.VFMADD231PS(t, old, y)
}
