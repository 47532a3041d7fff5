package search

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/qips-explorer/qips/sim/problemfile"
)

// The same objective is typed in two units, with two constants, and perhaps
// negated and maximised. Both files must give the same shots in every circuit.
func TestScalingOrShiftingAnObjectiveLeavesTheSearchAsItWas(t *testing.T) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "15"} {
		if setting := flag.Lookup(name); setting.Value.String() == setting.DefValue {
			must(0, flag.Set(name, value))
		}
	}
	rapid.Check(t, func(rt *rapid.T) {
		const n = 8
		weights := rapid.SliceOfN(rapid.IntRange(-9, 9), n*n, n*n).Draw(rt, "weights")
		params := with("rounds=1 mode=" + rapid.SampledFrom([]string{"quantum", "classical", "pairflip"}).Draw(rt, "mode"))
		run := func(scale, shift float64) []*Record {
			text, flags := fmt.Sprintln("# ObjectiveOffset", shift)+fmt.Sprintln(n, n*(n+1)/2), problemfile.Options{}
			for i := range n {
				for j := i; j < n; j++ {
					text += fmt.Sprintln(i+1, j+1, scale*float64(weights[i*n+j]))
				}
			}
			if scale < 0 {
				flags.Sense = "max"
			}
			_, records := runAll(t, must(problemfile.Read(strings.NewReader(text), "in", flags)), params, Options{Threads: 1})
			return records
		}
		scale := rapid.SampledFrom([]float64{1, 1024, 0.1, 3.7, -1, -0.003, 1e-12, 7e15}).Draw(rt, "scale")
		plain, changed := run(1, 0), run(scale, rapid.Float64Range(-1e18, 1e18).Draw(rt, "shift"))
		sameShot := func(a, b Shot) bool { return a.Bits == b.Bits && a.Count == b.Count }
		sameCircuit := func(a, b *Record) bool { return a.Joined == b.Joined && slices.EqualFunc(a.Shots, b.Shots, sameShot) }
		if len(plain) == 0 || !slices.EqualFunc(plain, changed, sameCircuit) {
			rt.Fatal("the two searches differ")
		}
	})
}
