"""What the functions return: plain dictionaries, which their commands print with `--json`.

Scores are fractions, and `None` where they are undefined.
"""

from typing import Any, NotRequired, TypedDict

Score = float | None
Intervals = dict[str, tuple[float, float]]
"""95% intervals, by the name of their figure."""


class ProblemInfo(TypedDict):
    """Something wrong with a file. `severity` is note, missing, fault or unreadable."""

    file: str
    line: int
    message: str
    severity: str


class Result(TypedDict):
    """What every result has: the problems met in reading the input."""

    problems: list[ProblemInfo]


class Counts(TypedDict):
    sentences: int
    tokens: int
    empty_nodes: int
    multiword_tokens: int
    nodes: int
    phrases: int
    links: int
    finished_trees: int


class FileCounts(Counts):
    file: str
    format: str


class StatsResult(Counts, Result):
    files: list[FileCounts]


class ValidationResult(Result):
    valid: bool


class OutputResult(Result):
    """How many sentences were written, and how often the file could not hold something."""

    sentences: int
    losses: dict[str, int]


class ProposalResult(OutputResult):
    notes: list[str]


class MergeResult(OutputResult):
    disputes: int


class SkippedSentence(TypedDict):
    file: str
    sentence: int
    cause: str


class RewriteResult(OutputResult):
    changed: int
    skipped: list[SkippedSentence]


class HeldOutScore(TypedDict):
    sentences: int
    before: Score
    after: Score
    grades: dict[str, int]
    summary: str


class TransformResult(OutputResult):
    changed: int
    pairs: int
    held_out: HeldOutScore


class SearchHit(TypedDict):
    """One match. `nodes` has the id for each name in the query."""

    file: str
    sentence: int
    nodes: dict[str, str]
    before: str
    hit: str
    after: str


class ValueCount(TypedDict):
    values: list[str]
    count: int


class SearchResult(Result):
    matches: int
    hits: list[SearchHit]
    counts: list[ValueCount]


class LikelyError(TypedDict):
    file: str
    line: int
    sentence: int
    node: str
    word: str
    reason: str
    fix: str
    weight: float
    mark: str


class CheckResult(Result):
    sentences: int
    findings: list[LikelyError]


class Perplexities(TypedDict):
    vocabulary: int
    perplexity: dict[str, float]
    best: str


class LanguageModelResult(Result):
    words: Perplexities | None
    tags: Perplexities | None
    order: int


class TrainedLayer(TypedDict):
    method: str
    sentences: int


class TrainingResult(Result):
    sentences: int
    layers: dict[str, TrainedLayer]
    notes: list[str]


class CorrectionRates(TypedDict):
    """Corrections per 100 words: with no proposals, with fixed ones, and with re-proposing."""

    words: int
    none: float
    fixed: float
    reproposing: float


class SimulationRun(CorrectionRates):
    saved: Score
    held_out: Score
    stretches: list[CorrectionRates]


class SimulationResult(Result):
    orders: dict[str, SimulationRun]


class DrawingResult(Result):
    sentence: int
    text: str


class AlignmentResult(Result):
    pairs: int
    links: int


class TranslationResult(Result):
    sentences: int
    examples: int


class DifferenceInfo(TypedDict):
    """One disagreement. `values` has each annotator's, in their order."""

    document: str
    sentence: str
    words: str
    layer: str
    values: list[str | None]


class DiffResult(Result):
    annotators: list[str]
    differences: list[DifferenceInfo]
    left_out: dict[str, int]


class LabelFigures(TypedDict):
    label: str
    count: int
    precision: Score
    recall: Score
    f1: Score


class LayerFigures(TypedDict):
    """The agreement on one attribute or feature."""

    items: int
    observed: Score
    kappa: Score
    pi: Score
    fleiss_kappa: Score
    alpha: Score
    accepted: int
    accepted_observed: Score
    independent_observed: Score
    independent_kappa: Score
    labels: list[LabelFigures]
    confusions: list[tuple[str, str, int]]
    f1: Score
    set_alpha: Score
    intervals: Intervals


class LemmaFigures(TypedDict):
    lemma: str
    items: int
    observed: Score
    alpha: Score


class AgreementResult(Result):
    """The figures of `agree` and `evaluate`. The optional ones depend on the kind of tree."""

    annotators: list[str]
    setting: str
    sentences: int
    words: int
    left_out: dict[str, int]
    word_f1: Score
    uas: Score
    las: Score
    label_accuracy: NotRequired[Score]
    exact_match: NotRequired[Score]
    bracket_f1: Score
    bracket_precision: NotRequired[Score]
    bracket_recall: NotRequired[Score]
    unlabelled_bracket_f1: NotRequired[Score]
    function_bracket_f1: NotRequired[Score]
    discontinuous_f1: NotRequired[Score]
    crossing_brackets: NotRequired[Score]
    bracket_exact_match: NotRequired[Score]
    bracket_jaccard: NotRequired[Score]
    leaf_ancestor: NotRequired[Score]
    link_f1: NotRequired[Score]
    link_error_rate: NotRequired[Score]
    tree_alpha: Score
    tree_alpha_diff: NotRequired[Score]
    tree_alpha_norm: NotRequired[Score]
    tree_alpha_sampled_pairs: int
    intervals: Intervals
    layers: dict[str, LayerFigures]
    features: dict[str, LayerFigures]
    senses_by_lemma: list[LemmaFigures]
    pairs: list[dict[str, Any]]  # `between`, `sentences`, and each score and layer by its name


class SaveResult(TypedDict):
    """`version` names the version that was saved in place of the files, if one was."""

    losses: dict[str, int]
    version: str | None


class AnnotatorStatus(TypedDict):
    """One annotator's progress on the sentences assigned to them, or on all."""

    name: str
    assigned: int
    done: int
    in_doubt: int
    returned: int
    seconds: float


class ProjectStatus(Result):
    source: str
    documents: list[str]
    sentences: int
    annotator: str
    annotators: list[AnnotatorStatus]
    versions: list[str]
    gold: dict[str, int] | None  # its sentences by status
    owners: dict[str, str]
    remote: str | None
    unsaved: list[str]  # the documents whose files lack some of the work
    changed_on_disk: list[str]
    missing_on_disk: list[str]
    new_files: list[str]  # in the folder, and no documents yet
    removed_documents: list[str]
    set_aside: int


class Conflict(TypedDict):
    """A version of a sentence that could not stand. The project keeps it under this `id`."""

    id: str
    document: str
    sentence: str
    text: str
    side: str  # `theirs` for the file's side of a conflict; `ours` for work that no longer fits
    cause: str
    reasons: list[str]
    changes: list[str]  # what bringing it back would change


class ExchangeResult(TypedDict):
    """The sentences taken in by annotator, what became of documents, and the new versions."""

    sentences: dict[str, int]
    added: list[str]
    changed: list[str]
    renamed: dict[str, str]
    removed: list[str]
    versions: list[str]
    conflicts: list[Conflict]
    unknown_documents: list[str]
    summary: str


class AdjudicationResult(TypedDict):
    """How many gold sentences are done, have open differences, or have decisions gone stale."""

    sources: list[str]
    done: int
    disputed: int
    in_doubt: int
