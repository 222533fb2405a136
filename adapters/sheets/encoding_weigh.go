package sheets

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

const (
	surnames = "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡余杜叶程苏魏吕丁任沈姚卢姜崔钟谭陆汪范金石廖贾夏韦付方白邹孟熊秦邱江尹薛闫段雷侯龙史陶黎贺顾毛郝龚邵万钱严覃武戴莫孔向汤" +
		"常温康施文牛樊葛邢安齐易乔伍庞颜倪庄聂章鲁岳翟殷詹申欧耿关兰焦俞左柳甘祝包宁尚符舒阮柯纪梅童凌毕单季裴霍涂成苗谷盛曲翁冉骆蓝路游辛靳管柴蒙鲍华喻祁蒲房滕屈饶解牟艾尤阳时穆农司卓古吉缪简车项连芦麦褚娄窦戚岑景党宫费卜冷晏席卫米柏宗瞿桂全佟应臧闵苟邬边卞姬师和仇栾隋商刁沙荣巫寇桑郎甄丛仲虞敖巩明佘池查麻苑迟邝官封谈匡鞠惠荆乐冀郁胥南班储原栗燕楚鄢劳谌奚皮粟冼蔺楼盘满闻位厉伊仝区郜海阚花权强帅屠豆朴盖练廉禹井祖漆巴丰支卿国狄平计索宣晋相初门云容敬来扈晁芮都普阙浦戈伏鹿薄邸雍辜羊阿乌母裘亓修邰赫杭况那宿鲜印逯隆茹诸战慕危玉银亢嵇公哈湛宾戎勾茅利於呼居揭干但尉冶斯元束檀衣信展阴昝智幸奉植衡富尧闭由傅萧阎洪赖禤逄上" +
		"張劉陳楊黃趙吳孫馬羅鄭謝許韓馮鄧蔣葉蘇呂盧鍾譚陸賈韋鄒龍賀顧龔萬錢嚴湯溫齊喬龐顏莊聶魯歐關蘭紀畢單駱藍鮑華饒簡項連麥費衛蕭閻賴塗鄺區" +
		"山佐鈴渡中小加松木斎김이박최정강조윤장임한오서신권황안송전홍유고문양손배백허남심노하"
	// givenNames are characters that parents like and GB 2312 lacks.
	givenNames = "玥珺喆堃旻昇祎镕頔燊垚赟琍璟瑄珮瑀玙珅珣珩琤琯瑢璠璘瓅玭玶珽珉琇琬琰祐禛祾婳婧媖嫚嬛姮娢彧弢劼勍昉昫晞晙暐暎曈朏沄浛湉淏渼溦潆澔濛炘烜焜煇燚犇甦皛翀翚翙芃苾莯菂蒨蕤虓詠諟赪鋆锜镠飏骉龑䶮峣崑嵚忞惇慜枬梽棪槃橦筼箖綝纮翾"
)

// legacyEncoding is one that a file does not announce.
type legacyEncoding struct {
	name string
	encoding.Encoding
	// prior is its chance beside GB18030.
	prior float64
	// chance is that of a character, by its two bytes.
	chance func(lead, trail byte) float64
}

var (
	big5            = legacyEncoding{"Big5", traditionalchinese.Big5, -1.3, big5Chance}
	gb18030         = legacyEncoding{"GB18030", simplifiedchinese.GB18030, 0, gbChance}
	legacyEncodings = []legacyEncoding{gb18030, big5, {"Shift_JIS", japanese.ShiftJIS, -2.5, jisChance}, {"EUC-KR", korean.EUCKR, -2.5, koreanChance}}
)

func gbChance(lead, trail byte) float64 {
	switch {
	case trail >= 0xa1 && (lead == 0xa1 || lead == 0xa3 || 0xb0 <= lead && lead <= 0xd7):
		return everyday
	case trail >= 0xa1 && (lead == 0xa2 || lead == 0xa8 || 0xd8 <= lead && lead <= 0xf7):
		return uncommon
	case 0xa1 <= lead && lead <= 0xa9:
		return unheard
	}
	return rare
}

func big5Chance(lead, trail byte) float64 {
	switch {
	case lead == 0xa1, 0xa4 <= lead && (lead < 0xc6 || lead == 0xc6 && trail < 0x7f):
		return everyday - 0.15 // there are more of them than in GB 2312
	case lead == 0xa2, 0xc9 <= lead && lead <= 0xf9:
		return uncommon - 0.7
	}
	return unheard
}

func jisChance(lead, _ byte) float64 {
	switch {
	case 0x81 <= lead && lead <= 0x83, 0x88 <= lead && lead <= 0x98:
		return everyday
	case 0x99 <= lead && lead <= 0xea:
		return rare
	}
	return unheard
}

func koreanChance(lead, trail byte) float64 {
	if trail >= 0xa1 && 0xb0 <= lead && lead <= 0xc8 {
		return everyday
	}
	return unheard
}

type weight struct {
	score float64
	// alone is set if some word has no Latin letters, and named if one such starts
	// with a surname. usual is alone, with most of all characters everyday ones.
	alone, named, usual bool
}

// weigh sums how much less likely than everyday ones the characters of a
// text's different words are.
func (e legacyEncoding) weigh(text string) weight {
	var w weight
	var sum, bonus float64
	characters, common := 0, 0
	seen, encoder := map[string]bool{}, e.NewEncoder()
	for word := range strings.FieldsFuncSeq(text, endsWord) {
		if word = word[:min(len(word), 120)]; len(word) == utf8.RuneCountInString(word) || seen[word] {
			continue
		}
		if seen[word] = true; len(seen) > sampleWords {
			break
		}
		first, _ := utf8.DecodeRuneInString(word)
		if utf8.RuneCountInString(word) > 1 && !strings.ContainsFunc(word, func(r rune) bool { return r < utf8.RuneSelf }) {
			if w.alone = true; strings.ContainsRune(surnames, first) {
				w.named, bonus = true, bonus+surnameBonus
			}
		}
		for _, r := range word {
			if r >= utf8.RuneSelf && r != utf8.RuneError {
				chance := e.chanceOf(encoder, r)
				if sum, characters = sum+chance, characters+1; chance > uncommon {
					common++
				}
			}
		}
	}
	w.usual = w.alone && 2*common > characters
	w.score = e.prior + bonus + sum - everyday*float64(characters)
	return w
}

func (e legacyEncoding) chanceOf(encoder *encoding.Encoder, r rune) float64 {
	code, _ := encoder.String(string(r)) // what cannot be encoded again is unheard of
	chance := unheard
	switch len(code) {
	case 2:
		chance = e.chance(code[0], code[1])
	case 4:
		chance = rare
	}
	if e.name != gb18030.name || chance != rare {
		return chance
	}
	if strings.ContainsRune(givenNames, r) {
		return everyday - 0.4
	}
	// Traditional text is saved in GB18030 too.
	if code, err := big5.NewEncoder().String(string(r)); strings.ContainsRune(surnames, r) || err == nil && big5Chance(code[0], code[1]) > uncommon {
		return uncommon + 0.3
	}
	return chance
}
