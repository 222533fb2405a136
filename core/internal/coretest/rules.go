package coretest

import (
	"context"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/ledger"
)

// Blames requires an error of the kind whose problems name exactly the attributes.
func Blames(t testing.TB, kind fault.Kind, err error, attributes ...string) {
	t.Helper()
	Refused(t, kind, err)
	var named []string
	for _, problem := range fault.From(err).Problems {
		named = append(named, problem.Attribute)
	}
	require.ElementsMatch(t, attributes, named, err)
}

// Together makes n calls at once, and returns their errors.
func Together(n int, call func(i int) error) []error {
	errs := make([]error, n)
	var calls sync.WaitGroup
	for i := range n {
		calls.Go(func() { errs[i] = call(i) })
	}
	calls.Wait()
	return errs
}

// StartChores does the background work, as a serving instance would, until stop is
// called or the test ends. Each chore runs at once.
func (d *Department) StartChores() (stop func()) {
	ctx, cancel := context.WithCancel(d.Ctx)
	var running sync.WaitGroup
	running.Go(func() { d.RunChores(ctx) })
	stop = func() { cancel(); running.Wait() }
	d.t.Cleanup(stop)
	return stop
}

// Deposit adds cents to a user's balance, and returns the user.
func (d *Department) Deposit(user access.Actor, cents int64) access.Actor {
	d.t.Helper()
	Must(d.Ledger.Record(d.Ctx, d.Admin, ledger.Deposit, ledger.NewTransfer{UserID: user.ID, Amount: cents}))(d.t)
	return user
}

// Balance returns a user's balance in cents.
func (d *Department) Balance(user access.Actor) int64 {
	d.t.Helper()
	return Must(d.Ledger.Balance(d.Ctx, user, ledger.Account{Holder: ledger.User, ID: user.ID}))(d.t).Balance
}

// Each picks something from each item.
func Each[T, V any](items []T, pick func(T) V) []V {
	picked := make([]V, len(items))
	for i, item := range items {
		picked[i] = pick(item)
	}
	return picked
}
