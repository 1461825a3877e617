package codepage

import "unicode"

// script models text in a code page of two bytes a character. Each such page
// puts its everyday characters in one block, so their codes say much.
type script struct {
	everyday [2]int // the first and last code of that block
	lowTrail byte   // the least second byte in it
	frequent string // characters that are common in general, or in tables of credit data
	kana     bool
}

var (
	simplified = script{everyday: [2]int{0xb0a1, 0xd7f9}, lowTrail: 0xa1,
		frequent: "的一是不了在人有中大为上个国以要他时来用生到作地于出分对成会可主发年动同工也能下过子产种面而方后多定行学法所民得经三之进等部度家电力水化高自二理" +
			"小物现实加量体制机当点从业本性合开其天政日社事平相全表间关各重新线内数正心原利比质气第道公无系建月品文通料程设区技资金银融房零售源造户客款贷违约率" +
			"级评信债券险保企司商服务农林矿运输交医药食汽车钢铁煤炭油材筑消费类别期总计额余名称股份集团北京海东南西华市省批住宿餐饮息科教育纺织械"}
	traditional = script{everyday: [2]int{0xa440, 0xc67e}, lowTrail: 0x40,
		frequent: "的一是不了在人有中大為上個國以要他時來用生到作地於出分對成會可主發年動同工也能下過子產種面而方後多定行學法所民得經三之進等部度家電力水化高自二理" +
			"小物現實加量體製機當點從業本性合開其天政日社事平相全表間關各重新線內數正心原利比質氣第道公無系建月品文通料程設區技資金銀融房零售源造戶客款貸違約率" +
			"級評信債券險保企司商服務農林礦運輸交醫藥食汽車鋼鐵煤炭油材築消費類別期總計額餘名稱股份集團北台臺灣海東南西華市批住宿餐飲訊科教育紡織械營航半導塑膠"}
	kanaAndKanji = script{everyday: [2]int{0x889f, 0x9872}, lowTrail: 0x40, kana: true,
		frequent: "日一国会人年大十二本中長出三同時政事自行社見月分後前生間上東地合市業内相方定新場金員入学高円子外全力関体化電気物産品製造建設不動小売卸運輸通信情報" +
			"銀融保険証券機械鉄鋼食料医薬農林水鉱商株式件数率格付債務者倒貸残額度期種別計他法個住宅用車京阪名部門資源企"}
	hangul = script{everyday: [2]int{0xb0a1, 0xc8fe}, lowTrail: 0xa1,
		frequent: "이다의는에을하가고지한로기사서은를도자리대인시어수정일나아부전상적국소구제주해보장동성과연원있경스신업산공화학조건설금융행매너유통운송식품약료" +
			"차철강계년월분등급용채권무율률액합종별명개법중비농임광물및타회관영생재험증체출손실위트문반음숙박교육선항석섬판호남여양세미"}
)

func (s script) cost(words []word) (cost float64) {
	for _, w := range words {
		at := 0
		for i, r := range w.runes {
			halfWidth := s.kana && r >= '｡' && r <= 'ﾟ'
			switch {
			case r < 0x80:
				at++
				continue
			case halfWidth:
				cost, at = cost+w.halfWidthCost(i), at+1
			case at+1 >= len(w.bytes) || w.bytes[at] == 0x80:
				cost, at = cost+10, at+1
			default:
				cost, at = cost+s.characterCost(r, w.bytes[at], w.bytes[at+1]), at+2
			}
			// An accented letter and the next one often make a valid pair, in the midst of a Latin word.
			for _, neighbour := range []rune{w.at(i - 1), w.at(i + 1)} {
				if asciiLetter(neighbour) && unicode.IsLower(neighbour) {
					cost += 4
				} else if asciiLetter(neighbour) {
					cost += 2
				}
			}
		}
	}
	return cost
}

func (s script) characterCost(r rune, lead, trail byte) float64 {
	code := int(lead)<<8 | int(trail)
	switch {
	case s.kana && r >= 'ぁ' && r <= 'ー':
		return 4
	case has(s.frequent, r):
		return 5
	case r >= '！' && r <= '～', has("\u3000、。・「」【】", r):
		return 6
	case code >= s.everyday[0] && code <= s.everyday[1] && trail >= s.lowTrail:
		return 8.5
	}
	return 13
}

// halfWidthCost is the cost of a narrow katakana, as bank systems write names. A voicing mark follows only some.
func (w word) halfWidthCost(i int) float64 {
	r, before := w.at(i), w.at(i-1)
	switch {
	case r == 'ﾞ' || r == 'ﾟ':
		if before >= 'ﾊ' && before <= 'ﾎ' || r == 'ﾞ' && (before >= 'ｶ' && before <= 'ﾄ' || before == 'ｳ') {
			return 1
		}
		return 10
	case r <= 'ｦ', r <= 'ｰ' && before < 'ｦ':
		return 8
	}
	return 4
}
