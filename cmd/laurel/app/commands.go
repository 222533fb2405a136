package app

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"runtime"
	"slices"
	"text/tabwriter"
)

func commands() []command {
	return []command{
		{name: "serve", summary: "run the service", run: serving(serve)},
		{
			name: "demo", summary: "make up a department in ./laurel-demo, print its letters, and serve it", run: serving(runDemo),
			defaults: map[string]string{"DATA_DIR": "./laurel-demo", "LOG_LEVEL": "warn", "LOG_FORMAT": "text"},
			switches: map[string]string{"exit": "stop after the letters"},
		},
		{name: "backup", argument: "FILE", summary: "write all documents and files to a new archive, even while Laurel serves; FILE may be a folder", run: backup},
		{name: "restore", argument: "FILE", summary: "fill an empty store and place for files from an archive", run: serving(restore)},
		{name: "check", summary: "test the settings, the back ends and the data, and say what to mend", run: check},
		{name: "passwd", argument: "STUDENT_ID", summary: "set an account's password and enable it", run: passwd},
		{name: "version", summary: "print the version", run: printVersion},
	}
}

func printVersion(_ context.Context, in *invocation) error {
	_, err := fmt.Fprintf(in.Stdout, "laurel %s (%s, %s/%s)\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}

func writeUsage(w io.Writer) {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprint(out, "Usage: laurel COMMAND [settings]\n\nCommands:\n")
	for _, c := range commands() {
		fmt.Fprintf(out, "  %s %s\t%s\n", c.name, c.argument, c.summary)
		for _, name := range slices.Sorted(maps.Keys(c.switches)) {
			fmt.Fprintf(out, "    --%s\t%s\n", name, c.switches[name])
		}
	}
	fmt.Fprint(out, "\nSettings. A flag wins over its variable; those marked * can be read from the file that VARIABLE_FILE names.\n")
	for _, s := range new(settings).table() {
		mark := ""
		if s.secret {
			mark = "*"
		}
		fmt.Fprintf(out, "  --%s\t%s%s\t%s (%s)\n", s.flag(), s.variable(), mark, s.help, cmp.Or(s.fallback, s.unset, "none"))
	}
	_ = out.Flush() // there is nowhere left to report it
}
