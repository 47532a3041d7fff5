package diagnose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/qips-explorer/qips/search"
)

// paper holds the defaults, from which a faulty setting departs.
var paper = search.Defaults()

const (
	byChance = "No setting differs from the paper's. A short spell of this is chance, and a long one comes from " +
		"the problem or from whatever measures the circuits."
	onlyAGuess = " Other settings differ too, so this is a guess."
)

// A suspect is a parameter that can cause some symptom.
type suspect struct {
	key    string
	moved  bool   // far enough from its default, and in the direction that does
	effect string // finishes the sentence "kt is 2000 (default 20), so …"
}

// suspects lists those of one symptom under some parameters, the likeliest first.
type suspects func(*search.Params) []suspect

func (list suspects) moved(p *search.Params) []suspect {
	return slices.DeleteFunc(list(p), func(s suspect) bool { return !s.moved || !acts(p, s.key) })
}

func acts(p *search.Params, key string) bool {
	_, idle := p.Idle(key)
	return !idle
}

// blame explains f by the suspects that have been moved, and advises putting them
// back. Failing that, it looks for one that was put back just now, since a symptom
// outlasts its cause. It reports whether it found either.
func (h *history) blame(f *Finding, list suspects) bool {
	f.blamed = h.blamePresent(f, list) || h.blameMended(f, list)
	return f.blamed
}

func (h *history) blamePresent(f *Finding, list suspects) bool {
	p := h.now.Params
	moved := list.moved(p)
	if len(moved) == 0 {
		return false
	}
	first := moved[0]
	f.Parameter = first.key
	f.Advice = fmt.Sprintf("%s, so %s.", departure(p, first.key), first.effect)
	if r, c := h.lastChange(changeOf(first.key)); r != nil {
		f.Advice += fmt.Sprintf(" It was changed from %s to %s at circuit %d.", c.From, c.To, r.Circuit)
	}

	f.Fix = Fix{first.key: paper.Get(first.key)}
	var others []string
	for _, s := range moved[1:] {
		f.Fix[s.key] = paper.Get(s.key)
		others = append(others, departure(p, s.key))
	}
	if others != nil {
		f.Advice += " Also, " + strings.Join(others, " and ") + "."
	}
	if slices.ContainsFunc(departures(p), func(key string) bool { _, fixed := f.Fix[key]; return !fixed }) {
		f.Advice += onlyAGuess
	}
	return true
}

// actingChanges lists those from the paper's settings that act, but not those that only say
// how long to search, and on what engine.
func actingChanges(p *search.Params) []search.Change {
	return slices.DeleteFunc(p.ChangesFrom(paper), func(c search.Change) bool {
		return c.Key == "rounds" || c.Key == "engine" || strings.HasPrefix(c.Key, "stop_") || !acts(p, c.Key)
	})
}

// departures lists the parameters to put back to undo them all. One that acts only through another is left out.
func departures(p *search.Params) (keys []string) {
	changes := actingChanges(p)
	for _, c := range changes {
		wakes := func(other search.Change) bool {
			without := *p
			_ = without.Set(other.Key, other.From) // the paper's value
			return other.Key != c.Key && !acts(&without, c.Key)
		}
		if !slices.ContainsFunc(changes, wakes) {
			keys = append(keys, c.Key)
		}
	}
	return keys
}

// suspectAll explains a symptom that no known cause fits by all that differs from the paper's
// settings, and reports whether anything does. It names a parameter only if there is no choice.
func (h *history) suspectAll(f *Finding) bool {
	p := h.now.Params
	keys := departures(p)
	if keys == nil {
		return false
	}
	f.Fix = Fix{}
	var live, texts []string
	for _, key := range keys {
		if d, _ := search.FindParameter(key); !d.Restart {
			live = append(live, key)
		}
	}
	for _, c := range actingChanges(p) {
		texts = append(texts, departure(p, c.Key))
		if r, _ := h.lastChange(changeOf(c.Key)); r != nil {
			texts[len(texts)-1] += fmt.Sprint(" since circuit ", r.Circuit)
		}
	}
	if live != nil { // a fork can try these
		keys = live
	}
	for _, key := range keys {
		f.Fix[key] = paper.Get(key)
	}
	f.Advice = fmt.Sprintf("None of its usual causes is set, but %s.", english.WordSeries(texts, "and"))
	if len(keys) == 1 {
		f.Parameter = keys[0]
	}
	return true
}

func (h *history) blameMended(f *Finding, list suspects) bool {
	var key string
	r, change := h.lastChange(func(r *search.Record, c search.Change) bool {
		key = c.Key
		isChanged := func(s suspect) bool { return s.key == c.Key }
		return r.Circuit > 1 && slices.ContainsFunc(list.moved(r.Before.Params), isChanged)
	})
	if r != nil {
		f.Parameter = key
		f.Advice = fmt.Sprintf("%s was %s until circuit %d, and is %s. The controller needs time to recover.",
			key, change.From, r.Circuit, search.Change{To: h.now.Params.Get(key)}.Shown().To)
		return true
	}
	return h.diagnoser.faulty != nil && len(list.moved(h.diagnoser.faulty)) > 0
}

// justChanged advises waiting if one of the keys was changed too lately to have had its effect.
func (h *history) justChanged(f *Finding, keys ...string) bool {
	r, c := h.lastChange(func(r *search.Record, c search.Change) bool {
		return r.Circuit > h.now.Circuit-window && slices.Contains(keys, c.Key)
	})
	if r != nil {
		f.Parameter = c.Key
		f.Advice = fmt.Sprintf("%s became %s only at circuit %d. Give that time to act.", c.Key, c.To, r.Circuit)
	}
	return r != nil
}

// follow makes f a consequence of the first alarm that has one of the kinds, and
// reports whether there is one.
func (h *history) follow(f *Finding, kinds ...Kind) bool {
	cause := h.alarm(kinds...)
	if cause == nil {
		return false
	}
	root := cmp.Or(h.alarm(cause.Follows), cause)
	f.Follows, f.Parameter, f.Fix = root.Kind, root.Parameter, root.Fix
	f.Advice = mendFirst(*root)
	return true
}

func mendFirst(cause Finding) string {
	return fmt.Sprintf("This follows from “%s”, so mend that first.", cause.Title)
}

// advise gives f a fix of one parameter, where no setting is to blame.
func advise(f *Finding, key, value, advice string) {
	f.Parameter, f.Fix, f.Advice = key, Fix{key: value}, advice
}

func changeOf(key string) func(*search.Record, search.Change) bool {
	return func(_ *search.Record, c search.Change) bool { return c.Key == key }
}

func departure(p *search.Params, key string) string {
	if paper.Get(key) == "" {
		return fmt.Sprintf("%s is %s, not the paper's", key, p.Get(key))
	}
	return fmt.Sprintf("%s is %s (default %s)", key, p.Get(key), paper.Get(key))
}

// ownRules are the suspects among some rules: those that are set. A policy may overrule any.
func ownRules(p *search.Params, keys ...string) (list []suspect) {
	if !p.Ruled() {
		return nil
	}
	for _, key := range append(keys, "policy") {
		list = append(list, suspect{key, p.Get(key) != paper.Get(key), "it is the likeliest cause"})
	}
	return list
}

// temperatures are the suspects that set kT, with or without annealing.
func temperatures(p *search.Params, moved func(kT float64) bool, effect string) []suspect {
	return []suspect{
		{"kt", moved(p.KT), effect},
		{"kt_end", moved(p.KTEnd) && p.KTEnd != paper.KTEnd, effect},
		{"kt_start", moved(p.KTStart) && p.KTStart != paper.KTStart, effect},
	}
}

// noises are the suspects that scatter shots, from half an error a shot.
func (h *history) noises(p *search.Params) []suspect {
	const gatesPerCoupling, notable = 4, 0.5
	model := h.diagnoser.problem.Model()
	gateErrors := p.GateError * float64(gatesPerCoupling*len(model.J))
	misreadBits := p.ReadoutError * float64(model.N())
	list := []suspect{
		{"gate_error", gateErrors >= notable, "failed gates scatter the shots however small t is"},
		{"readout_error", misreadBits >= notable, "misread bits scatter the shots however small t is"},
	}
	if misreadBits > gateErrors {
		slices.Reverse(list)
	}
	return list
}
