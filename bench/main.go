// Command bench times gormown against a hand-written filter and other ways to enforce
// ownership, checks that all give the same rows, and prints Markdown tables.
//
//	go -C bench run .
//	go -C bench run . -all -plot ../docs/ratios.svg
//	go -C bench run . -statements -db postgres -run search
//	go -C bench run . -keep DIR -db postgres -sides hand,gormown -run '^get$'
//
// A wrong result fails the command. A missed target is only reported. It runs on Unix.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"runtime/pprof"
	"syscall"
	"time"
)

func main() {
	log.SetFlags(0)
	runs, err := parseRuns(os.Args[1:], os.Stderr)
	if errors.Is(err, flag.ErrHelp) {
		return
	} else if err != nil {
		log.Fatal(err)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	for _, o := range runs {
		if ctx.Err() == nil {
			err = errors.Join(err, run(ctx, o, os.Stdout))
		}
	}
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, o options, out io.Writer) (err error) {
	dir, release, err := claimDir(o.keep)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, release()) }()

	var databases []*database
	for _, dialect := range o.dialects {
		d, openErr := openDatabase(ctx, dialect, dir, o)
		if openErr != nil {
			return fmt.Errorf("%s: %w", dialect, openErr)
		}
		defer func() { err = errors.Join(err, d.close()) }()
		databases = append(databases, d)
	}

	if o.profile != "" {
		file, createErr := os.Create(o.profile)
		if createErr != nil {
			return createErr
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}

	start := time.Now()
	r := &report{out: out, quick: o.quick}
	r.environment(o, databases)
	for _, d := range databases {
		if err := o.suite.run(ctx, o, d, r); err != nil {
			return fmt.Errorf("%s: %w", d.dialect, err)
		}
	}
	log.Printf("measured in %s", time.Since(start).Round(time.Second))
	r.summary()
	if o.plot != "" {
		if err := os.WriteFile(o.plot, []byte(plot(r.series)), 0o644); err != nil {
			r.fail(err)
		}
	}
	return r.finish()
}

// benchmarkCalls times single calls on one database.
func benchmarkCalls(ctx context.Context, o options, d *database, r *report) error {
	f, err := newFixture(ctx, d)
	if err != nil {
		return err
	}
	sides := openSides(ctx, d, o.sides, r.fail)
	var results []result
	for _, w := range allWorks() {
		if !o.run.MatchString(w.name) || w.postgresOnly && d.dialect != postgresDialect {
			continue
		}
		log.Printf("%s: %s", d.dialect, w.name)
		measured, err := (&runner{o, f, w, r.fail}).measure(ctx, sides)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		results = append(results, measured...)
	}
	r.results(d, results)

	for _, c := range dryCases {
		if !o.run.MatchString(c.name) || c.once && d.dialect != o.dialects[len(o.dialects)-1] {
			continue
		}
		log.Printf("%s: %s", d.dialect, c.name)
		if err := c.run(ctx, o, f, r); err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
	}
	return nil
}
