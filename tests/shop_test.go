package tests

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// The shop has every kind of relation, and hidden columns on both ends of a join.
type (
	ShopOwners struct {
		UserID *uuid.UUID `owninguser:"true"`
		TeamID *uuid.UUID `owningteam:"true"`
	}
	ShopItem struct {
		ID int
		ShopOwners
		Name      string
		Kind      string
		Price     int
		Cost      int       `readroles:"buyer"`
		Memo      string    `readroles:"buyer"`
		BoughtAt  time.Time `readroles:"buyer"`
		MakerID   *int
		Maker     *ShopMaker
		Tags      []ShopTag   `gorm:"many2many:shop_item_tags"`
		Photos    []ShopPhoto `gorm:"polymorphic:Subject"`
		DeletedAt gorm.DeletedAt
	}
	ShopMaker struct {
		ID int
		ShopOwners
		Name      string
		Margin    int `readroles:"buyer"`
		ParentID  *int
		Parent    *ShopMaker
		CountryID *int
		Country   *ShopCountry
		Items     []ShopItem  `gorm:"foreignKey:MakerID"`
		License   ShopLicense `gorm:"foreignKey:MakerID"`
	}
	ShopLicense struct {
		ID int
		ShopOwners
		MakerID *int
		Fee     int `readroles:"buyer"`
	}
	ShopTag struct {
		ID int
		ShopOwners
		Name string
	}
	ShopPhoto struct {
		ID int
		ShopOwners
		SubjectID   *int
		SubjectType string
	}
	// ShopCountry is exempt.
	ShopCountry struct {
		ID   int
		Name string
	}
	// ShopStray is neither governed nor exempt.
	ShopStray struct{ ID int }
)

var shopEntities = []string{"ShopItem", "ShopMaker", "ShopLicense", "ShopTag", "ShopPhoto"}

func shopConfig() gormown.Config {
	cfg := governing(&ShopItem{}, &ShopMaker{}, &ShopLicense{}, &ShopTag{}, &ShopPhoto{})
	cfg.Exempt = []string{"shop_countries"}
	cfg.Policy.Roles = []gormown.Role{{Name: "buyer"}}
	return cfg
}

// shopStaff returns a caller who works on their own rows and their teams'.
func shopStaff(id uuid.UUID) caller {
	c := user(id)
	for _, entity := range shopEntities {
		c = c.crud(entity, "TEAM")
	}
	return c
}

// Alice is in the red team. The plugin takes another path for each of these.
var (
	shopBuyer     = shopStaff(alice).in(red).with("buyer")
	shopClerk     = shopStaff(alice).in(red)
	shopTeamBuyer = shopStaff(alice).in(red, "buyer")
)

// shopSeed stores the rows. In each table Alice owns row 2 and cannot see row 1 or the last.
func shopSeed(w *world) {
	w.t.Helper()
	var (
		hers   = ShopOwners{UserID: &alice}
		shared = ShopOwners{UserID: &bob, TeamID: &red}
		his    = ShopOwners{UserID: &bob}
		others = ShopOwners{UserID: &bob, TeamID: &blue}
		day    = time.Date(2020, 3, 1, 0, 0, 0, 0, time.UTC)
	)
	item := func(id int, owners ShopOwners, name, kind string, price, cost, maker int) ShopItem {
		row := ShopItem{ID: id, ShopOwners: owners, Name: name, Kind: kind, Price: price, Cost: cost, Memo: "on " + name, BoughtAt: day.AddDate(0, 0, id)}
		if maker != 0 {
			row.MakerID = &maker
		}
		row.DeletedAt = gorm.DeletedAt{Time: day, Valid: kind == "gone"}
		return row
	}
	w.seed(
		[]ShopCountry{{1, "Peru"}, {2, "Chad"}},
		[]ShopStray{{1}},
		[]ShopMaker{
			{ID: 1, ShopOwners: his, Name: "Zeta", Margin: 11, CountryID: new(1)},
			{ID: 2, ShopOwners: hers, Name: "Acme", Margin: 22, CountryID: new(1), ParentID: new(1)},
			{ID: 3, ShopOwners: shared, Name: "Bolt", Margin: 33, CountryID: new(2), ParentID: new(2)},
			{ID: 4, ShopOwners: others, Name: "Cogs", Margin: 44, CountryID: new(2), ParentID: new(3)},
		},
		[]ShopItem{
			item(1, his, "axe", "tool", 90, 9, 2),
			item(2, hers, "bell", "toy", 20, 7, 2),
			item(3, hers, "cart", "tool", 30, 2, 1),
			item(4, shared, "drum", "toy", 40, 5, 3),
			item(5, others, "egg", "food", 5, 1, 3),
			item(6, hers, "fan", "gone", 60, 6, 2),
			item(7, his, "gong", "gone", 70, 8, 1),
			item(8, shared, "hoe", "tool", 10, 3, 0),
			item(9, his, "ink", "toy", 25, 4, 4),
		},
		[]ShopLicense{{1, his, new(1), 100}, {2, hers, new(2), 200}, {3, his, new(3), 300}},
		[]ShopTag{{1, his, "secret"}, {2, hers, "new"}, {3, shared, "sale"}, {4, others, "old"}},
		[]ShopPhoto{{1, his, new(2), "shop_items"}, {2, hers, new(2), "shop_items"}, {3, shared, new(1), "shop_items"}, {4, his, new(4), "shop_items"}},
	)
	require.NoError(w.t, w.plain.Exec("INSERT INTO shop_item_tags (shop_item_id, shop_tag_id) VALUES (1,1), (1,2), (2,1), (2,2), (3,4), (4,2), (4,3), (9,3)").Error)
	if w.dialect == "postgres" {
		for _, table := range shopTables {
			require.NoError(w.t, w.plain.Exec("SELECT setval(pg_get_serial_sequence(?, 'id'), 100)", table).Error)
		}
	}
}

var shopTables = []string{"shop_items", "shop_makers", "shop_licenses", "shop_tags", "shop_photos"}

// shopEach runs test on a seeded shop.
func shopEach(t *testing.T, test func(*testing.T, *world)) {
	t.Helper()
	each(t, shopConfig(), func(t *testing.T, w *world) {
		shopSeed(w)
		test(t, w)
	}, &ShopCountry{}, &ShopStray{})
}

// A shopTwin is a database without the plugin that holds only what one caller may read.
type shopTwin struct {
	name   string
	caller caller
	db     *gorm.DB
}

var shopDatabases = map[string]func(testing.TB) *testdb.DB{
	"sqlite": testdb.SQLite, "postgres": testdb.Postgres, "mysql": testdb.MySQL, "mariadb": testdb.MariaDB,
}

func shopTwins(w *world) []shopTwin {
	build := func(hiddenWhere string, args ...any) *gorm.DB {
		db := shopDatabases[w.dialect](w.t).Open(w.t, &gorm.Config{Logger: logger.Discard, DisableForeignKeyConstraintWhenMigrating: true})
		require.NoError(w.t, db.AutoMigrate(append(shopConfig().Models, &ShopCountry{}, &ShopStray{})...))
		shopSeed(&world{t: w.t, dialect: w.dialect, plain: db})
		for _, table := range shopTables {
			require.NoError(w.t, db.Exec("DELETE FROM "+table+" WHERE user_id <> ? AND (team_id IS NULL OR team_id <> ?)", alice, red).Error)
		}
		require.NoError(w.t, db.Exec(`DELETE FROM shop_item_tags
			WHERE shop_item_id NOT IN (SELECT id FROM shop_items) OR shop_tag_id NOT IN (SELECT id FROM shop_tags)`).Error)
		for _, hide := range []string{"shop_items SET cost = NULL, memo = NULL, bought_at = NULL", "shop_makers SET margin = NULL", "shop_licenses SET fee = NULL"} {
			require.NoError(w.t, db.Exec("UPDATE "+hide+" WHERE "+hiddenWhere, args...).Error)
		}
		return db
	}
	return []shopTwin{
		{"nothing hidden", shopBuyer, build("1 = 0")},
		{"hidden", shopClerk, build("1 = 1")},
		{"hidden on some rows", shopTeamBuyer, build("team_id IS NULL OR team_id <> ?", red)},
	}
}

// A shopCall reads something. The order of lists in its result does not count,
// unless it goes through shopInOrder.
type shopCall func(db *gorm.DB) (any, error)

// shopCalls are named "topic/case". A name that ends in a list of databases,
// as in "topic/case on sqlite, postgres", runs on those only.
type shopCalls map[string]shopCall

// shopCompare runs the calls on both databases.
func shopCompare(t *testing.T, calls shopCalls) {
	t.Helper()
	shopEach(t, func(t *testing.T, w *world) { calls.compare(t, w, shopTwins(w)) })
}

// compare requires of each call that it gives every caller what it gives on
// their twin, and that it would give something else without the plugin.
func (calls shopCalls) compare(t *testing.T, w *world, twins []shopTwin) {
	for _, name := range slices.Sorted(maps.Keys(calls)) {
		if !shopRunsOn(name, w.dialect) {
			continue
		}
		t.Run(name, func(t *testing.T) {
			unguarded, matters := calls[name].outcome(t, w.plain, "without the plugin"), false
			for _, twin := range twins {
				want := calls[name].outcome(t, twin.db, "on the twin")
				require.Equal(t, want, calls[name].outcome(t, w.as(twin.caller), twin.name), twin.name)
				matters = matters || want != unguarded
			}
			require.True(t, matters, "the call gives the same without the plugin: %s", unguarded)
		})
	}
}

func shopRunsOn(name, dialect string) bool {
	parts := strings.Split(name, " on ")
	only := strings.Split(parts[len(parts)-1], ", ")
	return shopDatabases[only[0]] == nil || slices.Contains(only, dialect)
}

func (call shopCall) outcome(t *testing.T, db *gorm.DB, where string) string {
	t.Helper()
	result, err := call(db)
	if errors.Is(err, gorm.ErrRecordNotFound) {
		return "not found"
	}
	require.NoError(t, err, where)
	text, err := json.Marshal(result)
	require.NoError(t, err)
	var tree any
	require.NoError(t, json.Unmarshal(text, &tree))
	return fmt.Sprint(shopSorted(tree))
}

func shopSorted(tree any) any {
	switch node := tree.(type) {
	case map[string]any:
		for _, child := range node {
			shopSorted(child)
		}
	case []any:
		for _, child := range node {
			shopSorted(child)
		}
		slices.SortFunc(node, func(a, b any) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	}
	return tree
}

func shopInOrder(call shopCall) shopCall {
	return func(db *gorm.DB) (any, error) {
		result, err := call(db)
		text, marshalErr := json.Marshal(result)
		return string(text), errors.Join(err, marshalErr)
	}
}

// shopInto makes a call of a finisher that fills a T.
func shopInto[T any](finish func(db *gorm.DB, dest *T) *gorm.DB) shopCall {
	return func(db *gorm.DB) (any, error) {
		var dest T
		result := finish(db, &dest)
		return map[string]any{"dest": dest, "rows": result.RowsAffected}, result.Error
	}
}

type (
	shopChain = func(db *gorm.DB) *gorm.DB
	shopRow   = map[string]any
)

// shopFind makes a call of a chain that ends in Find.
func shopFind[T any](chain shopChain) shopCall {
	return shopInto(func(db *gorm.DB, dest *[]T) *gorm.DB { return chain(db).Find(dest) })
}

// shopSelect is shopFind for a chain that starts at the items and yields maps.
func shopSelect(chain shopChain) shopCall {
	return shopFind[shopRow](func(db *gorm.DB) *gorm.DB { return chain(db.Model(&ShopItem{})) })
}

func shopWhere(query any, args ...any) shopCall {
	return shopFind[ShopItem](func(db *gorm.DB) *gorm.DB { return db.Where(query, args...) })
}

func shopCount(chain shopChain) shopCall {
	return shopInto(func(db *gorm.DB, n *int64) *gorm.DB { return chain(db.Model(&ShopItem{})).Count(n) })
}

func shopRaw(text string, args ...any) shopCall {
	return shopInto(func(db *gorm.DB, dest *[]shopRow) *gorm.DB { return db.Raw(text, args...).Scan(dest) })
}
