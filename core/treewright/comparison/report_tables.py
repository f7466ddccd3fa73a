"""A report as tables of text, which the window and every export show."""

from __future__ import annotations

from typing import Any, NamedTuple

SCORE_TITLES = {
    "word_f1": "Same words",
    "uas": "UAS",
    "las": "LAS",
    "label_accuracy": "Label accuracy",
    "exact_match": "Identical trees",
    "bracket_f1": "Bracket F1",
    "bracket_precision": "Bracket precision",
    "bracket_recall": "Bracket recall",
    "unlabelled_bracket_f1": "Unlabelled bracket F1",
    "function_bracket_f1": "Bracket F1 with functions",
    "discontinuous_f1": "F1 of phrases with gaps",
    "crossing_brackets": "Crossing brackets",
    "bracket_exact_match": "Identical bracketings",
    "bracket_jaccard": "Jaccard, with leaves",
    "leaf_ancestor": "Leaf-ancestor",
    "link_f1": "F1 of links to the translation",
    "link_error_rate": "Alignment error rate",
    "tree_alpha": "Tree alpha",
    "tree_alpha_diff": "Tree alpha, diff",
    "tree_alpha_norm": "Tree alpha, norm",
}
COEFFICIENT_TITLES = {
    "kappa": "Cohen's kappa",
    "pi": "Scott's pi",
    "fleiss_kappa": "Fleiss' kappa",
    "alpha": "Krippendorff's alpha",
}
_BANDS = (
    (0.2, "slight"),
    (0.4, "fair"),
    (0.6, "moderate"),
    (0.8, "substantial"),
    (1, "almost perfect"),
)
_WORST = 10


class Sheet(NamedTuple):
    """A titled table of text."""

    title: str
    headings: list[str]
    rows: list[list[str]]


def band(coefficient: float | None) -> str:
    """Landis and Koch's word for a coefficient, such as “substantial”."""
    if coefficient is None:
        return ""
    return (
        "poor" if coefficient < 0 else next(w for top, w in _BANDS if round(coefficient, 9) <= top)
    )


def percent(value: float | None) -> str:
    return "undefined" if value is None else f"{100 * value:.1f}"


def decimal(value: float | None) -> str:
    return "undefined" if value is None else f"{value:.3f}"


def interval(figures: dict[str, Any], name: str) -> str:
    show = decimal if name in COEFFICIENT_TITLES else percent
    return " to ".join(map(show, figures["intervals"].get(name, ())))


def summary(report: dict[str, Any]) -> list[str]:
    lines = [
        f"Compared {report['sentences']:,} sentences and {report['words']:,} words "
        f"({report['setting']})."
    ]
    lines += [f"Left out: {count:,} {reason}." for reason, count in report["left_out"].items()]
    if pairs := report["tree_alpha_sampled_pairs"]:
        lines.append(f"Tree alpha's expected disagreement is sampled, from {pairs:,} seeded pairs.")
    return lines


def shown_scores(report: dict[str, Any]) -> dict[str, float | None]:
    """The scores that apply to this kind of tree; all the main ones if nothing was compared."""
    scores = {name: report[name] for name in SCORE_TITLES if name in report}
    groups = [("uas", "las"), ("bracket_f1",)]
    if not report["intervals"]:
        groups.append(("tree_alpha",))
    for names in groups:
        if all(scores[name] is None for name in names) and report["sentences"]:
            scores = {name: value for name, value in scores.items() if name not in names}
    return scores


def all_layers(report: dict[str, Any]) -> dict[str, dict[str, Any]]:
    return {**report["layers"], **report["features"]}


def sheets(report: dict[str, Any], *, with_labels: bool = True) -> list[Sheet]:
    layers = all_layers(report)
    names = report["annotators"]
    scores = [
        [SCORE_TITLES[n], percent(v), interval(report, n)] for n, v in shown_scores(report).items()
    ]
    labels = [
        [
            name,
            f"{f['items']:,}",
            percent(f["observed"]),
            *(decimal(f[c]) for c in COEFFICIENT_TITLES),
            interval(f, "kappa"),
            band(f["kappa"]),
        ]
        for name, f in layers.items()
    ]
    accepted = [
        [
            name,
            f"{f['accepted']:,}",
            percent(f["accepted_observed"]),
            percent(f["independent_observed"]),
            decimal(f["independent_kappa"]),
        ]
        for name, f in report["layers"].items()
        if f["accepted"]
    ]
    sets = [
        [name, decimal(f["set_alpha"])] for name, f in layers.items() if f["set_alpha"] is not None
    ]
    lemmas = [
        [each["lemma"], f"{each['items']:,}", percent(each["observed"]), decimal(each["alpha"])]
        for each in report["senses_by_lemma"]
    ]
    shown = [
        n
        for n in ("uas", "las", "bracket_f1", "tag", "sense")
        if any(p.get(n) is not None for p in report["pairs"])
    ]
    pairs = [
        [
            *(names[n] for n in p["between"]),
            f"{p['sentences']:,}",
            *(percent(p.get(n)) for n in shown),
        ]
        for p in report["pairs"]
    ]
    worst = [
        [
            name,
            s["label"] or "(none)",
            f"{s['count']:,}",
            *(percent(s[f]) for f in ("precision", "recall", "f1")),
        ]
        for name, figures in report["layers"].items()
        for s in figures["labels"][:_WORST]
        if s["f1"] != 1 and name != "lemma" and with_labels
    ]
    made = [
        Sheet("Trees", ["Score", "%", "95% interval"], scores),
        Sheet(
            "Labels",
            [
                "Layer",
                "Items",
                "Observed %",
                "Kappa",
                "Pi",
                "Fleiss",
                "Alpha",
                "Kappa's interval",
                "Band",
            ],
            labels,
        ),
        Sheet("Sets of senses", ["Layer", "Alpha with MASI distance"], sets),
        Sheet(
            "Where all accepted a proposal",
            ["Layer", "Items", "Observed %", "Elsewhere %", "Kappa elsewhere"],
            accepted,
        ),
        Sheet(
            "Pairs",
            ["One", "Other", "Sentences", *(SCORE_TITLES.get(n, n.capitalize()) for n in shown)],
            pairs if len(names) > 2 else [],
        ),
        Sheet("Senses by lemma", ["Lemma", "Items", "Observed %", "Alpha"], lemmas),
        Sheet("Worst labels", ["Layer", "Label", "Uses", "Precision", "Recall", "F1"], worst),
    ]
    return [sheet for sheet in made if sheet.rows]
