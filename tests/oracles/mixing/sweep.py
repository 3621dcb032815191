"""The accuracy table of docs/mixing.md: python -m tests.oracles.mixing.sweep"""

import numpy as np

from bsc.mixing import batch_pulse, closed_vessel, closed_vessel_cumulative, closed_vessel_moments, equivalent_tanks
from bsc.mixing.closed import SWITCH
from tests.oracles.mixing import reference


def closed_vessel_errors(peclet, position):
    mean, variance = closed_vessel_moments(peclet, position)
    theta = mean + np.sqrt(variance) * np.array([-3, -1, -0.5, 0, 1, 4])
    if peclet <= 100:
        theta = np.r_[theta, SWITCH * (1 + position) * peclet * np.array([1e-6, 0.1, 0.9999, 1.0001, 3]), 30]
    theta = theta[theta > 0]
    exact = np.array([reference.closed_vessel(time, peclet, position) for time in theta])
    cumulative = [reference.closed_vessel(time, peclet, position, cumulative=True) for time in theta]
    # At the inlet the peak is infinite, so the scale there is the value itself, or 1 if that is larger.
    scale = exact.max() if position else np.maximum(exact, 1)
    return (
        np.max(abs(closed_vessel(theta, peclet, position) - exact) / scale),
        np.max(abs(closed_vessel_cumulative(theta, peclet, position) - cumulative)),
    )


def main():
    for peclets, positions in [
        ([1e-3, 0.01, 0.25, 1, 3.5, 10, 15, 20, 30, 100, 350, 1e3], [0, 0.01, 0.5, 0.97, 1]),
        ([1e4, 1e5, 1e8], [0.3, 0.999, 1]),
    ]:
        errors = np.max([closed_vessel_errors(peclet, position) for peclet in peclets for position in positions], 0)
        print(f"Pe {peclets[0]:g} to {peclets[-1]:g}: response {errors[0]:.1e}, cumulative {errors[1]:.1e}")

    heights, times = [0, 0.3, 0.9, 1], [0.01, 0.0499, 0.05, 0.2, 3]
    cases = [(fourier, position, injection) for fourier in times for position in heights for injection in heights]
    error = max(abs(batch_pulse(*case) / reference.batch_pulse(*case, digits=30) - 1) for case in cases)
    print(f"batch_pulse {error:.1e}")

    peclets = np.geomspace(1e-20, 1e8, 2000)
    error = max(abs(equivalent_tanks(peclet) / reference.equivalent_tanks(peclet) - 1) for peclet in peclets)
    print(f"equivalent_tanks {error:.1e}")


if __name__ == "__main__":
    main()
