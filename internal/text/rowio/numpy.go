package rowio

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode/utf32"
)

// Array is a NumPy array of up to two dimensions, or a SciPy sparse matrix. A vector
// is one column.
type Array struct {
	Rows, Columns int
	// Sparse says that it is no table, but only has Entries.
	Sparse bool
	// Entries calls visit with each value that is not 0, and returns its first error.
	// It is nil for an array of text.
	Entries func(visit func(i, j int, x float64) error) error

	fortran bool
	text    func(k int) string // of the values in their stored order
	number  func(k int) float64
}

// Cell returns a value of an array that is not sparse, as text.
func (a *Array) Cell(i, j int) string { return a.text(a.offset(i, j)) }

// Number returns a value of an array of numbers that is not sparse.
func (a *Array) Number(i, j int) float64 { return a.number(a.offset(i, j)) }

func (a *Array) offset(i, j int) int {
	if a.fortran {
		return j*a.Rows + i
	}
	return i*a.Columns + j
}

func (a *Array) denseEntries(visit func(i, j int, x float64) error) error {
	for k := range a.Rows * a.Columns {
		i, j := k/a.Columns, k%a.Columns
		if x := a.number(a.offset(i, j)); x != 0 {
			if err := visit(i, j, x); err != nil {
				return err
			}
		}
	}
	return nil
}

func openArray(in *Input, data *io.SectionReader, _ Sheet) error {
	a, err := readArray(data, data.Size())
	if err == nil {
		in.setArray(a)
	}
	return err
}

func (in *Input) setArray(a *Array) {
	in.Array = a
	in.rows = pull(in.File, func(yield func(Row) bool) error {
		if a.Sparse || a.Columns > maxColumns {
			return fmt.Errorf("a sparse matrix, or an array of more than %d columns, is no table of vertices or edges", maxColumns)
		}
		cells := make([]string, a.Columns)
		for i := range a.Rows {
			for j := range cells {
				cells[j] = a.Cell(i, j)
			}
			if UsedWidth(cells) == 0 {
				cells[0] = "NaN" // an empty row would be skipped, and shift the others
			}
			if !yield(Row{Line: i + 1, Cells: cells}) {
				break
			}
		}
		return nil
	})
}

// maxArrayHeader is the longest header that NumPy itself reads unasked.
const maxArrayHeader = 10000

// The header is a Python dictionary, whose keys may be in any order.
var (
	arrayType  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([biufSUO])(\d{0,7})['"]|(\S+))`)
	arrayOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	arrayShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\sL,]*)\)`)
)

// readHeader returns the header of a .npy file, as numpy.lib.format describes it, and the bytes up to its end.
func readHeader(in *bufio.Reader) (header string, size int, ok bool) {
	start, _ := in.Peek(12) // a fault shows as too few bytes
	if len(start) < 12 || string(start[:6]) != "\x93NUMPY" {
		return "", 0, false
	}
	offset := 10
	length := int(binary.LittleEndian.Uint16(start[8:]))
	if start[6] > 1 {
		offset = 12
		length = int(binary.LittleEndian.Uint32(start[8:]))
	}
	text := make([]byte, offset+min(length, maxArrayHeader))
	_, err := io.ReadFull(in, text)
	return string(text[offset:]), len(text), err == nil && length <= maxArrayHeader
}

// readArray reads a .npy file of the given size, which it holds against the header before it allocates anything.
func readArray(file io.Reader, size int64) (*Array, error) {
	in := bufio.NewReader(file)
	header, headerSize, ok := readHeader(in)
	kind := arrayType.FindStringSubmatch(header)
	order := arrayOrder.FindStringSubmatch(header)
	dimensions := arrayShape.FindStringSubmatch(header)
	if !ok || kind == nil || order == nil || dimensions == nil {
		return nil, errors.New("the NumPy file is damaged or cut off; save it again")
	}
	shape := Map(strings.FieldsFunc(dimensions[1], func(r rune) bool { return r < '0' || r > '9' }), func(text string) int {
		n, _ := strconv.Atoi(text) // too large a number becomes the largest
		return n
	})
	width, _ := ParseCount(kind[3])
	if kind[2] == "U" {
		width *= 4
	}
	sides := slices.Concat(shape, []int{1, 1})
	a := &Array{Rows: sides[0], Columns: sides[1], fortran: order[1] == "True"}
	switch spare := float64(size) - float64(headerSize) - float64(a.Rows)*float64(a.Columns)*float64(width); {
	case kind[2] == "O":
		return nil, errors.New("the NumPy array holds pickled objects, which are never loaded; save numbers or strings, or a sparse matrix with scipy.sparse.save_npz")
	case width == 0:
		return nil, fmt.Errorf("the NumPy type %.60s is not supported; save real numbers or strings", kind[2]+kind[4])
	case len(shape) > 2:
		return nil, fmt.Errorf("the NumPy array has %d dimensions; save one with 1 or 2", len(shape))
	case a.Columns < 1 || spare < 0:
		return nil, fmt.Errorf("the NumPy array of shape %v is empty, or the file is cut off; save it again", shape)
	case spare > 0:
		return nil, fmt.Errorf("%.0f bytes are left over after the NumPy array of shape %v; save one array in each file", spare, shape)
	}
	if err := a.load(in, kind[1], kind[2], width); err != nil {
		return nil, fmt.Errorf("the NumPy array of type %s cannot be read, or is cut off (%w); save it again", kind[2]+kind[3], err)
	}
	if a.number != nil {
		a.Entries = a.denseEntries
	}
	_, err := io.Copy(io.Discard, in) // an archive checks its sum at the end
	return a, err
}

// load reads the values, each of which has that many bytes.
func (a *Array) load(in io.Reader, order, kind string, width int) error {
	loaders := map[string]func(*Array, io.Reader, binary.ByteOrder) error{
		"i1": loadNumbers[int8], "i2": loadNumbers[int16], "i4": loadNumbers[int32], "i8": loadNumbers[int64],
		"u1": loadNumbers[uint8], "u2": loadNumbers[uint16], "u4": loadNumbers[uint32], "u8": loadNumbers[uint64],
		"f4": loadNumbers[float32], "f8": loadNumbers[float64],
	}
	n := a.Rows * a.Columns
	var byteOrder binary.ByteOrder = binary.LittleEndian
	if order == ">" {
		byteOrder = binary.BigEndian
	}
	switch code := kind + strconv.Itoa(width); {
	case loaders[code] != nil:
		return loaders[code](a, in, byteOrder)
	case code == "b1":
		values := make([]byte, n)
		a.number = func(k int) float64 { return float64(values[k]) }
		a.text = func(k int) string { return strconv.FormatBool(values[k] != 0) }
		_, err := io.ReadFull(in, values)
		return err
	case code == "f2":
		values := make([]uint16, n)
		a.number = func(k int) float64 { return halfFloat(values[k]) }
		a.text = func(k int) string { return spellFloat(a.number(k), 32) }
		return binary.Read(in, byteOrder, values)
	case kind == "S" || kind == "U":
		values := make([]byte, n*width)
		decoder := utf32.UTF32(utf32.Endianness(order != ">"), utf32.IgnoreBOM).NewDecoder()
		a.text = func(k int) string {
			value := values[k*width:][:width]
			if kind == "U" {
				value, _ = decoder.Bytes(value) // it replaces what is no character
			}
			return strings.TrimRight(string(value), "\x00")
		}
		_, err := io.ReadFull(in, values)
		return err
	}
	return errors.ErrUnsupported
}

type number interface {
	int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64 | float32 | float64
}

// loadNumbers reads in blocks, which is several times as fast as the library's way.
func loadNumbers[T number](a *Array, in io.Reader, order binary.ByteOrder) error {
	values := make([]T, a.Rows*a.Columns)
	a.number = func(k int) float64 { return float64(values[k]) }
	a.text = func(k int) string {
		if x := a.number(k); math.IsNaN(x) || math.Abs(x) < 1<<53 && x == math.Trunc(x) {
			return spellFloat(x, 64)
		}
		return fmt.Sprint(values[k])
	}
	for block := range slices.Chunk(values, 1<<13) {
		if err := binary.Read(in, order, block); err != nil {
			return err
		}
	}
	return nil
}
