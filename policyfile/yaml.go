package policyfile

import (
	"errors"
	"io"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// parseYAML returns the one document of a text, or nil.
func parseYAML(text string, f *faults) *yaml.Node {
	found, err := documents(text)
	switch {
	case len(found) > 1:
		f.fault(found[1].Line, "a second YAML document begins here; join the two, or load them as two files")
	case err != nil:
		syntaxFault(text, err, f)
	case len(found) == 1:
		return found[0].Content[0]
	}
	return nil
}

// documents returns up to two that are not empty.
func documents(text string) (found []*yaml.Node, err error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for len(found) < 2 {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if content := document.Content; len(content) > 0 && (content[0].Tag != "!!null" || content[0].Value != "") {
			found = append(found, &document)
		}
	}
	return found, nil
}

var (
	yamlMessage  = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)
	bareTemplate = regexp.MustCompile(`^[^"']*\{\{`)
	tabIndent    = regexp.MustCompile(`^ *\t`)
)

// maxSearched is the size up to which a text is parsed again to find the line of an error.
const maxSearched = 128 << 10

func syntaxFault(text string, err error, f *faults) {
	parts := yamlMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1]) // 0 where the parser names none
	problem := parts[2]
	if strings.Contains(problem, "exceeded max depth") {
		f.tooDeep(line)
		return
	}
	if len(text) > maxSearched {
		f.fault(line, "not valid YAML, on this line or below: %s", problem)
		return
	}
	// The parser names the start of the enclosing block, which may be far above. The
	// line at fault ends the shortest part of the text that fails in the same way.
	lines := strings.SplitAfter(text, "\n")
	i := sort.Search(len(lines)-1, func(i int) bool {
		_, same := documents(strings.Join(lines[:i+1], ""))
		return same != nil && same.Error() == err.Error()
	})
	switch {
	case strings.HasPrefix(lines[i], "```"):
		problem += "; remove the Markdown fence"
	case strings.Contains(lines[i], "\u00A0"):
		problem += "; the line holds a no-break space (U+00A0)"
	case i > 0 && strings.Contains(lines[i-1], ":\u00A0"):
		problem += "; the line above holds a no-break space (U+00A0)"
	case tabIndent.MatchString(lines[i]):
		problem += "; indent with spaces, not tabs"
	case bareTemplate.MatchString(lines[i]):
		problem += `; a template needs quotes, as in "{{user.id}}"`
	}
	f.fault(i+1, "not valid YAML: %s", problem)
}
