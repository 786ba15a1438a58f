package sheets_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

// Node is a tree with unique values, and a hook that does not always name the field.
type Node struct {
	ID        int64 `gorm:"primaryKey;autoIncrement:false"`
	OwnerID   int64 `owninguser:"true"`
	ParentID  *int64
	Parent    *Node
	Name      string `gorm:"uniqueIndex;size:10;not null"`
	Seat      *int   `gorm:"uniqueIndex;check:seat < 50"`
	Weight    int
	Note      string
	Sealed    bool
	CreatedAt time.Time
	CreatedBy int64 `createdby:"true"`
}

func (n *Node) BeforeSave(*gorm.DB) error {
	switch {
	case n.Name == "":
		return errors.New("a name is needed")
	case n.Weight > 100:
		return errors.New("too heavy")
	case strings.Contains(n.Note, "!"):
		return errors.New("do not shout")
	}
	n.Note = strings.ToLower(n.Note)
	return nil
}

// withNodes lets a row be put only under one that the caller may update, and hides the names of sealed rows.
func withNodes(t *testing.T, run func(w *world, nodes *gorm.DB)) {
	policy := parsePolicy(t, `
roles:
  member:
    permissions: [TABLE_Node_READ_USER, TABLE_Node_CREATE_USER, TABLE_Node_UPDATE_USER, TABLE_Node_EXPORT, TABLE_Node_IMPORT]
    rules:
      - {deny: [read], entity: Node, fields: [Name], where: {sealed: true}}
entities:
  Node:
    check: {$or: [{parent_id: null}, {Parent: {$can: update}}]}
`)
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, policy, &Item{}, &Node{})
		run(w, w.db.WithContext(member()).Model(&Node{}).Session(&gorm.Session{}))
	})
}

func (w *world) parents() map[int64]int64 {
	parents := map[int64]int64{}
	for _, n := range stored[Node](w) {
		if parents[n.ID] = 0; n.ParentID != nil {
			parents[n.ID] = *n.ParentID
		}
	}
	return parents
}

func TestATreeImportsInAnyOrder(t *testing.T) {
	const count = 560
	withNodes(t, func(w *world, nodes *gorm.DB) {
		w.accept(nodes, "ID,Name\n1000,stored\n", none)
		r := rand.New(rand.NewPCG(1, 2))
		want, lines := map[int64]int64{1: 0, 1000: 1}, []string{}
		for id := int64(2); id <= count; id++ {
			want[id] = 1 + r.Int64N(id-1)
			lines = append(lines, fmt.Sprintf("%d,%d,n%d\n", id, want[id], id))
		}
		r.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		file := "ID,ParentID,Name\n1000,1,stored\n" + strings.Join(lines, "")

		var total, inserts int
		var progress []int
		require.NoError(w, w.db.Callback().Create().After("gorm:create").Register("count", func(*gorm.DB) { inserts++ }))
		options := sheets.Options{Total: func(rows int) { total = rows }, Progress: func(rows int) { progress = append(progress, rows) }}
		require.Equal(w, [3]int{count, 1, 0}, w.accept(nodes, file+"1,,root\n", options))
		require.Equal(w, want, w.parents())
		require.LessOrEqual(w, inserts, count, "no row is tried twice")
		require.Equal(w, []int{count + 1, 500, count + 1}, append([]int{total}, progress...))
	})
}

func TestRowsFollowARelationThatOnlyThePolicyKnows(t *testing.T) {
	type Employee struct {
		ID      int64 `gorm:"primaryKey;autoIncrement:false"`
		OwnerID int64 `owninguser:"true"`
		Boss    *int64
	}
	policy := parsePolicy(t, `
roles:
  member:
    permissions: [TABLE_Employee_READ_USER, TABLE_Employee_CREATE_USER, TABLE_Employee_IMPORT]
entities:
  Employee:
    relations:
      Above: {entity: Employee, keys: {boss: id}}
      Below: {entity: Employee, keys: {id: boss}}
    check: {$or: [{boss: null}, {Above: {$can: read}}]}
`)
	file := "ID,Boss\n"
	for _, i := range rand.New(rand.NewPCG(5, 6)).Perm(40) {
		file += fmt.Sprintf("%d,%d\n", i+2, i+1)
	}
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, policy, &Employee{})
		w.accept(w.db.WithContext(member()).Model(&Employee{}), file+"1,\n", none)
		require.Len(t, stored[Employee](w), 41)
	})
}

func TestReferencesMayFormCycles(t *testing.T) {
	withNodes(t, func(w *world, nodes *gorm.DB) {
		require.Equal(w, [3]int{5, 0, 0}, w.accept(nodes, "ID,ParentID,Name\n5,1,e\n1,2,a\n2,3,b\n3,1,c\n4,4,d\n", none))
		require.Equal(w, map[int64]int64{1: 2, 2: 3, 3: 1, 4: 4, 5: 1}, w.parents())
	})
}

func TestARowMovesUnderTheNewRowThatTakesItsName(t *testing.T) {
	withNodes(t, func(w *world, nodes *gorm.DB) {
		w.accept(nodes, "ID,Name\n1,top\n", none)
		require.Equal(w, [3]int{1, 1, 0}, w.accept(nodes, "ID,ParentID,Name\n1,2,below\n2,,top\n", none))
		require.Equal(w, map[int64]int64{1: 2, 2: 0}, w.parents())
		require.Equal(w, "below", stored[Node](w)[0].Name)
	})
}

func TestOnlyTheBadParentIsReported(t *testing.T) {
	withNodes(t, func(w *world, nodes *gorm.DB) {
		w.reject(nodes, "ID,ParentID,Name,Weight\n3,2,c,x\n2,1,b,1\n1,,,1\n", none, `D2 (Weight): "x" is not`, "row 4: a name is needed (see C4, Name)")
		require.Empty(w, stored[Node](w))
	})
}

func TestUniqueValuesMoveAndSwap(t *testing.T) {
	const count = 12
	withNodes(t, func(w *world, nodes *gorm.DB) {
		r := rand.New(rand.NewPCG(3, 4))
		for round := range 6 {
			names, seats, file := r.Perm(count+2), r.Perm(count+2), "ID,Name,Seat\n"
			rows := count - 5 + round // so that a new row takes values over too
			for _, i := range r.Perm(rows) {
				file += fmt.Sprintf("%d,n%d,%d\n", i+1, names[i], seats[i])
			}
			w.accept(nodes, file, none)
			require.Len(w, stored[Node](w), rows)
			for i, n := range stored[Node](w) {
				require.Equal(w, []any{fmt.Sprint("n", names[i]), &seats[i]}, []any{n.Name, n.Seat})
			}
		}
		before := stored[Node](w)
		w.reject(nodes, fmt.Sprintf("ID,Name\n1,%s\n2,%s\n3,%s\n", before[1].Name, before[0].Name, before[3].Name), none, "B4 (Name): another row has the same value")
		require.Equal(w, before, stored[Node](w))
	})
}

func TestAHooksFindingHasItsCell(t *testing.T) {
	withNodes(t, func(w *world, nodes *gorm.DB) {
		w.accept(nodes, "ID,Name\n1,a\n", none)
		report := w.reject(nodes, "ID,Name,Seat,Weight,Note\n1,a,x,101,Hey!\n2,b,x,101,\n3,c,,101,Hey!\n4,,x,1,\n", none,
			`C2 (Seat): "x" is not`, "row 2: too heavy (see D2, Weight)", "row 2: do not shout (see E2, Note)",
			`C3 (Seat): "x" is not`, "row 3: too heavy (see D3, Weight)",
			"row 4: too heavy (see D4, Weight)", "row 4: do not shout (see E4, Note)",
			"row 5: a name is needed (see B5, Name)", `C5 (Seat): "x" is not`)
		require.Equal(w, []string{"D", "Weight"}, []string{report.Problems[1].Column, report.Problems[1].Field})
	})
}

func TestTheCreationOfAStoredRowIsNotRewritten(t *testing.T) {
	withNodes(t, func(w *world, nodes *gorm.DB) {
		w.accept(nodes, "ID,Name\n1,a\n", none)
		before := stored[Node](w)
		for _, as := range []*gorm.DB{nodes, nodes.WithContext(gormown.AsSystem(w.Context(), "test"))} {
			require.Equal(w, [3]int{0, 0, 1}, w.accept(as, "ID,CreatedAt\n1,2001-02-03\n", none))
			w.reject(as, "ID,CreatedBy\n1,2\n", none, "B2 (CreatedBy): you may not set this field")
		}
		require.Equal(w, before, stored[Node](w))
	})
}

func TestMatchByFindsNoRowByAHiddenValue(t *testing.T) {
	withNodes(t, func(w *world, nodes *gorm.DB) {
		require.NoError(w, w.raw.Create([]Node{{ID: 1, OwnerID: alice, Name: "masked", Sealed: true}, {ID: 2, OwnerID: bob, Name: "hidden"}}).Error)
		before, byName := stored[Node](w), sheets.Options{MatchBy: "Name"}
		for _, name := range []string{"masked", "hidden"} {
			w.reject(nodes, "Name,Weight\n"+name+",5\n", byName, "A2 (Name): another row has the same value")
		}
		require.Equal(w, before, stored[Node](w))
	})
}
