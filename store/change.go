package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"github.com/gormown/gormown"
)

// change is one transaction on the store. It holds the lock on gormown_state, so
// changes take turns across all processes, and what it has read stays true.
type change struct {
	*Store
	scope
	// ctx has the caller as the store has them now.
	ctx context.Context
	tx  *sql.Tx
	// from is the version that it starts from.
	from versions
	// unbounded is set for the system and for holders of Manage and GrantAny.
	unbounded bool
	// rehearsal is set for a change that is judged in full, and then rolled back.
	rehearsal bool
	// next is the policy that it puts in force, if it changes that.
	next     *assembly
	recorded int
	concerns []concern
}

func (s *Store) change(ctx context.Context, apply func(*change) error) error {
	in, err := s.authorize(ctx)
	if err != nil {
		return err
	}
	release, err := s.takeTurn(ctx)
	if err != nil {
		return err
	}
	defer release()
	c, err := s.lock(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = c.tx.Rollback() }() // nothing to do after a commit
	c.scope = scope{in.on(c.tx), in.confined}
	if c.ctx, err = s.verify(ctx, c.scope); err != nil {
		return err
	}
	if !c.confined {
		if c.unbounded, err = s.plugin.Has(c.ctx, GrantAny); err != nil {
			return err
		}
	}
	if err := c.keepAdministrators(apply); err != nil || c.recorded == 0 || c.rehearsal {
		return err
	}
	return c.commit()
}

// lock begins a change, and brings the process to what others have committed until then.
// The caller must hold the store's turn, and end the transaction.
func (s *Store) lock(ctx context.Context) (*change, error) {
	for {
		tx, err := s.beginTx(ctx, &sql.TxOptions{Isolation: sql.LevelReadCommitted})
		if err != nil {
			return nil, err
		}
		c := &change{Store: s, scope: scope{conn: s.db.on(tx)}, ctx: ctx, tx: tx}
		if err = c.exec(ctx, `UPDATE gormown_state SET version = version`); err == nil {
			c.from, err = readVersions(ctx, c.conn)
		}
		if err == nil {
			err = s.catchUp(ctx, c.conn, c.from)
		}
		if err == nil {
			return c, nil
		}
		if errors.Is(err, errUnsettled) { // in a transaction of its own, since the change may be refused
			err = steps(c.settle, tx.Commit)
		}
		if err != nil {
			_ = tx.Rollback() // the first error is the one to report
			return nil, err
		}
	}
}

func (c *change) commit() error {
	remarked, err := c.markOrganizations()
	if err != nil {
		return err
	}
	v := c.from
	v.all++
	if c.next != nil || remarked {
		v.policy++
	}
	if err := c.exec(c.ctx, `UPDATE gormown_state SET version = $1, policy_version = $2`, v.all, v.policy); err != nil {
		return err
	}
	if err := c.markSettled(); err != nil {
		return err
	}
	if err := c.tx.Commit(); err != nil {
		return fmt.Errorf("store: %w", err)
	}
	return c.advance(v, c.next, c.concerns)
}

// pluginAfter has the policy that is in force after the change.
func (c *change) pluginAfter() *gormown.Plugin {
	if c.next != nil {
		return c.next.preview
	}
	return c.plugin
}

// changePolicy is change for the policy, which all organizations share.
func (s *Store) changePolicy(ctx context.Context, apply func(*change) error) error {
	return s.change(ctx, func(c *change) error {
		if c.confined {
			return s.requireManage(ctx)
		}
		return apply(c)
	})
}

// requireGrantAny refuses a caller who can grant only what they hold.
func (c *change) requireGrantAny() error {
	if c.unbounded {
		return nil
	}
	if !c.confined {
		return c.plugin.Require(c.ctx, GrantAny)
	}
	return c.deny(c.ctx, "the change takes "+Manage+" and "+GrantAny, "ask an administrator of the whole store")
}

// checkRoles refuses a role that the policy lacks, unless it is held already.
func (c *change) checkRoles(roles, held []string) error {
	known := roleNames(c.plugin.Policy())
	for _, role := range roles {
		if !slices.Contains(known, role) && !slices.Contains(held, role) {
			return fmt.Errorf("%w: there is no role %q%s", ErrInvalid, role, hint(role, known))
		}
	}
	return nil
}

// setRoles replaces the rows of one holder in a table of roles, whose first column is given.
func (c *change) setRoles(table, column, id string, roles []string) error {
	if err := c.exec(c.ctx, `DELETE FROM `+table+` WHERE `+column+` = $1`, id); err != nil {
		return err
	}
	for _, role := range roles {
		if err := c.exec(c.ctx, `INSERT INTO `+table+` VALUES ($1, $2)`, id, role); err != nil {
			return err
		}
	}
	return nil
}

func (c *change) execAll(id string, statements ...string) error {
	for _, statement := range statements {
		if err := c.exec(c.ctx, statement, id); err != nil {
			return err
		}
	}
	return nil
}
