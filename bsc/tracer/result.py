"""The result of fitting one detector's signal."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from bsc.arrays import Array
from bsc.tracer.curves import Model

LARGEST_NORM = 0.09
UNFITTED = {"dead": "dead probe", "step": "step response"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit:
    """Times are in seconds. A parameter is None if the model has no such thing or the record does not determine it.

    `status` is "fitted", or why there is no fit: a "dead" probe or a "step" response. `dispersion_rate` is D / L².
    `amplitude` is C̄, or C₀ for a batch, in the signal's unit. `intervals` holds 95 % confidence intervals by name.
    `peclet` is exactly 0 when the record cannot be told from a stirred tank's; its interval then gives the limit.
    `residual_norm` is ‖measured − fitted‖ / ‖measured − baseline‖ over the readings after time zero.
    `time`, `measured`, `fitted` and `baseline` are the curves, at the readings that were used.
    """

    model: Model
    status: Literal["fitted", "dead", "step"]
    mean_time: float | None = None
    peclet: float | None = None
    tanks: float | None = None
    dispersion_rate: float | None = None
    amplitude: float | None = None
    injection_time: float | None = None
    residual_norm: float | None = None
    intervals: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    undetermined: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    time: Array = field(repr=False)
    measured: Array = field(repr=False)
    fitted: Array | None = field(default=None, repr=False)
    baseline: Array | None = field(default=None, repr=False)

    @property
    def accepted(self) -> bool:
        """The LaPorte tracer study's rule: the residual norm is at most 0.09."""
        return self.residual_norm is not None and self.residual_norm <= LARGEST_NORM
