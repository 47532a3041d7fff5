package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// cdfShares are the values of u at which a CDF is reported.
var cdfShares = []float64{0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9}

type ensembleReport struct {
	*analysis.Ensemble
	problem  *ising.Problem
	params   search.Params
	seedRank uint64
	listed   uint64 // the ranks that are exact; 0 if the states are too many to rank
	saved    *compactSummary
	figures  []string
}

// ensembleObject has null for a mean over no circuits.
type ensembleObject struct {
	Circuits  int                 `json:"circuits"`
	Qualified int                 `json:"qualified"`
	Coverage  float64             `json:"coverage"`
	Extended  *float64            `json:"q_extended"`
	CDF       map[string]*float64 `json:"cdf"`

	N             int           `json:"n"`
	Mode          search.Mode   `json:"mode"`
	OwnRules      bool          `json:"own_rules,omitzero"`
	SeedRank      uint64        `json:"seed_rank"`
	SeedState     ising.Bits    `json:"seed_state"`
	Probabilities string        `json:"probabilities"`
	Approximate   bool          `json:"approximate,omitzero"`
	Unchecked     int           `json:"unchecked,omitzero"` // of the qualified circuits
	ExactRanks    uint64        `json:"exact_ranks"`
	Seed          *float64      `json:"q_seed"`
	Localized     *float64      `json:"q_localized"`
	NLocalized    *float64      `json:"n_localized"`
	Downhill      *float64      `json:"q_below_seed"`
	Probit        *probitObject `json:"probit"`

	Saved   *compactSummary `json:"saved,omitempty"`
	Figures []string        `json:"figures,omitempty"`
}

type probitObject struct {
	analysis.Probit
	Error float64 `json:"error"`
}

func (r *ensembleReport) object() ensembleObject {
	mean := func(x float64) *float64 {
		if r.Qualified == 0 {
			return nil
		}
		return &x
	}
	o := ensembleObject{
		Circuits: r.Circuits, Qualified: r.Qualified, Coverage: r.Coverage, Extended: mean(r.Extended), CDF: map[string]*float64{},
		N: r.problem.N(), Mode: r.params.Mode, SeedRank: r.seedRank, SeedState: r.Seed.Bits, Probabilities: "exact", ExactRanks: r.listed,
		Seed: mean(r.Seed.Probability), Localized: mean(r.Localized), NLocalized: mean(r.NLocalized), Downhill: mean(r.Downhill),
		Saved: r.saved, Figures: r.figures,
	}
	o.Approximate, o.Unchecked, o.OwnRules = r.Approximate, r.Unchecked, r.OwnRules
	switch {
	case r.ShotsOnly != nil:
		o.Probabilities = "shots"
	case r.Approximate:
		o.Probabilities = "approximate"
	}
	if r.listed == 0 {
		return o
	}
	for i, split := range r.Proposals.CDF(cdfShares...) {
		o.CDF[fmt.Sprint(cdfShares[i])] = mean(split.Total())
	}
	if r.Extended > 0 {
		o.Probit = new(probitObject)
		o.Probit.Probit, o.Probit.Error = r.Proposals.Probit()
	}
	return o
}

func (r *ensembleReport) print(w io.Writer) error {
	var out strings.Builder
	row := func(label, format string, args ...any) {
		fmt.Fprintf(&out, "%-16s%s\n", label, fmt.Sprintf(format, args...))
	}
	row("problem", "%s", r.problem.Name)
	row("proposer", "%s", r.params.Label())
	row("seed", "%s: %s, objective %s", r.seedPlace(), r.Seed.Bits, formatValue(r.problem.Value(r.Seed.Bits)))
	if !r.params.Controlled() {
		row("circuits", "%s of %s, all retained: no controller judges them", count(r.Circuits, "step"), count(r.params.Shots, "proposal"))
	} else {
		row("circuits", "%d of %d qualified, at %s each, jitter=%t", r.Qualified, r.Circuits, count(r.params.Shots, "shot"), r.params.Jitter)
	}
	row("probabilities", "%s", r.source())
	if r.Unchecked > 0 {
		row("unchecked", "%s: %s", count(r.Unchecked, "retained circuit"), uncheckedNote)
	}
	if r.listed == 0 {
		row("ranks", "none, as the states are too many, so there is no CDF")
	} else if r.listed < 1<<r.problem.N() {
		row("ranks", "exact up to %d, and estimated from a histogram above that", r.listed)
	}
	if r.Qualified == 0 {
		out.WriteString("\nNo circuit qualified, so there is nothing to average. Run more circuits, or a larger problem.\n")
	} else {
		row("coverage", "%.3g%% of states (%d) were above p_loc in a retained circuit", 100*r.Coverage, len(r.Peaks))
		r.printMeans(&out)
	}
	if r.saved != nil {
		row("\nsaved", " %s", r.saved)
	}
	for _, path := range r.figures {
		row("drew", "%s", path)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func (r *ensembleReport) seedPlace() string {
	if r.listed == 0 {
		return fmt.Sprintf("place %d of the best-known list", r.seedRank)
	}
	return fmt.Sprintf("rank %d of %d", r.seedRank, uint64(1)<<r.problem.N())
}

// source says where the probabilities come from.
func (r *ensembleReport) source() string {
	switch {
	case r.ShotsOnly != nil && r.Approximate:
		return fmt.Sprintf("estimated from approximate shots, since %v", r.ShotsOnly)
	case r.ShotsOnly != nil:
		return fmt.Sprintf("estimated, since %v", r.ShotsOnly)
	case r.Approximate:
		return "approximate, from the cluster engine"
	}
	return "exact"
}

func (r *ensembleReport) printMeans(w io.Writer) {
	fmt.Fprintf(w, `
Means over the retained circuits
  q_seed  %8.4f   the seed itself
  q_loc   %8.4f   other states above p_loc
  q_ext   %8.4f   all the rest
  n_loc   %8.1f   states above p_loc
  below   %8.4f   states better than the seed
`, r.Seed.Probability, r.Localized, r.Extended, r.NLocalized, r.Downhill)
	if r.listed == 0 {
		return
	}
	fmt.Fprint(w, `
Seed-excluded CDF at u = rank/2^n; blind search gives u
      u     CDF  localized  extended
`)
	for i, split := range r.Proposals.CDF(cdfShares...) {
		fmt.Fprintf(w, "%7v  %.4f  %9.4f  %8.4f\n", cdfShares[i], split.Total(), split.Localized, split.Extended)
	}
	if fit := r.object().Probit; fit != nil {
		fmt.Fprintf(w, "The extended part fits a probit with m = %.3f and s = %.3f, to within %.2g.\n", fit.M, fit.S, fit.Error)
	}
}
