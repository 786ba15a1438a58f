package sheets

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// westernAlphabets has the letters beyond ASCII of each language that is written in Windows-1252.
var westernAlphabets = []string{
	"äöüßé", "åäöéü", "æøåéóòô", "àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áàâãçéêíóôõúü", "àèéìíîòóùú",
	"áðéíóúýþæöø", "äöõüšžå", "éèëïöüó", "àçéèíïóòúü",
}

// wordBreaks are the signs beyond ASCII that Western text has between letters.
const wordBreaks = "\u00a0\u00ad‘’“”„«»–—…•·°™€´×¡µº"

// misplaced matches what other code pages make of a letter within a word: Wa³êsa, MŸller, CafŽ, Ma§e.
var misplaced = regexp.MustCompile(`\pL\pL[^\pL²÷©®§]+\pL|\pL[^\pL²÷©®§]+\pL\pL|\pL[¤¥¦¨¬¯]+\pL|\pL§\pL|\pLƒ|[a-z][ŠŽŒŸ]|\pL[ŠŽŒŸ][a-z]`)

// foreignWord returns a word which shows that text, read as Windows-1252, is in another encoding.
// Any bytes can be read as Windows-1252, so it goes by how many words no language would spell so.
func foreignWord(text string) (word string, found bool) {
	const severalWords = 3
	var (
		western, odd, impossible int
		examples                 []string
	)
	for word := range strings.FieldsFuncSeq(text, breaksWord) {
		letters := strings.ToLower(strings.TrimFunc(word, func(r rune) bool { return !unicode.IsLetter(r) }))
		accented := []rune(strings.Map(beyondASCII, letters))
		if len(accented) == 0 {
			continue
		}
		hasASCII := len(accented) < utf8.RuneCountInString(letters)
		switch {
		case misplaced.MatchString(word):
			impossible++
		case len(accented) == 1, inOneAlphabet(accented), len(accented) > 4 && slices.IsSorted(accented): // the last is a list of letters
			if hasASCII { // one such as "çà" may also be Cyrillic
				western++
			}
			continue
		case !hasASCII:
			impossible++
		}
		if odd++; len(examples) < severalWords && !slices.Contains(examples, word) {
			examples = append(examples, word)
		}
	}
	if impossible > western || len(examples) == severalWords && odd*10 > western {
		return examples[0], true
	}
	return "", false
}

func breaksWord(r rune) bool {
	if r < utf8.RuneSelf {
		return !unicode.IsLetter(r)
	}
	return strings.ContainsRune(wordBreaks, r)
}

func beyondASCII(r rune) rune {
	if r < utf8.RuneSelf {
		return -1
	}
	return r
}

func inOneAlphabet(letters []rune) bool {
	return slices.ContainsFunc(westernAlphabets, func(alphabet string) bool { return strings.Trim(string(letters), alphabet) == "" })
}
