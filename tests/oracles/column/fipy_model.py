"""Eq. 2.10 for a batch in FiPy, with the report's scheme. It takes only the profiles from `bsc`."""

import warnings

import numpy as np

with warnings.catch_warnings():
    warnings.simplefilter("ignore", DeprecationWarning)
    import fipy


class FipyColumn:
    def __init__(self, column, rings, layers):
        radius = column.diameter / 2
        width, height = radius / rings, column.height / layers
        mesh = fipy.CylindricalGrid2D(dr=width, dz=height, nr=rings, nz=layers)
        points = (np.arange(rings)[:, None] + (np.arange(400) + 0.5) / 400) / rings

        def liquid(at):
            return 1 - column.gas_holdup(at)

        def ring_mean(values):
            return (values * points).sum(axis=1) / points.sum(axis=1)

        flux = ring_mean(liquid(points) * column.liquid_velocity(points))
        between = points[:-1] + 0.5 / rings
        radial = np.pad(1 / np.mean(1 / (liquid(between) * column.radial_diffusivity(between)), axis=1), 1)
        axial = ring_mean(liquid(points) * column.axial_diffusivity(points))
        enclosed = np.append(0, np.cumsum(flux * (np.arange(rings) + 0.5) * width**2))

        def developed(z):
            return np.sin(np.pi / 2 * np.clip(np.minimum(z, column.height - z) / column.diameter, 0, 1))

        r, z = mesh.faceCenters.value
        horizontal = np.abs(np.asarray(mesh.faceNormals)[1]) > 0.5
        ring, edge = np.minimum(r / width, rings - 1).astype(int), np.rint(r / width).astype(int)
        outward = -enclosed[edge] * (developed(z + height / 2) - developed(z - height / 2)) / height
        velocity = [np.where(horizontal, 0, outward / np.maximum(r, width)), horizontal * flux[ring] * developed(z)]
        diffusivity = np.where(horizontal, axial[ring], radial[edge])

        holdup = np.tile(ring_mean(liquid(points)), layers)
        volumes = holdup * np.asarray(mesh.cellVolumes)
        self.shape = (layers, rings)
        self.liquid_shares = (volumes / volumes.sum()).reshape(self.shape)
        self.concentration = fipy.CellVariable(mesh=mesh, value=0.0)
        self.equation = fipy.TransientTerm(fipy.CellVariable(mesh=mesh, value=holdup)) + fipy.UpwindConvectionTerm(
            fipy.FaceVariable(mesh=mesh, rank=1, value=np.array(velocity))
        ) == fipy.DiffusionTerm(fipy.FaceVariable(mesh=mesh, value=diffusivity))

    def step(self, seconds, tracer):
        """Add `tracer`, as fractions of the whole by [layer, ring], take one step and return the field."""
        self.concentration.value = self.concentration.value + (tracer / self.liquid_shares).ravel()
        # FiPy takes a Peclet number on the axis too, where flow and area are both zero. It does not use it.
        with np.errstate(invalid="ignore"):
            self.equation.solve(self.concentration, dt=seconds)
        return self.concentration.value.reshape(self.shape).copy()
