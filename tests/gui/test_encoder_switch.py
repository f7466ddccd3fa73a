from support.data import copy_of, small_encoder
from treewright.proposals.encoder import source


def switch(editor, tmp_path, name):
    panel = editor.open(copy_of("demo/english/river.conllu", tmp_path)).panel("models")
    panel.training.encoder.name.setText(name)
    panel.training.encoder.switch.click()
    editor.settle()
    return panel.training.encoder


def test_it_says_how_to_install_it(editor, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "find_spec", lambda _: None)
    encoder = switch(editor, tmp_path, source.DEFAULT)
    assert "scripts/run --encoder" in encoder.note.text() and not encoder.switch.isChecked()


def test_it_asks_before_a_download_and_reports_its_failure(editor, tmp_path, monkeypatch):
    name = small_encoder()

    def cut_off(*_, **__):
        raise ConnectionError("the line went dead")

    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_CACHE", str(tmp_path / "hub"))
    encoder = switch(editor, tmp_path, name)
    assert "92 MB" in editor.window.notice.text and not list(tmp_path.glob("hub/**/*.safetensors"))
    monkeypatch.setattr("huggingface_hub.hf_hub_download", cut_off)
    editor.answer("Download")
    assert "went dead" in editor.window.notice.text and not encoder.switch.isChecked()


def test_it_proposes_and_its_death_leaves_the_instant_tier(make_editor, tmp_path):
    editor, failures = make_editor(proposals=True), []
    proposing = editor.window.proposals
    proposing.failed.connect(failures.append)
    assert switch(editor, tmp_path, small_encoder()).switch.isChecked()
    editor.press("Ctrl+U")
    # Training runs at low priority, so a busy machine can starve it. Only a failure ends the wait.
    editor.wait(lambda: failures or (proposing.status and proposing.status.encodes), 3000)
    assert not failures
    for is_killed in (False, True):
        if is_killed:
            proposing.client.process.kill()
            editor.wait(lambda: "instant tier goes on" in editor.window.notice.text)
        editor.window.run("go.next")
        editor.wait(lambda: "?" not in editor.outline())
        assert proposing.status.encodes != is_killed
