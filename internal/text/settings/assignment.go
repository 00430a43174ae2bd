package settings

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Assignment is KEY=VALUE as given on a command line.
type Assignment struct{ Key, Text string }

// ParseAssignment splits text at its first equals sign.
func ParseAssignment(text string) (Assignment, error) {
	key, rest, _ := strings.Cut(text, "=")
	a := Assignment{strings.TrimSpace(key), strings.TrimSpace(rest)}
	if a.Key == "" || a.Text == "" {
		return a, errors.New("write it as KEY=VALUE, such as dim=3")
	}
	return a, nil
}

// Value reads the text for the field that has the key in the given pointers to
// structs. It is TOML, except that a list needs no brackets and text no quotes:
// where the field takes text, true, +1 and 2026-01-01 stay as they are written.
// If sweep is set, commas with no space after them part the texts of a sweep.
func (a Assignment) Value(sweep bool, structs ...any) any {
	value, isTOML := a.asTOML()
	fields := Fields(structs...)
	i := slices.IndexFunc(fields, func(f Field) bool { return f.Key == a.Key })
	if i < 0 || !takesText(fields[i].Value.Type()) {
		return value
	}
	takesList := isList(fields[i].Value.Type())
	_, gaveList := value.([]any)
	marked := strings.ContainsAny(a.Text[:1], `"'`) || (takesList || sweep) && strings.ContainsAny(a.Text[:1], "[{")
	switch {
	case isTOML && marked:
		return value
	case isTOML && gaveList && (takesList || sweep) && Format(value) == strings.Join(splitAtCommas(a.Text), " ") && allWhole(value):
		return value // the names of classes are often numbers
	case sweep && !takesList && strings.Contains(a.Text, ",") && !strings.Contains(a.Text, ", "):
		var list []any
		for _, text := range splitAtCommas(a.Text) {
			list = append(list, text)
		}
		return list
	}
	return a.Text
}

// asTOML returns the text itself if it is no TOML value or list of them.
func (a Assignment) asTOML() (value any, ok bool) {
	for _, form := range []string{"v = %s", "v = [%s]"} {
		if t, err := Read(strings.NewReader(fmt.Sprintf(form, a.Text)), a.Key); err == nil && len(t) == 1 {
			return t["v"], true
		}
	}
	return a.Text, false
}

func takesText(t reflect.Type) bool {
	for t.Kind() == reflect.Pointer || isList(t) {
		t = t.Elem()
	}
	return t.Kind() == reflect.String
}

func allWhole(list any) bool {
	return !slices.ContainsFunc(list.([]any), func(entry any) bool {
		_, whole := entry.(int64)
		return !whole
	})
}

func splitAtCommas(text string) []string {
	parts := strings.Split(text, ",")
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return parts
}
