// Tasks measures auto on a folder of real tasks, as docs/choosing.md reports.
//
// Usage:
//
//	tasks [-plot FILE.png] FOLDER [TASK...]
//	tasks -sets [-every N] FOLDER
//
// In the first form, FOLDER/README.md has a Markdown table whose rows start with a
// task and its target, and have the best rival's MAP in bold. Each task is a folder
// with edges.csv, labels.csv, seeds-*.csv and perhaps attributes.*. Tasks prints that
// table with auto's columns, and can draw a reliability diagram of its probabilities.
//
// In the second, FOLDER has edges.csv, and sets split between known.gmt and hidden.gmt.
// Tasks prints the recall of the hidden members, and how many sets pass without a
// warning once each member is swapped for a random vertex of like degree.
package main

import (
	"context"
	"flag"
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	plot := flag.String("plot", "", "write the reliability diagram to this PNG `file`")
	sets := flag.Bool("sets", false, "the folder has sets in place of tasks")
	every := flag.Int("every", 1, "with -sets, take only each `N`th set")
	flag.Parse()
	var err error
	switch {
	case flag.NArg() == 0 || *every < 1:
		log.Fatal("usage: tasks [-plot FILE.png] FOLDER [TASK...], or tasks -sets [-every N] FOLDER")
	case *sets:
		err = measureSets(context.Background(), os.Stdout, flag.Arg(0), *every)
	default:
		err = measureTasks(context.Background(), os.Stdout, flag.Arg(0), flag.Args()[1:], *plot)
	}
	if err != nil {
		log.Fatal(err)
	}
}
