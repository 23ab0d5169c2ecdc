import fcntl
import shutil

import pytest

from tests.workflow.harness import Study
from tests.workflow.page import shops

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 375, "height": 700}


@pytest.fixture(scope="session")
def by_year(common):
    """The study of shops in three years, run once."""
    with (common / "by_year.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        folder = common / "shops"
        if not folder.exists():
            shops.write(folder)
        study = Study.of(shops.STUDY, folder, common / "by_year")
        if not (study.output / "manifest.json").exists():
            study.run_in_process()
    return study


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        pytest.skip("no Chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_report(browser):
    """Opens a study's report offline. An error in a script, or any request, fails the test."""
    problems, contexts = [], []

    def opened(study, address="", phone=False):
        screen = PHONE if phone else LAPTOP
        contexts.append(browser.new_context(offline=True, viewport=screen, has_touch=phone))
        page = contexts[-1].new_page()
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", lambda sent: sent.url.startswith("http") and problems.append(sent.url))
        page.goto((study.output / "report.html").as_uri() + address)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert problems == []
