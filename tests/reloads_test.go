package tests

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

type countedBid struct {
	Bid
	N int
}

type countedFee struct {
	*Fee
	N int
}

// scanRows runs a query through Rows, and scans its row with a handle of the caller's choice.
func scanRows(t *testing.T, query, scanner *gorm.DB, into any) {
	t.Helper()
	rows, err := query.Rows()
	require.NoError(t, err)
	defer rows.Close()
	for rows.Next() {
		require.NoError(t, scanner.ScanRows(rows, into))
	}
	require.NoError(t, rows.Err())
}

// indirectLoads read the one Bid through sql.Rows, or into a struct that embeds it.
var indirectLoads = map[string]func(*testing.T, *gorm.DB) *Bid{
	"ScanRows": func(t *testing.T, db *gorm.DB) *Bid {
		bid := new(Bid)
		scanRows(t, db.Model(&Bid{}), db, bid)
		return bid
	},
	"ScanRows with no principal": func(t *testing.T, db *gorm.DB) *Bid {
		bid := new(Bid)
		scanRows(t, db.Model(&Bid{}), db.WithContext(t.Context()), bid)
		return bid
	},
	"ScanRows of a join": func(t *testing.T, db *gorm.DB) *Bid {
		var line BidLine
		scanRows(t, db.Model(&BidLine{}).Joins("Bid"), db, &line)
		return line.Bid
	},
	"embedded, by ScanRows": func(t *testing.T, db *gorm.DB) *Bid {
		var row struct{ Bid }
		scanRows(t, db.Model(&Bid{}), db, &row)
		return &row.Bid
	},
	"embedded, by Scan": func(t *testing.T, db *gorm.DB) *Bid {
		var rows []struct {
			Bid
			LineCount int
		}
		require.NoError(t, db.Raw("SELECT *, (SELECT count(*) FROM bid_lines) AS line_count FROM bids").Scan(&rows).Error)
		return &rows[0].Bid
	},
	"embedded, by Find": func(t *testing.T, db *gorm.DB) *Bid {
		var rows []countedBid
		require.NoError(t, db.Raw("SELECT *, 1 AS n FROM bids").Find(&rows).Error)
		return &rows[0].Bid
	},
}

// partialReads read the one Bid without its hidden fields.
var partialReads = map[string]func(*gorm.DB) *gorm.DB{
	"Take":           func(db *gorm.DB) *gorm.DB { return db.Select("id").Take(&Bid{}) },
	"Find":           func(db *gorm.DB) *gorm.DB { return db.Omit("cost", "notes", "language").Find(&[]Bid{}) },
	"Scan":           func(db *gorm.DB) *gorm.DB { return db.Raw("SELECT id, title FROM bids").Scan(&Bid{}) },
	"Joins":          func(db *gorm.DB) *gorm.DB { return db.Joins("Bid", db.Select("id")).Find(&[]BidLine{}) },
	"a small struct": func(db *gorm.DB) *gorm.DB { return db.Model(&Bid{}).Find(&[]struct{ ID, Title string }{}) },
}

// requireKept saves a struct whose blanks stand for hidden values. The save may be refused.
func requireKept(w *world, save *gorm.DB) {
	w.t.Helper()
	title := "new"
	if save.Error != nil {
		title = "old"
		require.ErrorContains(w.t, save.Error, "load the row again")
	}
	requireBid(w, title, 500, "a b", "fr")
}

func TestAnIndirectLoadIsNoted(t *testing.T) {
	each(t, bidConfig(), func(_ *testing.T, w *world) {
		blind, seeing := w.as(bidder.in(blue)), w.as(bidder.in(blue, "estimator"))
		for name, load := range indirectLoads {
			w.run("the row moves, and the edit follows it/"+name, func(t *testing.T, w *world) {
				seedBid(w, blue)
				db := w.as(bidder.in(blue).in(red, "estimator"))
				bid := load(t, db)
				require.NoError(t, w.plain.Exec("UPDATE bids SET owning_team_id = ?", red).Error)
				bid.Title, bid.OwningTeamID = "new", ref(red)
				requireKept(w, db.Save(bid))
			})
			for readName, read := range partialReads {
				w.run("a partial read shows nothing/"+name+"/"+readName, func(t *testing.T, w *world) {
					seedBid(w, blue)
					bid := load(t, blind)
					w.affects(1, read(seeing))
					bid.Title = "new"
					requireKept(w, seeing.Save(bid))
				})
			}
			w.run("a value that it showed can be cleared/"+name, func(t *testing.T, w *world) {
				seedBid(w, blue)
				firstBid(t, blind)
				load(t, blind)
				bid := load(t, seeing)
				w.affects(1, partialReads["Take"](seeing))
				bid.Cost, bid.Notes = 0, nil
				w.affects(1, seeing.Save(bid))
				requireBid(w, "old", 0, "", "fr")
			})
		}
		w.run("a reload of one field does not vouch for a copy", func(t *testing.T, w *world) {
			seedBid(w, blue)
			bid := firstBid(t, blind)
			copied := *bid
			w.affects(1, seeing.Select("id", "cost").First(bid))
			requireLoadAgain(w, func() *gorm.DB { return seeing.Save(&copied) })
			bid.Cost = 0
			w.affects(1, seeing.Save(bid))
			requireBid(w, "old", 0, "a b", "fr")
		})
	})
}

func TestOnlyAValueThatWasShownOrStoredCanBeCleared(t *testing.T) {
	each(t, bidConfig(), func(_ *testing.T, w *world) {
		blind, seeing := w.as(bidder), w.as(bidder.with("estimator"))
		id := 0
		// Each case loads a Fee of 500, takes its steps, and saves a zero with the role.
		check := func(name string, loader *gorm.DB, want int, steps func(t *testing.T, w *world, fee *Fee)) {
			w.run(name, func(t *testing.T, w *world) {
				id++
				w.seed(&Fee{ID: id, Title: "old", Amount: 500})
				fee := new(Fee)
				w.affects(1, loader.First(fee))
				steps(t, w, fee)
				fee.Amount = 0
				w.writes(1, seeing.Save(fee))
				require.Equal(t, want, stored[Fee](w).Amount)
			})
		}
		check("a partial reload after a full load elsewhere", blind, 500, func(_ *testing.T, w *world, fee *Fee) {
			w.affects(1, seeing.First(new(Fee)))
			w.affects(1, seeing.Select("id", "title").First(fee))
		})
		check("a partial reload through an embedding struct", blind, 500, func(_ *testing.T, w *world, fee *Fee) {
			w.affects(1, seeing.First(new(Fee)))
			w.affects(1, seeing.Raw("SELECT id, 1 AS n FROM fees").Find(&countedFee{Fee: fee}))
		})
		check("a full reload through an embedding struct", blind, 0, func(_ *testing.T, w *world, fee *Fee) {
			w.affects(1, seeing.Raw("SELECT *, 1 AS n FROM fees").Find(&countedFee{Fee: fee}))
		})
		check("a partial reload of a cleared struct", seeing, 0, func(_ *testing.T, w *world, fee *Fee) {
			fee.Amount = 0
			w.affects(1, blind.First(new(Fee)))
			w.affects(1, seeing.Select("id").First(fee))
		})
		check("ScanRows shows the value", blind, 0, func(t *testing.T, _ *world, fee *Fee) {
			scanRows(t, seeing.Model(&Fee{}), seeing, fee)
		})
		check("ScanRows hides the value", seeing, 500, func(t *testing.T, _ *world, fee *Fee) {
			scanRows(t, blind.Model(&Fee{}), blind, fee)
		})
		if !w.isMySQL() { // an UPDATE has no RETURNING there
			check("RETURNING shows the value", blind, 0, func(_ *testing.T, w *world, fee *Fee) {
				w.affects(1, seeing.Model(fee).Clauses(clause.Returning{}).Update("title", "new"))
			})
			check("RETURNING leaves the value out", blind, 500, func(_ *testing.T, w *world, fee *Fee) {
				w.affects(1, seeing.Model(fee).Clauses(clause.Returning{Columns: []clause.Column{{Name: "title"}}}).Update("title", "new"))
			})
		}
		upsert := func(conflict clause.OnConflict) func(*Fee) *gorm.DB {
			conflict.Columns = []clause.Column{{Name: "id"}}
			return func(fee *Fee) *gorm.DB { return seeing.Clauses(conflict).Create(fee) }
		}
		for name, write := range map[string]struct {
			want int
			run  func(*Fee) *gorm.DB
		}{
			"Select":                  {500, func(fee *Fee) *gorm.DB { return blind.Select("Title").Updates(fee) }},
			"Omit":                    {500, func(fee *Fee) *gorm.DB { return seeing.Omit("Amount").Save(fee) }},
			"Omit on a slice":         {500, func(fee *Fee) *gorm.DB { return seeing.Omit("Amount").Save([]*Fee{fee}) }},
			"Update":                  {500, func(fee *Fee) *gorm.DB { return seeing.Model(fee).Update("title", "new") }},
			"DO NOTHING":              {500, upsert(clause.OnConflict{DoNothing: true})},
			"an upsert of the title":  {500, upsert(clause.OnConflict{DoUpdates: clause.AssignmentColumns([]string{"title"})})},
			"an upsert of the amount": {0, upsert(clause.OnConflict{DoUpdates: clause.AssignmentColumns([]string{"amount"})})},
			"Updates":                 {0, func(fee *Fee) *gorm.DB { return seeing.Updates(fee) }},
		} {
			check("an edit, then "+name, blind, write.want, func(t *testing.T, _ *world, fee *Fee) {
				fee.Amount = 7
				require.NoError(t, write.run(fee).Error)
			})
		}
	})
}

func TestANilInALoadedMapIsMeant(t *testing.T) {
	each(t, bidConfig(), func(t *testing.T, w *world) {
		w.seed(&Fee{ID: 1, Title: "old", Amount: 500})
		db, row := w.as(bidder), map[string]any{}
		w.affects(1, db.Model(&Fee{}).Take(&row))
		w.writes(1, db.Model(&Fee{ID: 1}).Select("title").Updates(row))
		require.Equal(t, 500, stored[Fee](w).Amount)
		w.affects(1, db.Model(&Fee{ID: 1}).Updates(row))
		require.Equal(t, "old", stored[Fee](w, "amount IS NULL").Title)
	})
}
