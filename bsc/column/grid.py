"""Eq. 2.10 in finite volumes: rings of equal width in layers of equal height.

Volumes and flows are per unit of the column's liquid volume, so one unit of tracer mixes to a concentration of 1.
Arrays over the cells are indexed [layer, ring], and flattened in that order.
"""

from typing import TYPE_CHECKING

import numpy as np

from bsc.arrays import Array
from bsc.column.flow import Column
from bsc.column.injection import Injection
from bsc.column.profiles import integrals, ring_shares

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class Grid:
    def __init__(self, column: Column, rings: int, layers: int) -> None:
        self.column = column
        self.shape = (layers, rings)
        self.ring_edges = np.linspace(0.0, 1.0, rings + 1)
        self.ring_centres = (np.arange(rings) + 0.5) / rings
        self.layer_height = column.height / layers
        liquid = ring_shares(column.liquid_holdup, self.ring_edges, column.profiles)
        self.ring_liquid: Array = liquid / liquid.sum()
        self._per_liquid_volume = 1 / (liquid.sum() * column.height)
        self.volumes: Array = np.tile(self.ring_liquid / layers, layers)
        self.outflow = np.zeros(self.volumes.size)
        self.outflow[-rings:] = self.ring_liquid * self._per_liquid_volume * column.throughflow

    def stream_function(self) -> Array:
        """The upward flow inside each ring edge at each layer edge. Differences of it conserve liquid in every cell.

        It is plug flow at both ends, and blends into the developed profile along a quarter sine over each end zone.
        """
        column = self.column
        plug = column.throughflow * self.ring_liquid
        developed = ring_shares(
            lambda at: column.liquid_holdup(at) * column.liquid_velocity(at), self.ring_edges, column.profiles
        )
        loop = np.pad(np.cumsum(developed - plug)[:-1], 1)
        edges = np.arange(self.shape[0] + 1)
        from_end = np.minimum(edges, edges[::-1]) * self.layer_height / (column.end_zone * column.diameter)
        blend = np.sin(np.pi / 2 * np.minimum(from_end, 1))
        return np.asarray((np.append(0.0, np.cumsum(plug)) + np.outer(blend, loop)) * self._per_liquid_volume)

    def _conductances(self) -> tuple[Array, Array]:
        """Diffusive flow per difference in concentration, between layers (one for each ring) and between rings."""
        column = self.column
        axial = ring_shares(
            lambda at: column.liquid_holdup(at) * column.axial_diffusivity(at), self.ring_edges, column.profiles
        )
        # Resistances add in series, which keeps a step in diffusivity at the tubes in its true place.
        resistance = integrals(
            lambda at: 1 / (column.liquid_holdup(at) * column.radial_diffusivity(at)),
            self.ring_centres,
            column.profiles,
        )
        radial = 8 * self.ring_edges[1:-1] * self.layer_height / (column.diameter**2 * resistance)
        return axial / self.layer_height * self._per_liquid_volume, radial * self._per_liquid_volume

    def transport(self, *, upwind: bool) -> "csr_array[np.float64]":
        """The matrix K of V dC/dt = K C + source, with V the cells' `volumes`."""
        from scipy.sparse import coo_array

        stream = self.stream_function()
        axial, radial = self._conductances()
        cells = np.arange(self.volumes.size).reshape(self.shape)
        faces = (
            (cells[:-1], cells[1:], np.diff(stream, axis=1)[1:-1], axial),
            (cells[:, :-1], cells[:, 1:], -np.diff(stream, axis=0)[:, 1:-1], radial),
        )
        entries = [(cells, cells, -self.outflow)]
        for first, second, flow, conductance in faces:
            # Upwinding is central differencing with half the flow added to the conductance.
            exchange = conductance + np.abs(flow) / 2 if upwind else conductance
            forward, back = exchange + flow / 2, exchange - flow / 2
            entries += [
                (first, first, -forward),
                (second, first, forward),
                (first, second, back),
                (second, second, -back),
            ]
        rows, columns, values = (
            np.concatenate([np.ravel(part) for part in parts]) for parts in zip(*entries, strict=True)
        )
        return coo_array((values, (rows, columns)), shape=(cells.size, cells.size)).tocsr()

    def source(self, injection: Injection) -> Array:
        """The share of the tracer that each cell receives."""
        layers, rings = self.shape
        if injection.height is None or injection.radius is None:
            return np.pad(self.ring_liquid, (0, self.volumes.size - rings))
        in_height = _spread(injection.height / self.column.height, layers)
        return np.outer(in_height, _spread(2 * injection.radius / self.column.diameter, rings)).ravel()

    def at_height(self, height: float) -> Array:
        """Weights of the layers that interpolate a concentration at `height`, by a parabola through three."""
        layers = self.shape[0]
        position = height / self.layer_height - 0.5
        middle = int(np.clip(round(position), 1, layers - 2))
        offset = position - middle
        weights = np.zeros(layers)
        weights[middle - 1 : middle + 2] = offset * (offset - 1) / 2, 1 - offset**2, offset * (offset + 1) / 2
        return weights


def _spread(fraction: float, cells: int) -> Array:
    """Share a point among its three nearest cells, reflected at the ends.

    These weights (a quadratic B-spline) have the point's centre and one variance wherever in a cell it lies, so the
    error falls smoothly with the cell size and can be estimated from a coarser grid.
    """
    position = fraction * cells - 0.5
    nearest = round(position)
    offset = position - nearest
    shares = (0.5 - offset) ** 2 / 2, 0.75 - offset**2, (0.5 + offset) ** 2 / 2
    return np.bincount(np.clip(nearest + np.arange(-1, 2), 0, cells - 1), shares, cells).astype(float)
