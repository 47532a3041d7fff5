package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
)

var errFaultyDevice = errors.New("--stop-on-fault has stopped the run")

// stopFlag holds the kinds of fault at which a run stops.
type stopFlag []string

const anyFault = "any"

func faultKinds() []string {
	kinds := []string{anyFault}
	for _, kind := range device.Kinds() {
		kinds = append(kinds, string(kind))
	}
	return kinds
}

func (f *stopFlag) register(cmd *cobra.Command) {
	listFlag(cmd, (*[]string)(f), "stop-on-fault",
		"stop once the sampler's shots show a fault, or one in this `list`", faultKinds())
	cmd.Flag("stop-on-fault").NoOptDefVal = anyFault
}

func (f stopFlag) check(sampled bool) error {
	for _, kind := range f {
		if !slices.Contains(faultKinds(), kind) {
			return badInputf("--stop-on-fault has no kind %q; choose from %s", kind, strings.Join(faultKinds(), ", "))
		}
	}
	if len(f) > 0 && !sampled {
		return badInputf(`--stop-on-fault checks an outside sampler; give one with --sampler "COMMAND"`)
	}
	return nil
}

// newCheck returns the check of a run's sampler, or nil if it has none.
func newCheck(h recording.Header, threads int) (*device.Check, error) {
	if h.Sampler == "" {
		return nil, nil
	}
	s, err := search.New(h.Problem, *h.Start.Params, h.Seed, search.Options{})
	return device.NewCheck(s, threads), err
}

// A guard tells of a sampler's faults as they show.
type guard struct {
	check  *device.Check
	stopAt stopFlag
	notify func(note string)
	told   device.Kind // the likeliest at the last note
}

// review returns errFaultyDevice if the run is to stop.
func (g *guard) review(ctx context.Context) error {
	if g.check == nil || !g.check.Due() {
		return nil
	}
	if err := g.check.Fit(ctx); err != nil {
		return err
	}
	report := g.check.Report()
	for _, fault := range report.Faults {
		if slices.Contains(g.stopAt, anyFault) || slices.Contains(g.stopAt, string(fault.Kind)) {
			return fmt.Errorf("%w at circuit %d. %s. %s",
				errFaultyDevice, report.Latest, fault.Kind.Title(), fault.Evidence)
		}
	}
	if first := report.Faults[0]; first.Kind != g.told {
		hint := ""
		if g.told == "" && len(g.stopAt) == 0 {
			hint = " The run goes on; Ctrl-C pauses it, and --stop-on-fault would have."
		}
		g.notify(fmt.Sprintf("at circuit %d, the likeliest so far: %s. %s%s", report.Latest, first.Kind.Title(), first.Evidence, hint))
		g.told = first.Kind
	}
	return nil
}

// A deviceResult is the check of a sampler's shots.
type deviceResult struct {
	Agrees *bool `json:"agrees"` // null if no circuit could be compared
	device.Report
}

func newDeviceResult(report device.Report) *deviceResult {
	r := &deviceResult{Report: report}
	if report.Seen > 0 {
		r.Agrees = new(len(report.Faults) == 0)
	}
	return r
}

// print leaves a fault's evidence to its alarm.
func (r *deviceResult) print(w sheet) {
	ideal := "the ideal circuit"
	if r.Approximate {
		ideal += " (approximate)"
	}
	switch {
	case r.Agrees == nil:
		w.row("sampler", "no circuit was checked against %s", ideal)
	case *r.Agrees:
		w.row("sampler", "agrees with %s over %s", ideal, count(r.Seen, "circuit"))
	default:
		var kinds []string
		for _, fault := range r.Faults {
			kinds = append(kinds, string(fault.Kind))
		}
		w.row("sampler", "differs from %s, as was clear at circuit %d: %s", ideal, r.At, strings.Join(kinds, ", "))
	}
	if r.Why != "" {
		w.row("", "circuits were skipped, since %s", r.Why)
	}
}
