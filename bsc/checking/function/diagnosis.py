"""Choosing, among the slips that explain a function's results, the simplest."""

from collections.abc import Iterator
from math import exp, inf, log10

import numpy as np

from bsc.arrays import Values
from bsc.checking.function.evidence import EXACT, USUAL_VALUES, Evidence, Finding
from bsc.checking.function.fitted_slips import fitted_slips, rounded_throughout
from bsc.checking.function.named_slips import in_other_units, named_slips
from bsc.checking.function.power_law import power_law
from bsc.checking.function.wording import factor_slip
from bsc.constants import ZERO_CELSIUS

_MOST_ALTERNATIVES = 3


def rounded_constant(evidence: Evidence) -> Finding | None:
    """The usual rounding of g, R, π or the ice point that accounts for most of the difference, if one does."""
    roundings: dict[str, dict[str, Values]] = {
        f"{name} = {text}": {name: value}
        for name in evidence.equation.constants
        for text, value in USUAL_VALUES[name].items()
    }
    if "temperature" in evidence.taken:
        roundings["0 °C = 273 K"] = {"temperature": evidence.values["temperature"] - ZERO_CELSIUS + 273}
    findings = [
        Finding(f"the function takes {text}", float(np.abs(evidence.residuals(replaced, {})).max()))
        for text, replaced in roundings.items()
    ]
    best = min(findings, key=lambda finding: finding.misfit, default=None)
    return best if best and best.misfit < evidence.discrepancy / 20 else None


def _best(findings: list[Finding]) -> list[str]:
    """The wording of those that fit about as well as any."""
    least = min((finding.misfit for finding in findings), default=0.0)
    texts = dict.fromkeys(finding.text for finding in findings if finding.misfit <= 2 * least + EXACT)
    return list(texts)[:_MOST_ALTERNATIVES]


def _constant_factor(evidence: Evidence, allowed: float) -> str | None:
    """The diagnosis if every result is off by one factor. Results alone cannot tell its causes apart."""
    results, expected = evidence.values["result"], evidence.expected
    factor = float(np.median(results[expected != 0] / expected[expected != 0]))
    if not 0 < factor < inf:
        return None
    misfit = evidence.misfit({"result": results / factor}, {})
    if not misfit < allowed:
        return None
    named = named_slips(evidence)
    causes = _best(named)
    # The factor that is quoted is the slip's own, without the share of a rounded g.
    if (power := round(log10(factor))) and abs(factor / 10**power - 1) <= evidence.slack:
        causes.append("a power of ten")
        factor = 10.0**power
    elif named:
        factor /= exp(min(named, key=lambda finding: finding.misfit).leftover)
    # A unit factor is named even if it was typed as 10.76; a wrong number only if it fits as well.
    limit = 2 * min((finding.misfit for finding in named), default=inf) + EXACT
    causes += _best([each for each in fitted_slips(evidence, exponents=misfit > EXACT) if each.misfit <= limit])
    return factor_slip(factor) + (f": {'; or '.join(causes)}" if causes else "")


def _with_other_units(evidence: Evidence) -> Iterator[Finding]:
    """A slip in a function whose units were also not declared."""
    for units, converted in in_other_units(evidence):
        for finding in [*power_law(converted)] or fitted_slips(converted, exponents=True):
            if finding.misfit < evidence.discrepancy / 50:
                yield Finding(f"{units}; {finding.text}", finding.misfit, finding.slips + 1)


def simplest_slip(evidence: Evidence) -> str | None:
    """The fewest slips that explain every result, with the alternatives that explain them equally."""
    if not np.ptp(evidence.values["result"]) and np.ptp(evidence.expected):
        return "the result is the same at every point"
    if text := _constant_factor(evidence, evidence.slack):
        return text
    findings = [*named_slips(evidence), *power_law(evidence)]
    if not any(finding.slips == 1 and finding.misfit <= EXACT for finding in findings):
        findings += [*fitted_slips(evidence, exponents=True), *rounded_throughout(evidence)]
    # A solver's scatter can hide a near miss, so the simpler slip must then fit about as well as any.
    limit = max(evidence.slack, 2 * min((finding.misfit for finding in findings), default=0))
    findings = [finding for finding in findings if finding.misfit <= limit]
    fewest = min((finding.slips for finding in findings), default=inf)
    if fewest > 1 and (others := [finding for finding in _with_other_units(evidence) if finding.slips <= fewest]):
        return min(others, key=lambda finding: (finding.slips, max(finding.misfit, EXACT))).text
    texts = _best([finding for finding in findings if finding.slips == fewest])
    return "; or ".join(texts) or _constant_factor(evidence, inf)
