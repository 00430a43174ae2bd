package rowio

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// columnar is the rows of a Parquet file, under a row of the columns' names.
type columnar struct {
	*File
	reader  *parquet.GenericReader[any]
	columns []parquet.LeafColumn
	batch   []parquet.Row
	waiting []parquet.Row // the part of batch that is still to be yielded
	cells   []string
	line    int
	err     error
}

func openParquet(in *Input, data *io.SectionReader, _ Sheet) error {
	file, err := parquet.OpenFile(data, data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return fmt.Errorf("the Parquet file is damaged or cut off (%w); copy it again", err)
	}
	// Runs of one value take almost no room, so each cell counts as a byte at least.
	expanded := float64(file.NumRows()) * float64(len(file.Schema().Columns()))
	for _, group := range file.Metadata().RowGroups {
		for _, column := range group.Columns {
			expanded += float64(column.MetaData.TotalUncompressedSize)
		}
	}
	if err := textio.CheckExpansion("Parquet", data.Size(), int64(min(expanded, 1<<60))); err != nil {
		return err
	}
	c := &columnar{File: in.File, batch: make([]parquet.Row, 256)}
	for _, path := range file.Schema().Columns() {
		if len(path) > MaxDepth {
			return fmt.Errorf("columns are nested deeper than the limit of %d", MaxDepth)
		}
		column, _ := file.Schema().Lookup(path...)
		if column.MaxRepetitionLevel > 0 {
			in.Notef(0, "the column %s holds lists, and is left empty", Show(path[0]))
		}
		c.columns, c.cells = append(c.columns, column), append(c.cells, strings.Join(path, "."))
	}
	c.reader = parquet.NewGenericReader[any](file)
	in.Rows, in.Headed, in.closers = c, true, append(in.closers, c.reader)
	return nil
}

// Next implements [Source].
func (c *columnar) Next(r *Record) bool {
	if c.line > 0 {
		if c.err = guarded(c.readRow); c.err != nil {
			return false
		}
	}
	c.line++
	r.Line = c.line
	c.err = r.setCells(c.cells)
	return c.err == nil
}

func (c *columnar) readRow() error {
	if len(c.waiting) == 0 {
		n, err := c.reader.ReadRows(c.batch)
		if err != nil && !errors.Is(err, io.EOF) {
			return fmt.Errorf("the Parquet file is damaged (%w); copy it again", err)
		} else if n == 0 {
			return io.EOF
		}
		c.waiting = c.batch[:n]
	}
	clear(c.cells)
	for _, value := range c.waiting[0] {
		if column := c.columns[value.Column()]; !value.IsNull() && column.MaxRepetitionLevel == 0 {
			c.cells[value.Column()] = spell(value, column.Node.Type())
		}
	}
	c.waiting = c.waiting[1:]
	return nil
}

// spell writes a value as a CSV file would have it.
func spell(v parquet.Value, t parquet.Type) string {
	kind := t.String()
	whole := v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64
	switch {
	case strings.HasPrefix(kind, "DECIMAL"):
		return spellDecimal(v, whole, kind)
	case strings.HasPrefix(kind, "TIME"), kind == "DATE", v.Kind() == parquet.Int96:
		return "time " + v.String() // so that it passes for no number
	case kind == "INT(64,false)":
		return strconv.FormatUint(v.Uint64(), 10)
	case kind == "INT(32,false)":
		return strconv.FormatUint(uint64(v.Uint32()), 10)
	case v.Kind() == parquet.Double:
		return spellFloat(v.Double(), 64)
	case v.Kind() == parquet.Float:
		return spellFloat(float64(v.Float()), 32)
	case v.Kind() == parquet.FixedLenByteArray:
		return fmt.Sprintf("%x", v.ByteArray())
	}
	return strings.ToValidUTF8(strings.ReplaceAll(v.String(), "\x00", ""), "\uFFFD")
}

// spellFloat writes whole numbers in full as far as they are exact.
func spellFloat(x float64, bits int) string {
	if math.IsNaN(x) {
		return ""
	} else if x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return strconv.FormatFloat(x, 'f', 0, bits)
	}
	return strconv.FormatFloat(x, 'g', -1, bits)
}

func spellDecimal(v parquet.Value, whole bool, kind string) string {
	var precision, scale int
	_, _ = fmt.Sscanf(kind, "DECIMAL(%d,%d)", &precision, &scale) // unread, the scale is 0
	digits := new(big.Int)
	if whole {
		digits.SetString(v.String(), 10)
	} else if b := v.ByteArray(); digits.SetBytes(b).Bit(max(8*len(b)-1, 0)) == 1 { // two's complement
		digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	if scale == 0 {
		return digits.String()
	}
	return fmt.Sprintf("%ve%d", digits, -scale)
}

// Close implements [Source].
func (c *columnar) Close() error {
	if c.err != nil && !errors.Is(c.err, io.EOF) {
		return c.Errorf(c.line, "%w", c.err)
	}
	return nil
}
