import os

import pytest

from tests.support import chromium
from tests.support.deployment import Deployment


@pytest.fixture(scope="module")  # Playwright's event loop must not outlive these tests
def browser():
    if not chromium.PATH:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH.")
    with chromium.chromium() as running:
        yield running


@pytest.fixture(scope="module")
def shared(browser, tmp_path_factory):
    """A running server with an account for each role."""
    with Deployment(tmp_path_factory.mktemp("server") / "data") as deployment:
        deployment.add_accounts()
        deployment.url = deployment.serve().url
        yield deployment


@pytest.fixture
def open_page(browser):
    """A script's error, or anything that the content security policy blocks, fails the test."""
    contexts, complaints = [], []

    def new(url, role=None, **options):
        contexts.append(browser.new_context(base_url=url, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on(
            "console", lambda line: "Security Policy" in line.text and complaints.append(line.text)
        )
        if role:
            chromium.sign_in(page, role)
        return page

    yield new
    for context in contexts:
        context.close()
    assert not complaints
