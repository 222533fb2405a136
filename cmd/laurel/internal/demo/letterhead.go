package demo

import (
	"context"

	"laurel/core/letterhead"
)

func (d *department) fillLetterhead(ctx context.Context) (string, error) {
	_, err := d.Letterhead.Update(ctx, d.admin, func(l *letterhead.Letterhead) {
		l.Department, l.Signer = "示例大学电子工程系", "系主任 李示例"
		l.DepartmentEN, l.SignerEN = "Electronic Engineering, Example University", "Li Shili, Dean"
	})
	return "a letterhead for the certificates", err
}
