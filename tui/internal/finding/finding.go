package finding

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// A Finding is the answer to a question, so far. Its JSON is stored, so a key never changes its meaning.
type Finding struct {
	Question
	ID    string    `json:"id"`
	Topic string    `json:"topic"` // the same for all that are on one problem
	Time  time.Time `json:"time"`

	Subject  string        `json:"subject"`       // such as "tail 0.05 → 0.5"
	Result   string        `json:"result"`        // its measure, difference and outcome
	Also     string        `json:"also,omitzero"` // the same for the companion measure
	Outcome  tune.Outcome  `json:"outcome"`       // of the leader against the reference
	Searches int           `json:"searches"`      // that it has taken
	Done     bool          `json:"done"`          // so asking again would add nothing
	Best     search.Params `json:"best"`          // the leader's settings, at the whole budget

	// The contenders, and two of them by their places.
	Labels    []string `json:"labels"`
	Reference int      `json:"reference"`
	Leader    int      `json:"leader"` // the best of the others

	Seeds       []uint64       `json:"seeds"`   // of each race
	Columns     []Column       `json:"columns"` // the measure, and its companion if it has one
	Truth       analysis.Basis `json:"truth,omitzero"`
	Approximate bool           `json:"approximate,omitzero"`

	Plan   sweep.Plan `json:"-"`
	folder string     // that it was read from
}

// A Column is one measure of every contender.
type Column struct {
	Measure string `json:"measure"`
	// By contender, and then by race. A contender that lacks the measure has none.
	Values      [][]float64 `json:"values"`
	Differences [][]float64 `json:"differences"` // from the reference
}

// title is the key of a measure that this qips does not know.
func (c Column) title() string {
	measure, _ := sweep.FindMeasure(c.Measure)
	return cmp.Or(measure.Title, c.Measure)
}

// New returns the finding, still without runs, that this program gives for a question.
func New(q Question, lineup ...sweep.Contender) Finding {
	f := Finding{Question: q, Topic: q.topic(), Outcome: tune.TooEarly, Best: q.Settings}
	if q.Kind != Race { // whose first instance is the user's own
		q.Source = config.Source{}
	}
	q.Name = ""
	f.ID = digest(f.Topic, q, lineup, sweep.CodeVersion())
	f.Plan = sweep.Plan{Cases: q.cases(), Instances: 1, Seed: q.Seed}
	if f.Plan.Cases == nil {
		f.Plan.Problem, f.Plan.Source = q.Problem, f.Source.OneProblemArgs()
	}
	return f
}

// check makes sure that a finding from a file is safe to show.
func (f Finding) check() error {
	count := len(f.Labels)
	misshapen := func(c Column) bool {
		tooLong := func(values []float64) bool { return len(values) > len(f.Seeds) }
		return len(c.Values) != count || len(c.Differences) != count || slices.ContainsFunc(c.Values, tooLong)
	}
	if f.ID == "" || count != len(f.Plan.Contenders) || min(f.Reference, f.Leader) < 0 ||
		max(f.Reference, f.Leader) >= count || slices.ContainsFunc(f.Columns, misshapen) {
		return errors.New("its parts do not agree")
	}
	return nil
}

// OneInstance reports whether the finding rests on a single instance of a built-in family.
func (f Finding) OneInstance() bool {
	return f.Source.Path == "" && (f.Families == "" || f.Kind == Race && len(f.Seeds) == 1)
}

// Problems names the problem or the families of the finding's topic.
func (f Finding) Problems() string {
	switch {
	case f.Families != "":
		return "the family " + FamilyName(f.Families, f.N)
	case f.Source.Path == "":
		return fmt.Sprintf("%s, instance %d", f.Name, f.Source.Instance)
	}
	return f.Name
}

// FamilyName names one family or several, with commas between them, at a size.
func FamilyName(families string, n int) string {
	return fmt.Sprintf("%s at n = %d", strings.ReplaceAll(families, ",", ", "), n)
}

// Scope says what the runs are of, since a finding need not hold beyond that.
func (f Finding) Scope() string {
	scope := f.Problems()
	if f.OneInstance() {
		scope = fmt.Sprintf("%s, instance %d only", f.Name, f.Source.Instance)
	}
	return strings.TrimSuffix(scope+", "+f.ShortBudget(), ", ")
}

// Remarks are what a list says of a finding after its subject, such as " (against kt=5; unfinished)".
func (f Finding) Remarks() string {
	var remarks []string
	if f.Kind == Verdict && f.Pinned() != nil {
		remarks = append(remarks, "against "+Changes(f.Baseline, ""))
	} else if f.Kind != Verdict && f.Settings != Baseline(nil, f.Settings) {
		remarks = append(remarks, "from "+Changes(f.Settings, ""))
	}
	if f.Families != "" && f.OneInstance() {
		remarks = append(remarks, fmt.Sprintf("instance %d only", f.Source.Instance))
	}
	if short := f.ShortBudget(); short != "" {
		remarks = append(remarks, short)
	}
	if f.Seed != 1 && (f.Kind == Verdict || f.Kind == Race) {
		remarks = append(remarks, fmt.Sprint("random seed ", f.Seed))
	}
	if !f.Done {
		remarks = append(remarks, "unfinished")
	}
	if remarks == nil {
		return ""
	}
	return " (" + strings.Join(remarks, "; ") + ")"
}

// Claim is the finding in one line.
func (f Finding) Claim() string { return f.Subject + ": " + f.Result }

// Difference is the leader's from the reference, in the measure.
func (f Finding) Difference() sweep.Stat {
	if len(f.Columns) == 0 {
		return sweep.Stat{}
	}
	return sweep.MeanOf(f.Columns[0].Differences[f.Leader])
}

// bestFirst orders findings by how sure their gain is, and then by its size. Gains in different measures cannot be
// compared, so those of each measure stay together.
func bestFirst(a, b Finding) int {
	order := []tune.Outcome{
		tune.Better, tune.Promising, tune.NoDifference, tune.Higher, tune.Lower, tune.Worse, tune.TooEarly,
	}
	gain := func(f Finding) float64 {
		measure, _ := sweep.FindMeasure(f.Measure)
		return f.Difference().Mean * float64(measure.Better)
	}
	return cmp.Or(
		slices.Index(order, a.Outcome)-slices.Index(order, b.Outcome),
		cmp.Compare(a.Measure, b.Measure), cmp.Compare(gain(b), gain(a)), b.Time.Compare(a.Time),
	)
}

// Command repeats the finding, or carries it on.
func (f Finding) Command() string {
	switch f.Kind {
	case Scan, Race:
		return config.SweepCommand(f.Plan, f.ID)
	case Tuning:
		return config.Join(append(f.tuneArgs(), "--out", "tuned-"+f.ID+".toml"))
	}
	return config.Join(f.verdictArgs())
}

func (q Question) verdictArgs() []string {
	words := slices.Concat([]string{"qips", "verdict"}, q.Source.Args())
	if q.Families != "" {
		words = append(words, "--whole-family")
	}
	words = append(words, config.ParamArgs(q.Settings, config.Defaults().Params)...)
	if pinned := q.Pinned(); pinned != nil {
		changes := pinned.ChangesFrom(config.Defaults().Params)
		if changes == nil { // the paper's settings, but not on the same engine
			changes = []search.Change{{Key: "engine", To: string(pinned.Engine)}}
		}
		for _, c := range changes {
			words = append(words, "--baseline-set", c.Key+"="+c.To)
		}
	}
	if q.Count > 0 {
		words = append(words, "--pairs", strconv.Itoa(q.Count))
	}
	return append(words, q.methodArgs()...)
}

func (q Question) tuneArgs() []string {
	problem := q.Source.OneProblemArgs()
	if q.Families != "" {
		problem = []string{"--family", q.Families, "-n", strconv.Itoa(q.N)}
	}
	return slices.Concat([]string{"qips", "tune"}, problem, config.ParamArgs(q.Settings, search.Defaults()),
		[]string{"--runs", strconv.Itoa(q.Count)}, q.methodArgs())
}

func (q Question) methodArgs() []string {
	return []string{
		"--measure", q.Measure, "--budget", strconv.FormatFloat(q.Share, 'g', -1, 64),
		"--seed", strconv.FormatUint(q.Seed, 10),
	}
}
