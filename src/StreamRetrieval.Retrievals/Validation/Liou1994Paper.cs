using StreamRetrieval.Retrievals.Methods.Liou1994;

namespace StreamRetrieval.Retrievals.Validation;

/// <summary>The FIRE I case of Liou et al. (1994): its means, and the ends of its ranges, paired as the method's equations pair them.</summary>
internal static class Liou1994Paper
{
    private const string Source = "liou1994";

    public static IEnumerable<Figure> Figures()
    {
        const double Shortwave = 0.36, Window = 0.42, Depth = 1.08, MeanUm = 104;
        foreach (var (kelvin, widthUm, ratio) in new[] { (233, 68, 1.44), (244, MeanUm, 1.25), (255, 156, 1.07) })
        {
            yield return new(Source, $"FIRE I: crystal width at {kelvin} K, µm", widthUm, OuCirrus.MeanWidthUm(kelvin), 0.03 * widthUm);
            yield return new(Source, $"FIRE I: k4/k3 at a width of {widthUm} µm", ratio, OuCirrus.DepthRatio(widthUm), 0.06);
        }

        yield return new(Source, "FIRE I: optical depth at an emissivity of 0.42", Depth, -Math.Log(1 - Window) / OuCirrus.WindowShare, 0.03);
        yield return new(Source, "FIRE I: 3.7 µm emissivity of that cloud", Shortwave, 1 - Math.Pow(1 - Window, 1 / OuCirrus.DepthRatio(MeanUm)), 0.015);
    }

    public static IEnumerable<Chart> Charts() =>
    [
        new($"{Source}-ratio", "Effective optical depth at 10.9 over 3.7 µm", "crystal width, µm", "k4/k3", [Curve.Of("Ou et al. (1993)", 20, 250, OuCirrus.DepthRatio)]),
        new($"{Source}-width", "Crystal width in a cloud 1.6 km thick", "temperature, K", "width, µm", new[] { 0.4, 1.1, 2.8 }
            .Select(depth => Curve.Of($"optical depth {depth}", 213, 255, kelvin => OuCirrus.WidthUm(kelvin, depth, OuCirrus.UsualThicknessM)))),
    ];
}
