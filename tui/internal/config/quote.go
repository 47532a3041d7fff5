package config

import (
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"unicode"
)

// Join makes a command line of words, for this system's shell.
func Join(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Quote(word)
	}
	return strings.Join(quoted, " ")
}

// Quote makes word one argument of this system's shell: cmd.exe, or else a POSIX one.
func Quote(word string) string {
	if runtime.GOOS == "windows" {
		return quoteForCmd(word)
	}
	return QuotePOSIX(word)
}

// Continued ends a line of a command that goes on in the next.
func Continued() string {
	if runtime.GOOS == "windows" {
		return " ^"
	}
	return ` \`
}

var plainWord = regexp.MustCompile(`^[\w./:=,+@%-]+$`)

// QuotePOSIX is Quote for a POSIX shell, on any system.
func QuotePOSIX(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	if strings.ContainsFunc(word, unicode.IsControl) { // which a terminal would obey
		quoted := strconv.Quote(word)
		return "$'" + strings.ReplaceAll(quoted[1:len(quoted)-1], "'", `\'`) + "'"
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

var (
	plainForCmd = regexp.MustCompile(`^[\w./\\:=+-]+$`)
	cmdPart     = regexp.MustCompile(`["%]|[^"%]+`)
)

// quoteForCmd has two readers to satisfy. To cmd.exe every " opens or closes quotes, and % acts even inside
// them, so those two stand outside, behind a caret. To the program, backslashes before a " are escapes.
// Without those two, PowerShell reads the result alike, unless it has a $ or a backtick.
func quoteForCmd(word string) string {
	if plainForCmd.MatchString(word) {
		return word
	}
	if word == "" {
		return `""`
	}
	word = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) { // cmd.exe cannot spell one, and only a formula's spacing may hold one
			return ' '
		}
		return r
	}, word)
	return cmdPart.ReplaceAllStringFunc(word, func(part string) string {
		switch part {
		case `"`:
			return `\^"`
		case "%":
			return "^%"
		}
		return `"` + part + part[len(strings.TrimRight(part, `\`)):] + `"`
	})
}
