package audit

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/search"
)

// A step gives one name its value in a row.
//
// Its text is in the notation of [search.Stages]. A name means that row's value if an earlier step has given
// it, and otherwise, or with _before after it, the value that the last circuit left.
type step struct {
	stage, name string
	text        string // empty if the value can only be read from the trace
	rule        string // the key of the user's rule, if the text is one
	decided     bool   // it is no part of a step without the controller
	folded      bool   // the text gives an angle, and the trace has its sin²

	// law, in place of a text, gives the chances of a value below the trace's, and of one up to it.
	law func(value float64) (below, upTo float64)
}

// The draws that texts name. Each is a normal or a uniform one, unless the trace has its value.
var draws = map[string]bool{
	"Z_t": true, "Z_u1": true, "Z_u2": true, "Z_v1": true, "Z_v2": true, "Z_w": true, "Z_s": true,
	"R": false, jitterDraw: false, "draw": false,
}

// angles are the names of the stages for the angle, in 0–90°, whose sin² is some value.
var angles = map[string]string{"a_kept": "t_kept", "a_w": "w_kept", "a_before": "t_retained_before"}

func isCondition(name string) bool {
	name = strings.TrimPrefix(strings.TrimSuffix(strings.TrimSuffix(name, "_before"), "_after"), "paper_")
	return fieldKinds[name] == false || name == "wild" || name == "timid" || name == "any_accepted"
}

var names = regexp.MustCompile(`\b[A-Za-z_]\w*`)

// renamed replaces whole names in a text, given as old and new in turn.
func renamed(text string, pairs ...string) string {
	return names.ReplaceAllStringFunc(text, func(name string) string {
		for i := 0; i < len(pairs); i += 2 {
			if pairs[i] == name {
				return pairs[i+1]
			}
		}
		return name
	})
}

// A lister writes the steps. Their arithmetic comes from the table of stages. What stands here only
// links those equations, where the table does so in words.
type lister struct {
	p       search.Params
	table   map[string]string
	steps   []step
	stage   string
	decided bool
}

func (l *lister) begin(stage string, decided bool) { l.stage, l.decided = stage, decided }

func (l *lister) add(name, text string) *step {
	l.steps = append(l.steps, step{stage: l.stage, name: name, text: text, decided: l.decided})
	return &l.steps[len(l.steps)-1]
}

// fromTable adds the table's equations for some names. A name that it lacks is read from the trace.
func (l *lister) fromTable(names ...string) {
	for _, name := range names {
		l.add(name, l.table[name])
	}
}

// ruled adds the paper's equation, or the rule that replaces it.
func (l *lister) ruled(name, key, paper string) {
	rule := l.p.Get(key)
	if rule == "" {
		l.add(name, paper)
		return
	}
	own := "paper_" + name
	l.add(own, paper)
	l.add(name, renamed(rule, "paper", own)).rule = key
}

// planned drops the equations of the steps since some earlier one, if a policy has the last word on them.
func (l *lister) planned(from int) {
	for i := from; i < len(l.steps) && l.p.Policy != ""; i++ {
		l.steps[i].text, l.steps[i].law = "", nil
	}
}

var latents = []string{"t", "u1", "u2", "v1", "v2", "w"}

// stepsOf lists the steps of one circuit, for a trace with some columns on a problem of n variables.
func stepsOf(p search.Params, proposer search.Mode, columns []string, n int) []step {
	l := &lister{p: p, table: p.Formulas(proposer)}
	l.beforeTheShots(n)
	l.afterTheShots(slices.Contains(columns, "s_change"))
	return l.steps
}

func (l *lister) beforeTheShots(n int) {
	p := l.p
	l.begin("choose the proposer", false)
	l.fromTable("round", "changed")

	l.begin("choose a seed", false)
	l.fromTable("seed_objective")
	l.add("seed_place", "")
	if l.table["P"] != "" && p.RuleSeed+p.RuleProposer+p.Policy == "" {
		l.steps[len(l.steps)-1].law = seedLaw(p, n)
		l.add("seed_place", "if round == round_before and seed_place_before > 0 "+
			"then min(seed_place, seed_place_before) else seed_place")
	}

	l.begin("try new controls", true)
	from := len(l.steps)
	for _, name := range latents {
		switch {
		case p.FixedDeviations:
			l.add(name, name+"_retained")
		case name == "v2" && p.TieV:
			l.add(name, "v1")
		default:
			before := either(name == "t", "a_before", "a_"+name+"_retained")
			text := renamed(l.table["a_t"], "a_before", before, "step_t", "step_"+name[:1], "Z_t", "Z_"+name)
			l.add(name, text).folded = true
		}
	}
	l.planned(from)

	l.begin("jitter or not", true)
	l.fromTable("jitter_amplitude", "jitter_locked")
	from = len(l.steps)
	if p.Jitter {
		l.ruled("p_jitter", "rule_jitter", l.table["p_jitter"])
	} else {
		l.add("p_jitter", "0")
	}
	l.planned(from)
	l.fromTable(jitterDraw, "jittered")

	l.begin("set the angles", true)
	const progress = "min((circuit − 1)/max(budget − 1, 1), 1)"
	from = len(l.steps)
	l.ruled("factor", "rule_gamma", either(p.AnnealGamma, "gamma_start·(gamma_end/gamma_start)^"+progress, "1"))
	l.planned(from)
	l.fromTable("C", "g")
	l.add("gamma1", l.table["γ₁"])
	l.add("gamma2", l.table["γ₂"])

	l.begin("accept or reject", true) // a rule may name it before then
	l.add("kt", either(p.AnnealKT, "kt_start·(kt_end/kt_start)^"+progress, "kt"))
}

func (l *lister) afterTheShots(hasSChange bool) {
	p := l.p
	l.begin("measure", false)
	l.fromTable("n_seed", "n_unique")
	l.add("n_seed", "min(n_seed, shots)")
	l.add("n_unique", "min(n_unique, shots + 1 − max(n_seed, 1))")

	l.begin("update the frontier", false)
	l.fromTable("joined", "contracted", "improved", "best", "worst")
	l.add("contracted", "contracted and joined > 0")
	l.add("since_contracted", "if contracted then 0 else since_contracted + 1")
	l.decided = true
	l.add("f_jit", "if jittered then "+renamed(l.table["f"], "f_before", "f_jit")+" else f_jit")
	l.add("f_0", "if jittered then f_0 else "+renamed(l.table["f"], "f_before", "f_0"))

	l.begin("score", true)
	l.fromTable("x", "y", "e_seed", "e_unique")
	l.ruled("e_qip", "rule_energy", l.table["e_qip"])
	l.add("e_retained", "if accepted_before then e_qip_before else e_retained")
	l.fromTable("delta_e")

	l.begin("qualify", true)
	l.ruled("qualified", "rule_qualify", l.table["qualified"])
	l.add("too_narrow", either(p.RuleQualify == "", "not qualified and n_unique < unique_low", ""))
	l.add("too_broad", "not qualified and not too_narrow")
	l.fromTable("f_qip", "alarm")

	l.begin("accept or reject", true)
	l.ruled("p_accept", "rule_accept", "if any_accepted then "+l.table["p_accept"]+" else 1")
	l.add("draw", "R")
	l.fromTable("accepted")
	l.add("any_accepted", "any_accepted or accepted")
	l.add("accepted_at", "if accepted then circuit else accepted_at")
	l.add("since_accepted", "circuit − accepted_at")

	l.begin("adapt the step", true)
	change := strings.TrimPrefix(l.table["s_free"], "s_before + ")
	if p.RuleStep != "" {
		l.ruled("s_free", "rule_step", l.table["s_free"])
		l.add("s_change", "s_free − s_before")
		l.fromTable("s")
	} else {
		l.add("s_change", change)
		l.add("s", renamed(l.table["s"], "s_free", "s_before + "+either(hasSChange, "s_change", change)))
	}
	l.add("s_at_min", "s ≤ s_min")
	l.add("s_at_max", "s ≥ s_max")

	l.begin("correct", true)
	kept := func(name string) string { return "if accepted then " + name + " else " + name + "_retained" }
	corrected := latents[1:5]
	if p.FixedDeviations {
		corrected = latents
	} else {
		l.add("t_kept", kept("t"))
		l.add("w_kept", kept("w"))
		l.fromTable("wild", "timid", "a_next")
		l.ruled("t_retained", "rule_t", l.table["t_retained"])
		l.fromTable("w_retained")
		l.add("corrected", either(p.RuleT == "", "wild or timid or w_kept < w_floor", ""))
	}
	for _, name := range corrected {
		l.add(name+"_retained", kept(name))
	}
}

// seedLaw is that of one draw from a frontier.
func seedLaw(p search.Params, n int) func(place float64) (below, upTo float64) {
	size := p.FrontierSize()
	if 0 < n && n < 30 {
		size = min(size, 1<<n)
	}
	sums := []float64{0}
	for _, weight := range p.SeedWeights(size) {
		sums = append(sums, sums[len(sums)-1]+weight)
	}
	return func(place float64) (below, upTo float64) {
		at := func(i float64) float64 { return math.Min(sums[int(min(max(i, 0), float64(size)))], 1) }
		return at(place - 1), at(place)
	}
}

// constantsOf returns the names that keep their value under some parameters. Angles are in degrees.
func constantsOf(p search.Params, n int) map[string]float64 {
	w := p.Window(p.Shots)
	constants := map[string]float64{
		"seed_low": float64(w.SeedMin), "seed_high": float64(w.SeedMax),
		"unique_low": float64(w.UniqueMin), "unique_high": float64(w.UniqueMax),
	}
	for key := range numericParameters {
		n, _ := parseCell(p.Get(key), 0.0, true)
		constants[key] = n.value
	}
	constants["n"], constants["budget"], constants["rounds"] = math.NaN(), math.NaN(), math.NaN()
	if n > 0 {
		constants["n"] = float64(n)
	}
	if n > 0 || p.Rounds > 0 {
		constants["budget"], constants["rounds"] = float64(p.Budget(n)), float64(p.Budget(n)/p.SeedsPerRound)
	}
	return constants
}

// numericParameters says of each whether it is an angle.
var numericParameters = func() map[string]bool {
	all := map[string]bool{}
	for _, d := range search.Parameters() {
		if d.Choices == nil && !d.Formula {
			all[d.Key] = d.Unit == "°"
		}
	}
	return all
}()
