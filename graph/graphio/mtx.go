package graphio

import (
	"bytes"
	"slices"
	"strings"
)

// marketBanner is the first line of a Matrix Market file.
type marketBanner struct {
	array    bool
	values   int // numbers in an entry: 0 for a pattern, 2 for complex
	symmetry string
}

func parseBanner(in *lines) (marketBanner, error) {
	f := strings.Fields(strings.ToLower(strings.TrimLeft(string(in.text), "% \t")))
	f = append(f, "", "", "", "")
	values, known := map[string]int{"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}[f[3]]
	if f[4] == "" {
		f[4] = "general"
	}
	if f[1] != "matrix" || f[2] != "coordinate" && (f[2] != "array" || values == 0) || !known ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, f[4]) {
		return marketBanner{}, in.failf(`the banner is not of the form "%%%%MatrixMarket matrix coordinate real general"`)
	}
	return marketBanner{array: f[2] == "array", values: values, symmetry: f[4]}, nil
}

// readMatrixMarket reads the format of https://math.nist.gov/MatrixMarket/formats.html.
func (b *builder) readMatrixMarket(in *lines) error {
	b.format = "Matrix Market"
	var (
		banner         = marketBanner{symmetry: "general"}
		cells          [][]byte
		n              = -1
		declared, seen int
		i, j           int // the next cell of an array
		err            error
	)
	for in.scan() {
		cells, _ = split(cells[:0], in.text, byBlanks)
		switch {
		case usedWidth(cells) == 0:
		case bytes.HasPrefix(cells[0], []byte("%")) || bytes.HasPrefix(cells[0], []byte("#")):
			if n < 0 && bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(in.text, "% \t")), []byte("matrixmarket ")) {
				banner, err = parseBanner(in)
			}
		case n < 0:
			n, declared, err = b.marketSize(in, banner, cells)
			i = banner.firstRow(0)
		case seen == declared:
			err = in.failf("more entries than the %d declared", declared)
		case banner.array && len(cells) != banner.values, !banner.array && len(cells) < 2+banner.values:
			err = in.failf("%s is not an entry of the kind that the banner declares", show(in.text))
		case banner.array:
			seen++
			err = b.addCell(in.number, i, j, banner.weight(cells))
			if i++; i == n {
				j++
				i = banner.firstRow(j)
			}
		default:
			seen++
			err = b.addNumbered(in, n, cells[0], cells[1], banner.weight(cells[2:]))
		}
		if err != nil {
			return err
		}
	}
	switch {
	case in.err != nil:
		return in.err
	case n < 0:
		return b.errorf(in.number, "the file ends before the line with the matrix's size; it may be cut off")
	case seen < declared:
		return b.errorf(in.number, "the file ends after %d of its %d entries; it is cut off", seen, declared)
	}
	b.directed = banner.symmetry == "general"
	b.number(n)
	return nil
}

// firstRow returns the first row that an array stores of column j.
func (m marketBanner) firstRow(j int) int {
	switch m.symmetry {
	case "general":
		return 0
	case "skew-symmetric":
		return j + 1
	}
	return j
}

// weight is the real part, or the imaginary part where that is zero. If the
// mirrored entry has the other sign, it is the greater of the two.
func (m marketBanner) weight(values [][]byte) []byte {
	weight, negated := cellAt(values, 0), m.symmetry == "skew-symmetric"
	if m.values == 2 {
		if x, ok := parseNumber(weight); ok && x == 0 {
			weight, negated = values[1], negated || m.symmetry == "hermitian"
		}
	}
	if negated {
		return bytes.TrimPrefix(weight, []byte("-"))
	}
	return weight
}

func (b *builder) marketSize(in *lines, banner marketBanner, cells [][]byte) (n, entries int, err error) {
	n, okRows := parseCount(cells[0])
	columns, okColumns := parseCount(cellAt(cells, 1))
	entries, okEntries := parseCount(cellAt(cells, 2))
	if !okRows || !okColumns || !okEntries && !banner.array {
		return 0, 0, in.failf("%s is not the numbers of rows, columns and entries", show(in.text))
	}
	if n != columns {
		return 0, 0, in.failf("the matrix is %d by %d, but an adjacency matrix is square", n, columns)
	}
	if err := b.checkOrder(in.number, n); err != nil {
		return 0, 0, err
	}
	if banner.array {
		if entries = n * n; banner.symmetry != "general" {
			entries = n*(n+1)/2 - n*banner.firstRow(0)
		}
	}
	if entries > maxEntries {
		return 0, 0, in.failf("%d entries are more than the limit of %d", entries, maxEntries)
	}
	return n, entries, nil
}

// addNumbered records an entry between two of n vertices numbered from 1.
func (b *builder) addNumbered(in *lines, n int, from, to, weight []byte) error {
	u, err := in.position(from, n)
	if err != nil {
		return err
	}
	v, err := in.position(to, n)
	if err != nil {
		return err
	}
	return b.add(in.number, u, v, weight)
}

// position converts the number of one of n vertices, from 1, to its position.
func (l *lines) position(cell []byte, n int) (int, error) {
	v, ok := parseCount(cell)
	if !ok || v < 1 || v > n {
		return 0, l.failf("%s is not a vertex number from 1 to %d", show(cell), n)
	}
	return v - 1, nil
}
