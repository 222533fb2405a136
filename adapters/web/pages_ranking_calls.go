package web

import (
	"strings"

	"laurel/core/accounts"
	"laurel/core/honors"
	"laurel/core/listing"
)

type closeCallsView struct {
	HonorID int64
	Cohorts []cohortCalls
	// Close are the ids of the close calls, which the button sends back.
	Close  []int64
	MayAsk bool
}

type cohortCalls struct {
	accounts.Cohort
	Scored int
	Close  []honors.CloseCall
	Plot   scorePlot
}

func showCloseCalls(c *call) error {
	h, err := c.Honors.Honor(c.ctx, c.actor, c.id("id"))
	if err != nil {
		return err
	}
	if c.pressed("ask") {
		asked, err := c.Honors.RequestReviews(c.once(), c.actor, h.ID, honors.ReviewRequest{ApplyIDs: collect(c.posted["id"], parseID)})
		if c.succeeded(err) {
			return c.done(c.here(), requestedInWords(c.locale, asked))
		}
	}
	all, err := c.Honors.CloseCalls(c.ctx, c.actor, h.ID, listing.Query{}.Where("all", "true"))
	if err != nil {
		return err
	}
	if all.Total > 0 {
		offerExport(c, "close_calls", fetcherOf(c, c.Honors.CloseCalls, h.ID))
	}
	v := closeCallsView{HonorID: h.ID, MayAsk: c.may(honors.OrganiseReviews)}
	for rest := all.Items; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].Cohort == rest[0].Cohort {
			count++
		}
		cohort := cohortCalls{Cohort: rest[0].Cohort, Scored: count, Plot: plotOf(rest[:count])}
		for _, call := range rest[:count] {
			if call.Close {
				cohort.Close, v.Close = append(cohort.Close, call), append(v.Close, call.ApplyID)
			}
		}
		v.Cohorts, rest = append(v.Cohorts, cohort), rest[count:]
	}
	return c.show(honorPage(c, h), "close-calls", v)
}

func requestedInWords(l locale, asked honors.RequestedReviews) string {
	var said []string
	if n := len(asked.Assigned); n > 0 {
		said = append(said, l.count(int64(n), "%d application has a further reviewer, who is told.", "%d applications have a further reviewer, who is told.", "已为 %d 份申请各增加一位评审人，并已通知。"))
	}
	if n := len(asked.Reminded); n > 0 {
		said = append(said, l.t("A review was still due for %d, and is asked for again.", "有 %d 份申请尚有评审未完成，已提醒评审人。", n))
	}
	if n := len(asked.Exhausted); n > 0 {
		said = append(said, l.t("Nobody is left to review %d: add a reviewer, or open a further round.", "有 %d 份申请已没有可用的评审人，请增加评审人或开始新一轮评审。", n))
	}
	return strings.Join(said, " ")
}
