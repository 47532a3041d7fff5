package course

import (
	"strconv"
	"strings"
	"text/template"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// Words fills in the page's words. keyOf names the key of an action. Terms keep their stars.
func (s *Sheet) Words(keyOf func(action string) string) (Words, error) {
	functions, w := s.functions(keyOf), s.Page.Words
	for _, text := range []*string{&w.Prose, &w.Readout, &w.Knob, &w.Try, &w.Goal, &w.Answer} {
		parsed, err := template.New(s.Page.ID).Funcs(functions).Parse(*text)
		if err != nil {
			return Words{}, err
		}
		var filled strings.Builder
		if err := parsed.Execute(&filled, s.Numbers); err != nil {
			return Words{}, err
		}
		*text = filled.String()
	}
	return w, nil
}

func (s *Sheet) functions(keyOf func(action string) string) template.FuncMap {
	return template.FuncMap{
		"lab":       func() *lab.Lab { return s.Lab },
		"knob":      func() float64 { return s.Value },
		"key":       keyOf,
		"bits":      s.Lab.Bits,
		"given":     func() string { return s.Given },
		"objective": objective,
		"name":      Name,
		"pct":       ui.Chance,
		"f":         func(decimals int, x float64) string { return ui.Decimal(x, decimals) },
		"signed":    func(x float64) string { return ui.Signed(x, 1) },
		"signed0":   func(x float64) string { return ui.Signed(x, 0) },
		"num":       number,
		"half":      func(x float64) float64 { return x / 2 },
		"int":       func(x float64) int { return int(x) },
		"plural":    ui.Plural,
	}
}

// objective writes an energy in the problem's own units, or nothing if they are the same.
func objective(problem *ising.Problem, energy float64) string {
	if problem.ValueAt(0) == 0 && problem.ValueAt(1) == 1 {
		return ""
	}
	return number(problem.ValueAt(energy))
}

// number writes at most six figures, with no exponent and no trailing zeros.
func number(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return ui.Decimal(rounded, -1)
}
