package main

import (
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// The texts in this file are templates. See visit.fill.

func searchStatements() []statement {
	return []statement{
		{name: "search/ranked", send: scan[Ticket](forms{
			postgres: `SELECT {t.*} FROM tickets t WHERE ` + ticketWords + ` @@ websearch_to_tsquery('english', $word) {AND t}
				ORDER BY ts_rank(` + ticketWords + `, websearch_to_tsquery('english', $word)) DESC, id LIMIT 20`,
			sqlite: `SELECT {t.*} FROM ticket_words JOIN tickets t ON t.id = ticket_words.docid WHERE ticket_words MATCH $word {AND t} ORDER BY length(offsets(ticket_words)) DESC, t.id LIMIT 20`,
			mysql:  `SELECT {t.*} FROM tickets t WHERE MATCH (title, body) AGAINST ($word) {AND t} ORDER BY MATCH (title, body) AGAINST ($word) DESC, id LIMIT 20`,
		})},
		{name: "search/joined", send: scan[record](forms{
			postgres: `SELECT t.id, t.title, c.name FROM tickets t JOIN customers c ON c.id = t.customer_id {AND c} WHERE ` + ticketWords + ` @@ plainto_tsquery('english', $word) {AND t} ORDER BY t.id`,
			sqlite: `SELECT t.id, t.title, c.name FROM tickets t JOIN customers c ON c.id = t.customer_id {AND c}
				WHERE t.id IN (SELECT docid FROM ticket_words WHERE ticket_words MATCH $word) {AND t} ORDER BY t.id`,
			mysql: `SELECT t.id, t.title, c.name FROM tickets t JOIN customers c ON c.id = t.customer_id {AND c} WHERE MATCH (t.title, t.body) AGAINST ($word IN BOOLEAN MODE) {AND t} ORDER BY t.id`,
		})},
		{name: "search/substring", send: scan[Ticket](forms{
			standard: `SELECT {t.*} FROM tickets t WHERE title LIKE $fragment {AND t} ORDER BY priority DESC, id LIMIT 20`,
			postgres: `SELECT {t.*} FROM tickets t WHERE title ILIKE $fragment {AND t} ORDER BY priority DESC, id LIMIT 20`,
		})},
		{name: "search/similar", send: scan[record](forms{
			standard: `SELECT id, name FROM customers c WHERE instr(name, $digits) > 0 {AND c} ORDER BY length(name), id LIMIT 10`,
			postgres: `SELECT id, name FROM customers c WHERE name % $name {AND c} ORDER BY similarity(name, $name) DESC, id LIMIT 10`,
		})},
		{name: "search/prefix", send: find[Customer](func(db *gorm.DB, v *visit) *gorm.DB {
			return v.without(db, "credit").Where("name LIKE ?", "Klein 1%").Order("name").Limit(10)
		})},
		{name: "search/lower", send: find[Customer](func(db *gorm.DB, v *visit) *gorm.DB {
			if v.dialect == mariadbDialect { // its collation ignores case
				return v.without(db, "credit").Where("email = ?", strings.ToLower(v.email()))
			}
			return v.without(db, "credit").Where("lower(email) = ?", strings.ToLower(v.email()))
		})},
		{name: "search/partial-index", send: find[Ticket](func(db *gorm.DB, v *visit) *gorm.DB {
			return v.tickets(db).Where("status = 'escalated'").Order("created_at").Limit(10)
		})},
		{name: "search/overlap", send: scan[Booking](forms{
			standard: `SELECT id, starts_at, ends_at, {b.cost} AS cost FROM bookings b WHERE starts_at < $week AND ends_at > $month {AND b} ORDER BY starts_at`,
			postgres: `SELECT id, starts_at, ends_at, {b.cost} AS cost FROM bookings b WHERE tstzrange(starts_at, ends_at) && tstzrange($month, $week) {AND b} ORDER BY starts_at`,
		})},
		{name: "search/masked-column", send: scan[Ticket](forms{standard: `SELECT {t.*} FROM tickets t WHERE t.contact = $email {AND open t} {AND t} ORDER BY id`})},
		{name: "search/either-column", send: scan[Ticket](forms{
			standard: `SELECT {t.*} FROM tickets t WHERE (t.id = $ticket OR t.contact = $email {AND open t}) {AND t} ORDER BY id`,
		})},
		{name: "json/contains", send: scan[Ticket](forms{
			postgres: `SELECT {t.*} FROM tickets t WHERE attrs @> $tagged {AND t} ORDER BY priority, id`,
			sqlite:   `SELECT {t.*} FROM tickets t WHERE EXISTS (SELECT 1 FROM json_each(t.attrs, '$.tags') WHERE value = $tag) {AND t} ORDER BY priority, id`,
			mysql:    `SELECT {t.*} FROM tickets t WHERE $tag MEMBER OF (attrs->'$.tags') {AND t} ORDER BY priority, id`,
			mariadb:  `SELECT {t.*} FROM tickets t WHERE JSON_CONTAINS(attrs, $tagged) {AND t} ORDER BY priority, id`,
		})},
		{name: "json/field", send: scan[Ticket](forms{
			standard: `SELECT {t.*} FROM tickets t WHERE attrs->>'ref' = $ref {AND t}`,
			mysql:    `SELECT {t.*} FROM tickets t WHERE JSON_VALUE(attrs, _utf8mb4'$.ref' RETURNING char(20)) = $ref {AND t}`, // as the index has it
			mariadb:  `SELECT {t.*} FROM tickets t WHERE JSON_VALUE(attrs, '$.ref') = $ref {AND t}`,
		})},
		{name: "json/group", send: scan[record](forms{
			standard: `SELECT attrs->>'channel' AS channel, count(*) AS n FROM tickets t WHERE created_at >= $month AND created_at < $next {AND t} GROUP BY 1 ORDER BY 1`,
			mysql:    `SELECT JSON_VALUE(attrs, '$.channel') AS channel, count(*) AS n FROM tickets t WHERE created_at >= $month AND created_at < $next {AND t} GROUP BY 1 ORDER BY 1`,
		})},
		{name: "json/elements", send: scan[record](forms{
			postgres: `SELECT tag, count(*) AS n FROM tickets t, jsonb_array_elements_text(t.attrs->'tags') AS tag WHERE t.board_id = $board {AND t} GROUP BY tag ORDER BY n DESC, tag`,
			sqlite:   `SELECT j.value AS tag, count(*) AS n FROM tickets t, json_each(t.attrs, '$.tags') j WHERE t.board_id = $board {AND t} GROUP BY tag ORDER BY n DESC, tag`,
			mysql: `SELECT j.tag, count(*) AS n FROM tickets t, JSON_TABLE(t.attrs, '$.tags[*]' COLUMNS (tag varchar(20) PATH '$')) j
				WHERE t.board_id = $board {AND t} GROUP BY j.tag ORDER BY n DESC, j.tag`,
		})},
		{name: "json/nested", send: scan[record](forms{
			postgres: `SELECT c.id, (SELECT json_agg(json_build_object('id', t.id, 'contact', {t.contact}, 'customer', t.customer_id) ORDER BY t.id)
				FROM tickets t WHERE t.customer_id = c.id {AND t}) AS tickets FROM customers c WHERE c.team_id = $team {AND c} ORDER BY c.id`,
			sqlite: `SELECT c.id, (SELECT json_group_array(json_object('id', t.id, 'contact', {t.contact}, 'customer', t.customer_id) ORDER BY t.id)
				FROM tickets t WHERE t.customer_id = c.id {AND t}) AS tickets FROM customers c WHERE c.team_id = $team {AND c} ORDER BY c.id`,
			mysql: `SELECT c.id, (SELECT JSON_ARRAYAGG(JSON_OBJECT('id', t.id, 'contact', {t.contact}, 'customer', t.customer_id))
				FROM tickets t WHERE t.customer_id = c.id {AND t}) AS tickets FROM customers c WHERE c.team_id = $team {AND c} ORDER BY c.id`,
		})},
	}
}

func reportStatements() []statement {
	const monthly = `SELECT %s AS month, count(*) AS n, sum({t.cost}) AS cost FROM tickets t {WHERE t} GROUP BY 1 ORDER BY 1`
	by := func(month string) string { return strings.Replace(monthly, "%s", month, 1) }
	return []statement{
		{name: "report/by-status", send: find[record](func(db *gorm.DB, v *visit) *gorm.DB {
			return v.own(db).Model(&Ticket{}).Select("status, count(*) AS n, max(priority) AS top").Group("status").Order("status")
		})},
		{name: "report/by-month", send: scan[record](forms{
			postgres: by("date_trunc('month', created_at)"), sqlite: by("strftime('%Y-%m', created_at)"), mysql: by("DATE_FORMAT(created_at, '%Y-%m')"),
		})},
		{name: "report/having", send: scan[record](forms{standard: `SELECT c.id, c.name, count(*) AS n FROM customers c JOIN tickets t ON t.customer_id = c.id {AND t}
			WHERE t.status = 'open' {AND c} GROUP BY c.id, c.name HAVING count(*) > 1 ORDER BY n DESC, c.id LIMIT 20`})},
		{name: "report/group-by-key", send: scan[record](forms{
			standard: `SELECT t.id, t.title, {t.cost} AS cost, count(m.id) AS n FROM tickets t LEFT JOIN comments m ON m.ticket_id = t.id {AND m} WHERE t.board_id = $board {AND t} GROUP BY t.id ORDER BY t.id`,
		})},
		{name: "report/cte", send: scan[record](forms{standard: `WITH spent AS (
				SELECT ticket_id, sum(minutes) AS minutes FROM events e WHERE happened_at >= $month AND happened_at < $next {AND e} GROUP BY ticket_id
			), by_board AS (
				SELECT t.board_id, sum(s.minutes) AS minutes FROM spent s JOIN tickets t ON t.id = s.ticket_id {AND t} GROUP BY t.board_id
			) SELECT b.name, x.minutes FROM by_board x JOIN boards b ON b.id = x.board_id {AND b} ORDER BY x.minutes DESC, b.id LIMIT 20`})},
		{name: "report/top-of-each", send: scan[record](forms{standard: `SELECT * FROM (
				SELECT id, board_id, title, row_number() OVER (PARTITION BY board_id ORDER BY priority DESC, id) AS place FROM tickets t WHERE status = 'open' {AND t}
			) ranked WHERE place <= 2 ORDER BY board_id, place`})},
		{name: "report/running-total", send: scan[record](forms{standard: `SELECT id, sum(minutes) OVER (ORDER BY happened_at, id) AS total, minutes - lag(minutes) OVER (ORDER BY happened_at, id) AS step
			FROM events e WHERE happened_at >= $month AND happened_at < $week {AND e} ORDER BY happened_at, id`})},
		{name: "report/tree", send: scan[record](forms{standard: `WITH RECURSIVE tree AS (
				SELECT id, 0 AS depth FROM boards b WHERE id = $board {AND b} UNION ALL SELECT b.id, tree.depth + 1 FROM boards b JOIN tree ON b.parent_id = tree.id {WHERE b}
			) SELECT tree.depth, count(*) AS n FROM tree JOIN tickets t ON t.board_id = tree.id {AND t} GROUP BY tree.depth ORDER BY tree.depth`})},
		{name: "report/dashboard", send: scan[record](forms{standard: `SELECT (SELECT count(*) FROM tickets t WHERE status = 'escalated' {AND t}) AS escalated,
			(SELECT count(DISTINCT customer_id) FROM tickets t WHERE created_at >= $month AND created_at < $week {AND t}) AS customers, (SELECT count(*) FROM boards b {WHERE b}) AS boards`})},
		{name: "partition/month", send: find[record](func(db *gorm.DB, v *visit) *gorm.DB {
			return v.own(db).Model(&Event{}).Select("kind, sum(minutes) AS minutes").
				Where("happened_at >= ? AND happened_at < ?", v.month, v.month.AddDate(0, 1, 0)).Group("kind").Order("kind")
		})},
		{name: "partition/joined", send: scan[record](forms{standard: `SELECT e.id, e.minutes, {e.cost} AS cost, t.title FROM events e JOIN tickets t ON t.id = e.ticket_id {AND t}
			WHERE e.happened_at >= $month AND e.happened_at < $week AND e.kind = 'kind3' {AND e} ORDER BY e.id`})},
	}
}

func pageStatements() []statement {
	return []statement{
		{name: "page/by-key", send: find[Ticket](func(db *gorm.DB, v *visit) *gorm.DB { return v.tickets(db).Where("id = ?", v.ticket).Limit(1) })},
		{name: "page/by-keys", send: find[Ticket](func(db *gorm.DB, v *visit) *gorm.DB { return v.tickets(db).Where("id IN ?", v.keys[:100]).Order("id") })},
		{name: "page/keyset", send: find[Ticket](func(db *gorm.DB, v *visit) *gorm.DB {
			return v.tickets(db).Where("id > ?", v.ticket).Order("id").Limit(listLength)
		})},
		{name: "page/keyset-by-time", send: find[Ticket](func(db *gorm.DB, v *visit) *gorm.DB {
			if isMySQL(v.dialect) { // a comparison of rows gives no range there
				db = db.Where("created_at < ? OR created_at = ? AND id < ?", v.month, v.month, v.ticket)
			} else {
				db = db.Where("(created_at, id) < (?, ?)", v.month, v.ticket)
			}
			return v.tickets(db).Order("created_at DESC, id DESC").Limit(listLength)
		})},
		{name: "page/offset", send: find[Ticket](func(db *gorm.DB, v *visit) *gorm.DB {
			return v.tickets(db).Where("status = ?", "open").Order("created_at DESC").Offset(200).Limit(listLength)
		})},
		{name: "page/with-total", send: scan[record](forms{
			standard: `SELECT id, title, {t.contact} AS contact, count(*) OVER () AS total FROM tickets t WHERE board_id = $board {AND t} ORDER BY created_at DESC LIMIT 20`,
		})},
		{name: "page/preload", send: find[Ticket](func(db *gorm.DB, v *visit) *gorm.DB {
			return v.tickets(db).Where("board_id = ?", v.board).Order("created_at DESC").Limit(20).
				Preload("Customer", func(db *gorm.DB) *gorm.DB { return v.without(db, "credit") }).
				Preload("Comments", func(db *gorm.DB) *gorm.DB { return v.own(db).Order("id") })
		})},
		{name: "page/export", send: stream[Ticket](forms{standard: `SELECT {t.*} FROM tickets t WHERE created_at >= $month AND created_at < $next {AND t} ORDER BY created_at`})},
		{name: "page/export-computed", send: stream[record](forms{
			standard: `SELECT id, title, priority FROM tickets t WHERE priority * 10 + length(title) > 60 {AND t} ORDER BY id`,
		})},
	}
}

func joinStatements() []statement {
	const latest = `SELECT t.id, t.title, m.body FROM tickets t LEFT JOIN LATERAL (SELECT body FROM comments m WHERE m.ticket_id = t.id {AND m} ORDER BY created_at DESC LIMIT 1) m ON true
		WHERE t.board_id = $board {AND t} ORDER BY t.id`
	const latestWithoutLateral = `SELECT t.id, t.title, m.body FROM tickets t LEFT JOIN comments m ON m.id = (SELECT id FROM comments n WHERE n.ticket_id = t.id {AND n} ORDER BY created_at DESC LIMIT 1)
		WHERE t.board_id = $board {AND t} ORDER BY t.id`
	return []statement{
		{name: "join/association", send: find[Ticket](func(db *gorm.DB, v *visit) *gorm.DB {
			if customer := (clause.Table{Name: "Customer"}); v.byHand {
				on := db.Where("(?.owner_id = ? OR ?.team_id IN ?)", customer, v.user, customer, v.teams)
				if v.hides {
					on, db = on.Omit("credit"), db.Select(agentTicketColumns)
				}
				db = db.Joins("Customer", on).Where("tickets.owner_id = ? OR tickets.team_id IN ?", v.user, v.teams)
			} else {
				db = db.Joins("Customer")
			}
			return db.Where("tickets.board_id = ?", v.board).Order("tickets.created_at DESC").Limit(20)
		})},
		{name: "join/three", send: scan[record](forms{standard: `SELECT t.id, t.title, b.name AS board, c.name AS customer, {c.credit} AS credit FROM tickets t
			JOIN boards b ON b.id = t.board_id {AND b} LEFT JOIN customers c ON c.id = t.customer_id {AND c}
			WHERE t.status = 'escalated' {AND t} ORDER BY t.created_at DESC LIMIT 20`})},
		{name: "join/four", send: scan[record](forms{standard: `SELECT m.id, m.body, t.title, b.name AS board FROM customers c JOIN tickets t ON t.customer_id = c.id {AND t}
			JOIN boards b ON b.id = t.board_id {AND b} JOIN comments m ON m.ticket_id = t.id {AND m} WHERE c.name LIKE 'Klein 1%' {AND c} ORDER BY m.id`})},
		{name: "join/masked-column", send: scan[record](forms{standard: `SELECT c.name, t.id, t.title FROM customers c JOIN tickets t ON t.contact = c.email {AND open t} {AND t}
			WHERE c.name LIKE 'Klein 1%' {AND c} ORDER BY t.id`})},
		{name: "join/anti", send: scan[record](forms{standard: `SELECT t.id, t.title FROM tickets t LEFT JOIN comments m ON m.ticket_id = t.id {AND m}
			WHERE m.id IS NULL AND t.created_at >= $month AND t.created_at < $week {AND t} ORDER BY t.id`})},
		{name: "join/distinct", send: scan[record](forms{standard: `SELECT DISTINCT t.status, m.body FROM tickets t LEFT JOIN comments m ON m.ticket_id = t.id {AND m}
			WHERE t.board_id = $board {AND t} ORDER BY t.status, m.body`})},
		{name: "join/lateral", send: scan[record](forms{standard: latest, sqlite: latestWithoutLateral, mariadb: latestWithoutLateral})},
		{name: "subquery/count", send: scan[record](forms{standard: `SELECT b.id, b.name, (SELECT count(*) FROM tickets t WHERE t.board_id = b.id AND t.status = 'open' {AND t}) AS n
			FROM boards b WHERE b.team_id = $team {AND b} ORDER BY b.id`})},
		{name: "subquery/exists", send: scan[record](forms{standard: `SELECT c.id, c.name FROM customers c
			WHERE EXISTS (SELECT 1 FROM tickets t WHERE t.customer_id = c.id AND t.status = 'escalated' {AND t}) {AND c} ORDER BY c.id`})},
		{name: "subquery/not-exists", send: scan[Ticket](forms{standard: `SELECT {t.*} FROM tickets t
			WHERE t.board_id = $board AND NOT EXISTS (SELECT 1 FROM comments m WHERE m.ticket_id = t.id {AND m}) {AND t} ORDER BY t.id`})},
		{name: "subquery/in", send: find[Comment](func(db *gorm.DB, v *visit) *gorm.DB {
			return v.own(db).Where("ticket_id IN (?)", v.own(db).Model(&Ticket{}).Select("id").Where("board_id = ?", v.board)).Order("id")
		})},
		{name: "subquery/union", send: scan[record](forms{standard: `SELECT 'ticket' AS kind, id, title AS label FROM tickets t WHERE id = $ticket {AND t}
			UNION ALL SELECT 'comment', id, body FROM comments m WHERE ticket_id = $ticket {AND m}
			UNION ALL SELECT 'event', id, kind FROM events e WHERE ticket_id = $ticket {AND e} ORDER BY 1, 2`})},
	}
}
