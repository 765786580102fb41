import numpy as np
import pytest
from scenes import assert_same, rectangle

from blowdown.cos_engine import Cancelled, Model, Options, plot_volumes
from blowdown.cos_engine.frontend import map_stock

JOBS = ["fit", "predict", "block", "cross-validate", "draw", "plan", "map", "load", "trees"]


@pytest.fixture(scope="module")
def jobs(scene, model, loss, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "model.json"
    model.save(path)
    polygons = [*scene.blowdowns, scene.blowdowns[0], rectangle(0, 0, 600, 300)]
    block = scene.fit(options=Options(method="block"))
    return {
        "fit": lambda report: scene.fit(progress=report),
        "predict": lambda report: model.predict(polygons, groups=range(9), progress=report),
        "block": lambda report: block.predict(polygons, progress=report),
        "cross-validate": lambda report: model.cross_validate(3, progress=report),
        "draw": lambda report: loss.draws(100, progress=report),
        "plan": lambda report: model.plan_plots(scene.blowdowns, 3, 25, progress=report),
        "map": lambda report: list(map_stock(model, 30, progress=report)[1]),
        "load": lambda report: Model.load(path, progress=report),
        "trees": lambda report: plot_volumes("ab", "aab", 30, 25, baf=4, progress=report),
    }


@pytest.mark.parametrize("job", JOBS)
def test_progress_never_goes_back_and_any_report_can_cancel(scene, model, loss, jobs, job):
    reports = []
    jobs[job](reports.append)
    assert 0 <= reports[0] < 0.2 and 0.8 < reports[-1] <= 1 + 1e-9
    assert np.diff(reports).min() > -1e-9

    for stop in (0, 0.5, reports[-1] - 1e-9):

        def cancel(share, stop=stop):
            if share >= stop:
                raise Cancelled

        with pytest.raises(Cancelled):
            jobs[job](cancel)
    assert_same(model.predict(scene.blowdowns, groups=scene.groups), loss, 1e-12)
