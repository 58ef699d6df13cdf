"""The second process itself. It does nothing else, so it may trim its libraries as no caller's process could."""

import gc
import os
import pickle
import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# Great Expectations imports these wherever they are installed, as most are beside Airflow, and does without them.
_OPTIONAL = ("boto3", "botocore", "pyspark", "shapely", "sqlalchemy")
# It or scikit-learn must have these, but only for what is not asked of them here.
_SELDOM_USED = ("altair", "jsonschema", "mistune", "scipy.stats")


class _Deferred(ModuleType):
    """Stands for a module, and imports it when anything is first taken from it."""

    def __getattr__(self, name: str) -> Any:
        if name == "__file__":  # `inspect` asks this of every module.
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


def serve() -> None:
    """Answer calls until there are no more, or one fails."""
    gc.set_threshold(200_000, 20, 20)
    modules: dict[str, Any] = sys.modules
    modules.update(dict.fromkeys(_OPTIONAL) | {name: _Deferred(name) for name in _SELDOM_USED})
    with open(os.dup(1), "wb") as results:
        os.dup2(2, 1)  # Nothing that a library prints may fall among the results.
        while True:
            function, arguments, named = pickle.load(sys.stdin.buffer)
            pickle.dump(function(*arguments, **named), results, pickle.HIGHEST_PROTOCOL)
            results.flush()


if __name__ == "__main__":
    serve()
