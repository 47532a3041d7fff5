package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/search"
)

// WithScan returns the plan with each contender replaced by one for each value of
// a parameter, named as in "quantum.kt-5"; formulas are numbered. A [Report] then has their curves.
// A second scan gives a contender for each pair of values, and a curve for each value of its own.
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

			asked := cmp.Or(point.ScanKey2, point.ScanKey) == "jitter" || slices.Contains(p.Jittered, c.Name)
			if len(p.SeedRanks) > 0 && asked && point.Params.Jitter {
				scanned.Jittered = append(scanned.Jittered, point.Name)
			}
		}
	}
	return scanned, nil
}

// at returns the contender as the point of a scan that has a number.
func (c Contender) at(key, value string, number int) (Contender, error) {
	parameter, err := search.FindParameter(key)
	switch {
	case err != nil:
		return c, err
	case c.ScanKey == "":
		c.ScanOf, c.ScanKey = c.Name, parameter.Key
	case c.ScanKey == parameter.Key:
		return c, fmt.Errorf("%s is scanned twice; list all its values in one scan", key)
	case c.ScanKey2 == "":
		c.ScanKey2 = parameter.Key
	default:
		return c, fmt.Errorf("a sweep scans two parameters at most, here %s and %s; make a contender for each value of %s",
			c.ScanKey, c.ScanKey2, key)
	}
	if err := c.Params.Set(key, value); err != nil {
		return c, err
	}
	if value = c.Params.Get(key); parameter.Formula {
		value = fmt.Sprint(number)
	}
	c.Name = strings.ReplaceAll(fmt.Sprintf("%s.%s-%s", c.Name, parameter.Key, value), "+", "")
	return c, c.validate()
}

// A Scan is one contender's measures against the value of a parameter, over all families.
type Scan struct {
	Group               // its Contender is the one that was varied
	Key     string      `json:"key"`
	Default string      `json:"default"`
	Points  []ScanPoint `json:"points"` // in the order of the plan

	// In a scan of two parameters: the second, and its value all along this curve.
	Key2   string `json:"key2,omitempty"`
	Value2 string `json:"value2,omitempty"`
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
		value2 := c.Params.Get(c.ScanKey2)
		i := slices.IndexFunc(scans, func(scan Scan) bool {
			return scan.Group == group && scan.Key == c.ScanKey && scan.Key2 == c.ScanKey2 && scan.Value2 == value2
		})
		if i < 0 {
			i = len(scans)
			scans = append(scans, Scan{
				Group: group, Key: c.ScanKey, Default: search.Defaults().Get(c.ScanKey), Key2: c.ScanKey2, Value2: value2,
			})
		}
		scans[i].Points = append(scans[i].Points, ScanPoint{c.Params.Get(c.ScanKey), c.Name, s.Measures})
	}
	return scans
}

// atDefault reports whether c is the point of a scan that has the default values.
func (c Contender) atDefault() bool {
	usual := func(key string) bool { return c.Params.Get(key) == search.Defaults().Get(key) }
	return c.ScanKey != "" && usual(c.ScanKey) && usual(c.ScanKey2)
}

// ScanGrids groups the Scans. A scan of two parameters is one group, with a curve for each value of the second.
func (r *Report) ScanGrids() (grids [][]Scan) {
	for _, scan := range r.Scans {
		i := slices.IndexFunc(grids, func(g []Scan) bool {
			return g[0].Group == scan.Group && g[0].Key == scan.Key && g[0].Key2 == scan.Key2
		})
		if i < 0 {
			i, grids = len(grids), append(grids, nil)
		}
		grids[i] = append(grids[i], scan)
	}
	return grids
}
