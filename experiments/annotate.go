package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/vertexnom/vertexnom/internal/settings"
	"github.com/vertexnom/vertexnom/internal/suggest"
)

// selector picks the rows that a [[paper]] or [[expect]] table is about.
type selector struct {
	Scenario string         `toml:"scenario"`
	Scheme   string         `toml:"scheme"`
	At       settings.Table `toml:"at"`
}

// annotate attaches published values and expected bands to the rows, and
// checks that the figures refer to rows that exist.
func (p *Plan) annotate(c config, scenarios, labels []string) error {
	papers := attach(p, "paper", c.Paper, scenarios, labels, func(row *Row, v *PaperValue) error {
		row.Paper = v
		if v.MAP < 0 || v.MAP > 1 || min(v.SE, v.Seconds) < 0 || min(v.NMC, v.Digits) < 0 || v.Digits > 15 {
			return errors.New("map must be from 0 to 1, digits at most 15, and nothing negative")
		}
		return nil
	})
	bands := attach(p, "expect", c.Expect, scenarios, labels, func(row *Row, b *Band) error {
		row.Expect = b
		if b.MAP <= 0 || b.MAP > 1 || min(b.SE, b.Tolerance) < 0 {
			return errors.New("map must be given, above 0 and at most 1, and se and tolerance not negative")
		}
		return nil
	})
	if err := cmp.Or(papers, bands); err != nil {
		return err
	}
	for i, f := range c.Figures {
		if err := p.checkFigure(f, scenarios, labels); err != nil {
			return fmt.Errorf("figure %d: %w", i+1, err)
		}
	}
	return nil
}

// attach decodes each table as a T and hands it to set with each row it selects.
func attach[T any](p *Plan, kind string, tables []settings.Table, scenarios, labels []string, set func(*Row, *T) error) error {
	one := func(t settings.Table) error {
		s, value := selector{}, new(T)
		if err := settings.Decode(t, &s, value); err != nil {
			return err
		}
		if s.Scenario == "" && len(scenarios) == 1 {
			s.Scenario = scenarios[0]
		}
		if err := cmp.Or(unknownName("scenario", s.Scenario, scenarios), unknownName("scheme", s.Scheme, labels)); err != nil {
			return err
		}
		for i := range p.Rows {
			ok, err := p.selects(s, p.Rows[i])
			if ok {
				err = set(&p.Rows[i], value)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	for i, t := range tables {
		entries, err := unzip(t)
		for _, entry := range entries {
			err = cmp.Or(err, one(entry))
		}
		if err != nil {
			return fmt.Errorf("%s %d: %w", kind, i+1, err)
		}
	}
	return nil
}

// unzip turns a table whose map is a list into a table for each entry. Its other
// lists, also those under at, must be as long, and run in step with map.
func unzip(t settings.Table) ([]settings.Table, error) {
	values, ok := t["map"].([]any)
	if !ok {
		if values, ok = t["seconds"].([]any); !ok {
			return []settings.Table{t}, nil
		}
	}
	var err error
	var pick func(t settings.Table, i int) settings.Table
	pick = func(t settings.Table, i int) settings.Table {
		t = maps.Clone(t)
		for key, value := range t {
			switch v := value.(type) {
			case settings.Table:
				t[key] = pick(v, i)
			case []any:
				if len(v) != len(values) {
					err = fmt.Errorf("%s has %d entries where another list has %d; make them agree", key, len(v), len(values))
					return nil
				}
				t[key] = v[i]
			}
		}
		return t
	}
	entries := make([]settings.Table, len(values))
	for i := range entries {
		entries[i] = pick(t, i)
	}
	return entries, err
}

func (p *Plan) selects(s selector, row Row) (bool, error) {
	if row.Scenario != s.Scenario || row.Scheme != s.Scheme {
		return false, nil
	}
	for _, key := range slices.Sorted(maps.Keys(s.At)) {
		value, ok := p.setting(row, key)
		if !ok {
			return false, fmt.Errorf("at: %q is not set for %s; name a key of its scenario or scheme", key, row)
		}
		if value != settings.Format(s.At[key]) {
			return false, nil
		}
	}
	return true, nil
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

func (p *Plan) checkFigure(f Figure, scenarios, labels []string) error {
	if f.Name == "" || f.Key == "" && len(f.Panels) == 0 {
		return errors.New("a figure needs a name, and a key or at least one [[figure.panel]]")
	}
	hasKey := func(row Row) bool {
		_, ok := p.setting(row, f.Key)
		return ok
	}
	if f.Key != "" && !slices.ContainsFunc(p.Rows, hasKey) {
		var swept []string
		for _, s := range p.Rows[0].Point {
			swept = append(swept, s.Key)
		}
		return fmt.Errorf("key = %q: the config does not set it; %s", f.Key, suggest.Hint(f.Key, swept))
	}
	for _, panel := range f.Panels {
		err := unknownName("scenario", panel.Scenario, scenarios)
		for _, label := range panel.Schemes {
			err = cmp.Or(err, unknownName("schemes", label, labels))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
