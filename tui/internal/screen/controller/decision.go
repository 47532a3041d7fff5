package controller

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func decisionPane() *ui.Pane {
	return &ui.Pane{
		Title: "Decision",
		Shows: "All that the controller did around the circuit under the cursor. It steps from the latents retained before to a trial, which " +
			"sets each layer's angle scales (every angle moves by ±(A + B·R), and each qubit's by a Gaussian of width σ) and its phase γ. " +
			"The shots give n_seed and n_unique, which score E_QIP = E_DS + E_NU. The trial is accepted if a uniform draw is under " +
			"exp(−ΔE/kT). Then f_QIP and S are updated, t or w may be corrected, and the jitter channel that was chosen is credited " +
			"with whether the frontier contracted.",
		Healthy: "n_seed and n_unique near 40, both penalties at zero, E_QIP within a few kT of the retained value, and few corrections.",
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			r := env.Run.Record()
			if r == nil {
				return env.Notice(f, "Nothing has been decided yet. "+env.Keys.Key("step")+" runs one circuit.")
			}
			return ui.Content{
				Value: fmt.Sprint("circuit ", r.Circuit, env.Dot(), "round ", r.Round, env.Dot(), r.Proposer.Label()),
				Body:  sheet{rowOf(env, r), env, f.Width}.text(f.Height),
				Note:  ui.Join(f.Width-2, env.Dot(), eventsOf(env).at(env, r)...),
			}
		},
	}
}

// A sheet sets out one record's arithmetic, a labelled line for each part.
type sheet struct {
	field.Row
	env   *ui.Env
	width int
}

const labelWidth = 9

// text puts a blank line between sections if the height allows.
func (s sheet) text(height int) string {
	var sections [][]string
	if s.Decision == nil {
		sections = s.uncontrolled()
	} else {
		sections = [][]string{{s.seed()}, s.latents(), s.scales(), s.scoring(), s.verdict(), s.feedback(), s.jitter()}
	}
	gap := choose(len(slices.Concat(sections...))+len(sections)-1 <= height, "\n\n", "\n")
	parts := make([]string, len(sections))
	for i, section := range sections {
		parts[i] = strings.Join(section, "\n")
	}
	return strings.Join(parts, gap)
}

// line labels the first of the wordings that fits.
func (s sheet) line(label string, wordings ...string) string {
	return s.env.Muted(ui.Pad(label, labelWidth)) + ui.Fitting(s.width-labelWidth, wordings...)
}

func (s sheet) seed() string {
	place := choose(s.Seed.Place > 0, fmt.Sprintf("frontier place %d", s.Seed.Place), "held fixed")
	text := place + ", objective " + ui.Objective(s.Problem.Value(s.Seed.Bits))
	return s.line("seed", text+"  "+s.env.Paint(themes.Seed, s.Problem.WithoutSlack(s.Seed.Bits).String()), text)
}

func (s sheet) uncontrolled() [][]string {
	c, o := s.After.Controller, s.Outcome
	why := fmt.Sprintf("The controller takes no part in a %s step: there are no latents, pseudo-energy or verdict.",
		s.Proposer.Label())
	sections := [][]string{{
		s.seed(),
		s.line("shots", fmt.Sprintf("%s: n_seed %d, n_unique %d", ui.Plural(o.Shots, "proposal"), o.NSeed, o.NUnique)),
		s.line("frontier", s.frontier()),
	}, strings.Split(ui.Wrap(s.env.Muted(why), s.width), "\n")}
	if c.AcceptedAt == 0 {
		return sections
	}
	return append(sections, []string{
		s.latentNames(), s.controls("retained", c.Retained, themes.Plain),
		s.line("waiting", fmt.Sprintf("f_QIP %.3f  S %.3f  f_jit %.2f  f_0 %.2f", c.Rate, c.S, c.RateJit, c.RatePlain)),
	})
}

func (s sheet) frontier() string {
	return fmt.Sprintf("%d joined, %s", s.Joined, choose(s.Contracted, "contracted", "no contraction"))
}

func (s sheet) latents() []string {
	d := s.Decision
	return []string{
		s.latentNames(),
		s.controls("before", s.Before.Controller.Retained, themes.Plain),
		s.controls("trial", d.Trial, themes.Heading),
		s.controls("retained", d.Next.Retained, themes.Plain),
	}
}

func (s sheet) latentNames() (line string) {
	for _, name := range latentNames {
		line += ui.PadLeft(name, 5) + "  "
	}
	return s.line("", s.env.Muted(line))
}

func (s sheet) controls(label string, l search.Latents, role themes.Role) (line string) {
	for _, control := range controlsOf(l) {
		line += fmt.Sprintf("%.3f  ", control)
	}
	return s.line(label, s.env.Paint(role, line))
}

func degrees(radians float64) string { return ui.Decimal(radians*180/math.Pi, 2) + "°" }

func (s sheet) scales() (lines []string) {
	for layer, k := range s.Decision.Scales {
		text := fmt.Sprintf("A %5s  B %6s  σ %6s  γ %6s", degrees(k.A), degrees(k.B), degrees(k.Sigma), degrees(k.Gamma))
		lines = append(lines, s.line(fmt.Sprintf("layer %d", layer+1), fmt.Sprintf("%s = %.4f rad", text, k.Gamma), text))
	}
	return lines
}

var compact = strings.NewReplacer(" ≥ ", "≥", " < ", "<", " > ", ">", ", ", " ")

func (s sheet) scoring() []string {
	e, o, w := s.Decision.Energy, s.Outcome, s.Params.Window(s.Outcome.Shots)
	seed := fmt.Sprintf("n_seed %d %s %d", o.NSeed, choose(o.NSeed >= w.SeedMin, "≥", "<"), w.SeedMin)
	unique := fmt.Sprintf("n_unique %d in %d–%d", o.NUnique, w.UniqueMin, w.UniqueMax)
	if o.NUnique < w.UniqueMin {
		unique = fmt.Sprintf("n_unique %d < %d", o.NUnique, w.UniqueMin)
	} else if o.NUnique > w.UniqueMax {
		unique = fmt.Sprintf("n_unique %d > %d", o.NUnique, w.UniqueMax)
	}
	outcome := ": " + s.env.Verdict(s.Decision.Qualified, "qualified", string(field.MissOf(s.Record)))
	return []string{
		s.line("shots", seed+", "+unique+outcome, compact.Replace(seed+", "+unique)+outcome,
			fmt.Sprintf("n_seed %d, n_unique %d", o.NSeed, o.NUnique)+outcome),
		s.line("E_DS", fmt.Sprintf("well %.2f + penalty %.2f = %.2f", e.SeedWell, e.SeedPenalty, e.Seed())),
		s.line("E_NU",
			fmt.Sprintf("boost %.2f × well %.2f + penalty %.2f = %.2f", e.Boost, e.UniqueWell, e.UniquePenalty, e.Unique()),
			fmt.Sprintf("%.2f × well %.2f + penalty %.2f = %.2f", e.Boost, e.UniqueWell, e.UniquePenalty, e.Unique()),
			fmt.Sprintf("%.2f × well %.1f + penalty %.0f = %.1f", e.Boost, e.UniqueWell, e.UniquePenalty, e.Unique())),
	}
}

func (s sheet) verdict() []string {
	v, total := s.Decision.Verdict, s.Decision.Energy.Total()
	outcome := s.env.Verdict(v.Accepted, "accepted", "rejected")
	if v.First {
		return []string{
			s.line("ΔE", fmt.Sprintf("none: E_QIP %.2f is the first score", total)),
			s.line("verdict", "the first trial is always "+outcome),
		}
	}
	difference := func(retained string) string {
		return fmt.Sprintf("E_QIP %.2f − %.2f (%s%d) = %s", total, v.RetainedEnergy, retained, s.Before.Controller.AcceptedAt, ui.Signed(v.Delta, 2))
	}
	chance := choose(v.Delta <= 0, "ΔE ≤ 0, so p = 1", fmt.Sprintf("exp(−ΔE/%.4g) = %.3f", v.KT, v.Probability))
	draw := fmt.Sprintf(" %s draw %.3f: ", choose(v.Accepted, ">", "≤"), v.Draw) + outcome
	return []string{
		s.line("ΔE", difference("retained from circuit "), difference("from #"), difference("#")),
		s.line("verdict", chance+draw, fmt.Sprintf("p = %.3f", v.Probability)+draw),
	}
}
