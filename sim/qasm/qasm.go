// Package qasm writes circuits as OpenQASM, in the standard gates h, cx, rz and
// u3. Qubit q[j] and bit c[j] are variable j.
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

// A dialect holds the lines in which the versions differ, as formats of one number.
type dialect struct{ preamble, registers, measure string }

var dialects = map[int]dialect{
	2: {"OPENQASM 2.0;\ninclude \"qelib1.inc\";\n", "qreg q[%d];\ncreg c[%[1]d];\n", "measure q[%d] -> c[%[1]d];\n"},
	3: {"OPENQASM 3.0;\ninclude \"stdgates.inc\";\n", "qubit[%d] q;\nbit[%[1]d] c;\n", "c[%d] = measure q[%[1]d];\n"},
}

// Write writes c as OpenQASM 2 or 3, with its size in a comment.
func Write(w io.Writer, c *sim.Circuit, version int) error {
	d, ok := dialects[version]
	if !ok {
		return fmt.Errorf("there is no OpenQASM %d; choose 2 or 3", version)
	}
	gates, err := compile(c)
	if err != nil {
		return err
	}
	n := c.Cost.N()
	size := sizeOf(gates, n)

	out := bufio.NewWriter(w)
	out.WriteString(d.preamble)
	fmt.Fprintf(out, "// QIPS circuit: %d qubits, %d two-qubit gates, two-qubit depth %d, depth %d.\n", n, size.TwoQubitGates, size.TwoQubitDepth, size.Depth)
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
func SizeOf(c *sim.Circuit) (Size, error) {
	gates, err := compile(c)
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

func compile(c *sim.Circuit) ([]gate, error) {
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
	for _, layer := range c.Layers {
		// rz(x) is exp(−ixZ/2), and K is −Σ J Z Z + Σ h Z because Z = −s.
		if layer.Gamma != 0 {
			for _, pair := range couplings {
				cx := gate{"cx", []int{pair.I, pair.J}, nil}
				gates = append(gates, cx, gate{"rz", []int{pair.J}, []float64{-2 * layer.Gamma * pair.Weight}}, cx)
			}
		}
		for j, h := range c.Cost.H {
			gates = append(gates, fieldAndMixer(layer, j, h))
		}
	}
	return gates, nil
}

// fieldAndMixer returns one qubit's phase and mixer as a single u3(θ, φ, λ),
// which is rz(φ)·ry(θ)·rz(λ) up to a global phase.
func fieldAndMixer(l sim.Layer, j int, h float64) gate {
	sinAlpha, cosAlpha := math.Sincos(l.Alpha[j])
	sinTheta, cosTheta := math.Sincos(l.Theta[j])
	stay, stayPhase := cmplx.Polar(complex(cosAlpha, -sinAlpha*cosTheta))
	raise, raisePhase := cmplx.Polar(-1i * cmplx.Rect(sinAlpha*sinTheta, l.Phi[j]))
	field := 2 * l.Gamma * (h + l.Delta[j])
	return gate{"u3", []int{j}, []float64{2 * math.Atan2(raise, stay), raisePhase - stayPhase, field - raisePhase - stayPhase}}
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
