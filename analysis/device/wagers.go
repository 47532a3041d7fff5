package device

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The test is a set of bets against a sound device (Ramdas, Grünwald, Vovk and Shafer, 2023).
//
// A sound device's shots are a random part of the pool that they make with the ideal ones. For any score f of a
// shot, exp(λ·Σf) over the device's N shots then has a mean of at most the pool's mean of exp(λ·f) to the power N
// (Hoeffding, 1963, theorem 4). The ratio of the two is a fair bet. Bets that stake 1 in all, and put their
// winnings back in, reach 1/α with a chance of at most α however long they go on (Ville, 1939).
const falseAlarms = 0.05

// leans are the shifts that are bet on, in standard errors of one reply. Each is bet on upwards, downwards,
// and either way afresh in each circuit.
var leans = [...]float64{0.25, 0.7, 2, 6}

// A purse holds the winnings of the bets on one score.
type purse [3 * len(leans)]float64

type wagers struct {
	circuits  int
	general   []purse
	qubits    []purse // two each, by the seed's bit
	couplings []purse
}

// A level is one value of a score, with the number of the device's and of the ideal shots that have it.
type level struct{ value, device, ideal float64 }

// The approximate engine's error is allowed for: a tenth of a score's standard deviation, which is 0.05 of a
// chance near ½. Outside that engine's checked range only flips count, and only a gross difference: a whole standard
// deviation of a shot's number, or 0.25 of a qubit's chance.
const checkedSlack, uncheckedSlack, uncheckedMargin = 0.1, 1, 0.25

// settle bets on a circuit, and reports whether the winnings now show a difference.
func (w *wagers) settle(p pair, s sample) bool {
	scores := generalScores(p, s.sighting)
	if w.circuits == 0 {
		w.general, w.qubits = make([]purse, len(scores)), make([]purse, 2*len(s.observed))
		w.couplings = make([]purse, len(s.device.couplings))
	}
	// Each circuit gets a stake of its own, so that a fault which begins late is found too. They add up to 1.
	const patience = 30
	t := float64(w.circuits + patience)
	b := bet{stake: patience / (t * (t + 1))}
	w.circuits++
	switch {
	case p.unchecked:
		bet{stake: b.stake, slack: uncheckedSlack}.place(&w.general[0], scores[0])
		b.margin = uncheckedMargin
	case p.approximate:
		b.slack = checkedSlack
	}

	counted := func(device, ideal float64) []level {
		return []level{{1, device, ideal}, {0, s.device.shots - device, s.ideal.shots - ideal}}
	}
	for j, flips := range s.device.qubits {
		b.place(&w.qubits[2*j+int(s.seed.Spin(j)+1)/2], counted(flips, s.ideal.qubits[j]))
	}
	if !p.unchecked {
		for i, levels := range scores {
			b.place(&w.general[i], levels)
		}
		for k, flips := range s.device.couplings {
			b.place(&w.couplings[k], counted(flips, s.ideal.couplings[k]))
		}
	}
	return 0.5*meanOf(w.general)+0.3*meanOf(w.qubits)+0.2*meanOf(w.couplings) >= 1/falseAlarms
}

func meanOf(purses []purse) (mean float64) {
	for i := range purses {
		mean += floats.Sum(purses[i][:]) / float64(len(purses)*len(purse{}))
	}
	return mean
}

// A bet is how one circuit is bet on.
type bet struct {
	stake         float64
	slack, margin float64 // of a shift that is ignored: in a score's standard deviations, and in its own units
}

func (b bet) place(into *purse, levels []level) {
	var shots, pool, mean, variance, observed float64
	for _, l := range levels {
		shots, pool = shots+l.device, pool+l.device+l.ideal
		mean, observed = mean+l.value*(l.device+l.ideal), observed+l.value*l.device
	}
	mean /= pool
	for _, l := range levels {
		variance += (l.value - mean) * (l.value - mean) * (l.device + l.ideal) / pool
	}
	deviation := math.Sqrt(variance)
	payoff := func(lean float64) float64 {
		const rounding, mostWon = 1e-9, 50
		if deviation < rounding {
			return 1
		}
		lambda, generating := lean/math.Sqrt(shots)/deviation, 0.0
		for _, l := range levels {
			generating += math.Exp(lambda*(l.value-mean)) * (l.device + l.ideal) / pool
		}
		allowed := math.Abs(lambda) * shots * (b.slack*deviation + b.margin)
		return math.Exp(min(lambda*(observed-shots*mean)-allowed-shots*math.Log(generating), mostWon))
	}
	for i, lean := range leans {
		up, down := payoff(lean), payoff(-lean)
		for way, won := range [3]float64{up, down, (up + down) / 2} {
			into[3*i+way] = (into[3*i+way] + b.stake) * won
		}
	}
}

// probes are changes of the gates. A shot is scored by how much likelier each would make it.
var probes = []func(gates) gates{
	func(g gates) gates { return g.scaled(0.5, 1, 1, 1) },
	func(g gates) gates { return g.scaled(-1, 1, 1, 1) },
	func(g gates) gates { return g.scaled(1, 1.01, 1, 1) },
	func(g gates) gates { return g.scaled(1, 1.01, 1.01, 1.01) },
	func(g gates) gates { return g.shifted(0.02, 0, 0) },
	func(g gates) gates { return g.shifted(0, 0, 0.02) },
}

// generalScores are those that concern all the qubits at once. The first is the number of flips.
func generalScores(p pair, s *sighting) (scores [][]level) {
	place, shots, counts := map[*shot]int{}, []*shot{}, []level{}
	for i, list := range [][]*shot{p.device, p.ideal} {
		for _, x := range list {
			if _, known := place[x]; !known {
				place[x], shots, counts = len(shots), append(shots, x), append(counts, level{})
			}
			counts[place[x]].device += float64(1 - i)
			counts[place[x]].ideal += float64(i)
		}
	}
	score := func(of func(flips []int) float64) {
		levels := make([]level, len(counts))
		for i, x := range shots {
			levels[i] = level{of(x.flips), counts[i].device, counts[i].ideal}
		}
		scores = append(scores, levels)
	}
	sum := func(weight func(qubit int) float64) {
		score(func(flips []int) (total float64) {
			for _, j := range flips {
				total += weight(j)
			}
			return total
		})
	}

	sum(func(int) float64 { return 1 })
	score(func(flips []int) float64 { return float64(min(len(flips), 1)) })
	score(func(flips []int) float64 { return float64(len(flips) % 2) })
	sum(s.seed.Spin)
	for _, probe := range probes {
		odds := probe(s.gates).ones()
		for j, changed := range odds {
			odds[j] = -s.seed.Spin(j) * (logOdds(changed) - logOdds(s.estimated[j]))
		}
		sum(func(j int) float64 { return odds[j] })
	}

	// Here a whole reply is one shot of the pool.
	replies := []level{{float64(distinct(p.device)), 1, 0}}
	for size, rest := len(p.device), p.ideal; len(rest) >= size; rest = rest[size:] {
		replies = append(replies, level{float64(distinct(rest[:size])), 0, 1})
	}
	return append(scores, replies)
}

func logOdds(chance float64) float64 {
	const floor = 0.003
	return math.Log((chance + floor) / (1 - chance + floor))
}
