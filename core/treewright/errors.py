"""The errors whose message is meant for the user."""


class TreewrightError(Exception):
    """Something the user can understand and mend; shown without a traceback."""


class RefusedEdit(TreewrightError):
    """An edit that would damage the sentence. Nothing was changed."""


class FileError(TreewrightError):
    """A file that cannot be read or written, with the place and the cause."""

    def __init__(self, file: str, cause: str, line: int = 0) -> None:
        super().__init__(file, cause, line)
        self.file = file
        self.cause = cause
        self.line = line

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return f"{place}: {self.cause}"


class UnencodableText(FileError):
    """The file's encoding cannot hold a character; UTF-8 could."""


class OutsideFolder(FileError):
    """Saving would change a file outside the treebank's folder, which needs consent."""


class DamagedProject(FileError):
    """The store cannot be trusted; a backup can take its place."""


class ForeignProject(FileError):
    """A project from elsewhere names files to write, which needs consent."""


class ChangedOnDisk(FileError):
    """Another program changed the file; it must be merged before it is written."""


class UnfaithfulFile(FileError):
    """The file would not read back as what was to be saved, so it was not written."""


class WouldOverwrite(FileError):
    """An export would replace files that are there, which needs consent."""


class NotSeenYet(RefusedEdit):
    """An edit would accept proposals that have not been on the screen."""
