package accounts

import (
	"maps"
	"slices"
	"strings"

	"laurel/core/fault"
	"laurel/ports"
)

// warnOfAccounts points out the file's bank accounts that may be mistyped, and
// those that will be on two users once it is imported.
func (run *importing) warnOfAccounts() error {
	given := run.noticed.banked
	if len(given) == 0 {
		return nil
	}
	var doubtful, shared []string
	holders, inFile := map[string][]string{}, map[int64]bool{}
	for _, u := range given {
		holders[u.BankAccount], inFile[u.ID] = append(holders[u.BankAccount], u.StudentID+" "+u.Name), true
		if u.Doubtful() {
			doubtful = append(doubtful, u.StudentID+" "+u.Name)
		}
	}
	stored, err := users.All(run.tx, ports.In("bank_account", slices.Collect(maps.Keys(holders))))
	if err != nil {
		return err
	}
	for _, u := range stored {
		if !inFile[u.ID] {
			holders[u.BankAccount] = append(holders[u.BankAccount], u.StudentID+" "+u.Name)
		}
	}
	for _, names := range holders {
		if len(names) > 1 {
			const mostNamed = 5
			shared = append(shared, strings.Join(names[:min(len(names), mostNamed)], " = "))
		}
	}
	if slices.Sort(shared); len(shared) > 0 {
		run.result.Warnings = append(run.result.Warnings, fault.Say("These people have the same bank account; check whose it is: %s.",
			"以下人员的银行账号相同，请核对：%s。", fault.EnumerateNames(shared)))
	}
	if len(doubtful) > 0 {
		run.result.Warnings = append(run.result.Warnings, fault.Say("These people's bank accounts fail their check and may be mistyped, but are kept: %s.",
			"以下人员的银行账号未通过校验，可能填写有误，仍会保存，请核对：%s。", fault.EnumerateNames(doubtful)))
	}
	return nil
}
