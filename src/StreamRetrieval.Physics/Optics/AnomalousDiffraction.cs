using System.Numerics;

namespace StreamRetrieval.Physics.Optics;

/// <summary>The modified anomalous diffraction approximation of Mitchell (2000). It gives no asymmetry parameter.</summary>
internal static class AnomalousDiffraction
{
    /// <param name="diameterUm">Of a drop; for a crystal, 1.5 × volume / projected area.</param>
    /// <param name="tunneling">The tunneling efficiency: 1 for a drop, less for a crystal.</param>
    /// <param name="edge">Whether to add the extinction by grazing rays, which only a smooth sphere has.</param>
    public static Efficiencies Particle(double diameterUm, double wavelengthUm, Complex index, double tunneling, bool edge)
    {
        var x = Math.PI * diameterUm / wavelengthUm;
        var firstPass = 1 - Math.Exp(-ChordDepth(x, index));
        var reflectedInside = 0.25 * (1 + Math.Exp(-1167 * index.Imaginary)) * (1 - firstPass);
        var tunneled = tunneling * Tunneled(x, index);
        var grazing = edge ? (1 - Math.Exp(-0.06 * x)) * Math.Pow(x, -2.0 / 3) : 0;
        return new((1 + tunneled / 2) * Diffracted(x, index) + grazing, (1 + reflectedInside + tunneled) * firstPass, 0);
    }

    /// <summary>The same for a rough, faceted crystal, whose surface Mitchell's sphere-like terms do not describe.</summary>
    /// <remarks>
    /// Its facets turn some light away, and trap more inside than a sphere does. The trapped rays' paths are taken as exponential, with
    /// the length that makes the mean path of all light n² times the mean chord, as it is in any body that scrambles directions.
    /// Tunneling waves count only as far as they are absorbed on their first pass, because the rest are among the trapped rays.
    /// </remarks>
    /// <param name="admitted">1 - <see cref="Fresnel.Diffuse"/>, which is the same for every size.</param>
    public static Efficiencies RoughCrystal(double diameterUm, double wavelengthUm, Complex index, double tunneling, double admitted)
    {
        var x = Math.PI * diameterUm / wavelengthUm;
        var firstPass = 1 - Math.Exp(-ChordDepth(x, index));
        var trapped = ChordDepth(x, index) * (index.Real * index.Real / admitted - 1);
        var tunneled = tunneling * Tunneled(x, index);
        var rays = admitted * (firstPass + (1 - firstPass) * trapped / (1 + trapped));
        return new((1 + tunneled / 2) * Diffracted(x, index), rays + tunneled * firstPass * firstPass, 0);
    }

    // The absorption optical depth of the mean chord, two thirds of the diameter.
    private static double ChordDepth(double x, Complex index) => 8 * index.Imaginary * x / 3;

    private static double Tunneled(double x, Complex index)
    {
        var u = 2 * (0.25 + 0.6 * Math.Pow(1 - Math.Exp(-8 * Math.PI * index.Imaginary / 3), 2)) * x / Math.PI;
        return (0.7393 * index.Real - 0.6069) * Math.Sqrt(u) * Math.Exp((1 - u) / 2);
    }

    // Van de Hulst's extinction, with its series where the closed form cancels.
    private static double Diffracted(double x, Complex index)
    {
        var w = 2 * x * new Complex(index.Imaginary, index.Real - 1);
        return w.Magnitude < 0.01 ? (4 * w / 3 - w * w / 2).Real : 4 * (0.5 + Complex.Exp(-w) / w + (Complex.Exp(-w) - 1) / (w * w)).Real;
    }
}
