package demo

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"laurel/core/access"
	"laurel/core/accounts"
)

var (
	surnames   = strings.Fields("王 李 张 刘 陈 杨 黄 赵 周 吴 徐 孙 朱 胡 林 何 郭 罗 欧阳 司徒")
	givenNames = strings.Fields("思远 雨桐 子涵 浩然 一诺 嘉怡 俊杰 欣然 明轩 若曦 天佑 诗琪 文博 晓彤 志远 梦瑶 堃 睿 悦")
	reviewers  = []string{"reviewer1", "reviewer2", "reviewer3"}
)

// intake is a cohort, told by how many years ago it entered.
type intake struct {
	yearsAgo int
	kind     accounts.UserType
	size     int
	// leaders are its best students, whose names poor fonts cannot print.
	leaders []string
}

// The first currentIntakes have seats this year. The others had theirs last year, and have graduated.
const currentIntakes = 5

var intakes = []intake{
	{2, accounts.Undergraduate, 44, []string{"王芃", "李燚"}},
	{1, accounts.Undergraduate, 42, []string{"Nguyễn Thị Hạnh", "刘䶮"}},
	{3, accounts.Undergraduate, 40, []string{"Łucja Wiśniewska"}},
	{1, accounts.Graduate, 20, []string{"Siobhán O'Connor"}},
	{2, accounts.Graduate, 18, []string{"欧阳喆"}},
	{4, accounts.Undergraduate, 20, nil},
	{3, accounts.Graduate, 16, nil},
}

func (in intake) cohort(year int) accounts.Cohort {
	return accounts.Cohort{Group: strconv.Itoa(year - in.yearsAgo), Type: in.kind}
}

func (d *department) enrol(ctx context.Context) (string, error) {
	if err := d.hire(ctx); err != nil {
		return "", err
	}
	var names []string
	for _, n := range d.random.Perm(len(surnames) * len(givenNames)) {
		names = append(names, surnames[n%len(surnames)]+givenNames[n/len(surnames)])
	}
	for _, one := range intakes {
		for rank, gpa := range d.grades(one.size) {
			input := d.student(one.cohort(d.today.Year()), rank, gpa)
			if input.Name = names[len(d.students)]; rank < len(one.leaders) {
				input.Name = one.leaders[rank]
			}
			student, err := d.Accounts.CreateUser(ctx, d.admin, input)
			if err != nil {
				return "", err
			}
			d.students = append(d.students, student)
		}
	}
	return fmt.Sprintf("%d students in %d cohorts and %d that have graduated, and %d staff",
		len(d.students), currentIntakes, len(intakes)-currentIntakes, len(d.staff)), nil
}

// grades returns a cohort's grades, the best first.
func (d *department) grades(size int) []float64 {
	grades := make([]float64, size)
	for i := range grades {
		grades[i] = math.Round(10*min(98.5, max(62, 85+6*d.random.NormFloat64()))) / 10
	}
	slices.Sort(grades)
	slices.Reverse(grades)
	return grades
}

// student deals a cohort into two classes in turn.
func (d *department) student(cohort accounts.Cohort, rank int, gpa float64) accounts.NewUser {
	id, prefix := fmt.Sprintf("demo%04d", len(d.students)+1), "电"
	if cohort.Type == accounts.Graduate {
		prefix = "研"
	}
	return accounts.NewUser{UserInput: accounts.UserInput{
		Record: accounts.Record{
			StudentID: id, Group: cohort.Group, Type: cohort.Type,
			Class: fmt.Sprintf("%s%s%d", prefix, cohort.Group[2:], rank%2+1), Department: "电子工程系",
			GPA: &gpa, ClassRank: new(int64(rank/2 + 1)), YearRank: new(int64(rank + 1)),
		},
		Profile: accounts.Profile{Email: id + "@example.edu", School: "月桂大学（虚构）"},
	}}
}

func (d *department) hire(ctx context.Context) error {
	d.staff = map[string]access.Actor{}
	for _, person := range [][2]string{
		{"office", "沈岚"}, {"reviewer1", "高建国"}, {"reviewer2", "韩立群"}, {"reviewer3", "梁秋实"}, {"counselor", "许晨"}, {"finance", "唐敏"},
	} {
		record := accounts.Record{StudentID: person[0], Name: person[1], Type: accounts.Staff}
		member, err := d.Accounts.CreateUser(ctx, d.admin, accounts.NewUser{UserInput: accounts.UserInput{Record: record}})
		if err != nil {
			return err
		}
		d.staff[member.StudentID] = actorOf(member)
	}
	if err := d.giveRole(ctx, "office", access.User, access.Form, access.Honor, access.Scholarship, access.Export); err != nil {
		return err
	}
	return d.giveRole(ctx, "finance", access.Finance)
}

// giveRole makes a role for the member of staff of the same name.
func (d *department) giveRole(ctx context.Context, name string, permissions ...access.Permission) error {
	role, err := d.Accounts.CreateRole(ctx, d.admin, accounts.RoleInput{Name: name, Permissions: permissions})
	if err != nil {
		return err
	}
	member, err := d.Accounts.SetUserRole(ctx, d.admin, d.staff[name].ID, role.ID, true)
	d.staff[name] = actorOf(member)
	return err
}
