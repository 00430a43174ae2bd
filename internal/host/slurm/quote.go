package slurm

import (
	"regexp"
	"strings"
)

var plainWord = regexp.MustCompile(`^[\w/.,:=+%@-]+$`)

// The empty quotes around a line break mean nothing to the shell. They keep
// sbatch from seeing a directive after the break, or a DOS line end before it.
var quoter = strings.NewReplacer("'", `'\''`, "\n", "''\n''")

// Quote joins words so that the shell of a batch script reads them unchanged.
func Quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if !plainWord.MatchString(word) {
			quoted[i] = "'" + quoter.Replace(word) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// Output returns the option that sends a job's output to a file in dir. The
// file's name may have patterns such as %a, and dir is taken as it is.
func Output(dir, name string) string {
	if strings.Contains(dir, `\`) {
		// A backslash turns all patterns off, so the tasks share one file.
		return "--output=" + strings.ReplaceAll(dir, `\`, `\\`) + "/" + name
	}
	return "--output=" + strings.ReplaceAll(dir, "%", "%%") + "/" + name
}
