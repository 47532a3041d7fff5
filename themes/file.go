package themes

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

type themeFile struct {
	Base       string
	Background string
	Heat       []string
	Signed     []string
	Colours    map[string]string
}

// keyLine matches a line that sets a key or opens a table.
var keyLine = regexp.MustCompile(`(?m)^[ \t]*(\[|[^#\n]*=)`)

func parseTheme(source io.Reader) (Theme, error) {
	// Only comments hold anything but ASCII, so it does no harm that a legacy encoding is misread.
	data, err := io.ReadAll(transform.NewReader(source, unicode.BOMOverride(unicode.UTF8.NewDecoder())))
	if err != nil {
		return Theme{}, err
	}
	text := strings.ReplaceAll(string(data), "\u00a0", " ") // as pasted from a web page
	// The decoder's time grows with the square of the keys, and among this many some are sure to be wrong.
	const mostKeys = 500
	if keys := keyLine.FindAllStringIndex(text, mostKeys); len(keys) == mostKeys {
		return Theme{}, fmt.Errorf("it has %d keys or more, so it is no theme; %s", mostKeys, themeKeys)
	}
	file := themeFile{Base: "dark"}
	if err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&file); err != nil {
		return Theme{}, explainTOML(err)
	}
	theme, key, err := file.theme()
	if err != nil {
		return Theme{}, fmt.Errorf("line %d: %w", lineOfKey(text, key), err)
	}
	return theme, nil
}

// theme returns the file's theme, or else the first key that is wrong.
func (file themeFile) theme() (theme Theme, key string, err error) {
	if theme, err = named(file.Base); err == nil && !theme.coloured {
		err = fmt.Errorf("%q has no colours to start from; choose another base", file.Base)
	}
	if err != nil {
		return theme, "base", err
	}
	if err := theme.background.parse(file.Background); err != nil && file.Background != "" {
		return theme, "background", err
	}
	if err := parseRamp(&theme.heat, file.Heat); err != nil {
		return theme, "heat", err
	}
	if err := parseRamp(&theme.signed, file.Signed); err != nil {
		return theme, "signed", err
	}
	for _, name := range slices.Sorted(maps.Keys(file.Colours)) {
		role := slices.Index(roleNames[:], strings.ToLower(name))
		if role < 0 {
			return theme, name, fmt.Errorf("there is no role %.60q; the roles are %s", name,
				strings.Join(roleNames[:], ", "))
		}
		if err := theme.roles[role].parse(file.Colours[name]); err != nil {
			return theme, name, err
		}
	}
	return theme, "", nil
}

// lineOfKey returns the last line that sets a key, since [colours] follows the keys that a role may be mistaken for.
func lineOfKey(text, key string) (found int) {
	for i, line := range strings.Split(text, "\n") {
		for before := range strings.SplitSeq(line, "=") {
			name := strings.TrimRight(before, " \t\"'")
			name = name[strings.LastIndexAny(name, "\"'.,{")+1:]
			if strings.EqualFold(strings.TrimSpace(name), key) && !strings.HasPrefix(strings.TrimSpace(line), "#") {
				found = i + 1
			}
		}
	}
	return max(found, 1)
}

const themeKeys = "the keys are base, background, heat, signed and [colours]"

func explainTOML(err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("line %d: unknown key %.60q; %s", line, strings.Join(unknown.Errors[0].Key(), "."), themeKeys)
	}
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := syntax.Position()
		return fmt.Errorf("line %d: %w; a theme is a TOML file saved as UTF-8", line, err)
	}
	return err
}

func parseRamp(ramp *[]colour, stops []string) (err error) {
	if stops == nil {
		return nil
	}
	if len(stops) < 2 {
		return errors.New("a heat ramp needs at least two colours")
	}
	*ramp = make([]colour, len(stops))
	for i := 0; i < len(stops) && err == nil; i++ {
		err = (*ramp)[i].parse(stops[i])
	}
	return err
}

func (c *colour) parse(text string) error {
	value, err := strconv.ParseUint(strings.TrimPrefix(text, "#"), 16, 24)
	if err != nil || len(text) != len("#rrggbb") || text[0] != '#' {
		return fmt.Errorf("%.60q is not a colour; write it as \"#rrggbb\"", text)
	}
	*c = colour(value)
	return nil
}
