package main

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// The texts in this file are templates. See visit.fill.

// effect tells what a write has stored, and takes it back.
type effect struct {
	stored string
	undo   []string
}

var (
	onJobs = effect{
		"SELECT id, state, attempts, cost FROM jobs WHERE id < 1000 AND state = 'running' ORDER BY id",
		[]string{"UPDATE jobs SET state = 'ready', attempts = 0 WHERE id < 1000 AND state = 'running'"},
	}
	onPrices = effect{
		"SELECT id, owner_id, team_id, amount, cost FROM prices WHERE id < 5100 AND amount > 0 UNION ALL SELECT id, owner_id, team_id, amount, cost FROM prices WHERE id >= $new ORDER BY 1",
		[]string{"DELETE FROM prices WHERE id >= $new", "UPDATE prices SET amount = 0 WHERE id < 5100 AND amount > 0"},
	}
	onBoard = effect{
		"SELECT id, priority, updated_by, cost, contact FROM tickets WHERE board_id = $board AND updated_by IS NOT NULL ORDER BY id",
		[]string{"UPDATE tickets SET priority = id % 11, updated_by = NULL WHERE board_id = $board AND updated_by IS NOT NULL"},
	}
	onOldPrices = effect{
		"SELECT id FROM prices WHERE id BETWEEN 1000 AND 1999 ORDER BY id",
		[]string{"INSERT INTO prices SELECT id, owner_id, team_id, 0, id % 83 FROM tickets t WHERE id BETWEEN 1000 AND 1999 AND NOT EXISTS (SELECT 1 FROM prices p WHERE p.id = t.id)"},
	}
)

func writeStatements() []statement {
	const claim = `UPDATE jobs SET state = 'running', attempts = attempts + 1 WHERE id IN (SELECT id FROM jobs j WHERE state = 'ready' {AND j} ORDER BY run_at LIMIT 10`
	return []statement{
		{name: "queue/claim", effect: &onJobs, send: execute(forms{
			postgres: claim + ` FOR UPDATE SKIP LOCKED)`, sqlite: claim + `)`,
			mysql: `UPDATE jobs SET state = 'running', attempts = attempts + 1 WHERE state = 'ready' {AND jobs} ORDER BY run_at LIMIT 10`,
		})},
		{name: "queue/transaction", effect: &onJobs, send: built(claimInTransaction)},
		{name: "write/read-then-update", effect: &onBoard, send: built(readThenUpdate)},
		{name: "write/increment", effect: &onBoard, send: execute(forms{standard: `UPDATE tickets SET priority = priority + 1 {+, updated_by = $me} WHERE board_id = $board AND status = 'open' {AND tickets}`})},
		{name: "write/update-many", effect: &onBoard, send: built(func(db *gorm.DB, v *visit) (any, error) {
			return affected(v.own(db).Model(&Ticket{}).Where("board_id = ? AND priority < ?", v.board, 8).Updates(v.stamped(map[string]any{"priority": 8})))
		})},
		{name: "write/update-joined", effect: &onBoard, send: execute(forms{
			standard: `UPDATE tickets SET priority = 20 {+, updated_by = $me} FROM customers c WHERE c.id = tickets.customer_id AND tickets.board_id = $board AND c.name > 'F' {AND c} {AND tickets}`,
			mysql:    `UPDATE tickets t JOIN customers c ON c.id = t.customer_id SET t.priority = 20 {+, t.updated_by = $me} WHERE t.board_id = $board AND c.name > 'F' {AND c} {AND t}`,
		})},
		{name: "write/update-from-values", effect: &onPrices, send: execute(forms{
			postgres: `UPDATE prices SET amount = v.amount::bigint FROM (VALUES $pairs) AS v (k, amount) WHERE prices.id = v.k::bigint {AND prices}`,
			sqlite:   `UPDATE prices SET amount = CAST(v.column2 AS integer) FROM (VALUES $pairs) AS v WHERE prices.id = CAST(v.column1 AS integer) {AND prices}`,
			mysql:    `UPDATE prices p JOIN JSON_TABLE($list, '$[*]' COLUMNS (k bigint PATH '$')) v ON p.id = v.k SET p.amount = v.k % 100 + 1 {WHERE p}`,
		})},
		{name: "write/delete-range", effect: &onOldPrices, send: execute(forms{standard: `DELETE FROM prices WHERE id BETWEEN 1000 AND 1999 {AND prices}`})},
		{name: "write/insert-values", effect: &onPrices, send: execute(forms{standard: `INSERT INTO prices (id, owner_id, team_id, amount) VALUES $newprices`})},
		{name: "write/insert-select", effect: &onPrices, send: execute(forms{
			standard: `INSERT INTO prices (id, owner_id, amount) SELECT id + $new, $me, priority FROM tickets t WHERE board_id = $board {AND t}`,
		})},
		{name: "write/upsert", effect: &onPrices, send: built(upsertPrices)},
		{name: "write/upsert-raw", effect: &onPrices, send: execute(forms{
			standard: `INSERT INTO prices (id, owner_id, team_id, amount) VALUES $prices ON CONFLICT (id) DO UPDATE SET amount = excluded.amount {WHERE prices}`,
			mysql:    `INSERT INTO prices (id, owner_id, team_id, amount) VALUES $prices ON DUPLICATE KEY UPDATE amount = {+IF(owner_id = $me OR team_id IN $teams, }VALUES(amount){+, amount)}`,
		})},
	}
}

func claimInTransaction(db *gorm.DB, v *visit) (any, error) {
	var jobs []Job
	err := db.Transaction(func(tx *gorm.DB) error {
		lock := clause.Locking{Strength: clause.LockingStrengthUpdate, Options: clause.LockingOptionsSkipLocked} // SQLite's driver leaves it out
		if err := v.without(tx, "cost").Clauses(lock).Where("state = 'ready' AND run_at <= ?", v.month).Order("run_at").Limit(10).Find(&jobs).Error; err != nil {
			return err
		}
		ids := make([]int64, len(jobs))
		for i, job := range jobs {
			ids[i] = job.ID
		}
		// The rows are locked and were filtered, so the twin does not filter them again.
		return tx.Model(&Job{}).Where("id IN ?", ids).Updates(map[string]any{"state": "running", "attempts": gorm.Expr("attempts + 1")}).Error
	})
	return jobs, err
}

// readThenUpdate has a condition that computes, inside a transaction.
func readThenUpdate(db *gorm.DB, v *visit) (any, error) {
	var tickets []Ticket
	err := db.Transaction(func(tx *gorm.DB) error {
		if err := v.tickets(tx).Where("board_id = ? AND priority + 1 > ?", v.board, 5).Order("created_at").Limit(1).Find(&tickets).Error; err != nil || len(tickets) == 0 {
			return err
		}
		return v.own(tx).Model(&Ticket{}).Where("id = ?", tickets[0].ID).Updates(v.stamped(map[string]any{"priority": 0})).Error
	})
	return tickets, err
}

// upsertPrices imports 500 prices, of which half are stored already.
func upsertPrices(db *gorm.DB, v *visit) (any, error) {
	var prices []Price
	for _, key := range slices.Concat(v.keys[:250], v.newKeys[:250]) {
		prices = append(prices, Price{Owned: Owned{ID: key, OwnerID: v.user, TeamID: v.teams[0]}, Amount: key%100 + 1})
	}
	conflict := clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"amount"})}
	switch {
	case v.byHand && isMySQL(v.dialect):
		conflict.DoUpdates[0].Value = gorm.Expr("IF("+deskFilter+", VALUES(amount), amount)", v.user, v.teams)
	case v.byHand:
		conflict.Where.Exprs = []clause.Expression{gorm.Expr("prices.owner_id = ? OR prices.team_id IN ?", v.user, v.teams)}
	}
	return affected(db.Clauses(conflict).Create(&prices))
}
