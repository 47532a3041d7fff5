package figure_test

import (
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

func TestFigure3DrawsSingleCircuitsOnlyIfItHasThem(t *testing.T) {
	problem, err := ising.Family{Graph: "complete", Model: "sk", N: 8, Instance: 1}.Generate()
	if err != nil {
		t.Fatal(err)
	}
	var full, empty figure.FixedSeed
	each := func(trial analysis.Trial) error { full.Add(trial); return nil }
	e, err := analysis.RunEnsemble(t.Context(), problem, search.Defaults(), 1, analysis.EnsembleOptions{SeedRank: 4, Circuits: 4, Each: each})
	if err != nil {
		t.Fatal(err)
	}
	for circuits, want := range map[*figure.FixedSeed]bool{&full: true, &empty: false} {
		if svg := svgOf(t, circuits.Figure("SK", e)); strings.Contains(svg, "states above p_loc") != want || !strings.Contains(svg, "seed rank 4") {
			t.Errorf("with circuits added: %t; the panels are wrong", want)
		}
	}
}
