using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Retrievals.Methods.Liu2000;

/// <summary>The paper's Monte Carlo study (Section 4): the rms errors of the retrieval, in percent, by size and then by water path.</summary>
internal sealed record ErrorStudy(CloudClass Class, double[,] PathError, double[,] SizeError)
{
    /// <summary>The paper's 16 intervals of each variable. 32 such hypercubes come nearest to its 500 draws.</summary>
    private const int Intervals = 16, Hypercubes = 32, Variables = 7;

    /// <summary>The paper does not state the sky that it disturbs. This liquid and this wind are the least that its ranges allow.</summary>
    private const float LiquidGm2 = 100, WindMs = 4;

    private const float LayerKm = 0.7f;

    public static readonly double[] PathGm2 = [.. Enumerable.Range(1, 25).Select(step => 40.0 * step)];

    /// <summary>Those of the table, up to the paper's 1000 µm.</summary>
    public static readonly double[] SizeUm = [.. DepressionTable.SizeUm.TakeWhile(um => um <= 1000)];

    /// <summary>MIR at nadir, over the standard tropical atmosphere.</summary>
    public static ErrorStudy Run(CloudClass kind, int seed)
    {
        var air = new SounderAir(new(SensorCatalog.Get("mir"), null, AirErrors.Local, 0, 1));
        var (pair, usual) = (Liu2000Method.Pair(air.Channels), new SounderSky(kind, kind.HasLiquid() ? LiquidGm2 : 0) { WindMs = WindMs });
        var (table, study) = (new DepressionTable(air, usual, 0, pair), new ErrorStudy(kind, new double[SizeUm.Length, PathGm2.Length], new double[SizeUm.Length, PathGm2.Length]));
        foreach (var draw in Draws(new Random(seed)))
        {
            // The ranges of Table 3.
            var moisture = MathF.Log(1 + 10 * draw[0] / air.VapourKgM2);
            var sky = usual with
            {
                LowMoisture = moisture,
                HighMoisture = moisture,
                LiquidGm2 = usual.LiquidGm2 * (1 + draw[1]),
                WarmingK = draw[2],
                Lift = (int)MathF.Round(2 * draw[3] / LayerKm),
                WindMs = WindMs + 4 * draw[4],
            };
            var (low, high) = (DepressionTable.Depression(air, pair.Low, sky, 0), DepressionTable.Depression(air, pair.High, sky, 0));
            study.Add((size, path) => (low(size, path) + draw[5], high(size, path) + draw[6]) is ( > 0, > 0) and var (lowK, highK) ? table.Invert(lowK, highK) : (0, 0));
        }

        study.TakeRoots();
        return study;
    }

    /// <summary>The median error of the clouds above 200 g/m² and 200 µm, or of those under both.</summary>
    public static double Median(double[,] errors, bool thick)
    {
        List<double> cells = [.. (from size in SizeUm.Index() from path in PathGm2.Index() where size.Item > 200 == thick && path.Item > 200 == thick select errors[size.Index, path.Index]).Order()];
        return cells[cells.Count / 2];
    }

    // Each variable runs from -1 to 1, with one value from each of its intervals in every hypercube.
    private static IEnumerable<float[]> Draws(Random random) => Enumerable.Range(0, Hypercubes).SelectMany(_ =>
    {
        float[][] values = [.. Enumerable.Range(0, Variables).Select(_ => Enumerable.Range(0, Intervals).Select(interval => 2 * (interval + random.NextSingle()) / Intervals - 1).ToArray())];
        Array.ForEach(values, random.Shuffle);
        return Enumerable.Range(0, Intervals).Select(draw => Array.ConvertAll(values, variable => variable[draw]));
    });

    private void Add(Func<int, double, (double PathGm2, double SizeUm)> retrieve)
    {
        for (var cell = 0; cell < PathError.Length; cell++)
        {
            var (size, path) = Math.DivRem(cell, PathGm2.Length);
            var found = retrieve(size, PathGm2[path]);
            PathError[size, path] += Math.Pow(found.PathGm2 / PathGm2[path] - 1, 2);
            SizeError[size, path] += Math.Pow(found.SizeUm / SizeUm[size] - 1, 2);
        }
    }

    private void TakeRoots()
    {
        for (var cell = 0; cell < PathError.Length; cell++)
        {
            var (size, path) = Math.DivRem(cell, PathGm2.Length);
            (PathError[size, path], SizeError[size, path]) = (100 * Math.Sqrt(PathError[size, path] / (Intervals * Hypercubes)), 100 * Math.Sqrt(SizeError[size, path] / (Intervals * Hypercubes)));
        }
    }
}
