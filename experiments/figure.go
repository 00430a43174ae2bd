package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// Figure is a plot that a config asks for.
type Figure struct {
	Name  string `json:"name" toml:"name"` // of its files
	Title string `json:"title,omitempty" toml:"title"`
	// Key makes it a plot of MAP and time against that swept key, and Against = "time" one of
	// MAP against time. With neither, its panels show precision by list position.
	Key     string `json:"key,omitempty" toml:"key"`
	Against string `json:"against,omitempty" toml:"against"`
	// Metric, unless it is "", is all that is drawn: "map", another measure, or with a Key "seconds".
	Metric string  `json:"metric,omitempty" toml:"metric"`
	Panels []Panel `json:"panels,omitempty" toml:"panel"`
	// Marks are values of Key at which the plots get a line.
	Marks []Mark `json:"marks,omitempty" toml:"marks"`

	// Width and Height are in inches, and FontSize in points. Each is chosen if it is 0.
	Width    float64 `json:"width,omitempty" toml:"width"`
	Height   float64 `json:"height,omitempty" toml:"height"`
	FontSize float64 `json:"font_size,omitempty" toml:"font_size"`
	// The labels and the limits apply to each panel. Those of y spare a panel of times beside one of MAP.
	XLabel  string    `json:"x_label,omitempty" toml:"x_label"`
	YLabel  string    `json:"y_label,omitempty" toml:"y_label"`
	XLimits []float64 `json:"x_limits,omitempty" toml:"x_limits"`
	YLimits []float64 `json:"y_limits,omitempty" toml:"y_limits"`
	// NoTitle leaves out the title and the notes, which then stand only in the report.
	NoTitle bool `json:"no_title,omitempty" toml:"no_title"`
}

// Mark is a value of a swept key that a figure points out.
type Mark struct {
	At    float64 `json:"at" toml:"at"`
	Label string  `json:"label,omitempty" toml:"label"`
}

// Panel is one set of axes of a figure.
type Panel struct {
	Title    string   `json:"title,omitempty" toml:"title"`
	Scenario string   `json:"scenario" toml:"scenario"`
	Schemes  []string `json:"schemes,omitempty" toml:"schemes"` // labels; all if empty
}

func (p *Plan) checkFigure(f Figure, scenarios, labels []string) error {
	if err := cmp.Or(f.checkKind(), f.checkLooks()); err != nil {
		return err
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

func (f Figure) checkKind() error {
	byPosition := f.Key == "" && f.Against == ""
	switch {
	case f.Name == "" || byPosition && len(f.Panels) == 0:
		return errors.New(`a figure needs a name, and a key, against = "time" or at least one [[figure.panel]]`)
	case f.Key != "" && f.Against != "":
		return errors.New("key and against both say what goes along the horizontal axis; remove one")
	case f.Key == "" && f.Marks != nil:
		return errors.New("marks: they are values of a swept key; give the figure a key, or remove them")
	case byPosition && f.Metric != "":
		return errors.New(`metric: a figure of precision by position has no other measure; give it a key or against = "time"`)
	case f.Key != "" && f.Metric == "seconds":
		return nil
	}
	_, err := parseMetric(f.Metric)
	return cmp.Or(err, checkChoice("against", f.Against, "time"))
}

func (f Figure) checkLooks() error {
	within := func(key string, value, least, most float64, unit string) error {
		if value != 0 && !(least <= value && value <= most) {
			return fmt.Errorf("%s = %g: it must be from %g to %g %s", key, value, least, most, unit)
		}
		return nil
	}
	rising := func(key string, limits []float64) error {
		if limits != nil && !(len(limits) == 2 && limits[0] < limits[1] && math.Abs(limits[0])+math.Abs(limits[1]) < 1e100) {
			return fmt.Errorf("%s = %v: give two numbers, the lower first, as in [0, 1]", key, limits)
		}
		return nil
	}
	font := cmp.Or(f.FontSize, 9) // the axes and their labels need this much room for each point of it
	return cmp.Or(
		within("font_size", f.FontSize, 4, 24, "points"),
		within("width", f.Width, font/5, 20, "inches at this font size"),
		within("height", f.Height, font/8, 20, "inches at this font size"),
		rising("x_limits", f.XLimits),
		rising("y_limits", f.YLimits),
	)
}
