//go:build !js

package codepage

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/htmlindex"
)

// names holds the names in a table's column, by code page.
var names = map[string][]string{
	Western: {"Häuser,Gewerbe", "Ausfälle,Größe,Übrige", "Année,Défauts,Sidérurgie,Hôtellerie", "Año,Construcción,Energía",
		"Società,Attività",
		"Crédit à la consommation", "Bâtiment,Matières premières", "Construção,Serviços",
		"Næring,Fiskeri og sjømat", "Företag,Hushåll",
		"Exposure (£m)", "Betrag in €", "N° de prêt", "Moody’s,BB–", "1\u00a0234",
		"ÉNERGIE,SANTÉ", "Nestlé,Ørsted,Telefónica,Münchener Rück", "m²"},
	"Windows-1250": {"Przemysł,Usługi", "Budownictwo,Górnictwo,Łączność",
		"Průmysl,Stavebnictví,Zemědělství,Služby", "Építőipar,Mezőgazdaság,Gyártó erőmű",
		"Construcţii,Agricultură", "Poľnohospodárstvo,Stavebníctvo"},
	"Windows-1254": {"İnşaat,Tarım,Ulaştırma", "Sağlık,Gıda,Enerji", "Yıl,Sektör,Borçlu sayısı"},
	"Windows-1251": {"Энергия,Розница", "Банки", "СТРОИТЕЛЬСТВО,ТОРГОВЛЯ", "год,отрасль,дефолты",
		"Будівництво,Промисловість", "ООО Газ,Нефть"},
	"GBK":       {"能源,零售", "制造业,房地产", "年份,行业,违约数", "钢铁,化工", "采矿业,批发和零售业", "AA级,违约"},
	"Big5":      {"能源,零售", "製造業,不動產", "年度,產業,違約數", "觀光,電子零組件"},
	"Shift_JIS": {"エネルギー,小売", "製造業,建設業", "年度,業種,倒産件数", "ｴﾈﾙｷﾞｰ,ｻｰﾋﾞｽ", "繊維,その他"},
	"EUC-KR":    {"에너지,소매", "제조업,건설업", "연도,업종,부도", "금융,부동산"},
}

func encoded(t testing.TB, name, text string) []byte {
	encoding, err := htmlindex.Get(name)
	if err != nil {
		t.Fatal(err)
	}
	data, err := encoding.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(name, text, err)
	}
	return data
}

func TestGuesses(t *testing.T) {
	for name, columns := range names {
		for _, column := range columns {
			want := "year;sector\n2001;" + strings.ReplaceAll(column, ",", "\n2001;")
			data := encoded(t, name, want)
			got, guess, _ := Guess(data)
			if rivals := Rivals(guess, data); got != want || len(rivals) != 1 {
				t.Errorf("%s in %s: got %v", column, name, rivals)
			}
		}
	}
}

func TestACloseCallHasRivals(t *testing.T) {
	data := encoded(t, "Windows-1250", "Građevinarstvo,Prerađivačka")
	_, guess, _ := Guess(data)
	if rivals := Rivals(guess, data); guess != "Windows-1250" || len(rivals) < 2 {
		t.Errorf("got %v", rivals)
	}
}

// One word is little evidence, but a wrong guess must at least have the right one as its rival.
func TestOneWordIsReadOrAskedAbout(t *testing.T) {
	for name, columns := range names {
		for word := range strings.SplitSeq(strings.Join(columns, ","), ",") {
			data := encoded(t, name, word)
			got, guess, _ := Guess(data)
			rivals := Rivals(guess, data)
			if got != word && !slices.ContainsFunc(rivals, func(r Reading) bool { return r.Name == name }) {
				t.Errorf("%s in %s: got %v", word, name, rivals)
			}
		}
	}
}

func TestTheBytesAreRecoveredAfterAWrongGuess(t *testing.T) {
	for name, columns := range names {
		data := encoded(t, name, columns[0])
		for _, wrong := range Names() {
			text, valid := Decode(wrong, data)
			if !valid {
				continue
			}
			if back, ok := Encode(wrong, text); !ok || !bytes.Equal(back, data) {
				t.Errorf("%s read as %s: got % x, want % x", name, wrong, back, data)
			}
		}
	}
}

func TestWithoutTablesOnlyWesternTextIsRead(t *testing.T) {
	defer Use(decoder)
	Use(func(string, []byte) (string, bool) { return "", false })
	for _, column := range names[Western] {
		if got, _, _ := Guess(encoded(t, Western, column)); got != column {
			t.Errorf("got %q, want %q", got, column)
		}
	}
	for _, name := range []string{"Windows-1251", "GBK", "EUC-KR"} {
		if got, _, ok := Guess(encoded(t, name, names[name][0])); ok {
			t.Errorf("%s was read as %q", name, got)
		}
	}
}

func TestSpellings(t *testing.T) {
	for typed, want := range map[string]string{"cp1251": "Windows-1251", "shift-jis": "Shift_JIS", "utf8": UTF8, "ebcdic": "ebcdic"} {
		if got := Named(typed); got != want {
			t.Errorf("%s: got %s, want %s", typed, got, want)
		}
	}
}

// Any bytes are read, and the bytes recovered from their text give that text again.
func FuzzGuess(f *testing.F) {
	for name, columns := range names {
		f.Add(encoded(f, name, columns[0]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, name, ok := Guess(data)
		if !ok {
			t.Fatal("not read")
		}
		Rivals(name, data)
		if back, whole := Encode(name, text); whole {
			if again, _ := Decode(name, back); again != text {
				t.Errorf("%s: %q became %q", name, text, again)
			}
		}
	})
}
