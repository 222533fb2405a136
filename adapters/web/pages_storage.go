package web

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/listing"
)

type storageView struct {
	Chart     chart
	HasDrafts bool
	Batches   []batchView
	Fills     list[keptFill]
}

type keptFill struct {
	forms.Fill
	FormName string
}

// Size is that of the answers, without their history.
func (f keptFill) Size() (bytes int64) {
	for _, answer := range f.Answers {
		bytes += int64(len(answer))
	}
	return bytes
}

// showStorage says what takes a user's quota, and deletes what no other page does.
func showStorage(c *call) error {
	id := parseID(c.posted.Get("id"))
	if (c.pressed("delete-fill") && c.succeeded(c.Forms.DeleteFill(c.ctx, c.actor, c.actor.ID, id))) ||
		(c.pressed("delete-batch") && c.succeeded(c.Letters.DeleteBatch(c.ctx, c.actor, id))) ||
		(c.pressed("delete-drafts") && c.succeeded(c.Forms.DeleteDrafts(c.ctx, c.actor, c.actor.ID))) {
		return c.done(c.here(), c.t("It is deleted.", "已删除。"))
	}
	storage, err := c.Accounts.Storage(c.ctx, c.actor, c.actor.ID)
	if err != nil {
		return err
	}
	batches, err := c.Letters.Batches(c.ctx, c.actor, listing.Query{Limit: perPage})
	if err != nil {
		return err
	}
	view := storageView{Chart: storageChart(c.locale, storage), HasDrafts: storage.Drafts > 0}
	if view.Batches, err = batchViews(c, batches.Items...); err != nil {
		return err
	}
	if view.Fills, err = listed(c, func(q listing.Query) (listing.Page[keptFill], error) { return keptFills(c, q) }); err != nil {
		return err
	}
	if view.Fills.Total > 0 {
		offerExport(c, "forms", fetcherOf(c, c.Forms.Fills, c.actor.ID)).Label = c.t("Export my answers", "导出我的填写记录")
	}
	if batches.Total > 0 {
		offerExport(c, "batches", fetcher(c, c.Letters.Batches)).Label = c.t("Export the list of downloads", "导出下载记录")
	}
	return c.show(profilePage(c), "storage", view)
}

func keptFills(c *call, q listing.Query) (listing.Page[keptFill], error) {
	q.Sort = []string{"-id"}
	page, err := c.Forms.Fills(c.ctx, c.actor, c.actor.ID, q)
	if err != nil || len(page.Items) == 0 {
		return listing.Page[keptFill]{Total: page.Total}, err
	}
	answered, err := c.Forms.Forms(c.ctx, c.actor, listing.Query{}.Where("id", collect(page.Items, func(f forms.Fill) string { return digits(f.FormID) })...))
	names := map[int64]string{}
	for _, form := range answered.Items {
		names[form.ID] = form.Name
	}
	return listing.Map(page, func(f forms.Fill) keptFill { return keptFill{Fill: f, FormName: names[f.FormID]} }), err
}

func storageChart(l locale, s accounts.Storage) chart {
	bars := slices.DeleteFunc([]bar{
		{Label: l.t("Files", "文件"), URL: "/profile/files", Value: s.Files},
		{Label: l.t("Answers to forms", "填写记录"), Value: s.Fills},
		{Label: l.t("Drafts", "草稿"), Value: s.Drafts},
		{Label: l.t("Prepared downloads", "批量下载"), Value: s.Batches},
		{Label: l.t("Pictures in tasks", "任务中的图片"), Value: s.Pictures},
		{Label: l.t("Photos", "照片"), URL: "/profile/photo", Value: s.Photos},
		{Label: l.t("Tasks", "任务"), Value: s.Tasks},
		{Label: l.t("History of changes", "修改记录"), Value: s.History},
	}, func(b bar) bool { return b.Value <= 0 })
	for i := range bars {
		bars[i].Text, bars[i].Of = fileSize(bars[i].Value), max(s.Quota, s.Used)
	}
	caption := l.t("used, with no limit", "已使用，不限容量")
	if s.Quota != 0 {
		caption = l.t("used of %s. The department's office can give you more.", "已使用，共 %s。如需更多空间，请联系院系管理员。", fileSize(s.Quota))
	}
	return chart{Title: l.t("Storage space", "存储空间"), Figure: fileSize(s.Used), Caption: caption, Bars: bars}
}
