package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// call is one request to the server. It turns options into the flags of a command, and
// the flags in that command's messages back into options.
type call struct {
	options map[string]any
	folder  string // of the client's files
	results string // a temporary folder for the report, or ""
	log     io.Writer
	cmd     *cobra.Command // nil before bind
}

func optionName(flag string) string { return strings.ReplaceAll(flag, "-", "_") }

// bind sets the flags of cmd from the options, and sends its messages to the log.
func (c *call) bind(ctx context.Context, cmd *cobra.Command) error {
	c.cmd = cmd
	cmd.SetContext(ctx)
	cmd.SetErr(c)
	flags := map[string]*pflag.Flag{}
	cmd.Flags().VisitAll(func(f *pflag.Flag) { flags[optionName(f.Name)] = f })
	delete(flags, "json") // the form of an answer is fixed
	// A flag can only be left out, but a caller who writes this means the opposite.
	if slices.Equal(texts(c.options["directed"]), []string{"false"}) && c.options["undirected"] == nil {
		c.options["undirected"] = true
	}
	for _, key := range slices.Sorted(maps.Keys(c.options)) {
		if flags[key] == nil {
			return unknownOption(key, slices.Sorted(maps.Keys(flags)))
		}
		values := texts(c.options[key])
		if slices.Contains(values, "-") && (key == "seeds" || key == "checked" || slices.Contains(study.PathKeys(), key)) {
			return fmt.Errorf("`%s` cannot be standard input, which carries the requests; give a file", key)
		}
		_, isList := c.options[key].([]any)
		if err := setFlag(flags[key], values, isList); err != nil {
			return fmt.Errorf("`%s` cannot be %q: %w", key, strings.Join(values, ","), err)
		}
	}
	return nil
}

// unknownOption also suggests an option of which key is the first word, as weight is of weight_column.
func unknownOption(key string, known []string) error {
	near := key
	if i := slices.IndexFunc(known, func(name string) bool { return strings.HasPrefix(name, key+"_") }); i >= 0 {
		near = known[i]
	}
	return fmt.Errorf("unknown option `%s`; %s", key, suggest.Hint(near, known))
}

// texts spells a JSON value: a list by its elements, and an object as KEY=VALUE for each key.
func texts(value any) (spelt []string) {
	switch value := value.(type) {
	case []any:
		for _, element := range value {
			spelt = append(spelt, texts(element)...)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			spelt = append(spelt, key+"="+strings.Join(texts(value[key]), ","))
		}
	case nil:
	default:
		spelt = []string{fmt.Sprint(value)}
	}
	return spelt
}

func setFlag(f *pflag.Flag, values []string, isList bool) error {
	_, repeats := f.Value.(*repeated)
	switch kind := f.Value.Type(); {
	case repeats || kind == "stringArray" || len(values) == 0:
	case isList && (kind == "pair" || strings.HasSuffix(kind, "Slice")):
		var row strings.Builder
		if err := csv.NewWriter(&row).WriteAll([][]string{values}); err != nil {
			return err
		}
		values = []string{row.String()}
	case len(values) > 1:
		return errors.New("give one value")
	}
	for _, value := range values {
		err := f.Value.Set(value)
		if _, ok := errors.AsType[*strconv.NumError](err); ok && f.Value.Type() == "bool" {
			return errors.New("it must be true or false")
		} else if ok {
			return errors.New("it must be a number")
		} else if err != nil {
			return err
		}
		// A switch that is off must not conflict with another flag.
		f.Changed = f.Value.Type() != "bool" || f.Value.String() != f.DefValue
	}
	return nil
}

// validate checks the options that are required, or that exclude each other.
func (c *call) validate() error {
	if err := cmp.Or(c.cmd.ValidateRequiredFlags(), c.cmd.ValidateFlagGroups()); err != nil {
		return errors.New(strings.NewReplacer("flag", "option", "-", "_").Replace(err.Error()))
	}
	return nil
}

// Write passes the command's messages to the log, and corrects those about a report that is not kept.
func (c *call) Write(text []byte) (int, error) {
	message := c.respell(string(text))
	if c.results != "" && strings.HasPrefix(message, "Report: ") {
		return len(text), nil
	} else if c.results != "" && strings.Contains(message, "; the report ") {
		message = strings.TrimSpace(message) + ", and is kept if `out` names a folder\n"
	}
	_, err := io.WriteString(c.log, message)
	return len(text), err
}

// spelling matches the user's own text in quotes, which must stay as it is, or a flag
// with any choice that follows it, or a setting.
var spelling = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|\B--([a-z][a-z-]*)(?: (none|yes|no|sum|max|edgelist|edgeindex|adjlist|matrix)\b)?|` + mention.String())

// respell names the settings in a message as options, and the client's files by their last names alone.
func (c *call) respell(message string) string {
	message = regexp.MustCompile(regexp.QuoteMeta(c.folder)+`[/\\](\d+[/\\])*`).ReplaceAllString(message, "")
	return spelling.ReplaceAllStringFunc(message, func(text string) string {
		match := spelling.FindStringSubmatch(text)
		name, value := flagName(match[1]+match[3]), match[2]+match[4]
		switch {
		case c.cmd == nil || c.cmd.Flags().Lookup(name) == nil || strings.HasPrefix(message, "unknown option "+text):
			return text
		case value == "" || value == "true":
			return "`" + optionName(name) + "`"
		}
		return fmt.Sprintf("`%s=%q`", optionName(name), value)
	})
}
