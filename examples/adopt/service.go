package main

import (
	"context"

	"github.com/gormown/gormown"
)

// service is what a clerk can do with invoices.
type service interface {
	Add(ctx context.Context, invoice *Invoice) error
	List(ctx context.Context) ([]Invoice, error)
	Search(ctx context.Context, word string) ([]Invoice, error)
	Pay(ctx context.Context, number int) error
}

type clerkKey struct{}

// signIn stands for the service's middleware. Its second line is new.
func signIn(ctx context.Context, clerk int) context.Context {
	ctx = context.WithValue(ctx, clerkKey{}, clerk)
	return gormown.WithPrincipal(ctx, gormown.Principal{UserID: clerk, Roles: []string{"clerk"}})
}

func clerkOf(ctx context.Context) int {
	clerk, _ := ctx.Value(clerkKey{}).(int)
	return clerk
}
