using System.Collections.Concurrent;
using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Optics;

namespace StreamRetrieval.Retrievals.Methods.Baran1995;

/// <summary>A shape of particle in the paper, with its theory: plain anomalous diffraction for crystals, and Mie's for spheres.</summary>
/// <param name="Small">Its laws of area and mass below 100 µm; null for spheres.</param>
internal sealed record Habit(string Name, CrystalShape? Small, CrystalShape? Large)
{
    public static readonly Habit Column = new("column", CrystalShape.SmallColumn, CrystalShape.LargeColumn);
    public static readonly Habit Plate = new("plate", CrystalShape.SmallPlate, CrystalShape.LargePlate);
    public static readonly Habit Polycrystal = new("polycrystal", CrystalShape.SmallPolycrystal, CrystalShape.LargePolycrystal);
    public static readonly Habit Sphere = new("sphere", null, null);
    public static readonly Habit[] All = [Column, Plate, Polycrystal, Sphere];

    /// <summary>The ν of the paper's size distributions.</summary>
    private const double Nu = 1;

    private const double LawsMeetUm = 100, SmallestUm = 4, LargestUm = 800;
    private const int Sizes = 40;

    private static readonly double[] MedianUm = [.. Enumerable.Range(0, Sizes).Select(size => SmallestUm * Math.Pow(LargestUm / SmallestUm, size / (Sizes - 1.0)))];
    private static readonly ConcurrentDictionary<(string, float, float), double[]> Kept = new();

    public Quantity Diameter { get; } = new($"median_mass_diameter_{Name}_um", "µm", $"The maximum dimension that halves the mass, if the particles are {Name}s.");

    /// <summary>The area-weighted Qabs of the distribution that has a median mass dimension.</summary>
    public double Absorption(double medianUm, double wavelengthUm)
    {
        var index = RefractiveIndex.Ice(wavelengthUm);
        if (Small is null)
        {
            // The median mass diameter of a gamma distribution of spheres is (ν + 3.67) / Λ (Mitchell 1991).
            return Mie.Gamma(medianUm * (Nu + 3) / (Nu + 3.67), Nu, wavelengthUm, index).Absorption;
        }

        // Crystals have two mass laws, so the slope that puts half of the mass below the median is searched for.
        var scaleUm = Roots.Between(scale => Sum(scale, medianUm, (law, um) => law.VolumeUm3(um)) / Sum(scale, 20 * scale, (law, um) => law.VolumeUm3(um)) - 0.5, medianUm / 6, medianUm / 3);
        return Sum(scaleUm, 20 * scaleUm, (law, um) => law.AreaUm2(um) * AnomalousDiffraction.PlainAbsorption(1.5 * law.VolumeUm3(um) / law.AreaUm2(um), wavelengthUm, index))
            / Sum(scaleUm, 20 * scaleUm, (law, um) => law.AreaUm2(um));
    }

    /// <summary>The ratio of two bands' optical depths at each tabulated size.</summary>
    public double[] Ratios(float weakUm, float strongUm) => Kept.GetOrAdd((Name, weakUm, strongUm), _ => Array.ConvertAll(MedianUm, um => Absorption(um, weakUm) / Absorption(um, strongUm)));

    /// <summary>The smallest median mass dimension at which <see cref="Ratios"/> has a value, or NaN.</summary>
    public static double MedianUmOf(double[] ratios, double ratio) => Roots.Crossings(ratios, ratio).FirstOrDefault(-1) is >= 0 and var size ? Interpolation.At(MedianUm, size) : double.NaN;

    // Over the crystals up to a length, in a distribution with Λ = 1 / scale.
    private double Sum(double scaleUm, double longestUm, Func<CrystalShape, double, double> ofCrystal)
    {
        const int Steps = 100;
        return longestUm * Enumerable.Range(0, Steps).Select(step => (step + 0.5) * longestUm / Steps)
            .Average(um => Math.Pow(um, Nu) * Math.Exp(-um / scaleUm) * ofCrystal(um < LawsMeetUm ? Small! : Large!, um));
    }
}
