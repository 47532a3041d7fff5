package device

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize/english"
)

// A slot is a stage between the circuit and the reply. An explanation has at most one fault in each.
type slot int

const (
	inAngles slot = iota
	inCouplings
	inQueue
	inNoise
	inOrder
	inReadout
	inInversion
	inSticking
	slots
)

// A family is the alternatives of one fault, such as its rates.
type family struct {
	slot    slot
	kind    Kind
	options []option
	local   bool // each qubit has an option of its own, or none
	varies  variation
	prior   float64 // nats in its favour, beside the fit
}

// A variation says whether the option may differ from circuit to circuit. Any fault may begin late.
type variation int

const (
	constant     variation = iota
	gradual                // the options are in order, and a change among them is a drift
	intermittent           // it comes and goes
)

// An option is one way to be wrong.
type option struct {
	apply  func(s *sighting, ones []float64) // to each qubit's chance of a 1; nil for none
	text   string                            // a sentence or, in a local family, what follows "qubit 3"
	rate   float64
	qubits []int
}

// longestLag is how many circuits late a reply is looked for.
const longestLag = 3

// The sizes of errors that are tried, from slight to gross.
var (
	gains   = []float64{0.004, 0.008, 0.014, 0.02, 0.03, 0.04, 0.05, 0.07, 0.1, 0.13, 0.16, 0.2, 0.25, 0.3, 0.4}
	offsets = []float64{0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1}
	rates   = []float64{
		0.001, 0.002, 0.003, 0.005, 0.007, 0.01, 0.013, 0.016, 0.02, 0.025, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1, 0.125,
		0.15, 0.175, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5,
	}
)

// A unit is a wrong one, by the factor that it puts on an angle.
type unit struct {
	factor float64
	text   string
}

var units = []unit{
	{math.Pi / 180, "read as degrees, though they are radians"},
	{180 / math.Pi, "turned into degrees, and then read as radians"},
	{math.Pi, "read as half turns"}, {1 / math.Pi, "divided by π"}, {2 * math.Pi, "read as whole turns"},
	{1 / (2 * math.Pi), "divided by 2π"}, {0.5, "halved"}, {2, "doubled"}, {-1, "negated"},
}

// A target is some of the angles of the gates.
type target struct {
	name  string
	scale func(g gates, factor float64) gates
}

var targets = []target{
	{"all angles", func(g gates, x float64) gates { return g.scaled(x, x, x, x) }},
	{"the angles of rz", func(g gates, x float64) gates { return g.scaled(x, 1, 1, 1) }},
	{"the angles of u3", func(g gates, x float64) gates { return g.scaled(1, x, x, x) }},
	{"the angles θ of u3", func(g gates, x float64) gates { return g.scaled(1, x, 1, 1) }},
	{"the angles of all turns about z", func(g gates, x float64) gates { return g.scaled(x, 1, x, x) }},
}

func (t target) in(u unit) string { return fmt.Sprintf("The shots fit %s being %s.", t.name, u.text) }

// altered is the option of running other gates. The estimate only gives the change, so its error mostly cancels.
// Each text must stand for one change, since estimates are kept by it from fit to fit.
func altered(text string, change func(gates) gates) option {
	return option{text: text, apply: func(s *sighting, ones []float64) {
		if s.altered[text] == nil {
			s.altered[text] = change(s.gates).ones()
		}
		for j, estimate := range s.altered[text] {
			ones[j] = near(ones[j]+estimate-s.estimated[j], estimate)
		}
	}}
}

// near keeps a chance, which has the scatter of the ideal shots, from coming far closer to 0 or 1 than its estimate.
func near(chance, estimate float64) float64 { return min(max(chance, estimate/2), (1+estimate)/2) }

// bothWays lists an option for each size and its negative, in order, with none in the middle.
func bothWays(sizes []float64, of func(size float64) option) []option {
	options := []option{{}}
	for _, size := range sizes {
		options = slices.Concat([]option{of(-size)}, options, []option{of(size)})
	}
	return options
}

func angleFamilies() (families []family) {
	// There are many of these families, and some imitate a plainer fault.
	add := func(options []option, local bool, varies variation) {
		families = append(families, family{inAngles, Angles, options, local, varies, -choiceCost})
	}
	blunders := []option{altered("The shots fit φ and λ of u3 being exchanged.", func(g gates) gates {
		return g.withU3(func(a *[3]float64) { a[1], a[2] = a[2], a[1] })
	})}
	for _, t := range targets {
		for _, u := range units {
			blunders = append(blunders, altered(t.in(u), func(g gates) gates { return t.scale(g, u.factor) }))
		}
		add(bothWays(gains, func(gain float64) option {
			return altered(fmt.Sprintf("The shots fit %s being off by about %+.2g %%.", t.name, 100*gain),
				func(g gates) gates { return t.scale(g, 1+gain) })
		}), false, gradual)
	}
	shifts := func(format string, theta, phi, lambda float64) []option {
		return bothWays(offsets, func(x float64) option {
			return altered(fmt.Sprintf(format, x), func(g gates) gates { return g.shifted(theta*x, phi*x, lambda*x) })
		})
	}
	add(shifts("The shots fit θ of u3 being off by about %+.2g radians.", 1, 0, 0), false, gradual)
	add(shifts("The shots fit λ of u3 being off by about %+.2g radians.", 0, 0, 1), false, gradual)
	add(shifts("The shots fit every angle of u3 being off by about %+.2g radians.", 1, 1, 1), false, gradual)
	add(shifts("has θ off by about %+.2g radians", 1, 0, 0), true, constant)
	add(blunders, false, constant)
	return families
}

// omissions are gates that go missing. They have no kind of their own, but would otherwise pass for one.
func omissions() family {
	f := family{slot: inAngles, kind: Unexplained, prior: -choiceCost}
	for l := range 2 {
		text := fmt.Sprintf("The shots fit the u3 gates of layer %d being left out.", l+1)
		f.options = append(f.options, altered(text, func(g gates) gates {
			g.u3[l] = make([][3]float64, len(g.u3[l]))
			return g
		}))
	}
	return f
}

func (h *history) staleFamilies() []family {
	from := func(text string, source func(*sighting) []float64) option {
		return option{text: text, apply: func(s *sighting, ones []float64) { copy(ones, source(s)) }}
	}
	f := family{slot: inQueue, kind: Stale, varies: intermittent, options: []option{
		{},
		from("Replies are copies of earlier ones, count for count.", func(s *sighting) []float64 {
			return either(s.repeats, s.observed, nil)
		}),
		from("Replies fit the first circuit, whatever was asked.", func(*sighting) []float64 { return h.first }),
		from("Each reply is like the one before, whatever was asked.", func(s *sighting) (like []float64) {
			for _, share := range s.previous {
				like = append(like, (share*s.shots+0.5)/(s.shots+1))
			}
			return like
		}),
	}}
	for lag := 1; lag <= longestLag; lag++ {
		text := fmt.Sprintf("Replies come %s late: each fits an earlier request.", english.Plural(lag, "circuit", ""))
		f.options = append(f.options, from(text, func(s *sighting) []float64 {
			if s.earlier == nil {
				return nil
			}
			return s.earlier[min(lag, len(s.earlier))-1]
		}))
	}
	mixed := family{slot: inQueue, kind: Stale}
	for _, share := range []float64{0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8} {
		text := fmt.Sprintf("About %.0f %% of the shots fit the request before.", 100*share)
		mixed.options = append(mixed.options, option{text: text, apply: func(s *sighting, ones []float64) {
			for j := range either(s.earlier == nil, nil, ones) {
				ones[j] += share * (s.earlier[0][j] - ones[j])
			}
		}})
	}
	return []family{f, mixed}
}

// misread turns a 0 into a 1, and a 1 into a 0, with some chances.
func misread(text string, up, down float64) option {
	return option{text: text, apply: func(_ *sighting, ones []float64) {
		for j, one := range ones {
			ones[j] = one*(1-down) + (1-one)*up
		}
	}}
}

func readingFamilies(n int) []family {
	noise := family{slot: inNoise, kind: Noise, varies: gradual, options: []option{{}}}
	bias, misreading := family{slot: inReadout, kind: Readout}, family{slot: inReadout, kind: Readout, local: true}
	for _, p := range rates {
		o := misread(fmt.Sprintf("About %.2g %% of all bits are wrong.", 100*p), p, p)
		one := misread(fmt.Sprintf("is wrong in about %.2g %% of the shots", 100*p), p, p)
		if o.rate = p; p == 0.5 {
			o.text, one.text = "The shots are as good as random.", "is as good as random"
		}
		noise.options, misreading.options = append(noise.options, o), append(misreading.options, one)
	}
	for _, p := range append(slices.Clone(rates), 0.6, 0.7, 0.8, 0.9) {
		for bit := range 2 {
			text := fmt.Sprintf("reads about %.2g %% of its %ds as %d", 100*p, bit, 1-bit)
			up, down := p*float64(1-bit), p*float64(bit)
			bias.options = append(bias.options, misread("Every qubit "+text+".", up, down))
			misreading.options = append(misreading.options, misread(text, up, down))
		}
	}
	moved := func(text string, source func(j int) int) option {
		return option{text: text, apply: func(_ *sighting, ones []float64) {
			before := slices.Clone(ones)
			for j := range ones {
				ones[j] = before[source(j)]
			}
		}}
	}
	families := []family{noise, bias, misreading, {slot: inOrder, kind: BitOrder, options: []option{
		moved(`The bits are reversed. Qubit 0 must be leftmost, unless the reply says "bit_order": "q0-right".`,
			func(j int) int { return n - 1 - j }),
		moved("The bits are shifted one place to the left.", func(j int) int { return (j + 1) % n }),
		moved("The bits are shifted one place to the right.", func(j int) int { return (j + n - 1) % n }),
	}},
		{slot: inInversion, kind: Inverted, local: true, options: []option{misread("reads as its opposite", 1, 1)}},
		{slot: inSticking, kind: Stuck, local: true, options: []option{
			misread("always reads 0", 0, 1), misread("always reads 1", 1, 0),
		}},
	}
	// A fault of every qubit is one choice, and not n of them.
	for _, f := range families[len(families)-2:] {
		f.options, f.local, f.prior = slices.Clone(f.options), false, changeCost
		for i, o := range f.options {
			f.options[i].text = "Every qubit " + o.text + "."
			for j := range n {
				f.options[i].qubits = append(f.options[i].qubits, j)
			}
		}
		families = append(families, f)
	}
	const mostPermuted = 256 // the work grows as n²
	swaps := family{slot: inOrder, kind: BitOrder, local: true}
	for k := range either(n <= mostPermuted, n, 0) {
		swaps.options = append(swaps.options, moved(fmt.Sprint("has the bit of qubit ", k), func(int) int { return k }))
	}
	return append(families, swaps)
}

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
