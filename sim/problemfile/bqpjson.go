package problemfile

import (
	"bufio"
	"encoding/json"
	"strconv"

	"github.com/qips-explorer/qips/sim/ising"
)

func readBqpjson(s *source) (content, error) {
	file := s.readJSON().object()
	p := newPolynomial(0, ising.Minimize, file.get("variable_domain").vartype())
	places := map[int]int{}
	file.get("variable_ids").each(ising.MaxVariables, func(v value) {
		if _, repeated := places[v.whole()]; repeated {
			v.fail("variable_ids lists %d twice; keep one", v.whole())
		}
		places[v.whole()] = len(p.labels)
		p.labels, p.Linear = append(p.labels, strconv.Itoa(v.whole())), append(p.Linear, 0)
	})
	place := func(id value) int {
		i, listed := places[id.whole()]
		if !listed {
			id.mustBe("one of variable_ids")
		}
		return i
	}
	scale := 1.0
	if v, ok := file.optional("scale"); ok {
		scale = v.number()
	}
	if offset, ok := file.optional("offset"); ok {
		p.Constant = scale * offset.number()
	}
	file.get("linear_terms").each(maxTerms, func(v value) {
		term := v.object()
		if i, weight := place(term.get("id")), term.get("coeff").number(); s.err == nil {
			p.add(i, i, scale*weight)
		}
	})
	file.get("quadratic_terms").each(ising.MaxCouplings, func(v value) {
		term := v.object()
		i, j, weight := place(term.get("id_tail")), place(term.get("id_head")), term.get("coeff").number()
		if i == j {
			v.fail("a variable is coupled to itself; move that term to linear_terms")
		} else {
			p.add(i, j, scale*weight)
		}
	})
	if scale != 1 {
		s.note("Multiplied every term and the offset by the scale, %s.", formatNumber(scale))
	}
	file.optional("version")
	file.optional("id")
	file.noteUnread()
	return p, s.err
}

func writeBqpjson(w *bufio.Writer, p polynomial) error {
	type term struct {
		ID    json.Number `json:"id,omitempty"`
		Tail  json.Number `json:"id_tail,omitempty"`
		Head  json.Number `json:"id_head,omitempty"`
		Coeff float64     `json:"coeff"`
	}
	ids, linear, quadratic := []json.Number{}, []term{}, []term{}
	for _, label := range p.labels {
		ids = append(ids, json.Number(label))
	}
	for _, d := range p.diagonal() {
		linear = append(linear, term{ID: ids[d.I], Coeff: d.Weight})
	}
	for _, q := range p.Quadratic {
		quadratic = append(quadratic, term{Tail: ids[q.I], Head: ids[q.J], Coeff: q.Weight})
	}
	domain := "boolean"
	if p.Vartype == ising.Spin {
		domain = "spin"
	}
	return writeJSON(w, "", map[string]any{
		"version": "1.0.0", "id": 0, "metadata": struct{}{}, "scale": 1, "offset": p.Constant,
		"variable_ids": ids, "variable_domain": domain, "linear_terms": linear, "quadratic_terms": quadratic,
	})
}
