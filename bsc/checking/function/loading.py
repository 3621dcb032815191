"""Running a user's Python file to get at one function in it."""

import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from pathlib import Path
from types import FunctionType, ModuleType

from bsc.checking.function.calling import exception_text
from bsc.errors import InputError, did_you_mean
from bsc.files.content import read_bytes

LARGEST_FILE = 10_000_000
_STDOUT, _STDERR = 1, 2


@contextmanager
def _as_script(path: Path, folders: list[Path]) -> Iterator[None]:
    """Let the file import its neighbours, but not read our arguments, wait for input or print into our result."""
    with ExitStack() as undo:
        replacements = {
            "path": [*map(str, folders), *sys.path],
            "argv": [str(path)],
            "stdin": io.StringIO(),
            "dont_write_bytecode": True,
        }
        for name, value in replacements.items():
            undo.callback(setattr, sys, name, getattr(sys, name))
            setattr(sys, name, value)
        # Compiled code and child processes write to the descriptor, past sys.stdout.
        sys.stdout.flush()
        saved = os.dup(_STDOUT)
        undo.callback(os.close, saved)
        undo.callback(os.dup2, saved, _STDOUT)
        undo.callback(sys.stdout.flush)
        os.dup2(_STDERR, _STDOUT)
        undo.enter_context(redirect_stdout(sys.stderr))
        yield


def _source(path: Path) -> bytes:
    try:
        source = read_bytes(path, LARGEST_FILE)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if b"\0" in source:
        raise InputError(f"{path} is binary or UTF-16, which Python cannot run. Save it as UTF-8")
    return source


def _run(source: bytes, path: Path, module: ModuleType) -> None:
    try:
        exec(compile(source, str(module.__file__), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        is_script = isinstance(error, SystemExit | EOFError)
        hint = '. Put what it does as a script under `if __name__ == "__main__":`' if is_script else ""
        raise InputError(f"running {path} {exception_text(error, module.__file__)}{hint}") from None


def _member(module: ModuleType, name: str, path: Path) -> Callable[..., object]:
    member: object = module
    for part in name.split("."):
        member = getattr(member, part, None)
    if not callable(member):
        functions = {key: each for key, each in vars(module).items() if isinstance(each, FunctionType)}
        own = [key for key, each in functions.items() if each.__module__ == module.__name__]
        hint = did_you_mean(name, own) or f" It defines {', '.join(own) or 'none':.300}."
        raise InputError(f"{path} has no function {name!r:.60}.{hint}")
    return member


@contextmanager
def loaded(target: str) -> Iterator[Callable[..., object]]:
    """The function of `FILE.py:FUNCTION`. Inside the block, whatever is printed goes to standard error."""
    file, _, name = target.rpartition(":")
    if not file or not name.replace(".", "_").isidentifier():
        raise InputError(f"name the function as FILE.py:FUNCTION, not {target!r:.200}")
    path = Path(file.removesuffix(":"))
    source, whole = _source(path), path.resolve()
    root = next((folder for folder in whole.parents if not (folder / "__init__.py").exists()), whole.parent)
    package = whole.parent.relative_to(root).parts
    # The file's own name could displace a module in use, such as `random`.
    module = ModuleType(".".join([*package, "_bsc_compared"]))
    module.__file__, module.__package__ = str(whole), ".".join(package)
    sys.modules[module.__name__] = module
    try:
        with _as_script(path, [whole.parent, root]):
            _run(source, path, module)
            yield _member(module, name, path)
    finally:
        sys.modules.pop(module.__name__, None)
