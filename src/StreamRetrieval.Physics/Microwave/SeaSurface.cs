using System.Numerics;

namespace StreamRetrieval.Physics.Microwave;

/// <summary>The sea's microwave emissivity: Fresnel's law, and a fit to what wind adds in FASTEM-5.</summary>
internal static class SeaSurface
{
    private static readonly float[][] WindTerms = [.. MicrowaveGas.Tables["wind"].Chunk(5)];

    /// <param name="windMs">At 10 m. The fit holds up to 20 m/s and 60°, and is held at those.</param>
    public static (double Vertical, double Horizontal) Emissivity(double ghz, double kelvin, double zenithDegrees, double windMs, double salinity = 35)
    {
        var (permittivity, (sin, cos)) = (Permittivity.Sea(ghz, Math.Clamp(kelvin, 271, 307), salinity), double.SinCosPi(zenithDegrees / 180));
        var root = Complex.Sqrt(permittivity - sin * sin);
        var (vertical, horizontal) = (1 - Math.Pow(((permittivity * cos - root) / (permittivity * cos + root)).Magnitude, 2), 1 - Math.Pow(((cos - root) / (cos + root)).Magnitude, 2));
        var (wind, slant, frequency) = (Math.Clamp(windMs, 0, 20) / 10, Math.Pow(Math.Min(zenithDegrees, 60) / 55, 2), Math.Log(Math.Min(ghz, 200) / 37));
        foreach (var term in WindTerms)
        {
            var size = Power(wind, term[0]) * Power(slant, term[1]) * Power(frequency, term[2]);
            (vertical, horizontal) = (vertical + term[3] * size, horizontal + term[4] * size);
        }

        return (vertical, horizontal);

        static double Power(double value, float exponent) => exponent switch { 0 => 1, 1 => value, _ => value * value };
    }
}
