package diagnose

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/search"
)

// A Fix holds the values to give some parameters, by key, as [search.Params.Set]
// reads them. It is nil where there is nothing to change.
type Fix map[string]string

// String returns the form "kt=20 t_contract=0.9".
func (f Fix) String() string {
	var settings []string
	for _, s := range f.Schedule(0) {
		if s.Value == "" {
			settings = append(settings, "the paper's "+s.Key)
		} else {
			settings = append(settings, s.Key+"="+s.Value)
		}
	}
	return strings.Join(settings, " ")
}

// Schedule returns the fix as changes made just before a circuit.
func (f Fix) Schedule(circuit int) search.Schedule {
	var schedule search.Schedule
	for _, key := range slices.Sorted(maps.Keys(f)) {
		schedule = append(schedule, search.Setting{Circuit: circuit, Key: key, Value: f[key]})
	}
	return schedule
}

// Apply returns p with the fix made.
func (f Fix) Apply(p search.Params) (search.Params, error) {
	for _, s := range f.Schedule(0) {
		if err := p.Set(s.Key, s.Value); err != nil {
			return p, err
		}
	}
	return p, p.Validate()
}

// Made reports whether there is a fix, and p already has all its values.
func (f Fix) Made(p search.Params) bool {
	fixed, err := f.Apply(p)
	return len(f) > 0 && err == nil && fixed == p
}

// twoDigits writes an advised value as a round number.
func twoDigits(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
