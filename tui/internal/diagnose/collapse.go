package diagnose

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/field"
)

// collapseRate is the qualification rate under which most circuits are wasted,
// whatever the target. Healthy runs dip under the alarm level, but seldom this far.
const collapseRate = 0.45

func collapsed(h history) *Finding {
	r := h.latest()
	rate, alarm := r.Decision.Next.Rate, field.AlarmLevel(r.Params)
	if rate >= max(alarm, collapseRate) {
		return nil
	}
	fall := h.fall()
	side, misses := commonMiss(fall)
	if len(misses) == 0 {
		return nil // the rate started low, and is rising
	}
	f := &Finding{Kind: Collapsed, Alarm: rate < collapseRate, Title: "Qualification dipped: " + string(side)}
	if f.Alarm {
		f.Title = "Qualification collapsed: " + string(side)
	}
	w := r.Params.Window(r.Outcome.Shots)
	f.Evidence = fmt.Sprintf("f_QIP went from %.2f to %.2f since circuit %d: %d of %d circuits were %s, with n_seed %.0f (needs %d or more) and n_unique %.0f (needs %d to %d) on average.",
		fall[0].Before.Controller.Rate, rate, fall[0].Circuit, len(misses), len(fall), side,
		mean(misses, func(r *search.Record) float64 { return float64(r.Outcome.NSeed) }), w.SeedMin,
		mean(misses, func(r *search.Record) float64 { return float64(r.Outcome.NUnique) }), w.UniqueMin, w.UniqueMax)
	if others := len(those(fall, missed)) - len(misses); others > 0 {
		f.Evidence += fmt.Sprintf(" Another %d missed on the other side.", others)
	}
	f.Parameter, f.Advice = cause(h, fall, misses, side)
	return f
}

// fall returns the circuits since the qualification rate was last healthy, or
// else since its highest point in the window.
func (h history) fall() []*search.Record {
	recent, peak := last(h.decisions, window), 0
	healthy := search.Defaults().Target
	for i, r := range recent {
		if r.Before.Controller.Rate >= min(recent[peak].Before.Controller.Rate, healthy) {
			peak = i
		}
	}
	if !slices.ContainsFunc(recent[peak:], missed) {
		return recent
	}
	return recent[peak:]
}

func missed(r *search.Record) bool { return !r.Decision.Qualified }

// commonMiss returns the side on which most circuits missed, and those circuits.
func commonMiss(records []*search.Record) (field.Miss, []*search.Record) {
	broad := those(records, func(r *search.Record) bool { return field.MissOf(r) == field.TooBroad })
	narrow := those(records, func(r *search.Record) bool { return field.MissOf(r) == field.TooNarrow })
	if len(narrow) > len(broad) {
		return field.TooNarrow, narrow
	}
	return field.TooBroad, broad
}

// cause picks the likeliest reason for a collapse, the most specific first.
func cause(h history, fall, misses []*search.Record, side field.Miss) (parameter, advice string) {
	r := h.latest()
	p := r.Params
	if changed, change := h.changeBefore(fall[0].Circuit); changed != nil {
		return change.Key, fmt.Sprintf("It follows the change of %s from %s to %s at circuit %d.", change.Key, change.From, change.To, changed.Circuit)
	}
	taken := those(misses, func(r *search.Record) bool { return r.Decision.Verdict.Accepted })
	uphill := those(taken, func(r *search.Record) bool { return r.Decision.Verdict.Delta > 0 })
	from, to := fall[0].Before.Controller.Retained.Controls().T, r.Decision.Next.Retained.Controls().T
	drift := fmt.Sprintf("Retained t went from %.2f to %.2f", from, to)
	switch {
	case side == field.TooBroad && p.GateError > 0:
		return "gate_error", drift + fmt.Sprintf(", but gate noise of %g scatters shots whatever t is.", p.GateError)
	case side == field.TooBroad && p.ReadoutError > 0:
		return "readout_error", drift + fmt.Sprintf(", but readout noise of %g scatters shots whatever t is.", p.ReadoutError)
	case p.FixedDeviations:
		return "fixed_deviations", fmt.Sprintf("The latents are frozen at t = %.2f, so the controller cannot respond.", to)
	case field.AlarmLevel(p) < r.Decision.Next.Rate:
		return "target", fmt.Sprintf("With a target of %.2f, nothing corrects t until f_QIP is under %.2f. Raise target, or lower alarm_margin.", p.Target, field.AlarmLevel(p))
	case 4*len(uphill) > len(misses):
		return temperatureKey(p), drift + fmt.Sprintf(": at kT %.4g the chain accepted %d of those misses. Lower kT, so that it refuses them.", r.Decision.Verdict.KT, len(taken))
	case side == field.TooNarrow && to > 0.8:
		return "angle_d", drift + " and can grow little more. Raise angle_c or angle_d, for wider deviations."
	case side == field.TooNarrow:
		return "t_expand", drift + ". Raise t_expand, to widen the deviations sooner."
	case to < 0.05:
		return "angle_d", drift + " and can shrink little more. Lower angle_d or step_t, for smaller deviations."
	}
	return "t_contract", drift + ". Lower t_contract, to pull t in sooner, or step_t, to keep trials near it."
}

// changeBefore returns the last change of a parameter that came about when a
// fall began, and its record, which is nil if there was none.
func (h history) changeBefore(start int) (*search.Record, search.Change) {
	const near = window / 4
	for _, r := range slices.Backward(h.steps) {
		for _, change := range r.Changes {
			if change.Key != "rounds" && r.Circuit >= start-near && r.Before.Controller.Rate >= max(field.AlarmLevel(r.Before.Params), collapseRate) {
				return r, change
			}
		}
	}
	return nil, search.Change{}
}

// temperatureKey names the parameter that sets kT.
func temperatureKey(p *search.Params) string {
	if p.AnnealKT {
		return "kt_end"
	}
	return "kt"
}
