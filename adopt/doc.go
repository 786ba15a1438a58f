// Package adopt helps to bring an existing database under gormown.
//
// [Inspect] reports what stands in the way of enforcement: tables that the
// configuration does not name, models without a table, and rows without an owner.
// [Backfill] gives those rows their owners, while the service keeps running.
//
// Both take a handle on which the plugin is registered, in shadow mode or not.
// They see all rows, and so demand a context from gormown.AsSystem.
package adopt
