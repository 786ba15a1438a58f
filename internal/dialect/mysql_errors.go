package dialect

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// mysqlFailure is a *MySQLError of go-sql-driver/mysql.
type mysqlFailure struct {
	errorFields
	err    error
	number uint64
	class  string // the first two characters of the SQLSTATE
}

func (mysql) Failure(err error) (Failure, bool) {
	return findFailure(err, func(err error) (Failure, bool) {
		fields := fieldsOf(err)
		if !fields.field("Number").CanUint() || fields.value.Type().Name() != "MySQLError" {
			return nil, false
		}
		f := mysqlFailure{errorFields: fields, err: err, number: fields.field("Number").Uint()}
		if state := fields.field("SQLState"); state.IsValid() && state.Type() == reflect.TypeFor[[5]byte]() {
			code := state.Interface().([5]byte)
			f.class = string(code[:2])
		}
		return f, true
	})
}

// The numbers of errors, by what they tell.
var (
	// These tell of the transaction or the server: a lock, a timeout, a deadlock, an interruption. Some have rolled back the
	// whole transaction, save points included, so that a statement that ran again would commit by itself.
	mysqlUnrelated = []uint64{1020, 1053, 1180, 1205, 1206, 1213, 1290, 1317, 1637, 1792, 1927, 1969, 3024, 3058, 3101, 3572}
	// These come before any row is read: of syntax, privileges, and unknown or ambiguous names.
	mysqlMisspelled = []uint64{1044, 1049, 1052, 1054, 1055, 1064, 1066, 1093, 1109, 1136, 1142, 1143, 1146, 1222, 1241, 1305, 1356, 1582}
	// These are failed conversions, which quote the value. So do many of the SQLSTATE class 22.
	mysqlConversions = []uint64{1292, 1300, 1366, 1367, 1411, 1525, 1916, 1917, 1918, 1977, 3854, 3988}
	// These name a column or nothing, and quote no value.
	mysqlValueless = []uint64{1242, 1264, 1265, 1365, 1406, 3140}
	// These quote a key: of the row being written or, in a cascade, of its parent.
	mysqlDuplicates = []uint64{1062, 1586, 1761, 1762}
)

var mysqlRules = map[uint64]Rule{
	1062: Unique, 1586: Unique, 1761: Unique, 1762: Unique, 1048: NotNull, 1364: NotNull,
	1216: ForeignKey, 1217: ForeignKey, 1451: ForeignKey, 1452: ForeignKey,
	3819: Check, 4025: Check, 1644: Check, // the last is a trigger's SIGNAL
	1406: TooLong, 1264: OutOfRange, 1690: OutOfRange, 1265: WrongType, 1292: WrongType, 1366: WrongType, 3140: WrongType,
}

const mysqlSignal = 1644

func (f mysqlFailure) is(numbers []uint64) bool { return slices.Contains(numbers, f.number) }

// ownKeys matches the keys of the server's temporary tables. A GROUP BY with RAND() can violate one, and the message quotes the group.
var ownKeys = regexp.MustCompile(`' for key '(?:[^']*\.)?<?(?:group_key|distinct_key|auto_distinct_key|auto_key\d*|key\d+)>?'$`)

func (f mysqlFailure) FromRow(computes bool) bool {
	switch rule := mysqlRules[f.number]; {
	case f.is(mysqlUnrelated), f.is(mysqlMisspelled), slices.Contains([]string{"08", "25", "40", "70", "XA"}, f.class):
		return false
	case rule == Unique && ownKeys.MatchString(f.text("Message")):
		return true
	case rule == Unique, rule == NotNull, rule == ForeignKey, rule == Check && f.number != mysqlSignal: // a constraint on the row being written
		return false
	}
	return computes || f.class == "22" || f.is(mysqlConversions)
}

// quotingMessages match the messages that still say something without their value. The value can hold any text, so
// what follows it must reach the end of the message.
var quotingMessages = []*regexp.Regexp{
	regexp.MustCompile(`(?s)^(Duplicate entry ').*(' for key '[^']*')$`),
	regexp.MustCompile(`(?s)^(Incorrect \w+ value: ').*(' for column \S+ at row \d+)$`),
	regexp.MustCompile(`(?s)^((?:Truncated i|I)ncorrect \w+ value: ').*(')$`),
}

// Withhold keeps the driver's error, so that the application can still read its number, and GORM can translate it.
func (f mysqlFailure) Withhold() error {
	if f.is(mysqlValueless) {
		return f.err
	}
	for _, form := range quotingMessages {
		if match := form.FindStringSubmatch(f.text("Message")); match != nil {
			f.set("Message", match[1]+"(withheld by gormown)"+match[2])
			return f.err
		}
	}
	f.set("Message", withheld)
	return f.err
}

func (f mysqlFailure) IsKeyViolation() bool {
	return f.number == 1062 || f.number == 1586 || mysqlRules[f.number] == ForeignKey
}

// DropDetail takes the value out of a message, as MySQL has no separate detail. Even a write
// that computes nothing can fail on a stored value: one that it compares with a number, or copies to another column.
func (f mysqlFailure) DropDetail() {
	if f.is(mysqlDuplicates) || f.number != mysqlSignal && f.FromRow(false) {
		_ = f.Withhold() // it changes the error in place
	}
}

func (f mysqlFailure) IsAboutSchema() bool { return f.class == "42" || f.is(mysqlMisspelled) }

var (
	// MySQL names a key as 'users.email', and MariaDB as 'email'.
	duplicateKey = regexp.MustCompile(`' for key '(?:([^'.]*)\.)?([^']*)'$`)
	foreignKey   = regexp.MustCompile("`([^`]*)`, CONSTRAINT `([^`]*)` FOREIGN KEY \\(`([^)]*)`\\)")
	checkName    = regexp.MustCompile("^(?:Check constraint '|CONSTRAINT `)([^'`]*)")
	// The forms are: Column 'c' ..., Field 'c' ..., ... column 'c' at row 1, ... column `d`.`t`.`c` at row 1, and ... column 't.c'.
	columnName = regexp.MustCompile("^(?:Column|Field) '([^']*)'|column \\S*?[.'`]([^.'`]+)['`](?: at row \\d+|\\.)$")
)

func (d mysql) Violation(err error) (Violation, bool) {
	failure, ok := d.Failure(err)
	if !ok {
		return Violation{}, false
	}
	f := failure.(mysqlFailure)
	v, message := Violation{Rule: mysqlRules[f.number]}, f.text("Message")
	switch v.Rule {
	case NoRule:
		if f.class == "22" {
			v.Rule = WrongType
		}
	case Unique:
		if match := duplicateKey.FindStringSubmatch(message); match != nil {
			v.Table, v.Constraint = match[1], match[2]
		}
	case ForeignKey:
		if match := foreignKey.FindStringSubmatch(strings.ReplaceAll(message, `"`, "`")); match != nil { // ANSI_QUOTES shows here
			v.Table, v.Constraint, v.Columns = match[1], match[2], strings.Split(match[3], "`, `")
		}
	case Check:
		if match := checkName.FindStringSubmatch(message); match != nil && f.number != mysqlSignal {
			v.Constraint = match[1]
		}
	default:
		if match := columnName.FindStringSubmatch(message); match != nil {
			v.Columns = []string{match[1] + match[2]}
		}
	}
	return v, true
}
