// Package demo makes up a department and takes it through a year, using the
// same services as any other client. Every person, donor and answer is invented.
package demo

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/listing"
)

// The labels of a store that is the demo's own.
const (
	labelStarted = "demo, unfinished"
	labelReady   = "demo"
)

// SignIn is an account with which to try the demo.
type SignIn struct {
	StudentID string
	Who       string
}

// department is the demo while it is being made up.
type department struct {
	*core.Services
	random *rand.Rand
	year   int

	admin    access.Actor
	staff    map[string]access.Actor
	students []accounts.User
}

// Prepare fills an empty store, or takes one that it filled before, and gives
// the sign-ins the password. It refuses any other store.
func Prepare(ctx context.Context, services *core.Services, password string, progress io.Writer) ([]SignIn, error) {
	label, err := services.Upkeep.Label(ctx)
	if err != nil {
		return nil, err
	}
	switch label {
	case labelReady:
		fmt.Fprintln(progress, "Using the made-up department from the last run.")
	case labelStarted:
		return nil, errors.New("the last demo was cut short while it made up its data; delete its data and run it again")
	default:
		// It takes seconds, and half a department is of no use.
		if err := populate(context.WithoutCancel(ctx), services, password, progress); err != nil {
			return nil, err
		}
	}
	for _, signIn := range signIns {
		if err := services.Accounts.Recover(ctx, signIn.StudentID, password); err != nil {
			return nil, err
		}
	}
	return signIns, nil
}

func populate(ctx context.Context, services *core.Services, password string, progress io.Writer) error {
	empty, err := services.Accounts.Bootstrap(ctx, password)
	if err != nil {
		return err
	}
	if !empty {
		return errors.New("this store holds data that is not the demo's, so it is left alone; choose an empty --data-dir or --store")
	}
	if err := services.Upkeep.SetLabel(ctx, labelStarted); err != nil {
		return err
	}
	admins, err := services.Accounts.Users(ctx, access.Operator(), listing.Query{})
	if err != nil {
		return err
	}
	d := &department{Services: services, random: rand.New(rand.NewPCG(2016, 66)), year: services.Now().Year(), admin: actorOf(admins.Items[0])}
	d.admin.Admin = true

	fmt.Fprintln(progress, "Making up a department. Every person, donor and answer in it is invented.")
	for _, chapter := range []func(context.Context) (string, error){d.enrol, d.fillLetterhead, d.runAwards, d.planRestrictedFunds, d.runScreening, d.runProjects, d.runTasks} {
		summary, err := chapter(ctx)
		if err != nil {
			return fmt.Errorf("making up the demo: %w", err)
		}
		fmt.Fprintf(progress, "  %s\n", summary)
	}
	return services.Upkeep.SetLabel(ctx, labelReady)
}

func actorOf(u accounts.User) access.Actor {
	return access.Actor{ID: u.ID, Permissions: u.Permissions, Counsels: u.Counsels}
}

func (d *department) yearName() string { return strconv.Itoa(d.year) }

func pick[T any](d *department, from []T) T { return from[d.random.IntN(len(from))] }
