package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
)

func TestPlansAroundMasks(t *testing.T) {
	eachInquiry(t, func(t *testing.T, w *world, clerk caller) {
		requireRowsBesideAHiddenColumn(t, w, clerk)
		if w.isMySQL() {
			requireGroupsByKeyAlone(t, w, clerk)
			requireNoScanForAHiddenColumn(t, w, clerk)
		}
	})
}

func requireRowsBesideAHiddenColumn(t *testing.T, w *world, clerk caller) {
	const fifth = "SELECT id FROM inquiries WHERE sender_id = 5 AND "
	for query, want := range map[string][]int{
		fifth + "(cost = 20 OR id = 21)":                                                 {21},
		fifth + "(cost = 20 OR cost IS NULL) ORDER BY id":                                {20, 21},
		fifth + "NOT (cost = 20 OR id = 21)":                                             nil,
		fifth + "(cost = 20 OR id = 21) IS NULL":                                         {20},
		fifth + "(id = 20 OR id = 21 AND cost > 0)":                                      {20},
		fifth + "CASE WHEN id = 0 OR cost = 1 OR id = 21 THEN 0 ELSE 1 END = 1":          {20},
		"SELECT -id AS cost FROM inquiries WHERE sender_id = 5 ORDER BY cost":            {-21, -20},
		"SELECT s.id FROM senders s LEFT JOIN inquiries i ON i.cost = 20 WHERE s.id = 5": {5},
		"SELECT coalesce(i.cost, length(i.contact), 0) FROM senders s JOIN inquiries i ON i.sender_id = s.id LEFT JOIN senders u ON u.id = i.id WHERE s.id = 5 GROUP BY i.id ORDER BY i.id": {2, 0},
		"SELECT count(contact) FROM inquiries WHERE sender_id = 5 GROUP BY id ORDER BY id":                                                                                                  {1, 0},
		"SELECT coalesce(i.cost, length(i.contact), 0) FROM senders s LEFT JOIN inquiries i ON i.sender_id = s.id WHERE s.id = 5 GROUP BY i.id ORDER BY i.id":                               {2, 0},
		"SELECT coalesce(i.cost, length(i.contact), 0) FROM inquiries i LEFT JOIN senders s ON i.sender_id = s.id WHERE s.id = 5 GROUP BY i.id ORDER BY i.id":                               {2, 0},
	} {
		var got []int
		require.NoError(t, w.as(clerk).Raw(query).Scan(&got).Error, query)
		require.Equal(t, want, got, query)
	}
}

func requireGroupsByKeyAlone(t *testing.T, w *world, clerk caller) {
	for _, list := range []string{"i.id, max(i.cost) AS cost, max(i.contact) AS contact", "i.id, i.cost, i.contact", "i.*"} {
		query := "SELECT " + list + ", count(s.id) FROM inquiries i LEFT JOIN senders s ON s.id = i.sender_id GROUP BY i.id ORDER BY i.id LIMIT 2"
		var got []Inquiry
		require.NoError(t, w.as(clerk).Raw(query).Scan(&got).Error, query)
		require.Len(t, got, 2)
		require.Equal(t, []any{4, "c1", 5}, []any{got[0].ID, *got[0].Contact, got[1].ID}, query)
		require.Equal(t, []any{(*int)(nil), (*string)(nil)}, []any{got[0].Cost, got[1].Contact}, query)
		require.NotRegexp(t, "filesort|temporary", dryPlan(t, w, clerk, query), query)
	}
	if w.dialect == "mariadb" { // which by default takes any row of a group
		w.affects(1, w.as(clerk).Group("votes").Find(&[]Inquiry{}))
	}
}

func requireNoScanForAHiddenColumn(t *testing.T, w *world, clerk caller) {
	for _, condition := range []string{"sender_id = 5 OR cost = 24", "votes = 0 AND (i.cost IN (24, 25) OR (sender_id = 5 OR cost > 0 AND id > 0))"} {
		requirePlan(t, w, clerk, "SELECT id FROM inquiries i WHERE "+condition, "by_sender", 20, 21)
	}
	const write = "UPDATE inquiries SET votes = 1 WHERE sender_id = 5 OR cost = 24"
	w.affects(2, w.as(clerk).Exec(write))
	require.Contains(t, dryPlan(t, w, clerk, write), "by_sender")

	between := func(db *gorm.DB) *gorm.DB { return db.Where("cost BETWEEN ? AND ?", 20, 30).Find(&[]Inquiry{}) }
	w.affects(0, between(w.as(clerk)))
	require.NotRegexp(t, "ALL|index|range", strings.Join(planOf(t, w, clerk, between), "\n"))

	const sorted = "SELECT id FROM inquiries i ORDER BY cost, id DESC LIMIT 2"
	var ids []int
	require.NoError(t, w.as(clerk).Raw(sorted).Scan(&ids).Error)
	require.Equal(t, []int{inquiryCount - 3, inquiryCount - 4}, ids)
	require.NotContains(t, dryPlan(t, w, clerk, sorted), "filesort")
}
