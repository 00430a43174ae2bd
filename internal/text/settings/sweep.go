package settings

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
)

// MaxPoints is the most points of a sweep.
const MaxPoints = 10_000

// Sweep is a key that takes each of several values in turn.
type Sweep struct {
	Key    string
	Values []any
}

// Expand returns the [Grid] of all the [Sweeps] of t.
func Expand(t Table, further []string, structs ...any) (points []Table, swept []string, err error) {
	sweeps, err := Sweeps(t, further, structs...)
	if err != nil {
		return nil, nil, err
	}
	return Grid(t, sweeps, nil)
}

// Sweeps returns those of t. A key of the given pointers to structs is swept if its
// value is a range, or a list one level deeper than the field takes. The further keys take
// a value of any type, so any list is a sweep, and so is a table with the key "from".
func Sweeps(t Table, further []string, structs ...any) (sweeps []Sweep, err error) {
	fields := Fields(structs...)
	for _, key := range further {
		if table, ok := t[key].(Table); !ok || table["from"] != nil {
			fields = append(fields, Field{Key: key, Value: reflect.ValueOf("")})
		}
	}
	for _, f := range fields {
		values, err := sweptValues(t[f.Key], f.Value.Type())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.Key, err)
		}
		if values != nil {
			sweeps = append(sweeps, Sweep{f.Key, values})
		}
	}
	return sweeps, nil
}

// Grid returns a copy of t for each combination of the values of the sweeps, and the key of each
// axis. The paired keys make one axis, element by element, which has the first of them as its key.
func Grid(t Table, sweeps []Sweep, paired []string) (points []Table, axes []string, err error) {
	together, err := pair(sweeps, paired)
	if err != nil {
		return nil, nil, fmt.Errorf("along: %w", err)
	}
	points = []Table{t}
	for _, sweep := range sweeps {
		axis := []Sweep{sweep}
		if i := slices.Index(paired, sweep.Key); i == 0 {
			axis = together
		} else if i > 0 {
			continue
		}
		if value, ok := repeated(sweep.Values); ok {
			return nil, nil, fmt.Errorf("%s: the sweep has %s twice; list it once", sweep.Key, excerpt(value))
		}
		if len(points)*len(sweep.Values) > MaxPoints {
			return nil, nil, fmt.Errorf("%s: the sweep has more than %d points; use fewer values", sweep.Key, MaxPoints)
		}
		var grid []Table
		for _, point := range points {
			for i := range sweep.Values {
				next := maps.Clone(point)
				for _, s := range axis {
					next[s.Key] = s.Values[i]
				}
				grid = append(grid, next)
			}
		}
		points = grid
		axes = append(axes, sweep.Key)
	}
	return points, axes, nil
}

// pair returns the sweeps of the given keys, which must be of one length.
func pair(sweeps []Sweep, keys []string) (paired []Sweep, err error) {
	for _, key := range keys {
		i := slices.IndexFunc(sweeps, func(s Sweep) bool { return s.Key == key })
		if i < 0 {
			return nil, fmt.Errorf("%q is not swept, so it cannot be paired; give it a list, or leave it out of along", key)
		}
		paired = append(paired, sweeps[i])
		if own, first := len(sweeps[i].Values), len(paired[0].Values); own != first {
			return nil, fmt.Errorf("%s has %d entries and %s has %d; make them agree", key, own, keys[0], first)
		}
	}
	return paired, nil
}

// repeated returns a value that occurs twice, if there is one.
func repeated(values []any) (any, bool) {
	seen := map[string]bool{}
	for _, value := range values {
		if seen[Format(value)] {
			return value, true
		}
		seen[Format(value)] = true
	}
	return nil, false
}

// sweptValues returns nil if value is no sweep for a field of the given type.
func sweptValues(value any, field reflect.Type) ([]any, error) {
	depth := 0
	for ; isList(field); field = field.Elem() {
		depth++
	}
	if span, ok := value.(Table); ok && depth == 0 {
		return rangeValues(span)
	}
	list, ok := value.([]any)
	if ok && len(list) == 0 {
		return nil, errors.New("the list is empty; give values or leave the key out")
	}
	if nesting(value) <= depth {
		return nil, nil
	}
	return list, nil
}

func isList(t reflect.Type) bool { return t.Kind() == reflect.Slice || t.Kind() == reflect.Array }

func nesting(value any) int {
	if list, ok := value.([]any); ok && len(list) > 0 {
		return 1 + nesting(list[0])
	}
	return 0
}

// rangeValues expands {from, to, step} or {from, to, factor}, ends included.
func rangeValues(t Table) ([]any, error) {
	var r struct {
		From   *float64 `toml:"from"`
		To     *float64 `toml:"to"`
		Step   *float64 `toml:"step"`
		Factor *float64 `toml:"factor"`
	}
	if err := Decode(t, &r); err != nil {
		return nil, err
	}
	switch {
	case r.From == nil || r.To == nil || *r.To < *r.From || r.Step != nil && r.Factor != nil:
		return nil, errors.New("write a rising range as {from = 1, to = 9, step = 2} or {from = 1, to = 100, factor = 10}")
	case r.Step != nil && *r.Step <= 0, r.Factor != nil && (*r.Factor <= 1 || *r.From <= 0):
		return nil, errors.New("a range needs a step above 0, or a factor above 1 and a positive start")
	}
	if r.Step == nil {
		r.Step = new(1.0)
	}
	var values []any
	for x := *r.From; x <= *r.To; {
		values = append(values, x)
		if len(values) > MaxPoints {
			return nil, fmt.Errorf("the range has more than %d values; use a larger step", MaxPoints)
		}
		if r.Factor != nil {
			x *= *r.Factor
		} else {
			x += *r.Step
		}
		// Rounding makes 0.1+0.2 the same point as a listed 0.3.
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	}
	return values, nil
}

// Offers reports whether a value is the one written as text, or sweeps over it.
func Offers(value any, text string) bool {
	entries, _ := value.([]any)
	if span, ok := value.(Table); ok {
		entries, _ = rangeValues(span) // a bad range offers nothing
	}
	return Format(value) == text || slices.ContainsFunc(entries, func(entry any) bool { return Format(entry) == text })
}
