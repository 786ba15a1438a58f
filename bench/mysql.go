package main

import (
	"context"
	"database/sql"
	"fmt"
	"net"

	"github.com/go-sql-driver/mysql"

	"github.com/gormown/gormown/internal/testdb"
)

// openMySQL starts a throwaway MySQL or MariaDB. The DSN is the usual one, so the driver prepares each statement that has arguments.
func (d *database) openMySQL(ctx context.Context, _ string, _ options) error {
	d.title = map[string]string{mysqlDialect: "MySQL", mariadbDialect: "MariaDB"}[d.dialect]
	dsn, stop, err := testdb.StartMySQL(d.dialect == mariadbDialect)
	if err != nil {
		return err
	}
	d.closers = append(d.closers, stop)
	config, err := mysql.ParseDSN(dsn)
	if err != nil {
		return err
	}
	config.DialFunc = countingDial(new(net.Dialer).DialContext, &d.trips)
	connector, err := mysql.NewConnector(config)
	if err != nil {
		return err
	}
	// All sides share a pool, so that none gains by the core that its server thread runs on.
	d.admin = d.adopt(sql.OpenDB(connector))
	d.connect = func(role) *sql.DB { return d.admin }
	if err := d.exec(ctx, "SET GLOBAL innodb_buffer_pool_size = 1073741824"); err != nil {
		return err
	}
	return d.admin.QueryRowContext(ctx, "SELECT CONCAT(VERSION(), ' (data in memory, no flush at commit, parseTime=true)')").Scan(&d.version)
}

func isMySQL(dialect string) bool { return dialect == mysqlDialect || dialect == mariadbDialect }

// mysqlSeries is a table n of the numbers i from 0 to below a count of at most 100 million, without a recursion, which both servers limit.
const mysqlSeries = "(SELECT i FROM (SELECT a.i * 10000 + b.i AS i FROM numbers a JOIN numbers b WHERE a.i * 10000 < %[1]d) AS wide WHERE i < %[1]d) AS n"

// mysqlNumbers makes the table of 0 to 9,999 that mysqlSeries reads.
func mysqlNumbers() []string {
	digits := "(SELECT 0 AS d"
	for d := 1; d <= 9; d++ {
		digits += fmt.Sprint(" UNION ALL SELECT ", d)
	}
	return []string{
		"DROP TABLE IF EXISTS numbers", "CREATE TABLE numbers (i bigint PRIMARY KEY)",
		fmt.Sprintf("INSERT INTO numbers SELECT a.d + 10 * b.d + 100 * c.d + 1000 * e.d FROM %[1]s) a, %[1]s) b, %[1]s) c, %[1]s) e", digits),
	}
}
