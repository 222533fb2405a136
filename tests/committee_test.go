package tests

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/tests/internal/rig"
)

func TestEligibilityAndExtensions(t *testing.T) {
	s := start(t)
	form := s.Form("apply")
	honor := s.Honor(form, J{"eligibility": J{"min_gpa": 85, "max_class_rank": 3}})
	good, late, weak := s.Student(J{"gpa": 85, "class_rank": 3}), s.Student(J{"gpa": 99, "class_rank": 1}), s.Student(J{"gpa": 84.9})
	open := func(c *rig.Client) int { return c.Get("/honors?eligible=true").Len() }
	require.Equal(t, []int{1, 0}, []int{open(good), open(weak)})
	weak.Apply(honor, form, "x").Is(403).Says("at least 85 (yours: 84.9)", "not on record")
	good.Apply(honor, form, "x").Is(201)
	require.Equal(t, 0, open(good))

	extension := path("honors", honor, "extensions", late.ID)
	s.Admin.Put(extension, J{"end_time": s.Clock.Now().Unix()}).Is(400).Blames("end_time")
	s.Clock.Advance(25 * time.Hour)
	late.Apply(honor, form, "x").Is(409)
	s.Admin.Put(extension, J{"end_time": s.Clock.Now().Unix() + 3600}).Is(200)
	require.Equal(t, 1, open(late))
	require.Nil(t, good.Get(path("honors", honor)).Get("my_end_time"))
	fill := path("users/me/forms", late.Apply(honor, form, "x").Is(201).Int("fill_id"))
	late.Put(fill, J{"fill_content": form.Answers("y")}).Is(200)
	s.Admin.Delete(extension).Is(204)
	late.Put(fill, J{"fill_content": form.Answers("z")}).Is(409)
}

func TestAReviewerLearnsNothingOfOtherScoresOrOfWhoApplied(t *testing.T) {
	s := start(t)
	form := s.Form("apply", J{"type": 6}, J{"type": 5, "identifying": true}, J{"type": 8}, J{"type": 8, "identifying": true})
	a, b, student := s.Staff(), s.Student(J{"permissions": []string{"login", "export"}}), s.Student(J{"name": "王芃", "student_id": "2016011067"})
	honor := s.Honor(form, J{"reviewer_ids": []int64{a.ID, b.ID}, "blind": true, "criteria": []J{{"key": "study", "weight": 3}, {"key": "service", "max": 10}}})
	essay, card := student.Upload("王芃的论文.txt", "the essay"), student.Upload("card.txt", "2016011067")
	applied := student.Apply(honor, form, "the statement", "王芃", essay, card).Is(201)
	application, own := path("applications", applied.ID()), path("applications", b.Apply(honor, form).ID())
	list := path("honors", honor, "applications")

	a.Put(application+"/review", J{"scores": J{"study": 101, "charm": 1}}).Is(400).Blames("scores.study", "scores.service", "scores.charm")
	a.Put(application+"/review", J{"scores": J{"study": 90.25, "service": 5}, "comment": "A's words"}).Is(200)
	b.Put(own+"/review", J{"conflict": true}).Is(403)
	for _, target := range []string{list, list + "?embed=user,fill,form", list + "?format=csv", application + "?embed=user,fill", path("files", essay, "description")} {
		for _, secret := range []string{"90.25", "80.1875", "A's words", "王芃", "2016011067", "user_id", "fill_id"} {
			require.NotContains(t, string(b.Get(target).Is(200).Body), secret, target)
		}
	}
	for _, query := range []string{"?sort=score", "?sort=ranking_score", "?score_lower=80&count=true", "?sort=user_id", "?student_name=x"} {
		b.Get(list + query).Is(403)
	}
	b.Get(list + "?q=x").Is(400)
	require.Equal(t, form.Answers("the statement", nil, float64(essay)), b.Get(list+"?reviewed=false").Object("0.fill_content"))
	require.Equal(t, 1, b.Get(list).Len())
	opened := b.Get(path("files", essay)).Is(200).Says("the essay")
	require.Contains(t, opened.Header.Get("Content-Disposition"), fmt.Sprintf(`"file-%d.txt"`, essay))
	for _, closed := range []string{path("files", card), path("users", student.ID, "files", essay), path("users", student.ID, "forms", applied.Int("fill_id"))} {
		b.Get(closed).Is(403)
	}
	require.Nil(t, student.Get(path("honors", honor)).Get("reviewer_ids"))

	b.Put(application+"/review", J{"conflict": true}).Is(200)
	require.Subset(t, s.Admin.Get(path("honors", honor, "ranking")).Object("0"), J{"score": 80.1875, "reviews": 1.0, "rank": 1.0})
	require.Subset(t, s.Admin.Get(application).Object(""), J{"score": -1.0, "ranking_score": 80.1875})
	require.Equal(t, []int64{applied.ID()}, s.Admin.Get(list+"?ranking_score_lower=80").Ints("", "id"))
	require.Subset(t, a.Get("/reviews").Object("0"), J{"total": 2.0, "reviewed": 1.0})
	require.Equal(t, []int64{0, 1}, s.Admin.Get(path("honors", honor, "progress")).Ints("reviewers", "conflicts"))
	s.Admin.Put(path("honors", honor), J{"criteria": nil}).Is(409)
	s.Admin.Put(path("honors", honor), J{"hold_results": true}).Is(200)
	s.Admin.Post(path("honors", honor, "decisions"), nil).Is(200)
	a.Put(application+"/review", J{"conflict": true}).Is(409)
	setter := s.Staff("honor")
	setter.Put(path("honors", honor), J{"reviewer_ids": []int64{setter.ID}}).Is(403)
}

func TestDecidingAWholeHonorWithHeldResults(t *testing.T) {
	s := start(t)
	form := s.Form("apply")
	honor := s.Honor(form, J{"hold_results": true, "group_quota": []J{rig.Seats("2016", 2)}})
	var students []*rig.Client
	var ids []any
	for _, score := range []any{90, 80, 80, 70, nil} {
		student := s.Student()
		students, ids = append(students, student), append(ids, float64(student.Apply(honor, form, "x").ID()))
		s.Admin.Put(path("users", student.ID, "honors", honor), J{"score": score}).Is(200)
	}
	ranking, decisions := path("honors", honor, "ranking"), path("honors", honor, "decisions")
	require.Equal(t, []int64{1, 2, 2, 4}, s.Admin.Get(ranking+"?score_lower=0").Ints("", "rank"))
	want := J{"success": ids[:1], "tied": ids[1:3], "fail": ids[3:4], "unscored": ids[4:]}
	require.Equal(t, want, s.Admin.Post(decisions, J{"dry_run": true}).Is(200).Object(""))
	require.Equal(t, 5, s.Admin.Get(ranking+"?state=applied").Len())
	require.Equal(t, want, s.Admin.Post(decisions, nil).Is(200).Object(""))
	require.Equal(t, []string{"success", "applied", "applied", "fail", "applied"}, s.Admin.Get(ranking).Strings("", "state"))

	winner, loser, mine := students[0], students[3], path("users", students[0].ID, "honors")
	fund := s.Scholarship(s.Form("thanks"), J{"requires_honor_ids": []int64{honor}})
	for _, caller := range []*rig.Client{winner, s.Staff("user")} {
		require.Equal(t, "0", caller.Get(mine+"?state=success&count=true").Header.Get("X-Total-Count"))
		require.Equal(t, "applied", caller.Get(mine+path(honor)).String("state"))
	}
	// A winner, a loser and one who is undecided are refused alike.
	for _, student := range []*rig.Client{winner, loser, students[4]} {
		student.Put(path("users/me/forms", student.Get("/users/me/honors").Int("0.fill_id")), J{"fill_content": form.Answers("y")}).Is(409).Says("begun to decide")
		student.Post(path("users/me/honors", honor, "withdrawal"), nil).Is(409).Says("begun to decide")
	}
	s.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(409).Says("published")
	require.NotContains(t, string(s.Admin.Get("/reports/awards?year=2017&format=csv").Is(200).Body), winner.StudentID)

	s.Admin.Post(path("honors", honor, "publication"), nil).Is(200)
	require.Equal(t, 1, winner.Get(mine+"?state=success").Len())
	students[4].Post(path("users/me/honors", honor, "withdrawal"), nil).Is(204)
	s.Admin.Post(path("users", winner.ID, "scholars"), J{"scholar_id": fund}).Is(201)
	s.Admin.Put(mine+path(honor), J{"state": "fail"}).Is(409).Says("国家奖学金")
	s.Admin.Delete(mine + path(honor)).Is(409).Says("国家奖学金")
}

func TestAScholarshipsMoneyIsSummedUpAndReported(t *testing.T) {
	s := start(t)
	fund := s.Scholarship(s.Form("thanks"), J{"amount": 400, "budget": 1000})
	allocate := func(user int64, amount any) *rig.Response {
		return s.Admin.Post(path("users", user, "scholars"), J{"scholar_id": fund, "amount": amount})
	}
	senior := s.User(J{"group": "2015"})
	allocate(s.User(), nil).Is(201)
	allocate(senior, 601).Is(409).Blames("budget")
	allocate(senior, 500).Is(201)
	require.Subset(t, s.Admin.Get(path("scholars", fund, "summary")).Object(""), J{"seats_used": 2.0, "money_used": 900.0, "money_left": 100.0, "letters_missing": 2.0})
	s.Admin.Get("/reports/awards?year=2017&format=csv").Is(200).Says(
		",2016,本科生 undergraduate,奖学金 scholarship,国家奖学金,2017,4.00\r\n", "\r\n2015,本科生 undergraduate,0,1,5.00\r\n", "\r\n合计 Total,,2,9.00\r\n")
}

func TestRandomAwardsNeverExceedASeatOrABudget(t *testing.T) {
	s := start(t)
	random, form, thanks := rand.New(rand.NewPCG(6, 6)), s.Form("apply"), s.Form("thanks")
	honor := s.Honor(form, J{"group_quota": []J{rig.Seats("2016", 3)}})
	funds := []int64{s.Scholarship(thanks, J{"budget": 500, "requires_honor_ids": []int64{honor}}), 0}
	funds[1] = s.Scholarship(thanks, J{"budget": 500, "exclusive_with": funds[:1], "group_quota": []J{rig.Seats("2016", 2)}})
	var students []int64
	for range 6 {
		student := s.Student()
		student.Apply(honor, form, "x").Is(201)
		students = append(students, student.ID)
	}
	type move struct {
		method, path string
		body         any
	}
	awarded := 0
	for range 25 {
		moves := make([]move, 8)
		for i := range moves {
			user, fund := path("users", students[random.IntN(len(students))]), funds[random.IntN(2)]
			award := move{"POST", user + "/scholars", J{"scholar_id": fund, "amount": 50 + random.IntN(200)}}
			win := move{"PUT", user + path("honors", honor), J{"state": "success"}}
			moves[i] = []move{
				award, award, award, win, win,
				{"PUT", user + path("honors", honor), J{"state": "fail"}},
				{"DELETE", user + path("scholars", fund), nil},
				{"PUT", path("honors", honor), J{"group_quota": []J{rig.Seats("2016", 1+random.IntN(4))}}},
				{"PUT", path("scholars", fund), J{"budget": 200 + random.IntN(400)}},
			}[random.IntN(9)]
		}
		statuses := rig.Together(len(moves), func(i int) *rig.Response { return s.Admin.Do(moves[i].method, moves[i].path, moves[i].body) })
		require.Zero(t, statuses[500]+statuses[503])
		awarded += statuses[201]

		winners := s.Admin.Get(path("honors", honor, "ranking?state=success")).Ints("", "user_id")
		require.LessOrEqual(t, int64(len(winners)), s.Admin.Get(path("honors", honor)).Int("group_quota.0.quota"))
		var holders [2][]int64
		for i, fund := range funds {
			recipients, spent := s.Admin.Get(path("scholars", fund, "recipients")), int64(0)
			for _, amount := range recipients.Ints("", "amount") {
				spent += amount
			}
			require.LessOrEqual(t, spent, s.Admin.Get(path("scholars", fund)).Int("budget"))
			holders[i] = recipients.Ints("", "user_id")
		}
		require.LessOrEqual(t, len(holders[1]), 2)
		for _, holder := range holders[0] {
			require.Contains(t, winners, holder)
			require.NotContains(t, holders[1], holder)
		}
	}
	require.GreaterOrEqual(t, awarded, 4, "the history should be an eventful one")
}
