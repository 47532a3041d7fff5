package search

import "slices"

// A service is what a member has done in the frontier.
type service struct {
	joinedAt int // the circuit that found it, or 0 for the first frontier
	uses     int // times that it has been the seed since
}

// A serviceLog gives the service of a frontier's members. States share it: an entry is one
// circuit after earlier ones, or else the sum of them all, which lets those be collected.
type serviceLog struct {
	circuit int
	seed    Member
	joined  []Member
	earlier *serviceLog
	events  int // seeds and entrants since the last sum

	members  []Member // of a sum
	services []service
}

// after adds a record, given the frontier that it leaves. Summing only once the events
// are as many as the members keeps the work and the memory for each event constant.
func (l *serviceLog) after(r *Record, frontier, joined []Member) *serviceLog {
	next := &serviceLog{circuit: r.Circuit, seed: r.Seed.Member, joined: slices.Clone(joined), earlier: l}
	if next.events = 1 + len(joined); l != nil {
		next.events += l.events
	}
	if next.events < len(frontier) {
		return next
	}
	return &serviceLog{members: frontier, services: next.of(frontier)}
}

// of returns the service of each member of the log's last frontier.
func (l *serviceLog) of(frontier []Member) []service {
	services := make([]service, len(frontier))
	// Reading back in time, all that came before a member joined is passed over.
	unsettled := func(m Member) *service {
		if i, found := slices.BinarySearchFunc(frontier, m, Member.compare); found && services[i].joinedAt == 0 {
			return &services[i]
		}
		return new(service)
	}
	for ; l != nil && l.members == nil; l = l.earlier {
		for _, m := range l.joined {
			unsettled(m).joinedAt = l.circuit
		}
		unsettled(l.seed).uses++
	}
	if l == nil {
		return services
	}
	// The other members were all in the sum, in the same order.
	at := 0
	for i, m := range frontier {
		if services[i].joinedAt > 0 {
			continue
		}
		if skipped := slices.Index(l.members[at:], m); skipped >= 0 {
			at += skipped
			services[i] = service{l.services[at].joinedAt, l.services[at].uses + services[i].uses}
		}
	}
	return services
}
