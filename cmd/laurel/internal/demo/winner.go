package demo

import (
	"context"
	"fmt"

	"laurel/core/accounts"
	"laurel/core/scholarships"
)

// scheduleWinner has a winner accept an award, give an account and write the letter, which the office reads in its own time.
func (y *awardYear) scheduleWinner(day int, winner accounts.User, scholarshipID int64) {
	y.tally.awards++
	y.on(day, func(ctx context.Context) error {
		self, form := actorOf(winner), y.forms.chineseLetter
		if scholarshipID == y.ids[abroadFund] {
			form = y.forms.englishLetter
		}
		if _, err := y.Scholarships.Answer(ctx, self, winner.ID, scholarshipID, scholarships.AcceptanceInput{Accepted: new(true)}); err != nil {
			return err
		}
		bank := accounts.Bank{BankName: "示例银行（虚构）", BankAccount: fmt.Sprintf("0000%07d", 7919*winner.ID)}
		if _, err := y.Accounts.UpdateUser(ctx, self, winner.ID, func(in *accounts.UserInput) { in.Bank = bank }); err != nil {
			return err
		}
		_, err := y.Scholarships.SubmitLetter(ctx, self, winner.ID, scholarshipID, scholarships.NewLetter{Answers: y.letterAnswers(form, y.tally.letters)})
		y.tally.letters++
		return err
	})
	y.on(day+18, func(ctx context.Context) error {
		review := scholarships.Review{State: scholarships.Verdict(scholarships.Accepted)}
		_, err := y.Scholarships.ReviewLetter(ctx, y.staff["office"], winner.ID, scholarshipID, review)
		return err
	})
}
