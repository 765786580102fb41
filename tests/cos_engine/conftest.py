import pytest
from scenes import forest


@pytest.fixture(scope="session")
def scene():
    return forest()


@pytest.fixture(scope="session")
def model(scene):
    return scene.fit()


@pytest.fixture(scope="session")
def loss(scene, model):
    return model.predict(scene.blowdowns, groups=scene.groups)
