namespace StreamRetrieval.Physics.Scattering;

/// <summary>A layer's answer to even light, along one direction. By Kirchhoff's law the rest is its emissivity.</summary>
internal readonly record struct LayerResponse(double Transmissivity, double Reflectivity)
{
    public double Emissivity => 1 - Transmissivity - Reflectivity;
}

/// <summary>Multiple scattering in a uniform layer with a Henyey-Greenstein phase function, by doubling, with delta-M scaling.</summary>
/// <remarks>Doubling passes through τ, 2τ, 4τ and so on, so each method answers for such a ladder of optical depths at once.</remarks>
internal sealed class DoublingSolver
{
    private readonly double[] cosines;
    private readonly double[] weights;
    private readonly double[] moments;
    private readonly double albedo, asymmetry, peak;

    /// <param name="directions">The cosines of the zenith angles to answer for.</param>
    /// <param name="streams">Quadrature directions in each hemisphere.</param>
    public DoublingSolver(double albedo, double asymmetry, IEnumerable<double> directions, int streams = 16)
    {
        var quadrature = Legendre.Quadrature(streams);
        cosines = [.. quadrature.Select(point => point.Node), .. directions];
        weights = [.. quadrature.Select(point => 2 * point.Node * point.Weight)];
        (this.albedo, this.asymmetry, peak) = (albedo, asymmetry, Math.Pow(asymmetry, 2 * streams));
        moments = [.. Enumerable.Range(0, 2 * streams).Select(l => (2 * l + 1) * (Math.Pow(asymmetry, l) - peak) / (1 - peak))];
    }

    // Delta-M counts the forward peak as unscattered.
    private double DepthScale => 1 - albedo * peak;

    private double ScaledAlbedo => albedo * (1 - peak) / DepthScale;

    /// <summary>The response at [rung][direction], where rung r has the optical depth <paramref name="firstDepth"/> × 2^r.</summary>
    public LayerResponse[][] Responses(double firstDepth, int rungs) => [.. Ladder(0, firstDepth, rungs).Select(slab => Enumerable
        .Range(weights.Length, cosines.Length - weights.Length)
        .Select(direction => new LayerResponse(slab.Transmissivity(direction), slab.Reflectivity(direction)))
        .ToArray())];

    /// <summary>The reflectance πI/(μ0 F0) of sunlight over a black ground, for the same ladder. Azimuth 0 is forward scattering.</summary>
    public Func<(int Rung, int View, int Sun, double AzimuthDegrees), double> Reflectances(double firstDepth, int rungs)
    {
        Slab[][] modes = [.. Enumerable.Range(0, moments.Length).Select(m => Ladder(m, firstDepth, rungs).ToArray())];
        return at =>
        {
            var (view, sun, azimuth) = (weights.Length + at.View, weights.Length + at.Sun, double.DegreesToRadians(at.AzimuthDegrees));
            var series = modes.Select((mode, m) => (m == 0 ? 1 : 2) * mode[at.Rung].Reflection[view, sun] * Math.Cos(m * azimuth)).Sum();
            return series + FirstScatteringCorrection(firstDepth * (1 << at.Rung), cosines[view], cosines[sun], azimuth);
        };
    }

    // Light scattered once sees the whole phase function, not its truncated series (the method of Nakajima and Tanaka).
    private double FirstScatteringCorrection(double depth, double view, double sun, double azimuth)
    {
        var cosAngle = Math.Sqrt((1 - view * view) * (1 - sun * sun)) * Math.Cos(azimuth) - view * sun;
        var whole = (1 - asymmetry * asymmetry) / Math.Pow(1 + asymmetry * asymmetry - 2 * asymmetry * cosAngle, 1.5);
        var truncated = moments.Zip(Legendre.Functions(moments.Length, 0, cosAngle), (moment, p) => moment * p).Sum();
        return ScaledAlbedo * (whole / (1 - peak) - truncated) * (1 - Math.Exp(-depth * DepthScale * (1 / view + 1 / sun))) / (4 * (view + sun));
    }

    private IEnumerable<Slab> Ladder(int mode, double firstDepth, int rungs)
    {
        const double ScattersOnceBelow = 1e-7;
        var halvings = Math.Max(0, (int)Math.Ceiling(Math.Log2(firstDepth / ScattersOnceBelow)));
        var slab = Thin(mode, Math.ScaleB(firstDepth * DepthScale, -halvings));
        for (var rung = -halvings; rung < rungs; rung++, slab = slab.Doubled())
        {
            if (rung >= 0)
            {
                yield return slab;
            }
        }
    }

    private Slab Thin(int mode, double depth)
    {
        var functions = Array.ConvertAll(cosines, cosine => Legendre.Functions(moments.Length, mode, cosine));
        return new(weights, Scatter(-1), Scatter(1), Array.ConvertAll(cosines, cosine => 1 - depth / cosine));

        SquareMatrix Scatter(int sign) => new(cosines.Length, (i, j) =>
        {
            var (phase, parity) = (0.0, 1);
            for (var l = mode; l < moments.Length; l++, parity *= sign)
            {
                phase += parity * moments[l] * functions[i][l] * functions[j][l];
            }

            return ScaledAlbedo * depth * phase / (4 * cosines[i] * cosines[j]);
        });
    }
}
