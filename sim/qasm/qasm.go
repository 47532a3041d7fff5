// Package qasm writes circuits as OpenQASM, in the standard gates h, cx, rz and
// u3, or in Amazon Braket's. Qubit q[j] and bit c[j] are variable j.
package qasm

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim"
)

// Size is what a circuit costs on a device that can couple any two qubits.
type Size struct {
	TwoQubitGates int `json:"two_qubit_gates"` // cx gates
	TwoQubitDepth int `json:"two_qubit_depth"` // the most cx gates that must run one after another
	Depth         int `json:"depth"`           // the same for all gates, without the measurement
}

// A Dialect is a kind of OpenQASM.
type Dialect string

// The dialects.
const (
	Version2 Dialect = "2"
	Version3 Dialect = "3"
	Braket   Dialect = "braket" // version 3 with no include, in the gates h, cnot, rz and ry
)

// Dialects lists them all.
func Dialects() []Dialect { return []Dialect{Version2, Version3, Braket} }

// A syntax holds the lines in which the dialects differ, as formats of one number.
type syntax struct{ preamble, registers, measure string }

var syntaxes = map[Dialect]syntax{
	Version2: {"OPENQASM 2.0;\ninclude \"qelib1.inc\";\n", registers2, measure2},
	Version3: {"OPENQASM 3.0;\ninclude \"stdgates.inc\";\n", registers3, measure3},
	Braket:   {"OPENQASM 3.0;\n", registers3, measure3},
}

const (
	registers2 = "qreg q[%d];\ncreg c[%[1]d];\n"
	measure2   = "measure q[%d] -> c[%[1]d];\n"
	registers3 = "qubit[%d] q;\nbit[%[1]d] c;\n"
	measure3   = "c[%d] = measure q[%[1]d];\n"
)

// Write writes c as OpenQASM 2 or 3, with its size in a comment.
func Write(w io.Writer, c *sim.Circuit, version int) error {
	return Dialect(strconv.Itoa(version)).Write(w, c)
}

// Write writes c, with its size in a comment.
func (dialect Dialect) Write(w io.Writer, c *sim.Circuit) error {
	if w == nil {
		return errors.New("the writer is nil; give a file or a buffer")
	}
	gates, err := dialect.compile(c)
	if err != nil {
		return err
	}
	d := syntaxes[dialect]
	n := c.Cost.N()
	size := sizeOf(gates, n)

	out := bufio.NewWriter(w)
	out.WriteString(d.preamble)
	fmt.Fprintf(out, "// QIPS circuit: %d qubits, %d two-qubit gates, two-qubit depth %d, depth %d.\n", n, size.TwoQubitGates, size.TwoQubitDepth, size.Depth)
	if note := strings.Fields(c.Note); len(note) > 0 {
		fmt.Fprintf(out, "// %s\n", strings.Join(note, " "))
	}
	out.WriteString("// Qubit j is variable j.\n")
	fmt.Fprintf(out, d.registers, n)
	for _, g := range gates {
		out.WriteString(g.String())
	}
	for j := range n {
		fmt.Fprintf(out, d.measure, j)
	}
	return out.Flush()
}

// SizeOf returns the size of the circuit that [Write] writes.
func SizeOf(c *sim.Circuit) (Size, error) { return Version2.SizeOf(c) }

// SizeOf returns the size of the circuit that [Dialect.Write] writes.
func (dialect Dialect) SizeOf(c *sim.Circuit) (Size, error) {
	gates, err := dialect.compile(c)
	if err != nil {
		return Size{}, err
	}
	return sizeOf(gates, c.Cost.N()), nil
}

type gate struct {
	name   string
	qubits []int
	angles []float64
}

func (g gate) String() string {
	var angles, qubits []string
	for _, a := range g.angles {
		angles = append(angles, strconv.FormatFloat(a, 'f', 15, 64)) // not every parser takes exponents
	}
	for _, q := range g.qubits {
		qubits = append(qubits, "q["+strconv.Itoa(q)+"]")
	}
	name := g.name
	if angles != nil {
		name += "(" + strings.Join(angles, ",") + ")"
	}
	return name + " " + strings.Join(qubits, ",") + ";\n"
}

func (dialect Dialect) compile(c *sim.Circuit) ([]gate, error) {
	if _, ok := syntaxes[dialect]; !ok {
		return nil, fmt.Errorf("there is no OpenQASM %s; choose 2, 3 or braket", dialect)
	}
	gates, err := standardGates(c)
	if dialect == Braket {
		gates = forBraket(gates)
	}
	return gates, err
}

// forBraket renames cx, and spells out u3, which Braket lacks.
func forBraket(gates []gate) (renamed []gate) {
	for _, g := range gates {
		switch g.name {
		case "cx":
			renamed = append(renamed, gate{"cnot", g.qubits, nil})
		case "u3":
			theta, phi, lambda := g.angles[0:1], g.angles[1:2], g.angles[2:3]
			renamed = append(renamed, gate{"rz", g.qubits, lambda}, gate{"ry", g.qubits, theta}, gate{"rz", g.qubits, phi})
		default:
			renamed = append(renamed, g)
		}
	}
	return renamed
}

func standardGates(c *sim.Circuit) ([]gate, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if c.Shuffle != nil {
		return nil, errors.New("a circuit with shuffled labels has no gate form; turn shuffle off to export it")
	}
	var gates []gate
	for j := range c.Cost.N() {
		gates = append(gates, gate{"h", []int{j}, nil})
	}
	couplings := slices.Concat(parallelRounds(c.Cost)...)
	for l, layer := range c.Layers {
		// rz(x) is exp(−ixZ/2), and K is −Σ J Z Z + Σ h Z because Z = −s.
		if layer.Gamma != 0 {
			for _, pair := range couplings {
				cx := gate{"cx", []int{pair.I, pair.J}, nil}
				gates = append(gates, cx, gate{"rz", []int{pair.J}, []float64{-2 * layer.Gamma * pair.Weight}}, cx)
			}
		}
		for j := range c.Cost.H {
			angles := U3(c, l, j)
			gates = append(gates, gate{"u3", []int{j}, angles[:]})
		}
	}
	return gates, nil
}

// U3 returns θ, φ and λ of the gate that holds qubit j's phase and mixer in layer 0 or 1 of a valid circuit.
// That gate is rz(φ)·ry(θ)·rz(λ) up to a global phase.
func U3(c *sim.Circuit, layer, j int) [3]float64 {
	l, h := c.Layers[layer], c.Cost.H[j]
	sinAlpha, cosAlpha := math.Sincos(l.Alpha[j])
	sinTheta, cosTheta := math.Sincos(l.Theta[j])
	stay, stayPhase := cmplx.Polar(complex(cosAlpha, -sinAlpha*cosTheta))
	raise, raisePhase := cmplx.Polar(-1i * cmplx.Rect(sinAlpha*sinTheta, l.Phi[j]))
	field := 2 * l.Gamma * (h + l.Delta[j])
	return [3]float64{2 * math.Atan2(raise, stay), raisePhase - stayPhase, field - raisePhase - stayPhase}
}

// sizeOf starts each gate as soon as its qubits are free.
func sizeOf(gates []gate, n int) (size Size) {
	depths, twoQubitDepths := make([]int, n), make([]int, n)
	for _, g := range gates {
		a, b := g.qubits[0], g.qubits[len(g.qubits)-1]
		depths[a] = max(depths[a], depths[b]) + 1
		depths[b] = depths[a]
		if a != b {
			size.TwoQubitGates++
			twoQubitDepths[a] = max(twoQubitDepths[a], twoQubitDepths[b]) + 1
			twoQubitDepths[b] = twoQubitDepths[a]
		}
	}
	size.Depth, size.TwoQubitDepth = slices.Max(depths), slices.Max(twoQubitDepths)
	return size
}
