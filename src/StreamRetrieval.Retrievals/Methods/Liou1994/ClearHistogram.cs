namespace StreamRetrieval.Retrievals.Methods.Liou1994;

/// <summary>How often each pair of 3.7 and 10.9 µm temperatures occurs in a scene. The clear sky is its warmest peak.</summary>
/// <remarks>The paper's scene is one degree across. Ours are wider, so the axes are departures from the modelled clear sky.</remarks>
internal sealed class ClearHistogram
{
    private const int Bins = 41, FewestPixels = 10;
    private const float BinK = 0.75f;

    /// <summary>A peak must hold this share of the scene.</summary>
    private const double LeastShare = 0.02;

    private readonly (long Count, double Shortwave, double Window)[,] cells = new (long, double, double)[Bins, Bins];
    private long pixels;

    public void Add(float shortwaveK, float windowK)
    {
        pixels++;
        if ((MathF.Round(shortwaveK / BinK) + Bins / 2, MathF.Round(windowK / BinK) + Bins / 2) is ( >= 0 and < Bins, >= 0 and < Bins) and var (row, column))
        {
            ref var cell = ref cells[(int)row, (int)column];
            cell = (cell.Count + 1, cell.Shortwave + shortwaveK, cell.Window + windowK);
        }
    }

    /// <summary>The mean departures around the warmest peak. Null if there is none within 15 K of the model.</summary>
    public (float ShortwaveK, float WindowK)? Peak()
    {
        (long Count, double Shortwave, double Window) peak = default;
        for (var column = Bins - 2; column > 0; column--)
        {
            var densest = Enumerable.Range(1, Bins - 2).Select(row => Around(row, column)).MaxBy(sum => sum.Count);
            if (peak.Count >= Math.Max(FewestPixels, LeastShare * pixels) && densest.Count <= peak.Count)
            {
                return ((float)(peak.Shortwave / peak.Count), (float)(peak.Window / peak.Count));
            }

            peak = densest;
        }

        return null;
    }

    private (long Count, double Shortwave, double Window) Around(int row, int column)
    {
        (long Count, double Shortwave, double Window) sum = default;
        for (var i = 0; i < 9; i++)
        {
            var cell = cells[row + i / 3 - 1, column + i % 3 - 1];
            sum = (sum.Count + cell.Count, sum.Shortwave + cell.Shortwave, sum.Window + cell.Window);
        }

        return sum;
    }
}
