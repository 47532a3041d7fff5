package search

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestPseudoEnergyOnPaper(t *testing.T) {
	p := Defaults()
	for counts, want := range map[[2]int]float64{
		{40, 36}: 0, {10, 61}: 88.61875, {70, 11}: 132.446875, {5, 80}: 396.89347, {0, 100}: 2090.69312, {100, 1}: 2498.515625,
	} {
		near(t, "E_QIP", p.PseudoEnergy(Outcome{100, counts[0], counts[1]}).Total(), want, 1e-5)
	}
	// 5 % and 1 % of the shots, whatever their number.
	e := p.PseudoEnergy(Outcome{1000, 50, 10})
	near(t, "P_DS", e.SeedPenalty, 20, 1e-9)
	near(t, "P_NU", e.UniquePenalty, 1200, 1e-9)
}

func TestWindow(t *testing.T) {
	p := Defaults()
	for shots := 1; shots <= 3000; shots++ {
		low, high := (shots+9)/10, (7*shots+9)/10
		want := Window{low, high, 1 + (shots-high+2)/3, 1 + (2*(shots-low)+2)/3}
		if got := p.Window(shots); got != want {
			t.Fatalf("%d shots: got %v, want %v", shots, got, want)
		}
	}
	for counts, want := range map[[2]int]bool{
		{10, 11}: true, {10, 61}: true, {90, 11}: true, {9, 30}: false, {40, 10}: false, {20, 62}: false,
	} {
		if p.Window(100).Qualifies(Outcome{100, counts[0], counts[1]}) != want {
			t.Errorf("%v must qualify: %v", counts, want)
		}
	}
}

func TestScalesOnPaper(t *testing.T) {
	p := Defaults()
	scales := p.scales(Controls{T: 0.5, U: [2]float64{0.25, 1}, V: [2]float64{0.2, 0}, W: 0.8}.Latents(), 1)
	for layer, want := range [2][4]float64{{1, 5, 3, 12.4}, {2.5, 12.5, 0.5, 3.1}} {
		s := scales[layer]
		for i, got := range []float64{s.A, s.B, s.Sigma, s.Gamma} {
			near(t, []string{"A", "B", "σ", "γ"}[i], got, degrees(want[i]), 1e-7)
		}
	}
}

// The equations of Note 10 are written out again here, with their constants.
func TestEveryDecisionFollowsTheEquations(t *testing.T) {
	_, records := runSK(t, 12, "rounds=60")
	var walkT, walkU, walkW, kicks, sNoise []float64
	retainedEnergy := math.Inf(1)
	for _, r := range records {
		was, d, is := r.Before.Controller, r.Decision, r.After.Controller
		chance := min(1, math.Exp(-(d.Energy.Total()-retainedEnergy)/20))
		near(t, "P_acc", d.Verdict.Probability, chance, 1e-12)
		kept := was.Retained
		if d.Verdict.Draw < chance {
			retainedEnergy, kept = d.Energy.Total(), d.Trial
		}
		if d.Verdict.Accepted != (d.Verdict.Draw < chance) || d.Corrections == nil && is.Retained != kept || d.Trial.V[0] != d.Trial.V[1] {
			t.Fatalf("circuit %d retains the wrong latents: %+v", r.Circuit, d)
		}
		near(t, "f_QIP", is.Rate, 0.95*was.Rate+0.05*indicator(d.Qualified), 1e-12)
		near(t, "S", is.S, min(max(was.S+d.SChange, 0.08), 2), 1e-12)
		sNoise = append(sNoise, math.Log(d.SChange/(is.Rate-0.8)/0.0872665))

		near(t, "A_jit", d.Jitter.Amplitude, math.Pow(10, (2*was.RateJit-1)*(3-2*was.RatePlain)), 1e-12)
		jitterChance := was.RateJit / (was.RateJit + was.RatePlain) * indicator(max(was.RateJit, was.RatePlain) >= 0.2)
		near(t, "the chance of jitter", d.Jitter.Probability, jitterChance, 1e-12)
		rates, chosen := [2]float64{was.RatePlain, was.RateJit}, int(indicator(d.Jitter.Draw < jitterChance))
		rates[chosen] = 0.95*rates[chosen] + 0.05*indicator(r.Contracted)
		near(t, "f_0", is.RatePlain, rates[0], 1e-12)
		near(t, "f_jit", is.RateJit, rates[1], 1e-12)

		for mu, weight := range is.JitterWeights {
			kicks = append(kicks, (weight-0.9*was.JitterWeights[mu])/0.1)
		}
		walkT = append(walkT, (d.Trial.T-was.Retained.T)/was.S/degrees(5))
		walkU = append(walkU, (d.Trial.U[1]-was.Retained.U[1])/was.S/degrees(10))
		walkW = append(walkW, (d.Trial.W-was.Retained.W)/was.S/degrees(20))
	}
	for _, walk := range [][]float64{walkT, walkU, walkW} {
		near(t, "the width of a latent's steps", stat.StdDev(walk, nil), 1, 0.08)
	}
	near(t, "the mean log noise on S", stat.Mean(sNoise, nil), 0, 0.025)
	near(t, "the width of the noise on S", stat.StdDev(sNoise, nil), 0.2, 0.02)
	near(t, "the mean of ξ", stat.Mean(kicks, nil), 0, 0.05)
	near(t, "the variance of ξ, which is E|Z|", stat.Variance(kicks, nil), math.Sqrt(2/math.Pi), 0.04)
}

func TestCorrections(t *testing.T) {
	p := Defaults()
	broad, narrow, fine := Outcome{100, 0, 62}, Outcome{100, 95, 5}, Outcome{100, 5, 40}
	for name, c := range map[string]struct {
		rate         float64
		outcome      Outcome
		t, w         float64
		wantT, wantW float64
	}{
		"broad":             {0.59, broad, 1, 1, 0.9, 1},
		"broad, once round": {0.59, broad, math.Pi - 1, 1, 0.9, 1},
		"narrow":            {0.59, narrow, -1, 1, 0.9 + 0.05*math.Pi, 1},
		"no alarm":          {0.61, broad, 1, 1, 1, 1},
		"inside the window": {0.1, fine, 1, 1, 1, 1},
		"starved layer":     {0.8, fine, 1, -0.4, 1, 0.36 + 0.025*math.Pi},
	} {
		before := Controller{Rate: c.rate, Retained: Latents{T: c.t, W: c.w}}
		r := &Record{Params: &p, Outcome: c.outcome, Before: &State{Controller: before},
			Decision: &Decision{Next: before}}
		(&step{Row: Row{Record: r}}).correct()
		controller := r.Decision.Next
		near(t, name+": a_t", controller.Retained.T, c.wantT, 1e-12)
		near(t, name+": a_w", controller.Retained.W, c.wantW, 1e-12)
	}
}
