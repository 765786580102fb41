import numpy as np
import pytest

from blowdown.studies import ok, paper

# From a separate implementation that sums over all pairs of cells. The paper's own widths come
# from 200 draws each, which makes them some 3% too small.
WIDTHS = {"cos": (1.40, 2.14, 1.10, 1.66), "block": (1.47, 1.71, 1.33, 1.56)}


@pytest.mark.parametrize("method", ["cos", "block"])
def test_the_ok_study_gives_the_papers_errors_and_the_expected_widths(data, method):
    found = ok.score(ok.load(data / "ok/replicates.npz"), method)
    np.testing.assert_allclose([found.rmspe, found.mpe], paper.PAPER_OK[method][:2], atol=0.02)
    np.testing.assert_allclose(found.width, WIDTHS[method], rtol=0.02)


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


def test_the_command_runs_without_any_data(tmp_path, capsys):
    paper.main(["--data", str(tmp_path), "--replicates", "2"])
    printed = capsys.readouterr().out
    assert "2 new replicates" in printed and "large K" in printed and "No cross-val" in printed
