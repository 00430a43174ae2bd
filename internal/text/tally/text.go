package tally

import (
	"regexp"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/message"
)

// Stored records and outside programs have their messages only as text.

// quoted matches a name in quotes, with any remark on it in brackets.
const quoted = `"(?:[^"\\]|\\.)*"(?: \([^()]*\))?`

var (
	name = regexp.MustCompile(quoted)
	// detail matches what may differ between messages of one kind: a list of names, or a number.
	detail = regexp.MustCompile(quoted + `(?:, ` + quoted + `)*(?:, \.\.\.)?|(?:\B-)?\b\d+(?:\.\d+)?(?:e[-+]?\d+)?\b`)
)

// FromText makes a scheme's warning of a text. Its numbers and its lists of quoted names become the arguments.
func FromText(text string) message.Message {
	m := message.Scheme.Warnf("")
	m.Format = detail.ReplaceAllStringFunc(strings.ReplaceAll(text, "%", "%%"), func(part string) string {
		part = strings.ReplaceAll(part, "%%", "%")
		if part[0] != '"' {
			m.Args = append(m.Args, number(part))
			return "%v"
		}
		rest, isCut := strings.CutSuffix(part, ", ...")
		m.Args = append(m.Args, message.Names{Some: name.FindAllString(rest, -1), More: isCut})
		return "%s"
	})
	return m
}

// number is one as a text has spelt it.
type number string

// Kind returns a key that is the same for texts that differ only in their numbers and quoted names.
func Kind(text string) string { return FromText(text).Format }

// AddTexts is [Tally.Add] for texts.
func (t *Tally) AddTexts(source string, texts ...string) {
	var messages []message.Message
	for _, text := range texts {
		messages = append(messages, FromText(text))
	}
	t.Add(source, messages...)
}
