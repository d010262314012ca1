namespace StreamRetrieval.Physics.Sensors;

/// <summary>What a band is good for. Retrievals ask for roles, never for a sensor.</summary>
internal enum BandRole
{
    /// <summary>3.7 to 4.1 µm: scattered strongly by drops, and holds sunlight by day.</summary>
    Shortwave,
    WaterVapour,

    /// <summary>8 to 9 µm: tells ice from water.</summary>
    Window8,
    Ozone,

    /// <summary>10 to 11.5 µm.</summary>
    Window11,

    /// <summary>11.5 to 13 µm.</summary>
    Window12,

    /// <summary>13 to 15 µm: tells how high a thin cloud is.</summary>
    CarbonDioxide,
}

/// <summary>One thermal band of an instrument.</summary>
/// <param name="Band">The instrument's own name for it, in lower case: <c>14</c>, <c>m15</c>.</param>
/// <param name="NoiseK">The noise, as a temperature difference at 300 K. It is constant in radiance.</param>
internal sealed record Channel(string Band, float WavenumberCm1, Planck Planck, float NoiseK)
{
    public float WavelengthUm => 1e4f / WavenumberCm1;

    /// <summary>Whether the band sees the ground well enough to stand in for 11 µm.</summary>
    public bool IsWindow => Role is BandRole.Window11 or BandRole.Window12 or BandRole.Window8;

    public float NoiseRadiance { get; } = NoiseK * Planck.Slope(300);

    public BandRole Role { get; } = (1e4f / WavenumberCm1) switch
    {
        < 5 => BandRole.Shortwave,
        < 8 => BandRole.WaterVapour,
        < 9.2f => BandRole.Window8,
        < 10 => BandRole.Ozone,
        < 11.5f => BandRole.Window11,
        < 13 => BandRole.Window12,
        _ => BandRole.CarbonDioxide,
    };

    /// <summary>The radiance of a white surface under an overhead sun at 1 AU; zero where sunlight does not matter.</summary>
    /// <remarks>A power law through the NRLSSI2 irradiances of 15.7 and 14.5 mW/(m² cm⁻¹) at 3.74 and 3.9 µm.</remarks>
    public float SolarRadiance { get; } = WavenumberCm1 > 2000 ? 15.7f / MathF.PI * MathF.Pow(WavenumberCm1 / 2672, 2.05f) : 0;
}

/// <summary>A solar band in which clouds absorb nothing: near 0.64 or 0.86 µm.</summary>
internal sealed record ReflectiveChannel(string Band, float WavelengthUm);
