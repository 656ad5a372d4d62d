import pytest
from PySide6.QtCore import QThreadPool

from desktop.application import make_application
from desktop.widgets import message_boxes
from desktop.window import MainWindow
from tests.desktop.chief import Chief


@pytest.fixture(scope="session")
def application(qapp):
    return make_application()


@pytest.fixture
def chief(application, qtbot, tmp_path, monkeypatch):
    """An empty window and someone to use it. Only message boxes and file choosers are mocked."""
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    window.activateWindow()
    user = Chief(window, qtbot, tmp_path)
    monkeypatch.setattr(message_boxes, "message", user.on_message)
    monkeypatch.setattr(message_boxes, "files_to_open", lambda *_: user.files.pop(0))
    monkeypatch.setattr(message_boxes, "file_to_save", lambda *_: user.files.pop(0)[0])
    yield user
    window.close()
    window.deleteLater()
    QThreadPool.globalInstance().waitForDone()
    qtbot.wait(1)
    assert user.messages == [], "a message box came up that the test did not expect"
