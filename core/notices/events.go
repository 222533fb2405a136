package notices

import (
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/ports"
)

// What the office and objectors are told. The office reads an objection only on its page.
var (
	outdated = events.Define(events.Kind{
		Code: "notice_outdated", Link: "/notices/{id}",
		Subject: fault.Text{EN: "The notice “{name}” is out of date", ZH: "公示“{name}”与现有结果不符"},
		Body: fault.Text{
			EN: "Awards have changed since the notice “{name}” was posted. Its page shows what differs, and there you can post a correction.",
			ZH: "公示“{name}”发布后，获奖名单发生了变化。请在公示页面查看差异，并可发布更正。",
		},
	})
	objected = events.Define(events.Kind{
		Code: "objection_raised", Confidential: true, Link: "/notices/{id}/objections",
		Subject: fault.Text{EN: "An objection to “{name}”", ZH: "公示“{name}”收到异议"},
		Body:    fault.Text{EN: "Someone has objected to the notice “{name}”. Please look into it and answer.", ZH: "有人对公示“{name}”提出异议，请核实并答复。"},
	})
	upheld = events.Define(events.Kind{
		Code: "objection_upheld", Confidential: true, Link: "/notices/{id}/objections",
		Subject: fault.Text{EN: "The office has answered you", ZH: "院系已答复您"},
		Body:    fault.Text{EN: "Your objection to the notice “{name}” is upheld.", ZH: "您对公示“{name}”提出的异议成立。"},
	})
	dismissed = events.Define(events.Kind{
		Code: "objection_dismissed", Confidential: true, Link: "/notices/{id}/objections",
		Subject: fault.Text{EN: "The office has answered you", ZH: "院系已答复您"},
		Body:    fault.Text{EN: "Your objection to the notice “{name}” is dismissed.", ZH: "您对公示“{name}”提出的异议不成立。"},
	})
)

var verdictKinds = map[State]*events.Kind{Upheld: upheld, Dismissed: dismissed}

// outdatedNotices is the module.Watch that tells the office, once for each notice,
// that the awards have changed. It so covers every way in which they can.
func (s *Service) outdatedNotices(tx *records.Tx) (found []events.Event, err error) {
	err = notices.Each(tx, func(n notice) error {
		l, err := lists.Get(tx, n.ID)
		if err != nil {
			return err
		}
		if changes, err := s.changesTo(tx, n, l); err != nil || changes == nil {
			return err
		}
		office, err := s.office(tx, n)
		for _, u := range office {
			found = append(found, events.Event{UserID: u.ID, Kind: outdated, Facts: events.Facts{ID: n.ID, Name: n.Title}})
		}
		return err
	}, upAt(tx.Now), ports.Missing("corrected_by_id"))
	return found, err
}
