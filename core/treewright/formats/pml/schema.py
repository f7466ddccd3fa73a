"""Reading a PML schema: `import`, `copy` of templates and `derive`, then the types."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from treewright.formats import limits
from treewright.formats.pml.declarations import ANY, ATOMS, Member, Schema, Type
from treewright.formats.xml import Element

_KINDS = ("structure", "container", "sequence", "list", "alt", *ATOMS)
_MEMBERS = ("member", "attribute", "element")
_MOST_TYPES = 20_000

Loader = Callable[[str, str], tuple[Element, str]]
"""From a reference and the file that makes it, to a schema's element and its file."""


class SchemaError(Exception):
    pass


@dataclass
class _Part:
    """A schema element that can be copied and changed."""

    tag: str
    attributes: dict[str, str]
    children: list[_Part] = field(default_factory=list)
    text: str = ""

    @classmethod
    def of(cls, element: Element, depth: int = 0) -> _Part:
        if depth > limits.MAX_VALUE_DEPTH * 2:
            raise SchemaError("its declarations are nested too deeply")
        children = [cls.of(child, depth + 1) for child in element.children]
        return cls(element.name, dict(element.attributes), children, element.value)

    def get(self, name: str) -> str:
        return self.attributes.get(name, "")

    def all(self, *tags: str) -> list[_Part]:
        return [child for child in self.children if child.tag in tags]

    def named(self, *tags: str) -> dict[str, _Part]:
        return {child.get("name"): child for child in self.all(*tags)}

    def declaration(self) -> _Part | None:
        return next(iter(self.all(*_KINDS)), None)

    def walk(self) -> Iterator[_Part]:
        yield self
        for child in self.children:
            yield from child.walk()


def read_schema(element: Element, file: str, load: Loader) -> Schema:
    schema = _Resolver(load).resolve(_Part.of(element), (file,))
    roots = schema.all("root")
    if not roots:
        raise SchemaError("it declares no root")
    references = {name: part.get("readas") for name, part in schema.named("reference").items()}
    try:
        return Schema(_Compiler(schema.named("type")).member(roots[0]), references)
    except RecursionError:
        raise SchemaError("its types are nested too deeply") from None


class _Resolver:
    """Resolves a schema's imports, templates and derivations."""

    def __init__(self, load: Loader) -> None:
        self.load = load
        self.resolved: dict[str, _Part] = {}

    def resolve(self, scope: _Part, files: tuple[str, ...], outer: tuple[_Part, ...] = ()) -> _Part:
        for instruction in scope.all("import"):
            self._import(scope, instruction, files)
        for template in scope.all("template"):
            self.resolve(template, files, (scope, *outer))
        for instruction in scope.all("copy", "derive"):
            if instruction.tag == "copy":
                _copy_template(scope, instruction, outer)
            else:
                _derive(scope, instruction)
            if len(scope.children) > _MOST_TYPES:
                raise SchemaError(f"it declares more than {_MOST_TYPES:,} types")
        scope.children = [c for c in scope.children if c.tag not in ("import", "copy", "derive")]
        return scope

    def _import(self, scope: _Part, instruction: _Part, files: tuple[str, ...]) -> None:
        element, file = self.load(instruction.get("schema"), files[-1])
        if file in files or len(files) > limits.MAX_VALUE_DEPTH:
            raise SchemaError(f"{file} imports itself")
        if file not in self.resolved:
            self.resolved[file] = self.resolve(_Part.of(element), (*files, file))
        other = self.resolved[file]
        whole = not instruction.attributes.keys() & {"type", "template", "root"}
        for tag in ("type", "template"):
            offered = other.named(tag)
            present = scope.named(tag)
            wanted = instruction.get(tag)
            if whole or wanted == "*":
                names = list(offered)
            elif wanted:
                names = [wanted]
            else:
                names = []
            for name in names:  # grows by the types that the wanted ones use
                if name not in offered:
                    raise SchemaError(f"{file} has no {tag} “{name}” to import")
                if tag == "type":
                    names += {part.get("type") for part in offered[name].walk()} - {"", *names}
                if name not in present:
                    scope.children.append(copy.deepcopy(offered[name]))
        if (whole or instruction.get("root") == "1") and not scope.all("root"):
            scope.children += copy.deepcopy(other.all("root"))
        if whole:
            scope.children = other.all("reference") + scope.children


def _copy_template(scope: _Part, instruction: _Part, outer: tuple[_Part, ...]) -> None:
    name = instruction.get("template")
    prefix = instruction.get("prefix")
    found = (s.named("template")[name] for s in (scope, *outer) if name in s.named("template"))
    if (template := next(found, None)) is None:
        raise SchemaError(f"it copies the unknown template “{name}”")
    arguments = {let.get("param"): let for let in instruction.all("let")}

    def rename(part: _Part, local: set[str]) -> None:
        if part.tag == "template":
            local = local - part.named("type", "param").keys()
        for child in part.children:
            rename(child, local)
        used = part.get("type")
        if used in local and used in arguments:
            del part.attributes["type"]
            if arguments[used].get("type"):
                part.attributes["type"] = arguments[used].get("type")
            else:
                part.children += copy.deepcopy(arguments[used].all(*_KINDS))
        elif used in local:
            part.attributes["type"] = prefix + used

    for part in copy.deepcopy(template.all("type", "template", "param")):
        rename(part, set(template.named("type", "param")))
        part.attributes["name"] = prefix + part.get("name")
        part.tag = "type" if part.tag == "param" else part.tag  # a parameter's default
        scope.children.append(part)


def _derive(scope: _Part, instruction: _Part) -> None:
    source = instruction.get("type")
    target = scope.named("type").get(source)
    if target is None:
        raise SchemaError(f"it derives from the unknown type “{source}”")
    if instruction.get("name") not in ("", source):
        target = copy.deepcopy(target)
        target.attributes["name"] = instruction.get("name")
        scope.children.append(target)
    change = instruction.declaration()
    base = target.declaration()
    if change is None:
        return
    if base is None or base.tag != change.tag:
        raise SchemaError(f"it derives a {change.tag} from “{source}”, which is none")
    base.attributes.update(change.attributes)
    if change.get("type") or change.declaration():
        base.children = [child for child in base.children if child.tag not in _KINDS]
    added = copy.deepcopy([child for child in change.children if child.tag != "delete"])
    dropped = {child.text for child in change.all("delete")}
    by_key = {(c.tag, c.get("name") or c.text): c for c in base.children + added}
    base.children = [child for (_, key), child in by_key.items() if key not in dropped]


class _Compiler:
    """Turns the declarations of a resolved schema into types."""

    def __init__(self, declared: dict[str, _Part]) -> None:
        self.declared = declared
        self.types: dict[str, Type] = {}

    def member(self, part: _Part) -> Member:
        role = part.get("role")
        inline = part.declaration()
        if role == "#KNIT" and inline and inline.tag == "list":
            target = self._named(part.get("type") or inline.get("type"))
            of = Type("list", content=Type("knit", content=target))
        elif role == "#KNIT" and part.get("type"):
            of = Type("knit", content=self._named(part.get("type")))
        else:
            of = self._content(part) or ANY
        as_attribute = part.tag == "attribute" or part.get("as_attribute") == "1"
        return Member(part.get("name"), of, role, part.get("required") == "1", as_attribute)

    def _content(self, part: _Part) -> Type | None:
        if inline := part.declaration():
            return self._fill(Type(inline.tag), inline)
        return self._named(part.get("type")) if part.get("type") else None

    def _named(self, name: str) -> Type:
        if name not in self.types:
            declaration = self.declared[name].declaration() if name in self.declared else None
            if declaration is None:
                raise SchemaError(f"it uses the type “{name}” without declaring it")
            self.types[name] = Type(declaration.tag)  # known before it is filled: types recur
            self._fill(self.types[name], declaration)
        return self.types[name]

    def _fill(self, target: Type, part: _Part) -> Type:
        target.role = part.get("role")
        target.format = part.get("format")
        target.pattern = part.get("content_pattern")
        target.mixed = bool(part.all("text"))
        values = [part] if part.tag == "constant" else part.all("value")
        target.values = tuple(value.text for value in values)
        target.members = {name: self.member(m) for name, m in part.named(*_MEMBERS).items()}
        if target.role == "#KNIT" and part.get("type"):
            target.content = Type("knit", content=self._named(part.get("type")))
        else:
            target.content = self._content(part)
        return target
