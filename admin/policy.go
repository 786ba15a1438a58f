package admin

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"strings"
	"unicode/utf8"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/policyfile"
)

// maxPolicy leaves room in a body for the form that sends the text back after its review.
const maxPolicy = maxBody / 2

type policyView struct {
	Action, Export, Text, Problem string
	// InForce is the stored policy together with that of the application's code.
	Stored, InForce gormown.Policy
	Review          *policyReview
}

func (v *visit) storedPolicy() (gormown.Policy, []byte, error) {
	stored, err := v.Store.Export(v.ctx)
	if err != nil {
		return stored, nil, err
	}
	text, err := policyfile.Marshal(stored)
	return stored, text, err
}

func (v *visit) exportPolicy() error {
	_, text, err := v.storedPolicy()
	if err != nil {
		return err
	}
	v.w.Header().Set("Content-Disposition", `attachment; filename="policy.yaml"`)
	return v.send(http.StatusOK, "application/yaml", text)
}

func (v *visit) policy() error {
	stored, storedText, err := v.storedPolicy()
	if err != nil {
		return err
	}
	view := &policyView{Action: v.url("policy"), Export: v.url("policy/export"), Stored: stored, InForce: v.Plugin.Policy()}
	p := page{Body: view}
	if v.posted {
		imported, err := v.importPolicy(view, storedText)
		if err != nil {
			problem := v.problemOf(err)
			view.Problem, p.status = problem.Detail, problem.Status
		} else if imported {
			return v.redirect(v.url("policy", "done", "imported"))
		}
	}
	return v.render("policy", p)
}

// importPolicy imports only what has been reviewed, and only over the policy that it was compared with.
func (v *visit) importPolicy(view *policyView, storedText []byte) (imported bool, err error) {
	if view.Text, err = v.uploadedPolicy(); err != nil {
		return false, err
	}
	policy, err := policyfile.Parse("Policy", []byte(view.Text))
	if err != nil {
		return false, invalid("%v", err)
	}
	token, agreed := fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q%q", view.Text, storedText))), v.input.Get("confirm")
	if agreed == token {
		return true, v.Store.Import(v.ctx, policy)
	}
	inForce := view.InForce
	if setsOptions(policy) { // an option that is in force but not stored comes from the code, and stays
		inForce.IsolateOrganizations = policy.IsolateOrganizations || inForce.IsolateOrganizations && !view.Stored.IsolateOrganizations
	}
	dangerous, err := v.dangerOfPolicy(inForce, policy)
	if err != nil {
		return false, err
	}
	view.Review = &policyReview{token, compareParts(view.Stored, policy), dangerous, v.openings(view.Stored, policy)}
	if agreed != "" {
		return false, reject(http.StatusConflict, "The text or the stored policy has changed since the review. Please check it again.")
	}
	return false, nil
}

// uploadedPolicy prefers a file to the text in the form.
func (v *visit) uploadedPolicy() (string, error) {
	text := v.input.Get("text")
	if file, _, err := v.r.FormFile("file"); err == nil {
		content, err := io.ReadAll(file)
		if err := cmp.Or(err, file.Close()); err != nil {
			return "", err
		}
		text = string(content)
	}
	switch text = strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n"); {
	case len(text) > maxPolicy:
		return "", reject(http.StatusRequestEntityTooLarge, "The policy is larger than %d MiB.", maxPolicy>>20)
	case !utf8.ValidString(text) || strings.ContainsRune(text, 0):
		return "", invalid("This is not a text file. A policy is YAML or JSON, in UTF-8.")
	case strings.TrimSpace(text) == "":
		return "", invalid("Choose a file, or paste a policy.")
	}
	return text, nil
}
