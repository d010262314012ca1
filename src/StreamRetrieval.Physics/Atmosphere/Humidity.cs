namespace StreamRetrieval.Physics.Atmosphere;

/// <summary>The usual measures of water vapour, each turned into grams per kilogram of dry air.</summary>
internal static class Humidity
{
    /// <summary>The molar mass of water over that of dry air.</summary>
    public const float MassRatio = 0.621974f;

    /// <param name="ppmv">The mole fraction in moist air.</param>
    public static float FromPpmv(float ppmv) => FromMoleFraction(ppmv * 1e-6f);

    /// <param name="percent">Over liquid water, as radiosondes report it at every temperature.</param>
    public static float FromRelative(float percent, float temperatureK, float pressureHpa)
        => FromMoleFraction(percent / 100 * SaturationHpa(temperatureK) / pressureHpa);

    /// <param name="percent">As GFS and ERA5 give it: over water above freezing, over ice below about -20 °C, and over a blend between.</param>
    public static float FromModelRelative(float percent, float kelvin, float pressureHpa) =>
        FromMoleFraction(percent / 100 * float.Lerp(6.112f * MathF.Exp(22.46f * (kelvin - 273.15f) / (kelvin - 0.53f)), SaturationHpa(kelvin), Math.Clamp((kelvin - 253.15f) / 20, 0, 1)) / pressureHpa);

    public static float FromDewpoint(float dewpointK, float pressureHpa) => FromMoleFraction(SaturationHpa(dewpointK) / pressureHpa);

    /// <summary>The Magnus formula over liquid water.</summary>
    public static float SaturationHpa(float kelvin) => 6.112f * MathF.Exp(17.67f * (kelvin - 273.15f) / (kelvin - 29.65f));

    private static float FromMoleFraction(float fraction) => 1000 * MassRatio * fraction / (1 - fraction);
}
