import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from shapes import seeds

from blowdown.cos_engine.stages.mixture import Mixture


@given(seeds, st.sampled_from([3.0, 60.0, np.inf]), st.sampled_from([0.0005, 0.025, 0.5, 0.9]))
def test_quantiles_invert_scipys_distribution_function(seed, dof, probability):
    random = np.random.default_rng(seed)
    locations, scales = random.normal(0, 3, (5, 9)), random.lognormal(0, 1, (5, 9))
    weights = random.dirichlet(np.ones(9))
    found = Mixture(locations, scales, weights, dof).quantile(probability)
    standard = stats.norm if np.isinf(dof) else stats.t(dof)
    reached = standard.cdf((found[:, None] - locations) / scales) @ weights
    np.testing.assert_allclose(reached, probability, rtol=1e-3)


def test_components_without_variance_are_steps():
    steps = Mixture(np.array([[1.0, 5], [2, 2]]), np.zeros((2, 2)), np.array([0.3, 0.7]), np.inf)
    assert steps.quantile(0.1) == pytest.approx([1, 2])
    assert steps.quantile(0.5) == pytest.approx([5, 2])


@pytest.mark.parametrize("z", [0.0, 0.7, -4.0])
def test_the_crps_of_a_gaussian_has_its_closed_form(z):
    gaussian = Mixture(np.array([[10.0]]), np.array([[3.0]]), np.ones(1), np.inf)
    wanted = 3 * (z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z) - np.pi**-0.5)
    assert gaussian.crps(np.array([10 + 3 * z]))[0] == pytest.approx(wanted, rel=1e-4)
