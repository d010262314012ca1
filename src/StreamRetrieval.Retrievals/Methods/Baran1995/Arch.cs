using StreamRetrieval.Physics;

namespace StreamRetrieval.Retrievals.Methods.Baran1995;

/// <summary>A scene's 3.7 minus 11 µm difference against its 11 µm temperature (Fig. 3). The arch's cold foot is the cloud's temperature.</summary>
internal sealed class Arch
{
    private const int ColdestK = 170, Bins = 110, FewestPixels = 3, FewestPoints = 4;

    /// <summary>The foot is sought up to 15 K under the coldest pixels. One further away would be a fit to noise.</summary>
    private const int Trials = 60;
    private const float TrialK = 0.25f;

    private readonly (long Count, double Kelvin, long Dark, double Difference)[] bins = new (long, double, long, double)[Bins];

    /// <param name="differenceK">NaN in sunlight.</param>
    public void Add(float windowK, float differenceK)
    {
        if ((int)(windowK - ColdestK) is >= 0 and < Bins and var index)
        {
            ref var bin = ref bins[index];
            bin = (bin.Count + 1, bin.Kelvin + windowK, bin.Dark + (float.IsNaN(differenceK) ? 0 : 1), bin.Difference + (float.IsNaN(differenceK) ? 0 : differenceK));
        }
    }

    /// <summary>Where the arch meets zero. With no arch, as by day, the coldest spots stand in, as in the paper's second case. NaN with no cloud.</summary>
    /// <param name="shortwave">Null if there is no such band.</param>
    public (float Kelvin, bool FromArch) Foot(Planck? shortwave, Planck window)
    {
        var coldest = (float)bins.Where(bin => bin.Count >= FewestPixels).Select(bin => bin.Kelvin / bin.Count).FirstOrDefault(double.NaN);
        List<(float Kelvin, float Difference)> points = [.. bins.Where(bin => bin.Dark >= FewestPixels).Select(bin => ((float)(bin.Kelvin / bin.Count), (float)(bin.Difference / bin.Dark)))];
        var flank = points[..(points.Count == 0 ? 0 : points.IndexOf(points.MaxBy(point => point.Difference)) + 1)];
        if (shortwave is not { } planck || flank.Count < FewestPoints)
        {
            return (coldest, false);
        }

        var best = Enumerable.Range(1, Trials).MinBy(trial => Misfit(flank, planck, window, coldest - trial * TrialK) is >= 0 and var misfit ? misfit : double.MaxValue);
        return best < Trials ? (coldest - best * TrialK, true) : (coldest, false);
    }

    // The flank ends almost upright, which the paper's polynomial cannot follow. By Eqs. 1 and 2 it is a straight line in the logarithms
    // of the radiances above the cloud's own, so this is the share of the variance that such a line leaves.
    private static double Misfit(List<(float Kelvin, float Difference)> flank, Planck shortwave, Planck window, float cloudK)
    {
        var logs = flank.ConvertAll(point => (
            X: Math.Log(window.Radiance(point.Kelvin) - window.Radiance(cloudK)), Y: Math.Log(shortwave.Radiance(point.Kelvin + point.Difference) - shortwave.Radiance(cloudK))));
        var (x, y) = (logs.Average(point => point.X), logs.Average(point => point.Y));
        return 1 - Math.Pow(logs.Sum(point => (point.X - x) * (point.Y - y)), 2) / (logs.Sum(point => Math.Pow(point.X - x, 2)) * logs.Sum(point => Math.Pow(point.Y - y, 2)));
    }
}
