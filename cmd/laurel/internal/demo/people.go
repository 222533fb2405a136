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

var signIns = []SignIn{
	{StudentID: "admin", Who: "holds everything"},
	{StudentID: "office", Who: "the department's office"},
	{StudentID: "reviewer1", Who: "sits on the committee"},
	{StudentID: "counselor", Who: "screens the applications of two classes"},
	{StudentID: "demo0001", Who: "王芃, the best student of a cohort"},
	{StudentID: "demo0002", Who: "李燚, a student"},
}

var (
	surnames   = strings.Fields("王 李 张 刘 陈 杨 黄 赵 周 吴 徐 孙 朱 胡 林 何 郭 罗 欧阳 司徒")
	givenNames = strings.Fields("思远 雨桐 子涵 浩然 一诺 嘉怡 俊杰 欣然 明轩 若曦 天佑 诗琪 文博 晓彤 志远 梦瑶 喆 堃 睿 悦")
	// The best of each cohort have names that poor fonts cannot print.
	leadingNames = [][]string{{"王芃", "李燚"}, {"Nguyễn Thị Hạnh", "刘䶮"}, {"Łucja Wiśniewska"}, {"Siobhán O'Connor"}, {"欧阳喆"}}
)

// cohorts returns those of the demo, with their sizes.
func (d *department) cohorts() ([]accounts.Cohort, []int) {
	entered := func(yearsAgo int, kind accounts.UserType) accounts.Cohort {
		return accounts.Cohort{Group: strconv.Itoa(d.year - yearsAgo), Type: kind}
	}
	return []accounts.Cohort{
		entered(1, accounts.Undergraduate), entered(2, accounts.Undergraduate), entered(3, accounts.Undergraduate),
		entered(1, accounts.Graduate), entered(2, accounts.Graduate),
	}, []int{52, 50, 48, 26, 24}
}

func (d *department) enrol(ctx context.Context) (string, error) {
	if err := d.hire(ctx); err != nil {
		return "", err
	}
	cohorts, sizes := d.cohorts()
	for i, cohort := range cohorts {
		for rank, gpa := range d.grades(sizes[i]) {
			input := d.student(cohort, rank, gpa)
			if rank < len(leadingNames[i]) {
				input.Name = leadingNames[i][rank]
			}
			student, err := d.Accounts.CreateUser(ctx, d.admin, input)
			if err != nil {
				return "", err
			}
			d.students = append(d.students, student)
		}
	}
	return fmt.Sprintf("%d students in %d cohorts, and %d staff", len(d.students), len(cohorts), len(d.staff)), nil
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
			Name: pick(d, surnames) + pick(d, givenNames), StudentID: id, Group: cohort.Group, Type: cohort.Type,
			Class: fmt.Sprintf("%s%s%d", prefix, cohort.Group[2:], rank%2+1), Department: "电子工程系",
			GPA: &gpa, ClassRank: new(int64(rank/2 + 1)), YearRank: new(int64(rank + 1)),
		},
		Profile: accounts.Profile{Email: id + "@example.edu", School: "月桂大学（虚构）"},
	}}
}

func (d *department) hire(ctx context.Context) error {
	d.staff = map[string]access.Actor{}
	for _, person := range [][2]string{{"office", "教务办公室"}, {"reviewer1", "评审老师甲"}, {"reviewer2", "评审老师乙"}, {"reviewer3", "评审老师丙"}} {
		record := accounts.Record{StudentID: person[0], Name: person[1], Type: accounts.Staff}
		member, err := d.Accounts.CreateUser(ctx, d.admin, accounts.NewUser{UserInput: accounts.UserInput{Record: record}})
		if err != nil {
			return err
		}
		d.staff[member.StudentID] = actorOf(member)
	}
	role, err := d.Accounts.CreateRole(ctx, d.admin, accounts.RoleInput{
		Name: "office", Permissions: []access.Permission{access.User, access.Form, access.Honor, access.Scholarship, access.Export},
	})
	if err != nil {
		return err
	}
	office, err := d.Accounts.SetUserRole(ctx, d.admin, d.staff["office"].ID, role.ID, true)
	d.staff["office"] = actorOf(office)
	return err
}
