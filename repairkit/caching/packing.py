"""Values as bytes, for the cache. It is pickle, held to plain data: no entry can name code to run."""

from __future__ import annotations

import io
import pickle
import sys
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any

from rdflib import BNode, Literal, URIRef

from repairkit.quiet import quiet_literals


def _literal(lexical: str, language: str | None, datatype: URIRef | None) -> Literal:
    """rdflib's own unpickling would respell it."""
    return Literal(lexical, language, datatype, normalize=False)


def _path(text: str) -> Path:
    return Path(text)


def _record(kind: Any, values: dict[str, Any]) -> Any:
    if not _is_record(kind):
        raise pickle.UnpicklingError(f"{kind} is no record")
    return kind(**values)


def _is_record(kind: Any) -> bool:
    is_ours = isinstance(kind, type) and kind.__module__.startswith("repairkit.")
    return is_ours and is_dataclass(kind) and vars(kind)["__dataclass_params__"].frozen


_ALLOWED = {(each.__module__, each.__name__): each for each in (_literal, _path, _record, URIRef, BNode)}


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if type(value) in (URIRef, BNode):
            return type(value), (str(value),)
        if isinstance(value, Literal):
            return _literal, (str(value), value.language, value.datatype)
        if isinstance(value, Path):
            return _path, (str(value),)
        if is_dataclass(value) and not isinstance(value, type):
            return _record, (type(value), {each.name: getattr(value, each.name) for each in fields(value)})
        return NotImplemented


class _Unpacker(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        found = _ALLOWED.get((module, name)) or getattr(sys.modules.get(module), name, None)
        if (module, name) not in _ALLOWED and not _is_record(found):
            raise pickle.UnpicklingError(f"{module}.{name} is not allowed")
        return found


def pack(value: object) -> bytes | None:
    """None for a value that is nested too deeply."""
    stream = io.BytesIO()
    try:
        _Packer(stream, pickle.HIGHEST_PROTOCOL).dump(value)
    except RecursionError:
        return None
    return stream.getvalue()


def unpack(content: bytes) -> Any:
    """None for bytes that `pack` did not write."""
    try:
        with quiet_literals():
            return _Unpacker(io.BytesIO(content)).load()
    except MemoryError:
        raise
    except Exception:
        return None
