package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/search"
)

// WithScan returns the plan with each contender replaced by one for each value of
// a parameter, named as in "quantum.kt-5"; formulas are numbered. A [Report] then has their curves.
func (p Plan) WithScan(key string, values []string) (Plan, error) {
	if len(values) < 2 {
		return p, fmt.Errorf("a scan of %s needs two values or more", key)
	}
	scanned := p
	scanned.Contenders, scanned.Jittered = nil, nil
	for _, c := range p.Contenders {
		var seen []search.Params
		for i, value := range values {
			point, err := c.at(key, value, i+1)
			if err != nil {
				return p, err
			}
			if slices.Contains(seen, point.Params) {
				return p, fmt.Errorf("the scan lists %s=%s twice; list it once", key, value)
			}
			seen = append(seen, point.Params)
			scanned.Contenders = append(scanned.Contenders, point)

			asked := point.ScanKey == "jitter" || slices.Contains(p.Jittered, c.Name)
			if len(p.SeedRanks) > 0 && asked && point.Params.Jitter {
				scanned.Jittered = append(scanned.Jittered, point.Name)
			}
		}
	}
	return scanned, nil
}

// at returns the contender as the point of a scan that has a number.
func (c Contender) at(key, value string, number int) (Contender, error) {
	if c.ScanKey != "" {
		return c, fmt.Errorf("a sweep scans one parameter, here %s; make a contender for each value of %s",
			c.ScanKey, key)
	}
	parameter, err := search.FindParameter(key)
	if err != nil {
		return c, err
	}
	if err := c.Params.Set(key, value); err != nil {
		return c, err
	}
	c.ScanOf, c.ScanKey = c.Name, parameter.Key
	if value = c.Params.Get(key); parameter.Formula {
		value = fmt.Sprint(number)
	}
	c.Name = strings.ReplaceAll(fmt.Sprintf("%s.%s-%s", c.Name, c.ScanKey, value), "+", "")
	return c, c.validate()
}

// A Scan is one contender's measures against the value of a parameter, over all families.
type Scan struct {
	Group               // its Contender is the one that was varied
	Key     string      `json:"key"`
	Default string      `json:"default"`
	Points  []ScanPoint `json:"points"` // in the order of the plan
}

// A ScanPoint is the runs at one value.
type ScanPoint struct {
	Value     string          `json:"value"`
	Contender string          `json:"contender"`
	Measures  map[string]Stat `json:"measures"`
}

// scans gathers the summaries of scanned contenders.
func (r *Report) scans() (scans []Scan) {
	plan := Plan{Contenders: r.Contenders}
	for _, s := range r.BySize.Summaries {
		c := plan.contender(s.Contender)
		if c.ScanKey == "" {
			continue
		}
		group := s.Group
		group.Contender = c.ScanOf
		i := slices.IndexFunc(scans, func(scan Scan) bool { return scan.Group == group && scan.Key == c.ScanKey })
		if i < 0 {
			i = len(scans)
			scans = append(scans, Scan{Group: group, Key: c.ScanKey, Default: search.Defaults().Get(c.ScanKey)})
		}
		scans[i].Points = append(scans[i].Points, ScanPoint{c.Params.Get(c.ScanKey), c.Name, s.Measures})
	}
	return scans
}

// atDefault reports whether c is the point of a scan that has the default value.
func (c Contender) atDefault() bool {
	return c.ScanKey != "" && c.Params.Get(c.ScanKey) == search.Defaults().Get(c.ScanKey)
}
