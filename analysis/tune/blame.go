package tune

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

// A Blame finds out which of some changes are responsible for what settings do.
//
// Each replicate starts from the settings and puts the changes back one after another, in an order of its own,
// with a search at every step. A change's share is the mean of what its steps undo: its Shapley value. The shares
// add up to the whole difference, and changes that only do harm together, or that each do all of it, share it.
type Blame struct {
	Trials
	Baseline, Settings search.Params

	First      int // the number of the first replicate, such as a verdict's FirstRace
	Replicates int // 0 means [UsualReplicates]

	Watch func(Shares) // if set, is given the shares after each replicate, and may keep them
}

// Shares divide the difference between settings and their baseline among the changes.
type Shares struct {
	Measure sweep.Measure
	// The whole differences: in the measure, and in the share of circuits at which an alarm stands.
	Difference, Alarms sweep.Stat
	// Changes has the largest share first: of the alarms if ByAlarms, and otherwise of the measure.
	Changes []Share
	// ByAlarms says that the settings clearly raise more alarms, and that no change has a clear share of any loss.
	ByAlarms bool

	Searches, Reused int
	Done             bool // every replicate has been run, so that all orders count alike
}

// A Share is one change's part in a difference.
type Share struct {
	search.Change
	Difference, Alarms sweep.Stat
	// Alone is the difference that goes when this change alone is put back, in the measure or, with ByAlarms, in
	// the alarms. It has only the replicates that begin with it.
	Alone sweep.Stat
	// Responsible says that it clearly has a tenth or more of a clear loss, or of a clear rise in alarms.
	Responsible bool
}

// clearly reports whether a mean is on one side of 0 by more than chance would often put it among several changes.
func clearly(s sweep.Stat, side float64) bool {
	const wider = 1.25 // than Student's 95 % interval
	return s.Mean*side > wider*s.Interval()
}

// Worse reports whether the settings clearly lose in the measure.
func (s Shares) Worse() bool { return clearly(s.Difference, -float64(s.Measure.Better)) }

// Alarming reports whether they clearly raise more alarms.
func (s Shares) Alarming() bool { return clearly(s.Alarms, 1) }

// Culprits lists the changes that are responsible, the largest share first.
func (s Shares) Culprits() (changes []search.Change) {
	for _, c := range s.Changes {
		if c.Responsible {
			changes = append(changes, c.Change)
		}
	}
	return changes
}

// Mended returns the settings with the culprits put back.
func (s Shares) Mended(settings search.Params) search.Params {
	for _, c := range s.Culprits() {
		_ = settings.Set(c.Key, c.From) // a value that the baseline has
	}
	return settings
}

// Run returns the last shares, which are valid even with an error such as that of ctx.
func (b Blame) Run(ctx context.Context) (Shares, error) {
	measure, err := b.check(b.Baseline, b.Settings)
	l := &ledger{Shares: Shares{Measure: measure}, changes: b.Settings.ChangesFrom(b.Baseline)}
	switch {
	case err != nil:
		return l.Shares, err
	case b.Replicates < 0 || b.First < 0:
		return l.Shares, fmt.Errorf("a blame cannot have %d replicates from number %d", b.Replicates, b.First)
	case len(l.changes) == 0:
		l.Done = true
		return l.Shares, nil
	}
	count := cmp.Or(b.Replicates, UsualReplicates)
	replicates, err := b.replicates().WithTruths(ctx, b.First, count)
	replicates.Diagnosed, l.samples = true, make([]samples, len(l.changes)+1)

	// Replicates in one order can run side by side.
	orders := ordersOf(len(l.changes), max(count/2, 1))
	for i := 0; i < len(orders) && err == nil; i++ {
		first, end := i*count/len(orders), (i+1)*count/len(orders)
		path, groups := b.path(l.changes, orders[i])
		var unmeasured error
		err = replicates.Run(ctx, contenders(path...), b.First+first, end-first, func(runs []*sweep.Run) bool {
			if unmeasured = l.add(runs, groups); unmeasured == nil {
				l.Done = l.Difference.Runs == count
				if b.Watch != nil {
					b.Watch(l.Shares)
				}
			}
			return unmeasured == nil
		})
		err = cmp.Or(unmeasured, err)
	}
	return l.Shares, err
}

// ordersOf lists at most some orders of k changes. Each is followed by its reverse, so that of any two changes
// each comes first as often, and each change leads an order before any leads another.
func ordersOf(k, most int) (orders [][]int) {
	rng := rand.New(rand.NewPCG(1, 1))
	const everyOrderUpTo = 3
	for len(orders) < most && (orders == nil || k > everyOrderUpTo) {
		base := rng.Perm(k)
		for turn := range k {
			order := slices.Concat(base[turn:], base[:turn])
			reverse := slices.Clone(order)
			slices.Reverse(reverse)
			orders = append(orders, order, reverse)
		}
	}
	return orders[:min(len(orders), most)]
}

// path returns the settings and then what is left of them as the changes are put back in some order, with the
// changes of each step. A step that would leave invalid settings, as with s_min above s_max, joins the next.
func (b Blame) path(changes []search.Change, order []int) (path []search.Params, groups [][]int) {
	proposals := func(p search.Params) float64 { return float64(p.Budget(b.n())) * float64(p.Shots) }
	p, budget := b.Settings, proposals(b.Settings)
	path = []search.Params{p}
	var group []int
	for at, i := range order {
		_ = p.Set(changes[i].Key, changes[i].From) // a value that the baseline has
		if changes[i].Key == "rounds" {
			budget = proposals(b.Baseline)
		}
		// A change of the rounds stands for that of the budget, since it often only makes up for smaller rounds.
		if b.Settings.Rounds != b.Baseline.Rounds {
			p.Rounds = max(int(math.Round(budget/float64(p.SeedsPerRound)/float64(p.Shots))), 1)
		}
		if at == len(order)-1 {
			p = b.Baseline
		}
		if group = append(group, i); p.Validate() == nil {
			path, groups, group = append(path, p), append(groups, group), nil
		}
	}
	return path, groups
}

// samples hold a value for each replicate.
type samples struct{ difference, alarms, aloneDifference, aloneAlarms []float64 }

// A ledger keeps shares up to date with their samples.
type ledger struct {
	Shares
	changes []search.Change
	samples []samples // of each change, and then of them all
}

func (l *ledger) add(runs []*sweep.Run, groups [][]int) error {
	enter := func(s *samples, with, without *sweep.Run, among int) bool {
		difference, measured := l.Measure.Difference(with, without)
		alarms := float64(with.Alarmed)/float64(with.Circuits) - float64(without.Alarmed)/float64(without.Circuits)
		s.difference, s.alarms = append(s.difference, difference/float64(among)), append(s.alarms, alarms/float64(among))
		if with == runs[0] && among == 1 {
			s.aloneDifference, s.aloneAlarms = append(s.aloneDifference, difference), append(s.aloneAlarms, alarms)
		}
		return measured
	}
	whole := &l.samples[len(l.changes)]
	measured := enter(whole, runs[0], runs[len(runs)-1], 1)
	for step, group := range groups {
		for _, i := range group {
			measured = enter(&l.samples[i], runs[step], runs[step+1], len(group)) && measured
		}
	}
	if !measured {
		return lacks(l.Measure)
	}
	l.Searches, l.Reused = l.Searches+len(runs), l.Reused+reused(runs)
	l.Difference, l.Alarms = sweep.MeanOf(whole.difference), sweep.MeanOf(whole.alarms)
	l.share()
	return nil
}

func (l *ledger) share() {
	const least = 0.1
	l.ByAlarms, l.Changes = l.Alarming(), nil
	large := func(part, whole sweep.Stat) bool {
		return clearly(part, math.Copysign(1, whole.Mean)) && part.Mean/whole.Mean >= least
	}
	for i, c := range l.changes {
		s := l.samples[i]
		share := Share{Change: c, Difference: sweep.MeanOf(s.difference), Alarms: sweep.MeanOf(s.alarms)}
		loses := l.Worse() && large(share.Difference, l.Difference)
		share.Responsible = loses || l.Alarming() && large(share.Alarms, l.Alarms)
		l.Changes, l.ByAlarms = append(l.Changes, share), l.ByAlarms && !loses
	}
	for i, s := range l.samples[:len(l.changes)] {
		if l.Changes[i].Alone = sweep.MeanOf(s.aloneDifference); l.ByAlarms {
			l.Changes[i].Alone = sweep.MeanOf(s.aloneAlarms)
		}
	}
	size := func(s Share) float64 {
		switch {
		case l.ByAlarms:
			return s.Alarms.Mean
		case clearly(l.Difference, 1) || clearly(l.Difference, -1):
			return s.Difference.Mean * math.Copysign(1, l.Difference.Mean)
		}
		return math.Abs(s.Difference.Mean)
	}
	slices.SortStableFunc(l.Changes, func(a, b Share) int { return cmp.Compare(size(b), size(a)) })
}
