"""Prints the milliseconds that scikit-learn takes to fit LOF: FILE COLUMNS NEIGHBOURS METRIC."""

import sys
import time

import numpy as np
from sklearn.neighbors import LocalOutlierFactor

file, columns, neighbours, metric = sys.argv[1:]
references = np.fromfile(file, "<f4").reshape(-1, int(columns))
lof = LocalOutlierFactor(n_neighbors=int(neighbours), metric=metric, novelty=True)

start = time.perf_counter()
lof.fit(references)
print(1000 * (time.perf_counter() - start))
