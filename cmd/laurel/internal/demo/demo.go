// Package demo makes up a department and takes it through a year and a half, using
// the same services as any other client. Every person, donor and answer is invented.
package demo

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"time"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/addon"
	"laurel/core/forms"
	"laurel/core/listing"
)

// The labels of a store that is the demo's own.
const (
	labelStarted = "demo, unfinished"
	labelReady   = "demo"
)

// department is the demo while it is being made up.
type department struct {
	*core.Services
	random *rand.Rand
	clock  *Clock
	today  time.Time

	admin    access.Actor
	staff    map[string]access.Actor
	students []accounts.User
	forms    struct{ application, short, chineseLetter, englishLetter forms.Form }
}

// Prepare fills an empty store, or takes one that it filled before, and gives
// the sign-ins the password. It refuses any other store. The services must run on the clock.
func Prepare(ctx context.Context, services *core.Services, clock *Clock, password string, progress io.Writer) ([]SignIn, error) {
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
		if err := populate(context.WithoutCancel(ctx), services, clock, password, progress); err != nil {
			return nil, err
		}
	}
	return openSignIns(ctx, services, password)
}

func populate(ctx context.Context, services *core.Services, clock *Clock, password string, progress io.Writer) error {
	d := &department{Services: services, random: rand.New(rand.NewPCG(2016, 66)), clock: clock, today: services.Now()}
	clock.set(d.yearOf(1).at(firstDay, 9))
	defer clock.reset()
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
	d.admin = actorOf(admins.Items[0])
	d.admin.Admin = true

	fmt.Fprintln(progress, "Making up a department. Every person, donor and answer in it is invented.")
	chapters := []func(context.Context) (string, error){d.enrol, d.fillLetterhead, d.runLastYear, d.runThisYear}
	if !services.IsOff(addon.Projects) {
		chapters = append(chapters, d.runProjects)
	}
	if !services.IsOff(addon.Tasks) {
		chapters = append(chapters, d.runTasks)
	}
	for _, chapter := range chapters {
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

func pick[T any](d *department, from []T) T { return from[d.random.IntN(len(from))] }
