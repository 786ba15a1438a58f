package enforce

import (
	"fmt"
	"hash/crc32"

	"github.com/gormown/gormown/internal/sqllex"
)

// renameWith gives each WITH query a name that no table has. MySQL and MariaDB lose sight of a WITH query in some
// nested places, such as "WITH t AS (...) SELECT 1 UNION (WITH u AS (...) SELECT * FROM t)", and would then
// read the table of its name without a filter. Under the new name such a statement fails.
func (rw *Rewrite) renameWith() {
	if !rw.stmt.Syntax.MisplacesWith || rw.engine.observing {
		return
	}
	for _, at := range rw.stmt.WithNames {
		name := rw.stmt.Tokens[at.Token].Text
		rw.out.Replace(sqllex.Span{From: at.Token, To: at.Token + 1}, func() {
			rw.out.Write(" ")
			rw.out.Name(fmt.Sprintf("gormown_%.40s_%08x", name, crc32.ChecksumIEEE([]byte(name)))) // a name has at most 64 characters
			if at.IsLabel {
				rw.out.Write(" AS ")
				rw.out.Name(name)
			}
		})
	}
}
