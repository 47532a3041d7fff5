package config

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/search"
)

// CommandLine returns the shell command that repeats the run, such as
// "qips run --family sk -n 20 --seed 1". An empty verb opens the explorer.
// It names an exercise, if there is one, in place of that one's settings.
func (s Settings) CommandLine(verb string, exercise *Exercise) string {
	words := append(strings.Fields("qips "+verb), s.Source.Args()...)
	if s.Start.Path != "" {
		words = append(words, "--start", s.Start.Path)
	}
	words = append(words, "--seed", strconv.FormatUint(s.Seed, 10))
	base := Defaults().Params
	if exercise != nil && exercise.Apply(&base) == nil {
		words = append(words, "--scenario", exercise.Label)
	}
	words = append(words, ParamArgs(s.Params, base)...)
	for _, c := range s.Changes {
		words = append(words, "--change", c.String())
	}
	return Join(append(words, s.Sampler.Args()...))
}

// ParamArgs returns the flags that turn base into params.
func ParamArgs(params, base search.Params) (words []string) {
	for _, c := range params.ChangesFrom(base) {
		if c.Key == "mode" {
			words = append(words, "--mode", c.To)
		} else {
			words = append(words, "--set", c.Key+"="+c.To)
		}
	}
	return words
}

// Args returns the flags that give this sampler.
func (s Sampler) Args() []string {
	if s.Command == "" {
		return nil
	}
	words, usual := []string{"--sampler", s.Command}, Defaults().Sampler
	if s.QASM != usual.QASM {
		words = append(words, "--sampler-qasm", string(s.QASM))
	}
	if s.Timeout != usual.Timeout {
		words = append(words, "--sampler-timeout", s.Timeout.String())
	}
	return words
}

// Args returns the argument and the flags that give this problem.
func (s Source) Args() []string {
	if path := s.Path; path != "" {
		if path != "-" && strings.HasPrefix(path, "-") {
			path = "./" + path
		}
		return append([]string{path}, strings.Fields(s.File.Flags())...)
	}
	words := []string{"--family", s.Family}
	if graph, model, ok := strings.Cut(s.Family, ":"); ok {
		words = []string{"--graph", graph, "--model", model}
	}
	words = append(words, "-n", strconv.Itoa(s.N))
	if s.Instance != 1 {
		words = append(words, "--instance", strconv.Itoa(s.Instance))
	}
	return words
}

// OneProblemArgs is Args for a command that runs on many instances unless one is named.
func (s Source) OneProblemArgs() []string {
	if s.Path == "" && s.Instance == 1 {
		return append(s.Args(), "--instance", "1")
	}
	return s.Args()
}

// ParseChange reads CIRCUIT:KEY=VALUE.
func ParseChange(text string) (search.Setting, error) {
	number, assignment, _ := strings.Cut(text, ":")
	key, value, ok := strings.Cut(assignment, "=")
	circuit, err := strconv.Atoi(strings.TrimSpace(number))
	if !ok || err != nil || circuit < 1 {
		return search.Setting{}, fmt.Errorf("cannot read the change %q; write CIRCUIT:KEY=VALUE, such as 130:kt=5, with circuits counted from 1", text)
	}
	return search.Setting{Circuit: circuit, Key: key, Value: value}, nil
}
