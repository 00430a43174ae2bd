package main

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// The libraries know their settings by config keys. This file makes flags of those.

// singular gives, for a key whose list is made by repeating a flag, the key of that flag.
var singular = map[string]string{"layers": "graph", "weight_columns": "weight_column", "seed_files": "seeds", "test_files": "test"}

func flagName(key string) string { return strings.ReplaceAll(cmp.Or(singular[key], key), "_", "-") }

// description is a struct of package study.
type description interface{ Choices(key string) []string }

// placeholder matches the word of a help text that stands for the flag's value.
var placeholder = regexp.MustCompile(`\b(FILE|LABEL|NAME|FROM,TO|A,B|W)\b`)

// declare gives a command a flag for each field of a description.
func declare(cmd *cobra.Command, d description) {
	flags := cmd.Flags()
	fields := map[string]any{}
	for _, f := range settings.Fields(d) {
		fields[f.Key] = f.Value.Addr().Interface()
		if one := singular[f.Key]; one != "" {
			flags.Lookup(flagName(one)).Value = &repeated{one: fields[one].(*string), several: fields[f.Key].(*[]string)}
			continue
		}
		name, help := flagName(f.Key), placeholder.ReplaceAllString(f.Tag.Get("help"), "`$1`")
		choices := d.Choices(f.Key)
		if choices != nil {
			help += ": " + strings.Join(choices, ", ")
		}
		switch value := fields[f.Key].(type) {
		case *string:
			flags.StringVar(value, name, "", help)
		case *float64:
			flags.Float64Var(value, name, 0, help)
		case *int:
			flags.Var(count{value, 1}, name, help)
		case *bool:
			flags.BoolVar(value, name, false, help)
		case *[2]string:
			flags.Var((*pair)(value), name, help)
		case *[]string:
			flags.StringSliceVar(value, name, nil, help)
		default:
			panic("no kind of flag for the key " + f.Key)
		}
		if choices != nil {
			complete(cmd, name, choices...)
		}
	}
}

// repeated is a flag that sets one key if it is given once, and otherwise another that takes a list.
type repeated struct {
	one     *string
	several *[]string
	given   []string
}

func (r *repeated) Type() string   { return "string" }
func (r *repeated) String() string { return strings.Join(r.given, " ") }

func (r *repeated) Set(text string) error {
	*r.one = text
	if r.given = append(r.given, text); len(r.given) > 1 {
		*r.one, *r.several = "", r.given
	}
	return nil
}

// pair is a flag of two texts, separated by a comma.
type pair [2]string

func (p *pair) Type() string   { return "pair" }
func (p *pair) String() string { return strings.TrimPrefix(p[0]+","+p[1], ",") }

func (p *pair) Set(text string) error {
	parts, err := csv.NewReader(strings.NewReader(text)).Read()
	if err != nil || len(parts) != 2 {
		return errors.New("give two columns, separated by a comma")
	}
	*p = pair{strings.TrimSpace(parts[0]), strings.TrimSpace(parts[1])}
	return nil
}

// mention matches a setting in a library's message: `key` or `key = value`.
var mention = regexp.MustCompile("`([a-z_]+)(?: = ([^`]+))?`")

// asFlags respells the settings in a message as the command's flags, where it has them.
func asFlags(cmd *cobra.Command, message string) string {
	return mention.ReplaceAllStringFunc(message, func(text string) string {
		match := mention.FindStringSubmatch(text)
		key, value := match[1], match[2]
		switch flag := cmd.Flags().Lookup(flagName(key)); {
		case flag == nil:
			return text
		case value == "" || flag.NoOptDefVal == value:
			return "--" + flag.Name
		default:
			return "--" + flag.Name + " " + value
		}
	})
}

// messages returns the command's standard error for a library to write lines to.
func messages(cmd *cobra.Command) io.Writer { return respeller{cmd, cmd.ErrOrStderr()} }

type respeller struct {
	cmd *cobra.Command
	w   io.Writer
}

func (r respeller) Write(line []byte) (int, error) {
	_, err := io.WriteString(r.w, asFlags(r.cmd, string(line)))
	return len(line), err
}
