import numpy as np
import oracle
import pytest

from blowdown.studies import ok, paper


@pytest.mark.slow
def test_a_replicate_of_the_ok_study_is_as_by_the_plain_implementation():
    """The study itself, `python -m studies.paper`, holds all 100 against the paper's figures."""
    one, (plots, units) = ok.simulate(1), ok.masks()
    masks = np.reshape(plots + units, (len(plots + units), -1))
    cells = oracle.Cells(
        np.argwhere(np.ones(one.x[0].shape)), masks / masks.sum(axis=1, keepdims=True), ok.CELL
    )
    x, y = cells.weights @ one.x.ravel(), cells.weights @ one.y.ravel()
    wanted = oracle.posterior(
        y[: len(plots)],
        np.column_stack([np.ones(len(x)), x]),
        lambda range_: cells.correlation(range_, taper=ok.PRIORS.taper),
        cells.overlap(),
        oracle.range_bounds([], ok.PRIORS),
        ok.PRIORS,
    )
    found, (_, lower, upper) = ok.score(one, "cos"), wanted.summary()
    np.testing.assert_allclose(found.rmspe, np.abs(wanted.mean() - y[len(plots) :]), atol=0.02)
    np.testing.assert_allclose(found.width, upper - lower, rtol=0.02)


@pytest.mark.slow
def test_the_letters_and_plots_are_the_papers(data):
    plots, units = ok.masks()
    with np.load(data / "ok/replicates.npz") as stored:
        wanted = [stored[name][::-1] for name in ("small_o", "small_k", "large_o", "large_k")]
        assert np.array_equal(units, wanted)
        assert len(plots) == 55 and np.array_equal(sum(plots), stored["plot"][::-1] > 0)


def test_new_replicates_follow_the_papers_model():
    replicates = ok.simulate(400)
    rest = replicates.y - 1 - 5 * replicates.x
    assert (rest.mean(), rest.var()) == pytest.approx((0, 3), abs=0.1)
    assert np.mean(rest[:, 3:] * rest[:, :-3]) == pytest.approx(2 * np.exp(-5 / 9), abs=0.1)


@pytest.mark.slow
def test_the_command_runs_without_any_data(tmp_path, capsys):
    paper.main(["--data", str(tmp_path), "--replicates", "2"])
    printed = capsys.readouterr().out
    assert "2 new replicates" in printed and "large K" in printed and "No cross-val" in printed
