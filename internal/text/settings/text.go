package settings

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// optionOf gives, for a key whose list is made by repeating an option, the name of that option.
var optionOf = map[string]string{"layers": "graph", "weight_columns": "weight_column", "seed_files": "seeds", "test_files": "test"}

// OptionName returns the name of the option that sets a key.
func OptionName(key string) string { return cmp.Or(optionOf[key], key) }

// Option sets a field from text, as a flag or a request of serve gives it. It implements pflag.Value.
type Option struct {
	Field
	Name    string
	several reflect.Value // the list that takes the field's place if the option is repeated, if there is one
	given   []string
}

// Options returns one for each field of the given pointers to structs.
func Options(structs ...any) (options []*Option) {
	for _, f := range Fields(structs...) {
		name := OptionName(f.Key)
		if i := slices.IndexFunc(options, func(o *Option) bool { return o.Name == name }); i >= 0 {
			options[i].several = f.Value
		} else {
			options = append(options, &Option{Field: f, Name: name})
		}
	}
	return options
}

// Repeats reports whether each of several values is given by itself.
func (o *Option) Repeats() bool { return o.several.IsValid() || o.Tag.Get("list") != "" }

// Type returns "bool" for a switch.
func (o *Option) Type() string { return o.Value.Kind().String() }

func (o *Option) String() string { return strings.Join(o.given, " ") }

// Set takes one value. A list that does not repeat is a row of CSV.
func (o *Option) Set(text string) error {
	if kind := o.Value.Kind(); o.Repeats() || kind != reflect.Slice && kind != reflect.Array {
		return o.SetAll([]string{text})
	}
	values, err := csv.NewReader(strings.NewReader(text)).Read()
	if err != nil && text != "" {
		return errors.New("separate the values by commas, and put one that has a comma or a quote in quotes")
	}
	return o.SetAll(values)
}

// SetAll takes several values.
func (o *Option) SetAll(values []string) (err error) {
	o.given = append(o.given, values...)
	switch field := o.Value.Addr().Interface().(type) {
	case *[]string:
		*field = append([]string{}, o.given...)
	case *[2]string:
		if len(values) != 2 {
			return errors.New("give two columns, separated by a comma")
		}
		*field = [2]string{strings.TrimSpace(values[0]), strings.TrimSpace(values[1])}
	default:
		switch {
		case o.several.IsValid() && len(o.given) > 1:
			o.Value.SetZero()
			o.several.Set(reflect.ValueOf(o.given))
		case len(values) > 1:
			return errors.New("give one value")
		case len(values) == 1:
			return o.parse(values[0])
		}
	}
	return nil
}

func (o *Option) parse(text string) error {
	target := o.Value
	if target.Kind() == reflect.Pointer {
		target.Set(reflect.New(target.Type().Elem()))
		target = target.Elem()
	}
	var err error
	switch field := target.Addr().Interface().(type) {
	case *string:
		*field = text
	case *bool:
		if *field, err = strconv.ParseBool(text); err != nil {
			return errors.New("it must be true or false")
		}
	case *float64:
		if *field, err = strconv.ParseFloat(text, 64); err != nil {
			return errors.New("it must be a number")
		}
	case *int:
		least, _ := strconv.Atoi(o.Tag.Get("least")) // without the tag, 0
		if *field, err = strconv.Atoi(text); err != nil || *field < least {
			return fmt.Errorf("it must be a whole number of at least %d", least)
		}
	default:
		panic("no kind of option for the key " + o.Key)
	}
	return nil
}
