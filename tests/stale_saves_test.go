package tests

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown"
)

// wordList stores a []string as words, and loads NULL as an empty slice.
type wordList struct{}

func (wordList) Scan(ctx context.Context, field *schema.Field, row reflect.Value, stored any) error {
	words := []string{}
	if stored != nil {
		words = append(words, strings.Fields(fmt.Sprintf("%s", stored))...)
	}
	field.ReflectValueOf(ctx, row).Set(reflect.ValueOf(words))
	return nil
}

func (wordList) Value(_ context.Context, _ *schema.Field, _ reflect.Value, value any) (any, error) {
	words, _ := value.([]string)
	return strings.Join(words, " "), nil
}

// language is its own serializer, and loads NULL as a default.
type language string

func (l *language) Scan(_ context.Context, _ *schema.Field, _ reflect.Value, stored any) error {
	if *l = "en"; stored != nil {
		*l = language(fmt.Sprintf("%s", stored))
	}
	return nil
}

func (l language) Value(context.Context, *schema.Field, reflect.Value, any) (any, error) {
	return string(l), nil
}

func init() { schema.RegisterSerializer("wordlist", wordList{}) }

// Bid hides three fields from all but estimators.
type Bid struct {
	gormown.BaseEntity
	Title    string
	Cost     int      `readroles:"estimator"`
	Notes    []string `gorm:"serializer:wordlist;type:text" readroles:"estimator"`
	Language language `gorm:"type:text" readroles:"estimator"`
}

// BidLine reaches a Bid through a pointer, and BidNote holds one by value.
type BidLine struct {
	gormown.BaseEntity
	BidID *uuid.UUID `gorm:"type:uuid"`
	Bid   *Bid
}

type BidNote struct {
	gormown.BaseEntity
	BidID *uuid.UUID `gorm:"type:uuid"`
	Bid   Bid
}

// Fee has no BaseEntity and no pointer, and a hidden default.
type Fee struct {
	ID     int
	Title  string
	Amount int `gorm:"default:40" readroles:"estimator"`
}

func bidConfig() gormown.Config {
	cfg := governing(&Bid{}, &BidLine{}, &BidNote{}, &Fee{})
	cfg.Policy.Roles = []gormown.Role{{Name: "estimator"}}
	return cfg
}

var bidder = user(alice).crud("Bid", "TEAM").can("Bid", "ASSIGN_TEAM").crud("BidLine", "USER").crud("BidNote", "USER").crud("Fee", "SYSTEM")

func seedBid(w *world, team uuid.UUID) *Bid {
	bid := &Bid{owned(bob, team), "old", 500, []string{"a", "b"}, "fr"}
	w.seed(bid, &BidLine{BaseEntity: owned(alice, nobody), BidID: &bid.ID})
	return bid
}

func requireBid(w *world, title string, cost int, notes string, lang language) {
	w.t.Helper()
	got := stored[Bid](w)
	require.Equal(w.t, []any{title, cost, notes, lang}, []any{got.Title, got.Cost, strings.Join(got.Notes, " "), got.Language})
}

// A bidLoad reads the one Bid. It is a copy if the struct is not the one that GORM filled.
type bidLoad struct {
	copy bool
	load func(t *testing.T, db *gorm.DB) *Bid
}

func filled(read func(db *gorm.DB, into *Bid) *gorm.DB) func(*testing.T, *gorm.DB) *Bid {
	return func(t *testing.T, db *gorm.DB) *Bid {
		bid := new(Bid)
		require.NoError(t, read(db, bid).Error)
		return bid
	}
}

var firstBid = filled(func(db *gorm.DB, into *Bid) *gorm.DB { return db.First(into) })

func lineBid(with func(*gorm.DB, string, ...any) *gorm.DB) func(*testing.T, *gorm.DB) *Bid {
	return func(t *testing.T, db *gorm.DB) *Bid {
		var line BidLine
		require.NoError(t, with(db, "Bid").First(&line).Error)
		return line.Bid
	}
}

var bidLoads = map[string]bidLoad{
	"First":   {load: firstBid},
	"Raw":     {load: filled(func(db *gorm.DB, into *Bid) *gorm.DB { return db.Raw("SELECT * FROM bids").Find(into) })},
	"Scan":    {load: filled(func(db *gorm.DB, into *Bid) *gorm.DB { return db.Raw("SELECT * FROM bids").Scan(into) })},
	"Joins":   {load: lineBid((*gorm.DB).Joins)},
	"Preload": {load: lineBid((*gorm.DB).Preload)},
	"RETURNING": {load: filled(func(db *gorm.DB, into *Bid) *gorm.DB {
		return db.Model(into).Clauses(clause.Returning{}).Where("title = 'old'").Update("title", "old")
	})},
	"Find": {load: func(t *testing.T, db *gorm.DB) *Bid {
		var bids []Bid
		require.NoError(t, db.Find(&bids).Error)
		return &bids[0]
	}},
	"ScanRows":          {load: indirectLoads["ScanRows"]},
	"embedded":          {load: indirectLoads["embedded, by Find"]},
	"embedded, by Scan": {true, indirectLoads["embedded, by Scan"]},
	"generics": {true, func(t *testing.T, db *gorm.DB) *Bid {
		bid, err := gorm.G[Bid](db).First(db.Statement.Context)
		require.NoError(t, err)
		return &bid
	}},
	"JSON": {true, func(t *testing.T, db *gorm.DB) *Bid { return throughJSON(t, firstBid(t, db)) }},
}

func throughJSON(t *testing.T, bid *Bid) *Bid {
	text, err := json.Marshal(bid)
	require.NoError(t, err)
	decoded := new(Bid)
	require.NoError(t, json.Unmarshal(text, decoded))
	return decoded
}

var bidSaves = map[string]func(*gorm.DB, *Bid) *gorm.DB{
	"Save":         func(db *gorm.DB, b *Bid) *gorm.DB { return db.Save(b) },
	"Save a slice": func(db *gorm.DB, b *Bid) *gorm.DB { return db.Save([]*Bid{b}) },
	"Select all":   func(db *gorm.DB, b *Bid) *gorm.DB { return db.Select("*").Updates(b) },
}

func requireLoadAgain(w *world, save func() *gorm.DB) {
	w.t.Helper()
	require.Contains(w.t, w.denied(save).Hint, "load the row again")
}

func TestSaveKeepsWhatWasHiddenAtTheLoad(t *testing.T) {
	inRed := bidder.in(blue).in(red, "estimator")
	changes := map[string]struct {
		before, after caller
		team          uuid.UUID
	}{
		"the row moves":         {inRed, inRed, red},
		"she gains the role":    {bidder.in(blue), bidder.in(blue).with("estimator"), blue},
		"she gains it in there": {inRed, bidder.in(blue, "estimator").in(red, "estimator"), blue},
	}
	each(t, bidConfig(), func(_ *testing.T, w *world) {
		for changeName, change := range changes {
			for loadName, l := range bidLoads {
				if loadName == "RETURNING" && w.isMySQL() { // an UPDATE has none there
					continue
				}
				for saveName, save := range bidSaves {
					w.run(changeName+"/"+loadName+"/"+saveName, func(t *testing.T, w *world) {
						seedBid(w, blue)
						bid := l.load(t, w.as(change.before))
						require.Zero(t, bid.Cost)
						require.NoError(t, w.plain.Exec("UPDATE bids SET owning_team_id = ?", change.team).Error)
						db := w.as(change.after)
						if bid.Title = "new"; l.copy {
							requireLoadAgain(w, func() *gorm.DB { return save(db, bid) })
						} else {
							w.writes(1, save(db, bid))
							w.writes(1, save(db, bid))
							requireBid(w, "new", 500, "a b", "fr")
							require.NoError(t, w.plain.Exec("UPDATE bids SET title = 'old', owning_team_id = ?", change.team).Error)
						}

						bid = l.load(t, db)
						require.Equal(t, 500, bid.Cost)
						bid.Cost, bid.Notes, bid.Language = 0, []string{}, "en"
						w.writes(1, save(db, bid))
						requireBid(w, "old", 0, "", "en")
					})
				}
			}
		}
	})
}

func TestEachLoadedStructKeepsItsOwnHistory(t *testing.T) {
	each(t, bidConfig(), func(_ *testing.T, w *world) {
		blind, seeing := w.as(bidder.in(blue)), w.as(bidder.in(blue, "estimator"))
		w.run("a later load does not vouch for an earlier one", func(t *testing.T, w *world) {
			seedBid(w, blue)
			early := firstBid(t, blind)
			firstBid(t, seeing)
			copied := *early
			requireLoadAgain(w, func() *gorm.DB { return seeing.Save(&copied) })
			w.writes(1, seeing.Save(early))
			requireBid(w, "old", 500, "a b", "fr")
		})
		w.run("not even if its owner is edited", func(t *testing.T, w *world) {
			seedBid(w, blue)
			early := firstBid(t, blind)
			firstBid(t, seeing)
			early.OwningUserID = ref(alice)
			requireLoadAgain(w, func() *gorm.DB { return seeing.Save(early) })
		})
		w.run("nor does it spoil one", func(t *testing.T, w *world) {
			seedBid(w, blue)
			copied := *firstBid(t, seeing)
			firstBid(t, blind)
			copied.Cost = 0
			w.writes(1, seeing.Save(&copied))
			requireBid(w, "old", 0, "a b", "fr")
		})
		w.run("loading into the same struct", func(t *testing.T, w *world) {
			seedBid(w, blue)
			bid := firstBid(t, blind)
			w.affects(1, seeing.First(bid))
			bid.Cost = 0
			w.writes(1, seeing.Save(bid))
			requireBid(w, "old", 0, "a b", "fr")
		})
		for name, save := range bidSaves {
			w.run("her own value can be cleared/"+name, func(t *testing.T, w *world) {
				seedBid(w, blue)
				bid := firstBid(t, blind)
				for _, bid.Cost = range []int{7, 0} {
					w.writes(1, save(seeing, bid))
					requireBid(w, "old", bid.Cost, "a b", "fr")
				}
			})
			w.run("clearing again after a rollback/"+name, func(t *testing.T, w *world) {
				seedBid(w, blue)
				bid := firstBid(t, seeing)
				bid.Cost = 0
				tx := seeing.Begin()
				w.writes(1, save(tx, bid))
				require.NoError(t, tx.Rollback().Error)
				w.writes(1, save(seeing, bid))
				requireBid(w, "old", 0, "a b", "fr")
			})
			w.run("clearing while moving it out of view/"+name, func(t *testing.T, w *world) {
				seedBid(w, blue)
				db := w.as(bidder.in(blue, "estimator").in(red))
				bid := firstBid(t, db)
				bid.Cost, bid.OwningTeamID = 0, ref(red)
				w.writes(1, save(db, bid))
				requireBid(w, "old", 0, "a b", "fr")
			})
		}
		w.run("a named zero is meant", func(t *testing.T, w *world) {
			seedBid(w, blue)
			w.affects(1, seeing.Model(firstBid(t, blind)).Update("cost", 0))
			requireBid(w, "old", 0, "a b", "fr")
		})
		w.run("an association", func(t *testing.T, w *world) {
			seedBid(w, blue)
			var line BidLine
			w.affects(1, blind.Preload("Bid").First(&line))
			line.Bid.Title = "new"
			w.affects(1, seeing.Session(&gorm.Session{FullSaveAssociations: true}).Save(&line))
			requireBid(w, "new", 500, "a b", "fr")
		})
	})
}

func TestSaveOfARowWhoseLoadLeftNoNote(t *testing.T) {
	each(t, bidConfig(), func(_ *testing.T, w *world) {
		for name, save := range bidSaves {
			w.run("loaded by another process before the row moved/"+name, func(_ *testing.T, w *world) {
				sent := &Bid{BaseEntity: seedBid(w, red).BaseEntity, Title: "new"}
				sent.OwningTeamID = ref(blue)
				requireLoadAgain(w, func() *gorm.DB { return save(w.as(bidder.in(blue).in(red, "estimator")), sent) })
			})
			w.run("scanned by hand under another name before she gained the role/"+name, func(t *testing.T, w *world) {
				bid := &Bid{BaseEntity: seedBid(w, blue).BaseEntity}
				rows, err := w.as(bidder.in(blue)).Raw("SELECT id AS bid, title FROM bids").Rows()
				require.NoError(t, err)
				defer rows.Close()
				for rows.Next() {
					require.NoError(t, rows.Scan(&bid.ID, &bid.Title))
				}
				require.NoError(t, rows.Err())
				requireLoadAgain(w, func() *gorm.DB { return save(w.as(bidder.in(blue, "estimator")), bid) })
			})
		}
	})
}

func TestSaveKeepsAHiddenValueOfAPlainModel(t *testing.T) {
	each(t, bidConfig(), func(t *testing.T, w *world) {
		blind, seeing := w.as(bidder), w.as(bidder.with("estimator"))
		created, loaded := &Fee{Title: "x"}, new(Fee)
		w.affects(1, blind.Create(created))
		w.affects(1, blind.First(loaded))
		copied := *loaded
		requireLoadAgain(w, func() *gorm.DB { return seeing.Save(&copied) })
		for _, fee := range []*Fee{created, loaded} {
			require.Zero(t, fee.Amount)
			w.writes(1, seeing.Save(fee))
			require.Equal(t, 40, stored[Fee](w).Amount)
		}
		w.affects(1, seeing.First(loaded))
		loaded.Amount = 0
		w.writes(1, seeing.Save(loaded))
		require.Zero(t, stored[Fee](w).Amount)
	})
}

func TestWhatNullLoadsAsIsNotWrittenOverAHiddenValue(t *testing.T) {
	each(t, bidConfig(), func(_ *testing.T, w *world) {
		saves := map[string]func(*gorm.DB, *Bid) *gorm.DB{
			"Updates": func(db *gorm.DB, b *Bid) *gorm.DB { return db.Updates(b) },
			"a copy":  func(db *gorm.DB, b *Bid) *gorm.DB { return db.Save([]Bid{*b}) },
		}
		for name, save := range bidSaves {
			saves[name] = save
		}
		for name, save := range saves {
			w.run(name, func(t *testing.T, w *world) {
				seedBid(w, blue)
				db := w.as(bidder.in(blue))
				bid := firstBid(t, db)
				require.Equal(t, []any{[]string{}, language("en")}, []any{bid.Notes, bid.Language})
				bid.Title = "new"
				w.writes(1, save(db, bid))
				requireBid(w, "new", 500, "a b", "fr")
				bid.Notes = []string{"c"}
				w.writes(1, save(db, bid))
				requireBid(w, "new", 500, "c", "fr")
			})
		}
	})
}

func TestJoiningAnInvisibleRowAndSavingChangesNothing(t *testing.T) {
	each(t, bidConfig(), func(t *testing.T, w *world) {
		bid := seedBid(w, green)
		w.seed(&BidNote{BaseEntity: owned(alice, nobody), BidID: &bid.ID})
		require.NoError(t, w.plain.Exec("DELETE FROM bids WHERE id <> ?", bid.ID).Error)
		db := w.as(bidder.in(blue).with("estimator"))
		var (
			line BidLine
			note BidNote
		)
		w.affects(1, db.Joins("Bid").First(&line))
		w.affects(1, db.Joins("Bid").First(&note))
		require.Nil(t, line.Bid)
		require.Zero(t, note.Bid)
		w.writes(1, db.Save(&line))
		w.writes(1, db.Save(&note))
		require.Equal(t, []uuid.UUID{bid.ID, bid.ID, bid.ID}, []uuid.UUID{stored[Bid](w).ID, *stored[BidLine](w).BidID, *stored[BidNote](w).BidID})
	})
}

func TestEveryStructOfASharedNewRowShowsItsOwner(t *testing.T) {
	type Keyword struct {
		gormown.BaseEntity
		Name string
	}
	type Essay struct {
		gormown.BaseEntity
		MainID   *uuid.UUID `gorm:"type:uuid"`
		Main     *Keyword
		Keywords []Keyword `gorm:"many2many:essay_keywords"`
	}
	each(t, governing(&Essay{}, &Keyword{}), func(_ *testing.T, w *world) {
		db := w.as(user(alice).crud("Essay", "USER").crud("Keyword", "USER"))
		for _, main := range []bool{false, true} {
			w.run(fmt.Sprint("also as the main keyword: ", main), func(t *testing.T, w *world) {
				shared := Keyword{keyed(uuid.New()), "go"}
				shared.CreatedAt = time.Now() // GORM sets it in one struct only, and MySQL takes no zero time
				essays := []Essay{{Keywords: []Keyword{shared}}, {Keywords: []Keyword{shared}}}
				structs := []*Keyword{&essays[0].Keywords[0], &essays[1].Keywords[0]}
				if main {
					essays[0].Main, essays[1].Main = new(shared), new(shared)
					structs = append(structs, essays[0].Main, essays[1].Main)
				}
				w.affects(2, db.Create(&essays))
				for _, keyword := range structs {
					require.Equal(t, []*uuid.UUID{&alice, &alice}, []*uuid.UUID{keyword.OwningUserID, keyword.CreatedByID})
					w.writes(1, db.Save(keyword))
				}
				require.Equal(t, &alice, stored[Keyword](w).OwningUserID)
			})
		}
	})
}

func TestCreateByMapWithoutAPlaceIsMeant(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(_ *testing.T, w *world) {
		for name, field := range map[string]string{"org": "Org", "unit": "Unit"} {
			w.run(name, func(t *testing.T, w *world) {
				create := func(level string) *gorm.DB {
					return w.as(erpAssigner(level)).Model(&ERPTask{}).Create(map[string]any{"title": "x", name: nil})
				}
				require.Equal(t, field, w.denied(func() *gorm.DB { return create("") }).Field)
				w.affects(1, create("SYSTEM"))
				require.Equal(t, "x", stored[ERPTask](w, name+" IS NULL").Title)
			})
		}
	})
}
