using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Microwindows;

namespace StreamRetrieval.Retrievals.Ground;

/// <summary>A spectrum's mean in one microwindow, and the noise of that mean.</summary>
internal readonly record struct WindowMean(Microwindow Window, float Radiance, float Noise);

/// <summary>A spectrum, reduced to what the retrieval reads.</summary>
/// <param name="IsAeri">Whether it lies on an AERI's grid, and so has that instrument's line shape.</param>
/// <param name="AirK">The temperature of the air around the instrument, where the spectrum shows it; else NaN.</param>
internal sealed record WindowMeans(WindowMean[] Means, bool IsAeri, float AirK)
{
    // The noise of one point of a standard AERI, in mW/(m² sr cm⁻¹). That of the second channel is a round figure.
    private static readonly float[] NoiseCm1 = [495, 525, 550, 575, 600, 700, 800, 900, 1000, 1100, 1200, 1300, 2000];
    private static readonly float[] NoisePerPoint = [3.03f, 3.03f, 1.63f, 0.84f, 0.54f, 0.22f, 0.33f, 0.33f, 0.28f, 0.27f, 0.22f, 0.22f, 0.015f];

    /// <summary>CO2 makes this band opaque within metres.</summary>
    private const float AirLowCm1 = 675, AirHighCm1 = 680;

    public static WindowMeans Of(Spectrum spectrum)
    {
        // Clouds scatter sunlight into the second channel, so it counts only where it is known to be night.
        var isNight = spectrum.WavenumberCm1[^1] > 2000 && Sun.At(spectrum.Time).ZenithDegrees(spectrum.Site.Latitude, spectrum.Site.Longitude) > 96;
        var eleven = spectrum.WavenumberCm1.AsSpan(Between(spectrum, Microwindow.Eleven.LowCm1, Microwindow.Eleven.HighCm1));
        var isAeri = eleven.Length > 1 && Math.Abs((eleven[^1] - eleven[0]) / (eleven.Length - 1) / Microwindow.AeriStepCm1 - 1) < 0.01f;
        var means = new List<WindowMean>(Microwindow.All.Length);
        foreach (var window in Microwindow.All)
        {
            if ((isNight || !window.IsShortwave) && Mean(spectrum, window, isAeri) is { } mean)
            {
                means.Add(mean);
            }
        }

        return new([.. means], isAeri, AirTemperature(spectrum));
    }

    private static WindowMean? Mean(Spectrum spectrum, Microwindow window, bool isAeri)
    {
        var (sum, roughness, count, last) = (0f, 0f, 0, float.NaN);
        foreach (var radiance in spectrum.Radiance.AsSpan(Between(spectrum, window.LowCm1, window.HighCm1)))
        {
            if (radiance is > -100 and < 400)
            {
                (sum, roughness, count, last) = (sum + radiance, roughness + (count > 0 ? (radiance - last) * (radiance - last) : 0), count + 1, radiance);
            }
        }

        // Another instrument may be noisier than an AERI, and then its own points show it.
        var noise = Interpolation.Linear(NoiseCm1, NoisePerPoint, window.CentreCm1) / MathF.Sqrt(isAeri ? count : (window.HighCm1 - window.LowCm1) / Microwindow.AeriStepCm1);
        noise = isAeri || count < 8 ? noise : Math.Max(noise, MathF.Sqrt(roughness / (2 * (count - 1)) / count));

        // No sky is darker than nothing, or brighter than a black body at 330 K.
        return count > 0 && sum / count > -5 - 5 * noise && sum / count < window.Planck.Radiance(330) + 5 * noise ? new(window, sum / count, noise) : null;
    }

    // The median, because some instruments have wild points here. If half of them are wild, it says nothing.
    private static float AirTemperature(Spectrum spectrum)
    {
        var band = spectrum.Radiance[Between(spectrum, AirLowCm1, AirHighCm1)];
        Array.Sort(band);
        return band.Length >= 3 && band[3 * band.Length / 4] - band[band.Length / 4] < 6 * MathF.Sqrt(band.Length)
            && Planck.At((AirLowCm1 + AirHighCm1) / 2).Temperature(band[band.Length / 2]) is > 180 and < 330 and var kelvin ? kelvin : float.NaN;
    }

    private static Range Between(Spectrum spectrum, float lowCm1, float highCm1)
    {
        var (low, high) = (Array.BinarySearch(spectrum.WavenumberCm1, lowCm1), Array.BinarySearch(spectrum.WavenumberCm1, highCm1));
        return (low < 0 ? ~low : low)..(high < 0 ? ~high : high + 1);
    }
}
