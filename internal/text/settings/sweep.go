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

// Expand returns a copy of t for each point of the grid that its swept keys
// span, and those keys. A key of the given pointers to structs is swept if its
// value is a range, or a list one level deeper than the field takes.
func Expand(t Table, structs ...any) (points []Table, swept []string, err error) {
	return expand(t, Fields(structs...))
}

// ExpandKeys is like [Expand], with further keys that take a value of any type. Any list
// is then a sweep, and so is a table with the key "from".
func ExpandKeys(t Table, keys []string, structs ...any) (points []Table, swept []string, err error) {
	fields := Fields(structs...)
	for _, key := range keys {
		if table, ok := t[key].(Table); !ok || table["from"] != nil {
			fields = append(fields, Field{Key: key, Value: reflect.ValueOf("")})
		}
	}
	return expand(t, fields)
}

func expand(t Table, fields []Field) (points []Table, swept []string, err error) {
	points = []Table{t}
	for _, f := range fields {
		values, err := sweptValues(t[f.Key], f.Value.Type())
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", f.Key, err)
		}
		if values == nil {
			continue
		}
		if len(points)*len(values) > MaxPoints {
			return nil, nil, fmt.Errorf("%s: the sweep has more than %d points; use fewer values", f.Key, MaxPoints)
		}
		var grid []Table
		for _, point := range points {
			for _, value := range values {
				next := maps.Clone(point)
				next[f.Key] = value
				grid = append(grid, next)
			}
		}
		points, swept = grid, append(swept, f.Key)
	}
	return points, swept, nil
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
	seen := map[string]bool{}
	for _, entry := range list {
		if seen[Format(entry)] {
			return nil, fmt.Errorf("the sweep has %s twice; list it once", excerpt(entry))
		}
		seen[Format(entry)] = true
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
		if values = append(values, x); len(values) > MaxPoints {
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
