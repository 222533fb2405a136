package accounts

import (
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/bank"
	"laurel/core/internal/check"
	"laurel/core/internal/events"
	"laurel/core/internal/roster"
	"laurel/core/scalar"
	"laurel/ports"
)

const maxRosterProblems = 1000

func (u *user) uniques() [][2]string {
	return slices.DeleteFunc([][2]string{{"student_id", u.StudentID}, {"email", u.Email}, {"phone", u.PhoneKey}}, func(pair [2]string) bool { return pair[1] == "" })
}

// loadOwners reads, in one query, every user whom a row names or clashes with.
func (run *importing) loadOwners() error {
	var ids, emails, phones []string
	for _, table := range run.roster.Tables {
		for i := range table.Rows {
			row := &table.Rows[i]
			ids = append(ids, row.Text(roster.StudentID))
			if email := row.Text("email"); email != "" {
				emails = append(emails, check.PlainEmail(email))
			}
			if phone := row.Text("phone"); phone != "" {
				phones = append(phones, phoneKey(check.PlainPhone(phone)))
			}
		}
	}
	found, err := users.All(run.tx, ports.AnyOf(ports.In("student_id", ids), ports.In("email", emails), ports.In("phone_key", phones)))
	if err != nil {
		return err
	}
	run.owners = map[[2]string]*user{}
	for i := range found {
		for _, unique := range found[i].uniques() {
			run.owners[unique] = &found[i]
		}
	}
	run.book, err = rolesOf(run.tx, found...)
	return err
}

func (run *importing) table(table *roster.Table) error {
	for i := range table.Rows {
		row := &table.Rows[i]
		if row.Skipped != nil || len(run.problems) >= maxRosterProblems {
			continue
		}
		problems := slices.Clone(row.Problems)
		if err := run.row(&problems, table, row); err != nil {
			return err
		}
		for _, problem := range problems {
			problem.Attribute = run.renamed(problem.Attribute)
			if problem.Row = row.Number; len(run.roster.Sheets) > 1 {
				problem.Sheet = table.Sheet
			}
			run.problems = append(run.problems, problem)
		}
	}
	return nil
}

// renamed gives a new field's name in the API for the roster's stand-in.
func (run *importing) renamed(attribute string) string {
	for a, field := range run.fieldOf {
		if a.Name == attribute {
			return field.Attribute()
		}
	}
	return attribute
}

func (run *importing) row(p *fault.Problems, table *roster.Table, row *roster.Row) error {
	id := row.Text(roster.StudentID)
	if id == "" {
		if len(*p) == 0 {
			p.Missing("student_id")
		}
		return nil
	}
	u := user{Record: Record{Group: run.options.Cohort.Group, Type: run.options.Cohort.Type}, Granted: []access.Permission{access.Login}}
	var before UserInput
	if known := run.owners[[2]string{"student_id", id}]; known != nil {
		u, before = *known, UserInput{Record: known.Record, Profile: known.Profile, Bank: known.Bank, Extra: known.Extra, Counsels: known.Counsels}
	} else if !table.Gives(roster.Name) {
		p.Add(fault.MissingResource, "student_id", "no user has the id %s; mend it, or add a column of names to create them",
			"学号 %s 不存在；请核对学号，如需新增用户请加上姓名列", fault.Excerpt(id))
		return nil
	}
	after := UserInput{Record: u.Record, Profile: u.Profile, Bank: u.Bank, Extra: u.Extra, Counsels: u.Counsels}
	run.fill(p, &after, row, u.ID == 0)
	if after.validate(p); u.ID == 0 {
		explainMissing(*p, id)
	}
	if u.ID != 0 && requireMayCounsel(run.guard, run.actor, u, after.Counsels) != nil {
		run.outranked = true
		p.Add(fault.Custom, "counsels", "giving yourself a class needs: %s", "为自己添加班级需要权限：%s", run.guard.Needs(takeClasses))
	}
	u.describe(after)
	after.Bank = after.over(p, u.Bank)
	u.Extra, u.Bank = after.Extra, after.Bank
	if run.claimUniques(p, place{table.Sheet, row.Number}, &u); len(*p) > 0 {
		return nil
	}
	run.noticed.row(row, before, u)
	change := RowChange{Sheet: table.Sheet, Row: row.Number, StudentID: u.StudentID, Name: u.Name, Created: u.ID == 0}
	if !change.Created || run.options.DryRun {
		change.Changes = run.differences(row, &before, &after)
	}
	return run.apply(p, change, u, before.Bank != u.Bank)
}

// fill lays a row's values over a user's attributes. An empty cell changes nothing.
func (run *importing) fill(p *fault.Problems, in *UserInput, row *roster.Row, isNew bool) {
	shared := true
	for _, v := range row.Values {
		field, isField := run.fieldOf[v.Attribute]
		switch {
		case isField:
			if shared {
				stored := in.Extra
				in.Extra, shared = Extra{}, false
				maps.Copy(in.Extra, stored)
			}
			in.Extra[field.Key] = field.tidy(p, scalar.TextValue(v.Text))
		// A learning platform often has another spelling of the name than the registrar.
		case isNew || !v.Composed:
			columns[v.Attribute.Name].set(in, v.Text)
		}
	}
}

// explainMissing says why a row needs more than its neighbours: its student is not known.
func explainMissing(problems fault.Problems, id string) {
	for i, problem := range problems {
		if problem.Code == fault.MissingAttribute {
			problems[i].Message = fault.Say("is required, since no user has the id %s yet", "不能为空，因为学号 %s 是新用户", fault.Excerpt(id))
		}
	}
}

func (run *importing) differences(row *roster.Row, before, after *UserInput) (changes []Difference) {
	compare := func(attribute string) {
		if from, to := valueOf(before, attribute), valueOf(after, attribute); from != to {
			if attribute == roster.BankAccount {
				from, to = bank.Mask(from), bank.Mask(to)
			}
			changes = append(changes, Difference{Attribute: attribute, From: from, To: to})
		}
	}
	for _, v := range row.Values {
		compare(run.nameOf(v.Attribute))
	}
	for _, defaulted := range []string{"group", "type"} {
		if row.Text(defaulted) == "" {
			compare(defaulted)
		}
	}
	return changes
}

func (run *importing) claimUniques(p *fault.Problems, here place, u *user) {
	for _, unique := range u.uniques() {
		switch first, taken := run.seen[unique]; {
		case taken && first.sheet != here.sheet:
			p.Add(fault.AlreadyExists, unique[0], "is also in row %d of the sheet “%s”", "与工作表“%[2]s”第 %[1]d 行重复", first.row, fault.Excerpt(first.sheet))
		case taken:
			p.Add(fault.AlreadyExists, unique[0], "is also in row %d", "与第 %d 行重复", first.row)
		default:
			if owner := run.owners[unique]; owner != nil && owner.ID != u.ID {
				p.Add(fault.AlreadyExists, unique[0], "belongs to the user %s", "已被用户 %s 使用", owner.StudentID)
			}
			run.seen[unique] = here
		}
	}
}

func (run *importing) apply(p *fault.Problems, change RowChange, u user, hasNewBank bool) error {
	write := users.Update
	switch {
	case change.Created:
		run.result.Created++
		write = users.Insert
	case len(change.Changes) == 0:
		run.result.Unchanged++
		return nil
	case requireCovers(run.actor, u, run.book) != nil:
		run.outranked = true
		p.Add(fault.Custom, "student_id", "%s holds more than you do, so you cannot change them", "%s 拥有您没有的权限，不能修改", u.StudentID)
		return nil //nolint:nilerr // it is reported with the other rows' problems
	default:
		run.result.Updated++
	}
	if run.options.DryRun {
		run.result.Changes = append(run.result.Changes, change)
	}
	if run.options.DryRun || len(run.problems) > 0 {
		return nil
	}
	if hasNewBank && !change.Created {
		run.tx.Tell(u.ID, bankChanged, events.Facts{})
	}
	return write(run.tx, &u)
}
