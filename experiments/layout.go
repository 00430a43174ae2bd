package experiments

import (
	"cmp"
	"errors"
	"slices"
)

// Layout is a table in the arrangement of a publication. Its cell at a row and a column
// shows the first result that both select.
type Layout struct {
	Title   string  `json:"title" toml:"title"`
	Note    string  `json:"note,omitempty" toml:"note"`
	Rows    []Strip `json:"rows" toml:"rows"`
	Columns []Strip `json:"columns" toml:"columns"`
	// Scored counts its published MAP values in the scorecard.
	Scored bool `json:"scored,omitempty" toml:"scored"`
}

// Strip is a row or a column of a [Layout]. A field that is left empty selects anything.
type Strip struct {
	Heading  string   `json:"heading" toml:"heading"`
	Scenario string   `json:"scenario,omitempty" toml:"scenario"`
	Schemes  []string `json:"schemes,omitempty" toml:"schemes"` // labels, in order of preference
	// Key gives a row or a column for each value of that swept key.
	Key string `json:"key,omitempty" toml:"key"`
	// Show is "map", which is the default, or "seconds".
	Show string `json:"show,omitempty" toml:"show"`
	// StepsPerSecond, unless it is 0, takes the seconds from a chain's steps at that speed.
	StepsPerSecond float64 `json:"steps_per_second,omitempty" toml:"steps_per_second"`
}

func (l Layout) check(scenarios, labels []string) (err error) {
	if l.Title == "" || len(l.Rows) == 0 || len(l.Columns) == 0 {
		return errors.New("a table needs a title, rows and columns")
	}
	for _, s := range slices.Concat(l.Rows, l.Columns) {
		if s.Scenario != "" {
			err = cmp.Or(err, unknownName("scenario", s.Scenario, scenarios))
		}
		for _, label := range s.Schemes {
			err = cmp.Or(err, unknownName("schemes", label, labels))
		}
		if s.StepsPerSecond < 0 {
			return errors.New("steps_per_second must not be negative")
		}
		err = cmp.Or(err, checkChoice("show", s.Show, "map", "seconds"))
	}
	return err
}
