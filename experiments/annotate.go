package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// selector picks the rows that a [[paper]] or [[expect]] table is about.
type selector struct {
	Scenario string         `toml:"scenario"`
	Scheme   string         `toml:"scheme"`
	At       settings.Table `toml:"at"`
}

// annotator attaches what a config says about its rows to a plan.
type annotator struct {
	*Plan
	scenarios, labels []string
	changes           []change  // that overrides made
	points            []Setting // of the scenarios, also those on which nothing runs
}

// annotate attaches published values and expected bands to the rows, and checks
// that the figures refer to rows that exist. It drops from c the values and
// bands whose rows an override removed, so that c stands without the overrides.
func (a annotator) annotate(c *config) (err error) {
	narrowest := map[*Row]int{}
	c.Paper, err = attach(a, "paper", c.Paper, func(row *Row, s selector, v *PaperValue) error {
		if len(s.At) >= narrowest[row] {
			row.Paper, narrowest[row] = v, len(s.At)
		}
		if v.MAP < 0 || v.MAP > 1 || min(v.SE, v.Seconds, v.Tolerance) < 0 || min(v.NMC, v.Digits) < 0 || v.Digits > 15 {
			return errors.New("map must be from 0 to 1, digits at most 15, and nothing negative")
		}
		return settleMetric(row, &v.Metric, &v.Value, &v.MAP)
	})
	if err != nil {
		return err
	}
	c.Expect, err = attach(a, "expect", c.Expect, func(row *Row, _ selector, b *Band) error {
		if err := settleMetric(row, &b.Metric, &b.Value, &b.MAP); err != nil {
			return err
		}
		if row.Expect == nil {
			row.Expect = b
		} else {
			row.MoreBands = append(row.MoreBands, *b)
		}
		if cmp.Or(b.MAP, b.Value) <= 0 || b.MAP > 1 || min(b.SE, b.Tolerance) < 0 || b.NMC < 0 {
			return errors.New("map or value must be given, above 0 and at most 1, and se, tolerance and nmc not negative")
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i, l := range c.Layouts {
		if err := l.check(a.scenarios, a.labels); err != nil {
			return fmt.Errorf("table %d: %w", i+1, err)
		}
	}
	for _, text := range slices.Sorted(maps.Keys(c.LaTeX)) {
		code, ok := c.LaTeX[text].(string)
		if !ok {
			return fmt.Errorf(`latex: %s must be text in single quotes, as in mine = '$\hat\theta$'`, text)
		}
		if a.LaTeX == nil {
			a.LaTeX = map[string]string{}
		}
		a.LaTeX[text] = code
	}
	for i, f := range c.Figures {
		if err := a.checkFigure(f, a.scenarios, a.labels); err != nil {
			return fmt.Errorf("figure %d: %w", i+1, err)
		}
	}
	return nil
}

// attach decodes each table as a T and hands it to set with each row that it
// selects. It returns the tables without the entries that select none.
func attach[T any](a annotator, kind string, tables []settings.Table, set func(*Row, selector, *T) error) (kept []settings.Table, err error) {
	one := func(t settings.Table) (used bool, err error) {
		s := selector{}
		value := new(T)
		if err := settings.Decode(t, &s, value); err != nil {
			return false, err
		}
		rows, err := a.selected(s)
		for _, row := range rows {
			err = cmp.Or(err, set(row, s, value))
		}
		return len(rows) > 0, err
	}
	for i, t := range tables {
		entries, err := unzip(t)
		var used []settings.Table
		for k := 0; k < len(entries) && err == nil; k++ {
			var ok bool
			ok, err = one(entries[k])
			if ok {
				used = append(used, entries[k])
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s %d: %w", kind, i+1, err)
		}
		if len(used) == len(entries) {
			used = []settings.Table{t}
		}
		kept = append(kept, used...)
	}
	return kept, nil
}

// selected returns the rows that s picks. It fails if there are none, unless an
// override removed them.
func (a annotator) selected(s selector) (rows []*Row, err error) {
	if s.Scenario == "" && len(a.scenarios) == 1 {
		s.Scenario = a.scenarios[0]
	}
	if err := cmp.Or(unknownName("scenario", s.Scenario, a.scenarios), unknownName("scheme", s.Scheme, a.labels)); err != nil {
		return nil, err
	}
	for i, row := range a.Rows {
		if row.Scenario == s.Scenario && row.Scheme == s.Scheme {
			rows = append(rows, &a.Rows[i])
		}
	}
	if rows == nil && a.changedScope() {
		return nil, nil
	} else if rows == nil {
		return nil, fmt.Errorf("scheme = %q: it does not run on the scenario %q; name a row that exists, or remove the table", s.Scheme, s.Scenario)
	}
	for _, key := range slices.Sorted(maps.Keys(s.At)) {
		want := settings.Format(s.At[key])
		var values []string
		if _, ok := a.setting(*rows[0], key); !ok {
			return nil, fmt.Errorf("at: %q is not set for %s; name a key of its scenario or scheme", key, rows[0])
		}
		rows = slices.DeleteFunc(rows, func(row *Row) bool {
			value, _ := a.setting(*row, key)
			if !slices.Contains(values, value) {
				values = append(values, value)
			}
			return value != want
		})
		switch {
		case len(rows) > 0:
		case a.removed(key, want) || a.changedScope() && a.hasValue(key, want):
			return nil, nil
		default:
			return nil, fmt.Errorf("at = {%s = %s}: no row of %q has that value; %s", key, want, s.Scheme, suggest.Hint("", values))
		}
	}
	return rows, nil
}

// removed reports whether an override replaced that value of a key.
func (a annotator) removed(key, value string) bool {
	return slices.ContainsFunc(a.changes, func(c change) bool { return c.key == key && settings.Offers(c.old, value) })
}

// changedScope reports whether an override may have kept a scheme off a graph.
func (a annotator) changedScope() bool {
	scope := []string{"scenarios", "max_vertices", "ambiguous", "ambiguous_total", "seeds", "seeds_total", "seed_labels"}
	scope = append(scope, settings.Keys(new(study.Data))...)
	return slices.ContainsFunc(a.changes, func(c change) bool { return slices.Contains(scope, c.key) })
}

// hasValue reports whether some scenario sweeps over that value of a key.
func (a annotator) hasValue(key, value string) bool {
	return slices.ContainsFunc(a.points, func(s Setting) bool { return s.Key == key && s.Value == value })
}

// unzip turns a table whose map is a list into a table for each entry. Its other
// lists, also those under at, must be as long, and run in step with map.
func unzip(t settings.Table) ([]settings.Table, error) {
	for _, key := range []string{"map", "value", "seconds"} {
		if values, ok := t[key].([]any); ok {
			return inStep(t, len(values))
		}
	}
	return []settings.Table{t}, nil
}

// inStep returns a table for each of the n entries that all lists of t must have.
func inStep(t settings.Table, n int) ([]settings.Table, error) {
	var err error
	var pick func(t settings.Table, i int) settings.Table
	pick = func(t settings.Table, i int) settings.Table {
		t = maps.Clone(t)
		for key, value := range t {
			switch v := value.(type) {
			case settings.Table:
				t[key] = pick(v, i)
			case []any:
				if len(v) != n {
					err = fmt.Errorf("%s has %d entries where another list has %d; make them agree", key, len(v), n)
					return nil
				}
				t[key] = v[i]
			}
		}
		return t
	}
	entries := make([]settings.Table, n)
	for i := range entries {
		entries[i] = pick(t, i)
	}
	return entries, err
}

// setting returns the value of a key for a row, or for the row it is matched to.
func (p *Plan) setting(row Row, key string) (string, bool) {
	if value := cmp.Or(row.Settings["scheme."+key], row.Settings["scenario."+key]); value != "" {
		return value, true
	}
	if id := cmp.Or(row.EqualTime, row.EqualPrecision); id != "" {
		return p.setting(p.Rows[slices.IndexFunc(p.Rows, func(r Row) bool { return r.ID == id })], key)
	}
	return "", false
}
