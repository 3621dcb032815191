"""What a simulation gives."""

from dataclasses import dataclass

from bsc.arrays import Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Simulation:
    """Concentrations are over that of all the tracer mixed into all the liquid. The rest is SI.

    time:             the evenly spaced times of the curves.
    responses:        [detector, time]. In a batch each tends to 1.
    errors:           each response's estimated largest error, over its peak (or over 1, if the peak is lower).
    peak_times:       of each response; None where it has not fallen from a maximum.
    mixing_times:     when each response comes within the mixing band of 1 to stay. None with through-flow, or when
                      the run ends before the whole column is within the band, since a curve could still leave it.
    exit_age:         E(t) of the mixing-cup concentration at the outlet (eq. 2.14), in 1/s. None for a batch.
    exit_age_error:   its estimated largest error, on the same scale as `errors`.
    recovered:        F(t), the fraction of the tracer that has left.
    mass_error:       the largest gap between the tracer put in and that held or gone, as a fraction of all of it.
    fields:           [field time, layer, ring], at `field_times`, `heights` and `radii`.
    """

    time: Array
    responses: Array
    errors: Array
    peak_times: tuple[float | None, ...]
    mixing_times: tuple[float | None, ...]
    exit_age: Array | None
    exit_age_error: float | None
    recovered: Array
    mass_error: float
    field_times: Array
    fields: Array
    heights: Array
    radii: Array
