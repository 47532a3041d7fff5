//go:build long

package device

import (
	"flag"
	"maps"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/analysis/internal/runtest"
)

var (
	size     = flag.Int("n", 12, "variables")
	first    = flag.Int("first", 1, "instance of the first run, which picks its family too")
	runs     = flag.Int("runs", 6, "runs of each sampler")
	circuits = flag.Int("circuits", 240, "circuits of a whole run")
	settings = flag.String("set", "", "settings, with spaces between them")
)

// TestRatesOfFaults takes the six families in turn.
func TestRatesOfFaults(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(faults)) {
		t.Run(name, func(t *testing.T) {
			f, early, whole := faults[name], 0, 0
			for i := range *runs {
				problem := runtest.Family(t, *size, *first+i)
				if r := f.run(t, problem, uint64(i), 10, true, *settings); f.isNamedBy(r) {
					early++
				} else if !f.subtle {
					t.Logf("  early, %s: %v", problem.Name, r.Faults)
				}
				if r := f.run(t, problem, uint64(i), *circuits, false, *settings); f.isNamedBy(r) {
					whole++
				} else {
					t.Logf("  whole, %s: %v", problem.Name, r.Faults)
				}
			}
			t.Logf("%s: named within ten circuits in %d, and at the end in %d, of %d", name, early, whole, *runs)
		})
	}
}

func TestRateOfFalseAlarms(t *testing.T) {
	alarms := 0
	for i := range *runs {
		problem := runtest.Family(t, *size, *first+i)
		if r := (faulty{}).run(t, problem, uint64(i), *circuits, true, *settings); r.At > 0 {
			alarms++
			t.Logf("%s, circuit %d, approximate %v: %v", problem.Name, r.At, r.Approximate, r.Faults)
		}
	}
	t.Logf("%d of %d sound runs raised an alarm", alarms, *runs)
}
