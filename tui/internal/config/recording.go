package config

import (
	"cmp"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// Header returns the header that records a run of these settings.
func (s Settings) Header(problem *ising.Problem, start *search.State, engine sim.Engine) recording.Header {
	h := recording.Header{
		Problem: problem, Seed: s.Seed, Start: start, Schedule: s.Changes,
		Engine: string(engine), Sampler: s.Sampler.Command,
		StartFile: s.Start.Path, StartStates: s.Start.States,
	}
	if s.Source.Path != "" {
		h.File, h.FileOptions = s.Source.Path, s.Source.File
	}
	return h
}

// OfRecording returns the settings of a recording's current branch: the changes
// that it made, and those of its schedule that are still to come. They never
// name a sampler.
func OfRecording(r *recording.Recording) Settings {
	return OfHeader(r.Header, search.ScheduleOf(r.Records()), r.End().Circuit)
}

// OfHeader is [OfRecording] for a branch of some circuits that made the given changes.
func OfHeader(h recording.Header, made search.Schedule, circuits int) Settings {
	s := Defaults()
	s.Seed, s.Params, s.Start = h.Seed, *h.Start.Params, Start{h.StartFile, h.StartStates}
	if family := h.Problem.Family; family != nil {
		s.Source = Source{Family: family.Name(), N: family.N, Instance: family.Instance}
	} else {
		s.Source.Path, s.Source.File = cmp.Or(h.File, "-"), h.FileOptions
	}
	toCome := slices.DeleteFunc(slices.Clone(h.Schedule), func(c search.Setting) bool { return c.Circuit <= circuits })
	s.Changes = append(made, toCome...)
	return s
}
