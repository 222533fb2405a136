package projects

import (
	"context"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/ledger"
	"laurel/core/listing"
)

// CreateProject adds a project, and posts its opening grant.
func (s *Service) CreateProject(ctx context.Context, actor access.Actor, input ProjectInput) (Project, error) {
	if err := s.env.Guard.Require(actor, CreateProject); err != nil {
		return Project{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Project, error) {
		p := project{ProjectInput: input}
		if err := p.validate(tx); err != nil {
			return Project{}, err
		}
		if err := projects.Insert(tx, &p); err != nil {
			return Project{}, err
		}
		if err := s.grant(tx, actor, p, p.Funding); err != nil {
			return Project{}, err
		}
		return s.showOne(tx, p)
	})
}

// UpdateProject stores what edit makes of a project.
func (s *Service) UpdateProject(ctx context.Context, actor access.Actor, id int64, edit func(*ProjectInput)) (Project, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Project, error) {
		p, err := s.loadProject(tx, actor, UpdateProject, id)
		if err != nil {
			return Project{}, err
		}
		before := p.ProjectInput
		edit(&p.ProjectInput)
		if err := p.validate(tx); err != nil {
			return Project{}, err
		}
		// Whoever closed the books, it takes the funder to open them again.
		if before.Closed && !p.Closed {
			if err := s.env.Guard.Require(actor, Fund); err != nil {
				return Project{}, err
			}
		}
		if p.Funding != before.Funding && p.Closed && before.Closed {
			return Project{}, p.closedError()
		}
		if err := s.grant(tx, actor, p, p.Funding-before.Funding); err != nil {
			return Project{}, err
		}
		if err := projects.Update(tx, &p); err != nil {
			return Project{}, err
		}
		return s.showOne(tx, p)
	})
}

func (s *Service) grant(tx *records.Tx, actor access.Actor, p project, amount int64) error {
	if amount == 0 {
		return nil
	}
	if err := s.env.Guard.Require(actor, Fund); err != nil {
		return err
	}
	_, err := s.ledger.Post(tx, p.account(), amount, ledger.Outside, ledger.Details{Kind: ledger.Grant, ActorID: actor.ID})
	return err
}

// DeleteProject removes a project that has had no income or spending, and whose
// grant, if it had one, was taken back.
func (s *Service) DeleteProject(ctx context.Context, actor access.Actor, id int64) error {
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		p, err := s.loadProject(tx, actor, DeleteProject, id)
		if err != nil {
			return err
		}
		moved, err := hasMovements(tx, p.account())
		if err != nil {
			return err
		}
		if moved {
			return errHasPostings.Because("The ledger has entries for %s, and they stay. Set closed to true instead.",
				"“%s”已有账目记录且不可删除，请改为结项。", p.Topic)
		}
		if p.Funding != 0 {
			return errHasPostings.Because("%s holds a grant of %s. Set its funding to 0 first, or set closed to true instead.",
				"“%s”还有立项经费 %s。请先将立项经费改为 0，或改为结项。", p.Topic, ledger.Money(p.Funding))
		}
		return projects.Delete(tx, id)
	})
}

// Deletable reports whether a project's books let it be deleted.
func (s *Service) Deletable(ctx context.Context, p Project) (bool, error) {
	moved, err := hasMovements(s.env.DB.View(ctx), project{ID: p.ID}.account())
	return !moved && p.Funding == 0, err
}

func hasMovements(tx *records.Tx, account ledger.Account) (bool, error) {
	found, err := ledger.Entries(tx, account, listing.Query{Limit: 1}.Where("kind", string(ledger.Income), string(ledger.Expense)))
	return len(found.Items) > 0, err
}
