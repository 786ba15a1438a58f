package pgrls_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// The audit reads the rows that a write meets, which the database must not hide from it, even if the caller may not read them.
func TestAuditOfWritesAndHandOver(t *testing.T) {
	var writes []gormown.Write
	config := taskConfig()
	config.AuditWrites = func(tx *gorm.DB, w gormown.Write) error {
		var rows int64
		err := tx.Model(&Task{}).Count(&rows).Error
		require.EqualValues(t, 4, rows, "the handle is not checked")
		writes = append(writes, w)
		return err
	}
	s := guarded(t, config, taskRows)
	affects(t, 2, s.as(user(alice, "blind")).Model(&Task{}).Where("id > 0").Update("title", "a1"))
	require.Equal(t, []gormown.Write{
		{UserID: "1", Entity: "Task", Action: "update", Fields: []string{"Title"}, Keys: []map[string]string{{"ID": "2"}}, Rows: 1},
	}, writes)

	plugin, _ := s.db.Plugins["gormown"].(*gormown.Plugin)
	moved, err := plugin.HandOver(user(alice, "member", "giver"), gormown.Handover{From: alice, ToUser: bob})
	require.NoError(t, err)
	require.Equal(t, []gormown.Holding{{Entity: "Task", Rows: 2}}, moved)
	require.Equal(t, []string{"2", "2", "2", "3"}, s.stored("SELECT owner_id FROM tasks ORDER BY id"))
}
