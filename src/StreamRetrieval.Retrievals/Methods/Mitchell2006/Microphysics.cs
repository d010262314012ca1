using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Retrievals.TwoChannel;

namespace StreamRetrieval.Retrievals.Methods.Mitchell2006;

/// <summary>The bands of a <see cref="Sightline"/> that stand for the paper's.</summary>
/// <param name="Weak">3.74 µm; -1 in sunlight.</param>
/// <param name="Moderate">8.55 µm.</param>
/// <param name="Strong">11.4 µm.</param>
/// <param name="Partner">The second band of the closure.</param>
/// <param name="Windows">All that give an ice water path.</param>
internal sealed record PaperBands(int Weak, int Moderate, int Strong, int Partner, int[] Windows);

/// <summary>What follows from a cloud's emissivities in Sections 3 to 6 of the paper, from a satellite and from the ground alike.</summary>
/// <param name="answer">Gets the results.</param>
internal sealed class Microphysics(Sightline sight, CloudAnswer answer)
{
    /// <summary>Above this ratio of the 3.74 and 11.4 µm optical depths, the paper calls a cloud ice.</summary>
    public const float IceRatio = 0.25f;

    public static readonly Quantity RatioPhase = new("ratio_phase", "", "The paper's phase: ice if `ratio_37_11` is above 0.25. Scattering makes it call most water clouds ice.");
    public static readonly Quantity Ratio = new("ratio_37_11", "1", "The absorption optical depth near 3.74 µm over that near 11.4 µm. Null in sunlight.");

    /// <summary>For each of the three ratios, the size and its flag.</summary>
    public static readonly (Quantity Diameter, Quantity NotUnique)[] Sizes = [.. new[] { ("37_11", "3.74 and 11.4"), ("85_11", "8.55 and 11.4"), ("37_85", "3.74 and 8.55") }.Select(ratio => (
        new Quantity($"diameter_{ratio.Item1}_um", "µm", $"The effective diameter of ice, from the ratio of the optical depths near {ratio.Item2} µm."),
        new Quantity($"diameter_{ratio.Item1}_not_unique", "1", "1 if other sizes have that ratio too; the nearest to the temperature's size is given. Else 0.")))];

    public static readonly Quantity[] Columns =
    [
        Quantities.OpticalDepth, Quantities.Diameter, Quantities.IceWaterPath, Quantities.IceWaterPath.Sd with { Meaning = "The spread of the ice water path among the unsaturated bands." },
        Quantities.LiquidWaterPath, Ratio, .. Sizes.SelectMany(size => new[] { size.Diameter, size.NotUnique }),
    ];

    private readonly float[] depth = answer[Quantities.OpticalDepth], diameter = answer[Quantities.Diameter], liquid = answer[Quantities.LiquidWaterPath];
    private readonly float[] ice = answer[Quantities.IceWaterPath], iceSpread = answer[Quantities.IceWaterPath.Sd], ratios = answer[Ratio];
    private readonly (float[] Diameter, float[] NotUnique)[] sizes = Array.ConvertAll(Sizes, size => (answer[size.Diameter], answer[size.NotUnique]));

    /// <summary>Section 6. Unknown where there is no ratio.</summary>
    public Phase PhaseByRatio(int row, PaperBands bands, double level)
    {
        ratios[row] = sight.Depth(bands.Weak, level) / sight.Depth(bands.Strong, level);
        return answer.Phases[1].Values[row] = ratios[row] > IceRatio ? Phase.Ice : ratios[row] > 0 ? Phases.OfWater(sight.Kelvin(level)) : Phase.Unknown;
    }

    /// <summary>The partner band's miss if ice lies at a level (Eqs. 2 and 6).</summary>
    public double IceMiss(PaperBands bands, SizeScheme scheme, double level)
    {
        var (crystals, node) = (CrystalCurves.Of(scheme), CrystalCurves.Node(sight.Kelvin(level)));
        var ratio = crystals.Absorption(sight.WavelengthUm(bands.Partner)).At(node) / crystals.Absorption(sight.WavelengthUm(bands.Strong)).At(node);
        return sight.Miss(bands.Partner, level, 1 - Math.Pow(1 - sight.Emissivity(bands.Strong, level), ratio));
    }

    /// <summary>The level between two at which the drops that the size ratio asks for also give the partner band. NaN if there is none.</summary>
    public double WaterLevel(PaperBands bands, double from, double to) => bands.Partner < 0 || (bands.Weak < 0 && bands.Partner == bands.Moderate) ? double.NaN : Roots.First(
        level => Drops(bands, level) is ( > 0, _) and var (um, path)
            ? sight.Miss(bands.Partner, level, Seen(bands.Partner, level).Of(DropIteration.Cloud(sight.WavelengthUm(bands.Partner), um, path, sight.Secant)))
            : double.NaN,
        from, to, steps: 16);

    /// <summary>Eqs. 5 and 11 with the temperature's size, and the sizes of Section 4. With every band saturated, the path is a lower bound.</summary>
    public void ReportIce(int row, PaperBands bands, SizeScheme scheme, double level)
    {
        var (crystals, node) = (CrystalCurves.Of(scheme), CrystalCurves.Node(sight.Kelvin(level)));
        var (um, count, sum, squares) = (crystals.DiameterUm.At(node), 0, 0.0, 0.0);
        foreach (var band in bands.Windows)
        {
            if (Path(band, sight.Depth(band, level)) is > 0 and var path)
            {
                (count, sum, squares) = (count + 1, sum + path, squares + path * path);
            }
        }

        ice[row] = (float)(count > 0 ? sum / count : Path(bands.Strong, -Math.Log(1 - Math.Clamp(sight.Emissivity(bands.Strong, level), 0, Sightline.Saturated))));
        iceSpread[row] = count > 1 ? (float)Math.Sqrt(Math.Max(squares - sum * sum / count, 0) / (count - 1)) : float.NaN;
        (diameter[row], depth[row]) = (um, 3 * ice[row] / (Density.IceGCm3 * um));
        Size(0, bands.Weak, bands.Strong);
        Size(1, bands.Moderate, bands.Strong);
        Size(2, bands.Weak, bands.Moderate);

        double Path(int band, double slantDepth) => 2 * Density.IceGCm3 * um * slantDepth / (3 * crystals.Absorption(sight.WavelengthUm(band)).At(node) * sight.Secant);

        void Size(int which, int weak, int strong)
        {
            if (weak != strong && sight.Depth(weak, level) / sight.Depth(strong, level) is > 0 and var ratio
                && RatioCurve.Of(scheme, sight.WavelengthUm(weak), sight.WavelengthUm(strong)).Invert(ratio, um) is ( > 0, _) and var (found, isUnique))
            {
                (sizes[which].Diameter[row], sizes[which].NotUnique[row]) = ((float)found, isUnique ? 0 : 1);
            }
        }
    }

    /// <summary>Section 5. Where no drops give the two emissivities, the values are null.</summary>
    public void ReportWater(int row, PaperBands bands, double level)
    {
        var (um, path) = double.IsNaN(level) ? (level, level) : Drops(bands, level);
        (diameter[row], liquid[row], depth[row], ice[row]) = ((float)um, (float)path, (float)(3 * path / um), float.NaN);
    }

    private (double DiameterUm, double PathGm2) Drops(PaperBands bands, double level)
    {
        var band = bands.Weak >= 0 ? bands.Weak : bands.Moderate;
        return band >= 0 && band != bands.Strong && sight.Depth(bands.Strong, level) > 0 ? DropIteration.Solve(Seen(band, level), Seen(bands.Strong, level), sight.Secant) : (double.NaN, double.NaN);
    }

    private SeenBand Seen(int band, double level) => new(sight.WavelengthUm(band), sight.Emissivity(band, level), sight.MirrorWeight(band, level));
}
