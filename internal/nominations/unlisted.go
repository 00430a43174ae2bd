package nominations

import (
	"bufio"
	"io/fs"
	"path"
	"regexp"
)

// What marks the files that were written here.
var (
	pageName      = regexp.MustCompile(`^(nominations|targets/[1-9]\d*)\.(html|graphml)$`)
	temporaryName = regexp.MustCompile(`^(\.nominations\.(csv|json|html)|targets/\.\d+\.html)\.[0-9a-f]{8,16}\.tmp$`)
	signature     = regexp.MustCompile(`(>|<!--)Made by runexp`)
	tableStart    = regexp.MustCompile(`^(target,)?rank,vertex,(name,)?score(,probability,reason)?\n`)
	summaryStart  = regexp.MustCompile(`^\{\n "format_version": 1,\n "product_version": `)
)

// unlistedFiles finds our files by their content, in a folder that has no list of them.
// The first releases wrote none.
func unlistedFiles(dir fs.FS) (names []string) {
	if startsWith(dir, stem+".json", summaryStart) {
		names = append(names, stem+".json")
		if startsWith(dir, stem+".csv", tableStart) { // without the summary, it may be a list that the user saved
			names = append(names, stem+".csv")
		}
	}
	for _, folder := range []string{".", "targets"} {
		entries, _ := fs.ReadDir(dir, folder) // it need not be there
		for _, e := range entries {
			name := path.Join(folder, e.Name())
			if e.Type().IsRegular() && (temporaryName.MatchString(name) || pageName.MatchString(name) && isSigned(dir, name)) {
				names = append(names, name)
			}
		}
	}
	return names
}

func startsWith(dir fs.FS, name string, start *regexp.Regexp) bool {
	f, err := dir.Open(name)
	if err != nil {
		return false
	}
	defer f.Close() //nolint:errcheck // only read
	return start.MatchReader(bufio.NewReader(f))
}

func isSigned(dir fs.FS, name string) bool {
	text, err := fs.ReadFile(dir, name)
	return err == nil && signature.Match(text)
}
