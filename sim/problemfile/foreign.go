package problemfile

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// This file names the formats that are not read, each with a way to one that is.

const (
	notRead     = "it is %s, which qips does not read; %s"
	saveCSV     = "save the sheet as CSV"
	printValue  = "load it in Python if you trust it, and write repr() of the dict or the model, or np.save the matrix"
	writeMATLAB = "save the matrix with writematrix(full(Q), 'Q.csv')"
	writeGraph  = "load it with networkx, and save it with nx.write_graphml"
	dumpLP      = " with dimod.lp.dump"
	viaHiGHS    = "convert it to LP, as highspy does with h = Highs(); h.readModel('model.mps'); " +
		"h.writeModel('model.lp')"
	zipMark = "PK\x03\x04"
)

// foreignBinaries are known by their first bytes, with | between alternatives, and a zip archive by a name inside.
var foreignBinaries = []struct{ marks, holds, what, wayOut string }{
	{"DIMODBQM", "", "dimod's binary file of a BQM", "save dimod.BQM.from_file(f).to_serializable() with json.dump"},
	{"DIMODCQM", "", "dimod's binary file of a CQM", "save dimod.ConstrainedQuadraticModel.from_file(f)" + dumpLP},
	{"DIMODQM", "", "dimod's binary file of a QM", "make it the objective of a CQM, and save that" + dumpLP},
	{"DIMODDQM", "", "dimod's binary file of a DQM", "save dimod.CQM.from_discrete_quadratic_model(dqm)" + dumpLP},
	{"\x80\x02|\x80\x03|\x80\x04|\x80\x05", "", "a Python pickle", printValue},
	{zipMark, "xl/", "a spreadsheet", saveCSV},
	{zipMark, "opendocument.spreadsheet", "a spreadsheet", saveCSV},
	{zipMark, "data.pkl", "a torch pickle", "save torch.load(path).numpy() with np.save"},
	{zipMark, "format.npy", "scipy's .npz of a sparse matrix",
		"save scipy.sparse.load_npz(path) with scipy.io.mmwrite"},
	{zipMark, ".npy", "NumPy's .npz archive", "unzip it, and give the .npy of the matrix"},
	{zipMark, "", "a zip archive", "unzip it, and give the problem's file"},
	{"\xd0\xcf\x11\xe0", "", "a spreadsheet or another Office file", saveCSV},
	{"MATLAB 5.0 MAT|MATLAB 7.3 MAT", "", "a MATLAB .mat file", writeMATLAB},
	{"\x89HDF", "", "an HDF5 file", "load the matrix with h5py, and save it with np.save"},
	{"PAR1", "", "a Parquet table", "save pd.read_parquet(path) with to_csv"},
	{"\x28\xb5\x2f\xfd", "", "compressed with zstd", "decompress it with zstd -d"},
	{"%PDF-", "", "a PDF", "give the file that holds the numbers"},
	{"\x89PNG|\xff\xd8\xff", "", "an image", "give the file that holds the numbers"},
}

// binaryMarks start the files that are not to be decoded as text.
func binaryMarks() []string {
	marks := []string{npyMark}
	for _, f := range foreignBinaries {
		marks = append(marks, strings.Split(f.marks, "|")...)
	}
	return marks
}

func checkForeignBinary(data []byte) {
	for _, f := range foreignBinaries {
		for mark := range strings.SplitSeq(f.marks, "|") {
			if bytes.HasPrefix(data, []byte(mark)) && bytes.Contains(data, []byte(f.holds)) {
				textfile.Fail(0, notRead, f.what, f.wayOut)
			}
		}
	}
}

// A foreignText is known by its start, or else by its extension.
type foreignText struct {
	what, extensions, wayOut string
	start                    *regexp.Regexp
}

func foreign(what, extensions, start, wayOut string) foreignText {
	return foreignText{what, extensions, wayOut, regexp.MustCompile(start)}
}

var foreignTexts = []foreignText{
	// PuLP gives the sense in a comment, which a converter drops.
	foreign("an MPS model", "", `^\*SENSE:Maximize`,
		viaHiGHS+", and add --maximize, which this file says only in a comment"),
	foreign("an MPS model", ".mps .qps", `(?ms)^ROWS\s*$\s+[NELG]\s`, viaHiGHS),
	foreign("a QPLIB model", ".qplib", `(?m)^[LDCQ][CBMIG][NBLDCQ]\b.*\n\s*(?i:m(in|ax)imize)\b.*\n\s*\d`,
		"give the instance's .lp file, which qplib.zib.de offers beside it"),
	foreign("a TSPLIB instance", ".tsp .atsp .vrp",
		`(?m)^\s*(EDGE_WEIGHT_TYPE\s*:|NODE_COORD_SECTION|TYPE\s*:\s*(A?TSP|CVRP))`,
		"model it as an LP file, as qiskit-optimization does for coordinates with "+
			"Tsp.parse_tsplib_format(path).to_quadratic_program().write_to_lp_file('tsp.lp')"),
	foreign("a CNF or WCNF formula", ".wcnf .cnf",
		`(?m)^(p\s+w?cnf\s|h( -?[1-9]\d*)+ 0\s*\n(h|\d+)( -?[1-9]\d*)+ 0\s*$)`,
		"write an LP file with a row for each clause, such as x - y + r >= 0 for x or not y, "+
			"and minimise the weighted sum of the bits r that excuse soft clauses"),
	foreign("a MiniZinc model", ".mzn .fzn .dzn", `(?m)^\s*(solve\s+(::.*)?(satisfy|minimize|maximize)\b|`+
		`var\s+(bool|int|[\w.]+\.\.\w+)\s*:|array\s*\[.*\]\s*of\s+var\b)`,
		"write it as LP with minizinc --solver highs --writeModel model.lp"),
	foreign("Qiskit's prettyprint", "", `^Problem name:.*\n\s*M(in|ax)imize`, "save the program with write_to_lp_file"),
	foreign("JuMP's print of a model", "",
		`(?m)\A\s*(Max|Min|Feasibility)\b.*\nSubject to\n(.*\n)* +\S+ (binary|integer|∈ .*)$`,
		`save it with write_to_file(model, "model.lp")`),
	foreign("DOcplex's prettyprint, or an OPL model", "", `(?m)^dvar \w+\+? .*;\s*$`, "save it with export_as_lp"),
	foreign("an lp_solve model", "", `(?is)^\s*(/\*.*?\*/\s*)*(max|min)\w*:[^;:]*;`,
		"rewrite it in CPLEX's LP syntax, which has Maximize or Minimize, Subject To and Binaries"),
	foreign("MATLAB's display of a scaled, wide or sparse matrix", "",
		`(?m)^ +(1\.0+e[-+]\d+ \*|Columns \d+ through \d+)\s*$|\A\s*\w+ =\n\s+\(\d+,\d+\) +-?\d`, writeMATLAB),
	foreign("R's print of a matrix", "", `(?m)^\s*\[,1\] +\[,2\]`, `save the matrix with write.csv(Q, "Q.csv")`),
	foreign("Qiskit's print of a SummedOp", "", `^\s*SummedOp\(\[`,
		"keep only its terms, joined by +, as in 0.5 * IZZ + 0.5 * ZZI"),
	foreign("an OPB model", ".opb", `^\* #variable=`, "convert it to LP, as SCIP's read and write commands do"),
	foreign("a Python pickle", ".pkl .pickle", `^(\([dl]p0\n|c[\w.]+\n\w+\np0\n)`, printValue),
	foreign("a Graphviz graph", ".dot .gv", `(?i)^\s*(strict\s+)?(di)?graph\b[^\n\[]*\{`, writeGraph),
	foreign("a Pajek graph", "", `(?im)^\*vertices\s+\d`, writeGraph),
	foreign("a GEXF graph", ".gexf", `<gexf(>|\s+[\w:]+\s*=)`, writeGraph),
	foreign("a graph6 graph", ".g6 .s6", `^>>(graph|sparse)6<<`, writeGraph),
	foreign("networkx's adjacency list", ".adjlist", `^#.*\n# GMT .*\n#`, writeGraph),
	foreign("an OpenQASM circuit", "", `^\s*(//.*\s*)*OPENQASM\b`, "give the problem that it was made from"),
}

// checkForeignText names a format by the start of its text.
func checkForeignText(start string) {
	for _, f := range foreignTexts {
		if f.start.MatchString(start) {
			textfile.Fail(0, notRead, f.what, f.wayOut)
		}
	}
}

func checkForeignExtension(extension string) {
	for _, f := range foreignTexts {
		if slices.Contains(strings.Fields(f.extensions), extension) {
			textfile.Fail(0, notRead+"; or name its --format", f.what+" by its name", f.wayOut)
		}
	}
}
