package problemfile

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// This file names the formats that are not read, each with a way to one that is.

func notRead(what, wayOut string) {
	textfile.Fail(0, "it is %s, which qips does not read; %s", what, wayOut)
}

const (
	spreadsheet = "a spreadsheet"
	saveCSV     = "save the sheet as CSV"
	printValue  = "load it in Python if you trust it, and write repr() of the dict or the model, or np.save the matrix"
	writeMATLAB = "save the matrix with writematrix(full(Q), 'Q.csv')"
	writeGraph  = "load it with networkx, and save it with nx.write_graphml"
)

// A foreignBinary is known by its first bytes and, among zip archives, by a name inside.
type foreignBinary struct{ mark, holds, what, wayOut string }

var foreignBinaries = []foreignBinary{
	{"DIMODBQM", "", "dimod's binary file of a BQM", "save dimod.BQM.from_file(f).to_serializable() with json.dump"},
	{
		"DIMODCQM", "", "dimod's binary file of a CQM",
		"save dimod.ConstrainedQuadraticModel.from_file(f) with dimod.lp.dump",
	},
	{
		"DIMODQM", "", "dimod's binary file of a QM",
		"make it the objective of a ConstrainedQuadraticModel, and save that with dimod.lp.dump",
	},
	{
		"DIMODDQM", "", "dimod's binary file of a DQM",
		"save dimod.CQM.from_discrete_quadratic_model(dqm) with dimod.lp.dump",
	},
	{"\x80\x02", "", "a Python pickle", printValue},
	{"\x80\x03", "", "a Python pickle", printValue},
	{"\x80\x04", "", "a Python pickle", printValue},
	{"\x80\x05", "", "a Python pickle", printValue},
	{"PK\x03\x04", "xl/", spreadsheet, saveCSV},
	{"PK\x03\x04", "opendocument.spreadsheet", spreadsheet, saveCSV},
	{"PK\x03\x04", "data.pkl", "a torch pickle", "save torch.load(path).numpy() with np.save"},
	{
		"PK\x03\x04", "format.npy", "scipy's .npz of a sparse matrix",
		"save scipy.sparse.load_npz(path) with scipy.io.mmwrite",
	},
	{"PK\x03\x04", ".npy", "NumPy's .npz archive", "unzip it, and give the .npy of the matrix"},
	{"PK\x03\x04", "", "a zip archive", "unzip it, and give the problem's file"},
	{"\xd0\xcf\x11\xe0", "", spreadsheet + " or another Office file", saveCSV},
	{"MATLAB 5.0 MAT", "", "a MATLAB .mat file", writeMATLAB},
	{"MATLAB 7.3 MAT", "", "a MATLAB .mat file", writeMATLAB},
	{"\x89HDF", "", "an HDF5 file", "load the matrix with h5py, and save it with np.save"},
	{"PAR1", "", "a Parquet table", "save pd.read_parquet(path) with to_csv"},
	{"\x28\xb5\x2f\xfd", "", "compressed with zstd", "decompress it with zstd -d"},
	{"%PDF-", "", "a PDF", "give the file that holds the numbers"},
	{"\x89PNG", "", "an image", "give the file that holds the numbers"},
	{"\xff\xd8\xff", "", "an image", "give the file that holds the numbers"},
}

// binaryMarks start the files that are not to be decoded as text.
func binaryMarks() []string {
	marks := []string{npyMark}
	for _, f := range foreignBinaries {
		marks = append(marks, f.mark)
	}
	return marks
}

func checkForeignBinary(data []byte) {
	for _, f := range foreignBinaries {
		if bytes.HasPrefix(data, []byte(f.mark)) && bytes.Contains(data, []byte(f.holds)) {
			notRead(f.what, f.wayOut)
		}
	}
}

// A foreignText is known by its start, or else by its extension.
type foreignText struct {
	start      *regexp.Regexp
	extensions []string
	what       string
	wayOut     string
}

const viaHiGHS = "convert it to LP, as highspy does with h = Highs(); h.readModel('model.mps'); " +
	"h.writeModel('model.lp')"

var foreignTexts = []foreignText{
	// PuLP gives the sense in a comment, which a converter drops.
	{
		regexp.MustCompile(`^\*SENSE:Maximize`), nil, "an MPS model",
		viaHiGHS + ", and add --maximize, which this file says only in a comment",
	},
	{regexp.MustCompile(`(?ms)^ROWS\s*$\s+[NELG]\s`), []string{".mps", ".qps"}, "an MPS model", viaHiGHS},
	{
		regexp.MustCompile(`(?m)^[LDCQ][CBMIG][NBLDCQ]\b.*\n\s*(?i:m(in|ax)imize)\b.*\n\s*\d`), []string{".qplib"},
		"a QPLIB model",
		"give the instance's .lp file, which qplib.zib.de offers beside it",
	},
	{
		regexp.MustCompile(`(?m)^\s*(EDGE_WEIGHT_TYPE\s*:|NODE_COORD_SECTION|TYPE\s*:\s*(A?TSP|CVRP))`),
		[]string{".tsp", ".atsp", ".vrp"},
		"a TSPLIB instance", "model it as an LP file, as qiskit-optimization does for coordinates with " +
			"Tsp.parse_tsplib_format(path).to_quadratic_program().write_to_lp_file('tsp.lp')",
	},
	{
		regexp.MustCompile(`(?m)^(p\s+w?cnf\s|h( -?[1-9]\d*)+ 0\s*\n(h|\d+)( -?[1-9]\d*)+ 0\s*$)`),
		[]string{".wcnf", ".cnf"}, "a CNF or WCNF formula",
		"write an LP file with a row for each clause, such as x - y + r >= 0 for x or not y, " +
			"and minimise the weighted sum of the bits r that excuse soft clauses",
	},
	{
		regexp.MustCompile(`(?m)^\s*(solve\s+(::.*)?(satisfy|minimize|maximize)\b|var\s+(bool|int|[\w.]+\.\.\w+)\s*:|` +
			`array\s*\[.*\]\s*of\s+var\b)`),
		[]string{".mzn", ".fzn", ".dzn"}, "a MiniZinc model",
		"write it as LP with minizinc --solver highs --writeModel model.lp",
	},
	{
		regexp.MustCompile(`^Problem name:.*\n\s*M(in|ax)imize`), nil, "Qiskit's prettyprint",
		"save the program with write_to_lp_file",
	},
	{
		regexp.MustCompile(`(?m)\A\s*(Max|Min|Feasibility)\b.*\nSubject to\n(.*\n)* +\S+ (binary|integer|∈ .*)$`), nil,
		"JuMP's print of a model", `save it with write_to_file(model, "model.lp")`,
	},
	{
		regexp.MustCompile(`(?m)^dvar \w+\+? .*;\s*$`), nil, "DOcplex's prettyprint, or an OPL model",
		"save it with export_as_lp",
	},
	{
		regexp.MustCompile(`(?is)^\s*(/\*.*?\*/\s*)*(max|min)\w*:[^;:]*;`), nil, "an lp_solve model",
		"rewrite it in CPLEX's LP syntax, which has Maximize or Minimize, Subject To and Binaries",
	},
	{
		regexp.MustCompile(`(?m)^ +(1\.0+e[-+]\d+ \*|Columns \d+ through \d+)\s*$|\A\s*\w+ =\n\s+\(\d+,\d+\) +-?\d`),
		nil, "MATLAB's display of a scaled, wide or sparse matrix", writeMATLAB,
	},
	{
		regexp.MustCompile(`(?m)^\s*\[,1\] +\[,2\]`), nil, "R's print of a matrix",
		`save the matrix with write.csv(Q, "Q.csv")`,
	},
	{
		regexp.MustCompile(`^\s*SummedOp\(\[`), nil, "Qiskit's print of a SummedOp",
		"keep only its terms, joined by +, as in 0.5 * IZZ + 0.5 * ZZI",
	},
	{
		regexp.MustCompile(`^\* #variable=`), []string{".opb"}, "an OPB model",
		"convert it to LP, as SCIP does with its read and write commands",
	},
	{
		regexp.MustCompile(`^(\([dl]p0\n|c[\w.]+\n\w+\np0\n)`), []string{".pkl", ".pickle"}, "a Python pickle",
		printValue,
	},
	{
		regexp.MustCompile(`(?i)^\s*(strict\s+)?(di)?graph\b[^\n\[]*\{`), []string{".dot", ".gv"},
		"a Graphviz graph", writeGraph,
	},
	{regexp.MustCompile(`(?im)^\*vertices\s+\d`), nil, "a Pajek graph", writeGraph},
	{regexp.MustCompile(`<gexf\b`), []string{".gexf"}, "a GEXF graph", writeGraph},
	{regexp.MustCompile(`^>>(graph|sparse)6<<`), []string{".g6", ".s6"}, "a graph6 graph", writeGraph},
	{regexp.MustCompile(`^#.*\n# GMT .*\n#`), []string{".adjlist"}, "networkx's adjacency list", writeGraph},
	{
		regexp.MustCompile(`^\s*(//.*\s*)*OPENQASM\b`), nil, "an OpenQASM circuit",
		"give the problem that it was made from",
	},
}

// checkForeignText names a format by the start of its text.
func checkForeignText(start string) {
	for _, f := range foreignTexts {
		if f.start.MatchString(start) {
			notRead(f.what, f.wayOut)
		}
	}
}

func checkForeignExtension(extension string) {
	for _, f := range foreignTexts {
		if slices.Contains(f.extensions, extension) {
			notRead(f.what+" by its name", f.wayOut+"; or name its --format")
		}
	}
}
