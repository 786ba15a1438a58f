package pgrls

import (
	"fmt"

	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// PostgreSQL adds a table's policy to each subquery on it, also inside another policy. If each policy in a chain of parents
// had subqueries on all tables above it, planning would multiply with each level. So a long chain is followed in functions, as a
// relation is. A function is planned only when it is called, and the policies of the tables that it reads call none.

// shortChain is the most parents that a policy follows in subqueries. Those can stay in a cached plan, which a function's query cannot.
const shortChain = 2

// depthOf returns how deep the subqueries of a table's conditions nest.
func depthOf(t policy.TableRules) (most int) {
	for _, c := range conditionsOf(t) {
		_, depth := rule.Measure(c)
		most = max(most, depth)
	}
	return most
}

func conditionsOf(t policy.TableRules) []rule.Cond {
	return []rule.Cond{t.Read, t.ReadSome, t.Update, t.UpdateSome, t.Delete, t.DeleteSome, t.Create, t.Checked, t.Assign}
}

// inLongChains returns the tables that end a long chain, and all above them.
func inLongChains(rules *policy.RowSecurity) map[*rule.Table]bool {
	tables := map[*rule.Table]bool{}
	for _, t := range rules.Tables {
		if depthOf(t) <= shortChain {
			continue
		}
		tables[t.Table] = true
		for _, c := range conditionsOf(t) {
			rule.Tables(c, true, func(table *rule.Table, _ bool) { tables[table] = true })
		}
	}
	return tables
}

// isFar reports whether a condition looks past the nearest parent, in a table of a long chain.
func (k *calls) isFar(c rule.Cond) bool {
	if !k.longChain {
		return false
	}
	_, depth := rule.Measure(c)
	return depth > 1
}

// rowsOneByOne is how many rows of a statement are followed up to their parents, before it finds all of the caller's parents at once.
const rowsOneByOne = 100

// farParent tests a row's parent. A few rows are best tested one by one, and many against a hash of keys, which PostgreSQL builds
// when it is first needed. A setting counts the rows, with a dot for each. Whatever it holds, the answer is the same.
func (k *calls) farParent(e *rule.Exists, u usage) rule.Cond {
	if len(e.On) != 1 || !k.sameType(e.On[0]) {
		return written(k.rowCall(e, u, ""))
	}
	setting := "gormown.rows_" + digest(quoted(k.table))[:8]
	count := fmt.Sprintf("current_setting('%s', true)", setting)
	full := fmt.Sprintf("%s || repeat('.', %d)", thisStatement, rowsOneByOne)
	tally := fmt.Sprintf("WHEN set_config('%s', CASE WHEN starts_with(%s, %s) THEN %[2]s ELSE %[3]s END || '.', true) IS NULL THEN NULL ", setting, count, thisStatement)
	return written(fmt.Sprintf("CASE WHEN %s = (SELECT %s) THEN %s ELSE %s END", count, full, k.inHash(e, k.keysCall(e, u)), k.rowCall(e, u, tally)))
}
