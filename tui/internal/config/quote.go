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
	beforeQuote = regexp.MustCompile(`(\\*)("|$)`)
)

// quoteForCmd puts each % outside the quotes, since cmd.exe expands a variable even inside them.
// PowerShell reads the result alike, unless the word has one of % " $ `.
func quoteForCmd(word string) string {
	if plainForCmd.MatchString(word) {
		return word
	}
	parts := strings.Split(word, "%")
	for i, part := range parts {
		if part != "" || word == "" {
			parts[i] = inQuotes(part)
		}
	}
	return strings.Join(parts, "^%")
}

// inQuotes has two readers to satisfy. To the program, \" is a quote, and backslashes before one are doubled.
// To cmd.exe it ends the quotes all the same, so until the next its operators need a caret.
func inQuotes(text string) string {
	escaped := beforeQuote.ReplaceAllStringFunc(text, func(run string) string {
		return strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(run)
	})
	var out strings.Builder
	inside := true
	for _, r := range escaped {
		switch {
		case r == '"':
			inside = !inside
		case unicode.IsControl(r): // cmd.exe cannot spell one, and only a formula's spacing may hold one
			r = ' '
		case !inside && strings.ContainsRune("&|<>^()", r):
			out.WriteByte('^')
		}
		out.WriteRune(r)
	}
	if !inside {
		out.WriteByte('^')
	}
	return `"` + out.String() + `"`
}
