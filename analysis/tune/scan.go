package tune

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

// UsualReplicates is how many runs a [Scan] gives each value.
const UsualReplicates = 40

// A Scan measures settings at several values of one parameter.
type Scan struct {
	Trials
	Settings search.Params
	Key      string
	Values   []string // nil means a spread around the default, with the current value

	Replicates int           // of each value; 0 means [UsualReplicates]
	MaxTime    time.Duration // checked after each replicate; 0 means no limit

	Watch func(Curve) // if set, is given the empty curve and then that after each replicate; it may keep them
}

// A Curve is a scan's result so far.
type Curve struct {
	Key     string
	Measure sweep.Measure
	Truth   analysis.Basis
	Points  []Point
	Done    bool // no more replicates will come

	Approximate bool // some shots came from an approximate engine or sampler

	Races [][]*sweep.Run // the replicates so far, each with a run for every point
}

// A Point is the measure at one value.
type Point struct {
	Value  string        // as [search.Params.Get] gives it
	Params search.Params // the settings with that value
	Budget int           // the proposals that it may make

	Default, Current bool

	// Difference is from the Current point, or the first if there is none. It is
	// taken within each replicate, so its error is the one to compare points by.
	Stat, Difference sweep.Stat
}

// Run returns the last curve, which is valid even with an error such as that of ctx.
func (s Scan) Run(ctx context.Context) (Curve, error) {
	curve, err := s.emptyCurve()
	if err != nil {
		return curve, err
	}
	s.report(curve)
	var settings []search.Params
	for _, p := range curve.Points {
		settings = append(settings, p.Params)
	}
	current := max(slices.IndexFunc(curve.Points, func(p Point) bool { return p.Current }), 0)
	values, differences := make([][]float64, len(settings)), make([][]float64, len(settings))

	start, done, most := time.Now(), 0, cmp.Or(s.Replicates, UsualReplicates)
	var unmeasured error
	err = s.replicates().Run(ctx, contenders(settings...), 0, most, func(runs []*sweep.Run) bool {
		curve.Points, curve.Truth = slices.Clone(curve.Points), runs[0].Truth
		curve.Approximate = curve.Approximate || approximate(runs)
		curve.Races = append(slices.Clip(curve.Races), runs)
		for i, run := range runs {
			if value, ok := curve.Measure.Of(run); ok {
				values[i] = append(values[i], value)
			}
			if difference, ok := curve.Measure.Difference(run, runs[current]); ok {
				differences[i] = append(differences[i], difference)
			}
			curve.Points[i].Stat, curve.Points[i].Difference = sweep.MeanOf(values[i]), sweep.MeanOf(differences[i])
		}
		if !slices.ContainsFunc(values, func(sample []float64) bool { return sample != nil }) {
			unmeasured = lacks(curve.Measure)
			return false
		}
		done++
		curve.Done = done == most || s.MaxTime > 0 && time.Since(start) > s.MaxTime
		s.report(curve)
		return !curve.Done
	})
	return curve, cmp.Or(unmeasured, err)
}

func (s Scan) report(curve Curve) {
	if s.Watch != nil {
		s.Watch(curve)
	}
}

func (s Scan) emptyCurve() (curve Curve, err error) {
	if curve.Measure, err = s.check(s.Settings); err != nil {
		return curve, err
	}
	if s.Replicates < 0 {
		return curve, fmt.Errorf("a scan cannot have %d replicates; use 0 for the default", s.Replicates)
	}
	parameter, err := search.FindParameter(s.Key)
	if err != nil {
		return curve, err
	}
	curve.Key = parameter.Key
	if len(s.Values) == 0 {
		s.Values = spread(parameter, s.Settings, s.n())
	}
	for _, value := range s.Values {
		p := s.Settings
		if err := p.Set(s.Key, value); err != nil {
			return curve, err
		}
		if err := p.Validate(); err != nil {
			return curve, err
		}
		value = p.Get(s.Key)
		curve.Points = append(curve.Points, Point{
			Value:   value,
			Params:  p,
			Budget:  p.Budget(s.n()) * p.Shots,
			Default: value == parameter.Default,
			Current: p == s.Settings,
		})
	}
	return curve, nil
}
