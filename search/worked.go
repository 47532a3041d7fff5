package search

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Line is part of a stage's arithmetic, with the numbers of one circuit.
type Line struct {
	Label    string
	Wordings []string // the same statement, the longest first
	Result   string   // if not empty, it ends any of them
	Tone     Tone     // of Result
}

// A Tone says what kind of news a result is.
type Tone int

// The tones.
const (
	Neutral Tone = iota
	Good
	Bad
	Notable
)

// Worked sets out what the stage did in a row. A rule stands in the paper's place. It returns
// nothing for a stage that the step lacks, or of which the record keeps no number.
func (s Stage) Worked(row Row) []Line {
	if s.worked == nil || !row.complete() || row.Problem == nil {
		return nil
	}
	return s.worked(row)
}

func line(label string, wordings ...string) Line { return Line{Label: label, Wordings: wordings} }

// then adds to every wording.
func (l Line) then(text string) Line {
	l.Wordings = slices.Clone(l.Wordings)
	for i := range l.Wordings {
		l.Wordings[i] += text
	}
	return l
}

func (l Line) ending(tone Tone, result string) Line { l.Tone, l.Result = tone, result; return l }

func (l Line) judged(good bool, yes, no string) Line {
	return l.then(": ").ending(either(good, Good, Bad), either(good, yes, no))
}

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// decimal writes a number with a true minus sign, which a zero does not get. A rule can give
// one with too many digits for a line, and that gets an exponent.
func decimal(format string, x float64) string {
	if math.Abs(x) >= 1e12 {
		format = either(strings.Contains(format, "+"), "%+.4g", "%.4g")
	}
	text := fmt.Sprintf(format, x)
	if !strings.ContainsAny(text, "123456789") {
		text = fmt.Sprintf(format, math.Abs(x))
	}
	return strings.Replace(text, "-", "−", 1)
}

// byRule returns the line of a rule that gave a value in a row, if one did.
func (r Row) byRule(label, key, text, value string) (Line, bool) {
	applied := text != "" && (r.Decision == nil || !slices.Contains(r.Decision.SkippedRules, key))
	return line(label, key+" = "+text+" → "+value, "rule "+text+" → "+value, key+" → "+value), applied
}

// withDecision gives a stage nothing to show in a step without the controller.
func withDecision(work func(Row, *Decision) []Line) func(Row) []Line {
	return func(r Row) []Line {
		if r.Decision == nil {
			return nil
		}
		return work(r, r.Decision)
	}
}

func workProposer(r Row) (lines []Line) {
	if r.Params.Policy != "" {
		lines = append(lines, line("policy", r.Params.Policy+" has the last word before the shots", r.Params.Policy))
	}
	if l, ok := r.byRule("proposer", "rule_proposer", r.Params.RuleProposer, string(r.Proposer)); ok {
		lines = append(lines, l)
	}
	if d := r.Decision; d != nil && d.SkippedRules != nil {
		lines = append(lines, line("skipped", "the paper's stood in for ", "").ending(Notable,
			strings.Join(d.SkippedRules, " ")))
	}
	return lines
}

func workSeed(r Row) []Line {
	place := either(r.Seed.Place > 0, fmt.Sprintf("frontier place %d", r.Seed.Place), "held fixed")
	objective := r.Problem.Value(r.Seed.Bits)
	text := place + ", objective " + decimal(either(math.Abs(objective) < 1e4, "%.6g", "%.10g"), objective)
	lines := []Line{line("seed", text+"  "+r.Problem.WithoutSlack(r.Seed.Bits).String(), text)}
	scored := r.Seed.Place > 0 && r.Proposer.proposer().seed == nil
	if l, ok := r.byRule("", "rule_seed", r.Params.RuleSeed, "this member"); ok && scored {
		lines = append(lines, l)
	}
	return lines
}

func controlsLine(label string, l Latents) Line {
	var text strings.Builder
	for _, control := range controls(l) {
		fmt.Fprintf(&text, "%.3f  ", control)
	}
	return line(label, strings.TrimSpace(text.String()))
}

func controlNames() Line {
	var names strings.Builder
	for _, name := range latentNames {
		fmt.Fprintf(&names, "%5s  ", name)
	}
	return line("", strings.TrimRight(names.String(), " "))
}

var workTrial = withDecision(func(r Row, d *Decision) []Line {
	return []Line{controlNames(), controlsLine("before", r.Before.Controller.Retained), controlsLine("trial", d.Trial)}
})

var workJitter = withDecision(func(r Row, d *Decision) []Line {
	p, j, before := r.Params, d.Jitter, r.Before.Controller
	chance := fmt.Sprintf("%.2f %s draw %.2f: %s", j.Probability, either(j.Probability > j.Draw, ">", "≤"), j.Draw,
		either(j.Used, "yes", "no"))
	amplitude := either(j.Used, fmt.Sprintf(", A = %.2g", j.Amplitude), "")
	ruled, byRule := r.byRule("jitter", "rule_jitter", p.RuleJitter, chance+amplitude)
	switch {
	case p.Policy != "" && j.Probability != before.jitterChance(p):
		return []Line{line("jitter", "chosen "+chance+amplitude)}
	case !p.Jitter:
		return []Line{line("jitter", "no: it is switched off")}
	case byRule:
		return []Line{ruled}
	case j.LockedOut:
		// Rounding down keeps a rate just under the floor from being written as equal to it.
		rates := fmt.Sprintf("locked out: f_jit %.3f, f_0 %.3f",
			math.Floor(before.RateJit*1000)/1000, math.Floor(before.RatePlain*1000)/1000)
		floor := fmt.Sprintf(" %.3g", p.JitterFloor)
		return []Line{line("jitter", rates+" both under"+floor, rates+" <"+floor)}
	}
	odds := fmt.Sprintf("%.2f/(%.2f+%.2f) = %s", before.RateJit, before.RateJit, before.RatePlain, chance)
	full := odds + amplitude
	return []Line{line("jitter", "f_jit/(f_jit+f_0) = "+full, full, strings.ReplaceAll(full, " = ", "="), odds)}
})

var workAngles = withDecision(func(r Row, d *Decision) (lines []Line) {
	if l, ok := r.byRule("γ factor", "rule_gamma", r.Params.RuleGamma, fmt.Sprintf("%.3g", d.GammaFactor)); ok {
		lines = append(lines, l)
	}
	degrees := func(radians float64) string { return decimal("%.2f°", float64(inDegrees(radians))) }
	for layer, k := range d.Scales {
		text := fmt.Sprintf("A %5s  B %6s  σ %6s  γ %6s", degrees(k.A), degrees(k.B), degrees(k.Sigma),
			degrees(k.Gamma))
		lines = append(lines, line(fmt.Sprint("layer ", layer+1), fmt.Sprintf("%s = %.4f rad", text, k.Gamma), text))
	}
	return lines
})

func workShots(r Row) []Line {
	o := r.Outcome
	proposals := fmt.Sprint(o.Shots, either(o.Shots == 1, " proposal", " proposals"))
	return []Line{line("shots", fmt.Sprintf("%s: n_seed %d, n_unique %d", proposals, o.NSeed, o.NUnique))}
}

func workFrontier(r Row) []Line {
	l := line("frontier", fmt.Sprintf("%d joined, %s", r.Joined, either(r.Contracted, "contracted", "no contraction")))
	switch d, before := r.Decision, r.Before.Controller; {
	case d == nil:
	case d.Jitter.Used:
		l = l.then(fmt.Sprintf(": f_jit %.3f → %.3f", before.RateJit, d.Next.RateJit))
	default:
		l = l.then(fmt.Sprintf(": f_0 %.3f → %.3f", before.RatePlain, d.Next.RatePlain))
	}
	return []Line{l}
}

var workScore = withDecision(func(r Row, d *Decision) []Line {
	e, v, total := d.Energy, d.Verdict, decimal("%.2f", d.Energy.Total())
	unique := fmt.Sprintf("%.2f × well %.2f + penalty %.2f = %.2f", e.Boost, e.UniqueWell, e.UniquePenalty, e.Unique())
	lines := []Line{
		line("E_DS", fmt.Sprintf("well %.2f + penalty %.2f = %.2f", e.SeedWell, e.SeedPenalty, e.Seed())),
		line("E_NU", "boost "+unique, unique,
			fmt.Sprintf("%.2f × well %.1f + penalty %.0f = %.1f", e.Boost, e.UniqueWell, e.UniquePenalty, e.Unique())),
	}
	if l, ok := r.byRule("E_QIP", "rule_energy", r.Params.RuleEnergy, total); ok {
		lines = []Line{l}
	}
	if v.First {
		return append(lines, line("ΔE", "none: E_QIP "+total+" is the first score"))
	}
	difference := func(from string) string {
		return fmt.Sprintf("E_QIP %s − %s (%s%d) = %s",
			total, decimal("%.2f", v.RetainedEnergy), from, r.Before.Controller.AcceptedAt, decimal("%+.2f", v.Delta))
	}
	return append(lines, line("ΔE", difference("retained from circuit "), difference("from #"), difference("#")))
})

var workQualify = withDecision(func(r Row, d *Decision) []Line {
	p, o, w := r.Params, r.Outcome, r.Params.Window(r.Outcome.Shots)
	window := fmt.Sprintf("in %d–%d", w.UniqueMin, w.UniqueMax)
	if o.NUnique < w.UniqueMin {
		window = fmt.Sprint("< ", w.UniqueMin)
	} else if o.NUnique > w.UniqueMax {
		window = fmt.Sprint("> ", w.UniqueMax)
	}
	seed := fmt.Sprintf("%d %s %d", o.NSeed, either(o.NSeed >= w.SeedMin, "≥", "<"), w.SeedMin)
	unique := fmt.Sprint(o.NUnique, " ", window)
	l, ruled := r.byRule("window", "rule_qualify", p.RuleQualify, fmt.Sprint(d.Qualified))
	if !ruled {
		l = line("window", "n_seed "+seed+", n_unique "+unique, seed+", "+unique)
	}
	l = l.judged(d.Qualified, "qualified", either(r.TooNarrow(), "too narrow", "too broad"))
	rate := fmt.Sprintf("%.3g × %.3f + %.3g × %v = %.3f",
		p.RateMemory, r.Before.Controller.Rate, 1-p.RateMemory, indicator(d.Qualified), d.Next.Rate)
	return []Line{l, line("f_QIP", rate+fmt.Sprintf(", target %.3g", p.Target), rate)}
})

var workVerdict = withDecision(func(r Row, d *Decision) []Line {
	v := d.Verdict
	draw := fmt.Sprintf(" %s draw %.3f", either(v.Probability > v.Draw, ">", "≤"), v.Draw)
	l, ruled := r.byRule("verdict", "rule_accept", r.Params.RuleAccept, fmt.Sprintf("%.3g", v.Probability)+draw)
	switch {
	case ruled:
	case v.First:
		return []Line{line("verdict", "the first trial is always ").ending(Good, "accepted")}
	default:
		chance := either(v.Delta <= 0, "ΔE ≤ 0, so p = 1", fmt.Sprintf("exp(−ΔE/%.4g) = %.3f", v.KT, v.Probability))
		l = line("verdict", chance, fmt.Sprintf("p = %.3f", v.Probability)).then(draw)
	}
	return []Line{l.judged(v.Accepted, "accepted", "rejected")}
})

var workStep = withDecision(func(r Row, d *Decision) []Line {
	p, from := r.Params, r.Before.Controller.S
	free := decimal("%.3f", from+d.SChange)
	l, ruled := r.byRule("S", "rule_step", p.RuleStep, free)
	if !ruled {
		l = line("S", fmt.Sprintf("%.3f %s %.4f", from, either(d.SChange < 0, "−", "+"), math.Abs(d.SChange)))
		if d.SChange != 0 {
			// The record keeps the update, so the gain with its log-normal noise is what remains of it.
			gain := d.SChange / (d.Next.Rate - p.Target)
			l = line("S", fmt.Sprintf("%.3f + (%.3f − %.3g) × %.4f", from, d.Next.Rate, p.Target, gain), l.Wordings[0])
		}
		l = l.then(" = " + free)
	}
	const rounding = 1e-12 // of a rule's S, which the record keeps as a change
	if math.Abs(from+d.SChange-d.Next.S) > rounding {
		l = l.ending(Notable, fmt.Sprintf(", clamped to %.3g", d.Next.S))
	}
	return []Line{l}
})

// workCorrect also shows a controller that waits out a step in which it takes no part.
func workCorrect(r Row) (lines []Line) {
	p, d, c := r.Params, r.Decision, r.After.Controller
	switch {
	case d == nil && c.AcceptedAt == 0:
		return nil
	case d == nil:
		rates := fmt.Sprintf("f_QIP %.3f  S %.3f  f_jit %.2f  f_0 %.2f", c.Rate, c.S, c.RateJit, c.RatePlain)
		return []Line{controlNames(), controlsLine("retained", c.Retained), line("waiting", rates)}
	}
	l, ruled := r.byRule("t", "rule_t", p.RuleT, fmt.Sprintf("%.3f", sinSquared(d.Next.Retained.T)))
	if ruled && !p.FixedDeviations {
		lines = append(lines, l)
	}
	for _, c := range d.Corrections {
		name, why := "t", fmt.Sprintf("f_QIP < %.3g, too %s", p.AlarmLevel(),
			either(c.Kind == ContractT, "broad", "narrow"))
		if c.Kind == RestoreW {
			name, why = "w", fmt.Sprintf("w was under %.3g", p.WFloor)
		}
		move := fmt.Sprintf("%s %.3f → %.3f: ", name, sinSquared(c.From), sinSquared(c.To))
		lines = append(lines, line("correct", move).ending(Notable, why))
	}
	switch {
	case lines != nil:
	case p.FixedDeviations:
		lines = []Line{line("correct", "none: the latents are frozen")}
	case d.Next.Rate < p.AlarmLevel():
		lines = []Line{line("correct", fmt.Sprintf("none: n_unique is in range, and w ≥ %.3g", p.WFloor))}
	default:
		lines = []Line{line("correct",
			fmt.Sprintf("none: f_QIP ≥ %s and w ≥ %.3g", decimal("%.2f", p.AlarmLevel()), p.WFloor))}
	}
	return append(lines, controlsLine("retained", c.Retained))
}
