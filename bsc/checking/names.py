"""Which quantity a user's name stands for: a column's header, a function's parameter or the key of a flag."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from bsc.errors import InputError, did_you_mean
from bsc.vocabulary import Quantity

_SEPARATORS = re.compile(r"[\s_,.{}$\\-]+")
_GREEK = {"ρ": "rho", "μ": "mu", "σ": "sigma", "ε": "eps", "epsilon": "eps", "γ": "gamma", "α": "alpha", "ξ": "xi"}


def _spelling(name: str) -> str:
    # NFKC turns the micro sign into mu, and subscript letters into plain ones.
    plain = _SEPARATORS.sub("", unicodedata.normalize("NFKC", name))
    for greek, latin in _GREEK.items():
        plain = plain.replace(greek, latin)
    return plain


def meanings(name: str, quantities: Iterable[Quantity]) -> list[Quantity]:
    """Those of `quantities` that go by this name, symbol or alias. More than one means that it is ambiguous.

    Separators and the spelling of Greek letters never matter. Letter case matters only where it tells two apart.

    >>> from bsc.vocabulary import VOCABULARY
    >>> [meanings(name, VOCABULARY.values())[0].name for name in ("Ug", "µ_L", "W", "w")]
    ['gas_velocity', 'liquid_viscosity', 'solids_loading', 'solids_mass_fraction']
    """
    wanted = _spelling(name)
    known = [(each, {_spelling(text) for text in (each.name, each.symbol, *each.aliases)}) for each in quantities]
    exact = [quantity for quantity, spellings in known if wanted in spellings]
    return exact or [quantity for quantity, spellings in known if wanted.casefold() in map(str.casefold, spellings)]


def role_named(key: str, roles: Mapping[str, Quantity], correlation: str) -> str:
    """The one of `roles` that an option's key means: by its own name, or by its quantity's name, symbol or alias."""
    quantities = meanings(key, roles.values())
    found = [role for role in roles if role == key.casefold()] or [role for role in roles if roles[role] in quantities]
    if len(found) != 1:
        hint = did_you_mean(key, roles) or f" It takes {', '.join(roles)}."
        raise InputError(f"{correlation} has no argument {key!r:.60}.{hint}")
    return found[0]
