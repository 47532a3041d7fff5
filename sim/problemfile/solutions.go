package problemfile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/qips-explorer/qips/sim/ising"
)

// Solutions is a problem's best states, to be exported in its user's labels,
// sense and units.
type Solutions struct {
	Problem *ising.Problem
	States  []ising.Bits // the best first
	Exact   bool         // they are the true best, and not just the best known
}

func (s Solutions) truth() string {
	if s.Exact {
		return "exact"
	}
	return "best-known"
}

// vartype is binary for graphs, where a vertex is chosen or not.
func (s Solutions) vartype() ising.Vartype {
	if s.Problem.Kind != "" {
		return ising.Binary
	}
	return s.Problem.Objective.Vartype
}

func (s Solutions) valueOf(state ising.Bits, i int) string {
	switch {
	case state.At(i):
		return "1"
	case s.vartype() == ising.Spin:
		return "-1"
	}
	return "0"
}

func (s Solutions) validate() error {
	for _, state := range s.States {
		if state.Len() != s.Problem.N() {
			return fmt.Errorf("a state has %d bits, but the problem has %d variables", state.Len(), s.Problem.N())
		}
	}
	return nil
}

// WriteCSV writes a row a state: rank, objective, feasible, truth and bits,
// then a column a variable. No cell can run as a spreadsheet formula.
func (s Solutions) WriteCSV(w io.Writer) error {
	if err := s.validate(); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	out.WriteString("rank,objective,feasible,truth,bits")
	for _, label := range labelsOf(s.Problem) {
		out.WriteString("," + csvCell(inert(label)))
	}
	for rank, state := range s.States {
		fmt.Fprintf(out, "\n%d,%s,%t,%s,%s", rank+1, formatNumber(s.Problem.Value(state)), s.Problem.Feasible(state), s.truth(), state)
		for i := range state.Len() {
			out.WriteString("," + s.valueOf(state, i))
		}
	}
	out.WriteString("\n")
	return out.Flush()
}

// WriteJSON writes one object with the problem's name, sense and variable type,
// and the states with the value of each label.
func (s Solutions) WriteJSON(w io.Writer) error {
	if err := s.validate(); err != nil {
		return err
	}
	type solution struct {
		Rank      int             `json:"rank"`
		Objective float64         `json:"objective"`
		Feasible  bool            `json:"feasible"`
		Bits      ising.Bits      `json:"bits"`
		Values    json.RawMessage `json:"values"`
	}
	var keys [][]byte
	for _, label := range labelsOf(s.Problem) {
		key, _ := json.Marshal(label) // a string cannot fail
		keys = append(keys, key)
	}
	solutions := []solution{}
	for rank, state := range s.States {
		solutions = append(solutions, solution{rank + 1, s.Problem.Value(state), s.Problem.Feasible(state), state, s.values(state, keys)})
	}
	return writeJSON(w, "  ", struct {
		Problem   string        `json:"problem"`
		Sense     ising.Sense   `json:"sense"`
		Vartype   ising.Vartype `json:"vartype"`
		Truth     string        `json:"truth"`
		Solutions []solution    `json:"solutions"`
	}{s.Problem.Name, s.Problem.Objective.Sense, s.vartype(), s.truth(), solutions})
}

// values is an object in the order of the variables, which a map would lose.
func (s Solutions) values(state ising.Bits, keys [][]byte) json.RawMessage {
	object := []byte{'{'}
	for i, key := range keys {
		object = fmt.Appendf(object, "%s:%s,", key, s.valueOf(state, i))
	}
	return append(object[:len(object)-1], '}')
}
