import pytest
from scenes import forest

from blowdown.cos_engine.base import blas


@pytest.fixture(scope="module", autouse=True)
def one_blas_thread():
    """The oracle's matrices are small, so on a busy machine more threads only wait."""
    with blas.one_thread():
        yield


@pytest.fixture(scope="session")
def scene():
    return forest()


@pytest.fixture(scope="session")
def model(scene):
    return scene.fit()


@pytest.fixture(scope="session")
def loss(scene, model):
    return model.predict(scene.blowdowns, groups=scene.groups)
