package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/search"
)

// OnDevice returns the findings of a moment, given the check of the sampler that measured its circuits.
// A fault comes first, and takes the fix from every symptom that it can cause.
func OnDevice(findings []Finding, report device.Report) []Finding {
	if len(report.Faults) == 0 {
		return findings
	}
	all := []Finding{deviceFinding(report)}
	for _, f := range findings {
		all = append(all, f.after(all[0]))
	}
	slices.SortStableFunc(all, func(a, b Finding) int { return a.role() - b.role() })
	return all
}

func deviceFinding(report device.Report) Finding {
	f := Finding{
		Kind: Device, Alarm: true, Title: report.Faults[0].Kind.Title(),
		Advice: "No setting of the controller mends that. Check the sampler before you pay for more.",
	}
	var evidence []string
	for _, fault := range report.Faults {
		evidence = append(evidence, fault.Evidence)
	}
	if f.Evidence = strings.Join(evidence, " Also: "); report.Approximate {
		f.Evidence += " The ideal circuit is the approximate engine's."
	}
	return f
}

// after makes f a consequence of a device's fault, unless a setting explains it that no shots bear on.
func (f Finding) after(fault Finding) Finding {
	ofSettings := []Kind{Wandering, Pinned, Starved, LockedOut}
	switch {
	case f.Alarm && f.blamed && f.Follows == "" && slices.Contains(ofSettings, f.Kind):
		return f
	case f.Alarm:
		f.Follows = Device
		f.Advice = mendFirst(fault)
	case f.Kind == Stagnant || f.Kind == Collapsed:
		f.Advice = "While the sampler is at fault, that says nothing of the search."
	}
	f.Parameter, f.Fix, f.blamed = "", nil, false
	return f
}

// Blamed returns an alarm with the changes that paired runs have found responsible in place of its own guess,
// unless they bear that out. Each change is from the baseline's value. Without any, the guess is withdrawn.
func (f Finding) Blamed(culprits []search.Change) Finding {
	fix, names := Fix{}, []string(nil)
	for _, c := range culprits {
		fix[c.Key], names = c.From, append(names, c.Key)
	}
	_, confirmed := fix[f.Parameter]
	switch {
	case !f.Alarm || f.Kind == Device || f.Follows == Device:
	case confirmed && f.Follows == "":
		f.Advice = strings.TrimSuffix(f.Advice, onlyAGuess) + " Paired runs bear that out."
	case confirmed:
	case culprits == nil:
		f.Parameter, f.Fix, f.Advice = "", nil, "Paired runs find none of the changed settings responsible."
	default:
		f.Parameter, f.Fix = names[0], fix
		if f.Follows == "" {
			f.Advice = fmt.Sprintf("Paired runs put it down to %s.", strings.Join(names, " and "))
		}
	}
	return f
}
