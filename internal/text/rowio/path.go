package rowio

import (
	"os"
	"regexp"
	"strings"
)

// Path is what the user gives for a file: FILE, and then perhaps #SHEET and any number of #KEY=VALUE.
type Path struct {
	File, Sheet string
	// Stated has the parts of the layout that follow the name, by their keys.
	Stated map[string]string
}

var lastStatement = regexp.MustCompile(`^(.+)#(delimiter|skip|header|vertex|label)=(.*)$`)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// SplitPath takes a path apart, as far as no file has that whole name.
func SplitPath(path string) Path {
	p := Path{File: path, Stated: map[string]string{}}
	for !exists(p.File) {
		m := lastStatement.FindStringSubmatch(p.File)
		if m == nil {
			p.cutSheet()
			break
		}
		p.File = m[1]
		if _, later := p.Stated[m[2]]; !later {
			p.Stated[m[2]] = m[3]
		}
	}
	return p
}

func (p *Path) cutSheet() {
	for i := strings.LastIndexByte(p.File, '#'); i > 0; i = strings.LastIndexByte(p.File[:i], '#') {
		if exists(p.File[:i]) {
			p.File, p.Sheet = p.File[:i], p.File[i+1:]
			return
		}
	}
}

// Name returns the file and the sheet, as messages have them.
func (p Path) Name() string {
	if p.Sheet == "" {
		return p.File
	}
	return p.File + "#" + p.Sheet
}

// SameTable reports whether two paths lead to the same file and sheet.
func SameTable(a, b string) bool {
	p, q := SplitPath(a), SplitPath(b)
	first, errP := os.Stat(p.File)
	second, errQ := os.Stat(q.File)
	return p.Sheet == q.Sheet && (p.File == q.File || errP == nil && errQ == nil && os.SameFile(first, second))
}
