package graphio

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{
		name: "mtx", title: "Matrix Market", rank: 20,
		signature: regexp.MustCompile(leadingComments + `%+ *MatrixMarket\s+(matrix|vector)`),
		read:      (*builder).readMatrixMarket, write: writeMatrixMarket,
		portable: func(string) bool { return false },
	})
}

// marketBanner is the first line of a Matrix Market file.
type marketBanner struct {
	array    bool
	values   int // numbers in an entry: 0 for a pattern, 2 for complex
	symmetry string
}

func parseBanner(in *rowio.Lines) (marketBanner, error) {
	f := strings.Fields(strings.ToLower(strings.TrimLeft(string(in.Text), "% \t")))
	f = append(f, "", "", "", "")
	values, known := map[string]int{"pattern": 0, "real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2}[f[3]]
	if f[4] == "" {
		f[4] = "general"
	}
	if f[1] != "matrix" || f[2] != "coordinate" && (f[2] != "array" || values == 0) || !known ||
		!slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, f[4]) {
		return marketBanner{}, in.Failf(`the banner is not of the form "%%%%MatrixMarket matrix coordinate real general"`)
	}
	return marketBanner{array: f[2] == "array", values: values, symmetry: f[4]}, nil
}

// readMatrixMarket reads the format of https://math.nist.gov/MatrixMarket/formats.html.
func (b *builder) readMatrixMarket(text io.Reader) error {
	var (
		in             = rowio.NewLines(text, b.File)
		banner         = marketBanner{symmetry: "general"}
		cells          [][]byte
		n              = -1
		declared, seen int
		i, j           int // the next cell of an array
		err            error
	)
	for in.Scan() {
		cells, _ = rowio.Split(cells[:0], in.Text, rowio.ByBlanks)
		switch {
		case rowio.UsedWidth(cells) == 0:
		case bytes.HasPrefix(cells[0], []byte("%")) || bytes.HasPrefix(cells[0], []byte("#")):
			if n < 0 && bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(in.Text, "% \t")), []byte("matrixmarket ")) {
				banner, err = parseBanner(in)
			}
		case n < 0:
			n, declared, err = b.marketSize(in, banner, cells)
			i = banner.firstRow(0)
		case seen == declared:
			err = in.Failf("more entries than the %d declared", declared)
		case banner.array && len(cells) != banner.values, !banner.array && len(cells) < 2+banner.values:
			err = in.Failf("%s is not an entry of the kind that the banner declares", rowio.Show(in.Text))
		case banner.array:
			seen++
			err = b.addCell(in.Number, i, j, banner.weight(cells))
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
	case in.Err != nil:
		return in.Err
	case n < 0:
		return b.Errorf(in.Number, "the file ends before the line with the matrix's size; it may be cut off")
	case seen < declared:
		return b.Errorf(in.Number, "the file ends after %d of its %d entries; it is cut off", seen, declared)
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
		if x, ok := rowio.ParseNumber(weight); ok && x == 0 {
			weight, negated = values[1], negated || m.symmetry == "hermitian"
		}
	}
	if negated {
		return bytes.TrimPrefix(weight, []byte("-"))
	}
	return weight
}

func (b *builder) marketSize(in *rowio.Lines, banner marketBanner, cells [][]byte) (n, entries int, err error) {
	n, okRows := rowio.ParseCount(cells[0])
	columns, okColumns := rowio.ParseCount(cellAt(cells, 1))
	entries, okEntries := rowio.ParseCount(cellAt(cells, 2))
	if !okRows || !okColumns || !okEntries && !banner.array {
		return 0, 0, in.Failf("%s is not the numbers of rows, columns and entries", rowio.Show(in.Text))
	}
	if n != columns {
		return 0, 0, in.Failf("the matrix is %d by %d, but an adjacency matrix is square", n, columns)
	}
	if err := b.checkOrder(in.Number, n); err != nil {
		return 0, 0, err
	}
	if banner.array {
		if entries = n * n; banner.symmetry != "general" {
			entries = n*(n+1)/2 - n*banner.firstRow(0)
		}
	}
	if entries > maxEntries {
		return 0, 0, in.Failf("%d entries are more than the limit of %d", entries, maxEntries)
	}
	return n, entries, nil
}

// addNumbered records an entry between two of n vertices numbered from 1.
func (b *builder) addNumbered(in *rowio.Lines, n int, from, to, weight []byte) error {
	u, err := position(in, from, n)
	if err != nil {
		return err
	}
	v, err := position(in, to, n)
	if err != nil {
		return err
	}
	return b.add(in.Number, u, v, weight)
}

// position converts the number of one of n vertices, from 1, to its position.
func position(l *rowio.Lines, cell []byte, n int) (int, error) {
	v, ok := rowio.ParseCount(cell)
	if !ok || v < 1 || v > n {
		return 0, l.Failf("%s is not a vertex number from 1 to %d", rowio.Show(cell), n)
	}
	return v - 1, nil
}

func writeMatrixMarket(o *output, n *Network) {
	ids := positions(len(n.Names))
	o.line("%%MatrixMarket matrix coordinate pattern symmetric")
	fmt.Fprintln(o.w, len(ids), len(ids), n.Graph.Size())
	for u, v := range n.edges {
		o.line(ids[v], " ", ids[u])
	}
}
