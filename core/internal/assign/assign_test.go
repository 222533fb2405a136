package assign

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/internal/unionfind"
)

func anyone(int, int) bool { return true }

func plain(applications, reviewers, need int) Problem {
	return Problem{
		Applications: slices.Repeat([]Application{{Need: need}}, applications),
		Max:          slices.Repeat([]int{Unlimited}, reviewers),
		Allowed:      anyone,
	}
}

func smallProblem(random *rand.Rand) Problem {
	p := plain(1+random.IntN(5), 1+random.IntN(4), 0)
	for r := range p.Max {
		if random.IntN(3) == 0 {
			p.Max[r] = random.IntN(4)
		}
	}
	barred, need, strictness := map[[2]int]bool{}, 1+random.IntN(min(3, len(p.Max))), random.Float64()/2
	for a := range p.Applications {
		application := &p.Applications[a]
		application.Need = need + random.IntN(8)/7
		for r := range p.Max {
			barred[[2]int{a, r}] = random.Float64() < strictness
			switch random.IntN(10) {
			case 0:
				application.Fixed = append(application.Fixed, r)
			case 1, 2:
				application.Earlier = append(application.Earlier, r)
			}
		}
	}
	p.Allowed = func(a, r int) bool { return !barred[[2]int{a, r}] }
	return p
}

func loadsOf(p Problem, reviewers [][]int) []int {
	loads := make([]int, len(p.Max))
	for _, r := range slices.Concat(reviewers...) {
		loads[r]++
	}
	return loads
}

// merit is lower for a better sharing: the reviews missing, then the loads from the highest down.
func merit(missing int, loads []int) []int {
	sorted := slices.Sorted(slices.Values(loads))
	slices.Reverse(sorted)
	return append([]int{missing}, sorted...)
}

// bestMerit tries every set of further reviewers for every application.
func bestMerit(p Problem) (best []int) {
	loads := make([]int, len(p.Max))
	for _, application := range p.Applications {
		for _, r := range application.Fixed {
			loads[r]++
		}
	}
	var try func(a, missing int, loads []int)
	try = func(a, missing int, loads []int) {
		if a == len(p.Applications) {
			if found := merit(missing, loads); best == nil || slices.Compare(found, best) < 0 {
				best = found
			}
			return
		}
		fixed := p.Applications[a].Fixed
		wanted := max(0, p.Applications[a].Need-len(fixed))
		for set := range uint(1) << len(p.Max) {
			next, valid := slices.Clone(loads), bits.OnesCount(set) <= wanted
			for r := range p.Max {
				if set>>r&1 == 1 {
					next[r]++
					valid = valid && p.Allowed(a, r) && !slices.Contains(fixed, r) && next[r] <= p.Max[r]
				}
			}
			if valid {
				try(a+1, missing+wanted-bits.OnesCount(set), next)
			}
		}
	}
	try(0, 0, loads)
	return best
}

func again(p Problem, result Result) Problem {
	p.Applications = slices.Clone(p.Applications)
	for a, reviewers := range result.Reviewers {
		p.Applications[a].Earlier = reviewers
	}
	return p
}

func TestSmallCasesMatchBruteForce(t *testing.T) {
	const cases = 600
	impossible := 0
	for seed := range uint64(cases) {
		p := smallProblem(rand.New(rand.NewPCG(seed, 1)))
		result := Solve(p)
		loads, missing := loadsOf(p, result.Reviewers), 0
		for a, reviewers := range result.Reviewers {
			application := p.Applications[a]
			require.Subset(t, reviewers, application.Fixed, "seed %d", seed)
			require.Equal(t, slices.Compact(slices.Clone(reviewers)), reviewers, "seed %d", seed)
			require.LessOrEqual(t, len(reviewers), max(application.Need, len(application.Fixed)), "seed %d", seed)
			for _, r := range reviewers {
				require.True(t, slices.Contains(application.Fixed, r) || (p.Allowed(a, r) && loads[r] <= p.Max[r]), "seed %d", seed)
			}
			missing += max(0, application.Need-len(reviewers))
		}
		require.Equal(t, missing, result.Missing, "seed %d", seed)
		require.Equal(t, bestMerit(p), merit(missing, loads), "seed %d", seed)
		require.Equal(t, result.Reviewers, Solve(p).Reviewers, "seed %d is repeatable", seed)
		require.Equal(t, result.Reviewers, Solve(again(p, result)).Reviewers, "seed %d is left alone", seed)

		require.Equal(t, missing > 0, len(result.Starved)+len(result.Full) > 0, "seed %d names a cause", seed)
		if missing > 0 {
			impossible++
		}
		for _, r := range result.Full {
			require.GreaterOrEqual(t, loads[r], p.Max[r], "seed %d", seed)
		}
	}
	require.Greater(t, min(impossible, cases-impossible), cases/5, "both kinds of case are tried")
}

func TestSharesOverlapWheneverThereAreEnoughReviews(t *testing.T) {
	for reviewers := 2; reviewers <= 24; reviewers++ {
		for need := 2; need <= min(3, reviewers); need++ {
			// An application links at most need-1 further reviewers.
			fewest := (reviewers - 1 + need - 2) / (need - 1)
			for _, applications := range []int{fewest, fewest + 1, 2 * reviewers} {
				p := plain(applications, reviewers, need)
				result, groups, count := Solve(p), unionfind.New(reviewers), reviewers
				for _, together := range result.Reviewers {
					for _, r := range together {
						if groups.Link(r, together[0]) {
							count--
						}
					}
				}
				loads := loadsOf(p, result.Reviewers)
				require.Equal(t, 1, count, "%d applications, %d reviewers, %d each", applications, reviewers, need)
				require.LessOrEqual(t, slices.Max(loads)-slices.Min(loads), 1)
			}
		}
	}
}

func TestEveryTwoReviewersShareAboutAsMuch(t *testing.T) {
	shared := map[[2]int]int{}
	for _, r := range Solve(plain(300, 12, 3)).Reviewers {
		shared[[2]int{r[0], r[1]}]++
		shared[[2]int{r[0], r[2]}]++
		shared[[2]int{r[1], r[2]}]++
	}
	require.Len(t, shared, 66)
	for pair, count := range shared {
		require.InDelta(t, 900.0/66, count, 3, "reviewers %v", pair)
	}
}

func TestRunningAgainMovesLittle(t *testing.T) {
	p := plain(60, 6, 2)
	first := Solve(p)
	moved := func(p Problem) (count int) {
		result := Solve(p)
		require.Zero(t, result.Missing)
		for a, before := range first.Reviewers {
			for _, r := range before {
				if !slices.Contains(result.Reviewers[a], r) {
					count++
				}
			}
		}
		return count
	}
	late := again(p, first)
	late.Applications = append(late.Applications, plain(7, 0, 2).Applications...)
	require.Zero(t, moved(late), "late applications")

	dropped := again(p, first)
	dropped.Max = append([]int{0}, p.Max[1:]...)
	require.Equal(t, 20, moved(dropped), "only the share of the one who dropped out")

	joined := again(p, first)
	joined.Max = append(slices.Clone(p.Max), Unlimited)
	require.Equal(t, 120/7, moved(joined), "only the newcomer's share")
}

func BenchmarkSolve(b *testing.B) {
	for _, applications := range []int{500, 5000} {
		free := plain(applications, 200, 3)
		ruled := plain(applications, 200, 3)
		// Half of the reviewers take one cohort of five, nobody their own class, and every tenth only a few.
		ruled.Allowed = func(a, r int) bool { return (r%2 == 0 || a%5 == r%5) && a%60 != r%60 }
		for r := 0; r < 200; r += 10 {
			ruled.Max[r] = applications / 250
		}
		doubled := again(free, Solve(plain(applications, 100, 3)))
		for name, p := range map[string]Problem{"free": free, "ruled": ruled, "doubled": doubled} {
			b.Run(fmt.Sprint(name, "/", applications), func(b *testing.B) {
				for b.Loop() {
					require.Zero(b, Solve(p).Missing)
				}
			})
		}
	}
}
