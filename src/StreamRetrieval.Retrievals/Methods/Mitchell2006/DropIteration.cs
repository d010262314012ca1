using System.Collections.Concurrent;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;

namespace StreamRetrieval.Retrievals.Methods.Mitchell2006;

/// <summary>A band's emissivity as Eq. 1 infers it.</summary>
/// <param name="MirrorWeight">What a unit of reflectivity adds to it. The paper has none, and with none no real cloud's 3.74 µm band can be matched.</param>
internal readonly record struct SeenBand(float Um, double Emissivity, double MirrorWeight = 0)
{
    public double Of(LayerResponse layer) => layer.Emissivity + MirrorWeight * layer.Reflectivity;
}

/// <summary>Drop size and liquid water path from the emissivities of two bands, by Mie theory and two streams (Section 5.4).</summary>
internal static class DropIteration
{
    /// <summary>The ν of the paper's drops.</summary>
    public const double Shape = 10;

    /// <summary>The refractive index is that of Hale and Querry.</summary>
    public const double IndexKelvin = 298;

    private const int Sizes = 24;
    private const double SmallestUm = 5, LargestUm = 45;

    private static readonly ConcurrentDictionary<float, Efficiencies[]> Kept = new();

    /// <summary>The size at which both emissivities come back, and the water path that goes with it. NaN if no size does.</summary>
    /// <remarks>The paper adjusts size inside a loop on the water path. The loops are swapped here, as the inner one then always has an answer.</remarks>
    public static (double DiameterUm, double PathGm2) Solve(SeenBand weak, SeenBand strong, double secant)
    {
        var (weakTable, strongTable) = (Table(weak.Um), Table(strong.Um));
        var logUm = Roots.First(logUm => weak.Of(TwoStream.Layer(At(weakTable, logUm), Area(logUm), secant)) - weak.Emissivity, Math.Log(SmallestUm), Math.Log(LargestUm), steps: 4);
        return double.IsNaN(logUm) ? (logUm, logUm) : (Math.Exp(logUm), Area(logUm) * Math.Exp(logUm) / 1.5);

        // Absorption alone gives the start, and each round makes up what scattering changes.
        double Area(double logUm)
        {
            var (optics, wanted) = (At(strongTable, logUm), -Math.Log(1 - strong.Emissivity));
            var area = wanted / (optics.Absorption * secant);
            for (var round = 0; round < 3; round++)
            {
                area *= wanted / -Math.Log(Math.Max(1 - strong.Of(TwoStream.Layer(optics, area, secant)), 1e-3));
            }

            return area;
        }
    }

    /// <summary>1 - T - R (Eq. 7), among the other answers of such a cloud.</summary>
    public static LayerResponse Cloud(float wavelengthUm, double diameterUm, double pathGm2, double secant) =>
        TwoStream.Layer(At(Table(wavelengthUm), Math.Log(diameterUm)), 1.5 * pathGm2 / diameterUm, secant);

    private static Efficiencies[] Table(float wavelengthUm) => Kept.GetOrAdd(wavelengthUm, static um => [.. Enumerable.Range(0, Sizes)
        .Select(size => Mie.Gamma(SmallestUm * Math.Pow(LargestUm / SmallestUm, size / (Sizes - 1.0)), Shape, um, RefractiveIndex.Water(um, IndexKelvin)))]);

    private static Efficiencies At(Efficiencies[] table, double logUm)
    {
        var size = (Sizes - 1) * (logUm - Math.Log(SmallestUm)) / Math.Log(LargestUm / SmallestUm);
        var below = Math.Clamp((int)size, 0, Sizes - 2);
        var (a, b, share) = (table[below], table[below + 1], size - below);
        return new(double.Lerp(a.Extinction, b.Extinction, share), double.Lerp(a.Absorption, b.Absorption, share), double.Lerp(a.Asymmetry, b.Asymmetry, share));
    }
}
