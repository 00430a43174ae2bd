package trust

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// LeastChecks is the fewest checked vertices from which a hit rate says anything.
const LeastChecks = 10

// RestoreChecked puts the checked vertices back into the list, each where it came when it was held
// out, and places all trials in that longer list. Without them, the top would be too easy to reach.
// It is to be called once, after the last trial is added.
func (t *Trials) RestoreChecked() {
	if t.checked == nil {
		return
	}
	higher := func(a, b Trial) int { return cmp.Or(cmp.Compare(b.Above, a.Above), cmp.Compare(b.score, a.score)) }
	slices.SortStableFunc(t.checked, higher)
	left, all := float64(t.Ambiguous), float64(t.Ambiguous+len(t.checked))
	for i, trial := range t.All {
		before := sort.Search(len(t.checked), func(j int) bool { return higher(t.checked[j], trial) >= 0 })
		t.All[i].Above = 1 - ((1-trial.Above)*left+float64(before))/all
	}
	for i, trial := range t.checked {
		t.checked[i].position = i + int((1-trial.Above)*left+0.5)
	}
	t.Ambiguous += len(t.checked)
}

// Size is a belief about how many of the listed and the checked vertices are targets.
type Size struct {
	// Count is the best guess, or 0 if there is none, and LogSD the standard deviation of its logarithm.
	Count, LogSD float64
}

// left returns the numbers of targets that may be left among the listed vertices. The prior is
// centred on the count, or without one it is uniform in the logarithm of what is left.
func (t *Trials) left(size Size) (options []option) {
	listed, found := float64(t.Ambiguous-len(t.checked)), 0.0
	for _, trial := range t.checked {
		if trial.Target {
			found++
		}
	}
	if t.checked == nil || size.Count > 0 && size.LogSD == 0 {
		return []option{{max(0.5, min(size.Count-found, listed-0.5)), 1}}
	}
	for left := 0.9 * listed; left > 0.4; left /= 1.5 {
		prior := 1.0
		if size.Count > 0 {
			z := math.Log((left+found)/size.Count) / size.LogSD
			prior = math.Pow(1+z*z/4, -2.5) * left / (left + found) // Student's t, in case the seeds were no random sample
		}
		options = append(options, option{left, prior})
	}
	return options
}
