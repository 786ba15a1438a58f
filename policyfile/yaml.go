package policyfile

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// parseYAML returns the only document of a text that is not empty, or nil.
func parseYAML(text string, f *faults) (root *yaml.Node) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return root
		case err != nil:
			syntaxFault(text, err, f)
			return nil
		case len(document.Content) == 0 || document.Content[0].Tag == "!!null" && document.Content[0].Value == "":
		case root != nil:
			f.fault(document.Line, "a second YAML document begins here; join the two, or load them as two files")
			return nil
		default:
			root = document.Content[0]
		}
	}
}

var (
	yamlMessage  = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)
)

func syntaxFault(text string, err error, f *faults) {
	parts := yamlMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	problem := parts[2]
	if strings.Contains(problem, "exceeded max depth") {
		f.tooDeep(line)
		return
	}
	f.fault(line, "not valid YAML: %s", problem)
}
