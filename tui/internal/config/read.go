package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/suggest"
)

// version is that of the settings format. A file without one is version 1.
const version = 1

const maxFileBytes = 1 << 20

// Load lays the settings file at path over s. After an error s is unchanged.
func (s *Settings) Load(path string) error {
	values, source, err := readTOML(path)
	if err != nil {
		return err
	}
	loaded := *s
	if err := loaded.apply(values); err != nil {
		return fmt.Errorf("%s: %s", placeOf(path, source, err), Brief(err.Error()))
	}
	// Other files are found from the settings file, wherever qips is run.
	locate := func(file *string, before string) {
		if *file != before && *file != "" && *file != "-" && !filepath.IsAbs(*file) {
			*file = filepath.Join(filepath.Dir(path), *file)
		}
	}
	locate(&loaded.Source.Path, s.Source.Path)
	locate(&loaded.Start.Path, s.Start.Path)
	*s = loaded
	return nil
}

// readTOML parses a small file in UTF-8, UTF-16 or Windows-1252.
func readTOML(path string) (values map[string]any, source string, err error) {
	data, err := readSmall(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, "", fmt.Errorf("cannot read %s: %w; give the path of a settings file", path, err)
	}
	var unmarked encoding.Encoding = unicode.UTF8
	if !utf8.Valid(data) {
		unmarked = charmap.Windows1252
	}
	if data, _, err = transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), data); err != nil || bytes.IndexByte(data, 0) >= 0 {
		return nil, "", fmt.Errorf("%s is not text; save it as UTF-8", path)
	}

	data = []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data)))

	err = toml.Unmarshal(data, &values)
	if err != nil {
		return nil, "", syntaxError(path, string(data), err)
	}
	keepSpelling(values, string(data))
	return values, string(data), nil
}

func readSmall(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if len(data) > maxFileBytes {
		return nil, errors.New("it is larger than the limit of 1 MiB")
	}
	return data, err
}

// A setter stores one TOML value.
type setter func(value any) error

func (s *Settings) apply(values map[string]any) error {
	if err := checkVersion(values["version"]); err != nil {
		return err
	}
	top := map[string]setter{
		"version": func(any) error { return nil },
		"seed":    s.setSeed,
		"changes": s.setChanges,
		"start":   text(&s.Start.Path),
		"problem": s.Source.set,
		"keys":    s.setKeys,
		"display": section(map[string]setter{
			"theme":  text(&s.Display.Theme),
			"glyphs": text(&s.Display.Glyphs),
			"mouse":  optionalSwitch(&s.Display.Mouse),
		}),
	}
	for _, d := range search.Parameters() {
		top[d.Key] = func(value any) error { return s.Params.Set(d.Key, fmt.Sprint(value)) }
	}
	err := section(top)(values)
	// In TOML a key belongs to the last [section] above it, which is easily missed.
	if unknown, ok := errors.AsType[unknownKey](err); ok {
		switch {
		case top[unknown.key] != nil:
			err = fmt.Errorf("%s belongs to no section; move it above the first [section]", unknown.key)
			return keyError{unknown.key, err}
		case s.Source.setters()[unknown.key] != nil:
			err = fmt.Errorf("%s describes the problem; move it under a line [problem]", unknown.key)
			return keyError{unknown.key, err}
		}
	}
	return err
}

func checkVersion(value any) error {
	given, err := strconv.ParseFloat(fmt.Sprint(value), 64)
	switch {
	case value == nil || given == version:
		return nil
	case err == nil && given > version && given == math.Trunc(given):
		return fmt.Errorf("it has version %v, but this qips reads version %d; a newer qips may open it", value, version)
	}
	return fmt.Errorf("version is that of the settings format, so it cannot be %q; write version = %d",
		fmt.Sprint(value), version)
}

type unknownKey struct{ key, nearest string }

func (e unknownKey) Error() string {
	return fmt.Sprintf("there is no key %q; the nearest is %q", e.key, e.nearest)
}

// errType marks a value of the wrong type, for section to name its key.
type errType string

func (e errType) Error() string { return "must be " + string(e) }

func section(setters map[string]setter) setter {
	return func(value any) error {
		values, ok := value.(map[string]any)
		if !ok {
			return errType("a [section]")
		}
		for _, key := range slices.Sorted(maps.Keys(values)) {
			set, ok := setters[key]
			if !ok {
				nearest := suggest.Nearest(key[:min(len(key), longestWord)], slices.Sorted(maps.Keys(setters)))
				return keyError{key, unknownKey{key, nearest}}
			}
			err := set(values[key])
			if _, wrongType := err.(errType); wrongType {
				return keyError{key, fmt.Errorf("%s %v", key, err)}
			}
			if _, nested := values[key].(map[string]any); nested && err != nil {
				return fmt.Errorf("under [%s], %w", key, err)
			}
			if err != nil {
				return keyError{key, err}
			}
		}
		return nil
	}
}

func text[T ~string](to *T) setter {
	return func(value any) error {
		s, ok := value.(string)
		if !ok {
			return errType("text in quotes")
		}
		if len(s) > longestPath {
			return errType(fmt.Sprintf("at most %d characters long", longestPath))
		}
		// In "C:\temp\new.lp", TOML finds a tab and a new line.
		if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' }) {
			return errType("in single quotes if it has a backslash, which within double quotes starts an escape")
		}
		*to = T(s)
		return nil
	}
}

func whole(to *int) setter {
	return func(value any) error {
		n, ok := value.(int64)
		if !ok {
			return errType("a whole number, without quotes")
		}
		*to = int(n)
		return nil
	}
}

func number(to *float64) setter {
	return func(value any) error {
		switch n := value.(type) {
		case int64:
			*to = float64(n)
		case float64:
			*to = n
		default:
			return errType("a number, without quotes")
		}
		return nil
	}
}

func onOrOff(to *bool) setter {
	return func(value any) error {
		on, ok := value.(bool)
		if !ok {
			return errType("true or false")
		}
		*to = on
		return nil
	}
}

func optionalSwitch(to **bool) setter {
	return func(value any) error {
		*to = new(bool)
		return onOrOff(*to)(value)
	}
}

// texts accepts a list of strings, or a single one.
func texts(value any) ([]string, error) {
	items, ok := value.([]any)
	if !ok {
		items = []any{value}
	}
	list := make([]string, len(items))
	for i, item := range items {
		if list[i], ok = item.(string); !ok {
			return nil, errType(`a list of texts, such as ["a", "b"]`)
		}
	}
	return list, nil
}

// setSeed also takes text, because TOML's integers stop at 2^63 − 1.
func (s *Settings) setSeed(value any) (err error) {
	if s.Seed, err = strconv.ParseUint(fmt.Sprint(value), 10, 64); err != nil {
		return errType("a whole number from 0, with no separators")
	}
	return nil
}

func (s *Settings) setChanges(value any) error {
	list, err := texts(value)
	s.Changes = make(search.Schedule, len(list))
	for i := 0; err == nil && i < len(list); i++ {
		s.Changes[i], err = ParseChange(list[i])
	}
	return err
}

// set refuses keys that would be ignored: a family's beside a file, or a file's without one.
func (s *Source) set(value any) error {
	if err := section(s.setters())(value); err != nil {
		return err
	}
	values := value.(map[string]any)
	_, fromFile := values["file"]
	for _, key := range slices.Sorted(maps.Keys(values)) {
		switch ofFamily := key == "family" || key == "n" || key == "instance"; {
		case ofFamily && fromFile:
			return fmt.Errorf("%s describes a built-in problem, so it cannot go with file; remove one of them", key)
		case !ofFamily && !fromFile:
			return fmt.Errorf(`%s says how to read a file, but none is named; add file = "PATH", or remove it`, key)
		}
	}
	return nil
}

func (s *Source) setters() map[string]setter {
	return map[string]setter{
		"family":   text(&s.Family),
		"n":        whole(&s.N),
		"instance": whole(&s.Instance),
		"file":     text(&s.Path),
		"format":   text(&s.File.Format),
		"sense":    text(&s.File.Sense),
		"vartype":  text(&s.File.Vartype),
		"as":       text(&s.File.As),
		"index":    whole(&s.File.Index),
		"penalty":  number(&s.File.Penalty),

		"ignore_counts": onOrOff(&s.File.IgnoreCounts),
		"first_line":    text(&s.File.FirstLine),
	}
}

// setKeys leaves the names of actions for the explorer to check.
func (s *Settings) setKeys(value any) error {
	actions, ok := value.(map[string]any)
	if !ok {
		return errType("a [section]")
	}
	bound := map[string][]string{}
	maps.Copy(bound, s.Keys)
	for action, keys := range actions {
		list, err := texts(keys)
		if err != nil {
			return fmt.Errorf("%q %v", action, err)
		}
		bound[action] = list
	}
	s.Keys = bound
	return nil
}
