package tasks

import "laurel/core/fault"

// A message names a state as the API does in English, and as the pages do in Chinese.

func (s Status) text() fault.Text {
	return fault.Text{EN: string(s), ZH: map[Status]string{Pending: "未发布", Ongoing: "进行中", Finished: "已结束"}[s]}
}

func (s WorkState) text() fault.Text {
	chinese := map[WorkState]string{Working: "进行中", Waiting: "待审核", Rejected: "已退回", Accepted: "已结算", Lapsed: "已失效"}
	return fault.Text{EN: string(s), ZH: chinese[s]}
}
