package graphio

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// WriteAttributes writes n.Attributes as "csv", a table with a column for each
// attribute, or as "mtx", with a row for each vertex in order and a column for each
// number and category.
func WriteAttributes(w io.Writer, format string, n *Network) error {
	if n.Attributes == nil || n.Attributes.Order() != len(n.Names) || format != "csv" && format != "mtx" {
		return errors.New("attributes are written as csv or mtx, and there must be some for every vertex")
	}
	o := &output{w: bufio.NewWriterSize(w, 64<<10)}
	if format == "mtx" {
		writeMarketAttributes(o, n.Attributes)
		return o.w.Flush()
	}
	columns := n.Attributes.Columns()
	place := map[string]int{}
	header := []string{"vertex"}
	blank := []string{""}
	for _, c := range columns {
		if place[c.Name] == 0 {
			place[c.Name] = len(header)
			header = append(header, rowio.Quote(c.Name))
			blank = append(blank, map[bool]string{true: "0"}[c.Level == ""])
		}
	}
	o.line(strings.Join(header, ","))
	for v, name := range n.Names {
		row := slices.Clone(blank)
		row[0] = rowio.Quote(name)
		index, values := n.Attributes.Of(v)
		for i, j := range index {
			row[place[columns[j].Name]] = cmp.Or(rowio.Quote(columns[j].Level), strconv.FormatFloat(float64(values[i]), 'g', -1, 32))
		}
		o.line(strings.Join(row, ","))
	}
	return o.w.Flush()
}

func writeMarketAttributes(o *output, a *graph.Attributes) {
	o.line("%%MatrixMarket matrix coordinate real general")
	fmt.Fprintln(o.w, a.Order(), len(a.Columns()), a.Size())
	for v := range a.Order() {
		index, values := a.Of(v)
		for i, j := range index {
			o.line(strconv.Itoa(v+1), " ", strconv.Itoa(int(j)+1), " ", strconv.FormatFloat(float64(values[i]), 'g', -1, 32))
		}
	}
}
