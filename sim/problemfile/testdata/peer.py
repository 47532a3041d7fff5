"""Has another program read a file that qips wrote: peer.py READER PATH < states.json

It prints that program's objective of each state, which is a list of 0 and 1 in the order of the file's variables.
"""

import json
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]


def by_highs(path: Path, states: Numbers) -> list[float]:
    """HiGHS solves no quadratic problem over bits, so its model is evaluated here."""
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(str(path)) != highspy.HighsStatus.kOk:
        sys.exit("HiGHS has not read it cleanly")
    model = highs.getModel()
    lp, hessian = model.lp_, model.hessian_
    if set(lp.integrality_) != {highspy.HighsVarType.kInteger} or set(lp.col_upper_) != {1}:
        sys.exit("its variables are not all bits")
    values = lp.offset_ + states @ np.array(lp.col_cost_)
    starts, rows, entries = hessian.start_, hessian.index_, hessian.value_  # of the lower triangle
    for column in range(hessian.dim_):
        for at in range(starts[column], starts[column + 1]):
            values += entries[at] * states[:, rows[at]] * states[:, column] / (2 if rows[at] == column else 1)
    return [float(value) * (-1 if lp.sense_ == highspy.ObjSense.kMaximize else 1) for value in values]


def by_dimod(path: Path, states: Numbers) -> list[float]:
    import dimod
    from dimod.serialization import coo

    if path.suffix == ".lp":
        model = dimod.lp.loads(path.read_text()).objective
        return list(model.energies((states, list(model.variables))))
    if path.suffix == ".json":
        model = dimod.BinaryQuadraticModel.from_serializable(json.loads(path.read_text()))
        labels = list(model.variables)
    else:
        model = coo.loads(path.read_text())
        labels = sorted(model.variables)
    return list(model.energies((2 * states - 1 if model.vartype is dimod.SPIN else states, labels)))


def by_pandas(path: Path, states: Numbers) -> list[float]:
    import pandas

    labelled = path.read_text().startswith(",")
    matrix = (pandas.read_csv(path, index_col=0) if labelled else pandas.read_csv(path, header=None)).to_numpy()
    return [float(state @ matrix @ state) for state in states]


reader = {"highs": by_highs, "dimod": by_dimod, "pandas": by_pandas}[sys.argv[1]]
print(json.dumps(reader(Path(sys.argv[2]), np.array(json.load(sys.stdin), dtype=float))))
