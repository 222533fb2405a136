package web

import (
	"encoding/json"
	"maps"
	"slices"

	"laurel/core/accounts"
	"laurel/core/audit"
	"laurel/core/listing"
)

var auditActions = terms{
	{"create", say("Created", "新建"), good},
	{"update", say("Changed", "修改"), waiting},
	{"delete", say("Deleted", "删除"), bad},
}

func auditPages() module {
	return module{
		name:   "audit",
		routes: []route{{path: "/audit", serve: listAudit}},
		menu:   []entry{{group: groupOffice, path: "/audit", label: say("Audit trail", "操作记录"), shown: allowed(audit.Read)}},
		terms:  map[string]terms{"audit_action": auditActions},
	}
}

type auditRow struct {
	audit.Entry
	Noun    string
	Actor   accounts.User
	Changes []attributeChange
}

// attributeChange is one attribute of a record, in the API's words.
type attributeChange struct{ Attribute, Before, After string }

func listAudit(c *call) error {
	view, err := listed(c, func(q listing.Query) (listing.Page[auditRow], error) { return auditRows(c, q) },
		c.filter("action", c.t("Action", "操作"), c.options(auditActions)...), c.filter("resource", c.t("Kind of record", "记录类别")),
		c.filter("resource_id", c.t("Record number", "记录编号")), c.filter("actor_id", c.t("User number", "操作人编号")))
	if err != nil {
		return err
	}
	offerExport(c, "audit", fetcher(c, c.Audit.List), view.Filters...)
	return c.show(page{Title: c.t("Audit trail", "操作记录"), Lead: c.t("Who changed what, the newest first.", "谁在何时修改了什么，最新的在前。")}, "audit", view)
}

func auditRows(c *call, q listing.Query) (listing.Page[auditRow], error) {
	entries, err := c.Audit.List(c.ctx, c.actor, q)
	if err != nil {
		return listing.Page[auditRow]{}, err
	}
	people, err := c.Accounts.UsersByID(c.ctx, c.actor, collect(entries.Items, func(e audit.Entry) int64 { return e.ActorID }))
	return listing.Map(entries, func(e audit.Entry) auditRow {
		return auditRow{Entry: e, Noun: c.in(c.Audit.Noun(e.Resource)), Actor: people[e.ActorID], Changes: changesOf(e)}
	}), err
}

func changesOf(e audit.Entry) []attributeChange {
	// A side that is absent, as before a creation, has no attributes.
	var before, after map[string]json.RawMessage
	_, _ = json.Unmarshal(e.Before, &before), json.Unmarshal(e.After, &after)
	names := slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(after))
	slices.Sort(names)
	return collect(slices.Compact(names), func(name string) attributeChange {
		return attributeChange{Attribute: name, Before: unquoted(before[name]), After: unquoted(after[name])}
	})
}

func unquoted(value json.RawMessage) string {
	var text string
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	return text
}
