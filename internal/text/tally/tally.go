// Package tally groups repeated messages, so that each can be shown once with a count.
package tally

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

const (
	// mostNames is the number of quoted names that a merged message keeps in one place.
	mostNames = 10
	// mostSources is the number of sources that are named beside it.
	mostSources = 5
)

// Tally counts messages by their formats. The zero value is empty.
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

	messages []message.Message
	seen     map[string]bool // the Sources
}

// Add counts the messages of one piece of work, such as a replicate, from a source.
func (t *Tally) Add(source string, messages ...message.Message) {
	if t.byKind == nil {
		t.byKind = map[string]*Group{}
	}
	counted := map[*Group]bool{}
	for _, m := range messages {
		g := t.byKind[m.Format]
		if g == nil {
			g = &Group{seen: map[string]bool{}}
			t.byKind[m.Format] = g
			t.Groups = append(t.Groups, g)
		}
		g.messages = append(g.messages, m)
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

// Message returns one for the group. Where the messages differ, it has the range of their
// numbers, the first few of all their names, or else what the first has.
func (g *Group) Message() message.Message {
	merged := g.messages[0]
	merged.Args = slices.Clone(merged.Args)
	for i := range merged.Args {
		var values []any
		for _, m := range g.messages {
			values = append(values, m.Args[i])
		}
		switch values[0].(type) {
		case message.Names:
			merged.Args[i] = joinNames(values)
		case int, number:
			merged.Args[i] = newSpan(values)
		}
	}
	if slices.ContainsFunc(g.messages, func(m message.Message) bool { return m.Place != merged.Place }) {
		merged.Place = message.Place{File: merged.Place.File}
	}
	return merged
}

// Text returns that of [Group.Message].
func (g *Group) Text() string { return g.Message().Text() }

func joinNames(lists []any) (all message.Names) {
	for _, list := range lists {
		names, _ := list.(message.Names)
		all.More = all.More || names.More
		for _, n := range names.Some {
			switch {
			case slices.Contains(all.Some, n):
			case len(all.Some) < mostNames:
				all.Some = append(all.Some, n)
			default:
				all.More = true
			}
		}
	}
	return all
}

// span is the least and the greatest of some numbers.
type span struct{ low, high string }

func newSpan(values []any) span {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = fmt.Sprint(value)
	}
	return span{slices.MinFunc(texts, byValue), slices.MaxFunc(texts, byValue)}
}

// Format implements [fmt.Formatter], so that a span can stand for a number under any verb.
func (s span) Format(f fmt.State, _ rune) {
	switch {
	case s.low == s.high:
		fmt.Fprint(f, s.low)
	case s.low[0] == '-': // a dash would be hard to tell from the signs
		fmt.Fprint(f, s.low, " to ", s.high)
	default:
		fmt.Fprint(f, s.low, "–", s.high)
	}
}

func byValue(a, b string) int {
	x, _ := strconv.ParseFloat(a, 64) // both are numbers
	y, _ := strconv.ParseFloat(b, 64)
	return cmp.Compare(x, y)
}
