package web

// yearStages describes the stages of a year, in order. Each gives the zero stage if
// the year has no use for it, or the reader may not see it.
var yearStages = []func(yearFacts) (stage, error){
	rosterStage,
	applicationStage,
	screeningStage,
	sharingStage,
	reviewStage,
	decisionStage,
	publicationStage,
	honorNoticeStage,
	allocationStage,
	scholarshipNoticeStage,
	letterStage,
	certificateStage,
	paymentStage,
	donorStage,
}

const (
	stageDone = "done"
	// stageDue is the office's turn, and stageRunning that of others.
	stageDue     = "due"
	stageRunning = "running"
	stageLater   = "later"
	// stageUnused is one that the department has done without. Only its Next is shown, aside.
	stageUnused = "unused"

	// maxBlockersShown is how many of the things that hold a stage up are named.
	maxBlockersShown = 4
	// maxDoneShown is how many stages can be done before they are folded into one line.
	maxDoneShown = 4
)

var stageStates = terms{
	{stageDone, say("Done", "已完成"), good},
	{stageDue, say("Your turn", "待办"), waiting},
	{stageRunning, say("Under way", "进行中"), plain},
	{stageLater, say("Later", "未开始"), plain},
}

// stage is one part of a year's work.
type stage struct {
	Name, State, Summary string
	// Blockers are what holds it up, and Rest leads to those that are not named.
	Blockers []blocker
	Rest     link
	// Next is its button, and Others are further links.
	Next   link
	Others []link
	// IsNext marks the one stage whose button stands out.
	IsNext bool
	// leadsTo is what later stages wait for until this one is done.
	leadsTo milestone
}

// milestone is a set of things that later stages wait for.
type milestone int

const (
	honorsNoticed milestone = 1 << iota
	scholarshipsNoticed
	lettersRead
)

type blocker struct {
	link
	Reason string
}

// after keeps a stage from being the office's turn too early. Its button stays within reach, as a link.
func (y yearFacts) after(s stage, needed milestone) stage {
	switch awaited := y.awaited & needed; {
	case s.State != stageDue || awaited == 0:
		return s
	case awaited == lettersRead:
		s.Summary += " " + y.c.t("It waits for the thank-you letters.", "待感谢信收齐并审核后办理。")
	default:
		s.Summary += " " + y.c.t("It waits for the end of the notice.", "待公示结束后办理。")
	}
	s.State, s.Next, s.Others = stageLater, link{}, append(s.Others, s.Next)
	return s
}

func (s *stage) addBlockers(y yearFacts, blockers []blocker, list string) {
	if s.Blockers = blockers; len(blockers) > maxBlockersShown {
		s.Blockers, s.Rest = blockers[:maxBlockersShown-1], link{Label: y.c.t("and %d more", "另有 %d 项", len(blockers)-maxBlockersShown+1), URL: inYear(list, y.Year)}
	}
}

// optional settles a stage that the year has not begun. It is one of the year's stages if
// the department used it the year before. Otherwise it is offered aside, once it is possible.
func (y yearFacts) optional(s stage, possible bool, usedIn func(year string) (bool, error)) (_ stage, err error) {
	var usual bool
	if previous := y.Previous(); previous != "" {
		usual, err = usedIn(previous)
	}
	switch {
	case usual && possible:
		s.State = stageDue
	case usual:
		s = stage{Name: s.Name, State: stageLater, leadsTo: s.leadsTo}
	case possible:
		s.State = stageUnused
	default:
		s = stage{}
	}
	return s, err
}

// addBlocker names something that holds a stage up. The first one's link becomes the button.
func (s *stage) addBlocker(to link, what, reason string) {
	if s.State != stageDue {
		s.State, s.Next = stageDue, to
	}
	s.Blockers = append(s.Blockers, blocker{link{Label: what, URL: to.URL}, reason})
}
