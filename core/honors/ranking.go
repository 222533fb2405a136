package honors

import (
	"cmp"
	"context"
	"math"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/formula"
	"laurel/core/listing"
)

// Standing is one row of a ranking.
type Standing struct {
	ApplyID     int64  `json:"apply_id"`
	UserID      int64  `json:"user_id"`
	StudentID   string `json:"student_id" example:"2016011067"`
	StudentName string `json:"student_name" example:"张三"`
	accounts.Cohort
	Score   *float64 `json:"score,omitempty" example:"86.5" doc:"Left out, with the rank, until it is scored."`
	Rank    int      `json:"rank,omitempty" doc:"Within the cohort. Equal scores share one, unless a tie-breaker parts them."`
	Reviews int      `json:"reviews" example:"3" doc:"How many reviews count, in all its rounds."`
	ByHand  bool     `json:"by_hand,omitempty" doc:"The score was set by hand."`
	State   State    `json:"state"`
	Stale   int      `json:"stale" example:"0" doc:"How many reviews, with any score set by hand, wait to be sent again since the answers changed."`
	Breakdown
}

// RankingList says how a ranking can be filtered and sorted.
var RankingList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "apply_id", "user_id", "rank", "reviews", "stale", "round"),
		[]listing.Attribute{accounts.GroupFilter},
		listing.Attributes(listing.Text, "student_id", "student_name", "type", "state"),
		listing.Attributes(listing.Number, "score"),
	),
	Search: []string{"student_name", "student_id"},
}

// Ranking lists an honor's admitted applications by cohort, the best first.
func (s *Service) Ranking(ctx context.Context, actor access.Actor, honorID int64, q listing.Query) (listing.Page[Standing], error) {
	if err := s.env.Guard.Require(actor, ExamineApplications); err != nil {
		return listing.Page[Standing]{}, err
	}
	tx := s.env.DB.View(ctx)
	c, err := s.loadContest(tx, honorID)
	if err != nil {
		return listing.Page[Standing]{}, err
	}
	people, err := s.applicants(tx, c)
	if err != nil {
		return listing.Page[Standing]{}, err
	}
	rows := c.rank()
	for i, row := range rows {
		rows[i].StudentID, rows[i].StudentName = people[row.UserID].StudentID, people[row.UserID].Name
	}
	return listing.Of(RankingList, q, rows)
}

// rank is an honor's one ranking: by cohort, the best first.
func (c contest) rank() []Standing { return c.rankBy(c.results()) }

// rankBy is rank for a caller who has the contest's results already.
func (c contest) rankBy(results []result) []Standing {
	rows := make([]Standing, 0, len(results))
	for i, r := range results {
		if a := c.all[i]; c.ranks(a) {
			rows = append(rows, Standing{
				ApplyID: a.ID, UserID: a.UserID, Cohort: a.Cohort, State: a.State,
				Score: r.score, Reviews: r.reviews, ByHand: r.byHand, Stale: r.stale, Breakdown: r.Breakdown,
			})
		}
	}
	slices.SortStableFunc(rows, func(a, b Standing) int { return cmp.Or(a.Compare(b.Cohort), better(a, b)) })
	for i, first := 0, 0; i < len(rows); i++ {
		if rows[i].Cohort != rows[first].Cohort {
			first = i
		}
		switch {
		case rows[i].Score == nil:
		case i > first && better(rows[i], rows[i-1]) == 0:
			rows[i].Rank = rows[i-1].Rank
		default:
			rows[i].Rank = i - first + 1
		}
	}
	return rows
}

// better puts later rounds first, within a round higher scores, and no score last.
// The tie-breakers order equal scores.
func better(a, b Standing) int {
	lowest := math.Inf(-1)
	order := cmp.Or(cmp.Compare(b.Round, a.Round), cmp.Compare(*cmp.Or(b.Score, &lowest), *cmp.Or(a.Score, &lowest)))
	if order != 0 || a.Ties == nil || b.Ties == nil {
		return order
	}
	return formula.CompareTies(*a.Ties, *b.Ties)
}
