package finding

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// Subject names the changes that a verdict judges.
func (q Question) Subject() string {
	changes := q.Settings.ChangesFrom(q.Baseline)
	for i, c := range changes {
		if c.From != "" { // a verdict is briefer about a new rule
			changes[i].From = config.Shown(c.Key, c.From, q.N)
		}
		changes[i].To = config.Shown(c.Key, c.To, q.N)
	}
	return tune.Verdict{Changes: changes}.Subject()
}

func (k *keeper) ofVerdict(v tune.Verdict) Finding {
	f := k.blank
	f.Subject, f.Done, f.Searches = f.Question.Subject(), v.Done, 2*(v.Difference.Runs+v.FirstLook.Runs)
	f.Plan.Skip = v.FirstRace
	f.setPair("baseline", f.shortened(f.Baseline), "settings", f.shortened(f.Settings))
	f.fill(v, v.Races)
	return f
}

func (k *keeper) ofTuning(t tune.Tuned) Finding {
	f := k.blank
	f.Subject = fmt.Sprintf("tuning with %d searches", f.Count)
	f.Done, f.Searches, f.Best = t.Gain.Done, t.Runs, f.Lengthened(t.Best)
	f.setPair("start", f.shortened(f.Settings), "tuned", t.Best)
	f.fill(t.Gain, t.Gain.Races)
	if t.Gain.Races == nil && !f.Done {
		f.Result = fmt.Sprintf("not tested yet, after %d of them", t.Runs)
	}
	return f
}

// ofScan reports false for a curve with no runs, or with a single value.
func (k *keeper) ofScan(curve tune.Curve) (f Finding, ok bool) {
	f = k.blank
	f.Done = len(curve.Races) == tune.UsualReplicates
	var values []string
	for _, point := range curve.Points {
		values = append(values, point.Value)
		f.Labels = append(f.Labels, cmp.Or(point.Value, "the paper's"))
	}
	f.Plan.Contenders = []sweep.Contender{{Name: string(f.Settings.Mode), Params: f.shortened(f.Settings)}}
	var err error
	if f.Plan, err = f.Plan.WithScan(f.Key, values); err != nil || curve.Races == nil {
		return f, false
	}
	f.Reference = max(slices.IndexFunc(curve.Points, func(p tune.Point) bool { return p.Current }), 0)
	k.lead(&f, curve.Races)
	f.Subject = fmt.Sprintf("scan of %s, %s against %s", f.Key, f.Labels[f.Leader], f.Labels[f.Reference])
	_ = f.Best.Set(f.Key, values[f.Leader]) // the scan has set it before
	return f, true
}

func (k *keeper) ofRaces(lineup []sweep.Contender, races [][]*sweep.Run) Finding {
	f := k.blank
	f.Done, f.Plan.OwnSeed, f.Plan.RanksUpTo = true, true, sweep.DefaultRanksUpTo
	if f.Families != "" {
		f.Plan.Skip = f.Source.Instance - 1
	}
	for i, c := range lineup {
		if slices.Contains(f.Labels, c.Name) {
			c.Name = fmt.Sprintf("%.37s-%d", c.Name, i+1)
		}
		f.Labels, f.Plan.Contenders = append(f.Labels, c.Name), append(f.Plan.Contenders, c)
	}
	k.lead(&f, races)
	f.Best = lineup[f.Leader].Params
	leader := f.Labels[f.Leader]
	if !slices.Contains(sweep.ContenderNames(), leader) { // such as yours, which says nothing a day later
		leader += " (" + Changes(f.Best, "") + ")"
	}
	f.Subject = fmt.Sprintf("race, %s against %s", leader, f.Labels[0])
	if others := slices.Delete(slices.Clone(f.Labels), f.Leader, f.Leader+1)[1:]; len(others) > 0 {
		f.Subject += ", ahead of " + strings.Join(others, " and ")
	}
	return f
}

// KeepPlace notes the settings, the pin and the method with which the user has left a problem.
func (s *Store) KeepPlace(q Question) {
	families := q.Families
	q.Kind, q.Families = Place, "" // its topic is the one problem
	f := New(q)
	f.ID, f.Families = string(Place), families
	f.Plan = sweep.Plan{Cases: []sweep.Case{{Family: q.Name, N: q.N}}, Instances: 1}
	f.setPair("baseline", q.Baseline, "settings", q.Settings)
	s.keep(f)
}

func (f *Finding) setPair(first string, a search.Params, second string, b search.Params) {
	f.Labels, f.Leader = []string{first, second}, 1
	f.Plan.Contenders = []sweep.Contender{{Name: first, Params: a}, {Name: second, Params: b}}
}

// lead judges the best of the other contenders against the reference. As the best of several, it is
// promising at most.
func (k *keeper) lead(f *Finding, races [][]*sweep.Run) {
	var best tune.Verdict
	var worse []string
	gain := func(v tune.Verdict) float64 {
		return v.Difference.Mean * float64(cmp.Or(v.Measure.Better, sweep.Higher))
	}
	contenders := f.Plan.Contenders
	for i, c := range contenders {
		var pairs [][]*sweep.Run
		for _, race := range races {
			pairs = append(pairs, []*sweep.Run{race[f.Reference], race[i]})
		}
		v, _ := tune.Comparison{ // one that lacks the measure has no pairs
			Trials: k.trials(f.Question), Baseline: contenders[f.Reference].Params, Settings: c.Params, Confirm: true,
		}.Of(pairs)
		if i != f.Reference && (best.Races == nil || v.Races != nil && gain(v) > gain(best)) {
			best, f.Leader = v, i
		}
		if v.Outcome == tune.Worse {
			worse = append(worse, f.Labels[i])
		}
	}
	f.Searches = len(races) * len(contenders)
	if f.fill(best, races); worse != nil && len(contenders) > 2 {
		f.Result += fmt.Sprintf("; worse than %s: %s", f.Labels[f.Reference], strings.Join(worse, ", "))
	}
}

// fill takes the claim from a verdict, and the numbers from the races behind it.
func (f *Finding) fill(v tune.Verdict, races [][]*sweep.Run) {
	f.Result, f.Outcome, f.Truth = v.Finding(), v.Outcome, v.Truth
	kinds := max(len(f.Plan.Cases), 1)
	f.Plan.Instances = max((len(races)+kinds-1)/kinds, 1)
	for _, race := range races {
		f.Seeds = append(f.Seeds, race[0].Seed)
		f.Approximate = f.Approximate || slices.ContainsFunc(race, func(r *sweep.Run) bool { return r.Approximate })
	}
	if races != nil {
		f.Columns = []Column{f.column(v.Measure, races)}
	}
	if v.Companion != nil {
		f.Also, f.Columns = v.Companion.Finding(), append(f.Columns, f.column(v.Companion.Measure, races))
	}
}

func (f *Finding) column(m sweep.Measure, races [][]*sweep.Run) Column {
	c := Column{m.Key, make([][]float64, len(f.Labels)), make([][]float64, len(f.Labels))}
	for _, race := range races {
		for i, run := range race {
			if value, ok := m.Of(run); ok {
				c.Values[i] = append(c.Values[i], value)
			}
			if difference, ok := m.Difference(run, race[f.Reference]); ok && i != f.Reference {
				c.Differences[i] = append(c.Differences[i], difference)
			}
		}
	}
	return c
}
