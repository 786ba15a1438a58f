package admin

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/policydiff"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

// maxRolePairs bounds the pairs of roles that a review compares one by one.
const maxRolePairs = 300

// policyReview says what an import would do. Its Token stands for the text and the stored policy together.
type policyReview struct {
	Token            string
	Affected, Folded []affected
	Options          []reviewedOption
	Parts            []reviewedPart
	Dropped          []droppedRules
	// Kept are the stored parts that the file leaves out.
	Kept []cell
	// Dangerous permissions are gained by some role. Unmarked ones are dangerous no longer.
	Dangerous, Unmarked []gormown.Permission
	// Openings says where the import weakens the wall between organizations.
	Openings []string
}

func (v *visit) review(token string, file gormown.Policy, r store.Review) (*policyReview, error) {
	before, after := policydiff.Compiled{Policy: authz.Of(r.Before).Policy()}, policydiff.Compiled{Policy: authz.Of(r.After).Policy()}
	changes := policydiff.Compare(before, after, maxRolePairs)
	affected, err := v.affectedBy(changes, before, after)
	if err != nil {
		return nil, err
	}
	review := &policyReview{
		Token: token, Options: compareOptions(r, file), Parts: v.reviewParts(r.Parts, changes), Dropped: droppedBy(r.Parts),
		Dangerous: dangerGained(r.Before, r.After), Unmarked: unmarked(r.Before, r.After), Openings: openings(before, after),
	}
	for _, a := range affected {
		if a.Folded {
			review.Folded = append(review.Folded, a)
		} else {
			review.Affected = append(review.Affected, a)
		}
	}
	for _, part := range r.Kept {
		review.Kept = append(review.Kept, cell{Text: partTitle(part), URL: v.partURL(part)})
	}
	return review, nil
}

type reviewedOption struct {
	Name, Meaning, Before, After string
	Effect                       tag
}

var optionMeanings = map[string]string{
	"require_all_roles":     "A user gets only what all their roles grant.",
	"include_sub_units":     "The level Unit also reaches the units below.",
	"isolate_organizations": "No role reaches another organization’s rows.",
}

// compareOptions takes each plain value of a policy for an option, so that a new one cannot be missed.
func compareOptions(r store.Review, file gormown.Policy) (options []reviewedOption) {
	given := slices.ContainsFunc(r.Parts, func(p store.PartChange) bool { return p.Kind == kindOptions })
	before, after, wanted := reflect.ValueOf(r.Before.Policy()), reflect.ValueOf(r.After.Policy()), reflect.ValueOf(file)
	for i := range after.NumField() {
		if kind := after.Field(i).Kind(); kind == reflect.Slice || kind == reflect.Map {
			continue
		}
		o := reviewedOption{
			Name:   schema.NamingStrategy{}.ColumnName("", after.Type().Field(i).Name),
			Before: fmt.Sprint(before.Field(i)), After: fmt.Sprint(after.Field(i)), Effect: tag{Text: "Stays"},
		}
		if o.Meaning = optionMeanings[o.Name]; o.Before != o.After {
			o.Effect = tag{Text: "Changes", Tone: "warn"}
		} else if given && o.After != fmt.Sprint(wanted.Field(i)) {
			o.Effect.Text = "Stays, as the code sets it"
		}
		options = append(options, o)
	}
	return options
}

type reviewedPart struct {
	Kind, Name string
	Effect     tag
	// Before and After are the definitions of a part that is replaced.
	Before, After []auditLine
}

func (v *visit) reviewParts(given []store.PartChange, changes []policydiff.Change) (parts []reviewedPart) {
	for _, p := range given {
		part := reviewedPart{Kind: capitalized(p.Kind), Name: p.Name}
		if p.Kind == kindOptions {
			part.Name = "For all roles"
		}
		part.Effect = effectOn(p, slices.ContainsFunc(changes, func(c policydiff.Change) bool { return v.concerns(c, p.Part) }))
		if p.Before != "" && p.Before != p.After {
			before, after := linesOf(p.Before), linesOf(cmp.Or(p.After, "# Nothing stays stored."))
			part.Before, part.After = marked(before, after), marked(after, before)
		}
		parts = append(parts, part)
	}
	slices.SortFunc(parts, func(a, b reviewedPart) int { return cmp.Or(cmp.Compare(b.Kind, a.Kind), cmp.Compare(a.Name, b.Name)) })
	return parts
}

func effectOn(p store.PartChange, accessChanges bool) tag {
	switch {
	case p.Before == p.After && accessChanges:
		return tag{Text: "Same text, but access changes", Tone: "warn"}
	case p.Before == p.After:
		return tag{Text: "Unchanged"}
	case p.Before == "":
		return tag{Text: "New", Tone: "ok"}
	case p.After == "":
		return tag{Text: "Cleared", Tone: "warn"}
	case !differInWordsOnly(p.Before, p.After):
		return tag{Text: "Replaced", Tone: "warn"}
	case accessChanges:
		return tag{Text: "New description, and access changes", Tone: "warn"}
	}
	return tag{Text: "Description only"}
}

// concerns reports whether a change reaches the holders of a role, the rows of an entity, or a permission.
func (v *visit) concerns(c policydiff.Change, part store.Part) bool {
	switch part.Kind {
	case kindEntity:
		return c.Entity == entityName(v.Plugin, part.Name)
	case kindPermission:
		return c.Permission == part.Name
	case kindRole:
		reachesAllRoles := c.Holder.Roles == nil && !c.Holder.Anonymous && !c.Holder.Organization
		return reachesAllRoles || slices.Contains(c.Holder.Roles, part.Name) || c.Holder.Anonymous && part.Name == roleAnonymous
	}
	return false
}

// differInWordsOnly reports whether two definitions are the same but for their descriptions and labels.
func differInWordsOnly(before, after string) bool {
	var policies [2]gormown.Policy
	for i, definition := range []string{before, after} {
		p, err := policyfile.Parse("definition", []byte(definition))
		if err != nil {
			return false
		}
		for j := range p.Roles {
			p.Roles[j].Description = ""
		}
		for j := range p.Permissions {
			p.Permissions[j].Label, p.Permissions[j].Description = "", ""
		}
		for _, e := range p.Entities {
			for j := range e.Actions {
				e.Actions[j].Label, e.Actions[j].Description = "", ""
			}
		}
		p.Locations = nil
		policies[i] = p
	}
	return reflect.DeepEqual(policies[0], policies[1])
}

// openings describes how rows come to be reached across organizations.
func openings(before, after policydiff.Compiled) (found []string) {
	if before.Isolated && !after.Isolated {
		return []string{"The file’s options replace the stored ones, and turn isolate_organizations off."}
	}
	for _, e := range after.Catalog.Entities {
		if tenancy := after.Rules[e].Spec.Tenancy; after.Isolated && tenancy != "" && tenancy != before.Rules[e].Spec.Tenancy {
			found = append(found, e.Entity+" gets the tenancy "+string(tenancy)+", so organizations share rows of it.")
		}
	}
	return found
}
