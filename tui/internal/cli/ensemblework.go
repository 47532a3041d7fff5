package cli

import (
	"errors"
	"fmt"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
)

// size refuses what cannot be simulated, and estimates the rest, before the wait for any ranks.
func (f *ensembleFlags) size(study *fixedSeedStudy) (workload, error) {
	ensembles := 1
	if study.ranked() {
		ensembles += len(f.otherRanks(1 << study.problem.N()))
	}
	work := analysis.Work{Circuits: ensembles * f.circuits, Ranks: study.ranked(), Patterns: true}
	cost, err := costOf(study.problem, study.settings.Params, study.options.Search, work)
	if err != nil {
		return workload{}, err
	}
	if cost.Engine.Approximate() && f.save != "" {
		return workload{}, badInput(errors.New("--save keeps exact probabilities, and the engine " +
			string(cost.Engine) + " is approximate; drop it, or use --set engine=auto"))
	}
	w := workload{what: "this ensemble", seconds: cost.Time.Seconds(), bytes: cost.Bytes}
	if cost.Engine != "" && !cost.Engine.Approximate() && study.ranked() {
		w.cheaper = append(w.cheaper, "--set engine=cluster (approximate probabilities)")
	}
	if fewer := max(int(search.LongWork/cost.Circuit)/ensembles, 1); fewer < f.circuits {
		w.cheaper = append(w.cheaper, fmt.Sprintf("--circuits %d", fewer))
	}
	if len(w.cheaper) == 0 {
		w.cheaper = []string{"a smaller problem"}
	}
	return w, nil
}
