// Package label knows the words that people use as the labels of vertices.
package label

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// answers are the words for yes and no, in pairs. The first truths of them are also how programs write true and false.
var answers = []string{"yes", "no", "true", "false", "1", "0", "y", "n", "t", "f", "right", "wrong", "correct", "incorrect"}

const truths = 10

func place(label string) int { return slices.Index(answers, strings.ToLower(rowio.ID(label))) }

// Answers returns the words for yes and no.
func Answers() []string { return slices.Clone(answers) }

// Answer reads a label as yes or no, and returns the word for its opposite.
func Answer(label string) (yes bool, opposite string, ok bool) {
	i := place(label)
	if i < 0 {
		return false, "", false
	}
	return i%2 == 0, answers[i^1], true
}

// Truth reads a label as true or false. Right and wrong are neither, since right may be a side.
func Truth(label string) (value, ok bool) {
	i := place(label)
	return i%2 == 0, i >= 0 && i < truths
}

// AllTruths reports whether there are labels, and all spell true or false. Two initials for
// one of them, as in T and Y, are more likely classes.
func AllTruths(labels []string) bool {
	initials := map[bool]string{}
	for _, label := range labels {
		value, ok := Truth(label)
		if len(label) == 1 && !rowio.IsNumber(label) {
			ok = ok && strings.EqualFold(cmp.Or(initials[value], label), label)
			initials[value] = label
		}
		if !ok {
			return false
		}
	}
	return len(labels) > 0
}

// Negation returns the class that a label such as "!a" or "not a" rules out.
func Negation(label string) (class string, ok bool) {
	for _, prefix := range []string{"!", "not "} {
		if len(label) > len(prefix) && strings.EqualFold(label[:len(prefix)], prefix) {
			return strings.TrimSpace(label[len(prefix):]), true
		}
	}
	return "", false
}

// IsNone reports whether a label says that a vertex has none.
func IsNone(label string) bool {
	return rowio.IsMark(label) || slices.Contains([]string{"unknown", "unlabeled", "unlabelled"}, strings.ToLower(label))
}

// Fold removes the differences between labels that are more often slips than
// meant: letter case, the width of characters, and a dot at the end.
func Fold(label string) string {
	return strings.TrimRight(strings.ToLower(norm.NFKC.String(label)), ".。")
}

// Twins counts the names that equal an earlier one once both are folded, and
// returns the first such pair.
func Twins(names []string, fold func(string) string) (first, second string, count int) {
	earlier := make(map[string]int, len(names))
	for i, name := range names {
		key := fold(name)
		if j, seen := earlier[key]; !seen {
			earlier[key] = i
		} else if names[j] != name {
			count++
			if count == 1 {
				first, second = names[j], name
			}
		}
	}
	return first, second, count
}
