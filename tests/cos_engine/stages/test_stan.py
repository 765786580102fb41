"""Stage 1 by a real CmdStan. Without one these tests fail; ``make test-stan`` builds it."""

import os
import subprocess
import sys
import tempfile
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from realdata import PUBLISHED, fit_gail, predict_gail
from scenes import assert_same, disagreement
from shapely.affinity import translate

from blowdown.cos_engine import BlowdownError, Cancelled, Model, Options, Priors
from blowdown.cos_engine.stages import cmdstan, stage1_stan

STAN = Options(sampler="stan")
ROOT = Path(cmdstan.__file__).parents[2]
FIT = """
import cos_engine
storm = cos_engine.example_storm()
options = cos_engine.Options(sampler="stan", samples=4000)
model = cos_engine.fit(storm.heights, storm.plots, storm.volumes, radius=15, options=options)
"""


def run_python(code, **environment):
    return subprocess.run(
        [sys.executable, "-c", code],
        cwd=ROOT,
        env={**os.environ, "PYTHONUTF8": "1", **environment},
        capture_output=True,
        encoding="utf-8",
    )


@pytest.fixture(scope="module")
def sampled(scene):
    return scene.fit(options=STAN)


@pytest.mark.slow
def test_without_cmdstanpy_choosing_stan_says_how_to_get_it():
    failed = run_python("import sys; sys.modules['cmdstanpy'] = None" + FIT)
    assert "BlowdownError" in failed.stderr and "pip install cmdstanpy" in failed.stderr


@pytest.mark.stan
def test_without_cmdstan_choosing_stan_says_how_to_get_it(scene, tmp_path, monkeypatch):
    monkeypatch.setenv("CMDSTAN", str(tmp_path))
    with pytest.raises(BlowdownError, match=r"CmdStan, which was not found.*install_cmdstan"):
        scene.fit(options=STAN)


@pytest.mark.stan
def test_cmdstanpy_2_with_an_old_cmdstan_says_which_versions_fit():
    failed = run_python(FIT, PYTHONPATH=os.environ["CMDSTANPY_2"])
    assert "cmdstanpy 2.0.0 needs CmdStan 2.37 or later, but found 2.27" in failed.stderr


@pytest.mark.stan
@pytest.mark.parametrize(
    "options",
    [Options(), PUBLISHED, Options(canopy="structure")],
    ids=["automatic", "published", "structure"],
)
def test_stan_agrees_with_the_built_in_stage_1_on_gail(data, options):
    """Another processor makes other chains of one seed. Those of 500 pass 1.01 now and then."""
    model = fit_gail(data, replace(options, sampler="stan", samples=4000))
    assert_same(predict_gail(data, model), predict_gail(data, fit_gail(data, options)), 0.05)
    assert model.diagnostics.r_hat < 1.01 and model.warnings == []


@pytest.mark.stan
@pytest.mark.parametrize(
    "options",
    [
        Options(),
        Options(Priors(None, (3.0, 9000.0), (2.5, 60_000.0), (3.0, 60.0)), "matern32"),
        Options(Priors(), method="block"),
        Options(kernel="spherical", taper=200),
        Options(canopy="structure"),
    ],
)
def test_long_chains_find_the_built_in_posterior_under_every_option(scene, options):
    scene = scene.with_plots([translate(scene.plots[3], 7)], [scene.volumes[3] + 40])
    stan = scene.fit(options=replace(options, sampler="stan", samples=4000))
    builtin = scene.fit(options=options)
    assert_same(stan.predict(scene.blowdowns), builtin.predict(scene.blowdowns), 0.02)
    for name in ("spatial_variance", "nugget", "range"):
        found, wanted = (
            np.log([[it.median], [it.lower], [it.upper]])
            for it in (stan.parameters(0.8)[name], builtin.parameters(0.8)[name])
        )
        assert disagreement(found, wanted) < 0.05


@pytest.mark.stan
def test_the_seed_decides_the_chains(scene, sampled):
    assert scene.fit(options=STAN).parameters() == sampled.parameters()
    assert scene.fit(options=replace(STAN, seed=1)).parameters() != sampled.parameters()


@pytest.mark.stan
@pytest.mark.parametrize("chains", [1, 4])
def test_short_chains_get_a_warning_with_their_figures(scene, chains):
    model = scene.fit(options=replace(STAN, chains=chains, warmup=10, samples=10))
    [warning] = model.warnings
    assert (
        "may not have converged" in warning and stage1_stan.describe(model.diagnostics) in warning
    )


@pytest.mark.stan
def test_a_stan_fit_is_saved_and_then_needs_no_stan(scene, sampled, tmp_path, monkeypatch):
    sampled.save(tmp_path / "model.json")
    monkeypatch.setenv("CMDSTAN", str(tmp_path))
    loaded = Model.load(tmp_path / "model.json").on(scene.raster)
    assert_same(loaded.predict(scene.blowdowns), sampled.predict(scene.blowdowns), 1e-9)
    assert loaded.diagnostics == sampled.diagnostics
    assert loaded.cross_validate(3, builtin=True).rmspe > 0


@pytest.mark.stan
def test_a_stan_fit_cross_validates_draws_and_plans_like_a_built_in_one(scene, model, sampled):
    found, wanted = (each.cross_validate(3) for each in (sampled, model))
    assert disagreement(*([it.median, it.lower, it.upper] for it in (found, wanted))) < 0.05
    loss = sampled.predict(scene.blowdowns[:1])
    assert disagreement(np.quantile(loss.draws(50_000), [0.5, 0.025, 0.975], axis=0), loss) < 0.02
    found, wanted = (each.plan_plots(scene.blowdowns, 5, 9) for each in (sampled, model))
    np.testing.assert_allclose(found.widths, wanted.widths, rtol=0.1)


@pytest.mark.stan
def test_a_cancel_ends_the_chains_and_removes_their_files(scene, sampled, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    before = set(threading.enumerate())

    def cancel_once_sampling(share):
        if any(tmp_path.glob("*/*.csv")):
            raise Cancelled

    with pytest.raises(Cancelled):  # these chains would run for hours
        scene.fit(options=replace(STAN, samples=10**8), progress=cancel_once_sampling)
    for thread in set(threading.enumerate()) - before:
        thread.join()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.stan
def test_it_compiles_once_into_the_cache_and_survives_a_cancel(scene, tmp_path, monkeypatch):
    cache = tmp_path / "Jörg Müller"
    monkeypatch.setenv("BLOWDOWN_CACHE", str(cache))

    def cancel_once_compiling(share):
        if cache.exists():
            raise Cancelled

    with pytest.raises(Cancelled):
        scene.fit(options=STAN, progress=cancel_once_compiling)
    reports = []
    scene.fit(options=STAN, progress=reports.append)
    assert np.diff(reports).min() > -1e-9
    [executable] = cache.glob("*/*")
    built = executable.stat().st_mtime_ns
    scene.fit(options=STAN)
    assert executable.stat().st_mtime_ns == built
    assert [file.name for file in cmdstan.program().parent.iterdir()] == ["marginal.stan"]


@pytest.mark.stan
def test_a_cache_that_cannot_be_written_gets_a_message(scene, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("BLOWDOWN_CACHE", str(tmp_path / "file"))
    with pytest.raises(BlowdownError, match="could not compile"):
        scene.fit(options=STAN)


@pytest.mark.stan
def test_stan_prints_nothing_and_runs_without_stdout_and_stderr(sampled):
    for first in ("", "import sys; sys.stdout = sys.stderr = None"):
        done = run_python(first + FIT + "assert model.warnings == []")
        assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
