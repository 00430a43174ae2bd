package serve

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// bind sets the fields of a job from the options.
func (c *call) bind(job any) error {
	options := map[string]*settings.Option{}
	for _, o := range settings.Options(job) {
		options[o.Name] = o
	}
	c.known = slices.Sorted(maps.Keys(options))
	// A flag can only be left out, but a caller who writes this means the opposite.
	if slices.Equal(texts(c.options["directed"]), []string{"false"}) && c.options["undirected"] == nil {
		c.options["undirected"] = true
	}
	for _, key := range slices.Sorted(maps.Keys(c.options)) {
		o := options[key]
		values := texts(c.options[key])
		if o == nil {
			return unknownOption(key, c.known)
		}
		var err error
		if _, isList := c.options[key].([]any); !isList && len(values) == 1 {
			err = o.Set(values[0])
		} else if len(values) > 0 {
			err = o.SetAll(values)
		}
		if err != nil {
			return fmt.Errorf("`%s` cannot be %q: %w", key, strings.Join(values, ","), err)
		}
	}
	if keys := study.StandardInput(job); keys != nil {
		return fmt.Errorf("%s cannot be standard input, which carries the requests; give a file", keys[0])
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

// respell names the settings in a text as options, and files as the client does.
func (c *call) respell(text string) string {
	text = regexp.MustCompile(regexp.QuoteMeta(c.folder)+`[/\\](\d+[/\\])*`).ReplaceAllString(text, "")
	if len(c.directory) > 1 {
		text = strings.ReplaceAll(text, c.directory+string(filepath.Separator), "")
	}
	return message.Respell(text, func(key, value string) (string, bool) {
		name := settings.OptionName(key)
		if value != "" && value != "true" {
			name = fmt.Sprintf("%s=%q", name, value)
		}
		return "`" + name + "`", slices.Contains(c.known, settings.OptionName(key)) && !strings.HasPrefix(text, "unknown option `"+key)
	})
}
