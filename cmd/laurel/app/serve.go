package app

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"laurel/adapters/rest"
	"laurel/adapters/web"
	"laurel/core"
)

const (
	headerTimeout  = 10 * time.Second
	idleTimeout    = 2 * time.Minute
	maxHeaderBytes = 32 << 10
	// shutdownGrace is how long the requests in progress get to finish.
	shutdownGrace = 20 * time.Second
)

func serve(ctx context.Context, in *invocation) error {
	listener, err := in.openListener(ctx)
	if err != nil {
		return err
	}
	defer listener.Close()
	return in.withServices(ctx, func(services *core.Services) error {
		password := cmp.Or(in.adminPassword, rand.Text())
		created, err := services.Accounts.Bootstrap(ctx, password)
		if err != nil {
			return err
		}
		if created && in.adminPassword == "" {
			fmt.Fprintf(in.Stdout, "Sign in as admin with this password, which is not shown again: %s\n", password)
		}
		// Real data may come in from now on, so the demo must keep off.
		if err := services.Upkeep.SetLabel(ctx, ""); err != nil {
			return err
		}
		return in.serveOn(ctx, listener, services)
	})
}

func (in *invocation) openListener(ctx context.Context) (net.Listener, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", in.listen)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen or LAUREL_LISTEN", err)
	}
	in.listen = listener.Addr().String() // with the port that was chosen for port 0
	return listener, nil
}

// serveOn answers requests until the context ends, and then finishes those it has.
func (in *invocation) serveOn(ctx context.Context, listener net.Listener, services *core.Services) error {
	pages, err := web.New(services, web.Options{PublicURL: in.publicURL, SignOnOrigin: in.linkBase(), Contact: in.signOn.contact, Currency: in.currency})
	if err != nil {
		return err
	}
	handler, err := rest.New(services, rest.Options{
		Log:            in.log,
		Version:        version(),
		PublicURL:      in.publicURL,
		TrustedProxies: in.trustedProxies,
		CORSOrigins:    in.corsOrigins,
		RateLimit:      in.rateLimit,
		MetricsToken:   in.metricsToken,
		Pages:          pages,
	})
	if err != nil {
		return err
	}
	// Bodies and responses have no fixed timeout: the handler holds them to a pace.
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: headerTimeout,
		IdleTimeout:       idleTimeout,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          slog.NewLogLogger(in.log.Handler(), slog.LevelWarn),
	}

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var running sync.WaitGroup
	running.Go(func() { services.RunChores(ctx) })
	var failure error
	running.Go(func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			failure = err
		}
		stop()
	})
	in.log.Info("serving", "address", listener.Addr().String(), "version", version())
	fmt.Fprintf(in.Stdout, "Laurel is serving at http://%s\n", listener.Addr())

	<-ctx.Done()
	in.log.Info("shutting down")
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	if err := server.Shutdown(grace); err != nil {
		in.log.Warn("cutting off the requests that are still running", "error", errors.Join(err, server.Close()))
	}
	running.Wait()
	return failure
}
