"""The canopy's structure, against loops over cells and the reference results."""

import numpy as np
import oracle
import pytest
from realdata import expected, fit_gail, predict_gail
from scenes import CELL, LEFT, TOP, assert_same, disagreement, rectangle, smooth, summary
from scipy.linalg import block_diag
from scipy.special import expit
from shapely.geometry import box

from blowdown import cos_engine
from blowdown.cos_engine import Model, Options, Priors, Raster
from blowdown.cos_engine.base.progress import SILENT
from blowdown.cos_engine.frontend import error_by_height, map_stock
from blowdown.cos_engine.geometry import area_fractions
from blowdown.cos_engine.geometry.repair import read_polygons
from blowdown.cos_engine.inputs.raster_means import means, square_means
from blowdown.cos_engine.inputs.structure import HeightsWithStructure
from blowdown.cos_engine.stages.mixture import Mixture
from blowdown.studies.datasets import read_features, read_raster

STRUCTURE = Options(canopy="structure")


def plain_measures(heights, across, down):
    def each(values, function):
        found = np.full(values.shape, np.nan)
        for r, c in zip(*np.nonzero(np.isfinite(heights))):
            near = values[max(r - down, 0) : r + down + 1, max(c - across, 0) : c + across + 1]
            found[r, c] = function(near[np.isfinite(near)])
        return found

    h = np.maximum(heights, 0)
    envelope = each(h, np.max)
    is_top = np.where(np.isfinite(h), h == envelope, np.nan)
    worth = is_top * h**2.5 / np.maximum(each(is_top, np.sum), 1)
    return np.array([h**2, envelope, each(worth, np.mean)])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("width", "height", "across", "down"),
    [(0.25, 0.25, 10, 10), (0.5, 0.5, 5, 5), (1, 1, 2, 2), (30, 30, 1, 1), (0.8, 2, 3, 1)],
)
def test_measures_are_those_of_a_loop_however_the_raster_is_cut(
    width, height, across, down, monkeypatch
):
    random = np.random.default_rng(2)
    heights = (12 + 9 * smooth(random, 2, (50, 60))).round()  # whole metres make flat crowns
    heights[random.random(heights.shape) < 0.1] = np.nan
    grid = (0, width, 0, 0, 0, -height)
    raster = HeightsWithStructure(Raster.windowed(lambda r, c: heights[r, c], heights.shape, grid))
    cells = plain_measures(heights, across, down)
    spans = [(0, 0, 60, 50), (7, 3, 12, 9), (40, 45, 60, 50)]
    boxes = [box(a * width, -d * height, c * width, -b * height) for a, b, c, d in spans]
    wanted = [np.nanmean(cells[:, b:d, a:c], axis=(1, 2)) for a, b, c, d in spans]
    for largest in (128, 16):
        monkeypatch.setattr(area_fractions, "LARGEST", largest)
        np.testing.assert_allclose(means(raster, read_polygons(boxes)[0])[3], wanted, rtol=2e-5)
    if width == height:
        edges = np.array([10.0, 30]) * width
        found = square_means(raster, edges, -edges, SILENT)[3][0]
        np.testing.assert_allclose(found, np.nanmean(cells[:, 10:30, 10:30], (1, 2)), rtol=2e-5)


@pytest.fixture(scope="module")
def crowned(scene):
    """The scene, with volumes that follow the envelope."""
    cells = oracle.Cells.of(scene.plots, LEFT, TOP, CELL)
    excess = cells.mean_of(plain_measures(scene.heights, 1, 1)[1] - scene.heights)
    return scene.but(volumes=scene.volumes + 90 * (excess - excess.mean()))


@pytest.mark.slow
def test_polygons_and_totals_are_those_of_dense_matrices(crowned):
    scene, n = crowned.but(blowdowns=[*crowned.blowdowns[:6], crowned.plots[15].buffer(14)]), 24
    cells = oracle.Cells.of(scene.plots + scene.blowdowns, LEFT, TOP, CELL)
    h = cells.mean_of(scene.heights)
    x = np.column_stack([np.ones(len(h)), h])
    m = np.column_stack([cells.mean_of(each) for each in plain_measures(scene.heights, 1, 1)])
    z = m - x @ np.linalg.lstsq(x[:n], m[:n], rcond=None)[0]
    z /= np.maximum(z[:n].std(axis=0), 0.03 * m[:n].mean(axis=0)) * np.sqrt(3)
    s = np.sqrt(np.maximum(h / h[:n].mean(), 0.25))
    areas = np.array([each.area for each in scene.blowdowns]) / 10_000
    members = [np.array(scene.groups) == name for name in "abc"]
    mix = block_diag(np.eye(n), np.vstack([np.diag(areas), members * areas, areas]))
    x, z, d = mix @ x, mix @ z, (mix * s) @ cells.overlap() @ (mix * s).T
    nodes = []
    low, high = oracle.range_bounds(scene.plots)
    for range_ in low * (high / low) ** ((np.arange(14) + 0.5) / 14):
        c = (mix * s) @ cells.correlation(range_) @ (mix * s).T
        for share in expit(np.linspace(-8, 8, 25)):
            both = share * c / c.diagonal()[:n].mean() + (1 - share) * d / d.diagonal()[:n].mean()
            for joint in (both + shrinkage * z @ z.T for shrinkage in (0, 0.1, 0.5)):
                system = np.block([[joint[:n, :n], x[:n]], [x[:n].T, np.zeros((2, 2))]])
                wanted, y = np.vstack([joint[:n, n:], x[n:].T]), np.append(scene.volumes, [0, 0])
                solved, squares = np.linalg.solve(system, wanted), y @ np.linalg.solve(system, y)
                density = -np.linalg.slogdet(system)[1] / 2 - (n - 2) / 2 * np.log(squares)
                variance = (joint.diagonal()[n:] - (solved * wanted).sum(0)) * squares / (n - 2)
                nodes.append((density + np.log(share * (1 - share)), y @ solved, np.sqrt(variance)))
    density, locations, scales = map(np.array, zip(*nodes))
    weights = np.exp(density - density.max())
    mixture = Mixture(locations.T, scales.T, weights / weights.sum(), n - 2)
    loss = scene.loss(options=STRUCTURE)
    wanted = np.maximum([mixture.quantile(p) for p in (0.5, 0.025, 0.975)], 0)
    assert disagreement(np.hstack([summary(loss), summary(loss.totals)]), wanted) < 0.01
    assert disagreement(scene.loss().totals, loss.totals) > 0.03


@pytest.mark.slow
def test_draws_the_map_and_the_plan_agree_with_the_prediction(crowned):
    further = [Raster(smooth(np.random.default_rng(1), 4), (LEFT, TOP), CELL)]
    model = crowned.fit(options=STRUCTURE, predictors=further)
    loss = model.predict(crowned.blowdowns)
    total = np.quantile(loss.draws(20_000).sum(axis=1), [[0.5], [0.025], [0.975]])
    assert disagreement(total, loss.totals) < 0.02
    [tile] = map_stock(model, 20.0)[1]
    squares = model.predict([rectangle(x, 340, x + 20, 360) for x in range(0, 480, 20)]).per_hectare
    width = np.ptp(squares.interval(), axis=0)
    np.testing.assert_allclose(tile.width[0], width, rtol=0.01)
    assert np.all(np.abs(tile.median[0] - squares.median) < 0.01 * width)
    plan = model.plan_plots(crowned.blowdowns, 3, 9)
    assert plan.width == pytest.approx(np.ptp(loss.totals.interval()), rel=0.005)
    assert np.all(np.diff([plan.width, *plan.widths]) < 0)


@pytest.mark.slow
@pytest.mark.parametrize("other", [{"priors": Priors()}, {"method": "block"}])
def test_other_priors_and_block_use_mean_height(scene, other):
    found, wanted = (
        scene.loss(options=Options(**other, canopy=c)) for c in ("structure", "height")
    )
    assert_same(found, wanted, 1e-12)


def test_a_saved_model_uses_structure_only_on_cells_of_its_size(crowned, tmp_path):
    model = crowned.fit(options=STRUCTURE, regions=crowned.plot_regions)
    model.save(tmp_path / "model.json")
    finer = Raster(crowned.heights.repeat(2, 0).repeat(2, 1), (LEFT, TOP), CELL / 2)
    elsewhere = Model.load(tmp_path / "model.json").on(finer)
    other, back, wanted = (
        each.predict(crowned.blowdowns, regions=crowned.blowdown_regions)
        for each in (elsewhere, elsewhere.on(crowned.raster), model)
    )
    assert_same(back, wanted, 1e-9)
    assert back.warnings == [] and "structure was not used" in other.warnings[0]
    assert np.ptp(other.totals.interval()) > np.ptp(wanted.totals.interval())


def assert_as_expected(folder, loss, ids):
    areas = expected(
        folder / "structure_areas.csv", "area_id", ids, ["vha_med", "vha_lo", "vha_hi"]
    )
    columns = ["loss_med", "loss_lo", "loss_hi"]
    totals = expected(folder / "structure_totals.csv", "name", loss.totals.names, columns)
    assert disagreement(loss.per_hectare, areas) < 0.005
    assert disagreement(loss.totals, totals) < 0.005


@pytest.mark.slow
def test_gail_gives_the_reference_results(data):
    model, folder = fit_gail(data, STRUCTURE), data / "gail/expected"
    ids = read_features(data / "gail/blowdowns.gpkg")["area_id"]
    assert_as_expected(folder, predict_gail(data, model), ids)
    plots = read_features(data / "gail/plots.gpkg")
    found = model.cross_validate(plots["fold10"])
    columns = ["cv_med", "cv_lo", "cv_hi"]
    wanted = expected(folder / "structure_cv.csv", "plot_id", plots["plot_id"], columns)
    assert disagreement([found.median, found.lower, found.upper], wanted) < 0.005


@pytest.mark.slow
def test_nouragues_gives_the_reference_results(data):
    plots, areas = (read_features(data / f"nouragues/{name}.gpkg") for name in ("plots", "areas"))
    heights = read_raster(data / "nouragues/chm.tif")
    model = cos_engine.fit(heights, plots["geometry"], plots["agb_t_ha"], options=STRUCTURE)
    loss = model.predict(areas["geometry"], groups=areas["area_id"])
    assert_as_expected(data / "nouragues/expected", loss, areas["area_id"])


@pytest.mark.slow
def test_structure_cuts_the_error_in_quatre_montagnes(data):
    plots = read_features(data / "quatre_montagnes/plots.gpkg")
    heights = read_raster(data / "quatre_montagnes/chm.tif")
    model = cos_engine.fit(
        heights, plots["geometry"], plots["ba_m2_ha"], radius=15, options=STRUCTURE
    )
    assert model.cross_validate(plots["cluster"]).rmspe == pytest.approx(8.5, abs=0.05)
    assert error_by_height(model, plots["cluster"], SILENT) == pytest.approx(10.3, abs=0.05)
