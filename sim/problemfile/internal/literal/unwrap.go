package literal

import (
	"regexp"
	"slices"
	"strings"
)

// wrapper matches the calls that only give their argument a type.
var wrapper = regexp.MustCompile(`^(\w+\.)*((?i:array|asarray|matrix|tensor|as_tensor)|` +
	`(Float|Double|Device)(Tensor|Array)|(float|u?int|complex)\d*|double|str_|bool_|dict|list|tuple|set|frozenset|` +
	`defaultdict|OrderedDict|Counter|dict_(items|keys)|(Out)?Edge(Data)?View|NodeView|Variables|PauliList|` +
	`(csr|csc|coo|lil|dok)_(matrix|array))$`)

// harmless are the keyword arguments of a wrapper that change no entry.
var harmless = []string{"dtype", "device", "requires_grad", "grad_fn", "order", "copy", "weak_type"}

// unwrapped takes the value out of wrappers such as np.array(…), np.float64(…),
// defaultdict(float, …) and the brackets around (1+0j). One that would compute something stays a call.
func (v Value) unwrapped() Value {
	raw := v.Raw()
	switch {
	case v.Kind == Tuple && strings.HasSuffix(raw, "j)") && NumberLength(raw[1:]) == len(raw)-2:
		return Value{v.source, v.start + 1, v.end - 1, Number}
	case v.Kind != Call:
		return v
	case raw == "frozenset()" || raw == "set()" || raw == "tuple()":
		return Value{v.source, v.end - 2, v.end, Tuple}
	case v.Callee() == "np.float64" || v.Callee() == "np.int64": // so common that they skip the pattern
	case !wrapper.MatchString(v.Callee()):
		return v
	}
	var held []Value
	types, items := v.Callee(), v.Items()
	for _, item := range items {
		switch {
		case slices.Contains(harmless, item.Key.Raw()):
			types += item.Value.Raw()
		case item.HasKey():
			return v
		case item.Value.Kind == Name && len(items) > 1: // a type, or the factory of a defaultdict
			types += item.Value.Raw()
		default:
			held = append(held, item.Value)
		}
	}
	if len(held) != 1 {
		return v
	}
	if strings.Contains(types, "int") && !strings.Contains(types, "defaultdict") && hasFraction(held[0].Raw()) {
		v.Fail("%s would cut fractions to whole numbers; run it, and save the printed value", v)
	}
	return held[0]
}

func hasFraction(text string) bool {
	for _, decimals := range strings.Split(text, ".")[1:] {
		if strings.IndexAny(strings.TrimLeft(decimals, "0"), "123456789") == 0 {
			return true
		}
	}
	return false
}
