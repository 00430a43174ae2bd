package graphio

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/layout"
)

// Options says how to read a graph. The zero value detects everything.
//
// A field's toml tag is its key in a config, and its name in messages, where it
// stands in backquotes. The help tag describes it in a line.
type Options struct {
	// Format is one of the Choices for "format", or "" to detect it from the content.
	Format string `toml:"format" help:"read the graph in the format NAME instead of detecting it"`
	// Delimiter separates the cells of a text. It is one character, or "tab", "space" or "none".
	Delimiter string `toml:"delimiter" help:"split the lines of the graph file at the character C, or give tab, or space for any run of blanks"`
	// Skip, unless nil, is the number of lines above the header or the data. Otherwise titles are detected.
	Skip *int `toml:"skip" help:"pass over the first N lines of the graph file, and take no other for a title"`
	// Header says whether an edge list or a matrix starts with a row of
	// column names: "yes", "no", or "" to detect it.
	Header string `toml:"header" help:"say whether the first row of the graph file is a header"`
	// Threshold, unless it is 0, drops the pairs whose combined weight is smaller.
	Threshold float64 `toml:"threshold" help:"drop the edges whose weight is below W"`
	// NameAttribute is the vertex attribute that names the vertices in a format
	// that has attributes, or "id". The default is the first of "name", "label"
	// and "id" in which all vertices differ.
	NameAttribute string `toml:"name_attribute" help:"name the vertices by their attribute NAME in the graph file"`
	// EdgeColumns are the columns of an edge list that hold the two ends, each by
	// its header or its number from 1.
	EdgeColumns [2]string `toml:"edge_columns" help:"read the two ends of each edge from the columns FROM,TO, given by header or by number from 1"`
	// RowNames is the number of the column that names the rows of a matrix, or "none". The values follow it.
	RowNames string `toml:"row_names" help:"read the names of a matrix's rows from column N and its values from the columns after that, or give none"`
	// WeightColumn is the column or the edge attribute that holds the weights, or "none".
	WeightColumn string `toml:"weight_column" help:"read the weights from the column with this NAME or number, or give none to ignore them; repeat it to make each column a layer"`
	// LayerColumn is the column or the edge attribute whose values are the layers.
	LayerColumn string `toml:"layer_column" help:"split the edges into layers by the column or edge attribute with this NAME or number"`
	// Repeats says how the entries of one pair combine: "sum" or "max". By default,
	// counts from one vertex to another add up, and otherwise the greatest counts.
	Repeats string `toml:"repeats" help:"how to combine the weights of a repeated edge, before any threshold is applied"`
	// Sheet is the sheet of a workbook, or the array of a NumPy archive. It is needed only if several have rows.
	Sheet string `toml:"sheet" help:"read the graph from the sheet NAME of a workbook, or from that array of a .npz file"`
	// Directed and Undirected say how to take the entries, whatever the file says.
	Directed   bool `toml:"directed" help:"treat each edge as pointing from its first vertex to its second"`
	Undirected bool `toml:"undirected" help:"ignore the direction of the edges"`

	// Known, unless nil, is the seeds or labels. Where several pairs of columns
	// could hold the vertices, it is those in which these occur.
	Known *List
}

// Choices returns the values that the option with the given key takes, or nil if
// they are not few.
func (Options) Choices(key string) []string {
	return map[string][]string{"format": layout.Names(), "header": {"yes", "no"}, "repeats": {"sum", "max"}}[key]
}

// stated returns what the options say of a file's layout.
func (o Options) stated(weightColumns []string) layout.Stated {
	return layout.Stated{
		Format: o.Format, Delimiter: o.Delimiter, Skip: o.Skip, Header: o.Header, Vertex: o.RowNames,
		Ends: o.EdgeColumns, Weight: o.WeightColumn, Layer: o.LayerColumn, Weights: weightColumns, Threshold: o.Threshold != 0,
	}
}

// validate checks the options that are not about the layout.
func (o Options) validate() error {
	switch repeats := strings.ToLower(o.Repeats); {
	case math.IsNaN(o.Threshold) || math.IsInf(o.Threshold, 0):
		return fmt.Errorf("threshold is %v; give a finite number", o.Threshold)
	case repeats != "" && repeats != "sum" && repeats != "max":
		return fmt.Errorf("repeats is %q; give sum or max, or leave it out", o.Repeats)
	case o.Directed && o.Undirected:
		return errors.New("give only one of `directed` and `undirected`")
	}
	return nil
}

// LabelOptions chooses columns of a label table, each by its header or by its
// number from 1. The zero value finds them.
type LabelOptions struct {
	// Column holds the labels. It is needed only where several columns could.
	Column string `toml:"label_column" help:"read the labels from the column or vertex attribute NAME"`
	// IDColumn names the vertices. The default is the column whose values are
	// the graph's names.
	IDColumn string `toml:"id_column" help:"read the vertices of the labels file from the column NAME"`
	// Literal makes classes of NA, unknown and the like, which otherwise mark a vertex as unlabelled.
	Literal bool `toml:"literal_labels" help:"treat labels such as NA and unknown as classes instead of missing values"`
}
