package web

import (
	"cmp"
	"slices"

	"laurel/core/honors"
	"laurel/core/listing"
	"laurel/core/notices"
)

// maxYearTabs is how many of the latest years the form offers.
const maxYearTabs = 4

// postable is an honor or a scholarship that could go on a notice.
type postable struct {
	notices.Win
	Name string
}

func (p postable) id() int64 { return cmp.Or(p.HonorID, p.ScholarshipID) }

// postNotice offers a year's honors or its scholarships, with all ticked that have
// winners and are on no notice yet.
func postNotice(c *call) error {
	years, err := awardYears(c)
	if err != nil {
		return err
	}
	year, ofHonors := cmp.Or(c.param("year"), years[0]), c.param("of") == "honors" || !c.may(notices.PostScholarships)
	in := notices.NoticeInput{Title: c.t("Scholarships of %s: the winners", "%s 年度奖学金获奖名单公示", year), EndTime: notices.UsualEnd(c.Now())}
	p := page{Title: c.t("Post the scholarships", "公示奖学金"), Back: c.toNotices()}
	attribute, label, ticked := "scholar_ids", c.t("Scholarships", "奖学金"), &in.ScholarshipIDs
	if ofHonors {
		in.Title, p.Title = c.t("Honors of %s: the winners", "%s 年度荣誉获奖名单公示", year), c.t("Post the honors", "公示荣誉")
		attribute, label, ticked = "honor_ids", c.t("Honors", "荣誉"), &in.HonorIDs
	}
	for _, y := range years[:min(len(years), maxYearTabs)] {
		p.Tabs = append(p.Tabs, link{Label: y, URL: inYear("/notices/new", y, "of", c.param("of")), Current: y == year})
	}
	offered, held, err := postableAwards(c, year, ofHonors)
	if err != nil {
		return err
	}
	options, fresh, err := postableOptions(c, year, offered)
	if err != nil {
		return err
	}
	*ticked = fresh
	f := c.form("notice", c.t("Post the notice", "发布公示"))
	f.Question = c.t("Post it now? Everyone who is signed in can read it at once, and its list can then only be corrected.", "确定现在发布吗？发布后所有登录用户即可查看，名单只能通过更正修改。")
	noticeControls(f.fields, &in)
	choicesOfIDs(f.fields, attribute, label, ticked, options).Alias = "honor_ids"
	var posted notices.Notice
	if f.accepted(func() (err error) { posted, err = c.Notices.Post(c.once(), c.actor, in); return err }) {
		return c.done(at("notices", posted.ID), c.t("The notice is up. Students find it on their home page.", "公示已发布，学生可在首页看到。"))
	}
	return c.show(p, "post-notice", postNoticeView{Form: f, Held: held, Empty: len(offered) == 0 && !f.sent})
}

type postNoticeView struct {
	Form *form
	// Held names the honors whose results are not published.
	Held  []string
	Empty bool
}

func postableAwards(c *call, year string, ofHonors bool) (offered []postable, held []string, err error) {
	ofYear := listing.Query{}.Where("year", year)
	if !ofHonors {
		funds, err := c.Scholarships.Scholarships(c.ctx, c.actor, ofYear)
		for _, fund := range funds.Items {
			offered = append(offered, postable{notices.Win{ScholarshipID: fund.ID}, fund.Name})
		}
		return offered, nil, err
	}
	var all listing.Page[honors.Honor]
	all, err = c.Honors.Honors(c.ctx, c.actor, ofYear)
	for _, h := range all.Items {
		if h.Held() {
			held = append(held, h.Name)
		} else {
			offered = append(offered, postable{notices.Win{HonorID: h.ID}, h.Name})
		}
	}
	return offered, held, err
}

// postableOptions also returns the ids of those that have winners and are on no notice.
func postableOptions(c *call, year string, offered []postable) (options []option, fresh []int64, err error) {
	var all notices.NoticeInput
	for _, p := range offered {
		if p.HonorID != 0 {
			all.HonorIDs = append(all.HonorIDs, p.HonorID)
		} else {
			all.ScholarshipIDs = append(all.ScholarshipIDs, p.ScholarshipID)
		}
	}
	winners, err := c.Notices.CountWinners(c.ctx, c.actor, all)
	if err != nil {
		return nil, nil, err
	}
	earlier, err := c.Notices.Notices(c.ctx, c.actor, listing.Query{}.Where("year", year))
	for _, p := range offered {
		label := c.t("%s (%s)", "%s（%s）", p.Name, c.count(int64(winners[p.Win]), "%d winner", "%d winners", "%d 人"))
		if slices.ContainsFunc(earlier.Items, func(n notices.NoticeSummary) bool {
			return slices.Contains(n.HonorIDs, p.HonorID) || slices.Contains(n.ScholarshipIDs, p.ScholarshipID)
		}) {
			label = c.t("%s, posted before", "%s，已公示过", label)
		} else if winners[p.Win] > 0 {
			fresh = append(fresh, p.id())
		}
		options = append(options, option{Value: digits(p.id()), Label: label})
	}
	return options, fresh, err
}

func noticeControls(f *fields, in *notices.NoticeInput) {
	c := f.c
	text(f, "title", c.t("Title", "标题"), &in.Title).required().wide()
	deadline(f, "end_time", c.t("Up until", "公示截止时间"), &in.EndTime).required().
		hint(c.t("Five working days are usual. Add any holidays that fall in them.", "通常为五个工作日；如遇节假日，请相应顺延。"))
	prose(f, "remarks", c.t("Remarks", "说明"), &in.Remarks).hint(c.t("They stand above the list, such as whom to ask.", "显示在名单上方，例如联系人和联系方式。"))
	checkbox(f, "public", c.t("Make a link that needs no sign-in", "生成无需登录的公开链接"), &in.Public).wide().
		hint(c.t("Whoever has the link can read the list until the notice ends. Search engines are told to leave it out.", "公示期内，持有链接的任何人都能查看名单；页面已声明不允许搜索引擎收录。"))
}
