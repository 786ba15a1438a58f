// Command gormownvet finds GORM calls that name no caller, and other mistakes in the use of gormown.
//
//	go build -o gormownvet github.com/gormown/gormown/cmd/gormownvet
//	go vet -vettool=./gormownvet ./...
//
// Package [vet] describes the reports.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/gormown/gormown/vet"
)

func main() { singlechecker.Main(vet.Analyzer) }
