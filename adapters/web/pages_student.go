package web

import (
	"slices"

	"laurel/core/honors"
	"laurel/core/letters"
	"laurel/core/listing"
	"laurel/core/scholarships"
)

var applicationStates = terms{
	{"applied", say("Under review", "评审中"), waiting},
	{"success", say("Awarded", "已获得"), good},
	{"fail", say("Not awarded", "未获得"), plain},
}

var letterStates = terms{
	{"missing", say("Not written", "未提交"), waiting},
	{"submitted", say("Handed in", "待审核"), plain},
	{"returned", say("Returned", "已退回"), bad},
	{"accepted", say("Accepted", "已通过"), good},
}

func studentPages() module {
	return module{
		name: "student",
		routes: []route{
			{path: "/apply/{id}", serve: apply},
			{path: "/results", serve: listResults},
			{path: "/results/honors/{id}", serve: showOwnApplication},
			{path: "/results/scholarships/{id}", serve: showOwnAward},
			{path: "/results/scholarships/{id}/write", serve: writeLetter},
			{path: "/results/scholarships/{id}/proof.pdf", serve: sendProof, data: true},
			{path: "/users/{user_id}/letters/{id}.pdf", data: true, serve: func(c *call) error {
				return c.send(c.Letters.LetterPDF(c.ctx, c.actor, c.id("user_id"), c.id("id")))
			}},
			{path: "/users/{user_id}/applications/{id}.pdf", data: true, serve: func(c *call) error {
				options := letters.SheetOptions{Language: c.language, Stock: c.param("sheet") == "true"}
				return c.send(c.Letters.ApplicationAs(c.ctx, c.actor, c.id("user_id"), c.id("id"), options))
			}},
		},
		menu:  []entry{{path: "/results", label: say("My results", "我的结果")}},
		terms: map[string]terms{"application_state": applicationStates, "stage": applicationStages, "letter_state": letterStates, "acceptance": acceptanceStates},
		home:  studentHome,
	}
}

// resultsOf returns as much of a user's applications and awards as the actor may read.
func resultsOf(c *call, userID int64) (_ []honors.Application, _ []scholarships.Award, err error) {
	var applications listing.Page[honors.Application]
	var awards listing.Page[scholarships.Award]
	newest := listing.Query{Sort: []string{"-created_at"}}
	if c.may(honors.ReadApplications, c.actor.Self(userID)) {
		applications, err = c.Honors.Applications(c.ctx, c.actor, userID, newest)
	}
	if err == nil && c.may(scholarships.ReadAwards, c.actor.Self(userID)) {
		awards, err = c.Scholarships.Awards(c.ctx, c.actor, userID, newest)
	}
	return applications.Items, awards.Items, err
}

type resultsView struct {
	Applications []stagedApplication
	Awards, Owed []ownAward
}

func listResults(c *call) error {
	applications, awards, err := resultsOf(c, c.actor.ID)
	if err != nil {
		return err
	}
	var view resultsView
	if c.may(scholarships.ReadAwards, c.actor.Self(c.actor.ID)) {
		declined, err := c.Scholarships.Awards(c.ctx, c.actor, c.actor.ID, whoDeclined)
		if err != nil {
			return err
		}
		awards = append(awards, declined.Items...)
	}
	if view.Awards, err = ownAwards(c, awards); err != nil {
		return err
	}
	view.Owed = slices.DeleteFunc(slices.Clone(view.Awards), func(a ownAward) bool { return !a.Owed() })
	if view.Applications, _, err = withStages(c, applications); err != nil {
		return err
	}
	offerResults(c, c.actor.ID, applications, awards)
	return c.show(page{Title: c.t("My results", "我的结果")}, "results", view)
}
