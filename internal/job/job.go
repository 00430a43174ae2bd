// Package job does the work of the commands nominate, evaluate and run, for the command line and for serve alike.
//
// Each job is a struct whose tagged fields are its settings, as in package study. A tag least gives the least
// value of a number, and a tag list says that the values of a list are given one at a time.
package job

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// Client is where a job sends what it has to say.
type Client struct {
	Log message.Log
	// Progress is told how far the work is. The function that it returns is called when the work has ended.
	Progress func(name, unit string) (update func(experiments.Progress), end func())
	// Respell rewords the settings in a message that is saved in a file.
	Respell func(string) string
	// Dir is the folder from which relative paths start. The default is the working folder.
	Dir string
}

// anchor makes the paths of a job start from the client's folder.
func (c Client) anchor(job any) {
	if c.Dir != "" {
		study.AnchorAll(job, c.Dir)
	}
}

// UsageError is a mistake in the settings of a job.
type UsageError struct{ error }

// Usagef returns a [UsageError].
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// atMostOne fails if several of some keys are set in a job.
func atMostOne(job any, keys ...string) error {
	given := settings.Encode(job)
	keys = slices.DeleteFunc(keys, func(key string) bool { return given[key] == nil })
	if len(keys) > 1 {
		return Usagef("give only one of `%s`", strings.Join(keys, "` and `"))
	}
	return nil
}

func checkInput(job any) error {
	if err := study.CheckInput(job); err != nil {
		return UsageError{err}
	}
	return nil
}

// SafeName makes a user's text fit to name a file. It may return "".
func SafeName(name string) string {
	safe := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '.' {
			return r
		}
		return '-'
	}, fmt.Sprintf("%.60s", name))
	return strings.Trim(safe, ".-")
}

// DefaultDir returns where the named experiment goes without `out`.
func DefaultDir(name string) string {
	safe := SafeName(name)
	// The published results are in results/reference.
	if safe == "" || strings.EqualFold(safe, "reference") {
		safe += "run"
	}
	return filepath.Join("results", safe)
}
