"""Drills, and tests in a browser, take up to a minute each. They run with --slow, as in CI."""


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="Also run the drills and browser tests")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: run only with --slow")
    config.addinivalue_line("markers", "always: run without --slow, though it uses a browser")


def _is_slow(item):
    in_browser = "browser" in getattr(item, "fixturenames", ())
    return item.get_closest_marker("slow") or (in_browser and not item.get_closest_marker("always"))


def pytest_collection_modifyitems(config, items):
    if not config.getoption("slow"):
        config.hook.pytest_deselected(items=list(filter(_is_slow, items)))
        items[:] = [item for item in items if not _is_slow(item)]
