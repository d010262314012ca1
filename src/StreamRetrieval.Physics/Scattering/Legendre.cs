namespace StreamRetrieval.Physics.Scattering;

internal static class Legendre
{
    /// <summary>The associated functions of order <paramref name="m"/>, times √((l - m)! / (l + m)!), for each degree l under <paramref name="degrees"/>.</summary>
    public static double[] Functions(int degrees, int m, double x)
    {
        var values = new double[degrees];
        values[m] = 1;
        for (var k = 1; k <= m; k++)
        {
            values[m] *= Math.Sqrt((1 - x * x) * (2 * k - 1) / (2 * k));
        }

        for (var l = m + 1; l < degrees; l++)
        {
            var older = l > m + 1 ? Math.Sqrt((l - 1) * (l - 1) - m * m) * values[l - 2] : 0;
            values[l] = ((2 * l - 1) * x * values[l - 1] - older) / Math.Sqrt(l * l - m * m);
        }

        return values;
    }

    /// <summary>Gauss's nodes and weights on 0 to 1.</summary>
    public static (double Node, double Weight)[] Quadrature(int count) => [.. Enumerable.Range(0, count).Select(i =>
    {
        double x = Math.Cos(Math.PI * (i + 0.75) / (count + 0.5)), slope = 1;
        for (var step = 0; step < 8; step++)
        {
            var p = Functions(count + 1, 0, x);
            slope = count * (x * p[count] - p[count - 1]) / (x * x - 1);
            x -= p[count] / slope;
        }

        return ((1 + x) / 2, 1 / ((1 - x * x) * slope * slope));
    })];
}
