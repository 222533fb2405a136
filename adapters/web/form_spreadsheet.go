package web

// spreadsheetUpload asks for a file to import.
func spreadsheetUpload(f *fields, fileID *int64) *control {
	k := upload(f, "file", f.c.t("Spreadsheet", "表格文件"), fileID).required()
	k.Accept = ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.htm,.html,.xml"
	return k
}

var encodings = terms{
	{value: "UTF-8", label: say("Unicode (UTF-8)", "通用编码（UTF-8）")},
	{value: "GB18030", label: say("Simplified Chinese (GB18030, GBK)", "简体中文（GB18030、GBK）")},
	{value: "Big5", label: say("Traditional Chinese (Big5)", "繁体中文（Big5）")},
	{value: "Shift_JIS", label: say("Japanese (Shift_JIS)", "日文（Shift_JIS）")},
	{value: "EUC-KR", label: say("Korean (EUC-KR)", "韩文（EUC-KR）")},
	{value: "Windows-1252", label: say("Western European (Windows-1252)", "西欧文字（Windows-1252）")},
	{value: "Windows-1250", label: say("Central European (Windows-1250)", "中欧文字（Windows-1250）")},
	{value: "Windows-1251", label: say("Cyrillic (Windows-1251)", "西里尔文字（Windows-1251）")},
}
