from .parts.task import Worker  # noqa: F401  # OLD NAME
