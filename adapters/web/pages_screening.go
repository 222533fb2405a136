package web

import (
	"context"
	"html/template"
	"slices"
	"strings"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/listing"
)

var screeningStates = terms{
	{"waiting", say("Not screened", "待初审"), waiting},
	{"returned", say("Returned", "已退回"), bad},
	{"passed", say("Passed", "初审通过"), good},
	{"rejected", say("Rejected", "初审未通过"), plain},
}

func screeningPages() module {
	return module{
		name: "screening",
		routes: []route{
			{path: "/apply", serve: applyForTicked, data: true},
			{path: "/apply/forms/{id}", serve: applyForMany},
			{path: "/screening", serve: forScreeners(showScreeningQueue)},
			{path: "/screening/next", serve: forScreeners(func(c *call) error { return goToNextStudent(c, accounts.User{}, "") }), data: true},
			{path: "/screening/students", serve: forScreeners(listCounseled)},
			{path: "/screening/students/{id}", serve: forScreeners(screenStudent)},
			{path: "/screening/classes", serve: showClasses, action: honors.ExamineApplications},
		},
		menu:  []entry{{group: groupAwards, path: "/screening", label: say("Screening", "初审"), shown: hasScreeningDesk}},
		terms: map[string]terms{"screening_state": screeningStates},
		home:  counselorHome,
	}
}

func forScreeners(serve func(*call) error) func(*call) error {
	return func(c *call) error {
		if !c.Honors.Screens(c.actor) {
			return fault.ErrForbidden.Because("You counsel no class.", "您没有负责的班级。")
		}
		return serve(c)
	}
}

// hasScreeningDesk keeps the desk out of the menu of an office that does not screen.
func hasScreeningDesk(c *call) bool {
	if screens := c.Honors.Screens(c.actor); !screens || len(c.actor.Counsels) > 0 {
		return screens
	}
	asked, _ := c.Honors.AsksScreening(c.ctx, c.actor) // the page itself reports an outage
	return asked
}

func screeningPage(c *call) page {
	p := page{Title: c.t("Screening", "初审"), Tabs: []link{{Label: c.t("Applications", "申请"), URL: "/screening"}}}
	if len(c.actor.Counsels) > 0 {
		p.Tabs = append(p.Tabs, link{Label: c.t("My students", "我的学生"), URL: "/screening/students"})
	}
	if c.may(honors.ExamineApplications) {
		p.Tabs = append(p.Tabs, link{Label: c.t("Classes and counselors", "班级与辅导员"), URL: "/screening/classes"})
	}
	return p
}

// searchDesk is Search without what a counselor reads only as a reviewer or an applicant.
func searchDesk(c *call, q listing.Query) (listing.Page[honors.Dossier], error) {
	if q.Filters["class"] == nil && !c.may(honors.ScreenApplications) {
		q = q.Where("class", c.actor.Counsels...)
	}
	q.Sort = []string{"class", "student_id"}
	return c.Honors.Search(c.ctx, c.actor, q)
}

// toScreen leaves out what an earlier year never screened.
func toScreen() listing.Query {
	return listing.Query{Limit: 1}.Where("to_screen", "true").Where("current", "true")
}

func counselorHome(c *call) (template.HTML, error) {
	if len(c.actor.Counsels) == 0 || !c.Honors.Screens(c.actor) {
		return "", nil
	}
	due, err := searchDesk(c, toScreen().Where("class", c.actor.Counsels...))
	if err != nil {
		return "", err
	}
	return c.part("counselor-home", due.Total)
}

// goToNextStudent follows the queue from a student on, and then from its start.
func goToNextStudent(c *call, from accounts.User, notice string) error {
	stretches := []listing.Query{
		toScreen().Where("class", from.Class).Where("student_id_lower", from.StudentID),
		toScreen().Where("class_lower", from.Class+" "),
		toScreen(),
	}
	if from.ID == 0 {
		stretches = stretches[2:]
	}
	for _, q := range stretches {
		found, err := searchDesk(c, q)
		if err != nil {
			return err
		}
		if len(found.Items) > 0 {
			return c.done(at("screening", "students", found.Items[0].UserID), notice)
		}
	}
	return c.done("/screening", strings.TrimSpace(notice+" "+c.t("Nothing is left to screen. Thank you.", "已全部初审完毕，谢谢。")))
}

// deskRow is an application on the desk.
type deskRow struct{ honors.Dossier }

// MayScreen reports whether the reader can give it a verdict, as far as they can know.
func (r deskRow) MayScreen() bool { return r.State == honors.Applied && !r.Recused }

// DecidedUnscreened reports whether it was decided with no verdict, and so waits for none.
func (r deskRow) DecidedUnscreened() bool {
	return r.State != honors.Applied && r.ScreeningState == honors.Waiting
}

// WaitsAgain reports whether its answers changed after a pass or a return.
func (r deskRow) WaitsAgain() bool { return r.ScreeningState == honors.Waiting && r.LastVerdict != nil }

type screeningQueueView struct {
	list[honors.Dossier]
	Rows []deskRow
	// MayPass is set if any row can be ticked.
	MayPass bool
}

func showScreeningQueue(c *call) (err error) {
	if c.pressed("pass") {
		if passed, err := passTicked(c); c.succeeded(err) {
			return c.done(c.here(), c.count(int64(len(passed)), "%d application is passed.", "%d applications are passed.", "已通过 %d 份申请。"))
		}
	}
	filters, err := screeningFilters(c)
	if err != nil {
		return err
	}
	var view screeningQueueView
	view.list, err = exported(c, "applications", func(q listing.Query) (listing.Page[honors.Dossier], error) {
		switch c.param("screening_state") {
		case "":
			q = q.Where("to_screen", "true")
		case "all":
			q = q.Where("screening_state", screeningStates.values()...)
		}
		if c.param("year")+c.param("honor_id") == "" {
			q = q.Where("current", "true")
		}
		return searchDesk(c, q)
	}, filters...)
	if err != nil {
		return err
	}
	view.Rows = collect(view.Items, func(d honors.Dossier) deskRow { return deskRow{d} })
	view.MayPass = slices.ContainsFunc(view.Rows, func(r deskRow) bool { return r.MayScreen() && r.ScreeningState == honors.Waiting })
	p := screeningPage(c)
	if c.param("screening_state") == "" && view.Total > 0 {
		p.Lead = c.count(view.Total, "%d application is waiting.", "%d applications are waiting.", "有 %d 份申请等待初审。")
		p.Actions = []link{{Label: c.t("Open the first", "从第一份开始"), URL: at("screening", "students", view.Items[0].UserID)}}
	}
	return c.show(p, "screening-queue", view)
}

func screeningFilters(c *call) ([]*control, error) {
	offered, err := honorsToPick(c, c.param("year"), parseID(c.param("honor_id")))
	classes := c.filter("class", c.t("Class", "班级"))
	if !c.may(honors.ScreenApplications) {
		classes = c.filter("class", classes.Label, plainOptions(c.actor.Counsels)...)
	}
	return []*control{
		c.personSearch(), classes,
		awardYearFilter(c).unfiltered(c.t("Current", "当前")),
		c.filter("honor_id", c.t("Honor", "荣誉"), collect(offered, func(h honors.Honor) option { return option{digits(h.ID), h.Year + " " + h.Name} })...),
		c.filter("screening_state", c.t("Show", "状态"), append(c.options(screeningStates), option{"all", c.t("All", "全部")})...).
			unfiltered(c.t("To do", "待我初审")),
	}, err
}

// passTicked passes what was ticked as it was shown: each tick has an id and an answers_version.
func passTicked(c *call) ([]honors.Application, error) {
	if !c.posted.Has("ticked") {
		return nil, fault.ErrInvalid.Because("Tick the applications to pass.", "请勾选要通过的申请。")
	}
	verdicts := collect(c.posted["ticked"], func(tick string) honors.NewVerdict {
		id, version, _ := strings.Cut(tick, ":")
		return honors.NewVerdict{ApplyID: parseID(id), VerdictInput: honors.VerdictInput{State: honors.Passed, AnswersVersion: parseID(version)}}
	})
	// A colleague may have returned one of them since.
	stillWaiting := func(context.Context) error {
		ids := collect(verdicts, func(v honors.NewVerdict) string { return digits(v.ApplyID) })
		q := listing.Query{Limit: 1}.Where("id", ids...).Where("screening_state", string(honors.Returned), string(honors.Rejected))
		found, err := c.Honors.Search(c.r.Context(), c.actor, q)
		if err == nil && found.Total > 0 {
			err = errChanged.Because("An application of %s has been returned or rejected meanwhile. Nothing was passed.",
				"%s 的申请已被退回或未通过初审，本次未通过任何申请。", found.Items[0].StudentName)
		}
		return err
	}
	var passed []honors.Application
	err := c.changeIf(stillWaiting, func() (err error) {
		passed, err = c.Honors.ScreenMany(c.ctx, c.actor, honors.NewVerdicts{Verdicts: verdicts})
		return err
	})
	return passed, err
}

func listCounseled(c *call) error {
	view, err := exported(c, "users", func(q listing.Query) (listing.Page[accounts.User], error) {
		if q.Sort = []string{"class", "student_id"}; len(c.actor.Counsels) > 0 {
			q = q.Where("class", c.actor.Counsels...)
		}
		return presentUsers(c)(q)
	}, c.personSearch(), leftFilter(c))
	if err != nil {
		return err
	}
	return c.show(screeningPage(c), "counseled", view)
}
