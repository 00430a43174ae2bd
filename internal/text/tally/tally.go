// Package tally groups repeated messages, so that each can be shown once with a count.
package tally

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/words"
)

const (
	// mostNames is the number of quoted names that a merged message keeps in one place.
	mostNames = 10
	// mostSources is the number of sources that are named beside it.
	mostSources = 5
)

// quoted matches a name in quotes, with any remark on it in brackets.
const quoted = `"(?:[^"\\]|\\.)*"(?: \([^()]*\))?`

var (
	name = regexp.MustCompile(quoted)
	// detail matches what may differ between messages of one kind: a list of names, or a number.
	detail = regexp.MustCompile(quoted + `(?:, ` + quoted + `)*(?:, \.\.\.)?|(?:\B-)?\b\d+(?:\.\d+)?(?:e[-+]?\d+)?\b`)
)

// Kind returns a key that is the same for messages that differ only in their numbers and quoted names.
func Kind(message string) string {
	return detail.ReplaceAllStringFunc(message, func(text string) string {
		if text[0] == '"' {
			return `""`
		}
		return "0"
	})
}

// Tally counts messages by their [Kind]. The zero value is empty.
type Tally struct {
	// Groups are in the order of their first messages.
	Groups []*Group
	byKind map[string]*Group
}

// Group is the messages of one kind.
type Group struct {
	// Count is the number of calls of [Tally.Add] that had such a message.
	Count int
	// Sources are the distinct sources of those calls, in order.
	Sources []string

	first   string
	details [][]string      // what each message has at each place that may differ
	seen    map[string]bool // the Sources
}

// Add counts the messages of one piece of work, such as a replicate, from a source.
func (t *Tally) Add(source string, messages ...string) {
	if t.byKind == nil {
		t.byKind = map[string]*Group{}
	}
	counted := map[*Group]bool{}
	for _, message := range messages {
		kind, details := Kind(message), detail.FindAllString(message, -1)
		g := t.byKind[kind]
		if g == nil {
			g = &Group{first: message, details: make([][]string, len(details)), seen: map[string]bool{}}
			t.byKind[kind] = g
			t.Groups = append(t.Groups, g)
		}
		for i, text := range details {
			g.details[i] = append(g.details[i], text)
		}
		if !g.seen[source] {
			g.seen[source] = true
			g.Sources = append(g.Sources, source)
		}
		if !counted[g] {
			counted[g] = true
			g.Count++
		}
	}
}

// Names lists the first few of the sources.
func (g *Group) Names() string { return words.List(g.Sources, mostSources) }

// Text returns one message for the group. Where the messages differ, it has the range
// of their numbers, or the first few of all their names.
func (g *Group) Text() string {
	place := -1
	return detail.ReplaceAllStringFunc(g.first, func(string) string {
		place++
		texts := g.details[place]
		if texts[0][0] == '"' {
			return joinNames(texts)
		}
		return span(texts)
	})
}

func joinNames(lists []string) string {
	var names []string
	more := ""
	for _, list := range lists {
		if strings.HasSuffix(list, "...") {
			more = ", ..."
		}
		for _, n := range name.FindAllString(list, -1) {
			switch {
			case slices.Contains(names, n):
			case len(names) < mostNames:
				names = append(names, n)
			default:
				more = ", ..."
			}
		}
	}
	return strings.Join(names, ", ") + more
}

func span(numbers []string) string {
	low, high := slices.MinFunc(numbers, byValue), slices.MaxFunc(numbers, byValue)
	switch {
	case low == high:
		return low
	case low[0] == '-': // a dash would be hard to tell from the signs
		return low + " to " + high
	}
	return low + "–" + high
}

func byValue(a, b string) int {
	x, _ := strconv.ParseFloat(a, 64) // both match detail
	y, _ := strconv.ParseFloat(b, 64)
	return cmp.Compare(x, y)
}
