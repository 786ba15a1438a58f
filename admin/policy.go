package admin

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

// maxPolicy leaves room in a body for the form that sends the text back after its review.
const maxPolicy = maxBody / 2

type policyView struct {
	Action, Export, Text, Problem string
	// Note is about the Text that the page starts with, and Links lead on from the Problem.
	Note  string
	Links []link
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
			view.Problem, view.Links, p.status = problem.Detail, problem.Links, problem.Status
		} else if imported {
			return v.redirect(v.url("policy", "done", "imported"))
		}
	} else if v.query.Has("entity") {
		if err := v.offerRules(view); err != nil {
			return err
		}
	}
	return v.render("policy", p)
}

// offerRules starts the form with the rules of one entity, which have no editor of their own.
func (v *visit) offerRules(view *policyView) error {
	rules, inCode, err := v.storedRules(view.Stored)
	if err != nil {
		return err
	}
	if inCode {
		view.Note = "The rules of " + rules.Name + " are in the application’s code, and can be changed only there."
		return nil
	}
	text, err := policyfile.Marshal(gormown.Policy{Entities: []gormown.EntityPolicy{rules}})
	view.Text, view.Note = string(text), "The stored rules of "+rules.Name+" are in the form below. Edit them, and review the change."
	return err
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
	rehearsed, err := v.Store.ReviewImport(v.ctx, policy)
	if err != nil {
		return false, err
	}
	if agreed != "" && !slices.ContainsFunc(rehearsed.Parts, func(p store.PartChange) bool { return p.Before != p.After }) {
		return true, nil // it has been imported meanwhile
	}
	if view.Review, err = v.review(token, policy, rehearsed); err != nil {
		return false, err
	}
	if agreed != "" {
		return false, reject(http.StatusConflict, "The text or the stored policy has changed since the review. Please check it again.")
	}
	return false, nil
}

// uploadedPolicy prefers a file to the text in the form.
func (v *visit) uploadedPolicy() (string, error) {
	content := []byte(strings.ReplaceAll(v.input.Get("text"), "\r\n", "\n")) // a browser sends each line end as two bytes
	if file, _, err := v.r.FormFile("file"); err == nil {
		content, err = io.ReadAll(file)
		if err := cmp.Or(err, file.Close()); err != nil {
			return "", err
		}
	}
	if len(content) > maxPolicy {
		return "", reject(http.StatusRequestEntityTooLarge, "The policy is larger than %d MiB.", maxPolicy>>20)
	}
	text, err := policyfile.Text("Policy", content)
	if err != nil {
		return "", invalid("%v", err)
	} else if strings.TrimSpace(text) == "" {
		return "", invalid("Choose a file, or paste a policy.")
	}
	return text, nil
}
