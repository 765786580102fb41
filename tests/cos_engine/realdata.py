"""The real data sets, and the results that a separate implementation gives for them."""

import csv

import numpy as np

from blowdown import cos_engine
from blowdown.studies.datasets import read_features, read_raster

PUBLISHED = cos_engine.Options(priors=cos_engine.Priors())


def expected(path, key, order, columns):
    """(columns, rows), with the rows in the order of the given keys."""
    with path.open(newline="") as file:
        rows = {row[key]: row for row in csv.DictReader(file)}
    assert len(rows) == len(order)
    return np.array([[float(rows[str(at)][column]) for at in order] for column in columns])


def fit_gail(data, options=cos_engine.Options(), raster="chm_3m.tif"):
    """As in the paper, the published priors go with one slope per region."""
    plots = read_features(data / "gail/plots.gpkg")
    return cos_engine.fit(
        read_raster(data / "gail" / raster),
        plots["geometry"],
        plots["volume"],
        radius=20,
        regions=plots["region"] if options.priors else None,
        options=options,
    )


def predict_gail(data, model):
    blowdowns = read_features(data / "gail/blowdowns.gpkg")
    regions = blowdowns["region"]
    return model.predict(blowdowns["geometry"], groups=regions, regions=regions)
