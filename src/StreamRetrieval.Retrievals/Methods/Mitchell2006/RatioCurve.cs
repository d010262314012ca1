using System.Collections.Concurrent;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Optics;

namespace StreamRetrieval.Retrievals.Methods.Mitchell2006;

/// <summary>The ratio of two bands' absorption optical depths against the size of ice, with no scattering (Figs. 5 and 7).</summary>
internal sealed class RatioCurve
{
    private const int Sizes = 48;
    private const double ShortestUm = 15, LongestUm = 700;

    private static readonly ConcurrentDictionary<(SizeScheme, float, float), RatioCurve> Kept = new();

    private RatioCurve(SizeScheme scheme, float weakUm, float strongUm)
    {
        IceCrystals[] family = [.. Enumerable.Range(0, Sizes).Select(size => scheme.OfLength(LengthUm(size)))];
        DiameterUm = Array.ConvertAll(family, crystals => crystals.EffectiveDiameterUm);
        Ratio = Array.ConvertAll(family, crystals => crystals.Optics(weakUm).Absorption / crystals.Optics(strongUm).Absorption);
    }

    public double[] DiameterUm { get; }

    public double[] Ratio { get; }

    /// <summary>The large mode's mean length at a point of the curve.</summary>
    public static double LengthUm(int size) => ShortestUm * Math.Pow(LongestUm / ShortestUm, size / (Sizes - 1.0));

    public static RatioCurve Of(SizeScheme scheme, float weakUm, float strongUm) => Kept.GetOrAdd((scheme, weakUm, strongUm), static key => new(key.Item1, key.Item2, key.Item3));

    /// <summary>The effective diameter that has a ratio, or NaN. Of several, it is the nearest to the one expected.</summary>
    public (double DiameterUm, bool IsUnique) Invert(double ratio, double expectedUm)
    {
        var (nearest, found) = (double.NaN, 0);
        foreach (var size in Roots.Crossings(Ratio, ratio))
        {
            var um = Interpolation.At(DiameterUm, size);
            nearest = found++ == 0 || Math.Abs(um - expectedUm) < Math.Abs(nearest - expectedUm) ? um : nearest;
        }

        return (nearest, found == 1);
    }
}
