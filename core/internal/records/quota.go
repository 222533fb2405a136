package records

import (
	"cmp"
	"context"
	"io"
	"maps"
	"slices"

	"laurel/core/fault"
)

const (
	// A user whose space is full can still make changes of up to smallChange that
	// add nothing new, such as accepting an award, until they sum to maxExcess.
	smallChange = 4 << 10
	maxExcess   = 256 << 10

	// OrphanGrace is how long a blob stays once no document names it. It outlasts
	// any upload that is yet to be named by a document, and any backup that is still
	// copying what its documents named.
	OrphanGrace = 7 * Day
	// In that time a user may delete twice their quota, or this much, and still upload.
	leastDiscardLimit = 1 << 30
)

// ErrOverQuota refuses what a user's quota cannot hold.
var ErrOverQuota = fault.Define(1090, fault.TooLarge, "Your storage space is full", "您的存储空间已满")

// remedies say how a kind is freed.
var remedies = map[UsageKind]fault.Text{
	Files:    {EN: "files (delete those that you no longer need)", ZH: "文件（请删除不再需要的）"},
	Fills:    {EN: "fills (delete those that are not handed in)", ZH: "填写记录（请删除未提交的）"},
	Drafts:   {EN: "drafts (delete them)", ZH: "草稿（可以删除）"},
	Batches:  {EN: "batches (delete those that you have downloaded)", ZH: "批量下载（请删除已下载的）"},
	Pictures: {EN: "pictures (delete them, or their task)", ZH: "图片（请删除图片或其所属任务）"},
	Photos:   {EN: "photos (delete them)", ZH: "照片（可以删除）"},
	Tasks:    {EN: "tasks (delete those that are over)", ZH: "任务（请删除已结束的）"},
	History:  {EN: "history (delete fills and tasks that you changed often)", ZH: "修改记录（请删除多次修改过的填写记录和任务）"},
	Receipts: {EN: "replies kept for repeated requests (they go within a day)", ZH: "为重复请求保留的结果（一天内自动清除）"},
}

// SetQuotas says, while services are being built, how many bytes each user may
// keep; 0 is any number.
func (db *DB) SetQuotas(quotaOf func(tx *Tx, userID int64) (int64, error)) { db.quotaOf = quotaOf }

// QuotaOf returns how many bytes a user may keep; 0 is any number.
func (tx *Tx) QuotaOf(userID int64) (int64, error) {
	if tx.db.quotaOf == nil || userID == 0 {
		return 0, nil
	}
	return tx.db.quotaOf(tx, userID)
}

// WaiveQuota lets a step through although the actor's space is full. It is for
// what a user must always be able to do, and cannot do without end.
func (tx *Tx) WaiveQuota() { tx.waived = true }

// binds reports whether the step can be refused for a user's quota. Nobody is
// stopped by another's.
func (tx *Tx) binds(userID, quota int64) bool {
	return quota != 0 && userID == tx.actor.ID && !tx.waived
}

// countCharges adds the counters to the step's writes. Call release after the commit.
func (tx *Tx) countCharges(clashed bool) (release func(), err error) {
	taken := make(map[int64]int, len(tx.charges))
	release = func() {
		for userID, n := range taken {
			tx.db.sides.release(userID, n)
		}
	}
	for _, userID := range slices.Sorted(maps.Keys(tx.charges)) {
		c := tx.charges[userID]
		if c.change = Usage(nil).plus(c.change); len(c.change) == 0 && c.discarded == 0 {
			continue
		}
		taken[userID] = tx.db.sides.take(userID, clashed)
		if err := tx.count(userID, c, taken[userID]); err != nil {
			return release, err
		}
	}
	return release, nil
}

// admit decides on a charge that the main counter has taken in.
func (tx *Tx) admit(userID int64, c *charge, main *counter, quota int64) error {
	growth := c.change.Total()
	switch {
	case quota == 0 || main.Usage.Total() <= quota:
		main.Excess = 0
	case !tx.binds(userID, quota) || growth <= 0:
	case !c.adds && tx.takesAway():
	case !c.adds && growth <= smallChange && main.Excess+growth <= maxExcess:
		main.Excess += growth
	default:
		before := maps.Clone(main.Usage)
		for kind, bytes := range c.change {
			before[kind] -= bytes
		}
		return overQuota(before, quota)
	}
	return nil
}

// takesAway reports whether the step deletes an audited document and creates none.
func (tx *Tx) takesAway() (deletes bool) {
	for _, e := range tx.written {
		if e.audit != nil && e.stored == nil {
			return false
		}
		deletes = deletes || (e.audit != nil && e.body == nil)
	}
	return deletes
}

// limitDiscards keeps uploading and deleting in turn from filling the disk before the sweep comes.
func (tx *Tx) limitDiscards(userID int64, c *charge, main *counter, quota int64) error {
	if main.DiscardedUntil <= tx.Now {
		main.Discarded, main.DiscardedUntil = 0, tx.Now.Add(OrphanGrace)
	}
	if c.addsBlob && tx.binds(userID, quota) && main.Discarded > max(2*quota, leastDiscardLimit) {
		return ErrOverQuota.Because(
			"You deleted %s within a week, and deleted files stay on the disk for that long. Wait up to %d days, or ask the office to raise your quota.",
			"您在一周内删除了 %s，而已删除的文件会在磁盘上保留一周。请最多等待 %d 天，或请院系管理员提高配额。", mebibytes(main.Discarded), int(OrphanGrace/Day))
	}
	if main.Discarded += c.discarded; main.Discarded == 0 {
		main.DiscardedUntil = 0
	}
	return nil
}

func overQuota(usage Usage, quota int64) error {
	const maxNamed = 3
	kinds := slices.SortedFunc(maps.Keys(usage), func(a, b UsageKind) int { return cmp.Or(cmp.Compare(usage[b], usage[a]), cmp.Compare(a, b)) })
	var largest []fault.Text
	for _, kind := range kinds[:min(len(kinds), maxNamed)] {
		if usage[kind] > quota/100 {
			largest = append(largest, fault.Say("%s of %s", "%s 的%s", mebibytes(usage[kind]), remedies[kind]))
		}
	}
	if len(largest) == 0 {
		return ErrOverQuota.Because("This is too large for your quota of %s, and you have next to nothing to delete. Ask the office to raise it.",
			"此内容超出了您 %s 的配额，且没有多少可删除的内容。请联系院系管理员提高配额。", mebibytes(quota))
	}
	return ErrOverQuota.Because("This would pass your quota of %s. You keep %s. Delete something, or ask the office to raise the quota.",
		"此操作将超出您 %s 的配额。您保存了 %s。请删除一些内容，或请院系管理员提高配额。", mebibytes(quota), fault.Join(largest))
}

func mebibytes(bytes int64) fault.Text {
	return fault.Say("%v MiB", "%v MiB", float64(bytes*100>>20)/100)
}

// space is a user's quota and usage as a view saw them.
type space struct {
	quota int64
	usage Usage
}

func (db *DB) spaceOf(ctx context.Context, userID int64) (s space, err error) {
	tx := db.View(ctx)
	if s.quota, err = tx.QuotaOf(userID); err == nil && s.quota != 0 {
		s.usage, err = tx.UsageOf(userID)
	}
	return s, err
}

// RequireRoom refuses work early whose result a user's quota could not hold now.
// The step that stores the result still decides.
func (db *DB) RequireRoom(ctx context.Context, userID, bytes int64) error {
	s, err := db.spaceOf(ctx, userID)
	if err == nil && s.quota != 0 && s.usage.Total()+bytes > s.quota {
		return overQuota(s.usage, s.quota)
	}
	return err
}

// PutBlobFor is PutBlob with RequireRoom for content whose size is not known.
func (db *DB) PutBlobFor(ctx context.Context, userID int64, content io.Reader, limit int64) (Blob, error) {
	s, err := db.spaceOf(ctx, userID)
	if err != nil {
		return Blob{}, err
	}
	if s.quota != 0 {
		content = &cappedReader{source: content, limit: s.quota - s.usage.Total(), refusal: overQuota(s.usage, s.quota)}
	}
	return db.PutBlob(ctx, content, limit)
}
