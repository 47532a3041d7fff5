package problemfile_test

import "testing"

func TestMatrixLayouts(t *testing.T) {
	// Each is −2a − 3b + c + 1.5ab − 4bc, least at 111.
	var readings []reading
	for _, c := range []struct{ name, text, labels string }{
		{"upper", "-2 1.5 0 / 0 -3 -4 / 0 0 1", "0|1|2"},
		{"symmetric", "-2,0.75,0 / 0.75,-3,-2 / 0,-2,1", ""},
		{"trailing commas", "-2, 1.5, 0, / 0, -3, -4, / 0, 0, 1,", ""},
		{"semicolons", "-2;1,5;0 / 0;-3;-4 / 0;0;1", ""},
		{"tabs and decimal commas", "-2\t1,5\t0 / \t-3\t-4 / \t\t1", ""},
		{"aligned with tabs", "-2\t\t1.5\t0 / 0\t\t-3\t\t-4 / 0\t0\t1", ""},
		{"quoted decimal commas", `"-2","1,5","0" / "0","-3","-4" / "0","0","1"`, ""},
		{"empty cells", "-2,1.5,0 / ,-3,-4 / ,,1", ""},
		{"ragged upper", "-2 1.5 0 / -3 -4 / 1", ""},
		{"ragged lower", "-2 / 1.5 -3 / 0 -4 1", ""},
		{"size first", "3 / -2 1.5 0 / 0 -3 -4 / 0 0 1", ""},
		{"size in a padded row", "3,, / -2,1.5,0 / 0,-3,-4 / 0,0,1", ""},
		{"title", "Costs for 2024,, / ,, / -2,1.5,0 / 0,-3,-4 / 0,0,1", "0|1|2"},
		{"margin", ",,, / ,-2,1.5,0 / ,0,-3,-4 / ,0,0,1", "0|1|2"},
		{"numbered header", "0,1,2 / -2,1.5,0 / 0,-3,-4 / 0,0,1", "0|1|2"},
		{"pandas numbers", ",0,1,2 / 0,-2,1.5,0 / 1,0,-3,-4 / 2,0,0,1", "0|1|2"},
		{"pandas names", "id,a,b,c / a,-2,1.5,0 / b,,-3,-4 / c,,,1", "a|b|c"},
		{"pandas index", ",a,b,c / 0,-2,1.5,0 / 1,0,-3,-4 / 2,0,0,1", "a|b|c"},
		{"pandas rows", ",0,1,2 / a,-2,1.5,0 / b,0,-3,-4 / c,0,0,1", "a|b|c"},
		{"pandas printed", "   a b c / a -2 1.5 0 / b 0 -3 -4 / c 0 0 1", "a|b|c"},
		{"mixed labels", ",a,7,c d / a,-2,1.5,0 / 7,0,-3,-4 / c d,0,0,1", "a|7|c d"},
		{"header alone", "Title / a,b,c / -2,1.5,0 / 0,-3,-4 / 0,0,1", "a|b|c"},
		{"row labels alone", "a,-2,1.5,0 / b,0,-3,-4 / c,0,0,1", "a|b|c"},
		{"numpy printed", "[[-2.   1.5 /  0. ] /  [ 0.  -3.  -4. ] /  [ 0.   0.   1. ]]", ""},
		{"nested lists", "[[-2, 1.5, 0], [0, -3, -4], [0, 0, 1]]", ""},
	} {
		readings = append(readings, reading{c.name, "", c.text, "min -6.5 at [111]", c.labels, "matrix"})
	}
	checkReadings(t, readings)
}

func TestMatrices(t *testing.T) {
	checkReadings(t, []reading{
		{"two by two", "", "-2 1.5 / 0 -3", "min -3.5 at [11]", "", ""},
		{"halves", "", "-2 0.75 / 0.75 -3", "min -3.5 at [11]", "", "Both triangles"},
		{"one", "--format matrix", "-2", "min -2 at [1]", "", ""},
		{"strict upper", "--format matrix", ",1,-2 / ,,3 / ,,", "min -2 at [101]", "", "empty cells"},
		{"strict upper under a header", "--format matrix", "x,y,z / ,1,-2 / ,,3 / ,,", "min -2 at [101]", "x|y|z", ""},
		{"empty row after labelled ones", "", "id,a,b / a,-2,1.5 / b,0,-3 / ,,", "min -3.5 at [11]", "a|b", ""},
		{"strict lower", "--format matrix", ",, / 1,, / -2,3,", "min -2 at [101]", "", ""},
		{"empty diagonal", "--format matrix", ",4,-2 / 4,,3 / -2,3,", "min -4 at [101]", "", ""},
		{"first row counts from 0", "--format matrix --maximize", "0,1,2 / 1,0,-9 / 2,-9,0", "max 4 at [101]", "", ""},
		{"corner looks like n", "--format matrix", "2 / -5 1 / 0 0 1", "min -2 at [110]", "", ""},
		{"spins", "--vartype spin --format matrix", "1 2 / 0 0", "min -3 at [01]", "", "diagonal"},
	})
	checkRefusals(t, []refusal{
		{"not square", "", "1,2,3,4,5 / 1,2,3,4,5", ": no format fits", `line 2 splits as "1" "2" "3" "4" "5"`},
		{"not square, named", "--format matrix", "1,2,3,4,5 / 1,2,3,4,5", ", line 1", "2 rows needs 2 numbers"},
		{"one row too many", "--format matrix", "1,2 / 3,4 / 5,6", ", line 1", "3 rows"},
		{"no numbers", "--format matrix", "hello", ", line 1", "expected a row of numbers"},
		{"short row", "--format matrix", "1 2 3 / 1 2 / 1 2 3", ", line 2", "this row has 2"},
		{"hole", "--format matrix", "1,2,3 / 4,5, / 7,8,9", ", line 2", "cell 3 is empty"},
		{"hole among zeros", "--format matrix", "1,,3 / 0,5,6 / 0,0,9", ", line 1", "cell 2 is empty"},
		{"first cell", "--format matrix", "(1),2,3 / 4,5,6 / 7,8,9", ", line 1", "not a number"},
		{"NaN", "", "-1,2,3 / 4,-5,6 / 7,nan,9", ", line 3", `"nan" is not a finite number`},
		{"word", "--format matrix", "1,2,3 / 4,n/a,6 / 7,8,9", ", line 2", `"n/a" is not a number`},
		{"wrong size", "--format matrix", "4 / 1 2 / 3 4", ", line 1", "rows"},
		{"labels out of order", "", ",a,b / b,1,2 / a,3,4", ", line 2", "different orders"},
		{"one label twice", "--format matrix", "a,a / 1,2 / 3,4", ":", "two variables"},
		{"totals", "--format matrix", "1,2 / 3,4 / Total,6", ", line 1", "square"},
	})
}
