package slurm

import (
	"os/exec"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestCheckOptions(t *testing.T) {
	for _, options := range []string{
		"", "-p short -c4 --time=10 --mem 4G", "--wait-all-nodes=1", "--hold --exclusive", "-Aarray -w a1",
		"--comment=--array", "-Hv -J a", "--qos=high --hint=nomultithread --uid 3",
	} {
		if err := CheckOptions(strings.Fields(options)); err != nil {
			t.Errorf("%q: %v", options, err)
		}
	}
	for _, options := range []string{
		"--array=0-3", "--array 1", "--arr=1", "-a1", "-p short -a 1", "-Ha1", "--wrap=ls", "--wait", "-vW", "-Q",
		"--test-only", "-h", "--version", "job.sh", "--time=10 job.sh", "-c4 job.sh", "-p short job.sh", "--", "-",
	} {
		if CheckOptions(strings.Fields(options)) == nil {
			t.Errorf("%q was let through", options)
		}
	}
}

func TestParseJob(t *testing.T) {
	for text, want := range map[string]Job{
		"12\n":                       {"12", ""},
		"12;east-1\n":                {"12", "east-1"},
		"charged to account 7\n12\n": {"12", ""},
		"no job\n":                   {},
	} {
		got, ok := ParseJob(text)
		if again, _ := ParseJob(got.String()); got != want || again != want || ok != (want.ID != "") {
			t.Errorf("%q: got %v, %v, and then %v", text, got, ok, again)
		}
	}
}

func TestQuoteSurvivesTheShell(t *testing.T) {
	if _, err := exec.LookPath("/bin/sh"); err != nil {
		t.Skip(err)
	}
	word := rapid.StringOf(rapid.RuneFrom([]rune("a é'\"\\$`%#!*?~;&|(){}<>=\t\r\n")))
	words := rapid.SliceOfN(word, 500, 500).Example(1)
	script := `printf '%s\0' ` + Quote(words...)
	if strings.Contains(script, "\n#") || strings.Contains(script, "\r\n") {
		t.Error("sbatch could see a directive or a DOS line end")
	}
	cmd := exec.Command("/bin/sh", "-c", script)
	cmd.Dir = t.TempDir()
	out, err := cmd.Output()
	if want := strings.Join(words, "\x00") + "\x00"; err != nil || string(out) != want {
		t.Errorf("the shell read %q (%v), want %q", out, err, want)
	}
}
