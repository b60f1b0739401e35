"""The public Python API as data. A release stores it, from the project's root:

python -m tests.analytics.public_api > tests/analytics/released/VERSION.json
"""

import dataclasses
import enum
import importlib
import inspect
import json
from functools import cached_property

PACKAGES = (
    "analytics",
    "analytics.life",
    "analytics.life.regression",
    "analytics.service",
    "analytics.service.history",
    "analytics.service.repair",
    "analytics.condition",
    "analytics.planning",
)


def exported():
    modules = map(importlib.import_module, PACKAGES)
    return {f"{m.__name__}.{name}": getattr(m, name) for m in modules for name in m.__all__}


def methods(cls):
    """The public methods and properties that the class has from its own project."""
    project = cls.__module__.partition(".")[0]
    kinds = (property, cached_property, classmethod, staticmethod)
    return {
        name: getattr(cls, name)
        for base in cls.__mro__
        if base.__module__.partition(".")[0] == project
        for name, member in vars(base).items()
        if not name.startswith("_") and (inspect.isfunction(member) or isinstance(member, kinds))
    }


def with_methods(names):
    found = dict(names)
    for path, each in names.items():
        if inspect.isclass(each):
            found |= {f"{path}.{name}": member for name, member in methods(each).items()}
    return found


def describe(names):
    """Each name with its arguments, or with None where it is read and not called."""
    api = {}
    for path, each in with_methods(names).items():
        api[path] = _arguments(each) if inspect.isroutine(each) and callable(each) else None
        if dataclasses.is_dataclass(each):
            api[path] = _arguments(each)
            fields = [field.name for field in dataclasses.fields(each)]
            api |= {f"{path}.{name}": None for name in fields if not name.startswith("_")}
        elif isinstance(each, enum.EnumType):
            api |= {f"{path}.{member.name}": None for member in each}
    return api


def _arguments(function):
    """In order. `name=` has a default, `*name` takes any number, `:name` is keyword-only."""
    marks = {inspect.Parameter.KEYWORD_ONLY: ":", inspect.Parameter.VAR_POSITIONAL: "*"}
    return " ".join(
        marks.get(each.kind, "") + name + "=" * (each.default is not each.empty)
        for name, each in inspect.signature(function).parameters.items()
        if name != "self"
    )


def breaks(released, current):
    """What would stop code written for `released` from running on `current`."""
    found = []
    for path, arguments in released.items():
        if path not in current:
            found.append(f"{path} is gone")
        elif (arguments is None) != (current[path] is None):
            found.append(f"{path} changed between attribute and call")
        elif arguments is not None:
            found += [f"{path}: {each}" for each in _argument_breaks(arguments, current[path])]
    return found


def _argument_breaks(released, current):
    old, new = (
        {each.strip(":="): (place, each) for place, each in enumerate(arguments.split())}
        for arguments in (released, current)
    )
    for name, (place, before) in old.items():
        if name not in new:
            yield f"{name} is gone"
        elif not before.startswith(":") and (new[name][0] != place or ":" in new[name][1]):
            yield f"{name} has moved"
    for name, (_, now) in new.items():
        was_required = name in old and "=" not in old[name][1]
        if "=" not in now and "*" not in now and not was_required:
            yield f"{name} is now required"


if __name__ == "__main__":
    print(json.dumps(describe(exported()), indent=0, sort_keys=True))
