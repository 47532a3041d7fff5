package reference

import (
	"testing"

	"github.com/qips-explorer/qips/analysis/internal/enumerate"
	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/analysis/internal/parallel"
	"github.com/qips-explorer/qips/sim/ising"
)

func TestSearchFindsWhatEnumerationDoes(t *testing.T) {
	for _, name := range ising.FamilyNames() {
		family, _ := ising.NamedFamily(name, 26, 1)
		problem, err := family.Generate()
		if err != nil {
			t.Fatal(err)
		}
		model := fixed.New(problem.Model())
		tree, err := enumerate.NewTree(t.Context(), model, parallel.Pool{})
		if err != nil {
			t.Fatal(err)
		}
		want, _ := tree.Lowest(t.Context(), 100, parallel.Pool{})
		got, _ := Search(t.Context(), model, 100, 0.1, parallel.Pool{})
		if len(got) != 100 {
			t.Fatalf("%s: found %d states", name, len(got))
		}
		for i, s := range got {
			if s.Energy != want[i].Energy || s.Energy != model.Energy(s.Bits) {
				t.Fatalf("%s: rank %d has energy %v, want %v", name, i+1, model.Float(s.Energy), model.Float(want[i].Energy))
			}
		}
	}
}
