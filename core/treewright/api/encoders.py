"""Getting an encoder for the commands that learn and propose."""

from __future__ import annotations

from tqdm import tqdm

from treewright.proposals.encoder import source


def fetch(name: str) -> str:
    """Download an encoder unless it is here, and say what went wrong, if anything did."""
    if source.local_folder(name):
        return ""
    try:
        files = source.missing_files(name)
        with tqdm(
            total=sum(files.values()), desc=name, unit="B", unit_scale=True, disable=None
        ) as bar:

            def progress(done: int, _: int) -> None:
                bar.update(done - bar.n)

            source.download(name, files, progress)
    except source.NoEncoder as error:
        return str(error)
    return ""


def notes(trouble: str) -> list[str]:
    return [f"{trouble} The instant tier was used."] if trouble else []
