package sweep_test

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// tiny is a plan of short runs: three rounds of four circuits.
func tiny(families []string, n int, contenders ...string) sweep.Plan {
	base := search.Defaults()
	base.Rounds, base.SeedsPerRound, base.Shots, base.ERefSamples = 3, 4, 30, 20
	plan := sweep.Plan{Cases: sweep.Cases(families, []int{n}), Instances: 3, Seed: 1, RanksUpTo: 30}
	for _, text := range contenders {
		plan.Contenders = append(plan.Contenders, must(sweep.ParseContender(text, base)))
	}
	return plan
}

func usual() sweep.Plan { return tiny([]string{"sk", "ring:maxcut"}, 8, "quantum", "classical") }

// run returns how many runs it had to do.
func run(t *testing.T, dir string, plan sweep.Plan, options sweep.Options) (saved int) {
	t.Helper()
	s, err := sweep.Prepare(context.Background(), dir, plan, options)
	if err == nil {
		err = s.Run(context.Background(), func(_ float64, runs int) { saved = runs })
	}
	if err != nil {
		t.Error(err)
	}
	return saved
}

// finished runs a plan into a new folder.
func finished(t *testing.T, plan sweep.Plan) (dir string) {
	dir = t.TempDir()
	run(t, dir, plan, sweep.Options{})
	return dir
}

func load(dirs ...string) *sweep.Report { return must(sweep.Load(context.Background(), dirs, "")) }

func asJSON(value any) string { return string(must(json.Marshal(value))) }

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}
