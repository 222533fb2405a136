package demo

import (
	"context"
	"errors"

	"laurel/core"
	"laurel/core/addon"
	"laurel/core/fault"
)

// SignIn is an account with which to try the demo.
type SignIn struct {
	StudentID string
	Who       string
	// module is the one that it is for, if any.
	module addon.Set
}

var signIns = []SignIn{
	{StudentID: "admin", Who: "holds everything"},
	{StudentID: "office", Who: "the department's office: its secretary, who runs the year"},
	{StudentID: "reviewer1", Who: "sits on the committee"},
	{StudentID: "counselor", Who: "screens the applications of two classes"},
	{StudentID: "finance", Who: "pays the scholarships"},
	{StudentID: "demo0001", Who: "王芃, the best student of a cohort, and a winner"},
	{StudentID: "demo0002", Who: "李燚, a student with a scholarship and a letter to write"},
	{StudentID: "demo0020", Who: "a student who has yet to apply"},
	{StudentID: "demo0003", Who: "leads a research project", module: addon.Projects},
	{StudentID: "demo0005", Who: "helps to run a club that posts paid tasks", module: addon.Tasks},
	{StudentID: "demo0022", Who: "has taken one of those tasks", module: addon.Tasks},
}

// openSignIns gives the sign-ins the password, and returns them.
func openSignIns(ctx context.Context, services *core.Services, password string) (opened []SignIn, _ error) {
	for _, signIn := range signIns {
		if signIn.module != 0 && services.IsOff(signIn.module) {
			continue
		}
		// One is missing if a visitor deleted it, or an earlier version made up the department.
		switch err := services.Accounts.Recover(ctx, signIn.StudentID, password); {
		case err == nil:
			opened = append(opened, signIn)
		case !errors.Is(err, fault.ErrNotFound):
			return nil, err
		}
	}
	return opened, nil
}
