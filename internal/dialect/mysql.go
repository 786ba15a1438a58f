package dialect

import (
	"time"

	"github.com/gormown/gormown/internal/sqllex"
)

// mysql is MySQL or MariaDB, with the settings of one connection pool. See mysql_connect.go.
type mysql struct {
	maria  bool
	syntax *sqllex.Syntax
	// roundsTimes is set if a column rounds the fraction of a second that it cannot hold. Otherwise it cuts that off.
	roundsTimes bool
	// looseGroups is set if a grouped key makes no difference to what may be selected: either any column may be, or only a grouped one.
	looseGroups bool
	// zone is the loc of the DSN, in which the driver writes and reads times. Without parseTime it is not known, and nil.
	zone *time.Location
}

var mysqlTraits = &Traits{
	CatalogSchemas:        []string{"mysql", "sys", "information_schema", "performance_schema"},
	TxOptions:             true,
	StrictTypes:           true,
	MergedColumnsFirst:    true,
	StrictGroupBy:         true,
	KeyCoversSubquery:     true,
	FoldsNoMask:           true,
	CompilesEachStatement: true,

	AssignsInOrder:         true,
	CountsChangedRows:      true,
	UpsertsOnAnyKey:        true,
	ComparisonsCanFail:     true,
	CoercesTypes:           true,
	FillsInQuotes:          true,
	NamesOutputsAsWritten:  true,
	LocksOwnBlockOnly:      true,
	ScansTextAsBytes:       true,
	ReturningMissesDeleted: true,
}

var looseMySQLTraits = func() *Traits {
	traits := *mysqlTraits
	traits.StrictGroupBy = false
	return &traits
}()

func (d mysql) Syntax() *sqllex.Syntax { return d.syntax }
func (d mysql) Key(name string) string { return d.syntax.Key(name) }

func (d mysql) Traits() *Traits {
	if d.looseGroups {
		return looseMySQLTraits
	}
	return mysqlTraits
}
