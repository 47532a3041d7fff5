package problemfile

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// This file finds where the data of a list starts.

// readTop passes over titles and a heading. A row that may be either that or data is taken as firstLine says,
// and the reading gets the standing of that choice. Vouched says that a flag or the extension names the format.
// It reports whether the two choices stand equal.
func (l *list) readTop(firstLine FirstLine, vouched bool) (tied bool) {
	t, forced := l.table, l.opts.FirstLine != ""
	var asData, asHeading standing
	l.start = l.skipTitles(t, func(k int) bool {
		if asData, asHeading = likely, impossible; findHeading(t, k) == nil && findBareColumns(t, k) == nil {
			asData, asHeading = weighRow(t, k, vouched)
		}
		return asData == impossible && !(forced && firstLine == Data && !isDoubtfulBelow(t, k, vouched))
	})
	row, heading := t.At(l.start), findHeading(t, l.start)
	doubtful := asData != impossible && asHeading != impossible
	if doubtful || forced {
		l.firstLine = firstLine
	}
	if doubtful && !forced {
		l.suspect(map[FirstLine]standing{Data: asData, Heading: asHeading}[firstLine], row.Line,
			"%s may be a heading or data", textfile.Quote(strings.TrimSpace(row.Text)))
	}
	switch {
	case heading != nil && l.firstLine != Data:
		l.useHeading(*heading)
	case l.firstLine == Heading && (doubtful || l.start == 0):
		l.noteTitle(row)
		l.start++
	}
	if l.columns == nil {
		if l.columns = findBareColumns(t, l.start); l.columns != nil {
			l.note("%s", l.columns.note)
			l.lower(l.columns.standing)
		}
	}
	return asData == asHeading
}

// isDoubtfulBelow reports whether the row that a title stands over is the one in question.
func isDoubtfulBelow(t *table.Table, title int, vouched bool) bool {
	for k := title + 1; k < min(len(t.Head), table.MaxTitles+1); k++ {
		if asData, asHeading := weighRow(t, k, vouched); asData != impossible {
			return asHeading != impossible
		}
	}
	return false
}

// placeholders are what people and spreadsheets leave in place of a number.
var placeholders = words("na|n/a|n.a.|null|none|nil|tbd|tba|tbc|todo|unknown|missing|pending|—|–")

// mayBeWeight reports whether a field is a weight, if only a missing or mistyped one such as n/a, 1.2.3 or $400.
func mayBeWeight(field string) bool {
	first, _ := utf8.DecodeRuneInString(field)
	currency, amount, _ := strings.Cut(field, " ")
	isAmount := strings.ContainsAny(field, "0123456789") && !table.IsTuple(field) &&
		(!unicode.IsLetter(first) && first != '_' ||
			len(currency) == 3 && currency == strings.ToUpper(currency) && table.IsNumber(amount) ||
			strings.Contains(field, "$"))
	return isAmount || table.IsNumber(field) || table.LooksNumeric(field) || placeholders.has(field) ||
		strings.IndexAny(field, "{#?") == 0
}

// weighRow returns the standing of row k as the first data, and as a title or a heading.
func weighRow(t *table.Table, k int, vouched bool) (asData, asHeading standing) {
	row, next := t.At(k), t.At(k+1)
	f, named := row.Fields, table.IsWord(row.Fields[0])
	switch {
	case len(f) == 1 && named, !named && len(f) > 2 && table.IsWord(f[1]) && !mayBeWeight(f[2]):
		return impossible, likely
	case len(f) == 1 || len(withKeySplit(f)) != len(f) || !named && len(f) > 3:
		return likely, impossible
	case !named && table.IsNumber(f[1]):
		return weighNumbers(t, k)
	}
	below := surveyBelow(t, k)
	switch {
	case len(f) > 3 && table.IsNumber(f[len(f)-1]) && below.recurring >= 2: // a term in three variables
		return likely, impossible
	case len(f) > 3:
		return impossible, likely
	case len(f) == 3 && table.IsWord(f[2]):
		lostWeight := below.recurring > 0 && !weightNames.has(f[2]) || mayBeWeight(f[2]) && !below.numbered
		if lostWeight {
			return likely, impossible
		}
		return impossible, likely
	case below.recurring > 0 && (below.firstRecurs || len(f) == 2):
		return likely, impossible
	case len(f) == 2 && named && isTitleOfTwoWords(row, next, below):
		return impossible, likely
	case below.numbered && below.labels > 1, below.rows > 1 && !below.sameWidth:
		return likely, likely
	case len(f) == 3 || k > 0 || below.rows == 0 || below.labels == 2*below.rows || below.sameStem ||
		table.IsTuple(f[0]):
		return likely, impossible
	case below.unlike && (!vouched || row.Separator() != table.Blanks): // networkx writes blanks, and no heading
		return likely, likely
	}
	return likely, possible
}

func isTitleOfTwoWords(row, next table.Row, below survey) bool {
	f, under := row.Fields, next.Fields
	oneCell := slices.Contains(table.Split(row.Text, row.Separator()), f[0]+" "+f[1])
	overNumbers := len(under) > 0 && !slices.ContainsFunc(under[:min(2, len(under))], table.IsWord)
	overKeys := len(under) == 2 && len(withKeySplit(under)) == 3
	return oneCell || under != nil && isPairHeading(f, below.text) || table.IsWord(f[1]) && (overNumbers || overKeys) ||
		len(under) == 3 && weightNames.has(under[2])
}

// weighNumbers knows two rows of numbers that may be no data: the 0,1,2 that pandas
// writes over unnamed columns, and the sizes "rows columns entries".
func weighNumbers(t *table.Table, k int) (asData, asHeading standing) {
	row, next := t.At(k), t.At(k+1)
	sizes, _ := table.Wholes(row.Fields)
	isSizes := len(sizes) == 3 && sizes[0] == sizes[1] && sizes[2] == t.Len-k-1 && sizes[2] > 1
	isPandas := table.CountsFrom(0, row.Fields) && len(next.Fields) == len(row.Fields) &&
		row.Separator() != table.Blanks && !strings.Contains(row.Text, ".")
	if !isSizes && !isPandas {
		return likely, impossible
	}
	// pandas writes every weight of a column of floats with a point, a whole one too.
	var repeated, fromZero, telling bool
	floats := len(row.Fields) == 3 && t.Len-k > 3
	for below := range t.From(k + 1) {
		pair, whole := table.Wholes(below.Fields[:min(2, len(below.Fields))])
		isSizes = isSizes && whole && slices.Max(pair) < sizes[0]
		fromZero, repeated = fromZero || slices.Contains(pair, 0), repeated || slices.Equal(pair, []int{0, 1})
		_, decimals, pointed := strings.Cut(below.Fields[len(below.Fields)-1], ".")
		floats, telling = floats && pointed, telling || decimals == "0" || len(decimals) > 4
	}
	switch {
	case isSizes && fromZero:
		return likely, likely
	case !isPandas || t.Len-k < 3 && table.IsNumber(next.Fields[0]) && !repeated:
		return likely, impossible
	case table.IsWord(next.Fields[0]) || repeated || floats && telling:
		return possible, likely
	}
	return likely, possible
}

// A survey is what the rows below one say of it.
type survey struct {
	text         string
	rows, labels int  // among the first thousand
	numbered     bool // their labels are all whole numbers
	sameWidth    bool // one has as many fields
	sameStem     bool // one has a label that differs from the row's only in its digits
	unlike       bool // the row's words are such as head columns, or are spelled unlike any label

	recurring   int // of the row's words, as labels
	firstRecurs bool
}

// columnNouns are words that head a column more often than they name a vertex.
var columnNouns = words("name|id|label|item|first|second|left|right|one|two|other|parent|child|friend|follower|"+
	"followee|user|person|people|member|employee|manager|boss|worker|student|teacher|author|actor|player|team|winner|"+
	"loser|home|away|sender|receiver|recipient|caller|callee|buyer|seller|customer|supplier|product|city|town|country|"+
	"station|stop|airport|origin|destination|departure|arrival|site|place|location|neighbor|neighbour|partner|node|"+
	"vertex|edge|link|task|job|course|exam|gene|protein|word|page|host|peer|ego|alter|begin|start|end|from|to|source|"+
	"target|src|dst", "|s")

func surveyBelow(t *table.Table, k int) survey {
	const enough = 1000
	f := t.At(k).Fields
	s := survey{text: t.Below(k), numbered: true}
	own := slices.DeleteFunc(slices.Clone(f[:max(min(len(f)-1, 3), 2)]), table.IsNumber)
	first, seen, styles, longest := own[0], map[string]bool{}, map[int]bool{}, 0
	mentioned := slices.ContainsFunc(own, func(word string) bool { return strings.Contains(s.text, word) })
	for row := range t.From(k + 1) {
		if s.rows == enough && (!mentioned || seen[first]) {
			break
		}
		if len(row.Fields) == 3 && weightNames.has(row.Fields[2]) { // a heading below a title
			continue
		}
		s.rows, s.sameWidth = min(s.rows+1, enough), s.sameWidth || len(row.Fields) == len(f)
		for _, label := range row.Fields[:min(2, len(row.Fields))] {
			if !seen[label] && (s.rows < enough || slices.Contains(own, label)) {
				_, whole := table.Whole(label)
				s.numbered, s.sameStem = s.numbered && whole, s.sameStem || stemOf(label) == stemOf(first)
				seen[label], styles[styleOf(label)], longest = true, true, max(longest, len(label))
			}
		}
	}
	s.labels, s.firstRecurs, s.recurring = len(seen), seen[first], countOf(own, func(w string) bool { return seen[w] })
	isOdd := func(w string) bool { return columnNouns.has(stemOf(w)) || !styles[styleOf(w)] }
	isShort := func(w string) bool { return len(w) <= longest+2 }
	s.unlike = slices.ContainsFunc(own, isOdd) || !slices.ContainsFunc(own, isShort)
	return s
}

func stemOf(label string) string { return strings.Join(strings.FieldsFunc(label, unicode.IsDigit), "") }

// styleOf is the same for words that use the same kinds of character.
func styleOf(word string) (style int) {
	for bit, is := range [...]func(rune) bool{unicode.IsUpper, unicode.IsLower, unicode.IsDigit, unicode.IsPunct} {
		if strings.ContainsFunc(word, is) {
			style |= 1 << bit
		}
	}
	return style
}
