package tests

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// An Inquiry shows its Contact to a clerk unless it is sealed, and its Cost never.
type Inquiry struct {
	ID       int
	OwnerID  int `owninguser:"true"`
	SenderID int `gorm:"index:by_sender"`
	Title    string
	Votes    int
	Sealed   bool
	Contact  *string `gorm:"size:40;index:by_contact"`
	Cost     *int    `readroles:"finance"`
}

// A Sender has the address that some inquiries name as their contact.
type Sender struct {
	ID      int
	OwnerID int    `owninguser:"true"`
	Email   string `gorm:"size:40"`
}

const inquiryCount = 1600

// eachInquiry has inquiries in fours with one contact and one sender: the first two are the caller's,
// and every second one is sealed. So the caller sees "c5" on inquiry 20 alone. Odd senders are the caller's.
func eachInquiry(t *testing.T, test func(t *testing.T, w *world, clerk caller)) {
	cfg := governing(&Inquiry{}, &Sender{})
	rights := strings.Fields("TABLE_Inquiry_READ_USER TABLE_Inquiry_UPDATE_USER TABLE_Inquiry_DELETE_USER")
	cfg.Policy.Roles = []gormown.Role{{Name: "finance"}, {Name: "clerk", Permissions: rights, Rules: []gormown.Rule{
		{Deny: []string{"read"}, Entity: "Inquiry", Fields: []string{"Contact"}, Where: gormown.Where("sealed", gormown.OpEq, true)},
	}}}
	each(t, cfg, func(t *testing.T, w *world) {
		var inquiries []Inquiry
		var senders []Sender
		for id := 4; id < inquiryCount; id++ {
			contact := fmt.Sprint("c", id/4)
			inquiries = append(inquiries, Inquiry{ID: id, OwnerID: 1 + id%4/2, SenderID: id / 4, Title: fmt.Sprint("word", id), Sealed: id%2 == 1, Contact: &contact, Cost: &id})
			if id%4 == 0 {
				senders = append(senders, Sender{ID: id / 4, OwnerID: 2 - id/4%2, Email: contact})
			}
		}
		w.seed(&inquiries, &senders)
		gatherStatistics(w, "inquiries", "senders")
		test(t, w, user(1, "clerk").crud("Sender", "USER"))
	})
}

// requirePlan checks the ids that a query selects, and that its plan has an index and reads no inquiry that it does not need.
func requirePlan(t *testing.T, w *world, c caller, query, index string, want ...int) {
	t.Helper()
	var ids []int
	require.NoError(t, w.as(c).Raw(query).Scan(&ids).Error, query)
	require.ElementsMatch(t, want, ids, query)
	plan := strings.Join(planOf(t, w, c, func(db *gorm.DB) *gorm.DB { return db.Raw(query).Find(&[]int{}) }), "\n")
	require.Contains(t, plan, index, query)
	require.NotRegexp(t, `Seq Scan on inquiries|SCAN i\b|MATERIALIZE|\bi: (ALL|index) |<derived`, plan, query)
}

// dryPlan returns the plan of a raw statement, which it does not run.
func dryPlan(t *testing.T, w *world, c caller, write string) (plan string) {
	t.Helper()
	built := w.as(c).Session(&gorm.Session{DryRun: true}).Exec(write)
	require.NoError(t, built.Error)
	pool, err := w.plain.DB()
	require.NoError(t, err)
	explain := "EXPLAIN " + map[string]string{"sqlite": "QUERY PLAN ", "mariadb": "PARTITIONS "}[w.dialect]
	rows, err := pool.Query(explain+built.Statement.SQL.String(), built.Statement.Vars...)
	require.NoError(t, err)
	defer rows.Close()
	for rows.Next() {
		var step map[string]any
		require.NoError(t, w.plain.ScanRows(rows, &step))
		delete(step, "possible_keys")
		for _, value := range step {
			if pointer, ok := value.(*any); ok {
				value = *pointer
			}
			plan += fmt.Sprintf("%s\n", value)
		}
	}
	require.NoError(t, rows.Err())
	return plan
}

func TestPlansOfACallerWithHiddenColumns(t *testing.T) {
	eachInquiry(t, func(t *testing.T, w *world, clerk caller) {
		requireRowsThatNullPasses(t, w, clerk)
		requireJoinsByIndex(t, w, clerk)
		requireSearchByHiddenColumn(t, w, clerk)
		if w.dialect == "postgres" {
			requireExpressionIndexes(t, w, clerk)
		}
	})
}

func TestSearchOfAHiddenColumnBesideAnotherTable(t *testing.T) {
	eachInquiry(t, func(t *testing.T, w *world, clerk caller) {
		const from, search = "senders s JOIN inquiries i ON i.sender_id = s.id", "i.contact = 'c5' OR i.title = 'word29'"
		var ids []int
		require.NoError(t, w.as(clerk).Raw("SELECT i.id FROM "+from+" WHERE "+search).Scan(&ids).Error)
		require.ElementsMatch(t, []int{20, 29}, ids)
		// Inquiries 8 and 9 have a sender of someone else's, so their s is NULL.
		outer := "SELECT count(*) FROM inquiries x LEFT JOIN senders s ON s.id = x.sender_id WHERE x.id < 16 AND NOT EXISTS (SELECT 1 FROM "
		require.NoError(t, w.as(clerk).Raw(outer+from+" WHERE "+search+")").Scan(&ids).Error)
		require.Equal(t, []int{0}, ids)
	})
}

func requireSearchByHiddenColumn(t *testing.T, w *world, clerk caller) {
	for _, query := range []string{
		"SELECT id FROM inquiries i WHERE contact = 'c5'",
		"SELECT id FROM inquiries i WHERE votes = 0 AND (i.contact IN ('c5', 'x'))",
		"SELECT id FROM inquiries i WHERE contact = 'c5' OR sender_id = 0",
		"SELECT id FROM inquiries i WHERE contact BETWEEN 'c5' AND 'c5'",
		"SELECT i.id FROM senders s JOIN inquiries i ON i.contact = s.email WHERE s.id = 5",
		"SELECT i.id FROM senders s LEFT JOIN inquiries i ON s.email = i.contact WHERE s.id = 5",
		"SELECT i.id FROM inquiries i JOIN senders s ON i.contact = s.email WHERE s.id = 5",
		"SELECT (SELECT sum(id) FROM inquiries i WHERE i.contact = s.email) FROM senders s WHERE s.id = 5",
	} {
		requirePlan(t, w, clerk, query, "by_contact", 20)
	}
	for _, condition := range []string{"contact = 'c5'", "contact = 'c5' OR sender_id = 0"} {
		write := "UPDATE inquiries SET title = 'found', votes = votes + 1 WHERE " + condition
		require.Contains(t, dryPlan(t, w, clerk, write), "by_contact", condition)
		w.affects(1, w.as(clerk).Exec(write))
	}
	require.Equal(t, []string{"20"}, column[Inquiry](t, w.plain.Where("title = 'found'"), "id"))
}

func requireRowsThatNullPasses(t *testing.T, w *world, clerk caller) {
	for query, want := range map[string][]int{
		"SELECT id FROM inquiries WHERE sender_id = 5 AND contact IS NULL":                                                        {21},
		"SELECT id FROM inquiries WHERE sender_id = 5 AND (contact = 'x' OR id = 21)":                                             {21},
		"SELECT id FROM inquiries WHERE sender_id = 5 AND coalesce(contact, 'x') = 'x'":                                           {21},
		"SELECT id FROM inquiries WHERE sender_id = 5 AND contact = 'c5' IS NULL":                                                 {21},
		"SELECT id FROM inquiries WHERE sender_id = 5 AND contact NOT IN (SELECT email FROM senders WHERE id = 0)":                {20, 21},
		"SELECT i.id FROM inquiries i LEFT JOIN senders s ON s.email = i.contact WHERE i.sender_id = 5":                           {20, 21},
		"SELECT i.id FROM inquiries i LEFT JOIN senders s ON s.email = i.contact WHERE i.sender_id = 5 AND s.id IS NULL":          {21},
		"SELECT i.id FROM senders s RIGHT JOIN inquiries i ON s.email = i.contact WHERE i.sender_id = 5":                          {20, 21},
		"SELECT i.id FROM inquiries i JOIN inquiries j ON j.sender_id = i.sender_id WHERE j.contact = 'c5' AND i.contact IS NULL": {21},
	} {
		var ids []int
		require.NoError(t, w.as(clerk).Raw(query).Scan(&ids).Error, query)
		require.ElementsMatch(t, want, ids, query)
	}
}

func requireJoinsByIndex(t *testing.T, w *world, clerk caller) {
	requirePlan(t, w, clerk, "SELECT DISTINCT i.id FROM senders s LEFT JOIN inquiries i ON i.sender_id = s.id WHERE s.id = 5", "by_sender", 20, 21)
	write := "UPDATE senders SET email = 'x' FROM inquiries i WHERE i.sender_id = senders.id AND senders.id = 5"
	if w.isMySQL() {
		write = "UPDATE senders JOIN inquiries i ON i.sender_id = senders.id SET email = 'x' WHERE senders.id = 5"
	}
	plan := dryPlan(t, w, clerk, write)
	require.Contains(t, plan, "by_sender")
	require.NotRegexp(t, "MATERIALIZE|DERIVED", plan)
}

func requireExpressionIndexes(t *testing.T, w *world, clerk caller) {
	const words = "setweight(to_tsvector('simple', title), 'A')"
	w.exec("CREATE INDEX by_words ON inquiries USING gin (("+words+"))", "CREATE INDEX by_lower ON inquiries (lower(contact))",
		"CREATE INDEX by_range ON inquiries USING gist (int8range(id, id + 1))", "CREATE INDEX only_late ON inquiries (votes) WHERE title = 'word40'", "ANALYZE inquiries")
	for index, condition := range map[string]string{
		"by_words": words + " @@ to_tsquery('simple', 'word40')", "by_lower": "lower(contact) = lower('C10')",
		"by_range": "int8range(id, id + 1) && int8range(40, 41)", "only_late": "title = 'word40'",
	} {
		requirePlan(t, w, clerk, "SELECT id FROM inquiries i WHERE "+condition, index, 40)
		require.Contains(t, dryPlan(t, w, clerk, "UPDATE inquiries SET votes = 1 WHERE "+condition), index)
		require.Contains(t, dryPlan(t, w, clerk, "DELETE FROM inquiries WHERE "+condition), index)
	}
	requirePlan(t, w, clerk, "SELECT json_array_length((SELECT json_agg(json_build_object('c', i.contact, 's', i.sender_id)) FROM inquiries i WHERE i.sender_id = s.id)) FROM senders s WHERE s.id = 5", "by_sender", 2)
	require.Contains(t, dryPlan(t, w, clerk, "UPDATE inquiries SET votes = 1 FROM (VALUES ('20'), ('24')) AS v (k) WHERE inquiries.id = v.k::bigint"), "inquiries_pkey")
}

func TestPartitionsArePruned(t *testing.T) {
	eachInquiry(t, func(t *testing.T, w *world, clerk caller) {
		switch {
		case w.isMySQL():
			w.exec("ALTER TABLE inquiries RENAME TO whole",
				"CREATE TABLE inquiries PARTITION BY RANGE (id) (PARTITION early VALUES LESS THAN (1000), PARTITION late VALUES LESS THAN MAXVALUE) SELECT * FROM whole")
		case w.dialect == "postgres":
			w.exec("ALTER TABLE inquiries RENAME TO whole", "CREATE TABLE inquiries (LIKE whole) PARTITION BY RANGE (id)",
				"CREATE TABLE early PARTITION OF inquiries FOR VALUES FROM (MINVALUE) TO (1000)", "CREATE TABLE late PARTITION OF inquiries DEFAULT", "INSERT INTO inquiries SELECT * FROM whole")
		default:
			return
		}
		for _, statement := range []string{
			"SELECT id, cost FROM inquiries WHERE id < 100 + 1 AND contact IS NULL",
			"SELECT i.* FROM senders s JOIN inquiries i ON i.sender_id = s.id WHERE i.id < 100",
			"UPDATE inquiries SET votes = 1 WHERE id < 100 AND contact > 'c'",
			"DELETE FROM inquiries WHERE id < 100 AND votes * 2 = 0",
		} {
			require.NoError(t, w.as(clerk).Exec(statement).Error) // a dry run does not read the catalog
			plan := dryPlan(t, w, clerk, statement)
			require.Contains(t, plan, "early", statement)
			require.NotRegexp(t, `\blate\b`, plan, statement)
		}
	})
}

func TestASearchedHiddenValueCannotFailAStatement(t *testing.T) {
	eachInquiry(t, func(t *testing.T, w *world, clerk caller) {
		// Only a hidden contact of the caller's own row is no number.
		w.exec("DELETE FROM inquiries WHERE id > 5", "UPDATE inquiries SET contact = CASE WHEN sealed THEN '"+hisSecret+"' ELSE '7' END")
		condition := map[string]string{"postgres": "contact::int = 7", "sqlite": "json_extract(contact, '$') = 7"}[w.dialect]
		if w.isMySQL() {
			condition = "contact = 7"
		}
		require.Error(t, w.plain.Model(&Inquiry{}).Where(condition).Update("votes", 9).Error)
		for _, where := range []string{condition, "contact > '' AND " + condition, "id = 0 OR " + condition} {
			calls := func(db *gorm.DB) error {
				w.affects(1, db.Where(where).Find(&[]Inquiry{}))
				w.affects(1, db.Model(&Inquiry{}).Where(where).Scan(&[]Inquiry{}))
				w.affects(1, db.Model(&Inquiry{}).Where(where).Update("votes", gorm.Expr("votes + 1")))
				return nil
			}
			require.NoError(t, calls(w.as(clerk)))
			require.NoError(t, w.as(clerk).Transaction(calls))
		}
	})
}

// savepointCounter counts the savepoints of a transaction.
type savepointCounter struct {
	*sql.Tx
	count int
}

func (c *savepointCounter) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	if strings.HasPrefix(query, "SAVEPOINT") {
		c.count++
	}
	return c.Tx.ExecContext(ctx, query, args...)
}

func TestOnlyAComputedSearchNeedsASavepoint(t *testing.T) {
	eachSample(t, func(t *testing.T, w *world, me caller) {
		if w.dialect != "postgres" {
			return
		}
		for condition, want := range map[string]int{
			"size * 4 > 0 AND id < 3":                        1,
			"size * 4 > 0 AND id IN (1, 2)":                  0,
			"id < 3 AND now() > now() - interval '1 minute'": 0,
		} {
			require.NoError(t, w.as(me).Transaction(func(tx *gorm.DB) error {
				counter := &savepointCounter{Tx: tx.Statement.ConnPool.(*sql.Tx)}
				tx = tx.WithContext(tx.Statement.Context)
				tx.Statement.ConnPool = counter
				w.affects(1, tx.Where(condition).Find(&[]Sample{}))
				w.affects(1, tx.Model(&Sample{}).Where(condition).Update("body", "12"))
				require.Equal(t, 2*want, counter.count, condition)
				return nil
			}))
		}
	})
}

func TestAJoinOfACallerInFewTeamsIsPlannedOnce(t *testing.T) {
	each(t, governing(&IndexedRow[int64]{}), func(t *testing.T, w *world) {
		if w.dialect != "postgres" || os.Getenv("GORMOWN_TEST_PGX_MODE") != "" { // only pgx's default mode keeps its statements
			return
		}
		w.exec("INSERT INTO indexed_rows SELECT n, n % 997, n % 50, 'x' FROM generate_series(1, 10000) n", "ANALYZE indexed_rows")
		require.NoError(t, w.as(user(int64(5)).can("IndexedRow", "READ_TEAM").in(int64(7))).Transaction(func(tx *gorm.DB) error {
			for range 8 { // PostgreSQL decides in the sixth run
				w.affects(1, tx.Raw("SELECT max(b.title) AS longest FROM indexed_rows a JOIN indexed_rows b ON b.id = a.id + 50").Find(&[]map[string]any{}))
			}
			var generic int
			const query = "SELECT generic_plans FROM pg_prepared_statements WHERE statement LIKE 'SELECT max(b.title) AS longest%'"
			require.NoError(t, tx.Statement.ConnPool.QueryRowContext(t.Context(), query).Scan(&generic))
			require.Positive(t, generic)
			return nil
		}))
	})
}
