package honors

import (
	"cmp"
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

// Dossier is an application as the committee sees it. A reviewer or a counselor gets
// no score and no review but their own; a blind reviewer also nothing that tells who applied.
type Dossier struct {
	ID      int64  `json:"id" doc:"The same as apply_id."`
	ApplyID int64  `json:"apply_id"`
	HonorID int64  `json:"honor_id"`
	Name    string `json:"name" example:"学业优秀奖" doc:"The honor's name."`
	Year    string `json:"year" example:"2026"`
	Applicant
	accounts.Cohort
	State        State       `json:"state"`
	Score        *float64    `json:"score,omitempty" example:"-1" doc:"The score set by hand, or -1."`
	RankingScore *float64    `json:"ranking_score,omitempty" example:"86.5" doc:"What it is ranked by: score, or else its formula or the aggregate of its reviews, with any further rounds."`
	CreatedAt    scalar.Time `json:"created_at"`

	FormID      int64         `json:"form_id"`
	FormVersion int64         `json:"form_version"`
	Answers     forms.Answers `json:"fill_content" example:"{\"5\":\"我设计了一台收音机。\"}"`
	Files       []files.File  `json:"files,omitempty" doc:"The uploads among the answers."`

	Reviewed bool     `json:"reviewed,omitempty" doc:"Whether the caller has a review of it that is not stale."`
	Review   *Review  `json:"review,omitempty" doc:"The caller's own."`
	Reviews  []Review `json:"reviews,omitempty" doc:"Everyone's, for holders of user and honor."`

	AnswersVersion int64          `json:"answers_version" example:"1" doc:"Grows with each change of the answers. Send it with a review or a decision to be sure that they are the ones you read."`
	Stale          bool           `json:"stale,omitempty" example:"-" doc:"The answers changed after score was set. It does not count until it is sent again."`
	Recused        bool           `json:"recused,omitempty" example:"-" doc:"The caller cannot score or decide it, having applied in this cohort."`
	Changes        []forms.Change `json:"changes,omitempty" example:"-" doc:"What changed since the caller's stale review, or else since a stale score."`

	ReviewRound int     `json:"review_round,omitempty" example:"1" doc:"If it is among the caller's: the round, counted from 1, that reviewed and review are about."`
	RoundOver   bool    `json:"round_over,omitempty" example:"-" doc:"A further round has begun, so the caller's review stays as it is."`
	AwaitedIDs  []int64 `json:"awaited_ids,omitempty" example:"-" doc:"For holders of user and honor, on a single application: the reviewers whom it still waits for."`

	Screening
	ToScreen         bool           `json:"to_screen,omitempty" example:"-" doc:"The honor asks for screening, and the application waits for a verdict that the caller can give."`
	LastVerdict      *Verdict       `json:"last_verdict,omitempty" example:"-" doc:"For those who screen: the latest verdict, even if a change of the answers has made the application wait again."`
	ScreenedBy       int64          `json:"screened_by,omitempty" example:"-" doc:"The user who gave it."`
	ScreeningChanges []forms.Change `json:"screening_changes,omitempty" example:"-" doc:"What changed since then."`
}

// Applicant is who applied.
type Applicant struct {
	UserID      int64    `json:"user_id,omitempty"`
	FillID      int64    `json:"fill_id,omitempty"`
	StudentID   string   `json:"student_id,omitempty" example:"2016011067"`
	StudentName string   `json:"student_name,omitempty" example:"张三"`
	Class       string   `json:"class,omitempty" example:"无66"`
	GPA         *float64 `json:"gpa,omitempty" example:"93.3"`
	ClassRank   *int64   `json:"class_rank,omitempty"`
	YearRank    *int64   `json:"year_rank,omitempty"`
}

// Edition names the version of the form that the dossier answers.
func (d Dossier) Edition() forms.Edition {
	return forms.Edition{FormID: d.FormID, Version: d.FormVersion}
}

// DossierList says how an honor's applications can be filtered and sorted.
var DossierList = listing.Schema{
	Attributes: slices.Concat(ApplicationList.Attributes,
		listing.Attributes(listing.Text, "student_id", "student_name", "class", "type"),
		[]listing.Attribute{accounts.GroupFilter},
		listing.Attributes(listing.Integer, "class_rank", "year_rank", "review_round"),
		listing.Attributes(listing.Number, "gpa", "ranking_score"),
		listing.Attributes(listing.Boolean, "reviewed", "recused", "to_screen"),
	),
	Search: []string{"student_name", "student_id"},
}

var identifying = []string{"user_id", "fill_id", "student_id", "student_name", "class", "gpa", "class_rank", "year_rank"}

// Dossiers lists an honor's applications: for a reviewer those that they get, and
// for a counselor who is not on the committee those of their classes.
func (s *Service) Dossiers(ctx context.Context, actor access.Actor, honorID int64, q listing.Query) (listing.Page[Dossier], error) {
	var none listing.Page[Dossier]
	tx := s.env.DB.View(ctx)
	h, err := honors.Get(tx, honorID)
	if err != nil {
		return none, err
	}
	if !s.env.Guard.Allows(actor, ListApplications, h.reviewedBy(actor)) {
		return s.counseledDossiers(tx, actor, h, q)
	}
	query, paged, err := s.dossierQuery(tx, actor, h, q)
	if err != nil {
		return none, err
	}
	stored, err := applications.Find(tx, query)
	if err != nil {
		return none, err
	}
	around, err := loadAround(tx, h, stored, false, actor.ID)
	if err != nil {
		return none, err
	}
	r, schema := s.readerOf(actor, h, around), DossierList
	if !r.examines {
		stored, schema = r.only(stored), schema.Hiding("score", "ranking_score")
	}
	if r.blind {
		schema = schema.Hiding(identifying...)
	}
	summaries, err := s.summaries(tx, r, stored)
	if err != nil {
		return none, err
	}
	if r.examines {
		c, err := s.contestOf(tx, h, stored)
		if err != nil {
			return none, err
		}
		c.all = around
		for i, result := range c.results()[:len(summaries)] {
			summaries[i].RankingScore = result.score
		}
	}
	page := listing.Page[Dossier]{Items: summaries}
	if paged {
		page.Total, err = applications.Count(tx, query.Where...)
	} else {
		page, err = listing.Of(schema, q, summaries)
	}
	if err != nil {
		return none, err
	}
	return page, s.addAnswers(tx, r, stored, page.Items)
}

// dossierQuery finds what Dossiers needs, and says whether that is just the page. It is
// where the store knows the whole query, and no score rests on the other applications.
func (s *Service) dossierQuery(tx *records.Tx, actor access.Actor, h Honor, q listing.Query) (_ ports.Query, paged bool, _ error) {
	if !s.env.Guard.Allows(actor, ExamineApplications) {
		return ports.Query{Where: h.shareOf(actor.ID)}, false, nil
	}
	query, exact, err := storedQuery(tx, DossierList, q, true)
	if h.comparesReviewers() {
		query.Where, exact = nil, false
	}
	if query.Where = append(query.Where, ports.Equal("honor_id", h.ID)); !exact {
		query = ports.Query{Where: query.Where}
	}
	return query, exact, err
}

// Dossier returns one application by its own id.
func (s *Service) Dossier(ctx context.Context, actor access.Actor, applyID int64) (Dossier, error) {
	tx := s.env.DB.View(ctx)
	a, h, err := loadWithHonor(tx, applyID)
	if err != nil {
		return Dossier{}, err
	}
	around, err := loadAround(tx, h, []application{a}, false, append(h.allReviewerIDs(), actor.ID)...)
	if err != nil {
		return Dossier{}, err
	}
	r, err := s.readerOfOne(tx, actor, h, around)
	if err != nil {
		return Dossier{}, err
	}
	stored := around[:1]
	one, err := s.summaries(tx, r, stored)
	if err = cmp.Or(err, s.addAnswers(tx, r, stored, one)); err != nil {
		return Dossier{}, err
	}
	if r.examines {
		c, err := s.contestAround(tx, h, a)
		if err != nil {
			return Dossier{}, err
		}
		one[0].RankingScore, one[0].AwaitedIDs = c.results()[0].score, lastReached(h.panels(), a).awaited(a, r.competing)
	}
	return one[0], nil
}

func (s *Service) summaries(tx *records.Tx, r reader, stored []application) (_ []Dossier, err error) {
	var people map[int64]accounts.User
	if slices.ContainsFunc(stored, func(a application) bool { return !r.of(a).blind }) {
		people, err = s.accounts.LoadMany(tx, records.IDs(stored, func(a application) int64 { return a.UserID }))
	}
	summaries := make([]Dossier, len(stored))
	for i, a := range stored {
		summaries[i] = r.summary(a, people[a.UserID])
	}
	return summaries, err
}

func (s *Service) addAnswers(tx *records.Tx, r reader, stored []application, dossiers []Dossier) error {
	byID := make(map[int64]application, len(stored))
	for _, a := range stored {
		byID[a.ID] = a
	}
	papers, err := s.forms.LoadPapers(tx, records.IDs(dossiers, func(d Dossier) int64 { return byID[d.ID].FillID }))
	for i := 0; i < len(dossiers) && err == nil; i++ {
		a := byID[dossiers[i].ID]
		err = s.addPaper(tx, r, a, papers[a.FillID], &dossiers[i])
	}
	return err
}

func (s *Service) addPaper(tx *records.Tx, r reader, a application, paper forms.Paper, d *Dossier) (err error) {
	if r = r.of(a); r.blind {
		paper = paper.Veiled()
	}
	d.FormID, d.FormVersion, d.Answers = paper.FormID, paper.FormVersion, paper.Answers
	for _, id := range d.Answers.Uploads(paper.Form) {
		d.Files = append(d.Files, paper.Uploads[id])
	}
	if d.Changes, err = s.changesFor(tx, r, a, paper); err != nil {
		return err
	}
	if r.screens && a.wasScreened() && a.ScreenedEdits != a.Edits {
		d.ScreeningChanges, err = s.changesSince(tx, r, a, a.ScreenedEdits, paper)
	}
	return err
}
