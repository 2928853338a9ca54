"""Writes a module in src/ for each crate of a release: write_modules.py RUSTDOC_JSON...

Run it when a release is made, on that release's checkout. It reads version 57 of rustdoc's JSON (Rust 1.95):

    RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS='-Zunstable-options --output-format json' cargo doc --workspace --lib --no-deps
    python3 crates/released-api/write_modules.py target/doc/xmpgraph_*.json
"""

import json
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]

UNPUBLISHED = {"xmpgraph_testkit", "xmpgraph_released_api"}
# The compiler implements these, and a program cannot name them.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin"}
# rustdoc gives the private module that defines a foreign type. The first rule that matches gives its public path.
FOREIGN_PATHS = [
    (r"(?:core|alloc|std)::(sync::atomic|\w+)(?:::.*)?::(\w+)", r"std::\1::\2"),
    (r"serde_core::.*::(\w+)", r"serde::\1"),
    (r"(?:spareval|oxigraph::sparql)::(?:.*::)?(\w+)", r"oxigraph::sparql::\1"),
    (r"oxigraph::(?:store|storage)::(?:.*::)?(\w+)", r"oxigraph::store::\1"),
    (r"(\w+)::(?:.*::)?(\w+)", r"\1::\2"),
]
PRELUDE = re.compile(
    r"std::(?:(?:option|result|string|vec|boxed|clone|default|convert|marker)::|cmp::(?!Ordering)"
    r"|iter::(?=(?:Into|From|DoubleEnded|ExactSize)?Iterator|Extend)|ops::(?=Fn|Drop))(?!Infallible|IntoIter$)(\w+)"
)


def variant_of(value: Json | str) -> tuple[str, Any]:
    """The name and content of a Rust enum's value, as serde writes it."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def listed(parts: Iterable[str], around: str = "<{}>") -> str:
    text = ", ".join(parts)
    return text and around.format(text)


class Crate:
    """One crate's public items, and the Rust that uses them."""

    def __init__(self, file: Path, public_paths: dict[str, str]) -> None:
        self.name, self.json = file.stem, json.loads(file.read_text())
        self.public_paths = public_paths
        self.self_type = ""
        self.exports = list(self.walk(self.item(self.json["root"]), self.name))
        for path, item in self.exports:
            public_paths.setdefault(self.defined_at(item["id"]), path)

    def item(self, number: int) -> Json:
        item: Json = self.json["index"][str(number)]
        return item

    def defined_at(self, number: int) -> str:
        return "::".join(self.json["paths"][str(number)]["path"])

    def walk(self, module: Json, prefix: str) -> Iterator[tuple[str, Json]]:
        for item in map(self.item, module["inner"]["module"]["items"]):
            name = item["name"]
            if use := item["inner"].get("use"):
                if str(use["id"]) not in self.json["index"] or use["is_glob"]:
                    sys.exit(f"{prefix}: cannot follow `pub use {use['source']}`")
                name, item = use["name"], self.item(use["id"])
            if "module" in item["inner"]:
                yield from self.walk(item, f"{prefix}::{name}")
            else:
                yield f"{prefix}::{name}", item

    def path(self, path: Json) -> str:
        defined = self.defined_at(path["id"])
        if defined.startswith("xmpgraph"):
            # A private alias of Result is the one name in a signature that has no public path.
            if defined not in self.public_paths and defined.endswith("::Result"):
                types = [self.type(it["type"]) for it in path["args"]["angle_bracketed"]["args"]]
                return "Result" + listed([*types, "Error"][:2])
            name = self.public_paths[defined].removeprefix(self.name + "::")
        else:
            name = next(match.expand(to) for rule, to in FOREIGN_PATHS if (match := re.fullmatch(rule, defined)))
            name = match[1] if (match := PRELUDE.fullmatch(name)) else name
        return name + self.arguments(path["args"])

    def arguments(self, arguments: Json | None) -> str:
        if not arguments:
            return ""
        kind, it = variant_of(arguments)
        if kind == "parenthesized":
            return f"({', '.join(map(self.type, it['inputs']))}){self.returns(it['output'])}"
        values = [value.get("lifetime") or self.type(value["type"]) for value in it["args"]]
        bindings = [f"{c['name']} = {self.type(c['binding']['equality']['type'])}" for c in it["constraints"]]
        return listed(values + bindings)

    def returns(self, output: Json | None) -> str:
        return f" -> {self.type(output)}" if output else ""

    def type(self, value: Json) -> str:
        kind, it = variant_of(value)
        match kind:
            case "resolved_path":
                return self.path(it)
            case "generic" | "primitive":
                return self.self_type if it == "Self" else str(it)
            case "tuple":
                return f"({', '.join(map(self.type, it))}{',' * (len(it) == 1)})"
            case "slice":
                return f"[{self.type(it)}]"
            case "array":
                return f"[{self.type(it['type'])}; {it['len']}]"
            case "borrowed_ref":
                target = self.type(it["type"])
                target = f"({target})" if re.match(r"(dyn|impl) .* \+ ", target) else target
                return f"&{it['lifetime'] + ' ' if it['lifetime'] else ''}{'mut ' * it['is_mutable']}{target}"
            case "impl_trait":
                return "impl " + self.bounds(it)
            case "dyn_trait":
                traits = [self.path(bound["trait"]) for bound in it["traits"]]
                return "dyn " + " + ".join(filter(None, [*traits, it["lifetime"]]))
        sys.exit(f"{self.name}: cannot write the type {value}")

    def bounds(self, bounds: list[Json]) -> str:
        def bound(kind: str, it: Any) -> str:
            if kind == "trait_bound":
                return ("?" if it["modifier"] == "maybe" else "") + self.path(it["trait"])
            return f"use<{', '.join(variant_of(name)[1] for name in it)}>" if kind == "use" else str(it)

        return " + ".join(bound(*variant_of(it)) for it in bounds)

    def generics(self, *scopes: Json) -> tuple[list[str], str]:
        """The parameters of these scopes, with lifetimes first, and their where clause."""
        parameters, clauses = [], []
        for scope in scopes:
            for parameter in scope["params"]:
                it = parameter["kind"].get("type", {})
                if not it.get("is_synthetic"):
                    parameters.append(": ".join(filter(None, [parameter["name"], self.bounds(it.get("bounds", []))])))
            for it in (predicate["bound_predicate"] for predicate in scope["where_predicates"]):
                clauses.append(f"{self.type(it['type'])}: {self.bounds(it['bounds'])}")
        return sorted(parameters, key=lambda it: it[0] != "'"), listed(clauses, " where {}")

    def function(self, path: str, item: Json, *scopes: Json) -> str:
        """A function with the released signature, which calls today's."""
        it = item["inner"]["function"]
        parameters, where = self.generics(*scopes, it["generics"])
        inputs = {name.replace("self", "this"): self.type(type) for name, type in it["sig"]["inputs"]}
        output = self.returns(it["sig"]["output"])
        # What a method's result borrows without saying so, it borrows from `self`.
        if re.match(r"&(?!')", inputs.get("this", "")) and re.search(r"&(?!')|'_", output):
            parameters.insert(0, "'this")
            inputs["this"] = "&'this " + inputs["this"][1:]
            output = re.sub(r"&(?!')", "&'this ", output).replace("'_", "'this")
        signature = f"{listed(parameters)}({', '.join(f'{name}: {type}' for name, type in inputs.items())}){output}"
        return f"{'const ' * it['header']['is_const']}fn {item['name']}{signature}{where} {{ {path}({', '.join(inputs)}) }}"

    def fields(self, shape: Json | str) -> tuple[dict[str, str], bool]:
        """The types of a structure's or variant's public fields, and whether it has no others."""
        kind, it = variant_of(shape)
        numbers = it if kind == "tuple" else it["fields"] if it else []
        fields = [self.item(number) for number in numbers if number is not None]
        is_whole = None not in numbers and not (isinstance(it, dict) and it["has_stripped_fields"])
        return {field["name"]: self.type(field["inner"]["struct_field"]) for field in fields}, is_whole

    def construction(self, name: str, path: str, item: Json, generics: str) -> Iterator[str]:
        """Builds a structure or variant if a program can, and otherwise reads each public field."""
        kind, it = variant_of(item["inner"])
        fields, is_whole = self.fields(it["kind"])
        if is_whole and "non_exhaustive" not in item["attrs"]:
            inputs = [f"_{field}" if field.isdigit() else field for field in fields]
            around = {"tuple": "({})"}.get(variant_of(it["kind"])[0], " {{ {} }}")
            typed = ", ".join(f"{input}: {type}" for input, type in zip(inputs, fields.values()))
            yield f"fn {name}{generics}({typed}) -> {self.self_type} {{ {path}{listed(inputs, around)} }}"
            return
        if kind == "variant":
            yield f"fn {name}{generics}(it: {self.self_type}) -> bool {{ matches!(it, {path} {{ .. }}) }}"
        for field, type in fields.items():
            if kind == "variant":
                body = f"Option<{type}> {{ if let {path} {{ {field}: it, .. }} = it {{ Some(it) }} else {{ None }} }}"
            else:
                body = f"{type} {{ it.{field} }}"
            yield f"fn {name}_{field}{generics}(it: {self.self_type}) -> {body}"

    def data_type(self, path: str, item: Json) -> Iterator[str]:
        kind, it = variant_of(item["inner"])
        own_type = path + listed(parameter["name"] for parameter in it["generics"]["params"])
        generics, self.self_type = listed(self.generics(it["generics"])[0]), own_type
        if kind == "struct":
            yield from self.construction("field", path, item, generics)
        else:
            variants = {f"{path}::{variant['name']}": variant for variant in map(self.item, it["variants"])}
            for variant_path, variant in variants.items():
                yield from self.construction(variant["name"], variant_path, variant, generics)
            if "non_exhaustive" not in item["attrs"] and not it["has_stripped_variants"]:
                pattern = " | ".join(f"{variant} {{ .. }}" for variant in variants)
                yield f"fn exhaustive{generics}(({pattern}): {own_type}) {{}}"
        traits: dict[tuple[str, str, str], list[str]] = {}
        for block in (self.item(number)["inner"]["impl"] for number in it["impls"]):
            if block["blanket_impl"] or block["is_negative"]:
                continue
            self.self_type = self.type(block["for"])
            members = list(map(self.item, block["items"]))
            if not block["trait"]:
                for member in members:
                    yield self.value(f"{path}::{member['name']}", member, block["generics"])
            elif block["trait"]["path"] not in UNSTABLE_TRAITS:
                parameters, where = self.generics(block["generics"])
                traits.setdefault((listed(parameters), self.self_type, where), []).append(self.bound(block, members))
        for number, ((generics, type, where), bounds) in enumerate(traits.items()):
            yield f"fn traits_{number}{generics}(it: {type}) -> impl {' + '.join(bounds)}{where} {{ it }}"

    def bound(self, block: Json, members: list[Json]) -> str:
        """The bound that a trait's implementation meets, with its associated types."""
        name, _, arguments = self.path(block["trait"]).removesuffix(">").partition("<")
        if name == "serde::Deserialize":
            return "serde::de::DeserializeOwned"
        if re.match(r"&(?!')", arguments):
            name, arguments = f"for<'any> {name}", "&'any " + arguments[1:]
        types = {it["name"]: it["inner"]["assoc_type"]["type"] for it in members if "assoc_type" in it["inner"]}
        return name + listed(filter(None, [arguments, *(f"{key} = {self.type(it)}" for key, it in types.items())]))

    def trait(self, path: str, item: Json) -> Iterator[str]:
        it = item["inner"]["trait"]
        self.self_type = "Self"
        methods = [(method["name"], method["inner"]["function"]) for method in map(self.item, it["items"])]
        for name, wanted in ("Least", [m for m in methods if not m[1]["has_body"]]), ("Most", methods):
            yield f"struct {name};"
            yield f"impl {path} for {name} {{"
            for method, function in wanted:
                inputs = (f"{'self' if n == 'self' else '_'}: {self.type(t)}" for n, t in function["sig"]["inputs"])
                yield f"    fn {method}({', '.join(inputs)}){self.returns(function['sig']['output'])} {{ loop {{}} }}"
            yield "}"
        if it["is_dyn_compatible"]:
            yield f"fn object(it: &dyn {path}) -> &(impl ?Sized + {self.bounds(it['bounds'])}) {{ it }}"
        for index, number in enumerate(it["implementations"]):
            block = self.item(number)["inner"]["impl"]
            parameters, where = self.generics(block["generics"])
            yield f"fn implementor_{index}{listed(parameters)}(it: {self.type(block['for'])}) -> impl {path}{where} {{ it }}"

    def value(self, path: str, item: Json, *scopes: Json) -> str:
        kind, it = variant_of(item["inner"])
        if kind == "function":
            return self.function(path, item, *scopes)
        if kind == "type_alias":
            parameters = self.generics(it["generics"])[0]
            types = f"(it: {path}{listed(parameters)}) -> {self.type(it['type'])}"
            return f"fn {item['name']}{listed(parameters)}{types} {{ it }}"
        return f"const {item['name']}: {self.type(it['type'])} = {path};"

    def source(self) -> Iterator[str]:
        yield f"//! Uses all that `{self.name}` has released. Written by `write_modules.py`; do not edit.\n"
        names = sorted({path.split("::")[1] for path, _ in self.exports})
        yield from (f"use {self.name}::{name};" for name in names)
        for full_path, item in self.exports:
            path, kind = full_path.removeprefix(self.name + "::"), variant_of(item["inner"])[0]
            if kind in ("struct", "enum", "trait"):
                lines = self.trait(path, item) if kind == "trait" else self.data_type(path, item)
                yield f"\nmod uses_{path.replace('::', '_')} {{\n    use super::*;"
                yield from (f"    {line}" for line in lines)
                yield "}"
            else:
                yield "\n" + self.value(path, item | {"name": f"uses_{path.replace('::', '_')}"})


def main() -> None:
    public_paths: dict[str, str] = {}
    crates = [Crate(file, public_paths) for file in map(Path, sys.argv[1:]) if file.stem not in UNPUBLISHED]
    for crate in crates:
        module = Path(__file__).parent / "src" / f"{crate.name.removeprefix('xmpgraph_')}.rs"
        module.write_text("\n".join(crate.source()) + "\n")


if __name__ == "__main__":
    main()
