package honors

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/forms"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// SearchList says how the applications of all honors can be filtered and sorted.
// A ranking score means something only within its honor, so it is not among them.
var SearchList = listing.Schema{
	Attributes: append(slices.DeleteFunc(slices.Clone(DossierList.Attributes), func(a listing.Attribute) bool { return a.Name == "ranking_score" }), currentFilter),
	Search:     []string{"student_name", "student_id", "name"},
}

// searchScope is all the ways in which an actor comes to read applications.
type searchScope struct {
	// listed are the students whose applications they read in full, and known those
	// of whom they may learn what they applied for.
	listed, known access.Scope
	// reviewed are the ids of the honors that they review.
	reviewed []int64
}

// Search lists, across honors, the applications that the actor may read, each as
// they may see it.
func (s *Service) Search(ctx context.Context, actor access.Actor, q listing.Query) (listing.Page[Dossier], error) {
	if err := s.env.Guard.Require(actor, SearchApplications); err != nil {
		return listing.Page[Dossier]{}, err
	}
	tx := s.env.DB.View(ctx)
	within := searchScope{listed: s.env.Guard.Scope(actor, ListApplications), known: s.env.Guard.Scope(actor, ReadApplications)}
	which, err := askedCurrent(tx, SearchList, q)
	queued := slices.Equal(q.Filters["to_screen"], []string{"true"})
	var where []ports.Condition
	if err == nil && len(which) > 0 {
		if queued {
			which = append(which, ports.Equal("screening", true))
		}
		var ids []int64
		ids, err = honorIDsWhere(tx, which...)
		where = append(where, ports.In("honor_id", ids))
	}
	classes := q.Filters["class"]
	allListed := within.listed.Everyone || len(classes) > 0 && !slices.ContainsFunc(classes, func(class string) bool { return !slices.Contains(within.listed.Classes, class) })
	if queued && !s.env.Guard.Allows(actor, ExamineApplications) {
		within.known = access.Scope{} // only one's classes make a queue
	} else if err == nil && !allListed {
		var reviewed []Honor
		reviewed, err = reviewedHonors(tx, actor.ID, which...)
		within.reviewed = idsOf(reviewed)
	}
	if err != nil {
		return listing.Page[Dossier]{}, err
	}
	return s.search(tx, actor, within, SearchList, q, where...)
}

// counseledDossiers is Dossiers for someone who is not on the honor's committee.
func (s *Service) counseledDossiers(tx *records.Tx, actor access.Actor, h Honor, q listing.Query) (listing.Page[Dossier], error) {
	scope, err := s.env.Guard.RequireScope(actor, ListApplications)
	if err != nil {
		return listing.Page[Dossier]{}, err
	}
	return s.search(tx, actor, searchScope{listed: scope}, DossierList, q, ports.Equal("honor_id", h.ID))
}

// searchHit is an application that a search has found, and how it is seen.
type searchHit struct {
	application
	reader      reader
	withAnswers bool
}

func (s *Service) search(tx *records.Tx, actor access.Actor, within searchScope, schema listing.Schema, q listing.Query, where ...ports.Condition) (listing.Page[Dossier], error) {
	var none listing.Page[Dossier]
	examines := s.env.Guard.Allows(actor, ExamineApplications)
	if !examines {
		schema = schema.Hiding("score", "ranking_score")
	}
	query, exact, err := storedQuery(tx, schema, q, examines)
	if err != nil {
		return none, err
	}
	inScope, err := within.condition(tx)
	if err != nil {
		return none, err
	}
	query.Where = slices.Concat(where, query.Where, inScope)
	// The store can pick the page if it knows the whole query, and the actor reads all that it finds.
	readsAll := examines
	if !within.listed.Everyone {
		readsAll = len(within.reviewed) == 0 && within.known.Includes(actor.ID, "")
	}
	paged := exact && readsAll
	if !paged {
		query = ports.Query{Where: query.Where}
	}
	stored, err := applications.Find(tx, query)
	if err != nil {
		return none, err
	}
	summaries, seen, err := s.searchHits(tx, actor, within, stored)
	if err != nil {
		return none, err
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
	papers, err := s.forms.LoadPapers(tx, records.IDs(page.Items, func(d Dossier) int64 { return seen[d.ID].FillID }))
	for i := 0; i < len(page.Items) && err == nil; i++ {
		found := seen[page.Items[i].ID]
		paper := papers[found.FillID]
		if !found.withAnswers {
			paper.Answers = forms.Answers{}
		}
		err = s.addPaper(tx, found.reader, found.application, paper, &page.Items[i])
	}
	return page, err
}

func (r searchScope) condition(tx *records.Tx) ([]ports.Condition, error) {
	if r.listed.Everyone || r.known.Everyone {
		return nil, nil
	}
	var either []ports.Condition
	if len(r.reviewed) > 0 {
		either = append(either, ports.In("honor_id", r.reviewed))
	}
	students := access.Scope{UserID: cmp.Or(r.listed.UserID, r.known.UserID), Classes: slices.Concat(r.listed.Classes, r.known.Classes)}
	if !students.IsEmpty() {
		theirs, err := accounts.Within(tx, students, "user_id")
		if err != nil {
			return nil, err
		}
		either = append(either, theirs)
	}
	return []ports.Condition{ports.AnyOf(either...)}, nil
}

// storedAs names the attributes that are stored as every reader sees them, unless blind.
var storedAs = map[string]string{"id": "id", "apply_id": "id", "user_id": "user_id", "honor_id": "honor_id", "fill_id": "fill_id", "created_at": "created_at"}

// storedQuery returns as much of a query as the store can apply, and whether that is all
// of it. If not, the whole query is still applied to the rows as they are seen, so
// the store's part reveals nothing.
func storedQuery(tx *records.Tx, schema listing.Schema, q listing.Query, examines bool) (stored ports.Query, exact bool, _ error) {
	query, err := schema.Compile(q)
	stored, exact = ports.Query{Offset: query.Offset, Limit: query.Limit}, true
	add := func(conditions ...ports.Condition) { stored.Where = append(stored.Where, conditions...) }
	for _, c := range query.Where {
		switch field := storedAs[c.Field]; {
		case field != "":
			c.Field = field
			add(c)
		case c.Field == "state" && examines:
			add(c)
		case c.Field == "year":
			ids, failure := honors.Matching(tx, c)
			add(ports.In("honor_id", ids))
			err = cmp.Or(err, failure)
		case c.Field == "class":
			ids, failure := accounts.Matching(tx, c)
			add(ports.In("user_id", ids))
			err = cmp.Or(err, failure)
		case c.Field == "screening_state" && c.Operator == ports.OpIn:
			if slices.Contains(c.Values, any(string(Waiting))) {
				c = ports.AnyOf(c, ports.Missing(c.Field))
			}
			add(c)
		case c.Field == "to_screen" && c.Operator == ports.OpIn: // a filter that takes false as well is an AnyOf, with no field
			add(ports.Missing("screening_state"), ports.Equal("state", string(Applied)))
			exact = false
		default:
			exact = false
		}
	}
	for _, key := range query.Sort {
		key.Field = storedAs[key.Field]
		// A store may refuse a key that is given twice, as id and apply_id would be.
		exact = exact && key.Field != "" && !slices.ContainsFunc(stored.Sort, func(earlier ports.Order) bool { return earlier.Field == key.Field })
		stored.Sort = append(stored.Sort, key)
	}
	return stored, exact, err
}

// searchHits returns the summaries of those applications that the actor reads, and how
// they read each, by its id.
func (s *Service) searchHits(tx *records.Tx, actor access.Actor, within searchScope, stored []application) ([]Dossier, map[int64]searchHit, error) {
	readers, err := s.readersFor(tx, actor, stored)
	if err != nil {
		return nil, nil, err
	}
	people, err := s.accounts.LoadMany(tx, records.IDs(stored, func(a application) int64 { return a.UserID }))
	summaries, seen := make([]Dossier, 0, len(stored)), make(map[int64]searchHit, len(stored))
	for _, a := range stored {
		r, student := readers[a.HonorID], people[a.UserID]
		found := searchHit{application: a, reader: r, withAnswers: true}
		switch own := a.UserID == actor.ID; {
		case slices.Contains(within.listed.Classes, student.Class) && !own:
			found.reader = r.asCounselor()
		case s.env.Guard.Allows(actor, ListApplications, r.honor.reviewedBy(actor)) && r.gets(a):
		case within.known.Includes(a.UserID, student.Class):
			found.reader, found.withAnswers = r.asOutsider(), s.env.Guard.Allows(actor, forms.ReadFill, actor.Self(a.UserID))
		default:
			continue
		}
		summaries, seen[a.ID] = append(summaries, found.reader.summary(a, student)), found
	}
	return summaries, seen, err
}

// readersFor returns the actor as a reader of each honor that the applications are for.
func (s *Service) readersFor(tx *records.Tx, actor access.Actor, stored []application) (map[int64]reader, error) {
	honorIDs, judges := map[int64]bool{}, map[int64]bool{actor.ID: true}
	for _, a := range stored {
		honorIDs[a.HonorID] = true
		for _, given := range a.Reviews {
			judges[given.ReviewerID] = true
		}
	}
	sought, err := honors.ByID(tx, slices.Collect(maps.Keys(honorIDs)))
	if err != nil {
		return nil, err
	}
	ofJudges, err := applicationsBy(tx, slices.Collect(maps.Keys(judges)), slices.Collect(maps.Keys(honorIDs))...)
	readers := make(map[int64]reader, len(sought))
	for id, h := range sought {
		around := slices.DeleteFunc(slices.Clone(ofJudges), func(a application) bool { return a.HonorID != id })
		r := s.readerOf(actor, h, around)
		if err == nil && len(actor.Counsels) > 0 {
			r.begun, err = h.hasHeldDecisions(tx)
		}
		readers[id] = r
	}
	return readers, err
}
