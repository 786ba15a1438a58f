package dialect

import "github.com/gormown/gormown/internal/sqllex"

func mysqlSyntax(maria, ansiQuotes, noBackslashEscapes, foldsTableNames bool) *sqllex.Syntax {
	return &sqllex.Syntax{
		Lexical: sqllex.Lexical{NameQuotes: "`", FoldsQuotedNames: true, QuestionPlaceholders: true},
		Grammar: sqllex.Grammar{Reserved: sqliteSyntax.Reserved},
	}
}
