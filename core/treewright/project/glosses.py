"""The glosses that people write for senses. Two written apart for one sense are both kept."""

from __future__ import annotations

import uuid

from treewright.project.project import Project
from treewright.store.values import Gloss


def own_glosses(project: Project) -> dict[str, dict[str, str]]:
    """The glosses that were written in this project, by lemma and sense."""
    return {
        lemma: {
            sense: " / ".join(sorted(set(each.texts.values()))) for sense, each in senses.items()
        }
        for lemma, senses in project.settings.glosses.items()
    }


def set_gloss(project: Project, lemma: str, sense: str, text: str) -> None:
    old = project.settings.glosses.get(lemma, {}).get(sense, Gloss({}))
    take_glosses(project, {lemma: {sense: Gloss({uuid.uuid4().hex[:12]: text}, list(old.texts))}})


def take_glosses(project: Project, others: dict[str, dict[str, Gloss]]) -> None:
    glosses = project.settings.glosses
    for lemma, senses in others.items():
        for sense, new in senses.items():
            old = glosses.setdefault(lemma, {}).get(sense, Gloss({}))
            former = sorted({*old.former, *new.former})
            texts = {
                n: text for n, text in sorted((old.texts | new.texts).items()) if n not in former
            }
            glosses[lemma][sense] = Gloss(texts, former)
    project.settings.glosses = glosses
