package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
)

// A Report pools the runs of one or more sweeps. It depends only on which runs
// there are, never on where or when they were done.
type Report struct {
	Contenders []Contender `json:"contenders"`
	Jittered   []string    `json:"jittered,omitempty"` // the contenders with jitter in a fixed-seed study
	Baseline   string      `json:"baseline"`
	Planned    int         `json:"planned"`
	Finished   int         `json:"finished"`
	Missing    []ID        `json:"missing"`

	BySize   Pooling `json:"by_size"` // all families together
	ByFamily Pooling `json:"by_family"`
	Scans    []Scan  `json:"scans,omitempty"`

	Runs  []*Run `json:"-"`
	Plans []Plan `json:"-"` // of each folder
}

// A Pooling is one way to group the runs, in order of family, size, seed rank
// and contender.
type Pooling struct {
	Summaries   []Summary    `json:"summaries"`
	Differences []Difference `json:"differences"`
}

// Load reads the sweeps in some folders as one. A run that several have counts
// once. Differences are taken from the baseline contender; "" means quantum if
// there is one, or a scan's default value, or else the first.
func Load(ctx context.Context, dirs []string, baseline string) (*Report, error) {
	l := loader{report: &Report{Missing: []ID{}}, runs: map[ID]*Run{}, jittered: map[string]bool{}}
	for _, dir := range dirs {
		if err := l.read(ctx, dir); err != nil {
			return nil, err
		}
	}
	r := l.report
	if err := r.chooseBaseline(baseline); err != nil {
		return nil, err
	}
	slices.SortFunc(l.ids, l.compare)
	for _, id := range l.ids {
		if run := l.runs[id]; run != nil {
			r.Runs = append(r.Runs, run)
		} else {
			r.Missing = append(r.Missing, id)
		}
	}
	r.Planned, r.Finished = len(l.ids), len(r.Runs)
	if err := r.rescore(ctx); err != nil {
		return nil, err
	}
	r.BySize, r.ByFamily = l.pool(false), l.pool(true)
	r.Scans = r.scans()
	return r, nil
}

type loader struct {
	report   *Report
	families []string // in order of appearance, as are the contenders
	names    []string
	samples  int
	jittered map[string]bool // for each contender of a fixed-seed study
	ids      []ID
	runs     map[ID]*Run // nil for a missing run
}

func (l *loader) read(ctx context.Context, dir string) error {
	f, plan, err := openFolder(dir)
	if err != nil {
		return err
	}
	if err := l.admit(plan); err != nil {
		return fmt.Errorf("%s cannot be reported with the folders before it: %w; report it alone", dir, err)
	}
	l.report.Plans = append(l.report.Plans, plan)
	for _, id := range plan.ids() {
		run, err := f.read(id)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if run != nil { // some files leave a truncated run unmarked
			run.Approximate = plan.contender(id.Contender).Params.Approximate(run.Engine)
		}
		earlier, planned := l.runs[id]
		if !planned {
			l.ids = append(l.ids, id)
		}
		if earlier == nil || run != nil && run.detail() > earlier.detail() {
			l.runs[id] = run
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// detail orders the copies of one run by how much they hold.
func (r *Run) detail() int {
	return 4*one(r.counts.Density != nil) + 2*one(r.dyadicRule() == ByLevel) + one(r.counts.Pace != nil)
}

// admit refuses a plan that gives a name another meaning.
func (l *loader) admit(plan Plan) error {
	if l.samples = cmp.Or(l.samples, plan.Samples); plan.Samples != 0 && plan.Samples != l.samples {
		return errors.New(valueMismatch("the number of samples", plan.Samples, l.samples))
	}
	for _, c := range plan.Contenders {
		i := slices.Index(l.names, c.Name)
		if i < 0 {
			l.names, l.report.Contenders = append(l.names, c.Name), append(l.report.Contenders, c)
		} else if d := c.mismatch(l.report.Contenders[i]); d != "" {
			return errors.New(d)
		}
	}
	if err := l.admitJitter(plan); err != nil {
		return err
	}
	for _, c := range plan.Cases {
		if earlier, known := l.report.planOf(c); known && !sameProblem(earlier.Problem, plan.Problem) {
			return fmt.Errorf("its %s is another problem", c.Family)
		}
		if !slices.Contains(l.families, c.Family) {
			l.families = append(l.families, c.Family)
		}
	}
	return nil
}

func (l *loader) admitJitter(plan Plan) error {
	if len(plan.SeedRanks) == 0 {
		return nil
	}
	for _, c := range plan.Contenders {
		jitter := plan.setup(c.Name).Jitter
		earlier, known := l.jittered[c.Name]
		if known && earlier != jitter {
			return errors.New(valueMismatch("jitter of contender "+c.Name, jitter, earlier))
		}
		if jitter && !known {
			l.report.Jittered = append(l.report.Jittered, c.Name)
		}
		l.jittered[c.Name] = jitter
	}
	return nil
}

func (r *Report) chooseBaseline(name string) error {
	names := Plan{Contenders: r.Contenders}.contenderNames()
	switch {
	case len(names) == 0:
		return errors.New("a report needs at least one folder")
	case slices.Contains(names, cmp.Or(name, "quantum")):
		r.Baseline = cmp.Or(name, "quantum")
	case name == "":
		r.Baseline = names[max(slices.IndexFunc(r.Contenders, Contender.atDefault), 0)]
	default:
		return fmt.Errorf("the baseline %q is not a contender; choose from %s", name, strings.Join(names, ", "))
	}
	return nil
}

func (l *loader) compare(a, b ID) int {
	return cmp.Or(
		cmp.Compare(slices.Index(l.families, a.Family), slices.Index(l.families, b.Family)),
		cmp.Compare(a.N, b.N),
		cmp.Compare(a.SeedRank, b.SeedRank),
		cmp.Compare(slices.Index(l.names, a.Contender), slices.Index(l.names, b.Contender)),
		cmp.Compare(a.Instance, b.Instance),
		cmp.Compare(a.Seed, b.Seed),
	)
}

func (r *Report) planOf(c Case) (plan Plan, ok bool) {
	for _, plan := range r.Plans {
		if slices.Contains(plan.Cases, c) {
			return plan, true
		}
	}
	return plan, false
}

// rescore gives the best-known runs on each problem one list.
func (r *Report) rescore(ctx context.Context) error {
	byProblem := map[ID][]*Run{}
	for _, run := range r.Runs {
		id := ID{Case: run.Case, Instance: run.Instance}
		if plan, _ := r.planOf(run.Case); plan.Problem != nil {
			id.Instance = 1
		}
		if run.Truth != analysis.Exact {
			byProblem[id] = append(byProblem[id], run)
		}
	}
	for id, runs := range byProblem {
		plan, _ := r.planOf(id.Case)
		problem, err := plan.problemOf(id)
		if err == nil {
			err = rescore(problem, runs)
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return fmt.Errorf("%s: %w", id, err)
		}
	}
	return nil
}

func (l *loader) pool(byFamily bool) Pooling {
	var keys []ID
	groups := map[ID][]*Run{}
	for _, r := range l.report.Runs {
		key := ID{Case: Case{N: r.N}, SeedRank: r.SeedRank, Contender: r.Contender}
		if byFamily {
			key.Family = r.Family
		}
		if groups[key] == nil {
			keys = append(keys, key)
		}
		groups[key] = append(groups[key], r)
	}
	slices.SortFunc(keys, l.compare)

	p := Pooling{[]Summary{}, []Difference{}}
	for _, key := range keys {
		s := Summarize(groups[key])
		s.Family = key.Family
		p.Summaries = append(p.Summaries, s)
		baseline := key
		baseline.Contender = l.report.Baseline
		if d := Compare(groups[key], groups[baseline]); key != baseline && d.Pairs > 0 {
			d.Family = key.Family
			p.Differences = append(p.Differences, d)
		}
	}
	return p
}

// FindsLittle reports whether, at some size, no contender finds a tenth of the top 100. The gaps then tell
// them apart, where coverages and hit rates do not.
func (r *Report) FindsLittle() bool {
	most := map[int]float64{}
	for _, s := range r.BySize.Summaries {
		if s.SeedRank == 0 {
			most[s.N] = max(most[s.N], s.Measures["top100_coverage"].Mean)
		}
	}
	return slices.ContainsFunc(slices.Collect(maps.Values(most)), func(coverage float64) bool { return coverage < 0.1 })
}
