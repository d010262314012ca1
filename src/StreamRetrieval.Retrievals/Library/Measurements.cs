namespace StreamRetrieval;

/// <summary>A sounding or a forecast's column, from the ground up.</summary>
/// <param name="pressureHpa">Falling.</param>
/// <param name="temperatureK">At each level.</param>
/// <param name="h2oGPerKg">The mass mixing ratio of water vapour, or NaN.</param>
public sealed class AirProfile(float[] pressureHpa, float[] temperatureK, float[] h2oGPerKg)
{
    internal Physics.Atmosphere.Profile Checked()
    {
        var unknown = Array.ConvertAll(pressureHpa, _ => float.NaN);
        var profile = new Physics.Atmosphere.Profile([.. pressureHpa], [.. temperatureK], [.. h2oGPerKg], unknown, unknown);
        return profile.Fault() is { } fault ? throw new ArgumentException($"The profile cannot be used: {fault}.") : profile;
    }
}

/// <summary>What an imager or a microwave sounder measured. Each array has a value for each pixel, and NaN means not known.</summary>
public sealed class Pixels
{
    /// <summary>One of <see cref="Clouds.Sensors"/>, or another platform of the same instrument.</summary>
    public required string Sensor { get; init; }

    /// <summary>When they were measured.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>In degrees north.</summary>
    public required float[] Latitude { get; init; }

    /// <summary>In degrees east.</summary>
    public required float[] Longitude { get; init; }

    /// <summary>Of the satellite as the ground sees it, in degrees.</summary>
    public required float[] ViewZenith { get; init; }

    /// <summary>Brightness temperatures, by the instrument's name for the band, such as <c>14</c> or <c>m15</c>.</summary>
    public required IReadOnlyDictionary<string, float[]> BrightnessK { get; init; }

    /// <summary>πI/(μ0 F0) near 0.64 or 0.86 µm, by band.</summary>
    public IReadOnlyDictionary<string, float[]>? Reflectance { get; init; }

    /// <summary>In degrees, with 0 for forward scattering.</summary>
    public float[]? RelativeAzimuth { get; init; }

    /// <summary>The width of an image that comes line by line, whose clear pixels then correct their neighbours. Null if pixels are not neighbours.</summary>
    public int? Columns { get; init; }

    /// <summary>For them all. Without it a climatology is used.</summary>
    public AirProfile? Air { get; init; }
}

/// <summary>What a spectrometer on the ground measured from the zenith.</summary>
public sealed class ZenithSpectrum
{
    /// <summary>When it was measured.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>Of the site, in degrees north.</summary>
    public required float Latitude { get; init; }

    /// <summary>Rising, on any grid.</summary>
    public required float[] WavenumberCm1 { get; init; }

    /// <summary>In mW/(m² sr cm⁻¹).</summary>
    public required float[] Radiance { get; init; }

    /// <summary>A ceilometer's reading above the ground, NaN if it saw no cloud, and null if there is none.</summary>
    public float? CloudBaseM { get; init; }

    /// <summary>Without it a climatology is used.</summary>
    public AirProfile? Air { get; init; }
}
