package nominations

import (
	"fmt"
	"math"

	"github.com/vertexnom/vertexnom/internal/infer/trust"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
	"github.com/vertexnom/vertexnom/schemes"
)

// roundSize is the number of nominees for which the page says what to expect.
const roundSize = 20

func medianRank(h *schemes.HeldOut) int { return h.Ranks[(len(h.Ranks)-1)/2] }

// trustSentence says how far to trust a list, by the best evidence that there is.
func trustSentence(l *List) string {
	r, checked := l.Result, len(l.Problem.Checked)
	var sentence string
	next := "top"
	switch h := r.HeldOut; {
	case checked > 0:
		right := len(inTarget(l.Problem.Checked))
		sentence = fmt.Sprintf("Of the %d checked so far, %s (%.0f%%)", checked, words.Plural(right, "is a target", "are targets"), 100*float64(right)/float64(checked))
		next = "next"
	case h != nil:
		sentence = heldOutSentence(h, len(r.Ranking))
	default:
		return "No seed could be hidden as a test, so only checking the top of this list can tell how good it is."
	}
	if r.Probabilities != nil {
		top := l.top(roundSize)
		expected := 0.0
		for _, v := range top {
			expected += r.Probabilities[v]
		}
		amount := "about " + words.Count(int(math.Round(expected)), "target")
		if expected < 0.5 {
			amount = "less than one target"
		}
		sentence += fmt.Sprintf("; expect %s among the %s %d", amount, next, len(top))
	}
	// A warning about the input counts too, but the scheme's own come first.
	warnings := rowio.Filter(l.Messages(), func(m message.Message) bool { return m.Severity == message.Warning })
	if len(warnings) > 0 {
		sentence += ", but take care: " + firstClause(rowio.Prefer(warnings, func(m message.Message) bool { return m.Kind == message.Scheme })[0].Text())
	}
	return sentence + "."
}

func heldOutSentence(h *schemes.HeldOut, listed int) string {
	if percent, needed := trust.MedianPercent(h.Ranks, h.Found, listed); needed {
		return fmt.Sprintf("When %s hidden as a test, half were ranked in the top %.0f%% of the list, against the top 50%% by chance",
			words.Plural(len(h.Ranks), "seed was", "seeds were"), percent)
	}
	digits := max(1, -int(math.Floor(math.Log10(h.Chance))))
	return fmt.Sprintf("When seeds were hidden as a test, %d of %d were ranked in the top %d, against %.*f expected by chance", h.Found, len(h.Ranks), h.Depth, digits, h.Chance)
}
