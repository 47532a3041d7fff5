package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
)

// A compactSummary says how large and how accurate some compact records are.
type compactSummary struct {
	Path     string  `json:"path"`
	Accuracy float64 `json:"accuracy"`
	Error    float64 `json:"error"`  // the largest of any circuit
	States   int     `json:"states"` // stored one by one, in all circuits together
}

func (s *compactSummary) add(c *analysis.Compact) {
	s.Error = max(s.Error, c.Error)
	s.States += len(c.States)
}

func (s *compactSummary) String() string {
	return fmt.Sprintf("%s: %s; no circuit's CDF is off by more than %.3g", s.Path, count(s.States, "peak"), s.Error)
}

// A reconstruction is what a file of compact records gives back.
type reconstruction struct {
	Circuits  int                `json:"circuits"`
	Planned   int                `json:"planned"` // more than Circuits if the ensemble was not finished
	Qualified int                `json:"qualified"`
	CDF       map[string]float64 `json:"cdf"` // empty if none qualified
	CDFError  float64            `json:"cdf_error"`
	N         int                `json:"n"`
	SeedRank  uint64             `json:"seed_rank"`
	Saved     compactSummary     `json:"saved"`
}

func (f *ensembleFlags) describeSaved(cmd *cobra.Command, args []string) error {
	allowed := 1
	if cmd.Flags().Changed("json") {
		allowed++
	}
	if len(args) > 0 || cmd.Flags().NFlag() > allowed {
		return badInputf("--read describes a saved ensemble and runs nothing; give it alone, or with --json")
	}
	var header analysis.CompactHeader
	var records []analysis.Compact
	err := readInput(cmd, f.read, "a file that 'qips ensemble --save' wrote", func(source io.Reader, name string) (err error) {
		header, records, err = analysis.ReadCompact(source)
		if errors.Is(err, analysis.ErrUnfinished) && len(records) > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "qips: describing the start of %s, since %v\n", name, err)
		} else if err != nil {
			return fmt.Errorf("cannot read %s: %w", name, err)
		}
		return nil
	})
	if err != nil {
		return err
	}
	r := reconstruct(header, records)
	r.Saved.Path = f.read
	if *f.json {
		return printJSON(cmd.OutOrStdout(), r)
	}
	return r.print(cmd.OutOrStdout(), header)
}

// reconstruct averages the seed-excluded CDFs of the qualified circuits.
func reconstruct(header analysis.CompactHeader, records []analysis.Compact) *reconstruction {
	r := &reconstruction{
		Circuits: len(records), Planned: header.Circuits, N: header.N, SeedRank: header.SeedRank,
		CDF: map[string]float64{},
	}
	r.Saved.Accuracy = header.Accuracy
	var proposing float64
	for _, c := range records {
		r.Saved.add(&c)
		if !c.Qualified {
			continue
		}
		r.Qualified++
		c.Probabilities[0] = 0 // the seed
		rest := c.CDF(1 << header.N)
		if rest == 0 {
			continue
		}
		proposing++
		r.CDFError += (min(c.Error/rest, 1) - r.CDFError) / proposing
		for _, u := range cdfShares {
			key := fmt.Sprint(u)
			r.CDF[key] += (c.CDF(uint64(math.Ldexp(u, header.N)))/rest - r.CDF[key]) / proposing
		}
	}
	return r
}

func (r *reconstruction) print(w io.Writer, header analysis.CompactHeader) error {
	var out strings.Builder
	fmt.Fprintf(&out, "problem   %q\nproposer  %s\nseed      rank %d\ncircuits  %d of %d retained\nfile      %s\n",
		header.Problem, header.Params.Label(), r.SeedRank, r.Qualified, r.Circuits, &r.Saved)
	if len(r.CDF) > 0 {
		fmt.Fprintf(&out, "\nMean seed-excluded CDF, reconstructed to within %.2g\n      u     CDF\n", r.CDFError)
		for _, u := range cdfShares {
			fmt.Fprintf(&out, "%7v  %.4f\n", u, r.CDF[fmt.Sprint(u)])
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}
