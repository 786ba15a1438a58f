// Package gormown is a GORM plugin that enforces ownership inside the query.
//
// Once it is registered, every statement that goes through GORM is either limited
// to what the caller may do, or refused with an [*Error]. A read returns what it
// would from a database that held only the caller's rows, with their hidden
// columns NULL. PostgreSQL, SQLite, MySQL and MariaDB are supported.
//
// # Models
//
// Embed [BaseEntity], or tag the owner columns that a table already has:
//
//	type Task struct {
//		gormown.BaseEntity
//		Title      string
//		ReviewerID *uuid.UUID `owninguser:"true"`   // one more owner
//		Number     int        `uireadonly:"true"`   // callers never set it
//		Kind       string     `uicreateonly:"true"` // set once
//		Budget     int        `readroles:"finance" writeroles:"finance"`
//	}
//
// # Policy
//
// A [Config] lists the governed models, the exempt tables and the roles. A role
// holds permissions of the form TABLE_{Entity}_{Operation}_{Level}. The operations
// are CREATE, READ, UPDATE, DELETE and ASSIGN. The level USER reaches the caller's
// own rows, TEAM also those of their teams, and SYSTEM all. Pass [New] to db.Use,
// and stop if that fails.
//
// # Callers
//
// [WithPrincipal] puts a caller into a context, and db.WithContext takes it to the
// statement. [AsAnonymous] stands for a visitor, and [AsSystem] lifts all checks
// for migrations and trusted jobs. With none of them a statement on a governed
// table fails with [ErrNoPrincipal].
//
// The folder docs in the repository is the manual.
package gormown
