package aggregate

import (
	"math"
	"slices"

	"laurel/core/internal/unionfind"
)

const (
	// The shrinkage is sought between e to these powers.
	leastLogShrinkage, mostLogShrinkage = -12.0, 9.0
	// priorSpread is the deviation of a weak prior on the shrinkage's logarithm, about 0.
	// It decides only where the marks are too few to tell harshness from noise.
	priorSpread = 3.0
)

// Calibration fits each mark as its application's quality plus its reviewer's
// offset. It minimises the squared errors plus Shrinkage times the squared offsets.
type Calibration struct {
	// Offsets is how far above the others each reviewer marks.
	Offsets map[int64]float64
	// Shrinkage is the variance of the noise over that of the offsets, as the marks show them.
	Shrinkage float64
}

// Adjust is the Adjustment. The mean of an application's adjusted marks is its fitted quality.
func (c Calibration) Adjust(m Mark) float64 { return m.Total - c.Offsets[m.Reviewer] }

// Calibrate takes each application's marks. It learns of a reviewer only by
// comparing them with others on the same applications, so a reviewer whose share
// is strong is not taken for a generous one.
func Calibrate(byApplication [][]Mark) Calibration {
	e := newEquations(byApplication)
	if e.squares < 1e-12 { // nobody differs from anybody
		return Calibration{Shrinkage: 1}
	}
	shrinkage := math.Exp(minimise(leastLogShrinkage, mostLogShrinkage, func(x float64) float64 {
		_, deviance := e.solve(math.Exp(x))
		return deviance + x*x/(priorSpread*priorSpread)
	}))
	offsets, _ := e.solve(shrinkage)
	c := Calibration{Offsets: make(map[int64]float64, len(offsets)), Shrinkage: shrinkage}
	for i, id := range e.reviewers {
		c.Offsets[id] = offsets[i]
	}
	return c
}

// equations are the normal equations with the qualities eliminated:
// (overlap + shrinkage × I) × offsets = excess. Their size is that of the committee.
type equations struct {
	reviewers []int64
	// overlap is the lower triangle, by rows.
	overlap [][]float64
	// excess adds up how far each reviewer's marks lie above their applications' means.
	excess []float64
	// squares adds up those distances squared, which have so many degrees of freedom.
	squares, freedom float64
	factor           [][]float64
}

func newEquations(byApplication [][]Mark) *equations {
	e := &equations{}
	var place map[int64]int
	e.reviewers, place = reviewersOf(byApplication)
	e.excess = make([]float64, len(e.reviewers))
	for i := range e.reviewers {
		e.overlap, e.factor = append(e.overlap, make([]float64, i+1)), append(e.factor, make([]float64, i+1))
	}
	for _, marks := range byApplication {
		if len(marks) < 2 {
			continue
		}
		totals, count := Adjustment(Unadjusted).Totals(marks), float64(len(marks))
		mean, places := Mean(totals), make([]int, len(marks))
		e.squares, e.freedom = e.squares+Squares(totals), e.freedom+count-1
		for k, m := range marks {
			i := place[m.Reviewer]
			places[k] = i
			e.excess[i] += m.Total - mean
			e.overlap[i][i]++
			for _, j := range places[:k+1] {
				e.overlap[max(i, j)][min(i, j)] -= 1 / count
			}
		}
	}
	return e
}

// solve returns the offsets for a shrinkage, by Cholesky's method. The deviance is
// that of restricted maximum likelihood: the lower, the better the shrinkage explains the marks.
func (e *equations) solve(shrinkage float64) (offsets []float64, deviance float64) {
	offsets = make([]float64, len(e.excess))
	for i, row := range e.factor {
		for j := range i {
			row[j] = (e.overlap[i][j] - dot(row[:j], e.factor[j])) / e.factor[j][j]
		}
		pivot := e.overlap[i][i] + shrinkage - dot(row[:i], row)
		row[i] = math.Sqrt(pivot)
		offsets[i] = (e.excess[i] - dot(row[:i], offsets)) / row[i]
		deviance += math.Log(pivot / shrinkage)
	}
	unexplained := max(e.squares-dot(offsets, offsets), 1e-12*e.squares)
	for i, row := range slices.Backward(e.factor) {
		offsets[i] /= row[i]
		for j := range i {
			offsets[j] -= row[j] * offsets[i]
		}
	}
	return offsets, deviance + e.freedom*math.Log(unexplained)
}

// dot uses as much of b as a is long.
func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// minimise narrows an interval by golden sections, to a few thousandths.
func minimise(low, high float64, f func(float64) float64) float64 {
	left, right := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	atLeft, atRight := f(left), f(right)
	for high-low > 0.005 {
		if atLeft < atRight {
			high, right, atRight = right, left, atLeft
			left = high - (high-low)/math.Phi
			atLeft = f(left)
		} else {
			low, left, atLeft = left, right, atRight
			right = low + (high-low)/math.Phi
			atRight = f(right)
		}
	}
	return (low + high) / 2
}

// reviewersOf lists the reviewers in ascending order, and gives each one's place in the list.
func reviewersOf(byApplication [][]Mark) (ids []int64, place map[int64]int) {
	place = map[int64]int{}
	for _, marks := range byApplication {
		for _, m := range marks {
			if _, known := place[m.Reviewer]; !known {
				place[m.Reviewer], ids = 0, append(ids, m.Reviewer)
			}
		}
	}
	slices.Sort(ids)
	for i, id := range ids {
		place[id] = i
	}
	return ids, place
}

// Groups sorts the reviewers into those who are linked by shared applications.
// Calibration cannot tell how one group's marks compare with another's.
func Groups(byApplication [][]Mark) [][]int64 {
	ids, place := reviewersOf(byApplication)
	sets := unionfind.New(len(ids))
	for _, marks := range byApplication {
		for _, m := range marks {
			sets.Link(place[m.Reviewer], place[marks[0].Reviewer])
		}
	}
	groups := make([][]int64, len(ids))
	for i, id := range ids {
		groups[sets.Find(i)] = append(groups[sets.Find(i)], id)
	}
	return slices.DeleteFunc(groups, func(group []int64) bool { return group == nil })
}
