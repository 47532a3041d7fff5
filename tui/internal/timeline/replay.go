package timeline

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// load replaces the one empty branch with those of a recording.
func (t *Timeline) load(r *recording.Recording) {
	empty := *t.branch
	empty.start, t.branches = r.Start, nil
	for number, records := range r.Branches {
		branch := empty
		branch.Name, branch.own, branch.recorded = branchName(number), slices.Clip(records), len(records)
		if number != r.Current { // only the current one has changes still to come
			branch.plan = search.ScheduleOf(records)
		}
		forkedAt := 0
		for _, earlier := range t.branches {
			if shared := branch.SharedWith(earlier); branch.Parent == nil || shared > forkedAt {
				branch.Parent, forkedAt = earlier, shared
			}
		}
		branch.ForkedAt, branch.own = forkedAt, branch.own[forkedAt:]
		t.branches = append(t.branches, &branch)
	}
	t.branch = t.branches[r.Current]
}

// Recording is the one that the run was opened from, or nil.
func (t *Timeline) Recording() *recording.Recording { return t.setup.Recording }

// Replaying reports whether the moment on screen came from the recording.
func (t *Timeline) Replaying() bool { return t.branch.recorded > 0 && t.cursor <= t.branch.recorded }

// CommandLine is the command that reproduces a branch.
func (t *Timeline) CommandLine(b *Branch) string {
	r := t.setup.Recording
	if r == nil || b.edited || b.Len() > b.recorded {
		setup := t.Setup()
		setup.Changes = b.acting()
		return setup.CommandLine("", setup.Exercise)
	}
	words := []string{"qips", "replay", t.setup.RecordingPath}
	if len(r.Branches) > 1 {
		words = append(words, "--branch", strconv.Itoa(slices.Index(t.branches, b)))
	}
	return config.Join(words)
}

// UnusedSettings is the command that starts with the user's settings, if some of them never acted on the run
// because it had ended or they wait for a restart. Otherwise it is empty.
func (t *Timeline) UnusedSettings() string {
	tooLate := t.cursor == t.branch.Len() && len(t.branch.acting()) < len(t.branch.plan)
	if !tooLate && t.Wanted() == t.Params() {
		return ""
	}
	setup := t.Setup()
	setup.Params, setup.Changes = t.Wanted(), nil
	return setup.CommandLine("", setup.Exercise)
}

// Replay returns the setup that shows a recording.
func Replay(r *recording.Recording, path string) Setup {
	setup := Setup{Settings: config.OfRecording(r), Problem: r.Problem, Recording: r, RecordingPath: path}
	if r.Sampler != "" {
		setup.Outside = absentSampler(r.Sampler)
	}
	return setup
}

// An absentSampler keeps simulated shots out of a run that a device began.
type absentSampler string

func (command absentSampler) Sample(context.Context, *sim.Circuit, int, *rand.Rand) ([]sim.Count, error) {
	return nil, fmt.Errorf("this run was measured by the sampler %q; replay it with --sampler to go on",
		string(command))
}

// WithFile returns the setup for the problem in a file. A recording's absent sampler does not go with it.
func (s Setup) WithFile(path string) Setup {
	s.Source.Path, s.Source.File, s.Problem = path, problemfile.Options{}, nil
	if _, absent := s.Outside.(absentSampler); absent {
		s.Outside = nil
	}
	return s
}

// paid reports whether the run's shots come from a device, and so cannot be had again.
func (s *Setup) paid() bool {
	_, absent := s.Outside.(absentSampler)
	return s.Outside != nil && !absent
}
