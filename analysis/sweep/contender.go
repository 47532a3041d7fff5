package sweep

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/formula"
)

// A Contender is a named set of parameters.
type Contender struct {
	Name   string        `json:"name"`
	Params search.Params `json:"params"`

	// For a point of [Plan.WithScan]: the contender that was varied, and in which one or two parameters.
	ScanOf   string `json:"scan_of,omitempty"`
	ScanKey  string `json:"scan_key,omitempty"`
	ScanKey2 string `json:"scan_key2,omitempty"`
}

// A variant is a contender that is known by name. One with no setting is a set of named rules.
type variant struct{ name, setting string }

// ablations are the eight of the paper's Note 10, and its two annealing options.
var ablations = []variant{
	{"no-cost-phase", "cost_phase=false"},
	{"xz-mixers", "mixer_y=false"},
	{"no-fields", "fields=false"},
	{"no-jitter", "jitter=false"},
	{"shuffle", "shuffle=true"},
	{"fixed-seed", "fixed_seed=true"},
	{"fixed-deviations", "fixed_deviations=true"},
	{"truncated", "truncated=true"},
	{"anneal-kt", "anneal_kt=true"},
	{"anneal-gamma", "anneal_gamma=true"},
}

func variants() (all []variant) {
	for _, mode := range search.Modes() {
		all = append(all, variant{string(mode), "mode=" + string(mode)})
	}
	all = append(all, ablations...)
	for _, named := range search.AllNamedRules() {
		all = append(all, variant{name: named.Name})
	}
	policy, _ := search.FindParameter("policy")
	for _, name := range policy.Choices[1:] { // the first is the paper's
		all = append(all, variant{name, "policy=" + name})
	}
	return all
}

func namesOf(list []variant) (names []string) {
	for _, v := range list {
		names = append(names, v.name)
	}
	return names
}

// ContenderNames lists the modes, ablations, annealing options, named rules and
// registered policies that [ParseContender] knows by name.
func ContenderNames() []string { return namesOf(variants()) }

// Names become part of file names, so they must differ on any file system.
var (
	validName   = regexp.MustCompile(`^[a-z0-9][a-z0-9._-]{0,39}$`)
	validSuffix = regexp.MustCompile(`^[a-z0-9._-]{0,120}$`) // that scans add
)

// ParseContender lays a contender's settings over base. The text is one of
// [ContenderNames], or NAME:SETTING,SETTING… where a setting is KEY=VALUE or
// again one of those names, as in "cold:pairflip,kt=5". A comma within brackets
// belongs to a formula.
func ParseContender(text string, base search.Params) (Contender, error) {
	name, settings, custom := strings.Cut(strings.ToLower(text), ":")
	c := Contender{Name: strings.TrimSpace(name), Params: base}
	switch {
	case strings.Contains(name, "="):
		return c, fmt.Errorf("the contender %q has no name; write NAME:%s", text, text)
	case !custom:
		settings = name
	case slices.Contains(ContenderNames(), c.Name):
		settings = name + "," + settings // "classical:kick_max=4" must not run as quantum
	}
	for _, setting := range formula.Split(settings) {
		if err := c.apply(strings.TrimSpace(setting)); err != nil {
			return c, err
		}
	}
	return c, c.validate()
}

func (c *Contender) apply(setting string) error {
	known := variants()
	if i := slices.IndexFunc(known, func(v variant) bool { return v.name == setting }); i >= 0 {
		if setting = known[i].setting; setting == "" {
			return c.Params.SetNamedRules(known[i].name)
		}
	}
	key, value, ok := strings.Cut(setting, "=")
	if !ok {
		return fmt.Errorf("there is no contender %q; choose from %s, or write NAME:KEY=VALUE", setting, strings.Join(ContenderNames(), ", "))
	}
	if err := c.Params.Set(key, value); err != nil {
		return fmt.Errorf("contender %s: %w", c.Name, err)
	}
	return nil
}

func (c Contender) validate() error {
	own := cmp.Or(c.ScanOf, c.Name)
	suffix, extends := strings.CutPrefix(c.Name, own)
	if !validName.MatchString(own) || !extends || !validSuffix.MatchString(suffix) {
		return fmt.Errorf("a contender cannot be called %q; use up to 40 letters, digits, dots, dashes and underscores", c.Name)
	}
	_, unknown := search.FindParameter(c.ScanKey)
	_, unknown2 := search.FindParameter(cmp.Or(c.ScanKey2, c.ScanKey))
	if c.ScanKey+c.ScanKey2+c.ScanOf != "" && (c.ScanOf == "" || unknown != nil || unknown2 != nil) {
		return fmt.Errorf("contender %s is a point of a scan, but lacks the contender or the parameter scanned", c.Name)
	}
	if err := c.Params.Validate(); err != nil {
		return fmt.Errorf("contender %s: %w", c.Name, err)
	}
	return nil
}
