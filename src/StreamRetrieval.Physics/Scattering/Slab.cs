namespace StreamRetrieval.Physics.Scattering;

/// <summary>How a uniform layer reflects and transmits one azimuthal mode, between every pair of directions.</summary>
/// <param name="Weights">2μw of the quadrature's directions, which come first. The directions after them are only looked along.</param>
/// <param name="Diffuse">The transmission without the unscattered beam.</param>
/// <param name="Direct">The unscattered beam, for each direction.</param>
internal sealed record Slab(double[] Weights, SquareMatrix Reflection, SquareMatrix Diffuse, double[] Direct)
{
    /// <summary>Two of these, one on the other: the doubling equations of van de Hulst.</summary>
    public Slab Doubled()
    {
        var (r, t, e, size) = (Reflection, Diffuse, Direct, Reflection.Size);
        var bounce = r.Times(Weights, r);
        var bounces = new SquareMatrix(size, (i, j) => (i == j ? 1 : 0) - (j < Weights.Length ? bounce[i, j] * Weights[j] : 0)).Solve(bounce);

        // The diffuse light going down and up between the two layers.
        var bouncedDiffuse = bounces.Times(Weights, t);
        var down = new SquareMatrix(size, (i, j) => t[i, j] + bounces[i, j] * e[j] + bouncedDiffuse[i, j]);
        var reflectedDown = r.Times(Weights, down);
        var up = new SquareMatrix(size, (i, j) => r[i, j] * e[j] + reflectedDown[i, j]);

        var (outOfTop, outOfBase) = (t.Times(Weights, up), t.Times(Weights, down));
        return new(
            Weights,
            new SquareMatrix(size, (i, j) => r[i, j] + e[i] * up[i, j] + outOfTop[i, j]),
            new SquareMatrix(size, (i, j) => e[i] * down[i, j] + t[i, j] * e[j] + outOfBase[i, j]),
            Array.ConvertAll(e, beam => beam * beam));
    }

    /// <summary>The radiance sent back along a direction under even light of unit radiance; also the plane albedo for a beam from there.</summary>
    public double Reflectivity(int direction) => Integrate(Reflection, direction);

    /// <summary>The radiance that comes through along a direction under even light; also the total transmittance of a beam from there.</summary>
    public double Transmissivity(int direction) => Direct[direction] + Integrate(Diffuse, direction);

    private double Integrate(SquareMatrix matrix, int direction) => Weights.Select((weight, j) => weight * matrix[direction, j]).Sum();
}
