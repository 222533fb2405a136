package rest

import "laurel/core"

// modules is the route table, in the order of the reference.
func modules(s *core.Services) []module {
	return []module{
		sessionModule(s),
		userModule(s),
		userFieldModule(s),
		roleModule(s),
		notificationModule(s),
		formModule(s),
		fileModule(s),
		honorModule(s),
		committeeModule(s),
		rankingModule(s),
		screeningModule(s),
		scholarshipModule(s),
		allocationModule(s),
		noticeModule(s),
		paymentModule(s),
		letterModule(s),
		donorModule(s),
		certificateModule(s),
		sheetModule(s),
		yearModule(s),
		projectModule(s),
		teamModule(s),
		moneyModule(s),
		organizationModule(s),
		taskModule(s),
		workModule(s),
		labellingModule(s),
		auditModule(s),
	}
}
