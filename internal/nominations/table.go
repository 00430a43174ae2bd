package nominations

import (
	"encoding/json"

	"github.com/vertexnom/vertexnom/schemes"
)

// Table is a [Writer] that gathers the lists column by column, as a data frame holds them.
// Its JSON has the columns of the CSV, in the same order.
type Table struct {
	Wanted  Columns `json:"-"`
	Columns struct {
		Target      []string       `json:"target,omitzero"`
		Rank        []int          `json:"rank,omitzero"`
		Vertex      []string       `json:"vertex"`
		Name        []string       `json:"name,omitzero"`
		Label       []string       `json:"label,omitzero"`
		Score       []json.Number  `json:"score,omitzero"`
		Probability []*json.Number `json:"probability,omitzero"`
		Reason      []string       `json:"reason,omitzero"`
	} `json:"columns"`
	// HeldOut has an entry for each target that was ranked, which is nil if no seed was held out.
	HeldOut map[string]*schemes.HeldOut `json:"held_out"`
}

// Add implements [Writer].
func (t *Table) Add(l *List) error {
	if l.Result == nil {
		return nil
	}
	c := &t.Columns
	if t.HeldOut == nil {
		t.HeldOut = map[string]*schemes.HeldOut{}
		c.Rank, c.Vertex, c.Score = []int{}, []string{}, []json.Number{} // a list may be empty
	}
	t.HeldOut[l.Target] = l.Result.HeldOut
	for e := range t.Wanted.entries(l) {
		c.Rank, c.Vertex, c.Score = append(c.Rank, e.Rank), append(c.Vertex, e.Vertex), append(c.Score, e.Score)
		if t.Wanted.Target {
			c.Target = append(c.Target, e.Target)
		}
		if e.Name != nil {
			c.Name = append(c.Name, *e.Name)
		}
		if e.Explanation != nil {
			c.Probability, c.Reason = append(c.Probability, e.Probability), append(c.Reason, e.Reason)
		}
	}
	return nil
}

// Assign implements [Writer].
func (t *Table) Assign(rows []Assigned) error {
	c := &t.Columns
	c.Vertex = []string{}
	c.Label = []string{}
	c.Probability = []*json.Number{}
	t.HeldOut = map[string]*schemes.HeldOut{}
	for _, r := range rows {
		c.Vertex, c.Label, c.Probability = append(c.Vertex, r.Vertex), append(c.Label, r.Label), append(c.Probability, r.Probability)
		if r.Name != nil {
			c.Name = append(c.Name, *r.Name)
		}
	}
	return nil
}

// Close implements [Writer].
func (*Table) Close() error { return nil }
