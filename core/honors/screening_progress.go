package honors

import (
	"context"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// ClassProgress is how far one class has come with the honors that ask for screening.
type ClassProgress struct {
	Class          string   `json:"class,omitempty" example:"无66" doc:"Left out for those who are in none, whom the office screens."`
	Students       int64    `json:"students" example:"31" doc:"Not counting those who have left."`
	CounselorIDs   []int64  `json:"counselor_ids,omitempty" doc:"Those who can sign in."`
	CounselorNames []string `json:"counselor_names,omitempty" example:"[\"李四\"]"`
	HasCounselor   bool     `json:"has_counselor"`
	Applications   int      `json:"applications" example:"12" doc:"Not counting those that were decided without screening."`
	Waiting        int      `json:"waiting" example:"3"`
	Returned       int      `json:"returned" example:"1"`
	Passed         int      `json:"passed" example:"8"`
	Rejected       int      `json:"rejected" example:"0"`
}

// ClassList says how the classes can be filtered and sorted. Its year picks the honors that count.
var ClassList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Text, "class"),
		listing.Attributes(listing.Integer, "students", "applications", "waiting", "returned", "passed", "rejected"),
		listing.Attributes(listing.Boolean, "has_counselor"),
		[]listing.Attribute{{Name: "year", Use: listing.Switch}},
	),
	Search: []string{"class"},
}

// Classes lists the classes that have students, applications or a counselor.
func (s *Service) Classes(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[ClassProgress], error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return listing.Page[ClassProgress]{}, err
	}
	var which []ports.Condition
	if year, given := listing.Value[string](ClassList, q, "year"); given {
		which = append(which, ports.Equal("year", year))
	}
	work, err := s.loadScreeningWork(s.env.DB.View(ctx), which...)
	if err != nil {
		return listing.Page[ClassProgress]{}, err
	}
	var rows []ClassProgress
	for _, class := range work.classes {
		if row := progressOf(class, work.of(class)); row.Students > 0 || row.Applications > 0 || row.HasCounselor {
			rows = append(rows, row)
		}
	}
	return listing.Of(ClassList, q, rows)
}

// Uncounseled names the classes that have students and no counselor, in a department that has any.
func (s *Service) Uncounseled(ctx context.Context, actor access.Actor) ([]string, error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return nil, err
	}
	tx := s.env.DB.View(ctx)
	return accounts.Uncounseled(tx, tx.Now.In(s.env.Zone))
}

func progressOf(class accounts.Class, theirs []application) ClassProgress {
	row := ClassProgress{Class: class.Name, Students: class.Students, HasCounselor: len(class.Counselors) > 0}
	for _, counselor := range class.Counselors {
		row.CounselorIDs, row.CounselorNames = append(row.CounselorIDs, counselor.ID), append(row.CounselorNames, counselor.Name)
	}
	counts := map[ScreeningState]*int{Waiting: &row.Waiting, Returned: &row.Returned, Passed: &row.Passed, Rejected: &row.Rejected}
	for _, a := range theirs {
		if a.Screened != "" || a.State == Applied {
			row.Applications++
			*counts[a.screeningState()]++
		}
	}
	return row
}

// screeningWork is the classes, with their applications for some honors that ask for screening.
type screeningWork struct {
	classes []accounts.Class
	byUser  map[int64][]application
}

func (s *Service) loadScreeningWork(tx *records.Tx, which ...ports.Condition) (screeningWork, error) {
	honorIDs, err := honors.Matching(tx, append(which, ports.Equal("screening", true))...)
	if err != nil {
		return screeningWork{}, err
	}
	work := screeningWork{byUser: map[int64][]application{}}
	err = applications.Each(tx, func(a application) error {
		work.byUser[a.UserID] = append(work.byUser[a.UserID], a)
		return nil
	}, ports.In("honor_id", honorIDs))
	if err == nil {
		work.classes, err = accounts.Classes(tx, tx.Now.In(s.env.Zone), slices.Collect(maps.Keys(work.byUser)))
	}
	return work, err
}

func (w screeningWork) of(class accounts.Class) (theirs []application) {
	for _, id := range class.MemberIDs {
		theirs = append(theirs, w.byUser[id]...)
	}
	return theirs
}

var screeningOwed = events.Define(events.Kind{
	Code: "screening_reminder", Link: "/screening",
	Subject: fault.Text{EN: "Reminder: applications wait for your screening", ZH: "提醒：有申请等待您初审"},
	Body:    fault.Text{EN: "Applications from your classes that still wait for your screening: {count}.", ZH: "您所带的班级还有 {count} 份申请等待您初审。"},
})

// screeningsOwed is the reminder of the counselors whose queue is not empty.
func (s *Service) screeningsOwed(tx *records.Tx, actor access.Actor, year string) ([]events.Event, error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return nil, err
	}
	work, err := s.loadScreeningWork(tx, ports.Equal("year", year))
	if err != nil {
		return nil, err
	}
	var counselors []access.Actor
	theirs := map[int64][]application{}
	for _, class := range work.classes {
		for _, counselor := range class.Counselors {
			if _, known := theirs[counselor.ID]; !known {
				counselors = append(counselors, counselor.Actor)
			}
			theirs[counselor.ID] = append(theirs[counselor.ID], work.of(class)...)
		}
	}
	var owed []events.Event
	for _, counselor := range counselors {
		count, err := s.countToScreen(tx, counselor, theirs[counselor.ID])
		if err != nil {
			return nil, err
		}
		if count > 0 {
			owed = append(owed, events.Event{UserID: counselor.ID, Kind: screeningOwed, Facts: events.Facts{Count: count}})
		}
	}
	return owed, nil
}

func (s *Service) countToScreen(tx *records.Tx, counselor access.Actor, theirs []application) (count int64, err error) {
	if !s.Screens(counselor) {
		return 0, nil
	}
	readers, err := s.readersFor(tx, counselor, theirs)
	for _, a := range theirs {
		if readers[a.HonorID].asCounselor().awaits(a) {
			count++
		}
	}
	return count, err
}

// Screens reports whether the actor screens anyone's applications.
func (s *Service) Screens(actor access.Actor) bool {
	return !s.env.Guard.Scope(actor, ScreenApplications).IsEmpty() && !s.env.Guard.Scope(actor, ListApplications).IsEmpty()
}
