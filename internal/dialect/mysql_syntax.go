package dialect

import "github.com/gormown/gormown/internal/sqllex"

// The words that name no column without quotes. A test compares them with the servers.
const (
	reservedInBoth = `accessible add all alter analyze and as asc asensitive before between bigint binary blob both by call cascade case change char
		character check collate column condition constraint continue convert create cross current_date current_time current_timestamp
		current_user cursor databases day_hour day_microsecond day_minute day_second dec decimal declare default delayed delete desc
		describe deterministic distinct distinctrow div double drop dual each else elseif enclosed escaped except exists exit explain
		false fetch float float4 float8 for force foreign from fulltext grant group having high_priority hour_microsecond hour_minute
		hour_second if ignore in index infile inner inout insensitive insert int int1 int2 int3 int4 int8 integer intersect interval into
		is iterate join key keys kill leading leave left like limit linear lines load localtime localtimestamp lock long longblob longtext
		loop low_priority match maxvalue mediumblob mediumint mediumtext middleint minute_microsecond minute_second mod modifies natural
		no_write_to_binlog not null numeric on optimize optionally or order out outer outfile over partition precision primary procedure
		purge range read read_write reads real recursive references regexp release rename repeat replace require resignal restrict return
		revoke right rlike row_number rows schemas second_microsecond select sensitive separator set show signal smallint spatial specific
		sql sql_big_result sql_calc_found_rows sql_small_result sqlexception sqlstate sqlwarning ssl starting straight_join table
		terminated then tinyblob tinyint tinytext to trailing trigger true undo union unique unlock unsigned update usage use using
		utc_date utc_time utc_timestamp values varbinary varchar varcharacter varying when where while with write xor year_month zerofill `
	reservedInMySQL = `cube cume_dist database dense_rank empty first_value function generated get grouping groups io_after_gtids io_before_gtids
		json_table lag last_value lateral lead manual nth_value ntile of optimizer_costs option parallel percent_rank qualify rank row
		schema stored system tablesample virtual window`
	reservedInMariaDB = `current_role delete_domain_id do_domain_ids ignore_domain_ids master_demote_to_replica master_demote_to_slave
		master_ssl_verify_server_cert offset page_checksum parse_vcol_expr portion ref_system_id returning stats_auto_recalc
		stats_persistent stats_sample_pages`
)

// mysqlSyntax describes MySQL or MariaDB under the settings that change how it reads SQL.
func mysqlSyntax(maria, ansiQuotes, noBackslashEscapes, foldsTableNames bool) *sqllex.Syntax {
	quotes, reserved := "`", sqllex.NewWords(reservedInBoth+reservedInMySQL)
	if ansiQuotes {
		quotes += `"`
	}
	if maria {
		reserved = sqllex.NewWords(reservedInBoth + reservedInMariaDB)
	}
	return &sqllex.Syntax{
		Lexical: sqllex.Lexical{
			NameQuotes:           quotes,
			FoldsQuotedNames:     true,
			TablesKeepCase:       !foldsTableNames,
			LooseNames:           true,
			BackslashEscapes:     !noBackslashEscapes,
			DoubleQuotedStrings:  !ansiQuotes,
			QuestionPlaceholders: true,
			Variables:            true,
			LogicalSymbols:       true,
			HashComments:         true,
			ActiveComments:       true,
		},
		Grammar: sqllex.Grammar{
			Reserved:      reserved,
			NotAliases:    reserved,
			Lateral:       !maria,
			ColumnAliases: true,
			TableQuery:    true,
			OffsetFetch:   maria,
			LockingClause: true,
			ShareMode:     true,
			Extract:       true,
			SelectModifiers: sqllex.NewWords(`distinctrow high_priority straight_join sql_small_result sql_big_result
				sql_buffer_result sql_cache sql_no_cache sql_calc_found_rows`),
			IndexHints:   true,
			JSONTable:    true,
			Dual:         true,
			JoinedWrites: true,
			Settings: sqllex.NewWords(`innodb_lock_wait_timeout lock_wait_timeout max_execution_time max_statement_time
				transaction_isolation tx_isolation transaction_read_only tx_read_only group_concat_max_len sort_buffer_size
				cte_max_recursion_depth join_buffer_size tmp_table_size max_heap_table_size wait_timeout net_read_timeout net_write_timeout`),
		},
		Scoping: sqllex.Scoping{
			LabelsFallOutward:    true,
			OutputsInAnyClause:   true,
			HavingFallsOutward:   true,
			RecursiveSeesNoLater: !maria,
			MisplacesWith:        true,
		},
	}
}
