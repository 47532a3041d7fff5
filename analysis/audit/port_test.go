package audit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// port writes the trace of the paper's controller, as someone would who has only the paper. It shares no code
// with the search, and its counts come from a made-up circuit. slip names one mistake, or is empty.
func port(seed uint64, circuits int, slip, format string, columns ...string) string {
	rng := rand.New(rand.NewPCG(seed, 7))
	by := func(name string, wrong, right float64) float64 {
		return map[bool]float64{true: wrong, false: right}[slip == name]
	}
	degree := math.Pi / 180
	sin2 := func(a float64) float64 { return math.Pow(math.Sin(a), 2) }
	fold := func(a float64) float64 { return math.Asin(math.Abs(math.Sin(a))) }
	well := func(x float64) float64 { return 30*x*x + by("quartic", 700, 7000)*math.Pow(x, 4) }
	at, aw := math.Asin(math.Sqrt(0.3)), math.Asin(math.Sqrt(0.7))
	s, f, fJit, f0, kept := by("start", 0.5, 1), by("start", 1, 0.8), 0.5, 0.5, math.NaN()
	var places []int

	var out strings.Builder
	out.WriteString(strings.Join(columns, ",") + "\n")
	for circuit := 1; circuit <= circuits; circuit++ {
		if len(places) == 0 {
			for range 20 {
				place := int(math.Log(1-rng.Float64()) / math.Log(0.05) * 100)
				if place >= 100 || slip == "uniform seeds" {
					place = rng.IntN(100)
				}
				places = append(places, place+1)
			}
			slices.Sort(places)
		}
		place := places[len(places)-1]
		places = places[:len(places)-1]

		trialT := at + by("no step size", 1, s)*5*by("trial degrees", 1, degree)*rng.NormFloat64()
		trialW := aw + s*20*degree*by("one draw", (trialT-at)/(s*5*degree), rng.NormFloat64())
		if slip == "clipped" {
			trialW = min(max(trialW, 0), math.Pi/2)
		}
		t, w := sin2(trialT), sin2(trialW)
		pJitter := either(fJit < 0.2 && f0 < 0.2, 0, fJit/(fJit+f0))
		jittered := rng.Float64() < pJitter
		gamma1 := (1 + 29*t) * by("gamma degrees", 1, degree) * by("layers", 1-w, w)

		nSeed, spread := 0, t*math.Exp(0.6*rng.NormFloat64()+math.Sin(float64(circuit)/25))
		for range 100 {
			nSeed += either(rng.Float64() < math.Exp(-3*spread), 1, 0)
		}
		nUnique := min(nSeed, 1) + int(math.Ceil(float64(100-nSeed)*(0.3+0.5*min(spread, 1))))
		contracted := rng.Float64() < 0.6
		if jittered || slip == "both rates" {
			fJit = 0.95*fJit + 0.05*either(contracted, 1.0, 0)
		}
		if !jittered {
			f0 = 0.95*f0 + 0.05*either(contracted, 1.0, 0)
		}

		x, y := float64(nSeed-40)/100, float64(nUnique-36)/100
		energy := well(x) + 20*math.Pow(float64(max(6-nSeed, 0)), 2) +
			max(1, -10*y)*well(y) + 12*math.Pow(float64(max(11-nUnique, 0)), 2)
		qualified := nSeed >= 10 && 11 <= nUnique && nUnique <= 61 && (slip != "upper limit" || nSeed <= 70)
		fBefore, memory := f, by("memory", 0.9, 0.95)
		f = memory*f + (1-memory)*either(qualified, 1.0, 0)
		delta, chance, draw := energy-kept, 1.0, rng.Float64()
		if circuit > 1 {
			chance = min(1, math.Exp(by("verdict sign", 1, -1)*delta/by("greedy", 1e-9, by("hot", 200, 20))))
		}
		accepted, retained := draw < chance, kept
		if accepted {
			at, aw = trialT, trialW
		}
		if accepted || slip == "always rescored" {
			kept = energy
		}
		s += (by("stale rate", fBefore, f) - 0.8) * by("step sign", -5, 5) * by("gain degrees", 1, degree) *
			math.Exp(by("no noise", 0, 0.2)*rng.NormFloat64())
		s = min(max(s, 0.08), 2)
		if f < 0.6 && nUnique > 61 {
			at = fold(at) * by("contraction", 0.8, 0.9)
		} else if f < 0.6 && nUnique < 11 {
			at = 0.9*fold(at) + 0.1*math.Pi/2
		}
		if sin2(aw) < 0.2 {
			aw = 0.9*fold(aw) + 0.1*math.Pi/4
		}

		values := map[string]any{
			"circuit": circuit, "seed_place": place, "t": t, "w": w, "p_jitter": pJitter, "jittered": jittered,
			"gamma1": gamma1, "n_seed": nSeed, "n_unique": nUnique, "contracted": contracted, "f_jit": fJit, "f_0": f0,
			"e_qip": energy, "e_retained": retained, "delta_e": delta, "qualified": qualified,
			"f_qip": by("logged early", fBefore, f), "p_accept": chance, "draw": draw, "accepted": accepted, "s": s,
			"t_retained": sin2(at), "w_retained": sin2(aw),
		}
		for i, name := range columns {
			_, isNumber := values[name].(float64)
			fmt.Fprintf(&out, either(isNumber, format, "%v")+either(i+1 < len(columns), ",", "\n"), values[name])
		}
	}
	return out.String()
}

var everyColumn = strings.Fields("circuit seed_place t w p_jitter jittered gamma1 n_seed n_unique contracted f_jit f_0 " +
	"e_qip e_retained delta_e qualified f_qip p_accept draw accepted s t_retained w_retained")

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
