import gc
import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Tests run side by side, where threads that wait for each other only take the other tests' time.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# The cached corpora are millions of objects, which the collector would scan again and again.
gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test touches the user's projects or settings."""
    monkeypatch.setenv("TREEWRIGHT_DATA", str(tmp_path / "user-data"))
    monkeypatch.delenv("TREEWRIGHT_SCHEMA_PATH", raising=False)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that skips, LaTeX aside")


def _fail_if_skipped(report, config):
    reason = report.longrepr[2] if report.skipped and isinstance(report.longrepr, tuple) else ""
    if reason and config.getoption("--no-skips") and "LaTeX is not installed" not in reason:
        report.outcome, report.longrepr = "failed", f"No test may skip in this run. {reason}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return _fail_if_skipped((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _fail_if_skipped((yield), collector.config)
