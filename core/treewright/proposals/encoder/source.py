"""Where an encoder's files come from: a folder, or the Hugging Face hub and its local copies."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from treewright.errors import TreewrightError

DEFAULT = "FacebookAI/xlm-roberta-base"
HOW_TO_INSTALL = (
    "The encoder needs PyTorch and transformers. Start with “scripts/run --encoder”, "
    'or install Treewright with its extra: pip install ".[encoder]"'
)
# No pickles and no code.
_FILES = ["config.json", "model*.safetensors*", "tokenizer*.json", "special_tokens_map.json"]
_FILES += ["vocab.txt", "vocab.json", "merges.txt", "s*piece*.model"]
_FILES += ["added_tokens.json", "bpe.codes", "tokenizer.model"]
# A model that was trained on an encoder's vectors needs the same weights on every machine.
_REVISIONS = {DEFAULT: "e73636d4f797dec63c3081bb6ed5c7b0bb3f2089"}


class NoEncoder(TreewrightError):
    """The encoder cannot be used, so the instant tier goes on alone."""


def is_installed() -> bool:
    return all(find_spec(package) for package in ("torch", "transformers"))


def _on_the_hub(name: str) -> tuple[str, str | None]:
    """The repository and the revision that a name such as `owner/model@revision` stands for."""
    repository, _, revision = name.partition("@")
    return repository, revision or _REVISIONS.get(repository)


def local_folder(name: str) -> Path | None:
    """The folder with an encoder's files, if it is on this machine. Never asks the network."""
    if not is_installed():
        raise NoEncoder(HOW_TO_INSTALL)
    if os.path.isdir(name):
        return Path(name)
    from huggingface_hub import try_to_load_from_cache

    repository, revision = _on_the_hub(name)
    with suppress(ValueError):  # no name that the hub could have
        config = try_to_load_from_cache(repository, "config.json", revision=revision)
        if isinstance(config, str):
            folder = Path(config).parent
            return folder if any(folder.glob("*.safetensors")) else None
    return None


def missing_files(name: str) -> dict[str, int]:
    """What a download would fetch, with the sizes in bytes. The configuration comes last."""
    from huggingface_hub import snapshot_download

    repository, revision = _on_the_hub(name)
    try:
        files = snapshot_download(
            repository,
            revision=revision,
            allow_patterns=_FILES,
            dry_run=True,
            tqdm_class=_bar(None),
        )
    except Exception as error:  # the hub's client raises many kinds
        raise NoEncoder(
            f"“{name}” is no folder, and the hub does not give it: {_cause(error)}"
        ) from None
    if not any(file.filename.endswith(".safetensors") for file in files):
        raise NoEncoder(f"“{name}” has no weights as safetensors, and no others are loaded.")
    # Its presence marks a download as whole.
    files = sorted(files, key=lambda file: file.filename == "config.json")
    return {file.filename: file.file_size or 0 for file in files if file.will_download}


def download_question(name: str, files: dict[str, int]) -> str:
    return f"Download {name} from Hugging Face? It takes {sum(files.values()) / 1e6:,.0f} MB."


def download(name: str, files: dict[str, int], progress: Callable[[int, int], None]) -> None:
    """Fetch these files of an encoder from the hub. `progress` may raise to cancel."""
    from huggingface_hub import hf_hub_download

    done = 0
    total = sum(files.values())
    cancels = []

    def advance(count: int) -> None:
        nonlocal done
        try:
            progress(done := min(done + count, total), total)
        except Exception as cancel:
            cancels.append(cancel)
            raise

    repository, revision = _on_the_hub(name)
    try:
        for file in files:
            hf_hub_download(repository, file, revision=revision, tqdm_class=_bar(advance))
    except Exception as error:
        if cancels:
            raise cancels[0] from None
        raise NoEncoder(f"Downloading “{name}” failed: {_cause(error)}") from None


def _bar(advance: Callable[[int], None] | None) -> Any:
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        def __init__(self, *arguments: Any, **options: Any) -> None:
            options.pop("name", None)
            options["disable"] = True
            super().__init__(*arguments, **options)

        def update(self, n: float | None = 1) -> None:
            if advance:
                advance(int(n or 0))

    return Bar


def _cause(error: Exception) -> str:
    return (str(error).strip().splitlines() or [type(error).__name__])[0][:200]
