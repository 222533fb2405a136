package honors

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/internal/records"
	"laurel/ports"
)

// This file is for the modules that build on won honors. To them a result that is
// still held does not exist.

// HoldWin reports whether a user has won any of the honors, and if so keeps that
// from being taken back during the step.
func HoldWin(tx *records.Tx, userID int64, honorIDs []int64) (bool, error) {
	won, err := HoldWinners(tx, honorIDs, []int64{userID})
	return len(won) > 0, err
}

// Win is an honor that a user has won.
type Win struct {
	UserID int64
	accounts.Cohort
	HonorName string
}

// Wins returns a year's won honors.
func Wins(tx *records.Tx, year string) ([]Win, error) {
	all, err := LoadYear(tx, year)
	if err != nil {
		return nil, err
	}
	var wins []Win
	for _, h := range all {
		won, err := publishedWins(tx, []int64{h.ID})
		if err != nil {
			return nil, err
		}
		for _, a := range won {
			wins = append(wins, Win{UserID: a.UserID, Cohort: a.Cohort, HonorName: h.Name})
		}
	}
	return wins, nil
}

// Winners returns, by user, which of the honors they have won. Held results are left out.
func Winners(tx *records.Tx, honorIDs []int64) (map[int64][]int64, error) {
	won, err := publishedWins(tx, honorIDs)
	return honorsByUser(won), err
}

// HoldWinners is Winners for some users, and keeps those honors from being taken
// back during the step.
func HoldWinners(tx *records.Tx, honorIDs, userIDs []int64) (map[int64][]int64, error) {
	won, err := publishedWins(tx, honorIDs, ports.In("user_id", userIDs))
	if err != nil {
		return nil, err
	}
	for _, a := range won {
		if _, err := applications.Hold(tx, a.ID); err != nil {
			return nil, err
		}
	}
	return honorsByUser(won), nil
}

func publishedWins(tx *records.Tx, honorIDs []int64, where ...ports.Condition) ([]application, error) {
	named, err := honors.ByID(tx, honorIDs)
	if err != nil || len(named) == 0 {
		return nil, err
	}
	won, err := applications.All(tx, append(where, ports.In("honor_id", honorIDs), ports.Equal("state", string(Success)))...)
	return slices.DeleteFunc(won, func(a application) bool { return a.seenState(named[a.HonorID]) != Success }), err
}

func honorsByUser(won []application) map[int64][]int64 {
	byUser := map[int64][]int64{}
	for _, a := range won {
		byUser[a.UserID] = append(byUser[a.UserID], a.HonorID)
	}
	return byUser
}

// BestScores returns each winner's best ranking score among the honors, to another
// module, which answers for who sees them. Held results are left out.
func (s *Service) BestScores(tx *records.Tx, honorIDs []int64) (map[int64]float64, error) {
	best := map[int64]float64{}
	for _, id := range honorIDs {
		c, err := s.loadContest(tx, id)
		if err != nil {
			return nil, err
		}
		if c.Held() {
			continue
		}
		for _, row := range c.rank() {
			if earlier, found := best[row.UserID]; row.State == Success && row.Score != nil && (!found || *row.Score > earlier) {
				best[row.UserID] = *row.Score
			}
		}
	}
	return best, nil
}
