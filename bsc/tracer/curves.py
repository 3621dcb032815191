"""The curve that a model predicts for one detector, as a function of a time scale and a shape."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from bsc import mixing
from bsc.arrays import Array
from bsc.tracer.inlet import Inlet

Model = Literal["closed", "tanks", "batch"]
MODELS: tuple[str, ...] = get_args(Model)

_TRIAL_SHAPES = {
    "closed": (0.1, 0.7, 3.0, 12.0, 60.0, 500.0, 1e4),
    "tanks": (0.6, 1.2, 2.5, 7.0, 30.0, 250.0, 5e3),
    "batch": (1.0,),
}


@dataclass(frozen=True)
class Curve:
    """The scale is the mean residence time or, for a batch, L²/D. The shape is Pe or N; a batch has none."""

    model: Model
    position: float
    injection_position: float
    inlet: Inlet | None

    def ideal(self, reduced_time: Array, shape: float) -> Array:
        """The response to an instantaneous pulse."""
        if self.model == "closed":
            return np.asarray(mixing.closed_vessel(reduced_time, shape, self.position))
        if self.model == "tanks":
            return np.asarray(mixing.tanks_in_series(reduced_time, shape))
        return np.asarray(mixing.batch_pulse(reduced_time, self.position, self.injection_position))

    def response(self, elapsed: Array, scale: float, shape: float) -> Array:
        if self.inlet is None:
            return self.ideal(elapsed / scale, shape)
        return np.asarray(
            mixing.convolve_injection(
                lambda time: self.ideal(time / scale, shape), elapsed, self.inlet.elapsed, self.inlet.signal
            )
        )

    def trials(self, centre: float) -> tuple[Array, tuple[float, ...]]:
        """Scales and shapes among which one pair is near the best, for a signal that is centred on this time."""
        if self.model == "batch":
            return centre * 2.0 ** np.arange(-6, 11), _TRIAL_SHAPES[self.model]
        return centre / max(self.position, 0.05) * 2.0 ** np.arange(-3, 4), _TRIAL_SHAPES[self.model]
