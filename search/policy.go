package search

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/qips-explorer/qips/sim/ising"
)

// A Policy is a controller or a proposer with a memory of its own. [Register] gives it a name.
//
// A policy is a value that never changes: Learn returns the next one, and each [State] keeps its own.
// Rewinding, forking and resuming a recording therefore need nothing more of it, and runs on several
// goroutines can share it. Copy a slice or a map before changing it.
type Policy interface {
	// Plan makes the choices for the circuit after a state. It is given those of the paper's
	// controller and of any rules. It keeps a run reproducible by taking its randomness from rng.
	Plan(usual Plan, before *State, problem *ising.Problem, rng *rand.Rand) Plan
	// Learn returns the policy that follows a circuit, or nil if that is the same one.
	Learn(r *Record) Policy
}

// A Plan holds every choice that comes before a circuit's shots.
type Plan struct {
	Proposer Mode     // any but a hybrid
	Custom   Proposer // if not nil, it makes the proposals in place of that mode
	Seed     Member   // the usual one, or any of the frontier

	// These act on a mode that is [Mode.Controlled].
	Controls     Controls
	JitterChance float64
	GammaFactor  float64
}

// Paper is the default policy, which leaves every choice to the paper's controller.
// Embed it to write only one of the two methods.
type Paper struct{}

// Plan returns the usual choices.
func (Paper) Plan(usual Plan, _ *State, _ *ising.Problem, _ *rand.Rand) Plan { return usual }

// Learn returns nil, since the memory of the paper's controller is a [Controller].
func (Paper) Learn(*Record) Policy { return nil }

// Plan makes a Proposer a [Policy] that proposes in every step.
func (p Proposer) Plan(usual Plan, _ *State, _ *ising.Problem, _ *rand.Rand) Plan {
	usual.Custom = p
	return usual
}

// Learn returns nil.
func (Proposer) Learn(*Record) Policy { return nil }

const policyKey, paperPolicy = "policy", "paper"

var (
	policies   sync.Map // by name
	policyName = regexp.MustCompile(`^[a-z][a-z0-9_-]{0,39}$`)
)

// Register makes a policy a value of the parameter policy, which then works wherever parameters do:
// in a search, a race or a sweep, and in the commands and the explorer of a program that calls tui.Main.
func Register(name string, policy Policy) error {
	if proposer, ok := policy.(Proposer); policy == nil || ok && proposer == nil {
		return errors.New("the policy is nil")
	}
	if err := new(Params).setPolicy(name); err != nil {
		return err
	}
	if name == "" || name == paperPolicy || slices.Contains(Modes(), Mode(name)) {
		return fmt.Errorf("a policy cannot be called %q, which means something else; choose another name", name)
	}
	if _, taken := policies.LoadOrStore(name, policy); taken {
		return fmt.Errorf("a policy is called %q already; choose another name", name)
	}
	return nil
}

func policyNames() []string {
	names := []string{paperPolicy}
	for name := range policies.Range {
		names = append(names, name.(string))
	}
	slices.Sort(names[1:])
	return names
}

// withPolicies gives the parameter policy its present choices.
func (d Parameter) withPolicies() Parameter {
	if d.Key == policyKey {
		d.Choices = policyNames()
	}
	return d
}

// setPolicy takes any name, so that a run with another program's policy can be read.
func (p *Params) setPolicy(name string) error {
	if name == paperPolicy {
		name = ""
	}
	if name != "" && !policyName.MatchString(name) {
		return fmt.Errorf("a policy cannot be called %q; use up to 40 small letters, digits, dashes and underscores",
			name)
	}
	p.Policy = name
	return nil
}

// findPolicy returns nil for the paper's.
func findPolicy(name string) (Policy, error) {
	if name == "" || name == paperPolicy {
		return nil, nil
	}
	if policy, ok := policies.Load(name); ok {
		return policy.(Policy), nil
	}
	return nil, fmt.Errorf("this program has no policy %q, only %s; use the one that registers it",
		name, strings.Join(policyNames(), ", "))
}

// policy returns the one that plans the circuit after s, or nil for the paper's.
func (s *State) policy(p *Params) (Policy, error) {
	if s.Policy != nil {
		return s.Policy, nil
	}
	return findPolicy(p.Policy)
}

// proposesAlone reports whether the policy is a [Proposer], which leaves the mode no step.
func (p Params) proposesAlone() bool {
	policy, _ := findPolicy(p.Policy)
	_, ok := policy.(Proposer)
	return ok
}

// follow lets a policy change the choices that the step has made.
func (st *step) follow(policy Policy) error {
	r, d := st.Record, st.Decision
	usual := Plan{r.Proposer, st.custom, r.Seed.Member, d.Trial.Controls(), d.Jitter.Probability, d.GammaFactor}
	plan := policy.Plan(usual, r.Before, st.Problem, stream(st.search.seed, forPolicy, r.Circuit))
	if plan.Seed != usual.Seed {
		r.Seed = Seed{plan.Seed, slices.Index(r.Before.Members(), plan.Seed) + 1}
	}
	if r.Proposer, st.custom = plan.Proposer, plan.Custom; st.custom != nil {
		r.Proposer = Custom
	}
	if err := st.checkPlan(plan, usual); err != nil {
		return fmt.Errorf("at circuit %d, the policy %s chose %w", r.Circuit, r.Params.Policy, err)
	}
	if plan.Controls != usual.Controls {
		d.Trial = plan.Controls.Latents()
	}
	d.Jitter.setChance(plan.JitterChance)
	d.GammaFactor = plan.GammaFactor
	if !r.Proposer.Controlled() {
		r.Decision = nil
	}
	return nil
}

func (st *step) checkPlan(plan, usual Plan) error {
	outside := func(x float64) bool { return !(0 <= x && x <= 1) }
	k, gamma := plan.Controls, rules["rule_gamma"]
	switch {
	case st.custom == nil && !slices.Contains(stepModes(), string(plan.Proposer)):
		return fmt.Errorf("the proposer %q, which is not among %s", plan.Proposer, strings.Join(stepModes(), ", "))
	case st.Proposer.Measures() && !st.Params.Measures():
		return fmt.Errorf("a quantum circuit, but the %s mode has no simulator; set mode to quantum", st.Params.Mode)
	case plan.Seed != usual.Seed && st.Seed.Place == 0:
		return errors.New("a seed that is no member of the frontier")
	case slices.ContainsFunc([]float64{k.T, k.U[0], k.U[1], k.V[0], k.V[1], k.W}, outside):
		return fmt.Errorf("the controls %+v, which must each be from 0 to 1", k)
	case outside(plan.JitterChance):
		return fmt.Errorf("a chance of jitter of %v, which must be from 0 to 1", plan.JitterChance)
	case outside(plan.GammaFactor / gamma.Max):
		return fmt.Errorf("a factor of %v on γ, which must be %s", plan.GammaFactor, gamma.resultRange())
	}
	return nil
}
