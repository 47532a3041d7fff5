package controller

import (
	"fmt"
	"math"
	"strings"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// feedback sets out the updates of f_QIP and S, and the corrections.
func (s sheet) feedback() []string {
	p, d, before := s.Params, s.Decision, s.Before.Controller
	rate := fmt.Sprintf("%.3g × %.3f + %.3g × %d = %.3f", p.RateMemory, before.Rate, 1-p.RateMemory, choose(d.Qualified, 1, 0), d.Next.Rate)
	lines := []string{s.line("f_QIP", rate+fmt.Sprintf(", target %.3g", p.Target), rate), s.stepSize()}
	for _, c := range d.Corrections {
		lines = append(lines, s.correction(c))
	}
	if d.Corrections == nil {
		lines = append(lines, s.line("correct", "none: "+s.whyUncorrected()))
	}
	return lines
}

func (s sheet) stepSize() string {
	p, d, from := s.Params, s.Decision, s.Before.Controller.S
	result := " = " + ui.Decimal(from+d.SChange, 3)
	if from+d.SChange != d.Next.S {
		result += s.env.Warning(fmt.Sprintf(", clamped to %.3g", d.Next.S))
	}
	short := fmt.Sprintf("%.3f %s %.4f", from, choose(d.SChange < 0, "−", "+"), math.Abs(d.SChange)) + result
	if d.SChange == 0 {
		return s.line("S", short)
	}
	// The record keeps the update, so the gain with its log-normal noise is what remains of it.
	gain := d.SChange / (d.Next.Rate - p.Target)
	return s.line("S", fmt.Sprintf("%.3f + (%.3f − %.3g) × %.4f", from, d.Next.Rate, p.Target, gain)+result, short)
}

func (s sheet) correction(c search.Correction) string {
	control := func(angle float64) float64 { return math.Pow(math.Sin(angle), 2) }
	name, why := "t", fmt.Sprintf("f_QIP < %.3g, %s", field.AlarmLevel(s.Params), choose(c.Kind == search.ContractT, field.TooBroad, field.TooNarrow))
	if c.Kind == search.RestoreW {
		name, why = "w", fmt.Sprintf("w was under %.3g", s.Params.WFloor)
	}
	move := s.env.Warning(fmt.Sprintf("%s %.3f → %.3f", name, control(c.From), control(c.To)))
	return s.line("correct", move+": "+why)
}

func (s sheet) whyUncorrected() string {
	p := s.Params
	switch {
	case p.FixedDeviations:
		return "the latents are frozen"
	case underAlarmLevel(s.Record):
		return fmt.Sprintf("n_unique is in range, and w ≥ %.3g", p.WFloor)
	}
	return fmt.Sprintf("f_QIP ≥ %s and w ≥ %.3g", ui.Decimal(field.AlarmLevel(p), 2), p.WFloor)
}

// jitter says why jitter was or was not chosen, and how the chosen channel was credited.
func (s sheet) jitter() []string {
	j, before, after := s.Decision.Jitter, s.Before.Controller, s.Decision.Next
	var why []string
	switch {
	case !s.Params.Jitter:
		why = []string{"no: it is switched off"}
	case j.LockedOut:
		rates := fmt.Sprintf("f_jit %.3f, f_0 %.3f", roundedDown(before.RateJit), roundedDown(before.RatePlain))
		why = []string{fmt.Sprintf("locked out: %s both under %.3g", rates, s.Params.JitterFloor), fmt.Sprintf("locked out: %s < %.3g", rates, s.Params.JitterFloor)}
	default:
		draw := fmt.Sprintf(" = %.2f %s draw %.2f: ", j.Probability, choose(j.Used, ">", "≤"), j.Draw) + choose(j.Used, "yes", "no")
		odds := fmt.Sprintf("%.2f/(%.2f+%.2f)", before.RateJit, before.RateJit, before.RatePlain)
		amplitude := choose(j.Used, fmt.Sprintf(", A = %.2g", j.Amplitude), "")
		why = []string{"f_jit/(f_jit+f_0) = " + odds + draw + amplitude, odds + draw + amplitude, strings.ReplaceAll(odds+draw+amplitude, " = ", "="), odds + draw}
	}
	credit := fmt.Sprintf("f_0 %.3f → %.3f", before.RatePlain, after.RatePlain)
	if j.Used {
		credit = fmt.Sprintf("f_jit %.3f → %.3f", before.RateJit, after.RateJit)
	}
	return []string{s.line("jitter", why...), s.line("frontier", s.frontier()+": "+credit)}
}

// roundedDown cuts a rate to three decimals, so that one just under a level is not written as equal to it.
func roundedDown(rate float64) float64 { return math.Floor(rate*1000) / 1000 }
