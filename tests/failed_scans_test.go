package tests

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"
)

// echoSerializer stores text as it is, and fails on "bad", or on any text while its
// context says so, with the text in its error.
type echoSerializer struct{}

type failEcho struct{}

func (echoSerializer) Scan(ctx context.Context, field *schema.Field, row reflect.Value, value any) error {
	if value == nil {
		return nil
	}
	text := fmt.Sprintf("%s", value)
	if text == "bad" || ctx.Value(failEcho{}) != nil {
		return fmt.Errorf("cannot read %q", text)
	}
	field.ReflectValueOf(ctx, row).SetString(text)
	return nil
}

func (echoSerializer) Value(_ context.Context, _ *schema.Field, _ reflect.Value, value any) (any, error) {
	return value, nil
}

func init() { schema.RegisterSerializer("echo", echoSerializer{}) }

type Payslip struct {
	ID       int
	OwnerID  int `owninguser:"true"`
	Name     string
	Salary   int
	Bonuses  []string `gorm:"serializer:json"`
	Remark   string   `gorm:"serializer:echo"`
	ParentID *int
	Parent   *Payslip
}

// OpenSlip is exempt.
type OpenSlip struct {
	ID     int
	Name   string
	Remark string `gorm:"serializer:echo"`
}

func eachPayslip(t *testing.T, test func(t *testing.T, w *world, theirs, mine *gorm.DB)) {
	cfg := governing(&Payslip{})
	cfg.Exempt = []string{"open_slips"}
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(&Payslip{ID: 1, OwnerID: 1, Name: "secret name", Salary: 987654, Bonuses: []string{"secret bonus"}, Remark: "secret remark"},
			&Payslip{ID: 2, OwnerID: 2, Name: "mine", Salary: 1, ParentID: new(2)}, &OpenSlip{ID: 1, Name: "open"})
		test(t, w, w.as(user(1).crud("Payslip", "USER")), w.as(user(2).crud("Payslip", "USER")))
	}, &OpenSlip{})
}

func TestAFailedScanHoldsNoValueOfAnotherCaller(t *testing.T) {
	const broken = "name AS id, name, salary, bonuses, remark"
	type scanned struct { // no callback ever sees this type
		ID     int
		Name   string
		Salary int
	}
	type found struct {
		ID     int
		Remark string `gorm:"serializer:echo"`
	}
	returning := clause.Returning{Columns: []clause.Column{{Name: broken, Raw: true}}}
	into := func(dest any, call func(*gorm.DB, any) *gorm.DB) func(*gorm.DB) (any, error) {
		return func(db *gorm.DB) (any, error) {
			fresh := reflect.New(reflect.TypeOf(dest)).Interface()
			return fresh, call(db, fresh).Error
		}
	}
	find := func(db *gorm.DB, dest any) *gorm.DB { return db.Model(&Payslip{}).Select(broken).Find(dest) }
	scan := func(db *gorm.DB, dest any) *gorm.DB { return db.Model(&Payslip{}).Select(broken).Scan(dest) }
	calls := map[string]func(*gorm.DB) (any, error){
		"Find":                into([]Payslip{}, find),
		"Find pointers":       into([]*Payslip{}, find),
		"Find an array":       into([2]Payslip{}, find),
		"Find another struct": into([]found{}, find),
		"Find maps":           into([]map[string]any{}, find),
		"Scan":                into([]Payslip{}, scan),
		"Scan another struct": into(scanned{}, scan),
		"Scan other structs":  into([]scanned{}, scan),
		"First":               into(Payslip{}, func(db *gorm.DB, dest any) *gorm.DB { return db.Select(broken).First(dest) }),
		"Take":                into(Payslip{}, func(db *gorm.DB, dest any) *gorm.DB { return db.Select(broken).Take(dest) }),
		"Pluck":               into([]int{}, func(db *gorm.DB, dest any) *gorm.DB { return db.Model(&Payslip{}).Pluck("name", dest) }),
		"Joins": into([]Payslip{}, func(db *gorm.DB, dest any) *gorm.DB {
			return db.Select("payslips.name AS id").Joins("Parent").Find(dest)
		}),
		"an exempt table": into([]OpenSlip{}, func(db *gorm.DB, dest any) *gorm.DB { return db.Select("name AS id, name, remark").Find(dest) }),
		"RETURNING of an update": into([]Payslip{}, func(db *gorm.DB, dest any) *gorm.DB {
			return db.Model(dest).Clauses(returning).Where("id = 2").Update("salary", 2)
		}),
		"RETURNING of a delete": into([]Payslip{}, func(db *gorm.DB, dest any) *gorm.DB { return db.Clauses(returning).Where("id = 2").Delete(dest) }),
		"RETURNING of a create": func(db *gorm.DB) (any, error) {
			row := &Payslip{ID: 9, Name: "new"}
			return row, db.Clauses(returning).Create(row).Error
		},
		"FindInBatches": into([]Payslip{}, func(db *gorm.DB, dest any) *gorm.DB {
			return db.Select(broken).FindInBatches(dest, 1, func(*gorm.DB, int) error { return nil })
		}),
		"Preload": into([]Payslip{}, func(db *gorm.DB, dest any) *gorm.DB {
			return db.Preload("Parent", func(db *gorm.DB) *gorm.DB { return db.Select(broken) }).Find(dest)
		}),
		"generics": func(db *gorm.DB) (any, error) { return gorm.G[Payslip](db).Select(broken).Find(db.Statement.Context) },
		"a serializer that prints its input": into([]Payslip{}, func(db *gorm.DB, dest any) *gorm.DB {
			return find(db.WithContext(context.WithValue(db.Statement.Context, failEcho{}, true)), dest)
		}),
		"ScanRows after the context has ended": func(db *gorm.DB) (any, error) {
			ctx, cancel := context.WithCancel(db.Statement.Context)
			defer cancel()
			rows, err := db.WithContext(ctx).Model(&Payslip{}).Rows()
			if err != nil {
				return nil, nil
			}
			defer rows.Close()
			rows.Next()
			for cancel(); rows.Err() == nil; {
				runtime.Gosched()
			}
			var row Payslip
			return &row, db.ScanRows(rows, &row)
		},
		"ScanRows before Next": func(db *gorm.DB) (any, error) {
			rows, err := db.Model(&Payslip{}).Rows()
			if err != nil {
				return nil, nil
			}
			defer rows.Close()
			var row scanned
			return &row, errors.Join(db.ScanRows(rows, &row), rows.Err())
		},
	}
	eachPayslip(t, func(t *testing.T, w *world, theirs, mine *gorm.DB) {
		for name, call := range calls {
			if strings.HasPrefix(name, "RETURNING") && !w.returns(name[strings.LastIndex(name, " ")+1:]) {
				continue
			}
			t.Run(name, func(t *testing.T) {
				for range 3 { // a pool may drop what it is given
					require.NoError(t, theirs.Find(&[]Payslip{}).Error)
					require.NoError(t, theirs.Model(&Payslip{}).Find(&[]found{}).Error)
					require.NoError(t, theirs.Table("payslips").Select("remark").Find(&[]OpenSlip{}).Error)
					require.NoError(t, theirs.Model(&Payslip{}).Select("name, salary").Scan(&[]scanned{}).Error)
					dest, err := call(mine)
					require.Error(t, err)
					text, jsonErr := json.Marshal(dest)
					require.NoError(t, jsonErr)
					require.NotRegexp(t, "secret|987654", string(text)+err.Error())
				}
			})
		}
	})
}

func TestAFailedCallLeavesItsDestinationAsItWas(t *testing.T) {
	type Pay struct{ Salary int }
	type embedding struct {
		*Pay
		Remark string `gorm:"serializer:echo"`
	}
	eachPayslip(t, func(t *testing.T, w *world, _, mine *gorm.DB) {
		w.seed(&Payslip{ID: 3, OwnerID: 2, Name: "last", Salary: 3, Remark: "bad"})
		slips := mine.Model(&Payslip{}).Order("id").Session(&gorm.Session{})

		var none []Payslip
		require.Error(t, slips.Find(&none).Error, "the second row fails")
		require.Nil(t, none)

		room := []Payslip{{Name: "kept"}, {}}
		list := room[:1]
		require.Error(t, slips.Find(&list).Error)
		require.Equal(t, []Payslip{{Name: "kept"}}, list)
		require.Zero(t, room[1])

		one := embedding{Pay: &Pay{7}, Remark: "kept"}
		require.Error(t, slips.Where("id = 3").Take(&one).Error)
		require.Equal(t, embedding{Pay: &Pay{7}, Remark: "kept"}, one)

		row, rows := map[string]any{"kept": 1}, []map[string]any{{"kept": 1}}
		require.Error(t, slips.Select("salary, name AS id").Take(&row).Error)
		require.Error(t, slips.Select("salary, name AS id").Find(&rows).Error)
		require.Equal(t, map[string]any{"kept": 1}, row)
		require.Equal(t, []map[string]any{{"kept": 1}}, rows)

		if !w.returns("delete") {
			return
		}
		pointers := []*Payslip{{ID: 2}, {ID: 3}}
		w.unchanged(func() {
			require.Error(t, mine.Clauses(clause.Returning{Columns: []clause.Column{{Name: "name"}, {Name: "remark"}}}).Delete(&pointers).Error)
		})
		require.Equal(t, []*Payslip{{ID: 2}, {ID: 3}}, pointers)
	})
}
