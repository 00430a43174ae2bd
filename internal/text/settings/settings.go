// Package settings decodes TOML tables into structs strictly, with errors that
// name the key, and expands the tables that describe a sweep.
package settings

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Table is a TOML table. Its lists are all of type []any.
type Table = map[string]any

// Limits on a TOML file, far above real use.
const (
	maxBytes    = 4 << 20
	maxBrackets = 32
)

// Read parses TOML in any encoding that textio knows. Errors start with name.
func Read(r io.Reader, name string) (Table, error) {
	text, err := io.ReadAll(io.LimitReader(textio.NewReader(r), maxBytes+1))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(text) > maxBytes {
		return nil, fmt.Errorf("%s: a TOML file may have at most %d MiB", name, maxBytes>>20)
	}
	if tooDeep(text) {
		return nil, fmt.Errorf("%s: more than %d brackets are open at once; close them", name, maxBrackets)
	}
	t := Table{}
	if err := toml.Unmarshal(text, &t); err != nil {
		if syntax, ok := errors.AsType[toml.ParseError](err); ok {
			return nil, fmt.Errorf("%s:%d: not valid TOML: %s", name, syntax.Position.Line, syntax.Message)
		}
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	normalise(t)
	return t, nil
}

// inert matches the comments and strings of TOML, whose brackets open nothing.
var inert = regexp.MustCompile(`(?s)#[^\n]*|"""(\\.|[^\\])*?"{3,5}|'''.*?'{3,5}|"(\\.|[^"\\\n])*"|'[^'\n]*'`)

// tooDeep guards the parser, whose time grows with the square of the nesting.
func tooDeep(text []byte) bool {
	depth := 0
	for _, c := range inert.ReplaceAll(text, nil) {
		switch c {
		case '[', '{':
			depth++
			if depth > maxBrackets {
				return true
			}
		case ']', '}':
			depth = max(depth-1, 0)
		}
	}
	return false
}

// normalise gives arrays of tables the same type as other lists.
func normalise(value any) any {
	switch v := value.(type) {
	case Table:
		for key, entry := range v {
			v[key] = normalise(entry)
		}
	case []Table:
		list := make([]any, len(v))
		for i, entry := range v {
			list[i] = normalise(entry)
		}
		return list
	}
	return value
}

// Field is a struct field with a toml tag.
type Field struct {
	Key   string
	Tag   reflect.StructTag
	Value reflect.Value
}

// Fields returns the tagged fields of the given pointers to structs, with those
// of the structs that they embed.
func Fields(structs ...any) (fields []Field) {
	for _, s := range structs {
		pointer := reflect.ValueOf(s)
		if pointer.Kind() != reflect.Pointer || pointer.Elem().Kind() != reflect.Struct {
			continue // a user's scheme may be of any type
		}
		for f, value := range pointer.Elem().Fields() {
			if key, _, _ := strings.Cut(f.Tag.Get("toml"), ","); key != "" && key != "-" && f.IsExported() {
				fields = append(fields, Field{key, f.Tag, value})
			} else if f.Anonymous && f.IsExported() && value.Kind() == reflect.Struct {
				fields = append(fields, Fields(value.Addr().Interface())...)
			}
		}
	}
	return fields
}

// Encode returns the table that [Decode] would make the structs from. It leaves
// out the fields that are zero.
func Encode(structs ...any) Table {
	t := Table{}
	for _, f := range Fields(structs...) {
		if !f.Value.IsZero() {
			t[f.Key] = reflect.Indirect(f.Value).Interface()
		}
	}
	return t
}

// Keys lists the toml tags of the given pointers to structs.
func Keys(structs ...any) (keys []string) {
	for _, f := range Fields(structs...) {
		keys = append(keys, f.Key)
	}
	return keys
}

// Decode stores each entry of t in the field with that toml tag, in the first
// of the given pointers to structs that has one. An unknown key is an error.
func Decode(t Table, structs ...any) error {
	fields := Fields(structs...)
	for _, key := range slices.Sorted(maps.Keys(t)) {
		i := slices.IndexFunc(fields, func(f Field) bool { return f.Key == key })
		if i < 0 {
			return fmt.Errorf("unknown key %q: %s", key, suggest.Hint(key, Keys(structs...)))
		}
		if err := store(fields[i].Value, t[key]); errors.Is(err, errType) {
			return fmt.Errorf("%s = %s: it must be %s", key, excerpt(t[key]), describe(fields[i].Value.Type()))
		} else if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
	}
	return nil
}

var errType = errors.New("wrong type")

func store(dst reflect.Value, value any) error {
	switch dst.Kind() {
	case reflect.Pointer:
		dst.Set(reflect.New(dst.Type().Elem()))
		return store(dst.Elem(), value)
	case reflect.Slice:
		list, ok := value.([]any)
		if text, isText := value.(string); isText && dst.Type().Elem().Kind() == reflect.String {
			list, ok = nil, true
			for _, entry := range splitAtCommas(text) {
				list = append(list, entry)
			}
		}
		if !ok {
			return errType
		}
		dst.Set(reflect.MakeSlice(dst.Type(), len(list), len(list)))
		for i, entry := range list {
			if err := store(dst.Index(i), entry); err != nil {
				return err
			}
		}
		return nil
	case reflect.Array:
		list := reflect.New(reflect.SliceOf(dst.Type().Elem())).Elem()
		if store(list, value) != nil || list.Len() != dst.Len() {
			return errType
		}
		reflect.Copy(dst, list)
		return nil
	case reflect.Struct:
		if t, ok := value.(Table); ok {
			return Decode(t, dst.Addr().Interface())
		}
		return errType
	}
	converted := reflect.ValueOf(convert(value, dst.Kind()))
	if !converted.IsValid() || converted.Type() != dst.Type() {
		return errType
	}
	dst.Set(converted)
	return nil
}

// convert returns a number as the wanted kind where nothing is lost, so that
// 1e5 is a step count, 1 a probability and 6 a class name.
func convert(value any, kind reflect.Kind) any {
	switch v := value.(type) {
	case int64:
		switch kind {
		case reflect.Float64:
			return float64(v)
		case reflect.String:
			return strconv.FormatInt(v, 10)
		}
		return int(v)
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil
		}
		if kind == reflect.Int && v == math.Trunc(v) && math.Abs(v) < 1<<53 {
			return int(v)
		}
	}
	return value
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return describe(t.Elem())
	case reflect.Slice:
		if k := t.Elem().Kind(); k == reflect.Map || k == reflect.Struct {
			return "a list of tables, each headed by its name in double brackets"
		}
		return "a list in brackets, each entry " + describe(t.Elem())
	case reflect.Array:
		return fmt.Sprintf("a list of %d in brackets, each %s", t.Len(), describe(t.Elem()))
	case reflect.Int:
		return "a whole number"
	case reflect.Float64:
		return "a finite number"
	case reflect.String:
		return "text in quotes"
	case reflect.Bool:
		return "true or false"
	}
	return "a table"
}

func excerpt(value any) string {
	if text, ok := value.(string); ok {
		return fmt.Sprintf("%.40q", text)
	}
	return fmt.Sprintf("%.40s", fmt.Sprint(value))
}

// Format writes a value for a table cell: numbers in decimal, the entries of a
// list apart by spaces and the rows of a matrix by semicolons.
func Format(value any) string {
	switch v := value.(type) {
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case []any:
		parts := make([]string, len(v))
		for i, entry := range v {
			parts[i] = Format(entry)
		}
		if nesting(v) > 1 {
			return strings.Join(parts, "; ")
		}
		return strings.Join(parts, " ")
	}
	return fmt.Sprint(value)
}
