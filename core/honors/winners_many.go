package honors

import (
	"slices"

	"laurel/core/internal/records"
	"laurel/ports"
)

// LoadYear returns a year's honors to another module.
func LoadYear(tx *records.Tx, year string) ([]Honor, error) {
	return honors.All(tx, ports.Equal("year", year))
}

// CountYear returns how many honors a year has.
func CountYear(tx *records.Tx, year string) (int64, error) {
	return honors.Count(tx, ports.Equal("year", year))
}

// LoadMany returns those of the honors that exist to another module.
func LoadMany(tx *records.Tx, ids []int64) (map[int64]Honor, error) { return honors.ByID(tx, ids) }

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
		f, err := s.loadField(tx, id)
		if err != nil {
			return nil, err
		}
		if f.Held() {
			continue
		}
		for _, row := range f.rank() {
			if earlier, found := best[row.UserID]; row.State == Success && row.Score != nil && (!found || *row.Score > earlier) {
				best[row.UserID] = *row.Score
			}
		}
	}
	return best, nil
}
