package callbacks

import (
	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// lockForCheck must come before a query that a write follows.
func (e *engine) lockForCheck(db *gorm.DB) error {
	return e.enforcer.LockForCheck(e.conn(db), e.mention(db.Statement))
}

// ask has the database answer questions about a write. A question that matches no row gets nil.
func (e *engine) ask(db *gorm.DB, probe sqlgen.Probe, questions []sqlgen.Question) ([]*sqlgen.Answer, error) {
	if len(questions) == 0 {
		return nil, nil
	}
	return e.enforcer.Ask(e.conn(db), e.mention(db.Statement), probe, questions)
}

// given is a known value for a column, to find a row by.
func given(column *rule.Column, value any) rule.Join {
	return rule.Join{Inner: column, Outer: rule.Value(column, value).Term}
}
