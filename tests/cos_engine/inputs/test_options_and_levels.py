import numpy as np
import pytest

from blowdown.cos_engine import BlowdownError, Options, Priors
from blowdown.cos_engine.covariance.kernels import Kernel


@pytest.mark.parametrize(
    ("shape", "at_range"), [("exponential", np.exp(-3)), ("matern32", np.exp(-3)), ("spherical", 0)]
)
def test_kernels_fall_from_one_to_their_value_at_the_range(shape, at_range):
    values = Kernel(shape)(np.linspace(0, 250, 26), np.array([250.0]))[:, 0]
    assert (values[0], values[-1]) == pytest.approx((1, at_range))
    assert np.all(np.diff(values) < 0)


def test_the_taper_ends_all_correlation_at_its_distance():
    values = Kernel(taper=100)(np.array([0, 50, 100, 101.0]), np.array([1e12]))[:, 0]
    assert values == pytest.approx([1, 3 / 16, 0, 0])


@pytest.mark.parametrize(
    "wrong",
    [
        {"kernel": "gaussian"},
        {"method": "kriging"},
        {"sampler": "jags"},
        {"taper": -1},
        {"taper": np.nan},
        {"chains": 0},
        {"seed": -1},
    ],
)
def test_impossible_options_are_refused(wrong):
    with pytest.raises(BlowdownError):
        Options(**wrong)


@pytest.mark.parametrize(
    "wrong",
    [{"nugget": (0, 1)}, {"coefficient_variance": 0}, {"decay_per_km": (5, 5)}, {"taper": np.inf}],
)
def test_impossible_priors_are_refused(wrong):
    with pytest.raises(BlowdownError):
        Priors(**wrong)


@pytest.mark.parametrize("level", [0, 1, 95, np.nan])
def test_a_level_outside_zero_to_one_is_refused(model, loss, level):
    for ask in (loss.interval, loss.quantile, model.parameters):
        with pytest.raises(BlowdownError, match="between 0 and 1"):
            ask(level)


def test_the_chance_of_exceeding_a_quantile_is_the_rest(loss):
    for estimate in (loss, loss.per_hectare, loss.totals):
        for probability in (0.1, 0.5, 0.99):
            chance = estimate.exceeds(estimate.quantile(probability)[0])[0]
            assert chance == pytest.approx(1 - probability, abs=1e-5)


def test_endless_thresholds_are_certain_and_a_missing_one_is_refused(loss):
    assert not loss.exceeds(np.inf).any() and loss.exceeds(-np.inf).all()
    assert not loss.exceeds(1e308).any()
    with pytest.raises(BlowdownError, match="threshold"):
        loss.exceeds(np.nan)
