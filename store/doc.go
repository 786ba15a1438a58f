// Package store keeps users, teams, units, organizations and roles in the
// application's own database, so that administrators can change who may do what
// while the service runs.
//
//	plugin := gormown.New(gormown.Config{Models: models, Directory: store.Directory{}})
//	err := db.Use(plugin)
//	st, err := store.Open(ctx, db, plugin, store.Options{})
//	principal, err := st.Principal(ctx, userID)
//
// The policy in force is the plugin's own together with the stored one. A change
// holds at once in the process that made it, and within a second in all others.
//
// Every method that lists or changes records needs the permission [Manage] of the
// context's principal, or [gormown.AsSystem]. Nobody grants what they do not hold,
// unless they hold [GrantAny].
//
// A user can belong to several organizations; see [Store.Admit] and [Store.PrincipalIn]. For a holder
// of [ManageOrganization], and under [gormown.AsOrganization] or [Within], the same methods work inside
// one organization, and find no record of another.
//
// A record's Version is 0 for a new one. Saving a stored one takes the Version that
// was read, and fails with [ErrConflict] if someone else has saved it since.
package store
