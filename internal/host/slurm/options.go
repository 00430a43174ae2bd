package slurm

import (
	"fmt"
	"strings"
)

const noJob = "sbatch would queue no job; use `dry_run` to see the scripts"

// refused lists the options that do not go with an array and a job after it.
var refused = []struct{ long, short, why string }{
	{"array", "a", "the array has a task for each shard; use `shards`"},
	{"wrap", "", "it would take the place of the job's script"},
	{"wait", "W", "the merge job would not be queued until the array has ended"},
	{"quiet", "Q", "it hides the job number, which the merge job needs"},
	{"test-only", "", noJob},
	{"help", "h", noJob},
	{"usage", "", noJob},
	{"version", "V", noJob},
}

// switches are the short options without a value, which others can be joined to.
const switches = "HOsv"

// CheckOptions refuses a user's sbatch options if they would break a job array
// or the job that follows it. Whether the rest are valid is for sbatch to say.
func CheckOptions(options []string) error {
	mayBeValue := false
	for _, option := range options {
		if !strings.HasPrefix(option, "-") && mayBeValue {
			mayBeValue = false
			continue
		}
		if !strings.HasPrefix(option, "-") || strings.Trim(option, "-") == "" {
			return fmt.Errorf("%q is not an sbatch option; write options as --name=value, and give no script", option)
		}
		name, isLong := strings.CutPrefix(option, "--")
		if isLong {
			var hasValue bool
			name, _, hasValue = strings.Cut(name, "=")
			mayBeValue = !hasValue
		} else {
			name = strings.TrimLeft(option[1:], switches)
			mayBeValue = len(name) == 1
		}
		for _, r := range refused {
			// A long option may be cut short, and a short one has its value joined on.
			if isLong && strings.HasPrefix(r.long, name) || !isLong && r.short != "" && strings.HasPrefix(name, r.short) {
				return fmt.Errorf("leave out the sbatch option %s: %s", option, r.why)
			}
		}
	}
	return nil
}
