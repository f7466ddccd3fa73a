"""A report, in the form that `Report.as_dict` gives, as plain text."""

from __future__ import annotations

from typing import Any

_BANDS = (
    (0.2, "slight"),
    (0.4, "fair"),
    (0.6, "moderate"),
    (0.8, "substantial"),
    (1, "almost perfect"),
)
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
    "leaf_ancestor": "Leaf-ancestor",
}


def band(coefficient: float | None) -> str:
    """Landis and Koch's word for it."""
    if coefficient is None:
        return ""
    return (
        "poor" if coefficient < 0 else next(w for top, w in _BANDS if round(coefficient, 9) <= top)
    )


def percent(value: float | None) -> str:
    return "undefined" if value is None else f"{100 * value:.1f}"


def decimal(value: float | None) -> str:
    return "undefined" if value is None else f"{value:.3f}"


def summary(report: dict[str, Any]) -> list[str]:
    counts = f"{report['sentences']:,} sentences and {report['words']:,} words"
    left_out = [f"Left out: {count:,} {reason}." for reason, count in report["left_out"].items()]
    return [f"Compared {counts} ({report['setting']}).", *left_out]


def shown_scores(report: dict[str, Any]) -> dict[str, float | None]:
    """The scores that apply to this kind of tree; all the main ones if none is defined."""
    scores = {name: report[name] for name in SCORE_TITLES if name in report}
    for names in (("uas", "las"), ("bracket_f1",)):
        if all(scores[name] is None for name in names) and report["sentences"]:
            scores = {name: value for name, value in scores.items() if name not in names}
    return scores


def as_text(report: dict[str, Any]) -> str:
    lines = [*summary(report), ""]
    lines += [
        f"{SCORE_TITLES[name]:<28}{percent(value):>10}"
        for name, value in shown_scores(report).items()
    ]
    if report["layers"]:
        lines += ["", f"{'Layer':<18}{'Items':>10}{'Observed':>10}{'Kappa':>10}"]
    for name, layer in report["layers"].items():
        figures = (
            f"{layer['items']:>10,}{percent(layer['observed']):>10}{decimal(layer['kappa']):>10}"
        )
        lines.append(f"{name:<18}{figures}  {band(layer['kappa'])}".rstrip())
    return "\n".join(lines)
