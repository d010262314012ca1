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
        var firstPass = PlainAbsorption(diameterUm, wavelengthUm, index);
        var reflectedInside = 0.25 * (1 + Math.Exp(-1167 * index.Imaginary)) * (1 - firstPass);
        var tunneled = tunneling * Tunneled(x, index);
        var grazing = edge ? (1 - Math.Exp(-0.06 * x)) * Math.Pow(x, -2.0 / 3) : 0;
        return new((1 + tunneled / 2) * Diffracted(x, index) + grazing, (1 + reflectedInside + tunneled) * firstPass, 0);
    }

    /// <summary>Qabs in the plain theory: Beer's law along the mean chord, with no reflection and no tunneling.</summary>
    public static double PlainAbsorption(double diameterUm, double wavelengthUm, Complex index) => 1 - Math.Exp(-ChordDepth(Math.PI * diameterUm / wavelengthUm, index));

    /// <summary><see cref="Particle"/> for a rough, faceted crystal, whose surface Mitchell's sphere-like terms do not describe.</summary>
    /// <remarks>
    /// Its facets turn some light away, and scramble the rest. The paths inside are then exponential, and their mean is n² times the
    /// mean chord, as it is in any body that scrambles directions. Tunneling is Mitchell's.
    /// </remarks>
    /// <param name="admitted">1 - <see cref="Fresnel.Diffuse"/>, which is the same for every size.</param>
    public static Efficiencies ScramblingCrystal(double diameterUm, double wavelengthUm, Complex index, double tunneling, double admitted)
    {
        var x = Math.PI * diameterUm / wavelengthUm;
        var depth = ChordDepth(x, index) * index.Real * index.Real / admitted;
        var tunneled = tunneling * Tunneled(x, index);
        return new((1 + tunneled / 2) * Diffracted(x, index), (1 + tunneled) * admitted * depth / (1 + depth), 0);
    }

    /// <summary>The other limit of such a crystal: light crosses it once unscrambled, and only what is trapped after that wanders.</summary>
    /// <remarks>
    /// The mean path is the same as in <see cref="ScramblingCrystal"/>. A tunneling wave is Mitchell's, but roughness throws it off
    /// again unless the ice absorbs it within a wavelength.
    /// </remarks>
    public static Efficiencies TrappingCrystal(double diameterUm, double wavelengthUm, Complex index, double admitted)
    {
        var x = Math.PI * diameterUm / wavelengthUm;
        var firstPass = PlainAbsorption(diameterUm, wavelengthUm, index);
        var trapped = ChordDepth(x, index) * (index.Real * index.Real / admitted - 1);
        var tunneled = Tunneled(x, index) * (1 - Math.Exp(-4 * Math.PI * index.Imaginary));
        var rays = admitted * (firstPass + (1 - firstPass) * trapped / (1 + trapped));
        return new((1 + tunneled / 2) * Diffracted(x, index), rays + tunneled * firstPass, 0);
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
