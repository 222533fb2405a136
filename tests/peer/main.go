// Peer is PocketBase, set up as a department would set it up for the loads in
// tests/load. "peer seed N" fills its data folder, and "peer serve" serves it.
package main

import (
	"errors"
	"fmt"
	"log"
	"strconv"

	"github.com/pocketbase/pocketbase"
	"github.com/pocketbase/pocketbase/core"
	"github.com/spf13/cobra"
)

func main() {
	app := pocketbase.NewWithConfig(pocketbase.Config{HideStartBanner: true})
	app.RootCmd.AddCommand(&cobra.Command{Use: "seed N", Args: cobra.ExactArgs(1), RunE: func(_ *cobra.Command, args []string) error {
		count, err := strconv.Atoi(args[0])
		if err != nil {
			return err
		}
		return app.RunInTransaction(func(tx core.App) error { return seed(tx, count) })
	}})
	app.OnServe().BindFunc(func(e *core.ServeEvent) error {
		e.InstallerFunc = nil // it would open a browser
		return e.Next()
	})
	if err := app.Start(); err != nil {
		log.Fatal(err)
	}
}

func seed(app core.App, count int) error {
	app.Settings().Logs.MaxDays = 0
	app.Settings().RateLimits.Enabled = false
	users, err := app.FindCollectionByNameOrId("users")
	if err != nil {
		return err
	}
	signedIn := `@request.auth.id != ""`
	users.ListRule, users.ViewRule, users.AuthAlert.Enabled = &signedIn, &signedIn, false
	users.UpdateRule = &signedIn
	users.Fields.Add(
		&core.TextField{Name: "student_id"}, &core.TextField{Name: "group"}, &core.TextField{Name: "type"}, &core.TextField{Name: "class"},
		&core.NumberField{Name: "gpa"}, &core.NumberField{Name: "class_rank"}, &core.NumberField{Name: "year_rank"}, &core.TextField{Name: "nickname"},
	)
	users.AddIndex("users_student_id", true, "student_id", "")
	// Laurel's indexes, on the attributes that these users have.
	for i, columns := range []string{"`group`, gpa", "`group`, student_id", "class, student_id", "gpa", "year_rank", "name"} {
		users.AddIndex(fmt.Sprint("users_", i), false, columns, "")
	}

	own := "@request.auth.id = user_id"
	fills := core.NewBaseCollection("fills")
	fills.CreateRule = &own
	fills.Fields.Add(
		&core.RelationField{Name: "user_id", CollectionId: users.Id, Required: true}, &core.NumberField{Name: "form_id"},
		&core.JSONField{Name: "fill_content"}, &core.AutodateField{Name: "created_at", OnCreate: true},
	)
	fills.AddIndex("fills_user", false, "user_id", "")
	fills.AddIndex("fills_form", false, "form_id", "")
	if err := errors.Join(app.Save(app.Settings()), app.Save(users), app.Save(fills)); err != nil {
		return err
	}

	sample := core.NewRecord(users)
	sample.SetPassword("correct horse battery")
	for n := range count {
		user := core.NewRecord(users)
		// The same people as in tests/load.
		user.Load(map[string]any{
			"id": fmt.Sprintf("%015d", n), "name": fmt.Sprint("学生", n), "student_id": fmt.Sprint(2016000000 + n),
			"group": fmt.Sprint(2010 + n%10), "type": "undergraduate", "class": fmt.Sprint("无", n%100),
			"gpa": float64(6000+n*7919%4000) / 100, "class_rank": 1 + n%30, "year_rank": 1 + n/10,
			"email": fmt.Sprintf("s%d@example.edu", n), "emailVisibility": true,
		})
		user.SetRaw("password", sample.GetRaw("password"))
		user.RefreshTokenKey()
		if err := app.SaveNoValidate(user); err != nil {
			return err
		}
	}
	return nil
}
