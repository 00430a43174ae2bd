package rowio

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"math/big"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// columnar is the rows of one or more Parquet files, under a row of the columns' names.
type columnar struct {
	*File
	yield  func(Row) bool
	line   int
	header []string
	isText quoted
	index  int // the column that is moved to the front
}

func openParquet(in *Input, data *io.SectionReader, _ Sheet) error { //nolint:unparam // all containers open by one signature
	in.startParquet(func(c *columnar) error { return c.readFile(data, nil) })
	return nil
}

// openParquetFolder reads the part files that Spark, Dask and Arrow write, in order of their names.
func openParquetFolder(dir string) (*Input, error) {
	var parts []string
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.Name() == "_delta_log":
			return errors.New("it is a Delta table, whose files may hold deleted rows; export it as plain Parquet")
		case path == "." || entry.IsDir() && strings.Contains(entry.Name(), "="):
		case entry.IsDir():
			return fs.SkipDir
		case entry.Name()[0] != '_' && entry.Name()[0] != '.':
			parts = append(parts, path)
		}
		return err
	})
	if err == nil && len(parts) == 0 {
		err = errors.New("it is a folder, and has no Parquet files")
	}
	in := &Input{File: &File{Name: dir}}
	in.Notef(0, "read the files of the folder as one table, %d in all", len(parts))
	in.startParquet(func(c *columnar) error {
		for _, part := range parts {
			if err := c.readPart(dir, part); err != nil {
				return fmt.Errorf("%s in the folder: %w", Show(part), err)
			}
		}
		return nil
	})
	return in, in.Wrap(0, err)
}

func (in *Input) startParquet(read func(*columnar) error) {
	in.headed = true
	in.rows = pull(in.File, func(yield func(Row) bool) error { return read(&columnar{File: in.File, yield: yield}) })
}

func (c *columnar) add(cells []string) bool {
	c.line++
	return c.yield(Row{Line: c.line, Cells: cells, quoted: c.isText})
}

// readPart reads a file of a folder. The folders above it, such as year=2024, are further columns.
func (c *columnar) readPart(dir, part string) error {
	f, err := os.Open(filepath.Join(dir, part))
	if err != nil {
		return err
	}
	defer f.Close() //nolint:errcheck // only read
	data, err := seekable(f, f)
	if err != nil {
		return err
	}
	folders := strings.Split(part, "/")
	return c.readFile(data, folders[:len(folders)-1])
}

func (c *columnar) readFile(data *io.SectionReader, folders []string) error {
	file, err := parquet.OpenFile(data, data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return fmt.Errorf("the file is no Parquet, or is damaged or cut off (%w); copy it again", err)
	} else if err := checkParquet(file); err != nil || file.NumRows() == 0 {
		return err
	}
	var header, cells []string
	var spellings []func(parquet.Value) string
	var isText quoted
	for _, element := range file.Metadata().Schema[1:] {
		if element.Type.Valid {
			path := file.Schema().Columns()[len(header)]
			column, _ := file.Schema().Lookup(path...)
			if column.MaxRepetitionLevel > 0 && c.header == nil {
				c.Notef(0, "the column %s holds lists, and is left empty", Show(path[0]))
			}
			header = append(header, strings.Join(path, "."))
			isText = append(isText, column.Node.Type().String() == "STRING")
			spellings = append(spellings, spelling(column, element))
		}
	}
	cells = make([]string, len(header))
	for _, folder := range folders {
		name, value, _ := strings.Cut(folder, "=")
		plain, _ := url.PathUnescape(value)
		header = append(header, name)
		cells = append(cells, strings.TrimPrefix(cmp.Or(plain, value), "__HIVE_DEFAULT_PARTITION__"))
	}
	if c.header != nil && !slices.Equal(header, c.header) {
		return errors.New("its columns differ from those of the files before it")
	}
	reader := parquet.NewGenericReader[any](file)
	defer reader.Close() //nolint:errcheck // only read
	for batch := make([]parquet.Row, 1024); ; {
		n, err := reader.ReadRows(batch)
		if err != nil && !errors.Is(err, io.EOF) {
			return fmt.Errorf("the Parquet file is damaged (%w); copy it again", err)
		} else if n == 0 {
			return nil
		}
		for _, row := range batch[:n] {
			clear(cells[:len(spellings)])
			for _, value := range row {
				if !value.IsNull() {
					cells[value.Column()] = spellings[value.Column()](value)
				}
			}
			if c.header == nil && !c.start(file, header, cells, isText) || !c.add(toFront(cells, c.index)) {
				return errStopped
			}
		}
	}
}

// start yields the header. pandas stores the names of the rows last, and they go
// first as in CSV, unless they are just row numbers.
func (c *columnar) start(file *parquet.File, header, first []string, isText quoted) bool {
	var pandas struct {
		Index []string `json:"index_columns"`
	}
	if text, _ := file.Lookup("pandas"); json.Unmarshal([]byte(text), &pandas) == nil && len(pandas.Index) == 1 {
		if i := slices.Index(header, pandas.Index[0]); i >= 0 && (!IsNumber(first[i]) || slices.Contains(header, first[i])) {
			c.index = i
		}
	}
	c.header, c.isText = header, toFront(isText, c.index)
	header = slices.Clone(toFront(header, c.index))
	if header[0] == "__index_level_0__" {
		header[0] = ""
	}
	return c.add(header)
}

func toFront[S ~[]T, T any](s S, i int) S {
	if i == 0 {
		return s
	}
	return slices.Concat(s[i:i+1], s[:i], s[i+1:])
}

// checkParquet holds a file to the limits, and names a codec that cannot be read.
func checkParquet(file *parquet.File) error {
	if slices.ContainsFunc(file.Schema().Columns(), func(path []string) bool { return len(path) > MaxDepth }) {
		return fmt.Errorf("columns are nested deeper than the limit of %d", MaxDepth)
	}
	// Runs of one value take almost no room, so each cell counts as a byte at least.
	expanded := float64(file.NumRows()) * float64(len(file.Schema().Columns()))
	for _, group := range file.Metadata().RowGroups {
		for _, column := range group.Columns {
			expanded += float64(column.MetaData.TotalUncompressedSize)
			if codec := column.MetaData.Codec; parquet.LookupCompressionCodec(codec).String() == "UNSUPPORTED" {
				return fmt.Errorf("the Parquet file is compressed with %v, which is not supported; save it with snappy, gzip or zstd", codec)
			}
		}
	}
	return textio.CheckExpansion("Parquet", file.Size(), int64(min(expanded, 1<<60)))
}

// spelling returns how a column's values would be written in a CSV file.
func spelling(column parquet.LeafColumn, element format.SchemaElement) func(parquet.Value) string {
	kind := column.Node.Type().String()
	isHalf := element.LogicalType.String() == "FLOAT16"
	_, unit, _ := strings.Cut(kind, "unit=")
	perSecond := map[string]int64{"MILLIS)": 1e3, "MICROS)": 1e6, "NANOS)": 1e9}[unit]
	return func(v parquet.Value) string {
		switch {
		case column.MaxRepetitionLevel > 0:
			return ""
		case strings.HasPrefix(kind, "DECIMAL"):
			return spellDecimal(v, kind)
		case kind == "DATE":
			return spellDate(time.Unix(int64(v.Int32())*secondsPerDay, 0))
		case perSecond > 0:
			return spellDate(time.Unix(v.Int64()/perSecond, v.Int64()%perSecond*(1e9/perSecond)))
		case v.Kind() == parquet.Int96: // nanoseconds and a Julian day
			return spellDate(time.Unix((int64(v.Int96()[2])-2440588)*secondsPerDay, v.Int96().Int64()))
		case kind == "INT(64,false)":
			return strconv.FormatUint(v.Uint64(), 10)
		case kind == "INT(32,false)":
			return strconv.FormatUint(uint64(v.Uint32()), 10)
		case v.Kind() == parquet.Double:
			return spellFloat(v.Double(), 64)
		case v.Kind() == parquet.Float:
			return spellFloat(float64(v.Float()), 32)
		case isHalf:
			return spellFloat(halfFloat(binary.LittleEndian.Uint16(v.ByteArray())), 32)
		case kind == "UUID":
			b := v.ByteArray()
			return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
		case v.Kind() == parquet.FixedLenByteArray, v.Kind() == parquet.ByteArray && kind != "STRING" && !isText(v.ByteArray()):
			return fmt.Sprintf("%x", v.ByteArray())
		}
		return v.String()
	}
}

func isText(b []byte) bool { return utf8.Valid(b) && !bytes.ContainsFunc(b, unicode.IsControl) }

// halfFloat decodes IEEE 754 half precision.
func halfFloat(bits uint16) float64 {
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	x := math.Ldexp(fraction+1024*float64(min(exponent, 1)), max(exponent, 1)-25)
	if exponent == 31 {
		x = math.Inf(1) * (1 - min(fraction, 1)) // NaN unless the fraction is 0
	}
	return math.Copysign(x, -float64(bits>>15)+0.5)
}

// spellDecimal leaves out the zeros after the point, so that an id is written as one.
func spellDecimal(v parquet.Value, kind string) string {
	var precision, scale int
	_, _ = fmt.Sscanf(kind, "DECIMAL(%d,%d)", &precision, &scale) // unread, the scale is 0
	digits := new(big.Int)
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		digits.SetString(v.String(), 10)
	} else if b := v.ByteArray(); digits.SetBytes(b).Bit(max(8*len(b)-1, 0)) == 1 { // two's complement
		digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	scale = max(0, min(scale, 100))
	x := new(big.Rat).SetFrac(digits, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil))
	decimals, _ := x.FloatPrec()
	return x.FloatString(decimals)
}
