package report

import (
	"io"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// finding is the mean number of targets among the first checks of a line in rounds.
type finding struct {
	checks int
	// The gain is the first less the second, paired by replicate.
	withFeedback, withoutFeedback, gain estimate
}

// findings returns one for the end of each round, and none for a line without rounds or hits.
func findings(row experiments.Row, records []experiments.Record) (all []finding) {
	records = filter(records, func(r experiments.Record) bool { return succeeded(r) && r.Hits != nil && r.FirstHits != nil })
	if len(records) == 0 || row.RoundSize < 1 {
		return nil
	}
	with := make([]float64, len(records))
	without := make([]float64, len(records))
	gain := make([]float64, len(records))
	listed := records[0].Listed // the same in every replicate
	for checks := 0; len(all) < row.Rounds && checks < listed; {
		end := checks + min(row.RoundSize, listed-checks)
		for i, r := range records {
			with[i] += countHits(r.Hits, checks, min(end, r.Listed))
			without[i] += countHits(r.FirstHits, checks, min(end, r.Listed))
			gain[i] = with[i] - without[i]
		}
		checks = end
		all = append(all, finding{checks, estimateMean(with), estimateMean(without), estimateMean(gain)})
	}
	return all
}

// countHits counts the bits that are set from one position up to, but not including, another.
func countHits(bits []byte, from, to int) (count float64) {
	for position := from; position < to; position++ {
		count += float64(bits[position/8] >> (position % 8) & 1)
	}
	return count
}

func hasFindings(l Line) bool { return len(l.findings) > 0 }

// found returns the finding of a line's last round.
func (l Line) found() finding {
	if !hasFindings(l) {
		nothing := estimateMean(nil)
		return finding{0, nothing, nothing, nothing}
	}
	return l.findings[len(l.findings)-1]
}

const whatFoundMeans = "The column found is the mean number of targets among the checked vertices. Without feedback, as many vertices are checked from the top of the first list. " +
	"The gain is the difference between the two, paired by replicate. The other measures take the vertices in the order in which they were checked."

// foundQuantities are the columns of a run in rounds.
var foundQuantities = []quantity{
	ofFinding("checks", func(f finding) string { return strconv.Itoa(f.checks) }),
	ofFinding("found"+interval, func(f finding) string { return formatInterval(f.withFeedback, 1) }),
	ofFinding("without feedback", func(f finding) string { return formatInterval(f.withoutFeedback, 1) }),
	ofFinding("gain", func(f finding) string { return formatSigned(f.gain, 1) }),
}

func ofFinding(heading string, text func(finding) string) quantity {
	return numeric(heading, func(l Line) string {
		if !hasFindings(l) {
			return ""
		}
		return text(l.found())
	})
}

// foundColumns name the fields of a finding.
var foundColumns = []string{"checks", "found", "found_se", "found_without_feedback", "found_without_feedback_se", "gain", "gain_se"}

func (f finding) fields() []string {
	fields := []string{given(float64(f.checks))}
	for _, e := range []estimate{f.withFeedback, f.withoutFeedback, f.gain} {
		fields = append(fields, field(e.mean, 'f', 4), field(e.se, 'f', 4))
	}
	return fields
}

func (r *Report) writeFound(w io.Writer) error {
	s := r.newSheet(w, slices.Concat([]string{"scenario", "scheme", "nmc", "round"}, foundColumns), nil)
	for _, l := range r.Lines {
		for i, f := range l.findings {
			leading := []string{textio.Cell(l.Row.Scenario), textio.Cell(l.Row.Scheme), strconv.Itoa(f.gain.n), strconv.Itoa(i + 1)}
			s.add(append(leading, f.fields()...), l.Row.Point)
		}
	}
	return s.close()
}
