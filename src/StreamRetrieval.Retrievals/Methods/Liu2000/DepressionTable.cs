using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Microwave;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Retrievals.Methods.Liu2000;

/// <summary>The paper's Fig. 5: how far solid spheres lower two frequencies under the clear sky, against water path and size.</summary>
internal sealed class DepressionTable
{
    private const int Paths = 32;

    public static readonly double[] SizeUm = [.. Enumerable.Range(0, 20).Select(size => 80 * Math.Pow(1300 / 80.0, size / 19.0))];

    private static readonly double[] PathGm2 = [.. Enumerable.Range(0, Paths).Select(node => 30 * (Math.Pow(1.22, node) - 1))];
    private static readonly Shelf<double, IceOptics[]> Optics = new(100, ghz => Array.ConvertAll(SizeUm, um => CepexIce.Optics(um, ghz)));

    /// <summary>By size, then by water path.</summary>
    private readonly double[][] low, high;

    /// <param name="pair">The two channels, by their place among the sensor's.</param>
    public DepressionTable(SounderAir air, SounderSky sky, int angle, (int Low, int High) pair)
    {
        (low, high) = (Table(pair.Low), Table(pair.High));

        double[][] Table(int c) => Depression(air, c, sky, angle) is var of ? [.. Enumerable.Range(0, SizeUm.Length).Select(size => Array.ConvertAll(PathGm2, path => of(size, path)))] : [];
    }

    /// <summary>A channel's depression over the sea, for a size of <see cref="SizeUm"/> and a water path.</summary>
    public static Func<int, double, double> Depression(SounderAir air, int channel, SounderSky sky, int angle)
    {
        var (settings, optics) = (air.Settings(air.Channels[channel], sky, isSea: true, IceLayerTable.At(angle)), Array.ConvertAll(air.Channels[channel].Sidebands, ghz => Optics[ghz]));
        var clearK = air.ClearK(channel, isSea: true, angle * IceLayerTable.LogSecantStep, float.NaN);
        return (size, pathGm2) => clearK - (settings[0].Brightness(optics[0][size], (float)pathGm2) + settings[^1].Brightness(optics[^1][size], (float)pathGm2)) / 2;
    }

    /// <summary>The 2D retrieval. Along the line of the higher frequency's depression, larger crystals lower the other more. Beyond the table, its edge is given.</summary>
    public (double PathGm2, double SizeUm) Invert(double lowK, double highK)
    {
        (double Path, double Miss) last = default;
        for (var size = SizeUm.Length - 1; size >= 0; size--)
        {
            var path = Find(high[size], highK);
            var miss = Interpolation.At(low[size], path) - lowK;
            if (miss <= 0 || size == 0)
            {
                var (share, pathGm2) = (size == SizeUm.Length - 1 || miss > 0 ? 0 : miss / (miss - last.Miss), Interpolation.At(PathGm2, path));
                return (double.Lerp(pathGm2, last.Path, share), Interpolation.At(SizeUm, size + share));
            }

            last = (Interpolation.At(PathGm2, path), miss);
        }

        return (double.NaN, double.NaN);
    }

    /// <summary>The 1D retrieval: the water path at which crystals of a given size give the sum of both depressions.</summary>
    public double PathOf(double sizeUm, double sumK)
    {
        var at = Find(SizeUm, sizeUm);
        var below = Math.Min((int)at, SizeUm.Length - 2);
        return double.Lerp(Path(below), Path(below + 1), at - below);

        double Path(int size) => Interpolation.At(PathGm2, Find([.. low[size].Zip(high[size], (a, b) => a + b)], sumK));
    }

    // Where a rising curve has a value, held at its ends.
    private static double Find(double[] curve, double value)
    {
        var above = Array.BinarySearch(curve, value) is var found && found < 0 ? ~found : found;
        return above == 0 ? 0 : above == curve.Length ? above - 1 : above - 1 + (value - curve[above - 1]) / (curve[above] - curve[above - 1]);
    }
}
