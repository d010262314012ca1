namespace StreamRetrieval.Retrievals.Methods.Liou1994;

/// <summary>The parameterisations of cirrus that close the method (Ou et al. 1993). Size is Ou's mean crystal width, in µm.</summary>
internal static class OuCirrus
{
    /// <summary>The paper does not give its rule for the thickness. This is the one that its FIRE I case implies.</summary>
    public const float UsualThicknessM = 1600;

    /// <summary>k4: the effective optical depth at 10.9 µm over the visible one.</summary>
    public const double WindowShare = 0.5;

    // The extinction in m⁻¹ per g/m³ of ice is α + β / width (Fu and Liou 1993).
    private const double Alpha = -6.656e-3, Beta = 3.686;

    /// <summary>The range over which the fits hold.</summary>
    private const double NarrowestUm = 20, WidestUm = 250;

    /// <summary>k4/k3: the effective optical depth at 10.9 µm over that at 3.7 µm.</summary>
    public static double DepthRatio(double widthUm) => 0.722 + 55.08 / widthUm - 174.12 / (widthUm * widthUm);

    /// <summary>The usual width at a temperature (Ou and Liou 1995).</summary>
    public static double MeanWidthUm(double kelvin) => kelvin - 273 is var t ? 326.3 + t * (12.42 + t * (0.197 + t * 0.0012)) : 0;

    /// <summary>The width in a cloud of a visible optical depth: crystals grow as the cube root of the ice that it takes.</summary>
    public static double WidthUm(double kelvin, double depth, double thicknessM)
    {
        kelvin = Math.Clamp(kelvin, 213, 255);
        var usualIceGm3 = Math.Exp(-7.6 + 4 * Math.Exp(-2.443e-4 * Math.Pow(Math.Max(253 - kelvin, 0), 2.455)));
        var (mean, width) = (MeanWidthUm(kelvin), MeanWidthUm(kelvin));
        for (var round = 0; round < 8; round++)
        {
            width = Math.Clamp(mean * Math.Cbrt(depth / (thicknessM * (Alpha + Beta / width) * usualIceGm3)), NarrowestUm, WidestUm);
        }

        return width;
    }

    /// <summary>1.5 × volume / projected area of crystals with the same extinction.</summary>
    public static double EffectiveDiameterUm(double widthUm) => 3.272 / (Alpha + Beta / widthUm);
}
