package problemfile

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// Solutions is a problem's best states, to be exported in its user's labels,
// sense and units. Slack bits are left out, and states that differ only in them
// are written once. Fixed variables follow the others.
type Solutions struct {
	Problem *ising.Problem
	States  []ising.Bits // the best first
	Exact   bool         // they are the true best, and not just the best known
	Proven  int          // without Exact, how many of the first solutions are the true best all the same
}

// truth says how far the solution at a rank, and all before it, can be trusted.
func (s Solutions) truth(rank int) string {
	if s.Exact || 0 < rank && rank <= s.Proven {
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

// toWrite checks the arguments, and returns the distinct solutions.
func (s Solutions) toWrite(w io.Writer) ([]ising.Bits, error) {
	if err := checkWrite(w, s.Problem, s.States...); err != nil {
		return nil, err
	}
	if s.Problem.SlackBits() == 0 && s.Problem.Integers == nil {
		return s.States, nil
	}
	// States that are in order already stay so, ties included.
	solutions, given := s.Problem.Solutions(s.States...), s.States
	if len(given) == len(solutions) && slices.IsSortedFunc(given, s.Problem.Compare) {
		return given, nil
	}
	return solutions, nil
}

const exportHeading = "rank,objective,feasible,truth,bits"

// WriteCSV writes a row a state: rank, objective, feasible, truth and bits,
// then a column a variable. No cell can run as a spreadsheet formula.
func (s Solutions) WriteCSV(w io.Writer) error {
	states, err := s.toWrite(w)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	out.WriteString(exportHeading)
	for _, v := range s.Problem.Values(ising.FromIndex(s.Problem.N(), 0)) {
		out.WriteString("," + csvCell(inert(v.Label)))
	}
	for rank, state := range states {
		value, feasible := formatNumber(s.Problem.Value(state)), s.Problem.Feasible(state)
		fmt.Fprintf(out, "\n%d,%s,%t,%s,%s", rank+1, value, feasible, s.truth(rank+1), s.Problem.WithoutSlack(state))
		for _, value := range s.Problem.Values(state) {
			out.WriteString("," + formatNumber(value.Value))
		}
	}
	out.WriteString("\n")
	return out.Flush()
}

// WriteJSON writes one object with the problem's name, sense and variable type,
// and the states with the value of each label.
func (s Solutions) WriteJSON(w io.Writer) error {
	states, err := s.toWrite(w)
	if err != nil {
		return err
	}
	type solution struct {
		Rank      int             `json:"rank"`
		Objective float64         `json:"objective"`
		Feasible  bool            `json:"feasible"`
		Truth     string          `json:"truth"`
		Bits      ising.Bits      `json:"bits"`
		Values    json.RawMessage `json:"values"`
	}
	solutions := []solution{}
	for rank, state := range states {
		solutions = append(solutions, solution{
			Rank: rank + 1, Objective: s.Problem.Value(state), Feasible: s.Problem.Feasible(state),
			Truth: s.truth(rank + 1), Bits: s.Problem.WithoutSlack(state), Values: s.values(state),
		})
	}
	return writeJSON(w, "  ", struct {
		Problem   string        `json:"problem"`
		Sense     ising.Sense   `json:"sense"`
		Vartype   ising.Vartype `json:"vartype"`
		Truth     string        `json:"truth"`
		Solutions []solution    `json:"solutions"`
	}{s.Problem.Name, s.Problem.Objective.Sense, s.vartype(), s.truth(len(states)), solutions})
}

// values is an object in the order of the variables, which a map would lose.
func (s Solutions) values(state ising.Bits) json.RawMessage {
	object := []byte{'{'}
	for _, value := range s.Problem.Values(state) {
		key, _ := json.Marshal(value.Label) // a string cannot fail
		object = fmt.Appendf(object, "%s:%s,", key, formatNumber(value.Value))
	}
	return append(object[:len(object)-1], '}')
}
