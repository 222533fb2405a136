package web

import (
	"html/template"
	"slices"
	"strconv"

	"laurel/core/honors"
	"laurel/core/listing"
)

func reviewPages() module {
	return module{
		name: "reviews",
		routes: []route{
			{path: "/reviews", serve: listWorkloads},
			{path: "/reviews/{id}", serve: showQueue},
			{path: "/reviews/{id}/next", serve: func(c *call) error { return goToNextReview(c, c.id("id"), 0, "") }, data: true},
			{path: "/reviews/{id}/{apply_id}", serve: review},
		},
		menu: []entry{{group: groupAwards, path: "/reviews", label: say("My reviews", "我的评审"), shown: reviewsAny}},
		home: reviewerHome,
	}
}

// ofCurrentHonors keeps a list from growing with the years.
var ofCurrentHonors = listing.Query{}.Where("current", "true")

func reviewsAny(c *call) bool {
	reviews, _ := c.Honors.IsReviewing(c.ctx, c.actor) // the page itself reports an outage
	return reviews
}

// inRound adds the name of a further round to a label.
func inRound(label string, w honors.Workload) string {
	if w.RoundName == "" {
		return label
	}
	return label + " · " + w.RoundName
}

// toReview leaves out what a reviewer who also decides can read but is not to review.
func toReview(q listing.Query) listing.Query {
	return q.Where("recused", "false").Where("review_round_lower", "1")
}

type workloadView struct {
	honors.Workload
	Bar bar
}

func ownWorkloads(c *call, q listing.Query) ([]workloadView, error) {
	q.Sort = []string{"-honor_id"}
	found, err := c.Honors.Workloads(c.ctx, c.actor, q)
	return collect(found.Items, func(w honors.Workload) workloadView {
		return workloadView{Workload: w, Bar: doneBar(c.locale, inRound(c.t("Reviewed", "已评审"), w), w.Reviewed, w.Total)}
	}), err
}

func reviewerHome(c *call) (template.HTML, error) {
	all, err := ownWorkloads(c, ofCurrentHonors)
	if err != nil {
		return "", err
	}
	var due []workloadView
	for _, w := range all {
		if w.Reviewed == w.Total {
			continue
		}
		next, err := c.Honors.NextReview(c.ctx, c.actor, w.HonorID, 0)
		if err != nil {
			return "", err
		}
		if next != 0 {
			due = append(due, w)
		}
	}
	return c.part("reviewer-home", due)
}

func listWorkloads(c *call) error {
	current := strconv.FormatBool(c.param("current") != "false")
	all, err := ownWorkloads(c, listing.Query{}.Where("current", current))
	if err != nil {
		return err
	}
	if len(all) > 0 {
		offerExport(c, "reviews", narrowed(fetcher(c, c.Honors.Workloads), "current", current))
	}
	p := page{Title: c.t("My reviews", "我的评审")}
	earlier, err := c.Honors.Honors(c.ctx, c.actor, listing.Query{Limit: 1}.Where("current", "false"))
	if err != nil {
		return err
	}
	if earlier.Total > 0 {
		p.Tabs = []link{
			{Label: c.t("Current honors", "当前荣誉"), URL: "/reviews?current=true", Current: current == "true"},
			{Label: c.t("Earlier honors", "往期荣誉"), URL: "/reviews?current=false", Current: current == "false"},
		}
	}
	return c.show(p, "workloads", all)
}

// workloadOf returns the actor's share of an honor, which they must review: in the last round that waits for them, if any does.
func workloadOf(c *call, honorID int64) (workloadView, error) {
	found, err := ownWorkloads(c, listing.Query{}.Where("honor_id", digits(honorID)))
	if err != nil {
		return workloadView{}, err
	}
	if len(found) == 0 {
		return workloadView{}, c.Guard.Require(c.actor, honors.ReviewApplications)
	}
	return found[max(0, slices.IndexFunc(found, func(w workloadView) bool { return w.Reviewed < w.Total }))], nil
}

type queueView struct {
	list[honors.Dossier]
	Workload workloadView
	// Recused is set if the actor has applied, and is therefore not offered their own cohort.
	Recused bool
}

func showQueue(c *call) (err error) {
	var view queueView
	if view.Workload, err = workloadOf(c, c.id("id")); err != nil {
		return err
	}
	view.list, err = exported(c, "applications", func(q listing.Query) (listing.Page[honors.Dossier], error) {
		return c.Honors.Dossiers(c.ctx, c.actor, c.id("id"), toReview(q))
	}, c.filter("reviewed", c.t("My review", "我的评审"), option{"false", c.t("To do", "待评审")}, option{"true", c.t("Done", "已评审")}))
	if err != nil {
		return err
	}
	withheld, err := c.Honors.Dossiers(c.ctx, c.actor, c.id("id"), listing.Query{Limit: 2}.Where("recused", "true"))
	if err != nil {
		return err
	}
	view.Recused = slices.ContainsFunc(withheld.Items, func(d honors.Dossier) bool { return d.UserID != c.actor.ID })
	p := page{Title: view.Workload.Name, Back: link{Label: c.t("My reviews", "我的评审"), URL: "/reviews"}}
	if view.Workload.Reviewed < view.Workload.Total {
		p.Actions = []link{{Label: c.t("Open the next", "评审下一份"), URL: c.r.URL.Path + "/next"}}
	}
	return c.show(p, "review-queue", view)
}

func goToNextReview(c *call, honorID, after int64, notice string) error {
	next, err := c.Honors.NextReview(c.ctx, c.actor, honorID, after)
	if err == nil && next == 0 && after != 0 {
		next, err = c.Honors.NextReview(c.ctx, c.actor, honorID, 0)
	}
	switch {
	case err != nil:
		return err
	case next == 0:
		return c.done(at("reviews", honorID), c.t("Nothing is left to review. Thank you.", "已全部评审完毕，谢谢。"))
	}
	return c.done(at("reviews", honorID, next), notice)
}
