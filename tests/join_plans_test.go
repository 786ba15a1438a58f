package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

func TestARightJoinKeepsItsIndexes(t *testing.T) {
	eachInquiry(t, func(t *testing.T, w *world, clerk caller) {
		const join = " FROM inquiries i RIGHT JOIN senders s ON i.sender_id = s.id "
		if w.dialect != "sqlite" { // which reads the left table first, whatever the filter
			requirePlan(t, w, clerk, "SELECT i.id"+join+"WHERE s.id = 5", "by_sender", 20, 21)
		}
		plan := dryPlan(t, w, clerk, "SELECT i.id"+join+"WHERE s.id = 5")
		require.NotRegexp(t, "MATERIALIZE|CO-ROUTINE|DERIVED", plan)
		for query, want := range map[string][]int{
			"SELECT i.id" + join + "WHERE s.id IN (5, 6)":                                                        {20, 21},
			"SELECT s.id" + join + "AND i.id = 22 WHERE s.id IN (5, 6) AND i.id IS NULL":                         {5},
			"SELECT count(*)" + join + "AND i.id = 0":                                                            {inquiryCount / 8},
			"SELECT s.id" + join + "JOIN senders u ON u.id = s.id + 2 WHERE s.id IN (5, 6)":                      {5, 5},
			"SELECT i.id FROM senders s RIGHT JOIN inquiries i ON i.contact = s.email WHERE i.sender_id = 6":     {24, 25},
			"SELECT s.id" + join + "RIGHT JOIN senders u ON u.id = s.id + 1 WHERE u.id = 7 AND s.id IS NOT NULL": {},
		} {
			var ids []int
			require.NoError(t, w.as(clerk).Raw(query).Scan(&ids).Error, query)
			require.ElementsMatch(t, want, ids, query)
		}
	})
}

// A Placard has an owner, whom its reactions follow.
type Placard struct {
	ID      int
	OwnerID int `gorm:"index" owninguser:"true"`
}

// A Reaction belongs to a Placard.
type Reaction struct {
	ID        int
	PlacardID int `gorm:"index"`
	Placard   *Placard
}

func TestAJoinedParentIsPlannedOnce(t *testing.T) {
	cfg := governing(&Placard{}, &Reaction{})
	cfg.Policy.Entities = []gormown.EntityPolicy{{Name: "Reaction", Parent: "Placard"}}
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(&[]Placard{{1, 1}, {2, 2}, {3, 1}}, &[]Reaction{{ID: 1, PlacardID: 1}, {ID: 2, PlacardID: 2}, {ID: 3, PlacardID: 3}})
		me := user(1).crud("Placard", "USER")
		for _, c := range []struct {
			from string
			once bool
			want []int
		}{
			{"reactions r JOIN placards b ON b.id = r.placard_id", true, []int{11, 33}},
			{"reactions r LEFT OUTER JOIN placards b ON r.placard_id = b.id", true, []int{11, 33}},
			{"placards b LEFT JOIN reactions r ON r.placard_id = b.id", true, []int{11, 33}},
			{"placards b, reactions r WHERE b.id = r.placard_id", true, []int{11, 33}},
			{"reactions r LEFT JOIN placards b ON b.id = r.placard_id AND b.id > 1", false, []int{10, 33}},
			{"reactions r LEFT JOIN placards b ON b.id > r.placard_id", false, []int{13, 30}},
			{"reactions r LEFT JOIN placards b ON b.id = r.placard_id + 1", false, []int{10, 30}},
			{"reactions r LEFT JOIN placards b ON b.owner_id = r.placard_id", false, []int{11, 13, 30}},
			{"placards a LEFT JOIN reactions r ON r.id = a.id + 2 LEFT JOIN placards b ON b.id = r.placard_id", false, []int{33, 0}},
		} {
			query := "SELECT coalesce(r.id, 0) * 10 + coalesce(b.id, 0) FROM " + c.from + " ORDER BY r.id DESC LIMIT 20"
			var got []int
			require.NoError(t, w.as(me).Raw(query).Scan(&got).Error, query)
			require.ElementsMatch(t, c.want, got, query)
			if w.dialect != "mariadb" {
				continue
			}
			sent := w.as(me).Session(&gorm.Session{DryRun: true}).Raw(query).Find(&got).Statement.SQL.String()
			require.Equal(t, c.once, strings.Contains(sent, ") IS TRUE"), sent)
			if c.once {
				require.Regexp(t, "SUBQUERY|MATERIALIZED", dryPlan(t, w, me, query), query)
				require.NotContains(t, sent, "OUTER")
			}
		}
	})
}
