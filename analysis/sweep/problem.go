package sweep

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"

	"github.com/qips-explorer/qips/sim/ising"
)

const problemFormat = "qips-sweep-problem"

// Fingerprint identifies a problem by its numbers, whatever it and its variables are called.
func Fingerprint(problem *ising.Problem) string {
	d := problem.Definition
	d.Name, d.Format, d.Labels, d.Notes = "", "", nil, nil
	return digest(d)
}

func problemPath(dir, fingerprint string) string {
	return filepath.Join(dir, filepath.Base("problem-"+fingerprint+".json"))
}

func saveProblem(path string, problem *ising.Problem) error {
	return writeFile(path, problemFormat, formatVersion, problem.Definition)
}

// WriteProblem writes a problem as a sweep stores it, which loses nothing.
func WriteProblem(w io.Writer, problem *ising.Problem) error {
	if err := problem.Check(); err != nil {
		return err
	}
	text, err := encode(problemFormat, formatVersion, problem.Definition)
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

// ReadProblem reads what [WriteProblem] writes.
func ReadProblem(path string) (*ising.Problem, error) {
	const remedy = "restore it"
	var definition ising.Definition
	if _, err := readFile(path, problemFormat, &definition, remedy); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the problem's file %s is missing", path) // which is not a missing sweep
	} else if err != nil {
		return nil, err
	}
	problem, err := ising.NewProblem(definition)
	if err != nil {
		return nil, damaged(path, err, remedy)
	}
	return problem, nil
}
