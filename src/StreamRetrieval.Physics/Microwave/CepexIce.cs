using System.Collections.Concurrent;
using System.Numerics;
using StreamRetrieval.Physics.Optics;

namespace StreamRetrieval.Physics.Microwave;

/// <summary>The optical depths of 1 g/m² of ice, and its asymmetry.</summary>
internal readonly record struct IceOptics(float Scattering, float Absorption, float Asymmetry);

/// <summary>Tropical ice by the mass law and size distribution of Liu and Curry (2000, Eqs. 2 to 4), as Mie spheres of equal mass.</summary>
/// <remarks>Eq. 3 does not have the median that is put into it. Sizes here are its true medians, of the diameter of a solid sphere.</remarks>
internal static class CepexIce
{
    public const double SolidGCm3 = 0.916;

    private const int Steps = 80;
    private const double ShortestUm = 10, LongestUm = 8000;

    /// <summary>Ice absorbs little, so one temperature serves.</summary>
    private const double Kelvin = 240;

    private static readonly double[] LengthUm = [.. Enumerable.Range(0, Steps).Select(step => ShortestUm * Math.Pow(LongestUm / ShortestUm, (step + 0.5) / Steps))];
    private static readonly double[] DiameterUm = Array.ConvertAll(LengthUm, um => 2.71 * Math.Pow(um, 0.737));
    private static readonly ConcurrentDictionary<(double, double), Efficiencies[]> Spheres = new();
    private static readonly ConcurrentDictionary<double, double[]> Shares = new();

    /// <param name="medianUm">From 60 to 1400 µm.</param>
    /// <param name="densityGCm3">Of the spheres. The paper's are solid.</param>
    public static IceOptics Optics(double medianUm, double ghz, double densityGCm3 = SolidGCm3)
    {
        var swelling = Math.Cbrt(SolidGCm3 / densityGCm3);
        var spheres = Spheres.GetOrAdd((ghz, densityGCm3), _ => Complex.Sqrt(Permittivity.Snow(Permittivity.Ice(ghz, Kelvin), densityGCm3 / SolidGCm3)) is var index
            ? Array.ConvertAll(DiameterUm, um => Mie.Sphere(Math.PI * um * swelling * ghz / 299_792.458, index)) : []);
        var shares = Shares.GetOrAdd(medianUm, _ => MassShares(Math.Exp(Roots.Between(log => Math.Log(Median(Math.Exp(log)) / medianUm), Math.Log(10), Math.Log(50_000)))));
        double[] areas = [.. shares.Zip(DiameterUm, (share, um) => 1.5 * share / (densityGCm3 * um * swelling))];
        var mixed = Efficiencies.Mix(areas.Zip(spheres));
        return new((float)(areas.Sum() * mixed.Scattering), (float)(areas.Sum() * mixed.Absorption), (float)mixed.Asymmetry);
    }

    /// <summary>The true mass median diameter of Eq. 3.</summary>
    /// <param name="scaleUm">Its Lmm + 500.</param>
    public static double Median(double scaleUm)
    {
        var below = 0.0;
        return Interpolation.At(DiameterUm, Roots.Crossings(Array.ConvertAll(MassShares(scaleUm), share => (below += share) - share / 2), 0.5).First());
    }

    private static double[] MassShares(double scaleUm)
    {
        var masses = Array.ConvertAll(LengthUm, um => Math.Pow(um, 1 + 2.21) * (um <= 100 ? Math.Pow(100 / um, 3.5) : Math.Exp(-5 * Math.Pow((um - 100) / scaleUm, 0.75))));
        var total = masses.Sum();
        return Array.ConvertAll(masses, mass => mass / total);
    }
}
