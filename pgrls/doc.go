// Package pgrls generates PostgreSQL row-level security from the plugin's own
// policy. It covers what the plugin cannot see: db.DB(), hand-written SQL, and
// other libraries on the same pool.
//
//	err := db.Use(gormown.New(config))
//	plan, err := pgrls.Install(ctx, db) // or put plan.SQL, from Generate, into a migration
//	err = pgrls.Enable(ctx, db, pgrls.Options{})
//
// From then on each GORM statement tells the database who is asking. Other code
// does so with [Transaction] or [Apply]; without that, it gets no row and writes none.
//
// The layer stops mistakes. It does not stop whoever can run SQL of their choice
// on the connection, as they can name any principal.
package pgrls
