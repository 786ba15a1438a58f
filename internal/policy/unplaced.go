package policy

// Unplaced lists the entities that would keep organizations from being isolated:
// nothing says which organization their rows belong to, and they are not declared global.
func (p *Policy) Unplaced() (names []string) {
	for _, e := range p.Catalog.Entities {
		if p.Rules[e].Spec.Tenancy == "" && p.tenancyOf(e) == TenancyGlobal {
			names = append(names, e.Entity)
		}
	}
	return names
}
