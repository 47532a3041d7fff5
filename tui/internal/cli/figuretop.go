package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/cli/study"
)

type topFigureFlags struct {
	figureFlags
	seeds       seedRankFlags
	windowTexts []string

	// One of these is set.
	ranks   [][]uint64 // for each problem
	windows []study.Window
}

func topFigureCommand() *cobra.Command {
	var f topFigureFlags
	cmd := &cobra.Command{
		Use:   "top [FILE]",
		Short: "Mean and maximum probabilities of the top 100 (Supplementary Figures 6-21)",
		Long: `Draw the mean and the maximum probability of each of the 100 lowest states, over
circuits from fixed seeds or over those of a search whose seeds lie in a window.`,
		Example: `  qips figure top -n 16
  qips figure top --sizes 14,16,18 --windows 1-1000`,
		Args: atMostOne,
		RunE: f.run,
	}
	f.seeds.register(cmd, []string{"1", "4", "15", "64", "261", "1024", "4087"}, 100)
	cmd.Flags().StringSliceVar(&f.windowTexts, "windows", nil,
		"run a search instead, and group its circuits by this `list` of seed ranks, such as 1-100,51-150")
	f.registerSizes(cmd)
	cmd.Flags().StringSliceVar(&f.instances, "instances", nil, "`list` of instances, in place of --instance")
	f.register(cmd)
	return cmd
}

func (f *topFigureFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.prepare(cmd, args); err != nil {
		return err
	}
	defer f.bar.clear()
	var offers []figure.Offer
	for i := range f.problems {
		own, err := f.offers(cmd.Context(), i)
		if err != nil {
			return err
		}
		for _, offer := range own {
			offer.Label = f.labels[i] + offer.Label
			offers = append(offers, offer)
		}
	}
	f.bar.clear()
	if err := printOffers(cmd.OutOrStdout(), offers); err != nil {
		return err
	}
	return f.folder.write(cmd, figure.TopStates("The lowest states' probabilities: "+f.searchName(), offers)...)
}

func (f *topFigureFlags) prepare(cmd *cobra.Command, args []string) (err error) {
	fixedSeed := !cmd.Flags().Changed("windows")
	if flag := firstChanged(cmd.Flags(), "seed-ranks", "circuits"); flag != "" && !fixedSeed {
		return badInputf("--windows takes its circuits from a search, so --%s has no part; drop one of them", flag)
	}
	if err := f.load(cmd, args, fixedSeed); err != nil {
		return err
	}
	p := f.settings.Params
	if !p.Measures() || p.Mode.Hybrid() || p.RuleProposer != "" || p.ReadoutError > 0 || p.GateError > 0 {
		return badInputf("this figure needs an ideal circuit at every step; " +
			"use --mode quantum or steered, without noise or rule_proposer")
	}
	circuits := 0
	if fixedSeed {
		f.ranks, err = f.seeds.on(f.problems)
		circuits = f.seeds.circuits * len(f.seeds.ranks)
	} else {
		f.windows, err = parseWindows(f.windowTexts)
		err = cmp.Or(err, checkPanels(len(f.problems)*len(f.windows)))
	}
	if err != nil {
		return err
	}
	return cmp.Or(f.size(cmd, []search.Mode{p.Mode}, circuits), f.folder.prepare("top-mean", "top-max"))
}

func parseWindows(texts []string) (windows []study.Window, err error) {
	if len(texts) == 0 {
		return nil, badInputf("--windows is empty; give ranges of seed ranks, such as 1-100,51-150")
	}
	for _, text := range texts {
		from, to, _ := strings.Cut(strings.TrimSpace(text), "-")
		first, firstErr := strconv.ParseUint(from, 10, 64)
		last, lastErr := strconv.ParseUint(to, 10, 64)
		if errors.Join(firstErr, lastErr) != nil || first < 1 || last < first {
			return nil, badInputf("--windows cannot take %q; give rising ranges of seed ranks, such as 1-100,51-150", text)
		}
		windows = append(windows, study.Window{First: first, Last: last})
	}
	return windows, nil
}

func (f *topFigureFlags) offers(ctx context.Context, problem int) (offers []figure.Offer, err error) {
	subject, err := f.subject(ctx, f.problems[problem])
	if err != nil {
		return nil, err
	}
	if f.windows != nil {
		return subject.FromSearch(ctx, f.settings.Changes, f.windows)
	}
	for _, rank := range f.ranks[problem] {
		offer, err := subject.FromSeed(ctx, rank, f.seeds.circuits)
		if err != nil {
			return nil, err
		}
		offers = append(offers, offer)
	}
	return offers, nil
}

func printOffers(out io.Writer, offers []figure.Offer) error {
	const likely = 0.01 // once in a hundred shots
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "from\tcircuits\tsum of means\tsum of maxima\tmaxima over %v\n", likely)
	for _, offer := range offers {
		var means, maxima float64
		peaks := 0
		for _, state := range offer.States {
			means += state.Mean()
			maxima += state.Max()
			if state.Max() > likely {
				peaks++
			}
		}
		fmt.Fprintf(table, "%s\t%d\t%.3g\t%.3g\t%d\n", offer.Label, offer.Circuits, means, maxima, peaks)
	}
	return table.Flush()
}
