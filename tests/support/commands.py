from click.testing import CliRunner

from treewright.cli import commands


def run(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)
