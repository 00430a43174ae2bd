package graphio

import (
	"fmt"
	"math"
)

// Options says how to read a graph. The zero value detects everything.
//
// A field's toml tag is its key in a config, and its name in messages, where it
// stands in backquotes. The help tag describes it in a line.
type Options struct {
	// Format is one of [Formats], or "" to detect it from the content.
	Format string `toml:"format" help:"the graph's format, if it should not be detected"`
	// Header says whether an edge list or a matrix starts with a row of
	// column names: "yes", "no", or "" to detect it.
	Header string `toml:"header" help:"whether the graph's first row is a header, if it should not be detected"`
	// Threshold, unless it is 0, drops the entries of smaller weight.
	Threshold float64 `toml:"threshold" help:"drop edges whose weight is below this"`
	// NameAttribute is the vertex attribute that names the vertices in GML,
	// GraphML and Pajek, or "id". The default is the first of "name", "label"
	// and "id" in which all vertices differ.
	NameAttribute string `toml:"name_attribute" help:"the vertex attribute that holds the names"`
}

// Choices returns the values that the option with the given key takes, or nil if
// they are not few.
func (Options) Choices(key string) []string {
	return map[string][]string{"format": Formats(), "header": {"yes", "no"}}[key]
}

func (o Options) validate() error {
	switch {
	case o.Header != "" && o.Header != "yes" && o.Header != "no":
		return fmt.Errorf("header is %q; give yes or no, or leave it out", o.Header)
	case math.IsNaN(o.Threshold) || math.IsInf(o.Threshold, 0):
		return fmt.Errorf("threshold is %v; give a finite number", o.Threshold)
	case o.Format != "":
		return checkFormat(o.Format)
	}
	return nil
}

// LabelOptions chooses columns of a label table, each by its header or by its
// number from 1. The zero value finds them.
type LabelOptions struct {
	// Column holds the labels. It is needed only where several columns could.
	Column string `toml:"label_column" help:"the column or attribute that holds the labels"`
	// IDColumn names the vertices. The default is the column whose values are
	// the graph's names.
	IDColumn string `toml:"id_column" help:"the column of the labels file that holds the vertex names"`
}
