package experiments

import (
	"strings"

	"github.com/vertexnom/vertexnom/experiments/internal/command"
	"github.com/vertexnom/vertexnom/internal/infer/match"
)

const (
	// FormatVersion is that of the files in a results folder. Every later
	// version of the product reads all earlier formats.
	FormatVersion = 1
	// ResultsVersion rises when a config would give other results than before.
	// Records of different versions are never mixed.
	ResultsVersion = 6
)

// Manifest describes a results folder. With the records, it is all that a
// report needs.
type Manifest struct {
	FormatVersion  int    `json:"format_version"`
	ResultsVersion int    `json:"results_version"`
	Product        string `json:"product_version"`
	// Machines lists each kind of machine on which records were computed.
	Machines []Machine `json:"machines"`

	Name  string `json:"name"`
	Title string `json:"title,omitempty"`
	// Note is for the reader of the report.
	Note string `json:"note,omitempty"`
	Seed uint64 `json:"seed"`
	// Config is the TOML config with all overrides applied. In a [Plan] its paths are absolute.
	// In a results folder they are as the config gave them, and [Results.Plan] finds them.
	Config string `json:"config"`
	// ConfigFolder is where the config's relative paths start. The file holds it relative
	// to the results folder, so that the two can be moved together.
	ConfigFolder string `json:"config_folder,omitempty"`
	Rows         []Row  `json:"rows"`
	// FormerRows are those that the config no longer has. The folder keeps their records,
	// and uses them again if they return.
	FormerRows []Row    `json:"former_rows,omitempty"`
	Figures    []Figure `json:"figures,omitempty"`
	Layouts    []Layout `json:"tables,omitempty"`
	// Metrics names the measures that a report gives beside MAP.
	Metrics []string `json:"metrics,omitempty"`
	// LaTeX has the code that takes the place of a whole label, name, heading or title in table.tex.
	LaTeX map[string]string `json:"latex,omitempty"`
}

// Machine is the hardware behind measured times.
type Machine struct {
	CPU     string `json:"cpu"`
	Kernels string `json:"kernels"`
	Workers int    `json:"workers"`
}

// Row is one line of the results table: a scheme on a scenario at one point of
// a sweep.
type Row struct {
	// ID is a hash of all that the row's records depend on. Rows that differ
	// only in how they are shown have the same ID and share their records.
	ID string `json:"id"`
	// Group is the same for rows that see the same graphs and seeds.
	Group string `json:"group"`

	Scenario string `json:"scenario"`
	Scheme   string `json:"scheme"` // the label
	Method   string `json:"method"` // the scheme's name
	// Display, unless it is "", names the scheme in plots and in LaTeX.
	Display string `json:"display,omitempty"`
	// Style, unless it is 0, numbers its colour and marker in plots.
	Style int       `json:"style,omitempty"`
	Point []Setting `json:"point,omitempty"`
	NMC   int       `json:"nmc"`
	// Vertices counts those of the graph or, if there are candidates, those of them that have a label.
	// It is 0 if a generator writes the graphs; each record then has its own count.
	Vertices int `json:"vertices"`
	// Targets is how many of the target are left to find, or 0 with a generator or in a folder that predates it.
	Targets int `json:"targets,omitempty"`
	// Rounds is the number of lists, from the top of each of which RoundSize vertices
	// are checked. Both are 0 for a single list without checks.
	Rounds    int `json:"rounds,omitempty"`
	RoundSize int `json:"round_size,omitempty"`
	// Metric, unless it is "", is the measure by which the row is compared with others, in place of MAP.
	Metric string `json:"metric,omitempty"`
	// TrueParameters says that the scheme was told Λ and the sizes, and is not one that ignores them.
	TrueParameters bool `json:"true_parameters,omitempty"`
	// Settings holds what went into ID, as text by key.
	Settings map[string]string `json:"settings"`

	// ClockTied marks results that depend on the speed of the machine.
	ClockTied bool `json:"clock_tied,omitempty"`
	// EqualTime is the ID of the row whose time, on each replicate, is this
	// row's budget.
	EqualTime string `json:"equal_time,omitempty"`
	// EqualPrecision is the ID of the row whose MAP this row's chain is to
	// reach. The row's records then hold checkpoints.
	EqualPrecision string `json:"equal_precision,omitempty"`

	Paper *PaperValue `json:"paper,omitempty"`
	// Expect is the first band that the config gives the row, and MoreBands has
	// any others.
	Expect    *Band  `json:"expect,omitempty"`
	MoreBands []Band `json:"more_bands,omitempty"`
}

// Bands returns all the bands that the row is held to.
func (r Row) Bands() []Band {
	if r.Expect == nil {
		return r.MoreBands
	}
	return append([]Band{*r.Expect}, r.MoreBands...)
}

// IsMatching reports whether the row's scheme matches two graphs. The AP of its records is then the share of the pairs found.
func (r Row) IsMatching() bool { return match.Methods[r.Method] != nil }

// IsCommand reports whether the row's scheme is an outside program.
func (r Row) IsCommand() bool { return r.Method == command.Name }

// StartsProgram reports whether the row's scheme, or the generator of its graphs, is an
// outside program. Every run tries the failures of such a row again.
func (r Row) StartsProgram() bool { return r.IsCommand() || r.isGenerated() }

func (r Row) isGenerated() bool { return r.Settings["scenario.generator"] != "" }

// String names the row for messages.
func (r Row) String() string {
	parts := []string{r.Scenario, r.Scheme}
	for _, s := range r.Point {
		parts = append(parts, s.Key+"="+s.Value)
	}
	return strings.Join(parts, " ")
}

// Setting is the value of a swept key. A number is written in decimal, and the
// entries of a list are joined by spaces.
type Setting struct {
	Key   string `json:"key"`
	Value string `json:"value"`
	// OfScenario tells a scenario's key from a scheme's.
	OfScenario bool `json:"of_scenario,omitempty"`
}

// PaperValue is a published figure to show beside a row. It feeds no result.
type PaperValue struct {
	MAP float64 `json:"map,omitempty" toml:"map"` // 0 if none is given
	// Metric and Value take the place of MAP for any other measure.
	Metric string  `json:"metric,omitempty" toml:"metric"`
	Value  float64 `json:"value,omitempty" toml:"value"`
	// SE is its standard error. If the source gives none, NMC is the source's
	// number of replicates, from which one can be worked out.
	SE  float64 `json:"se,omitempty" toml:"se"`
	NMC int     `json:"nmc,omitempty" toml:"nmc"`
	// Digits is the number of decimals to which MAP was rounded.
	Digits  int     `json:"digits,omitempty" toml:"digits"`
	Seconds float64 `json:"seconds,omitempty" toml:"seconds"`
	// Context marks a figure that measures something else, and gets no verdict.
	Context bool `json:"context,omitempty" toml:"context"`
	// Tolerance is allowed beyond rounding and chance, where the source's settings
	// are only roughly known.
	Tolerance float64 `json:"tolerance,omitempty" toml:"tolerance"`
	// Conjecture marks a row that only guesses at the source's settings. Its Reason is
	// always shown, and it is left out of the scorecard.
	Conjecture bool `json:"conjecture,omitempty" toml:"conjecture"`
	// Inferred names a setting, such as "sampler speed", that the source does not give and
	// that was estimated from its results. The scorecard counts such values apart.
	Inferred string `json:"inferred,omitempty" toml:"inferred"`
	// Reason explains a known difference, or why the figure is only context.
	Reason string `json:"reason,omitempty" toml:"reason"`
}

// Band is where a row's MAP is expected: within Tolerance of MAP, plus what
// chance explains.
type Band struct {
	MAP       float64 `json:"map" toml:"map"`
	SE        float64 `json:"se,omitempty" toml:"se"`
	Tolerance float64 `json:"tolerance,omitempty" toml:"tolerance"`
	// NMC, unless 0, is the number of replicates behind SE. The two then say how
	// widely sound replicates scatter.
	NMC int `json:"nmc,omitempty" toml:"nmc"`
	// Metric and Value take the place of MAP for any other measure.
	Metric string  `json:"metric,omitempty" toml:"metric"`
	Value  float64 `json:"value,omitempty" toml:"value"`
}
