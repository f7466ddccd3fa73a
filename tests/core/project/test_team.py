import json
import subprocess
import zipfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from msgspec.structs import replace

import treewright
from support.data import copy_of, read
from support.samples import conllu, written
from treewright.errors import FileError, TreewrightError
from treewright.project.annotation_sets import annotations_of_state
from treewright.project.exporting import export
from treewright.project.gold import case_at, merge_into_gold
from treewright.project.opening import open_project
from treewright.project.state import ImportAs, Place
from treewright.project.team import exchange, plan
from treewright.project.team.joining import join, join_team
from treewright.project.team.progress import team_progress
from treewright.project.team.receiving import receive
from treewright.project.team.remote import BRANCH
from treewright.treebank import boundaries, edits
from treewright.treebank.view import TreeView

NAMES = ("one", "two", "three")


def git(folder, *arguments):
    return subprocess.run(
        ["git", "-C", folder, *arguments], capture_output=True, text=True, check=True
    ).stdout


@pytest.fixture
def remote(tmp_path):
    git(tmp_path, "init", "--quiet", "--bare", "remote.git")
    return str(tmp_path / "remote.git")


@pytest.fixture
def lead(tmp_path):
    with open_project(copy_of("demo/czech/vesnice.a", tmp_path)) as project:
        project.rename_annotator("one")
        yield project


def joined(remote, folder, name):
    return open_project(join_team(remote, folder, name))


def place_of(project, number):
    return Place(*project.working().listing()[number][:2])


def relabel(project, number, label):
    working, place = project.working(), place_of(project, number)
    sentence = working.sentence(place)
    working.commit(
        "Relabel",
        {
            place: [
                edits.set_value(
                    sentence, working.schemes(1)[0], sentence.tokens[0].id, "afun", label
                )
            ]
        },
    )


def label(state, number):
    return list(state.sentences(1))[number].trees[0].nodes[0].attributes["afun"]


def test_three_annotators_sync_at_once_and_end_with_one_gold(lead, remote, tmp_path):
    people = [lead.annotator, *map(lead.add_annotator, NAMES[1:])]
    plan.assign(lead, [place_of(lead, number) for number in range(24)], people, 0.25)
    exchange.sync(lead, remote)
    team = [lead, *(joined(remote, tmp_path / name, name) for name in NAMES[1:])]
    assert [project.annotator for project in team] == people

    def work(number):
        for sentence in range(3):
            relabel(
                team[number],
                sentence,
                ("Obj", "Adv", "Atr")[number if sentence else min(number, 1)],
            )
            exchange.sync(team[number], remote)

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(work, range(3)))
    for project in team:
        exchange.sync(project, remote)
    reports = [treewright.agree(*(f"{project.path}@{name}" for name in NAMES)) for project in team]
    assert len({(report["las"], report["tree_alpha"]) for report in reports}) == 1
    assert reports[0]["las"] < 1

    merge_into_gold(
        lead, [annotations_of_state(lead, lead.state_named(name), name) for name in NAMES]
    )
    gold = lead.gold()
    for place in (
        Place(document, key) for document, key, status in gold.listing() if status == "in progress"
    ):
        case = case_at(lead, place, TreeView(gold.sentence(place), gold.schemes(1)[0]))
        gold.commit("Decide", {place: [case.by_majority("one")]})
    files = []
    for number, project in enumerate(team):
        exchange.sync(project, remote)
        export(project, project.gold(), str(tmp_path / f"gold{number}" / "gold.a"))
        files.append(read(tmp_path / f"gold{number}" / "gold.a").files)
    assert files[0] == files[1] == files[2]
    assert [label(team[2].gold(), number) for number in range(4)] == ["Adv", "Obj", "Obj", "Sb"]
    assert treewright.validate(tmp_path / "gold0" / "gold.a")["valid"]

    history = git(remote, "log", "--format=%x00%s", "--name-only", BRANCH)
    authors = {
        (name, commit.split("\n")[0])
        for commit in history.split("\0")
        for name in commit.split("\n")[1:]
        if name
    }
    assert max(Counter(name for name, _ in authors).values()) == 1
    text = git(
        remote,
        "show",
        f"{BRANCH}:{max(name for name, _ in authors if name.endswith('work.json'))}",
    )
    assert (
        "Babička" in text and len(json.loads(text)) > 1 and max(map(len, text.splitlines())) < 300
    )


def test_a_file_to_send_is_taken_in_once(lead, tmp_path):
    relabel(lead, 0, "Obj")
    working, place = lead.working(), place_of(lead, 1)
    halves = boundaries.split_sentence(working.sentence(place), working.schemes(1), "a-s2w4", "new")
    working.commit("Split", {place: halves})
    exchange.write_bundle(lead, tmp_path / "one.treework")
    with open_project(copy_of("demo/czech/vesnice.a", tmp_path / "other")) as other:
        files = exchange.read_bundle(str(tmp_path / "one.treework"))
        assert receive(other, files, "").sentences["one"] == 3
        assert list(other.state_named("one").sentences(1)) == list(working.sentences(1))
        assert label(other.working(), 0) == "Sb"
        mark = other.working().last_step()
        assert (receive(other, files, "").describe(), other.working().last_step()) == (
            "No new sentences.",
            mark,
        )


def test_one_annotator_on_two_machines_loses_nothing(lead, remote, tmp_path):
    exchange.sync(lead, remote)
    with joined(remote, tmp_path / "laptop", "one") as laptop:
        for project, own, shared in ((lead, 1, "Obj"), (laptop, 2, "Adv")):
            relabel(project, 0, shared)
            relabel(project, own, "ExD")
        kept = [exchange.sync(project, remote).set_aside for project in (lead, laptop, lead)]
        for project in (lead, laptop):
            assert [label(project.working(), number) for number in range(3)] == [
                "Adv",
                "ExD",
                "ExD",
            ]
        for [item] in kept[1:]:
            assert item.kept.kept[0].trees[0].nodes[0].attributes["afun"] == "Obj"
        lead.working().undo()
        relabel(lead, 0, "Pnom")
        assert [exchange.sync(project, remote).set_aside for project in (lead, laptop)] == [[], []]
        assert label(laptop.working(), 0) == "Pnom"


def test_being_offline_or_rejected_loses_nothing(lead, remote, tmp_path):
    relabel(lead, 0, "Obj")
    with pytest.raises(TreewrightError, match="cannot be reached"):
        exchange.sync(lead, str(tmp_path / "absent.git"))
    hook = written(
        tmp_path, "remote.git/hooks/pre-receive", "#!/bin/sh\necho closed today >&2\nexit 1\n"
    )
    hook.chmod(0o755)
    with pytest.raises(TreewrightError, match="closed today"):
        exchange.sync(lead, remote)
    hook.unlink()
    exchange.sync(lead, remote)
    with joined(remote, tmp_path / "two", "two") as other:
        assert label(other.state_named("one"), 0) == "Obj"


def test_assignments_have_the_chosen_overlap(lead):
    people = [lead.annotator, *map(lead.add_annotator, NAMES[1:])]
    plan.assign(
        lead, [place_of(lead, number) for number in range(30)], people, 0.2, blind_share=0.5
    )
    made = plan.Plan.of(lead)
    given = made.assigned["vesnice.a"].values()
    assert Counter(map(len, given)) == {1: 24, 2: 6}
    assert len({frozenset(ids) for ids in given if len(ids) == 2}) == 3
    assert [standing.assigned for standing in team_progress(lead)] == [12, 12, 12]
    assert 400 < sum(made.is_blind(str(number)) for number in range(1000)) < 600
    lead.switch_to("two")
    with pytest.raises(plan.NotTheOwner, match="one owns the assignments"):
        plan.assign(lead, [place_of(lead, 0)], people, 0)


def test_returns_schemes_and_time_travel_with_the_work(lead, remote, tmp_path):
    exchange.sync(lead, remote)
    with joined(remote, tmp_path / "two", "two") as other:
        relabel(other, 0, "Obj")
        relabel(other, 0, "Adv")
        other.database.run("UPDATE log SET time = time + 120 WHERE id = (SELECT max(id) FROM log)")
        exchange.sync(other, remote)
        exchange.sync(lead, remote)
        plan.return_sentence(lead, place_of(lead, 0), other.annotator, "Is it not the subject?")
        scheme = replace(lead.working().schemes(1)[0], guidelines="the wiki")
        plan.change_schemes(lead, lead.working(), {1: (scheme,)})
        for project in (lead, other):
            exchange.sync(project, remote)
        assert other.working().schemes(1)[0].guidelines == "the wiki"
        assert [
            r.text for r in plan.open_returns(other, other.annotator.id)[place_of(other, 0)]
        ] == ["Is it not the subject?"]
        assert [(s.returned, round(s.seconds / 60)) for s in team_progress(lead)] == [
            (0, 0),
            (1, 2),
        ]
        plan.close_returns(other, place_of(other, 0))
        for project in (other, lead):
            exchange.sync(project, remote)
        assert team_progress(lead)[1].returned == 0


def test_who_joins_does_not_get_the_senders_annotation_as_their_own(remote, tmp_path):
    with open_project(
        written(tmp_path, "a.conllu", conllu("a/0/root")), mode=ImportAs.MINE
    ) as project:
        project.rename_annotator("one")
        exchange.sync(project, remote)
    with joined(remote, tmp_path / "two", "two") as other:
        assert [other.state_named(name).listing()[0][2] for name in ("one", "two")] == [
            "done",
            "new",
        ]


def test_bad_files_change_nothing(lead, tmp_path):
    relabel(lead, 0, "Obj")
    exchange.write_bundle(lead, tmp_path / "one.treework")
    files = exchange.read_bundle(str(tmp_path / "one.treework"))
    with open_project(written(tmp_path, "other/vesnice.a", conllu("a/0/root"))) as other:
        with pytest.raises(FileError, match="another treebank"):
            receive(other, files, "file")
        with pytest.raises(FileError, match="damaged"):
            receive(other, {name: data[:-40] for name, data in files.items()}, "file")
        assert len(other.annotators()) == 1
    with pytest.raises(FileError, match="outside the treebank's folder"):
        evil = {
            n: d.replace(b'"name": "vesnice.a"', b'"name": "../evil"') for n, d in files.items()
        }
        join(evil, tmp_path / "new", "two", "file")
    zipfile.ZipFile(tmp_path / "empty.treework", "w").close()
    with pytest.raises(FileError, match="missing or damaged"):
        exchange.read_bundle(str(tmp_path / "empty.treework"))
