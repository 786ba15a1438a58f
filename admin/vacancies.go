package admin

import (
	"net/url"
	"strings"

	"github.com/gormown/gormown/store"
)

const (
	// vacantParameter names an organization that the last change has left without an administrator.
	vacantParameter = "vacant"
	vacanciesShown  = 5
)

// withVacancies makes the page after a change warn of the organizations that it has left without an administrator.
func (v *visit) withVacancies(address string) string {
	if len(v.vacant) == 0 {
		return address
	}
	separator := "?"
	if strings.Contains(address, "?") {
		separator = "&"
	}
	return address + separator + url.Values{vacantParameter: v.vacant[:min(len(v.vacant), vacanciesShown)]}.Encode()
}

// vacancies leads to the users of each of those organizations.
func (v *visit) vacancies() (links []link) {
	ids := v.query[vacantParameter]
	if !v.platform || v.posted {
		return nil
	}
	for _, id := range ids[:min(len(ids), vacanciesShown)] {
		if organization, err := v.Store.Organization(store.Within(v.ctx, id), id); err == nil {
			links = append(links, link{Text: organization.Name, URL: v.inside(organization).url("users")})
		}
	}
	return links
}
