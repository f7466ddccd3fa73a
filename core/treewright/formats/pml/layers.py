"""The files of a PML document: its schema, and the layers that it refers to."""

from __future__ import annotations

import os
import posixpath
import re
from functools import cached_property
from urllib.parse import unquote

from treewright.errors import FileError
from treewright.formats import limits
from treewright.formats.document import Severity
from treewright.formats.pml.declarations import Schema
from treewright.formats.pml.inference import infer_schema
from treewright.formats.pml.schema import SchemaError, read_schema
from treewright.formats.source import Source
from treewright.formats.xml import Element, XmlError, XmlFile

_NEARBY = (".", "resources", "../resources", "../../resources", "../../../resources", "..")


def parse_file(source: Source, name: str) -> XmlFile:
    try:
        return XmlFile(source.text(name).content)
    except XmlError as error:
        raise FileError(source.locate(name), error.cause, error.line) from None


def candidates(href: str, beside: str, folders: tuple[str, ...] = (".",)) -> list[str]:
    """Where a referenced file may be. A URL is never fetched; its last part is looked for."""
    path = unquote(href).replace("\\", "/").removeprefix("file://")
    base = posixpath.basename(path)
    here = posixpath.dirname(beside)
    remote = re.match(r"\w\w+:|//", path)
    places = [] if remote else [posixpath.join(here, path)]
    places += [posixpath.join(here, folder.replace(os.sep, "/"), base) for folder in folders]
    return list(dict.fromkeys(map(posixpath.normpath, places)))


class LayerFile:
    """One instance file. Layers of one document share `opened`, so each is parsed once."""

    def __init__(self, source: Source, name: str, opened: dict[str, LayerFile]) -> None:
        self.source = source
        self.name = name
        self.opened = opened
        if len(opened) > limits.MAX_VALUE_DEPTH:
            raise FileError(source.path, f"refers to more than {limits.MAX_VALUE_DEPTH} files", 1)
        self.xml = parse_file(source, name)
        opened[name] = self
        head = self.xml.root.find("head")
        self.schema_element = head.find("schema") if head else None
        references = head.find("references") if head else None
        self.reffiles = (
            {r.attributes.get("id", ""): r for r in references.children} if references else {}
        )
        self.schema_file = ""
        self._companions: dict[str, LayerFile | None] = {}

    @cached_property
    def ids(self) -> dict[str, Element]:
        found: dict[str, Element] = {}
        for element in self.xml.root.walk():
            if element.attributes and element.name != "reffile":
                found.setdefault(
                    element.attributes.get("id") or element.attributes.get("xml:id", ""), element
                )
            elif element.name == "id" and element.parent:
                found.setdefault(element.value, element.parent)
        found.pop("", None)
        return found

    @cached_property
    def schema(self) -> Schema:
        element = self.schema_element
        try:
            if element and (embedded := element.find("pml_schema")):
                return read_schema(embedded, self.name, self._load_schema)
            if element is None or "href" not in element.attributes:
                raise SchemaError("the file names none")
            root, self.schema_file = self._load_schema(element.attributes["href"], self.name)
            return read_schema(root, self.schema_file, self._load_schema)
        except (SchemaError, FileError) as error:
            message = f"the schema cannot be used: {error}. The structure is guessed from the data"
            self.source.report(self.name, element.line if element else 1, message, Severity.MISSING)
            return infer_schema(self.xml.root, self._follow)

    def companion(self, reffile: str) -> LayerFile | None:
        if reffile not in self._companions:
            self._companions[reffile] = self._open(reffile) if reffile in self.reffiles else None
        return self._companions[reffile]

    def declared_companions(self, readas: str = "") -> list[LayerFile]:
        """The layers that the schema says to read, in this way or in any."""
        ways = {
            i: self.schema.references.get(r.attributes.get("name", ""))
            for i, r in self.reffiles.items()
        }
        found = (self.companion(i) for i, way in ways.items() if way and readas in ("", way))
        return [layer for layer in found if layer]

    def resolve(self, reference: str) -> tuple[Element, LayerFile] | None:
        reffile, _, name = reference.rpartition("#")
        layer = self.companion(reffile) if reffile else self
        return (layer.ids[name], layer) if layer and name in layer.ids else None

    def reference_to(self, layer: LayerFile, name: str) -> str:
        reffile = next((i for i, other in self._companions.items() if other is layer), "")
        return f"{reffile}#{name}" if reffile and layer is not self else name

    def opened_companions(self) -> dict[str, LayerFile]:
        return {reffile: layer for reffile, layer in self._companions.items() if layer}

    def _follow(self, reference: Element) -> Element | None:
        root = reference
        while root.parent:
            root = root.parent
        owner = next(layer for layer in self.opened.values() if layer.xml.root is root)
        return target[0] if (target := owner.resolve(reference.value)) else None

    def _open(self, reffile: str) -> LayerFile | None:
        element = self.reffiles[reffile]
        href = element.attributes.get("href", "")
        places = candidates(href, self.name)
        # Files are often packed or unpacked without their references being changed.
        others = [p.removesuffix(".gz") if p.endswith(".gz") else f"{p}.gz" for p in places]
        name = next(filter(self.source.has, places + others), None)
        if name is None:
            looked = ", ".join(map(self.source.locate, places))
            message = f"the layer “{href}” is missing; looked for {looked}"
            self.source.report(self.name, element.line, message, Severity.MISSING)
            return None
        try:
            return self.opened.get(name) or LayerFile(self.source, name, self.opened)
        except FileError as error:
            message = f"{error.cause}; the document opens without this layer"
            self.source.report(name, error.line, message, Severity.UNREADABLE)
            return None

    def _load_schema(self, href: str, beside: str) -> tuple[Element, str]:
        places = candidates(href, beside, _NEARBY + self.source.options.schema_path)
        name = next(filter(self.source.has, places), None)
        if name is None:
            folders = dict.fromkeys(os.path.dirname(self.source.locate(p)) or "." for p in places)
            raise SchemaError(f"“{href}” is missing; looked in {', '.join(folders)}")
        return parse_file(self.source, name).root, name
