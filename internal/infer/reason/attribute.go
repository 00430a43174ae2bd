package reason

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// traits is how the seeds differ from all vertices, column by column.
type traits struct {
	mean []float64
	// own and near are the seeds' excess, in their own values and in their neighbours'
	// means, over the column's variance: the slopes of a naive Bayes rule.
	own, near []float64
	binary    []bool
	seeds     map[int32][]float32 // their values other than 0
	sums      []float64           // scratch, all 0
}

func (t *Teller) learnTraits() {
	a, n, m := t.Attributes, float64(t.Graph.Order()), float64(len(t.Seeds))
	zeros := func() []float64 { return make([]float64, len(a.Columns())) }
	t.traits = &traits{zeros(), zeros(), zeros(), slices.Repeat([]bool{true}, len(a.Columns())), map[int32][]float32{}, zeros()}
	tr, squares, counts, missing := t.traits, zeros(), zeros(), zeros()
	for v := range a.Order() {
		columns, values := a.Of(v)
		for i, j := range columns {
			if x := float64(values[i]); math.IsNaN(x) {
				missing[j]++
			} else {
				tr.mean[j], squares[j], counts[j], tr.binary[j] = tr.mean[j]+x, squares[j]+x*x, counts[j]+1, tr.binary[j] && x == 1
			}
		}
	}
	for j := range tr.mean {
		tr.mean[j] /= max(n-missing[j], 1)
	}
	for _, s := range t.Seeds {
		t.values(s, func(j int32, x float64) {
			tr.own[j] += x / m
			tr.seeds[j] = append(tr.seeds[j], float32(x))
		})
		t.around(s, func(j int32, x float64) { tr.near[j] += x / m })
	}
	for j, mean := range tr.mean {
		// The second term keeps a rare column from counting for too much.
		variance := squares[j]/max(n-missing[j], 1) - mean*mean + 0.05*squares[j]/(counts[j]+1)*(1-(counts[j]+missing[j])/n) + 1e-30
		tr.own[j], tr.near[j] = (tr.own[j]-mean)/variance, (tr.near[j]-mean)/variance
	}
}

// fewColumns is the most of which a 0 is worth telling.
const fewColumns = 100

// values visits the attributes of v, with the column's mean for one that is missing.
// A 0 is left out.
func (t *Teller) values(v int, visit func(column int32, x float64)) {
	columns, values := t.Attributes.Of(v)
	for i, j := range columns {
		x := float64(values[i])
		if math.IsNaN(x) {
			x = t.traits.mean[j]
		}
		visit(j, x)
	}
}

// around visits the means of the attributes over the neighbours of v.
func (t *Teller) around(v int, visit func(column int32, mean float64)) {
	var touched []int32
	sums := t.traits.sums
	for _, u := range t.Graph.Neighbors(t.buf, v) {
		t.values(int(u), func(j int32, x float64) {
			if sums[j] == 0 {
				touched = append(touched, j)
			}
			sums[j] += x
		})
	}
	for _, j := range touched {
		if sums[j] != 0 {
			visit(j, sums[j]/float64(t.Graph.Degree(v)))
		}
		sums[j] = 0
	}
}

// attribute names the attribute of v, or of its neighbours, that most favours the target.
func (t *Teller) attribute(v int, orNeighbours bool) string {
	if t.traits == nil {
		t.learnTraits()
	}
	tr, best, most := t.traits, func() string { return "its attributes, taken together, are like the seeds'" }, 0.0
	own := func(j int32, x float64) {
		if lift := tr.own[j] * (x - tr.mean[j]); lift > most {
			best, most = func() string { return t.ownTrait(j, x) }, lift
		}
	}
	t.values(v, own)
	columns, _ := t.Attributes.Of(v)
	for j := int32(0); len(tr.mean) <= fewColumns && int(j) < len(tr.mean); j++ {
		if t.Attributes.Columns()[j].Level == "" && !slices.Contains(columns, j) {
			own(j, 0)
		}
	}
	if orNeighbours {
		t.around(v, func(j int32, x float64) {
			// A mean over several vertices varies less than one value, and so says more.
			if lift := tr.near[j] * (x - tr.mean[j]) * math.Sqrt(float64(t.Graph.Degree(v))); lift > most {
				best, most = func() string { return t.nearTrait(v, j, x) }, lift
			}
		})
	}
	return best()
}

func (t *Teller) equals(j int32, x float64) string {
	c := t.Attributes.Columns()[j]
	return c.Name + " = " + cmp.Or(c.Level, strconv.FormatFloat(x, 'g', -1, 32))
}

func (t *Teller) side(j int32, x float64) string {
	if x > t.traits.mean[j] {
		return "high"
	}
	return "low"
}

func (t *Teller) ownTrait(j int32, x float64) string {
	values := t.traits.seeds[j]
	values = append(make([]float32, len(t.Seeds)-len(values)), values...)
	same := len(slices.DeleteFunc(slices.Clone(values), func(y float32) bool { return y != float32(x) }))
	if t.traits.binary[j] || 3*same >= len(values) {
		return fmt.Sprintf("%s, like %.0f%% of the seeds", t.equals(j, x), 100*float64(same)/float64(len(values)))
	}
	slices.Sort(values)
	return fmt.Sprintf("%s, %s like the seeds' (median %.4g)", t.equals(j, x), t.side(j, x), values[len(values)/2])
}

func (t *Teller) nearTrait(v int, j int32, mean float64) string {
	if t.traits.binary[j] {
		return fmt.Sprintf("%s in %.0f of its %s, %s as around the seeds", t.equals(j, 1), mean*float64(t.Graph.Degree(v)), t.neighbours(v), t.side(j, mean))
	}
	return fmt.Sprintf("its neighbours' %s averages %.4g, %s as around the seeds", t.Attributes.Columns()[j].Name, mean, t.side(j, mean))
}
