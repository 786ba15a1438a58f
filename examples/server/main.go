// Server is a task service whose handlers hold no ownership filter.
//
//	go run ./examples/server -addr 127.0.0.1:8080 -db demo.db
//	curl -H 'X-Demo-User: alice' http://127.0.0.1:8080/tasks
//
// The header X-Demo-User names the caller: admin, alice, bob, or the id of any enabled
// user. In a browser, the page /sign-in does. That is no authentication, so the server
// listens on loopback only. The dashboard is at /admin/, and the manual in docs/example.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"
)

const (
	writeTimeout    = 30 * time.Second
	shutdownTimeout = 10 * time.Second
)

func main() {
	addr := flag.String("addr", "127.0.0.1:8080", "the loopback `address` to listen on; port 0 picks a free one")
	dsn := flag.String("db", "demo.db", "the `database`: "+databases)
	flag.Parse()
	if flag.NArg() > 0 {
		fmt.Fprintf(os.Stderr, "server: unexpected argument %q\n", flag.Arg(0))
		flag.Usage()
		os.Exit(2)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	logger := slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelWarn}))
	if err := run(ctx, *addr, *dsn, os.Stdout, logger); err != nil {
		fmt.Fprintln(os.Stderr, "server:", err)
		os.Exit(1)
	}
}

// run serves until the context ends.
func run(ctx context.Context, addr, dsn string, out io.Writer, logger *slog.Logger) (err error) {
	local, err := loopbackAddr(addr)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", local)
	if err != nil {
		return err
	}
	s, err := openService(ctx, dsn, logger)
	if err != nil {
		return errors.Join(err, listener.Close())
	}
	defer func() { err = errors.Join(err, s.close()) }()

	server := &http.Server{
		Handler:           s.routes(),
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       30 * time.Second,
		WriteTimeout:      writeTimeout,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(logger.Handler(), slog.LevelError),
	}
	server.RegisterOnShutdown(s.hub.close) // or Shutdown would wait for the event streams

	url := "http://" + listener.Addr().String()
	fmt.Fprintf(out, "Listening on %s\nThe sign-in is for demonstration: it asks for no password.\nAccounts: admin, alice, bob, or any user's id. Open that address in a browser, or try:\n  curl -H 'X-Demo-User: alice' %s/tasks\n", url, url)
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return errors.Join(err, server.Close())
	case <-ctx.Done():
	}
	patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
	defer cancel()
	if err := server.Shutdown(patience); err != nil {
		return errors.Join(fmt.Errorf("shut down: %w", err), server.Close())
	}
	return nil
}
