import pytest

from support.desktop import User, desktop, missing_programs


@pytest.fixture(scope="session")
def display():
    if missing := missing_programs():
        pytest.skip(f"a real desktop needs {', '.join(missing)}")
    with desktop() as name:
        yield name


@pytest.fixture
def start(display, tmp_path):
    """Starts the editor. Whatever it logs fails the test, and its last screen is kept."""
    users = []

    def start(*arguments, folder=tmp_path, hands="both"):
        users.append(User(display, folder, *arguments, hands=hands))
        return users[-1]

    yield start
    for user in users:
        if user.process.poll() is None:
            user.screenshot(tmp_path / "last-screen.png")
        user.end()
    assert not [user.complaints() for user in users if user.complaints()]
