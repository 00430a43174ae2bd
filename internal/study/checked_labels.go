package study

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
	"github.com/vertexnom/vertexnom/schemes"
)

func isAnswer(text string) bool {
	_, _, ok := label.Answer(text)
	return ok
}

// These are the reasons for which a row says nothing of the target.
var (
	errUnchecked   = errors.New("not checked yet")
	errOtherTarget = errors.New("about another target")
)

// checkLabels interprets the labels of the checked vertices for one target.
type checkLabels struct {
	*checkedFile
	file    *rowio.File
	target  string
	several bool           // other targets are ranked from the same file
	blocks  map[string]int // of the classes that have one
	classes []string       // all that the seeds or the model name
	closed  bool           // there can be no other class

	answered bool            // some row has one of the answers
	unknown  []graphio.Check // the first row with each label that is new
	homonym  graphio.Check   // the first whose label means right, but names another class
}

func (c *checkLabels) listClasses(hasModel bool) {
	all := slices.AppendSeq(slices.Clone(c.targets), maps.Keys(c.blocks))
	c.classes = slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(all, func(class string) bool { return class == "" }))))
	c.closed = hasModel || c.target == "" || c.overlap && len(c.targets) > 0
}

// class returns the class that a label spells, in any letter case if only one fits.
func (c *checkLabels) class(label string) (string, bool) {
	if _, ok := slices.BinarySearch(c.classes, label); ok {
		return label, true
	}
	label = rowio.ID(label)
	fits := rowio.Filter(c.classes, func(class string) bool { return strings.EqualFold(class, label) })
	if len(fits) != 1 {
		return "", false
	}
	return fits[0], true
}

// block returns the block in which a row puts its vertex.
func (c *checkLabels) block(row graphio.Check) (int, error) {
	if row.Target != "" {
		if target, ok := c.class(row.Target); !ok {
			return 0, fmt.Errorf("the seeds have no target %s; %s", rowio.Show(row.Target), suggest.Hint(row.Target, c.classes))
		} else if target != c.target {
			return 0, errOtherTarget
		}
	}
	if class, ok := c.class(row.Label); ok {
		return c.classBlock(row, class)
	}
	switch denied, isDenial := label.Negation(row.Label); {
	case label.IsNone(row.Label), strings.EqualFold(denied, "checked"), strings.EqualFold(denied, "sure"):
		return 0, errUnchecked
	case isAnswer(row.Label):
		return c.answerBlock(row)
	case isDenial:
		if class, ok := c.class(denied); !ok {
			return 0, c.unknownLabel(row.Label, denied)
		} else if class != c.target {
			return 0, errOtherTarget
		}
		return schemes.NotTarget, nil
	}
	if _, isSlip := c.nearest(row.Label); isSlip || c.closed {
		return 0, c.unknownLabel(row.Label, row.Label)
	}
	if !slices.ContainsFunc(c.unknown, func(other graphio.Check) bool { return other.Label == row.Label }) {
		c.unknown = append(c.unknown, row)
	}
	return schemes.NotTarget, nil
}

func (c *checkLabels) classBlock(row graphio.Check, class string) (int, error) {
	block, ok := c.blocks[class]
	switch {
	case !ok && c.overlap:
		return 0, errOtherTarget
	case !ok:
		block = schemes.NotTarget
	}
	if yes, _, _ := label.Answer(class); yes && block != 0 && c.homonym.Line == 0 {
		c.homonym = row
	}
	return block, nil
}

// answerBlock takes a label such as yes or no.
func (c *checkLabels) answerBlock(row graphio.Check) (int, error) {
	isRight, word, _ := label.Answer(row.Label)
	// Beside the class "right", the label "wrong" shows that "right" was not meant as the class.
	opposite, isClass := c.class(word)
	seeksTrue, _, _ := label.Answer(c.target)
	seeksFalse := !seeksTrue && isAnswer(c.target) && rowio.All(c.classes, isAnswer)
	switch {
	case c.several && row.Target == "":
		return 0, fmt.Errorf("the label %s does not say which target it is about; add a column headed target, or write the target's label, with ! before it for a wrong nominee",
			rowio.Show(row.Label))
	case isClass && (opposite == c.target) == isRight, seeksFalse:
		return 0, fmt.Errorf("the label %s is ambiguous, since the seeds have a class %s; write %q for a right nominee and %q for a wrong one",
			rowio.Show(row.Label), rowio.Show(cmp.Or(opposite, c.target)), c.target, "!"+c.target)
	}
	c.answered = true
	if isRight {
		return 0, nil
	}
	return schemes.NotTarget, nil
}

// nearest returns the class or the answer that a label may be a typing error for.
func (c *checkLabels) nearest(text string) (string, bool) {
	if rowio.IsNumber(text) { // numbered classes are all near each other
		return "", false
	}
	if near, ok := suggest.Nearest(text, []string{c.target}); ok {
		return near, true
	}
	spelt := rowio.Filter(label.Answers(), func(word string) bool { return len(word) > 1 })
	return suggest.Nearest(text, slices.Concat(c.classes, spelt))
}

// unknownLabel is the error for a label that holds the unknown word.
func (c *checkLabels) unknownLabel(label, word string) error {
	remedy := fmt.Sprintf("write %q or yes for a right nominee, %q or no for a wrong one, and nothing if it is not checked", c.target, "!"+c.target)
	if c.target == "" {
		remedy = "write yes, no or nothing, or name the target with `target`"
	}
	if near, ok := c.nearest(word); ok {
		remedy = fmt.Sprintf("did you mean %q? Otherwise %s", strings.TrimSuffix(label, word)+near, remedy)
	}
	return fmt.Errorf("the label %s is not known; %s", rowio.Show(label), remedy)
}

// reportOddLabels tells of the labels that counted as wrong, but may not have been meant so.
func (c *checkLabels) reportOddLabels() error {
	if c.homonym.Line > 0 && !c.several {
		c.file.Notef(c.homonym.Line, "the label %s is a class of the seeds, so it counts as outside the target", rowio.Show(c.homonym.Label))
	}
	if len(c.unknown) == 0 {
		return nil
	}
	first := c.unknown[0]
	if c.answered { // among yes and no, a word such as "maybe" is no class
		return c.file.Wrap(first.Line, c.unknownLabel(first.Label, first.Label))
	}
	labels := rowio.Map(c.unknown, func(row graphio.Check) string { return rowio.Show(row.Label) })
	c.file.Warnf(first.Line, "labels that no seed has count as outside the target: %s; write %q for a right nominee", words.List(labels, 5), c.target)
	return nil
}
