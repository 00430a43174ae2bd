package nominations

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Counterpart is a nominee for one vertex. Its match and probability are nil if the vertex has none.
type Counterpart struct {
	Vertex      string       `json:"vertex"`
	Rank        int          `json:"rank"`
	Match       *string      `json:"match"`
	Probability *json.Number `json:"probability"`
}

// Counterparts are the rows of a matching.
type Counterparts []Counterpart

// WriteCSV writes them with a header.
func (rows Counterparts) WriteCSV(w io.Writer) error {
	table := [][]string{{"vertex", "rank", "match", "probability"}}
	for _, r := range rows {
		table = append(table, []string{textio.Cell(r.Vertex), strconv.Itoa(r.Rank), textio.Cell(*cmp.Or(r.Match, new(string))), cmp.Or(r.Probability, new(json.Number)).String()})
	}
	return csv.NewWriter(w).WriteAll(table)
}

// WriteJSON writes an array of objects.
func (rows Counterparts) WriteJSON(w io.Writer) error {
	text, err := marshal(append(Counterparts{}, rows...), "")
	if err == nil {
		_, err = fmt.Fprintln(w, text)
	}
	return err
}

// Columns returns them column by column, as a data frame holds them.
func (rows Counterparts) Columns() any {
	c := struct {
		Vertex      []string       `json:"vertex"`
		Rank        []int          `json:"rank"`
		Match       []*string      `json:"match"`
		Probability []*json.Number `json:"probability"`
	}{[]string{}, []int{}, []*string{}, []*json.Number{}}
	for _, r := range rows {
		c.Vertex, c.Rank = append(c.Vertex, r.Vertex), append(c.Rank, r.Rank)
		c.Match, c.Probability = append(c.Match, r.Match), append(c.Probability, r.Probability)
	}
	return c
}
