package config

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

// SweepCommand returns the command that runs a plan into a folder.
func SweepCommand(plan sweep.Plan, out string) string {
	return Join(slices.Concat([]string{"qips", "bench"}, SweepArgs(plan), []string{"--out", out}))
}

// SweepArgs returns the arguments of 'qips bench' that give a plan, with no settings file.
func SweepArgs(plan sweep.Plan) []string {
	words := append(caseArgs(plan), "--instances", strconv.Itoa(plan.Instances))
	if plan.Skip > 0 {
		words = append(words, "--skip", strconv.Itoa(plan.Skip))
	}
	words = append(words, contenderArgs(plan)...)
	if plan.RanksUpTo != sweep.DefaultRanksUpTo {
		words = append(words, "--ranks-up-to", strconv.Itoa(plan.RanksUpTo))
	}
	if plan.SeedRanks != nil {
		words = append(words, "--seed-ranks", commas(plan.SeedRanks), "--samples", strconv.Itoa(plan.Samples))
	}
	if words = append(words, "--seed", fmt.Sprint(plan.Seed)); plan.OwnSeed {
		words = append(words, "--own-seed")
	}
	return words
}

func commas[T any](items []T) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = fmt.Sprint(item)
	}
	return strings.Join(texts, ",")
}

// AppendNew adds an item to a list that lacks it.
func AppendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// caseArgs cross families with sizes. For a plan from Go that is no such cross, they give more cases than it has.
func caseArgs(plan sweep.Plan) []string {
	if plan.Source != nil {
		return slices.Clone(plan.Source)
	}
	if plan.Problem != nil { // from Go, which gave it no name on a command line
		return []string{"FILE"}
	}
	if preset, _ := sweep.Preset("additional", search.Defaults()); slices.Equal(preset.Cases, plan.Cases) {
		return []string{"--preset", "additional"}
	}
	var families []string
	var sizes []int
	for _, c := range plan.Cases {
		families, sizes = AppendNew(families, c.Family), AppendNew(sizes, c.N)
	}
	return []string{"--family", commas(families), "-n", commas(sizes)}
}

// contenderArgs set what all contenders share once, and then what is each one's own.
func contenderArgs(plan sweep.Plan) (words []string) {
	contenders, scans := unscanned(plan)
	shared := search.Defaults()
	for _, change := range contenders[0].Params.ChangesFrom(shared) {
		differs := func(c sweep.Contender) bool { return c.Params.Get(change.Key) != change.To }
		if change.Key != "mode" && !slices.ContainsFunc(contenders, differs) {
			_ = shared.Set(change.Key, change.To) // a value that it has had
		}
	}
	var texts []string
	for _, c := range contenders {
		jittered := func(name string) bool { return name == c.Name || strings.HasPrefix(name, c.Name+".") }
		texts = append(texts, contenderText(c, shared, slices.ContainsFunc(plan.Jittered, jittered)))
	}
	for len(texts) > 0 && !strings.Contains(texts[0], ":") { // --modes come first, whatever the order of the flags
		words, texts = append(words, texts[0]), texts[1:]
	}
	if words != nil {
		words = []string{"--modes", commas(words)}
	}
	for _, text := range texts {
		words = append(words, "--contender", text)
	}
	return slices.Concat(words, ParamArgs(shared, search.Defaults()), scans)
}

// contenderText is what [sweep.ParseContender] lays over shared settings to give a contender.
func contenderText(c sweep.Contender, shared search.Params, jittered bool) string {
	named := slices.Contains(sweep.ContenderNames(), c.Name)
	if named {
		usual, _ := sweep.ParseContender(c.Name, shared)
		shared = usual.Params
	}
	var own []string
	for _, change := range c.Params.ChangesFrom(shared) {
		own = append(own, change.Key+"="+change.To)
	}
	switch {
	case jittered:
		own = append(own, "jitter=true")
	case own == nil && named:
		return c.Name
	case own == nil:
		own = []string{string(c.Params.Mode)}
	}
	return c.Name + ":" + commas(own)
}

// unscanned returns the contenders as they were before any scan, and the flags of the scans.
func unscanned(plan sweep.Plan) (contenders []sweep.Contender, scans []string) {
	first := plan.Contenders[0]
	keys := slices.DeleteFunc([]string{first.ScanKey, first.ScanKey2}, func(key string) bool { return key == "" })
	alike := func(c sweep.Contender) bool { return c.ScanKey == first.ScanKey && c.ScanKey2 == first.ScanKey2 }
	if len(keys) == 0 || slices.ContainsFunc(plan.Contenders, func(c sweep.Contender) bool { return !alike(c) }) {
		return plan.Contenders, nil
	}
	for _, key := range keys {
		var values []string
		for _, c := range plan.Contenders {
			values = AppendNew(values, c.Params.Get(key))
		}
		scans = append(scans, "--scan", key+"="+commas(values))
	}
	for _, c := range plan.Contenders {
		if slices.ContainsFunc(contenders, func(known sweep.Contender) bool { return known.Name == c.ScanOf }) {
			continue
		}
		usual, _ := sweep.ParseContender(c.ScanOf, search.Defaults())
		before := c.Params
		for _, key := range keys {
			_ = before.Set(key, usual.Params.Get(key))
		}
		if before.Validate() != nil { // the other settings rule the default out
			before = c.Params
		}
		contenders = append(contenders, sweep.Contender{Name: c.ScanOf, Params: before})
	}
	return contenders, scans
}
