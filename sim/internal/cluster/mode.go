package cluster

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A mode is the pattern in which the first phase couples the qubits most
// strongly: the leading eigenvector of the bonds' tangents. Couplings that share
// a sign have a strong one, in which flips come in bursts and paths of any
// length matter.
type mode struct {
	shape      []float64 // of length 1
	eigenvalue float64
	spread     float64 // about how many qubits take part

	// rival is about the size of the next eigenvalue. It is 0 unless the mode is strong.
	rival float64
}

const (
	powerSteps  = 8
	strongMode  = 0.3 // the least eigenvalue that is treated as collective
	leastSpread = 8
)

func (m *mode) find(c *circuit) {
	m.shape, m.eigenvalue = c.leading(nil)
	// Two opposite eigenvalues, as on a star or a bipartite graph, leave a shape that is neither's.
	image := c.couple(m.shape, make([]float64, len(m.shape)))
	m.spread, m.rival = min(spreadOf(m.shape), spreadOf(image)), 0
	if m.spread >= leastSpread && floats.Norm(image, 2) > strongMode {
		second, _ := c.leading(m.shape)
		m.rival = floats.Norm(c.couple(second, image), 2)
	}
}

// spreadOf returns the participation ratio of a vector, which is not a number for 0.
func spreadOf(vector []float64) float64 {
	var squares, fourthPowers float64
	for _, v := range vector {
		squares += v * v
		fourthPowers += v * v * v * v
	}
	return squares * squares / fourthPowers
}

func (m *mode) collective() bool {
	return math.Abs(m.eigenvalue) > strongMode && m.spread >= leastSpread
}

// leading runs the power method, at right angles to a shape if one is given.
func (c *circuit) leading(apart []float64) (shape []float64, eigenvalue float64) {
	shape, image := make([]float64, c.qubits()), make([]float64, c.qubits())
	rng := stream(0, len(apart))
	for j := range shape {
		shape[j] = 1 + 2*rng.NormFloat64() // near enough to a uniform mode to find it quickly
	}
	floats.Scale(1/floats.Norm(shape, 2), shape)
	for range powerSteps {
		c.couple(shape, image)
		if apart != nil {
			floats.AddScaled(image, -floats.Dot(image, apart), apart)
		}
		length := math.Sqrt(floats.Dot(image, image))
		if length == 0 {
			return shape, 0
		}
		eigenvalue = floats.Dot(shape, image)
		floats.ScaleTo(shape, 1/length, image)
	}
	return shape, eigenvalue
}

// couple multiplies a vector by the bonds' tangents, into image.
func (c *circuit) couple(vector, image []float64) []float64 {
	for j := range image {
		from, to := c.arcs(j)
		bonds := c.bonds[from:to]
		neighbours := c.neighbour[from:to]
		var even, odd float64 // two sums, so that one addition need not wait for the last
		for i := 1; i < len(neighbours); i += 2 {
			even += bonds[i-1].tan * vector[neighbours[i-1]]
			odd += bonds[i].tan * vector[neighbours[i]]
		}
		if last := len(neighbours) - 1; last%2 == 0 {
			even += bonds[last].tan * vector[neighbours[last]]
		}
		image[j] = even + odd
	}
	return image
}
