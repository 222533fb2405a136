package app

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"laurel/cmd/laurel/internal/demo"
	"laurel/core"
)

func runDemo(ctx context.Context, in *invocation) (err error) {
	// Whoever tries the demo may type real people's addresses into it.
	if in.mail.server != nil {
		in.mail.server = nil
		fmt.Fprintln(in.Stdout, "The demo sends no mail, so LAUREL_SMTP_URL is ignored.")
	}
	var listener net.Listener
	if !*in.switches["exit"] {
		if listener, err = in.openListener(ctx); err != nil {
			return err
		}
		defer listener.Close()
	}
	clock := &demo.Clock{Present: in.Clock}
	in.Clock = clock
	return in.withServices(ctx, func(services *core.Services) error {
		password := cmp.Or(in.adminPassword, strings.ToLower(rand.Text()[:12]))
		signIns, err := demo.Prepare(ctx, services, clock, password, in.Stdout)
		if err != nil {
			return err
		}
		fmt.Fprintf(in.Stdout, "\nLetters, printed by %s:\n", describeRenderer(in.renderer)[0])
		if err := demo.PrintLetters(ctx, services, filepath.Join(in.dataDir, "letters"), in.Stdout); err != nil {
			return err
		}

		out := tabwriter.NewWriter(in.Stdout, 0, 0, 2, ' ', 0)
		fmt.Fprint(out, "\nSign-ins:\n  student id\tpassword\twho\n")
		for _, signIn := range signIns {
			fmt.Fprintf(out, "  %s\t%s\t%s\n", signIn.StudentID, password, signIn.Who)
		}
		if err := out.Flush(); err != nil || listener == nil {
			return err
		}
		fmt.Fprintf(in.Stdout, "\nTry the API, which is described at http://%[1]s/docs:\n"+
			"  curl http://%[1]s/v1/sessions -H 'Content-Type: application/json' -d '{\"student_id\":\"admin\",\"password\":%[2]q}'\n\n",
			listener.Addr(), password)
		return in.serveOn(ctx, listener, services)
	})
}
