package figure

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/series"
)

const (
	maxThinCurves = 120
	typicalSeed   = 0.4 // the middle of the controller's window for q_seed
)

// A FixedSeed collects the circuits of an ensemble for the paper's Figure 3 and its supplement.
// The zero value is ready to use.
type FixedSeed struct {
	example             analysis.Trial
	localized, extended [][]point

	circuits              []judged
	withSeed, withoutSeed [][]point
}

// Add takes the ensemble's next circuit. The one drawn on its own is the
// qualified circuit whose q_seed is nearest 0.4.
func (f *FixedSeed) Add(trial analysis.Trial) {
	oddness := func(t analysis.Trial) float64 {
		if !t.Qualified {
			return 2
		}
		return math.Abs(t.Pattern.Seed.Probability - typicalSeed)
	}
	if f.example.Pattern == nil || oddness(trial) < oddness(f.example) {
		f.example = trial
	}
	f.keep(trial)
	if trial.Qualified && len(f.localized) < maxThinCurves {
		_, localized, extended := cdfs(trial.Pattern.Profile)
		f.localized, f.extended = append(f.localized, localized), append(f.extended, extended)
	}
}

// Figure draws Figure 3 of the ensemble e, without panels a and b if none of its
// circuits was added. Panel c sets it beside the others, which are of the same
// problem from other seeds.
func (f *FixedSeed) Figure(title string, e *analysis.Ensemble, others ...*analysis.Ensemble) Figure {
	rows := []row{{panels: []*panel{bySeed(append([]*analysis.Ensemble{e}, others...)), f.decomposition(e)}}}
	if f.example.Pattern != nil {
		rows = slices.Insert(rows, 0, row{panels: []*panel{f.oneCircuit(), f.allCircuits(e)}})
	}
	return Figure{Name: "figure3", title: title, note: ensembleNote(e), rows: rows}
}

const estimatedRanksNote = " High ranks are estimated from a histogram."

func estimatesRanks(e *analysis.Ensemble) bool {
	return slices.ContainsFunc(e.Peaks, func(peak analysis.Recurrence) bool { return peak.Rank.Error > 0 })
}

func ensembleNote(e *analysis.Ensemble) string {
	note := fmt.Sprintf("Seed rank %d; %d of %d circuits retained; ", e.Seed.Rank.Value, e.Qualified, e.Circuits)
	switch {
	case e.ShotsOnly != nil:
		note += "probabilities estimated from the shots."
	case e.Approximate:
		note += "approximate probabilities."
	default:
		note += "exact probabilities."
	}
	if estimatesRanks(e) {
		note += estimatedRanksNote
	}
	return note
}

// statePanel has probability against log rank, with p_loc and the seed.
func (f *FixedSeed) statePanel(title string, profile analysis.Profile, seed analysis.Peak) (p *panel, at func(uint64, float64) point) {
	threshold := f.example.Pattern.Threshold
	floor := math.Pow(10, math.Floor(math.Log10(threshold))-3)
	at = func(rank uint64, probability float64) point {
		if probability < floor {
			probability = 0 // off the logarithmic axis
		}
		return point{x: logRank(rank, seed.Bits.Len()), y: probability}
	}
	p = newPanel(title, logRankAxis, axis{label: "probability", min: floor, max: 1, log: true})
	background := layer{name: "mean of nearby ranks",
		style: style{colour: rgb(0xb0b0b0), shape: draw.CircleGlyph{}, radius: 0.7}}
	for _, band := range profile {
		background.points = append(background.points, at((band.First+band.Last)/2, band.Mean()))
	}
	p.add(background)
	p.add(layer{name: "p_loc", points: []point{{x: 0, y: threshold}, {x: 1, y: threshold}}, style: reference})
	p.add(layer{name: "seed", points: []point{at(seed.Rank.Value, seed.Probability)},
		style: style{colour: ink, shape: draw.PyramidGlyph{}, radius: 3}})
	return p, at
}

func (f *FixedSeed) oneCircuit() *panel {
	pattern := f.example.Pattern
	title := fmt.Sprintf("a  Circuit %d: %d states above p_loc", f.example.Record.Circuit, pattern.NLocalized())
	p, at := f.statePanel(title, pattern.Profile, pattern.Seed)
	peaks := layer{name: "localized state", style: dots(0, 1.1)}
	for _, peak := range pattern.Peaks {
		peaks.points = append(peaks.points, at(peak.Rank.Value, peak.Probability))
	}
	p.add(peaks)
	return p
}

func (f *FixedSeed) allCircuits(e *analysis.Ensemble) *panel {
	p, at := f.statePanel(fmt.Sprintf("b  Ensemble: %.3g%% of states above p_loc", 100*e.Coverage), e.Mean, e.Seed)
	highest := layer{name: "ensemble maximum", style: dots(1, 0.9)}
	mean := layer{name: "ensemble mean", style: dots(2, 0.9)}
	// Past some thousands, evenly chosen states draw the same cloud.
	const most = 4000
	for i := 0; i < len(e.Peaks); i += 1 + min(i/most, len(e.Peaks)/most) {
		if peak := e.Peaks[i]; peak.Bits != e.Seed.Bits {
			highest.points = append(highest.points, at(peak.Rank.Value, peak.Probability))
			mean.points = append(mean.points, at(peak.Rank.Value, peak.Mean))
		}
	}
	p.add(highest)
	p.add(mean)
	return p
}

// curveShares are the values of u along a CDF, closer together near both ends.
func curveShares() (us []float64) {
	const steps = 120
	for i := range steps + 1 {
		us = append(us, (1-math.Cos(math.Pi*float64(i)/steps))/2)
	}
	return us
}

func cdfs(profile analysis.Profile) (total, localized, extended []point) {
	t, l, e := series.CDFs(profile, curveShares())
	return points(t), points(l), points(e)
}

func sharePanel(title string) *panel {
	p := newPanel(title, axis{label: "u = rank / 2ⁿ", max: 1}, axis{label: "cumulative probability", max: 1})
	p.add(layer{name: "blind search", points: []point{{}, {x: 1, y: 1}}, style: reference})
	return p
}

func bySeed(ensembles []*analysis.Ensemble) *panel {
	p := sharePanel("c  Seed-excluded CDF")
	for i, e := range ensembles {
		total, _, _ := cdfs(e.Proposals)
		p.add(layer{
			name: fmt.Sprintf("seed rank %d", e.Seed.Rank.Value), points: total,
			style: ordinal(i, len(ensembles)), marked: func(k int) bool { return k%12 == 6 },
		})
	}
	return p
}

func (f *FixedSeed) decomposition(e *analysis.Ensemble) *panel {
	p := sharePanel("d  Localized and extended parts")
	for i := range f.localized {
		p.add(layer{points: f.localized[i], style: stroke(0xa9cfe8, 0.3)})
		p.add(layer{points: f.extended[i], style: stroke(0xf3c7a4, 0.3)})
	}
	_, localized, extended := cdfs(e.Proposals)
	p.add(layer{name: "localized", points: localized, style: stroke(hues[0], 1.8)})
	if extended == nil {
		return p
	}
	p.add(layer{name: "extended", points: extended, style: stroke(hues[1], 1.8)})
	fit, _ := e.Proposals.Probit()
	fitted := layer{name: fmt.Sprintf("probit (%.2f, %.2f)", fit.M, fit.S),
		style: style{colour: ink, width: 1, dashes: []vg.Length{1, 2}}}
	for _, u := range curveShares() {
		fitted.points = append(fitted.points, point{x: u, y: fit.CDF(u)})
	}
	p.add(fitted)
	return p
}
