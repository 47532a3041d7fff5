package config

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// syntaxError says what is wrong in its user's words, where the fault is a common one.
func syntaxError(path, text string, err error) error {
	fault := strings.TrimPrefix(err.Error(), "toml: ") + "; write each setting once, as KEY = VALUE, with text in quotes"
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := syntax.Position()
		path += " line " + strconv.Itoa(line)
		if lines := strings.Split(text, "\n"); line <= len(lines) {
			if known := lineFault(strings.Trim(lines[line-1], " \t")); known != "" {
				fault = known
			}
		}
	}
	return fmt.Errorf("%s is not valid TOML: %s", path, Brief(fault))
}

// A keyError is the fault of one key or its value.
type keyError struct {
	key string
	error
}

func (e keyError) Unwrap() error { return e.error }

// placeOf adds to a path the line of the key that is at fault, if just one line sets that key.
func placeOf(path, text string, err error) string {
	fault, keyed := errors.AsType[keyError](err)
	place, number := path, 0
	for line := range strings.Lines(text) {
		number++
		if key, _, _ := strings.Cut(line, "="); keyed && strings.Trim(key, " \t\n\"'[]") == fault.key {
			if place != path {
				return path
			}
			place = path + " line " + strconv.Itoa(number)
		}
	}
	return place
}

const (
	longestWord = 60
	longestPath = 4096 // and so of any text in a setting
)

// Brief keeps the two ends of a message that has quoted much of a file.
func Brief(message string) string {
	const end = 3 * longestWord
	if letters := []rune(message); len(letters) > 3*end {
		return string(letters[:end]) + " … " + string(letters[len(letters)-end:])
	}
	return message
}

var (
	// setting splits a line into its key, the sign after that and its value, less any comment.
	setting      = regexp.MustCompile(`^([\w-]+)\s*([=:]|\s)\s*(.*?)(?:(?:^|\s)#[^"']*)?$`)
	otherComment = regexp.MustCompile(`(^|\s)(//|;|%)`)
	spacedDigits = regexp.MustCompile(`^[1-9]\d{0,2}(([ ']\d{3})+|([,.]\d{3}){2,})$`)
	commaDigits  = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)
	nonDigit     = regexp.MustCompile(`\D`)
)

// lineFault returns the cause and the way out, or nothing if it knows of none.
func lineFault(line string) string {
	parts := setting.FindStringSubmatch(line)
	switch {
	case strings.ContainsAny(line, "\u00a0“”‘’−"):
		return "it holds a no-break space, a curly quote or a typeset minus; retype it in plain characters"
	case strings.HasPrefix(line, "{"):
		return "it looks like JSON; write a line KEY = VALUE for each setting"
	case otherComment.MatchString(line) && !strings.ContainsAny(line, `"'`):
		return "a comment starts with #; use that"
	case parts == nil:
		return ""
	case parts[2] != "=":
		return fmt.Sprintf("a key and its value have = between them; write %s = %s", parts[1], parts[3])
	}
	return valueFault(parts[1], strings.TrimSpace(parts[3]))
}

var switchWords = map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}

func valueFault(key, value string) string {
	if toml.Unmarshal([]byte("key = "+value), new(map[string]any)) == nil {
		return "" // the fault is not in the value
	}
	write := func(cause string, mended any) string { return fmt.Sprintf("%s; write %s = %v", cause, key, mended) }
	lower, trimmed := strings.ToLower(value), strings.TrimRight(value, ",; ")
	on, isSwitch := switchWords[lower]
	pointed := strings.Replace(value, ",", ".", 1)
	number, err := strconv.ParseFloat(strings.TrimRight(pointed, "%° "), 64)
	switch {
	case value == "" || lower == "none" || lower == "null":
		return key + " has no value; give it one, or remove the line to keep the default"
	case trimmed != value:
		return write("nothing follows a value", trimmed)
	case isSwitch:
		return write("a switch is true or false, in small letters", on)
	case spacedDigits.MatchString(value):
		return write("a number has no separators", nonDigit.ReplaceAllString(value, ""))
	case commaDigits.MatchString(value):
		either := fmt.Sprintf("%s or %s = %s, whichever is meant", strings.Replace(value, ",", "", 1), key, pointed)
		return write("a number has no comma", either)
	case err == nil && pointed != value:
		return write("a decimal takes a point", number)
	case err == nil:
		return write("a number has no unit, no leading zero, and digits on both sides of its point", number)
	case strings.HasPrefix(value, "["):
		return ""
	case strings.HasPrefix(value, `"`) && strings.Contains(value, `\`):
		return write("within double quotes a backslash starts an escape", "'"+strings.Trim(value, `"`)+"'")
	}
	return write("text goes in a pair of quotes", "'"+strings.Trim(value, `"'`)+"'")
}

var pointedThousand = regexp.MustCompile(`(?m)^[ \t]*["']?(\w+)["']?[ \t]*=[ \t]*(\+?\d{1,3}\.\d{3})[ \t]*(#.*)?$`)

// keepSpelling puts back as text the numbers written like 1.000, so that a
// setting which takes whole numbers can tell them from 1.
func keepSpelling(values map[string]any, text string) {
	for _, match := range pointedThousand.FindAllStringSubmatch(text, -1) {
		key, spelling := match[1], match[2]
		if number, _ := strconv.ParseFloat(spelling, 64); values[key] == number {
			values[key] = spelling
		}
	}
}
